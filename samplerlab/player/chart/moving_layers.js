/** Painters of the lines and figures that change with the clock. */

import { arrowhead, badge, badgeInSight, clipped, FEW, inSight, label, style, trace } from "./pen.js";
import { line } from "./static_layers.js";
import { due, item } from "../unpack.js";

const LONGEST = 4000; // segments of a wandering path that can be drawn within a frame

export function Path(view, layer, clock) {
  const end = due(layer, layer.y.length, clock.step);
  const x = (i) => (layer.where && !layer.where[i] ? NaN : view.x(layer.x ? layer.x[i] : i + 1));
  clipped(view, () => strokePath(view, layer, x, end));
  // A dot shows where a short line has got to, unless it could be taken for one of the points.
  const plain = layer.ascending && layer.width && !layer.low && !layer.tail;
  if (plain && end > 0 && clock.step <= FEW && !view.hasPoints) {
    style(view, layer);
    if (layer.fill !== null) view.context.globalAlpha = 1;
    badgeInSight(view, "dot", x(end - 1), view.y(layer.y[end - 1]), 3 * view.unit);
  }
}

function strokePath(view, layer, x, end) {
  if (layer.low) {
    bands(view, layer);
  } else if (layer.tail) {
    const tail = Math.min(layer.tail, LONGEST);
    const parts = Math.min(8, tail);
    const edge = (part) => Math.max(0, end - 1 - Math.round(tail * (1 - part / parts)));
    for (let part = 0; part < parts; part++) {
      const faded = { ...layer, opacity: ((layer.opacity ?? 1) * (part + 1)) / parts };
      line(view, faded, x, edge(part), Math.min(end, edge(part + 1) + 1));
    }
  } else if (layer.ascending && layer.fill === null && end > 1000) {
    columns(view, layer, x, end);
  } else {
    line(view, layer, x, layer.ascending ? 0 : Math.max(0, end - LONGEST), end);
  }
}

/**
 * Split the items from `from` up to `to` into runs that share a column of pixels.
 * @returns {{from: number, to: number, column: number, low: number, high: number}[]}
 */
function runsOf(layer, x, from, to) {
  const runs = [];
  let run = null;
  for (let i = from; i < to; i++) {
    const y = layer.y[i];
    const column = Number.isNaN(y) ? NaN : Math.floor(x(i));
    if (Number.isNaN(column)) run = null;
    else if (column !== run?.column) runs.push((run = { from: i, to: i + 1, column, low: y, high: y }));
    else {
      run.to = i + 1;
      if (y < run.low) run.low = y;
      else if (y > run.high) run.high = y;
    }
  }
  return runs;
}

function fillColumn(view, layer, column, low, high) {
  const thick = Math.max(1, layer.width * view.unit * 0.8);
  const top = view.y(high);
  view.context.fillRect(column, top - thick / 2, 1, view.y(low) - top + thick);
}

/** A trace with more vertices than pixels: in each column, fill what the line passes through. */
function columns(view, layer, x, end) {
  // The columns are found once for the whole trace. Only the last one depends on the step.
  if (layer.columns?.x !== view.x) layer.columns = { x: view.x, runs: runsOf(layer, x, 0, layer.y.length) };
  style(view, layer);
  let before = null;
  for (const whole of layer.columns.runs) {
    if (whole.from >= end) break;
    let { from, column, low, high } = whole.to > end ? runsOf(layer, x, whole.from, end)[0] : whole;
    if (before?.to === from && column - before.column === 1) {
      [low, high] = [Math.min(low, layer.y[from - 1]), Math.max(high, layer.y[from - 1])];
    } else if (before?.to === from && column > 0 && before.column < view.width) {
      line(view, layer, x, from - 1, from + 1);
    }
    fillColumn(view, layer, column, low, high);
    before = whole;
  }
}

/** The same from a snapshot, which has the extremes between each x and the next. */
function bands(view, layer) {
  const lows = new Float64Array(view.width).fill(Infinity);
  const highs = new Float64Array(view.width).fill(-Infinity);
  for (let i = 0; i < layer.y.length; i++) {
    const [left, right] = [view.x(layer.x[i]), view.x(layer.x[i + 1])];
    const first = Math.floor(right - left < 1 ? (left + right) / 2 : left + 0.5);
    const last = Math.min(view.width - 1, Math.max(first, Math.floor(right - 0.5)));
    for (let column = Math.max(0, first); column <= last; column++) {
      if (layer.low[i] < lows[column]) lows[column] = layer.low[i];
      if (layer.y[i] > highs[column]) highs[column] = layer.y[i];
    }
  }
  style(view, layer);
  lows.forEach((low, column) => low <= highs[column] && fillColumn(view, layer, column, low, highs[column]));
}

function length(layer, clock) {
  if (layer.type === "Shapes") return layer.starts.length - 1;
  if (layer.type !== "Marks") return (layer.bins ?? layer.y).length;
  if ("items" in layer) return layer.items;
  const arrays = [...layer.x, ...layer.y, layer.shift ?? 0].filter((v) => typeof v !== "number");
  return layer.at?.length ?? Math.min(clock.steps, ...arrays.map((values) => values.length));
}

/** What a moving layer shows at this moment. While that stays the same, so does its picture. */
export function showing(layer, clock) {
  if (!layer.draw) return due(layer, length(layer, clock), clock.step);
  const items = current(layer, clock);
  return items.length && layer.grow ? `${items} ${clock.phase}` : `${items}`;
}

/** The items of a layer that belong to this moment. */
function current(layer, clock) {
  if (!(clock.slow || layer.always || layer.hold)) return [];
  if (typeof layer.at === "number") return Array.from({ length: length(layer, clock) }, (_, i) => i);
  const step = (i) => (layer.at ? layer.at[i] : i);
  const wanted = (i) => !layer.where || layer.where[i];
  let last = due(layer, length(layer, clock), clock.step) - 1;
  while (layer.hold && last >= 0 && !wanted(last)) last--;
  const now = layer.hold ? step(last) : clock.step - 1;
  const items = [];
  for (let i = last; i >= 0 && step(i) === now; i--) if (wanted(i)) items.unshift(i);
  return items;
}

/** Draw one figure of `size` vertices, as far as it has unfolded. */
function figure(view, layer, clock, x, y, size, mark = badge) {
  const { context, unit } = view;
  const reach = (layer.grow ? clock.phase : 1) * (size - 1);
  const part = (at) => (i) =>
    i <= reach ? at(i) : at(i - 1) + (reach - i + 1) * (at(i) - at(i - 1));
  const [px, py, end] = [part(x), part(y), Math.ceil(reach) + 1];
  style(view, layer, layer.draw === "fill" ? 0.22 : 1);
  if (layer.draw === "fill") {
    clipped(view, () => {
      trace(context, x, y, 0, size);
      context.fill();
    });
  } else if (layer.draw === "line" || layer.draw === "arrow") {
    clipped(view, () => {
      trace(context, px, py, 0, end);
      context.stroke();
    });
    if (layer.draw === "arrow" && end > 1 && inSight(view, px(end - 1), py(end - 1))) {
      arrowhead(context, px(end - 2), py(end - 2), px(end - 1), py(end - 1), 11 * unit);
    }
  } else {
    for (let i = 0; i <= reach; i++) mark(view, layer.draw, x(i), y(i), layer.size * unit);
  }
}

export function Marks(view, layer, clock) {
  const edge = (value, pixel, side) =>
    Number.isFinite(value) ? pixel : Math.max(0, Math.min(side, pixel));
  for (const i of current(layer, clock)) {
    const x = (k) => {
      const value = item(layer.x[k], i) + item(layer.shift ?? 0, i);
      return edge(value, view.x(value), view.width);
    };
    const y = (k) => edge(item(layer.y[k], i), view.y(item(layer.y[k], i)), view.height);
    const last = layer.x.length - 1;
    figure(view, layer, clock, x, y, last + 1, last ? badge : badgeInSight);
    const text = typeof layer.label === "string" ? layer.label : layer.label[i];
    if (text && inSight(view, x(last), y(last))) label(view, text, x(last) + layer.size * view.unit / 2, y(last));
  }
}

export function Shapes(view, layer, clock) {
  for (const i of current(layer, clock)) {
    const start = layer.starts[i];
    const size = layer.starts[i + 1] - start;
    const [x, y] = [(k) => view.x(layer.x[start + k]), (k) => view.y(layer.y[start + k])];
    if (size) figure(view, layer, clock, x, y, size);
  }
}
