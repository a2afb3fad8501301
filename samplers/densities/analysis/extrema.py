"""How high a function of densities gets, and where it is above a level. All in logs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from samplers.core.runs import Bools, Floats, Interval
from samplers.densities.analysis import bracketing
from samplers.densities.analysis.annotated_function import AnnotatedFunction, annotated_over
from samplers.densities.analysis.bracketing import EPS, LogFunction
from samplers.densities.analysis.limits import STEP, End
from samplers.densities.analysis.survey import Stretch, Survey, survey
from samplers.densities.base import Density

_FLAT = 1e-11
_MAX_REGIONS = 2000


@dataclass(frozen=True)
class Supremum:
    """The least upper bound of a function, leaving out single points of a continuous one.

    `at` is an end of the support, a pole or an infinity if the bound is only approached there.
    If the status is "unknown", `log_value` is the highest value that was seen.
    """

    log_value: float
    at: float
    status: Literal["finite", "unbounded", "unknown"] = "finite"


def supremum(
    log_fn: LogFunction,
    over: Sequence[Density],
    *,
    support: Interval | None = None,
    knots: ArrayLike = (),
) -> Supremum:
    """The supremum of `log_fn`, ignoring NaN. The other arguments are those of `integrate`."""
    found = survey_of(log_fn, over, support, knots)
    with np.errstate(all="ignore"):
        limits = [_limit(found.function, end) for end in found.ends]
        infinite = found.infinite_at()
        if infinite is not None:
            return Supremum(math.inf, infinite, "unbounded")
        unbounded = [limit for limit in limits if limit.status == "unbounded"]
        if unbounded:
            return unbounded[-1]
        best = _highest_point(found)
    for limit in limits:
        if limit.log_value > best.log_value - (_FLAT if math.isinf(limit.at) else 1e-13):
            best = Supremum(max(limit.log_value, best.log_value), limit.at)
    doubts = [limit.at for limit in limits if limit.status == "unknown"]
    if doubts or not found.complete:
        return Supremum(best.log_value, doubts[0] if doubts else best.at, "unknown")
    return best


def survey_of(
    log_fn: LogFunction, over: Sequence[Density], support: Interval | None, knots: ArrayLike
) -> Survey:
    """A scan of `log_fn` that is fine enough to find its highest points."""
    function = annotated_over(lambda x: (np.ones_like(x), log_fn(x)), over, support, knots)
    return survey(function, flat=_FLAT, points=1500)


def _highest_point(found: Survey) -> Supremum:
    """The best point of the scan once rounding is discounted; of equals, the most central."""
    x, _, level = found.scan
    level = np.where(level < np.inf, level, -np.inf)
    if not (level > -np.inf).any():
        return Supremum(-math.inf, found.function.centre)
    noise = found.function.rounding(x)[0]
    sure = level - noise
    best = int(sure.argmax())
    slack = 4 * noise[best] + 16 * EPS * (1 + abs(level[best]))
    equal = level + noise >= level[best] - slack
    rivals = np.concatenate([x[equal], found.peaks[_tall(found, level[best] - slack)]])
    at = rivals[np.abs(rivals - found.function.centre).argmin()]
    # A rise that dwindles into rounding only reaches its height at the end.
    for end, inward in ((found.stretches[0].low, 1), (found.stretches[-1].high, -1)):
        plateau = int(equal[::inward].argmin())
        if plateau and level[::inward][plateau] > level[best] - 1e-9 and equal.sum() < x.size / 2:
            at = end
    if math.isfinite(at):
        at = bracketing.tidy(np.array([at if abs(at) > 1e-100 else 0.0]), found.function.knots)[0]
    return Supremum(float(level[best]), float(at))


def _tall(found: Survey, height: float) -> Bools:
    """Which peaks reach `height`, given that they were only climbed until flat."""
    x, _, level = found.scan
    return level[np.searchsorted(x, found.peaks).clip(max=x.size - 1)] >= height - _FLAT


def _limit(function: AnnotatedFunction, end: End) -> Supremum:
    """What the function rises to at an end; -inf if it does not rise."""
    point, asymptote = end.way.point, end.asymptote
    falls = Supremum(-math.inf, point)
    if asymptote.kind == "empty":
        return falls
    if asymptote.kind == "ragged":
        return _ragged_limit(function, end)
    if asymptote.kind == "steep":
        return Supremum(math.inf, point, "unbounded") if asymptote.slope > 0 else falls
    t, level = end.t[: end.depth], end.level[: end.depth]
    noise = end.noise[: end.depth] + 4 * EPS * (1 + np.abs(level))
    steps = np.diff(level)
    clear = np.flatnonzero(~(np.abs(steps) <= 100 * noise[1:]))
    if asymptote.kind == "square":  # It turns in the end, perhaps beyond the range of floats.
        if asymptote.bend < 0 < asymptote.slope:
            return Supremum(asymptote.level - asymptote.slope**2 / (4 * asymptote.bend), point)
        return Supremum(math.inf, point, "unbounded") if asymptote.bend > 0 else falls
    if not clear.size or not 0 < steps[clear[-1]] < np.inf:
        return falls

    # The slope in t stays up for a power of x, falls like 1/t for log x, and faster if bounded.
    last = int(clear[-1])
    before = max(last - 4, 0)
    slopes, age = steps / np.diff(t), t[1:] - t[0] + 1
    if t[before] > 2:  # A typed log x counts from x = 1, whatever the scale of the law.
        age = np.minimum(age, t[1:])
    fading = np.log(slopes[before] / slopes[last])
    pace = float(fading / np.log(age[last] / age[before]))
    stopped = last < steps.size - 3 and np.abs(steps[last + 1 :]).max() < steps[last] / 30
    if stopped:
        return Supremum(float(level[last + 1]), point)
    rate = fading / (t[last] - t[before])
    earlier = max(before - 4, 0)
    steady = abs(np.log(slopes[earlier] / slopes[before]) / (t[before] - t[earlier]) / rate - 1)
    if rate > 0.35 or (rate > 0.002 and steady < 0.01) or steps[last] < 1e-9:
        return Supremum(_extrapolated(t, level, noise), point)
    if pace < 1.5 or (asymptote.kind == "log" and asymptote.slope >= 0 and asymptote.bend > 0.2):
        return Supremum(math.inf, point, "unbounded")
    rest = float(np.nan_to_num(slopes[last] * age[last] / (pace - 1)))
    return Supremum(
        float(level[last + 1]) + rest, point, "finite" if 0 < rest < 1e-6 else "unknown"
    )


def _extrapolated(t: Floats, level: Floats, noise: Floats) -> float:
    """The limit of a geometric approach, by Aitken's rule where its estimates agree best."""
    steps = np.diff(level)
    ratio = steps[1:] / steps[:-1]
    limits = level[2:] + steps[1:] * ratio / (1 - ratio)
    even = np.abs(np.diff(t, 2)) < STEP / 100
    limits[~((ratio > 0) & (ratio < 1) & even)] = np.nan
    errors = np.abs(np.diff(limits)) + noise[3:] / (1 - ratio[1:]) ** 2
    # An early plateau is not the limit: it must not lie below what comes later.
    errors[~(limits[1:] + errors >= level[-1] - 4 * noise[-1])] = np.inf
    errors[~(limits[1:] - errors <= level[-1] + 4 * noise[-1] + 200 * abs(steps[-1]))] = np.inf
    if not errors.size or errors.min() > noise[-1] + 10 * abs(steps[-1]):
        return float(level[-1])
    return float(limits[1 + errors.argmin()])


def _ragged_limit(function: AnnotatedFunction, end: End) -> Supremum:
    """An oscillating end is bounded if its crests stop rising."""
    point = end.way.point
    if end.x.size < 6:
        steps = np.diff(end.level[np.isfinite(end.level)])
        rising = steps.size and steps[-1] > 1e-6 + 100 * end.noise[-1]
        return Supremum(-math.inf, point, "unknown" if rising else "finite")
    t, _, level = end.sample(function, function.discrete)
    gains = np.diff(level.max(axis=1))
    scatter = np.abs(level[:, ::2].max(axis=1) - level[:, 1::2].max(axis=1))
    least = 0.01 + min(2 * float(np.median(scatter)), 1)
    if level[-1].max() == np.inf or (gains[1:].min() > least and gains[2] > 0.3 * gains[1]):
        return Supremum(math.inf, point, "unbounded")
    # Climb the crests where floats still resolve them and rounding does not yet drown them.
    x = end.way.x_of(t.ravel())
    x = np.round(x) if function.discrete else x
    sure = np.where(t.ravel() < end.t[0] + 24, level.ravel() - function.rounding(x)[0], -np.inf)
    order = np.argsort(x)
    brackets = bracketing.bracket_maxima(x[order], sure[order], _FLAT, 32)
    top, _ = bracketing.refine_maxima(lambda x: function(x)[1], brackets, _FLAT, function.discrete)
    crests = function(top)[1] - function.rounding(top)[0]
    highest = float(max(crests.max(initial=-np.inf), level[-1].max() - end.noise[-1]))
    return Supremum(highest - 100 * _FLAT, point)


def regions_above(
    log_fn: LogFunction,
    level: float,
    over: Sequence[Density],
    *,
    support: Interval | None = None,
    knots: ArrayLike = (),
) -> tuple[Interval, ...]:
    """The intervals on which `log_fn` exceeds `level` by more than rounding, in order.

    Over the integers both ends are included. Where the function oscillates for ever, all the
    regions beyond the densities' bulk are given as one.
    """
    return regions_of(survey_of(log_fn, over, support, knots), level)


def regions_of(found: Survey, level: float) -> tuple[Interval, ...]:
    """`regions_above`, from a `survey_of` the function that can serve for many levels."""
    regions: list[Interval] = []
    with np.errstate(all="ignore"):
        for stretch in found.stretches:
            for low, high in _regions_in(found.function, stretch, level):
                if regions and low <= regions[-1][1]:
                    low = regions.pop()[0]
                regions.append((low, high))
    return tuple(regions)


def _regions_in(function: AnnotatedFunction, stretch: Stretch, level: float) -> list[Interval]:
    x, excess = stretch.x, stretch.level - level
    noise = function.rounding(x)[0] + 16 * EPS * (1 + (abs(level) if math.isfinite(level) else 0))
    telling = ~(np.abs(excess) <= noise) | (noise < 1e-9)
    x, above = x[telling], (excess > noise)[telling]
    if not x.size:
        return []
    for end, outermost in zip(stretch.ends, (0, -1), strict=True):
        if end is not None and end.asymptote.kind == "ragged":
            beyond = np.flatnonzero(end.way.heading * (x - end.x[0]) > 0)
            if above[beyond].any():
                seen = beyond[above[beyond]]
                above[slice(seen[0], None) if outermost else slice(seen[-1] + 1)] = True
    cells = np.flatnonzero(above[1:] != above[:-1])[: 2 * _MAX_REGIONS]
    bar = level + noise[telling][cells].min(initial=1e-9)
    low, high = bracketing.boundaries(
        lambda x: function(x)[1] > bar, x[cells], x[cells + 1], function.discrete
    )
    edges = np.where(above[cells], low, high)
    if not function.discrete:
        edges = bracketing.tidy(edges, function.knots)
    points = [stretch.low] * int(above[0]) + edges.tolist()
    points += [stretch.high] * (len(points) % 2)
    pairs = zip(points[::2], points[1::2], strict=True)
    return [(low, high) for low, high in pairs if low < high or function.discrete]
