"""The record of a run of MALA, HMC or NUTS."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core.caching import cached_property
from samplers.core.runs import Floats, Run
from samplers.core.summary import Figure
from samplers.core.wording import counted
from samplers.densities.plane.target import Density2D
from samplers.mcmc.plane.chain import Chain
from samplers.mcmc.plane.errors import Spectrum
from samplers.mcmc.plane.estimates import Estimates, MomentErrors, Pair, moment_errors
from samplers.mcmc.plane.figures import moment_figures, three_digits, worst_ess, worst_r_hat


@dataclass(frozen=True, kw_only=True, eq=False)
class HamiltonianRun(Run):
    """`chain` records every trajectory. The other figures leave out the warm-up."""

    target: Density2D
    method: str
    path_length: float | None  # HMC only
    chain: Chain
    estimates: Estimates
    _spectrum: Spectrum | None

    @property
    def samples(self) -> Floats:
        """Shape (n, 2)."""
        return self.chain.samples

    @property
    def step_size(self) -> float:
        """The size in use after the warm-up."""
        return self.chain.moves[-1].step_size

    @property
    def acceptance_rate(self) -> float:
        """The share of proposals accepted; for NUTS, the mean of min(1, e^−ΔH) along its paths."""
        values = self.chain.probabilities if self.method == "nuts" else self.chain.accepted
        return float(values[self.chain.warm_up :].mean())

    @property
    def ess(self) -> Pair:
        """Of x and of y, by ranks."""
        return self.estimates.ess

    @property
    def divergences(self) -> int:
        return int(self.chain.divergent[self.chain.warm_up :].sum())

    @property
    def evaluations(self) -> int:
        """Of the gradient, each with the density."""
        return int(self.chain.evaluations[self.chain.warm_up :].sum())

    @cached_property
    def energy_errors(self) -> Floats:
        """For every move, ΔH at the proposal; for NUTS, the largest in size along the path."""
        if self.method == "nuts":
            return np.array([max(move.energy_errors, key=abs) for move in self.chain.moves])
        errors = np.array([move.energy_errors[-1] for move in self.chain.moves])
        return np.where(np.isnan(errors), np.inf, errors)

    @cached_property
    def moment_errors(self) -> MomentErrors:
        return moment_errors(
            self.target, self.samples, self.estimates, self.findings, self._spectrum
        )

    def heading(self) -> str:
        return (
            f"{self.method.upper()}: {counted(len(self.samples), 'draw')} from {self.target.text}"
        )

    def figures(self) -> list[Figure]:
        """Four rows on the chain's health, then six on its draws."""
        rate = "Mean acceptance" if self.method == "nuts" else "Acceptance rate"
        return [
            Figure(rate, three_digits(self.acceptance_rate)),
            Figure("ESS, slower axis", worst_ess(self.estimates)),
            Figure("Step size", self.step_size)
            if self.method == "mala"
            else Figure("Divergences", self.divergences),
            Figure("Gradients per draw", round(self.evaluations / len(self.samples), 1)),
            *moment_figures(self.target, self.estimates, self.moment_errors),
            Figure("R-hat of halves", worst_r_hat(self.estimates)),
        ]

    def table(self) -> dict[str, NDArray[Any]]:
        return self.chain.table() | {"energy_error": self.energy_errors}
