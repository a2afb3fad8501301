"""The CDF and quantiles of a law, from the panels and tails of its integral."""

import math

import numpy as np
from numpy.polynomial import legendre

from samplers.core.caching import cached_property
from samplers.core.runs import Floats
from samplers.densities.analysis.bracketing import ulp
from samplers.densities.analysis.panels import DEGREE, EULER_MACLAURIN, Panels
from samplers.densities.analysis.piecewise import horner, looked_up
from samplers.densities.analysis.tails import Tail

_BASIS = np.eye(DEGREE + 1)
_TAIL_STEPS = np.concatenate([np.arange(0, 10, 0.02), np.arange(10, 1500, 0.5)])
_LARGEST = 1e308

_CELLS = 1024
_CELL_NODES = (1 - np.cos(np.pi * np.arange(6) / 5)) / 2
_CELL_CHECKS = np.array([0.21, 0.5])
_CHUNK = 16_384


def _powers(series: np.ndarray) -> Floats:
    """The matrix that takes Legendre coefficients to those of 1, z, z², ... in `series`."""
    columns = [legendre.leg2poly(column) for column in series.T]
    return np.column_stack([np.pad(column, (0, DEGREE + 2 - column.size)) for column in columns])


_INTEGRAL = _powers(legendre.legint(_BASIS, lbnd=-1)) / 2
_DERIVATIVES = [_powers(legendre.legder(_BASIS, order)) for order, _ in EULER_MACLAURIN]


class Cumulative:
    """Cells in order of x, each a panel or a tail, with the probability before and after each.

    Over the integers it is a smooth curve through the points (k + ½, P(X ≤ k)).
    """

    def __init__(self, panels: Panels, tails: tuple[Tail, ...], log_total: float, discrete: bool):
        unit = np.exp(panels.scale - log_total)
        kept = unit * panels.mass > 0
        panels, unit = panels[kept], unit[kept]
        partial = _INTEGRAL @ panels.series.T
        if discrete:
            width = panels.high - panels.low
            for (k, factor), matrix in zip(EULER_MACLAURIN, _DERIVATIVES, strict=True):
                partial += factor * (2 / width) ** k / width * (matrix @ panels.series.T)
            partial[0] -= (-1.0) ** np.arange(DEGREE + 2) @ partial
        tails = tuple(tail for tail in tails if tail.log_size - log_total > -745)
        spans = np.array([sorted((tail.cut, tail.way.point)) for tail in tails]).reshape(-1, 2)
        masses = [math.exp(tail.log_size - log_total) for tail in tails]
        mass = np.concatenate([unit * panels.mass, masses])
        low = np.concatenate([panels.low, spans[:, 0]])
        order = np.argsort(low, kind="stable")
        total = float(mass.sum())

        self.low, self.high = low[order], np.concatenate([panels.high, spans[:, 1]])[order]
        self.mass = mass[order] / total
        self.before = np.concatenate([[0], np.cumsum(self.mass)[:-1]])
        self.after = np.concatenate([np.cumsum(self.mass[::-1])[-2::-1], [0]])
        #: The share of each panel's mass below z in (-1, 1), by powers of z.
        self.share = np.pad(partial / panels.mass, ((0, 0), (0, len(tails))))[:, order]
        self.tails = dict(zip(np.argsort(order)[len(panels) :].tolist(), tails, strict=True))
        self.is_tail = order >= len(panels)

    def probability(self, x: Floats, *, upper: bool) -> Floats:
        """P(X > x) if `upper`, and otherwise P(X ≤ x)."""
        cell = np.maximum(np.searchsorted(self.low, x, "right") - 1, 0)
        low, high = self.low[cell], self.high[cell]
        z = np.clip(2 * (x - low) / (high - low) - 1, -1, 1)
        share = horner(self.share, cell, z)
        share = np.where(np.abs(z) == 1, z > 0, np.clip(share, 0, 1))
        if upper:
            share = 1 - share
        for index in np.unique(cell[self.is_tail[cell]]).tolist():
            tail, inside = self.tails[index], cell == index
            t = tail.way.t_of(np.clip(x[inside], self.low[index], self.high[index]))
            beyond = np.exp(tail.asymptote.log_beyond(t) - tail.log_size)
            beyond[~(t < np.inf)] = 0
            share[inside] = beyond if upper == (tail.way.heading > 0) else 1 - beyond
        return (self.after if upper else self.before)[cell] + self.mass[cell] * share

    def quantile(self, p: Floats, *, upper: bool) -> Floats:
        """The x with probability p above it if `upper`, and otherwise below it."""
        if upper:
            cell = np.searchsorted(-self.after, -p)
        else:
            cell = np.maximum(np.searchsorted(self.before, p) - 1, 0)
        share = np.clip((p - (self.after if upper else self.before)[cell]) / self.mass[cell], 0, 1)
        x = np.empty_like(p)
        plain = ~self.is_tail[cell]
        panel = cell[plain]
        z = self._solve(panel, 1 - share[plain] if upper else share[plain])
        x[plain] = self.low[panel] + (self.high[panel] - self.low[panel]) * (z + 1) / 2
        for index in np.unique(cell[~plain]).tolist():
            tail, inside = self.tails[index], cell == index
            beyond = share[inside] if upper == (tail.way.heading > 0) else 1 - share[inside]
            t = tail.way.t_of(tail.cut) + _TAIL_STEPS
            lost = tail.log_size - tail.asymptote.log_beyond(t)
            points = tail.way.x_of(np.interp(-np.log(beyond), lost, t))
            # A draw never lands on a pole itself, where no density ratio is defined.
            x[inside] = np.where(
                points == tail.way.point, np.nextafter(points, tail.cut), points
            ).clip(-_LARGEST, _LARGEST)
        return x

    def _solve(self, cell: np.ndarray, share: Floats) -> Floats:
        """Newton's method for z in each panel, bisecting where it leaves the bracket."""
        answer = z = 2 * share - 1
        todo: np.ndarray = np.arange(z.size)
        low, high = np.full_like(z, -1), np.ones_like(z)
        for _ in range(60):
            if not todo.size:
                break
            value, slope = self.share[-1].take(cell), np.zeros_like(z)
            for row in self.share[-2::-1]:
                slope *= z
                slope += value
                value *= z
                value += row.take(cell)
            miss = value - share
            low, high = np.where(miss < 0, z, low), np.where(miss < 0, high, z)
            guess = z - miss / slope
            newton = (guess >= low) & (guess <= high)
            guess = np.where(newton, guess, (low + high) / 2)
            going = np.abs(guess - z) > np.where(newton, 1e-8, 1e-14)
            answer[todo] = z = guess
            if not going.all():
                z, low, high, share = (part[going] for part in (z, low, high, share))
                todo, cell = todo[going], cell[going]
        return answer

    def exact_ppf(self, u: Floats) -> Floats:
        """Quantiles, each from its nearer tail."""
        x, upper = np.empty_like(u), u > 0.999
        x[~upper] = self.quantile(u[~upper], upper=False)
        if upper.any():
            x[upper] = self.quantile(1 - u[upper], upper=True)
        return x

    @cached_property
    def _inverse(self) -> Floats:
        """The quantile function as a quintic on each of equal cells of u; NaN where that fails."""
        offsets = np.concatenate([_CELL_NODES, _CELL_CHECKS])
        u = (np.arange(_CELLS) + offsets[:, None]) / _CELLS
        x = self.exact_ppf(u.ravel()).reshape(u.shape)
        rise = x - x[0]
        powers = np.linalg.inv(np.vander(_CELL_NODES, increasing=True)) @ rise[:6]
        miss = np.abs(np.vander(_CELL_CHECKS, 6, increasing=True) @ powers - rise[6:]).max(axis=0)
        powers[0] = np.where(miss <= 1e-8 * rise[5] + 2 * ulp(x[0]), x[0], np.nan)
        powers[0, [0, -1]] = np.nan
        powers[0, rise[5] < 1e3 * ulp(x[0])] = np.nan
        return powers

    def ppf(self, u: Floats) -> Floats:
        """Quantiles of many u in (0, 1) at once, to about 1e-11 in u."""
        x = looked_up(self._inverse, u, lambda u: u * _CELLS)
        missed = np.flatnonzero(np.isnan(x))
        for start in range(0, missed.size, _CHUNK):
            part = missed[start : start + _CHUNK]
            x[part] = self.exact_ppf(u[part])
        return x
