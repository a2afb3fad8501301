"""Slider ranges for a law's numbers.

A range depends on the value alone, so a link gives the same sliders as dragging did. Ranges come
in blocks, so that dragging a slider does not move its ends.
"""

import math

from samplers.densities.base import Parameter


def _tidy(value: float) -> float:
    return float(f"{value:.13g}")


def unit_of(size: float, reach: float = 20.0) -> float:
    """The power of 100 nearest to 1 that is within a factor `reach` of `size`."""
    if not 0 < size < math.inf:
        return 1.0
    beyond = abs(math.log10(size)) - math.log10(reach) - 1e-9
    steps = max(0, math.ceil(beyond / 2))
    return 100.0 ** (steps if size > 1 else -steps)


def _around(name: str, value: float, low: float, high: float, *, log: bool = False) -> Parameter:
    return Parameter(name, value, min(_tidy(low), value), max(_tidy(high), value), log=log)


def positive(name: str, value: float) -> Parameter:
    """A logarithmic slider for a scale, rate or shape."""
    unit = unit_of(value)
    return _around(name, value, unit / 20, unit * 20, log=True)


def location(name: str, value: float, spread: float) -> Parameter:
    """A slider that moves a law of about this `spread` along the line."""
    half = 10 * unit_of(spread)
    centre = math.copysign(math.ceil(abs(value) / (2 * half) - 0.5 - 1e-9) * 2 * half, value)
    return _around(name, value, centre - half, centre + half)


def end(name: str, value: float, other: float) -> Parameter:
    """A slider for one end of an interval, which stops short of the `other` end."""
    unit = math.copysign(unit_of(abs(value - other), reach=10), value - other)
    return _around(name, value, *sorted((other + unit / 10, other + unit * 10)))


def probability(name: str, value: float) -> Parameter:
    """A slider for a probability or a share, which stops short of 0 and 1."""
    if 0 < value < 0.01:
        unit = unit_of(value)
        return _around(name, value, unit / 20, unit * 20, log=True)
    return _around(name, value, 0.01, 0.99)


def integer(name: str, value: float, anchor: float, direction: int) -> Parameter:
    """A slider over whole numbers: up from `anchor`, down from it, or both ways (direction 0)."""
    reach = 50.0 if direction else 20.0
    while reach < abs(value - anchor):
        reach *= 10
    low = anchor if direction > 0 else anchor - reach
    high = anchor if direction < 0 else anchor + reach
    return Parameter(name, value, min(low, value), max(high, value), integer=True)
