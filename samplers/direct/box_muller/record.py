"""The record of a Box–Muller run."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core.caching import cached_property
from samplers.core.figures import rate_figure
from samplers.core.runs import Bools, Floats, Run
from samplers.core.summary import Figure
from samplers.core.wording import counted
from samplers.densities.base import Density
from samplers.densities.figures import fit_figure, moment_figures
from samplers.densities.fit_tests import Fit, goodness_of_fit
from samplers.direct.serial_tests import correlation, serial_test


@dataclass(frozen=True, kw_only=True, eq=False)
class BoxMullerRun(Run):
    """Every pair of uniforms, and the pair of normals made from each one that was accepted."""

    target: Density
    polar: bool
    #: Shape (n, 2).
    uniforms: Floats
    accepted: Bools
    #: The standard normals, one row for each accepted pair.
    normals: Floats
    #: mean + sd · `normals`.
    samples: Floats

    @property
    def acceptance_rate(self) -> float:
        return len(self.samples) / len(self.uniforms)

    @property
    def exact_acceptance_rate(self) -> float:
        return math.pi / 4 if self.polar else 1.0

    @cached_property
    def correlation(self) -> float | None:
        """Of the two coordinates."""
        return correlation(*self.normals.T)

    @property
    def correlation_error(self) -> float | None:
        """Its standard error for independent coordinates."""
        return 1 / math.sqrt(len(self.samples) - 1) if len(self.samples) > 2 else None

    @cached_property
    def fit(self) -> Fit | None:
        """A test of both coordinates together against the target."""
        return goodness_of_fit(self.samples, self.target)

    @cached_property
    def pairs_fit(self) -> Fit | None:
        """A test that the two coordinates are independent normals."""
        return serial_test(self.target.cdf(self.samples).ravel(), 2)

    def heading(self) -> str:
        method = "Polar Box–Muller" if self.polar else "Box–Muller"
        return f"{method}: {counted(len(self.uniforms), 'pair')} for {self.target.text}"

    def figures(self) -> list[Figure]:
        correlation = "too few draws" if self.correlation is None else self.correlation
        rows = [
            Figure("Correlation", correlation, 0.0, self.correlation_error),
            *moment_figures(self.samples.ravel(), self.target, self.target),
            fit_figure(self.fit),
            fit_figure(self.pairs_fit, "Independence (χ²)"),
        ]
        if self.polar:
            rates = self.acceptance_rate, self.exact_acceptance_rate
            rows.insert(0, rate_figure("Acceptance rate", *rates, len(self.uniforms)))
        return rows

    def table(self) -> dict[str, NDArray[Any]]:
        """A rejected pair has empty cells for x and y."""
        drawn = self.samples
        if self.polar:
            drawn = np.full(self.uniforms.shape, None)
            drawn[self.accepted] = self.samples
        u, v = self.uniforms.T
        return {"u": u, "v": v, "accepted": self.accepted, "x": drawn[:, 0], "y": drawn[:, 1]}
