"""The bootstrap: the data stand in for the law that they came from."""

import copy

import numpy as np
from numpy.typing import ArrayLike

from samplers.core import checks
from samplers.core.randomness import Seed, streams
from samplers.core.runs import Floats, Ints, Progress
from samplers.densities.sources.dispatch import DensityLike
from samplers.estimation.bootstrap import intervals
from samplers.estimation.bootstrap.arguments import (
    MAX_RESAMPLES,
    read_confidence,
    read_data,
    read_statistic,
)
from samplers.estimation.bootstrap.findings import bootstrap_findings, too_few_defined
from samplers.estimation.bootstrap.pair_statistics import PairStatistic
from samplers.estimation.bootstrap.record import BootstrapRun
from samplers.estimation.bootstrap.statistics import Statistic

_BATCH = 16_000  # So many picks stay in the processor's cache.


def bootstrap(
    data: ArrayLike | None = None,
    statistic: str = "mean",
    n: int = 2000,
    *,
    q: float | None = None,
    trim: float | None = None,
    confidence: float = 0.95,
    law: DensityLike | None = None,
    size: int | None = None,
    seed: Seed = None,
    progress: Progress | None = None,
) -> BootstrapRun:
    """Estimate a statistic's bias, standard error and intervals from n resamples of the data.

    `statistic` is "mean", "median", "sd", "variance", "quantile" (at level `q`), "trimmed-mean"
    (without the share `trim` at each end, 0.1 if not given), "min" or "max". `law` is the law that
    the data came from, if known; without `data`, `size` values are drawn from it.

    With `data` as (xs, ys), whole pairs are resampled. The statistic is then "correlation",
    "slope" (of y on x), "ratio" (mean y / mean x) or "difference" (mean y − mean x). The last
    is for paired data too, and not for two separate groups.

    It works when the statistic changes smoothly with the law, and fails for the extremes and
    for the mean of a law with infinite variance.

    Efron (1979), Annals of Statistics 7, 1-26.

    >>> run = bootstrap([1, 2, 4, 7, 9], seed=1)
    >>> print(f"{run.estimate:.1f} ± {run.exact_standard_error:.3f}")
    4.6 ± 1.345
    >>> abs(run.standard_error - run.exact_standard_error) < 0.1
    True
    >>> run = bootstrap(([1, 2, 4, 7, 9], [2, 3, 3, 8, 9]), statistic="slope", seed=1)
    >>> round(run.estimate, 3)
    0.929
    """
    measure = read_statistic(statistic, q, trim)
    n = checks.whole("n", n, low=2, high=MAX_RESAMPLES)
    confidence = read_confidence(confidence)
    drawing, picking, fresh = streams(seed, 3)
    values, known = read_data(data, measure, law, size, n, drawing)

    estimate = float(measure(values))
    rng = copy.deepcopy(picking)
    replicates, last_picks = _resample(values, measure, n, rng, progress)

    defined = np.isfinite(replicates)  # A resample of one pair over and over has no slope.
    if np.count_nonzero(defined) < 2:
        raise too_few_defined(measure, n)
    jackknife = measure.leave_one_out(values)
    if isinstance(measure, PairStatistic) and measure.is_fixed(values):
        replicates[defined] = jackknife[:] = estimate

    ordered = np.sort(replicates[defined])
    percentile = intervals.percentile(ordered, confidence)
    bca, no_bca = None, None
    try:
        bca = intervals.bca(ordered, estimate, jackknife, confidence)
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
        findings=bootstrap_findings(values, measure, known, defined, no_bca),
        _picking=picking,
        _fresh=fresh,
    )


def _resample(
    data: Floats, statistic: Statistic, n: int, rng: np.random.Generator, progress: Progress | None
) -> tuple[Floats, Ints]:
    """The statistic of n samples drawn from the data with replacement, and the last picks."""
    size = data.shape[-1]
    replicates = np.empty(n)
    rows = max(1, _BATCH // size)
    for start in range(0, n, rows):
        picks = rng.integers(size, size=(min(rows, n - start), size))
        replicates[start : start + rows] = statistic(data.take(picks, axis=-1))
        if progress:
            progress(start / n)
    return replicates, picks[-1]
