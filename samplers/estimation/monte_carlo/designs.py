"""Three ways to spend n evaluations of h on one expectation."""

import math
from collections.abc import Callable

import numpy as np

from samplers.core.error_bars import average
from samplers.core.randomness import open_uniforms
from samplers.core.runs import Floats, Progress
from samplers.densities.base import Density
from samplers.densities.integrand import Integrand
from samplers.estimation import moments
from samplers.estimation.integrand_checks import defined_values
from samplers.estimation.monte_carlo.exact import antithetic_terms, antithetic_variance
from samplers.estimation.repeats import Repeats, doubling_sizes, running_means
from samplers.estimation.sample_size import terms_of

# Antithetic and Sobol draws need the slow quantile function, so they are repeated less often.
_RIVAL_REPEATS, _RIVAL_DRAWS = 40, 1_000_000
_BLOCK = 50_000

Design = Callable[[Density, int, np.random.Generator], Floats]


def plain(f: Density, n: int, rng: np.random.Generator) -> Floats:
    """Independent draws."""
    return f.sample(n, rng)


def antithetic(f: Density, n: int, rng: np.random.Generator) -> Floats:
    """Pairs F⁻¹(u), F⁻¹(1 − u), whose errors partly cancel if h is monotone."""
    u = open_uniforms(rng, (n + 1) // 2)
    return np.column_stack([_in_blocks(f.ppf, u), _in_blocks(f.isf, u)]).ravel()[:n]


def sobol(f: Density, n: int, rng: np.random.Generator) -> Floats:
    """Scrambled Sobol points: the first 2ᵏ put one point in each of 2ᵏ equally likely cells."""
    from scipy.stats import qmc  # Slow to import.

    u = qmc.Sobol(1, bits=30, rng=rng).random_base2(math.ceil(math.log2(n)))[:n, 0]
    return _in_blocks(f.ppf, u + 2.0**-31)  # The middle of its cell, so that u is never 0.


def _in_blocks(quantile: Callable[[Floats], Floats], u: Floats) -> Floats:
    """A million quantiles can take a second, and one NumPy call cannot be stopped."""
    return np.concatenate([quantile(u[i : i + _BLOCK]) for i in range(0, u.size, _BLOCK)])


DESIGNS: dict[str, Design] = {"plain": plain, "antithetic": antithetic, "sobol": sobol}


def terms(h: Integrand, x: Floats, length: float) -> Floats:
    """What is averaged: h at each point, times the length of the interval."""
    with np.errstate(over="ignore"):
        return length * defined_values(h, x)


def repeat_designs(
    f: Density,
    h: Integrand,
    length: float,
    n: int,
    repeats: int,
    rng: np.random.Generator,
    progress: Progress | None,
) -> tuple[dict[str, Repeats], Floats]:
    """The repeats of each design, and the standard error that each plain one reports."""
    if not repeats:
        return {}, np.empty(0)
    sizes, exact = doubling_sizes(n), length * moments.mean(f, h).value
    variances = {
        "plain": moments.plain_variance(f, h).value,
        "antithetic": None if n % 2 else antithetic_variance(f, h),
    }
    laws = {"plain": terms_of(f, f, h, False), "antithetic": antithetic_terms(f, h)}
    rivals = min(repeats, _RIVAL_REPEATS, max(4, _RIVAL_DRAWS // n))
    found, errors, done = {}, [], 0
    for (name, design), parent in zip(DESIGNS.items(), rng.spawn(len(DESIGNS)), strict=True):
        estimates = []
        for stream in parent.spawn(repeats if name == "plain" else rivals):
            values = terms(h, design(f, n, stream), length)
            estimates.append(running_means(values, sizes))
            if name == "plain":
                errors.append(average(values)[1])
            done += 1
            if progress:
                progress(done / (repeats + 2 * rivals))
        variance = variances.get(name)
        found[name] = Repeats(
            sizes=sizes,
            estimates=np.array(estimates),
            exact=exact,
            exact_variance=variance and length * length * variance,
            _terms=laws.get(name),
            _draws_per_term=2 if name == "antithetic" else 1,
        )
    return found, np.array(errors)
