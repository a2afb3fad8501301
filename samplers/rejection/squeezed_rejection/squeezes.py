"""Squeezes: cheap functions meant to lie under the target, and what happens if they do not."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import elementwise

from samplers.core import checks
from samplers.core.caching import remembered
from samplers.core.runs import Floats, Interval
from samplers.densities.analysis.extrema import regions_above
from samplers.densities.analysis.integrals import integrate
from samplers.densities.base import Density
from samplers.densities.integrand import Integrand, integrand
from samplers.densities.numeric import numeric_density
from samplers.formula import Formula
from samplers.proposals.coverage import joined

SqueezeLike = str | Formula | Callable[[Any], Any]
MAX_STEPS = 200
# A squeeze may touch f, and then rounding puts it above as often as below.
_TOUCHING = 1e-9


@dataclass(frozen=True)
class TypedSqueeze:
    """A formula or a function, on the scale of the target as typed."""

    function: Integrand

    @property
    def knots(self) -> tuple[float, ...]:
        return self.function.knots

    def log_values(self, x: ArrayLike) -> Floats:
        """log s(x). Where s is negative or undefined it accepts nothing, so this is -inf."""
        sign, log_size = self.function.signed_log(x)
        return np.where(sign > 0, log_size, -np.inf)


@dataclass(frozen=True)
class StepSqueeze:
    """A table of heights: `log_heights[j]` from `knots[j]` up to `knots[j + 1]`, and 0 outside."""

    knots: tuple[float, ...]
    log_heights: tuple[float, ...]

    def log_values(self, x: ArrayLike) -> Floats:
        table = np.array([-np.inf, *self.log_heights, -np.inf])
        return table[np.searchsorted(self.knots, np.asarray(x, dtype=float), side="right")]


Squeeze = TypedSqueeze | StepSqueeze


def read(
    source: SqueezeLike | None, parameters: Mapping[str, float] | None, f: Density, steps: int
) -> Squeeze:
    if source is None:
        return step_squeeze(f, steps)
    if not isinstance(source, str | Formula) and not callable(source):
        raise checks.bad_setting("squeeze", 'a formula such as "1 - x^2/2", or a function', source)
    with checks.blaming("squeeze"):
        return TypedSqueeze(integrand(source, parameters))


@remembered
def step_squeeze(f: Density, steps: int) -> StepSqueeze:
    """Steps as high as the least value of f on each, set closer together in the tails."""
    levels = np.sin(np.pi / 2 * (np.arange(steps + 1) + 0.5) / (steps + 1)) ** 2
    edges = f.ppf(levels)
    if f.discrete:
        edges[-1] += 1
    edges = np.unique(edges)

    marks = np.unique([*edges, *f.knots, *np.ravel(f.pieces)])
    marks = marks[(edges[0] <= marks) & (marks <= edges[-1])]
    x = np.unique(marks[:-1, None] + np.diff(marks)[:, None] * np.linspace(0, 1, 33))
    if f.discrete:
        few = edges[-1] - edges[0] <= 1e6
        x = np.arange(edges[0], edges[-1]) if few else np.unique([np.floor(x), np.ceil(x) - 1])
    else:
        x = np.concatenate([x, np.nextafter(edges[1:], -np.inf), _valleys(f, x)])
    x = x[(edges[0] <= x) & (x < edges[-1])]
    log_heights = np.full(edges.size - 1, np.inf)
    np.minimum.at(log_heights, np.searchsorted(edges, x, side="right") - 1, f.log_typed(x))
    log_heights[log_heights == np.inf] = -np.inf
    return StepSqueeze(tuple(edges.tolist()), tuple(log_heights.tolist()))


def _valleys(f: Density, x: Floats) -> Floats:
    """The bottom of each dip that f shows on the grid x."""
    log_f = f.log_typed(x)
    i = np.flatnonzero((log_f[1:-1] < log_f[:-2] - 1e-12) & (log_f[1:-1] <= log_f[2:])) + 1
    if i.size == 0:
        return np.empty(0)
    with np.errstate(all="ignore"):
        bottoms = elementwise.find_minimum(
            lambda x: np.clip(f.log_typed(x), -1e300, 1e300),
            (x[i - 1], x[i], x[i + 1]),
            tolerances={"xrtol": 1e-15, "fatol": 1e-13},
        ).x
    return np.asarray(bottoms[np.isfinite(bottoms)])


@remembered
def too_high(f: Density, g: Density, s: Squeeze) -> tuple[Interval, ...]:
    """The intervals that g reaches and on which s > f."""
    # Where s and f fall to 0 together, their ratio is rounding noise: there s must be above f
    # by more than a trace of f's usual height. In an endless tail any excess counts.
    log_trace = float(np.median(f.log_typed(f.ppf([0.21, 0.37, 0.53, 0.69, 0.83])))) - 30
    ends = zip(f.support, f.window, strict=True)
    low, high = (end if math.isfinite(end) else drawn for end, drawn in ends)

    def log_excess(x: Floats) -> Floats:
        log_f, log_s = f.log_typed(x), s.log_values(x)
        log_f = np.where((low <= x) & (x <= high), np.logaddexp(log_f, log_trace), log_f)
        with np.errstate(invalid="ignore"):
            excess = log_s - log_f - 1e-13 * np.minimum(np.abs(log_f), np.abs(log_s))
        counts = (log_s > -np.inf) & (g.log_typed(x) > -np.inf)
        return np.where(counts, np.minimum(excess, 700), -np.inf)

    regions = regions_above(log_excess, _TOUCHING, [g, f], support=g.support, knots=s.knots)
    # A point at which s only touches f is no reason to speak of two regions.
    return joined(regions, 0 if f.discrete else 1e-3 * float(np.ptp(f.ppf([0.25, 0.75]))))


@remembered
def squeezed_share(f: Density, g: Density, s: Squeeze, log_M: float) -> float:
    """∫ min(s, Mg) / M: the chance that a try is accepted without evaluating f."""
    return _mass(lambda x: np.minimum(s.log_values(x) - log_M, g.logpdf(x)), f, g, s)


def acceptance_rate(f: Density, g: Density, s: Squeeze, log_M: float) -> float:
    """∫ min(max(f, s), Mg) / M, for a squeeze that is too high."""
    return _mass(lambda x: _log_kept(f, g, s, log_M, x), f, g, s)


def law_of_draws(f: Density, g: Density, s: Squeeze, log_M: float) -> Density:
    """min(max(f, s), Mg) normalised, for a squeeze that is too high."""
    return numeric_density(
        lambda x: _log_kept(f, g, s, log_M, x) + log_M,
        support=g.support,
        discrete=f.discrete,
        knots=np.unique([*f.knots, *g.knots, *_corners(f, g, s)]),
        text="min(max(f, s), Mg)",
        latex=r"\min(\max(f, s), Mg)",
    )


def _log_kept(f: Density, g: Density, s: Squeeze, log_M: float, x: Floats) -> Floats:
    higher = np.maximum(f.log_typed(x), s.log_values(x))
    return np.asarray(np.minimum(higher - log_M, g.logpdf(x)))


def _corners(f: Density, g: Density, s: Squeeze) -> list[float]:
    return [*s.knots, *(end for ends in too_high(f, g, s) for end in ends if math.isfinite(end))]


def _mass(log_part: Callable[[Floats], Floats], f: Density, g: Density, s: Squeeze) -> float:
    area = integrate(lambda x: (np.ones_like(x), log_part(x)), [g, f], knots=_corners(f, g, s))
    return min(1.0, area.value)
