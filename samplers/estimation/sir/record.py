"""The record of sampling importance resampling."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core.caching import cached_property
from samplers.core.error_bars import Estimate
from samplers.core.runs import Floats, Ints, Run
from samplers.core.summary import Figure
from samplers.core.terms import Terms
from samplers.core.weights import effective_size
from samplers.densities.base import Density
from samplers.densities.draw_estimates import sample_moments
from samplers.estimation.effective_size import running_ess
from samplers.estimation.sir.circular_statistics import Circular, of_law, of_sample, wrapped_density
from samplers.estimation.sir.exact import Stages, mode
from samplers.estimation.sir.likelihood import LogLikelihood
from samplers.estimation.sir.priors import Prior
from samplers.estimation.sir.resampling import expected_distinct
from samplers.estimation.sir.summary import figures_of
from samplers.formula import Formula

#: With a smaller exact ESS, a variance or a logarithm is too biased for a ±.
_LEAST_ESS = 10
#: A stage with less of the variance than this cannot make the sum of the two lumpy.
_MINOR = 0.1
#: Beyond this error in radians, the direction is too unsure for the delta method.
_WIDEST_TURN = 0.25


@dataclass(frozen=True, kw_only=True, eq=False)
class SIRRun(Run):
    #: With a prior, this is the posterior.
    target: Density
    proposal: Density
    prior: Prior | None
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
    _stages: Stages = field(repr=False)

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
        """Its standard error: the weights' exact coefficient of variation over √m.

        As every standard error here, it is inf where 1.96 of it would not cover often enough.
        """
        m, share = self.weights.size, self.exact_ess_share
        if m * share < _LEAST_ESS:
            return math.inf
        error = math.sqrt(max(0.0, round(1 / share - 1, 9)) / m)
        vouched = Terms(self._stages.weights, self._stages.chances).vouch(error, m)
        return math.inf if vouched is None else error

    def standard_error(self, h: Callable[[Floats], Floats]) -> float:
        """Of the resample's mean of h: the error of the weighted mean, and that of picking.

        Both come from the exact laws, since draws that lack the rare large weights do not show
        them. The picks count as multinomial, which overstates the error of systematic ones.
        """
        with np.errstate(all="ignore"):
            values = np.asarray(h(self._stages.cells.x), dtype=float)
        stages = self._stages.weighing(values), self._stages.picking(values)
        sizes = self.weights.size, self.picks.size
        errors = [terms.sd / math.sqrt(size) for terms, size in zip(stages, sizes, strict=True)]
        total = math.hypot(*errors)
        for terms, size, error in zip(stages, sizes, errors, strict=True):
            if error > math.sqrt(_MINOR) * total and terms.vouch(error, size) is None:
                return math.inf
        return total if total < math.inf else math.inf

    @cached_property
    def moments(self) -> tuple[Estimate, Estimate]:
        """The resample's mean and variance, beside the target's."""
        f = self.target
        mean, variance = sample_moments(self.samples, f, None)
        if mean.simulated is None or not 0 < f.variance < math.inf:
            return mean, variance
        of_mean, of_variance = self.standard_error(lambda x: x), math.inf
        if min(self.picks.size, self.weights.size * self.exact_ess_share) >= _LEAST_ESS:
            # The variance is taken about the resample's own mean, whose error enters squared.
            of_squares = self.standard_error(lambda x: (x - f.mean) ** 2)
            of_variance = math.hypot(of_squares, 2 * of_mean * of_mean)
        return (
            mean._replace(error=of_mean if of_mean < math.inf else None),
            variance._replace(error=of_variance if of_variance < math.inf else None),
        )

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
            return Circular(None, math.inf)
        turn = self.standard_error(lambda x: np.sin(x - direction)) / length
        if not turn < _WIDEST_TURN:
            return Circular(math.inf, math.inf)
        # An error across the mean direction lengthens the resultant, by half its square.
        return Circular(turn, math.hypot(along, length * turn * turn))

    def exact_circular_density(self, angles: Floats) -> Floats | None:
        """The target wrapped round the circle. None if it is discrete or spans many turns."""
        return wrapped_density(self.target, angles)

    @property
    def exact_mode(self) -> float:
        return mode(self.target)

    def heading(self) -> str:
        goal = self.target.text if self.prior is None else "the posterior"
        return (
            f"Importance resampling: {self.picks.size:,} picks for {goal}, from "
            f"{self.weights.size:,} draws of {self.proposal.text}"
        )

    def figures(self) -> list[Figure]:
        return figures_of(self, circular=False)

    def circular_figures(self) -> list[Figure]:
        """The same, for values that are angles in radians."""
        return figures_of(self, circular=True)

    def table(self) -> dict[str, NDArray[Any]]:
        return {"draw": self.proposals, "weight": self.weights, "copies": self.copies}
