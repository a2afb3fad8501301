"""Importance sampling: draw from g, and correct for it with the weights f/g."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.error_bars import Running, average, draws_needed, running_average
from samplers.core.findings import InputError
from samplers.core.logs import exp
from samplers.core.randomness import Seed, streams
from samplers.core.runs import Floats, Run
from samplers.core.weights import effective_size, pareto_k, relative_weights
from samplers.densities.base import Density
from samplers.densities.integrand import Integrand, IntegrandLike, integrand
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.estimation import moments
from samplers.estimation.importance_sampling import findings as importance_findings
from samplers.estimation.importance_sampling.optimal_proposal import optimal_proposal
from samplers.estimation.importance_sampling.variance_sweep import Sweep, variance_sweep
from samplers.proposals.candidates import read_proposal
from samplers.proposals.coverage import require_same_kind, uncovered
from samplers.proposals.ratio import log_ratio


@dataclass(frozen=True, kw_only=True, eq=False)
class ImportanceRun(Run):
    """Every draw of an importance sampler with its weight, beside the exact answers."""

    target: Density
    proposal: Density
    h: Integrand
    self_normalized: bool
    #: The draws. They follow the proposal, not the target.
    samples: Floats
    #: log f/g at each draw, with both normalised.
    log_weights: Floats
    #: h at each draw; 0 where it is undefined, which is only where the weight is 0.
    values: Floats
    estimate: float
    standard_error: float
    _plain_seed: int = field(repr=False)

    @cached_property
    def weights(self) -> Floats:
        return exp(self.log_weights)

    @cached_property
    def ess(self) -> float:
        return effective_size(self.log_weights)

    @property
    def exact_ess(self) -> float:
        """What `ess` is near for large n: n / E w². It is 0 if the weights' variance is inf."""
        return self.samples.size * moments.ess_share(self.target, self.proposal)

    @property
    def exact_zero_share(self) -> float:
        """The chance that a draw lands where f = 0, and so has no weight."""
        return uncovered(self.proposal, self.target).share

    @cached_property
    def pareto_k(self) -> float | None:
        """The estimated tail shape of the weights. None if they have no tail, as when equal."""
        return pareto_k(self.log_weights)

    @cached_property
    def running(self) -> Running:
        """The estimate, its standard error and its 95% band after each draw."""
        return running_average(
            *_to_average(self.h, self.samples, self.values, self.log_weights, self.self_normalized)
        )

    @cached_property
    def plain(self) -> "ImportanceRun":
        """Plain Monte Carlo beside this run: as many draws, from the target itself."""
        return _run(self.target, self.target, self.h, self.samples.size, self._plain_seed, False)

    @property
    def exact(self) -> float:
        """E h(X) under the target: ±inf or NaN if it does not exist."""
        return moments.mean(self.target, self.h).value

    @property
    def exact_variance(self) -> float:
        """n times the variance of the estimate (its limit, if self-normalised). It may be inf."""
        return self._variance.value

    @property
    def exact_log_variance(self) -> float:
        """Its log, which tells an infinite variance from one that overflows a double."""
        return self._variance.log_abs

    @property
    def exact_standard_error(self) -> float:
        return exp(self._variance.log_abs / 2) / math.sqrt(self.samples.size)

    @property
    def exact_plain_variance(self) -> float:
        return moments.plain_variance(self.target, self.h).value

    @property
    def variance_ratio(self) -> float | None:
        """Plain Monte Carlo's variance over this estimator's. None if both are 0 or both inf."""
        log_ratio = moments.plain_variance(self.target, self.h).log_abs - self._variance.log_abs
        return None if math.isnan(log_ratio) else exp(log_ratio)

    @property
    def _variance(self) -> moments.Exact:
        return moments.variance(self.target, self.proposal, self.h, self.self_normalized)

    def n_needed(self, precision: float) -> float:
        """The n that gives a 95% interval of ± `precision`; inf if the variance is."""
        return draws_needed(self.exact_variance, precision)

    def variance_sweep(self, parameter: str | None = None) -> Sweep:
        """The exact variance as one of the proposal's parameters moves; by default its first."""
        return variance_sweep(self.target, self.proposal, self.h, self.self_normalized, parameter)

    def table(self) -> dict[str, NDArray[Any]]:
        return {
            "x": self.samples,
            "weight": self.weights,
            "h": self.values,
            "estimate": self.running.estimate,
            "standard_error": self.running.standard_error,
        }


def importance_sampling(
    target: DensityLike,
    proposal: DensityLike,
    h: IntegrandLike = "x",
    n: int = 10_000,
    seed: Seed = None,
    *,
    self_normalized: bool = False,
    h_parameters: Mapping[str, float] | None = None,
) -> ImportanceRun:
    """Estimate E h(X) under the normalised target f from draws of the proposal g.

    With weights w = f/g, the simple estimate is the mean of w·h. It is unbiased if g > 0 wherever
    hf ≠ 0. The self-normalised estimate Σwh / Σw needs g > 0 wherever f > 0 and has a bias of
    order 1/n, but does without f's constant. Either has infinite variance if g's tails are too
    light, and `findings` says so.

    The proposal "optimal" is the one of least variance, and "box" is uniform over the target.
    `h_parameters` gives values to the free letters of a typed h.
    """
    n = checks.whole("n", n)
    self_normalized = checks.flag("self_normalized", self_normalized)
    with checks.blaming("target"):
        f = density(target)
    function = integrand(h, h_parameters)
    importance_findings.require_defined(f, function)
    importance_findings.require_in_range(f, function)
    optimal = isinstance(proposal, str) and proposal.strip().lower() == "optimal"
    with checks.blaming("proposal"):
        g = (
            optimal_proposal(f, function, self_normalized)
            if optimal
            else read_proposal(proposal, f)
        )
    require_same_kind(
        f, g, lambda: importance_findings.better_proposal(f, function, self_normalized, n)
    )
    return _run(f, g, function, n, seed, self_normalized, optimal=optimal)


def _run(
    f: Density,
    g: Density,
    h: Integrand,
    n: int,
    seed: Seed,
    self_normalized: bool,
    *,
    optimal: bool = False,
) -> ImportanceRun:
    rng, spare = streams(seed, 2)

    x = g.sample(n, rng)
    log_w = np.zeros(n) if g == f else log_ratio(f, g, x) - f.log_normalizer
    values = h.values(x)
    if np.isnan(values).any():
        values = np.where(np.isnan(values), 0.0, values)
    if self_normalized and log_w.max() == -np.inf:
        raise _no_weight(f, h, n)
    estimate, standard_error = average(*_to_average(h, x, values, log_w, self_normalized))

    return ImportanceRun(
        target=f,
        proposal=g,
        h=h,
        self_normalized=self_normalized,
        samples=x,
        log_weights=log_w,
        values=values,
        estimate=estimate,
        standard_error=standard_error,
        findings=importance_findings.findings(f, g, h, self_normalized, n, optimal=optimal),
        _plain_seed=int(spare.integers(2**53)),
    )


def _to_average(
    h: Integrand, x: Floats, values: Floats, log_w: Floats, self_normalized: bool
) -> tuple[Floats, Floats | None]:
    """The method itself: average w·h, or take the average of h weighted by w."""
    if self_normalized:
        w = relative_weights(log_w)
        return np.where(w > 0, values, 0.0), w
    with np.errstate(over="ignore", invalid="ignore"):
        terms = np.exp(log_w) * values
        if (lost := ~np.isfinite(terms)).any():  # A factor overflowed; their product need not.
            sign, log_h = h.signed_log(x[lost])
            terms[lost] = np.nan_to_num(
                sign * np.exp(log_w[lost] + log_h), posinf=np.inf, neginf=-np.inf
            )
    return terms, None


def _no_weight(f: Density, h: Integrand, n: int) -> InputError:
    message = (
        f"With n = {n:,}, no draw landed where the target has mass, so the weights add up to 0 and "
        "cannot be normalised. Choose a proposal that covers the target, or raise n."
    )
    fix = importance_findings.better_proposal(f, h, True, n)
    return InputError("support-not-covered", message, argument="proposal", fix=fix)
