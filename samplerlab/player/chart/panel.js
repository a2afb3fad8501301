/** One chart: a heading, a backdrop, and a canvas over the backdrop's plotting area. */

import { Axes } from "./axes.js";
import { Cloud } from "./cloud.js";
import { Cube } from "./cube.js";
import { element, setAttribute, setText, textButton } from "../dom.js";
import { Histogram } from "./histogram.js";
import { fillHeading } from "./legend.js";
import { Marks, Path, Shapes, showing } from "./moving_layers.js";
import { percent } from "../numerals.js";
import { FEW } from "./pen.js";
import { Bars, Curve, labelRegions, Markers, Region, Rule } from "./static_layers.js";

const RIM = 8; // units of line width; see `View` in pen.js
const STILL = { Bars, Curve, Markers, Region, Rule };
const MOVING = { Histogram, Marks, Path, Shapes };

/** The layers to paint on the canvas, with neighbours that stand still gathered into sheets. */
function gathered(layers) {
  const parts = [];
  for (const layer of layers.filter(({ type }) => type !== "Contours")) {
    if (!(layer.type in STILL)) parts.push(layer);
    else if (parts.at(-1)?.sheet) parts.at(-1).sheet.push(layer);
    else parts.push({ sheet: [layer] });
  }
  return parts;
}

/** Paint a sheet. Once the clock moves it is kept as a bitmap: dashes and shades are slow to draw. */
function paintSheet(view, part, keep) {
  const draw = (onto) => part.sheet.forEach((layer) => STILL[layer.type](onto, layer));
  if (!keep) return draw(view);
  const { width, height, rim } = view;
  if (!part.bitmap) {
    part.bitmap = new OffscreenCanvas(width + 2 * rim, height + 2 * rim);
    const [labels, context] = [[...view.labels], part.bitmap.getContext("2d")];
    context.translate(rim, rim);
    draw({ ...view, labels, context });
    part.labels = labels.slice(view.labels.length);
  }
  view.labels.push(...part.labels);
  view.context.globalAlpha = 1;
  view.context.drawImage(part.bitmap, -rim, -rim);
}

/** An axis's range once so many steps are done; as `Axis.after` in model.py. */
const rangeAfter = (axis, step) => axis.early.find(([until]) => step <= until)?.[1] ?? axis.range;

/** Panels of one identity keep their zoom from run to run. */
export const identity = (panel) => JSON.stringify([!panel.cube, panel.x.log, panel.y.log, panel.x.title]);

export class Panel {
  /** @param {() => void} moved Called when the panel has to be fitted and painted again. */
  constructor(spec, moved) {
    this.identity = identity(spec);
    /** The step last painted, which the axes are fitted to. */
    this.step = Infinity;
    this.heading = element("figcaption");
    this.canvas = element("canvas", { "aria-hidden": "true" });
    this.note = element("span", { class: "sl-note" });
    this.tools = element("span", { class: "sl-tools" });
    this.plot = element("div", { class: "sl-plot", role: "img" });
    this.body = element("div", { class: "sl-body" }, this.plot, this.canvas, this.note, this.tools);
    this.node = element("figure", { class: "sl-panel" }, this.heading, this.body);
    this.backdrop = new (spec.cube ? Cube : Axes)(this.plot, moved);
    this.unzoom = textButton("Reset zoom", () => this.backdrop.reset());
  }

  /** Take a new chart. It shows after `fit` and `paint`. */
  set(spec, theme, concealed) {
    this.spec = spec;
    this.theme = theme;
    this.layers = spec.layers.filter((layer) => !(concealed && layer.spoiler));
    setAttribute(this.plot, "aria-label", `${spec.title}. ${spec.alt}`);
    fillHeading(this.heading, spec.title, this.layers, theme);
  }

  measure() {
    this.size = [Math.max(80, this.body.clientWidth), Math.max(60, this.body.clientHeight)];
  }

  /** Bring the backdrop to the measured size, and lay the canvas over it. */
  fit(ratio = devicePixelRatio) {
    const { backdrop, canvas, theme, spec } = this;
    const [x, y] = [spec.x, spec.y].map((axis) => ({ ...axis, early: [], range: rangeAfter(axis, this.step) }));
    this.fitted = { ratio, x: x.range, y: y.range };
    backdrop.draw({ ...spec, x, y }, theme, ...this.size, ratio);
    const { area } = backdrop;
    const [width, height] = [area.width, area.height].map((v) => Math.max(1, Math.round(v * ratio)));
    const unit = (ratio * theme.fontSize) / 13;
    const rim = spec.cube ? 0 : Math.round(RIM * unit);
    const size = { width: width + 2 * rim, height: height + 2 * rim };
    const box = { left: area.left * ratio - rim, top: area.top * ratio - rim, ...size };
    for (const [name, pixels] of Object.entries(box)) {
      this.body.style.setProperty(`--${name}`, `${pixels / ratio}px`);
    }
    if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
    setAttribute(canvas, "data-rim", rim);
    const tools = backdrop.zoomed ? [this.unzoom] : backdrop.buttons;
    if (tools[0] !== this.tools.children[0]) this.tools.replaceChildren(...tools);
    const context = canvas.getContext("2d");
    context.setTransform(1, 0, 0, 1, rim, rim);
    const points = this.layers.filter((layer) => layer.type === "Points");
    const hasPoints = points.length > 0;
    this.view = { context, theme, unit, width, height, rim, hasPoints, ...backdrop.scales(width, height) };
    this.cloud = hasPoints ? (this.cloud ?? new Cloud()) : null;
    this.cloud?.set(this.view, points, backdrop.zoomed);
    this.parts = gathered(this.layers);
    this.painted = null;
  }

  paint(clock) {
    if (!this.view) return;
    const { spec, fitted } = this;
    const step = (this.step = clock.step);
    if (rangeAfter(spec.x, step) !== fitted.x || rangeAfter(spec.y, step) !== fitted.y) this.fit(fitted.ratio);
    const { view, cloud, parts } = this;
    const moment = [step <= FEW, ...parts.map((part) => !part.sheet && showing(part, clock))].join("|");
    if (moment === this.painted) return;
    view.context.clearRect(-view.rim, -view.rim, this.canvas.width, this.canvas.height);
    Object.assign(view, { labels: [], cut: false });
    let outside = 0;
    for (const part of parts) {
      if (part.sheet) paintSheet(view, part, this.painted !== null);
      else if (part === cloud?.layers[0]) outside = Math.max(outside, cloud.paint(clock.step));
      else outside = Math.max(outside, MOVING[part.type]?.(view, part, clock) ?? 0);
    }
    labelRegions(view, this.layers.filter((layer) => layer.type === "Region" && layer.label));
    this.backdrop.decorate?.(view);
    setText(this.note, outside ? `${percent(outside)} off-screen` : view.cut ? "▲ bar cut off" : "");
    this.painted = moment;
  }

  remove() {
    this.node.remove();
  }
}
