"""The law of one coordinate of a target on the plane."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike

from samplers.core.runs import Floats
from samplers.densities.plane.iterated_integrals import SinhMap, Sweep
from samplers.densities.plane.quadrature import partial_weights

_CELL_ENDS = np.linspace(0, 1, 49)[1:]
_CELL_WEIGHTS = np.diff(partial_weights(_CELL_ENDS), axis=0, prepend=0)
_CENTRAL = [0.158655, 0.841345]
_MOST_LISTED = 512  # of one panel's whole numbers


@dataclass(frozen=True, eq=False)
class Marginal(ABC):
    """As for a law on the line, `mean` is ±inf or NaN and `variance` inf or NaN where they diverge.

    If integration could not tell, they are NaN and `moments_known` is False.
    """

    mean: float
    variance: float
    moments_known: bool
    kurtosis: float  # rough, for error bars; inf or NaN if there is none

    @abstractmethod
    def cdf(self, x: ArrayLike) -> Any: ...

    @abstractmethod
    def ppf(self, u: ArrayLike) -> Any: ...

    @abstractmethod
    def pdf(self, x: ArrayLike) -> Any:
        """The density; for a whole number, its probability."""

    @property
    def spread(self) -> float:
        """Half the width of the central 68%: the sd of a normal law, and finite for any law."""
        return float(np.ptp(self.ppf(_CENTRAL))) / 2

    @property
    def window(self) -> tuple[float, float]:
        """All of a light-tailed law, the bulk of a heavy-tailed one."""
        low, high = self._bulk(0.0)
        return low - 0.04 * (high - low), high + 0.04 * (high - low)

    def _bulk(self, least: float) -> tuple[float, float]:
        low, q1, q3, high = self.ppf([3e-4, 0.05, 0.95, 1 - 3e-4]).tolist()
        reach = max(1.25 * (q3 - q1), least)
        return max(low, q1 - reach), min(high, q3 + reach)


@dataclass(frozen=True, eq=False)
class RealMarginal(Marginal):
    _axis_map: SinhMap
    _t: Floats
    _below: Floats

    def cdf(self, x: ArrayLike) -> Any:
        return np.interp(self._axis_map.t(np.asarray(x, dtype=float)), self._t, self._below)

    def ppf(self, u: ArrayLike) -> Any:
        return self._axis_map.position(np.interp(np.asarray(u, dtype=float), self._below, self._t))

    def pdf(self, x: ArrayLike) -> Any:
        t = self._axis_map.t(np.asarray(x, dtype=float))
        slope = np.diff(self._below) / np.diff(self._t)
        by_t = np.interp(t, (self._t[1:] + self._t[:-1]) / 2, slope, left=0, right=0)
        return by_t / (self._axis_map.scale * np.cosh(t))


@dataclass(frozen=True, eq=False)
class WholeMarginal(Marginal):
    """`_values` skips numbers only where their probabilities change slowly."""

    _values: Floats
    _masses: Floats
    _below: Floats

    def cdf(self, x: ArrayLike) -> Any:
        return np.interp(np.floor(np.asarray(x, dtype=float)), self._values, self._below)

    def ppf(self, u: ArrayLike) -> Any:
        return np.ceil(self._between(np.clip(np.asarray(u, dtype=float), 1e-300, 1 - 1e-15))) + 0.0

    def pdf(self, x: ArrayLike) -> Any:
        x = np.asarray(x, dtype=float)
        return np.interp(x, self._values, self._masses, left=0, right=0) * (x == np.floor(x))

    @property
    def spread(self) -> float:
        """With each number's probability spread over a unit, so that it is never 0."""
        return float(np.ptp(self._between(np.array(_CENTRAL)))) / 2

    @property
    def window(self) -> tuple[float, float]:
        low, high = np.round(self._bulk(4.0)).tolist()
        room = max(0.7, 0.04 * (high - low))
        return low - room, high + room

    def _between(self, u: Floats) -> Floats:
        """The quantile of the law that spreads the probability of k over (k − 1, k]."""
        after = np.clip(np.searchsorted(self._below, u), 1, len(self._below) - 1)
        low, high = self._values[after - 1], self._values[after]
        share = (u - self._below[after - 1]) / (self._below[after] - self._below[after - 1])
        return np.asarray(low + np.maximum(share * (high - low), 1e-3))


def marginal_of(sweep: Sweep, moments: tuple[float, float, bool, float]) -> Marginal:
    """Of the sweep's axis. `moments` are the fields that every `Marginal` has."""
    if sweep.axis_map.whole:
        return WholeMarginal(*moments, *_probabilities(sweep))
    lines = sweep.lines
    values = np.exp(lines.log_values - sweep.log_total) * lines.width[:, None]
    below = np.cumsum(np.concatenate([[0], np.maximum(values @ _CELL_WEIGHTS.T, 0).ravel()]))
    ends = (lines.low[:, None] + lines.width[:, None] * _CELL_ENDS).ravel()
    t, first = np.unique(np.concatenate([lines.low[:1], ends]), return_index=True)
    return RealMarginal(*moments, sweep.axis_map, t, below[first] / below[-1])


def _probabilities(sweep: Sweep) -> tuple[Floats, Floats, Floats]:
    """Whole numbers, the probability of each, and that of it or less."""
    lines, axis_map = sweep.lines, sweep.axis_map
    logs = lines.log_values - sweep.log_total - np.log(axis_map.scale * np.cosh(lines.nodes))
    shares = np.exp(lines.log_masses - sweep.log_total).sum(axis=1)
    numbers = axis_map.position(lines.nodes)
    parts = [_panel(numbers[i], logs[i], shares[i], axis_map) for i in np.flatnonzero(shares)]
    values, masses, sums = (np.concatenate(part) for part in zip(*parts, strict=True))
    # A panel with no mass lists nothing, so each is given a neighbour on either side that is 0.
    beside = np.array([(part[0][0] - 1, part[0][-1] + 1) for part in parts]).ravel()
    values, place = np.unique(np.concatenate([values, beside]), return_inverse=True)
    masses, sums = (np.bincount(place[: len(v)], v, len(values)) for v in (masses, sums))
    below = np.cumsum(sums)
    return values, masses.astype(float), below / below[-1]


def _panel(
    nodes: Floats, logs: Floats, share: float, axis_map: SinhMap
) -> tuple[Floats, Floats, Floats]:
    """Some numbers of a panel, their probabilities, and the sum from the one before to each."""
    nodes, first = np.unique(nodes, return_index=True)
    logs, count = logs[first], nodes[-1] - nodes[0] + 1
    values, masses = nodes, np.exp(logs)
    if count > len(nodes) > 1 and share > 1e-12:
        if count > _MOST_LISTED:
            t = np.linspace(axis_map.t(nodes[0]), axis_map.t(nodes[-1]), _MOST_LISTED)
            values = np.unique(axis_map.position(t))
        else:
            values = np.arange(nodes[0], nodes[-1] + 1)
        masses = _interpolated(nodes, logs, values, axis_map)
    skipped = (np.diff(values) - 1) * (masses[1:] + masses[:-1]) / 2
    sums = masses + np.concatenate([[0], skipped])
    return values, masses, sums * (share / max(sums.sum(), 1e-300))


def _interpolated(nodes: Floats, logs: Floats, values: Floats, axis_map: SinhMap) -> Floats:
    """By a polynomial in the number or in t, for the probability or its log: whichever settles."""
    heights, fits = np.exp(logs - logs.max()), []
    for known, wanted in ((nodes, values), (axis_map.t(nodes), axis_map.t(values))):
        known, wanted = (2 * (v - known[0]) / np.ptp(known) - 1 for v in (known, wanted))
        matrix = chebyshev.chebvander(known, len(known) - 1)
        for given, undo in ((heights, np.abs), (np.log(np.maximum(heights, 1e-300)), np.exp)):
            series = np.linalg.solve(matrix, given)
            fits.append((np.abs(series[-2:]).sum(), undo(chebyshev.chebval(wanted, series))))
    return np.asarray(min(fits, key=lambda fit: fit[0])[1] * np.exp(logs.max()))
