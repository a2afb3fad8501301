"""The record of sampling importance resampling."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core.caching import cached_property
from samplers.core.runs import Floats, Ints, Run
from samplers.core.weights import effective_size
from samplers.densities.base import Density
from samplers.estimation.effective_size import running_ess
from samplers.estimation.sir.circular_statistics import Circular, of_law, of_sample, wrapped_density
from samplers.estimation.sir.exact import mode
from samplers.estimation.sir.likelihood import LogLikelihood
from samplers.estimation.sir.resampling import expected_distinct
from samplers.formula import Formula


@dataclass(frozen=True, kw_only=True, eq=False)
class SIRRun(Run):
    #: With a prior, this is the posterior.
    target: Density
    proposal: Density
    prior: Density | None
    likelihood: Formula | None
    data: Floats | None
    resampling: str
    #: The m draws, log f/g at each (f as typed), and the weights, which sum to 1.
    proposals: Floats
    log_weights: Floats
    weights: Floats
    #: For each of the n resampled values, its point in (0, 1) and the draw that this picked.
    uniforms: Floats
    picks: Ints
    #: What `ess` / m tends to; 0 if the weights have infinite variance.
    exact_ess_share: float
    _log_likelihood: LogLikelihood | None = field(repr=False)

    @cached_property
    def samples(self) -> Floats:
        return self.proposals[self.picks]

    @cached_property
    def ess(self) -> float:
        return effective_size(self.log_weights)

    @property
    def running_ess(self) -> Floats:
        """`ess` of the first 1, 2, ... draws."""
        return running_ess(self.log_weights)

    @cached_property
    def copies(self) -> Ints:
        """How often each draw was picked."""
        return np.bincount(self.picks, minlength=self.proposals.size)

    @property
    def distinct(self) -> int:
        """The number of different draws in the resample."""
        return int(np.count_nonzero(self.copies))

    @property
    def running_distinct(self) -> Ints:
        """`distinct` after each pick."""
        firsts = np.unique(self.picks, return_index=True)[1]
        return np.cumsum(np.bincount(firsts, minlength=self.picks.size))

    @property
    def expected_distinct(self) -> float:
        """The mean of `distinct`, given these weights."""
        return expected_distinct(self.weights, self.picks.size, self.resampling)

    @property
    def log_normalizer(self) -> float:
        """The log of the mean weight, which estimates `target.log_normalizer`."""
        return float(self.log_weights.max() - math.log(self.weights.max() * self.weights.size))

    @property
    def log_normalizer_error(self) -> float:
        """Its standard error: the weights' coefficient of variation over √m."""
        return math.sqrt(max(0.0, 1 / self.ess - 1 / self.weights.size))

    def standard_error(self, h: Callable[[Floats], Floats]) -> float:
        """Of the resample's mean of h: the error of the weighted mean, and that of picking.

        The picks count as multinomial, which overstates the error of systematic ones.
        """
        with np.errstate(all="ignore"):
            w, values = self.weights, h(self.proposals)
            squares = np.where(w > 0, values - np.sum(w * values, where=w > 0), 0) ** 2
            return math.sqrt(np.sum(w * w * squares) + np.sum(w * squares) / self.picks.size)

    @cached_property
    def circular(self) -> Circular:
        """The mean direction and resultant length of the resample, as angles in radians."""
        return of_sample(self.samples)

    @cached_property
    def exact_circular(self) -> Circular:
        return of_law(self.target)

    @property
    def circular_errors(self) -> Circular:
        """The standard errors of `circular`, by the delta method."""
        direction, length = self.exact_circular
        along = self.standard_error(lambda x: np.cos(x - (direction or 0)))
        if direction is None:
            return Circular(None, along)
        return Circular(self.standard_error(lambda x: np.sin(x - direction)) / length, along)

    def exact_circular_density(self, angles: Floats) -> Floats | None:
        """The target wrapped round the circle. None if it is discrete or spans many turns."""
        return wrapped_density(self.target, angles)

    @property
    def exact_mode(self) -> float:
        return mode(self.target)

    def table(self) -> dict[str, NDArray[Any]]:
        return {"draw": self.proposals, "weight": self.weights, "copies": self.copies}
