"""Inversion on the integers: cut the unit interval at F(k), and search for the piece holding u."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from samplers.core.caching import remembered
from samplers.core.runs import Floats
from samplers.densities.analysis.integrals import expectation
from samplers.densities.base import Density
from samplers.densities.combinations.probability_table import Table

_LONGEST = 100_000
_NEGLIGIBLE = 1e-17


@dataclass(frozen=True, eq=False)
class CutPoints:
    """`values[i]` is drawn when cuts[i − 1] < u ≤ cuts[i]. `before` is the cut before the first."""

    values: Floats
    cuts: Floats
    before: float = 0.0

    @property
    def shares(self) -> Floats:
        return np.diff(self.cuts, prepend=self.before)

    def search(self, u: Floats) -> Floats:
        """The first value whose cut reaches u; inf if none does.

        Bisection stops at the same cut as a search step by step, whose cost `comparisons` counts.
        """
        return np.append(self.values, np.inf)[np.searchsorted(self.cuts, u)]


@remembered
def cut_points(law: Density) -> CutPoints:
    """All of a table's; of any other law's, those that matter, or the middle 100,000."""
    if isinstance(law, Table):
        values = np.array([value for value, p in law.entries if p > 0])
    else:
        middle = float(law.ppf(0.5))
        low = max(float(law.ppf(_NEGLIGIBLE)), middle - _LONGEST // 2)
        if middle - law.support[0] < 100:
            low = law.support[0]
        high = min(float(law.isf(_NEGLIGIBLE)), low + _LONGEST - 1)
        values = low + np.arange(high - low + 1)
    # The CDF is in logs or special functions, so a first term such as e⁻¹⁰⁰⁰ does no harm.
    cuts = np.maximum.accumulate(law.cdf(values))
    values.flags.writeable = cuts.flags.writeable = False
    return CutPoints(values, cuts, float(law.cdf(values[0] - 1)))


def quantile(law: Density, u: Floats) -> Floats:
    """The smallest k with u ≤ F(k)."""
    table = cut_points(law)
    x = table.search(u)
    beyond = np.flatnonzero((u <= table.before) | (u > table.cuts[-1]))
    if beyond.size:
        x[beyond] = law.ppf(u[beyond])
    return x


def search_start(law: Density, method: str) -> float:
    """The value whose cut is compared first."""
    return law.support[0] if method == "upward" else float(law.ppf(0.5))


def comparisons(law: Density, method: str, x: Floats) -> Floats:
    """How many cuts a search from the lowest value, or from the median, compares u with."""
    start = search_start(law, method)
    steps = x - start
    if isinstance(law, Table):
        values = cut_points(law).values
        steps = (np.searchsorted(values, x) - np.searchsorted(values, start)).astype(float)
    # Going down, the search has to see the cut below x as well, if there is one.
    return np.abs(steps) + 1 + ((steps <= 0) & (x > law.support[0]))


@remembered
def mean_comparisons(law: Density, method: str) -> float:
    table = cut_points(law)
    if table.before + 1 - table.cuts[-1] < 1e-15:
        return float(table.shares @ comparisons(law, method, table.values))
    start = search_start(law, method)
    if not math.isfinite(law.mean):
        return math.inf
    if method == "upward":
        return law.mean - start + 1
    distance = expectation(law, lambda x: np.abs(x - start)).value
    return distance + 1 + float(law.cdf(start) - law.pdf(law.support[0]))


def summed_from_one(law: Density) -> CutPoints:
    """The mistake of leaving the first probability out of the sums."""
    table, first = cut_points(law), law.support[0]
    kept, lost = table.values > first, float(law.pdf(first))
    return CutPoints(table.values[kept], np.maximum(table.cuts[kept] - lost, 0))


def with_stale_counter(rate: float, leftover: int) -> CutPoints:
    """What the Poisson loop p ← p·λ/(k + 1), F ← F + p reaches if k starts at `leftover`."""
    k = np.arange(leftover, max(leftover, rate) + 10 * math.sqrt(rate) + 40)
    factorials = special.gammaln(k + 1) - special.gammaln(leftover + 1)
    return CutPoints(k, np.cumsum(np.exp((k - leftover) * math.log(rate) - rate - factorials)))
