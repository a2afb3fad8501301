"""Where a target has mass that a proposal never reaches."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from samplers.core.caching import remembered
from samplers.core.findings import Fix, InputError
from samplers.core.intervals import joined, without
from samplers.core.runs import Interval
from samplers.densities.base import Density

# Below this a gap is the underflow of a proposal's density, not the end of its support.
_LEAST_SHARE = 1e-280
_MOST_POINTS = 100_000


@dataclass(frozen=True)
class Uncovered:
    """The `regions` where f > 0 but g = 0, and the `share` of the target's mass in them."""

    regions: tuple[Interval, ...]
    share: float
    #: False if the two supports do not meet at all.
    overlap: bool = True


def require_same_kind(
    target: Density, proposal: Density, fix: Callable[[], Fix | None] = lambda: None
) -> None:
    """Refuse to compare a mass function with a density. `fix` is only called then."""
    if target.discrete == proposal.discrete:
        return
    if target.discrete:
        kinds, example = ("discrete", "continuous"), "Geometric(0.25) or DiscreteUniform(0, 10)"
    else:
        kinds, example = ("continuous", "discrete"), "Normal(0, 1) or Uniform(0, 1)"
    message = (
        f"The target is {kinds[0]} but the proposal is {kinds[1]}, so f/g has no meaning. "
        f"Choose a {kinds[0]} proposal, such as {example}."
    )
    raise InputError("kind-mismatch", message, argument="proposal", fix=fix())


@remembered
def uncovered(target: Density, proposal: Density) -> Uncovered:
    """The part of the target that the proposal misses. No regions if it misses nothing."""
    gaps = without(target.pieces, proposal.pieces, discrete=target.discrete)
    if target.discrete:
        gaps = list(joined([*gaps, *_missed_points(target, proposal)], 1))
    else:
        gaps = [(a, b) for a, b in gaps if not math.isclose(a, b, rel_tol=1e-12)]
    shares = masses(target, gaps)
    real = tuple(gap for gap, share in zip(gaps, shares, strict=True) if share > _LEAST_SHARE)
    overlap = bool(without(target.pieces, gaps, discrete=target.discrete))
    return Uncovered(real, min(1.0, math.fsum(shares)) if real else 0.0, overlap)


def masses(law: Density, regions: Sequence[Interval]) -> list[float]:
    """The probability of each closed interval, from whichever tail keeps its digits."""
    if not regions:
        return []
    low, high = np.array(regions, dtype=float).T
    if law.discrete:
        low = low - 1
    below = law.cdf(low)
    inside = np.where(below < 0.5, law.cdf(high) - below, law.sf(low) - law.sf(high))
    return [max(float(p), 0.0) for p in inside]


def weightiest(law: Density, regions: Sequence[Interval]) -> list[Interval]:
    """The regions by falling probability, without those that hold next to none of their total."""
    shares = np.array(masses(law, regions))
    least = 1e-9 * shares.max(initial=0.0)
    return [regions[i] for i in np.argsort(-shares, kind="stable") if shares[i] >= least]


def _missed_points(target: Density, proposal: Density) -> list[Interval]:
    """Runs of integers in the target's bulk with g = 0: a mass function may have endless holes."""
    start = max(float(target.ppf(1e-12)), proposal.support[0])
    end = min(float(target.isf(1e-12)), proposal.support[1], start + _MOST_POINTS)
    if not -np.inf < start <= end:
        return []
    k = np.arange(start, end + 1)
    missed = np.isneginf(proposal.log_typed(k)) & ~np.isneginf(target.log_typed(k))
    return [(point, point) for point in k[missed].tolist()]
