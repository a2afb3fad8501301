"""How a chain proposes y from x.

Every move here has q(y|x) = g(y)·s(x, y) with s symmetric, so its Hastings factor
q(x|y)/q(y|x) is g(x)/g(y). For a plain walk g is 1, for a log-normal walk it is 1/x, and for an
independence chain it is the proposal's density.
"""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erf

from samplers.core.randomness import open_uniforms
from samplers.core.runs import Floats
from samplers.densities.base import Density

WALKS = ("uniform", "normal", "lognormal", "independent")


@dataclass(frozen=True)
class Walk:
    """A step uniform on ±δ or normal with sd δ, taken on x, or on log x if "lognormal".

    On the integers a step is rounded away from 0, so it is never 0.
    """

    kind: str
    delta: float
    discrete: bool = False

    @property
    def logarithmic(self) -> bool:
        return self.kind == "lognormal"

    @property
    def propose(self) -> Callable[[Any, Any], Any]:
        """y, from x and one of the numbers that `draw` gives."""
        return operator.mul if self.logarithmic else operator.add

    def draw(self, n: int, rng: np.random.Generator) -> Floats:
        unit = 2 * open_uniforms(rng, n) - 1 if self.kind == "uniform" else rng.standard_normal(n)
        steps = self.delta * unit
        if self.logarithmic:
            return np.exp(np.clip(steps, -700, 700))
        return np.copysign(np.ceil(np.abs(steps)), steps) if self.discrete else steps

    def log_g(self, x: ArrayLike) -> Floats:
        if not self.logarithmic:
            return np.zeros(np.shape(x))
        with np.errstate(divide="ignore"):
            return np.asarray(-np.log(np.maximum(x, 0.0)))

    def log_weight(self, log_f: Callable[[float], float]) -> Callable[[float], float]:
        """log f/g up to a constant, for one float at a time."""
        if self.logarithmic:
            return lambda x: log_f(x) + math.log(x) if x > 0 else -math.inf
        return log_f

    def chance_between(self, x: Floats, y: Floats) -> Floats:
        """P(the proposal from x falls short of y) − ½, where landing on y counts half.

        A log-normal walk takes log x and log y.
        """
        d = y - x
        if not self.discrete:
            return self.centred_cdf(d)
        reach = np.abs(d)
        short = self.centred_cdf(np.maximum(np.ceil(reach) - 1, 0))
        return np.asarray(np.sign(d) * (short + self.centred_cdf(np.floor(reach))) / 2)

    def centred_cdf(self, d: Floats) -> Floats:
        """P(step ≤ d) − ½ before any rounding. Without the ½, a huge δ loses no digits."""
        with np.errstate(over="ignore"):
            z = d / self.delta
        return np.asarray(np.clip(z, -1, 1) if self.kind == "uniform" else erf(z / 2**0.5)) / 2


@dataclass(frozen=True)
class Independent:
    """y is drawn from `proposal`, wherever the chain stands."""

    proposal: Density
    kind = "independent"
    logarithmic = False

    @staticmethod
    def propose(x: Any, y: Any) -> Any:
        return y

    def draw(self, n: int, rng: np.random.Generator) -> Floats:
        return self.proposal.sample(n, rng)

    def log_g(self, x: ArrayLike) -> Floats:
        return np.asarray(self.proposal.logpdf(x))

    def log_weight(self, log_f: Callable[[float], float]) -> Callable[[float], float]:
        """log f/g up to a constant, for one float at a time."""
        log_g = self.proposal.scalar_log_typed
        return lambda x: log_f(x) - log_g(x)

    def chance_between(self, x: Floats, y: Floats) -> Floats:
        """P(the proposal falls short of y) − ½, where landing on y counts half."""
        g = self.proposal
        if not g.discrete:
            return np.asarray(g.cdf(y) - 0.5)
        return np.asarray((g.cdf(np.ceil(y) - 1) + g.cdf(np.floor(y)) - 1) / 2)


Move = Walk | Independent


def any_step(move: Move) -> Move:
    """One move that stands for all those with the same g, as the key of a cache."""
    if isinstance(move, Independent):
        return move
    return Walk("lognormal" if move.logarithmic else "uniform", 1.0)
