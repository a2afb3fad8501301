"""Parallel tempering on a typed two-normal mixture, against a hand-written loop."""

import math

import numpy as np

from benchmarks.timing import Result, best_times
from samplers.core.runs import Floats
from samplers.mcmc.tempering.sampler import tempering

TYPED = "exp(-x^2/2) + exp(-(x-10)^2/2)"
STEPS, RUNGS, TOP, DELTA = 200_000, 4, 20.0, 3.0


def _log_f(x: float) -> float:
    f = math.exp(-(x**2) / 2) + math.exp(-((x - 10) ** 2) / 2)
    return math.log(f) if f > 0 else -math.inf


def _by_hand() -> Floats:
    """The same moves and swaps. It keeps only the cold chain, and checks nothing."""
    rng = np.random.default_rng(1)
    beta = np.geomspace(1, 1 / TOP, RUNGS)
    jumps = (rng.uniform(-DELTA, DELTA, (RUNGS, STEPS)) / np.sqrt(beta)[:, None]).tolist()
    log_us, log_vs = np.log(rng.random((2, RUNGS, STEPS))).tolist()
    b, x, level, chain = beta.tolist(), [0.0] * RUNGS, [_log_f(0.0)] * RUNGS, []
    for i in range(STEPS):
        for k in range(RUNGS):
            y = x[k] + jumps[k][i]
            log_fy = _log_f(y)
            if log_us[k][i] <= b[k] * (log_fy - level[k]):
                x[k], level[k] = y, log_fy
        for k in range(RUNGS - 2, -1, -1):
            if log_vs[k][i] <= (b[k] - b[k + 1]) * (level[k + 1] - level[k]):
                x[k], x[k + 1] = x[k + 1], x[k]
                level[k], level[k + 1] = level[k + 1], level[k]
        chain.append(x[0])
    return np.array(chain)


def _ours() -> object:
    run = tempering(TYPED, rungs=RUNGS, top=TOP, delta=DELTA, start=0, n=STEPS, seed=1)
    return run.samples, run.swap_rates, run.exact_swap_rates


def measure() -> list[Result]:
    ours, by_hand = (STEPS / seconds for seconds in best_times(_ours, _by_hand, repeats=3))
    return [
        Result(
            f"Tempering, typed mixture, {RUNGS} rungs, {STEPS:,} steps, against a math loop",
            f"{ours:,.0f} steps/s",
            f"{by_hand:,.0f} steps/s",
            f"{ours / by_hand:.3g}× the speed",
            "at least 0.5×",
            ours / by_hand >= 0.5,
        )
    ]
