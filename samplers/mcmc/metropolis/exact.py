"""The share of proposals that a chain accepts once it has settled.

With w = f/g, a move up in w is always accepted, and by detailed balance as many accepted moves
go down as up. So the rate is 2·P(w(Y) > w(X)), for X from f and Y proposed from X. The set where
w exceeds w(X) is a union of intervals, one for each stretch on which w rises or falls, and the
chance of proposing into it is a difference of CDFs. Getting the order of two nearly equal
weights wrong costs only their difference, which is why a table of w gives six digits.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from scipy.interpolate import PchipInterpolator

from samplers.core.caching import remembered
from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.mcmc.metropolis.mesh import Mesh, mesh, turns
from samplers.mcmc.metropolis.moves import Move

_NODES_PER_SLOPE = 250  # fewer would not give six digits
_MOST_DISCRETE_SLOPES = 1000


@remembered
def acceptance_rate(law: Density, move: Move) -> float | None:
    """The stationary acceptance rate, or None if f/g has too many peaks to follow."""
    rates = acceptance_rates(law, [move])
    return None if rates is None else float(rates[0])


def acceptance_rates(law: Density, moves: Sequence[Move]) -> Floats | None:
    """The rates of moves that differ only in δ."""
    cells = mesh(law, moves[0])
    most = _MOST_DISCRETE_SLOPES if law.discrete else cells.nodes.size / _NODES_PER_SLOPE
    if turns(cells.levels).size > max(most, 1):
        return None
    uphill = np.zeros(len(moves))
    for x, weights, crossing, top in _higher_ground(cells, law.discrete):
        for i, move in enumerate(moves):
            chances = move.chance_between(x, top) - move.chance_between(x, crossing)
            uphill[i] += weights @ np.abs(chances)
    return np.minimum(2 * uphill, 1)


def _higher_ground(cells: Mesh, discrete: bool) -> Iterator[tuple[Floats, Floats, Floats, Floats]]:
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
