"""The same laws from NumPy's own generators, to compare with."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.densities.combinations.affine import Affine
from samplers.densities.combinations.probability_table import Table
from samplers.densities.families.family import Family

_CALLS: dict[str, Callable[..., ArrayLike]] = {
    "uniform": lambda rng, size, low, high: rng.uniform(low, high, size),
    "normal": lambda rng, size, mean, sd: rng.normal(mean, sd, size),
    "exponential": lambda rng, size, rate: rng.exponential(1 / rate, size),
    "gamma": lambda rng, size, shape, rate: rng.gamma(shape, 1 / rate, size),
    "beta": lambda rng, size, a, b: rng.beta(a, b, size),
    "chi-square": lambda rng, size, df: rng.chisquare(df, size),
    "t": lambda rng, size, df, location, scale: location + scale * rng.standard_t(df, size),
    "cauchy": lambda rng, size, location, scale: location + scale * rng.standard_cauchy(size),
    "laplace": lambda rng, size, location, scale: rng.laplace(location, scale, size),
    "logistic": lambda rng, size, location, scale: rng.logistic(location, scale, size),
    "gumbel": lambda rng, size, location, scale: rng.gumbel(location, scale, size),
    "f": lambda rng, size, df1, df2: rng.f(df1, df2, size),
    "inverse-gamma": lambda rng, size, shape, scale: scale / rng.standard_gamma(shape, size),
    "rayleigh": lambda rng, size, scale: rng.rayleigh(scale, size),
    "log-normal": lambda rng, size, meanlog, sdlog: rng.lognormal(meanlog, sdlog, size),
    "weibull": lambda rng, size, shape, scale: scale * rng.weibull(shape, size),
    "pareto": lambda rng, size, shape, scale: scale * (1 + rng.pareto(shape, size)),
    "triangular": lambda rng, size, low, mode, high: rng.triangular(low, mode, high, size),
    "von-mises": lambda rng, size, mu, kappa: mu + rng.vonmises(0, kappa, size),
    "bernoulli": lambda rng, size, p: rng.binomial(1, p, size),
    "binomial": lambda rng, size, n, p: rng.binomial(int(n), p, size),
    "geometric": lambda rng, size, p: rng.geometric(p, size) - 1,
    "negative-binomial": lambda rng, size, r, p: rng.negative_binomial(r, p, size),
    "poisson": lambda rng, size, rate: rng.poisson(rate, size),
    "discrete-uniform": lambda rng, size, low, high: rng.integers(int(low), int(high) + 1, size),
}


def numpy_draws(law: Density, n: int, rng: np.random.Generator) -> Floats | None:
    """None if NumPy has no generator for this law."""
    with np.errstate(over="ignore", divide="ignore"):
        if isinstance(law, Affine):
            base = numpy_draws(law.base, n, rng)
            return None if base is None else law.shift + law.factor * base
        if isinstance(law, Table):
            return rng.choice([value for value, _ in law.entries], n, p=law.weights.shares)
        if isinstance(law, Family) and law.name in _CALLS:
            return np.asarray(_CALLS[law.name](rng, n, **law.values), dtype=float)
    return None
