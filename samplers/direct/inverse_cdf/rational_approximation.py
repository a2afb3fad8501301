"""A classic rational approximation to the normal quantile, and its misprint."""

import numpy as np
import scipy
from scipy import special

from samplers.core.caching import remembered
from samplers.core.runs import Floats
from samplers.densities.law import Law
from samplers.densities.numeric import numeric_density

_A0, _A1, _B1, _B2 = 2.30753, 0.27061, 0.99229, 0.04481


def rational_T(u: Floats) -> Floats:
    """About −Φ⁻¹(u), and only for u ≤ ½. It is often printed as Φ⁻¹ on all of (0, 1)."""
    return _corrected(np.sqrt(-2 * np.log(u)))


def normal_quantile(u: Floats) -> Floats:
    """−T(u) for u ≤ ½, and otherwise T(1 − u)."""
    return np.copysign(rational_T(np.minimum(u, 1 - u)), u - 0.5)


def _corrected(t: Floats) -> Floats:
    return t - (_A0 + _A1 * t) / (1 + t * (_B1 + _B2 * t))


def _slope(t: Floats) -> Floats:
    below = 1 + t * (_B1 + _B2 * t)
    return 1 - (_A1 * below - (_A0 + _A1 * t) * (_B1 + 2 * _B2 * t)) / below**2


def rational_error(u: Floats) -> Floats:
    """How far T(u) is above −Φ⁻¹(u)."""
    return np.asarray(rational_T(u) + special.ndtri(u))


@remembered
def largest_rational_error() -> tuple[float, float]:
    """The largest distance of `normal_quantile` from Φ⁻¹, and the u ≤ ½ at which it is reached."""

    def error(log_u: Floats) -> Floats:
        return np.abs(rational_error(np.exp(log_u)))

    grid = np.linspace(np.log(2.0**-54), np.log(0.5), 1000)
    near = grid[np.argmax(error(grid))]
    best = scipy.optimize.minimize_scalar(lambda v: -error(v), bounds=(near - 0.1, near + 0.1))
    return float(-best.fun), float(np.exp(best.x))


@remembered
def largest_cdf_error() -> float:
    """The largest difference between Φ and the CDF of what `normal_quantile` draws."""
    u = np.linspace(0, 0.5, 5001)[1:]
    return float(np.abs(special.ndtr(normal_quantile(u)) - u).max())


@remembered
def misprinted_law() -> Law:
    """The law of T(U). Its t = √(−2 ln U) has density t·exp(−t²/2), and T rises with t."""

    def log_density(x: Floats) -> Floats:
        t = np.zeros_like(x)
        for _ in range(9):  # T is concave in t, so Newton's method climbs straight to the root.
            t = np.maximum(t + (x - _corrected(t)) / _slope(t), 0)
        return np.log(t / _slope(t)) - t * t / 2

    law = numeric_density(log_density, support=(-_A0, 40.0), knots=[-2, 0, 2], text="T(U)")
    assert isinstance(law, Law)
    return law
