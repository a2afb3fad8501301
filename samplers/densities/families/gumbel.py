"""Gumbel's law of the largest of many values."""

import math

import numpy as np
from numpy.typing import ArrayLike

from samplers.core.runs import Floats
from samplers.densities.families.family import Family, Slot
from samplers.densities.law import Scalar, check_resolved


class Gumbel(Family):
    name, title = "gumbel", "Gumbel"
    slots = (
        Slot("location", "location", 0, ("loc", "mu", "mode")),
        Slot("scale", "scale", 1, ("beta", "sigma", "b")),
    )
    remark = "for maxima: P(X ≤ x) = exp(−exp(−(x − location)/scale))"
    support = (-math.inf, math.inf)

    def _set_up(self, location: float, scale: float) -> None:
        check_resolved(self.title, location, scale)
        self.location, self.scale = location, scale

    def _log(self, x: Floats) -> Floats:
        z = (self.location - x) / self.scale
        return z - np.exp(z) - math.log(self.scale)

    def log_change(self, anchor: float, step: Floats) -> Floats:
        z, fall = (self.location - anchor) / self.scale, -step / self.scale
        # The change in e^z, as one exponential: either factor alone can overflow.
        size = np.maximum(fall, 0) + np.log(-np.expm1(-np.abs(fall)))
        return fall - np.sign(fall) * np.exp(z + size)

    @property
    def scalar_log_typed(self) -> Scalar:
        location, scale, log_scale = self.location, self.scale, math.log(self.scale)
        exp, inf = math.exp, math.inf

        def log_density(x: float) -> float:
            z = (location - x) / scale
            return z - exp(z) - log_scale if z < 709 else -inf

        return log_density

    def _cdf(self, x: Floats) -> Floats:
        return np.exp(-np.exp((self.location - x) / self.scale))

    def _sf(self, x: Floats) -> Floats:
        return -np.expm1(-np.exp((self.location - x) / self.scale))

    def _ppf(self, u: Floats) -> Floats:
        return self.location - self.scale * np.log(-np.log(u))

    def _isf(self, u: Floats) -> Floats:
        return self.location - self.scale * np.log(-np.log1p(-u))

    @property
    def mean(self) -> float:
        return self.location + np.euler_gamma * self.scale

    @property
    def variance(self) -> float:
        return (math.pi * self.scale) ** 2 / 6

    @property
    def _corners(self) -> ArrayLike:
        return self.location
