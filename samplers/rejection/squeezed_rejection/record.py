"""The record of a run of squeezed rejection."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core import numerals
from samplers.core.caching import cached_property
from samplers.core.error_bars import Estimate, share
from samplers.core.figures import rate_figure
from samplers.core.logs import exp
from samplers.core.runs import Bools, Floats
from samplers.core.summary import Figure
from samplers.densities.base import Density
from samplers.proposals import ratio
from samplers.rejection.accept_reject.exact import acceptance_rate, law_of_draws
from samplers.rejection.record import RejectionRun
from samplers.rejection.squeezed_rejection import exact
from samplers.rejection.squeezed_rejection.squeezes import Squeeze


@dataclass(frozen=True, kw_only=True, eq=False)
class SqueezedRejectionRun(RejectionRun):
    """Every try and its fate: accepted by the squeeze, accepted after evaluating f, or rejected."""

    proposal: Density
    squeeze: Squeeze
    M: float
    log_M: float
    uniforms: Floats
    #: The tries that were accepted without evaluating f.
    squeezed: Bools

    @property
    def evaluations(self) -> int:
        """How often f was evaluated for a try."""
        return int(np.count_nonzero(~self.squeezed))

    @property
    def saved_share(self) -> float:
        """The share of tries that needed no evaluation of f."""
        return float(self.squeezed.mean())

    @cached_property
    def exact_saved_share(self) -> float:
        return exact.squeezed_share(self.target, self.proposal, self.squeeze, self.log_M)

    @property
    def cost(self) -> Estimate:
        """The number of evaluations of f."""
        n = self.proposals.size
        saved = share(self.saved_share, self.exact_saved_share, n)
        return Estimate(self.evaluations, n * (1 - saved.exact), saved.error and n * saved.error)

    @cached_property
    def squeeze_probability(self) -> Floats:
        """s/(Mg) at each proposal."""
        x = self.proposals
        with np.errstate(invalid="ignore"):
            return exp(self.squeeze.log_values(x) - self.proposal.logpdf(x) - self.log_M)

    @cached_property
    def accept_probability(self) -> Floats:
        """f/(Mg) at each proposal, also where the sampler had no need of it."""
        return exp(ratio.log_ratio(self.target, self.proposal, self.proposals) - self.log_M)

    @cached_property
    def exact_acceptance_rate(self) -> float:
        f, g, s = self.target, self.proposal, self.squeeze
        if exact.too_high(f, g, s):
            return exact.acceptance_rate(f, g, s, self.log_M)
        return acceptance_rate(f, g, self.log_M)

    @cached_property
    def law(self) -> Density | None:
        """What the draws really follow: min(max(f, s), Mg). None if no try can be accepted."""
        f, g, s = self.target, self.proposal, self.squeeze
        if exact.too_high(f, g, s):
            return exact.law_of_draws(f, g, s, self.log_M)
        return law_of_draws(f, g, self.log_M)

    def heading(self) -> str:
        return f"Squeezed rejection: {self._tries} at {self.target.text}, from {self.proposal.text}"

    def figures(self) -> list[Figure]:
        n, cost = self.proposals.size, self.cost
        return [
            rate_figure("Evaluations saved", self.saved_share, self.exact_saved_share, n),
            Figure("Evaluations of f", numerals.printed(self.evaluations), cost.exact, cost.error),
            self._rate_figure(self.exact_acceptance_rate),
            *self._draw_figures(),
        ]

    def table(self) -> dict[str, NDArray[Any]]:
        return {
            "proposal": self.proposals,
            "uniform": self.uniforms,
            "squeezed": self.squeezed,
            "accepted": self.accepted,
        }
