"""Three samplers on a standard normal target, in every dimension from 1 up.

Target and proposals are round, so each decision depends only on distances from the origin. The
simulation tracks those distances, which is exact and costs the same in any dimension.
"""

import math

import numpy as np

from samplers.core import checks
from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.core.runs import Bools, Floats, Ints, Progress
from samplers.mcmc.high_dimensions.arguments import (
    MAX_DIMENSION,
    MAX_DRAWS,
    read_proposal_sd,
    read_steps,
)
from samplers.mcmc.high_dimensions.findings import findings
from samplers.mcmc.high_dimensions.record import DimensionsRun


def high_dimensions(
    dimension: int = MAX_DIMENSION,
    *,
    proposal_sd: float = 1.2,
    step_scale: float | None = None,
    n: int = 4000,
    seed: Seed = None,
    progress: Progress | None = None,
) -> DimensionsRun:
    """Make n draws by each of three methods, in each dimension d from 1 to `dimension`.

    Rejection and importance sampling propose from Normal(0, proposal_sd) on every axis. The
    random walk starts in the target and steps with sd step_scale/√d. None takes the best step
    for each d, whose scale tends to 2.38 and whose acceptance tends to 0.234.

    A small mismatch on each axis is multiplied d times, so the first two fail exponentially,
    while a step of the walk is still worth about 0.33/d draws.

    Roberts, Gelman and Gilks (1997), Annals of Applied Probability 7, 110–120.

    >>> run = high_dimensions(10, proposal_sd=2, n=500, seed=1)
    >>> print(1 / run.exact_rejection_acceptance[-1], run.exact_walk_acceptance[-1].round(2))
    1024.0 0.26
    """
    d = np.arange(1, checks.whole("dimension", dimension, high=MAX_DIMENSION) + 1)
    n = checks.whole("n", n, high=MAX_DRAWS)
    sd = read_proposal_sd(proposal_sd)
    steps = read_steps(step_scale, d)
    proposals, coins, *walk_streams = streams(seed, 6)

    squares = sd**2 * proposals.chisquare(d, (n, len(d)))
    log_M = d * math.log(sd)
    log_weights = log_M - squares / 2 * (1 - sd**-2)
    kept = np.log(open_uniforms(coins, squares.shape)) <= log_weights - log_M
    radii, moved, jumps = _walk(d, steps, n, walk_streams, progress)

    return DimensionsRun(
        proposal_sd=sd,
        dimensions=d,
        step_sizes=steps,
        proposal_radii=np.sqrt(squares),
        kept=kept,
        log_weights=log_weights,
        walk_radii=radii,
        moved=moved,
        squared_jumps=jumps,
        findings=findings(len(d), sd, float(steps[-1]), n),
    )


def _walk(
    d: Ints, steps: Floats, n: int, rngs: list[np.random.Generator], progress: Progress | None
) -> tuple[Floats, Bools, Floats]:
    """One random-walk Metropolis chain for each dimension, all in lockstep."""
    starts, outwards, sideways, coins = rngs
    shape = n, len(d)
    # A step is one normal along the radius, and d − 1 more at right angles to it.
    along = steps * outwards.standard_normal(shape)
    across = steps**2 * sideways.gamma((d - 1) / 2, 2.0, shape)
    slack = -2 * np.log(open_uniforms(coins, shape))
    radii, moved = np.empty(shape), np.empty(shape, dtype=bool)
    radius = np.sqrt(starts.chisquare(d))
    for i in range(n):
        proposed = np.square(radius + along[i]) + across[i]
        accepted = np.less(proposed - np.square(radius), slack[i], out=moved[i])
        np.putmask(radius, accepted, np.sqrt(proposed))
        radii[i] = radius
        if progress and (i % 2000 == 0 or i == n - 1):
            progress((i + 1) / n)
    return radii, moved, (along**2 + across) * moved
