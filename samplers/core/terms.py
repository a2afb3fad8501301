"""The law of one term of an average, and whether a ± beside n of them keeps its promise.

1.96 standard errors cover 95% of runs only if the average is nearly normal. Rare large terms make
it lumpy: of a count with mean 0.16, only the value 0 is that near, and it comes in 85% of runs.
"""

import math
from dataclasses import dataclass

import numpy as np

from samplers.core.caching import cached_property
from samplers.core.error_bars import LEAST_COVERAGE, Z95
from samplers.core.runs import Floats

#: With this many terms for each unit of kurtosis, even a count is nearly normal.
_NORMAL_FROM = 20
#: The cells end at about 1e-12 from each end. A moment that has not settled by here has no value.
_FAR, _FAR_SHARE = 1e-9, 0.05
# The Fourier series of a step, with a period and a blur in standard deviations of the sum.
_PERIOD, _BLUR = 32.0, 0.04
_ODD = np.arange(1, 256, 2)
_FREQUENCIES = math.tau * _ODD / _PERIOD
_COEFFICIENTS = 2 / (math.pi * _ODD) * np.exp(-((_BLUR * _FREQUENCIES) ** 2) / 2)


@dataclass(frozen=True, eq=False)
class Terms:
    """Each of `values` comes with its chance. With `weights`, the average is Σwh / Σw."""

    values: Floats
    chances: Floats
    weights: Floats | None = None

    @cached_property
    def masses(self) -> Floats:
        """What each value counts for in the long run. They add up to 1."""
        return self.chances * self.relative_weights

    @cached_property
    def relative_weights(self) -> Floats:
        """Scaled to a mean of 1."""
        if self.weights is None:
            return np.ones_like(self.values)
        with np.errstate(all="ignore"):
            return self.weights / (self.chances @ self.weights)

    @cached_property
    def deviations(self) -> Floats:
        """w·(h − μ): an average's error is nearly the mean of these."""
        with np.errstate(all="ignore"):
            offsets = self.values - self.values[np.argmax(self.masses)]
            offsets = np.where(self.masses > 0, offsets, 0.0)
            return self.relative_weights * (offsets - self.masses @ offsets)

    @cached_property
    def sd(self) -> float:
        """√n times the standard error of the average. It is inf if the far tails dominate it."""
        unit = float(np.abs(self.deviations).max())
        return unit * math.sqrt(self._moment(self.deviations / unit, 2)) if unit else 0.0

    @cached_property
    def kurtosis(self) -> float:
        """Of the deviations. It is inf if the far tails dominate it."""
        if not 0 < self.sd < math.inf:
            return math.inf if self.sd else 1.0
        return self._moment(self.deviations / self.sd, 4)

    def _moment(self, sizes: Floats, power: int) -> float:
        with np.errstate(all="ignore"):
            parts = self.chances * sizes**power
        order = np.argsort(-np.abs(sizes))
        far = parts[order][np.cumsum(self.masses[order]) < _FAR].sum()
        total = float(parts.sum())
        return total if far < _FAR_SHARE * total < math.inf else math.inf

    def vouch(self, error: float, n: float) -> float | None:
        """`error`, if 1.96 of it covers the average of n terms often enough, and otherwise None."""
        if not 0 < error < math.inf:
            return None if error else 0.0
        w, n = self.relative_weights, max(1, round(n))
        with np.errstate(all="ignore"):
            if n >= _NORMAL_FROM * max(self.kurtosis, float(self.masses @ w)):
                return error
            # Σwh / Σw is too high just when Σ w·(h − μ − reach) > 0, which is a plain sum.
            off = self.deviations / error
            ends = (side * off - (Z95 - _BLUR) * w for side in (1, -1))
            missed = sum(_chance_positive(end, self.chances, n) for end in ends)
        return error if missed <= 1 - LEAST_COVERAGE else None


def _chance_positive(values: Floats, chances: Floats, n: int) -> float:
    """That a sum of n values, whose sd is about n, is above 0: from its characteristic function."""
    seen = chances * n > 1e-5
    turn = np.exp(1j * _FREQUENCIES[0] * values[seen] / n)
    powers = np.empty((_ODD.size, turn.size), dtype=complex)
    powers[0], powers[1:] = turn * chances[seen] / chances[seen].sum(), turn * turn
    of_one = np.cumprod(powers, axis=0, out=powers).sum(axis=1)
    return 0.5 + float(_COEFFICIENTS @ (of_one**n).imag)
