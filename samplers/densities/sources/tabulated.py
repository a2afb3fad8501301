"""A smooth density with one peak, too costly to scan, rebuilt from a few hundred of its values.

Its support is stretched onto a whole line of t, on which a power law at either end is a straight
line in logs. Polynomials are fitted outwards from the peak for as long as the values are smooth
and matter. Beyond them the straight line goes on, because numerical densities fail far out.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from samplers.core.findings import InputError
from samplers.core.runs import Floats, Interval
from samplers.densities.analysis.bracketing import LogFunction

_NODES = chebyshev.chebpts2(13)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, len(_NODES) - 1))
_REACH = 13.0
_TOLERANCE = 2e-6
_WIDEST, _NARROWEST = 2.0, 1 / 512
_MAX_FITS = 120


@dataclass(frozen=True)
class _Stretch:
    """t as a function of x, and back."""

    low: float
    high: float
    centre: float
    scale: float

    def t_of(self, x: Floats) -> Floats:
        if math.isfinite(self.high - self.low):
            return np.log(x - self.low) - np.log(self.high - x)
        if math.isfinite(self.low):
            return np.log((x - self.low) / self.scale)
        return np.arcsinh((x - self.centre) / self.scale)

    def x_of(self, t: Floats) -> Floats:
        if math.isfinite(self.high - self.low):
            return self.low + (self.high - self.low) / (1 + np.exp(-t))
        if math.isfinite(self.low):
            return self.low + self.scale * np.exp(t)
        return self.centre + self.scale * np.sinh(t)


@dataclass(frozen=True, eq=False)
class _Pieces:
    """A polynomial in t between each two `edges`, and straight lines before and after them."""

    stretch: _Stretch
    edges: Floats
    series: Floats
    slopes: tuple[float, float]

    def __call__(self, x: Floats) -> Floats:
        t, edges = self.stretch.t_of(x), self.edges
        near = np.clip(t, edges[0], edges[-1])
        i = np.searchsorted(edges[1:-1], near)
        z = 2 * (near - edges[i]) / (edges[i + 1] - edges[i]) - 1
        beyond = (t - near) * np.where(t < near, *self.slopes)
        return np.asarray(chebyshev.chebval(z, self.series[:, i], tensor=False) + beyond)


def tabulated(log_f: LogFunction, support: Interval, centre: float, scale: float) -> LogFunction:
    """A quick stand-in for `log_f`, whose mass lies within a few hundred `scale` of `centre`."""
    stretch = _Stretch(*support, centre, scale)

    def level(t: Floats) -> Floats:
        return log_f(stretch.x_of(t))

    def log_mass(t: Floats, levels: Floats) -> Floats:
        return levels + np.log(np.abs(stretch.x_of(t + 1e-3) - stretch.x_of(t)))

    with np.errstate(all="ignore"):
        trial = np.arange(-8.1, 8, 0.5)
        masses = np.nan_to_num(log_mass(trial, level(trial)), nan=-np.inf)
        start, top = float(trial[masses.argmax()]), float(masses.max())
        left, right = (
            _fit_outwards(level, lambda t, y: log_mass(t, y) - top, start, side) for side in (-1, 1)
        )
    fits = left[::-1] + right
    if not fits:
        raise InputError("zero-density", "The density is 0 or undefined round its highest point.")
    edges = np.array([fits[0].domain[0], *(fit.domain[1] for fit in fits)])
    series = np.array([fit.coef for fit in fits], dtype=float).T
    return _Pieces(stretch, edges, series, (_last_slope(fits[0], 0), _last_slope(fits[-1], 1)))


def _fit_outwards(
    level: LogFunction, log_share: Callable[[Floats, Floats], Floats], start: float, side: int
) -> list[chebyshev.Chebyshev]:
    """Polynomials for `level`, from `start` on. `log_share` is a point's mass beside the peak's."""
    fits: list[chebyshev.Chebyshev] = []
    width = _WIDEST / 2
    for _ in range(_MAX_FITS):
        t = start + width * (_NODES + side) / 2
        values = level(t)
        series, shares = _TO_SERIES @ values, log_share(t, values)
        smooth = np.abs(series[-2:]).sum() < _TOLERANCE
        if not smooth and width > _NARROWEST and not np.nanmax(shares) < -18:
            width /= 2
            continue
        # A kink is passed over. Where there is little mass, rough values would mislead the tail.
        if not smooth and not (np.isfinite(series).all() and shares.min() > -10):
            break
        fits.append(chebyshev.Chebyshev(series, domain=t[[0, -1]]))
        start, width = start + side * width, min(2 * width, _WIDEST)
        if abs(start) > _REACH or shares.min() < -24:
            break
    return fits


def _last_slope(fit: chebyshev.Chebyshev, end: int) -> float:
    """The slope at one end. Whole powers are common, and decide which moments exist."""
    slope = float(fit.deriv()(fit.domain[end]))
    return round(slope) if abs(slope - round(slope)) < 5e-3 else slope
