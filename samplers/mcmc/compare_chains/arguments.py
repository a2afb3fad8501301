"""Checking the arguments of `compare_chains`."""

from samplers.core import checks
from samplers.densities.plane.target import Density2D
from samplers.mcmc.plane.arguments import MAX_CHAINS, Settings, read_settings
from samplers.mcmc.plane.chain import MAX_STEPS
from samplers.mcmc.plane.methods import GOALS, TITLES


def read_counts(n: object, warm_up: object, chains: object) -> tuple[int, int, int]:
    n = checks.whole("n", n, high=MAX_STEPS)
    warm_up = checks.whole("warm_up", warm_up, low=0, high=MAX_STEPS)
    chains = checks.whole("chains", chains, high=MAX_CHAINS)
    steps = chains * (warm_up + n)
    checks.within_budget("chains × (warm_up + n)", steps, MAX_STEPS, argument="n")
    return n, warm_up, chains


def read_side(
    target: Density2D, side: str, method: object, step_size: object, path_length: object
) -> Settings:
    """`side` is "first" or "second". Only a step size left as None is tuned."""
    method = checks.one_of(side, method, TITLES)
    goal = GOALS.get(method) if step_size is None else None
    return read_settings(target, method, step_size, path_length, goal, side + "_")
