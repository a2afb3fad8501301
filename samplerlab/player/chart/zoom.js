/** Zooming a panel by mouse: drag a box, or along an axis to shift it. A double click undoes all. */

import { element } from "../dom.js";

const LEAST = 8; // pixels; a box that is any thinner keeps that axis whole
const FINEST = 1e-13; // of its distance from 0, that a range can be and still be drawn

const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/** The box between two points as shares of the area: from and to along x, and down y. */
function boxOf({ area, square }, start, end) {
  const [x, y] = [[area.left, area.width], [area.top, area.height]].map(([origin, length], i) =>
    [start[i], end[i]].map((pixel) => clamp((pixel - origin) / length, 0, 1)).sort((a, b) => a - b),
  );
  const [wide, tall] = [(x[1] - x[0]) * area.width >= LEAST, (y[1] - y[0]) * area.height >= LEAST];
  if (!wide && !tall) return null;
  if (!square) return { x: wide ? x : null, y: tall ? y : null };
  const side = Math.max(x[1] - x[0], y[1] - y[0]);
  const widened = ([from, to]) => [0, side].map((end) => end + clamp((from + to - side) / 2, 0, 1 - side));
  return { x: widened(x), y: widened(y) };
}

/** @param {import("./axes.js").Axes} axes */
export function allowZoom(axes) {
  const { node } = axes;
  const selection = element("div", { class: "sl-selection" });
  let drag = null;
  const pointOf = (event) => {
    const { left, top } = node.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  /** The axis that a point lies on, if it is not in the plotting area. */
  const axisAt = ([x, y]) => (y > axes.area.top + axes.area.height ? "x" : x < axes.area.left ? "y" : null);
  const choose = (name, shares) => {
    const [low, high] = drag.ranges[name];
    const [from, to] = shares.map((share) => low + share * (high - low));
    if (to - from > FINEST * Math.abs(from)) axes.zoom[name] = [from, to];
  };

  node.onpointerdown = (event) => {
    // On a touch screen a drag has to scroll the page.
    if (event.button || event.pointerType === "touch" || !axes.area) return;
    node.setPointerCapture(event.pointerId);
    const start = pointOf(event);
    drag = { start, ranges: axes.ranges, shifted: event.shiftKey ? "xy" : axisAt(start) };
  };
  node.onpointermove = (event) => {
    const { area } = axes;
    if (!area) return;
    const point = pointOf(event);
    if (!drag) {
      node.style.cursor = { x: "ew-resize", y: "ns-resize" }[axisAt(point)] ?? "crosshair";
    } else if (drag.shifted) {
      const by = { x: (drag.start[0] - point[0]) / area.width, y: (point[1] - drag.start[1]) / area.height };
      for (const name of drag.shifted) if (by[name]) choose(name, [by[name], 1 + by[name]]);
      axes.moved();
    } else if ((drag.box = boxOf(axes, drag.start, point))) {
      const [[left, right], [top, bottom]] = [drag.box.x ?? [0, 1], drag.box.y ?? [0, 1]];
      Object.assign(selection.style, {
        left: `${area.left + left * area.width}px`,
        top: `${area.top + top * area.height}px`,
        width: `${(right - left) * area.width}px`,
        height: `${(bottom - top) * area.height}px`,
      });
      node.append(selection);
    } else {
      selection.remove();
    }
  };
  node.onpointerup = () => {
    if (!drag?.box) return;
    const { x, y } = drag.box;
    if (x) choose("x", x);
    if (y) choose("y", [1 - y[1], 1 - y[0]]);
    axes.moved();
  };
  node.onlostpointercapture = () => {
    drag = null;
    selection.remove();
  };
  node.ondblclick = () => axes.reset();
}
