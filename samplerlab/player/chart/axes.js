/** A panel's backdrop, drawn by Plotly: axes, contours, and zooming by mouse. */

import { channels } from "../theme.js";

const FAR = 1e5; // pixels; a canvas drops a path that reaches much further off-screen

/** Plotly reads some HTML in its labels. */
const asText = (text) => text.replace(/[&<>$]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** @param {(characters: number) => number} fitting How many labels of this length fit. */
function axisLayout(axis, zoom, theme, fitting) {
  const range = zoom ? [...zoom] : axis.log ? axis.range.map(Math.log10) : [...axis.range];
  const span = range[1] - range[0];
  const size = Math.max(...range.map(Math.abs));
  // A narrow range far from 0 needs many digits, which read better without a power of ten.
  const digits = axis.log ? 1 : Math.log10(size / span) + 2;
  const plain = !axis.log && size > 1e-3 && size < (digits > 3.5 ? 1e15 : 2e6);
  const characters = 1.3 * Math.max(digits, plain ? Math.log10(size) : 0) + (digits > 3.5 && plain ? 2 : 3);
  const layout = {
    type: axis.log ? "log" : "linear",
    range,
    nticks: Math.max(2, Math.floor(fitting(characters))),
    title: { text: asText(axis.title), standoff: 6, font: { size: theme.fontSize } },
    automargin: true,
    constrain: "domain",
    zeroline: false,
    showline: axis.ticks?.length !== 0 || Boolean(axis.title),
    linecolor: theme.color("muted"),
    gridcolor: theme.color("grid"),
    ticks: "outside",
    ticklen: 3,
    tickcolor: theme.color("muted"),
    tickangle: 0,
    exponentformat: plain ? "none" : "power",
    minexponent: 4,
    separatethousands: true,
  };
  if (axis.ticks) {
    layout.tickvals = axis.ticks.map(([place]) => place);
    layout.ticktext = axis.ticks.map(([, text]) => asText(text));
  } else if (axis.log && !zoom && span >= 0.7) {
    layout.dtick = span < 1.8 ? "D2" : Math.ceil(span / Math.min(8, layout.nticks + 1));
  } else if (axis.integer && !zoom && span < Math.max(7, layout.nticks)) {
    layout.dtick = 1;
  } else if (!axis.log && digits <= 3.5) {
    // Plotly rounds the distance between ticks up, and one tick alone gives no scale.
    const decade = 10 ** Math.floor(Math.log10(span / layout.nticks));
    const steps = [10, 5, 2, 1, 0.5].map((factor) => factor * decade);
    const enough = (step) => Math.floor(range[1] / step) > Math.ceil(range[0] / step);
    const usual = steps.findLast((step) => step > span / layout.nticks);
    if (!enough(usual)) layout.dtick = steps.find((step) => step < usual && enough(step));
  }
  return layout;
}

function contourTrace(layer, theme) {
  const ink = (alpha) => `rgba(${channels(theme.color(layer.color))},${alpha})`;
  const columns = layer.x.length;
  return {
    type: "contour",
    x: layer.x,
    y: layer.y,
    z: Array.from(layer.y, (_, row) => layer.z.subarray(row * columns, (row + 1) * columns)),
    contours: { start: 1, end: layer.levels, size: 1 },
    // Each level is laid over those below it, so one faint tint builds up to the peak.
    colorscale: [
      [0, ink(0)],
      [0.5 / layer.levels, ink(0)],
      [0.5 / layer.levels, ink((layer.opacity ?? 0.3) / layer.levels)],
      [1, ink((layer.opacity ?? 0.3) / layer.levels)],
    ],
    line: { color: ink(0.4), width: 0.7 },
    showscale: false,
    hoverinfo: "skip",
  };
}

/** From data to pixels along one axis, starting at `origin` and running `length` from there. */
function scale({ range: [low, high], type }, origin, length) {
  const factor = length / (high - low);
  const linear = (value) => {
    const pixel = origin + (value - low) * factor;
    return pixel > FAR ? FAR : pixel < -FAR ? -FAR : pixel;
  };
  return type === "log" ? (value) => linear(Math.log10(Math.max(value, 0))) : linear;
}

const fingerprint = (_, value) =>
  ArrayBuffer.isView(value) ? value.reduce((sum, v, i) => sum + (v || 0) * Math.sin(i), 0) : value;

export class Axes {
  /** @param {() => void} moved Called when the user has zoomed. */
  constructor(node, moved) {
    this.node = node;
    this.moved = moved;
    this.zoom = {};
    this.buttons = [];
  }

  get zoomed() {
    return Boolean(this.zoom.x || this.zoom.y);
  }

  /** Draw the backdrop, unless it would come out the same: that is the slow part of a change. */
  async draw(panel, theme, width, height) {
    const contours = panel.layers.filter((layer) => layer.type === "Contours");
    const type = Math.round(theme.fontSize * 0.92);
    const layout = {
      width,
      height,
      margin: { l: 4.1 * type, r: 1.4 * type, t: 0.5 * type, b: (panel.x.title ? 2.8 : 1.6) * type },
      font: { family: theme.font, size: type, color: theme.color("target") },
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "rgba(0,0,0,0)",
      hovermode: false,
      // On a touch screen a drag has to scroll the page.
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
      xaxis: axisLayout(panel.x, this.zoom.x, theme, (length) => (width / type - 4) / (0.6 * length + 1)),
      yaxis: axisLayout(panel.y, this.zoom.y, theme, () => Math.max(4, height / (2.8 * type))),
    };
    if (panel.square) layout.yaxis.scaleanchor = "x";
    const drawn = JSON.stringify([layout, contours], fingerprint);
    if (drawn === this.drawn) return;
    const traces = contours.map((layer) => contourTrace(layer, theme));
    const config = { displayModeBar: false, doubleClick: false, showTips: false };
    await Plotly.react(this.node, traces, layout, config);
    if (!this.drawn) this.listen();
    this.drawn = drawn;
  }

  listen() {
    this.node.on("plotly_relayout", (change) => {
      for (const name of ["x", "y"]) {
        if (`${name}axis.range[0]` in change || `${name}axis.range[1]` in change) {
          this.zoom[name] = [...this.node.layout[`${name}axis`].range];
        }
      }
      if (this.zoomed) this.moved();
    });
    this.node.on("plotly_doubleclick", () => this.reset());
  }

  reset() {
    this.zoom = {};
    this.moved();
  }

  /** The plotting area within the node, in CSS pixels. */
  get area() {
    const { xaxis, yaxis } = this.node._fullLayout;
    return { left: xaxis._offset, top: yaxis._offset, width: xaxis._length, height: yaxis._length };
  }

  /** The maps from data to a canvas of this size that covers the plotting area. */
  scales(width, height) {
    const { xaxis, yaxis } = this.node._fullLayout;
    return { x: scale(xaxis, 0, width), y: scale(yaxis, height, -height) };
  }

  async snapshot(ratio) {
    const { width, height } = this.node.layout;
    const image = new Image();
    image.src = await Plotly.toImage(this.node, { format: "png", width, height, scale: ratio });
    await image.decode();
    return image;
  }

  remove() {
    Plotly.purge(this.node);
  }
}
