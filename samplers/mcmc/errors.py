"""The standard error of an average along a chain, from as much of the truth as is known.

It is √(variance × τ/n). Draws understate both factors just when the average is off, since a
chain that has not yet seen a tail looks calm. So each comes from the target where it can.
"""

import math

import numpy as np
from scipy.special import stdtrit

from samplers.core.error_bars import Z95
from samplers.core.runs import Bools, Floats
from samplers.mcmc import diagnostics

OUTSKIRTS = 0.005
"""A chain that starts with less than this share of the mass beyond it is still on its way in."""

_LEAST_DRAWS = 50
_LEAST_WORTH = 8


def observed_time(values: Floats, least: float | None = None) -> float | None:
    """τ of values of shape (chains, n), for use in an error. None if they are too few to tell.

    If the target gives no `least` τ, the estimate is all there is. It is then lengthened by
    Student's t, for its own uncertainty.
    """
    ess = diagnostics.ess(values) if values.size >= _LEAST_DRAWS else None
    if not ess or ess < _LEAST_WORTH:
        return None
    if least is not None:
        return max(values.size / ess, least)
    return values.size / ess * (float(stdtrit(min(ess, values.size) / 6, 0.975)) / Z95) ** 2


def observed_error(values: Floats, variance: float) -> float | None:
    """For the mean of `values`, given the variance of one."""
    time = observed_time(values)
    return math.sqrt(variance * time / values.size) if time else None


def way_in(inside: Bools) -> Bools:
    """The draws that each chain made before it was first `inside`."""
    return np.asarray(~np.logical_or.accumulate(inside, axis=1))


def with_way_in(error: float | None, values: Floats, early: Bools) -> float | None:
    """A settled chain's error, widened by how far the `early` values pull the mean."""
    if error is None or not early.any() or early.all():
        return error
    with np.errstate(all="ignore"):
        error = math.hypot(error, float(values.mean() - values[~early].mean()))
    return error if math.isfinite(error) else None
