"""Rejection and importance sampling as estimators of one form: Σ w·h / Σ w over draws of g.

Importance sampling weighs a draw by f/g. Rejection tosses a coin with the same mean: M or 0.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from samplers.core.caching import remembered
from samplers.core.logs import exp
from samplers.core.randomness import open_uniforms
from samplers.core.runs import Floats
from samplers.core.terms import Terms
from samplers.densities.analysis.integrals import integrate
from samplers.densities.base import Density
from samplers.densities.integrand import Integrand, integrand
from samplers.estimation import moments
from samplers.estimation.sample_size import terms_of
from samplers.proposals.coverage import uncovered
from samplers.proposals.ratio import log_ratio, peak


@dataclass(frozen=True)
class Theory:
    """n times an estimator's variance and bias, for large n, with f normalised."""

    variance: float
    #: None where there is no such expansion.
    bias: float | None
    numerator_variance: float
    denominator_variance: float


@dataclass(frozen=True)
class Importance:
    f: Density
    g: Density
    self_normalized: bool

    def weights(self, x: Floats, rngs: Sequence[np.random.Generator]) -> Floats:
        return exp(_log_ratios(self.f, self.g, x) - self.f.log_normalizer)

    def terms(self, h: Integrand, *, as_ratio: bool) -> Terms:
        return terms_of(self.f, self.g, h, as_ratio)

    def theory(self, h: Integrand) -> Theory:
        f, g = self.f, self.g
        return Theory(
            variance=moments.variance(f, g, h, self.self_normalized).value,
            bias=_ratio_bias(f, g, h) if self.self_normalized else _simple_bias(f, g, h),
            numerator_variance=moments.variance(f, g, h, False).value,
            denominator_variance=moments.variance(f, g, integrand("1"), False).value,
        )


@dataclass(frozen=True)
class Rejection:
    """With the smallest valid M. g must cover f, with f/g bounded."""

    f: Density
    g: Density
    self_normalized = True

    @property
    def acceptance_rate(self) -> float:
        return min(1.0, math.exp(self.f.log_normalizer - peak(self.f, self.g).log_value))

    def weights(self, x: Floats, rngs: Sequence[np.random.Generator]) -> Floats:
        """Each row of x tosses its coins with a new child of its own generator."""
        u = np.array([open_uniforms(rng.spawn(1)[0], x.shape[1]) for rng in rngs])
        accepted = np.log(u) <= _log_ratios(self.f, self.g, x) - peak(self.f, self.g).log_value
        return accepted / self.acceptance_rate

    def terms(self, h: Integrand, *, as_ratio: bool) -> Terms:
        """Those of draws from f, and one of no weight for a rejection."""
        kept, rate = terms_of(self.f, self.f, h, False), self.acceptance_rate
        weights = np.append(np.ones_like(kept.values), 0.0)
        chances = np.append(rate * kept.chances, 1 - rate)
        return Terms(np.append(kept.values, 0.0), chances, weights if as_ratio else None)

    def theory(self, h: Integrand) -> Theory:
        M = 1 / self.acceptance_rate
        mean, variance = moments.mean(self.f, h).value, moments.plain_variance(self.f, h).value
        exists = math.isfinite(mean)
        return Theory(
            variance=M * variance,
            bias=0.0 if exists else None,
            numerator_variance=M * variance + (M - 1) * mean * mean if exists else math.inf,
            denominator_variance=M - 1,
        )


def can_reject(f: Density, g: Density) -> bool:
    top = peak(f, g)
    return not uncovered(f, g).regions and top.bounded and top.log_value - f.log_normalizer < 500


def _log_ratios(f: Density, g: Density, x: Floats) -> Floats:
    return log_ratio(f, g, x.ravel()).reshape(x.shape)


def _simple_bias(f: Density, g: Density, h: Integrand) -> float | None:
    mean, limit = moments.mean(f, h).value, moments.limit(f, g, h, False).value
    return 0.0 if math.isfinite(mean) and math.isclose(mean, limit, rel_tol=1e-7) else None


@remembered
def _ratio_bias(f: Density, g: Density, h: Integrand) -> float | None:
    """−∫ (h − μ) f²/g, from the second-order expansion of a ratio of means."""
    variance = moments.variance(f, g, h, True)
    if uncovered(f, g).regions or not variance.finite:
        return None
    mean = moments.mean(f, h).value

    def signed_log(x: Floats) -> tuple[Floats, Floats]:
        sign, size = moments.deviation(h, mean, x)
        log_f, log_g = f.logpdf(x), g.logpdf(x)
        counts = (log_f > -np.inf) & (log_g > -np.inf)
        with np.errstate(invalid="ignore"):
            return np.where(counts, -sign, 0.0), np.where(counts, size + 2 * log_f - log_g, -np.inf)

    bias = integrate(signed_log, [f, g], knots=h.knots)
    if bias.status != "finite":
        return None
    return bias.value if abs(bias.value) > 1e-8 * math.sqrt(variance.value) else 0.0
