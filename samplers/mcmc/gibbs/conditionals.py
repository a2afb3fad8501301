"""Full conditionals: the law of one coordinate given the other."""

import math
from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from scipy.special import gammainccinv, ndtr, ndtri

from samplers.core.runs import Floats, Ints
from samplers.densities.plane.target import Density2D

CURVE_POINTS = 56
_LEVELS = ndtr(np.linspace(-3.8, 3.8, CURVE_POINTS))
_NORMAL_BULK = ndtr(np.linspace(-4.5, 4.5, 130))
_OUTLINE_SHARES = np.linspace(0.004, 2.996, CURVE_POINTS) / 3
_PARTS = np.arange(1, 12) / 12
_MAX_GRID = 20_000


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
        return np.asarray(self.quantile(axis, others[:, None], _LEVELS))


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
        return self._scale(other) / gammainccinv(n / 2, u)

    def law(self, axis: int, other: Any) -> tuple[str, dict[str, Any]]:
        n, m = self.letters["n"], self.letters["m"]
        if axis == 0:
            return "Normal", {"mean": m, "sd": (other / n) ** 0.5}
        return "Inverse-gamma", {"shape": n / 2, "scale": self._scale(other)}

    def _scale(self, mean: Any) -> Any:
        return (self.letters["s"] + self.letters["n"] * (mean - self.letters["m"]) ** 2) / 2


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


class NumericalConditionals(Conditionals):
    """Inversion on a grid that is refined until log f is nearly straight across every cell.

    The first grid covers the marginal, and so every conditional that the chain is likely to meet.
    """

    exact = False

    def __init__(self, target: Density2D) -> None:
        super().__init__(target)
        self.follow_edges = target.truth.has_edges and bool(self.surface.slanted_switches)
        self.grids = []
        for law in target.marginals:
            low, high = law.window
            tails = (high - low) * 1.6 ** np.arange(-7, 44)
            parts = [low - tails, np.linspace(low, high, 140), law.ppf(_NORMAL_BULK), high + tails]
            self.grids.append(np.unique(np.concatenate(parts)))

    def draw(self, axis: int, other: float, u: float) -> tuple[float | None, int, Floats | None]:
        with np.errstate(all="ignore"):
            grid, cells = self._resolve(axis, other)
            if cells is None:
                return None, len(grid), None
            # Within a cell f is exponential, so its mass and its quantiles have closed forms.
            rise, fall = cells.rise, np.fmax(cells.change, 1e-12)
            below = (cells.most * -np.expm1(-fall) / fall).cumsum()
        if not below[-1] > 0:
            return None, len(grid), None
        i = int(below.searchsorted(u * below[-1]))
        before = below[i - 1] if i else 0.0
        share = (u * below[-1] - before) / (below[i] - before)
        high, low = (grid[i + 1], grid[i]) if rise[i] > 0 else (grid[i], grid[i + 1])
        from_high = min(1 - share if rise[i] > 0 else share, 1 - 1e-16)
        value = high - (low - high) * math.log1p(from_high * math.expm1(-fall[i])) / fall[i]
        return float(value), len(grid), _outline(grid, cells.f, below)

    def _resolve(self, axis: int, other: float) -> tuple[Floats, _Cells | None]:
        """A fine enough grid, and its cells unless f is 0 all along it."""
        grid = self.grids[axis]
        if self.follow_edges:
            grid = np.union1d(grid, self.surface.crossings(axis, grid, np.array([other]), rounds=1))
        values = self.surface.log_along(axis, grid, other)
        if (top := values.max()) == -np.inf:
            return grid, None
        cells = _Cells(grid, values - top)
        for _ in range(14):
            rough = cells.rough()
            if not len(rough) or len(grid) + len(rough) * len(_PARTS) > _MAX_GRID:
                break
            new = (grid[rough][:, None] + cells.widths[rough][:, None] * _PARTS).ravel()
            grid = np.concatenate([grid, new])
            values = np.concatenate([values, self.surface.log_along(axis, new, other)])
            order = grid.argsort(kind="stable")
            grid, values = grid[order], values[order]
            cells = _Cells(grid, values - values.max())
        return grid, cells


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
}


def has_exact_conditionals(target: Density2D) -> bool:
    return target.name in _EXACT


def conditionals_of(target: Density2D) -> Conditionals:
    return _EXACT.get(target.name, NumericalConditionals)(target)
