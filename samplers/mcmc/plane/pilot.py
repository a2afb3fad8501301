"""Trying a remedy out before it is offered."""

import math

from samplers.core.caching import remembered
from samplers.core.findings import InputError
from samplers.core.randomness import streams
from samplers.densities.plane.target import Density2D
from samplers.mcmc.plane import arguments as settings
from samplers.mcmc.plane import findings as verdict
from samplers.mcmc.plane.chain import Budget, Noise
from samplers.mcmc.plane.methods import GOALS, Tuning, run_chain

WARM_UP = 200
_STEPS = {"hmc": 1200, "nuts": 800, "slice": 2000}
_CHEAP_STEPS = 15_000
_EVALUATIONS = 50_000
_LONGEST_FIX = 15_000
_WANTED_ESS = 4 * verdict.LOW_ESS


@remembered
def steps_needed(target: Density2D, method: str) -> int | None:
    """How long the method has to run, with every setting on auto, for a result to believe.

    None if a pilot chain, which has a seed of its own, does not get round the target either.
    """
    step = settings.default_step(target, method)
    path = settings.read_path_length(target, "path_length", None, step)
    tuning, n = Tuning(method, step, path, GOALS.get(method)), _STEPS.get(method, _CHEAP_STEPS)
    (q,) = settings.read_starts(target, None, 1)
    noise, budget = Noise(streams(0, Noise.STREAMS)), Budget(WARM_UP + n, None, _EVALUATIONS)
    try:
        chain = run_chain(target, tuning, q, noise, WARM_UP, n, budget)
    except InputError:
        return None
    samples = chain.samples[None]
    estimates = verdict.estimate(target, samples)
    if (
        verdict.mixing(target, samples, estimates, "", "")
        or verdict.bottleneck(target, method, chain.moves[-1].step_size, "")
        or (method in ("hmc", "nuts") and verdict.divergences(target, (chain,), "", None))
    ):
        return None
    worth = min(verdict.worth(samples[..., axis], estimates.ess[axis] or 1) for axis in (0, 1))
    needed = 500 * math.ceil(_WANTED_ESS * n / worth / 500)
    return needed if needed <= _LONGEST_FIX else None
