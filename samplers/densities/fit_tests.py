"""Tests of whether independent draws follow a law."""

import math
from dataclasses import dataclass

import numpy as np
import scipy  # It loads a slow subpackage such as stats only on first use.
from numpy.typing import ArrayLike

from samplers.core.logs import log_sum
from samplers.core.runs import Floats
from samplers.densities.base import Density

_FEWEST_EXPECTED = 5
_MOST_CELLS = 200


@dataclass(frozen=True)
class Fit:
    """The outcome of a test of fit. A right sampler gives p below 0.05 in one run of 20."""

    name: str
    statistic: float
    p_value: float


def goodness_of_fit(samples: ArrayLike, law: Density) -> Fit | None:
    """Kolmogorov–Smirnov, or chi-square for a discrete law. None if there is too little to test."""
    x = np.asarray(samples, dtype=float).ravel()
    if x.size < 2:
        return None
    if law.discrete:
        return _chi_square(x, law)
    return _kolmogorov_smirnov(np.sort(x), law)


def _kolmogorov_smirnov(x: Floats, law: Density) -> Fit:
    if (x[1:] > x[:-1]).all():
        below = above = law.cdf(x)
    else:
        # Near a pole many draws round to one double, which stands for all between its neighbours.
        with np.errstate(over="ignore"):
            below, above = (law.cdf(np.nextafter(x, side)) for side in (-np.inf, np.inf))
    steps = np.arange(x.size + 1) / x.size
    distance = float(max((steps[1:] - above).max(), (below - steps[:-1]).max(), 0.0))
    return Fit("Kolmogorov–Smirnov", distance, _p_value(distance, x.size))


def _p_value(d: float, n: int) -> float:
    """P(D ≥ d) for the Kolmogorov–Smirnov distance D of n draws."""
    if n < 1000 or not 2.2 <= n * d * d < 370:
        return float(scipy.stats.kstwo.sf(d, n))
    # Here SciPy doubles the one-sided probability, and takes seconds over Birnbaum and Tingey's
    # sum for a million draws. This is the same sum, in logs.
    j = np.arange(n + 1.0)
    log_factorial = scipy.special.gammaln(j + 1)
    log_choose = log_factorial[-1] - log_factorial - log_factorial[::-1]
    j = j[d + j / n < 1]
    p = d + j / n
    log_terms = log_choose[: j.size] + (j - 1) * np.log(p) + (n - j) * np.log1p(-p)
    return math.exp(math.log(2 * d) + log_sum(log_terms))


def _chi_square(x: Floats, law: Density) -> Fit | None:
    if np.isneginf(law.log_typed(np.unique(x))).any():
        return Fit("chi-square", np.inf, 0.0)  # Pooling would hide a draw that cannot happen.
    cuts = _pooled_cuts(law, _FEWEST_EXPECTED / x.size)
    if cuts.size == 0:
        return None
    observed = np.bincount(np.searchsorted(cuts, x), minlength=cuts.size + 1)
    expected = x.size * np.diff(law.cdf(cuts), prepend=0.0, append=1.0)
    result = scipy.stats.chisquare(observed, expected)
    return Fit("chi-square", float(result.statistic), float(result.pvalue))


def _pooled_cuts(law: Density, least: float) -> Floats:
    """The right ends of all cells but the last, so that each has probability `least` or more."""
    if least > 0.5:
        return np.empty(0)
    tail = np.geomspace(least, 0.5, 20)
    levels = np.concatenate([tail, 1 - tail, np.arange(1, _MOST_CELLS) / _MOST_CELLS])
    quantiles = law.ppf(levels)
    candidates = np.unique([quantiles - 1, quantiles])
    cuts, done = [], 0.0
    for cut, below in zip(candidates, law.cdf(candidates), strict=True):
        if below - done >= least and 1 - below >= least:
            cuts.append(cut)
            done = below
    return np.array(cuts, dtype=float)
