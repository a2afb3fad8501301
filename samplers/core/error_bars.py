"""An average with its standard error: of all the draws, and after each one."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import betainc, ndtri

from samplers.core import checks
from samplers.core.runs import Floats

Z95 = float(ndtri(0.975))
#: A standard error is given only if 1.96 of it covers the exact value in this share of runs.
LEAST_COVERAGE = 0.92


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


class Estimate(NamedTuple):
    """A run's figure beside the exact one, with its standard error.

    None is for what is unknown, and for an error that would not reach `LEAST_COVERAGE`.
    """

    simulated: float | None
    exact: float
    error: float | None = None


def share(observed: float, exact: float, n: int) -> Estimate:
    """The share of n independent tries that succeed, each with the chance `exact`."""
    error = math.sqrt(max(0.0, exact * (1 - exact)) / n)
    covers = _share_stays(exact - Z95 * error, exact + Z95 * error, exact, n)
    return Estimate(observed, exact, error if covers or not error else None)


def tries_per_success(successes: int, chance: float, n: int) -> Estimate:
    """n over the successes. Being 1/share, its error is the share's over the share squared."""
    found = n / successes if successes else math.inf
    if not 0 < chance < 1:
        return Estimate(found, 1 / chance if chance else math.inf)
    relative = math.sqrt((1 - chance) / chance / n)
    most = chance / (1 - Z95 * relative) if Z95 * relative < 1 else 1.0
    covers = _share_stays(chance / (1 + Z95 * relative), most, chance, n)
    return Estimate(found, 1 / chance, relative / chance if covers else None)


def _share_stays(low: float, high: float, chance: float, n: int) -> bool:
    """Whether the binomial law keeps the share of successes between these often enough."""

    def at_least(k: int) -> float:
        return 1.0 if k <= 0 else 0.0 if k > n else float(betainc(k, n - k + 1, chance))

    if not 0 < chance < 1:
        return False
    return at_least(math.ceil(n * low)) - at_least(math.floor(n * high) + 1) >= LEAST_COVERAGE


def quantile_error(level: float, density: float, n: int) -> float:
    """The standard error of a quantile of n draws, given the density there."""
    return math.sqrt(level * (1 - level) / n) / density if density else math.inf


def moment_errors(variance: float, kurtosis: float, n: float) -> tuple[float, float]:
    """The standard errors of the mean and of the variance of n > 1 independent draws."""
    return math.sqrt(variance / n), variance * math.sqrt(max(0, kurtosis - (n - 3) / (n - 1)) / n)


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


def running_mean(values: Floats) -> Floats:
    """The estimate of `running_average` alone, at a fraction of the cost."""
    with np.errstate(all="ignore"):
        return np.cumsum(values) / np.arange(1.0, values.size + 1)


def log_draws_needed(log_variance: float, precision: float) -> float:
    """The log of `draws_needed` before rounding, which outlives an overflow."""
    return log_variance + 2 * (math.log(Z95) - math.log(precision))


def draws_needed(variance: float, precision: float) -> float:
    """The n that gives a 95% interval of ± `precision`: a whole number, or inf."""
    precision = checks.positive("precision", precision)
    n = Z95**2 * variance / precision / precision
    return max(1, math.ceil(n)) if math.isfinite(n) else math.inf


def _unit(values: Floats) -> float:
    """A scale to divide by, so that squares neither overflow nor underflow."""
    largest = max(float(values.max()), -float(values.min()))
    return largest if 0 < largest < math.inf else 1.0
