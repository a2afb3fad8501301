"""The bootstrap: the data stand in for the law that they came from."""

import copy
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.findings import InputError
from samplers.core.randomness import Seed, streams
from samplers.core.runs import Floats, Interval, Ints, Progress, Run
from samplers.densities.base import Density
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.estimation.bootstrap import intervals
from samplers.estimation.bootstrap.exact import Truth, truth
from samplers.estimation.bootstrap.findings import bootstrap_findings
from samplers.estimation.bootstrap.statistics import Statistic, spread, statistic_named
from samplers.estimation.observations import MAX_OBSERVATIONS, observations

MAX_RESAMPLES = 1_000_000
MAX_PICKS = 500_000_000
_RECORDED_PICKS = 1_000_000
_SMALLEST_RANGE = 1e-140  # Its square is still a double.
_BATCH = 16_000  # So many picks stay in the processor's cache.


@dataclass(frozen=True, kw_only=True, eq=False)
class BootstrapRun(Run):
    data: Floats
    law: Density | None
    statistic: Statistic
    confidence: float
    #: The statistic of the data, and of each resample.
    estimate: float
    replicates: Floats
    #: The positions in `data` that the last resample drew.
    last_picks: Ints
    percentile_interval: Interval
    basic_interval: Interval
    #: None where it is undefined; a finding says why.
    bca_interval: Interval | None
    #: The bias and standard error with infinitely many resamples; None without a closed form.
    exact_bias: float | None
    exact_standard_error: float | None
    _picking: np.random.Generator = field(repr=False)
    _fresh: np.random.Generator = field(repr=False)

    @property
    def samples(self) -> Floats:
        return self.replicates

    @cached_property
    def picks(self) -> Ints:
        """The positions that each resample drew, as far as a million in all. They are redrawn."""
        size = self.data.size
        rows = min(self.replicates.size, _RECORDED_PICKS // size)
        return copy.deepcopy(self._picking).integers(size, size=(rows, size))

    @property
    def bias(self) -> float:
        return float(np.mean(self.replicates - self.estimate))

    @property
    def standard_error(self) -> float:
        return spread(self.replicates)

    @cached_property
    def truth(self) -> Truth | None:
        """The true sampling distribution, if the law is known."""
        if self.law is None:
            return None
        return truth(self.law, self.statistic, self.data.size, copy.deepcopy(self._fresh))

    def table(self) -> dict[str, NDArray[Any]]:
        return {"resample": np.arange(1, self.replicates.size + 1), "statistic": self.replicates}


def resample_statistic(
    data: Floats, statistic: Statistic, n: int, rng: np.random.Generator, progress: Progress | None
) -> tuple[Floats, Ints]:
    """The statistic of n samples drawn from the data with replacement, and the last picks."""
    size = data.size
    replicates = np.empty(n)
    rows = max(1, _BATCH // size)
    for start in range(0, n, rows):
        picks = rng.integers(size, size=(min(rows, n - start), size))
        replicates[start : start + rows] = statistic(data[picks])
        if progress and start // rows % 200 == 199:
            progress(start / n)
    return replicates, picks[-1]


def bootstrap(
    data: ArrayLike | None = None,
    statistic: str = "mean",
    n: int = 2000,
    *,
    q: float | None = None,
    confidence: float = 0.95,
    law: DensityLike | None = None,
    size: int | None = None,
    seed: Seed = None,
    progress: Progress | None = None,
) -> BootstrapRun:
    """Estimate a statistic's bias, standard error and intervals from n resamples of the data.

    `statistic` is "mean", "median", "sd", "quantile" (at level `q`), "min" or "max". `law` is
    the law that the data came from, if known; without `data`, `size` values are drawn from it.

    It works when the statistic changes smoothly with the law, and fails for the extremes and
    for the mean of a law with infinite variance. Efron (1979), Annals of Statistics 7, 1-26.
    """
    measure = statistic_named(statistic, q)
    n = checks.whole("n", n, low=2, high=MAX_RESAMPLES)
    if not 0 < (confidence := checks.real("confidence", confidence)) < 1:
        raise checks.bad_setting("confidence", "between 0 and 1, such as 0.95", confidence)
    with checks.blaming("law"):
        known = None if law is None else density(law)
    drawing, picking, fresh = streams(seed, 3)
    values = _data(data, known, size, drawing)
    if 0 < np.ptp(values) < _SMALLEST_RANGE:
        message = f"The data span less than {_SMALLEST_RANGE:g}. Give them in a smaller unit."
        raise InputError("bad-data", message, argument="data")
    checks.within_budget("n × the number of values", n * values.size, MAX_PICKS, argument="n")

    estimate = float(measure(values))
    rng = copy.deepcopy(picking)
    replicates, last_picks = resample_statistic(values, measure, n, rng, progress)

    ordered = np.sort(replicates)
    percentile = intervals.percentile(ordered, confidence)
    bca, no_bca = None, None
    try:
        bca = intervals.bca(ordered, estimate, measure.leave_one_out(values), confidence)
    except intervals.UndefinedInterval as reason:
        no_bca = str(reason)
    exact_bias, exact_error = measure.ideal(values)
    return BootstrapRun(
        data=values,
        law=known,
        statistic=measure,
        confidence=confidence,
        estimate=estimate,
        replicates=replicates,
        last_picks=last_picks,
        percentile_interval=percentile,
        basic_interval=intervals.basic(percentile, estimate),
        bca_interval=bca,
        exact_bias=exact_bias,
        exact_standard_error=exact_error,
        findings=bootstrap_findings(values, measure, known, no_bca),
        _picking=picking,
        _fresh=fresh,
    )


def _data(data: object, law: Density | None, size: object, rng: np.random.Generator) -> Floats:
    if data is not None:
        if size is not None:
            raise checks.bad_setting("size", "left out when data are given", size)
        return observations(data, fewest=2)
    if law is None:
        raise InputError("bad-data", "Give data, or a law and a size to draw.", argument="data")
    with checks.blaming("size"):
        count = checks.whole("size", size, low=2, high=MAX_OBSERVATIONS)
    with checks.blaming("law"):
        return observations(law.sample(count, rng))
