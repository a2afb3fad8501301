"""The records of a control variate and of strata, each beside the plain run of the same n."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from samplers.core.caching import cached_property
from samplers.core.error_bars import Running, running_average
from samplers.core.runs import Floats, Ints
from samplers.core.terms import Terms
from samplers.estimation.monte_carlo import designs, exact
from samplers.estimation.monte_carlo.problem import Problem
from samplers.estimation.sample_size import are_lopsided


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Reduction(ABC):
    """An estimate from n evaluations of h. An exact figure is None if it is not established."""

    #: What is averaged, as in the plain run.
    values: Floats
    _problem: Problem = field(repr=False)

    @cached_property
    def running(self) -> Running:
        """The estimate and its own standard error after each draw; NaN until they are defined."""
        return self._running()

    @property
    def estimate(self) -> float:
        return float(self.running.estimate[-1])

    @property
    def standard_error(self) -> float:
        return float(self.running.standard_error[-1])

    @property
    def variance(self) -> float:
        """The run's estimate of `exact_variance`."""
        return self.values.size * self.standard_error * self.standard_error / self._surcharge

    @property
    def exact_variance(self) -> float | None:
        """n times the variance of the estimate, for large n."""
        variance, size = self._exact.variance, self._problem.size
        return variance and size * size * variance

    @property
    def exact_variance_here(self) -> float | None:
        """`exact_variance` at this n, if n is large enough for that to be known."""
        variance = self.exact_variance
        return None if variance is None or self._too_few else variance * self._surcharge

    def exact_standard_error_at(self, n: Floats) -> Floats:
        variance = self.exact_variance
        return np.sqrt((math.nan if variance is None else variance) / n)

    @property
    def exact_gain(self) -> float | None:
        """How many plain draws one of these is worth."""
        return exact.gain(self._problem, self._exact.variance)

    @property
    def error_bar(self) -> float | None:
        """The exact standard error, if 1.96 of it covers often enough at this n."""
        variance, terms, n = self.exact_variance_here, self.terms, self.values.size
        if variance is None or terms is None:
            return 0.0 if variance == 0 else None
        error = math.sqrt(variance / n)
        return error if terms.vouch(error / self._problem.size, n) else None

    @property
    def trusted_from(self) -> float:
        """The n from which the run's own 95% interval keeps its promise; inf if not by the end."""
        terms, n = self.terms, self.values.size
        if not (terms and self.error_bar):
            return math.inf
        tried = [*(2**k for k in range(n.bit_length())), n]
        sizes = (m for m in tried if m >= self._least_for_band)
        return next((m for m in sizes if not are_lopsided(terms, m)), math.inf)

    @property
    def terms(self) -> Terms | None:
        """The law of the terms that make the error, if it is nearly their mean at this n."""
        return None if self._too_few else self._exact.terms

    @property
    def _surcharge(self) -> float:
        return 1.0

    @property
    @abstractmethod
    def _least_for_band(self) -> float: ...

    @property
    @abstractmethod
    def _too_few(self) -> bool: ...

    @property
    @abstractmethod
    def _exact(self) -> exact.Reduced: ...

    @abstractmethod
    def _running(self) -> Running: ...

    def __repr__(self) -> str:
        return f"{type(self).__name__}: {self.estimate:.6g} ± {self.standard_error:.2g}"


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Controlled(Reduction):
    """The plain run's draws, corrected by a function g whose mean is known."""

    #: g at each draw, scaled as `values` are.
    controls: Floats
    _control: Problem = field(repr=False)

    @property
    def g(self) -> Any:
        return self._control.h

    @property
    def exact_mean(self) -> float:
        """Of `controls`."""
        return self._control.size * self._control.mean().value

    @property
    def is_used(self) -> bool:
        """A constant cannot correct anything, and nor can a g whose mean is not known."""
        return exact.has_mean(self._control) and self._control.variance().value != 0

    @property
    def coefficients(self) -> Floats:
        """The slope of h against g, fitted to the draws so far."""
        return self._fit[1]

    @property
    def coefficient(self) -> float:
        return float(self.coefficients[-1])

    @property
    def exact_coefficient(self) -> float | None:
        """The best one: Cov(h, g) / Var g."""
        return self._exact.coefficient

    @property
    def exact_correlation(self) -> float | None:
        return self._exact.correlation

    @cached_property
    def _fit(self) -> tuple[Running, Floats]:
        if not self.is_used:
            return running_average(self.values), np.zeros_like(self.values)
        return designs.controlled_average(self.values, self.controls, self.exact_mean)

    def _running(self) -> Running:
        return self._fit[0]

    @property
    def _exact(self) -> exact.Reduced:
        return exact.with_control(self._problem, self._control)

    @property
    def _too_few(self) -> bool:
        return self.values.size < max(3, self._exact.fitted_from)

    @property
    def _least_for_band(self) -> float:
        return max(30, 3 * self._exact.fitted_from)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Stratified(Reduction):
    """Draws of its own, as many in each of `count` equally likely strata."""

    #: How many parts each variable's range is cut into.
    strata: int
    samples: Floats
    #: For each draw and variable, the part that it was drawn in, from 0.
    places: Ints

    @property
    def count(self) -> int:
        return int(self.strata**self._problem.dimension)

    @cached_property
    def edges(self) -> Floats:
        """Where the parts begin and end, with a column for each variable. An end may be inf."""
        u = np.linspace(0, 1, self.strata + 1)[:, None].repeat(self._problem.dimension, axis=1)
        return self._problem.at(u).reshape(u.shape)

    def _running(self) -> Running:
        return designs.stratified_average(self.values, self.count)

    @property
    def _exact(self) -> exact.Reduced:
        return exact.with_strata(self._problem, self.strata)

    @property
    def _too_few(self) -> bool:
        return self.values.size < self.count

    @property
    def terms(self) -> Terms | None:
        # With a few draws in each stratum, a few strata can make all the error, which is lumpy.
        terms, n = super().terms, self.values.size
        return terms if terms and (n >= 30 * self.count or n >= 20 * terms.kurtosis) else None

    @property
    def _least_for_band(self) -> float:
        # Each stratum's own mean takes up one of its draws.
        terms = self._exact.terms
        lumpy = min(30 * self.count, 20 * terms.kurtosis) if terms else math.inf
        return max(2 * self.count, self.count + 30, lumpy)

    @property
    def _surcharge(self) -> float:
        """The factor by which an unfinished round raises the variance."""
        n, count = self.values.size, self.count
        rounds, extra = divmod(n, count)
        return n * (extra / (rounds + 1) + (count - extra) / rounds) / count**2 if rounds else 1.0


def with_control(problem: Problem, control: Problem, points: Floats, values: Floats) -> Controlled:
    controls = control.values(points)
    return Controlled(values=values, controls=controls, _problem=problem, _control=control)


def with_strata(problem: Problem, n: int, strata: int, rng: np.random.Generator) -> Stratified:
    points, places = designs.stratified(problem, n, strata, rng)
    values = problem.values(points)
    return Stratified(values=values, strata=strata, samples=points, places=places, _problem=problem)
