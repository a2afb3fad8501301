"""The record of a Monte Carlo integral."""

import copy
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core.caching import cached_property
from samplers.core.error_bars import Z95, Running, draws_needed, running_average
from samplers.core.runs import Floats, Interval, Run
from samplers.densities.base import Density
from samplers.densities.integrand import Integrand
from samplers.estimation import moments
from samplers.estimation.monte_carlo.arguments import length_of
from samplers.estimation.monte_carlo.designs import DESIGNS, terms
from samplers.estimation.monte_carlo.exact import antithetic_variance
from samplers.estimation.repeats import (
    Repeats,
)


@dataclass(frozen=True, kw_only=True, eq=False)
class MonteCarloRun(Run):
    #: The law of the draws: uniform, for an integral over an interval.
    target: Density
    h: Integrand
    interval: Interval | None
    samples: Floats
    #: What is averaged: h at each draw, times the length of the interval if there is one.
    values: Floats
    estimate: float
    standard_error: float
    #: The repeated runs of "plain", "antithetic" and "sobol"; empty without `repeats`.
    repeats: Mapping[str, Repeats]
    #: The standard error that each plain repeat reported for itself.
    repeat_errors: Floats
    _rival_streams: Mapping[str, np.random.Generator] = field(repr=False)

    @property
    def length(self) -> float:
        """Of the interval; 1 for an expectation."""
        return length_of(self.interval)

    @property
    def exact(self) -> float:
        """The integral or expectation: ±inf or NaN if it does not exist."""
        return self.length * moments.mean(self.target, self.h).value

    @property
    def exact_variance(self) -> float:
        """n times the variance of the estimate. It may be inf."""
        return self.length * self.length * moments.plain_variance(self.target, self.h).value

    @property
    def exact_standard_error(self) -> float:
        return math.sqrt(self.exact_variance / self.samples.size)

    @property
    def exact_antithetic_variance(self) -> float | None:
        """As `exact_variance`, per evaluation of h. None if infinite or not established."""
        variance = antithetic_variance(self.target, self.h)
        return None if variance is None else self.length * self.length * variance

    def n_needed(self, precision: float) -> float:
        """The n that gives a 95% interval of ± `precision`; inf if the variance is."""
        return draws_needed(self.exact_variance, precision)

    @cached_property
    def running(self) -> Running:
        """The estimate, its standard error and its 95% band after each draw."""
        return running_average(self.values)

    @cached_property
    def antithetic(self) -> Floats:
        """The running estimate from as many antithetic draws."""
        return self._rival("antithetic")

    @cached_property
    def sobol(self) -> Floats:
        """The running estimate from as many scrambled Sobol points."""
        return self._rival("sobol")

    @property
    def covered(self) -> NDArray[np.bool_] | None:
        """Whether each repeat's 95% interval holds the exact value, if there are both."""
        if not self.repeats or not math.isfinite(self.exact):
            return None
        errors = np.abs(self.repeats["plain"].estimates[:, -1] - self.exact)
        return errors <= Z95 * self.repeat_errors + 1e-12 * abs(self.exact)

    @property
    def coverage(self) -> float | None:
        return None if (covered := self.covered) is None else float(covered.mean())

    def _rival(self, design: str) -> Floats:
        n, rng = self.samples.size, copy.deepcopy(self._rival_streams[design])
        values = terms(self.h, DESIGNS[design](self.target, n, rng), self.length)
        return running_average(values).estimate

    def table(self) -> dict[str, NDArray[Any]]:
        return {
            "x": self.samples,
            "value": self.values,
            "estimate": self.running.estimate,
            "standard_error": self.running.standard_error,
        }
