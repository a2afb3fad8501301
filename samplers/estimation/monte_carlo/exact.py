"""The exact variance that antithetic pairs, a control variate or strata leave of that of h.

A variance is per evaluation of h, and None if it could not be established.
"""

import math
from typing import NamedTuple

import numpy as np

from samplers.core.caching import remembered
from samplers.core.terms import Terms
from samplers.estimation.monte_carlo.problem import Problem, grouped

#: A share of the variance that is smaller loses its digits as a difference, and is integrated.
_SMALL = 1e-4
#: A share that is smaller still is only rounding.
_NOTHING = 1e-12


class Reduced(NamedTuple):
    """What a design leaves: a variance, and the law of the terms that make its error."""

    variance: float | None
    terms: Terms | None = None
    #: Of a control: its best coefficient, and its correlation with h.
    coefficient: float | None = None
    correlation: float | None = None
    #: From this n on, fitting the coefficient adds under 3% to the variance.
    fitted_from: float = 0.0


def known_variance(problem: Problem) -> float | None:
    variance = problem.variance()
    return variance.value if variance.established else None


def gain(problem: Problem, left: float | None) -> float | None:
    """How many plain draws one draw is worth, in a design that leaves this variance."""
    plain = known_variance(problem)
    if plain is None or left is None or not 0 < plain < math.inf:
        return None
    return plain / left if left else math.inf


@remembered
def antithetic_variance(problem: Problem) -> float | None:
    """Twice that of a pair's mean. None if that of h is infinite, too."""
    single = problem.variance().value
    if not 0 < single < math.inf:
        return 0.0 if single == 0 else None
    share = problem.antithetic_share()
    return share and single * share / 2


@remembered
def with_control(problem: Problem, control: Problem) -> Reduced:
    """Var h·(1 − ρ²), at the coefficient Cov(h, g) / Var g."""
    of_h, of_g = known_variance(problem), known_variance(control)
    if of_h == 0 or of_g == 0 or not has_mean(control):
        return Reduced(of_h, problem.terms(), 0.0)
    if of_h is None or of_g is None or of_g == math.inf:
        return Reduced(None)
    if of_h == math.inf:
        return Reduced(math.inf)
    if (rho := problem.correlation(control)) is None:
        return Reduced(None)
    rho = 0.0 if abs(rho) < 1e-9 else min(1.0, max(-1.0, rho))
    best = rho * math.sqrt(of_h) / math.sqrt(of_g)
    share = 1 - rho**2 if 1 - rho**2 > _SMALL else problem.unexplained(control, best)
    if share is None or share < _NOTHING:
        return Reduced(None if share is None else 0.0, None, best, rho)

    points, chances, _ = problem.cells(control)
    with np.errstate(all="ignore"):
        g = control.h.values(points) - control.mean().value
        left = problem.h.values(points) - problem.mean().value - best * g
        extra = np.nansum(chances * (left**2 / (of_h * share)) * (g**2 / of_g))
    fitted_from = 30 * max(float(extra), control.terms().kurtosis / 3, 1)
    return Reduced(of_h * share, grouped(left, chances), best, rho, fitted_from)


def has_mean(control: Problem) -> bool:
    """Whether the control's exact mean is at hand. Without it the control cannot be used."""
    mean = control.mean()
    return mean.finite and mean.established


@remembered
def with_strata(problem: Problem, strata: int) -> Reduced:
    """The mean of the variances within the strata: that between their means is gone."""
    variance = known_variance(problem)
    if strata == 1 or not variance or variance == math.inf:
        return Reduced(variance, problem.terms())
    if (offsets := problem.stratum_offsets(strata)) is None:
        return Reduced(None)
    between = float(np.mean(offsets**2)) / variance
    share = 1 - between if 1 - between > _SMALL else problem.share_within(strata, offsets)
    if share is None or share < _NOTHING:
        return Reduced(None if share is None else 0.0)
    points, chances, stratum = problem.cells(strata=strata)
    left = problem.h.values(points) - problem.mean().value - offsets[stratum]
    return Reduced(variance * share, grouped(left, chances))
