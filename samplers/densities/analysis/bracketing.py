"""Narrowing many brackets at once, down to neighbouring floats if need be.

SciPy's root finders and optimisers take a step per call of the function. These take 32, which
is what counts when a call costs the same for one point as for a thousand.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core.runs import Floats

#: The search stays this far from 0 and from infinity, so that x² is still a float.
NEAR, FAR = 1e-150, 1e150
#: Up to here a float holds every half-integer.
FAR_INTEGER = 2.0**51
EPS = float(np.finfo(float).eps)
LARGEST = float(np.finfo(float).max)

_ROUNDS = 24

LogFunction = Callable[[Floats], Floats]
SignedLog = Callable[[Floats], tuple[Floats, Floats]]


def ulp(x: Any) -> Any:
    """The distance from x to the next point that can be told from it."""
    return np.maximum(np.spacing(np.abs(x)), NEAR * EPS)


def between(low: Floats, high: Floats, parts: int, discrete: bool = False) -> Floats:
    """A row of parts + 1 points across each bracket, geometric where it spans many octaves."""
    share = np.arange(parts + 1) / parts
    x = low[:, None] + (high - low)[:, None] * share
    wide = ((low > 0) & (high > 16 * low)) | ((high < 0) & (low < 16 * high))
    if wide.any():
        start, end = np.log(np.abs(low[wide, None])), np.log(np.abs(high[wide, None]))
        x[wide] = np.sign(low[wide, None]) * np.exp(start + (end - start) * share)
    x[:, 0], x[:, -1] = low, high
    return np.round(x) if discrete else x


def boundaries(
    state: Callable[[Floats], NDArray[Any]], low: Floats, high: Floats, discrete: bool = False
) -> tuple[Floats, Floats]:
    """Neighbouring points in each bracket between which `state` changes."""
    low, high = low.copy(), high.copy()
    for _ in range(_ROUNDS):
        active = np.flatnonzero(high - low > (1 if discrete else ulp(low)))
        if not active.size:
            break
        x = between(low[active], high[active], 64 if active.size < 16 else 16, discrete)
        states = state(x.ravel()).reshape(x.shape)
        changed = states[:, 1:] != states[:, :1]
        changed[:, -1] = True
        rows, first = np.arange(active.size), changed.argmax(axis=1)
        low[active], high[active] = x[rows, first], x[rows, first + 1]
    return low, high


def refine_maxima(
    height: LogFunction,
    brackets: tuple[Floats, Floats, Floats],
    flat: float,
    discrete: bool = False,
) -> tuple[Floats, Floats]:
    """The top in each (low, best so far, high), and how closely it was pinned down.

    A bracket is done once its best point stands less than `flat` above both its neighbours.
    At a jump or a pole that never happens, and it closes on neighbouring floats.
    """
    low, top, high = (np.array(points) for points in brackets)
    active = np.arange(top.size)
    for _ in range(_ROUNDS):
        if not active.size:
            break
        points = np.concatenate([low[active], top[active], high[active]])
        halves = between(points[: -active.size], points[active.size :], 16, discrete)
        x = np.concatenate([halves[: active.size, :-1], halves[active.size :]], axis=1)
        y = height(x.ravel()).reshape(x.shape)
        rows, best = np.arange(active.size), y.argmax(axis=1)
        at = x[rows, best]
        before = np.maximum((x < at[:, None]).sum(axis=1) - 1, 0)
        after = np.minimum((x <= at[:, None]).sum(axis=1), x.shape[1] - 1)
        low[active], top[active], high[active] = x[rows, before], at, x[rows, after]
        peak = y[rows, best]
        drop = peak - np.minimum(y[rows, before], y[rows, after])
        wide = high[active] - low[active] > 2 * (1 if discrete else ulp(at))
        active = active[wide & (drop > flat + 4 * EPS * np.abs(peak))]
    return top, high - low


def bracket_maxima(
    x: Floats, y: Floats, flat: float, most: int, core: tuple[float, float] = (-np.inf, np.inf)
) -> tuple[Floats, Floats, Floats]:
    """Brackets round the most promising local maxima of y. None crosses a NaN in y.

    They are the `most` highest, the `most` that may hide the highest top, and as many in `core`.
    """
    tied = np.abs(y - np.concatenate([[np.nan], y[:-1]])) <= 8 * EPS * np.abs(y)
    tied &= np.isfinite(y) & (np.abs(y) > 1e3 if flat < 1e-6 else True)
    x, y = x[~tied], y[~tied]  # On a slope, a tie is no peak.
    middle, beside = y[1:-1], np.minimum(y[:-2], y[2:])
    peaks = np.flatnonzero((middle >= y[:-2]) & (middle >= y[2:]) & (middle > -np.inf))
    drop = middle[peaks] - beside[peaks]
    worthwhile = drop > flat + 64 * EPS * np.abs(middle[peaks])
    if flat < 1e-6 and peaks.size:  # The best point may lie in a cluster that rounding levels.
        worthwhile[middle[peaks].argmax()] = True
    peaks, drop = peaks[worthwhile], drop[worthwhile]
    peaks = peaks + 1
    if peaks.size > most:
        promising = peaks[np.argsort(-(y[peaks] + drop))]
        central = promising[(x[promising] >= core[0]) & (x[promising] <= core[1])]
        highest = peaks[np.argsort(-y[peaks])]
        peaks = np.unique(np.concatenate([highest[:most], promising[:most], central[:most]]))
    # Each bracket ends at the first of 24 points on that side that is clearly lower.
    sides = np.array([[-1], [1]])
    around = y.take(peaks[:, None] + sides[..., None] * np.arange(1, 25), mode="clip")
    lower = ~(around > (y[peaks] - 1e-9 - 1e-13 * np.abs(y[peaks]))[:, None])
    lower[..., -1] = True
    ends = (peaks + sides * (1 + lower.argmax(axis=2))).clip(0, x.size - 1)
    low, high = x[ends - sides * np.isnan(y[ends])]
    return low, x[peaks], high


def tidy(x: Floats, breakpoints: Floats | None = None) -> Floats:
    """Each point, or the breakpoint or short decimal that lies within rounding of it."""
    if not x.size:
        return x
    short = np.array([float(f"{point:.12g}") for point in x])
    tidied = np.where(np.abs(short - x) <= 4 * ulp(x), short, x)
    if breakpoints is not None and breakpoints.size:
        nearest = closest(breakpoints, x)
        tidied = np.where(np.abs(nearest - x) <= 8 * ulp(x), nearest, tidied)
    return np.where(np.abs(tidied) <= 1e4 * NEAR, 0.0, tidied)


def closest(points: Floats, x: Floats) -> Floats:
    """For each x, the nearest of the sorted `points`."""
    after = np.minimum(np.searchsorted(points, x), points.size - 1)
    left, right = points[np.maximum(after - 1, 0)], points[after]
    return np.where(x - left < right - x, left, right)


def runs(flags: NDArray[np.bool_]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The first and last index of each run of true flags."""
    changes = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return changes[::2], changes[1::2] - 1
