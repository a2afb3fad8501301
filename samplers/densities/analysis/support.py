"""The support of a surveyed function: where it is positive, or has merely underflowed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from samplers.core.runs import Interval
from samplers.densities.analysis import bracketing
from samplers.densities.analysis.bracketing import ulp
from samplers.densities.analysis.survey import Stretch, Survey

_MAX_PIECES, _MAX_INTEGER_PIECES = 200, 32


@dataclass
class _Run:
    """An interval of positive values. An open end is where arithmetic gave out, not the law."""

    low: float
    high: float
    open_low: bool
    open_high: bool


def pieces_of(found: Survey) -> tuple[Interval, ...]:
    """The intervals that make up the support. Too many to list are given as one."""
    function = found.function
    runs: list[_Run] = []
    for run in (run for stretch in found.stretches for run in _runs(found, stretch)):
        if runs and (
            runs[-1].open_high or run.open_low or _touch(runs[-1], run, function.discrete)
        ):
            runs[-1].high, runs[-1].open_high = run.high, run.open_high
        else:
            runs.append(run)
    if not runs:
        return ()
    if runs[0].open_low:
        runs[0].low = _past_underflow(found, runs[0].low, -1)
    if runs[-1].open_high:
        runs[-1].high = _past_underflow(found, runs[-1].high, 1)
    if len(runs) > (_MAX_INTEGER_PIECES if function.discrete else _MAX_PIECES):
        return ((runs[0].low + 0.0, runs[-1].high + 0.0),)
    return tuple((run.low + 0.0, run.high + 0.0) for run in runs)


def _runs(found: Survey, stretch: Stretch) -> Iterator[_Run]:
    function, x, level = found.function, stretch.x, stretch.level
    top = float(found.scan[2].max(initial=-np.inf, where=found.scan[2] < np.inf))
    live = level > -np.inf
    # Out in a tail that never stops oscillating, the scan cannot list the gaps.
    for end in stretch.ends:
        if end is not None and end.asymptote.kind == "ragged" and (end.level > -np.inf).sum() > 2:
            live = live | (end.way.heading * (x - end.x[0]) >= 0)
    edges = np.unique(found.edges)
    for first, last in zip(*bracketing.runs(live), strict=True):
        ends = x[[first, last]]
        if edges.size and not function.discrete:
            near = bracketing.closest(edges, ends)
            ends = np.where(np.abs(near - ends) < 16 * ulp(near), near, ends)
        low = stretch.low if first == 0 else float(ends[0])
        high = stretch.high if last == x.size - 1 else float(ends[1])
        if high - low <= 16 * ulp(low) and not function.discrete:
            continue
        flicker = level[first : last + 1].max() < top - 28 and high - low < 1e-3 * abs(low)
        opens = (
            0 < i < x.size - 1
            and (
                (flicker and not function.discrete)
                or (level[i] < min(-300, top - 300) and end not in function.knots)
            )
            for i, end in ((first, low), (last, high))
        )
        yield _Run(low, high, *map(bool, opens))


def _touch(left: _Run, right: _Run, discrete: bool) -> bool:
    """Whether a gap is only rounding, as in 1 - cos x near 0."""
    gap = right.low - left.high
    if discrete:
        return gap <= 1
    widest = max(left.high - left.low, right.high - right.low)
    return gap <= min(1e-6 * widest, 1e-7 * max(1, abs(right.low)))


def _past_underflow(found: Survey, x: float, side: int) -> float:
    """Where the support ends if the function underflows at x: at 0 if it fades towards 0."""
    end = found.function.support[side > 0]
    mode = found.scan[0][found.scan[2].argmax()]
    towards_zero = side * x < 0 and abs(x) < 0.01 * abs(mode) and math.copysign(1, end) == side
    return 0.0 if towards_zero else end
