"""The Metropolis-adjusted Langevin algorithm."""

from collections.abc import Iterator

from samplers.densities.plane.surface import Point, Surface, dot
from samplers.mcmc.plane.chain import Move, Noise, chance
from samplers.mcmc.plane.dual_averaging import StepSize


def mala(target: Surface, q: Point, noise: Noise, step: StepSize) -> Iterator[Move]:
    """Drift uphill by ε²/2·∇ log f, add the noise εZ, and correct for the lopsided proposal.

    This is one leapfrog step with momentum Z, so minus the log ratio is an energy error.
    `detail` is the centre of the proposal.
    """
    log_f, gradient = target.log_at(q), target.gradient_at(q)
    while True:
        epsilon, z = step.value, noise.normal()
        centre = q + epsilon**2 / 2 * gradient
        proposal = centre + epsilon * z
        log_f_there, gradient_there = target.log_at(proposal), target.gradient_at(proposal)
        z_back = (q - proposal - epsilon**2 / 2 * gradient_there) / epsilon
        log_ratio = log_f_there - log_f + (dot(z, z) - dot(z_back, z_back)) / 2
        probability, u = chance(log_ratio), noise.coin()
        trail = q, proposal
        if accepted := u < probability:
            q, log_f, gradient = proposal, log_f_there, gradient_there
        yield Move(
            position=q,
            proposal=proposal,
            probability=probability,
            u=u,
            accepted=accepted,
            step_size=epsilon,
            trail=trail,
            energy_errors=(0.0, -log_ratio),
            momentum=z,
            detail=centre,
        )
        step.learn(probability)
