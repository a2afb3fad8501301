"""The record of a bootstrap."""

import copy
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core.caching import cached_property
from samplers.core.runs import Floats, Interval, Ints, Run
from samplers.densities.base import Density
from samplers.estimation.bootstrap.exact import Truth, truth
from samplers.estimation.bootstrap.extremes import Extreme
from samplers.estimation.bootstrap.statistics import Quantile, Statistic, monte_carlo_errors, spread

_RECORDED_PICKS = 1_000_000


@dataclass(frozen=True, kw_only=True, eq=False)
class BootstrapRun(Run):
    data: Floats
    law: Density | None
    statistic: Statistic
    confidence: float
    #: The statistic of the data, and of each resample.
    estimate: float
    replicates: Floats
    #: The positions in `data` that the last resample drew.
    last_picks: Ints
    percentile_interval: Interval
    basic_interval: Interval
    #: None where it is undefined; a finding says why.
    bca_interval: Interval | None
    #: The bias and standard error with infinitely many resamples; None without a closed form.
    exact_bias: float | None
    exact_standard_error: float | None
    _picking: np.random.Generator = field(repr=False)
    _fresh: np.random.Generator = field(repr=False)

    @property
    def samples(self) -> Floats:
        return self.replicates

    @cached_property
    def picks(self) -> Ints:
        """The positions that each resample drew, as far as a million in all. They are redrawn."""
        size = self.data.size
        rows = min(self.replicates.size, _RECORDED_PICKS // size)
        return copy.deepcopy(self._picking).integers(size, size=(rows, size))

    @property
    def bias(self) -> float:
        return float(np.mean(self.replicates - self.estimate))

    @cached_property
    def standard_error(self) -> float:
        return spread(self.replicates)

    @cached_property
    def monte_carlo_errors(self) -> dict[str, float]:
        """How far chance in the resamples moves the "bias" and the "standard_error".

        It is inf where the resamples are too few to tell.
        """
        return monte_carlo_errors(self.replicates, self.statistic.ideal_kurtosis(self.data))

    @property
    def largest_variance_share(self) -> float | None:
        """The most that one value adds to the data's variance. None where that does not matter."""
        if isinstance(self.statistic, Quantile) or not np.ptp(self.data):
            return None
        squares = ((self.data - self.data.mean()) / np.ptp(self.data)) ** 2
        return float(squares.max() / squares.sum())

    @property
    def extreme(self) -> Extreme | None:
        """The closed forms for a maximum or minimum; None for any other statistic."""
        if not (isinstance(self.statistic, Quantile) and self.statistic.q in (0, 1)):
            return None
        return Extreme(self.statistic.q == 1, self.data, self.replicates)

    @cached_property
    def truth(self) -> Truth | None:
        """The true sampling distribution, if the law is known."""
        if self.law is None:
            return None
        return truth(self.law, self.statistic, self.data.size, self._fresh)

    def table(self) -> dict[str, NDArray[Any]]:
        return {"resample": np.arange(1, self.replicates.size + 1), "statistic": self.replicates}
