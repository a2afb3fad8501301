"""A chain's transition kernel on a grid, and the autocorrelations that follow from it.

The chain is reversible, so its kernel has real eigenvalues λ and orthogonal modes. A function
whose variance is shared among the modes in parts c has autocorrelation Σ c·λᵏ at lag k, and
autocorrelation time τ = Σ c·(1 + λ)/(1 − λ).
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from samplers.core.caching import cached_property, remembered
from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.mcmc.metropolis.mesh import Mesh, mesh, to_x
from samplers.mcmc.metropolis.moves import Move, Walk, any_step

COARSE, FINE, FINEST = 100, 200, 400
"""Numbers of cells. Each doubling quarters the error, which checks and improves the answer."""

_LEAST_GAP = 1e-15
_LONGEST_TABLE = 20_000


@dataclass(frozen=True, eq=False)
class Grid:
    """Cells from `low` to `high`, on log x for a log-normal walk. `x` is the mean in each.

    `blur` is the share of the mass that is moved by taking f/g to be flat within each cell.
    """

    low: Floats
    high: Floats
    mass: Floats
    reach: Floats
    x: Floats
    blur: float

    @property
    def sharp(self) -> bool:
        return self.blur < 0.08


@dataclass(frozen=True, eq=False)
class Kernel:
    """`gaps` holds 1 − λ, and each column of `modes` is an eigenfunction times √mass."""

    grid: Grid
    gaps: Floats
    modes: Floats

    def parts(self, values: Floats) -> Floats:
        """How the variance of a function, given by its value in each cell, falls on the modes."""
        loads = (self.standardised(values) * np.sqrt(self.grid.mass)) @ self.modes
        return np.asarray(loads**2)

    def standardised(self, values: Floats) -> Floats:
        centred = values - self.grid.mass @ values
        if not centred.any():
            return centred
        centred = centred / np.abs(centred).max()
        return np.asarray(centred / np.sqrt(self.grid.mass @ centred**2))

    def times(self, draws: float = math.inf, thin: int = 1) -> Floats:
        """For each mode, the variance of a mean of so many draws over that of independent ones."""
        gaps = self.gaps if thin == 1 else _one_minus_power(self.gaps, thin)
        gaps = np.maximum(gaps, _LEAST_GAP)
        if math.isinf(draws):
            return 2 / gaps - 1
        times = 2 / gaps - 1 - 2 * (1 - gaps) * _one_minus_power(gaps, draws) / (draws * gaps**2)
        return np.where(draws * gaps < 1e-4, draws, times)

    def time(self, values: Floats, draws: float = math.inf, thin: int = 1) -> float:
        return float(self.parts(values) @ self.times(draws, thin))

    def autocorrelation(self, lags: ArrayLike) -> Floats:
        """Of x."""
        return np.asarray(self.parts(self.grid.x) @ (1 - self.gaps[:, None]) ** np.asarray(lags))

    @cached_property
    def below(self) -> Floats:
        """The mass below each boundary between cells."""
        return np.cumsum(self.grid.mass)[:-1]

    @cached_property
    def ranks(self) -> Floats:
        """The CDF in each cell: a bounded stand-in for x."""
        return np.cumsum(self.grid.mass) - self.grid.mass / 2

    @cached_property
    def _cdf_loads(self) -> Floats:
        """How "x is below this boundary" falls on the modes, in a row for each boundary."""
        loads = np.cumsum(np.sqrt(self.grid.mass)[:, None] * self.modes, axis=0)
        return np.asarray(loads[:-1] - self.below[:, None] * loads[-1])

    def cdf_variances(self, draws: float) -> Floats:
        """The variance of the share of so many draws that lie below each boundary."""
        return np.asarray(self._cdf_loads**2 @ self.times(draws) / draws)

    def visits(self, steps: int) -> Floats:
        """About how many separate visits a run pays below each boundary; in a second row, above.

        The time spent in k visits of random lengths has a variance of 2/k times its squared mean.
        """
        sides = np.stack([self.below, np.cumsum(self.grid.mass[::-1])[-2::-1]])
        return np.asarray(2 * sides**2 / np.maximum(self.cdf_variances(steps), 1e-300))

    def cdf_biases(self, draws: int) -> Floats:
        """For a start in each cell, the largest bias of the CDF of so many draws."""
        memory = (1 - self.gaps) * _one_minus_power(self.gaps, draws) / (draws * self.gaps)
        biases = np.abs((self.modes * memory) @ self._cdf_loads.T).max(axis=1, initial=0)
        return np.asarray(biases / np.sqrt(self.grid.mass))

    @cached_property
    def rests_on_extremes(self) -> bool:
        """Whether τ of x owes much to a sliver of the mass, as it does when it is infinite."""
        grid, root = self.grid, np.sqrt(self.grid.mass)
        h = self.standardised(grid.x) * root
        solved = self.modes @ ((h @ self.modes) / self.gaps)
        order = np.argsort(-np.abs(solved / root))
        sliver = order[np.cumsum(grid.mass[order]) < 1e-9]
        # Rounding blurs a pole away from 0 into one cell, which may hold more than a sliver.
        width = grid.high - grid.low
        blurred = np.flatnonzero(width < np.minimum(1e-13 * np.abs(grid.high), 1e-6 * width.max()))
        extreme = np.union1d(sliver, blurred)
        return bool(abs(h[extreme] @ solved[extreme]) > 0.02 * (h @ solved))


def _one_minus_power(gaps: Floats, power: float) -> Floats:
    """1 − λᵏ, keeping its digits when λ is near 1."""
    near_one = -np.expm1(power * np.log1p(-np.minimum(gaps, 0.5)))
    return np.where(gaps < 0.5, near_one, 1 - (1 - gaps) ** int(power))


def kernel(law: Density, move: Move, size: int = FINE) -> Kernel:
    return _kernel(law, move, size)  # one key, whether or not `size` was given


@remembered
def _kernel(law: Density, move: Move, size: int) -> Kernel:
    return kernel_on(grid_of(law, move, size), move)


def kernel_on(grid: Grid, move: Move) -> Kernel:
    if isinstance(move, Walk):
        flow = _walk_flow(grid, move)
    else:
        proposed = np.outer(grid.mass, grid.reach)
        flow = np.minimum(proposed, proposed.T)
        np.fill_diagonal(flow, 0)
    root = np.sqrt(grid.mass)
    matrix = (np.diag(flow.sum(axis=1)) - flow) / np.outer(root, root)
    # Lifting the constant mode off 0 keeps rounding from mixing it with the slow ones.
    gaps, modes = np.linalg.eigh(matrix + matrix.diagonal().max() * np.outer(root, root))
    return Kernel(grid, np.clip(gaps, _LEAST_GAP, 2), modes)


def grid_of(law: Density, move: Move, size: int) -> Grid:
    """About `size` cells, each a run of the mesh's. Cells with next to no mass are left out."""
    return _grid(law, any_step(move), size)


@remembered
def _grid(law: Density, move: Move, size: int) -> Grid:
    cells = mesh(law, move)
    if law.discrete and np.count_nonzero(cells.mass > 1e-14) <= FINE:
        starts = np.arange(cells.mass.size)
    else:
        effort = np.cumsum(_effort(cells, move))
        cuts = np.searchsorted(effort, np.linspace(0, effort[-1], size + 1)[1:-1])
        empty = cells.mass < 1e-30
        shores = np.flatnonzero(empty[1:] != empty[:-1]) + 1
        starts = np.unique(np.concatenate([[0], cuts, shores[:size]]))
    x = to_x(move, cells.edges[:-1] / 2 + cells.edges[1:] / 2)
    mass, reach, moment = (
        np.add.reduceat(values, starts) for values in (cells.mass, cells.reach, cells.mass * x)
    )
    cuts = np.append(starts, cells.mass.size)
    edges, counts = cells.edges[cuts], np.diff(cuts)
    shares = cells.reach / np.repeat(np.where(reach > 0, reach, 1), counts)
    blur = float(np.maximum(cells.mass - shares * np.repeat(mass, counts), 0).sum())
    kept = mass > 1e-14
    mass = mass[kept]
    return Grid(
        edges[:-1][kept], edges[1:][kept], mass / mass.sum(), reach[kept], moment[kept] / mass, blur
    )


def _effort(cells: Mesh, move: Move) -> Floats:
    """How much of the grid each cell of the mesh deserves: for its mass, and for its slope."""
    nearest = np.minimum(np.searchsorted(cells.nodes, cells.edges), cells.nodes.size - 1)
    climb = np.minimum(np.abs(np.diff(cells.levels[nearest])), 1)
    # Effort fades through a tail, but not through a valley, whose floor decides the mixing.
    nearby = np.minimum(cells.mass / (climb + 1e-3), 1)
    beyond = np.minimum(np.cumsum(cells.mass), np.cumsum(cells.mass[::-1])[::-1])
    steep = climb * np.where(nearby > 1e-13, np.maximum(nearby, beyond), nearby) ** 0.15
    effort = cells.mass + 1.5 * steep / max(steep.sum(), 3)
    return np.asarray(effort if isinstance(move, Walk) else effort + 0.3 * cells.reach)


def _walk_flow(grid: Grid, walk: Walk) -> Floats:
    """The stationary flow between cells, ∬ min(f(x), f(y)) q(y − x).

    Each move counts by its length over the distance between the cells. Otherwise a step far
    shorter than a cell would be taken to cross the whole of it.
    """
    i, j = np.triu_indices(grid.mass.size, 1)
    gap = grid.low[j] - grid.high[i]
    near = gap < (1 if walk.kind == "uniform" else 9) * walk.delta + walk.discrete
    i, j, gap = i[near], j[near], gap[near]
    a, b = grid.reach[i], grid.reach[j]
    distance = gap + (a + b) / 2

    level = np.log(grid.mass) - np.log(grid.reach)
    # A short step sees the density at the boundary, between the two cells' averages.
    typical = max((0.75 if walk.kind == "uniform" else 1.6) * walk.delta, walk.discrete)
    unseen = np.maximum(distance - gap - typical, 0) / distance
    relief = np.minimum(np.abs(level[i] - level[j]) * unseen / 2, 1)
    with np.errstate(divide="ignore"):
        log_flow = np.minimum(level[i], level[j]) + relief + _log_carried(walk, gap, a, b)

    flow = np.zeros((grid.mass.size,) * 2)
    flow[i, j] = np.exp(log_flow - np.log(distance))
    return flow + flow.T


def _log_carried(walk: Walk, gap: Floats, a: Floats, b: Floats) -> Floats:
    """log ∬ (y − x) q(y − x) over two cells of widths a and b that lie `gap` apart."""
    if walk.discrete and walk.delta <= _LONGEST_TABLE:
        k = np.arange(math.ceil(walk.delta * (1 if walk.kind == "uniform" else 9)) + 2.0)
        moments = k[1:] * np.diff(walk.centred_cdf(k))
        table = np.cumsum(np.cumsum(moments[::-1]))[::-1]
        ends = np.stack([gap, gap + a, gap + b, gap + a + b])
        twice_summed = table[np.minimum(ends, table.size - 1).astype(int)]
        return np.asarray(np.log(np.maximum([1, -1, -1, 1] @ twice_summed, 0)))

    log_a, log_b = np.log(a), np.log(b)
    with np.errstate(over="ignore"):
        gap, a, b = (np.minimum(length / walk.delta, 1e9) for length in (gap, a, b))
    ends, middle = np.stack([gap, gap + a, gap + b, gap + a + b]), gap + (a + b) / 2
    if walk.kind == "uniform":
        twice_integrated = np.maximum(1 - ends, 0) ** 2 * (2 + ends) / 12
        log_q = np.where(middle < 1, math.log(0.5), -np.inf)
    else:
        twice_integrated = ndtr(-ends)
        log_q = -(middle**2) / 2 - math.log(2 * math.pi) / 2
    whole = np.log(np.maximum([1, -1, -1, 1] @ twice_integrated, 0)) + 2 * math.log(walk.delta)
    # For small cells those differences are all rounding, and the midpoint rule is as good.
    return np.where(a * b * middle > 1e-11, whole, log_a + log_b + np.log(middle) + log_q)
