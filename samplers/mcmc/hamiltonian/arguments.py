"""Checking the arguments of `hamiltonian`."""

from samplers.core import checks
from samplers.densities.plane.target import Density2D
from samplers.mcmc.hamiltonian.hmc import leapfrog_count
from samplers.mcmc.plane.arguments import Settings, read_settings
from samplers.mcmc.plane.chain import MAX_EVALUATIONS, MAX_STEPS
from samplers.mcmc.plane.methods import GOALS

METHODS = ("mala", "hmc", "nuts")


def read_plan(
    target: Density2D,
    method: object,
    step_size: object,
    path_length: object,
    target_acceptance: object,
    warm_up: object,
    n: object,
) -> tuple[Settings, int, int]:
    """The method's settings, the steps of the warm-up and the number of draws."""
    method = checks.one_of("method", method, METHODS)
    n = checks.whole("n", n, high=MAX_STEPS)
    warm_up = checks.whole("warm_up", warm_up, low=0, high=MAX_STEPS)
    goal = GOALS[method]
    if target_acceptance is not None:
        goal = checks.real("target_acceptance", target_acceptance, low=0.05, high=0.999)
    settings = read_settings(target, method, step_size, path_length, goal if warm_up else None)
    if method == "hmc" and not warm_up:
        cost = n * leapfrog_count(settings.path_length, settings.step_size)
        checks.within_budget("n × leapfrog steps", cost, MAX_EVALUATIONS, argument="n")
    return settings, warm_up, n
