"""What a chain's draws are worth: its burn-in, and its autocorrelation times.

The times are those of counts and ranks, so they exist however heavy the law's tails are.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft, special

from samplers.core.runs import Floats
from samplers.densities.base import Density

_BATCHES = 1024
_CUTS = 41
#: The share of the draws, at each end, that counts as a tail.
_TAIL = 0.1


def burn_in(draws: Floats, law: Density) -> tuple[int, bool]:
    """How many draws to drop, and whether the chain ever reached the middle half of the law.

    A tenth goes, or all before its arrival there. A chain with a bug may never arrive: it is
    dropped until it first crosses the median of its own second half.
    """
    n = draws.size
    arrival = _first_visit(draws, *law.ppf([0.25, 0.75]))
    median = np.quantile(draws[n // 2 :], 0.5, method="lower")
    settled = _first_visit(draws, median, median)
    start = arrival if arrival < n // 2 or (settled >= n // 2 and arrival < n) else settled
    return max(n // 10, start), arrival < n


def crossings(draws: Floats, law: Density) -> int:
    """How often the chain went from one outer quarter of the law to the other."""
    low, high = law.ppf([0.25, 0.75])
    sides = draws[(draws <= low) | (draws >= high)] <= low
    return int((sides[1:] != sides[:-1]).sum())


def _first_visit(draws: Floats, low: float, high: float) -> int:
    """The first step that is not on the side of the interval where the chain began."""
    there = draws >= low if draws[0] < low else draws <= high
    return int(there.argmax()) if there.any() else draws.size


@dataclass(frozen=True, eq=False)
class Memory:
    """A chain's autocorrelation times τ: n of its draws are worth n/τ independent ones."""

    n: int
    #: That of the ranks, and the longest of any figure of the bulk.
    of_ranks: float
    of_bulk: float
    #: The time for the share of the draws below each of the points `cuts`.
    cuts: Floats
    at_cuts: Floats
    #: The root mean square of a step in the lower and in the upper tail.
    strides: tuple[float, float]

    def times(self, law: Density, edges: Floats, below: Floats, above: Floats) -> Floats:
        """τ for the share of the draws below each edge, if they follow `law`.

        A chain cannot show how slow it is in a tail that it has hardly seen. But a walk needs
        about (length / stride)² steps to cross one, and what it misses there is missing from
        every share nearer to the middle.
        """
        place = np.searchsorted(self.cuts, edges)
        padded = np.pad(self.at_cuts, 1, mode="edge")
        times = np.maximum(np.maximum(padded[place], padded[place + 1]), self.of_bulk)
        for tail, quantile, stride, inwards in (
            (below, law.ppf, self.strides[0], slice(None)),
            (above, law.isf, self.strides[1], slice(None, None, -1)),
        ):
            with np.errstate(all="ignore"):
                crossing = 4 * ((quantile(tail / np.e) - edges) / stride) ** 2
            spread = np.where(tail <= _TAIL, tail * np.fmin(crossing, self.n * tail), 0)
            inherited = np.maximum.accumulate(spread[inwards])[inwards]
            times = np.maximum(times, inherited / np.maximum(tail, 1e-300))
        return times


def memory_of(draws: Floats, ordered: Floats) -> Memory:
    """Count the draws below some of their own quantiles, stretch by stretch, and see how long
    those counts stay correlated."""
    n = draws.size
    levels = special.expit(np.linspace(-1, 1, _CUTS) * np.log(n + 1))
    levels = np.union1d(levels, np.linspace(_TAIL, 1 - _TAIL, 9))
    lower = ordered[: np.searchsorted(ordered, ordered[-1])]
    if not lower.size:
        return Memory(n, n, n, ordered[:1], np.full(1, float(n)), (0.0, 0.0))
    cuts = np.unique(lower[np.minimum((levels * n).astype(int), lower.size - 1)])
    cell, cells = np.searchsorted(cuts, draws), cuts.size + 1
    chances = np.bincount(cell, minlength=cells) / n
    shares = np.cumsum(chances)
    score = np.clip(special.ndtri(shares - chances / 2), -2, 2)
    figures = np.column_stack([score, score**2, np.arange(cells)[:, None] <= np.arange(cuts.size)])
    figures -= chances @ figures

    length = -(-n // _BATCHES)
    batches = n // length
    where = np.repeat(np.arange(batches) * cells, length) + cell[n - batches * length :]
    counts = np.bincount(where, minlength=batches * cells).reshape(batches, cells)
    variances = np.maximum(chances @ figures**2, 1e-12)
    times = np.clip(_long_run_variance(counts.astype(float) @ figures) / length / variances, 1, n)
    bulk = np.concatenate([[True, True], np.abs(shares[:-1] - 0.5) <= 0.51 - _TAIL])

    starts, steps = draws[:-1], np.diff(draws)
    tails = starts <= ordered[int(_TAIL * n)], starts >= ordered[-1 - int(_TAIL * n)]
    low, high = (_root_mean_square(steps[tail]) for tail in tails)
    return Memory(n, float(times[0]), float(times[bulk].max()), cuts, times[2:], (low, high))


def _root_mean_square(x: Floats) -> float:
    largest = float(np.abs(x).max(initial=0))
    return largest and largest * float(np.sqrt(np.mean((x / largest) ** 2)))


def autocovariance(series: Floats) -> Floats:
    """At every lag, down the first axis."""
    n = len(series)
    size = fft.next_fast_len(2 * n, real=True)
    spectrum = fft.rfft(series - series.mean(axis=0), size, axis=0)
    return np.asarray(fft.irfft(spectrum.real**2 + spectrum.imag**2, size, axis=0)[:n] / n)


def _long_run_variance(series: Floats) -> Floats:
    """Of each column: the sum of its autocovariances, in pairs, while those are positive and fall.

    This is Geyer's initial monotone sequence.
    """
    covariances = autocovariance(series)
    pairs = covariances[:-1:2] + covariances[1::2]
    return np.asarray(2 * np.minimum.accumulate(pairs).clip(0).sum(axis=0) - covariances[0])
