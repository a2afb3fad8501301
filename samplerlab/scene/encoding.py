"""Arrays in the forms that the browser gets them in. player/unpack.js reads them back."""

from collections.abc import Sequence
from dataclasses import dataclass

import contourpy
import numpy as np

from samplerlab.scene.layers import Array, Contours, Path
from samplerlab.scene.model import Axis
from samplers.core import numerals

_UNDEFINED = 0xFFFF  # the code of NaN
_MOST_SPANS = 4  # of its axis that an array may cover, for 16 bits to leave room for zooming


def compact(values: Array) -> Array:
    """The smallest type that the browser can draw and quote these values from."""
    if values.dtype.kind == "b" or not values.size:
        return values.astype(np.uint8)
    if values.dtype.kind in "iu":
        low, high = int(values.min()), int(values.max())
        for kind, least, most in ((np.uint8, 0, 8), (np.uint16, 0, 16), (np.int32, -(2**31), 31)):
            if least <= low and high < 2**most:
                return values.astype(kind, copy=False)
        return values.astype(np.float64)
    centre, spread = _centre_and_spread(values)
    if centre <= 50 * spread:
        try:
            with np.errstate(over="raise", under="raise"):
                return values.astype(np.float32)
        except FloatingPointError:
            pass
    return values.astype(np.float64, copy=False)


def digits(values: Array | Sequence[str]) -> int:
    """Significant digits to quote these values with; 0 for texts and integers, quoted whole."""
    if not isinstance(values, np.ndarray) or values.dtype.kind != "f":
        return 0
    centre, spread = _centre_and_spread(values)
    return numerals.digits_for(centre, spread / 10 if spread > 1e-14 * centre else 0)


def _centre_and_spread(values: Array) -> tuple[float, float]:
    """Where the bulk of an array lies and how wide it is, from a few hundred of its items."""
    some = np.sort(values[:: max(1, values.size // 251)])
    some = some[np.isfinite(some)]
    if not some.size:
        return 0.0, 0.0
    low, middle, high = (float(some[int(q * (some.size - 1))]) for q in (0.1, 0.5, 0.9))
    return abs(middle), high - low or float(some[-1]) - float(some[0])


def bins(values: Array, edges: Array) -> Array:
    """Each value's bin; the number of bins stands for outside."""
    count = len(edges) - 1
    # Most edges are evenly spaced, and checking a guess is quicker than searching.
    with np.errstate(all="ignore"):
        guess = (values - edges[0]) * (count / (edges[-1] - edges[0]))
        found = guess.astype(np.intp).clip(0, count - 1)
    wrong = np.flatnonzero(~((edges.take(found) <= values) & (values < edges[1:].take(found))))
    searched = np.searchsorted(edges, values[wrong], side="right") - 1
    searched[values[wrong] == edges[-1]] = count - 1
    searched[searched < 0] = count
    found[wrong] = searched
    return found


def ascending(path: Path) -> bool:
    return path.x is None or bool(np.all(path.x[1:] >= path.x[:-1]))


def joined(rows: Sequence[Array] | Array) -> Array:
    if isinstance(rows, np.ndarray):
        return rows.ravel() if rows.ndim > 1 else rows
    return np.concatenate(rows) if len(rows) else np.empty(0)


def outlines(layer: Contours, stride: int = 1) -> dict[str, Array]:
    """Closed lines around where z is above each level, on every `stride`-th line of the grid.

    Line i has the vertices from `starts[i]`, and level k the lines from `levels[k]`.
    """
    z = np.nan_to_num(layer.z[::stride, ::stride], nan=-1.0)
    tracer = contourpy.contour_generator(layer.x[::stride], layer.y[::stride], z)
    lines: list[Array] = []
    levels = [0]
    for level in range(1, layer.levels + 1):
        for vertices, offsets in zip(*tracer.filled(level, np.inf), strict=True):
            lines += np.split(np.asarray(vertices), np.asarray(offsets)[1:-1])
        levels.append(len(lines))
    x, y = joined(lines).reshape(-1, 2).T
    return {"x": x, "y": y, "starts": np.cumsum([0, *map(len, lines)]), "levels": np.array(levels)}


@dataclass(frozen=True)
class Quantised:
    """The values `low + step * codes`, or with `log` ten to that power."""

    codes: Array
    low: float
    step: float
    log: bool = False


def placed(values: Array, axis: Axis) -> Array:
    """Values in the units that the axis is even in."""
    if not axis.log:
        return np.asarray(values, dtype=float)
    with np.errstate(divide="ignore"):
        return np.log10(np.maximum(values, 0.0))


def ends(axis: Axis) -> tuple[float, float]:
    low, high = placed(np.array(axis.range), axis).tolist()
    return low, high


def quantised(values: Array, axis: Axis) -> Quantised | Array:
    """Places on an axis in 16 bits each, unless they reach so far off it that this would show."""
    places, (start, end) = placed(values, axis), ends(axis)
    low = float(np.fmin.reduce(places, initial=end))
    high = float(np.fmax.reduce(places, initial=start))
    if not 0 <= high - low <= _MOST_SPANS * (end - start):
        return values
    step = (high - low) / (_UNDEFINED - 1) or 1.0
    codes = np.fmin((places - low) / step + 0.5, _UNDEFINED)
    return Quantised(codes.astype(np.uint16), low, step, axis.log)
