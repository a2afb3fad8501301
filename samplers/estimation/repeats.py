"""One estimator run many times, and followed as n grows."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from samplers.core import checks
from samplers.core.findings import Fix, InputError
from samplers.core.runs import Floats, Ints
from samplers.core.terms import Terms

MAX_REPEATS = 10_000
MAX_REPEATED_DRAWS = 50_000_000
#: A ± still covers 92% of runs about a mean that is off by this much of it. A variance that is too
#: low has too short a ± as well, so it may be off by less.
_MOST_SHIFT, _MOST_DRIFT = 0.45, 0.2
#: A ratio's expansion in 1/n needs this effective size, and a variance this many terms in all.
_FEWEST_FOR_RATIO, _FEWEST_TERMS = 10, 100


class SummaryErrors(NamedTuple):
    mean: float | None = None
    #: Also that of the root mean squared error.
    sd: float | None = None
    variance: float | None = None
    mean_squared_error: float | None = None
    #: That of the mean, also where the mean is too biased to stand beside the exact value.
    bias: float | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Repeats:
    """`estimates[r, k]` is repeat r after `sizes[k]` draws; NaN if it has no estimate yet.

    Each summary has one entry for each size, and leaves such repeats out.
    """

    sizes: Ints
    estimates: Floats
    exact: float
    #: n times an estimate's variance, for large n. None if it is not known.
    exact_variance: float | None = None
    #: The law of the terms that an estimate averages, up to scale, and the draws that make one.
    _terms: Terms | None = field(default=None, repr=False)
    _draws_per_term: int = field(default=1, repr=False)

    @property
    def last(self) -> Floats:
        """Each repeat after all n draws."""
        return self.estimates[:, -1]

    @property
    def final(self) -> Floats:
        """Those of `last` that are estimates."""
        return self.last[np.isfinite(self.last)]

    @property
    def bias(self) -> Floats:
        return _column_means(self.estimates) - self.exact

    @property
    def variance(self) -> Floats:
        with np.errstate(all="ignore"):
            return _column_means((self.estimates - _column_means(self.estimates)) ** 2, ddof=1)

    @property
    def mean_squared_error(self) -> Floats:
        with np.errstate(all="ignore"):
            return _column_means((self.estimates - self.exact) ** 2)

    @property
    def spread(self) -> Floats:
        """The quartiles' distance, scaled to be a normal's sd. It needs no mean or variance."""
        columns = (column[np.isfinite(column)] for column in self.estimates.T)
        widths = [np.ptp(np.quantile(c, [0.25, 0.75])) if c.size else np.nan for c in columns]
        return np.array(widths) / (2 * ndtri(0.75))

    @property
    def exact_standard_error(self) -> float | None:
        """Of one final estimate. None without a finite variance."""
        if self.exact_variance is None or not math.isfinite(self.exact_variance):
            return None
        return math.sqrt(self.exact_variance / self.sizes[-1])

    @property
    def standard_errors(self) -> SummaryErrors:
        """How far chance moves each summary of the final estimates.

        None where 1.96 of that would not reach the exact figure, which is the one for large n.
        """
        error, count, terms = self.exact_standard_error, self.final.size, self._terms
        if error is None or not count or terms is None:
            return SummaryErrors()
        n = int(self.sizes[-1]) // self._draws_per_term
        bias, drift = _of_ratio(terms, n)
        lumpy = 0 < terms.sd < math.inf and not terms.vouch(
            terms.sd / (n * count) ** 0.5, n * count
        )
        of_mean = None if lumpy or math.isinf(bias) else error / math.sqrt(count)
        mean = of_mean if abs(bias) * math.sqrt(count) <= _MOST_SHIFT else None
        excess = (terms.kurtosis - 3) / n / count
        if lumpy or n * count < _FEWEST_TERMS or count < 2 or excess == math.inf:
            return SummaryErrors(mean, bias=of_mean)
        of_square, of_variance = (math.sqrt(2 / k + excess) for k in (count, count - 1))
        if not abs(drift) <= _MOST_DRIFT * of_square:
            return SummaryErrors(mean, bias=of_mean)
        return SummaryErrors(
            mean=mean,
            sd=error * of_variance / 2,
            variance=error * error * of_variance,
            mean_squared_error=error * error * of_square,
            bias=of_mean,
        )

    def normal_limit(self, x: Floats) -> Floats | None:
        """The density that the central limit theorem gives a final estimate, if it gives one."""
        if not (error := self.exact_standard_error) or not math.isfinite(self.exact):
            return None
        with np.errstate(over="ignore"):
            return np.exp(-(((x - self.exact) / error) ** 2) / 2) / (error * math.sqrt(math.tau))


def _of_ratio(terms: Terms, n: int) -> tuple[float, float]:
    """To order 1/n: Σwh / Σw's bias in standard errors, and the share that its variance gains."""
    if terms.weights is None or not terms.sd:
        return 0.0, 0.0
    with np.errstate(all="ignore"):
        p, t, e = terms.chances, terms.deviations / terms.sd, terms.relative_weights - 1
        of_weights, covariance = float(p @ (e * e)), float(p @ (t * e))
        if terms.sd == math.inf or not n >= _FEWEST_FOR_RATIO * (1 + of_weights):
            return math.inf, math.inf
        drift = 3 * of_weights + 5 * covariance**2 - 2 * float(p @ (t * t * e))
    return -covariance / math.sqrt(n), drift / n


def _column_means(values: Floats, ddof: int = 0) -> Floats:
    defined = ~np.isnan(values)
    with np.errstate(all="ignore"):
        return np.where(defined, values, 0).sum(axis=0) / np.maximum(defined.sum(axis=0) - ddof, 0)


def doubling_sizes(n: int) -> Ints:
    """2, 4, 8, ... and then n."""
    return np.array([2**k for k in range(1, math.ceil(math.log2(n)))] + [n])


def running_means(terms: Floats, sizes: Ints) -> Floats:
    """The mean of the first `size` terms of each row, for each size."""
    with np.errstate(all="ignore"):
        return np.add.reduceat(terms, np.append(0, sizes[:-1]), axis=-1).cumsum(axis=-1) / sizes


def require_affordable(repeats: int, draws: int, what: str) -> None:
    """Refuse too many `repeats` of `draws` draws each. `what` names their product."""
    try:
        checks.within_budget(what, repeats * draws, MAX_REPEATED_DRAWS, argument="repeats")
    except InputError as error:
        if (fewer := MAX_REPEATED_DRAWS // draws) >= 2:
            error.fix = Fix(f"Repeat {fewer:,} times", {"repeats": fewer})
        raise
