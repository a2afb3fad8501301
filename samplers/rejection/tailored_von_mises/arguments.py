"""Choosing where the envelope touches."""

import math

import scipy

from samplers.core import checks

TANGENT_RULES = ("safe", "least-area")


def tangent_point(kappa: float, tangent: float | str) -> float:
    """The distance a that `tangent` stands for."""
    if not isinstance(tangent, str):
        return checks.real("tangent", tangent, low=1e-6 / max(1, kappa**0.5), high=math.pi / 2)
    if tangent not in TANGENT_RULES:
        raise checks.bad_setting("tangent", "safe, least-area or a number up to π/2", tangent)
    guess = 1 / math.sqrt(kappa)
    if tangent == "safe":
        return min(0.81, guess)
    if kappa <= 2 / math.pi:
        return math.pi / 2
    high = min(2 * guess, math.pi / 2)
    return scipy.optimize.brentq(
        lambda a: kappa * a * math.sin(a) - 1, guess / 2, high, xtol=1e-300
    )
