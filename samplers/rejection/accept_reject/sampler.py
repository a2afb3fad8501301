"""Accept–reject: keep the part of a uniform cloud under Mg that lies under f."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.findings import InputError
from samplers.core.logs import exp
from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.densities.sources.dispatch import DensityLike
from samplers.proposals.candidates import read_laws
from samplers.proposals.ratio import log_ratio, peak, proposal_fix
from samplers.rejection.accept_reject import exact
from samplers.rejection.record import RejectionRun

_FIRST_BATCH, _LARGEST_BATCH = 2**12, 2**18


@dataclass(frozen=True, kw_only=True, eq=False)
class AcceptRejectRun(RejectionRun):
    """Every try of an accept–reject run, beside the exact answers.

    `M` and `smallest_M` are inf or 0 when a double cannot hold them; their logs are still right.
    """

    proposal: Density
    M: float
    log_M: float
    #: Log of sup f/g over where g > 0; inf if f/g is unbounded.
    log_smallest_M: float
    #: Where sup f/g is reached or approached. It may be ±inf.
    peak_at: float
    uniforms: Floats
    #: f/(Mg) at each proposal. It is above 1 where the envelope is too low.
    accept_probability: Floats
    exact_acceptance_rate: float

    @property
    def smallest_M(self) -> float:
        return exp(self.log_smallest_M)

    @property
    def tries_per_draw(self) -> float:
        return self.proposals.size / self.samples.size if self.samples.size else math.inf

    @property
    def exact_tries_per_draw(self) -> float:
        return 1 / self.exact_acceptance_rate if self.exact_acceptance_rate else math.inf

    @cached_property
    def law(self) -> Density | None:
        """What the draws really follow: min(f, Mg), normalised. None if g misses f altogether."""
        return exact.law_of_draws(self.target, self.proposal, self.log_M)

    def table(self) -> dict[str, NDArray[Any]]:
        return {
            "proposal": self.proposals,
            "uniform": self.uniforms,
            "accept_probability": self.accept_probability,
            "accepted": self.accepted,
        }


def accept_reject(
    target: DensityLike,
    proposal: DensityLike,
    n: int = 10_000,
    M: float | None = None,
    seed: Seed = None,
    *,
    count: Literal["tries", "accepted"] = "tries",
) -> AcceptRejectRun:
    """Draw x from the proposal g, and keep it with probability f(x) / (M g(x)).

    The kept draws follow the target f exactly if f ≤ Mg everywhere, and a share ∫f / M of the
    tries is kept. Otherwise they follow min(f, Mg), and `findings` says so.

    M multiplies the normalised proposal and is compared with the target as typed. `M=None` takes
    the smallest valid M, or raises `unbounded-ratio` if there is none. The proposal "box" is
    uniform over the target's support. `count` says whether n counts tries or accepted draws.
    """
    n = checks.whole("n", n)
    M = None if M is None else checks.positive("M", M)
    checks.one_of("count", count, ("tries", "accepted"))
    rngs = streams(seed, 2)
    f, g = read_pair(target, proposal)
    log_M = exact.smallest_log_M(f, g) if M is None else math.log(M)
    rate = exact.acceptance_rate(f, g, log_M)

    if count == "tries":
        x, u, accept_probability = _try(f, g, log_M, n, rngs)
    else:
        exact.require_affordable(f, g, log_M, n)
        x, u, accept_probability = _try_until(f, g, log_M, n, rngs)

    return AcceptRejectRun(
        target=f,
        proposal=g,
        M=exp(log_M) if M is None else M,
        log_M=log_M,
        log_smallest_M=peak(f, g).log_value,
        peak_at=peak(f, g).at,
        proposals=x,
        uniforms=u,
        accept_probability=accept_probability,
        accepted=u <= accept_probability,
        exact_acceptance_rate=rate,
        findings=exact.findings(f, g, log_M, n if count == "tries" else math.inf),
    )


def _try(
    f: Density, g: Density, log_M: float, tries: int, rngs: list[np.random.Generator]
) -> tuple[Floats, Floats, Floats]:
    """The method itself: x is accepted when u ≤ f(x) / (M g(x))."""
    x = g.sample(tries, rngs[0])
    u = open_uniforms(rngs[1], tries)
    return x, u, exp(log_ratio(f, g, x) - log_M)


def _try_until(
    f: Density, g: Density, log_M: float, wanted: int, rngs: list[np.random.Generator]
) -> tuple[Floats, Floats, Floats]:
    """Try in batches, and stop at the try that gives the last draw wanted."""
    batches: list[tuple[Floats, Floats, Floats]] = []
    tries = 0
    # The sizes depend on neither n nor M, so that moving those keeps the random numbers.
    while tries < 2 * checks.MAX_DRAWS:
        size = min(max(tries, _FIRST_BATCH), _LARGEST_BATCH)
        x, u, accept_probability = _try(f, g, log_M, size, rngs)
        kept = np.flatnonzero(u <= accept_probability)
        end = kept[wanted - 1] + 1 if kept.size >= wanted else size
        batches.append((x[:end], u[:end], accept_probability[:end]))
        tries, wanted = tries + size, wanted - kept.size
        if wanted <= 0:
            x, u, accept_probability = map(np.concatenate, zip(*batches, strict=True))
            return x, u, accept_probability
    message = f"{tries:,} tries gave too few accepted draws. Lower n, or choose a closer proposal."
    raise InputError("too-large", message, argument="n")


def read_pair(target: DensityLike, proposal: DensityLike) -> tuple[Density, Density]:
    """The target and the proposal as densities of one kind. The proposal may be "box"."""
    return read_laws(target, proposal, lambda f: proposal_fix(f, M=None))
