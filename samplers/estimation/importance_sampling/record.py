"""The record of an importance sampler."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core.caching import cached_property
from samplers.core.error_bars import Z95, Running, draws_needed, running_average
from samplers.core.figures import merged
from samplers.core.findings import InputError
from samplers.core.logs import exp
from samplers.core.runs import Floats, Run
from samplers.core.summary import Figure
from samplers.core.weights import effective_size, pareto_k, relative_weights
from samplers.core.wording import counted
from samplers.densities.base import Density
from samplers.densities.integrand import Integrand
from samplers.estimation import moments
from samplers.estimation.effective_size import running_ess
from samplers.estimation.importance_sampling.optimal_proposal import optimal_proposal
from samplers.estimation.importance_sampling.summary import estimate_figures, weight_figures
from samplers.estimation.importance_sampling.variance_sweep import VarianceSweep, variance_sweep
from samplers.estimation.sample_size import terms_of
from samplers.proposals.coverage import uncovered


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
    #: What is averaged, and the weights of that average if it has any.
    _averaged: tuple[Floats, Floats | None] = field(repr=False)
    _run_plainly: Callable[[], "ImportanceRun"] = field(repr=False)

    @cached_property
    def weights(self) -> Floats:
        return exp(self.log_weights)

    @cached_property
    def ess(self) -> float:
        return effective_size(self.log_weights)

    @cached_property
    def running_ess(self) -> Floats:
        """`ess` after each draw."""
        return running_ess(self.log_weights)

    @property
    def largest_weight_share(self) -> float | None:
        """The largest weight over the sum of all. None if all are 0."""
        total = float(relative_weights(self.log_weights).sum())
        return 1 / total if total else None

    @property
    def zero_share(self) -> float:
        """The share of the draws that have no weight."""
        return float(np.mean(self.log_weights == -np.inf))

    @property
    def variance(self) -> float:
        """The variance per draw that this run saw, which estimates `exact_variance`."""
        return self.samples.size * self.standard_error * self.standard_error

    @property
    def is_flat(self) -> bool:
        """Whether all the draws gave one value, up to rounding."""
        spread = self.standard_error * math.sqrt(self.samples.size)
        return self.samples.size == 1 or spread <= 1e-12 * abs(self.estimate)

    @property
    def is_biased(self) -> bool:
        """Whether the proposal misses a part of the target that counts."""
        return any(finding.code == "support-not-covered" for finding in self.findings)

    def log_weight_at(self, x: Floats) -> Floats:
        """log f/g, and NaN where g = 0."""
        log_g = self.proposal.logpdf(x)
        with np.errstate(invalid="ignore"):
            return np.where(log_g > -np.inf, self.target.logpdf(x) - log_g, np.nan)

    @property
    def optimal_proposal(self) -> Density | None:
        """The proposal of least variance. None if there is none, as when μ does not exist."""
        try:
            return optimal_proposal(self.target, self.h, self.self_normalized)
        except InputError:
            return None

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
        return running_average(*self._averaged)

    @cached_property
    def plain(self) -> "ImportanceRun":
        """Plain Monte Carlo beside this run: as many draws, from the target itself."""
        return self._run_plainly()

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
    def error_bar(self) -> float | None:
        """`exact_standard_error`, if 1.96 of it covers often enough at this n."""
        terms = terms_of(self.target, self.proposal, self.h, self.self_normalized)
        return terms.vouch(self.exact_standard_error, self.samples.size)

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

    def precision_at(self, n: Floats) -> Floats:
        """The half-width of a 95% interval from n draws: the inverse of `n_needed`."""
        return Z95 * np.sqrt(self.exact_variance / n)

    def variance_sweep(self, parameter: str | None = None) -> VarianceSweep:
        """The exact variance as one of the proposal's parameters moves; by default its first."""
        return variance_sweep(self.target, self.proposal, self.h, self.self_normalized, parameter)

    def heading(self) -> str:
        draws = f"{counted(self.samples.size, 'draw')} from {self.proposal.text}"
        return (
            f"Importance sampling: the mean of {self.h.text} under {self.target.text}, by {draws}"
        )

    def figures(self) -> list[Figure]:
        return merged(estimate_figures(self), weight_figures(self))

    def table(self) -> dict[str, NDArray[Any]]:
        return {
            "x": self.samples,
            "weight": self.weights,
            "h": self.values,
            "estimate": self.running.estimate,
            "standard_error": self.running.standard_error,
        }
