"""Tails that cannot be followed to their end, because a density given as a function underflows.

exp(-x²/2) in plain doubles is 0 beyond x = 38. Whatever is still growing there would look bounded.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from samplers.core.caching import remembered
from samplers.core.runs import Floats
from samplers.densities.base import Density

_LADDER = 1.05 ** np.arange(570)
_LAST_LOGS = (-760, -400)


def growing_end(
    log_fn: Callable[[Floats], Floats], laws: Sequence[Density], *, integral: bool = False
) -> float | None:
    """±inf if the function, or its `integral`, grows unabated up to where a law underflows."""
    for law in laws:
        for centre, reach in _reaches(law):
            distances = reach * np.array([0.25, 0.5, 1.0])
            x = np.round(centre + distances) if law.discrete else centre + distances
            with np.errstate(all="ignore"):
                inner, outer = np.diff(log_fn(x) + (np.log(np.abs(distances)) if integral else 0))
            if math.isfinite(inner + outer) and outer > max(
                0.8 * inner, -1e-9 if integral else 1e-3
            ):
                return math.copysign(math.inf, reach)
    return None


@remembered
def _reaches(law: Density) -> tuple[tuple[float, float], ...]:
    """For each tail that underflows, the median and the signed distance from it to there."""
    q1, centre, q3 = law.ppf([0.25, 0.5, 0.75]).tolist()
    reaches = []
    for end in filter(math.isinf, law.support):
        with np.errstate(all="ignore"):
            steps = math.copysign(q3 - q1 or 1.0, end) * _LADDER
            logs = law.log_typed(np.round(centre + steps) if law.discrete else centre + steps)
        last = int(np.flatnonzero(logs > -np.inf).max(initial=0))
        if logs[-1] == -np.inf and _LAST_LOGS[0] < logs[last] < _LAST_LOGS[1]:
            reaches.append((centre, float(steps[last])))
    return tuple(reaches)
