"""The bootstrap: the data stand in for the law that they came from."""

import copy

import numpy as np
from numpy.typing import ArrayLike

from samplers.core import checks
from samplers.core.randomness import Seed, streams
from samplers.core.runs import Floats, Ints, Progress
from samplers.densities.sources.dispatch import DensityLike
from samplers.estimation.bootstrap import intervals
from samplers.estimation.bootstrap.arguments import MAX_RESAMPLES, read_confidence, read_data
from samplers.estimation.bootstrap.findings import bootstrap_findings
from samplers.estimation.bootstrap.record import BootstrapRun
from samplers.estimation.bootstrap.statistics import Statistic, statistic_named

_BATCH = 16_000  # So many picks stay in the processor's cache.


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
    for the mean of a law with infinite variance.

    Efron (1979), Annals of Statistics 7, 1-26.

    >>> run = bootstrap([1, 2, 4, 7, 9], seed=1)
    >>> print(f"{run.estimate:.1f} ± {run.exact_standard_error:.3f}")
    4.6 ± 1.345
    >>> abs(run.standard_error - run.exact_standard_error) < 0.1
    True
    """
    measure = statistic_named(statistic, q)
    n = checks.whole("n", n, low=2, high=MAX_RESAMPLES)
    confidence = read_confidence(confidence)
    drawing, picking, fresh = streams(seed, 3)
    values, known = read_data(data, law, size, n, drawing)

    estimate = float(measure(values))
    rng = copy.deepcopy(picking)
    replicates, last_picks = _resample(values, measure, n, rng, progress)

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


def _resample(
    data: Floats, statistic: Statistic, n: int, rng: np.random.Generator, progress: Progress | None
) -> tuple[Floats, Ints]:
    """The statistic of n samples drawn from the data with replacement, and the last picks."""
    size = data.size
    replicates = np.empty(n)
    rows = max(1, _BATCH // size)
    for start in range(0, n, rows):
        picks = rng.integers(size, size=(min(rows, n - start), size))
        replicates[start : start + rows] = statistic(data[picks])
        if progress:
            progress(start / n)
    return replicates, picks[-1]
