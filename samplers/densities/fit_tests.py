"""Tests of whether independent draws follow a law."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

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
        distance = float(stats.ks_1samp(x, law.cdf, method="asymp").statistic)
    else:
        # Near a pole many draws round to one double, which stands for all between its neighbours.
        steps = np.arange(x.size + 1) / x.size
        with np.errstate(over="ignore"):
            below, above = np.nextafter(x, -np.inf), np.nextafter(x, np.inf)
        ahead, behind = steps[1:] - law.cdf(above), law.cdf(below) - steps[:-1]
        distance = float(max(ahead.max(), behind.max(), 0.0))
    return Fit("Kolmogorov–Smirnov", distance, float(stats.kstwo.sf(distance, x.size)))


def _chi_square(x: Floats, law: Density) -> Fit | None:
    if np.isneginf(law.log_typed(np.unique(x))).any():
        return Fit("chi-square", np.inf, 0.0)  # Pooling would hide a draw that cannot happen.
    cuts = _pooled_cuts(law, _FEWEST_EXPECTED / x.size)
    if cuts.size == 0:
        return None
    observed = np.bincount(np.searchsorted(cuts, x), minlength=cuts.size + 1)
    expected = x.size * np.diff(law.cdf(cuts), prepend=0.0, append=1.0)
    result = stats.chisquare(observed, expected)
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
