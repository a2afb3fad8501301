"""What is averaged: a function h at a random point. It is on a line or on a rectangle."""

import math
from abc import ABC, abstractmethod
from typing import Any, ClassVar, Self

import numpy as np
from scipy.special import ndtr

from samplers.core.runs import Floats, Interval, Ints
from samplers.core.terms import Terms
from samplers.densities.base import Density
from samplers.estimation.moments import Exact

_LEVELS = ndtr(np.linspace(-7, 7, 281))


class Problem(ABC):
    """Immutable. Points are an array of x, or of rows (x, y).

    Every figure here is of h itself. `size` turns its mean into the integral.
    """

    dimension: ClassVar[int]
    h: Any

    @property
    @abstractmethod
    def target(self) -> Density:
        """The law of x."""

    @property
    @abstractmethod
    def sides(self) -> tuple[Interval, ...]:
        """The range of each variable of an integral. An expectation has none."""

    @property
    def size(self) -> float:
        """The length or the area; 1 for an expectation."""
        return math.prod((high - low for low, high in self.sides), start=1.0)

    def values(self, points: Floats) -> Floats:
        """What is averaged: h times `size`, and 0 at the odd point where h has no value."""
        values = self.h.values(points)
        with np.errstate(over="ignore"):
            return self.size * np.where(np.isnan(values), 0.0, values)

    @abstractmethod
    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        """n independent points."""

    @abstractmethod
    def at(self, u: Floats, *, mirrored: bool = False) -> Floats:
        """The point for each row of uniforms u, or for 1 − u."""

    @abstractmethod
    def require_values(self) -> None:
        """Refuse an h that has no value, or too extreme a one, where points can fall."""

    @abstractmethod
    def mean(self) -> Exact: ...

    @abstractmethod
    def variance(self) -> Exact: ...

    @abstractmethod
    def correlation(self, other: Self) -> float | None:
        """With another function of the same point. Both have a variance above 0 and below inf."""

    @abstractmethod
    def unexplained(self, other: Self, slope: float) -> float | None:
        """The share of the variance that is left in h − slope·other, however small it is."""

    @abstractmethod
    def antithetic_share(self) -> float | None:
        """The variance of an antithetic pair's sum, over that of h."""

    @abstractmethod
    def stratum_offsets(self, strata: int) -> Floats | None:
        """How far the mean of h in each stratum is above the whole mean."""

    @abstractmethod
    def share_within(self, strata: int, offsets: Floats) -> float | None:
        """The share of the variance that lies within the strata, however small it is."""

    @abstractmethod
    def cells(self, *others: Self, strata: int = 1) -> tuple[Floats, Floats, Ints]:
        """Points that stand for the law, for h and the `others`: each one's chance and stratum."""

    @abstractmethod
    def terms(self) -> Terms:
        """The law of h."""

    @abstractmethod
    def antithetic_terms(self) -> Terms:
        """The law of a pair's sum."""

    @abstractmethod
    def shortfall(self, n: int) -> float:
        """The share of the integral that an unlucky run misses; 0 if its error bar covers that."""

    @abstractmethod
    def is_lopsided(self, n: int) -> bool:
        """Whether h is so skewed that a run which comes out low also reports a small error."""


def grouped(values: Floats, chances: Floats) -> Terms:
    """The law of many weighted values as a few hundred, which are finest in the tails."""
    values, index = np.unique(np.where(np.isfinite(values), values, 0.0), return_inverse=True)
    chances = np.bincount(index, chances).astype(float)
    if values.size <= _LEVELS.size:
        return Terms(values, chances)
    group = np.searchsorted(_LEVELS, np.cumsum(chances) - chances / 2)
    totals = np.bincount(group, chances).astype(float)
    kept = totals > 0
    return Terms(np.bincount(group, chances * values)[kept] / totals[kept], totals[kept])
