"""Many threads on many kinds of law. It runs as a script, so that a deadlock can be killed."""

import faulthandler
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from scipy import stats

import samplers
from samplers.core import caching

THREADS = 6
LAWS = [
    lambda k: f"0.3 Normal(-{k}, 1) + 0.7 Normal(2, 0.5)",
    lambda k: f"Poisson({k})",
    lambda k: f"Binomial({10 * k}, 0.3)",
    lambda k: f"0.5 Poisson({k}) + 0.5 Geometric(0.2)",
    lambda k: f"Poisson({k}) on 1..12",
    lambda k: f"Normal(0, 1) for x > {40 + k}",
    lambda k: f"1 - 2 Gamma({k}, 1)",
    lambda k: f"VonMises(0, {k})",
    lambda k: f"Table(0: 1, {k}: 2)",
    lambda k: f"x^{k} exp(-x) for x > 0",
    lambda k: f"{k}^x / x!",
    lambda k: stats.gumbel_r(k),
    lambda k: lambda x: np.exp(-np.abs(x - k)),
]
ON_THE_LINE = [
    lambda law: law.ppf([0.2, 0.9]).tolist(),
    lambda law: law.window,
    lambda law: (law.mean, law.variance),
    lambda law: (law.text, law.latex, law.findings),
    lambda law: law.scalar_log_typed(1.0),
    lambda law: law.knots.tolist(),
]
IN_THE_PLANE = [
    lambda law: law.findings,
    lambda law: (law.window, law.correlation),
    lambda law: law.gradient(0.3, 0.4).tolist(),
]


def answers(law, backwards):
    questions = ON_THE_LINE if isinstance(law, samplers.Density) else IN_THE_PLANE
    order = -1 if backwards else 1
    return [ask(law) for ask in questions[::order]][::order]


def every_kind(k, turn):
    """Each thread starts at another law, and odd ones ask backwards. Some laws are shared."""
    makers = [lambda source=source: samplers.density(source(k)) for source in LAWS]
    makers.append(lambda: samplers.density_2d(f"Normal(rho={k / 10})"))
    found = [answers(make(), backwards=turn % 2) for make in makers[turn:] + makers[:turn]]
    return found[-turn:] + found[:-turn]


def head_on(turn, start):
    """A mixture's quantiles need knots, and a Poisson law's knots need quantiles."""
    for k in range(10 + turn, 250, THREADS):
        law = samplers.density(LAWS[turn % 2](k))
        start.wait()
        assert law.knots.size if turn % 2 else law.cdf(law.ppf(0.9)) > 0.89


def stress():
    ks, turns = [2, 2, 3, 3, 2, 3], range(THREADS)
    caching.BUDGET = 5_000_000  # So that results are also dropped meanwhile.
    with ThreadPoolExecutor(THREADS) as pool:
        sys.setswitchinterval(1e-6)
        list(pool.map(head_on, turns, [threading.Barrier(THREADS)] * THREADS))
        sys.setswitchinterval(1e-3)
        together = list(pool.map(every_kind, ks, turns))
    caching.forget_all()
    alone = {k: every_kind(k, 0) for k in set(ks)}
    assert together == [alone[k] for k in ks]


def test_threads_neither_deadlock_nor_change_an_answer():
    environment = os.environ | {"PYTHONPATH": str(Path(samplers.__file__).parents[1])}
    done = subprocess.run(
        [sys.executable, __file__], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


if __name__ == "__main__":
    faulthandler.dump_traceback_later(120, exit=True)  # Shows where each thread waits.
    stress()
