"""Whether n draws are enough for an estimate's own error bar to mean something.

A finite variance is no comfort if it comes from draws too rare to turn up. One run in 20 has none
of the largest terms that together have probability 3/n. This module works out, from the densities,
how far such a run falls short, in units of the standard error that it would report.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from samplers.core.caching import remembered
from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.densities.integrand import Integrand, integrand
from samplers.estimation import moments
from samplers.proposals.ratio import log_ratio

_UNSEEN = 3.0  # e^-3 = 5% of runs see no event that has probability 3/n.
_SMALL_N = 100  # Everyone knows that fewer draws than this give a rough answer.
_STANDARD_ERRORS = 4.0
_LEAST_SHORTFALL = 0.02


@dataclass(frozen=True, eq=False)
class _Terms:
    """The law under g of |h − centre| f/g over its mean: sizes in order, with their chances."""

    sizes: Floats
    chances: Floats


def shortfall(f: Density, g: Density, h: Integrand, self_normalized: bool, n: float) -> float:
    """The share of the integral that an unlucky run misses, or 0 if its error bar covers that."""
    if self_normalized and (of_weights := shortfall(f, g, integrand("1"), False, n)) > 0.5:
        return of_weights  # The sum of weights, which the estimate is divided by, is not found.
    terms = _terms(f, g, h, self_normalized)
    if terms is None:
        return 0.0
    n = max(n, _SMALL_N)
    before = np.cumsum(terms.chances) - terms.chances
    seen = np.clip(1 - _UNSEEN / n - before, 0, terms.chances)
    sizes, seen = terms.sizes[seen > 0], seen[seen > 0]
    found = float(np.average(sizes, weights=seen))
    # Self-normalised terms come in both signs and average 0; the simple ones scatter about `found`.
    spread = float(np.average((sizes - (0 if self_normalized else found)) ** 2, weights=seen))
    missed = 1 - found
    hidden = missed > max(_STANDARD_ERRORS * math.sqrt(spread / n), _LEAST_SHORTFALL)
    return missed if hidden else 0.0


def sufficient_size(f: Density, g: Density, h: Integrand, self_normalized: bool, n: int) -> float:
    """The first power of ten above n at which nothing is hidden; inf if that is past 10⁹."""
    powers = (10**k for k in range(2, 10) if 10**k > n)
    return next((m for m in powers if not shortfall(f, g, h, self_normalized, m)), math.inf)


@remembered
def _terms(f: Density, g: Density, h: Integrand, self_normalized: bool) -> _Terms | None:
    centre = moments.limit(f, g, h, True).value if self_normalized else 0.0
    if not math.isfinite(centre) or moments.variance(f, g, h, self_normalized).log_abs == -math.inf:
        return None
    total = moments.mean_size(f, g, h, centre).log_abs
    if not math.isfinite(total):
        return None
    # Cells of g's probability that are fine in both tails, and end wherever f or h does something.
    levels = expit(np.sinh(np.linspace(-3.9, 3.9, 601)))
    knots = np.concatenate([f.knots, h.knots, g.ppf(levels) if g.discrete else []])
    if g.discrete:
        knots = np.concatenate([np.floor(knots), np.floor(knots) - 1])
    edges = np.unique(np.concatenate([[0.0, 1.0], levels, g.cdf(np.unique(knots))]))
    x = g.ppf(np.clip((edges[1:] + edges[:-1]) / 2, 1e-16, 1 - 1e-16))
    with np.errstate(all="ignore"):
        log_w = log_ratio(f, g, x) - f.log_normalizer
        sizes = np.exp(np.minimum(moments.deviation(h, centre, x)[1] + log_w - total, 100))
    sizes = np.nan_to_num(sizes)
    order = np.argsort(sizes)
    return _Terms(sizes[order], np.diff(edges)[order])
