"""From the starting points to the first hull."""

import math
from collections.abc import Collection
from typing import Any

import numpy as np

from samplers.core import checks
from samplers.core.caching import remembered
from samplers.core.findings import Fix, InputError
from samplers.formula import parse_number
from samplers.rejection.adaptive_rejection.concavity import LogConcave
from samplers.rejection.adaptive_rejection.hull import Hull, Tangent

MAX_STARTING_POINTS = 100
_AUTOMATIC = Fix("Find the starting points automatically", {"start": None})


def first_hull(shape: LogConcave, start: object) -> Hull:
    points = None if start is None else tuple(_read_points(start))
    return Hull(_first_tangents(shape, points), shape.support)


@remembered
def _first_tangents(shape: LogConcave, points: tuple[float, ...] | None) -> tuple[Tangent, ...]:
    low, high = shape.support
    tangents = {}
    for x in points or shape.starting_points():
        if not low <= x <= high:
            raise _bad_start(f"has {x:g}, which is outside the support ({low:g}, {high:g})")
        margin = max(1e-6 * shape.scale, 16 * math.ulp(x))  # a slope needs room on both sides
        tangent = shape.tangent(min(max(x, low + margin), high - margin))
        if tangent is None:
            raise _bad_start(f"has {x:g}, where f is 0 or too small to have a usable tangent")
        tangents[tangent.x] = tangent
    for tangent, end, side in (
        (tangents[min(tangents)], low, "left of the mode, where log f rises"),
        (tangents[max(tangents)], high, "right of the mode, where log f falls"),
    ):
        if shape.leaks(tangent, end):
            mode = round(shape.mode, 1 - math.floor(math.log10(shape.scale))) + 0.0
            raise _bad_start(
                f"needs a point {side}, or the envelope has infinite area. "
                f"The mode is near {mode:.12g}"
            )
    return tuple(tangents.values())


def _read_points(start: object) -> list[float]:
    if isinstance(start, str):
        parts = start.strip().removeprefix("[").removesuffix("]").replace(";", ",").split(",")
        if parts[0].startswith("(") and parts[0].count("(") > parts[0].count(")"):
            parts[0] = parts[0][1:]
            parts[-1] = parts[-1].removesuffix(")")
        given: list[Any] = [part for part in parts if part.strip()]
    else:
        start = start.tolist() if isinstance(start, np.ndarray) else start
        given = list(start) if isinstance(start, Collection) else [start]
    if not 1 <= len(given) <= MAX_STARTING_POINTS:
        raise _bad_start(f"must have 1 to {MAX_STARTING_POINTS} points, but it has {len(given)}")
    try:
        return [checks.real("start", parse_number(x) if isinstance(x, str) else x) for x in given]
    except InputError as error:
        raise _bad_start("must be finite numbers with commas between, such as -1, 2") from error


def _bad_start(problem: str) -> InputError:
    return InputError("bad-setting", f"start {problem}.", argument="start", fix=_AUTOMATIC)
