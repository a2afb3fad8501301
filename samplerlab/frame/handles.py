"""Handles on a scene: points of the picture that change a setting when dragged."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from samplerlab.frame.controls import Controls
from samplerlab.scene.layers import Contours, Curve, Markers, Marks
from samplerlab.scene.model import Grip, Handle, Panel, Scene
from samplers.core import InputError, Interval, remembered
from samplers.densities import Density, Parameter

_THRESHOLD = re.compile(r"(\(?\s*x\s*(?:[<>]=?|[≤≥])\s*)(-?\d+\.?\d*|-?\.\d+|[a-wz])(\s*\)?)")
_LOW, _MIDDLE, _HIGH = 0.16, 0.5, 0.84  # the quantiles that a law is held by
_KNOTS = 17
_MOST_PARAMETERS = 3


class Handles:
    """Each method adds what it can, and `scene` is the scene with them.

    They go on the first panel that is drawn over the target's variable, or else on the first.
    """

    def __init__(self, page: Controls, scene: Scene) -> None:
        self._page, self._scene = page, scene
        self._panel = next((panel for panel in scene.panels if panel.findings), scene.panels[0])
        self._handles: list[Handle] = []

    @property
    def scene(self) -> Scene:
        handled = replace(self._panel, handles=self._handles)
        panels = [handled if panel is self._panel else panel for panel in self._scene.panels]
        return replace(self._scene, panels=panels)

    def envelope(self, proposal: Density) -> "Handles":
        """Mg is lifted or lowered, for M, at a place that is clear of the other handles."""
        spec, (left, right) = self._page.form.sliders["M"], self._panel.x.range
        margin = 0.06 * (right - left)
        places = np.clip(proposal.ppf([_MIDDLE, 0.3, _LOW]), left + margin, right - margin).tolist()
        x = max(places, key=lambda x: min((abs(x - each.x) for each in self._handles), default=0))
        x = round(x) if proposal.discrete else x
        y = _height(self._panel, x)
        if spec.value and 0 < y < math.inf and (span := self._span("M")):
            grip = Grip([y * M / spec.value for M in span], span)
            self._handles.append(Handle("M", "M", x, y, up=grip))
        return self

    def law(self, name: str, law: Density) -> "Handles":
        """A named law's centre and width, on the curve that has the proposal's colour."""
        spans = {p: self._span(f"{name}.{p.name}") for p in law.parameters}
        tunable = [replace(p, low=span[0], high=span[1]) for p, span in spans.items() if span]
        if (
            _outline(self._panel) is None
            or hasattr(law, "formula")
            or len(tunable) > _MOST_PARAMETERS
        ):
            return self
        for parameter, level in _holds(law, tunable):
            x = _place(law, level)
            if grip := _grip(law, parameter, level):
                y = _height(self._panel, round(x) if law.discrete else x)
                label, setting = parameter.name.replace("_", " "), f"{name}.{parameter.name}"
                self._handles.append(Handle(label, setting, x, y, across=grip))
        return self

    def threshold(self, name: str = "h") -> "Handles":
        """The number or letter in a function such as x > 2.5."""
        found = _THRESHOLD.fullmatch(self._page.fields[name][1].strip())
        if not found:
            return self
        before, bound, after = found.groups()
        span, (low, high) = self._panel.x.range, self._panel.y.range
        if letter := self._page.form.sliders.get(f"{name}.{bound}"):
            name, text, x = f"{name}.{bound}", "{x}", letter.value or 0.0
        elif bound.isalpha():
            return self
        else:
            text, x = f"{before}{{x}}{after}", float(bound)
        y = low + 0.8 * (high - low)
        grip = Grip(span, span)
        self._handles.append(Handle("threshold", name, x, y, grip, text=text, color="extra"))
        return self

    def reach(self, name: str) -> "Handles":
        """The edge of the shape that a walker carries along, as far from it as the setting."""
        carried = (each for each in self._panel.layers if isinstance(each, Marks))
        shape = next((each for each in carried if each.shift is not None and each.name), None)
        spec = self._page.form.sliders.get(name)
        if shape and spec and spec.value and (span := self._span(name)):
            grip = Grip(span, span, spec.integer)
            y = 0.6 * max(float(np.max(height)) for height in shape.y)
            handle = Handle(spec.label, name, spec.value, y, grip, rides=shape.name)
            self._handles.append(handle)
        return self

    def start_on_line(self, x: float) -> "Handles":
        """A chain's first state, on the axis."""
        if span := self._span("start"):
            grip = Grip(span, span, self._page.form.sliders["start"].integer)
            self._handles.append(Handle("start", "start", x, 0.0, grip, color="accept"))
        return self

    def start_in_plane(self, point: Sequence[float], whole: Sequence[bool]) -> "Handles":
        """A chain's first state, if the panel is the plane."""
        if not any(isinstance(layer, Contours) for layer in self._panel.layers):
            return self
        axes = (self._panel.x.range, self._panel.y.range)
        across, up = (Grip(span, span, count) for span, count in zip(axes, whole, strict=True))
        x, y = point
        self._handles.append(Handle("start", "start", x, y, across, up, "{x}, {y}", color="accept"))
        return self

    def _span(self, name: str) -> Interval | None:
        """A slider's range, stretched to hold its value."""
        spec = self._page.form.sliders.get(name)
        if spec is None or spec.value is None:
            return None
        return min(spec.low, spec.value), max(spec.high, spec.value)


def _outline(panel: Panel) -> Curve | Markers | None:
    """The proposal or the envelope, if the panel draws it."""
    drawn = (layer for layer in panel.layers if isinstance(layer, Curve | Markers))
    return next((layer for layer in drawn if layer.color == "proposal" and len(layer.x)), None)


def _height(panel: Panel, x: float) -> float:
    line = _outline(panel)
    return float(np.nan_to_num(np.interp(x, line.x, line.y))) if line else 0.0


def _place(law: Density, level: float) -> float:
    """A count's quantiles move in jumps, so it is held by its mean."""
    return float(law.mean if law.discrete else law.ppf(level))


def _holds(law: Density, parameters: Sequence[Parameter]) -> list[tuple[Parameter, float]]:
    """The parameter that most nearly shifts the law, and the one that most nearly widens it."""
    if law.discrete:
        return [(p, _MIDDLE) for p in parameters if not p.integer][:1]
    ends = [(p, level) for p in parameters for level in (0, 1) if p.value == law.support[level]]
    if len(ends) == len(parameters) == 2:  # a box, which is held by its corners
        return [(p, abs(level - 1e-4)) for p, level in ends]
    levels = np.array([_LOW, _MIDDLE, _HIGH])
    now, moves = law.ppf(levels), {}
    for parameter in parameters:
        nudged = parameter.value + (1e-4 * (parameter.high - parameter.low))
        try:
            move = law.with_parameters(**{parameter.name: nudged}).ppf(levels) - now
        except InputError:
            continue
        if 0 < np.abs(move).sum() < math.inf:
            moves[parameter] = move / np.abs(move).sum()
    ranked = sorted(moves, key=lambda p: round(abs(moves[p][2] - moves[p][0]), 3))
    if not ranked:
        return []
    low, _, high = np.abs(moves[ranked[-1]])
    width = (ranked[-1], _LOW if low > 5 * high else _HIGH)
    return [width] if len(ranked) == 1 else [(ranked[0], _MIDDLE), width]


@remembered
def _grip(law: Density, parameter: Parameter, level: float) -> Grip | None:
    """Where the law's quantile lies over the parameter's range, as far as it moves one way."""
    spaced = np.geomspace if parameter.log else np.linspace
    values = np.union1d(spaced(parameter.low, parameter.high, _KNOTS), [parameter.value])
    places = np.full(values.size, np.nan)
    for i, value in enumerate(values.tolist()):
        try:
            places[i] = _place(law.with_parameters(**{parameter.name: value}), level)
        except InputError:
            continue
    values, places = values[np.isfinite(places)], places[np.isfinite(places)]
    if places.size < 2:
        return None
    if places[0] > places[-1]:
        values, places = values[::-1], places[::-1]
    rising = np.r_[True, places[1:] > np.maximum.accumulate(places)[:-1]]
    return Grip(places[rising].tolist(), values[rising].tolist(), parameter.integer)
