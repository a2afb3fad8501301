/**
 * A panel's points, stamped straight into pixels.
 *
 * Each layer adds up, in whole numbers, the depth of ink that its points leave on each pixel. So
 * stepping back takes away exactly what playing has added, and costs only the points in between.
 */

import { marker } from "./pen.js";
import { channels } from "../theme.js";
import { due } from "../unpack.js";

const EDGE = 1e-3; // of an axis, by which a point may miss it and still show; as in thinning.py
const DEPTH = 256; // of ink that lets 1/e of what is beneath show through
const LARGEST = 160; // radius, in quarters of a pixel
const CROWDED = 9; // doublings of the count, from which a layer has its own look
const BOLDEST = 12; // radius, beyond which a point is not enlarged
const OPAQUE = 7 * DEPTH;
const ALPHAS = Uint8ClampedArray.from({ length: OPAQUE + 1 }, (_, depth) => -255 * Math.expm1(-depth / DEPTH));

const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

const outlines = new Map();

/** The pixels that a marker covers: column, row and coverage out of 1 of each. */
function outline(shape, quarters) {
  const key = `${shape} ${quarters}`;
  if (!outlines.has(key)) {
    const reach = Math.ceil(0.33 * quarters) + 1;
    const side = 2 * reach + 1;
    const context = new OffscreenCanvas(side, side).getContext("2d", { willReadFrequently: true });
    marker(context, shape, reach + 0.5, reach + 0.5, quarters / 4);
    const { data } = context.getImageData(0, 0, side, side);
    const covered = [];
    for (let i = 0; i < side * side; i++) {
      const coverage = data[4 * i + 3];
      if (coverage > 16) covered.push([(i % side) - reach, Math.floor(i / side) - reach, coverage / 255]);
    }
    outlines.set(key, covered);
  }
  return outlines.get(key);
}

/** A marker as the depths that it leaves, at their offsets in a picture of this width. */
function sprite(shape, quarters, opacity, width) {
  const covered = outline(shape, quarters);
  const depth = (ink) => Math.min(OPAQUE, Math.round(-DEPTH * Math.log(1 - ink)));
  return {
    reach: covered.reduce((most, [x]) => Math.max(most, Math.abs(x)), 0),
    columns: new Int32Array(covered.map(([x]) => x)),
    offsets: new Int32Array(covered.map(([x, y]) => y * width + x)),
    depths: new Int32Array(covered.map(([, , coverage]) => depth(coverage * opacity))),
  };
}

/** One pixel laid over another. Each is red, green, blue and alpha, from its lowest byte up. */
function over(top, under) {
  const ink = top >>> 24;
  const alpha = ink + ((under >>> 24) * (255 - ink)) / 255;
  const share = ink / alpha;
  let pixel = (alpha + 0.5) << 24;
  for (let shift = 0; shift < 24; shift += 8) {
    const below = (under >> shift) & 255;
    pixel |= (below + (((top >> shift) & 255) - below) * share + 0.5) << shift;
  }
  return pixel;
}

/** How many points a layer has drawn by this step, going by the share that it draws in all. */
function crowd(layer, step) {
  if ("crowd" in layer) return layer.crowd;
  if (layer.where && !("share" in layer)) {
    let drawn = 0;
    for (let i = 0; i < layer.where.length; i++) drawn += layer.where[i];
    layer.share = drawn / (layer.where.length || 1);
  }
  return (layer.share ?? 1) * due(layer, layer.x.length, step);
}

export class Cloud {
  /**
   * Take new layers, or a new view of them. The memory is used again if the size allows.
   * @param {import("./pen.js").View} view
   */
  set(view, layers, zoomed) {
    const [width, height] = [view.width + 2 * view.rim, view.height + 2 * view.rim];
    if (width !== this.width || height !== this.height) {
      this.canvas = new OffscreenCanvas(width, height);
      this.context = this.canvas.getContext("2d", { willReadFrequently: true });
      this.image = this.context.createImageData(width, height);
      this.touched = new Uint8Array(4 * Math.ceil((width * height) / 4));
      this.depths = [];
    }
    this.depths = layers.map((_, i) => this.depths[i] ?? new Uint32Array(width * height));
    Object.assign(this, { view, width, height, layers, zoomed, radius: null });
  }

  /**
   * The radius and opacity that suit the points so far, and from 0 to 1 how far those overrule a
   * layer's own, which were chosen for a crowd. They change only as the count doubles.
   */
  look(step) {
    const { layers, view } = this;
    const count = layers.reduce((sum, layer) => sum + crowd(layer, step), 1);
    const doublings = Math.round(Math.log2(count));
    const room = Math.sqrt((view.width * view.height) / 2 ** doublings) / view.unit;
    return [clamp(0.27 * room, 1.1, 3.6), clamp(0.22 * room, 0.35, 0.85), clamp((CROWDED - doublings) / 4, 0, 1)];
  }

  /** A layer's own radius or opacity, raised towards the one that suits the count. */
  raised(own, suited) {
    return own === null ? suited : own + this.bold * Math.max(0, suited - own);
  }

  /** @returns {number} The share of the points so far that are off the axes. */
  paint(step) {
    const { layers, view } = this;
    const [radius, opacity, bold] = this.look(step);
    const afresh = radius !== this.radius || opacity !== this.opacity || bold !== this.bold || step < this.step - step;
    if (afresh) {
      Object.assign(this, { radius, opacity, bold, counted: 0, outside: 0 });
      this.sprites = layers.map(() => new Array(LARGEST + 1).fill(null));
      this.done = layers.map(() => 0);
      this.depths.forEach((depths) => depths.fill(0));
      this.image.data.fill(0);
    }
    if (afresh || step !== this.step) {
      layers.forEach((layer, i) => this.advance(i, due(layer, layer.x.length, step)));
      this.colour();
      this.context.putImageData(this.image, 0, 0);
      this.step = step;
    }
    view.context.globalAlpha = 1;
    view.context.drawImage(this.canvas, -view.rim, -view.rim);
    if (!("total" in layers[0])) return this.outside / (this.counted || 1);
    // A snapshot has counted its points against the axes' own ranges, and knows no other share.
    const sum = (field) => layers.reduce((total, layer) => total + layer[field], 0);
    return this.zoomed ? 0 : sum("outside") / (sum("total") || 1);
  }

  /** Add or take away a layer's points, until its first `end` are in the picture. */
  advance(index, end) {
    const { view } = this;
    const { width, height, rim, unit, project } = view;
    const stride = this.width;
    const corner = rim * stride + rim;
    const layer = this.layers[index];
    const { x: xs, y: ys, where, ink = 1 } = layer;
    const sign = end < this.done[index] ? -1 : 1;
    const [from, to] = [Math.min(end, this.done[index]), Math.max(end, this.done[index])];
    // Points of different sizes are enlarged in proportion, but for the least and the greatest.
    const sizes = ArrayBuffer.isView(layer.size) && layer.size;
    const usual = this.raised(sizes ? layer.usual : layer.size, this.radius);
    const [factor, least] = [sizes ? usual / layer.usual : 1, 0.75 * this.bold * this.radius];
    const [left, right, top, bottom] = [-EDGE * width, (1 + EDGE) * width, -EDGE * height, (1 + EDGE) * height];
    const { x: across, y: up } = view;
    let [counted, outside] = [0, 0];
    for (let i = from; i < to; i++) {
      if (where && !where[i]) continue;
      let x, y;
      if (project) {
        [x, y] = project(xs[i], ys[i], layer.z[i]);
      } else {
        x = across.origin + ((across.log ? Math.log10(xs[i]) : xs[i]) - across.low) * across.factor;
        y = up.origin + ((up.log ? Math.log10(ys[i]) : ys[i]) - up.low) * up.factor;
      }
      counted++;
      if (!(x >= left && x <= right && y >= top && y <= bottom)) {
        outside++;
        continue;
      }
      const centre = corner + Math.max(0, Math.min(height - 1, y | 0)) * stride + Math.max(0, Math.min(width - 1, x | 0));
      const radius = sizes ? Math.max(least, sizes[i], Math.min(BOLDEST, factor * sizes[i])) : usual;
      const quarters = Math.max(2, Math.min(LARGEST, (4 * radius * unit + 0.5) | 0));
      this.stamp(index, centre, quarters, sign * (typeof ink === "number" ? ink : ink[i]));
    }
    this.done[index] = end;
    this.counted += sign * counted;
    this.outside += sign * outside;
  }

  /** Stamp a layer's marker on a pixel so many times, with a radius of so many quarter pixels. */
  stamp(index, centre, quarters, times) {
    const { touched, width } = this;
    const pixels = this.depths[index];
    const layer = this.layers[index];
    this.sprites[index][quarters] ??= sprite(layer.shape, quarters, this.raised(layer.opacity, this.opacity), width);
    const { reach, columns, offsets, depths } = this.sprites[index][quarters];
    const column = centre % width;
    const clear = column >= reach && column < width - reach;
    for (let k = 0; k < offsets.length; k++) {
      const at = centre + offsets[k];
      if (at < 0 || at >= pixels.length) continue;
      if (!clear && (column + columns[k] < 0 || column + columns[k] >= width)) continue;
      pixels[at] += (times * depths[k]) | 0;
      touched[at] = 1;
    }
  }

  /** Work out the colours of the touched pixels, with each layer laid over those before it. */
  colour() {
    const { touched, depths, view } = this;
    const pixels = new Int32Array(this.image.data.buffer);
    const fours = new Int32Array(touched.buffer); // most pixels are passed over, four at a time
    const colours = this.layers.map((layer) => channels(view.theme.color(layer.color)));
    const plain = Int32Array.from(colours, ([red, green, blue]) => red | (green << 8) | (blue << 16));
    for (let four = 0; four < fours.length; four++) {
      if (fours[four] === 0) continue;
      for (let at = 4 * four; at < 4 * four + 4; at++) {
        let pixel = 0;
        for (let i = 0; i < depths.length; i++) {
          const depth = depths[i][at];
          if (!(depth > 0)) continue;
          const top = plain[i] | (ALPHAS[depth < OPAQUE ? depth : OPAQUE] << 24);
          pixel = pixel === 0 ? top : over(top, pixel);
        }
        pixels[at] = pixel;
      }
      fours[four] = 0;
    }
  }
}
