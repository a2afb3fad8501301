"""Laws built out of simpler ones. Each function makes all n draws at once."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.direct.inverse_cdf.inversion import quantile
from samplers.direct.transformation.ingredients import Ingredients


def _total(count: int, term: Callable[[], Floats]) -> Floats:
    total = term().astype(float, copy=False)
    for _ in range(count - 1):
        total += term()
    return total


def gamma(draw: Ingredients, shape: int, scale: float) -> Floats:
    """With scale 2 it is chi-square on 2·shape degrees of freedom."""
    return scale * _total(shape, draw.exponential)


def beta(draw: Ingredients, a: int, b: int) -> Floats:
    first, rest = _total(a, draw.exponential), _total(b, draw.exponential)
    return first / (first + rest)


def chi_square(draw: Ingredients, df: int) -> Floats:
    return _total(df, lambda: draw.normal() ** 2)


def student_t(draw: Ingredients, df: int) -> Floats:
    """A normal whose scale W is random: W², not W, is inverse-gamma(df/2, df/2)."""
    z = draw.normal()
    w = np.sqrt(df / chi_square(draw, df))
    return z * w


def student_t_without_root(draw: Ingredients, df: int) -> Floats:
    """The mistake of taking W itself to be inverse-gamma."""
    z = draw.normal()
    return z * df / chi_square(draw, df)


def binomial(draw: Ingredients, trials: int, p: float) -> Floats:
    return _total(trials, lambda: draw.uniform() <= p)  # type: ignore[arg-type, return-value]


def binomial_from_library(draw: Ingredients, trials: int, p: float) -> Floats:
    """The right law, but no demonstration: no Bernoulli trial is ever made."""
    return draw.stream.binomial(trials, p, draw.n).astype(float)


def most_arrivals(rate: float) -> int:
    """A Poisson count passes this with probability below 1e-25."""
    return math.ceil(rate + 11 * math.sqrt(rate) + 25)


def poisson(draw: Ingredients, rate: float) -> Floats:
    """Count the arrivals by time 1, when the waits between them are Exponential(rate)."""
    time, count = np.zeros(draw.n), np.zeros(draw.n, dtype=np.uint16)
    for _ in range(most_arrivals(rate)):
        time += draw.exponential()
        arrived = time <= rate  # The clock runs in units of 1/rate.
        if not arrived.any():
            break
        count += arrived
    return count.astype(float)


def poisson_from_product(draw: Ingredients, rate: float) -> Floats:
    """The same without logarithms: multiply uniforms until they fall to e^−rate."""
    product, count = np.ones(draw.n), np.zeros(draw.n, dtype=np.uint16)
    for _ in range(most_arrivals(rate)):
        product *= draw.uniform()
        arrived = product > math.exp(-rate)
        if not arrived.any():
            break
        count += arrived
    return count.astype(float)


def mixture(draw: Ingredients, shares: Sequence[float], laws: Sequence[Density]) -> Floats:
    """One uniform chooses the component, and a second is carried through its quantile function."""
    chosen = component_of(draw.uniform(), shares)
    v, x = draw.uniform(), np.empty(draw.n)
    for k, law in enumerate(laws):
        members = np.flatnonzero(chosen == k)
        x[members] = quantile(law, v[members])
    return x


def component_of(u: Floats, shares: Sequence[float]) -> np.ndarray:
    return np.searchsorted(np.cumsum(shares[:-1]), u)


def multivariate_normal(draw: Ingredients, mean: Floats, L: Floats) -> Floats:
    """Cov(Lz) = L·Lᵀ when z has independent standard normal coordinates."""
    z = np.array([draw.normal() for _ in mean])
    return (L @ z + mean[:, None]).T
