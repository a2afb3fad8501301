/** Reading what packing.py writes. The fields are those of scene.py and layers.py. */

const TYPES = {
  uint8: Uint8Array,
  uint16: Uint16Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
};

/** @param {Uint8Array} received */
export function unpack(received) {
  const bytes = new Uint8Array(received); // a copy, so that the arrays in it are aligned
  const body = 4 + new DataView(bytes.buffer).getUint32(0, true);
  const revive = (value) => {
    if (value === null || typeof value !== "object") return value;
    if (value.$array) return new TYPES[value.$array](bytes.buffer, body + value.start, value.size);
    if (value.$number) return Number(value.$number);
    for (const key of Object.keys(value)) value[key] = revive(value[key]);
    return value;
  };
  return revive(JSON.parse(new TextDecoder().decode(bytes.subarray(4, body))));
}

/**
 * How many of a layer's `size` items are due once `step` steps are done.
 * @param {{at: ArrayLike<number> | null}} layer
 */
export function due({ at }, size, step) {
  if (!at) return Math.min(size, step);
  let low = 0;
  let high = Math.min(size, at.length);
  while (low < high) {
    const middle = (low + high) >> 1;
    if (at[middle] < step) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Item i of an array, or the number that stands for all its items. */
export const item = (values, i) => (typeof values === "number" ? values : values[i]);
