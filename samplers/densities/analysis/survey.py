"""A first look at a function: its peaks, poles, edges and ends. All later work starts here."""

import math
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from samplers.core.caching import cached_property
from samplers.core.runs import Bools, Floats, Interval
from samplers.densities.analysis import bracketing
from samplers.densities.analysis.annotated_function import AnnotatedFunction
from samplers.densities.analysis.bracketing import EPS, NEAR, ulp
from samplers.densities.analysis.limits import Approach, End, read_end

MAX_POLES = 40
_MAX_PEAKS = 32
_MAX_EDGES = 400
_BESIDE = np.array([[-1.0], [1], [-2], [2]])
_FLANKS = 4.0 ** np.arange(28)
_PROBES = np.array([[-256.0, -64, -16, -4], [256, 64, 16, 4]])


@dataclass(frozen=True, eq=False)
class Stretch:
    """The scan between two neighbouring singular points. A finite discrete end has no `End`."""

    low: float
    high: float
    ends: tuple[End | None, End | None]
    x: Floats
    sign: Floats
    level: Floats


@dataclass(eq=False)
class Survey:
    """The scan of a function, cut into stretches at 0, at poles and at the support's ends."""

    function: AnnotatedFunction
    stretches: list[Stretch] = field(default_factory=list)
    peaks: Floats = field(default_factory=lambda: np.empty(0))
    #: Where the function starts or stops being 0.
    edges: Floats = field(default_factory=lambda: np.empty(0))
    poles: Floats = field(default_factory=lambda: np.empty(0))
    #: False if there were more poles than could be followed.
    complete: bool = True

    @property
    def ends(self) -> list[End]:
        return [end for stretch in self.stretches for end in stretch.ends if end is not None]

    @cached_property
    def scan(self) -> tuple[Floats, Floats, Floats]:
        """x, sign and log|f| over all the stretches."""
        parts = [(s.x, s.sign, s.level) for s in self.stretches] or [(np.empty(0),) * 3]
        x, sign, level = map(np.concatenate, zip(*parts, strict=True))
        return x, sign, level

    def infinite_at(self) -> float | None:
        """A place where the function is infinite on more than a set of measure zero."""
        for stretch in self.stretches:
            infinite = stretch.level == np.inf
            if not infinite.any():
                continue
            for first, last in zip(*bracketing.runs(infinite), strict=True):
                low, high = stretch.x[first], stretch.x[last]
                if self.function.discrete or high - low > 64 * ulp(low):
                    # Growth that merely overflows belongs to the end it heads for.
                    if last == infinite.size - 1 and first and stretch.level[first - 1] > 300:
                        return stretch.high
                    if first == 0 and last + 1 < infinite.size and stretch.level[last + 1] > 300:
                        return stretch.low
                    return float(bracketing.tidy(np.clip([self.function.centre], low, high))[0])
        return None


def survey(
    function: AnnotatedFunction,
    *,
    flat: float = 0.1,
    points: int = 400,
    extra: Floats | None = None,
) -> Survey:
    """Scan about `points` points among the knots, the `extra` points, and out to every end.

    Peaks are climbed until they are `flat`, in logs.
    """
    with np.errstate(all="ignore"):
        return _Surveyor(function, flat).run(points, np.empty(0) if extra is None else extra)


class _Surveyor:
    def __init__(self, function: AnnotatedFunction, flat: float) -> None:
        self.function, self.flat, self.discrete = function, flat, function.discrete
        self.x = self.sign = self.level = np.empty(0)
        self.ends: dict[tuple[float, int], End] = {}
        self.cuts = set(function.support)
        self.outermost = [*function.knots[:1], *function.knots[-1:]]
        if function.support[0] < 0 < function.support[1] and not self.discrete:
            # Floats crowd at 0, so it is always an end, unless it is nowhere near the densities.
            remote = function.knots.size and function.knots[0] * function.knots[-1] > 0
            if not (remote and function.rounding(np.zeros(1))[0][0] > 1e-12):
                self.cuts.add(0.0)

    def run(self, points: int, extra: Floats) -> Survey:
        function = self.function
        found = Survey(function)
        low, high = function.support
        if low > high or (low == high and not self.discrete):
            return found
        frame = np.unique([*function.knots, function.centre, *filter(math.isfinite, self.cuts)])
        parts = min(max(4, points // frame.size), 256)
        grid = bracketing.between(frame[:-1], frame[1:], parts, self.discrete).ravel()
        if self.discrete:
            self._add(np.concatenate([grid, frame - 1, frame, frame + 1, np.round(extra)]))
        else:
            # The value at a knot itself has measure zero, so look just to either side of it.
            grid = np.concatenate([grid, extra])
            grid = grid[np.abs(bracketing.closest(frame, grid) - grid) > 4 * ulp(grid)]
            self._add(np.concatenate([grid, frame - 4 * ulp(frame), frame + 4 * ulp(frame)]))
        self._follow_ends()
        self._retreat_from_rounding()

        found.edges = self._find_edges()
        found.peaks, sharp = self._find_peaks()
        if not self.discrete:
            suspects = np.concatenate([function.knots, found.edges, sharp])
            poles = self._poles_among(suspects[self._scanned(suspects)], found.edges)
            cuts = np.array(sorted(self.cuts))
            poles = poles[np.abs(bracketing.closest(cuts, poles) - poles) > 4096 * ulp(poles)]
            if poles.size > MAX_POLES:
                heights = function(poles * (1 + 1e-9))[1]
                order = np.argsort(-heights)
                found.complete = heights[order[MAX_POLES]] < heights.max() - 40
                poles = np.sort(poles[order[:MAX_POLES]])
            found.poles = poles
            if poles.size:
                self.cuts.update(found.poles.tolist())
                self._follow_ends()
        found.stretches = self._stretches()
        return found

    def _allowed(self, x: Floats) -> Floats:
        low, high = self.function.support
        return x[(x >= low) & (x <= high) & (self.discrete | (np.abs(x) >= NEAR))]

    def _on_knots(self, x: Floats) -> Bools:
        knots = self.function.knots
        return knots.searchsorted(x) < knots.searchsorted(x, "right")

    def _add(self, x: Floats) -> None:
        if (x := self._allowed(x)).size:
            self._merge(x, *self.function(x))

    def _merge(self, x: Floats, sign: Floats, level: Floats) -> None:
        self.x, order = np.unique(np.concatenate([self.x, x]), return_index=True)
        self.sign = np.concatenate([self.sign, sign])[order]
        self.level = np.concatenate([self.level, level])[order]

    def _way(self, point: float, other: float) -> tuple[Approach, float]:
        """The approach to `point` from the side of `other`, and the distance to start at."""
        function = self.function
        if math.isinf(point):
            side = 1 if point > 0 else -1
            anchors = [function.centre, *self.outermost, other]
            origin = side * max(side * float(x) for x in anchors if math.isfinite(x))
            first = max(function.spread, abs(origin - function.centre), 1e-12 * abs(origin))
            return Approach(point, origin, side), max(first / 8, 4.0 if self.discrete else 0.0)
        first = abs(other - point) * 0.4513  # Short of half way, and not on a round number.
        if math.isinf(first):
            first = max(abs(function.centre - point), function.spread, 1e-6 * abs(point))
        return Approach(point, point, 1 if other > point else -1), first

    def _follow_ends(self) -> None:
        ways = []
        for low, high in pairwise(sorted(self.cuts)):
            for point, other, heading in ((low, high, -1), (high, low, 1)):
                known = self.ends.get((point, heading))
                stale = known is not None and heading * (known.x[0] - other) <= 0
                if (known is None or stale) and not (self.discrete and math.isfinite(point)):
                    ways.append(self._way(point, other))
        if not ways:
            return
        ladders = [way.rungs(first, self.discrete) for way, first in ways]
        x = np.concatenate(ladders)
        sign, level = self.function(x)
        noise, logs = self.function.rounding(x)
        self._merge(x, sign, level)
        stop = 0
        for (way, _), ladder in zip(ways, ladders, strict=True):
            part = slice(stop, stop := stop + ladder.size)
            for density, log in zip(self.function.made_of, logs, strict=True):
                if math.isinf(way.point) and way.point in density.support:
                    # A density that reaches infinity but reads as 0 there has underflowed.
                    alive = np.flatnonzero(log[part] > -np.inf)
                    if alive.size >= 4 and log[part][alive[-1]] < -100:
                        noise[part][alive[-1] + 1 :] = np.inf
            end = read_end(way, ladder, sign[part], level[part], noise[part])
            self.ends[way.point, way.heading] = end

    def _retreat_from_rounding(self) -> None:
        """Start a tail afresh, nearer in, if its outermost knot already lies deep in rounding."""
        lost = [
            key
            for key, end in self.ends.items()
            if math.isinf(end.way.point) and end.x.size < 9 and end.noise[-1] > 1e-9
        ]
        if lost:
            knots = self.function.knots[self.function.rounding(self.function.knots)[0] < 1e-11]
            self.outermost = [*knots[:1], *knots[-1:]]
            self.ends = {key: end for key, end in self.ends.items() if key not in lost}
            self._follow_ends()

    def _limit(self, point: float, heading: int) -> float:
        """How far towards `point` the scan can be believed."""
        end = self.ends.get((point, heading))
        if end is None:
            return point
        if end.asymptote.kind != "ragged":
            return float(end.x[-1])
        return float(end.x[min(end.x.size - 1, 24)])  # Further on, a scan only aliases.

    def _spans(self) -> list[Interval]:
        cuts = sorted(self.cuts)
        pairs = list(pairwise(cuts)) or [(cuts[0], cuts[0])]
        return [(self._limit(low, -1), self._limit(high, 1)) for low, high in pairs]

    def _scanned(self, x: Floats) -> Bools:
        return np.any([(x >= low) & (x <= high) for low, high in self._spans()], axis=0)

    def _stretches(self) -> list[Stretch]:
        cuts, stretches = sorted(self.cuts), []
        for i, (start, stop) in enumerate(self._spans()):
            low, high = cuts[i], cuts[min(i + 1, len(cuts) - 1)]
            part = slice(np.searchsorted(self.x, start), np.searchsorted(self.x, stop, "right"))
            ends = (self.ends.get((low, -1)), self.ends.get((high, 1)))
            stretches.append(
                Stretch(low, high, ends, self.x[part], self.sign[part], self.level[part])
            )
        return stretches

    def _walled(self) -> tuple[Floats, Floats]:
        """The believable scan, with a NaN between stretches."""
        stretches = self._stretches()
        x = np.concatenate([part for s in stretches for part in (s.x, [s.high])])
        level = np.concatenate([part for s in stretches for part in (s.level, [np.nan])])
        return x, level

    def _find_edges(self) -> Floats:
        x, level = self._walled()
        live, dead = level > -np.inf, level == -np.inf
        cells = np.flatnonzero((live[:-1] & dead[1:]) | (dead[:-1] & live[1:]))
        if not cells.size:
            return np.empty(0)
        if cells.size > _MAX_EDGES:
            central = np.argsort(np.abs(x[cells] - self.function.centre))[:_MAX_EDGES]
            cells = np.unique([cells[0], *cells[central], cells[-1]])
        low, high = x[cells], x[cells + 1]
        loose = high - low > (1 if self.discrete else 8 * ulp(low))
        low[loose], high[loose] = bracketing.boundaries(
            lambda x: self.function(x)[1] > -np.inf, low[loose], high[loose], self.discrete
        )
        if loose.any():
            self._add(np.concatenate([low[loose], high[loose]]))
        if self.discrete:
            return np.where(live[cells], low, high)
        return bracketing.tidy(np.where(live[cells], high, low), self.function.knots)

    def _heights(self, x: Floats) -> tuple[Floats, Floats]:
        """Sign and log|f|, except that a knot may not stand above where its neighbours lead."""
        on_knot = np.flatnonzero(self._on_knots(x))
        if self.discrete or not on_knot.size:
            return self.function(x)
        beside = x[on_knot] + _BESIDE * ulp(x[on_knot])
        sign, level = self.function(np.concatenate([x, beside.ravel()]))
        near, far = level[x.size :].reshape(2, 2, -1)
        highest = np.fmax.reduce(near + np.fmax(np.minimum(near - far, 1), 0))
        level[on_knot] = level[on_knot].clip(near.max(axis=0), highest)
        return sign[: x.size], level[: x.size]

    def _find_peaks(self) -> tuple[Floats, Floats]:
        """The peaks, and those of them that stay sharp however closely one looks."""
        x, level = self._walled()
        if self.flat < 1e-6:  # Do not spend the effort on peaks that are only rounding.
            level = level - self.function.rounding(np.where(np.isfinite(x), x, 0))[0]
        if self.discrete:  # Either end of the support may be next to a peak.
            x, level = np.r_[x[0], x[:-1], x[-2]], np.r_[-np.inf, level[:-1], -np.inf]
        anchors = [self.function.centre, *self.outermost]
        core = (min(anchors) - self.function.spread, max(anchors) + self.function.spread)
        brackets = bracketing.bracket_maxima(x, level, self.flat, _MAX_PEAKS, core)
        if not brackets[0].size:
            return np.empty(0), np.empty(0)
        top, width = bracketing.refine_maxima(
            lambda x: self._heights(x)[1], brackets, self.flat, self.discrete
        )
        flanks = np.maximum(width, ulp(top))[:, None] * _FLANKS
        around = np.hstack([top[:, None] - flanks, top[:, None] + flanks])
        around = around[(around > brackets[0][:, None]) & (around < brackets[2][:, None])]
        if self.discrete:
            self._add(np.concatenate([top, np.round(around)]))
            return top, np.empty(0)
        x = np.concatenate([top, self._allowed(around[~self._on_knots(around)])])
        sign, level = self._heights(x)
        self._merge(x, sign, level)
        sharp = (width <= 16 * ulp(top)) | (level[: top.size] == np.inf)
        return top, bracketing.tidy(top[sharp], self.function.knots)

    def _poles_among(self, x: Floats, edges: Floats) -> Floats:
        """The points at which log|f| gains as much on the last few floats as just before."""
        if not x.size:
            return x
        probes = x[:, None, None] + ulp(x)[:, None, None] * _PROBES
        level = self.function(probes.ravel())[1].reshape(probes.shape)
        gains, inner = np.diff(level), level[..., -1]
        rising = gains[..., 0] > 1e-4 + 1e3 * EPS * np.abs(level[..., 0])
        rising &= (gains[..., 1:] > 0.6 * gains[..., :-1]).all(axis=2)
        poles = np.unique(x[rising.any(axis=1)])
        if poles.size:
            noise = self.function.rounding(poles + 4 * ulp(poles))[0]
            poles = poles[noise < 1e-5 + 1e-9 * np.abs(self.function(poles + 4 * ulp(poles))[1])]
        # Rounding can blot out the very centre of a pole, as in 1/(1 - cos x) at 2π.
        blots = np.unique(x[~np.isfinite(inner).any(axis=1)])
        if blots.size:
            aside = np.outer(1 + np.array([-1e-6, 1e-6, -1e-5, 1e-5]), blots)
            near, far = self.function(aside.ravel())[1].reshape(2, 2, -1)
            poles = np.union1d(poles, blots[((near > far + 0.02) & (near < np.inf)).all(axis=0)])
        if poles.size < 2:
            return poles
        # Of neighbouring floats that all pass, the pole is the edge, or else the highest.
        cluster = np.cumsum(np.diff(poles, prepend=-np.inf) > 4096 * ulp(poles))
        height = np.nan_to_num(self.function(poles)[1], neginf=np.inf, posinf=np.inf)
        order = np.lexsort((-height, ~np.isin(poles, edges), cluster))
        return poles[order][np.diff(cluster[order], prepend=0) > 0]
