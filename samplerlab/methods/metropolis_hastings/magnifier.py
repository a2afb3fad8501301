"""Metropolis–Hastings far out in a tail, where f is too low to see what a step compares.

Only the ratio of two heights decides a step, so both can be drawn so many times as high.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from samplerlab.scene.layers import Array, Layer, Marks, Shapes
from samplers.core import Interval, exp
from samplers.densities import Density

MAGNIFIED = 100
"""Only the first so many steps are magnified."""

_FLAT = 0.05  # of the peak; two heights below this cannot be told apart
_RAISED = 0.8  # of the peak, at most, that the higher one is brought to
_MOST_DECADES = 1e6  # beyond this, a log has too few digits left to scale by
_FACTORS = np.array([1, 2, 5])
_ACROSS = np.linspace(0, 1, 32)
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Magnified(NamedTuple):
    """The steps that are magnified, their heights at x and y, and the curve through those."""

    steps: Array
    fx: Array
    fy: Array
    layers: list[Layer]


def magnified(
    f: Density, x: Array, y: Array, higher: Array, window: Interval, peak: float
) -> Magnified | None:
    """For steps from x that propose y, where `higher` is the larger of f(x) and f(y)."""
    low, high = window
    x, y = x[:MAGNIFIED], y[:MAGNIFIED]
    steps = np.flatnonzero((higher[:MAGNIFIED] < _FLAT * peak) & (low <= x) & (x <= high))
    if not steps.size:
        return None
    ends = np.column_stack([x[steps], y[steps]])
    seen, room = np.clip(ends, low, high), 0.05 * (high - low)
    left, right = seen.min(axis=1, keepdims=True) - room, seen.max(axis=1, keepdims=True) + room
    around = left + (right - left) * _ACROSS
    places = np.hstack([ends, np.round(around) if f.discrete else around])
    logs = f.logpdf(places)

    decades = (math.log(_RAISED * peak) - logs[:, :2].max(axis=1)) / math.log(10)
    known = decades < _MOST_DECADES
    if not known.any():
        return None
    steps, places, logs, decades = steps[known], places[known], logs[known], decades[known]
    powers = decades.astype(int)
    factors = _FACTORS[np.searchsorted(_FACTORS, 10 ** (decades - powers), side="right") - 1]
    heights = exp(logs + (powers * math.log(10) + np.log(factors))[:, None])

    order = np.argsort(places, axis=1)
    along = np.take_along_axis(places.clip(low - room, high + room), order, axis=1)
    curve = np.take_along_axis(np.minimum(heights, 30 * peak), order, axis=1)
    style: dict[str, Any] = {"at": steps, "color": "exact", "always": True}
    texts = list(map(_times, factors.tolist(), powers.tolist()))
    beside = np.where(heights[:, 0] >= heights[:, 1], places[:, 0], places[:, 1]).clip(low, high)
    layers: list[Layer] = [
        Shapes(along, curve, **style),
        Marks([beside], [math.inf], size=0, label=texts, **style),
    ]
    return Magnified(steps, heights[:, 0], heights[:, 1], layers)


def _times(factor: int, power: int) -> str:
    if power < 4:
        return f"f magnified {factor * 10**power:,} times"
    return f"f magnified {f'{factor}×' * (factor > 1)}10{str(power).translate(_SUPERSCRIPTS)} times"
