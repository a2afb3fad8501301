"""An average with its standard error: of all the draws, and after each one."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from samplers.core import checks
from samplers.core.runs import Floats

Z95 = float(ndtri(0.975))


@dataclass(frozen=True, eq=False)
class Running:
    """The estimate and its standard error after 1, 2, ... draws; NaN until they are defined."""

    estimate: Floats
    standard_error: Floats

    @property
    def band(self) -> tuple[Floats, Floats]:
        """The lower and upper ends of the usual 95% interval."""
        half = Z95 * self.standard_error
        return self.estimate - half, self.estimate + half


def average(values: Floats, weights: Floats | None = None) -> tuple[float, float]:
    """The mean and its standard error, which is inf for one draw.

    With `weights` it is the self-normalised Σwh / Σw, with the delta method's standard error.
    """
    n = values.size
    with np.errstate(all="ignore"):
        mean = float(np.average(values, weights=weights))
        spread = values - mean
        if weights is not None:
            spread *= weights
        unit = _unit(spread)
        spread /= unit
        root = unit * math.sqrt(np.square(spread, out=spread).sum())
    if n == 1 or not math.isfinite(mean):
        return mean, math.inf
    return mean, root / (math.sqrt(n * (n - 1)) if weights is None else float(weights.sum()))


def running_average(values: Floats, weights: Floats | None = None) -> Running:
    """`average` of the first 1, 2, ... draws."""
    count = np.arange(1.0, values.size + 1)
    w = np.ones_like(values) if weights is None else weights
    with np.errstate(all="ignore"):
        total = np.cumsum(w)
        estimate = np.cumsum(w * values) / total
        # Sums of squares keep their digits when taken about one of the values.
        centre = values[np.argmax(w > 0)]
        unit = _unit(values - centre)
        d, shift, w2 = (values - centre) / unit, (estimate - centre) / unit, w * w
        squares = np.cumsum(w2 * d * d) - 2 * shift * np.cumsum(w2 * d) + shift**2 * np.cumsum(w2)
        divisor = np.sqrt(count * (count - 1)) if weights is None else total
        error = unit * np.sqrt(np.maximum(squares, 0)) / divisor
    error[0] = np.nan
    return Running(estimate, error)


def draws_needed(variance: float, precision: float) -> float:
    """The n that gives a 95% interval of ± `precision`: a whole number, or inf."""
    precision = checks.positive("precision", precision)
    n = Z95**2 * variance / precision / precision
    return max(1, math.ceil(n)) if math.isfinite(n) else math.inf


def _unit(values: Floats) -> float:
    """A scale to divide by, so that squares neither overflow nor underflow."""
    largest = max(float(values.max()), -float(values.min()))
    return largest if 0 < largest < math.inf else 1.0
