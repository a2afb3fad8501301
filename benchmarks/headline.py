"""Accept–reject and importance sampling at a million draws, beside hand-written NumPy."""

import tracemalloc
from collections.abc import Callable

import numpy as np
from scipy import special

from benchmarks.timing import Result, best_times
from samplers.estimation.importance_sampling.sampler import importance_sampling
from samplers.rejection.accept_reject.sampler import accept_reject

N = 1_000_000
TRIG = "(1 + cos(x)^2 + 2 sin(2x)^2) exp(-x^2/2)"


def _beta_by_hand() -> object:
    rng = np.random.default_rng(1)
    x, u = rng.random(N), rng.random(N)
    return x[u * 2.669744 <= x**1.7 * (1 - x) ** 5.3 / special.beta(2.7, 6.3)]


def _trig_by_hand() -> object:
    rng = np.random.default_rng(1)
    x, u = rng.standard_normal(N), rng.random(N)
    f = (1 + np.cos(x) ** 2 + 2 * np.sin(2 * x) ** 2) * np.exp(-(x**2) / 2)
    return x[u * 8.851531 * np.exp(-(x**2) / 2) / np.sqrt(2 * np.pi) <= f]


def _tail_by_hand() -> object:
    x = np.random.default_rng(1).exponential(size=N)
    terms = (x > 2.5) * np.exp(-(x**2) / 2) / np.sqrt(2 * np.pi) / np.exp(-x)
    return terms.mean(), terms.std(ddof=1) / np.sqrt(N)


def _gamma_by_hand() -> object:
    x = np.random.default_rng(1).exponential(1 / 0.4, size=N)
    w = x**1.5 * np.exp(-x) / (0.4 * np.exp(-0.4 * x))
    mean = np.average(x, weights=w)
    return mean, np.sqrt(np.sum((w * (x - mean)) ** 2)) / w.sum()


CASES: dict[str, tuple[Callable[[], object], Callable[[], object]]] = {
    "Accept–reject, Beta(2.7, 6.3) from a box": (
        lambda: accept_reject("Beta(2.7, 6.3)", "box", N, seed=1).samples,
        _beta_by_hand,
    ),
    "Accept–reject, a typed formula from a normal": (
        lambda: accept_reject(TRIG, "Normal(0, 1)", N, seed=1).samples,
        _trig_by_hand,
    ),
    "Importance, a normal tail from an exponential": (
        lambda: importance_sampling("Normal(0, 1)", "Exponential(1)", "x > 2.5", N, seed=1),
        _tail_by_hand,
    ),
    "Importance, a gamma mean, self-normalised": (
        lambda: importance_sampling(
            "Gamma(2.5, 1)", "Exponential(0.4)", "x", N, seed=1, self_normalized=True
        ),
        _gamma_by_hand,
    ),
}


def _peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def _retuning(name: str, run: Callable[[float, int], object]) -> Result:
    """A run on a new target against one that only moves n and the seed."""
    shapes, seeds = iter(np.linspace(2.1, 2.9, 5).tolist()), iter(range(5))
    run(2.0, 0)
    new, moved = best_times(lambda: run(next(shapes), 0), lambda: run(2.0, next(seeds)))
    return Result(
        f"{name}: new n and seed, against a new typed target",
        f"{1e3 * moved:.2f} ms",
        f"{1e3 * new:.1f} ms",
        f"{moved / new:.3f} of the time",
        "no new analysis (under 0.25)",
        moved < new / 4,
    )


def measure() -> list[Result]:
    results = []
    for name, (ours, by_hand) in CASES.items():
        mine, theirs = best_times(ours, by_hand, repeats=7)
        used, peer = _peak_megabytes(ours), _peak_megabytes(by_hand)
        results += [
            Result(
                f"{name}, 1,000,000 draws",
                f"{1e3 * mine:.0f} ms",
                f"{1e3 * theirs:.0f} ms (NumPy by hand)",
                f"{theirs / mine:.2f}× the speed",
                "at least 0.5×",
                theirs / mine >= 0.5,
            ),
            Result(
                f"{name}, peak memory allocated",
                f"{used:.0f} MB",
                f"{peer:.0f} MB (NumPy by hand)",
                f"{used / peer:.1f}×",
                "under 300 MB",
                used < 300,
            ),
        ]
    target = "x^{} exp(-x) on (0, inf)".format
    return [
        *results,
        _retuning(
            "Accept–reject",
            lambda a, i: accept_reject(target(a), "Exponential(0.3)", 1000 + i, 20 + i, seed=i),
        ),
        _retuning(
            "Importance",
            lambda a, i: importance_sampling(target(a), "Exponential(0.3)", n=1000 + i, seed=i),
        ),
    ]
