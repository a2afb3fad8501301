"""Full conditionals: the law of one coordinate given the other."""

import math
from abc import ABC, abstractmethod
from typing import Any, NamedTuple

import numpy as np
from scipy import special
from scipy.special import ndtr, ndtri

from samplers.core.runs import Floats, Ints
from samplers.densities.plane.target import Density2D

CURVE_POINTS = 56
_LEVELS = ndtr(np.linspace(-3.8, 3.8, CURVE_POINTS))
_NORMAL_BULK = ndtr(np.linspace(-4.5, 4.5, 130))
_OUTLINE_SHARES = np.linspace(0.004, 2.996, CURVE_POINTS) / 3
_PARTS = np.arange(1, 12) / 12
_MAX_GRID = 20_000
_MOST_KEPT = 300  # conditionals, one for each value of a whole number


class Conditionals(ABC):
    """Both conditionals of a target. Axis 0 is x given y, and axis 1 is y given x."""

    exact: bool

    def __init__(self, target: Density2D) -> None:
        self.surface = target.surface
        self.letters = target.surface.formula.parameters

    @abstractmethod
    def draw(self, axis: int, other: float, u: float) -> tuple[float | None, int, Floats | None]:
        """The u-quantile (None if the line has no mass), its cost, and an outline if one is free.

        An outline is the points at which to evaluate the density in order to draw it.
        """


class ExactConditionals(Conditionals):
    exact = True

    @abstractmethod
    def quantile(self, axis: int, other: Any, u: Any) -> Any: ...

    @abstractmethod
    def law(self, axis: int, other: Any) -> tuple[str, dict[str, Any]]:
        """The conditional's name and parameters."""

    def draw(self, axis: int, other: float, u: float) -> tuple[float, int, None]:
        return float(self.quantile(axis, other, u)), 1, None

    def outlines(self, axis: int, others: Floats) -> Floats:
        if self.surface.whole[axis]:
            return _whole_outline(*self.quantile(axis, others, _LEVELS[[0, -1], None]))
        if not self.surface.whole[1 - axis]:
            return np.asarray(self.quantile(axis, others[:, None], _LEVELS))
        distinct, index = np.unique(others, return_inverse=True)
        return np.asarray(self.quantile(axis, distinct[:, None], _LEVELS)[index])


class NormalConditionals(ExactConditionals):
    """Either coordinate is Normal(ρ·other, variance 1 − ρ²)."""

    def quantile(self, axis: int, other: Any, u: Any) -> Any:
        rho = self.letters["rho"]
        return rho * other + math.sqrt(1 - rho**2) * ndtri(u)

    def law(self, axis: int, other: Any) -> tuple[str, dict[str, Any]]:
        rho = self.letters["rho"]
        return "Normal", {"mean": rho * other, "sd": math.sqrt(1 - rho**2)}


class PosteriorConditionals(ExactConditionals):
    """x given y is Normal(m, variance y/n); y given x is Inverse-gamma(n/2, (s + n(x − m)²)/2)."""

    def quantile(self, axis: int, other: Any, u: Any) -> Any:
        n, m = self.letters["n"], self.letters["m"]
        if axis == 0:
            return m + (other / n) ** 0.5 * ndtri(u)
        return self._scale(other) / special.gammainccinv(n / 2, u)

    def law(self, axis: int, other: Any) -> tuple[str, dict[str, Any]]:
        n, m = self.letters["n"], self.letters["m"]
        if axis == 0:
            return "Normal", {"mean": m, "sd": (other / n) ** 0.5}
        return "Inverse-gamma", {"shape": n / 2, "scale": self._scale(other)}

    def _scale(self, mean: Any) -> Any:
        return (self.letters["s"] + self.letters["n"] * (mean - self.letters["m"]) ** 2) / 2


class BetaBinomialConditionals(ExactConditionals):
    """x given y is Binomial(n, y); y given x is Beta(a + x, b + n − x)."""

    def quantile(self, axis: int, other: Any, u: Any) -> Any:
        if axis == 0:
            n = self.letters["n"]
            return _whole_quantile(special.bdtrik(u, n, other), n)
        inside = special.betaincinv(*self.law(1, other)[1].values(), u)
        return np.minimum(inside, 1 - 2**-53)

    def law(self, axis: int, other: Any) -> tuple[str, dict[str, Any]]:
        n, a, b = (self.letters[letter] for letter in "nab")
        if axis == 0:
            return "Binomial", {"n": n, "p": other}
        return "Beta", {"a": a + other, "b": b + n - other}


class PoissonGammaConditionals(ExactConditionals):
    """x given y is Poisson(y); y given x is Gamma(shape a + x, rate b + 1)."""

    def quantile(self, axis: int, other: Any, u: Any) -> Any:
        if axis == 0:
            return _whole_quantile(special.pdtrik(u, other), math.inf)
        return special.gammaincinv(self.letters["a"] + other, u) / (self.letters["b"] + 1)

    def law(self, axis: int, other: Any) -> tuple[str, dict[str, Any]]:
        if axis == 0:
            return "Poisson", {"mean": other}
        return "Gamma", {"shape": self.letters["a"] + other, "rate": self.letters["b"] + 1}


def _whole_quantile(root: Any, most: float) -> Any:
    """SciPy inverts a count's CDF as if it were continuous, and gives up below the first value."""
    return np.fmin(np.fmax(np.ceil(root), 0.0), most) + 0.0


def _whole_outline(low: Floats, high: Floats) -> Floats:
    """For each range all its whole numbers, the last repeated, or as many as there is room for."""
    step = np.maximum((high - low) / (CURVE_POINTS - 1), 1)[:, None]
    return np.minimum(np.round(low[:, None] + step * np.arange(CURVE_POINTS)), high[:, None])


class _Cells:
    """The stretches between the points of a grid, given log f at those, less its maximum."""

    def __init__(self, grid: Floats, log_f: Floats) -> None:
        self.log_f, self.f = log_f, np.exp(log_f)
        self.widths, self.rise = grid[1:] - grid[:-1], log_f[1:] - log_f[:-1]
        self.change = np.abs(self.rise)
        #: The mass that each would hold if f kept the height of its higher end.
        self.most = np.maximum(self.f[1:], self.f[:-1]) * self.widths

    def rough(self) -> Ints:
        """Those that hold much mass and change fast, and those beside an unresolved peak."""
        rise, change, most, total = self.rise, self.change, self.most, self.most.sum()
        rough = most * np.minimum(change, 1.0) > 0.006 * total
        rough |= (change == np.inf) & (most > 2e-4 * total)
        for i in ((rise[:-1] > 0) & (rise[1:] <= 0)).nonzero()[0][:50].tolist():
            drop = max(change[i], change[i + 1])
            if 1 < drop < np.inf and self.log_f[i + 1] + 100 * drop > -20:
                rough[i : i + 2] = True
        return np.asarray(rough.nonzero()[0])

    def rough_for_sums(self) -> Ints:
        """Between whole numbers: also those with mass that one more pass would fill in."""
        rough = (self.widths <= len(_PARTS) + 1) & (self.most > 1e-6 * self.most.sum())
        rough[self.rough()] = True
        return np.flatnonzero(rough & (self.widths > 1))


class _Table(NamedTuple):
    """One conditional: its cells, the mass up to the end of each, and its outline."""

    grid: Floats
    rise: Floats
    below: Floats
    outline: Floats


class NumericalConditionals(Conditionals):
    """Inversion on a grid that is refined until log f is nearly straight across every cell.

    The first grid covers the marginal, and so every conditional that the chain is likely to meet.
    For a whole number it holds whole numbers, and all of them unless the law is very wide.
    """

    exact = False

    def __init__(self, target: Density2D) -> None:
        super().__init__(target)
        self.follow_edges = target.truth.has_edges and bool(self.surface.slanted_switches)
        self.grids = []
        for law, whole in zip(target.marginals, target.discrete, strict=True):
            low, high = law.window
            tails = (high - low) * 1.6 ** np.arange(-7, 44)
            parts = [low - tails, np.linspace(low, high, 140), law.ppf(_NORMAL_BULK), high + tails]
            grid = np.concatenate(parts)
            self.grids.append(_with_neighbours(grid) if whole else np.unique(grid))
        self._kept: dict[tuple[int, float], tuple[_Table | None, int]] = {}

    def draw(self, axis: int, other: float, u: float) -> tuple[float | None, int, Floats | None]:
        if (axis, other) in self._kept:
            table, cost = self._kept[axis, other]
        else:
            with np.errstate(all="ignore"):
                table, cost = self._tabulate(axis, other)
            if self.surface.whole[1 - axis] and len(self._kept) < _MOST_KEPT:
                self._kept[axis, other] = table, cost
        if table is None:
            return None, cost, None
        grid, rise, below, outline = table
        i = int(below.searchsorted(u * below[-1]))
        before, fall = below[i - 1] if i else 0.0, max(abs(rise[i]), 1e-12)
        share = (u * below[-1] - before) / (below[i] - before)
        high, low = (grid[i + 1], grid[i]) if rise[i] > 0 else (grid[i], grid[i + 1])
        from_high = min(1 - share if rise[i] > 0 else share, 1 - 1e-16)
        value = high - (low - high) * math.log1p(from_high * math.expm1(-fall)) / fall
        if self.surface.whole[axis]:
            value = max(grid[i], min(math.floor(value), grid[i + 1] - 1))
        return float(value), cost, outline

    def _tabulate(self, axis: int, other: float) -> tuple[_Table | None, int]:
        """The conditional, unless the line has no mass, and its cost."""
        grid, cells = self._resolve(axis, other)
        if cells is None:
            return None, len(grid)
        # Within a cell f is exponential, so its mass and its quantiles have closed forms.
        fall = np.fmax(cells.change, 1e-12)
        masses = cells.most * -np.expm1(-fall) / fall
        if whole := self.surface.whole[axis]:
            # A cell has the numbers from its left end to before its right: a geometric series.
            series = masses / special.exprel(cells.rise / cells.widths)
            masses = np.where((cells.widths > 1) & (cells.change < np.inf), series, cells.f[:-1])
        below = masses.cumsum()
        if not below[-1] > 0:
            return None, len(grid)
        if whole:
            first, last = below.searchsorted(_LEVELS[[0, -1], None] * below[-1])
            outline = _whole_outline(grid[first], grid[last + 1] - 1)[0]
        else:
            outline = _outline(grid, cells.f, below)
        return _Table(grid, cells.rise, below, outline), len(grid)

    def _resolve(self, axis: int, other: float) -> tuple[Floats, _Cells | None]:
        """A fine enough grid, and its cells unless f is 0 all along it."""
        grid, whole = self.grids[axis], self.surface.whole[axis]
        if self.follow_edges:
            edges = self.surface.crossings(axis, grid, np.array([other]), rounds=1)
            grid = np.union1d(grid, _with_neighbours(edges.ravel()) if whole else edges)
        values = self.surface.log_along(axis, grid, other)
        if (top := values.max()) == -np.inf:
            return grid, None
        cells = _Cells(grid, values - top)
        for _ in range(14):
            rough = cells.rough_for_sums() if whole else cells.rough()
            if not len(rough) or len(grid) + len(rough) * len(_PARTS) > _MAX_GRID:
                break
            new = (grid[rough][:, None] + cells.widths[rough][:, None] * _PARTS).ravel()
            if whole and not len(new := np.setdiff1d(np.round(new), grid) + 0.0):
                break
            grid = np.concatenate([grid, new])
            values = np.concatenate([values, self.surface.log_along(axis, new, other)])
            order = grid.argsort(kind="stable")
            grid, values = grid[order], values[order]
            cells = _Cells(grid, values - values.max())
        return grid, cells


def _with_neighbours(points: Floats) -> Floats:
    """The whole numbers on either side of each point. Pairs show up a law that skips some."""
    return np.unique(np.floor(points)[:, None] + [0, 1])


def _outline(grid: Floats, f: Floats, below: Floats) -> Floats:
    """A few points of the grid, close together where the curve climbs or holds mass."""
    root = np.sqrt(f)
    climbed = np.abs(root[1:] - root[:-1]).cumsum()
    length = 2 * climbed / max(climbed[-1], 1e-300) + below / below[-1]
    cells = length.searchsorted(_OUTLINE_SHARES * length[-1])
    # A jump takes many of the points; giving it both ends of its cell draws it upright.
    cells[1:] += cells[1:] == cells[:-1]
    return np.asarray(grid[cells])


_EXACT: dict[str | None, type[Conditionals]] = {
    "Normal": NormalConditionals,
    "Posterior": PosteriorConditionals,
    "BetaBinomial": BetaBinomialConditionals,
    "PoissonGamma": PoissonGammaConditionals,
}


def has_exact_conditionals(target: Density2D) -> bool:
    return target.name in _EXACT


def conditionals_of(target: Density2D) -> Conditionals:
    return _EXACT.get(target.name, NumericalConditionals)(target)
