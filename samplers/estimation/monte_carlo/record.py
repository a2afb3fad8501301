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
from samplers.core.runs import Bools, Floats, Interval, Run
from samplers.core.summary import Figure
from samplers.densities.base import Density
from samplers.densities.integrand import Integrand
from samplers.estimation.monte_carlo.designs import DESIGNS
from samplers.estimation.monte_carlo.exact import antithetic_variance, gain
from samplers.estimation.monte_carlo.integrand_2d import Integrand2D
from samplers.estimation.monte_carlo.problem import Problem
from samplers.estimation.monte_carlo.reductions import Controlled, Reduction, Stratified
from samplers.estimation.monte_carlo.summary import figures_of, heading_of
from samplers.estimation.repeats import Repeats


@dataclass(frozen=True, kw_only=True, eq=False)
class MonteCarloRun(Run):
    #: The law of x: uniform, for an integral.
    target: Density
    h: Integrand | Integrand2D
    interval: Interval | None
    #: The rectangle's other side, if h has two variables. `samples` then has a row (x, y) each.
    y_interval: Interval | None
    samples: Floats
    #: What is averaged: h at each draw, times `length`.
    values: Floats
    #: The plain average. Those with a control and with strata stand beside it.
    estimate: float
    standard_error: float
    controlled: Controlled | None
    stratified: Stratified | None
    #: The repeated runs of "plain", "antithetic" and "sobol", and of "control" and "stratified"
    #: if they were asked for. Empty without `repeats`.
    repeats: Mapping[str, Repeats]
    _problem: Problem = field(repr=False)
    #: The standard error that each repeat reported for itself, by design.
    _reported: Mapping[str, Floats] = field(repr=False)
    _rival_streams: Mapping[str, np.random.Generator] = field(repr=False)

    @property
    def length(self) -> float:
        """Of the interval, or the area of the rectangle; 1 for an expectation."""
        return self._problem.size

    @property
    def reductions(self) -> dict[str, Reduction]:
        """`controlled` and `stratified`, where they were asked for, by their keys in `repeats`."""
        both = {"control": self.controlled, "stratified": self.stratified}
        return {design: found for design, found in both.items() if found}

    @property
    def hit_value(self) -> float | None:
        """For darts: the one value other than 0 that h takes on a rectangle."""
        if self.y_interval is None:
            return None
        values = self._problem.terms().values
        return float(values.sum()) if values.size == 2 and 0 in values else None

    @property
    def variance(self) -> float:
        """The sample variance of `values`, which estimates `exact_variance`."""
        return self.values.size * self.standard_error * self.standard_error

    @property
    def exact(self) -> float:
        """The integral or expectation: ±inf or NaN if it does not exist, NaN if it is unknown."""
        return self.length * self._problem.mean().value

    @property
    def exact_is_unknown(self) -> bool:
        """Whether `exact` is NaN only because the integration did not settle."""
        return self._problem.mean().finite and math.isnan(self.exact)

    @property
    def exact_variance(self) -> float:
        """n times the variance of the estimate. It may be inf, and is NaN if it is unknown."""
        return self.length * self.length * self._problem.variance().value

    @property
    def exact_standard_error(self) -> float:
        return math.sqrt(self.exact_variance / self.values.size)

    @property
    def error_bar(self) -> float | None:
        """`exact_standard_error`, if 1.96 of it covers often enough at this n."""
        error, terms = self.exact_standard_error, self._problem.terms()
        return error if terms.vouch(error / self.length, self.values.size) else None

    def exact_standard_error_at(self, n: Floats) -> Floats:
        return np.sqrt(self.exact_variance / n)

    def z_score(self, estimate: float) -> float | None:
        """How many standard errors an estimate from n draws is off. None if there is no telling."""
        error = self.exact_standard_error
        return (estimate - self.exact) / error if 0 < error < math.inf else None

    @property
    def exact_antithetic_variance(self) -> float | None:
        """As `exact_variance`, per evaluation of h. None if infinite or not established."""
        variance = antithetic_variance(self._problem)
        return None if variance is None else self.length * self.length * variance

    @property
    def exact_antithetic_gain(self) -> float | None:
        """How many plain draws an antithetic one is worth."""
        return gain(self._problem, antithetic_variance(self._problem))

    @property
    def exact_control_variance(self) -> float | None:
        """As `exact_variance`, at the best coefficient. None if unknown, or without a control."""
        return self.controlled.exact_variance if self.controlled else None

    @property
    def exact_stratified_variance(self) -> float | None:
        """As `exact_variance`, with equal draws in each stratum. None if unknown, or without."""
        return self.stratified.exact_variance if self.stratified else None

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
    def repeat_errors(self) -> Floats:
        """The standard error that each plain repeat reported for itself."""
        return self._reported["plain"]

    @property
    def repeat_intervals(self) -> tuple[Floats, Floats]:
        """The lower and upper ends of each plain repeat's 95% interval."""
        estimates = self.repeats["plain"].last if self.repeats else np.empty(0)
        with np.errstate(invalid="ignore"):
            return Running(estimates, self.repeat_errors).band

    @property
    def covered(self) -> Bools | None:
        """Whether each plain repeat's 95% interval holds the exact value, if there are both."""
        return self._covered("plain")

    @property
    def coverage(self) -> float | None:
        return self.coverage_of("plain")[0]

    @property
    def coverage_error(self) -> float | None:
        """The standard error of `coverage`: at least that of intervals that do cover 95%."""
        return self.coverage_of("plain")[1]

    def coverage_of(self, design: str) -> tuple[float | None, float | None]:
        """`coverage` and `coverage_error` for "plain", "control" or "stratified"."""
        if (covered := self._covered(design)) is None:
            return None, None
        coverage, count = float(covered.mean()), covered.size
        chance = min(max(coverage, 0.5), 0.95)
        error = share(coverage, 0.95, count).error and math.sqrt(chance * (1 - chance) / count)
        return coverage, error

    def _covered(self, design: str) -> Bools | None:
        reported = self._reported.get(design)
        if reported is None or np.isnan(reported).all() or not math.isfinite(self.exact):
            return None
        errors = np.abs(self.repeats[design].last - self.exact)
        return errors <= Z95 * reported + 1e-12 * abs(self.exact)

    def _rival(self, design: str) -> Floats:
        n, rng = self.values.size, copy.deepcopy(self._rival_streams[design])
        return running_mean(self._problem.values(DESIGNS[design](self._problem, n, rng)))

    def heading(self) -> str:
        return heading_of(self)

    def figures(self) -> list[Figure]:
        return figures_of(self)

    def table(self) -> dict[str, NDArray[Any]]:
        table = _coordinates(self.samples) | {
            "value": self.values,
            "estimate": self.running.estimate,
            "standard_error": self.running.standard_error,
        }
        if self.controlled:
            table["control_value"] = self.controlled.controls
        if self.stratified:
            table |= _coordinates(self.stratified.samples, "stratified_")
            table["stratified_value"] = self.stratified.values
        for design, reduction in self.reductions.items():
            table[f"{design}_estimate"] = reduction.running.estimate
            table[f"{design}_standard_error"] = reduction.running.standard_error
        return table


def _coordinates(points: Floats, prefix: str = "") -> dict[str, Floats]:
    columns = points.reshape(len(points), -1).T
    return {prefix + name: column for name, column in zip("xy", columns, strict=False)}
