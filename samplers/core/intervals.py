"""Unions and differences of intervals, on the line or on the integers."""

from collections.abc import Iterable, Sequence

import numpy as np

from samplers.core.runs import Interval


def without(kept: Iterable[Interval], cut: Sequence[Interval], *, discrete: bool) -> list[Interval]:
    """The parts of the intervals `kept` that lie outside the sorted intervals `cut`."""
    step = 1.0 if discrete else 0.0
    left = []
    for start, end in kept:
        for a, b in cut:
            if a <= end and b >= start:
                left.append((start, a - step))
                start = b + step
        left.append((start, end))
    return [
        (float(a), float(b)) for a, b in left if a < b or (discrete and -np.inf < a == b < np.inf)
    ]


def joined(regions: Iterable[Interval], reach: float) -> tuple[Interval, ...]:
    """The regions in order, those that are within `reach` of each other as one."""
    merged: list[Interval] = []
    for low, high in sorted(regions):
        if merged and low <= merged[-1][1] + reach:
            merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
        else:
            merged.append((low, high))
    return tuple(merged)
