"""The bootstrap against SciPy's, in time and in memory."""

import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from benchmarks.timing import Result, best_times
from samplers.estimation.bootstrap.sampler import bootstrap

_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "mean": np.mean,
    "median": np.median,
    "sd": partial(np.std, ddof=1),
    "variance": partial(np.var, ddof=1),
    "trimmed-mean": lambda x, axis: stats.trim_mean(x, 0.1, axis=axis),
    "max": np.max,
}


def _covariance(x: Any, y: Any, axis: int) -> Any:
    """SciPy always puts the sample on the last axis."""
    return np.vecdot(x - x.mean(axis, keepdims=True), y - y.mean(axis, keepdims=True))


#: In plain NumPy, which is quicker than pearsonr and linregress as they work out p-values too.
_OF_PAIRS: dict[str, Callable[..., Any]] = {
    "correlation": lambda x, y, axis: (
        _covariance(x, y, axis) / np.sqrt(_covariance(x, x, axis) * _covariance(y, y, axis))
    ),
    "slope": lambda x, y, axis: _covariance(x, y, axis) / _covariance(x, x, axis),
    "ratio": lambda x, y, axis: y.mean(axis) / x.mean(axis),
    "difference": lambda x, y, axis: y.mean(axis) - x.mean(axis),
}


def _against_scipy(statistic: str, size: int, n: int) -> Result:
    x, noise = np.random.default_rng(1).gamma(2, size=(2, size))
    paired = statistic in _OF_PAIRS
    columns, function = (x, x + noise) if paired else (x,), (_FUNCTIONS | _OF_PAIRS)[statistic]
    ours, theirs = best_times(
        lambda: bootstrap(columns if paired else x, statistic, n, seed=1),
        lambda: stats.bootstrap(columns, function, n_resamples=n, paired=paired, rng=1),
        repeats=3,
    )
    return Result(
        name=f"Bootstrap of the {statistic} with BCa, {size:,} rows × {n:,} resamples",
        ours=f"{1000 * ours:.1f} ms",
        peer=f"SciPy {1000 * theirs:.1f} ms",
        ratio=f"{theirs / ours:.1f}× as fast",
        target="≥ 1×",
        met=ours <= theirs,
    )


def _memory(size: int, n: int) -> Result:
    data = np.random.default_rng(1).gamma(2, size=size)
    tracemalloc.start()
    bootstrap(data, "median", n, seed=1)
    megabytes = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return Result(
        name=f"Bootstrap, peak allocation at {size:,} values × {n:,} resamples",
        ours=f"{megabytes:.0f} MB",
        peer="",
        ratio="",
        target="< 500 MB",
        met=megabytes < 500,
    )


def measure() -> list[Result]:
    times = [_against_scipy(statistic, 1000, 10_000) for statistic in _FUNCTIONS | _OF_PAIRS]
    times += [_against_scipy(statistic, 15, 10_000) for statistic in _OF_PAIRS]
    return [*times, _against_scipy("mean", 30, 10_000), _memory(10_000, 10_000)]
