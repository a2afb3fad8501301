/** One chart: a heading, a backdrop, and a canvas over the backdrop's plotting area. */

import { Axes } from "./axes.js";
import { Cloud } from "./cloud.js";
import { Cube } from "./cube.js";
import { element, setText, textButton } from "./dom.js";
import { legendEntries } from "./legend.js";
import { Histogram, Marks, Path, Shapes } from "./moving.js";
import { percent } from "./numerals.js";
import { Bars, Curve, Markers, Region, Rule } from "./still.js";

const STILL = { Bars, Curve, Markers, Region, Rule };
const PAINTERS = { ...STILL, Histogram, Marks, Path, Shapes };

/** Panels of one identity keep their zoom from run to run. */
export const identity = (panel) => JSON.stringify([!panel.cube, panel.x.log, panel.y.log, panel.x.title]);

export class Panel {
  /** @param {() => void} moved Called when the panel has to be fitted and painted again. */
  constructor(spec, moved) {
    this.identity = identity(spec);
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
    this.moves = this.layers.some(({ type }) => !(type in STILL) && type !== "Contours");
    this.plot.setAttribute("aria-label", `${spec.title}. ${spec.alt}`);
    const title = element("strong", {}, spec.title);
    this.heading.replaceChildren(title, ...legendEntries(this.layers, theme));
  }

  measure() {
    this.size = [Math.max(80, this.body.clientWidth), Math.max(60, this.body.clientHeight)];
  }

  /** Bring the backdrop to the measured size, and lay the canvas over it. */
  async fit() {
    const { backdrop, canvas, theme } = this;
    await backdrop.draw(this.spec, theme, ...this.size);
    const { area } = backdrop;
    const ratio = devicePixelRatio;
    const [width, height] = [area.width, area.height].map((v) => Math.max(1, Math.round(v * ratio)));
    for (const [name, value] of Object.entries(area)) {
      this.body.style.setProperty(`--${name}`, `${value}px`);
    }
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const tools = backdrop.zoomed ? [this.unzoom] : backdrop.buttons;
    if (tools[0] !== this.tools.children[0]) this.tools.replaceChildren(...tools);
    const unit = (ratio * theme.fontSize) / 13;
    const context = canvas.getContext("2d");
    this.view = { context, theme, unit, width, height, ...backdrop.scales(width, height) };
    const points = this.layers.filter((layer) => layer.type === "Points");
    this.cloud = points.length ? new Cloud(this.view, points) : null;
    this.painted = false;
  }

  paint(clock) {
    const { view, cloud } = this;
    if (!view || (this.painted && !this.moves)) return;
    view.context.clearRect(0, 0, view.width, view.height);
    view.labels = [];
    let outside = 0;
    for (const layer of this.layers) {
      const missed =
        layer === cloud?.layers[0] ? cloud.paint(clock.step) : PAINTERS[layer.type]?.(view, layer, clock);
      outside = Math.max(outside, missed ?? 0);
    }
    this.backdrop.decorate?.(view);
    setText(this.note, outside ? `${percent(outside)} off-screen` : "");
    this.painted = true;
  }

  remove() {
    this.backdrop.remove();
    this.node.remove();
  }
}
