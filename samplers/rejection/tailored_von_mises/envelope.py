"""Two opposed exponentials over the von Mises density.

With d the distance from the mean, ln f = κ(cos d − 1). Its tangent at d = a, mirrored about the
mean, is the log of the envelope.
"""

import math
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike
from scipy import special

from samplers.core.runs import Floats

#: The root of 1 + cos a = (π − a) sin a. A tangent further out dips below f before d = π.
LAST_VALID_TANGENT = 0.8104702831753706


@dataclass(frozen=True)
class OpposedExponentials:
    """The envelope, as a function of the distance d from the mean. f's peak is 1."""

    kappa: float
    a: float
    truncated: bool = True

    @property
    def slope(self) -> float:
        return self.kappa * math.sin(self.a)

    @property
    def _share_kept(self) -> float:
        return -math.expm1(-self.slope * math.pi) if self.truncated else 1.0

    def distance(self, u: Floats) -> Floats:
        """The exponential's quantiles."""
        return -np.log1p(-u * self._share_kept) / self.slope

    def log_target(self, d: ArrayLike) -> Floats:
        # cos d − 1 = −2 sin²(d/2), which keeps its digits when κ is large and d small.
        d = np.asarray(d)
        return np.where(d <= np.pi, -2 * self.kappa * np.sin(d / 2) ** 2, -np.inf)

    def log_envelope(self, d: ArrayLike) -> Floats:
        return self.log_target(self.a) - self.slope * (np.asarray(d) - self.a)

    def log_ratio(self, d: ArrayLike) -> Floats:
        return self.log_target(d) - self.log_envelope(d)

    def target_height(self, offsets: Floats) -> Floats:
        """f at these offsets from the mean."""
        return np.exp(self.log_target(np.abs(offsets)))

    def height(self, offsets: Floats) -> Floats:
        """The envelope at these offsets from the mean."""
        d = np.abs(offsets)
        uncut = np.exp(np.minimum(self.log_envelope(d), 700))
        return np.where((d > math.pi) & self.truncated, 0, uncut)

    @property
    def fails_from(self) -> float | None:
        """The distance beyond which f is above the envelope, if it ever is."""
        a = self.a

        def excess(d: float) -> float:
            return math.cos(d) - math.cos(a) + (d - a) * math.sin(a)

        if a <= LAST_VALID_TANGENT or excess(math.pi) <= 0:
            return None
        lowest = math.pi - a
        return scipy.optimize.brentq(excess, lowest, math.pi) if excess(lowest) < 0 else lowest

    @property
    def uncovered_share(self) -> float:
        """The share of the target's mass that lies above the envelope."""
        if (start := self.fails_from) is None:
            return 0.0
        area, _ = scipy.integrate.quad(
            lambda d: np.exp(self.log_target(d)) - np.exp(self.log_envelope(d)), start, math.pi
        )
        return max(0.0, area / (math.pi * float(special.i0e(self.kappa))))

    @property
    def acceptance_rate(self) -> float:
        covered = math.pi * float(special.i0e(self.kappa)) * (1 - self.uncovered_share)
        return min(1.0, covered * self.slope / self._share_kept * math.exp(-self.log_envelope(0)))
