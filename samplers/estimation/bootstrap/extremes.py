"""Why the bootstrap fails for a maximum or a minimum, in closed form."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from samplers.core.runs import Floats
from samplers.densities.base import Density


@dataclass(frozen=True, eq=False)
class Extreme:
    """A bootstrap of the largest value, or of the smallest."""

    largest: bool
    data: Floats
    replicates: Floats

    #: What `share_of_bias_found` and `chance_of_repeat` tend to as the sample grows.
    LIMITS: ClassVar = (1 / (math.e - 1), 1 - 1 / math.e)

    @staticmethod
    def share_of_bias_found(size: int) -> float:
        """For a uniform sample, the mean bootstrap bias over the true: Σ (i/n)ⁿ."""
        return float(np.sum((np.arange(1, size) / size) ** size))

    @staticmethod
    def chance_of_repeat(size: int) -> float:
        """The chance that a resample holds a given one of the values."""
        return -math.expm1(size * math.log1p(-1 / size))

    @property
    def value(self) -> float:
        return float(self.data.max() if self.largest else self.data.min())

    @property
    def repeated_share(self) -> float:
        """The share of the resamples whose extreme is that of the data."""
        return float(np.mean(self.replicates == self.value))

    @property
    def exact_repeated_share(self) -> float:
        """`chance_of_repeat`, or more if the extreme is tied."""
        return 1 - (1 - float(np.mean(self.data == self.value))) ** self.data.size

    def unbiased(self, uniform: Density) -> float:
        """The extreme moved out by one mean gap. It uses only the law's other end."""
        return self.value + (self.value - uniform.support[not self.largest]) / self.data.size
