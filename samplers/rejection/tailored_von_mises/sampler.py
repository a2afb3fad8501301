"""Von Mises draws from under two opposed exponentials.

With d the distance from the mean, ln f = κ(cos d − 1). Its tangent at d = a, mirrored about the
mean, is the log of the envelope.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import integrate, optimize, special

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.findings import Finding, Fix
from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.densities.fit_tests import Fit, goodness_of_fit
from samplers.densities.sources.dispatch import density
from samplers.rejection.accept_reject.exact import is_wasteful, low_acceptance
from samplers.rejection.record import Tries

#: The root of 1 + cos a = (π − a) sin a. A tangent further out dips below f before d = π.
LAST_VALID_TANGENT = 0.8104702831753706
TANGENT_RULES = ("safe", "least-area")
_SAFE_TANGENT = Fix("Use the safe tangent", {"tangent": "safe"})


def tailored_von_mises(
    kappa: float,
    *,
    mean: float = math.pi,
    tangent: float | str = "safe",
    truncated: bool = True,
    n: int = 10_000,
    seed: Seed = None,
) -> "TailoredVonMisesRun":
    """Make n proposals for the density ∝ exp(κ cos(x − mean)) on mean ± π.

    The default mean makes that exp(−κ cos x) on [0, 2π]. `tangent` is the distance a from the
    mean at which the envelope touches, or a rule: "safe" is min(0.81, 1/√κ), valid for every κ;
    "least-area" suits untruncated exponentials best, but is no envelope for κ < 1.702777.
    Unless `truncated`, the exponentials run on past mean ± π and are rejected there.
    """
    kappa = checks.real("kappa", checks.positive("kappa", kappa), low=1e-300, high=1e300)
    mean = checks.real("mean", mean, low=-1e6, high=1e6)
    truncated = checks.flag("truncated", truncated)
    envelope = OpposedExponentials(kappa, tangent_point(kappa, tangent), truncated)
    n = checks.whole("n", n)
    position, coin, u = (open_uniforms(rng, n) for rng in streams(seed, 3))

    d = envelope.distance(position)
    accepted = np.log(u) <= envelope.log_ratio(d)
    offsets = np.where(coin < 0.5, -d, d)

    return TailoredVonMisesRun(
        mean=mean,
        envelope=envelope,
        offsets=offsets,
        uniforms=u,
        accepted=accepted,
        findings=_findings(envelope, mean, n),
    )


def tangent_point(kappa: float, tangent: float | str) -> float:
    """The distance a that `tangent` stands for."""
    if not isinstance(tangent, str):
        return checks.real("tangent", tangent, low=1e-6 / max(1, kappa**0.5), high=math.pi / 2)
    if tangent not in TANGENT_RULES:
        raise checks.bad_setting("tangent", "safe, least-area or a number up to π/2", tangent)
    guess = 1 / math.sqrt(kappa)
    if tangent == "safe":
        return min(0.81, guess)
    if kappa <= 2 / math.pi:
        return math.pi / 2
    high = min(2 * guess, math.pi / 2)
    return optimize.brentq(lambda a: kappa * a * math.sin(a) - 1, guess / 2, high, xtol=1e-300)


@dataclass(frozen=True)
class OpposedExponentials:
    """The envelope, as a function of the distance d from the mean. f's peak is 1."""

    kappa: float
    a: float
    truncated: bool = True

    @property
    def slope(self) -> float:
        return self.kappa * math.sin(self.a)

    @property
    def _share_kept(self) -> float:
        return -math.expm1(-self.slope * math.pi) if self.truncated else 1.0

    def distance(self, u: Floats) -> Floats:
        """The exponential's quantiles."""
        return -np.log1p(-u * self._share_kept) / self.slope

    def log_target(self, d: ArrayLike) -> Floats:
        # cos d − 1 = −2 sin²(d/2), which keeps its digits when κ is large and d small.
        d = np.asarray(d)
        return np.where(d <= np.pi, -2 * self.kappa * np.sin(d / 2) ** 2, -np.inf)

    def log_envelope(self, d: ArrayLike) -> Floats:
        return self.log_target(self.a) - self.slope * (np.asarray(d) - self.a)

    def log_ratio(self, d: ArrayLike) -> Floats:
        return self.log_target(d) - self.log_envelope(d)

    @property
    def fails_from(self) -> float | None:
        """The distance beyond which f is above the envelope, if it ever is."""
        a = self.a

        def excess(d: float) -> float:
            return math.cos(d) - math.cos(a) + (d - a) * math.sin(a)

        if a <= LAST_VALID_TANGENT or excess(math.pi) <= 0:
            return None
        lowest = math.pi - a
        return optimize.brentq(excess, lowest, math.pi) if excess(lowest) < 0 else lowest

    @property
    def uncovered_share(self) -> float:
        """The share of the target's mass that lies above the envelope."""
        if (start := self.fails_from) is None:
            return 0.0
        area, _ = integrate.quad(
            lambda d: np.exp(self.log_target(d)) - np.exp(self.log_envelope(d)), start, math.pi
        )
        return max(0.0, area / (math.pi * float(special.i0e(self.kappa))))

    @property
    def acceptance_rate(self) -> float:
        covered = math.pi * float(special.i0e(self.kappa)) * (1 - self.uncovered_share)
        return min(1.0, covered * self.slope / self._share_kept * math.exp(-self.log_envelope(0)))


def _findings(envelope: OpposedExponentials, mean: float, n: int) -> tuple[Finding, ...]:
    findings = []
    if (d := envelope.fails_from) is not None:
        message = (
            f"The tangent at a = {envelope.a:.6g} is not an envelope: f is above it further than "
            f"{d:.4g} from the mean, so the far side of the circle gets too few draws. "
            f"a must be at most {LAST_VALID_TANGENT:.6f}."
        )
        regions = ((mean - math.pi, mean - d), (mean + d, mean + math.pi))
        findings.append(Finding("envelope-too-low", message, regions, _SAFE_TANGENT))
    if is_wasteful(rate := envelope.acceptance_rate, n):
        if not envelope.truncated and envelope.slope < 0.1:
            cause = "the exponentials run on far beyond the circle"
            fix = Fix("Cut them at ±π", {"truncated": True})
        else:
            cause, fix = "this tangent makes an envelope far larger than f", _SAFE_TANGENT
        findings.append(low_acceptance(rate, n, cause, fix))
    if 1 / math.sqrt(envelope.kappa) < 1e3 * math.ulp(mean):
        message = (
            f"At κ = {envelope.kappa:g} the draws are so close to {mean:g} that rounding to "
            "doubles makes many of them equal. Centre the law at 0."
        )
        findings.append(Finding("too-narrow", message, fix=Fix("Centre at 0", {"mean": 0.0})))
    return tuple(findings)


@dataclass(frozen=True, kw_only=True, eq=False)
class TailoredVonMisesRun(Tries):
    """Every proposal, as an offset from the mean, with its uniform and its fate."""

    mean: float
    envelope: OpposedExponentials
    offsets: Floats
    uniforms: Floats

    @property
    def kappa(self) -> float:
        return self.envelope.kappa

    @property
    def tangent(self) -> float:
        return self.envelope.a

    @cached_property
    def target(self) -> Density:
        with checks.blaming("kappa"):
            return density(f"VonMises({self.mean!r}, {self.kappa!r})")

    @cached_property
    def proposals(self) -> Floats:
        return self.mean + self.offsets

    @cached_property
    def samples(self) -> Floats:
        return self.proposals[self.accepted]

    @property
    def exact_acceptance_rate(self) -> float:
        return self.envelope.acceptance_rate

    @property
    def exact_resultant(self) -> float:
        """E cos(X − mean) under the target."""
        return float(special.i1e(self.kappa) / special.i0e(self.kappa))

    @cached_property
    def fit(self) -> Fit | None:
        return goodness_of_fit(self.samples, self.target)

    def table(self) -> dict[str, NDArray[Any]]:
        return {"proposal": self.proposals, "uniform": self.uniforms, "accepted": self.accepted}
