"""Two samplers on one target, from the same starts."""

import math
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
from samplers.mcmc.gibbs.exact import memory
from samplers.mcmc.hamiltonian.sampler import read_tuning, smaller_step
from samplers.mcmc.plane import arguments as settings
from samplers.mcmc.plane import findings as verdict
from samplers.mcmc.plane import pilot
from samplers.mcmc.plane.chain import MAX_STEPS, Budget, Chain, Noise
from samplers.mcmc.plane.methods import GOALS, TITLES, Tuning, run_chain


@dataclass(frozen=True, kw_only=True, eq=False)
class Contestant:
    """One sampler's chains. Its figures pool them, and leave out the warm-up."""

    target: Density2D
    method: str
    title: str
    path_length: float | None  # HMC only
    chains: tuple[Chain, ...]

    @cached_property
    def samples(self) -> Floats:
        """Shape (chains, n, 2)."""
        return np.stack([chain.samples for chain in self.chains])

    @cached_property
    def estimates(self) -> verdict.Estimates:
        return verdict.estimate(self.target, self.samples)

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
    def ess_per_evaluation(self) -> float | None:
        """For the slower of the two coordinates."""
        x, y = self.estimates.ess
        return None if x is None or y is None else min(x, y) / self.evaluations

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


def compare_chains(
    target: Density2DLike,
    first: str = "random-walk",
    second: str = "hmc",
    *,
    first_step_size: float | None = None,
    second_step_size: float | None = None,
    first_path_length: float | None = None,
    second_path_length: float | None = None,
    n: int = 500,
    warm_up: int = 100,
    chains: int = 4,
    start: tuple[float, float] | None = None,
    seed: Seed = None,
    progress: Progress | None = None,
) -> ComparisonRun:
    """Run two of "random-walk", "adaptive", "slice", "gibbs", "mala", "hmc" and "nuts".

    Each runs `chains` chains for `warm_up` + n steps. A step size that is given stays fixed.
    One left as None is chosen from the target, and tuned in the warm-up where the method allows.
    """
    target = settings.read_target(target)
    n = checks.whole("n", n, high=MAX_STEPS)
    warm_up = checks.whole("warm_up", warm_up, low=0, high=MAX_STEPS)
    chains = checks.whole("chains", chains, high=settings.MAX_CHAINS)
    steps = chains * (warm_up + n)
    checks.within_budget("chains × (warm_up + n)", steps, MAX_STEPS, argument="n")
    tunings = {}
    for side, method, step_size, path_length in (
        ("first", first, first_step_size, first_path_length),
        ("second", second, second_step_size, second_path_length),
    ):
        method = checks.one_of(side, method, TITLES)
        goal = GOALS.get(method) if step_size is None else None
        tunings[side] = read_tuning(target, method, step_size, path_length, goal, side + "_")
    starts = settings.read_starts(target, start, chains)

    generators = streams(seed, 2 * settings.MAX_CHAINS * Noise.STREAMS)
    contestants = []
    findings: tuple[Finding, ...] = ()
    for i, (side, tuning) in enumerate(tunings.items()):
        budget, records = Budget(steps, _half_of(progress, i)), []
        for number, q in enumerate(starts):
            at = (i * settings.MAX_CHAINS + number) * Noise.STREAMS
            noise = Noise(generators[at : at + Noise.STREAMS])
            records.append(run_chain(target, tuning, q, noise, warm_up, n, budget))
        contestant = Contestant(
            target=target,
            method=tuning.method,
            title=TITLES[tuning.method] + (f" {i + 1}" if first == second else ""),
            path_length=tuning.path_length or None,
            chains=tuple(records),
        )
        contestants.append(contestant)
        findings += _findings(contestant, tuning, side)
    # A short run is a lesser fault, and only worth a word when there is no other.
    for each in contestants:
        findings = findings or verdict.far_off(target, each.samples, each.estimates, each.title)
    left, right = contestants
    return ComparisonRun(
        target=target, first=left, second=right, findings=target.findings + findings
    )


def _half_of(progress: Progress | None, half: int) -> Progress | None:
    return (lambda share: progress((half + share) / 2)) if progress else None


def _findings(contestant: Contestant, tuning: Tuning, side: str) -> tuple[Finding, ...]:
    target, who, argument = contestant.target, contestant.title, side + "_step_size"
    used = contestant.step_size or tuning.step_size
    found: tuple[Finding, ...] = ()
    if tuning.method in ("hmc", "nuts"):
        steps = sum(len(chain.moves) for chain in contestant.chains)
        step = smaller_step(target, tuning, used, steps)
        smaller = Fix(f"Give {who} steps of {step:g}", {argument: step}) if step else None
        found = verdict.divergences(target, contestant.chains, who, smaller)
        if found and smaller is None and tuning.goal is None:
            found = (replace(found[0], fix=_retune(contestant, tuning, side)),)
    remedy = "Run longer, or choose a sampler that suits this shape."
    samples, estimates = contestant.samples, contestant.estimates
    known = memory(target, "systematic") if tuning.method == "gibbs" else None
    mixing = verdict.mixing(target, samples, estimates, who, remedy, known.time if known else None)
    if not (found or mixing):
        return verdict.bottleneck(target, tuning.method, used, who)
    if not found and mixing[0].code == "poor-mixing" and tuning.method != "gibbs":
        mixing = (replace(mixing[0], fix=_retune(contestant, tuning, side)),)
    return found + mixing


def _retune(contestant: Contestant, tuning: Tuning, side: str) -> Fix | None:
    """Put the side's settings on auto, and run as long as a pilot says that takes."""
    target, (chains, n, _) = contestant.target, contestant.samples.shape
    needed = pilot.steps_needed(target, tuning.method)
    if needed is None:
        return None
    changes: dict[str, Any] = {}
    auto = read_tuning(target, tuning.method, None, None, GOALS.get(tuning.method))
    if tuning != auto:
        changes[side + "_step_size"] = None
        changes |= {side + "_path_length": None} if tuning.method == "hmc" else {}
    if auto.goal and contestant.chains[0].warm_up < pilot.WARM_UP // 2:
        changes["warm_up"] = pilot.WARM_UP
    if needed <= chains * n:
        return Fix("Let the warm-up tune it", changes) if changes else None
    longer = math.ceil(needed / chains)
    label = f"{'Tune, and run' if changes else 'Run'} {longer:,} steps"
    return Fix(label, changes | {"n": longer})
