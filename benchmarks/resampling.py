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
    "max": np.max,
}


def _against_scipy(statistic: str, size: int, n: int) -> Result:
    data = np.random.default_rng(1).gamma(2, size=size)
    ours, theirs = best_times(
        lambda: bootstrap(data, statistic, n, seed=1),
        lambda: stats.bootstrap((data,), _FUNCTIONS[statistic], n_resamples=n, rng=1),
        repeats=3,
    )
    return Result(
        name=f"Bootstrap of the {statistic} with BCa, {size:,} values × {n:,} resamples",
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
    times = [_against_scipy(statistic, 1000, 10_000) for statistic in _FUNCTIONS]
    return [*times, _against_scipy("mean", 30, 10_000), _memory(10_000, 10_000)]
