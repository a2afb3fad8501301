"""What the bootstrap is trying to find: a statistic's sampling distribution under a known law."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import betainc, betaincinv, betaln, xlogy

from samplers.core.caching import remembered
from samplers.core.runs import Floats
from samplers.densities.analysis.integrals import integrate
from samplers.densities.base import Density
from samplers.estimation.bootstrap.statistics import (
    ColumnStatistic,
    Mean,
    Quantile,
    TrimmedMean,
    Variance,
    monte_carlo_errors,
    spread,
)

_SAMPLES = 10_000
_DRAWS = 2_000_000
_FEWEST_SAMPLES = 20


@dataclass(frozen=True, kw_only=True, eq=False)
class Truth:
    """The statistic over fresh samples from the law. A figure that does not exist is None."""

    #: What the statistic estimates.
    value: float | None
    #: The statistic of each of many simulated samples.
    statistics: Floats
    bias: float | None
    standard_error: float | None
    #: Those of "bias" and "standard_error" that come from `statistics`; the others are exact.
    simulated: tuple[str, ...]

    @property
    def monte_carlo_errors(self) -> dict[str, float]:
        """The standard error of each figure that is `simulated`."""
        return {name: monte_carlo_errors(self.statistics)[name] for name in self.simulated}


def truth(
    law: Density, statistic: ColumnStatistic, size: int, stream: np.random.Generator
) -> Truth:
    """Fresh samples come from the start of `stream`, which is left as it is."""
    seeds: Any = stream.bit_generator.seed_seq
    key = tuple(seeds.entropy), seeds.spawn_key
    statistics = _fresh_statistics(law, statistic, size, *key).copy()
    value = _true_value(law, statistic)
    mean, error = _exact_moments(law, statistic, size)
    simulated = ("bias",) * (mean is None) + ("standard_error",) * (error is None)
    if mean is None:
        mean = float(statistics.mean())
    if error is None:
        error = spread(statistics)
    rounding = 1e-10 * float(np.ptp(np.quantile(statistics, [0.25, 0.75])))
    return Truth(
        value=_if_finite(value, rounding),
        statistics=statistics,
        bias=_if_finite(mean - value, rounding),
        standard_error=_if_finite(error),
        simulated=simulated,
    )


@remembered
def _true_value(law: Density, statistic: ColumnStatistic) -> float:
    return statistic.of_law(law)


@remembered
def _fresh_statistics(
    law: Density,
    statistic: ColumnStatistic,
    size: int,
    entropy: tuple[int, ...],
    spawn_key: tuple[int, ...],
) -> Floats:
    """They depend on neither the data nor the number of resamples, so one seed draws them once."""
    rng = np.random.default_rng(np.random.SeedSequence(entropy, spawn_key=spawn_key))
    count = max(_FEWEST_SAMPLES, min(_SAMPLES, _DRAWS // size))
    rows = max(1, 200_000 // size)
    batches = (law.sample(min(rows, count - i) * size, rng) for i in range(0, count, rows))
    with np.errstate(over="ignore", invalid="ignore"):
        statistics = np.concatenate([statistic(batch.reshape(-1, size)) for batch in batches])
    return statistics[np.isfinite(statistics)]


def _if_finite(value: float, rounding: float = 0.0) -> float | None:
    if not math.isfinite(value):
        return None
    return 0.0 if abs(value) <= rounding else value


@remembered
def _exact_moments(
    law: Density, statistic: ColumnStatistic, size: int
) -> tuple[float | None, float | None]:
    """The statistic's mean and standard deviation: None if unknown, not finite if there is none."""
    cut = statistic.cut(size) if isinstance(statistic, TrimmedMean) else None
    if isinstance(statistic, Mean) or cut == 0:
        return law.mean, math.sqrt(law.variance / size)
    if cut:  # It has the moments that the outermost of the values that it keeps have.
        ends, centre = (cut + 1, size - cut), float(law.ppf(0.5))
        sums = (sum(_order_moment(law, k, size, centre, power) for k in ends) for power in (1, 2))
        first, second = (None if math.isfinite(total) else math.nan for total in sums)
        return first, second
    if isinstance(statistic, Variance):
        return law.variance, Variance.standard_error(law.variance, kurtosis(law), size)
    if not isinstance(statistic, Quantile):
        return (None, None) if math.isfinite(law.variance) else (math.nan, math.nan)
    centre = float(law.ppf(np.clip(statistic.q, 1 / (size + 1), size / (size + 1))))
    ranks = statistic.ranks(size)
    offset, square = (
        sum(weight * _order_moment(law, rank, size, centre, power) for rank, weight in ranks)
        for power in (1, 2)
    )
    if len(ranks) > 1 and math.isfinite(square):
        return centre + offset, None
    return centre + offset, math.sqrt(max(square - offset * offset, 0))


@remembered
def kurtosis(law: Density) -> float:
    """E (X − mean)⁴ / variance², or inf if the law has no fourth moment."""
    if not 0 < law.variance < math.inf:
        return 1.0 if law.variance == 0 else math.inf

    def signed_log(x: Floats) -> tuple[Floats, Floats]:
        with np.errstate(divide="ignore", invalid="ignore"):
            log_power = 4 * np.log(np.abs(x - law.mean)) - 2 * math.log(law.variance)
            return np.ones_like(x), log_power + law.logpdf(x)

    return integrate(signed_log, [law], knots=[law.mean]).value


def _order_moment(law: Density, rank: int, size: int, centre: float, power: int) -> float:
    """E (X₍rank₎ − centre)^power, where F(X₍rank₎) is Beta(rank, size − rank + 1)."""
    a, b = rank, size - rank + 1

    def signed_log(x: Floats) -> tuple[Floats, Floats]:
        with np.errstate(divide="ignore", invalid="ignore"):
            if law.discrete:
                lower = betainc(a, b, law.cdf(x)) - betainc(a, b, law.cdf(x - 1))
                upper = betainc(b, a, law.sf(x - 1)) - betainc(b, a, law.sf(x))
                log_f = np.log(np.maximum(np.where(x <= centre, lower, upper), 0))
            else:
                log_f = xlogy(a - 1, law.cdf(x)) + xlogy(b - 1, law.sf(x)) - betaln(a, b)
                log_f = log_f + law.logpdf(x)
            return np.sign(x - centre) ** power, power * np.log(np.abs(x - centre)) + log_f

    levels = betaincinv(a, b, [1e-9, 1e-5, 1e-3, 0.05, 0.3, 0.5, 0.7, 0.95, 0.999, 1 - 1e-5])
    knots = np.append(law.ppf(levels), centre)
    return integrate(signed_log, [law], knots=knots[np.isfinite(knots)].tolist()).value
