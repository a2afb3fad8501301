"""The values at which an exported slider stops, and the order in which to compute them."""

import math
from collections.abc import Iterator

from samplerlab.frame.form import SliderSpec

MOST = 48
#: Round numbers that divide a decade about evenly on a log scale, from fine to coarse.
_SERIES = (
    (1, 1.1, 1.2, 1.4, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9),
    (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8),
    (1, 1.5, 2, 3, 5, 7),
    (1, 2, 5),
)


def notches(spec: SliderSpec) -> list[float]:
    """At most `MOST` ascending values: the present one, both ends, and round numbers between."""
    assert spec.value is not None
    low, high = (float(f"{end:.15g}") for end in (spec.low, spec.high))
    for grid in _log_grids(low, high) if spec.log and high > 10 * low else _even_grids(low, high):
        inside = {low, high, *(value for value in grid if low < value < high)}
        if spec.integer:
            inside = {float(round(value)) for value in inside}
        values = sorted(value for value in inside if abs(value - spec.value) > 1e-14 * abs(value))
        if len(values) < MOST:
            break
    stride = math.ceil(len(values) / (MOST - 2)) if len(values) >= MOST else 1
    return sorted({spec.value, *values[::stride], *values[-1:]})


def _log_grids(low: float, high: float) -> Iterator[list[float]]:
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)))
    for series in _SERIES:
        yield [float(f"{digits}e{power}") for power in powers for digits in series]


def _even_grids(low: float, high: float) -> Iterator[list[float]]:
    decade = 10.0 ** math.floor(math.log10((high - low) / MOST))
    for step in (factor * decade for factor in (1, 2, 2.5, 5, 10, 20)):
        multiples = range(math.floor(low / step), math.ceil(high / step))
        yield [float(f"{i * step:.14g}") for i in multiples]


def coarse_to_fine(count: int, first: int) -> list[int]:
    """The other indices: the ends, then always the middle of the widest gap.

    Wherever the work is cut short, what is done is then spread over the whole slider.
    """
    done = list(dict.fromkeys([first, 0, count - 1]))
    while left := [i for i in range(count) if i not in done]:
        done.append(max(left, key=lambda i: (min(abs(i - j) for j in done), -abs(i - first))))
    return done[1:]
