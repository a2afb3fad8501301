"""One chain that follows the gradient. The algorithms are in mala.py, hmc.py and nuts.py."""

from samplers.core.randomness import Seed, streams
from samplers.core.runs import Progress
from samplers.densities.plane.target import Density2DLike
from samplers.mcmc.hamiltonian.arguments import read_plan
from samplers.mcmc.hamiltonian.findings import findings
from samplers.mcmc.hamiltonian.record import HamiltonianRun
from samplers.mcmc.plane.arguments import read_starts, read_target
from samplers.mcmc.plane.chain import Budget, Noise
from samplers.mcmc.plane.estimates import estimate, qualified
from samplers.mcmc.plane.kernel import spectrum_of
from samplers.mcmc.plane.methods import run_chain


def hamiltonian(
    target: Density2DLike,
    *,
    method: str = "hmc",
    step_size: float | None = None,
    path_length: float | None = None,
    warm_up: int = 0,
    target_acceptance: float | None = None,
    n: int = 1000,
    start: tuple[float, float] | None = None,
    seed: Seed = None,
    progress: Progress | None = None,
) -> HamiltonianRun:
    """Draw n points by "mala", "hmc" or "nuts", after `warm_up` steps that tune the step size.

    The point is given a random momentum and slides on the landscape −log f, which carries it far
    while keeping its energy. The error of the simulation decides whether the move is accepted.

    HMC takes path_length/step_size leapfrog steps; the others need no `path_length`. Left as
    None, both are chosen from the target's curvature and spread. Where the target is narrower
    than half a step the leapfrog blows up, and the run has the finding "divergences".
    A whole number has no slope, so a target with one is refused.

    Roberts and Tweedie (1996), Bernoulli 2, 341–363, for MALA; Duane, Kennedy, Pendleton and
    Roweth (1987), Physics Letters B 195, 216–222, for HMC; Hoffman and Gelman (2014), Journal of
    Machine Learning Research 15, 1593–1623, for NUTS.

    >>> run = hamiltonian("Normal(rho=0.5)", step_size=0.2, path_length=1.6, n=300, seed=1)
    >>> run.samples.shape, run.evaluations, run.divergences
    ((300, 2), 2400, 0)
    >>> run.acceptance_rate > 0.95
    True
    """
    target = read_target(target)
    settings, warm_up, n = read_plan(
        target, method, step_size, path_length, target_acceptance, warm_up, n
    )
    (q,) = read_starts(target, start, 1)

    noise = Noise(streams(seed, Noise.STREAMS))
    chain = run_chain(target, settings, q, noise, warm_up, n, Budget(warm_up + n, progress))
    spectrum = spectrum_of(target, settings, chain)
    estimates = estimate(target, chain.samples[None], spectrum)
    found = findings(target, settings, chain, estimates, spectrum)
    return HamiltonianRun(
        target=target,
        method=method,
        path_length=settings.path_length if method == "hmc" else None,
        chain=chain,
        estimates=qualified(estimates, found),
        findings=target.findings + found,
        _spectrum=spectrum,
    )
