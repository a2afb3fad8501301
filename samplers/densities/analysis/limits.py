"""Following a function towards infinity, or towards a point, for as long as floats can."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from samplers.core.runs import Floats
from samplers.densities.analysis.asymptotics import Asymptote, fit_asymptote, fit_beside
from samplers.densities.analysis.bracketing import EPS, FAR, FAR_INTEGER, NEAR, SignedLog, ulp

#: Close to log 2. Exact powers of 2 would hide the rounding that we need to see coming.
STEP = 0.7
_LADDER = np.concatenate([STEP * np.arange(100), 70 + 7.0 * np.arange(140)])


@dataclass(frozen=True)
class Approach:
    """The way to `point` through x = origin + side·distance.

    The distance shrinks to 0 if the point is the origin, and grows if the point is infinite.
    """

    point: float
    origin: float
    side: int
    #: Added to the distance, where the limit lies between two floats.
    offset: float = 0.0

    @property
    def outward(self) -> int:
        """The distance is exp(outward·t)."""
        return 1 if math.isinf(self.point) else -1

    @property
    def heading(self) -> int:
        """+1 if x rises on the way."""
        return self.side * self.outward

    def t_of(self, x: Any) -> Any:
        return self.outward * np.log(self.side * (x - self.origin) + self.offset)

    def x_of(self, t: Any) -> Any:
        return self.origin + self.side * (np.exp(self.outward * t) - self.offset)

    def rungs(self, first: float, discrete: bool) -> Floats:
        """Points ever nearer the limit, starting at the distance `first`."""
        if self.outward > 0:
            last = max(FAR_INTEGER if discrete else FAR, 1e4 * first)
        else:
            last = max(4 * float(ulp(self.origin)), NEAR)
        start, stop = self.outward * math.log(first), self.outward * math.log(last)
        t = start + _LADDER
        if stop - start < 140:  # Too short for the long strides to carry a fit.
            t = start + STEP * np.arange(200)
        x = self.x_of(t[: max(1, int(np.searchsorted(t, stop)))])
        return np.round(x) if discrete else x


@dataclass(frozen=True, eq=False)
class End:
    """A function on the rungs of an approach, up to where rounding drowns it.

    `level` is log|f| and `noise` its rounding error. `asymptote` is its law in the limit, as read
    from the first `depth` rungs.
    """

    way: Approach
    x: Floats
    t: Floats
    sign: Floats
    level: Floats
    noise: Floats
    depth: int
    asymptote: Asymptote

    def sample(self, fn: SignedLog, discrete: bool) -> tuple[Floats, Floats, Floats]:
        """t, sign and log|f| at scattered points of a ragged end, in four rows going outward."""
        t = np.linspace(self.t[self.t.size // 5], self.t[-1], 4096)
        x = self.way.x_of(t)
        sign, level = fn(np.round(x) if discrete else x)
        return t.reshape(4, -1), sign.reshape(4, -1), level.reshape(4, -1)


def read_end(way: Approach, x: Floats, sign: Floats, level: Floats, noise: Floats) -> End:
    """Keep the rungs that can be believed. `noise` is the rounding known in advance."""
    t = way.t_of(x)
    if level.max() == -np.inf and noise.max() < np.inf:
        return End(way, x, t, sign, level, noise, x.size, Asymptote("empty"))
    bearable = np.maximum(1e-7 * _change(level), 256 * EPS * np.abs(level))
    drowned = np.isinf(noise) | (noise > np.maximum(bearable, 4 * noise[0]))
    count = max(1, int(drowned.argmax())) if drowned.any() else x.size

    onset, size = rounding_onset(t[:count], level[:count])
    count = _before_overflow(way, t[:onset], level[:onset])
    noise = np.where(np.isinf(noise), 0, noise) + size * np.exp(np.minimum(t - t[onset - 1], 0))
    x, t, sign, level, noise = (part[:count] for part in (x, t, sign, level, noise))

    coarse = way.outward < 0 and way.point != 0
    depth = _best_depth(way, t, level, noise) if coarse else count
    asymptote = fit_asymptote(t[:depth], level[:depth], float(noise[depth - 1]))
    signs = sign[:depth][-12:]
    if asymptote.kind != "steep" and signs.min() < 0 < signs.max():
        asymptote = Asymptote("ragged")
    end = End(way, x, t, sign, level, noise, depth, asymptote)
    vague = asymptote.kind in ("ragged", "steep") or (
        asymptote.kind != "empty" and asymptote.doubt > 1e-8
    )
    return _refitted(end) if coarse and vague else end


def _best_depth(way: Approach, t: Floats, level: Floats, noise: Floats) -> int:
    """How many rungs to read the asymptote from, at a point other than 0.

    A pole such as √2 is not a float, so the last rungs are at the wrong distance from it.
    Stop where a power law holds best, if rounding explains all that comes after.
    """
    turns = _turns(t, level)
    stray = np.abs(turns[1:] - math.exp(-STEP) * turns[:-1])
    explained = stray <= 32 * ulp(way.point) * np.exp(t[3:]) + 16 * noise[3:]
    first = int(np.flatnonzero(~explained).max(initial=-1)) + 1
    if stray.size - first < 7:
        return t.size
    stray += 0.01 * turns[1:] ** 2
    worst = np.lib.stride_tricks.sliding_window_view(stray[first:], 6).max(axis=1)
    return first + int(worst.argmin()) + 9


def _refitted(end: End) -> End:
    """A closer fit for a law so narrow for its place that floats give out before it settles."""
    way, best = end.way, end
    least = min(end.asymptote.doubt or 0.01, 0.01)
    for depth in range(end.x.size, max(8, end.x.size - 16), -3):
        for length in (13, 9):
            part = slice(max(depth - length, 0), depth)
            if not np.isfinite(end.level[part.start :]).all() or np.ptp(end.sign[part.start :]):
                continue
            fit = fit_beside(np.abs(end.x[part] - way.point), end.level[part], ulp(way.point))
            if fit is not None and fit[0].doubt < least:
                moved = replace(way, offset=fit[1])
                t = moved.t_of(end.x)
                slack = 1e-3 + 8 * ulp(way.point) * np.exp(t) * (1 + abs(fit[0].slope))
                if (np.abs(end.level - fit[0](t)) < slack)[part.start :].all():
                    best = replace(end, way=moved, t=t, depth=depth, asymptote=fit[0])
                    least = fit[0].doubt
        if least < 1e-8:
            break
    slopes = np.diff(end.level[-4:]) / np.diff(end.t[-4:])
    if best is end and end.asymptote.kind != "steep" and slopes.size == 3 and np.ptp(slopes) < 0.1:
        last = Asymptote(
            "power", end.t[-1], end.level[-1], slopes[-1], doubt=3 * np.ptp(slopes) + 1e-3
        )
        if end.asymptote.kind == "ragged" or last.doubt < end.asymptote.doubt:
            return replace(end, depth=end.x.size, asymptote=last)
    return best


def _turns(t: Floats, level: Floats) -> Floats:
    """The change of slope at each inner rung."""
    slopes = (level[1:] - level[:-1]) / (t[1:] - t[:-1])
    return slopes[1:] - slopes[:-1]


def _change(level: Floats) -> Floats:
    """The larger of the steps to and from each rung, and at least 1."""
    steps = np.ones(level.size + 1)
    np.fmax(1, np.abs(level[1:] - level[:-1]), out=steps[1:-1])
    return np.maximum(steps[:-1], steps[1:])


def rounding_onset(t: Floats, level: Floats) -> tuple[int, float]:
    """Where cancellation inside the function sets in, and how large it is there.

    It shows as a jitter that starts tiny and grows. A change of regime is smooth, and a true
    oscillation does not start tiny.
    """
    turns = _turns(t, level) / _change(level)[1:-1]
    size = np.abs(turns)
    visible = (size > 1e-10 + 64 * EPS * np.abs(level[1:-1])) & (size < 0.03)
    flips = np.flatnonzero(visible[1:] & visible[:-1] & (turns[1:] * turns[:-1] < 0))
    for first, third in zip(flips, flips[2:], strict=False):
        jitter = float(size[first : first + 2].max())
        if third - first <= 8 and first >= 5 and jitter < 1e-4:
            later = turns[third : third + 24]
            swings = np.minimum(np.abs(later[1:]), np.abs(later[:-1]))[
                ~(later[1:] * later[:-1] >= 0)
            ]
            if not (swings < 30 * jitter).all():
                return int(first) + 2, jitter
    return t.size, 0.0


def _before_overflow(way: Approach, t: Floats, level: Floats) -> int:
    """How many rungs come before the function's own arithmetic overflows or underflows."""
    finite = np.flatnonzero(np.isfinite(level))
    if finite.size < 4:
        return t.size
    if way.outward > 0:
        # x^x is undefined below 0, but far out every float is an even integer.
        revived = finite[1:][np.diff(finite) > 20]
        dead = int(revived[0] if revived.size else finite[0])
        if dead > 20 and t[dead] > 23:
            return dead - 6
    last = int(finite[-1])
    if last == t.size - 1 or finite[-4] != last - 3:
        return t.size
    blows_up = level[-1] == np.inf and level[last] > level[last - 3] + 0.1
    runs_away = abs(level[last]) > max(1e4, abs(level[last - 1]))
    return last + 1 if blows_up or runs_away or t[last] > 60 else t.size
