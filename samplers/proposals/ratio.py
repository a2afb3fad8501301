"""The ratio f/g of a target, as typed, to a normalised proposal: its peak, and what it implies."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from samplers.core.caching import remembered
from samplers.core.findings import Finding, Fix, InputError
from samplers.core.runs import Floats, Interval
from samplers.core.wording import describe_place, describe_regions, describe_share
from samplers.densities.analysis.extrema import regions_of, supremum, survey_of
from samplers.densities.analysis.survey import Survey
from samplers.densities.base import Density
from samplers.densities.sources.dispatch import density
from samplers.proposals.candidates import candidates
from samplers.proposals.coverage import uncovered
from samplers.proposals.underflow import growing_end

_BLOCK = 2**15  # points at a time, so that temporary arrays stay in the processor's cache
_GOOD_ACCEPTANCE = 0.3
_FAIR_ACCEPTANCE = 0.02


@dataclass(frozen=True)
class Peak:
    """The supremum of f/g over where g > 0. `at` may be an infinite end, or a pole."""

    log_value: float
    at: float
    established: bool = True

    @property
    def bounded(self) -> bool:
        return self.log_value < math.inf


def log_ratio(target: Density, proposal: Density, x: ArrayLike) -> Floats:
    """log f/g at points that g proposed. Never NaN or +inf."""
    x = np.atleast_1d(np.asarray(x, dtype=float))
    ratio = np.empty_like(x)
    with np.errstate(invalid="ignore"):
        for start in range(0, len(x), _BLOCK):
            block = slice(start, start + _BLOCK)
            ratio[block] = target.log_typed(x[block]) - proposal.logpdf(x[block])
    if not ratio.max(initial=-np.inf) < np.inf:
        # A draw was rounded onto a pole or an end of the support: use the number next to it.
        for towards in (np.inf, -np.inf):
            odd = ~(ratio < np.inf)
            ratio[odd] = _raw(target, proposal, np.nextafter(x[odd], towards))
        ratio[~(ratio < np.inf)] = -np.inf
    return ratio


def _raw(target: Density, proposal: Density, x: Floats) -> Floats:
    """log f/g, NaN where g = 0 or both have a pole."""
    log_g = proposal.logpdf(x)
    with np.errstate(invalid="ignore"):
        return np.where(log_g > -np.inf, target.log_typed(x) - log_g, np.nan)


def shared_support(target: Density, proposal: Density) -> Interval:
    return max(target.support[0], proposal.support[0]), min(target.support[1], proposal.support[1])


@remembered
def peak(target: Density, proposal: Density) -> Peak:
    """The smallest M with f ≤ Mg wherever g > 0, in logs: -inf if g misses f altogether."""
    if not uncovered(target, proposal).overlap:
        return Peak(-math.inf, math.nan)
    if end := growing_end(lambda x: _raw(target, proposal, x), [target, proposal]):
        return Peak(math.inf, end)
    top = supremum(
        lambda x: _raw(target, proposal, x),
        [target, proposal],
        support=shared_support(target, proposal),
    )
    return Peak(top.log_value, top.at, established=top.status != "unknown")


@remembered
def above(target: Density, proposal: Density, log_M: float) -> tuple[Interval, ...]:
    """The intervals where f > Mg > 0."""
    if peak(target, proposal).log_value <= log_M:
        return ()
    return regions_of(_survey(target, proposal), log_M)


@remembered
def _survey(target: Density, proposal: Density) -> Survey:
    at = peak(target, proposal).at
    return survey_of(
        lambda x: _raw(target, proposal, x),
        [target, proposal],
        support=shared_support(target, proposal),
        knots=[at] if math.isfinite(at) else [],
    )


@remembered
def sound_proposal(target: Density) -> str | None:
    """The text of a proposal checked to cover the target with f/g bounded and not wastefully so."""
    best, best_rate = None, _FAIR_ACCEPTANCE
    for text, candidate in candidates(target):
        rate = _best_acceptance(target, candidate)
        if rate >= _GOOD_ACCEPTANCE:
            return text
        if rate > best_rate:
            best, best_rate = text, rate
    if best is not None:
        return best
    try:  # No named law will do, but the target can be drawn by inversion.
        return target.text if _best_acceptance(target, density(target.text)) > 0.99 else None
    except InputError:
        return None


def _best_acceptance(target: Density, proposal: Density) -> float:
    if target.discrete != proposal.discrete or uncovered(target, proposal).regions:
        return 0.0
    top = peak(target, proposal)
    return math.exp(target.log_normalizer - top.log_value) if top.established else 0.0


def proposal_fix(target: Density, **also: float | str | None) -> Fix | None:
    """A fix that swaps in `sound_proposal`, and sets the arguments in `also`."""
    text = sound_proposal(target)
    return None if text is None else Fix(f"Propose from {text}", {"proposal": text, **also})


def unbounded_finding(
    target: Density, proposal: Density, consequence: str, **also: float | str | None
) -> Finding | None:
    """`unbounded-ratio` if f/g is unbounded. `consequence` is a sentence on what that costs."""
    top = peak(target, proposal)
    if top.bounded:
        return None
    if math.isinf(top.at):
        cause = "the proposal's tail is lighter than the target's"
    elif target.log_typed(top.at) < math.inf and proposal.logpdf(top.at) == -math.inf:
        cause = "the proposal falls to 0 there faster than the target does"
    else:
        cause = "the target rises there more steeply than the proposal"
    places = _unbounded_places(target, proposal)
    where = " and ".join(map(describe_place, places))
    message = f"f/g grows without bound {where}: {cause}. {consequence}"
    regions = tuple(blamed_region(target, at) for at in places)
    return Finding("unbounded-ratio", message, regions, proposal_fix(target, **also))


@remembered
def _unbounded_places(target: Density, proposal: Density) -> tuple[float, ...]:
    """Where f/g was found unbounded, and a like place on the other side of the target's median."""
    at, median = peak(target, proposal).at, float(target.ppf(0.5))
    low, high = shared_support(target, proposal)
    if not low < median < high:
        return (at,)
    half = (low, median) if at > median else (median, high)
    other = supremum(lambda x: _raw(target, proposal, x), [target, proposal], support=half)
    alike = other.status == "unbounded" and math.isinf(other.at) == math.isinf(at)
    return tuple(sorted({at, other.at})) if alike else (at,)


def blamed_region(target: Density, at: float) -> Interval:
    """What to mark for trouble at a point, or at an infinite end: there, the target's last 1%."""
    if math.isfinite(at):
        return (at, at)
    return (float(target.isf(0.01)), at) if at > 0 else (at, float(target.ppf(0.01)))


def blame(target: Density, at: float | None) -> tuple[str, tuple[Interval, ...]]:
    """Words to put after "diverges", and the regions to mark. Both are empty without a place."""
    return ("", ()) if at is None else (f" {describe_place(at)}", (blamed_region(target, at),))


def uncovered_finding(
    target: Density, proposal: Density, consequence: str, **also: float | str | None
) -> Finding | None:
    """`support-not-covered` if g = 0 where f > 0. `consequence` is a sentence on the cost."""
    gap = uncovered(target, proposal)
    if not gap.regions:
        return None
    where = describe_regions(gap.regions, discrete=target.discrete)
    message = (
        f"The proposal never lands at {where}, where the target has "
        f"{describe_share(gap.share)} of its mass. {consequence}"
    )
    return Finding("support-not-covered", message, gap.regions, proposal_fix(target, **also))
