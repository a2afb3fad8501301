/** Painters of the layers that stand still. */

import { badge, clipped, hatching, inSight, label, shade, style, trace } from "./pen.js";
import { item } from "../unpack.js";

/** Draw items `from` up to `to` of a line, and its shade. */
export function line(view, layer, x, from, to, opacity = 1) {
  const y = (i) => view.y(layer.y[i]);
  if (layer.fill !== null) {
    style(view, layer, 0.16);
    shade(view.context, x, y, (i) => view.y(item(layer.fill, i)), from, to);
  }
  if (!layer.width) return;
  style(view, layer, opacity);
  if (layer.fill !== null) view.context.globalAlpha = 1;
  trace(view.context, x, y, from, to);
  view.context.stroke();
}

export function Curve(view, layer) {
  clipped(view, () => line(view, layer, (i) => view.x(layer.x[i]), 0, layer.x.length));
}

export function Markers(view, layer) {
  style(view, layer);
  for (let i = 0; i < layer.x.length; i++) {
    const [x, y] = [view.x(layer.x[i]), view.y(layer.y[i])];
    badge(view, layer.shape, x, y, layer.size * view.unit);
    if (layer.labels[i] && inSight(view, x, y)) label(view, layer.labels[i], x, y);
  }
}

export function Bars(view, layer) {
  style(view, layer, 0.6);
  clipped(view, () => {
    for (let i = 0; i < layer.x.length; i++) {
      const left = view.x(layer.x[i] - layer.width / 2);
      const wide = Math.max(1, view.x(layer.x[i] + layer.width / 2) - left);
      view.context.fillRect(left, view.y(0), wide, view.y(layer.y[i]) - view.y(0));
    }
  });
}

export function Rule(view, layer) {
  const upright = layer.x !== null;
  const place = upright ? view.x(layer.x) : view.y(layer.y);
  if (!(place >= -1 && place <= (upright ? view.width : view.height) + 1)) return;
  style(view, layer);
  const x = (i) => (upright ? place : i * view.width);
  const y = (i) => (upright ? i * view.height : place);
  trace(view.context, x, y, 0, 2);
  view.context.stroke();
  if (layer.label) label(view, layer.label, upright ? place : view.width, upright ? 0 : place);
}

/** The pixels that a region covers, and whether it had to be widened to show at all. */
function stretchOf(view, layer) {
  const least = 7 * view.unit;
  const [left, right] = [Math.max(0, view.x(layer.low)), Math.min(view.width, view.x(layer.high))];
  if (right - left >= least) return { left, wide: right - left, thin: false };
  return { left: Math.max(0, Math.min(view.width - least, (left + right - least) / 2)), wide: least, thin: true };
}

export function Region(view, layer) {
  const { left, wide, thin } = stretchOf(view, layer);
  style(view, layer, thin ? 0.45 : layer.label ? 0.4 : 0.13);
  if (layer.label && !thin) view.context.fillStyle = hatching(view, layer.color);
  view.context.fillRect(left, 0, wide, view.height);
}

/** Write each label of these regions once, on the widest that has it. */
export function labelRegions(view, regions) {
  const widest = regions.map((layer) => ({ layer, ...stretchOf(view, layer) })).sort((a, b) => b.wide - a.wide);
  widest.forEach(({ layer, left, wide }, i) => {
    if (widest.findIndex((other) => other.layer.label === layer.label) < i) return;
    style(view, layer);
    label(view, layer.label, left + wide / 2, 0, true);
  });
}
