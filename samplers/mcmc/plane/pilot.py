"""Trying a remedy out before it is offered."""

import math

from samplers.core.caching import remembered
from samplers.core.findings import InputError
from samplers.core.randomness import streams
from samplers.densities.plane.target import Density2D
from samplers.mcmc.plane.arguments import read_settings, read_starts
from samplers.mcmc.plane.chain import Budget, Noise
from samplers.mcmc.plane.estimates import estimate
from samplers.mcmc.plane.findings import (
    LOW_ESS,
    bottleneck_findings,
    divergence_findings,
    mixing_findings,
    worth,
)
from samplers.mcmc.plane.methods import GOALS, run_chain

WARM_UP = 200
_STEPS = {"hmc": 1200, "nuts": 800, "slice": 2000}
_CHEAP_STEPS = 15_000
_EVALUATIONS = 50_000
_LONGEST_FIX = 15_000
_WANTED_ESS = 4 * LOW_ESS


@remembered
def steps_needed(target: Density2D, method: str) -> int | None:
    """How long the method has to run, with every setting on auto, for a result to believe.

    None if a pilot chain, which has a seed of its own, does not get round the target either.
    """
    settings = read_settings(target, method, None, None, GOALS.get(method))
    n = _STEPS.get(method, _CHEAP_STEPS)
    (q,) = read_starts(target, None, 1)
    noise, budget = Noise(streams(0, Noise.STREAMS)), Budget(WARM_UP + n, None, _EVALUATIONS)
    try:
        chain = run_chain(target, settings, q, noise, WARM_UP, n, budget)
    except InputError:
        return None
    samples = chain.samples[None]
    estimates = estimate(target, samples)
    if (
        mixing_findings(target, samples, estimates, "", "")
        or bottleneck_findings(target, method, chain.moves[-1].step_size, "")
        or (method in ("hmc", "nuts") and divergence_findings(target, (chain,), "", None))
    ):
        return None
    ess = min(worth(samples[..., axis], estimates.ess[axis] or 1) for axis in (0, 1))
    needed = 500 * math.ceil(_WANTED_ESS * n / ess / 500)
    return needed if needed <= _LONGEST_FIX else None
