"""The record of a run of adaptive rejection."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core import numerals
from samplers.core.caching import cached_property
from samplers.core.error_bars import Estimate
from samplers.core.runs import Bools, Floats, Ints
from samplers.core.summary import Figure
from samplers.rejection.adaptive_rejection.hull import Hull
from samplers.rejection.record import RejectionRun


@dataclass(frozen=True, kw_only=True, eq=False)
class AdaptiveRejectionRun(RejectionRun):
    """Every try, and every hull: `hulls[k]` is in force after k evaluations of f."""

    uniforms: Floats
    #: The log of the envelope at each proposal, on the scale of the target as typed.
    log_envelope: Floats
    #: The tries that missed the squeeze, counted from 0.
    evaluated_at: Ints
    hulls: tuple[Hull, ...]

    @property
    def start(self) -> tuple[float, ...]:
        return tuple(self.hulls[0].points.tolist())

    @cached_property
    def squeezed(self) -> Bools:
        """The tries that were accepted without evaluating f."""
        squeezed = np.ones(len(self.proposals), dtype=bool)
        squeezed[self.evaluated_at] = False
        return squeezed

    @property
    def evaluations(self) -> int:
        """How often f and its slope were evaluated, the starting points aside."""
        return len(self.evaluated_at)

    @cached_property
    def hull_acceptance_rates(self) -> Floats:
        """The exact chance that a proposal from each hull is accepted."""
        log_areas = np.array([hull.log_area for hull in self.hulls])
        return np.exp(np.minimum(self.target.log_normalizer - log_areas, 0))

    @cached_property
    def tries_per_hull(self) -> Ints:
        return np.diff(self.evaluated_at + 1, prepend=0, append=len(self.proposals))

    @property
    def exact_acceptance_rate(self) -> float:
        """The chance of acceptance under the hull in force, averaged over the tries."""
        return float(np.average(self.hull_acceptance_rates, weights=self.tries_per_hull))

    @cached_property
    def hull_squeezed_shares(self) -> Floats:
        """The exact chance that a proposal from each hull is accepted without evaluating f."""
        return np.array([hull.squeezed_share for hull in self.hulls])

    @property
    def acceptance(self) -> Estimate:
        """The acceptance rate, with the error that these hulls give it."""
        rates = self.hull_acceptance_rates
        variance = round(float(self.tries_per_hull @ (rates * (1 - rates))), 4)  # 0 if a hull is f
        error = math.sqrt(variance) / self.proposals.size
        return Estimate(self.acceptance_rate, self.exact_acceptance_rate, error)

    @property
    def cost(self) -> Estimate:
        """The number of evaluations of f, beside what these hulls lead one to expect."""
        missed = 1 - self.hull_squeezed_shares
        error = math.sqrt(self.tries_per_hull @ (missed * (1 - missed)))
        return Estimate(self.evaluations, float(self.tries_per_hull @ missed), error)

    @cached_property
    def squeeze_probability(self) -> Floats:
        """Chords over hull at each proposal, for the hull in force."""
        parts = np.split(self.proposals, self.evaluated_at + 1)
        chords = [hull.lower(x) for hull, x in zip(self.hulls, parts, strict=True)]
        return np.exp(np.minimum(np.concatenate(chords) - self.log_envelope, 0))

    @cached_property
    def accept_probability(self) -> Floats:
        """f over hull at each proposal, also where the sampler had no need of it."""
        return np.exp(np.minimum(self.target.log_typed(self.proposals) - self.log_envelope, 0))

    def heading(self) -> str:
        return f"Adaptive rejection: {self._tries} at {self.target.text}"

    def figures(self) -> list[Figure]:
        cost = self.cost
        return [
            Figure("Acceptance rate", *self.acceptance),
            Figure("Last hull accepts", None, float(self.hull_acceptance_rates[-1])),
            Figure("Evaluations of f", numerals.printed(self.evaluations), cost.exact, cost.error),
            *self._draw_figures(),
        ]

    def table(self) -> dict[str, NDArray[Any]]:
        return {
            "proposal": self.proposals,
            "uniform": self.uniforms,
            "log_envelope": self.log_envelope,
            "squeezed": self.squeezed,
            "accepted": self.accepted,
        }
