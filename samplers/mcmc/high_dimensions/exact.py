"""Closed forms for a standard normal target in d dimensions. A walk has sd `step` on each axis."""

import math
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import gammaincinv, gammaln, ndtr, stdtr, xlogy

from samplers.core.caching import remembered
from samplers.core.runs import Floats


def walk_acceptance(step: Any, d: Any) -> Floats:
    """A jump of length R is accepted with probability 2Φ(−R/2); over R that is a Student tail."""
    return np.asarray(2 * stdtr(d, -step * np.sqrt(d) / 2))


def mean_squared_jump(step: Any, d: Any) -> Floats:
    """Weighting by R² adds two degrees of freedom to the χ² law of R²."""
    return np.asarray(step**2 * d * walk_acceptance(step, d + 2))


@remembered
def best_step(d: int) -> float:
    """The step that moves furthest, in mean square."""
    bounds = 2 / math.sqrt(d), 3 / math.sqrt(d)
    best = minimize_scalar(lambda s: -mean_squared_jump(s, d), bounds=bounds, method="bounded")
    return float(best.x)


def efficiency(step: Any, d: Any) -> Floats:
    """What one step of the walk is worth, in independent draws of one coordinate."""
    return worth_of_jump(mean_squared_jump(step, d), d)


def worth_of_jump(squared_jump: Floats, d: Any) -> Floats:
    """(1 − r)/(1 + r), for the lag-1 autocorrelation r that a mean squared jump implies."""
    shortfall = np.minimum(squared_jump / (2 * d), 1.0)  # 1 − r
    return np.asarray(shortfall / (2 - shortfall))


def walk_errors(step: float, d: int, n: int) -> tuple[float, float]:
    """The standard errors of the acceptance rate and of the mean squared jump, over n steps.

    Each is that of independent steps, and more, since both depend on the squared distance r² from
    the origin, which is slow to change. Its autocorrelation is taken to fall geometrically.
    """
    z = np.linspace(-7, 7, 57)
    weights = np.exp(-z * z / 2) / np.exp(-z * z / 2).sum()
    R = step * np.sqrt(2 * gammaincinv(d / 2, ndtr(z)))
    tail, height = ndtr(-R / 2), np.exp(-R * R / 8) / math.sqrt(2 * math.pi)
    # For a jump of length R: the covariance of accepting with r², and half the mean of (Δr²)².
    covariance = R * R * tail - R * height
    change = 4 * R * R * ((1 + R * R / 4) * tail - R / 2 * height)
    gap = min(max(float(weights @ change) / (2 * d), 1e-3 / n), 1.0)
    lags = (1 - (1 - (1 - gap) ** n) / (n * gap)) / gap
    rate, jump = float(walk_acceptance(step, d)), float(mean_squared_jump(step, d))
    fourth = step**2 * d * float(mean_squared_jump(step, d + 2))
    of_rate = rate * (1 - rate) + lags * (weights @ covariance) ** 2 / d
    of_jump = fourth - jump**2 + lags * (weights @ (R * R * covariance)) ** 2 / d
    return math.sqrt(of_rate / n), math.sqrt(of_jump / n)


def weight_efficiency(sd: float) -> float:
    """ESS/n of importance sampling from Normal(0, sd), in one dimension."""
    return math.sqrt(2 * sd**2 - 1) / sd**2


@remembered
def radius_curve(d: int) -> tuple[Floats, Floats]:
    """Distances from the origin that span the target's mass, and their χ density."""
    r = np.sqrt(2 * gammaincinv(d / 2, ndtr(np.linspace(-4, 4, 41))))
    return r, np.exp(xlogy(d - 1, r) - r**2 / 2 - (d / 2 - 1) * math.log(2) - gammaln(d / 2))
