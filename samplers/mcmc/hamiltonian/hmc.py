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
        trail, errors, outcome = [here.q], [0.0], ""
        for _ in range(leapfrog_count(path_length, epsilon)):
            there = leapfrog(target, there, epsilon)
            trail.append(there.q)
            errors.append(there.energy - here.energy)
            if errors[-1] > DIVERGENCE:
                outcome = failure(errors[-1], has_edges)
                break
        probability, u = chance(-errors[-1]), noise.coin()
        if accepted := u < probability:
            here = there
        yield Move(
            position=here.q,
            proposal=there.q,
            probability=probability,
            u=u,
            accepted=accepted,
            evaluations=len(trail) - 1,
            step_size=epsilon,
            trail=trail,
            energy_errors=errors,
            momentum=p,
            outcome=outcome,
        )
        step.learn(probability)
