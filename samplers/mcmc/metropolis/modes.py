"""The modes of a law that matter, and whether a chain gets to them."""

import math
from itertools import pairwise

import numpy as np

from samplers.core.caching import remembered
from samplers.core.findings import Finding
from samplers.core.runs import Floats, Interval, Ints
from samplers.core.wording import describe_regions, describe_share
from samplers.densities.base import Density
from samplers.mcmc.metropolis.kernel import FINE, Grid, grid_of, kernel
from samplers.mcmc.metropolis.mesh import to_x
from samplers.mcmc.metropolis.moves import Move, any_step
from samplers.proposals.coverage import masses

_MATTERS = 0.1  # of the mass or of the variance; any less shifts the mean by under a tenth of an sd
_FEW_VISITS = 5
_SELDOM = 30  # steps for each visit; fewer, and the run is merely short


@remembered
def _valleys(law: Density, move: Move) -> Ints:
    """The boundaries between cells at which the density is under half that of a peak each side."""
    grid = grid_of(law, move, FINE)
    # Heights of the cells, with those of the boundaries between them: nothing across a gap.
    cells = np.log(grid.mass) - np.log(grid.high - grid.low)
    heights = np.repeat(cells, 2)[:-1]
    lower = np.minimum(cells[:-1], cells[1:])
    heights[1::2] = np.where(grid.low[1:] > grid.high[:-1], lower - 30, lower - 1e-9)
    heights += np.linspace(0, 1e-10, heights.size)  # Two equal floors are one valley.
    floors = np.flatnonzero((heights[1:-1] < heights[:-2]) & (heights[1:-1] < heights[2:])) + 1
    deep = [i for i in floors if min(_climb(heights[i:]), _climb(heights[i::-1])) >= math.log(2)]
    return np.array(deep, dtype=int) // 2


def _climb(heights: Floats) -> float:
    """How far they rise above the first, before they fall below it."""
    return float(heights[np.minimum.accumulate(heights) == heights[0]].max() - heights[0])


def _stakes(law: Density, grid: Grid) -> Floats:
    """Each cell's share of the mass and, in a second row, of the variance if there is one."""
    if not 0 < law.variance < math.inf:
        return np.stack([grid.mass, 0 * grid.mass])
    return np.stack([grid.mass, grid.mass * ((grid.x - law.mean) / math.sqrt(law.variance)) ** 2])


def seldom_entered(
    law: Density, move: Move, starts: list[float], steps: int, *, mixes: bool
) -> Finding | None:
    """What lies past the nearest valleys that a run may well not cross, by the kernel.

    If the chain `mixes` in the bulk, only a far side that matters is worth a finding.
    """
    valleys = _valleys(law, any_step(move))
    if not valleys.size:
        return None
    chain = kernel(law, move)
    grid, below = chain.grid, chain.below[valleys]
    stakes = _stakes(law, grid).cumsum(axis=1)
    sides = np.stack([stakes[:, valleys], stakes[:, -1:] - stakes[:, valleys]]).max(axis=1)
    seldom = chain.visits(steps)[:, valleys] < min(_FEW_VISITS / len(starts), steps / _SELDOM)
    hard = (seldom & (sides >= _MATTERS)).any(axis=0)
    if not mixes:
        # 1 if a run stays on one side throughout, and about 1/k if it crosses k times.
        stuck = chain.cdf_variances(steps)[valleys] / np.maximum(below * (1 - below), 1e-3)
        hard |= (stuck > 0.15) & (np.minimum(below, 1 - below) > 1e-3)
    if not hard.any():
        return None
    ends, beginnings = _shores(law, move, grid, valleys[hard])
    behind = ends / 2 + beginnings / 2 < starts[0]
    low, high = law.support
    regions: list[Interval] = []
    if behind.any():
        regions.append((low, float(ends[behind].max())))
    if not behind.all():
        regions.append((float(beginnings[~behind].min()), high))
    return _finding(law, grid, regions, "past a valley that a run crosses seldom or never")


def partition(law: Density, move: Move) -> tuple[Floats, list[Interval], Floats]:
    """The cuts between the modes, each mode's stretch of x, and its share of mass or variance."""
    valleys, grid = _valleys(law, any_step(move)), grid_of(law, move, FINE)
    stakes = np.add.reduceat(_stakes(law, grid), np.append(0, valleys + 1), axis=1).max(axis=0)
    ends, beginnings = _shores(law, move, grid, valleys)
    modes = zip(
        [law.support[0], *beginnings.tolist()], [*ends.tolist(), law.support[1]], strict=True
    )
    return ends / 2 + beginnings / 2, list(modes), stakes


def never_entered(law: Density, move: Move, samples: Floats) -> Finding | None:
    """A mode that matters, and holds none of these draws."""
    if not _valleys(law, any_step(move)).size:
        return None
    cuts, modes, stakes = partition(law, move)
    bounds = pairwise([-math.inf, *cuts, math.inf])
    regions = [
        mode
        for mode, (low, high), stake in zip(modes, bounds, stakes, strict=True)
        if stake >= _MATTERS and not ((low < samples) & (samples <= high)).any()
    ]
    why = "where this run has no draw. Run longer"
    return _finding(law, grid_of(law, move, FINE), regions, why) if regions else None


def _shores(law: Density, move: Move, grid: Grid, valleys: Ints) -> tuple[Floats, Floats]:
    """The last x before each valley, and the first after it."""
    inset = 0.5 if law.discrete else 0.0
    return to_x(move, grid.high[valleys] - inset), to_x(move, grid.low[valleys + 1] + inset)


def _finding(law: Density, grid: Grid, regions: list[Interval], why: str) -> Finding:
    mass = math.fsum(masses(law, regions))
    there = sum((low - 1e-9 * abs(low) <= grid.x) & (grid.x <= high) for low, high in regions)
    variance = min(float(_stakes(law, grid)[1] @ (there > 0)), 1.0)
    also = f", with {describe_share(variance)} of the variance," * (mass < _MATTERS <= variance)
    message = (
        f"{describe_share(mass)} of the mass{also} lies at "
        f"{describe_regions(regions, discrete=law.discrete)}, {why}."
    )
    return Finding("missed-mode", message, tuple(regions))
