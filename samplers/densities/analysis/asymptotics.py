"""How a function behaves in the limit, read from its logarithm on the way there.

t is the log of the distance out into a tail, or minus the log of the distance left to a point,
so that the limit is always t → ∞ and a power of x is a straight line.
"""

import math
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from scipy import special

from samplers.core.runs import Floats
from samplers.densities.analysis.bracketing import EPS

Kind = Literal["empty", "power", "log", "square", "steep", "ragged"]
Status = Literal["finite", "divergent", "unknown"]

# An exp-sinh rule for integrals over (0, ∞).
_STEPS = np.arange(-4, 3, 1 / 24)
_NODES = np.exp(np.pi / 2 * np.sinh(_STEPS))
_WEIGHTS = _NODES * np.pi / 2 * np.cosh(_STEPS) / 24


@dataclass(frozen=True)
class Asymptote:
    """log|f| ≈ level + slope·u + bend·g(u), where u = t - start.

    | kind   | g(u)              | as in                                  |
    | power  | exp(-u)           | a power of x, with its next term       |
    | log    | log(1 + u/reach)  | a power of x times a power of log x    |
    | square | u²                | a log-normal tail                      |

    "steep" outruns every power, "ragged" follows no smooth law, and "empty" is zero.
    `doubt` bounds the error of the slope. A power law may go on with `further` multiples of
    exp(-2u), exp(-3u) and so on.
    """

    kind: Kind
    start: float = 0.0
    level: float = -math.inf
    slope: float = 0.0
    bend: float = 0.0
    reach: float = 1.0
    doubt: float = 0.0
    further: tuple[float, ...] = ()

    def __call__(self, t: Any) -> Any:
        u = t - self.start
        value = self.level + self.slope * u
        for k, factor in enumerate((self.bend, *self.further), 1):
            value = value + factor * _shape(self.kind, k * u, self.reach) if factor else value
        return value

    def times_power(self, exponent: float) -> "Asymptote":
        """The asymptote of f·exp(exponent·t). A slope within doubt of 0 becomes 0."""
        slope = self.slope + exponent
        slope = 0.0 if abs(slope) <= self.doubt else slope
        return replace(self, level=self.level + exponent * self.start, slope=slope)

    @property
    def status(self) -> Status:
        """Whether the integral of exp(asymptote) over t converges."""
        if self.kind == "empty":
            return "finite"
        if self.kind == "square":
            return "finite" if self.bend < 0 else "divergent"
        if self.slope != 0:
            return "finite" if self.slope < 0 else "divergent"
        if self.doubt > 0.01:
            return "unknown"
        if self.kind != "log":
            return "divergent"
        # On the edge, the power of log x decides. A further log log x would blur it.
        blur = min(30 * self.doubt * self.reach, 0.5)
        if self.bend < -1 - blur - 1e-6:
            return "finite"
        return "divergent" if self.bend > -1 + blur / 5 or blur < 1e-3 else "unknown"

    def log_beyond(self, t: Floats) -> Floats:
        """Log of the integral of exp(asymptote) from each t on, given that it converges."""
        u, slope, bend = t - self.start, self.slope, self.bend
        if self.kind == "empty":
            return np.full_like(t, -np.inf)
        if self.kind == "square":
            sd = math.sqrt(-0.5 / bend)
            z = u / sd - slope * sd
            log_area = self.level + 0.5 * (slope * sd) ** 2 + math.log(sd * math.sqrt(2 * math.pi))
            return log_area + special.log_ndtr(-z)
        if self.kind == "log":
            span = u + self.reach
            if slope == 0:
                return self(t) + np.log(span / (-1 - bend))
            factor = (1 + _NODES / (-slope * span[:, None])) ** bend * np.exp(-_NODES)
            return self(t) + np.log(np.nansum(factor * _WEIGHTS, axis=1) / -slope)
        # Expand the exponential of the corrections in powers of exp(-u), and integrate each.
        factors, series = (bend, *self.further), [1.0]
        for n in range(1, 14 if bend else 1):
            series.append(sum(k * f * series[n - k] for k, f in enumerate(factors[:n], 1)) / n)
        integrals = [term / (n - slope) for n, term in enumerate(series)]
        return self.level + slope * u + np.log(np.polyval(integrals[::-1], np.exp(-u.clip(-600))))


def _shape(kind: Kind, u: Any, reach: float) -> Any:
    if kind == "log":
        return np.log1p(u / reach)
    return u * u if kind == "square" else np.exp(-u)


def fit_asymptote(t: Floats, y: Floats, noise: float) -> Asymptote:
    """The law that y = log|f| follows as t grows. `noise` is the rounding in the last y."""
    if t.size < 4 or (y[-8:] == -np.inf).all():
        return Asymptote("empty" if t.size and y[-1] == -np.inf else "ragged")
    start, level = float(t[-1]), float(y[-1])
    if level == np.inf:
        return Asymptote("steep", start, level, np.inf)
    u, rise = t[-9:] - start, y[-9:] - level
    if not np.isfinite(rise).all():
        return Asymptote("ragged")
    if abs(level) > 1e9 and np.abs(rise).max() < 1e-13 * abs(level):
        return Asymptote("power", start, level)  # Any slope is lost in the size of the logarithm.
    noise += 8 * EPS * (abs(level) + 1)
    slope = float(rise[0] / u[0])
    misfit = float(np.abs(rise - slope * u).max())
    if misfit <= min(2 * noise, 1e-10) + 16 * EPS * abs(level) + 1e-12:
        doubt = 4 * (misfit + noise) / float(-u[0]) + 1e-12
        return Asymptote("power", start, level, _rounded(slope, doubt), doubt=doubt)

    slopes = np.diff(rise) / np.diff(u)
    last = Asymptote("steep", start, level, float(slopes[-1]))
    half = u.size // 2
    leap = float(y[-half:].max() - y[-2 * half : -half].max())
    if abs(leap) > 1e5:
        return replace(last, slope=leap / float(-u[-half - 1]))
    if abs(y[-1] - y[-2]) > 1e5 and (y[-1] - y[-2]) / (y[-2] - y[-3]) > 1.2:
        return last
    curved = _curved(u, rise, noise) if u.size >= 7 else None
    if curved is None and u.size > 7 and misfit < 1:
        curved = _curved(u[-7:], rise[-7:], noise, plain=True)
    if curved is not None:
        return replace(curved, start=start, level=level + curved.level)
    turns = np.diff(slopes)
    hastening = (slopes[1:] / slopes[:-1])[-4:].min() > 1.2 or (turns * slopes[-1] > 0).all()
    if (hastening and abs(slopes[-1]) > 2) or abs(leap) > 500:
        return last
    if (turns > 0).all() or (turns < 0).all():  # Smooth, but by none of our laws.
        return replace(last, kind="power", doubt=3 * float(abs(slopes[-1] - slopes[0])))
    return Asymptote("ragged")


def _curved(u: Floats, rise: Floats, noise: float, *, plain: bool = False) -> Asymptote | None:
    """The best of the three curved laws. The power law has the benefit of the doubt."""
    best, misfit = _least_squares("power", u, rise, 1.0)
    if not plain and (misfit > 4 * noise + 1e-11 or abs(best.bend) > 0.05):
        square, square_misfit = _least_squares("square", u, rise, 1.0)
        if square_misfit < min(misfit / 100, 1e-7 * abs(square.bend) * u[0] ** 2):
            return square
        reach = _reach(u, rise)
        if reach is not None:
            log, log_misfit = _least_squares("log", u, rise, reach)
            if log_misfit < min(misfit / 30, 1e-4):
                # Slope and bend can trade against each other over so short a stretch.
                doubt = 900 * (log_misfit + noise) * reach**2 / float(-u[0]) ** 3 + 1e-11
                if log_misfit > 30 * noise + 1e-11 and u[0] < -20:
                    doubt = max(doubt, 0.3 / reach)
                return replace(log, slope=_rounded(log.slope, min(doubt, 1e-8)), doubt=doubt)
    if misfit > 1e-3 + 4 * noise or abs(best.bend) > 0.05 + 4 * noise:
        return None
    doubt = 30 * (misfit + noise) / float(-u[0]) + 1e-11
    return replace(best, slope=_rounded(best.slope, min(doubt, 1e-8)), doubt=doubt)


def fit_beside(distance: Floats, y: Floats, ulp: float) -> tuple[Asymptote, float] | None:
    """A power law and its next four terms, about a point that may lie between two floats.

    Also gives the offset of that point: the true distance is `distance` + offset.
    """
    offset = 0.0
    for _ in range(5):  # Gauss–Newton.
        u = np.log((distance[-1] + offset) / (distance + offset))
        terms = [np.exp(-k * u) for k in range(1, 5)]
        basis = np.column_stack([np.ones_like(u), u, *terms, np.exp(u)])
        size = np.abs(basis).max(axis=0)
        weights = np.linalg.lstsq(basis / size, y - y[-1], rcond=None)[0] / size
        level, slope, bend, *further, stray = weights.tolist()
        if abs(stray) < 1e-13 or abs(slope) < 1e-5:
            break
        offset -= stray / slope * (float(distance[-1]) + offset)
        if not abs(offset) < 3 * ulp:
            return None
    if abs(bend) + sum(map(abs, further)) > 0.1:
        return None
    misfit = float(np.abs(basis @ weights - (y - y[-1])).max()) + abs(stray)
    doubt = 100 * misfit + 1e-11
    start = -math.log(distance[-1] + offset)
    slope = _rounded(slope, min(doubt, 1e-8) if abs(slope) > doubt else doubt)
    return Asymptote(
        "power", start, level + float(y[-1]), slope, bend, 1.0, doubt, tuple(further)
    ), offset


def _least_squares(kind: Kind, u: Floats, rise: Floats, reach: float) -> tuple[Asymptote, float]:
    basis = np.column_stack([np.ones_like(u), u, _shape(kind, u, reach)])
    size = np.abs(basis).max(axis=0)
    weights = np.linalg.lstsq(basis / size, rise, rcond=None)[0] / size
    level, slope, bend = weights.tolist()
    return Asymptote(kind, 0.0, level, slope, bend, reach), float(
        np.abs(basis @ weights - rise).max()
    )


def _reach(u: Floats, rise: Floats) -> float | None:
    """The r for which `rise` is closest to a line plus a multiple of log(r + u), if any."""
    slopes, middles = np.diff(rise) / np.diff(u), (u[1:] + u[:-1]) / 2
    curvature = np.diff(slopes) / np.diff(middles)
    ratio = curvature[0] / curvature[-1]
    if not ratio > 1 + 1e-6:
        return None
    reach = (u[-2] - math.sqrt(ratio) * u[1]) / (math.sqrt(ratio) - 1)
    for _ in range(4):  # Gauss–Newton.
        if not -1.05 * u[0] < reach < 1e5:
            return None
        basis = np.column_stack([np.ones_like(u), u, np.log1p(u / reach), 1 / (1 + u / reach)])
        weights = np.linalg.lstsq(basis, rise, rcond=None)[0]
        reach *= 1 + weights[3] / weights[2]
    return float(reach) if -1.05 * u[0] < reach < 1e5 else None


def _rounded(slope: float, doubt: float) -> float:
    """Typed exponents are short decimals, so one within doubt is the better estimate."""
    return round(slope, 4) if abs(slope - round(slope, 4)) <= doubt else slope
