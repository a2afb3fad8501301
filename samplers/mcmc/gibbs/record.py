"""The record of a Gibbs run, beside its exact answers."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.runs import Floats, Ints, Run
from samplers.core.summary import Figure
from samplers.core.wording import counted
from samplers.densities.plane.surface import AXES
from samplers.densities.plane.target import Density2D
from samplers.mcmc import diagnostics
from samplers.mcmc.gibbs import summary
from samplers.mcmc.gibbs.conditionals import CURVE_POINTS, Conditionals, ExactConditionals
from samplers.mcmc.gibbs.exact import Decay, linear_share, memory, spectrum_of
from samplers.mcmc.plane.chain import Chain
from samplers.mcmc.plane.estimates import Estimates, MomentErrors, Pair, moment_errors
from samplers.mcmc.plane.figures import moment_figures


@dataclass(frozen=True, kw_only=True, eq=False)
class GibbsRun(Run):
    """`chain` records the 2n half steps, and `samples` is the position after every second one."""

    target: Density2D
    scan: str
    chain: Chain
    samples: Floats  # shape (n, 2)
    estimates: Estimates
    _conditionals: Conditionals

    @cached_property
    def axes(self) -> Ints:
        """Which coordinate each half step redrew: 0 for x, 1 for y."""
        return np.array([move.detail[0] for move in self.chain.moves])

    def conditional_curves(self, half_steps: ArrayLike) -> tuple[Floats, Floats]:
        """For each of these half steps, a row of points on its axis and its conditional there.

        The density is relative to its highest point. A row of whole numbers may repeat its last.
        """
        chosen = np.atleast_1d(half_steps)
        path = self.chain.path[1:][chosen]
        along, log_f = np.empty((2, len(chosen), CURVE_POINTS))
        for axis in (0, 1):
            rows = np.flatnonzero(self.axes[chosen] == axis)
            others = path[rows, 1 - axis]
            if isinstance(self._conditionals, ExactConditionals):
                along[rows] = self._conditionals.outlines(axis, others)
            else:
                for row in rows:
                    outline = self.chain.moves[chosen[row]].detail[1]
                    along[row] = path[row, axis] if outline is None else outline
            log_f[rows] = self.target.surface.log_along(axis, along[rows], others[:, None])
        return along, np.exp(log_f - log_f.max(axis=1, keepdims=True, initial=-1e308))

    def conditional_law(self, axis: int) -> tuple[str, dict[str, Any]] | None:
        """The name of that axis's conditional, if it has one, and its parameters.

        A parameter that depends on the other coordinate is an array over the half steps.
        """
        if not isinstance(self._conditionals, ExactConditionals):
            return None
        return self._conditionals.law(axis, self.chain.path[1:, 1 - axis])

    @cached_property
    def lag1(self) -> Pair:
        """The observed correlation of x, and of y, from one sweep to the next."""
        if len(self.samples) < diagnostics.MIN_DRAWS:
            return None, None
        x, y = (float(diagnostics.autocorrelation(draws, 1)[1]) for draws in self.samples.T)
        return x, y

    @property
    def exact_lag1(self) -> Pair:
        """γ = Var E[x | y] / Var x, which is ρ² for the normal; (1 + 3γ)/4 in a random scan."""
        shares = self.target.truth.explained
        if (share := linear_share(self.target)) is not None:
            shares = share, share
        x, y = (g if self.scan == "systematic" else (1 + 3 * g) / 4 for g in shares)
        return None if math.isnan(x) else x, None if math.isnan(y) else y

    @property
    def lag1_error(self) -> float | None:
        """The standard error of `lag1`, where it is known: if the chain is an autoregression.

        It includes the estimate's bias, −(1 + 4γ)/n, which matters in a short run.
        """
        exact = self.exact_lag1[0]
        if exact is None or self.target.name != "Normal" or self.scan != "systematic":
            return None
        n = len(self.samples)
        if self.estimates.standard_error[0] is None:
            return None
        return math.hypot(math.sqrt((1 - exact**2) / n), (1 + 4 * exact) / n)

    def autocorrelation(self, max_lag: int) -> Floats:
        """The observed one of x, at lags 0 to `max_lag`, or to n − 1 in a shorter run."""
        return diagnostics.autocorrelation(
            self.samples[:, 0], checks.whole("max_lag", max_lag, low=0)
        )

    @cached_property
    def ess(self) -> Pair:
        """Of x and of y: for the mean if there is an exact τ to compare with, and else by ranks."""
        x, y = (
            diagnostics.ess(draws) if decay else by_ranks
            for draws, decay, by_ranks in zip(
                self.samples.T, self._decays, self.estimates.ess, strict=True
            )
        )
        return x, y

    @property
    def _decays(self) -> tuple[Decay | None, Decay | None]:
        known = memory(self.target, self.scan)
        return known.values if known else (None, None)

    def exact_autocorrelation(self, max_lag: int) -> Floats | None:
        """Of x, at lags 0 to `max_lag`. None where it could not be established."""
        decay = self._decays[0]
        return decay.at(np.arange(max_lag + 1.0)) if decay else None

    @property
    def exact_autocorrelation_time(self) -> Pair:
        """τ of x and of y. For the normal in a systematic scan it is (1 + ρ²)/(1 − ρ²)."""
        x, y = (decay.time if decay else None for decay in self._decays)
        return x, y

    @property
    def exact_ess(self) -> float | None:
        """n/τ, for x."""
        time = self.exact_autocorrelation_time[0]
        return len(self.samples) / time if time else None

    @cached_property
    def moment_errors(self) -> MomentErrors:
        spectrum = spectrum_of(self.target, self.scan)
        return moment_errors(self.target, self.samples, self.estimates, self.findings, spectrum)

    def heading(self) -> str:
        sweeps = counted(len(self.samples), "sweep")
        return f"Gibbs, {self.scan} scan: {sweeps} on {self.target.text}"

    def figures(self) -> list[Figure]:
        return [*self.moment_figures(), *self.mixing_figures()[1:]]

    def moment_figures(self) -> list[Figure]:
        """The lag-1 correlation of x, then the means, the variances and the correlation."""
        moments = moment_figures(self.target, self.estimates, self.moment_errors)
        return [summary.lag1_figure(self, 0), *moments]

    def mixing_figures(self) -> list[Figure]:
        return summary.mixing_figures(self)

    def table(self) -> dict[str, NDArray[Any]]:
        path = self.chain.path[1:]
        return {
            "sweep": np.arange(len(path)) // 2 + 1,
            "redrawn": np.array(AXES)[self.axes],
            "u": self.chain.uniforms,
            "x": path[:, 0],
            "y": path[:, 1],
        }
