"""The record of three samplers in every dimension, beside their exact answers."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core.caching import cached_property
from samplers.core.runs import Bools, Floats, Ints, Run
from samplers.core.summary import Figure
from samplers.core.weights import effective_size
from samplers.core.wording import counted
from samplers.mcmc.high_dimensions import summary
from samplers.mcmc.high_dimensions.exact import (
    efficiency,
    mean_squared_jump,
    radius_curve,
    walk_acceptance,
    walk_errors,
    weight_efficiency,
    worth_of_jump,
)

_FEW = 5  # expected moves, or stays: fewer are too lumpy for a standard error to describe


@dataclass(frozen=True, kw_only=True, eq=False)
class DimensionsRun(Run):
    """Records have shape (n, dimensions). Figures have one entry for each dimension."""

    proposal_sd: float
    dimensions: Ints
    step_sizes: Floats  # the walk's sd along each axis
    proposal_radii: Floats  # shared by rejection and importance sampling
    kept: Bools
    log_weights: Floats
    walk_radii: Floats
    moved: Bools
    squared_jumps: Floats

    @property
    def rejection_acceptance(self) -> Floats:
        return np.asarray(self.kept.mean(axis=0))

    @property
    def exact_rejection_acceptance(self) -> Floats:
        """1/M = σ^−d."""
        return np.asarray((1 / self.proposal_sd) ** self.dimensions, dtype=float)

    @cached_property
    def importance_efficiency(self) -> Floats:
        """ESS/n. It cannot fall below 1/n, so it flatters weights that have collapsed."""
        by_dimension = self.log_weights.T.copy()  # Whole rows are far quicker to read.
        return np.array([effective_size(row) for row in by_dimension]) / len(self.log_weights)

    @property
    def exact_importance_efficiency(self) -> Floats:
        """1/E[w²] = (√(2σ² − 1)/σ²)^d."""
        return np.asarray(weight_efficiency(self.proposal_sd) ** self.dimensions, dtype=float)

    @property
    def walk_acceptance(self) -> Floats:
        return np.asarray(self.moved.mean(axis=0))

    @property
    def exact_walk_acceptance(self) -> Floats:
        return walk_acceptance(self.step_sizes, self.dimensions)

    @cached_property
    def walk_efficiency(self) -> Floats:
        """(1 − r)/(1 + r), for the lag-1 autocorrelation r that the observed jumps imply."""
        return worth_of_jump(self.squared_jumps.mean(axis=0), self.dimensions)

    @property
    def ess(self) -> Floats:
        """The walk's effective size, by `walk_efficiency`."""
        return len(self.moved) * self.walk_efficiency

    @property
    def exact_walk_efficiency(self) -> Floats:
        """The same for the exact r. It bounds ESS/n from above, and is within 5% when tuned."""
        return efficiency(self.step_sizes, self.dimensions)

    @property
    def walk_acceptance_error(self) -> float | None:
        """The standard error of `walk_acceptance` in the highest dimension."""
        return self._walk_errors[0]

    @property
    def walk_efficiency_error(self) -> float | None:
        """The same for `walk_efficiency`, by the delta method from the mean squared jump."""
        return self._walk_errors[1]

    @cached_property
    def _walk_errors(self) -> tuple[float | None, float | None]:
        step, d, n = float(self.step_sizes[-1]), int(self.dimensions[-1]), len(self.moved)
        rate = float(walk_acceptance(step, d))
        if n * min(rate, 1 - rate) < _FEW:
            return None, None
        of_rate, of_jump = walk_errors(step, d, n)
        worth = float(efficiency(step, d))
        return of_rate, of_jump / float(mean_squared_jump(step, d)) * worth * (1 + worth)

    @property
    def exact_radius_curves(self) -> tuple[Floats, Floats]:
        """A row for each dimension: distances from the origin, and their density in the target."""
        radii, densities = zip(*map(radius_curve, self.dimensions.tolist()), strict=True)
        return np.array(radii), np.array(densities)

    @property
    def exact_tuning_curves(self) -> tuple[Floats, Floats]:
        """A row for each dimension: the walk's acceptance and efficiency, as its step grows."""
        d = self.dimensions[:, None]
        steps = np.geomspace(0.02, 60, 90) / np.sqrt(d)
        return walk_acceptance(steps, d), efficiency(steps, d)

    def heading(self) -> str:
        tries = counted(len(self.kept), "try", "tries")
        return f"Rejection, weights and a random walk: {tries} at d = {len(self.dimensions)}"

    def figures(self) -> list[Figure]:
        return summary.figures_of(self)

    def table(self) -> dict[str, NDArray[Any]]:
        names = ("rejection_acceptance", "importance_efficiency", "walk_acceptance")
        columns = {"dimension": self.dimensions, "step_size": self.step_sizes}
        for name in (*names, "walk_efficiency"):
            columns |= {name: getattr(self, name), "exact_" + name: getattr(self, "exact_" + name)}
        return columns
