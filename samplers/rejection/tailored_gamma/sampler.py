"""Gamma draws with a shape below 1, made on the log scale."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.findings import Finding, Fix, InputError
from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.core.runs import Bools, Floats
from samplers.densities.base import Density
from samplers.densities.fit_tests import Fit, goodness_of_fit
from samplers.densities.sources.dispatch import density
from samplers.rejection.accept_reject.exact import is_wasteful, low_acceptance
from samplers.rejection.record import Tries
from samplers.rejection.tailored_gamma.envelopes import ENVELOPES, GammaEnvelope

#: Below this, ln x itself overflows.
SMALLEST_SHAPE = 1e-300
#: Half of the smallest double: anything less rounds to 0.
LOG_ROUNDS_TO_ZERO = -1075 * math.log(2)


def tailored_gamma(
    shape: float, *, method: str = "liu-martin-syring", n: int = 10_000, seed: Seed = None
) -> "TailoredGammaRun":
    """Make n proposals for Gamma(shape, rate 1), with 0 < shape < 1.

    `method` is "liu-martin-syring", "ahrens-dieter", "best" or "kundu-gupta". With a tiny shape
    many draws are too small for a double, so use the run's `log_samples`.
    """
    shape = _checked_shape(shape)
    envelope = ENVELOPES[checks.one_of("method", method, ENVELOPES)](shape)
    n = checks.whole("n", n)
    *ours, spare = streams(seed, 4)
    coin, position, u = (open_uniforms(rng, n) for rng in ours)
    log_x, accepted = propose_and_test(envelope, coin, position, u)
    return TailoredGammaRun(
        shape=shape,
        method=method,
        envelope=envelope,
        log_proposals=log_x,
        uniforms=u,
        accepted=accepted,
        findings=_findings(envelope, n),
        _spare_seed=int(spare.integers(2**63)),
    )


def propose_and_test(
    envelope: GammaEnvelope, coin: Floats, position: Floats, u: Floats
) -> tuple[Floats, Bools]:
    """Pick a part of the envelope by its area, draw ln x from it, and keep it or not."""
    at_pole = coin < envelope.pole_share
    log_x = np.where(at_pole, envelope.from_pole(position), envelope.from_tail(position))
    return log_x, np.log(u) <= envelope.log_ratio(log_x)


def cdf_of_log(shape: float, log_x: ArrayLike) -> Floats:
    """P(ln X ≤ log_x), also where x underflows: there it is x^α / Γ(1 + α)."""
    log_x = np.asarray(log_x, dtype=float)
    near_zero = np.exp(shape * np.minimum(log_x, 0) - special.gammaln(1 + shape))
    return np.where(log_x < -40, near_zero, special.gammainc(shape, np.exp(log_x.clip(-40, 40))))


def _findings(envelope: GammaEnvelope, n: int) -> tuple[Finding, ...]:
    if not is_wasteful(rate := envelope.acceptance_rate, n):
        return ()
    cause = "this envelope is cut for a small shape, and grows without bound as α nears 1"
    return (low_acceptance(rate, n, cause, Fix("Use Kundu–Gupta", {"method": "kundu-gupta"})),)


def _checked_shape(shape: object) -> float:
    alpha = checks.real("shape", checks.positive("shape", shape), low=SMALLEST_SHAPE)
    if alpha >= 1:
        message = (
            f"shape must be below 1, but it is {alpha:g}. These envelopes are cut to fit the pole "
            "at 0, which is gone from shape 1 on. There, use adaptive rejection or the ratio of "
            "uniforms."
        )
        raise InputError("bad-setting", message, argument="shape")
    return alpha


@dataclass(frozen=True, kw_only=True, eq=False)
class TailoredGammaRun(Tries):
    """Every proposal, as ln x, with its uniform and its fate."""

    shape: float
    method: str
    envelope: GammaEnvelope
    log_proposals: Floats
    uniforms: Floats
    _spare_seed: int

    @cached_property
    def target(self) -> Density:
        return density(f"Gamma({self.shape!r}, 1)")

    @cached_property
    def log_samples(self) -> Floats:
        return self.log_proposals[self.accepted]

    @cached_property
    def samples(self) -> Floats:
        """The draws rounded to doubles, which makes `exact_zero_share` of them 0."""
        return np.exp(self.log_samples)

    @property
    def exact_acceptance_rate(self) -> float:
        return self.envelope.acceptance_rate

    @property
    def exact_log_mean(self) -> float:
        """E ln X."""
        return float(special.digamma(self.shape))

    @property
    def exact_zero_share(self) -> float:
        """The chance that a draw is too small for a double."""
        return float(cdf_of_log(self.shape, LOG_ROUNDS_TO_ZERO))

    @cached_property
    def ordinary_zero_share(self) -> float:
        """The share of zeros in n draws from NumPy's own gamma generator."""
        draws = np.random.default_rng(self._spare_seed).gamma(self.shape, size=len(self.accepted))
        return float(np.mean(draws == 0))

    @property
    def ranking(self) -> dict[str, float]:
        """Each method's exact acceptance rate at this shape, the highest first."""
        envelopes = {method: kind(self.shape) for method, kind in ENVELOPES.items()}
        # Areas still differ at shapes where every rate rounds to 1; ties keep the later method.
        order = sorted(envelopes, key=lambda method: -envelopes[method].log_area)[::-1]
        return {method: envelopes[method].acceptance_rate for method in order}

    @cached_property
    def fit(self) -> Fit | None:
        """A test of `log_samples` against the law of ln X."""
        return goodness_of_fit(cdf_of_log(self.shape, self.log_samples), density("Uniform(0, 1)"))

    def observed_rates(self, shapes: ArrayLike, n: int = 2000) -> dict[str, Floats]:
        """Each method's acceptance rate in n fresh proposals at each of `shapes`."""
        alphas = [_checked_shape(alpha) for alpha in np.ravel(shapes)]
        n = checks.whole("n", n)
        checks.within_budget("shapes × n", len(alphas) * n, checks.MAX_DRAWS, argument="n")
        rates = {method: np.empty(len(alphas)) for method in ENVELOPES}
        rng = np.random.default_rng([self._spare_seed, 1])
        for i, alpha in enumerate(alphas):
            uniforms = open_uniforms(rng, (3, n))  # shared, so that luck hits all four alike
            for method, kind in ENVELOPES.items():
                rates[method][i] = propose_and_test(kind(alpha), *uniforms)[1].mean()
        return rates

    def table(self) -> dict[str, NDArray[Any]]:
        return {
            "log_proposal": self.log_proposals,
            "uniform": self.uniforms,
            "accepted": self.accepted,
        }
