"""The seven samplers behind one door, so that a caller can run any of them by name."""

from collections.abc import Iterator

from samplers.densities.plane.surface import Point, Surface
from samplers.densities.plane.target import Density2D
from samplers.mcmc.compare_chains.adaptive_metropolis import adaptive_metropolis
from samplers.mcmc.compare_chains.random_walk import random_walk
from samplers.mcmc.compare_chains.slice_sampling import slice_sampling
from samplers.mcmc.gibbs.conditionals import conditionals_of
from samplers.mcmc.gibbs.sampler import sweeps
from samplers.mcmc.hamiltonian.hmc import hmc
from samplers.mcmc.hamiltonian.mala import mala
from samplers.mcmc.hamiltonian.nuts import nuts
from samplers.mcmc.plane.arguments import Settings
from samplers.mcmc.plane.chain import Budget, Chain, Move, Noise
from samplers.mcmc.plane.dual_averaging import StepSize

TITLES = {
    "random-walk": "Random walk",
    "adaptive": "Adaptive Metropolis",
    "slice": "Slice sampling",
    "gibbs": "Gibbs",
    "mala": "MALA",
    "hmc": "HMC",
    "nuts": "NUTS",
}

GOALS = {"random-walk": 0.35, "mala": 0.574, "hmc": 0.8, "nuts": 0.8}
"""The acceptance that dual averaging aims for, for the methods that it can tune."""

_NUMERICAL_SWEEP_PRICE = 60  # a grid is evaluated in one go, in the time of so many single points


def run_chain(
    target: Density2D,
    settings: Settings,
    q: Point,
    noise: Noise,
    warm_up: int,
    n: int,
    budget: Budget,
) -> Chain:
    surface, has_edges, price = target.surface, target.truth.has_edges, 0
    step = StepSize(settings.step_size)
    if settings.goal:
        step = StepSize(settings.step_size, warm_up=warm_up, goal=settings.goal)
    sampler: Iterator[Move]
    match settings.method:
        case "random-walk":
            sampler = random_walk(surface, q, noise, step)
        case "adaptive":
            sampler = adaptive_metropolis(surface, q, noise, step.value)
        case "slice":
            sampler = slice_sampling(surface, q, noise, step.value)
        case "gibbs":
            conditionals = conditionals_of(target)
            sampler = sweeps(conditionals, q, noise)
            price = 0 if conditionals.exact else _NUMERICAL_SWEEP_PRICE
        case "mala":
            sampler = mala(surface, q, noise, step)
        case "hmc":
            sampler = hmc(surface, q, noise, step, settings.path_length, has_edges)
        case _:
            sampler = nuts(surface, q, noise, step, has_edges)
    if any(target.discrete) and settings.method != "gibbs":
        sampler = _rounded(surface, sampler)
    return Chain(q, budget.take(sampler, warm_up + n, price=price), warm_up)


def _rounded(surface: Surface, sampler: Iterator[Move]) -> Iterator[Move]:
    """A chain that keeps the staircase f(round(x), y) has, once rounded, the law of the count."""
    nearest = surface.rounded_point
    for move in sampler:
        yield move._replace(
            position=nearest(move.position),
            proposal=nearest(move.proposal),
            trail=[nearest(q) for q in move.trail],
        )
