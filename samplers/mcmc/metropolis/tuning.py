"""How a walk's acceptance and efficiency depend on δ, and the best δ."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from samplers.core.caching import cached_property, remembered
from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.mcmc.metropolis.exact import acceptance_rates, autocorrelation_time
from samplers.mcmc.metropolis.kernel import COARSE, grid_of, kernel_on
from samplers.mcmc.metropolis.mesh import mesh
from samplers.mcmc.metropolis.moves import Walk

HORIZON = 10_000
"""Where τ may be infinite, efficiency is that of a run of this many steps."""

_POINTS = 25


@dataclass(frozen=True, eq=False)
class Tuning:
    """Exact curves against δ for one kind of walk on one law.

    Efficiency is ESS per step, 1/τ, for the mean of x. If that cannot be established,
    `by_ranks` is set and it is for the mean of F(x) over 10,000 steps, which always exists.
    """

    law: Density
    walk: str
    by_ranks: bool

    def efficiency_at(self, delta: float) -> float:
        move = self._move(delta)
        kernel = kernel_on(grid_of(self.law, move, COARSE), move)
        if self.by_ranks:
            return 1 / max(kernel.time(kernel.ranks, HORIZON), 1e-3)
        return 1 / max(kernel.time(kernel.grid.x), 1e-3)

    def gain_over(self, delta: float) -> float:
        """How many times as fast the best δ mixes as this one."""
        return self.best_efficiency / self.efficiency_at(delta)

    @cached_property
    def best_efficiency(self) -> float:
        return self.efficiency_at(self.best_delta)

    @cached_property
    def deltas(self) -> Floats:
        """From far too small to far too large."""
        cells = mesh(self.law, self._move(1.0))
        at = np.searchsorted(np.cumsum(cells.weights), [0.01, 0.25, 0.75, 0.99])
        low, q1, q3, high = cells.nodes[np.minimum(at, cells.nodes.size - 1)]
        if self.law.discrete:
            return np.unique(np.round(np.geomspace(1, 30 * max(high - low, 1), _POINTS)))
        spread = max(high - low or cells.edges[-1] - cells.edges[0], 1e-290)
        least = max(min(spread / 100, (q3 - q1) / 30), spread * 1e-9)
        return np.geomspace(least, min(30 * spread, 1e300), _POINTS)

    @cached_property
    def efficiency(self) -> Floats:
        return np.array([self.efficiency_at(delta) for delta in self.deltas.tolist()])

    @cached_property
    def acceptance(self) -> Floats | None:
        return acceptance_rates(self.law, [self._move(delta) for delta in self.deltas.tolist()])

    @cached_property
    def best_delta(self) -> float:
        """To two digits, which is as far as the flat top of the curve settles it."""
        top = int(np.argmax(self.efficiency))
        low, high = self.deltas[[max(top - 1, 0), min(top + 1, self.deltas.size - 1)]]
        found = minimize_scalar(
            lambda log_delta: -self.efficiency_at(self._rounded(math.exp(log_delta), 6)),
            bounds=(math.log(low), math.log(high)),
            method="bounded",
            options={"xatol": 0.01},
        )
        better = -found.fun > self.efficiency[top]
        return self._rounded(math.exp(found.x) if better else float(self.deltas[top]), 2)

    def _move(self, delta: float) -> Walk:
        return Walk(self.walk, delta, self.law.discrete)

    def _rounded(self, delta: float, digits: int) -> float:
        if self.law.discrete and self.walk == "uniform" and delta < 100:
            return float(round(delta))
        return float(f"{delta:.{digits}g}")


@remembered
def tuning(law: Density, walk: str) -> Tuning:
    """The tuning curves of a "uniform", "normal" or "lognormal" walk that follows `law`."""
    curves = Tuning(law, walk, by_ranks=False)
    if math.isfinite(law.variance):
        middle = Walk(walk, float(curves.deltas[2 * curves.deltas.size // 3]), law.discrete)
        if autocorrelation_time(law, middle)[0] is not None:
            return curves
    return Tuning(law, walk, by_ranks=True)
