"""Whether each draw is independent of the others, whatever law they follow."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from samplers.checking.chains import autocovariance
from samplers.core.runs import Bools, Floats

#: Shares of the false alarms: neighbours, their distances from the median, near lags and far ones.
_NEXT, _SPREAD, _NEAR, _FAR = 0.06, 0.02, 0.03, 0.01
_NEAR_LAGS = 30
#: The chance that independent draws hold a stretch that is taken for a copy.
_COINCIDENCE = 1e-5
_MIXER = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True)
class Serial:
    """The least likely correlation. With `of_spread`, it is between distances from the median."""

    p_value: float
    lag: int = 1
    correlation: float = 0.0
    of_spread: bool = False


def ranks(draws: Floats) -> Floats:
    """From −1/2 to 1/2. Equal draws share their mean rank."""
    _, value, ties = np.unique(draws, return_inverse=True, return_counts=True)
    return np.asarray((np.cumsum(ties) - ties / 2)[value] / draws.size - 0.5)


def correlations(scores: Floats) -> Floats:
    """At every lag. Draws that never change are perfectly correlated."""
    covariances = autocovariance(scores)
    return covariances / covariances[0] if np.ptp(scores) else np.ones(scores.size)


def serial_test(scores: Floats, by_lag: Floats) -> Serial:
    """Are the ranks, whose correlations are `by_lag`, in an order that a shuffle could give?"""
    n = scores.size
    if n < 8 or not np.ptp(scores):
        return Serial(1.0)
    tests = [_test(scores, by_lag, 1, 1, _NEXT)]
    for first, last, share in ((2, min(_NEAR_LAGS, n // 2), _NEAR), (_NEAR_LAGS + 1, n // 2, _FAR)):
        if first <= last:
            tests.append(_test(scores, by_lag, first, last, share))
    spread = np.abs(scores) - np.abs(scores).mean()
    if np.ptp(spread) > 1e-9:
        next_one = np.array([1, spread[1:] @ spread[:-1] / (spread @ spread)])
        found = _test(spread, next_one, 1, 1, _SPREAD)
        tests.append(Serial(found.p_value, 1, found.correlation, of_spread=True))
    return min(tests, key=lambda test: test.p_value)


def largest_by_chance(lags: Floats, n: int, level: float) -> Floats:
    """About the largest correlation at each lag that passes, if all tests together have `level`."""
    far = _FAR / max(1, n // 2 - _NEAR_LAGS)
    shares = np.select([lags <= 1, lags <= _NEAR_LAGS], [_NEXT, _NEAR / (_NEAR_LAGS - 1)], far)
    return np.asarray(-special.ndtri(level * shares / 2) * np.sqrt(np.maximum(n - lags, 0)) / n)


def _test(scores: Floats, by_lag: Floats, first: int, last: int, share: float) -> Serial:
    """The largest correlation from one lag to another, with a p-value for all of them.

    If a few draws differ from all the rest, as with rare successes, a sum of products is more
    like a Poisson count than a normal. A gamma law of the same skewness covers both.
    """
    n, lags = scores.size, np.arange(first, last + 1)
    z = (n * by_lag[lags] + (n - lags) / n) / np.sqrt(n - lags)
    best = int(np.abs(z).argmax())
    pairs, squares = n - int(lags[best]), scores**2
    variance = float(squares.mean())
    skewness = float(squares @ scores / n) ** 2 / variance**3 / math.sqrt(pairs)
    half_a_step = max(0.0, float(squares.max()) / variance - 3) / 2 / math.sqrt(pairs)
    far = abs(float(z[best])) - half_a_step
    if z[best] > 0 and skewness > 1e-3:
        shape = 4 / skewness**2
        tail = special.gammaincc(shape, max(0.0, shape + far * math.sqrt(shape)))
    else:
        tail = special.ndtr(-far)
    p_value = min(1.0, 2 * float(tail) * lags.size / share)
    return Serial(p_value, int(lags[best]), float(by_lag[lags[best]]))


def copies(draws: Floats, *, least_chance: float = 0.0) -> Bools:
    """Which draws are in a stretch that came before, and that is too long to recur by chance.

    Two draws are taken to agree with a chance of `least_chance`, or as often as these do.
    """
    n = draws.size
    copied = np.zeros(n, dtype=bool)
    ties = np.unique(draws, return_counts=True)[1] / n
    if ties.size in (1, n):
        return copied
    agree = max(float(ties @ ties), least_chance)
    needed = max(
        math.log(_COINCIDENCE / n**2, agree), math.log(_COINCIDENCE / n, float(ties.max()))
    )
    length, hashes = 1, _mixed((draws + 0.0).view(np.uint64))
    while length < needed:  # Each hash comes to stand for a stretch up to twice as long.
        more = min(length, math.ceil(needed) - length)
        if more >= hashes.size:
            return copied
        hashes, length = _mixed(hashes[:-more]) + hashes[more:], length + more
    in_order = np.sort(hashes)
    if (in_order[1:] != in_order[:-1]).all():
        return copied
    again = np.ones(hashes.size, dtype=int)
    again[np.unique(hashes, return_index=True)[1]] = 0
    begun = np.cumsum(np.pad(again, (length, length - 1)))
    return np.asarray(begun[length:] > begun[:-length])


def _mixed(bits: np.ndarray) -> np.ndarray:
    bits = (bits ^ (bits >> np.uint64(32))) * _MIXER
    return np.asarray(bits ^ (bits >> np.uint64(29)))
