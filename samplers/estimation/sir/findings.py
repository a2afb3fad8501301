"""When a resample cannot stand for the target. Uncached, as the target may hold private data."""

import math
from collections.abc import Iterator

import numpy as np

from samplers.core.findings import Finding, Fix, InputError
from samplers.core.runs import Floats
from samplers.core.wording import describe_regions, describe_share
from samplers.densities.base import Density
from samplers.densities.rare_parts import rare_parts, too_rare
from samplers.densities.sources.dispatch import density
from samplers.estimation.sample_size import far_off, hidden_share
from samplers.estimation.sir.exact import Stages, WeightLaw, stages, weight_law
from samplers.estimation.sir.record import SIRRun
from samplers.proposals.candidates import candidates
from samplers.proposals.ratio import blame

_FEW = 50
_SMALL_SHARE = 0.25
_LARGEST_SCALE = 1e99  # that a named law takes
#: Shares whose loss matters: always, and if draws from the target itself would lose far less.
_MUCH, _SOME = 0.5, 0.2
_MOST_DRAWS_TO_SUGGEST = 100_000


def sir_findings(
    f: Density, g: Density, weights: WeightLaw, laws: Stages, m: int
) -> tuple[Finding, ...]:
    found = [*f.findings, *(finding for finding in g.findings if finding not in f.findings)]
    square, gaps, share = weights.mean_square, weights.gaps, weights.missed
    if gaps:
        message = (
            f"The proposal never lands at {describe_regions(gaps, discrete=f.discrete)}, where the "
            f"target has {describe_share(share)} of its mass. No resample can hold those values."
        )
        found.append(Finding("support-not-covered", message, gaps, better_proposal(f, m)))
    if square.status == "divergent":
        place, regions = blame(f, square.where)
        message = (
            f"The proposal lands too seldom{place or ' in part of the target'}, so the weights "
            "have infinite variance. A rare draw there takes much of the weight, and until one "
            "comes the resample is short of that part."
        )
        found.append(Finding("infinite-variance", message, regions, better_proposal(f, m)))
    elif share < 1 and _is_degenerate(efficiency := weights.ess_share, m):
        message = (
            f"Few of the {m:,} draws land where the target is: they are worth about "
            f"{max(1.0, m * efficiency):.0f} from the target itself. The resample repeats those "
            "few many times. Propose closer to the target, or raise m."
        )
        fix = better_proposal(f, m) or _more_draws(efficiency)
        found.append(Finding("weight-degeneracy", message, fix=fix))
    elif square.status == "unknown":
        message = (
            "It could not be worked out whether the weights have a finite variance (the integral "
            "of f²/g). If they do not, a rare draw can take much of the weight."
        )
        found.append(Finding("not-established", message))
    elif not gaps and (unseen := _unseen(f, laws, m)):
        message = (
            f"m = {m:,} is too few to trust: {unseen} comes from where the proposal lands so "
            "seldom that a run can have no draw there. Propose closer to the target, or raise m."
        )
        fix = better_proposal(f, m) or _draws_that_see(f, laws, m)
        found.append(Finding("too-few-draws", message, fix=fix))
    return tuple(found)


def of_resample(run: SIRRun, laws: Stages) -> tuple[Finding, ...]:
    """For a sound set-up: the picks lack a rare part that matters, or their mean is far off."""
    f, n = run.target, run.picks.size
    if missed := too_rare(rare_parts(f, laws.cells), f, n, lambda: run.samples, n):
        return missed
    if not f.variance < math.inf:
        return ()
    of_weighing = laws.weighing(laws.cells.x).sd / math.sqrt(run.weights.size)
    error = math.hypot(of_weighing, math.sqrt(f.variance / n))
    return far_off("mean", float(run.samples.mean()) - f.mean, error)


def _unseen(f: Density, laws: Stages, m: int) -> str:
    """In words, what an unlucky run of m draws lacks; empty if that is nothing that matters."""

    def missed(sizes: Floats, chances: Floats) -> float:
        total = float(chances @ sizes)
        usable = 0 < total < math.inf
        return hidden_share(sizes / total, chances, m, centred=False) if usable else 0.0

    with np.errstate(all="ignore"):
        if not f.variance < math.inf:
            share = missed(laws.weights, laws.chances)
            return f"{share:.0%} of the target's mass" if share > _SOME else ""
        squares = (laws.cells.x - f.mean) ** 2
        share = missed(np.append(squares, 0.0) * laws.weights, laws.chances)
        if share > _MUCH or (share > _SOME and share > 2 * missed(squares, laws.cells.chances)):
            return f"{'nearly all' if share > 0.99 else f'{share:.0%}'} of the target's variance"
    return ""


def _draws_that_see(f: Density, laws: Stages, m: int) -> Fix | None:
    sizes = (size for size in (1000, 10_000, _MOST_DRAWS_TO_SUGGEST) if size > m)
    enough = next((size for size in sizes if not _unseen(f, laws, size)), None)
    return None if enough is None else Fix(f"Draw {enough:,}", {"m": enough})


def _is_degenerate(efficiency: float, m: int) -> bool:
    return efficiency < _SMALL_SHARE and m * efficiency < _FEW


def _more_draws(efficiency: float) -> Fix | None:
    if efficiency * _MOST_DRAWS_TO_SUGGEST < 2 * _FEW:
        return None
    m = 10 ** math.ceil(math.log10(2 * _FEW / efficiency))
    return Fix(f"Draw {m:,}", {"m": m})


def better_proposal(f: Density, m: int) -> Fix | None:
    """The first of a few laws fitted to the target that is checked to do well."""
    for text, g in _fitted(f):
        weights = weight_law(f, g)
        sound = weights.mean_square.status == "finite" and not weights.gaps
        if (
            sound
            and weights.ess_share >= max(0.1, min(_FEW / m, _SMALL_SHARE))
            and not _unseen(f, stages(f, g), m)
        ):
            return Fix(f"Propose from {text}", {"proposal": text})
    return None


def _fitted(f: Density) -> Iterator[tuple[str, Density]]:
    """First a Cauchy law on the target's quartiles, which suits a posterior's narrow peak."""
    low, middle, high = (float(q) for q in f.ppf([0.25, 0.5, 0.75]))
    if not f.discrete and 1 / _LARGEST_SCALE < (scale := (high - low) / 2) < _LARGEST_SCALE:
        digits = 2 - math.floor(math.log10(scale))
        text = f"Cauchy({round(middle, digits) + 0.0:.15g}, {scale:.2g})"
        yield text, density(text)
    yield from candidates(f)


def no_weight(f: Density, m: int) -> InputError:
    message = (
        f"None of the {m:,} draws landed where the target has mass, so there is nothing to "
        "resample. Propose closer to the target, or raise m."
    )
    fix = better_proposal(f, m)
    return InputError("support-not-covered", message, argument="proposal", fix=fix)
