"""Whether log f is concave, judged from its values alone, and tangents to it if it is."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from samplers.core.caching import remembered
from samplers.core.findings import InputError
from samplers.core.intervals import joined
from samplers.core.runs import Bools, Floats, Interval, Ints
from samplers.core.wording import describe_regions
from samplers.densities.base import Density
from samplers.rejection.adaptive_rejection.hull import Tangent

#: Tails are followed until log f is this far below its peak.
DEPTH = 1e7
_EPS = float(np.finfo(float).eps)
_SAFETY = 30


@dataclass(frozen=True)
class LogConcave:
    """A target that has passed the check, with what the check learned about it."""

    target: Density
    #: The target's support, less any outer stretch on which f turned out to be 0.
    support: Interval
    mode: float
    log_peak: float
    #: The distance between the quartiles.
    scale: float
    #: The rounding error of log f in the bulk of the law.
    noise: float
    #: Where log f is known well enough to take its slope.
    reliable: Interval

    def tangent(self, x: float) -> Tangent | None:
        """The tangent at x, or None where rounding hides it. It needs no derivative.

        A concave function lies below a chord outside the chord's ends, and between them it
        exceeds the chord by at most twice what it does in the middle. So a short chord around x,
        lifted by that much, is above log f everywhere, also if x is at a kink.
        """
        low, high = self.support
        if not self.reliable[0] <= x <= self.reliable[1]:
            return None
        reach = min(max(self.scale, abs(x - self.mode)), x - low, high - x)
        step = reach * min(0.05, max(1e-4, self.noise ** (1 / 3)))
        for _ in range(8):  # A sharp bend close to x calls for a shorter chord.
            line = self._lifted_chord(x, max(step, 4 * math.ulp(x)))
            if line is None or line.lift <= self.slack(line.log_f):
                break
            step /= 100
        return line

    def _lifted_chord(self, x: float, step: float) -> Tangent | None:
        left, right = x - step, x + step
        before, here, after = self.target.log_typed(np.array([left, x, right])).tolist()
        if not math.isfinite(before + here + after):
            return None
        slope = (after - before) / (right - left)
        bulge = max(0.0, here - before - slope * (x - left))
        shorter, longer = sorted((x - left, right - x))
        return Tangent(x, here, slope, lift=bulge * longer / shorter)

    def slack(self, log_f: float) -> float:
        """A difference in log f, at this height, that rounding cannot account for."""
        return (1e-4 + 100 * self.noise) * (1 + abs(self.log_peak - log_f))

    def leaks(self, outermost: Tangent, end: float) -> bool:
        """Whether the envelope would fail to fall away towards an infinite end of the support."""
        fall = -math.copysign(1, end) * outermost.slope * self.scale
        return math.isinf(end) and fall < 1e-9

    def starting_points(self) -> tuple[float, ...]:
        """On each side of the mode, where log f has fallen by 1 or the support is nearly over."""
        log_f = self.target.scalar_log_typed

        def above(x: float) -> float:
            return max(log_f(x) - self.log_peak + 1, -1.0)

        points = []
        quantiles = self.target.ppf([0.1, 0.9]).tolist()
        for end, limit, quantile in zip(self.support, self.reliable, quantiles, strict=True):
            if math.isfinite(end):
                if above(quantile) >= 0:
                    points.append(quantile)
                    continue
                limit = quantile
            span = sorted((self.mode, limit))
            points.append(scipy.optimize.brentq(above, *span, xtol=1e-15 * self.scale, maxiter=500))
        return tuple(points)


@remembered
def log_concave(target: Density) -> LogConcave:
    """Check that log f is concave, or raise `not-log-concave` with the places where it is not."""
    if target.discrete:
        message = (
            "Adaptive rejection draws tangents, so it needs a continuous target, and this one is "
            "discrete. Use inversion or accept–reject."
        )
        raise InputError("bad-setting", message, argument="target")
    first, third = target.ppf([0.25, 0.75]).tolist()
    scale = third - first
    x = _grid(target, scale)
    log_f = target.log_typed(x)
    finite = np.isfinite(log_f)
    top = int(np.argmax(np.where(finite, log_f, -np.inf)))
    mode, log_peak = float(x[top]), float(log_f[top])
    noise = _noise(target, scale)

    depth = np.where(finite, log_peak - log_f, np.inf)
    error = noise * (1 + depth) + 1e-10 * np.maximum(depth - 30, 0)
    padded = np.concatenate([target.support[:1], x, target.support[1:]])
    alive = np.flatnonzero(finite)
    support = float(padded[alive[0]]), float(padded[alive[-1] + 2])
    for side, end in zip((slice(top, None, -1), slice(top, None)), support, strict=True):
        error[side] += _underflow_error(target, x[side], log_f[side])
        error[side] += _cancellation_error(depth[side], np.abs(x[side] - end) < 0.01 * scale)
    known = np.flatnonzero(error < 1e-3 * (1 + np.minimum(depth, DEPTH)))
    shallow = known[depth[known] <= DEPTH]
    if shallow.size:
        known = known[(known >= shallow[0]) & (known <= shallow[-1])]
        convex = _convex_regions(x[known], log_f[known], error[known], target.support)
        if regions := convex + _gaps(x, finite, known):
            raise not_log_concave(joined(regions, 1e-6 * scale))
    if shallow.size < 8 or scale < 256 * math.ulp(mode):
        message = (
            f"Near x = {mode:.6g} rounding swamps the shape of this target, so its tangents "
            "cannot be found. Shift it towards 0, or give its log-density."
        )
        raise InputError("too-narrow", message, argument="target")
    sharp = known[error[known] < (1e-6 + 2 * noise) * (1 + depth[known])]
    reliable = float(x[sharp[0]]), float(x[sharp[-1]])
    return LogConcave(target, support, mode, log_peak, scale, noise, reliable)


def not_log_concave(regions: tuple[Interval, ...]) -> InputError:
    message = (
        f"The target is not log-concave: log f bends upwards at about {describe_regions(regions)}, "
        "so tangents there cut below it. Restrict the support, or use accept–reject or "
        "Metropolis–Hastings."
    )
    return InputError("not-log-concave", message, argument="target", regions=regions)


def _grid(target: Density, scale: float) -> Floats:
    """Points that resolve the bulk, every knot, both tails and both ends of the support."""
    low, high = target.support
    tail = np.geomspace(1e-12, 0.01, 21)
    quantiles = np.concatenate(
        [target.ppf(tail), target.ppf(np.linspace(0.01, 0.99, 99)), target.isf(tail)]
    )
    marks = np.unique(np.concatenate([quantiles, target.knots, np.ravel(target.pieces)]))
    marks = marks[np.isfinite(marks)]
    # Between the marks, not on them: f's value at a single point is no part of the law.
    between = marks[:-1, None] + np.diff(marks)[:, None] * np.linspace(0.031, 0.967, 8)
    outwards = scale * np.geomspace(1e-2, 1e15, 2000)
    inwards = scale * np.geomspace(1e-15, 1, 150)
    centre = quantiles[quantiles.size // 2]
    x = np.unique(
        np.concatenate(
            [between.ravel(), centre - outwards, centre + outwards, low + inwards, high - inwards]
        )
    )
    return x[(low < x) & (x < high)]


def _noise(target: Density, scale: float) -> float:
    """The rounding error of log f, from fourth differences over steps too short to see it bend."""
    centres = target.ppf(np.linspace(0.07, 0.91, 9))[:, None]
    spacing = np.spacing(np.abs(centres) + scale)
    steps = spacing * np.ceil(1.37e-5 * scale / spacing)
    x = (np.round(centres / spacing / 2) * 2 * spacing) + steps * np.arange(16)
    with np.errstate(invalid="ignore"):
        roughness = np.abs(np.diff(target.log_typed(x.ravel()).reshape(x.shape), n=4)).max(axis=1)
    roughness = roughness[np.isfinite(roughness)]
    return max(float(np.median(roughness)) / 4 if roughness.size else 0.0, _EPS)


def _underflow_error(target: Density, x: Floats, log_f: Floats) -> Floats:
    """The error of log f along one tail, from the mode outwards, if f dies out in stairs.

    A density that is not computed in logs, or is a difference such as 1 − tanh²x, takes a last
    few values that are multiples of its smallest. Their corners say nothing about concavity.
    """
    last = np.flatnonzero(np.isfinite(log_f))[-1]
    end, floor = x[last], log_f[last]
    if last + 1 < x.size:
        closer = np.linspace(end, x[last + 1], 200)
        values = target.log_typed(closer)
        last = np.flatnonzero(np.isfinite(values))[-1]
        end, floor = closer[last], values[last]
    fall = log_f[0] - floor
    # A concave log f ends at least as steeply as its chord from the mode.
    rises = target.log_typed(end + (x[0] - end) * np.array([1e-7, 1e-6])) - floor
    if fall < 12 or (rises > fall * np.array([0.5e-7, 0.5e-6])).all():
        return np.zeros(x.size)
    return np.exp(np.minimum(floor - log_f, 0))


def _cancellation_error(depth: Floats, near_end: Bools) -> Floats:
    """Where f dives to 0 at an end, as 1 + cos x does, it may be only as exact as its peak."""
    dive = depth[near_end & np.isfinite(depth)]
    if dive.size == 0 or np.ptp(dive) < 3:
        return np.zeros(depth.size)
    return np.where(near_end, _EPS * np.exp(np.minimum(depth, 100)), 0)


def _gaps(x: Floats, finite: Bools, known: Ints) -> tuple[Interval, ...]:
    """The stretches between known points on which f is 0."""
    missing = np.diff(np.cumsum(~finite)[known])
    return tuple((float(x[known[i]]), float(x[known[i + 1]])) for i in np.flatnonzero(missing > 1))


def _convex_regions(
    x: Floats, log_f: Floats, error: Floats, support: Interval
) -> tuple[Interval, ...]:
    """Where log f sags below a chord by more than rounding can explain.

    A slight sag shows only under a long chord, so the grid is thinned until one is found.
    """
    while x.size >= 3:
        gaps, rises = np.diff(x), np.diff(log_f)
        along = gaps[:-1] / (gaps[:-1] + gaps[1:])
        sag = along * rises[1:] - (1 - along) * rises[:-1]
        shifts = np.abs(rises) * (np.maximum(np.abs(x[:-1]), np.abs(x[1:])) / gaps)
        rounding = error + _EPS * np.abs(log_f)
        allowed = _SAFETY * (
            (1 - along) * rounding[:-2]
            + rounding[1:-1]
            + along * rounding[2:]
            + _EPS * np.minimum(shifts[:-1], shifts[1:])
        )
        if (sag > allowed).any():
            return _runs(x, sag > allowed, sag < -allowed, support)
        x, log_f, error = x[::2], log_f[::2], error[::2]
    return ()


def _runs(x: Floats, convex: Bools, concave: Bools, support: Interval) -> tuple[Interval, ...]:
    """Join the convex triples of points that no concave one separates."""
    triples = np.flatnonzero(convex)
    concave_before = np.cumsum(concave)[triples]
    regions = []
    for run in np.split(triples, np.flatnonzero(np.diff(concave_before)) + 1):
        first, last = run[0], run[-1]
        inset = int(last - first > 4)  # a kink is known only to lie within its triple
        low = x[first + inset] if concave[:first].any() or not inset else support[0]
        high = x[last + 2 - inset] if concave[last:].any() or not inset else support[1]
        regions.append((float(low), float(high)))
    return tuple(regions)
