"""Timing rivals fairly, and the row that reports the outcome."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Result:
    """One row of the table. `met` is None for a figure that has no target."""

    name: str
    ours: str
    peer: str
    ratio: str
    target: str
    met: bool | None


def best_times(*rivals: Callable[[], object], repeats: int = 5) -> list[float]:
    """Each rival's fastest time in seconds. They take turns, so noise hits them alike."""
    best = [float("inf")] * len(rivals)
    for _ in range(repeats):
        for i, rival in enumerate(rivals):
            start = time.perf_counter()
            rival()
            best[i] = min(best[i], time.perf_counter() - start)
    return best
