"""Confidence intervals from a bootstrap distribution (Efron and Tibshirani 1993, ch. 13-14)."""

import numpy as np
from scipy.special import ndtr, ndtri

from samplers.core.runs import Floats, Interval


class UndefinedInterval(Exception):
    """The interval does not exist for these data. The message is the reason."""


def percentile(replicates: Floats, confidence: float) -> Interval:
    low, high = np.quantile(replicates, [(1 - confidence) / 2, (1 + confidence) / 2])
    return float(low), float(high)


def basic(percentile_interval: Interval, estimate: float) -> Interval:
    """The percentile interval reflected about the estimate."""
    low, high = percentile_interval
    return 2 * estimate - high, 2 * estimate - low


def bca(replicates: Floats, estimate: float, jackknife: Floats, confidence: float) -> Interval:
    """The percentile interval at levels corrected for bias (z0) and for skewness (a)."""
    if not np.isfinite(jackknife).all():
        raise UndefinedInterval("the statistic has no value once a certain pair is left out")
    if np.ptp(jackknife) == 0:
        raise UndefinedInterval("leaving out any one of the data gives the same statistic")
    influence = (jackknife.mean() - jackknife) / np.ptp(jackknife)
    a = np.sum(influence**3) / (6 * np.sum(influence**2) ** 1.5)

    below = (np.mean(replicates < estimate) + np.mean(replicates <= estimate)) / 2
    if below in (0, 1):
        raise UndefinedInterval("every resample fell on one side of the estimate")
    z0 = ndtri(below)

    z = z0 + ndtri([(1 - confidence) / 2, (1 + confidence) / 2])
    if np.any(a * z >= 1):
        raise UndefinedInterval("the statistic is too skewed for this confidence level")
    low, high = np.quantile(replicates, ndtr(z0 + z / (1 - a * z)))
    return float(low), float(high)
