"""The record of a run of von Mises draws."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from samplers.core import checks, numerals
from samplers.core.caching import cached_property
from samplers.core.error_bars import Estimate
from samplers.core.runs import Floats
from samplers.core.summary import Figure
from samplers.densities.base import Density
from samplers.densities.draw_estimates import error_of_mean
from samplers.densities.figures import fit_figure, moment_figures
from samplers.densities.fit_tests import Fit, goodness_of_fit
from samplers.densities.sources.dispatch import density
from samplers.rejection.record import Tries
from samplers.rejection.tailored_von_mises.envelope import OpposedExponentials
from samplers.rejection.tailored_von_mises.exact import RateCurves, rate_curves


@dataclass(frozen=True, kw_only=True, eq=False)
class TailoredVonMisesRun(Tries):
    """Every proposal, as an offset from the mean, with its uniform and its fate."""

    mean: float
    envelope: OpposedExponentials
    offsets: Floats
    uniforms: Floats

    @property
    def kappa(self) -> float:
        return self.envelope.kappa

    @property
    def tangent(self) -> float:
        return self.envelope.a

    @cached_property
    def target(self) -> Density:
        with checks.blaming("kappa"):
            return density(f"VonMises({self.mean!r}, {self.kappa!r})")

    @property
    def law(self) -> Density | None:
        """What the draws follow: the target, or None if the envelope is too low."""
        return self.target if self.envelope.fails_from is None else None

    @cached_property
    def proposals(self) -> Floats:
        return self.mean + self.offsets

    @cached_property
    def samples(self) -> Floats:
        return self.proposals[self.accepted]

    @property
    def exact_acceptance_rate(self) -> float:
        return self.envelope.acceptance_rate

    @property
    def exact_resultant(self) -> float:
        """E cos(X − mean) under the target."""
        return float(special.i1e(self.kappa) / special.i0e(self.kappa))

    @property
    def mean_cosine(self) -> Estimate:
        """The mean of cos x."""
        exact = self.exact_resultant * math.cos(self.mean)
        if self.samples.size < 2:
            return Estimate(None, exact)
        error = error_of_mean(np.cos, self.law, self.samples.size)
        return Estimate(float(np.cos(self.samples).mean()), exact, error)

    @cached_property
    def accept_probability(self) -> Floats:
        """f over the envelope at each proposal. It is above 1 where the envelope is too low."""
        return np.exp(np.minimum(self.envelope.log_ratio(np.abs(self.offsets)), 700))

    @property
    def rate_curves(self) -> RateCurves:
        """What the exact acceptance rate would be at other κ."""
        return rate_curves(self.envelope.truncated)

    @cached_property
    def fit(self) -> Fit | None:
        return goodness_of_fit(self.samples, self.target)

    def heading(self) -> str:
        return f"Two opposed exponentials: {self._tries} at {self.target.text}"

    def figures(self) -> list[Figure]:
        return [
            self._rate_figure(self.exact_acceptance_rate),
            Figure("Tangent at a", None, numerals.printed(self.tangent)),
            *moment_figures(self.samples, self.target, self.law),
            Figure("Mean of cos x", *self.mean_cosine),
            fit_figure(self.fit),
        ]

    def table(self) -> dict[str, NDArray[Any]]:
        return {"proposal": self.proposals, "uniform": self.uniforms, "accepted": self.accepted}
