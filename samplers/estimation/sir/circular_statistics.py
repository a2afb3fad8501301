"""Summaries of angles, for which 0 and 2π are the same point."""

import cmath
import math
from typing import NamedTuple

import numpy as np

from samplers.core.runs import Floats
from samplers.densities.analysis.integrals import expectation
from samplers.densities.base import Density

_MOST_TURNS = 12


class Circular(NamedTuple):
    """The direction, from 0 to 2π, and the length of the mean of (cos θ, sin θ)."""

    #: None if the length is 0.
    mean: float | None
    resultant: float


def of_sample(angles: Floats) -> Circular:
    return _polar(complex(np.cos(angles).mean(), np.sin(angles).mean()))


def of_law(law: Density) -> Circular:
    return _polar(complex(expectation(law, np.cos).value, expectation(law, np.sin).value))


def wrapped_density(law: Density, angles: Floats) -> Floats | None:
    """The density of X mod 2π, at angles from 0 to 2π."""
    low, high = law.window
    if law.discrete or not high - low < _MOST_TURNS * math.tau:
        return None
    turns = range(math.floor(low / math.tau), math.floor(high / math.tau) + 1)
    inside = np.clip(angles, 1e-9, math.tau - 1e-9)
    return np.nan_to_num(np.sum([law.pdf(inside + math.tau * turn) for turn in turns], axis=0))


def _polar(mean: complex) -> Circular:
    if abs(mean) < 1e-9:
        return Circular(None, 0.0)
    return Circular(cmath.phase(mean) % math.tau, min(abs(mean), 1.0))
