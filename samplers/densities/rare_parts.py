"""Parts of a law that are rare, and yet make much of its variance: a short run misses them."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from samplers.core.caching import remembered
from samplers.core.findings import Finding, Fix
from samplers.core.runs import Floats, Interval
from samplers.core.wording import describe_regions, describe_share
from samplers.densities.base import Density
from samplers.densities.cells import Cells, cells_of

_UNSEEN = 3.0  # e^-3 = 5% of runs see no event that has probability 3/n.
_RARE = 0.03  # So any run of 100 draws is expected to meet what is not rare.
#: A mode matters if it makes this much of the variance. Any tail makes much, so it needs more.
_OF_MODE, _OF_TAIL = 0.2, 0.9
_VALLEY = math.log(2)
_ENOUGH, _MOST_TO_SUGGEST = 9, 1_000_000


class RarePart(NamedTuple):
    regions: tuple[Interval, ...]
    chance: float
    #: Of the variance; where that is infinite, of the mean distance from the median.
    share: float


def missed_part(
    law: Density, draws: int, samples: Callable[[], Floats], n: int
) -> tuple[Finding, ...]:
    """The finding of an exact sampler whose setting `n` gave so many `draws` from the law."""
    return too_rare(_remembered_parts(law), law, draws, samples, n) if draws else ()


def too_rare(
    parts: tuple[RarePart, ...], law: Density, draws: int, samples: Callable[[], Floats], n: int
) -> tuple[Finding, ...]:
    """`too-few-draws` for the first part that the run has missed, or could easily have."""
    for regions, chance, share in parts:
        x = samples()
        hits = sum(int(np.count_nonzero((x >= low) & (x <= high))) for low, high in regions)
        if hits and draws * chance >= _UNSEEN:
            continue
        figure = "variance" if law.variance < math.inf else "mean's size"
        message = (
            f"Only {describe_share(chance)} of the target lies at "
            f"{describe_regions(regions, discrete=law.discrete)}, but that part makes "
            f"{'nearly all' if share > 0.99 else f'{share:.0%}'} of its {figure}. This run has "
            f"{hits or 'none'} of its {draws:,} draws there, so its figures can be far from the "
            "exact ones."
        )
        enough = 10 ** math.ceil(math.log10(max(2, _ENOUGH / chance / draws) * n))
        fix = Fix(f"Use n = {enough:,}", {"n": enough}) if enough <= _MOST_TO_SUGGEST else None
        return (Finding("too-few-draws", message, regions, fix),)
    return ()


@remembered
def _remembered_parts(law: Density) -> tuple[RarePart, ...]:
    return rare_parts(law, cells_of(law)) if math.isfinite(law.mean) else ()


def rare_parts(law: Density, cells: Cells) -> tuple[RarePart, ...]:
    """The far modes that matter, and the tails if they hold nearly everything."""
    x, chances = cells
    if not math.isfinite(law.mean) or x.size < 2 or law.variance == 0:
        return ()
    middle = int(np.searchsorted(np.cumsum(chances), 0.5))
    with np.errstate(all="ignore"):
        distances = np.abs(x - x[middle])
        if law.variance < math.inf:
            shares = chances * ((x - law.mean) / math.sqrt(law.variance)) ** 2
            shares /= max(1.0, shares.sum())
        else:
            shares = chances * distances / (chances @ distances)
    return (*_far_modes(law, cells, shares, middle), *_tails(law, cells, shares, distances, middle))


def _far_modes(law: Density, cells: Cells, shares: Floats, middle: int) -> Iterator[RarePart]:
    """On each side, what lies past the outermost valley that has enough beyond it."""
    for side in (-1, 1):
        x, chances, share = (values[middle::side] for values in (*cells, shares))
        chance_on, share_on = (np.cumsum(values[::-1])[::-1] for values in (chances, share))
        if not np.any((chance_on < _RARE) & (share_on >= _OF_MODE)):
            continue
        between = x[:-1] / 2 + x[1:] / 2
        between = np.round(between) if law.discrete else between
        floor, heights = law.logpdf(between), law.logpdf(x[1:])
        dips = floor < np.maximum.accumulate(heights[::-1])[::-1] - _VALLEY
        # A valley is as deep here as anywhere before it, and is no mere hole between two integers.
        dips &= (floor <= np.minimum.accumulate(floor)) & (share_on[1:] >= _OF_MODE)
        if law.discrete:
            dips &= (floor > -np.inf) | (np.abs(np.diff(x)) > np.abs(x[:-1] - x[0]) + 1)
        if dips.any() and chance_on[1 + (i := np.flatnonzero(dips)[-1])] < _RARE:
            region = _beyond(float(between[i]), side)
            yield RarePart((region,), float(chance_on[i + 1]), float(share_on[i + 1]))


def _tails(
    law: Density, cells: Cells, shares: Floats, distances: Floats, middle: int
) -> Iterator[RarePart]:
    """The values furthest from the median, as many as make nearly all the variance."""
    order = np.argsort(-distances)
    far = order[: np.searchsorted(np.cumsum(shares[order]), _OF_TAIL) + 1]
    if (chance := float(cells.chances[far].sum())) < _RARE:
        x, regions = cells.x, []
        for side in (-1, 1):
            beyond = far[side * (far - middle) > 0]
            if shares[beyond].sum() > 0.01:
                i = int(beyond[np.argmin(side * beyond)])
                edge = x[i] if law.discrete else x[i] / 2 + x[i - side] / 2
                regions.append(_beyond(float(edge), side))
        yield RarePart(tuple(regions), chance, float(shares[far].sum()))


def _beyond(edge: float, side: int) -> Interval:
    return (edge, math.inf) if side > 0 else (-math.inf, edge)
