"""Quantiles of a law whose CDF has no closed-form inverse."""

from collections.abc import Callable

import numpy as np

from samplers.core.caching import cached_property
from samplers.core.runs import Floats, Interval, Ints
from samplers.densities.law import Law

_LARGEST = float(np.finfo(float).max)
_NEWTON_STEPS = 10
_NEAR = 4  # doubles
#: Halving the doubles between two points closes any bracket in 64 steps.
_HALVINGS = 66

Rising = Callable[[Floats], Floats]


def _rank(bits: Ints) -> Ints:
    """Maps the bits of doubles to integers in the same order, and back."""
    return np.where(bits < 0, np.iinfo(np.int64).min - bits, bits)


def _halfway(low: Floats, high: Floats) -> Floats:
    """The double with as many doubles between it and `low` as between it and `high`."""
    a, b = _rank(low.view(np.int64)), _rank(high.view(np.int64))
    return _rank((a >> 1) + (b >> 1) + (a & b & 1)).view(np.float64)


def _bisect(rising: Rising, level: Floats, low: Floats, high: Floats, discrete: bool) -> Floats:
    """The smallest x in (low, high] with rising(x) ≥ level. Narrows the brackets in place."""
    todo = np.arange(len(level))
    for _ in range(_HALVINGS):
        a, b = low[todo], high[todo]
        x = _halfway(a, b)
        if discrete:
            x = np.where(b - a < 2.0**53, np.floor(a / 2 + b / 2), np.maximum(np.floor(x), a + 1))
        between = (a < x) & (x < b)
        todo, x = todo[between], x[between]
        if not todo.size:
            break
        distinct, place = np.unique(x, return_inverse=True)
        reached = rising(distinct)[place] >= level[todo]
        high[todo[reached]] = x[reached]
        low[todo[~reached]] = x[~reached]
    return high


def bisected(cdf: Rising, levels: Floats, support: Interval) -> Floats:
    """A few quantiles, with nothing known but the support."""
    low, high = (np.full_like(levels, end) for end in np.clip(support, -1e150, 1e150))
    return _bisect(cdf, levels, low, high, discrete=False)


def _newton(
    rising: Rising, slope: Rising, level: Floats, x: Floats, low: Floats, high: Floats
) -> Floats:
    """Newton's method from `x`, kept within the brackets. What it cannot settle is bisected."""
    out = np.empty_like(x)
    todo = np.arange(len(x))
    for _ in range(_NEWTON_STEPS):
        miss = rising(x) - level
        low, high = np.where(miss < 0, x, low), np.where(miss < 0, high, x)
        guess = x - miss / slope(x)
        # Beside a gap the CDF is flat, and only bisection finds the smallest solution.
        bracketed = (low <= guess) & (guess <= high)
        close = np.abs(miss) <= 1e-12 * np.abs(level)
        settled = bracketed & close
        out[todo[settled]] = guess[settled]
        left = ~settled
        todo, level, low, high = todo[left], level[left], low[left], high[left]
        if not todo.size:
            return out
        x = np.where(bracketed[left], guess[left], _halfway(low, high))
    # Where doubles are too coarse to meet the level, Newton has stalled beside the answer.
    for beside in (x - _NEAR * np.abs(np.spacing(x)), x + _NEAR * np.abs(np.spacing(x))):
        inside, reached = (low < beside) & (beside < high), rising(beside) >= level
        low, high = (
            np.where(inside & ~reached, beside, low),
            np.where(inside & reached, beside, high),
        )
    out[todo] = _bisect(rising, level, low, high, discrete=False)
    return out


class Inverted(Law):
    """A law whose quantiles are found from its CDF, starting from a table of it."""

    @property
    def _table_nodes(self) -> Floats:
        """Points that span the bulk of the law and resolve its shape."""
        raise NotImplementedError

    @cached_property
    def _table(self) -> tuple[Floats, Floats, Floats]:
        """A grid that brackets every quantile, with cdf and -sf on it."""
        nodes = np.unique(self._table_nodes)
        shares = np.linspace(0, 1, max(2, min(2048, 4096 // len(nodes))), endpoint=False)[:, None]
        filled = nodes[:-1] * (1 - shares) + nodes[1:] * shares
        low, high = np.clip(self.support, -_LARGEST, _LARGEST)
        grid = np.clip(np.concatenate([filled.ravel(), nodes, [low, high]]), low, high)
        grid = np.unique(np.append(np.floor(grid), low - 1) if self.discrete else grid)
        return grid, np.maximum.accumulate(self.cdf(grid)), np.maximum.accumulate(-self.sf(grid))

    def _solve(self, u: Floats, *, upper: bool) -> Floats:
        if not u.size:
            return u
        grid, lower_tail, upper_tail = self._table
        level, heights = (-u, upper_tail) if upper else (u, lower_tail)
        rising: Rising = (lambda x: -self.sf(x)) if upper else self.cdf
        i = np.clip(np.searchsorted(heights, level), 1, len(grid) - 1)
        low, high = grid[i - 1], grid[i]
        if self.discrete:
            return _bisect(rising, level, low, high, discrete=True)
        share = np.clip((level - heights[i - 1]) / (heights[i] - heights[i - 1]), 0, 1)
        start = np.where(np.isnan(share), high, low * (1 - share) + high * share)
        return _newton(rising, self.pdf, level, start, low, high)

    def _from_nearer_tail(self, u: Floats, *, upper: bool) -> Floats:
        # On the integers 1 - u would round across a step of the CDF.
        if self.discrete:
            return self._solve(u, upper=upper)
        far = u > 0.999
        out = np.empty_like(u)
        out[~far] = self._solve(u[~far], upper=upper)
        out[far] = self._solve(1 - u[far], upper=not upper)
        return out

    def _ppf(self, u: Floats) -> Floats:
        return self._from_nearer_tail(u, upper=False)

    def _isf(self, u: Floats) -> Floats:
        return self._from_nearer_tail(u, upper=True)
