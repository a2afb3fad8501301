"""Metropolis–Hastings: a Markov chain that needs the target only up to a constant."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.core.runs import Floats, Progress
from samplers.densities.sources.dispatch import DensityLike
from samplers.mcmc.metropolis.arguments import read_counts, read_setup, read_starts
from samplers.mcmc.metropolis.findings import findings
from samplers.mcmc.metropolis.moves import Move
from samplers.mcmc.metropolis.record import MetropolisRun

_BATCH = 2**12  # steps between reports of progress


def _steps(
    log_w: Callable[[float], float], move: Move, x: float, draws: Floats, uniforms: Floats
) -> Iterator[float]:
    """The method itself: propose y, and move there if u ≤ f(y) q(x|y) / (f(x) q(y|x)).

    The Hastings factor q(x|y)/q(y|x) is g(x)/g(y), so the ratio is w(y)/w(x) with w = f/g.
    """
    propose, infinity = move.propose, math.inf
    log_wx = log_w(x)
    for draw, log_u in zip(draws.tolist(), np.log(uniforms).tolist(), strict=True):
        y = propose(x, draw)
        log_wy = log_w(y)
        # A y that was rounded onto a pole is refused: the chain could never leave it.
        if log_u <= log_wy - log_wx < infinity:
            x, log_wx = y, log_wy
        yield x


def metropolis(
    target: DensityLike,
    delta: float | None = None,
    start: float | Sequence[float] | None = None,
    n: int = 10_000,
    chains: int = 1,
    seed: Seed = None,
    *,
    walk: str = "uniform",
    proposal: DensityLike | None = None,
    burn_in: int = 0,
    thin: int = 1,
    hastings: bool = True,
    progress: Progress | None = None,
) -> MetropolisRun:
    """Run `chains` chains for n steps each. In the long run their states follow the target.

    `walk` is "uniform" (a step on ±δ), "normal" (a step with sd δ), "lognormal" (such a step on
    log x) or "independent" (a fresh draw from `proposal`, which selects it and needs no δ).
    `delta=None` takes the best δ. `start` is one number or one per chain; None spreads the chains
    over the target's quantiles. `samples` drops the first `burn_in` of the n steps, then keeps
    every `thin`-th. `hastings=False` leaves out q(x|y)/q(y|x), to show the bias that follows.

    Successive draws are dependent. With steps too small or too large they are worth few
    independent ones, and a distant mode may never be found; `findings` says so.

    Hastings (1970), Biometrika 57, 97–109.

    >>> run = metropolis("Normal(0, 1)", delta=2, walk="normal", n=5000, seed=1)
    >>> run.samples.shape, round(run.exact_acceptance_rate, 4)
    ((1, 5000), 0.5)
    >>> [finding.code for finding in metropolis("Normal(0, 1)", delta=0.01, seed=1).findings]
    ['poor-mixing']
    """
    n, chains, burn_in, thin = read_counts(n, chains, burn_in, thin)
    rngs = streams(seed, 2 * chains)
    setup = read_setup(target, delta, walk, proposal, hastings)
    starts = read_starts(setup, start, chains)

    move, log_f = setup.move, setup.target.scalar_log_typed
    steps = partial(_steps, move.log_weight(log_f) if hastings else log_f, move)
    draws = np.stack([move.draw(n, rng) for rng in rngs[::2]])
    uniforms = np.stack([open_uniforms(rng, n) for rng in rngs[1::2]])
    path = np.empty((chains, n + 1))
    path[:, 0] = starts
    for c in range(chains):
        for done in range(0, n, _BATCH):
            batch = slice(done, done + _BATCH)
            states = steps(float(path[c, done]), draws[c, batch], uniforms[c, batch])
            path[c, 1:][batch] = np.fromiter(states, float)
            if progress is not None:
                progress((c * n + min(done + _BATCH, n)) / (chains * n))

    with np.errstate(over="ignore"):
        proposals = move.propose(path[:, :-1], draws)
    return MetropolisRun(
        setup=setup,
        path=path,
        proposals=proposals,
        uniforms=uniforms,
        burn_in=burn_in,
        thin=thin,
        findings=findings(setup, steps, starts, n, burn_in, thin, path[:, 1 + burn_in :: thin]),
    )
