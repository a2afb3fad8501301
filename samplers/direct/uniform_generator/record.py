"""The record of a generator's run."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core.caching import cached_property
from samplers.core.figures import merged
from samplers.core.runs import Floats, Run
from samplers.core.summary import Figure
from samplers.core.wording import counted
from samplers.densities.base import Density
from samplers.densities.families.catalogue import family
from samplers.densities.fit_tests import Fit, goodness_of_fit
from samplers.direct.serial_tests import correlation, serial_test
from samplers.direct.uniform_generator.cycles import Cycle
from samplers.direct.uniform_generator.spectral_test import Planes
from samplers.direct.uniform_generator.summary import pair_figures, triple_figures

#: With fewer numbers, the correlation's bias of −1/n is too large for its standard error.
_FEWEST_FOR_CORRELATION = 10


@dataclass(frozen=True, kw_only=True, eq=False)
class UniformGeneratorRun(Run):
    """The numbers of one generator, with what theory says about it."""

    generator: str
    #: The state before the first step; None for PCG64.
    start: int | float | None
    #: The state after each step: exact integers for a congruential generator.
    states: NDArray[Any]
    samples: Floats
    #: What the histogram should settle on: uniform, or the logistic map's Beta(½, ½).
    law: Density
    #: None if it is not known: the logistic map has not repeated yet, or digits are refilled.
    cycle: Cycle | None
    #: a, c and m of a congruential generator.
    constants: tuple[int, int, int] | None = None
    #: Its most widely spaced lines (2), planes (3) and hyperplanes (4).
    planes: dict[int, Planes] | None = None
    #: Of successive values, in exact arithmetic for a map and for an ideal source otherwise.
    exact_correlation: float = 0.0

    @property
    def period(self) -> int | None:
        return self.cycle.period if self.cycle else None

    @cached_property
    def correlation(self) -> float | None:
        """Of each value with the next."""
        return correlation(self.samples[:-1], self.samples[1:])

    @property
    def correlation_error(self) -> float:
        """Its standard error, if the numbers are independent. It is inf if they are very few."""
        n = self.samples.size
        return 1 / math.sqrt(n) if n >= _FEWEST_FOR_CORRELATION else math.inf

    @cached_property
    def _levels(self) -> Floats:
        return np.asarray(self.law.cdf(self.samples))

    @cached_property
    def fit(self) -> Fit | None:
        """A test of uniformity. It cannot see the order of the numbers."""
        return goodness_of_fit(self.samples, family("uniform", 0, 1))

    @cached_property
    def pairs_fit(self) -> Fit | None:
        """A test that pairs are independent draws from `law`."""
        return serial_test(self._levels, 2)

    @cached_property
    def triples_fit(self) -> Fit | None:
        return serial_test(self._levels, 3)

    def heading(self) -> str:
        return f"The {self.generator} generator: {counted(self.samples.size, 'number')}"

    def figures(self) -> list[Figure]:
        return merged(pair_figures(self), triple_figures(self))

    def table(self) -> dict[str, NDArray[Any]]:
        return {"state": self.states, "uniform": self.samples}
