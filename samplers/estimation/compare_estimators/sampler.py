"""One expectation by several estimators, each repeated to show its bias and variance."""

from collections.abc import Mapping, Sequence

import numpy as np

from samplers.core import checks
from samplers.core.randomness import Seed, streams
from samplers.core.runs import Floats, Ints, Progress
from samplers.densities.integrand import Integrand, IntegrandLike
from samplers.densities.sources.dispatch import DensityLike
from samplers.estimation import moments
from samplers.estimation.compare_estimators.arguments import read_setup
from samplers.estimation.compare_estimators.estimators import Importance, Rejection
from samplers.estimation.compare_estimators.findings import comparison_findings
from samplers.estimation.compare_estimators.record import ComparisonRun, summarise
from samplers.estimation.repeats import (
    MAX_REPEATS,
    doubling_sizes,
    require_affordable,
    running_means,
)

_BATCH = 16_000  # So many draws stay in the processor's cache.


def compare_estimators(
    target: DensityLike,
    proposals: Sequence[DensityLike] | str,
    h: IntegrandLike = "x",
    n: int = 1000,
    seed: Seed = None,
    *,
    repeats: int = 100,
    rejection: DensityLike | None = "best",
    self_normalized: bool = True,
    parameters: Mapping[str, float] | None = None,
    progress: Progress | None = None,
) -> ComparisonRun:
    """Estimate E h(X) by rejection, and by importance sampling from each proposal, many times.

    Every repeat makes n proposals, and is read off after 2, 4, 8, ... of them. `proposals` may
    be one text with semicolons. `rejection` is the proposal to reject from: "best" takes the one
    of `proposals` that accepts most, and "none" leaves rejection out. `parameters` gives values to
    free letters, wherever they stand in the target, the proposals or h.

    The exact variances and biases are those for large n. An estimator whose variance is infinite
    can look the best of all in a hundred repeats, so read `findings` first.

    Liu (1996), Statistics and Computing 6, 113-119.

    >>> run = compare_estimators("Exponential(1)", "Exponential(0.5)", n=100, repeats=10, seed=1)
    >>> for estimator in run.estimators:
    ...     print(estimator.method, f"{estimator.exact_variance:.3f}")
    rejection 2.000
    importance 0.741
    """
    n = checks.whole("n", n, low=2)
    repeats = checks.whole("repeats", repeats, low=2, high=MAX_REPEATS)
    self_normalized = checks.flag("self_normalized", self_normalized)
    require_affordable(repeats, n, "repeats × n")
    setup = read_setup(target, proposals, h, rejection, self_normalized, parameters)
    f, h, methods = setup.f, setup.h, setup.methods
    require_affordable(repeats, n * len(methods), "repeats × n × estimators")

    sizes, estimators = doubling_sizes(n), []
    rows = max(1, _BATCH // n)
    for i, (method, rng) in enumerate(zip(methods, streams(seed, len(methods)), strict=True)):
        means = []
        for start in range(0, repeats, rows):
            count = min(rows, repeats - start)
            means.append(_repeat(method, h, sizes, rng.spawn(count)))
            if progress:
                progress((i + (start + count) / repeats) / len(methods))
        numerators, denominators = np.concatenate(means, axis=1)
        estimators.append(summarise(method, h, sizes, numerators, denominators))

    return ComparisonRun(
        target=f,
        h=h,
        self_normalized=self_normalized,
        estimators=tuple(estimators),
        exact=moments.mean(f, h).value,
        findings=comparison_findings(setup, n),
        _texts=setup.texts,
    )


def _repeat(
    method: Importance | Rejection, h: Integrand, sizes: Ints, rngs: list[np.random.Generator]
) -> tuple[Floats, Floats]:
    """The running means of w·h and of w, in a row for each generator."""
    x = np.array([method.g.sample(int(sizes[-1]), rng.spawn(1)[0]) for rng in rngs])
    w = method.weights(x, rngs)
    with np.errstate(invalid="ignore", over="ignore"):
        terms = w * h.values(x.ravel()).reshape(x.shape)
    return running_means(np.where(np.isnan(terms), 0.0, terms), sizes), running_means(w, sizes)
