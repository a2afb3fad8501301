/**
 * A panel's points, stamped straight into pixels.
 *
 * Playing stamps only the new points. Stamping all of them again, to step back or zoom, is
 * several times quicker than drawing each as a canvas path.
 */

import { marker } from "./pen.js";
import { channels } from "../theme.js";
import { due } from "../unpack.js";

const sprites = new Map();

/** The pixels that a marker covers: triples of column, row and coverage out of 255. */
function sprite(shape, radius) {
  const quarters = Math.max(2, Math.min(160, Math.round(4 * radius)));
  const key = `${shape} ${quarters}`;
  if (!sprites.has(key)) {
    const reach = Math.ceil(0.33 * quarters) + 1;
    const side = 2 * reach + 1;
    const context = new OffscreenCanvas(side, side).getContext("2d", { willReadFrequently: true });
    marker(context, shape, reach + 0.5, reach + 0.5, quarters / 4);
    const { data } = context.getImageData(0, 0, side, side);
    const covered = [];
    for (let i = 0; i < side * side; i++) {
      const coverage = data[4 * i + 3];
      if (coverage > 16) covered.push((i % side) - reach, Math.floor(i / side) - reach, coverage);
    }
    sprites.set(key, Int16Array.from(covered));
  }
  return sprites.get(key);
}

/** The share of a layer's items that it draws. */
function included({ where }) {
  return where ? where.reduce((sum, flag) => sum + flag, 0) / (where.length || 1) : 1;
}

export class Cloud {
  /** @param {import("./pen.js").View} view */
  constructor(view, layers) {
    this.view = view;
    this.layers = layers;
    this.canvas = new OffscreenCanvas(view.width, view.height);
    this.context = this.canvas.getContext("2d", { willReadFrequently: true });
    this.image = this.context.createImageData(view.width, view.height);
    this.shares = layers.map(included);
    this.step = this.stamped = this.outside = 0;
  }

  /** The radius and opacity that suit the points so far. They change only as the count doubles. */
  look(step) {
    const { layers, shares, view } = this;
    const count = layers.reduce((sum, l, i) => sum + shares[i] * due(l, l.x.length, step), 1);
    const room = Math.sqrt((view.width * view.height) / 2 ** Math.round(Math.log2(count))) / view.unit;
    return [Math.max(1.1, Math.min(3.6, 0.27 * room)), Math.max(0.35, Math.min(0.85, 0.22 * room))];
  }

  /** @returns {number} The share of the points so far that are off the axes. */
  paint(step) {
    const [radius, opacity] = this.look(step);
    if (step < this.step || radius !== this.radius || opacity !== this.opacity) {
      Object.assign(this, { radius, opacity });
      this.image.data.fill(0);
      this.step = this.stamped = this.outside = 0;
      this.context.clearRect(0, 0, this.view.width, this.view.height);
    }
    if (step > this.step) {
      for (const layer of this.layers) {
        this.stamp(layer, due(layer, layer.x.length, this.step), due(layer, layer.x.length, step));
      }
      this.context.putImageData(this.image, 0, 0);
      this.step = step;
    }
    this.view.context.globalAlpha = 1;
    this.view.context.drawImage(this.canvas, 0, 0);
    return this.outside / (this.stamped || 1);
  }

  stamp(layer, from, to) {
    const { view } = this;
    const { width, height, unit } = view;
    const { where, shape } = layer;
    const pixels = this.image.data;
    const [red, green, blue] = channels(view.theme.color(layer.color));
    const opacity = (layer.opacity ?? this.opacity) / 255;
    const size = layer.size ?? this.radius;
    const common = typeof size === "number" ? sprite(shape, size * unit) : null;
    for (let i = from; i < to; i++) {
      if (where && !where[i]) continue;
      let x = view.x(layer.x[i]);
      let y = view.y(layer.y[i]);
      if (view.project) [x, y] = view.project(layer.x[i], layer.y[i], layer.z[i]);
      this.stamped++;
      if (!(x >= -0.5 && x <= width + 0.5 && y >= -0.5 && y <= height + 0.5)) {
        this.outside++;
        continue;
      }
      const covered = common ?? sprite(shape, size[i] * unit || 0);
      for (let k = 0; k < covered.length; k += 3) {
        const column = (x | 0) + covered[k];
        const row = (y | 0) + covered[k + 1];
        if (column < 0 || column >= width || row < 0 || row >= height) continue;
        const at = 4 * (row * width + column);
        const ink = covered[k + 2] * opacity;
        const alpha = ink + (pixels[at + 3] / 255) * (1 - ink);
        const share = ink / alpha;
        pixels[at] += (red - pixels[at]) * share;
        pixels[at + 1] += (green - pixels[at + 1]) * share;
        pixels[at + 2] += (blue - pixels[at + 2]) * share;
        pixels[at + 3] = 255 * alpha;
      }
    }
  }
}
