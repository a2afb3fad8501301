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
_LEAST_WORTH = 5


def observed_error(values: Floats, variance: float, least_time: float = 0.0) -> float | None:
    """For the mean of `values`, of shape (chains, n), with τ estimated from them.

    `variance` is that of one value, and τ is known to be at least `least_time`. None if the
    values are too few to tell.
    """
    ess = diagnostics.ess(values) if values.size >= _LEAST_DRAWS else None
    if not ess or ess < _LEAST_WORTH:
        return None
    # τ is itself uncertain, and Student's t allows for that.
    widening = float(stdtrit(min(ess, values.size) / 6, 0.975)) / Z95
    return math.sqrt(variance * max(widening**2 / ess, least_time / values.size))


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
