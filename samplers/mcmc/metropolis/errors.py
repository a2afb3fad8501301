"""The standard errors of a settled chain's figures, from its kernel.

Each is for `chains` independent chains of the same length.
"""

import math

import numpy as np

from samplers.core.runs import Floats
from samplers.mcmc.metropolis.kernel import Grid, Kernel
from samplers.mcmc.metropolis.moves import Move, Walk

_RARE_VISIT = 0.02


def mean_error(chain: Kernel, chains: int, draws: int, thin: int) -> float:
    """In true sds."""
    return _usual_error(chain, chain.standardised(chain.grid.x), chains, draws, thin)


def variance_error(chain: Kernel, chains: int, draws: int, thin: int) -> float:
    """As a share of the true variance."""
    squares = chain.standardised(chain.grid.x) ** 2 - 1
    # Measuring from the draws' own mean takes off the square of that mean's error.
    centring = 2 * mean_error(chain, chains, draws, thin) ** 2
    return math.hypot(_usual_error(chain, squares, chains, draws, thin), centring)


def _usual_error(chain: Kernel, values: Floats, chains: int, draws: int, thin: int) -> float:
    """The root mean square of the average of a function whose true mean is 0.

    A tail that hardly any run reaches can dominate it, and it then says nothing about the other
    runs. Such a tail counts by what those runs lose in missing it.
    """
    lower, upper = chain.visits(draws * thin) * chains < _RARE_VISIT
    seen = np.where(np.append(lower, False) | np.append(False, upper), 0, values)
    bias = float(chain.grid.mass @ seen)
    scatter = chain.grid.mass @ (seen - bias) ** 2 * chain.time(seen, draws, thin)
    return math.sqrt(bias**2 + max(float(scatter), 0) / (chains * draws))


def acceptance_error(chain: Kernel, move: Move, rate: float, chains: int, steps: int) -> float:
    """A coin's error, and more, since the chance α(x) of accepting persists as x does.

    By reversibility, two decisions k steps apart have the covariance of α at lag k − 1.
    """
    mass, chances = chain.grid.mass, _local_acceptance(chain.grid, move)
    persistence = mass @ (chances - mass @ chances) ** 2 * (chain.time(chances, steps) + 1)
    return math.sqrt(max(rate * (1 - rate) + float(persistence), 0) / (chains * steps))


def _local_acceptance(grid: Grid, move: Move) -> Floats:
    """α in each cell."""
    proposed = grid.reach
    if isinstance(move, Walk):
        x = (grid.low / 2 + grid.high / 2)[:, None]
        proposed = move.chance_between(x, grid.high) - move.chance_between(x, grid.low)
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        w = grid.mass / grid.reach
        return np.asarray((proposed * np.fmin(w / w[:, None], 1)).sum(axis=1))
