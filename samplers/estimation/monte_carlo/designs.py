"""Three ways to spend n evaluations of h on one expectation."""

import math
from collections.abc import Callable

import numpy as np
from scipy.stats import qmc

from samplers.core.caching import remembered
from samplers.core.randomness import open_uniforms
from samplers.core.runs import Floats
from samplers.densities.analysis.integrals import integrate
from samplers.densities.base import Density
from samplers.densities.families.catalogue import family
from samplers.densities.integrand import Integrand
from samplers.estimation import moments

Design = Callable[[Density, int, np.random.Generator], Floats]


def plain(f: Density, n: int, rng: np.random.Generator) -> Floats:
    """Independent draws."""
    return f.sample(n, rng)


def antithetic(f: Density, n: int, rng: np.random.Generator) -> Floats:
    """Pairs F⁻¹(u), F⁻¹(1 − u), whose errors partly cancel if h is monotone."""
    u = open_uniforms(rng, (n + 1) // 2)
    return np.column_stack([f.ppf(u), f.isf(u)]).ravel()[:n]


def sobol(f: Density, n: int, rng: np.random.Generator) -> Floats:
    """Scrambled Sobol points: the first 2ᵏ put one point in each of 2ᵏ equally likely cells."""
    u = qmc.Sobol(1, bits=30, rng=rng).random_base2(math.ceil(math.log2(n)))[:n, 0]
    return f.ppf(u + 2.0**-31)  # The middle of its cell, so that u is never 0.


DESIGNS: dict[str, Design] = {"plain": plain, "antithetic": antithetic, "sobol": sobol}


@remembered
def antithetic_variance(f: Density, h: Integrand) -> float | None:
    """The variance per evaluation of h: twice that of a pair's mean. None if not established."""
    mean, single = moments.mean(f, h).value, moments.plain_variance(f, h).value
    if not 0 < single < math.inf:
        return 0.0 if single == 0 else None
    floor = 1e-10  # Keeps the integrand smooth where a pair cancels but for rounding.

    def signed_log(u: Floats) -> tuple[Floats, Floats]:
        with np.errstate(all="ignore"):
            pair = (h.values(f.ppf(u)) - mean + h.values(f.isf(u)) - mean) / math.sqrt(single)
            return np.ones_like(u), np.log(np.where(np.isfinite(pair), pair**2, 0) + floor)

    marks = np.concatenate([f.knots, h.knots])
    if f.discrete:
        steps = f.ppf(np.linspace(1e-9, 1 - 1e-9, 2001))
        marks = np.unique(np.concatenate([np.floor(marks), steps, steps - 1, steps + 1]))
    levels = np.unique(np.concatenate([f.cdf(marks), f.sf(marks)]))
    knots = levels[(levels > 1e-30) & (levels < 0.5)].tolist()
    share = integrate(signed_log, [family("uniform", 0, 0.5)], knots=knots)
    if share.status != "finite":
        return None
    return single * (share.value - floor / 2) if share.value > floor else 0.0
