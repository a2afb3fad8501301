"""Two samplers on one target, from the same starts."""

from dataclasses import replace

import numpy as np

from samplers.core import checks
from samplers.core.randomness import Seed, streams
from samplers.core.runs import Progress
from samplers.densities.plane.target import Density2DLike
from samplers.mcmc.compare_chains.arguments import read_counts, read_side
from samplers.mcmc.compare_chains.findings import findings
from samplers.mcmc.compare_chains.record import ComparisonRun, Contestant
from samplers.mcmc.plane.arguments import MAX_CHAINS, read_starts, read_target
from samplers.mcmc.plane.chain import Budget, Noise
from samplers.mcmc.plane.estimates import estimate, qualified
from samplers.mcmc.plane.kernel import spectrum_of
from samplers.mcmc.plane.methods import TITLES, run_chain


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
    previous: ComparisonRun | None = None,
    progress: Progress | None = None,
) -> ComparisonRun:
    """Run two of "random-walk", "adaptive", "slice", "gibbs", "mala", "hmc" and "nuts".

    Each runs `chains` chains for `warm_up` + n steps. A step size that is given stays fixed.
    One left as None is chosen from the target, and tuned in the warm-up where the method allows.
    A side that `previous` ran in just the same way is taken from it, which only saves time.

    The last three follow a gradient, so they refuse a target with a whole-number coordinate.

    All seven keep the target, and differ in how many evaluations an effective draw costs. That
    score rests on the draws alone, so it flatters chains that all miss one mode; `findings`
    checks them against the true density.

    ESS and R-hat follow Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), Bayesian
    Analysis 16, 667–718.

    >>> run = compare_chains("Normal(rho=0.5)", "random-walk", "gibbs", n=200, chains=2, seed=1)
    >>> run.first.samples.shape, run.first.evaluations, run.second.evaluations
    ((2, 200, 2), 400, 800)
    >>> run.second.ess_per_evaluation > run.first.ess_per_evaluation
    True
    """
    if previous is not None and not isinstance(previous, ComparisonRun):
        raise checks.bad_setting("previous", "a run of compare_chains", type(previous).__name__)
    target = read_target(target)
    n, warm_up, chains = read_counts(n, warm_up, chains)
    sides = {
        "first": read_side(target, "first", first, first_step_size, first_path_length),
        "second": read_side(target, "second", second, second_step_size, second_path_length),
    }
    starts = read_starts(target, start, chains)

    generators = streams(seed, 2 * MAX_CHAINS * Noise.STREAMS)
    contestants = {}
    for i, (side, settings) in enumerate(sides.items()):
        title = TITLES[settings.method] + (f" {i + 1}" if first == second else "")
        recipe = (repr(target), title, settings, starts, n, warm_up, seed)
        if previous and isinstance(seed, int) and getattr(previous, side)._recipe == recipe:
            contestants[side] = getattr(previous, side)
            continue
        budget, records = Budget(chains * (warm_up + n), _half_of(progress, i)), []
        for number, q in enumerate(starts):
            at = (i * MAX_CHAINS + number) * Noise.STREAMS
            noise = Noise(generators[at : at + Noise.STREAMS])
            records.append(run_chain(target, settings, q, noise, warm_up, n, budget))
        samples = np.stack([chain.samples for chain in records])
        known = spectrum_of(target, settings, records[0])
        contestants[side] = Contestant(
            target=target,
            method=settings.method,
            title=title,
            path_length=settings.path_length or None,
            chains=tuple(records),
            _recipe=recipe,
            estimates=estimate(target, samples, known),
        )
    found = findings(contestants, sides)
    for side, each in contestants.items():
        if (estimates := qualified(each.estimates, found[side])) != each.estimates:
            contestants[side] = replace(each, estimates=estimates)
    return ComparisonRun(
        target=target,
        first=contestants["first"],
        second=contestants["second"],
        findings=target.findings + found["first"] + found["second"],
    )


def _half_of(progress: Progress | None, half: int) -> Progress | None:
    return (lambda share: progress((half + share) / 2)) if progress else None
