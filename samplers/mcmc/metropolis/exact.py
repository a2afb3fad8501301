"""The acceptance rate and the autocorrelation time of a chain that has settled.

With w = f/g, a move up in w is always accepted, and by detailed balance as many accepted moves
go down as up. So the rate is 2·P(w(Y) > w(X)), for X from f and Y proposed from X. The set where
w exceeds w(X) is a union of intervals, one for each stretch on which w rises or falls, and the
chance of proposing into it is a difference of CDFs. Getting the order of two nearly equal
weights wrong costs only their difference, which is why a table of w gives six digits.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np
from scipy.interpolate import PchipInterpolator

from samplers.core.caching import remembered
from samplers.core.runs import Floats
from samplers.densities.analysis.integrals import expectation
from samplers.densities.base import Density
from samplers.mcmc.metropolis.kernel import COARSE, FINE, FINEST, kernel
from samplers.mcmc.metropolis.mesh import Mesh, mesh, turns
from samplers.mcmc.metropolis.moves import Move, any_step

_NODES_PER_SLOPE = 250  # fewer would not give six digits
_MOST_DISCRETE_SLOPES = 1000
_MOST_REMEMBERED_TURNS = 8  # each slope takes about as much memory as the mesh
_LONGEST_TIME = 1e11

Slope = tuple[Floats, Floats, Floats, Floats]


@remembered
def acceptance_rate(law: Density, move: Move) -> float | None:
    """The stationary acceptance rate, or None if f/g has too many peaks to follow."""
    rates = acceptance_rates(law, [move])
    return None if rates is None else float(rates[0])


def acceptance_rates(law: Density, moves: Sequence[Move]) -> Floats | None:
    """The rates of moves that differ only in δ."""
    cells = mesh(law, moves[0])
    most = _MOST_DISCRETE_SLOPES if law.discrete else cells.nodes.size / _NODES_PER_SLOPE
    count = turns(cells.levels).size
    if count > max(most, 1):
        return None
    slopes: Iterable[Slope] = _higher_ground(cells, law.discrete)
    if count <= _MOST_REMEMBERED_TURNS:
        slopes = _remembered_slopes(law, any_step(moves[0]))
    uphill = np.zeros(len(moves))
    for x, weights, crossing, top in slopes:
        for i, move in enumerate(moves):
            chances = move.chance_between(x, top) - move.chance_between(x, crossing)
            uphill[i] += weights @ np.abs(chances)
    return np.minimum(2 * uphill, 1)


@remembered
def _remembered_slopes(law: Density, move: Move) -> list[Slope]:
    return list(_higher_ground(mesh(law, move), law.discrete))


def _higher_ground(cells: Mesh, discrete: bool) -> Iterator[Slope]:
    """For each slope of w: the nodes below its top, their weights, and where it is above each.

    That is from a crossing, one for each node, to the top.
    """
    between = cells.nodes[:-1] / 2 + cells.nodes[1:] / 2
    if discrete:
        between = np.floor(between) + 0.5
    bounds = np.concatenate([cells.edges[:1], between, cells.edges[-1:]])
    for first, last in pairwise([0, *(turns(cells.levels) + 1), cells.nodes.size]):
        levels, index = np.unique(cells.levels[first:last], return_index=True)
        nodes = cells.nodes[first:last][index]
        foot, top = bounds[[first, last] if nodes[0] <= nodes[-1] else [last, first]]
        lower = (cells.levels <= levels[-1]) & (cells.weights > 1e-18)
        x, level = cells.nodes[lower], cells.levels[lower]
        crossing = np.interp(level, levels, nodes, left=foot)
        if levels.size > 2 and not discrete:
            # Straight lines leave a bias in the eighth digit. A node's own crossing is exact.
            inexact = (level > levels[0]) & (crossing != x)
            scale = np.abs(nodes).max()
            with np.errstate(over="ignore"):
                crossing[inexact] = scale * PchipInterpolator(levels, nodes / scale)(level[inexact])
        yield x, cells.weights[lower], crossing, np.array([top])


def autocorrelation_time(law: Density, move: Move, thin: int = 1) -> tuple[float | None, str]:
    """τ of x, counted in kept draws, or None and the reason why it cannot be given."""
    if not math.isfinite(law.variance):
        return None, "the target has no finite variance, so x has no autocorrelation"
    if move.kind in ("uniform", "normal") and lacks_fourth_moment(law):
        return None, "it is infinite, since a walk returns too slowly from a tail this heavy"
    coarse, fine = kernel(law, move, COARSE), kernel(law, move, FINE)
    if fine.grid.mass.size == 1:
        return None, "all the mass is at one point, so x has no autocorrelation"
    rough, close = (k.time(k.grid.x, thin=thin) for k in (coarse, fine))
    frozen = fine.gaps < 1 / _LONGEST_TIME
    if (fine.parts(fine.grid.x) * fine.times(thin=thin))[frozen].sum() > 0.01 * close:
        return None, "it is infinite, or rests on stays too long to compute (over 10¹¹ steps)"
    if fine.rests_on_extremes:
        return None, "rare, long stays in a tail or at a pole dominate it, and it may be infinite"
    if abs(rough - close) > 0.01 * close:
        finest = kernel(law, move, FINEST)
        rough, close = close, finest.time(finest.grid.x, thin=thin)
    if abs(rough - close) > 0.03 * close + 1e-9 or not fine.grid.sharp:
        return None, "the target has more detail than the grid resolves"
    return max(close + (close - rough) / 3, 0.0), ""


@remembered
def lacks_fourth_moment(law: Density) -> bool:
    """Far out a walk diffuses, and τ of x sums x⁴f(x) there, perhaps beyond the grid's reach."""
    if math.isfinite(law.support[1] - law.support[0]):
        return False
    return expectation(law, lambda x: x - law.mean, power=4).status == "divergent"
