"""Random-walk Metropolis with round normal steps."""

from collections.abc import Iterator

from samplers.densities.plane.surface import Point, Surface
from samplers.mcmc.plane.chain import Move, Noise, chance
from samplers.mcmc.plane.dual_averaging import StepSize


def random_walk(target: Surface, q: Point, noise: Noise, step: StepSize) -> Iterator[Move]:
    """Propose q + εZ, and move there with probability min(1, f(proposal)/f(q))."""
    log_f = target.log_at(q)
    while True:
        proposal = q + step.value * noise.normal()
        log_f_proposal = target.log_at(proposal)
        probability, u = chance(log_f_proposal - log_f), noise.coin()
        if accepted := u < probability:
            q, log_f = proposal, log_f_proposal
        yield Move(q, proposal, probability, u, accepted, step_size=step.value)
        step.learn(probability)
