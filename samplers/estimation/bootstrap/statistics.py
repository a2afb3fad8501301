"""The statistics of one column, each with what is known about it in closed form."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np
from scipy.special import betainc, factorial

from samplers.core.caching import remembered
from samplers.core.runs import Floats, Interval, Ints
from samplers.core.terms import Terms
from samplers.densities.analysis.integrals import integrate
from samplers.densities.base import Density

#: So many values have 6,435 different resamples.
_MOST_ENUMERATED = 8
#: Values for each unit of kurtosis, before their own spread gives an honest standard error.
_FEWEST_FOR_MEAN, _FEWEST_FOR_SD = 10, 50
_NORMAL_KURTOSIS = 3.0


class Statistic(ABC):
    #: As a sentence names it, such as "0.9 quantile".
    label: str
    #: Whether it is a place among the data, as a measure of spread is not.
    is_location = True
    #: The least and the most that it can be.
    limits: Interval = (-math.inf, math.inf)

    @abstractmethod
    def __call__(self, samples: Floats) -> Floats:
        """The statistic of each row."""

    @abstractmethod
    def leave_one_out(self, data: Floats) -> Floats:
        """The jackknife values, in any order, without building the samples."""

    def ideal(self, data: Floats) -> tuple[float | None, float | None]:
        """The bootstrap's bias and standard error with infinitely many resamples, if known."""
        return None, None

    def ideal_kurtosis(self, data: Floats) -> float:
        """That of infinitely many resamples, where it can be far above what a few of them show."""
        return _NORMAL_KURTOSIS


class ColumnStatistic(Statistic):
    @abstractmethod
    def of_law(self, law: Density) -> float:
        """What the statistic estimates. It may be infinite or NaN."""


@dataclass(frozen=True)
class Mean(ColumnStatistic):
    label = "mean"

    def __call__(self, samples: Floats) -> Floats:
        return samples.mean(axis=-1)

    def leave_one_out(self, data: Floats) -> Floats:
        return data.mean() - (data - data.mean()) / (data.size - 1)

    def of_law(self, law: Density) -> float:
        return law.mean

    def ideal(self, data: Floats) -> tuple[float, float]:
        return 0.0, spread(data, ddof=0) / math.sqrt(data.size)


@dataclass(frozen=True)
class Variance(ColumnStatistic):
    label = "variance"
    is_location = False
    limits = (0.0, math.inf)

    def __call__(self, samples: Floats) -> Floats:
        # Measured from one of them, equal values give exactly 0.
        return (samples - samples[..., :1]).var(axis=-1, ddof=1)

    def leave_one_out(self, data: Floats) -> Floats:
        size = data.size
        if size < 3:
            return np.zeros(size)
        squares = (data - data.mean()) ** 2
        values = np.maximum(squares.sum() - squares * size / (size - 1), 0) / (size - 2)
        worst = int(squares.argmax())  # Taking an outlier's square off the sum cancels digits.
        values[squares == squares[worst]] = self(np.delete(data, worst))
        return values

    def of_law(self, law: Density) -> float:
        return law.variance

    @staticmethod
    def standard_error(variance: float, kurtosis: float, size: int) -> float:
        """Of the variance of so many draws from a law with this variance and kurtosis."""
        return variance * math.sqrt(max(kurtosis - (size - 3) / (size - 1), 0) / size)

    def ideal(self, data: Floats) -> tuple[float, float]:
        if not (sd := spread(data, ddof=0)):
            return 0.0, 0.0
        kurtosis = float(np.mean(((data - data.mean()) / sd) ** 4))
        return -sd * sd / (data.size - 1), self.standard_error(sd * sd, kurtosis, data.size)


@dataclass(frozen=True)
class StandardDeviation(ColumnStatistic):
    label = "standard deviation"
    is_location = False
    limits = (0.0, math.inf)

    def __call__(self, samples: Floats) -> Floats:
        return np.sqrt(Variance()(samples))

    def leave_one_out(self, data: Floats) -> Floats:
        return np.sqrt(Variance().leave_one_out(data))

    def of_law(self, law: Density) -> float:
        return math.sqrt(law.variance)


@dataclass(frozen=True)
class TrimmedMean(ColumnStatistic):
    """The mean without the share `trim` of the values at each end, rounded down as in R."""

    trim: float
    label: str

    def cut(self, size: int) -> int:
        """How many values go from each end."""
        return int(self.trim * size)

    def __call__(self, samples: Floats) -> Floats:
        size = samples.shape[-1]
        return np.sort(samples)[..., self.cut(size) : size - self.cut(size)].mean(axis=-1)

    def leave_one_out(self, data: Floats) -> Floats:
        # Leave out a value that would be cut, and the nearest one inside is cut in its place.
        cut = self.cut(data.size - 1)
        inner = np.sort(data)[cut : data.size - cut]
        return Mean().leave_one_out(inner)[np.clip(np.arange(data.size) - cut, 0, inner.size - 1)]

    def of_law(self, law: Density) -> float:
        """The mean of the law clipped at two quantiles, less what is piled up on those."""
        low, middle, high = law.ppf([self.trim, 0.5, 1 - self.trim]).tolist()
        if not math.isfinite(high - low):
            return math.nan

        def signed_log(x: Floats) -> tuple[Floats, Floats]:
            clipped = np.clip(x, low, high) - middle
            with np.errstate(divide="ignore", invalid="ignore"):
                return np.sign(clipped), np.log(np.abs(clipped)) + law.logpdf(x)

        clipped = integrate(signed_log, [law], knots=[low, middle, high]).value
        return middle + (clipped - self.trim * (low + high - 2 * middle)) / (1 - 2 * self.trim)

    def ideal(self, data: Floats) -> tuple[float | None, float | None]:
        size, cut = data.size, self.cut(data.size)
        if cut == 0:
            return Mean().ideal(data)
        shares = np.arange(size + 1) / size

        def beyond(k: int) -> Floats:
            """E max(B − k, 0), where B counts a resample's values up to each of the data."""
            reached = size * shares * betainc(k, size - k, shares)
            return np.asarray(reached - k * betainc(k + 1, size - k, shares))

        weights = np.diff(beyond(cut) - beyond(size - cut)) / (size - 2 * cut)
        return float(weights @ (np.sort(data) - self(data))), enumerated(self, data)[1]


@dataclass(frozen=True)
class Quantile(ColumnStatistic):
    """Linear between order statistics, as in NumPy and R. q = 0 and 1 are the extremes."""

    q: float
    label: str

    def ranks(self, size: int) -> list[tuple[int, float]]:
        """The one or two order statistics that it averages: ranks from 1, and weights."""
        below, share = divmod(self.q * (size - 1), 1)
        pairs = [(int(below) + 1, 1 - share), (int(below) + 2, share)]
        return [(rank, weight) for rank, weight in pairs if weight > 0]

    def __call__(self, samples: Floats) -> Floats:
        if self.q in (0, 1):
            return samples.max(axis=-1) if self.q else samples.min(axis=-1)
        (rank, _), *above = self.ranks(samples.shape[-1])
        parted = np.partition(samples, rank - 1, axis=-1)
        low = parted[..., rank - 1]
        return low + above[0][1] * (parted[..., rank:].min(axis=-1) - low) if above else low

    def leave_one_out(self, data: Floats) -> Floats:
        ordered, left_out = np.sort(data), np.arange(data.size)
        ranks = self.ranks(data.size - 1)
        low, high = (np.where(left_out < k, ordered[k], ordered[k - 1]) for k, _ in (ranks * 2)[:2])
        return low + ranks[-1][1] * (high - low)

    def of_law(self, law: Density) -> float:
        if self.q in (0, 1):
            return law.support[int(self.q)]
        return float(law.ppf(self.q))

    def _resampled(self, data: Floats) -> tuple[Floats, Floats]:
        """Each value's offset from the data's quantile, and its weight in a resample's."""
        # A resample's kth value is at most x₍ᵢ₎ when k or more of its draws are: a binomial tail.
        size, ranks = data.size, self.ranks(data.size)
        offsets = np.sort(data) - self(data)
        shares = np.arange(size + 1) / size
        chances = sum(w * np.diff(betainc(k, size - k + 1, shares)) for k, w in ranks)
        return offsets, np.asarray(chances)

    def ideal_kurtosis(self, data: Floats) -> float:
        return Terms(*self._resampled(data)).kurtosis

    def ideal(self, data: Floats) -> tuple[float, float | None]:
        offsets, chances = self._resampled(data)
        bias = float(np.dot(chances, offsets))
        if len(self.ranks(data.size)) > 1:
            return bias, None
        return bias, math.sqrt(np.dot(chances, (offsets - bias) ** 2))


def enumerated(statistic: Statistic, data: Floats) -> tuple[float | None, float | None]:
    """The bias and standard error over every possible resample that has the statistic."""
    size = data.shape[-1]
    if size > _MOST_ENUMERATED:
        return None, None
    picks, ways = _every_resample(size)
    offsets = statistic(data[..., picks]) - statistic(data)
    defined = np.isfinite(offsets)
    offsets, chances = offsets[defined], ways[defined] / ways[defined].sum()
    bias, scale = float(chances @ offsets), float(np.abs(offsets).max()) or 1.0
    return bias, scale * math.sqrt(chances @ ((offsets - bias) / scale) ** 2)


@remembered
def _every_resample(size: int) -> tuple[Ints, Floats]:
    """Each set of picks, and the number of orders in which it can come."""
    picks = np.array(list(combinations_with_replacement(range(size), size)))
    copies = (picks[:, :, None] == np.arange(size)).sum(axis=1)
    return picks, math.factorial(size) / factorial(copies).prod(axis=1)


def monte_carlo_errors(values: Floats, least_kurtosis: float = 0.0) -> dict[str, float]:
    """The standard errors of the values' mean and sd, which give a bias and a standard error.

    They come from the values themselves, and are inf if those are too few or too wild for that.
    """
    n, sd = values.size, spread(values)
    squares = ((values - values.mean()) / (sd or 1.0)) ** 2
    of_sd = sd / 2 * math.sqrt((spread(squares) ** 2 + 2 / (n - 1)) / n)
    kurtosis = max(float(np.mean(squares * squares)), least_kurtosis, _NORMAL_KURTOSIS)
    return {
        "bias": sd / math.sqrt(n) if n >= _FEWEST_FOR_MEAN * kurtosis else math.inf,
        "standard_error": of_sd if n >= _FEWEST_FOR_SD * kurtosis else math.inf,
    }


def spread(values: Floats, ddof: int = 1) -> float:
    """The standard deviation: exactly 0 for equal values, and safe at any scale."""
    offsets = values - values[0]
    scale = float(np.abs(offsets).max())
    return scale * float((offsets / scale).std(ddof=ddof)) if scale else 0.0
