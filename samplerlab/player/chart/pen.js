/** The few strokes that all layers are made of. Coordinates are device pixels in the plotting area. */

/**
 * @typedef {object} View What a layer needs to draw itself.
 * @property {CanvasRenderingContext2D} context
 * @property {(x: number) => number} x From data to pixels.
 * @property {(y: number) => number} y
 * @property {number} width
 * @property {number} height
 * @property {number} rim Pixels of canvas around the plotting area, so that a marker on an axis is whole.
 * @property {number} unit Pixels to a unit of line width; it grows with the type.
 * @property {import("./theme.js").Theme} theme
 * @property {(x: number, y: number, z: number) => [number, number]} [project] In a cube.
 * @property {number[][]} labels The boxes that labels have taken in this picture.
 * @property {boolean} hasPoints Whether the panel has a cloud.
 * @property {boolean} cut Whether a bar of this picture is too tall for its axis.
 */

export const FEW = 50; // items, up to which each can be followed by eye

/** Choose the colour and line of what follows. */
export function style({ context, theme, unit }, layer, opacity = 1) {
  context.strokeStyle = context.fillStyle = theme.color(layer.color);
  context.globalAlpha = layer.opacity ?? opacity;
  context.lineWidth = (layer.width ?? 1.5) * unit;
  context.lineJoin = "round";
  context.setLineDash(layer.dash ? [6 * unit, 4 * unit] : []);
}

/** Keep what `draw` paints off the rim. */
export function clipped({ context, width, height }, draw) {
  context.save();
  context.beginPath();
  context.rect(0, 0, width, height);
  context.clip();
  const result = draw();
  context.restore();
  return result;
}

const tiles = new Map();

/** A fill of slanting lines. */
export function hatching({ context, theme, unit }, role) {
  const [side, color] = [Math.round(10 * unit), theme.color(role)];
  const key = `${side} ${color}`;
  if (!tiles.has(key)) {
    const tile = new OffscreenCanvas(side, side).getContext("2d");
    Object.assign(tile, { strokeStyle: color, lineWidth: side / 8 });
    for (const shift of [-side, 0, side]) {
      tile.moveTo(shift - side, 2 * side);
      tile.lineTo(shift + 2 * side, -side);
    }
    tile.stroke();
    tiles.set(key, tile.canvas);
  }
  return context.createPattern(tiles.get(key), "repeat");
}

const STRAIGHT = 0.08; // pixels that a vertex may lie off a line, and be left out of it

/**
 * Carry the path on through the vertices from `from` to just before `to`, in either direction.
 * Stroking costs by the vertex, and most vertices of a smooth curve change nothing.
 */
export function follow(context, x, y, from, to) {
  const way = Math.sign(to - from);
  let [startX, startY] = [x(from), y(from)];
  let [lastX, lastY, alongX, alongY, reached] = [startX, startY, 0, 0, 0];
  context.lineTo(startX, startY);
  for (let i = from + way; i !== to; i += way) {
    const nextX = x(i);
    const nextY = y(i);
    const aside = (nextX - startX) * alongY - (nextY - startY) * alongX;
    const ahead = (nextX - startX) * alongX + (nextY - startY) * alongY;
    if (reached > 0 && Math.abs(aside) <= STRAIGHT && ahead >= reached) {
      reached = ahead;
    } else {
      if (reached > 0) context.lineTo(lastX, lastY);
      startX = lastX;
      startY = lastY;
      reached = Math.sqrt((nextX - startX) ** 2 + (nextY - startY) ** 2);
      alongX = (nextX - startX) / reached;
      alongY = (nextY - startY) / reached;
    }
    lastX = nextX;
    lastY = nextY;
  }
  if (reached > 0) context.lineTo(lastX, lastY);
}

/** Call `visit` with each stretch of the vertices `from` up to `to` where `sum` is not NaN. */
function stretches(sum, from, to, visit) {
  let start = from;
  for (let end = from; end <= to; end++) {
    if (end < to && !Number.isNaN(sum(end))) continue;
    if (end > start) visit(start, end);
    start = end + 1;
  }
}

/** Trace a line through the vertices `from` up to `to`, lifting the pen at NaN. */
export function trace(context, x, y, from, to) {
  context.beginPath();
  stretches((i) => x(i) + y(i), from, to, (start, end) => {
    context.moveTo(x(start), y(start));
    follow(context, x, y, start, end);
  });
}

/** Fill between two lines, wherever both are defined. */
export function shade(context, x, y, base, from, to) {
  context.beginPath();
  stretches((i) => x(i) + y(i) + base(i), from, to, (start, end) => {
    context.moveTo(x(start), base(start));
    follow(context, x, y, start, end);
    follow(context, x, base, end - 1, start - 1);
  });
  context.fill();
}

const CORNERS = {
  square: [-0.85, -0.85, 0.85, -0.85, 0.85, 0.85, -0.85, 0.85],
  diamond: [0, -1.25, 1.25, 0, 0, 1.25, -1.25, 0],
  triangle: [0, -1.25, 1.15, 0.85, -1.15, 0.85],
};

export function marker(context, shape, x, y, radius) {
  context.beginPath();
  context.setLineDash([]);
  context.lineWidth = Math.max(0.8, radius * 0.42);
  if (shape === "cross") {
    for (const side of [-radius, radius]) {
      context.moveTo(x - radius, y - side);
      context.lineTo(x + radius, y + side);
    }
  } else if (shape in CORNERS) {
    const corners = CORNERS[shape];
    for (let i = 0; i < corners.length; i += 2) {
      context.lineTo(x + radius * corners[i], y + radius * corners[i + 1]);
    }
  } else {
    context.arc(x, y, radius, 0, 2 * Math.PI);
  }
  if (shape === "cross" || shape === "ring") context.stroke();
  else context.fill();
}

export const inSight = ({ width, height }, x, y) => x >= -1 && x <= width + 1 && y >= -1 && y <= height + 1;

/** A marker on a disc of the page's colour, so that it stands out of a cloud. */
export function badge(view, shape, x, y, radius) {
  const { context, theme, unit } = view;
  if (!inSight(view, x, y)) return;
  if (shape !== "ring" && radius >= 4 * unit) {
    context.save();
    context.fillStyle = theme.color("paper");
    marker(context, "dot", x, y, radius * (shape === "dot" ? 1.35 : 1.65));
    context.restore();
  }
  marker(context, shape, x, y, radius);
}

/** A blunt arrowhead with its tip at x, y, that points along a vector of length 1. */
export function pointer(context, x, y, alongX, alongY, size) {
  context.beginPath();
  context.moveTo(x, y);
  for (const side of [-0.7, 0.7]) {
    context.lineTo(x - size * (alongX + side * alongY), y - size * (alongY - side * alongX));
  }
  context.fill();
}

/** A badge, or if it is off the axes, a pointer to it from their edge. */
export function badgeInSight(view, shape, x, y, radius) {
  if (inSight(view, x, y) || Number.isNaN(x + y)) return badge(view, shape, x, y, radius);
  const within = (pixel, side) => Math.max(radius / 2, Math.min(side - radius / 2, pixel));
  const [edgeX, edgeY] = [within(x, view.width), within(y, view.height)];
  const far = Math.hypot(x - edgeX, y - edgeY);
  pointer(view.context, edgeX, edgeY, (x - edgeX) / far, (y - edgeY) / far, 1.8 * radius);
}

export function arrowhead(context, fromX, fromY, x, y, size) {
  const angle = Math.atan2(y - fromY, x - fromX);
  const length = Math.min(size, Math.hypot(x - fromX, y - fromY));
  context.beginPath();
  context.moveTo(x, y);
  for (const turn of [-0.42, 0.42]) {
    context.lineTo(x - length * Math.cos(angle + turn), y - length * Math.sin(angle + turn));
  }
  context.fill();
}

/** Write above a point, to its right or `centred`, but inside the panel and clear of other labels. */
export function label({ context, theme, unit, width, height, labels }, text, x, y, centred = false) {
  const size = 12.5 * unit;
  context.save();
  context.font = `600 ${size}px ${theme.font}`;
  const wide = context.measureText(text).width;
  const gap = 6 * unit;
  const beside = x + gap + wide > width ? Math.min(x, width) - gap - wide : x + gap;
  const left = Math.max(2, centred ? Math.min(x - wide / 2, width - wide - 2) : beside);
  const first = Math.max(size, Math.min(height - 3 * unit, y - gap));
  const free = (line) =>
    labels.every(([l, r, b]) => left > r + gap || left + wide < l - gap || Math.abs(line - b) >= size);
  const lines = [0, 1, -1, 2, -2, 3, -3].map((k) => first + 1.2 * size * k);
  const baseline = lines.find((line) => line >= size && line <= height && free(line)) ?? first;
  labels.push([left, left + wide, baseline]);
  context.globalAlpha = 1;
  context.setLineDash([]);
  context.strokeStyle = theme.color("paper");
  context.lineWidth = 3.5 * unit;
  context.strokeText(text, left, baseline);
  context.fillText(text, left, baseline);
  context.restore();
}
