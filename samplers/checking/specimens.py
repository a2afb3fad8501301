"""Small samplers to try the check on: two sound ones, and one for each bug that it knows."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from samplers.core.randomness import open_uniforms, streams
from samplers.core.runs import Floats


def sound_inversion(n: int, rng: Generator) -> Floats:
    return -np.log(open_uniforms(rng, n)) / 2


def rate_for_scale(n: int, rng: Generator) -> Floats:
    return rng.gamma(3, 2, n)  # NumPy's second argument is the scale.


def variance_for_sd(n: int, rng: Generator) -> Floats:
    return 10 + 2 * rng.standard_normal(n)  # The variance is 2.


def parameters_swapped(n: int, rng: Generator) -> Floats:
    first, second = rng.gamma([2, 3], size=(n, 2)).T
    return np.asarray(second / (first + second))


def off_by_one(n: int, rng: Generator) -> Floats:
    gaps, counts = iter(rng.exponential(size=6 * n + 100)), np.zeros(n)
    for i in range(n):
        time, count = 0.0, 0
        while time < 4:
            time += next(gaps)
            count += 1  # The arrival that comes too late is counted too.
        counts[i] = count
    return counts


def envelope_too_low(n: int, rng: Generator) -> Floats:
    x, u = rng.random((3 * n + 100, 2)).T
    return np.asarray(x[u * 1.2 <= 20 * x * (1 - x) ** 3][:n])  # The peak is 2.11.


def tail_cut_off(n: int, rng: Generator) -> Floats:
    x, u = rng.random((6 * n + 200, 2)).T
    return np.asarray(4 * x[u <= np.exp(-4 * x)][:n])  # The box ends at 4.


def seed_reused(n: int, rng: Generator) -> Floats:
    seed = rng.integers(2**32)
    batches = [np.random.default_rng(seed).standard_normal(-(-n // 5)) for _ in range(5)]
    return np.concatenate(batches)[:n]


def rounding(n: int, rng: Generator) -> Floats:
    return np.floor(sound_inversion(n, rng) * 20)  # As if stored in an array of integers.


def _log_gamma(x: float) -> float:
    """Gamma(3, 1), up to a constant."""
    return 2 * math.log(x) - x if x > 0 else -math.inf


def _metropolis(
    n: int, rng: Generator, x: float, propose: Callable[[float, float], float], repeat: bool = True
) -> Floats:
    draws: list[float] = []
    while len(draws) < n:
        normals, logs = rng.standard_normal(500).tolist(), np.log(open_uniforms(rng, 500)).tolist()
        for z, log_u in zip(normals, logs, strict=True):
            y = propose(x, z)
            if log_u < _log_gamma(y) - _log_gamma(x):
                x = y
                draws.append(x)
            elif repeat:
                draws.append(x)
    return np.array(draws[:n])


def sound_chain(n: int, rng: Generator) -> Floats:
    return _metropolis(n, rng, 40.0, lambda x, z: x + 3 * z)


def rejections_not_repeated(n: int, rng: Generator) -> Floats:
    return _metropolis(n, rng, 3.0, lambda x, z: x + 6 * z, repeat=False)


def no_hastings_factor(n: int, rng: Generator) -> Floats:
    return _metropolis(n, rng, 3.0, lambda x, z: x * math.exp(z))


@dataclass(frozen=True)
class Specimen:
    """A sampler, the law that its author meant, and its steps in words."""

    title: str
    sampler: Callable[[int, Generator], Floats]
    target: str
    steps: tuple[str, ...]
    chain: bool = False

    def draw(self, n: int, seed: int) -> Floats:
        return self.sampler(n, streams(seed, 1)[0])


_ACCEPT = "If u < f(y) / f(x), set x = y"
#: A buggy one is listed under the code of its bug.
SPECIMENS = {
    "sound": Specimen(
        "Exponential by inversion",
        sound_inversion,
        "Exponential(2)",
        ("Draw u from Uniform(0, 1)", "Record −log(u) / 2"),
    ),
    "sound-chain": Specimen(
        "Metropolis from far away",
        sound_chain,
        "Gamma(3, 1)",
        ("Start at x = 40", "Propose y = x + 3z, for a normal z", _ACCEPT, "Record x either way"),
        chain=True,
    ),
    "rate-for-scale": Specimen(
        "Gamma from NumPy",
        rate_for_scale,
        "Gamma(3, 2)",
        ("Set shape = 3 and rate = 2", "Record rng.gamma(shape, rate)"),
    ),
    "variance-for-sd": Specimen(
        "Normal by stretching",
        variance_for_sd,
        "Normal(10, var=2)",
        (
            "Set mean = 10 and variance = 2",
            "Draw a standard normal z",
            "Record mean + variance × z",
        ),
    ),
    "parameters-swapped": Specimen(
        "Beta from two gammas",
        parameters_swapped,
        "Beta(2, 3)",
        ("Draw s from Gamma(2, 1)", "Draw t from Gamma(3, 1)", "Record t / (s + t)"),
    ),
    "off-by-one": Specimen(
        "Poisson by counting arrivals",
        off_by_one,
        "Poisson(4)",
        (
            "Set t = 0 and k = 0",
            "While t < 4:",
            "… add an Exponential(1) to t, and 1 to k",
            "Record k",
        ),
    ),
    "envelope-too-low": Specimen(
        "Beta in a box",
        envelope_too_low,
        "Beta(2, 4)",
        ("Draw x and u from Uniform(0, 1)", "If 1.2 u ≤ f(x), record x"),
    ),
    "tail-cut-off": Specimen(
        "Exponential in a box",
        tail_cut_off,
        "Exponential(1)",
        ("Draw x from Uniform(0, 4)", "Draw u from Uniform(0, 1)", "If u ≤ exp(−x), record x"),
    ),
    "rejections-not-repeated": Specimen(
        "Metropolis that records its moves",
        rejections_not_repeated,
        "Gamma(3, 1)",
        ("Propose y = x + 6z, for a normal z", _ACCEPT, "… and only then record x"),
        chain=True,
    ),
    "no-hastings-factor": Specimen(
        "Metropolis in log x",
        no_hastings_factor,
        "Gamma(3, 1)",
        ("Propose y = x exp(z), for a normal z", _ACCEPT, "Record x either way"),
        chain=True,
    ),
    "seed-reused": Specimen(
        "Normals in five batches",
        seed_reused,
        "Normal(0, 1)",
        ("For each of five batches:", "… set the seed", "… record n/5 standard normals"),
    ),
    "rounding": Specimen(
        "Exponential into an array",
        rounding,
        "Exponential(0.1)",
        (
            "Make an array of n integer zeros",
            "Draw u from Uniform(0, 1)",
            "Store −10 log(u) in the array",
        ),
    ),
}
