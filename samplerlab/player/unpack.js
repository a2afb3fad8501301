/** Reading what packing.py writes. The fields are those of model.py and layers.py. */

const TYPES = {
  uint8: Uint8Array,
  uint16: Uint16Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
};

const UNDEFINED = 0xffff; // the code of NaN
const FAR = 255; // a gap between cells whose length is in the list of far ones
const MOST_IN_CELL = 6; // points drawn; beyond that, each stands for several

function restored({ codes, low, step, log }) {
  const values = new Float64Array(codes.length);
  for (let i = 0; i < codes.length; i++) values[i] = codes[i] === UNDEFINED ? NaN : low + step * codes[i];
  return log ? values.map((power) => 10 ** power) : values;
}

/** Every other bit of a number. */
function unwoven(bits) {
  bits &= 0x55555555;
  bits = (bits | (bits >> 1)) & 0x33333333;
  bits = (bits | (bits >> 2)) & 0x0f0f0f0f;
  bits = (bits | (bits >> 4)) & 0x00ff00ff;
  return (bits | (bits >> 8)) & 0xffff;
}

/** A cloud that thinning.py has counted in cells, as points spread over those cells again. */
function scattered({ cells, size: sizes }) {
  const { bits, dropped, gaps, far, counts } = cells;
  const total = counts.reduce((sum, count) => sum + Math.min(count, MOST_IN_CELL), 0);
  const [x, y] = [new Float64Array(total), new Float64Array(total)];
  const ink = new Float32Array(total);
  const size = ArrayBuffer.isView(sizes) ? new Float32Array(total) : sizes;
  const [wide, tall] = [2 ** (dropped >> 1), 2 ** ((dropped + 1) >> 1)];
  let [cell, skips, made] = [0, 0, 0];
  for (let i = 0; i < gaps.length; i++) {
    cell += gaps[i] === FAR ? far[skips++] : gaps[i];
    const column = unwoven((cell << dropped) >> 1);
    const row = unwoven(cell << dropped);
    const drawn = Math.min(counts[i], MOST_IN_CELL);
    // The places depend on the cell alone, so that they do not flicker from picture to picture.
    for (let k = 0, hash = cell; k < drawn; k++, made++) {
      hash = Math.imul(hash + 1, 0x9e3779b1);
      hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
      hash ^= hash >>> 13;
      x[made] = column + (wide * (hash & 0xffff)) / 0x10000;
      y[made] = row + (tall * (hash >>> 16)) / 0x10000;
      ink[made] = counts[i] / drawn;
      if (size !== sizes) size[made] = sizes[i];
    }
  }
  for (const [places, [low, span, log]] of [[x, cells.x], [y, cells.y]]) {
    const step = span / 2 ** bits;
    for (let i = 0; i < total; i++) places[i] = log ? 10 ** (low + step * places[i]) : low + step * places[i];
  }
  return { x, y, ink, size };
}

/** @param {Uint8Array} received A whole record or a snapshot. */
export function unpack(received) {
  const bytes = new Uint8Array(received); // a copy, so that the arrays in it are aligned
  const body = 4 + new DataView(bytes.buffer).getUint32(0, true);
  const revive = (value) => {
    if (value === null || typeof value !== "object") return value;
    if (value.$array) return new TYPES[value.$array](bytes.buffer, body + value.start, value.size);
    if (value.$number) return Number(value.$number);
    for (const key of Object.keys(value)) value[key] = revive(value[key]);
    if (value.cells) Object.assign(value, scattered(value));
    return value.type === "Quantised" ? restored(value) : value;
  };
  return revive(JSON.parse(new TextDecoder().decode(bytes.subarray(4, body))));
}

/**
 * How many of a layer's `size` items are due once `step` steps are done.
 * @param {{at: ArrayLike<number> | number | null}} layer In a snapshot, all its items are.
 */
export function due({ at }, size, step) {
  if (typeof at === "number") return size;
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
