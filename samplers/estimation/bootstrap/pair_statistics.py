"""The statistics of pairs (x, y). Each measures y against x, and is NaN where it has no value.

A sample is an array whose first axis holds x and y, so a pick always takes a whole pair.
"""

import math
from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from samplers.core.runs import Floats
from samplers.estimation.bootstrap.statistics import Mean, Statistic, enumerated, spread

#: What is left of a sum that should be 0, as a share of its terms.
_ROUNDING = 4e-15


class PairStatistic(Statistic):
    is_location = False
    #: What keeps a sample from having one.
    undefined_if = ""

    @abstractmethod
    def line(self, samples: Floats) -> tuple[Floats, Floats]:
        """The intercept and slope of the line that shows the statistic on a scatter plot."""

    def is_fixed(self, data: Floats) -> bool:
        """Whether the points lie on that line but for rounding, so that no resample can differ."""
        (x, y), (intercept, slope) = data, self.line(data)
        with np.errstate(over="ignore", invalid="ignore"):
            size = np.abs(y).max() + np.abs(slope * x).max()
            return bool(np.abs(y - intercept - slope * x).max() <= _ROUNDING * size < math.inf)

    def ideal(self, data: Floats) -> tuple[float | None, float | None]:
        return (0.0, 0.0) if self.is_fixed(data) else enumerated(self, data)

    def _redone(self, jackknife: Floats, data: Floats, *places: np.intp) -> Floats:
        """Taking a pair off a sum cancels digits if it is most of that sum. Do those afresh."""
        for place in places:
            jackknife[place] = self(np.delete(data, place, axis=-1))
        return jackknife


class _LeastSquares(PairStatistic):
    """A function of the sums of squares and products about the means."""

    @staticmethod
    @abstractmethod
    def _of_sums(xx: Floats, xy: Floats, yy: Floats) -> Floats: ...

    def __call__(self, samples: Floats) -> Floats:
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            return self._of_sums(*_sums(*_centred(samples)))

    def leave_one_out(self, data: Floats) -> Floats:
        x, y = _centred(data)
        (xx, xy, yy), gain = _sums(x, y), x.size / (x.size - 1)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            values = self._of_sums(xx - gain * x * x, xy - gain * x * y, yy - gain * y * y)
        return self._redone(values, data, np.abs(x).argmax(), np.abs(y).argmax())

    def line(self, samples: Floats) -> tuple[Floats, Floats]:
        (x, y), slope = _total(samples) / samples.shape[-1], Slope()(samples)
        return y - slope * x, slope


@dataclass(frozen=True)
class Correlation(_LeastSquares):
    label = "correlation"
    undefined_if = "all the x values, or all the y values, are equal"
    limits = (-1.0, 1.0)

    @staticmethod
    def _of_sums(xx: Floats, xy: Floats, yy: Floats) -> Floats:
        return np.clip(xy / np.sqrt(xx) / np.sqrt(yy), -1, 1)


@dataclass(frozen=True)
class Slope(_LeastSquares):
    label = "slope"
    undefined_if = "all the x values are equal"

    @staticmethod
    def _of_sums(xx: Floats, xy: Floats, yy: Floats) -> Floats:
        return xy / xx


@dataclass(frozen=True)
class Ratio(PairStatistic):
    label = "ratio of means"
    undefined_if = "the x values have mean 0"

    def __call__(self, samples: Floats) -> Floats:
        x, y = _total(samples)
        if samples[0].min() < 0:  # 0.1 + 0.2 − 0.3 is 0 too.
            x = np.where(np.abs(x) > _ROUNDING * _total(np.abs(samples[0])), x, 0)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            ratio = y / x
        return np.where(np.abs(ratio) < 1e300, ratio, np.nan)

    def leave_one_out(self, data: Floats) -> Floats:
        x, y = data.sum(axis=-1, keepdims=True) - data
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            return self._redone(y / x, data, np.abs(x).argmin(), *np.abs(data).argmax(axis=-1))

    def line(self, samples: Floats) -> tuple[Floats, Floats]:
        ratio = self(samples)
        return np.zeros_like(ratio), ratio


@dataclass(frozen=True)
class Difference(PairStatistic):
    label = "difference of means"

    def __call__(self, samples: Floats) -> Floats:
        return _total(samples[1] - samples[0]) / samples.shape[-1]

    def leave_one_out(self, data: Floats) -> Floats:
        return Mean().leave_one_out(data[1] - data[0])

    def line(self, samples: Floats) -> tuple[Floats, Floats]:
        difference = self(samples)
        return difference, np.ones_like(difference)

    def ideal(self, data: Floats) -> tuple[float, float]:
        return (0.0, 0.0) if self.is_fixed(data) else Mean().ideal(data[1] - data[0])

    @staticmethod
    def unpaired_error(data: Floats) -> float:
        """The exact bootstrap standard error if each column were resampled on its own."""
        return math.hypot(*(spread(column, ddof=0) for column in data)) / math.sqrt(data.shape[1])


def _total(samples: Floats) -> Floats:
    """The sum of each row. On short rows this is several times as fast as `sum`."""
    return np.einsum("...i->...", samples)


def _centred(samples: Floats) -> Floats:
    offsets = samples - samples[..., :1]  # Measured from one of them, equal values give exactly 0.
    offsets -= _total(offsets)[..., None] / offsets.shape[-1]
    return offsets


def _sums(x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
    return np.vecdot(x, x), np.vecdot(x, y), np.vecdot(y, y)
