"""Whether draws follow a law, judged by how many fall below each of a few hundred edges.

Each count is binomial, whether the law is continuous or discrete and however the draws were
rounded. A chain's counts are judged as if they came from fewer, independent draws.
"""

import math
from dataclasses import dataclass

import numpy as np
import scipy
from scipy import special

from samplers.checking.chains import Memory
from samplers.checking.digits import Grid
from samplers.core.caching import cached_property
from samplers.core.runs import Bools, Floats, Interval
from samplers.densities.base import Density

#: The most that sound draws may fail any test, those of dependence included.
LEVEL = 0.01
#: Each test's share of that. Dependence has 0.12 more, and the rest is a margin of safety.
_BAND, _CENTRE, _SPREAD, _CELLS, _PILE = 0.20, 0.06, 0.06, 0.04, 0.005
_FEWEST_EXPECTED = 10
#: The chance of one value need not be finer than this: the rand() of C may have only 15 bits.
_GRAIN = 2.0**-13
#: A mean that is more skewed than this is too far from normal to be tested as such.
_MOST_SKEW = 0.2


@dataclass(frozen=True, eq=False)
class Sample:
    """The draws to judge, sorted. `memory` is None if they are independent."""

    ordered: Floats
    grid: Grid
    memory: Memory | None = None

    @property
    def n(self) -> int:
        return self.ordered.size

    @property
    def size(self) -> float:
        """How many independent draws these are worth."""
        return self.n / self.memory.of_bulk if self.memory else self.n

    def count(self, edges: Floats) -> Floats:
        """How many draws are at or below each edge."""
        return np.searchsorted(self.ordered, edges, side="right").astype(float)


@dataclass(frozen=True)
class Departure:
    """An interval, with the share of the draws in it and the law's."""

    region: Interval
    found: float
    expected: float


class Comparison:
    """A sample beside a law. `below` and `above` are the law's chances on each side of `edges`."""

    def __init__(self, sample: Sample, law: Density) -> None:
        self.sample, self.law = sample, law
        self.edges, self.below, self.above = _edges(law, sample)
        self.counts = sample.count(self.edges)
        #: The number of independent draws that each count is judged as.
        self.sizes = np.full(self.edges.size, float(sample.n))
        if memory := sample.memory:
            # τ is only an estimate, so Student's t has to stand in for the normal law.
            doubt = (3.7 / special.stdtrit(max(1.0, sample.size / 2), special.ndtr(3.7))) ** 2
            self.sizes *= doubt / memory.times(law, self.edges, self.below, self.above)

    @cached_property
    def p_value(self) -> float:
        """Of all the tests together: each one's is divided by its share of the false alarms."""
        if self.impossible.size:
            return 0.0
        centre, spread = self._scores()
        shared = (centre / _CENTRE, spread / _SPREAD, self._cells() / _CELLS)
        return min(1.0, self._band() / _BAND, *shared, self._pile[0] / _PILE)

    @cached_property
    def impossible(self) -> Floats:
        """The draws that the law cannot give, even after rounding."""
        x = self.sample.ordered
        outside = x[~self._near_support(x, 0.0)]
        if not self.law.discrete:
            return outside[~self._near_support(outside, 0.51 * self.sample.grid.spacing(outside))]
        values = np.unique(x)
        spacing = self.sample.grid.spacing(values)
        rounded = (spacing > 1) & self._near_support(values, spacing / 2)
        return x[np.isin(x, values[np.isneginf(self.law.log_typed(values)) & ~rounded])]

    def _near_support(self, x: Floats, slack: Floats | float) -> Bools:
        starts, ends = np.array(self.law.pieces).T
        piece = np.searchsorted(starts, x + slack, side="right") - 1
        return np.asarray((piece >= 0) & (x - slack <= ends[piece]))

    # The band: no count may be far out in its own binomial law.

    def _band(self) -> float:
        rest = self.sample.n - self.counts
        many, few = self._as_many(self.counts, self.below), self._as_many(rest, self.above)
        return self._anywhere(float(np.minimum(many, few).min()))

    def _as_many(self, counts: Floats, chances: Floats) -> Floats:
        """The chance of so many draws, or more, on one side of each edge."""
        share = np.maximum(counts, 0.5) / self.sample.n
        binomial = special.betainc(share * self.sizes, (1 - share) * self.sizes + 1, chances)
        # Markov's inequality holds however slowly a chain mixes.
        return np.where(counts > 0, np.minimum(binomial, chances / share), 1.0)

    def _anywhere(self, chance: float) -> float:
        """A bound on the chance that some count is as far out as `chance`, on either side.

        That takes a first count that is, or a crossing between two neighbours. Those are nearly
        normal, and the ratio of their odds gives their correlation.
        """
        correlation = np.exp(-np.abs(np.diff(_log_odds(self.below, self.above))) / 2)
        slope = np.sqrt((1 - correlation) / (1 + correlation))
        crossings = 2 * special.owens_t(special.ndtri(min(max(chance, 1e-300), 0.5)), slope)
        return 2 * (chance + float(crossings.sum()))

    @cached_property
    def band(self) -> tuple[Floats, Floats]:
        """The least and the greatest share of the draws that may lie below each edge."""
        chance = math.exp(
            scipy.optimize.brentq(
                lambda log: self._anywhere(math.exp(log)) - _BAND * LEVEL, -30, -1, xtol=1e-6
            )
        )
        n = self.sample.n
        return 1 - self._most(self.above, chance) / n, self._most(self.below, chance) / n

    def _most(self, chances: Floats, chance: float) -> Floats:
        """The greatest counts that pass, by bisection."""
        passes, fails = np.zeros(chances.size), np.full(chances.size, self.sample.n + 1.0)
        while (fails - passes > 1).any():
            middle = (passes + fails) // 2
            good = self._as_many(middle, chances) >= chance
            passes, fails = np.where(good, middle, passes), np.where(good, fails, middle)
        return passes

    # Three tests that see what the band is slow to: a shift, a stretch, and a ripple.

    @property
    def _size(self) -> float:
        """The least of the sizes, short of the far tails."""
        tail = np.minimum(self.below, self.above)
        return float(self.sizes[tail >= min(0.05, tail.max())].min())

    def _shares(self, chosen: list[int] | slice) -> tuple[Floats, Floats]:
        """Of the draws and of the law, in the cells between the chosen edges."""
        found = np.diff(self.counts[chosen] / self.sample.n, prepend=0, append=1)
        return found, np.diff(self.below[chosen], prepend=0, append=1).clip(0)

    def _scores(self) -> list[float]:
        """Map the law to a standard normal. Are the draws' mean and mean square 0 and 1?"""
        found, expected = self._shares(slice(None))
        reach = 2.5 if self.sample.memory else 3.0
        z = special.ndtri(np.clip(np.cumsum(expected) - expected / 2, 0, 1)).clip(-reach, reach)
        p_values = []
        for score in (z, z**2):
            score = score - expected @ score
            variance = float(expected @ score**2)
            error = math.sqrt(variance / self._size)
            normal = abs(expected @ score**3) / self._size**2 <= _MOST_SKEW * error**3
            usable = normal and variance > 1e-6 and self._size >= 50
            p_values.append(2 * float(special.ndtr(-abs(found @ score) / error)) if usable else 1.0)
        return p_values

    def _cells(self) -> float:
        """Pearson's chi-square, on cells of about equal chance."""
        least = max(_FEWEST_EXPECTED / self._size, self._size**-0.4)
        chosen, done = [], 0.0
        for i, below in enumerate(self.below.tolist()):
            if below - done >= least and 1 - below >= least:
                chosen.append(i)
                done = below
        if not chosen:
            return 1.0
        found, expected = self._shares(chosen)
        statistic = self._size * ((found - expected) ** 2 / expected).sum()
        return float(special.chdtrc(len(chosen), statistic))

    @cached_property
    def _pile(self) -> tuple[float, Departure | None]:
        """Whether one value comes up more often than a continuous law allows, in few digits."""
        x, n = self.sample.ordered, self.sample.n
        if self.law.discrete or self.sample.memory:
            return 1.0, None
        starts = np.flatnonzero(np.concatenate([[True], x[1:] != x[:-1]]))
        repeats = np.diff(starts, append=n)
        value, count = x[starts[repeats.argmax()]], int(repeats.max())
        if count < 3:
            return 1.0, None
        width = Grid(max(self.sample.grid.step, 1e-4), min(self.sample.grid.digits, 4))
        around = value + width.spacing(value) * np.array([-1, 1])
        chance = min(1.0, float(np.ptp(self.law.cdf(around))) + _GRAIN)
        p_value = n * float(special.betainc(count - 1, n - count + 1, chance))
        return p_value, Departure((float(value), float(value)), count / n, 0.0)

    # What to tell.

    @property
    def error(self) -> Floats:
        """The share of the draws below each edge, less the law's."""
        return self.counts / self.sample.n - self.below

    @property
    def hidden_error(self) -> float:
        """An error in some P(X ≤ x) that the band would catch nine times in ten."""
        low, high = self.band
        noise = 1.28 * np.sqrt(self.below * self.above / self.sizes)
        at_edges = float((np.maximum(high - self.below, self.below - low) + noise).max())
        return min(1.0, at_edges + self.widest_cell)

    @property
    def widest_cell(self) -> float:
        """The largest chance between two neighbouring edges, where no count can see an error."""
        steps = self._shares(slice(None))[1]
        if self.law.discrete:  # Nothing can hide in a cell that holds one value.
            middles = (np.cumsum(steps) - steps / 2).clip(1e-15, 1 - 1e-15)
            steps = (steps - self.law.pdf(self.law.ppf(middles))).clip(0)
        return float(steps.max())

    @cached_property
    def departure(self) -> Departure:
        """The interval whose count is least likely. A half-line is preferred, as it is simpler."""
        if self._pile[0] < _PILE * LEVEL and self._pile[1]:
            return self._pile[1]
        every = slice(None, None, self.edges.size // 150 + 1)
        ends = np.concatenate([[-np.inf], self.edges[every], [np.inf]])
        counted = np.concatenate([[0], self.counts[every] / self.sample.n, [1]])
        exact = np.concatenate([[0], self.below[every], [1]])
        i, j = np.triu_indices(ends.size, 1)
        found, expected = counted[j] - counted[i], (exact[j] - exact[i]).clip(1e-300, 1 - 1e-16)
        surprise = special.rel_entr(found, expected) + special.rel_entr(1 - found, 1 - expected)
        surprise *= np.where(np.isinf(ends[i]) | np.isinf(ends[j]), 1.3, 1.0)
        surprise *= np.where(expected <= 0.5, 1.001, 1.0)  # Of a half-line and the rest, the less.
        best = int(surprise.argmax())
        ends[np.abs(ends) < min(self.sample.grid.step, 1e-12)] = 0  # The edges just beside it.
        low, high = float(ends[i[best]]), float(ends[j[best]])
        if self.law.discrete:
            low, high = float(np.ceil(low)), float(np.floor(high))
            if self.law.support[0] == high or self.law.support[1] == low:
                low = high = high if math.isinf(low) else low
        return Departure((low, high), float(found[best]), float(expected[best]))


def _log_odds(below: Floats, above: Floats) -> Floats:
    return np.asarray(np.log(below.clip(1e-13)) - np.log(above.clip(1e-13)))


def _edges(law: Density, sample: Sample) -> tuple[Floats, Floats, Floats]:
    """Quantiles of the law, even in the bulk and ever finer in the tails, with their chances."""
    n, grid = sample.n, sample.grid
    step = 1 / min(max(2 * math.sqrt(n), 16), 1000)
    thinning = step / 1.5 ** np.arange(1, math.log(n * step + 1, 1.5) + 2)
    levels = np.concatenate([np.arange(step, 0.5, step), thinning, 0.1 ** np.arange(1, 6) / n])
    points = np.concatenate([law.ppf(np.append(levels, 0.5)), law.isf(levels)])
    points = grid.edge(np.clip(points[~np.isnan(points)], -1e300, 1e300))
    edges = np.union1d(points, grid.edge(points - 1.25 * grid.spacing(points)))
    below, above = law.cdf(edges), law.sf(edges)
    if not (law.discrete or sample.memory):
        # A generator of few bits now and then gives the very end of its range.
        room = np.minimum(edges - law.support[0], law.support[1] - edges)
        inner = room > 4 * _GRAIN * np.ptp(law.ppf([0.25, 0.75]))
        kept = inner | (np.minimum(below, above) > _GRAIN) | (room <= 0)
        edges, below, above = (part[kept | ~kept.any()] for part in (edges, below, above))
    _, distinct = np.unique(np.round(_log_odds(below, above) / step), return_index=True)
    return edges[distinct], below[distinct], above[distinct]
