"""Many integrals along lines at once, with a jump or a pole allowed at every knot.

Each stretch between two knots is cut in two, and each half is written as end + reach·exp(−t).
A power of the distance to the end is then an exponential in t. A few panels integrate it, its rate
gives the tail that floats cannot reach, and a rate of 0 or less shows that it diverges.
SciPy's rules give no such verdict, and take one set of knots for all lines.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from samplers.core.runs import Floats, Ints

#: The rows of what is integrated: |f|, a bound on the error of f, and f in one or more parts.
SIZE, ERROR, PARTS = 0, 1, slice(2, None)
#: Given each panel's line and points, those rows at the points.
LineFunction = Callable[[Ints, Floats], Floats]
#: The most that a figure's estimated error may be, as a share of the mean of |f|.
ACCURACY = 2e-6

_RUNGS = np.array([0, 1.5, 4.5, 9, 14, 19, 24, 30, 36, 48, 64, 100, 160, 230])
_NO_DECAY = 2e-4
_MOST_ROUNDS = 20


def _rule() -> tuple[Floats, Floats, Floats]:
    """Gauss–Kronrod nodes and weights on (0, 1), and three sums that are 0 for a smooth function.

    One is the distance from Gauss's rule. Two more look for a jump beyond the outermost nodes.
    """
    gauss, gauss_weights = legendre.leggauss(7)
    added = np.array(
        [0.2077849550078985, 0.5860872354676911, 0.8648644233597691, 0.9914553711208126]
    )
    nodes, edges = np.concatenate([gauss, added, -added]), np.array([-1, 1]) * (1 - 1e-9)
    to_series = np.linalg.inv(legendre.legvander(nodes, 14))
    weights = np.append(to_series[0], [0, 0])
    at_edges = np.hstack([legendre.legvander(edges, 14) @ to_series, -np.eye(2)])
    nulls = np.vstack([weights - np.append(gauss_weights / 2, np.zeros(10)), 0.005 * at_edges])
    return (np.append(nodes, edges) + 1) / 2, weights, nulls.T


_NODES, _WEIGHTS, _NULLS = _rule()


@dataclass(frozen=True)
class Effort:
    """How far an integral is pursued. One across lines stops short of those along them."""

    tolerance: float
    #: The largest t, and the log of the number of floats that are left between it and the end.
    deepest: float
    margin: float
    #: How many panels may be added, for each line.
    budget: int
    #: Where a stretch is cut. Not in the middle, where a pole is likeliest to have no knot.
    share: float = 0.47


ALONG = Effort(tolerance=1e-9, deepest=230, margin=12, budget=160)
ACROSS = Effort(tolerance=1e-8, deepest=64, margin=19, budget=160)


def with_size(values: Floats, floor: float = 0.0) -> Floats:
    """Values as a `LineFunction` returns them. Errors far below `floor` are not pursued."""
    return np.stack([np.abs(values) + floor, np.zeros_like(values), values])


def integrate_lines(f: LineFunction, knots: Floats, cuts: Floats, effort: Effort) -> Floats:
    """The integral of each row of f, on each line, between each two `cuts`: in that order of axes.

    `knots` has a sorted row for each line, which includes its ends. The sorted `cuts` do not.
    A size is inf if the integral diverges, and NaN if f has no value.
    """
    with np.errstate(all="ignore"):
        halves = _Halves.between(f, knots, effort.share)
        rungs = _rungs(halves, effort)
        last = rungs[:, -1]
        at_cuts = np.log(halves.reach[:, None] / (cuts - halves.end[:, None]))
        edges = np.sort(np.hstack([rungs, np.clip(np.nan_to_num(at_cuts), 0, last[:, None])]))
        half, column = np.nonzero(np.diff(edges) > 0)
        low, width = edges[half, column], np.diff(edges)[half, column]

        tails = _tails(halves, last)
        settled = [(halves.all, last, tails)]
        sizes = np.bincount(halves.line, tails[SIZE], len(knots))
        budget = effort.budget * len(knots)
        for rounds_left in reversed(range(_MOST_ROUNDS)):
            sums, errors = _panels(halves, half, low, width)
            line = halves.line[half]
            allowed = effort.tolerance * (sizes + np.bincount(line, sums[SIZE], len(knots)))[line]
            noise = sums[ERROR] + sums[SIZE] * halves.rounding(half, low + width)
            excess = errors / np.maximum(allowed, noise)
            worst = np.flatnonzero((excess > 1) & (rounds_left > 0))
            split = worst[np.argsort(-excess[worst])[: budget // 4]]
            kept = np.bincount(split, minlength=half.size) == 0
            sums[ERROR] += errors
            settled.append((half[kept], (low + width / 2)[kept], sums[:, kept]))
            if not split.size:
                break
            sizes += np.bincount(line[kept], sums[SIZE, kept], len(knots))
            budget -= 4 * split.size
            low = (low[split, None] + width[split, None] * np.arange(4) / 4).ravel()
            half, width = np.repeat(half[split], 4), np.repeat(width[split] / 4, 4)

        half, t, sums = (np.concatenate(part, axis=-1) for part in zip(*settled, strict=True))
        bins = cuts.size + 1
        place = halves.line[half] * bins + np.searchsorted(cuts, halves.place(half, t))
        totals = np.array([np.bincount(place, row, len(knots) * bins) for row in sums], float)
        return totals.reshape(len(sums), len(knots), bins)


@dataclass(frozen=True)
class _Halves:
    f: LineFunction
    line: Ints
    end: Floats
    reach: Floats

    @classmethod
    def between(cls, f: LineFunction, knots: Floats, share: float) -> "_Halves":
        # Two knots a few floats apart are one knot that was found twice.
        line, column = np.nonzero(np.diff(knots) > 64 * np.spacing(np.abs(knots[:, 1:])))
        low, high = knots[line, column], knots[line, column + 1]
        reach = np.concatenate([share * (high - low), (1 - share) * (low - high)])
        return cls(f, np.tile(line, 2), np.concatenate([low, high]), reach)

    @property
    def all(self) -> Ints:
        return np.arange(self.end.size)

    def place(self, half: Ints, t: Floats) -> Floats:
        return self.end[half] + self.reach[half] * np.exp(-t)

    def rounding(self, half: Ints, t: Floats) -> Floats:
        """The relative error of the distance from the end."""
        return np.spacing(np.abs(self.end[half])) / np.abs(self.reach[half]) * np.exp(t)

    def in_t(self, half: Ints, t: Floats) -> Floats:
        """f times the distance from the end: what is integrated over t."""
        x = self.place(half[:, None], t)
        return self.f(self.line[half], x) * np.abs(x - self.end[half, None])


def _rungs(halves: _Halves, effort: Effort) -> Floats:
    """The first panels' edges. They stop where f no longer counts, or before it has no value."""
    room = np.log(np.abs(halves.reach)) - np.log(np.spacing(np.abs(halves.end)))
    depth = np.clip(np.maximum(room - effort.margin, room / 2), 1, effort.deepest)[:, None]
    t = np.minimum(_RUNGS * np.minimum(1, depth / 24), depth)
    t = t[:, : np.searchsorted(_RUNGS, max(24, depth.max(initial=0))) + 1]
    sizes, index = halves.in_t(halves.all, t)[SIZE], np.arange(t.shape[1])
    # A difference such as 1 − cos x is rough well before it rounds to 0.
    lost = np.where(np.isfinite(sizes), t.shape[1] + 1, index).min(axis=1)
    usable = np.maximum(lost - 2, 2)
    sizes = np.where(index <= usable[:, None], sizes, 0.0)
    counts = ~(sizes * np.exp(t / 8) <= 1e-7 * sizes.max(axis=1, keepdims=True))
    needed = np.maximum(np.where(counts, index + 1, 0).max(axis=1), 3)
    last = np.minimum(np.minimum(needed, usable), index[-1])
    return np.minimum(t, t[halves.all, last, None])


def _tails(halves: _Halves, last: Floats) -> Floats:
    """The integrals beyond t = `last`, if f goes on as the power that it is there."""
    step = np.minimum(1, last / 12)
    rows = halves.in_t(halves.all, last[:, None] - step[:, None] * [10, 2, 1, 0])
    early, *_, before, size = rows[SIZE].T
    previous, rate = -np.diff(np.log(rows[SIZE, :, 1:])).T / step
    decays = (np.minimum(previous, rate) > _NO_DECAY) & np.isfinite(previous + rate)
    tails = rows[:, :, -1] / np.where(decays, rate, 1.0)
    values = rows[PARTS].sum(axis=0)
    turning = np.abs(values[:, -1] / size - values[:, -2] / before)
    drift = (np.abs(rate - previous) / rate + turning) / step / np.minimum(rate, 1)
    tails[ERROR] += tails[SIZE] * np.where(decays, drift, 100.0)
    diverges = (np.maximum(previous, rate) <= _NO_DECAY) & (size > early / 2) & (early > 0)
    tails[SIZE, diverges] = np.inf
    return tails


def _panels(halves: _Halves, half: Ints, low: Floats, width: Floats) -> tuple[Floats, Floats]:
    """Each panel's integrals, and the error of the rule."""
    rows = halves.in_t(half, low[:, None] + width[:, None] * _NODES)
    errors = np.abs(rows[PARTS].sum(axis=0) @ _NULLS).sum(axis=1)
    return rows[:, :, :-2] @ _WEIGHTS[:-2] * width, errors * width
