"""Gibbs sampling: draw each coordinate in turn from its law given the other."""

from collections.abc import Iterator

from samplers.core import checks
from samplers.core.randomness import Seed, streams
from samplers.core.runs import Progress
from samplers.densities.plane.surface import Point
from samplers.densities.plane.target import Density2DLike
from samplers.mcmc.gibbs.conditionals import Conditionals, conditionals_of
from samplers.mcmc.gibbs.exact import spectrum_of
from samplers.mcmc.gibbs.findings import findings
from samplers.mcmc.gibbs.record import GibbsRun
from samplers.mcmc.plane.arguments import read_starts, read_target
from samplers.mcmc.plane.chain import MAX_STEPS, Budget, Chain, Move, Noise
from samplers.mcmc.plane.estimates import estimate, qualified

SCANS = ("systematic", "random")
MAX_NUMERICAL_SWEEPS = 30_000


def half_steps(conditionals: Conditionals, q: Point, noise: Noise, scan: str) -> Iterator[Move]:
    """Redraw one coordinate at a time. `detail` is its axis and its conditional's outline."""
    point, axis = [q.real, q.imag], 1
    while True:
        axis = 1 - axis if scan == "systematic" else int(noise.uniform() < 0.5)
        u = noise.coin()
        value, cost, outline = conditionals.draw(axis, point[1 - axis], u)
        if value is not None:
            point[axis] = value
        q = complex(*point)
        yield Move(q, q, u=u, evaluations=cost, detail=(axis, outline))


def sweeps(conditionals: Conditionals, q: Point, noise: Noise) -> Iterator[Move]:
    """Systematic half steps, two to a move."""
    halves = half_steps(conditionals, q, noise, "systematic")
    for first, second in zip(halves, halves, strict=True):
        trail, q = (q, first.position, second.position), second.position
        yield Move(q, q, evaluations=first.evaluations + second.evaluations, trail=trail)


def gibbs(
    target: Density2DLike,
    *,
    n: int = 1000,
    scan: str = "systematic",
    start: tuple[float, float] | None = None,
    seed: Seed = None,
    progress: Progress | None = None,
) -> GibbsRun:
    """Run n sweeps of two half steps each: x then y, or in a "random" scan a coin's choice.

    No move is ever rejected, but each is parallel to an axis, so the chain crawls along a
    slanted ridge and cannot reach a mode that lies diagonally across a valley.
    Either coordinate may be a whole number: see `density_2d`.

    Geman and Geman (1984), IEEE Transactions on Pattern Analysis and Machine Intelligence 6,
    721–741.

    >>> run = gibbs("Normal(rho=0.5)", n=500, seed=1)
    >>> run.samples.shape, run.exact_lag1, round(run.exact_ess)
    ((500, 2), (0.25, 0.25), 300)
    """
    target = read_target(target)
    conditionals = conditionals_of(target)
    most = MAX_STEPS if conditionals.exact else MAX_NUMERICAL_SWEEPS
    n = checks.whole("n", n, high=most)
    scan = checks.one_of("scan", scan, SCANS)
    (q,) = read_starts(target, start, 1)

    sampler = half_steps(conditionals, q, Noise(streams(seed, Noise.STREAMS)), scan)
    chain = Chain(q, Budget(2 * n, progress).take(sampler, 2 * n, price=1))
    samples = chain.path[2::2]
    estimates = estimate(target, samples[None], spectrum_of(target, scan))
    found = findings(target, scan, samples, estimates, most // 2)
    return GibbsRun(
        target=target,
        scan=scan,
        chain=chain,
        samples=samples,
        estimates=qualified(estimates, found),
        findings=target.findings + found,
        _conditionals=conditionals,
    )
