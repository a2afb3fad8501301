"""How much a tempered chain's draws are worth.

The swaps pass the states round the ladder, so the cold walker meets each again every few steps.
Its autocorrelation then swings, and the usual estimate of τ, which stops at the first dip, is far
too low. Means over a few laps of the ladder have no such swing, so τ is estimated from them.
"""

import numpy as np

from samplers.core.runs import Floats
from samplers.mcmc.errors import observed_time

_LAPS = 2


def swapped_time(values: Floats, rungs: int) -> float | None:
    """τ of a function of one rung's states. None if they are too few to tell, or never change."""
    size = _LAPS * rungs
    values = values[values.size % size :] - values[-1]
    if not values.any():
        return None
    values = values / np.abs(values).max()
    means = values.reshape(-1, size).mean(axis=1)
    time = observed_time(means[None])
    return None if time is None else time * size * float(means.var() / values.var())
