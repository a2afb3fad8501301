"""Clouds and long traces cut down to a number of bytes, so that they look as they did.

Each function gives the fields that replace the layer's own. player/unpack.js reads them back.
"""

from typing import Any

import numpy as np

from samplerlab.scene.encoding import Quantised, ends, placed, quantised
from samplerlab.scene.layers import Array
from samplerlab.scene.model import Axis, Panel

_EDGE = 1e-3  # of an axis, by which a point may miss it and still show; as in cloud.js
_BITS = 11  # to each axis of the finest grid
_FAR = 255  # a gap between cells that takes more than a byte
_MOST_COLUMNS = 2048
#: Each number with a zero put before every bit, to weave a column and a row into one number.
_SPREAD = sum((np.arange(2**_BITS, dtype=np.uint32) >> i & 1) << 2 * i for i in range(_BITS))


def cloud(x: Array, y: Array, size: Array | None, panel: Panel, room: int) -> dict[str, Any]:
    """The points that are on the axes: one by one if there is room, or else counted in cells."""
    (across, x_frame), (up, y_frame) = _shares(x, panel.x), _shares(y, panel.y)
    inside = (across >= 0) & (across < 1) & (up >= 0) & (up < 1)
    count = int(np.count_nonzero(inside))
    fields: dict[str, Any] = {"outside": x.size - count, "total": x.size}
    if count < x.size:
        across, up, size = across[inside], up[inside], None if size is None else size[inside]
    sizes = None if size is None else _in_a_byte(size)
    if count * (4 + (sizes is not None)) <= room or not count:
        for name, shares, (low, span, log) in (("x", across, x_frame), ("y", up, y_frame)):
            step = span / 0xFFFF
            fields[name] = Quantised((shares * 0xFFFF).astype(np.uint16), low + step / 2, step, log)
    else:
        cells, largest = _cells(across, up, sizes.codes if sizes else None, room)
        fields |= {"x": None, "y": None, "cells": cells | {"x": x_frame, "y": y_frame}}
        sizes = sizes and Quantised(largest, sizes.low, sizes.step)
    return fields | ({"size": sizes} if sizes else {})


def _shares(values: Array, axis: Axis) -> tuple[Array, tuple[float, float, bool]]:
    """How far along the axis each value lies, with that stretch's start, length and kind."""
    low, high = ends(axis)
    low, span = low - _EDGE * (high - low), (1 + 2 * _EDGE) * (high - low)
    with np.errstate(over="ignore"):
        shares = placed(values, axis) - low
        shares /= span
    return shares, (low, span, axis.log)


def _in_a_byte(size: Array) -> Quantised:
    step = float(np.fmax.reduce(size, initial=1.0)) / 255
    return Quantised((np.fmax(size, 0) / step + 0.5).astype(np.uint8), 0.0, step)


def _cells(
    across: Array, up: Array, sizes: Array | None, room: int
) -> tuple[dict[str, Any], Array]:
    """The occupied cells of the finest grid that there is room for, and the largest size in each.

    Cells are numbered in Z-order, so that dropping a number's last bit joins two neighbours.
    A thin curve or a lattice occupies few cells, and so keeps a fine grid.
    """
    column, row = (np.take(_SPREAD, (v * 2**_BITS).astype(np.intp)) for v in (across, up))
    keys = (column << 1 | row) << 8
    if sizes is not None:
        keys |= sizes
    keys.sort()
    changes = keys[1:] ^ keys[:-1]
    each = 2 + (sizes is not None)
    for dropped in range(2 * _BITS + 1):
        new = changes >= 256 << dropped
        if each * np.count_nonzero(new) > room:
            continue
        firsts = np.concatenate([[0], np.flatnonzero(new) + 1])
        gaps = np.diff(keys[firsts] >> 8 + dropped, prepend=np.uint32(0))
        far = gaps[gaps >= _FAR]
        if each * gaps.size + 4 * far.size <= room:
            break
    cells = {
        "bits": _BITS,
        "dropped": dropped,
        "gaps": np.minimum(gaps, _FAR).astype(np.uint8),
        "far": far,
        # More points than this in one cell make it no darker.
        "counts": np.minimum(np.diff(firsts, append=keys.size), 255).astype(np.uint8),
    }
    return cells, keys[:0] if sizes is None else np.maximum.reduceat(keys.astype(np.uint8), firsts)


def cube(x: Array, y: Array, z: Array, size: Array | None, room: int) -> dict[str, Any]:
    """The first points, each inked for those left out. A stride would pick out a sublattice."""
    kept = max(1, room // (6 + (size is not None)))
    side = Axis("", (0, 1))
    fields: dict[str, Any] = {"ink": max(1, x.size / kept)}
    fields |= {name: quantised(v[:kept], side) for name, v in zip("xyz", (x, y, z), strict=True)}
    return fields | ({} if size is None else {"size": _in_a_byte(size[:kept])})


def trace(x: Array | None, y: Array, panel: Panel, room: int) -> dict[str, Any]:
    """A line from left to right: whole if there is room, or else its extremes in each column."""
    if y.size * (2 if x is None else 4) <= room:
        return {"x": None if x is None else _near(x, panel.x), "y": _near(y, panel.y)}
    x = np.arange(1.0, y.size + 1) if x is None else x
    borders = np.linspace(*ends(panel.x), int(np.clip(room // 6, 2, _MOST_COLUMNS)))
    firsts = np.unique(np.searchsorted(x, np.r_[-np.inf, 10**borders if panel.x.log else borders]))
    firsts = firsts[firsts < y.size]
    # The line enters each column from the last vertex before it.
    before = y[np.maximum(firsts - 1, 0)]
    low, high = (f(f.reduceat(y, firsts), before) for f in (np.fmin, np.fmax))
    return {
        "x": _near(np.append(x[firsts], x[-1]), panel.x),
        "y": _near(high, panel.y),
        "low": _near(low, panel.y),
    }


def _near(values: Array, axis: Axis) -> Quantised | Array:
    """Quantised, with whatever lies far off the axis brought nearer."""
    low, high = ends(axis)
    limits = np.array([2 * low - high, 2 * high - low])
    with np.errstate(over="ignore"):
        return quantised(np.clip(values, *(10**limits if axis.log else limits)), axis)
