"""Hamiltonian Monte Carlo with a fixed path length."""

from collections.abc import Iterator

from samplers.densities.plane.surface import Point, Surface
from samplers.mcmc.hamiltonian.leapfrog import (
    DIVERGENCE,
    MAX_LEAPFROGS,
    failure,
    kick,
    launch,
    leapfrog,
)
from samplers.mcmc.plane.chain import Move, Noise, chance
from samplers.mcmc.plane.dual_averaging import StepSize


def leapfrog_count(path_length: float, epsilon: float) -> int:
    return max(1, round(min(path_length / epsilon, MAX_LEAPFROGS)))


def hmc(
    target: Surface, q: Point, noise: Noise, step: StepSize, path_length: float, has_edges: bool
) -> Iterator[Move]:
    """Flick the puck, follow it for `path_length`, and accept with probability min(1, e^−ΔH)."""
    here = launch(target, q, 0j)
    while True:
        epsilon, p = step.value, noise.normal()
        here = there = kick(here, p)
        trail, errors, outcome = [here[0]], [0.0], ""
        for _ in range(leapfrog_count(path_length, epsilon)):
            there = leapfrog(target, there, epsilon)
            trail.append(there[0])
            errors.append(there[3] - here[3])
            if errors[-1] > DIVERGENCE:
                outcome = failure(errors[-1], has_edges)
                break
        probability, u = chance(-errors[-1]), noise.coin()
        if accepted := u < probability:
            here = there
        q, cost = here[0], len(trail) - 1
        yield Move(q, there[0], probability, u, accepted, cost, epsilon, trail, errors, p, outcome)
        step.learn(probability)
