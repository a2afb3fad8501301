"""Squeezed rejection: accept–reject that evaluates f only when a cheap bound cannot decide."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.findings import Finding, Fix
from samplers.core.logs import exp
from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.core.runs import Bools, Floats
from samplers.core.wording import describe_regions
from samplers.densities.base import Density
from samplers.densities.sources.dispatch import DensityLike
from samplers.proposals import ratio
from samplers.rejection.accept_reject import exact as envelope_analysis
from samplers.rejection.accept_reject.sampler import read_pair
from samplers.rejection.record import RejectionRun
from samplers.rejection.squeezed_rejection import squeezes
from samplers.rejection.squeezed_rejection.squeezes import Squeeze, SqueezeLike


def squeezed_rejection(
    target: DensityLike,
    proposal: DensityLike,
    *,
    squeeze: SqueezeLike | None = None,
    parameters: Mapping[str, float] | None = None,
    steps: int = 16,
    n: int = 10_000,
    M: float | None = None,
    seed: Seed = None,
) -> "SqueezedRejectionRun":
    """Make n tries of accept–reject, accepting at once any point that lies under the squeeze s.

    If s ≤ f, the draws are those of `accept_reject` with the same seed, at less cost. Like Mg, s
    is compared with the target as typed. `squeeze=None` builds a staircase of `steps` steps under
    f, and `parameters` gives the values of a typed squeeze's free letters. A squeeze that rises
    above f runs, with the finding `squeeze-too-high`.
    """
    n = checks.whole("n", n)
    steps = checks.whole("steps", steps, high=squeezes.MAX_STEPS)
    M = None if M is None else checks.positive("M", M)
    for_x, for_u = streams(seed, 2)
    f, g = read_pair(target, proposal)
    s = squeezes.read(squeeze, parameters, f, steps)
    log_M = envelope_analysis.smallest_log_M(f, g) if M is None else math.log(M)

    x = g.sample(n, for_x)
    u = open_uniforms(for_u, n)
    squeezed = np.log(u) + log_M + g.logpdf(x) < s.log_values(x)
    undecided = ~squeezed
    accepted = squeezed.copy()
    accepted[undecided] = np.log(u[undecided]) + log_M <= ratio.log_ratio(f, g, x[undecided])

    return SqueezedRejectionRun(
        target=f,
        proposal=g,
        squeeze=s,
        M=exp(log_M) if M is None else M,
        log_M=log_M,
        proposals=x,
        uniforms=u,
        squeezed=squeezed,
        accepted=accepted,
        findings=envelope_analysis.findings(f, g, log_M, n) + _squeeze_findings(f, g, s),
    )


def _squeeze_findings(f: Density, g: Density, s: Squeeze) -> tuple[Finding, ...]:
    regions = squeezes.too_high(f, g, s)
    if not regions:
        return ()
    message = (
        f"The squeeze rises above f at {describe_regions(regions, discrete=f.discrete)}. There it "
        "accepts points that f would reject, so the draws follow max(f, s) up to Mg, not f."
    )
    typed = isinstance(s, squeezes.TypedSqueeze)
    fix = Fix("Build the squeeze automatically", {"squeeze": None}) if typed else None
    return (Finding("squeeze-too-high", message, regions, fix),)


@dataclass(frozen=True, kw_only=True, eq=False)
class SqueezedRejectionRun(RejectionRun):
    """Every try and its fate: accepted by the squeeze, accepted after evaluating f, or rejected."""

    proposal: Density
    squeeze: Squeeze
    M: float
    log_M: float
    uniforms: Floats
    #: The tries that were accepted without evaluating f.
    squeezed: Bools

    @property
    def evaluations(self) -> int:
        """How often f was evaluated for a try."""
        return int(np.count_nonzero(~self.squeezed))

    @property
    def saved_share(self) -> float:
        """The share of tries that needed no evaluation of f."""
        return float(self.squeezed.mean())

    @property
    def exact_saved_share(self) -> float:
        return squeezes.squeezed_share(self.target, self.proposal, self.squeeze, self.log_M)

    @cached_property
    def exact_acceptance_rate(self) -> float:
        f, g, s = self.target, self.proposal, self.squeeze
        if squeezes.too_high(f, g, s):
            return squeezes.acceptance_rate(f, g, s, self.log_M)
        return envelope_analysis.acceptance_rate(f, g, self.log_M)

    @cached_property
    def law(self) -> Density | None:
        """What the draws really follow: min(max(f, s), Mg). None if no try can be accepted."""
        f, g, s = self.target, self.proposal, self.squeeze
        if squeezes.too_high(f, g, s):
            return squeezes.law_of_draws(f, g, s, self.log_M)
        return envelope_analysis.law_of_draws(f, g, self.log_M)

    def table(self) -> dict[str, NDArray[Any]]:
        return {
            "proposal": self.proposals,
            "uniform": self.uniforms,
            "squeezed": self.squeezed,
            "accepted": self.accepted,
        }
