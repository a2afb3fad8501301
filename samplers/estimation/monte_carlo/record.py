"""The record of a Monte Carlo integral."""

import copy
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core.caching import cached_property
from samplers.core.error_bars import (
    Z95,
    Running,
    draws_needed,
    running_average,
    running_mean,
    share,
)
from samplers.core.runs import Floats, Interval, Run
from samplers.densities.base import Density
from samplers.densities.integrand import Integrand
from samplers.estimation import moments
from samplers.estimation.monte_carlo.arguments import length_of
from samplers.estimation.monte_carlo.designs import DESIGNS, terms
from samplers.estimation.monte_carlo.exact import antithetic_variance
from samplers.estimation.repeats import Repeats
from samplers.estimation.sample_size import terms_of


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
    def variance(self) -> float:
        """The sample variance of `values`, which estimates `exact_variance`."""
        return self.samples.size * self.standard_error * self.standard_error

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
    def error_bar(self) -> float | None:
        """`exact_standard_error`, if 1.96 of it covers often enough at this n."""
        error, terms = self.exact_standard_error, terms_of(self.target, self.target, self.h, False)
        return error if terms.vouch(error / self.length, self.samples.size) else None

    def exact_standard_error_at(self, n: Floats) -> Floats:
        return np.sqrt(self.exact_variance / n)

    def z_score(self, estimate: float) -> float | None:
        """How many standard errors an estimate from n draws is off. None if there is no telling."""
        error = self.exact_standard_error
        return (estimate - self.exact) / error if 0 < error < math.inf else None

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
    def repeat_spreads(self) -> dict[str, Floats]:
        """Each design's root mean squared error at each size; its `spread` if v is infinite."""
        finite = math.isfinite(self.exact_variance)
        errors = {
            design: np.sqrt(repeats.mean_squared_error) if finite else repeats.spread
            for design, repeats in self.repeats.items()
        }
        # Pairs that cancel exactly leave only rounding.
        rounding = np.fmax(
            1e-10 * errors.get("plain", 0), 4 * math.ulp(self.exact) if finite else 0
        )
        return {design: np.where(e < rounding, 0.0, e) for design, e in errors.items()}

    @property
    def repeat_intervals(self) -> tuple[Floats, Floats]:
        """The lower and upper ends of each plain repeat's 95% interval."""
        estimates = self.repeats["plain"].last if self.repeats else np.empty(0)
        with np.errstate(invalid="ignore"):
            return Running(estimates, self.repeat_errors).band

    @property
    def covered(self) -> NDArray[np.bool_] | None:
        """Whether each repeat's 95% interval holds the exact value, if there are both."""
        if not self.repeats or not math.isfinite(self.exact):
            return None
        errors = np.abs(self.repeats["plain"].last - self.exact)
        return errors <= Z95 * self.repeat_errors + 1e-12 * abs(self.exact)

    @property
    def coverage(self) -> float | None:
        return None if (covered := self.covered) is None else float(covered.mean())

    @property
    def coverage_error(self) -> float | None:
        """The standard error of `coverage`: at least that of intervals that do cover 95%."""
        if (coverage := self.coverage) is None:
            return None
        count = self.repeat_errors.size
        chance = min(max(coverage, 0.5), 0.95)
        return share(coverage, 0.95, count).error and math.sqrt(chance * (1 - chance) / count)

    def _rival(self, design: str) -> Floats:
        n, rng = self.samples.size, copy.deepcopy(self._rival_streams[design])
        values = terms(self.h, DESIGNS[design](self.target, n, rng), self.length)
        return running_mean(values)

    def table(self) -> dict[str, NDArray[Any]]:
        return {
            "x": self.samples,
            "value": self.values,
            "estimate": self.running.estimate,
            "standard_error": self.running.standard_error,
        }
