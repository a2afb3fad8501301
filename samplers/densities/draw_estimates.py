"""Figures of independent draws, each with the standard error that the draws' own law gives it.

An error is None where 1.96 of it would not cover often enough.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import betainc

from samplers.core.caching import remembered
from samplers.core.error_bars import LEAST_COVERAGE, Z95, Estimate, moment_errors, quantile_error
from samplers.core.runs import Floats
from samplers.core.terms import Terms
from samplers.densities.base import Density
from samplers.densities.cells import cells_of

#: Below this the sample variance of a law with atoms takes too few values for a ±.
_FEWEST_FOR_VARIANCE = 10
#: The variance of few draws is only roughly a mean of squares, so a shorter ± has to pass.
_FEW, _MARGIN = 30, 0.9


def sample_moments(
    samples: Floats, target: Density, law: Density | None
) -> tuple[Estimate, Estimate]:
    """The mean and the variance beside the target's. `law` is what the draws really follow."""
    if samples.size < 2:
        return Estimate(None, target.mean), Estimate(None, target.variance)
    with np.errstate(all="ignore"):
        mean, variance = float(samples.mean()), float(samples.var(ddof=1))
    errors = (None, None) if law is None else _moment_errors(law, samples.size)
    return Estimate(mean, target.mean, errors[0]), Estimate(variance, target.variance, errors[1])


@remembered
def _moment_errors(law: Density, n: int) -> tuple[float | None, float | None]:
    if not 0 < law.variance < math.inf:
        return None, None
    values, squares = _terms(law)
    of_mean, of_variance = moment_errors(law.variance, values.kurtosis, n)
    lumpy = law.discrete and n < (_FEW if values.values.size == 2 else _FEWEST_FOR_VARIANCE)
    margin = _MARGIN if n < _FEW else 1.0
    vouched = not lumpy and squares.vouch(margin * of_variance / law.variance, n)
    return values.vouch(of_mean, n), of_variance if vouched else None


@remembered
def _terms(law: Density) -> tuple[Terms, Terms]:
    """x, and the square of its standard score."""
    x, chances = cells_of(law)
    with np.errstate(over="ignore"):
        return Terms(x, chances), Terms(((x - law.mean) / math.sqrt(law.variance)) ** 2, chances)


def error_of_mean(h: Callable[[Floats], Floats], law: Density | None, n: int) -> float | None:
    """The standard error of the mean of h over n draws from the law."""
    if law is None or not n:
        return None
    x, chances = cells_of(law)
    terms = Terms(h(x), chances)
    return terms.vouch(terms.sd / math.sqrt(n), n)


def errors_of_quantiles(
    levels: Floats, ranks: Floats, law: Density | None, n: int
) -> list[float | None]:
    """Of the order statistics, with ranks from 1, that estimate a continuous law's quantiles."""
    if law is None:
        return [None] * levels.size
    points = law.ppf(levels)
    heights = zip(levels.tolist(), law.pdf(points).tolist(), strict=True)
    errors = np.array([quantile_error(level, height, n) for level, height in heights])
    with np.errstate(all="ignore"):
        ends = law.cdf(points + Z95 * np.outer([-1, 1], np.where(errors < np.inf, errors, 0)))
    low, high = betainc(ranks, n + 1 - ranks, ends)  # F of the kth of n is Beta(k, n + 1 − k).
    vouched = zip(errors.tolist(), high - low >= LEAST_COVERAGE, strict=True)
    return [error if covers else None for error, covers in vouched]
