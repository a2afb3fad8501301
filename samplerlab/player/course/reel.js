/** A set-up's scenes along its main slider. See `Sweep.written` in course/sweep.py, and archive.py. */

import { unpack } from "../unpack.js";

export function fromBase64(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return bytes;
}

async function inflated({ bytes, width }) {
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"));
  const planes = new Uint8Array(await new Response(stream).arrayBuffer());
  if (width === 1) return planes;
  const items = new Uint8Array(planes.length);
  for (let plane = 0, from = 0; plane < width; plane++) {
    for (let to = plane; to < items.length; to += width) items[to] = planes[from++];
  }
  return items;
}

const padded = (length) => 8 * Math.ceil(length / 8);

export class Reel {
  /** @param {string} text In base 64. */
  constructor(text) {
    const bytes = fromBase64(text);
    let end = 4 + new DataView(bytes.buffer).getUint32(0, true);
    const { slider, positions, opening, note, pieces } = JSON.parse(new TextDecoder().decode(bytes.subarray(4, end)));
    Object.assign(this, { slider, positions, opening, note });
    this.pieces = pieces.map(([length, width]) => ({ bytes: bytes.subarray(end, (end += length)), width }));
  }

  /** The position nearest to a value; with `whole`, of those that can be played. */
  nearest(value, whole = false) {
    const distances = this.positions.map((it) => (whole && !it.whole ? Infinity : Math.abs(it.value - value)));
    return distances.indexOf(Math.min(...distances));
  }

  async packed(index) {
    const { recipe } = this.positions[index];
    const parts = await Promise.all(recipe.map(([number]) => (this.pieces[number].plain ??= inflated(this.pieces[number]))));
    const bytes = new Uint8Array(recipe.reduce((sum, [, length]) => sum + padded(length), 0));
    let start = 0;
    recipe.forEach(([, length], i) => {
      bytes.set(parts[i].subarray(0, length), start);
      start += padded(length);
    });
    return bytes;
  }

  /** It keeps only the handles that do what the slider does. */
  async scene(index) {
    const scene = unpack(await this.packed(index));
    const works = ({ setting, text }) => this.positions.length > 1 && setting === this.slider.name && !text;
    for (const panel of scene.panels) panel.handles = panel.handles.filter(works);
    return scene;
  }
}
