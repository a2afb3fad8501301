"""The record of a comparison of estimators."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core.caching import cached_property
from samplers.core.runs import Floats, Ints, Run
from samplers.core.summary import Figure
from samplers.core.terms import Terms
from samplers.densities.base import Density
from samplers.densities.fit_tests import Fit
from samplers.densities.integrand import Integrand, integrand
from samplers.estimation import moments
from samplers.estimation.compare_estimators.estimators import Importance, Rejection
from samplers.estimation.compare_estimators.summary import proposal_names, spread_figures
from samplers.estimation.repeats import Repeats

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

    @property
    def accepted_share(self) -> float | None:
        """Of all the proposals in all the repeats. It estimates `acceptance_rate`."""
        if self.acceptance_rate is None:
            return None
        return float(self.denominators.last.mean()) / self.denominators.exact * self.acceptance_rate

    @property
    def exact_final_bias(self) -> float | None:
        """The bias of an estimate from all n proposals."""
        return None if self.exact_bias is None else self.exact_bias / int(self.estimates.sizes[-1])

    @property
    def exact_final_mean_squared_error(self) -> float | None:
        if (bias := self.exact_final_bias) is None:
            return None
        return self.exact_variance / int(self.estimates.sizes[-1]) + bias * bias


@dataclass(frozen=True, kw_only=True, eq=False)
class ComparisonRun(Run):
    target: Density
    h: Integrand
    self_normalized: bool
    estimators: tuple[Estimator, ...]
    #: E h(X) under the target: ±inf or NaN if it does not exist.
    exact: float
    #: The proposals as they were typed, which may be words such as "optimal".
    _texts: tuple[str, ...]

    @property
    def named(self) -> list[tuple[str, Estimator]]:
        """Each estimator, after the name that it has in the figures."""
        names = ["Rejection", *proposal_names(self._texts)][-len(self.estimators) :]
        return list(zip(names, self.estimators, strict=True))

    @property
    def sizes(self) -> Ints:
        return self.estimators[0].estimates.sizes

    @cached_property
    def levene(self) -> Fit | None:
        """Levene's test, about the medians, that the final estimates have equal variances."""
        from scipy import stats  # Slow to import.

        groups = [e.estimates.final for e in self.estimators if e.estimates.final.size > 2]
        scale = max((float(np.ptp(group)) for group in groups), default=0.0)
        if len(groups) < 2 or not 0 < scale < math.inf:
            return None
        with np.errstate(all="ignore"):
            statistic, p_value = stats.levene(*(group / scale for group in groups))
        return Fit("Levene", float(statistic), float(p_value)) if np.isfinite(statistic) else None

    def heading(self) -> str:
        repeats = len(self.estimators[0].estimates.estimates)
        return (
            f"Estimators of the mean of {self.h.text} under {self.target.text}: "
            f"{repeats:,} repeats of n = {self.sizes[-1]:,}, and v is n × the variance"
        )

    def figures(self) -> list[Figure]:
        return spread_figures(self)

    @property
    def columns(self) -> tuple[str, str]:
        return ("Simulated", "Exact, large n")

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


def summarise(
    method: Importance | Rejection, h: Integrand, sizes: Ints, top: Floats, bottom: Floats
) -> Estimator:
    """An estimator's repeats beside their theory."""
    with np.errstate(all="ignore"):
        estimates = top / bottom if method.self_normalized else top
    exact = moments.mean(method.f, h).value
    theory = method.theory(h)
    # The two halves of the ratio are reported for the target as typed, if doubles can hold that.
    log_Z = method.f.log_normalizer
    Z = math.exp(log_Z) if abs(log_Z) < _LARGEST_LOG_SCALE else 1.0
    numerator_variance = Z * Z * theory.numerator_variance
    denominator_variance = Z * Z * theory.denominator_variance

    weights = method.terms(integrand("1"), as_ratio=False)

    def repeats(estimates: Floats, exact: float, variance: float, terms: Terms) -> Repeats:
        return Repeats(
            sizes=sizes, estimates=estimates, exact=exact, exact_variance=variance, _terms=terms
        )

    return Estimator(
        method="rejection" if isinstance(method, Rejection) else "importance",
        proposal=method.g,
        estimates=repeats(
            estimates, exact, theory.variance, method.terms(h, as_ratio=method.self_normalized)
        ),
        numerators=repeats(Z * top, Z * exact, numerator_variance, method.terms(h, as_ratio=False)),
        denominators=repeats(Z * bottom, Z, denominator_variance, weights),
        exact_variance=theory.variance,
        exact_bias=theory.bias,
        exact_numerator_variance=numerator_variance,
        exact_denominator_variance=denominator_variance,
        acceptance_rate=method.acceptance_rate if isinstance(method, Rejection) else None,
    )
