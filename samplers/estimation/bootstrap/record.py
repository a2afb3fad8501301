"""The record of a bootstrap."""

import copy
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core.caching import cached_property
from samplers.core.runs import Floats, Interval, Ints, Run
from samplers.core.summary import Figure
from samplers.densities.base import Density
from samplers.estimation.bootstrap.exact import Truth, truth
from samplers.estimation.bootstrap.extremes import Extreme
from samplers.estimation.bootstrap.pair_statistics import Difference, PairStatistic
from samplers.estimation.bootstrap.statistics import (
    ColumnStatistic,
    Quantile,
    Statistic,
    TrimmedMean,
    monte_carlo_errors,
    spread,
)
from samplers.estimation.bootstrap.summary import figures_of

_RECORDED_PICKS = 1_000_000


@dataclass(frozen=True, kw_only=True, eq=False)
class BootstrapRun(Run):
    #: The values, or for pairs the two rows x and y.
    data: Floats
    law: Density | None
    statistic: Statistic
    confidence: float
    #: The statistic of the data, and of each resample: NaN for one that has none.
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
    def size(self) -> int:
        """The number of values, or of pairs."""
        return int(self.data.shape[-1])

    @cached_property
    def samples(self) -> Floats:
        """The `replicates` that have a value. Every figure is of these."""
        return self.replicates[np.isfinite(self.replicates)]

    @property
    def intervals(self) -> dict[str, Interval | None]:
        return {
            "Percentile": self.percentile_interval,
            "Basic": self.basic_interval,
            "BCa": self.bca_interval,
        }

    @cached_property
    def picks(self) -> Ints:
        """The positions that each resample drew, as far as a million in all. They are redrawn."""
        size = self.size
        rows = min(self.replicates.size, _RECORDED_PICKS // size)
        return copy.deepcopy(self._picking).integers(size, size=(rows, size))

    def line_of(self, picks: Ints) -> tuple[Floats, Floats]:
        """The intercept and slope that show the statistic of these pairs, or of each row of them.

        It is the least-squares line, or for a ratio y = ratio·x and for a difference
        y = x + difference.
        """
        if not isinstance(self.statistic, PairStatistic):
            raise TypeError(f"The {self.statistic.label} is of one column, and has no line.")
        return self.statistic.line(self.data.take(picks, axis=-1))

    @property
    def bias(self) -> float:
        return float(np.mean(self.samples - self.estimate))

    @cached_property
    def standard_error(self) -> float:
        return spread(self.samples)

    @cached_property
    def monte_carlo_errors(self) -> dict[str, float]:
        """How far chance in the resamples moves the "bias" and the "standard_error".

        It is inf where the resamples are too few to tell.
        """
        return monte_carlo_errors(self.samples, self.statistic.ideal_kurtosis(self.data))

    @property
    def largest_variance_share(self) -> float | None:
        """The most that one value adds to the data's variance, or one pair to the jackknife's.

        None where that does not matter.
        """
        values = self.data
        if isinstance(self.statistic, PairStatistic):
            if self.statistic.is_fixed(self.data):
                return None
            values = self.statistic.leave_one_out(self.data)
        if isinstance(self.statistic, Quantile | TrimmedMean) or not 0 < np.ptp(values) < np.inf:
            return None
        squares = ((values - values.mean()) / np.ptp(values)) ** 2
        return float(squares.max() / squares.sum())

    @property
    def unpaired_standard_error(self) -> float | None:
        """For a difference of means, `exact_standard_error` if the rows were not pairs."""
        is_difference = isinstance(self.statistic, Difference)
        return Difference.unpaired_error(self.data) if is_difference else None

    @property
    def extreme(self) -> Extreme | None:
        """The closed forms for a maximum or minimum; None for any other statistic."""
        if not (isinstance(self.statistic, Quantile) and self.statistic.q in (0, 1)):
            return None
        return Extreme(self.statistic.q == 1, self.data, self.replicates)

    @cached_property
    def truth(self) -> Truth | None:
        """The true sampling distribution, if the law is known."""
        if self.law is None or not isinstance(self.statistic, ColumnStatistic):
            return None
        return truth(self.law, self.statistic, self.size, self._fresh)

    def heading(self) -> str:
        data = f"{self.size:,} {'pairs' if self.data.ndim == 2 else 'values'}"
        return (
            f"Bootstrap of the {self.statistic.label}: {self.replicates.size:,} resamples of "
            f"{data}, {100 * self.confidence:g}% intervals"
        )

    @property
    def columns(self) -> tuple[str, str]:
        # Neither is headed "Exact": what infinitely many resamples give is not the true figure.
        return ("From the data", "True") if self.law else ("These resamples", "∞ resamples")

    def figures(self) -> list[Figure]:
        return figures_of(self)

    def table(self) -> dict[str, NDArray[Any]]:
        return {"resample": np.arange(1, self.replicates.size + 1), "statistic": self.replicates}
