"""Accept–reject: keep the part of a uniform cloud under Mg that lies under f."""

import math
from typing import Literal, NamedTuple

import numpy as np
from numpy.random import Generator

from samplers.core import checks
from samplers.core.findings import InputError
from samplers.core.logs import exp
from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.core.runs import Bools, Floats
from samplers.densities.base import Density
from samplers.densities.sources.dispatch import DensityLike
from samplers.proposals.ratio import log_ratio, peak
from samplers.rejection.accept_reject import exact
from samplers.rejection.accept_reject.arguments import read_M, read_pair, require_affordable
from samplers.rejection.accept_reject.findings import findings
from samplers.rejection.accept_reject.record import AcceptRejectRun
from samplers.rejection.findings import too_few_accepted

_FIRST_BATCH, _LARGEST_BATCH = 2**12, 2**18


class Batch(NamedTuple):
    x: Floats
    u: Floats
    accept_probability: Floats
    accepted: Bools


def propose_and_test(
    f: Density, g: Density, log_M: float, n: int, for_x: Generator, for_u: Generator
) -> Batch:
    """The method itself, for n tries at once."""
    x = g.sample(n, for_x)  # Draw x from the proposal g,
    u = open_uniforms(for_u, n)  # and u from Uniform(0, 1).
    accept_probability = exp(log_ratio(f, g, x) - log_M)  # This is f(x) / (M g(x)).
    accepted = u <= accept_probability
    return Batch(x, u, accept_probability, accepted)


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

    With u uniform, the points (x, u·M·g(x)) are spread evenly under the envelope Mg. Those that
    also lie under f are spread evenly under f, so their x follows the target. A share ∫f / M of
    the tries is kept, so the best M is the smallest with f ≤ Mg everywhere.

    M multiplies the normalised proposal and is compared with the target as typed. `M=None` takes
    the smallest valid M. The proposal "box" is uniform over the target's support. `count` says
    whether n counts tries or accepted draws.

    It fails where Mg is below f: the draws then follow min(f, Mg), however many there are, and
    `findings` says so. If g has lighter tails than f no M is large enough, and `M=None` raises
    `unbounded-ratio`.

    Source: von Neumann (1951), "Various techniques used in connection with random digits".

    >>> run = accept_reject("Beta(2, 2)", "Uniform(0, 1)", n=3000, seed=1)
    >>> print(f"M = {run.M:.2f} keeps {run.exact_acceptance_rate:.0%} of the tries")
    M = 1.50 keeps 67% of the tries
    >>> print(f"{run.samples.mean():.1f}")
    0.5
    >>> accept_reject("Beta(2, 2)", "Uniform(0, 1)", M=1).findings[0].code
    'envelope-too-low'
    """
    n = checks.whole("n", n)
    M = None if M is None else checks.positive("M", M)
    checks.one_of("count", count, ("tries", "accepted"))
    for_x, for_u = streams(seed, 2)
    f, g = read_pair(target, proposal)
    M, log_M = read_M(f, g, M)  # The work is done in logs, as f and M may overflow.

    if count == "tries":
        tries = propose_and_test(f, g, log_M, n, for_x, for_u)
    else:
        require_affordable(f, g, log_M, n)
        tries = _until_accepted(f, g, log_M, n, for_x, for_u)

    return AcceptRejectRun(
        target=f,
        proposal=g,
        M=M,
        log_M=log_M,
        proposals=tries.x,
        uniforms=tries.u,
        accept_probability=tries.accept_probability,
        accepted=tries.accepted,
        log_smallest_M=exact.log_smallest_M(f, g),
        peak_at=peak(f, g).at,
        exact_acceptance_rate=exact.acceptance_rate(f, g, log_M),
        findings=findings(f, g, log_M, n if count == "tries" else math.inf)
        or too_few_accepted(f, tries.x, tries.accepted, n),
    )


def _until_accepted(
    f: Density, g: Density, log_M: float, n: int, for_x: Generator, for_u: Generator
) -> Batch:
    """Try in batches, and stop at the try that gives the nth draw."""
    batches: list[Batch] = []
    tries = draws = 0
    while draws < n:
        if tries >= 2 * checks.MAX_DRAWS:
            message = (
                f"{tries:,} tries gave too few accepted draws. "
                "Lower n, or choose a closer proposal."
            )
            raise InputError("too-large", message, argument="n")
        # The sizes depend on neither n nor M, so that moving those keeps the random numbers.
        size = min(max(tries, _FIRST_BATCH), _LARGEST_BATCH)
        batches.append(propose_and_test(f, g, log_M, size, for_x, for_u))
        tries += size
        draws += int(batches[-1].accepted.sum())
    joined = Batch._make(map(np.concatenate, zip(*batches, strict=True)))
    last = np.flatnonzero(joined.accepted)[n - 1]
    return Batch._make(column[: last + 1] for column in joined)
