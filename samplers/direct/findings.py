"""The finding that any direct method can have: draws that doubles cannot hold."""

import math

import numpy as np

from samplers.core.caching import remembered
from samplers.core.findings import Finding
from samplers.core.wording import describe_share
from samplers.densities.base import Density

LARGEST = float(np.finfo(float).max)
_TINY = float(np.finfo(float).tiny)


def of_rounding(target: Density, n: int) -> tuple[Finding, ...]:
    """Mass that doubles cannot hold, if a run of this length is likely to meet it."""
    share, place = _unresolved(target)
    if not share * n >= 0.5:
        return ()
    where = "beyond the largest number" if math.isinf(place) else f"too close to {place:g}"
    message = (
        f"{describe_share(share).capitalize()} of this law lies {where} for floating point, so "
        "those draws pile up on one value. Draw its logarithm, or choose a milder shape."
    )
    return (Finding("rounded-draws", message, ((place, place),)),)


@remembered
def _unresolved(target: Density) -> tuple[float, float]:
    """The larger share that rounds to an end of the support, and that end."""
    low, high = target.support
    shares = [(float(target.cdf(-LARGEST)), low), (float(target.sf(LARGEST)), high)]
    if not target.discrete and math.isfinite(low):
        shares[0] = float(target.cdf(low + max(abs(np.spacing(low)), _TINY))), low
    if not target.discrete and math.isfinite(high):
        shares[1] = float(target.sf(high - max(abs(np.spacing(high)), _TINY))), high
    share, place = max(shares)
    # Any law that is narrow for its place has a little mass on each double. That is no pile.
    return (share if share > 1e-3 or math.isinf(place) or place == 0 else 0.0), place
