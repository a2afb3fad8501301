/** A panel's legend. It is text above the chart, so it wraps and never covers a mark. */

import { element, setText } from "../dom.js";
import { marker, style, trace } from "./pen.js";

const LOOKS = ["type", "color", "shape", "draw", "outline", "dash", "width"];
const drawn = new WeakMap();

function swatch(layer, theme) {
  const unit = (2 * theme.fontSize) / 13;
  const [width, height] = [Math.round(16 * unit), Math.round(10 * unit)];
  const canvas = element("canvas", { width, height, "aria-hidden": "true" });
  const context = canvas.getContext("2d", { willReadFrequently: true });
  const shape = layer.shape ?? layer.draw;
  const solid = ["Bars", "Region", "Contours", "Histogram"].includes(layer.type) && !layer.outline;
  style({ context, theme, unit }, { ...layer, opacity: 1, width: 2.2 });
  if (solid || shape === "fill" || layer.width === 0) {
    context.globalAlpha = layer.type === "Histogram" || layer.type === "Bars" ? 0.55 : 0.3;
    context.fillRect(2 * unit, 0, width - 4 * unit, height);
  } else if (shape && shape !== "line" && shape !== "arrow") {
    marker(context, shape, width / 2, height / 2, 3.5 * unit);
  } else {
    trace(context, (i) => i * width, () => height / 2, 0, 2);
    context.stroke();
  }
  return canvas;
}

/** Fill a heading with the title, then one entry for each name among the layers. */
export function fillHeading(heading, title, layers, theme) {
  const named = layers.filter(
    (layer, i) => layer.name && layers.findIndex((other) => other.name === layer.name) === i,
  );
  const looks = JSON.stringify([theme.key, named.map((layer) => LOOKS.map((field) => layer[field]))]);
  if (looks !== drawn.get(heading)) {
    drawn.set(heading, looks);
    const entries = named.map((layer) => element("span", { class: "sl-key" }, swatch(layer, theme), " "));
    heading.replaceChildren(element("strong"), ...entries);
  }
  setText(heading.firstChild, title);
  named.forEach((layer, i) => setText(heading.children[i + 1].lastChild, layer.name));
}
