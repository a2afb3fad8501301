"""Chains that follow the gradient: MALA, HMC and NUTS."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.findings import Finding, Fix
from samplers.core.randomness import Seed, streams
from samplers.core.runs import Floats, Progress, Run
from samplers.densities.plane.target import Density2D, Density2DLike
from samplers.mcmc.hamiltonian.hmc import leapfrog_count
from samplers.mcmc.hamiltonian.leapfrog import MAX_LEAPFROGS
from samplers.mcmc.plane import arguments as settings
from samplers.mcmc.plane import findings as verdict
from samplers.mcmc.plane import pilot
from samplers.mcmc.plane.chain import MAX_EVALUATIONS, MAX_STEPS, Budget, Chain, Noise
from samplers.mcmc.plane.methods import GOALS, TITLES, Tuning, run_chain

METHODS = ("mala", "hmc", "nuts")


@dataclass(frozen=True, kw_only=True, eq=False)
class HamiltonianRun(Run):
    """`chain` records every trajectory. The other figures leave out the warm-up."""

    target: Density2D
    method: str
    path_length: float | None  # HMC only
    chain: Chain
    estimates: verdict.Estimates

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

    def table(self) -> dict[str, NDArray[Any]]:
        return self.chain.table() | {"energy_error": self.energy_errors}


def hamiltonian(
    target: Density2DLike,
    *,
    method: str = "hmc",
    step_size: float | None = None,
    path_length: float | None = None,
    warm_up: int = 0,
    target_acceptance: float | None = None,
    n: int = 1000,
    start: tuple[float, float] | None = None,
    seed: Seed = None,
    progress: Progress | None = None,
) -> HamiltonianRun:
    """Draw n points by "mala", "hmc" or "nuts", after `warm_up` steps that tune the step size.

    HMC takes path_length/step_size leapfrog steps; the others need no `path_length`. Left as
    None, both are chosen from the target's curvature and spread. Where the target is narrower
    than half a step the leapfrog blows up, and the run has the finding "divergences".
    """
    target = settings.read_target(target)
    method = checks.one_of("method", method, METHODS)
    n = checks.whole("n", n, high=MAX_STEPS)
    warm_up = checks.whole("warm_up", warm_up, low=0, high=MAX_STEPS)
    goal = GOALS[method]
    if target_acceptance is not None:
        goal = checks.real("target_acceptance", target_acceptance, low=0.05, high=0.999)
    tuning = read_tuning(target, method, step_size, path_length, goal if warm_up else None)
    if method == "hmc" and not warm_up:
        cost = n * leapfrog_count(tuning.path_length, tuning.step_size)
        checks.within_budget("n × leapfrog steps", cost, MAX_EVALUATIONS, argument="n")
    (q,) = settings.read_starts(target, start, 1)

    noise = Noise(streams(seed, Noise.STREAMS))
    chain = run_chain(target, tuning, q, noise, warm_up, n, Budget(warm_up + n, progress))
    estimates = verdict.estimate(target, chain.samples[None])
    return HamiltonianRun(
        target=target,
        method=method,
        path_length=tuning.path_length if method == "hmc" else None,
        chain=chain,
        estimates=estimates,
        findings=target.findings + _findings(target, tuning, chain, estimates),
    )


def read_tuning(
    target: Density2D,
    method: str,
    step_size: object,
    path_length: object,
    goal: float | None,
    prefix: str = "",
) -> Tuning:
    """Checked settings, with defaults for None. The arguments' names start with `prefix`."""
    if step_size is None:
        step = settings.default_step(target, method)
    else:
        step = settings.read_length(prefix + "step_size", step_size)
    if method == "hmc":
        length = settings.read_path_length(target, prefix + "path_length", path_length, step)
        return Tuning(method, step, length, goal)
    if path_length is not None:
        settings.read_length(prefix + "path_length", path_length)
    return Tuning(method, step, goal=goal)


def smaller_step(target: Density2D, tuning: Tuning, used: float, steps: int) -> float | None:
    """A step size that should end the divergences, if a run with it is affordable."""
    step = settings.two_digits(min(verdict.stable_step(target), used / 2))
    length = tuning.path_length or 3 * max(law.spread for law in target.marginals)
    return step if length / step < min(MAX_LEAPFROGS, MAX_EVALUATIONS / 4 / steps) else None


def _findings(
    target: Density2D, tuning: Tuning, chain: Chain, estimates: verdict.Estimates
) -> tuple[Finding, ...]:
    who, used = TITLES[tuning.method], chain.moves[-1].step_size
    found: tuple[Finding, ...] = ()
    if tuning.method != "mala":
        step = smaller_step(target, tuning, used, len(chain.samples))
        smaller = Fix(f"Use steps of {step:g}", {"step_size": step, "warm_up": 0}) if step else None
        found = verdict.divergences(target, (chain,), who, smaller)
        if found and smaller is None:
            found = (replace(found[0], fix=_retune(target, tuning.method, len(chain.samples))),)
    remedy = "Run longer, or change the step size"
    remedy += " or the path length." if tuning.method == "hmc" else "."
    samples = chain.samples[None]
    mixing = verdict.mixing(target, samples, estimates, who, remedy)
    if not (found or mixing):
        mixing = verdict.bottleneck(target, tuning.method, used, who)
        return mixing or verdict.far_off(target, samples, estimates, who)
    if not found and mixing[0].code == "poor-mixing":
        mixing = (replace(mixing[0], fix=_retune(target, tuning.method, len(chain.samples))),)
    return found + mixing


def _retune(target: Density2D, method: str, n: int) -> Fix | None:
    needed = pilot.steps_needed(target, method)
    if needed is None:
        return None
    changes: dict[str, Any] = {"warm_up": pilot.WARM_UP, "step_size": None}
    changes |= {"path_length": None} if method == "hmc" else {}
    if needed <= n:
        return Fix("Tune the steps in a warm-up", changes)
    return Fix(f"Tune, and draw {needed:,}", changes | {"n": needed})
