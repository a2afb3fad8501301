"""The record of a Metropolis–Hastings run, beside its exact answers."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.logs import exp
from samplers.core.runs import Bools, Floats, Ints, Run
from samplers.core.summary import Figure
from samplers.core.wording import counted
from samplers.densities.base import Density
from samplers.mcmc import diagnostics
from samplers.mcmc.errors import OUTSKIRTS, observed_error, way_in, with_way_in
from samplers.mcmc.metropolis import summary
from samplers.mcmc.metropolis.arguments import Setup
from samplers.mcmc.metropolis.errors import acceptance_error, mean_error, variance_error
from samplers.mcmc.metropolis.exact import (
    acceptance_rate,
    autocorrelation_time,
    lacks_fourth_moment,
)
from samplers.mcmc.metropolis.kernel import COARSE, Kernel, kernel
from samplers.mcmc.metropolis.mesh import to_x
from samplers.mcmc.metropolis.moves import Independent, Walk
from samplers.mcmc.metropolis.tuning import Tuning, tuning

_UNMIXED = ("poor-mixing", "missed-mode", "not-established")


@dataclass(frozen=True, kw_only=True, eq=False)
class MetropolisRun(Run):
    """Every step of every chain. Arrays have one row for each chain.

    The exact answers are those of a chain that has settled into `law`. Each is None where it
    does not exist or could not be established.
    """

    setup: Setup
    #: The start, and then the state after each of the n steps.
    path: Floats
    proposals: Floats
    uniforms: Floats
    burn_in: int
    thin: int

    @property
    def target(self) -> Density:
        return self.setup.target

    @property
    def proposal(self) -> Density | None:
        move = self.setup.move
        return move.proposal if isinstance(move, Independent) else None

    @property
    def walk(self) -> str:
        return self.setup.move.kind

    @property
    def delta(self) -> float | None:
        move = self.setup.move
        return move.delta if isinstance(move, Walk) else None

    @property
    def hastings(self) -> bool:
        return self.setup.hastings

    @property
    def law(self) -> Density | None:
        """What the chain really follows: the target, unless a finding says otherwise."""
        return self.setup.law

    @property
    def samples(self) -> Floats:
        return self.path[:, 1 + self.burn_in :: self.thin]

    @cached_property
    def accepted(self) -> Bools:
        return np.asarray(self.path[:, 1:] == self.proposals)

    @cached_property
    def hastings_factors(self) -> Floats:
        """q(x|y)/q(y|x) at each step, whether or not it was used."""
        return exp(self._log_hastings)

    @cached_property
    def ratios(self) -> Floats:
        """What each uniform was compared with. A step is accepted when u ≤ ratio."""
        log_fx, log_fy = self._log_f_on_path[:, :-1], self._log_f_of_proposals
        with np.errstate(invalid="ignore"):
            log_ratio = log_fy - log_fx + (self._log_hastings if self.hastings else 0)
        return exp(np.where(log_ratio < np.inf, log_ratio, -np.inf))

    @property
    def path_densities(self) -> Floats:
        """The target's normalised density at each point of `path`."""
        return exp(self._log_f_on_path - self.target.log_normalizer)

    @property
    def proposal_densities(self) -> Floats:
        """The same at each of `proposals`."""
        return exp(self._log_f_of_proposals - self.target.log_normalizer)

    @property
    def outside(self) -> Bools:
        """Which proposals fell where f is 0, and not merely too small for a float."""
        return np.isneginf(self._log_f_of_proposals)

    @cached_property
    def _log_f_of_proposals(self) -> Floats:
        return np.asarray(self.target.log_typed(self.proposals))

    @cached_property
    def _log_f_on_path(self) -> Floats:
        """Each state is the start or the last proposal accepted, so f is not evaluated again."""
        known = np.hstack([self.target.log_typed(self.path[:, :1]), self._log_f_of_proposals])
        fresh = np.hstack([np.ones((len(known), 1), dtype=bool), self.accepted])
        return np.asarray(known[fresh][np.cumsum(fresh) - 1].reshape(known.shape))

    @property
    def _log_hastings(self) -> Floats:
        log_g = self.setup.move.log_g
        return log_g(self.path[:, :-1]) - log_g(self.proposals)

    @property
    def acceptance_rate(self) -> float:
        """Over the steps after the burn-in."""
        return float(self.accepted[:, self.burn_in :].mean())

    @property
    def acceptance_error(self) -> float | None:
        """The standard error of `acceptance_rate`."""
        accepted, move = self.accepted[:, self.burn_in :], self.setup.move
        rate = self.exact_acceptance_rate
        if self.law is None or self._unmixed:
            return None
        if rate is not None and (chain := kernel(self.law, move, COARSE)).grid.sharp:
            error: float | None = acceptance_error(chain, move, rate, *accepted.shape[:2])
        else:
            rate = self.acceptance_rate if rate is None else rate
            error = observed_error(accepted.astype(float), rate * (1 - rate))
        return with_way_in(error, accepted.astype(float), self._way_in[:, self.burn_in : -1])

    @property
    def mean(self) -> float:
        """Of all the kept draws."""
        with np.errstate(all="ignore"):
            return float(self.samples.mean())

    @property
    def variance(self) -> float | None:
        with np.errstate(all="ignore"):
            return float(self.samples.var(ddof=1)) if self.samples.size > 1 else None

    @property
    def mean_error(self) -> float | None:
        """The standard error of `mean`: from the kernel if possible, and with a remote start's."""
        if self.law is None or not self._has_variance:
            return None
        if self._unmixed:
            return self.exact_standard_error
        chains, draws = self.samples.shape
        error: float | None
        if chain := self._kernel:
            error = math.sqrt(self.law.variance) * mean_error(chain, chains, draws, self.thin)
        else:
            error = observed_error(self.samples, self.law.variance)
        return with_way_in(error, self.samples, self._kept_way_in)

    @property
    def variance_error(self) -> float | None:
        """The same for `variance`. It has none unless the law has a fourth moment."""
        law, (chains, draws) = self.law, self.samples.shape
        if law is None or not 0 < law.variance < math.inf or self.variance is None:
            return None
        if self._unmixed or lacks_fourth_moment(law):
            return None
        with np.errstate(over="ignore"):
            squares = np.minimum(((self.samples - law.mean) / math.sqrt(law.variance)) ** 2, 1e100)
        if chain := self._kernel:
            error: float | None = variance_error(chain, chains, draws, self.thin)
        else:
            error = observed_error(squares, float(squares.var()))
        error = with_way_in(error, squares, self._kept_way_in)
        return None if error is None else error * law.variance

    @property
    def _unmixed(self) -> bool:
        return any(found.code in _UNMIXED for found in self.findings)

    @cached_property
    def _way_in(self) -> Bools:
        """The states of `path` that come before a chain first leaves the outskirts."""
        assert self.law is not None
        chain = kernel(self.law, self.setup.move)
        first, last = np.searchsorted(chain.below, [OUTSKIRTS, 1 - OUTSKIRTS])
        low, high = to_x(self.setup.move, np.array([chain.grid.low[first], chain.grid.high[last]]))
        return way_in((low <= self.path) & (self.path <= high))

    @property
    def _kept_way_in(self) -> Bools:
        return self._way_in[:, 1 + self.burn_in :: self.thin]

    @property
    def _has_variance(self) -> bool:
        return self.law is not None and math.isfinite(self.law.variance)

    @property
    def far_moment(self) -> str | None:
        """The "mean" or the "variance", if that of the draws is plainly not the target's."""
        with np.errstate(all="ignore"):
            variance = float(self.samples.var())
        return diagnostics.far_moment(self.mean - self.target.mean, variance, self.target.variance)

    def running_means(self, counts: Ints) -> Floats:
        """For each chain, the mean of its first so many kept draws."""
        n = self.samples.shape[1]  # Dividing first keeps the sum of huge draws finite.
        return np.asarray(np.cumsum(self.samples / n, axis=1)[:, counts - 1] / counts * n)

    @cached_property
    def ess(self) -> float | None:
        """Estimated from the kept draws of all chains: for the mean, or on ranks if it has none."""
        return diagnostics.ess(self.samples, "mean" if self._has_variance else "bulk")

    @property
    def autocorrelation_time(self) -> float | None:
        """τ as the draws suggest it."""
        return self.samples.size / self.ess if self.ess else None

    @cached_property
    def r_hat(self) -> float | None:
        return diagnostics.r_hat(self.samples)

    def autocorrelation(self, max_lag: int = 50) -> Floats:
        """Of the kept draws, at lags 0 to `max_lag`."""
        return diagnostics.autocorrelation(self.samples, checks.whole("max_lag", max_lag, low=0))

    @property
    def exact_acceptance_rate(self) -> float | None:
        return None if self.law is None else acceptance_rate(self.law, self.setup.move)

    @cached_property
    def _time(self) -> tuple[float | None, str]:
        if self.law is None:
            return None, "the chain never settles"
        return autocorrelation_time(self.law, self.setup.move, self.thin)

    @property
    def exact_autocorrelation_time(self) -> float | None:
        """τ of x: so many kept draws are worth one independent draw."""
        return self._time[0]

    @property
    def why_no_exact_time(self) -> str:
        """A clause that says why τ is None. Empty if it is not."""
        return self._time[1]

    @property
    def exact_ess(self) -> float | None:
        tau = self.exact_autocorrelation_time
        return self.samples.size / tau if tau else None

    @property
    def _kernel(self) -> Kernel | None:
        """The kernel, if it can speak for x."""
        if self.law is None or not math.isfinite(self.law.variance):
            return None
        chain = kernel(self.law, self.setup.move)
        return chain if chain.grid.sharp else None

    @cached_property
    def exact_standard_error(self) -> float | None:
        """Of the mean of all the kept draws, allowing for the chains' finite length."""
        if self.law is None or (chain := self._kernel) is None:
            return None
        time = chain.time(chain.grid.x, self.samples.shape[1], self.thin)
        return math.sqrt(self.law.variance * max(time, 0) / self.samples.size)

    def exact_running_errors(self, counts: Ints) -> Floats | None:
        """The standard errors of `running_means`, for a chain that has settled."""
        if self.law is None or (chain := self._kernel) is None:
            return None
        parts = chain.parts(chain.grid.x)
        times = np.array([parts @ chain.times(count, self.thin) for count in counts])
        return np.asarray(np.sqrt(self.law.variance * np.maximum(times, 0) / counts))

    def exact_autocorrelation(self, max_lag: int = 50) -> Floats | None:
        """Of the kept draws, at lags 0 to `max_lag`. None if x has no finite variance."""
        lags = self.thin * np.arange(checks.whole("max_lag", max_lag, low=0, high=20_000) + 1)
        chain = self._kernel
        return None if chain is None or chain.grid.x.size == 1 else chain.autocorrelation(lags)

    @property
    def tuning(self) -> Tuning | None:
        """Acceptance and ESS per step against δ, and the best δ. None for an independence chain."""
        if self.law is None or self.proposal is not None:
            return None
        return tuning(self.law, self.walk)

    def heading(self) -> str:
        chains, steps = self.proposals.shape
        length = f"{counted(chains, 'chain')} of {counted(steps, 'step')}"
        return f"Metropolis–Hastings: {length} on {self.target.text}"

    def figures(self) -> list[Figure]:
        return summary.figures_of(self)

    def table(self) -> dict[str, NDArray[Any]]:
        chain, step = np.divmod(np.arange(self.proposals.size), self.proposals.shape[1])
        kept = (step >= self.burn_in) & ((step - self.burn_in) % self.thin == 0)
        columns: dict[str, NDArray[Any]] = {
            "chain": chain + 1,
            "step": step + 1,
            "current": self.path[:, :-1],
            "proposal": self.proposals,
            "ratio": self.ratios,
            "uniform": self.uniforms,
            "accepted": self.accepted,
            "state": self.path[:, 1:],
            "kept": kept,
        }
        return {name: column.ravel() for name, column in columns.items()}
