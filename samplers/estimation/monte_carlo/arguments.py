"""Reading what is to be integrated: h over an interval, or against a target."""

import math
from typing import Any

import numpy as np

from samplers.core import checks
from samplers.core.findings import InputError
from samplers.core.runs import Interval
from samplers.densities.base import Density
from samplers.densities.families.catalogue import family
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.formula import parse_number, read_support


def law_of_draws(target: DensityLike | None, interval: object) -> tuple[Density, Interval | None]:
    """The target, or else the uniform law on the interval, with its ends."""
    if (target is None) == (interval is None):
        message = "Give either a target, for E h(X), or an interval, for the integral of h."
        raise InputError("bad-setting", message, argument="interval")
    if target is not None:
        with checks.blaming("target"):
            return density(target), None
    with checks.blaming("interval"):
        low, high = _ends(interval)
        if math.isinf(high - low):
            raise InputError(
                "bad-setting",
                "The interval must be finite, as no law is uniform on an infinite one. Write the "
                "integral as E h(X) under a target on that range, dividing h by its density.",
            )
        if not low < high:
            raise checks.bad_setting("interval", "from a lower end to a higher one", (low, high))
        return family("uniform", low, high), (low, high)


def _ends(interval: object) -> Interval:
    if isinstance(interval, str):
        low, high, _ = read_support(interval)
        return low, high
    if not isinstance(interval, tuple | list | np.ndarray) or len(interval) != 2:
        raise checks.bad_setting("interval", "two ends, such as (0, 1)", interval)
    low, high = (_end(end) for end in interval)
    return low, high


def _end(end: Any) -> float:
    if isinstance(end, str):
        return parse_number(end)
    return float(end) if end in (math.inf, -math.inf) else checks.real("An end of interval", end)


def length_of(interval: Interval | None) -> float:
    """What turns an expectation under the law of the draws into the value wanted."""
    return 1.0 if interval is None else interval[1] - interval[0]
