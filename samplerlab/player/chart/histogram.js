/** The painter of histograms. */

import { clipped, FEW, marker, pointer, style, trace } from "./pen.js";
import { due } from "../unpack.js";

const KEPT_EVERY = 8192; // items

/** The weight in each bin so far, and in a last one the weight outside them. */
function totals(layer, end) {
  const { bins, where, weights } = layer;
  // Sums are kept at every so many items. Taking weights away again would leave rounding errors.
  const kept = (layer.kept ??= [new Float64Array(layer.edges.length)]);
  const added = (start, from, to) => {
    const sums = start.slice();
    for (let i = from; i < to; i++) if (!where || where[i]) sums[bins[i]] += weights ? weights[i] : 1;
    return sums;
  };
  const last = Math.floor(end / KEPT_EVERY);
  for (let k = kept.length; k <= last; k++) kept.push(added(kept[k - 1], (k - 1) * KEPT_EVERY, k * KEPT_EVERY));
  return added(kept[last], last * KEPT_EVERY, end);
}

/**
 * A bar that is too tall for the axis has an arrowhead. While the values are few, each is also a
 * dot in its bar: the bars alone would hardly change from one value to the next.
 * @returns {number} The share of the values that the bins or the axis miss.
 */
export const Histogram = (view, layer, clock) => clipped(view, () => paintBars(view, layer, clock));

function paintBars(view, layer, clock) {
  const { context, unit } = view;
  const { edges, sideways } = layer;
  const sums = totals(layer, due(layer, layer.bins.length, clock.step));
  const total = sums.reduce((a, b) => a + b, 0);
  if (!total) return 0;
  const bins = edges.length - 1;
  const [along, across] = sideways ? [view.y, view.x] : [view.x, view.y];
  const [length, ceiling, up] = sideways ? [view.height, view.width, 1] : [view.width, 0, -1];
  const place = (position, level) => (sideways ? [level, position] : [position, level]);
  const height = (bin) => across(sums[bin] / total / (edges[bin + 1] - edges[bin]));
  const middle = (bin) => along((edges[bin] + edges[bin + 1]) / 2);
  const isCut = (bin) => up * (height(bin) - ceiling) > 1;
  const floor = across(0);

  if (layer.outline) {
    const [a, b] = [(i) => along(edges[(i + 1) >> 1]), (i) => height(i >> 1)];
    style(view, { ...layer, width: 1.8 });
    trace(context, sideways ? b : a, sideways ? a : b, 0, 2 * bins);
    context.stroke();
  } else {
    style(view, layer, 0.55);
    for (let bin = 0; bin < bins; bin++) {
      if (!sums[bin]) continue;
      const ends = [Math.round(along(edges[bin])), Math.round(along(edges[bin + 1]))];
      const [start, span] = [Math.min(...ends), Math.abs(ends[1] - ends[0])];
      const wide = span > 4 ? span - 1 : Math.max(2, span);
      const tall = height(bin) - floor;
      if (sideways) context.fillRect(floor, start, tall, wide);
      else context.fillRect(start, floor, wide, tall);
    }
  }

  style(view, layer);
  const dotted = total <= FEW && !layer.outline && !layer.weighted;
  let missed = sums[bins];
  for (let bin = 0; bin < bins; bin++) {
    if (!sums[bin]) continue;
    const ends = [along(edges[bin]), along(edges[bin + 1])];
    if (Math.max(...ends) <= 0.01 || Math.min(...ends) >= length - 0.01) {
      missed += sums[bin];
      continue;
    }
    if (isCut(bin)) {
      pointer(context, ...place(middle(bin), ceiling), ...place(0, up), 8 * unit);
      view.cut = true;
    }
    if (!dotted) continue;
    const apart = Math.min(7.4 * unit, Math.abs((isCut(bin) ? ceiling : height(bin)) - floor) / sums[bin]);
    for (let k = 0; k < sums[bin]; k++) {
      marker(context, "dot", ...place(middle(bin), floor + up * apart * (k + 0.5)), 0.43 * apart);
    }
  }
  return missed / total;
}
