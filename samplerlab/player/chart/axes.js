/** A panel's backdrop: axes, grid and contours, on a canvas that is drawn only when they change. */

import { element, setAttribute } from "../dom.js";
import { follow } from "./pen.js";
import { ticksOf } from "./ticks.js";
import { allowZoom } from "./zoom.js";

const FAR = 1e5; // pixels; a canvas drops a path that reaches much further off-screen
const TICK = 3; // pixels
const RAISED = 0.72; // of the type size, for a power

/** From data to pixels along one axis, starting at `origin` and running `length` from there. */
function scale([low, high], log, origin, length) {
  const factor = length / (high - low);
  const map = (value) => {
    const pixel = origin + ((log ? Math.log10(Math.max(value, 0)) : value) - low) * factor;
    return pixel > FAR ? FAR : pixel < -FAR ? -FAR : pixel;
  };
  return Object.assign(map, { low, log, origin, factor }); // for loops too long to call it in
}

/** Each level is laid over those below it, so one faint tint builds up to the peak. */
function drawContours(context, layer, theme, { x, y }) {
  const { starts, levels } = layer;
  const [across, up] = [(i) => x(layer.x[i]), (i) => y(layer.y[i])];
  context.fillStyle = context.strokeStyle = theme.color(layer.color);
  context.lineWidth = 0.7;
  for (let level = 1; level < levels.length; level++) {
    context.beginPath();
    for (let line = levels[level - 1]; line < levels[level]; line++) {
      context.moveTo(across(starts[line]), up(starts[line]));
      follow(context, across, up, starts[line], starts[line + 1]);
    }
    context.globalAlpha = (layer.opacity ?? 0.3) / (levels.length - 1);
    context.fill("evenodd");
    context.globalAlpha = 0.4;
    context.stroke();
  }
}

const fingerprint = (_, value) =>
  ArrayBuffer.isView(value) ? value.reduce((sum, v, i) => sum + (v || 0) * Math.sin(i), 0) : value;

export class Axes {
  /** @param {() => void} moved Called when the user has zoomed. */
  constructor(node, moved) {
    this.node = node;
    this.moved = moved;
    /** The ranges that the user has chosen. */
    this.zoom = {};
    this.buttons = [];
    this.canvas = element("canvas");
    this.context = this.canvas.getContext("2d");
    node.append(this.canvas);
    allowZoom(this);
  }

  get zoomed() {
    return Boolean(this.zoom.x || this.zoom.y);
  }

  reset() {
    this.zoom = {};
    this.moved();
  }

  /** Draw the backdrop at a size in CSS pixels, and set `area`, the plotting area within it. */
  draw(panel, theme, width, height, ratio) {
    const { canvas, context } = this;
    const contours = panel.layers.filter((layer) => layer.type === "Contours");
    const looks = [panel.x, panel.y, panel.square, this.zoom, contours, theme.key, width, height, ratio];
    const drawn = JSON.stringify(looks, fingerprint);
    if (drawn === this.drawn) return;
    const range = (name) => this.zoom[name] ?? panel[name].range.map(panel[name].log ? Math.log10 : Number);
    Object.assign(this, { drawn, panel, theme, square: panel.square, ranges: { x: range("x"), y: range("y") } });
    this.type = Math.round(theme.fontSize * 0.92);

    const [wide, tall] = [Math.round(width * ratio), Math.round(height * ratio)];
    if (canvas.width !== wide || canvas.height !== tall) Object.assign(canvas, { width: wide, height: tall });
    Object.assign(canvas.style, { width: `${wide / ratio}px`, height: `${tall / ratio}px` });
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    context.clearRect(0, 0, wide / ratio, tall / ratio);
    context.globalAlpha = 1;
    context.textBaseline = "middle";
    this.arrange(width, height, ratio);
    this.drawLines(ratio);
    this.drawWords(width, height);

    const { left, top, width: across, height: down } = this.area;
    context.save();
    context.translate(left, top);
    context.beginPath();
    context.rect(0, 0, across, down);
    context.clip();
    contours.forEach((layer) => drawContours(context, layer, theme, this.scales(across, down)));
    context.restore();
  }

  /** Choose the ticks, and the area that their labels leave. */
  arrange(width, height, ratio) {
    const { panel, ranges, type } = this;
    const [top, right, bottom] = [0.5 * type, 1.4 * type, (panel.x.title ? 3.4 : 1.7) * type];
    const y = ticksOf(panel.y, ranges.y, () => Math.max(4, height / (2.8 * type)));
    this.widest = Math.max(0, ...y.map((tick) => this.measure(tick)));
    const left = Math.min(width / 2, Math.max(4.1 * type, this.widest + 0.6 * type + (panel.y.title ? 1.6 * type : 0)));
    const area = { left, top, width: width - left - right, height: height - top - bottom };
    if (panel.square) {
      const [across, up] = [ranges.x, ranges.y].map(([low, high]) => high - low);
      const unit = Math.min(area.width / across, area.height / up);
      area.left += (area.width - unit * across) / 2;
      area.top += (area.height - unit * up) / 2;
      Object.assign(area, { width: unit * across, height: unit * up });
    }
    for (const side of Object.keys(area)) area[side] = Math.max(1, Math.round(area[side] * ratio)) / ratio;
    const x = ticksOf(panel.x, ranges.x, (length) => (area.width / type + 1.5) / (0.6 * length + 1));
    const along = scale(ranges.x, false, area.left, area.width);
    const up = scale(ranges.y, false, area.top + area.height, -area.height);
    const inside = (low, length) => ({ pixel }) => pixel > low - 0.5 && pixel < low + length + 0.5;
    this.area = area;
    this.ticks = {
      x: x.map((tick) => ({ ...tick, pixel: along(tick.place) })).filter(inside(area.left, area.width)),
      y: y.map((tick) => ({ ...tick, pixel: up(tick.place) })).filter(inside(area.top, area.height)),
    };
  }

  drawLines(ratio) {
    const { context, theme, panel, ticks } = this;
    const { left, top, width, height } = this.area;
    const thick = Math.max(1, Math.round(ratio)) / ratio;
    const sharp = (pixel) => Math.round((pixel - thick / 2) * ratio) / ratio;
    const shown = (axis) => axis.ticks?.length !== 0 || axis.title;
    context.fillStyle = theme.color("grid");
    ticks.x.forEach(({ pixel }) => context.fillRect(sharp(pixel), top, thick, height));
    ticks.y.forEach(({ pixel }) => context.fillRect(left, sharp(pixel), width, thick));
    context.fillStyle = theme.color("muted");
    ticks.x.forEach(({ pixel }) => context.fillRect(sharp(pixel), top + height, thick, TICK + thick));
    ticks.y.forEach(({ pixel }) => context.fillRect(left - TICK - thick, sharp(pixel), TICK + thick, thick));
    if (shown(panel.x)) context.fillRect(left - thick, top + height, width + thick, thick);
    if (shown(panel.y)) context.fillRect(left - thick, top, thick, height);
  }

  /** Label the ticks, as far as the labels keep clear of each other, and name the axes. */
  drawWords(width, height) {
    const { context, theme, panel, area, type } = this;
    const foot = area.top + area.height;
    const written = { x: [], y: [] };
    context.fillStyle = theme.color("target");
    let taken = -Infinity;
    for (const tick of this.ticks.x) {
      const wide = this.measure(tick);
      const left = Math.max(0, Math.min(width - wide, tick.pixel - wide / 2));
      if (left < taken + 0.25 * type) continue;
      this.write(tick, left, foot + TICK + 0.85 * type);
      written.x.push(tick);
      taken = left + wide;
    }
    taken = Infinity;
    for (const tick of this.ticks.y) {
      if (tick.pixel > taken - 0.85 * type) continue;
      const left = area.left - TICK - 0.3 * type - this.measure(tick);
      this.write(tick, left, Math.max(0.6 * type, tick.pixel + 0.05 * type));
      written.y.push(tick);
      taken = tick.pixel;
    }
    setAttribute(this.node, "data-ticks", JSON.stringify(written)); // a canvas cannot be read back

    const entitle = (text, middle, room) => {
      this.setFont(theme.fontSize);
      const wide = Math.min(room, context.measureText(text).width);
      context.fillText(text, Math.max(0, Math.min(room - wide, middle - wide / 2)), 0, room);
    };
    context.save();
    context.translate(0, foot + 2.5 * type);
    entitle(panel.x.title, area.left + area.width / 2, width);
    context.restore();
    context.save();
    context.translate(Math.max(0.65 * type, area.left - this.widest - 1.55 * type), height);
    context.rotate(-Math.PI / 2);
    entitle(panel.y.title, height - area.top - area.height / 2, height);
    context.restore();
  }

  setFont(size) {
    this.context.font = `${size}px ${this.theme.font}`;
  }

  measure({ text, power = "" }) {
    this.setFont(this.type);
    return this.context.measureText(text).width + RAISED * this.context.measureText(power).width;
  }

  write({ text, power }, left, middle) {
    const { context, type } = this;
    this.setFont(type);
    context.fillText(text, left, middle);
    if (!power) return;
    const after = left + context.measureText(text).width;
    this.setFont(RAISED * type);
    context.fillText(power, after, middle - 0.35 * type);
  }

  /** The maps from data to a canvas of this size that covers the plotting area. */
  scales(width, height) {
    const { ranges, panel } = this;
    return { x: scale(ranges.x, panel.x.log, 0, width), y: scale(ranges.y, panel.y.log, height, -height) };
  }
}
