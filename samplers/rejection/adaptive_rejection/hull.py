"""The tangents above a concave log-density and the chords below it."""

from bisect import insort
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from samplers.core.runs import Floats, Interval


class Tangent(NamedTuple):
    """A line that lies above log f everywhere and touches it at x, but for a tiny `lift`."""

    x: float
    log_f: float
    slope: float
    lift: float = 0.0


class Hull:
    """An envelope made of exponential pieces, one for each tangent, and the squeeze under f.

    Tangent j is in force from `edges[j]` to `edges[j + 1]`.
    """

    def __init__(self, tangents: Iterable[Tangent], support: Interval) -> None:
        self.tangents = sorted(tangents)
        self.support = support
        self.points, self.log_f, self.slopes, lifts = np.array([*zip(*self.tangents, strict=True)])
        self.heights = self.log_f + lifts
        self.edges = np.concatenate([support[:1], self._crossings(), support[1:]])

        # Each piece is measured from its higher end, so that nothing overflows.
        widths = self.edges[1:] - self.edges[:-1]
        rising = self.slopes > 0
        self._summits = np.where(rising, self.edges[1:], self.edges[:-1])
        self._tops = self.heights + self.slopes * (self._summits - self.points)
        # A flat piece is an exponential whose decay is too slow to see.
        rates = np.maximum(np.abs(self.slopes), 1e-30 / np.maximum(widths, 1e-300))
        self._signed_rates = np.where(rising, rates, -rates)
        self._decays = np.expm1(-rates * widths)
        with np.errstate(divide="ignore"):
            log_areas = self._tops + np.log(-self._decays) - np.log(rates)
        largest = log_areas.max()
        areas = np.exp(log_areas - largest).cumsum()
        self.log_area = float(largest + np.log(areas[-1]))
        self._shares = areas / areas[-1]

    def _crossings(self) -> Floats:
        """Where neighbouring tangents meet. Parallel ones coincide, so anywhere will do."""
        left, right = self.points[:-1], self.points[1:]
        gaps = right - left
        rise = self.heights[1:] - self.heights[:-1] - self.slopes[1:] * gaps
        turn = self.slopes[:-1] - self.slopes[1:]
        offsets = np.divide(rise, turn, out=gaps / 2, where=turn > 0)
        return np.minimum(np.maximum(left + offsets, left), right)

    def with_tangent(self, tangent: Tangent) -> "Hull":
        tangents = self.tangents.copy()
        insort(tangents, tangent)
        return Hull(tangents, self.support)

    def draw(self, which: Floats, where: Floats) -> tuple[Floats, Floats]:
        """Proposals from two uniforms each, and the log of the envelope at them."""
        piece = self._shares.searchsorted(which)
        fall = np.log1p(where * self._decays[piece])
        return self._summits[piece] + fall / self._signed_rates[piece], self._tops[piece] + fall

    def upper(self, x: ArrayLike) -> Floats:
        """The log of the envelope."""
        x = np.asarray(x, dtype=float)
        piece = self.edges[1:-1].searchsorted(x)
        line = self.heights[piece] + self.slopes[piece] * (x - self.points[piece])
        return np.where((self.edges[0] <= x) & (x <= self.edges[-1]), line, -np.inf)

    def lower(self, x: ArrayLike) -> Floats:
        """The log of the squeeze."""
        x = np.asarray(x, dtype=float)
        return np.interp(x, self.points, self.log_f, left=-np.inf, right=-np.inf)

    @property
    def squeezed_share(self) -> float:
        """The chance that a proposal is accepted without evaluating f."""
        falls = np.maximum(np.abs(np.diff(self.log_f)), 1e-30)
        tops = np.maximum(self.log_f[1:], self.log_f[:-1]) - self.log_area
        log_areas = tops + np.log(np.diff(self.points)) + np.log(-np.expm1(-falls) / falls)
        return min(1.0, float(np.exp(log_areas).sum()))
