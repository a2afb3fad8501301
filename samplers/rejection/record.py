"""What the records of the rejection samplers have in common."""

from dataclasses import dataclass

from samplers.core.caching import cached_property
from samplers.core.figures import rate_figure
from samplers.core.runs import Bools, Floats, Run
from samplers.core.summary import Figure
from samplers.core.wording import counted
from samplers.densities.base import Density
from samplers.densities.figures import fit_figure, moment_figures
from samplers.densities.fit_tests import Fit, goodness_of_fit


@dataclass(frozen=True, kw_only=True, eq=False)
class Tries(Run):
    """A run that accepts some of its tries."""

    accepted: Bools

    @property
    def acceptance_rate(self) -> float:
        return float(self.accepted.mean())

    @property
    def _tries(self) -> str:
        return counted(self.accepted.size, "try", "tries")

    def _rate_figure(self, exact: float) -> Figure:
        return rate_figure("Acceptance rate", self.acceptance_rate, exact, self.accepted.size)


@dataclass(frozen=True, kw_only=True, eq=False)
class RejectionRun(Tries):
    """Tries at a target that the user gave."""

    target: Density
    proposals: Floats

    @cached_property
    def samples(self) -> Floats:
        return self.proposals.compress(self.accepted)

    @cached_property
    def law(self) -> Density | None:
        """What the draws really follow."""
        return self.target

    @cached_property
    def fit(self) -> Fit | None:
        """A test of the draws against the target. None if there are too few."""
        return goodness_of_fit(self.samples, self.target)

    def _draw_figures(self) -> list[Figure]:
        """The rows that set the draws against the target."""
        return [*moment_figures(self.samples, self.target, self.law), fit_figure(self.fit)]
