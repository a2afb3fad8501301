"""Parallel tempering: hot walkers cross the valleys, and swaps hand their finds to a cold one."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.core.runs import Floats, Progress
from samplers.densities.sources.dispatch import DensityLike
from samplers.mcmc.tempering.arguments import read_ladder, read_length, read_starts
from samplers.mcmc.tempering.findings import findings
from samplers.mcmc.tempering.ladder import Ladder
from samplers.mcmc.tempering.lone_walker import PlainWalk
from samplers.mcmc.tempering.record import TemperingRun

_BATCH = 2**11  # steps between reports of progress


def _steps(
    log_f: Callable[[float], float],
    ladder: Ladder,
    x: list[float],
    jumps: Floats,
    move_uniforms: Floats,
    swap_uniforms: Floats,
) -> Iterator[float]:
    """The method itself. Walker k stands at x[k] and follows f^β[k], where β = 1/T.

    Each step gives the states after the moves, and then whether each pair swapped, hottest first.
    """
    beta, (low, high), infinity = (1 / ladder.temperatures).tolist(), ladder.bounds, math.inf
    rungs, pairs = range(len(x)), range(len(x) - 2, -1, -1)
    level = [log_f(state) for state in x]
    numbers = (jumps, np.log(move_uniforms), np.log(swap_uniforms))
    by_step = (zip(*rows.tolist(), strict=True) for rows in numbers)
    for jump, log_u, log_v in zip(*by_step, strict=True):
        for k in rungs:  # A Metropolis step on each rung. Walls hold in all but the cold walker.
            y = x[k] + jump[k]
            log_fy = log_f(y)
            if log_u[k] <= beta[k] * (log_fy - level[k]) < infinity and (low <= y <= high or not k):
                x[k], level[k] = y, log_fy
        yield from x
        for k in pairs:  # A swap is a Metropolis step too, for the product of the heated laws.
            hot = k + 1
            log_ratio = (beta[k] - beta[hot]) * (level[hot] - level[k])
            swap = log_v[k] <= log_ratio and low <= x[k] <= high
            if swap:
                x[k], x[hot] = x[hot], x[k]
                level[k], level[hot] = level[hot], level[k]
            yield swap


def tempering(
    target: DensityLike,
    *,
    rungs: int | None = None,
    top: float | None = None,
    delta: float | None = None,
    start: float | None = None,
    walls: bool | None = None,
    n: int = 10_000,
    seed: Seed = None,
    previous: TemperingRun | None = None,
    progress: Progress | None = None,
) -> TemperingRun:
    """Run a walker on each of `rungs` flattened copies f^(1/T) of the target, for n steps.

    The temperatures rise by equal factors from 1 to `top`. In a step each walker makes a
    Metropolis move, and then each pair of neighbours may swap states. `samples` holds the states
    at T = 1, which follow the target. That walker's moves are uniform on ±`delta`, and hotter ones
    are longer. `walls` keeps the hot walkers to the bulk of the target, as a heavy tail needs.

    None chooses: a `top` at which the valleys are crossed often, enough `rungs` for half the swaps
    to succeed, a `delta` that suits one mode, and `walls` if a tail is heavy and `top` is None.

    Heat cannot fill a gap where f is 0, and it takes mass from a narrow mode beside a wide one.
    The modes are then missed or misweighed, and `findings` says so. A `previous` run saves time,
    by lending the plain Metropolis chain that this one is compared with, and changes no result.

    >>> peaks = "0.5 Normal(0, 1) + 0.5 Normal(10, 1)"
    >>> run = tempering(peaks, seed=1)
    >>> run.samples.shape, run.mode_shares.round(1).tolist(), run.findings
    ((10000,), [0.5, 0.5], ())
    >>> [finding.code for finding in tempering(peaks, top=1.1, n=1000, seed=1).findings]
    ['ladder-too-cold', 'missed-mode']
    """
    ladder = read_ladder(target, rungs, top, delta, walls)
    n, count = read_length(n, ladder), len(ladder.moves)
    x = read_starts(ladder, start)
    starts = np.array(x)

    # Each rung has streams of its own, so that adding a rung leaves the others' numbers alone.
    extras, *rngs = streams(seed, 1 + 3 * count)
    jumps = np.stack([move.draw(n, rng) for move, rng in zip(ladder.moves, rngs[::3], strict=True)])
    move_uniforms = np.stack([open_uniforms(rng, n) for rng in rngs[1::3]])
    swap_uniforms = np.stack([open_uniforms(rng, n) for rng in rngs[2:-1:3]])

    log_f, record = ladder.target.scalar_log_typed, np.empty((n, 2 * count - 1))
    for done in range(0, n, _BATCH):
        batch = slice(done, done + _BATCH)
        numbers = (array[:, batch] for array in (jumps, move_uniforms, swap_uniforms))
        told = np.fromiter(_steps(log_f, ladder, x, *numbers), float)
        record[batch] = told.reshape(-1, record.shape[1])
        if progress is not None:
            progress(min(done + _BATCH, n) / n)

    lone_seed = int(extras.integers(2**63))
    plain = PlainWalk(ladder.target, ladder.moves[0], float(starts[0]), lone_seed)
    run = TemperingRun(
        ladder=ladder,
        starts=starts,
        jumps=jumps,
        move_uniforms=move_uniforms,
        moved=record[:, :count].T.copy(),
        swap_uniforms=swap_uniforms,
        swapped=record[:, : count - 1 : -1].T > 0,
        plain=previous.plain if previous is not None and previous.plain == plain else plain,
    )
    return replace(run, findings=findings(run))
