"""Exact answers for a squeeze: the work that it saves, and the law if it rises above f."""

import math
from collections.abc import Callable

import numpy as np

from samplers.core.caching import remembered
from samplers.core.intervals import joined
from samplers.core.runs import Floats, Interval
from samplers.densities.analysis.extrema import regions_above
from samplers.densities.analysis.integrals import integrate
from samplers.densities.base import Density
from samplers.densities.numeric import numeric_density
from samplers.rejection.squeezed_rejection.squeezes import Squeeze

# A squeeze may touch f, and then rounding puts it above as often as below.
_TOUCHING = 1e-9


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
