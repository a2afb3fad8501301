"""One expectation by several estimators, each repeated to show its bias and variance."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import stats

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.randomness import Seed, streams
from samplers.core.runs import Floats, Ints, Progress, Run
from samplers.densities.base import Density
from samplers.densities.fit_tests import Fit
from samplers.densities.integrand import Integrand, IntegrandLike
from samplers.densities.sources.dispatch import DensityLike
from samplers.estimation import moments
from samplers.estimation.compare_estimators.arguments import read_setup
from samplers.estimation.compare_estimators.estimators import Importance, Rejection
from samplers.estimation.compare_estimators.findings import comparison_findings
from samplers.estimation.repeats import (
    MAX_REPEATS,
    Repeats,
    doubling_sizes,
    require_affordable,
    running_means,
)

_LARGEST_LOG_SCALE = 100.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Estimator:
    """One estimator's repeats. Its exact figures are n times a variance or bias, for large n."""

    #: "rejection" or "importance".
    method: str
    proposal: Density
    estimates: Repeats
    #: The means of w·h and of w.
    numerators: Repeats
    denominators: Repeats
    #: Per proposal. For rejection, the variance per kept draw is this times `acceptance_rate`.
    exact_variance: float
    exact_bias: float | None
    exact_numerator_variance: float
    exact_denominator_variance: float
    acceptance_rate: float | None


@dataclass(frozen=True, kw_only=True, eq=False)
class ComparisonRun(Run):
    target: Density
    h: Integrand
    self_normalized: bool
    estimators: tuple[Estimator, ...]
    #: E h(X) under the target: ±inf or NaN if it does not exist.
    exact: float

    @property
    def sizes(self) -> Ints:
        return self.estimators[0].estimates.sizes

    @cached_property
    def levene(self) -> Fit | None:
        """Levene's test, about the medians, that the final estimates have equal variances."""
        groups = [e.estimates.final for e in self.estimators if e.estimates.final.size > 2]
        scale = max((float(np.ptp(group)) for group in groups), default=0.0)
        if len(groups) < 2 or not 0 < scale < math.inf:
            return None
        with np.errstate(all="ignore"):
            statistic, p_value = stats.levene(*(group / scale for group in groups))
        return Fit("Levene", float(statistic), float(p_value)) if np.isfinite(statistic) else None

    def table(self) -> dict[str, NDArray[Any]]:
        every = self.estimators
        shape = every[0].estimates.estimates.shape
        repeat, size = np.indices(shape).reshape(2, -1)
        return {
            "method": np.repeat([e.method for e in every], repeat.size),
            "proposal": np.repeat([e.proposal.text for e in every], repeat.size),
            "repeat": np.tile(repeat + 1, len(every)),
            "n": np.tile(self.sizes[size], len(every)),
            "estimate": np.ravel([e.estimates.estimates for e in every]),
            "numerator": np.ravel([e.numerators.estimates for e in every]),
            "denominator": np.ravel([e.denominators.estimates for e in every]),
        }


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
    """
    n = checks.whole("n", n, low=2)
    repeats = checks.whole("repeats", repeats, low=2, high=MAX_REPEATS)
    self_normalized = checks.flag("self_normalized", self_normalized)
    require_affordable(repeats, n, "repeats × n")
    setup = read_setup(target, proposals, h, rejection, self_normalized, parameters)
    f, function, methods = setup.f, setup.h, setup.methods
    require_affordable(repeats, n * len(methods), "repeats × n × estimators")

    sizes, estimators = doubling_sizes(n), []
    for i, (method, rng) in enumerate(zip(methods, streams(seed, len(methods)), strict=True)):
        means = []
        for done, stream in enumerate(rng.spawn(repeats), 1):
            means.append(_one_repeat(method, function, sizes, stream))
            if progress:
                progress((i + done / repeats) / len(methods))
        numerators, denominators = np.array(means).transpose(1, 0, 2)
        estimators.append(_summarise(method, function, sizes, numerators, denominators))

    return ComparisonRun(
        target=f,
        h=function,
        self_normalized=self_normalized,
        estimators=tuple(estimators),
        exact=moments.mean(f, function).value,
        findings=comparison_findings(setup, n),
    )


def _one_repeat(
    method: Importance | Rejection, h: Integrand, sizes: Ints, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """The running means of w·h and of w."""
    drawing, coins = rng.spawn(2)
    x = method.g.sample(int(sizes[-1]), drawing)
    w = method.weights(x, coins)
    with np.errstate(invalid="ignore", over="ignore"):
        terms = w * h.values(x)
    return running_means(np.where(np.isnan(terms), 0.0, terms), sizes), running_means(w, sizes)


def _summarise(
    method: Importance | Rejection, h: Integrand, sizes: Ints, top: Floats, bottom: Floats
) -> Estimator:
    with np.errstate(all="ignore"):
        estimates = top / bottom if method.self_normalized else top
    exact = moments.mean(method.f, h).value
    theory = method.theory(h)
    # The two halves of the ratio are reported for the target as typed, if doubles can hold that.
    log_Z = method.f.log_normalizer
    Z = math.exp(log_Z) if abs(log_Z) < _LARGEST_LOG_SCALE else 1.0
    return Estimator(
        method="rejection" if isinstance(method, Rejection) else "importance",
        proposal=method.g,
        estimates=Repeats(sizes=sizes, estimates=estimates, exact=exact),
        numerators=Repeats(sizes=sizes, estimates=Z * top, exact=Z * exact),
        denominators=Repeats(sizes=sizes, estimates=Z * bottom, exact=Z),
        exact_variance=theory.variance,
        exact_bias=theory.bias,
        exact_numerator_variance=Z * Z * theory.numerator_variance,
        exact_denominator_variance=Z * Z * theory.denominator_variance,
        acceptance_rate=method.acceptance_rate if isinstance(method, Rejection) else None,
    )
