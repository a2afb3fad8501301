"""A scene as it stands after some steps: what is needed to paint that one picture, and no more.

Each function gives the fields that replace an item's own. What is due by then is decided as in
the player, and a moving layer's `at` becomes one number: the step that all its items belong to.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeGuard

import numpy as np

from samplerlab.scene import encoding, thinning
from samplerlab.scene.layers import (
    Array,
    Contours,
    Current,
    Curve,
    Histogram,
    Layer,
    Marks,
    Moving,
    Path,
    Points,
    Shapes,
)
from samplerlab.scene.model import Axis, Panel, Readout, Story, Tally

Fields = dict[str, Any]

_FEW = 100  # vertices, which are not worth quantising
_SHORT = 1000  # vertices of a trace that the player draws one by one
_LONGEST = 4000  # vertices that it draws of a wandering path
_MOST_OUTLINED = 5000  # vertices of a panel's contours


@dataclass(frozen=True)
class Elastic:
    """Fields that are made to fit a number of bytes. `items` says how much there is to fit."""

    items: int
    fitted: Callable[[int], Fields]


class Snapshot:
    def __init__(self, step: int, steps: int) -> None:
        self.step, self.steps = step, steps
        # Curves often share their x. An array is kept so that its id cannot be reused.
        self._placed: dict[tuple[int, bool, Any], tuple[Array, Any]] = {}

    def story(self, story: Story) -> Fields:
        """The current step's case and values alone, as item `first` of the record's."""
        now = slice(max(0, self.step - 1), self.step)
        return {
            "first": now.start,
            "case": None if story.case is None else story.case[now].astype(int).tolist(),
            "values": {name: _quoted(values, now) for name, values in story.values.items()},
        }

    def counter(self, counter: Tally | Readout) -> Fields:
        if isinstance(counter, Tally):
            counts = counter.counts[: self.step]
            return {"counts": None, "total": counts.sum(), "done": counts.size}
        due = self._due(counter, len(counter.values))
        return {"values": _quoted(counter.values, slice(max(0, due - 1), due)), "at": self.step - 1}

    def layer(self, layer: Layer, panel: Panel) -> tuple[Fields, Elastic | None]:
        now: Fields = {"at": self.step - 1, "where": None}
        match layer:
            case Curve():
                return self._line(panel, x=layer.x, y=layer.y, fill=layer.fill), None
            case Contours():
                return self._contours(layer, panel), None
            case Histogram():
                return now | self._histogram(layer), None
            case Marks():
                return now | self._marks(layer), None
            case Shapes():
                return now | self._shapes(layer, panel), None
            case Points():
                fields, elastic = self._points(layer, panel)
                return now | fields, elastic
            case Path():
                fields, optional = self._path(layer, panel)
                return now | fields, optional
        return {}, None

    def _due(self, item: Moving | Readout, size: int) -> int:
        """How many of the `size` items are due."""
        due = self.step if item.at is None else int(np.searchsorted(item.at, self.step))
        return min(size, due)

    def _so_far(self, layer: Moving, size: int) -> slice | Array:
        due = self._due(layer, size)
        return slice(due) if layer.where is None else np.flatnonzero(layer.where[:due])

    def _current(self, layer: Current, size: int) -> Array:
        """The items that belong to this moment."""
        last = self._due(layer, size) - 1
        if layer.hold and layer.where is not None:
            last = int(np.flatnonzero(layer.where[: last + 1]).max(initial=-1))
        step = last if layer.at is None or last < 0 else int(layer.at[last])
        if last < 0 or not (layer.hold or step == self.step - 1):
            return np.arange(0)
        items = np.arange(last if layer.at is None else np.searchsorted(layer.at, step), last + 1)
        return items if layer.where is None else items[layer.where[items] != 0]

    def _on(self, axis: Axis, values: Any) -> Any:
        if not isinstance(values, np.ndarray) or values.size <= _FEW:
            return values
        key = (id(values), axis.log, tuple(axis.range))
        if key not in self._placed:
            self._placed[key] = (values, encoding.quantised(values, axis))
        return self._placed[key][1]

    def _line(self, panel: Panel, **arrays: Any) -> Fields:
        return {k: self._on(panel.x if k == "x" else panel.y, v) for k, v in arrays.items()}

    def _contours(self, layer: Contours, panel: Panel) -> Fields:
        stride = 1
        while (lines := encoding.outlines(layer, stride))["x"].size > _MOST_OUTLINED:
            stride += 1
        return lines | self._line(panel, x=lines["x"], y=lines["y"]) | {"z": None}

    def _histogram(self, layer: Histogram) -> Fields:
        """One item for each bin and one for outside, weighing as much as all that fell there."""
        items, edges = self._so_far(layer, len(layer.values)), np.asarray(layer.edges, dtype=float)
        weights = None if layer.weights is None else layer.weights[items]
        sums = np.bincount(encoding.bins(layer.values[items], edges), weights, edges.size)
        return {"values": None, "bins": np.arange(edges.size), "weights": sums}

    def _marks(self, layer: Marks) -> Fields:
        sizes = [v.size for v in (*layer.x, *layer.y, layer.shift) if _varies(v)]
        size = min([self.steps, *sizes]) if layer.at is None else len(layer.at)
        items = self._current(layer, size)

        def now(values: Any) -> Any:
            return values[items].astype(float).tolist() if _varies(values) else values

        x, y = ([now(values) for values in vertices] for vertices in (layer.x, layer.y))
        label = layer.label if isinstance(layer.label, str) else [layer.label[i] for i in items]
        return {"x": x, "y": y, "shift": now(layer.shift), "label": label, "items": items.size}

    def _shapes(self, layer: Shapes, panel: Panel) -> Fields:
        items = self._current(layer, len(layer.x))
        x, y = ([rows[i] for i in items] for rows in (layer.x, layer.y))
        vertices = self._line(panel, x=encoding.joined(x), y=encoding.joined(y))
        return vertices | {"starts": np.cumsum([0, *map(len, x)]).tolist()}

    def _points(self, layer: Points, panel: Panel) -> tuple[Fields, Elastic]:
        items = self._so_far(layer, len(layer.x))
        x, y = layer.x[items], layer.y[items]
        size = layer.size[items] if isinstance(layer.size, np.ndarray) else None
        share = 1 if layer.where is None else np.count_nonzero(layer.where) / (len(layer.x) or 1)

        def fitted(room: int) -> Fields:
            if layer.z is None:
                return thinning.cloud(x, y, size, panel, room)
            return thinning.cube(x, y, layer.z[items], size, room)

        fields = dict.fromkeys(("x", "y", "z") if size is None else ("x", "y", "z", "size"))
        return fields | {"crowd": share * self._due(layer, len(layer.x))}, Elastic(x.size, fitted)

    def _path(self, layer: Path, panel: Panel) -> tuple[Fields, Elastic | None]:
        due, ascending = self._due(layer, len(layer.y)), encoding.ascending(layer)
        x = None if layer.x is None else layer.x[:due]
        y = layer.y[:due]
        if layer.where is not None:
            y = np.where(layer.where[:due], y, np.nan)
        fields: Fields = {"ascending": ascending, "x": None, "y": None}
        items: slice | Array = slice(due)
        if layer.tail or not ascending:
            items = slice(max(0, due - 1 - min(layer.tail or _LONGEST, _LONGEST)), due)
        elif due > _SHORT and layer.fill is None:
            return fields, Elastic(due // 2, lambda room: thinning.trace(x, y, panel, room))
        elif due > _SHORT:
            spaced = np.geomspace if panel.x.log else np.linspace
            items = np.unique(spaced(1, due, _SHORT).round().astype(int)) - 1
        fill = layer.fill[items] if isinstance(layer.fill, np.ndarray) else layer.fill
        along = np.arange(1, due + 1) if x is None else x
        return fields | self._line(panel, x=along[items], y=y[items], fill=fill), None


def _varies(values: object) -> TypeGuard[Array]:
    return isinstance(values, np.ndarray) and values.ndim > 0


def _quoted(values: Any, items: slice) -> list[Any]:
    """Some values, rounded as they are in the record so that they print the same."""
    if isinstance(values, np.ndarray):
        return list(encoding.compact(values)[items].tolist())
    return list(values[items])
