"""Metropolis on a typed two-normal mixture, against a hand-written loop and emcee."""

import math

import emcee
import numpy as np

from benchmarks.timing import Result, best_times
from samplers.core.runs import Floats
from samplers.mcmc.metropolis.sampler import metropolis

TYPED = "exp(-(x+3)^2/8)/3 + 2 exp(-(x-5)^2/8)/3"
STEPS, DELTA, START = 1_000_000, 10.0, 25.0
WALKERS, EMCEE_STEPS = 4, 5_000


def _log_f(x: float) -> float:
    f = math.exp(-((x + 3) ** 2) / 8) / 3 + 2 * math.exp(-((x - 5) ** 2) / 8) / 3
    return math.log(f) if f > 0 else -math.inf


def _by_hand() -> Floats:
    rng = np.random.default_rng(1)
    steps = rng.uniform(-DELTA, DELTA, STEPS).tolist()
    log_us = np.log(rng.random(STEPS)).tolist()
    x, log_fx, chain = START, _log_f(START), []
    for step, log_u in zip(steps, log_us, strict=True):
        y = x + step
        log_fy = _log_f(y)
        if log_u <= log_fy - log_fx:
            x, log_fx = y, log_fy
        chain.append(x)
    return np.array(chain)


def _ours() -> object:
    run = metropolis(TYPED, delta=DELTA, start=START, n=STEPS, seed=1)
    return run.samples, run.acceptance_rate, run.exact_acceptance_rate


def _emcee() -> object:
    move = emcee.moves.GaussianMove(DELTA**2 / 3)
    sampler = emcee.EnsembleSampler(WALKERS, 1, lambda x: _log_f(float(x[0])), moves=move)
    return sampler.run_mcmc(START + np.arange(WALKERS)[:, None], EMCEE_STEPS)


def measure() -> list[Result]:
    seconds = best_times(_ours, _by_hand, _emcee, repeats=3)
    counts = (STEPS, STEPS, WALKERS * EMCEE_STEPS)
    ours, by_hand, ensemble = (count / time for count, time in zip(counts, seconds, strict=True))
    return [
        Result(
            f"Metropolis, typed mixture, 1,000,000 steps, against {name}",
            f"{ours:,.0f} steps/s",
            f"{peer:,.0f} steps/s",
            f"{ours / peer:.3g}× the speed",
            f"at least {least:g}×",
            ours / peer >= least,
        )
        for name, peer, least in (("a math loop", by_hand, 0.5), ("emcee", ensemble, 15))
    ]
