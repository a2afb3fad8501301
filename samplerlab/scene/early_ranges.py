"""Axes that suit the first steps of a run as well as its end."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from samplerlab.scene.layers import Array
from samplerlab.scene.model import Axis

OPENING = 25
"""The steps that are likely to be taken one by one."""

_LENGTHS = (OPENING, 100, 500, 2500, 10_000, 50_000, 250_000)
_MOST_DOUBLINGS = 5


def time_axis(title: str, n: int, at: Array | None = None) -> Axis:
    """An axis that counts to n, and gets there in a few jumps as the run goes by.

    `at` is the step of each item counted, if that is not one item a step.
    """

    def holding(count: int) -> tuple[float, float]:
        return (-0.015 * count, 1.015 * count)

    early = [
        (count if at is None else int(at[count]), holding(count))
        for count in _LENGTHS
        if 2 * count <= n
    ]
    return Axis(title, holding(n), integer=True, steady=False, early=early)


def settling(axis: Axis, estimates: Array, at: Array) -> Axis:
    """A linear axis, made wide enough for a running estimate's first swings while they last.

    It widens by doubling, so that it seldom moves with a slider.
    """
    low, high = axis.range
    span = high - low

    def room(needed: float) -> float:
        if needed <= 0:
            return 0.0
        doublings = math.log2(min(1.05 + needed / span, 2**_MOST_DOUBLINGS))
        return span * (2 ** (math.ceil(2 * doublings) / 2) - 1)

    early = []
    for since, until in pairwise((0, *_LENGTHS[:2])):
        swings = estimates[slice(*np.searchsorted(at, (since, until)))]
        swings = swings[np.isfinite(swings)]
        least, most = float(swings.min(initial=low)), float(swings.max(initial=high))
        wide = (low - room(low - least), high + room(most - high))
        if until <= at[-1] and math.isfinite(wide[1] - wide[0]):
            early.append((until, wide))
    return replace(axis, early=early) if any(wide != (low, high) for _, wide in early) else axis
