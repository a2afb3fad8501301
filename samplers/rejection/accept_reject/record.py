"""The record of an accept–reject run."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core import numerals
from samplers.core.caching import cached_property
from samplers.core.error_bars import Estimate, tries_per_success
from samplers.core.logs import exp
from samplers.core.runs import Floats
from samplers.core.summary import Figure
from samplers.densities.base import Density
from samplers.rejection.accept_reject import exact
from samplers.rejection.record import RejectionRun


@dataclass(frozen=True, kw_only=True, eq=False)
class AcceptRejectRun(RejectionRun):
    """Every try of an accept–reject run, beside the exact answers.

    `M` and `smallest_M` are inf or 0 when a double cannot hold them; their logs are still right.
    """

    proposal: Density
    M: float
    log_M: float
    #: Log of sup f/g. It is inf if no M is valid: f/g is unbounded, or g misses some of f.
    log_smallest_M: float
    #: Where sup f/g, over where g > 0, is reached or approached. It may be ±inf.
    peak_at: float
    uniforms: Floats
    #: f/(Mg) at each proposal. It is above 1 where the envelope is too low.
    accept_probability: Floats
    exact_acceptance_rate: float

    @property
    def smallest_M(self) -> float:
        return exp(self.log_smallest_M)

    @property
    def tries_per_draw(self) -> float:
        return self.proposals.size / self.samples.size if self.samples.size else math.inf

    @property
    def exact_tries_per_draw(self) -> float:
        return 1 / self.exact_acceptance_rate if self.exact_acceptance_rate else math.inf

    @property
    def cost(self) -> Estimate:
        """The tries per draw."""
        return tries_per_success(self.samples.size, self.exact_acceptance_rate, self.proposals.size)

    def log_ratio(self, x: Floats) -> Floats:
        """log f/g, the curve that log M has to stay above. NaN where g is 0."""
        log_g = self.proposal.logpdf(x)
        with np.errstate(invalid="ignore"):
            return np.where(log_g > -np.inf, self.target.log_typed(x) - log_g, np.nan)

    @cached_property
    def law(self) -> Density | None:
        """What the draws really follow: min(f, Mg), normalised. None if g misses f altogether."""
        return exact.law_of_draws(self.target, self.proposal, self.log_M)

    def heading(self) -> str:
        return f"Accept–reject: {self._tries} at {self.target.text}, from {self.proposal.text}"

    def figures(self) -> list[Figure]:
        log_least = self.log_smallest_M
        least = numerals.printed_exp(log_least, 7) if math.isfinite(log_least) else "none"
        return [
            self._rate_figure(self.exact_acceptance_rate),
            Figure("Tries per draw", *self.cost),
            Figure("Smallest valid M", None, least),
            *self._draw_figures(),
        ]

    def table(self) -> dict[str, NDArray[Any]]:
        return {
            "proposal": self.proposals,
            "uniform": self.uniforms,
            "accept_probability": self.accept_probability,
            "accepted": self.accepted,
        }
