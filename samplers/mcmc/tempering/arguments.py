"""From the arguments of `tempering` to a ladder and the walkers' starts."""

from samplers.core import checks
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.mcmc.metropolis import arguments as metropolis
from samplers.mcmc.metropolis.mesh import LARGEST, SMALLEST
from samplers.mcmc.tempering.ladder import MAX_RUNGS, MAX_TOP, Ladder, ladder_for


def read_ladder(
    target: DensityLike, rungs: object, top: object, delta: object, walls: object
) -> Ladder:
    count = None if rungs is None else checks.whole("rungs", rungs, low=2, high=MAX_RUNGS)
    heat = None if top is None else checks.real("top", top, low=1, high=MAX_TOP)
    step = None if delta is None else checks.positive("delta", delta)
    if step is not None:
        checks.real("delta", step, low=SMALLEST, high=LARGEST)
    walled = None if walls is None else checks.flag("walls", walls)
    with checks.blaming("target"):
        f = density(target)
    return ladder_for(f, count, heat, step, walled)


def read_length(n: object, ladder: Ladder) -> int:
    steps = checks.whole("n", n)
    checks.within_budget("rungs × n", len(ladder.moves) * steps, checks.MAX_DRAWS, argument="n")
    return steps


def read_starts(ladder: Ladder, start: object) -> list[float]:
    """All the walkers start at one point, so none is told where the other modes are."""
    setup = metropolis.Setup(ladder.target, ladder.moves[0], True)
    (cold,) = metropolis.read_starts(
        setup, None if start is None else checks.real("start", start), 1
    )
    low, high = ladder.bounds
    (hot,) = [cold] if low <= cold <= high else metropolis.read_starts(setup, None, 1)
    return [cold] + [hot] * (len(ladder.moves) - 1)
