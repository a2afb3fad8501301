"""The laws that buggy samplers really draw from, each as a change to the intended law."""

import math
from collections.abc import Hashable
from typing import Literal

import numpy as np
from scipy import special

from samplers.checking.digits import Grid
from samplers.core.caching import cached_property
from samplers.core.runs import Floats, Interval
from samplers.densities.base import Density
from samplers.densities.law import Law, Scalar

Rounding = Literal["to the nearest", "down", "up", "towards 0"]

_EVEN = np.linspace(0, 1, 201)
_LEVELS = np.unique(
    np.concatenate([_EVEN, special.ndtr(np.arange(-11.5, -2, 0.1)), 1 - np.geomspace(1e-9, 0.02)])
)


class Cells:
    """A law cut into a few hundred cells: the values of F between them, and an x in each."""

    def __init__(self, law: Density) -> None:
        self.levels = _LEVELS
        if law.discrete:
            quantiles = law.ppf(_LEVELS[1:-1])
            self.levels = np.union1d([0, 1], law.cdf(np.union1d(quantiles - 1, quantiles)))
        self.chances = np.diff(self.levels)
        self.x = law.ppf(np.minimum(self.levels[:-1] + self.chances / 2, 1 - 1e-16))

    def over_x(self, least: float) -> Floats:
        """Weights in proportion to 1/x, and 0 below `least`."""
        x = np.maximum(self.x, max(least, 1e-100 * self.x[-1]))
        return np.where(self.x >= least, x[0] / x, 0.0)


class _Changed(Law):
    """A law that is given by its CDF and quantiles, and made from `base`."""

    def __init__(self, base: Density, change: str) -> None:
        self.base, self.discrete, self.support = base, base.discrete, base.support
        self.text, self.latex = f"{base.text}, {change}", base.latex

    def _sf(self, x: Floats) -> Floats:
        return 1 - self._cdf(x)

    def _isf(self, u: Floats) -> Floats:
        return self._ppf(1 - u)

    @property
    def _key(self) -> Hashable:
        return id(self)

    @property
    def scalar_log_typed(self) -> Scalar:
        return lambda x: float(self.log_typed(x))

    @cached_property
    def _moments(self) -> tuple[float, float]:
        """None of these changes is trusted to give a law moments that its base has not."""
        cells = Cells(self)
        with np.errstate(all="ignore"):
            mean = float(cells.chances @ cells.x)
            found = mean, float(cells.chances @ (cells.x - mean) ** 2)
        bounded = math.isfinite(self.support[1] - self.support[0])
        pairs = zip(found, (self.base.mean, self.base.variance), strict=True)
        mean, variance = (new if bounded or math.isfinite(old) else old for new, old in pairs)
        return mean, variance

    @property
    def mean(self) -> float:
        return self._moments[0]

    @property
    def variance(self) -> float:
        return self._moments[1]

    def __repr__(self) -> str:
        return f"<{self.text}>"


class Reweighted(_Changed):
    """Density ∝ f(x) w(x), where w has one of the `weights` between each two `levels` of F."""

    def __init__(self, base: Density, levels: Floats, weights: Floats, change: str) -> None:
        super().__init__(base, change)
        totals = np.append(0.0, np.cumsum(weights * np.diff(levels)))
        self._levels, self._totals = levels, totals / totals[-1]
        self._weights = weights / totals[-1]

    def _log(self, x: Floats) -> Floats:
        u = self.base.cdf(x) - (self.base.pdf(x) / 2 if self.discrete else 0)
        cell = np.searchsorted(self._levels[1:-1], u, side="right")
        return np.asarray(self.base.logpdf(x) + np.log(self._weights[cell]))

    def _cdf(self, x: Floats) -> Floats:
        return np.asarray(np.interp(self.base.cdf(x), self._levels, self._totals))

    def _ppf(self, u: Floats) -> Floats:
        return np.asarray(self.base.ppf(np.interp(u, self._totals, self._levels)))


class Cut(_Changed):
    """No draw lies beyond `ends`: it is drawn again, or if `clipped` moved to the nearer end."""

    def __init__(self, base: Density, ends: Interval, *, clipped: bool) -> None:
        super().__init__(base, "clipped" if clipped else "cut off")
        # The CDF of a continuous law is 0 at the end of its support, but clipped draws lie there.
        low = ends[0] if base.discrete else math.nextafter(ends[0], -math.inf)
        self.support = max(low, base.support[0]), min(ends[1], base.support[1])
        before, upto = map(float, base.cdf([ends[0] - base.discrete, ends[1]]))
        self._before, self._kept = (0.0, 1.0) if clipped else (before, max(upto - before, 1e-300))

    def _log(self, x: Floats) -> Floats:
        if self.discrete:
            return np.asarray(np.log(self.cdf(x) - self.cdf(x - 1)))
        inside = (x >= self.support[0]) & (x <= self.support[1])
        return np.where(inside, self.base.logpdf(x) - math.log(self._kept), -np.inf)

    def _cdf(self, x: Floats) -> Floats:
        return np.asarray((self.base.cdf(x) - self._before) / self._kept)

    def _ppf(self, u: Floats) -> Floats:
        return np.asarray(self.base.ppf(self._before + u * self._kept))


class Rounded(_Changed):
    """The draws moved to a grid. Its density spreads each value's chance over the grid's step."""

    def __init__(self, base: Density, grid: Grid, way: Rounding) -> None:
        super().__init__(base, "rounded")
        self._grid, self._way = grid, way
        low, high = (
            end + side * float(grid.spacing(np.array(end))) if math.isfinite(end) else end
            for end, side in zip(base.support, (-1, 1), strict=True)
        )
        self.support = low, high

    def _cdf(self, x: Floats) -> Floats:
        edge = self._grid.edge(x)
        return np.asarray(self.base.cdf(edge + self._loss(edge)))

    def _loss(self, x: Floats) -> Floats:
        """How much less this way of rounding gives than rounding to the nearest, on average."""
        lean = {"to the nearest": 0.0, "down": 0.5, "up": -0.5}.get(self._way, np.sign(x) / 2)
        return np.asarray(lean * self._grid.spacing(x))

    def _nearest(self, x: Floats) -> Floats:
        spacing = self._grid.spacing(x)
        return np.asarray(np.round(x / spacing) * spacing)

    def _log(self, x: Floats) -> Floats:
        value, spacing = self._nearest(x), self._grid.spacing(x)
        return np.asarray(np.log((self._cdf(value) - self._cdf(value - spacing)) / spacing))

    def _ppf(self, u: Floats) -> Floats:
        x = self.base.ppf(u)
        return self._nearest(x - self._loss(x))
