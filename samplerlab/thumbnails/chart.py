"""One panel as SVG: the layers that the player paints at the end of a run, thinned to suit."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from samplerlab.scene import encoding, layers
from samplerlab.scene.layers import Array, Layer
from samplerlab.scene.model import Axis, Panel
from samplerlab.thumbnails import paths

_MOST_POINTS = 550  # of a panel's clouds together
_FEWEST_POINTS = 30  # of one cloud, so that rare points such as divergences still show
_MOST_VERTICES = 160  # of a growing line
_BOLD = 1.5  # units to one of the player's pixels
_FAR = 3000  # units off the chart, at which a line is cut short

Values = Array | Sequence[float] | float


@dataclass(frozen=True)
class Box:
    left: int
    top: int
    width: int
    height: int


def chart(panel: Panel, box: Box, steps: int) -> str:
    panel = replace(panel, x=panel.x.after(steps), y=panel.y.after(steps))
    box = _fitted(panel, box)
    painter = _Painter(panel, box.width, box.height, steps)
    drawn = [painter.backdrop(), *itertools.chain(*map(painter.paint, panel.layers))]
    place = f'x="{box.left}" y="{box.top}" width="{box.width}" height="{box.height}"'
    return "\n".join([f"<svg {place}>", *filter(None, drawn), "</svg>"])


def _fitted(panel: Panel, box: Box) -> Box:
    """The middle of the box, if both axes are to have one scale."""
    if not (panel.square or panel.cube):
        return box
    across, up = (abs(high - low) for low, high in (panel.x.range, panel.y.range))
    unit = min(box.width / across, box.height / up)
    wide, tall = round(unit * across), round(unit * up)
    return Box(box.left + (box.width - wide) // 2, box.top + (box.height - tall) // 2, wide, tall)


def _share(axis: Axis, values: Values) -> Array:
    """How far along the axis the values lie, from 0 to 1."""
    at, ends = np.atleast_1d(np.asarray(values, dtype=float)), np.array(axis.range, dtype=float)
    with np.errstate(all="ignore"):
        if axis.log:
            at, ends = np.log10(np.maximum(at, 0)), np.log10(ends)
        return np.asarray((at - ends[0]) / (ends[1] - ends[0]))


def _stroked(color: str, path: str, width: float, opacity: float = 1, dash: bool = False) -> str:
    looks = f' opacity="{opacity:.2g}"' * (opacity < 1) + ' stroke-dasharray="7 9"' * dash
    stroke = f'stroke="currentColor" stroke-width="{width:.2g}"{looks}'
    return path and f'<path class="{color}" {stroke} d="{path}"/>'


def _filled(color: str, path: str, opacity: float) -> str:
    fill = f'fill="currentColor" fill-rule="evenodd" opacity="{opacity:.2g}"'
    return path and f'<path class="{color}" {fill} d="{path}"/>'


def _chosen(layer: layers.Moving, size: int) -> Array:
    return np.arange(size) if layer.where is None else np.flatnonzero(layer.where[:size])


def _spread(items: Array, count: int) -> Array:
    """So many of the items, from all through the run, and in no rhythm that the run could share."""
    return items[np.sort(np.argsort(np.arange(len(items)) * math.tau % 1)[:count])]


def _steps_of(layer: layers.Current, steps: int) -> Array:
    """The step that each of a layer's items belongs to."""
    if layer.at is not None:
        return layer.at
    if isinstance(layer, layers.Shapes):
        return np.arange(len(layer.x))
    assert isinstance(layer, layers.Marks)
    arrays = [part for part in (*layer.x, *layer.y, layer.shift) if isinstance(part, np.ndarray)]
    return np.arange(min([steps, *map(len, arrays)]))


class _Painter:
    def __init__(self, panel: Panel, width: int, height: int, steps: int) -> None:
        self.panel, self.width, self.height, self.steps = panel, width, height, steps
        clouds = [layer for layer in panel.layers if isinstance(layer, layers.Points)]
        self.points = sum(len(_chosen(cloud, len(cloud.x))) for cloud in clouds)
        # A run may record the geometry of its first steps only. The last of those is shown.
        figures = [f for f in panel.layers if isinstance(f, layers.Current) and not f.hold]
        ends = [at[-1] for figure in figures if len(at := _steps_of(figure, steps))]
        self.now = max(ends, default=steps - 1)

    def x(self, values: Values) -> Array:
        return np.clip(_share(self.panel.x, values) * self.width, -_FAR, _FAR)

    def y(self, values: Values) -> Array:
        return np.clip((1 - _share(self.panel.y, values)) * self.height, -_FAR, _FAR)

    def project(self, x: Array, y: Array, z: Array) -> tuple[Array, Array]:
        """The unit cube along its first view; as in cube.js."""
        a, b, c = next(iter((self.panel.cube or {}).values()))
        yaw, pitch, size = math.atan2(b, a), math.atan2(c, math.hypot(a, b)), self.width / 1.6
        x, y, z = x - 0.5, y - 0.5, z - 0.5
        across = y * math.cos(yaw) - x * math.sin(yaw)
        up = z * math.cos(pitch) - (x * math.cos(yaw) + y * math.sin(yaw)) * math.sin(pitch)
        return self.width / 2 + size * across, self.height / 2 - size * up

    def backdrop(self) -> str:
        if not self.panel.cube:
            x, y = np.array([1, 1, self.width]), np.array([0, self.height - 1, self.height - 1])
            return _stroked("edge", paths.line(x, y), 2)
        corners = np.array(list(itertools.product((0, 1), repeat=3)))
        edges = [(a, b) for a, b in itertools.combinations(corners, 2) if abs(a - b).sum() == 1]
        return _stroked("muted", "".join(paths.line(*self.project(*np.c_[e])) for e in edges), 1.5)

    def paint(self, layer: Layer) -> Iterator[str]:
        color, opacity = layer.color, layer.opacity
        match layer:
            case layers.Curve():
                yield from self._line(layer, layer.x, layer.y, layer.fill)
            case layers.Path():
                yield from self._path(layer)
            case layers.Points():
                yield from self._cloud(layer)
            case layers.Histogram():
                yield self._histogram(layer)
            case layers.Contours():
                yield from self._contours(layer)
            case layers.Marks() | layers.Shapes():
                yield from self._figures(layer)
            case layers.Markers():
                yield self._dots(color, self.x(layer.x), self.y(layer.y), 1.1 * layer.size)
            case layers.Bars():
                sides = np.add.outer(layer.x, np.array([-1, -1, 1, 1, np.nan]) * layer.width / 2)
                tops = np.outer(layer.y, [0, 1, 1, 0, 0])
                bars = paths.line(self.x(sides.ravel()), self.y(tops.ravel()), closed=True)
                yield _filled(color, bars, opacity or 0.6)
            case layers.Rule():
                x = self.x([layer.x] * 2) if layer.x is not None else np.array([0, self.width])
                y = self.y([layer.y] * 2) if layer.y is not None else np.array([0, self.height])
                yield _stroked(color, paths.line(x, y), 2.2, opacity or 1, layer.dash)
            case layers.Region():
                left, right = self.x([layer.low, layer.high])
                left = min(max(left, 0), self.width - 6)
                right = max(min(right, self.width), left + 6)
                x, y = np.array([left, left, right, right]), np.array([0, 1, 1, 0]) * self.height
                yield _filled(color, paths.line(x, y, closed=True), 0.16)
            case _:
                raise TypeError(f"A thumbnail cannot draw a {type(layer).__name__} yet.")

    def _line(
        self, layer: layers.Curve | layers.Path, x: Array, y: Array, fill: Values | None
    ) -> Iterator[str]:
        x, y = self.x(x), self.y(y)
        if fill is not None:
            rows = np.column_stack([x, y, np.broadcast_to(self.y(fill), x.shape)])
            rings = (np.r_[part[:, :2], part[::-1, ::2]] for part in paths.stretches(rows))
            shade = "".join(paths.line(ring[:, 0], ring[:, 1], closed=True) for ring in rings)
            yield _filled(layer.color, shade, layer.opacity or 0.16)
        if layer.width:
            opacity = (layer.opacity or 1) if fill is None else 1
            yield _stroked(layer.color, paths.line(x, y), _BOLD * layer.width, opacity, layer.dash)

    def _path(self, layer: layers.Path) -> Iterator[str]:
        x = np.arange(1.0, len(layer.y) + 1) if layer.x is None else layer.x[: len(layer.y)]
        y = layer.y if layer.where is None else np.where(layer.where, layer.y, np.nan)
        items = np.arange(len(y))
        if layer.tail or not encoding.ascending(layer):
            items = items[-min(layer.tail or len(y), _MOST_VERTICES // 2) :]
        elif len(y) > _MOST_VERTICES:  # Each column keeps its lowest and its highest.
            column = np.clip(self.x(x) / self.width, -0.1, 1.1) * _MOST_VERTICES // 2
            ends = [0, len(y) - 1]
            for part in np.split(items, np.flatnonzero(np.diff(column)) + 1):
                ends += [part[y[part].argmin()], part[y[part].argmax()]]
            items = np.unique(ends)
        fill = layer.fill[items] if isinstance(layer.fill, np.ndarray) else layer.fill
        yield from self._line(layer, x[items], y[items], fill)

    def _dots(self, color: str, x: Array, y: Array, radius: float, opacity: float = 1) -> str:
        seen = (x >= -1) & (x <= self.width + 1) & (y >= -1) & (y <= self.height + 1)
        return _stroked(color, paths.dots(x[seen], y[seen]), 2 * radius, opacity)

    def _cloud(self, layer: layers.Points) -> Iterator[str]:
        """All of a panel's clouds are thinned alike, so their shares stay true."""
        every = _chosen(layer, len(layer.x))
        count = max(_FEWEST_POINTS, len(every) * _MOST_POINTS // max(1, self.points))
        items = _spread(every, count)
        room = math.sqrt(self.width * self.height / max(1, min(self.points, _MOST_POINTS)))
        radii = np.full(len(items), min(4.0, max(1.5, round(0.4 * room) / 2)))
        if isinstance(layer.size, np.ndarray):  # The few heaviest are what such a cloud is about.
            items = np.union1d(items, every[np.argsort(layer.size[every], kind="stable")[-5:]])
            radii = np.clip(np.rint(_BOLD * layer.size[items]), 2, 20)
        if self.panel.cube and layer.z is not None:
            x, y = self.project(layer.x[items], layer.y[items], layer.z[items])
        else:
            x, y = self.x(layer.x[items]), self.y(layer.y[items])
        for radius in np.unique(radii):
            yield self._dots(layer.color, x[radii == radius], y[radii == radius], radius, 0.75)

    def _histogram(self, layer: layers.Histogram) -> str:
        items, edges = _chosen(layer, len(layer.values)), np.asarray(layer.edges, dtype=float)
        weights = None if layer.weights is None else layer.weights[items]
        sums = np.bincount(encoding.bins(layer.values[items], edges), weights, len(edges))
        if not sums.sum():
            return ""
        along = np.repeat(edges, 2)
        level = np.r_[0, np.repeat(sums[:-1] / sums.sum() / np.diff(edges), 2), 0]
        x, y = (level, along) if layer.sideways else (along, level)
        path = paths.line(self.x(x), self.y(y), closed=not layer.outline)
        if layer.outline:
            return _stroked(layer.color, path, 2.5, layer.opacity or 1)
        return _filled(layer.color, path, layer.opacity or 0.55)

    def _contours(self, layer: layers.Contours) -> Iterator[str]:
        traced = encoding.outlines(layer)
        x, y = self.x(traced["x"]), self.y(traced["y"])
        rings = [paths.line(x[a:b], y[a:b], True) for a, b in itertools.pairwise(traced["starts"])]
        tint = (layer.opacity or 0.42) / layer.levels  # The player's 0.3 has outlines to help it.
        for first, last in itertools.pairwise(traced["levels"]):
            yield _filled(layer.color, "".join(rings[first:last]), tint)

    def _figures(self, layer: layers.Marks | layers.Shapes) -> Iterator[str]:
        at = _steps_of(layer, self.steps)
        items = _chosen(layer, len(at))
        now = at[items[-1]] if layer.hold and len(items) else self.now
        vertices = [self._vertices(layer, i) for i in items[at[items] == now]]
        if not vertices:
            return
        if layer.draw == "fill":
            shapes = "".join(paths.line(x, y, closed=True) for x, y in vertices)
            yield _filled(layer.color, shapes, layer.opacity or 0.22)
        elif layer.draw in ("line", "arrow"):
            lines = "".join(paths.line(x, y) for x, y in vertices)
            yield _stroked(layer.color, lines, _BOLD * layer.width, layer.opacity or 1, layer.dash)
        else:
            x, y = np.concatenate(vertices, axis=1)
            yield self._dots(layer.color, x, y, layer.size, layer.opacity or 1)

    def _vertices(self, layer: layers.Marks | layers.Shapes, i: int) -> tuple[Array, Array]:
        if isinstance(layer, layers.Shapes):
            return self.x(layer.x[i]), self.y(layer.y[i])
        x, y = (
            np.array([part[i] if isinstance(part, np.ndarray) else part for part in parts], float)
            for parts in (layer.x, layer.y)
        )
        across, up = self.x(x + (0 if layer.shift is None else layer.shift[i])), self.y(y)
        return (  # Infinity stands for the panel's edge.
            np.where(np.isinf(x), np.clip(across, 0, self.width), across),
            np.where(np.isinf(y), np.clip(up, 0, self.height), up),
        )
