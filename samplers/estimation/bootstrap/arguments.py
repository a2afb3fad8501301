"""Reading the data of a bootstrap, or drawing them."""

import numpy as np

from samplers.core import checks
from samplers.core.findings import InputError
from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.estimation.observations import MAX_OBSERVATIONS, observations

MAX_RESAMPLES = 1_000_000
MAX_PICKS = 500_000_000
_SMALLEST_RANGE = 1e-140  # Its square is still a double.


def read_confidence(confidence: object) -> float:
    if not 0 < (level := checks.real("confidence", confidence)) < 1:
        raise checks.bad_setting("confidence", "between 0 and 1, such as 0.95", level)
    return level


def read_data(
    data: object, law: DensityLike | None, size: object, n: int, rng: np.random.Generator
) -> tuple[Floats, Density | None]:
    """The values to resample n times, and their law if it is known."""
    with checks.blaming("law"):
        known = None if law is None else density(law)
    values = _given_or_drawn(data, known, size, rng)
    if 0 < np.ptp(values) < _SMALLEST_RANGE:
        message = f"The data span less than {_SMALLEST_RANGE:g}. Give them in a smaller unit."
        raise InputError("bad-data", message, argument="data")
    checks.within_budget("n × the number of values", n * values.size, MAX_PICKS, argument="n")
    return values, known


def _given_or_drawn(
    data: object, law: Density | None, size: object, rng: np.random.Generator
) -> Floats:
    if data is not None:
        if size is not None:
            raise checks.bad_setting("size", "left out when data are given", size)
        return observations(data, fewest=2)
    if law is None:
        raise InputError("bad-data", "Give data, or a law and a size to draw.", argument="data")
    with checks.blaming("size"):
        count = checks.whole("size", size, low=2, high=MAX_OBSERVATIONS)
    with checks.blaming("law"):
        return observations(law.sample(count, rng))
