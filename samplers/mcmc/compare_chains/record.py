"""The record of two samplers on one target."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core.caching import cached_property
from samplers.core.runs import Floats, Run
from samplers.core.summary import Figure
from samplers.core.wording import counted
from samplers.densities.plane.target import Density2D
from samplers.mcmc.plane.chain import Chain
from samplers.mcmc.plane.estimates import Estimates, Pair
from samplers.mcmc.plane.figures import three_digits, worst_ess, worst_r_hat


@dataclass(frozen=True, kw_only=True, eq=False)
class Contestant:
    """One sampler's chains. Its figures pool them, and leave out the warm-up."""

    target: Density2D
    method: str
    title: str
    path_length: float | None  # HMC only
    chains: tuple[Chain, ...]
    estimates: Estimates
    #: All that the chains depend on.
    _recipe: tuple[object, ...] = field(default=(), repr=False)

    @cached_property
    def samples(self) -> Floats:
        """Shape (chains, n, 2)."""
        return np.stack([chain.samples for chain in self.chains])

    @property
    def step_size(self) -> float | None:
        """The last size used, averaged over the chains. Gibbs has none."""
        return float(np.mean([chain.moves[-1].step_size for chain in self.chains])) or None

    @property
    def acceptance_rate(self) -> float:
        """The mean probability of accepting."""
        return float(np.mean([chain.probabilities[chain.warm_up :] for chain in self.chains]))

    @property
    def evaluations(self) -> int:
        """Each is one density, one gradient with its density, or one exact conditional draw."""
        return sum(int(chain.evaluations[chain.warm_up :].sum()) for chain in self.chains)

    @property
    def ess(self) -> Pair:
        """Of x and of y, by ranks."""
        return self.estimates.ess

    @property
    def ess_per_evaluation(self) -> float | None:
        """For the slower of the two coordinates."""
        x, y = self.estimates.ess
        return None if x is None or y is None else min(x, y) / self.evaluations

    @property
    def running_cost(self) -> Floats:
        """After each draw, the evaluations made since the warm-up, averaged over the chains."""
        costs = [chain.evaluations[chain.warm_up :] for chain in self.chains]
        return np.asarray(np.mean(costs, axis=0).cumsum())

    @cached_property
    def running_error(self) -> Floats | None:
        """After each draw, how far a chain's running mean is from the true mean.

        It is in true sds, as a root mean square over both axes and all chains, so that k
        independent draws would give about 1/√k. None if the target has no finite variance.
        """
        if not math.isfinite(sum(self.target.variance)):
            return None
        standard = (self.samples - self.target.mean) / np.sqrt(self.target.variance)
        means = standard.cumsum(axis=1) / np.arange(1, standard.shape[1] + 1)[:, None]
        return np.asarray(np.sqrt((means**2).mean(axis=(0, 2))))


@dataclass(frozen=True, kw_only=True, eq=False)
class ComparisonRun(Run):
    target: Density2D
    first: Contestant
    second: Contestant

    @property
    def ess(self) -> tuple[Pair, Pair]:
        """That of the first sampler, and that of the second."""
        return self.first.ess, self.second.ess

    @property
    def columns(self) -> tuple[str, str]:
        return self.first.title, self.second.title

    def heading(self) -> str:
        chains, n, _ = self.first.samples.shape
        length = f"{counted(chains, 'chain')} of {counted(n, 'draw')}"
        return f"Two samplers: {length} each from {self.target.text}"

    def figures(self) -> list[Figure]:
        first, second = _scores(self.first), _scores(self.second)
        return [Figure(label, first[label], second[label]) for label in first]

    def table(self) -> dict[str, NDArray[Any]]:
        parts = [
            {
                "sampler": np.full(len(chain.moves), side.title),
                "chain": np.full(len(chain.moves), number),
                **chain.table(),
            }
            for side in (self.first, self.second)
            for number, chain in enumerate(side.chains, 1)
        ]
        return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _scores(side: Contestant) -> dict[str, float | str]:
    rate, errors = side.ess_per_evaluation, side.running_error
    return {
        "ESS per 1000 evals": three_digits(rate and 1000 * rate, "too few"),
        "ESS, slower axis": worst_ess(side.estimates),
        "R-hat": worst_r_hat(side.estimates),
        "Mean's error, in sds": "undefined" if errors is None else three_digits(errors[-1]),
        "Acceptance": three_digits(side.acceptance_rate),
        "Step size used": three_digits(side.step_size, "none"),
    }
