"""A pinned run: its finished picture in grey under a later one, and its figures beside that."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from samplerlab.scene.layers import (
    Array,
    Bars,
    Curve,
    Histogram,
    Layer,
    Markers,
    Moving,
    Path,
    Points,
    Rule,
    Shapes,
)
from samplerlab.scene.model import Axis, Panel, Scene

_GREY: dict[str, Any] = {"color": "muted", "name": "pinned"}
_COLUMNS = 300  # that a long trace is kept in
_MOST_POINTS = 250
_MOST_GROWTH = 3  # times its length that an axis is stretched to, to show the ghost whole


@dataclass(frozen=True)
class _Trace:
    """What is left of a layer, and the layer itself if it stood still."""

    ghost: Layer
    still: Layer | None


class Ghost:
    """What is kept of a scene. It is small, however long the run was."""

    def __init__(self, scene: Scene) -> None:
        self._panels = [(replace(p, layers=()), _traces(p)) for p in scene.panels if not p.cube]

    def under(self, scene: Scene) -> Scene:
        """Panels that show the same things are paired in order."""
        left, panels = list(self._panels), []
        for panel in scene.panels:
            alike = [i for i, (other, _) in enumerate(left) if _comparable(panel, other)]
            first = min(alike, key=lambda i: left[i][0].title != panel.title, default=None)
            panels.append(panel if first is None else _haunted(panel, *left.pop(first)))
        return replace(scene, panels=panels)


def _comparable(one: Panel, other: Panel) -> bool:
    def alike(a: Axis, b: Axis) -> bool:
        ticks, others = a.ticks or {}, b.ticks or {}
        agree = all(others.get(place, label) == label for place, label in ticks.items())
        return (a.title, a.log) == (b.title, b.log) and agree

    return not one.cube and alike(one.x, other.x) and alike(one.y, other.y)


def _haunted(panel: Panel, pinned: Panel, traces: Sequence[_Trace]) -> Panel:
    ghosts = [t.ghost for t in traces if not any(_same(t.still, now) for now in panel.layers)]
    if not ghosts:
        return panel
    if not (panel.square or panel.y.log):
        (low, high), (below, above) = panel.y.range, pinned.y.range
        room = (_MOST_GROWTH - 1) * (high - low)
        ends = (min(low, max(below, low - room)), max(high, min(above, high + room)))
        panel = replace(panel, y=replace(panel.y, range=ends))
    # A line is still seen over a cloud or a thick trace, where it would be lost under them.
    over = [layer for layer in ghosts if isinstance(layer, Curve | Rule) and layer.dash]
    under = [layer for layer in ghosts if layer not in over]
    return replace(panel, layers=[*under, *panel.layers, *over])


def _same(still: Layer | None, now: Layer) -> bool:
    if still is None or type(still) is not type(now) or still.color != now.color:
        return False
    match still, now:
        case Rule() as one, Rule() as other:
            return (one.x, one.y) == (other.x, other.y)
        case Curve() | Markers() | Bars() as one, Curve() | Markers() | Bars() as other:
            if np.array_equal(one.x, other.x):
                return np.array_equal(one.y, other.y, equal_nan=True)
            return isinstance(one, Curve) and isinstance(other, Curve) and _one_line(one, other)
    return False


def _one_line(one: Curve, other: Curve) -> bool:
    """Whether two curves are one function, evaluated at different places."""
    if min(len(one.x), len(other.x)) < 2:
        return False
    shared = (one.x >= other.x[0]) & (one.x <= other.x[-1]) & np.isfinite(one.y)
    heights = one.y[shared]
    gaps = np.abs(np.interp(one.x[shared], other.x, other.y) - heights)
    return bool(shared.any() and np.mean(gaps <= 2e-3 * np.abs(heights).max()) > 0.98)


def _traces(panel: Panel) -> list[_Trace]:
    lines = [(_finished(layer), layer) for layer in panel.layers]
    traces = [
        _Trace(replace(ghost, spoiler=layer.spoiler), None if isinstance(layer, Moving) else layer)
        for ghost, layer in lines
        if ghost is not None
    ]
    if any(isinstance(trace.ghost, Curve) for trace in traces):
        return traces
    clouds = [layer for layer in panel.layers if isinstance(layer, Points)]
    return traces + [_Trace(_some(cloud), None) for cloud in clouds]


def _finished(layer: Layer) -> Layer | None:
    """The layer as it stands at the end of its run."""
    match layer:
        case Curve() if layer.width:
            return Curve(layer.x, layer.y, width=2, dash=True, **_GREY)
        case Rule():
            return Rule(layer.x, layer.y, **_GREY)
        case Markers():
            return Markers(layer.x, layer.y, "ring", layer.size, **_GREY)
        case Bars():
            return Markers(layer.x, layer.y, "ring", 3, **_GREY)
        case Histogram():
            return _outline(layer)
        case Path() if layer.width and not layer.tail:
            return _line(layer)
        case Shapes() if layer.hold and layer.draw == "line" and len(layer.x):
            items = np.arange(len(layer.x)) if layer.where is None else np.flatnonzero(layer.where)
            if items.size:
                x, y = np.array(layer.x[items[-1]]), np.array(layer.y[items[-1]])
                return Curve(x, y, width=2, dash=True, **_GREY)
    return None


def _outline(layer: Histogram) -> Curve | None:
    kept = slice(None) if layer.where is None else layer.where.astype(bool)
    values, edges = layer.values[kept], np.asarray(layer.edges, dtype=float)
    weights = np.ones(values.size) if layer.weights is None else layer.weights[kept]
    if not weights.sum() > 0:
        return None
    heights = np.histogram(values, edges, weights=weights)[0] / weights.sum() / np.diff(edges)
    along, across = np.repeat(edges, 2), np.r_[0, np.repeat(heights, 2), 0]
    if layer.sideways:
        return Curve(across, along, width=1.6, **_GREY)
    return Curve(along, across, fill=0.0, width=1.6, **_GREY)


def _line(layer: Path) -> Curve | None:
    """A long trace keeps the extremes of each column, in their order."""
    x = np.arange(1, len(layer.y) + 1) if layer.x is None else layer.x
    y = layer.y if layer.where is None else np.where(layer.where, layer.y, np.nan)
    if np.any(np.diff(x) < 0):
        return None
    items: Array = np.arange(y.size)
    if y.size > 3 * _COLUMNS:
        columns = np.array_split(items, _COLUMNS)
        level = np.nan_to_num(y)
        ends = [c[[level[c].argmin(), level[c].argmax()]] for c in columns]
        items = np.unique(np.concatenate([items[:_COLUMNS], *ends, items[-1:]]))
    return Curve(x[items], y[items], width=1.4, opacity=0.6, **_GREY)


def _some(cloud: Points) -> Markers:
    items = np.arange(len(cloud.x)) if cloud.where is None else np.flatnonzero(cloud.where)
    items = items[:: items.size // _MOST_POINTS + 1]
    return Markers(cloud.x[items], cloud.y[items], "ring", 2.2, opacity=0.6, **_GREY)
