"""Exact answers for a gamma law whose draws may be too small for a double."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from samplers.core.runs import Floats

#: Half of the smallest double: anything less rounds to 0.
LOG_ROUNDS_TO_ZERO = -1075 * math.log(2)


def cdf_of_log(shape: float | Floats, log_x: ArrayLike) -> Floats:
    """P(ln X ≤ log_x), also where x underflows: there it is x^α / Γ(1 + α)."""
    log_x = np.asarray(log_x, dtype=float)
    near_zero = np.exp(shape * np.minimum(log_x, 0) - special.gammaln(1 + shape))
    return np.where(log_x < -40, near_zero, special.gammainc(shape, np.exp(log_x.clip(-40, 40))))


def zero_share(shape: float | Floats) -> Floats:
    """The chance that a draw is too small for a double."""
    return cdf_of_log(shape, LOG_ROUNDS_TO_ZERO)


def spread_of_log(shape: float) -> float:
    """The standard deviation of ln X, which is √ψ′(α)."""
    # ψ′(α) = 1/α² + ψ′(1 + α), in a form that does not overflow.
    return math.hypot(1 / shape, math.sqrt(special.polygamma(1, 1 + shape)))
