"""A scene as bytes: the length of a JSON header, the header, then typed arrays.

player/unpack.js reads it back.
"""

import json
import math
import struct
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from samplerlab import numerals
from samplerlab.scene.layers import COLORS, SERIES, Array, Histogram, Layer, Path, Shapes
from samplerlab.scene.model import Axis, Figure, Readout, Scene, Story


def pack(scene: Scene, step: int | None = None, **surroundings: object) -> bytes:
    """The scene, with what the page adds to it (title, findings, views) as further fields.

    With `step`, a snapshot: enough to paint the scene as it stands after that many steps.
    """
    packer = _Packer()
    header = packer.plain(scene) | packer.plain(surroundings)
    body = b"".join(packer.buffers)
    header["run"] = f"{zlib.crc32(body, zlib.crc32(json.dumps(header).encode())):08x}"
    header["snapshot"] = None if step is None else max(0, min(step, scene.steps))
    text = json.dumps(header, separators=(",", ":"), allow_nan=False).encode()
    text += b" " * (-(len(text) + 4) % 8)
    return struct.pack("<I", len(text)) + text + body


class _Packer:
    """Turns a tree of dataclasses into JSON values, setting each distinct array aside once."""

    def __init__(self) -> None:
        self.buffers: list[bytes] = []
        self._size = 0
        # An array is kept beside its reference so that its id cannot be reused.
        self._seen: dict[int, tuple[Array, dict[str, Any]]] = {}

    def plain(self, value: Any) -> Any:
        if isinstance(value, np.ndarray) and value.ndim:
            return self._array(value)
        if isinstance(value, np.ndarray | np.generic):
            value = value.item()
        if isinstance(value, float) and not math.isfinite(value):
            return {"$number": json.dumps(value)}
        if value is None or isinstance(value, str | int | float):
            return value
        if isinstance(value, Mapping):
            return {key: self.plain(item) for key, item in value.items()}
        if is_dataclass(value):
            return self.plain(_fields(value))
        return [self.plain(item) for item in value]

    def _array(self, array: Array) -> dict[str, Any]:
        if id(array) not in self._seen:
            compact = _compact(array.ravel())
            reference = {"$array": compact.dtype.name, "start": self._size, "size": compact.size}
            data = compact.tobytes()
            self.buffers += [data, bytes(-len(data) % 8)]
            self._size += len(data) + -len(data) % 8
            self._seen[id(array)] = (array, reference)
        return self._seen[id(array)][1]


def _fields(item: Any) -> dict[str, Any]:
    """A dataclass's fields, with the work done that is better done here than in the browser."""
    found = {field.name: getattr(item, field.name) for field in fields(item)}
    found["type"] = type(item).__name__
    if isinstance(item, Layer) and item.color not in COLORS + SERIES:
        raise ValueError(f"{item.color!r} is not one of {COLORS + SERIES}")
    match item:
        case Histogram():
            del found["values"]
            found["bins"] = _bins(item.values, item.edges)
            found["edges"] = np.asarray(item.edges, dtype=float).tolist()
        case Shapes():
            found["starts"] = np.cumsum([0, *map(len, item.x)])
            found["x"], found["y"] = _joined(item.x), _joined(item.y)
        case Path():
            found["ascending"] = item.x is None or bool(np.all(item.x[1:] >= item.x[:-1]))
        case Axis() if item.ticks is not None:
            found["ticks"] = list(item.ticks.items())
        case Story():
            found["digits"] = {name: _digits(values) for name, values in item.values.items()}
        case Readout():
            found["digits"] = (digits := _digits(item.values)) and max(4, digits)
        case Figure():
            found = _row(item)
    return found


def _bins(values: Array, edges: Array) -> Array:
    """Each value's bin; the number of bins stands for outside."""
    count = len(edges) - 1
    bins = np.searchsorted(edges, values, side="right") - 1
    bins[values == edges[-1]] = count - 1
    bins[bins < 0] = count
    return bins


def _joined(rows: Sequence[Array] | Array) -> Array:
    if isinstance(rows, np.ndarray):
        return rows
    return np.concatenate(rows) if len(rows) else np.empty(0)


def _centre_and_spread(values: Array) -> tuple[float, float]:
    """Where the bulk of an array lies and how wide it is, from a few hundred of its items."""
    some = np.sort(values[:: max(1, values.size // 251)])
    some = some[np.isfinite(some)]
    if not some.size:
        return 0.0, 0.0
    low, middle, high = (float(some[int(q * (some.size - 1))]) for q in (0.1, 0.5, 0.9))
    return abs(middle), high - low or float(some[-1]) - float(some[0])


def _digits(values: Array | Sequence[str]) -> int:
    """Significant digits to quote these values with; 0 for texts and integers, quoted whole."""
    if not isinstance(values, np.ndarray) or values.dtype.kind != "f":
        return 0
    centre, spread = _centre_and_spread(values)
    return numerals.digits_for(centre, spread / 10 if spread > 1e-14 * centre else 0)


def _compact(values: Array) -> Array:
    """The smallest type that the browser can draw and quote these values from."""
    if values.dtype.kind == "b" or not values.size:
        return values.astype(np.uint8)
    if values.dtype.kind in "iu":
        low, high = int(values.min()), int(values.max())
        for kind in (np.uint8, np.uint16, np.int32):
            if np.iinfo(kind).min <= low and high <= np.iinfo(kind).max:
                return values.astype(kind)
        return values.astype(np.float64)
    centre, spread = _centre_and_spread(values)
    if centre <= 50 * spread:
        try:
            with np.errstate(over="raise", under="raise"):
                return values.astype(np.float32)
        except FloatingPointError:
            pass
    return values.astype(np.float64)


def _row(figure: Figure) -> dict[str, str]:
    error = figure.error if figure.error is not None and 0 < figure.error < math.inf else 0.0

    def cell(value: float | str | None, least: int, zeros: bool = False) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        return numerals.show(value, numerals.digits_for(value, error, least), zeros=zeros)

    return {
        "label": figure.label,
        "simulated": cell(figure.simulated, 2 if error else 4, zeros=bool(error)),
        "error": f"± {numerals.show(error, 2, zeros=True)}" if error else "",
        "exact": cell(figure.exact, 6),
    }
