"""The one model of a law on the line, used as target and as proposal."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from samplers.core.findings import Finding
from samplers.core.randomness import open_uniforms
from samplers.core.runs import Floats, Interval


@dataclass(frozen=True)
class Parameter:
    """A number in a law that can be tuned.

    `name` is unique within the law. `low` and `high` are a useful range for a slider, not the
    limits of what is valid.
    """

    name: str
    value: float
    low: float
    high: float
    integer: bool = False
    log: bool = False


class Density(ABC):
    """A law on the real line, or on the integers if `discrete`. Immutable.

    `pdf`, `logpdf`, `cdf`, `sf`, `ppf` and `isf` are normalised. They take a number or an array
    and return the same shape. For a discrete law `pdf` is the mass function.

    Make one with `density`. Every sampler sees its target and proposal through this one class, so
    a typed formula serves wherever a named law does. Methods that need f only up to a constant use
    `log_typed`. Nothing raises for a moment that does not exist: it is infinite or NaN.

    >>> import samplers
    >>> law = samplers.density("Exponential(2)")
    >>> law.support, law.mean, round(float(law.cdf(1)), 4)
    ((0.0, inf), 0.5, 0.8647)
    >>> law.with_parameters(rate=4).text
    'Exponential(4)'
    >>> samplers.density("Cauchy(0, 1)").mean
    nan
    """

    discrete: bool = False
    #: The smallest interval that holds all the mass. Its ends may be infinite.
    support: Interval
    #: Log of the integral (or sum) of the density as typed; 0 for a named family.
    log_normalizer: float = 0.0
    #: A named law's text reads back as the same law. A formula's leaves out its support and its
    #: other options, which `repr` has; a callable's is its name.
    text: str
    #: What was understood, typeset. It holds nothing of the user's text but checked tokens.
    latex: str
    #: Plain text that says which convention was taken, such as "shape 2, rate 5".
    convention: str = ""
    #: Sentences on what was assumed in reading a text, such as a letter's value. They are no fault.
    notes: tuple[str, ...] = ()
    #: Doubts about the analysis of this law, which every sampler passes on.
    findings: tuple[Finding, ...] = ()

    @abstractmethod
    def log_typed(self, x: ArrayLike) -> Any:
        """Log of the density as typed: -inf off the support, +inf at a pole, never NaN."""

    @property
    @abstractmethod
    def scalar_log_typed(self) -> Callable[[float], float]:
        """`log_typed` for one float at a time, fast enough for a Markov chain's loop."""

    @abstractmethod
    def cdf(self, x: ArrayLike) -> Any:
        """P(X ≤ x)."""

    @abstractmethod
    def sf(self, x: ArrayLike) -> Any:
        """P(X > x), accurate in the right tail."""

    @abstractmethod
    def ppf(self, u: ArrayLike) -> Any:
        """The smallest x with P(X ≤ x) ≥ u."""

    @abstractmethod
    def isf(self, u: ArrayLike) -> Any:
        """The smallest x with P(X > x) ≤ u, accurate for tiny u."""

    @property
    @abstractmethod
    def mean(self) -> float:
        """±inf if one tail makes the mean infinite, NaN if both leave it undefined."""

    @property
    @abstractmethod
    def variance(self) -> float:
        """inf if it diverges, NaN if there is no finite mean to measure it from."""

    @property
    @abstractmethod
    def knots(self) -> Floats:
        """Sorted finite points that resolve every peak, jump, kink and pole of the law.

        Between two neighbours the density is smooth, so integrals and searches start here.
        """

    @property
    def pieces(self) -> tuple[Interval, ...]:
        """The disjoint intervals, in order, that make up the support once gaps are left out."""
        return (self.support,)

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        """The numbers that `with_parameters` can change."""
        return ()

    def with_parameters(self, **values: float) -> "Density":
        """The same kind of law with some of its `parameters` changed."""
        if values:
            raise TypeError(f"{self.text} has no parameter {next(iter(values))}")
        return self

    def logpdf(self, x: ArrayLike) -> Any:
        return self.log_typed(x) - self.log_normalizer

    def pdf(self, x: ArrayLike) -> Any:
        with np.errstate(over="ignore"):
            return np.exp(self.logpdf(x))

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        """n independent draws. From the same generator, a larger n extends the same draws."""
        return np.asarray(self.ppf(open_uniforms(rng, n)), dtype=float)

    @property
    def window(self) -> Interval:
        """A finite interval to draw: all of a light-tailed law, the bulk of a heavy-tailed one."""
        low, q1, q3, high = (float(x) for x in self.ppf([2e-4, 0.05, 0.95, 1 - 2e-4]))
        reach = 1.25 * (q3 - q1)
        if self.discrete:
            reach = float(np.ceil(reach)) + 3
        low, high = max(low, q1 - reach), min(high, q3 + reach)
        near = 0.5 * (high - low)
        start, end = self.support
        return (start if low - start <= near else low, end if end - high <= near else high)
