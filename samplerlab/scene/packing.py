"""A scene as bytes: the length of a JSON header, the header, then typed arrays.

player/unpack.js reads it back.
"""

import json
import math
import struct
import zlib
from collections.abc import Mapping
from dataclasses import is_dataclass, replace
from typing import Any

import numpy as np

from samplerlab.scene import encoding
from samplerlab.scene.layers import (
    COLORS,
    SERIES,
    Array,
    Contours,
    Histogram,
    Layer,
    Path,
    Points,
    Shapes,
)
from samplerlab.scene.model import Axis, Figure, Panel, Readout, Scene, Story, Tally
from samplerlab.scene.snapshot import Elastic, Fields, Snapshot

SNAPSHOT_BYTES = 97_000
_ELASTIC_HEADER = 500  # bytes, at most, that an elastic layer's fields add to the header
_LEAST_ROOM = 1000  # bytes for a cloud or a trace, however much the rest has taken


def pack(scene: Scene, step: int | None = None, **surroundings: object) -> bytes:
    """The scene, with what the page adds to it (title, findings, views) as further fields.

    That is the whole record. With `step` it is a snapshot, of at most `SNAPSHOT_BYTES`: enough to
    paint the scene as it stands after that many steps. The field `run` is the same in both.
    """
    step = None if step is None else max(0, min(step, scene.steps))
    packer = _Packer(None if step is None else Snapshot(step, scene.steps))
    header = packer.plain(scene) | packer.plain(surroundings)
    header |= {"run": _fingerprint([scene, surroundings]), "snapshot": step}
    if packer.elastic:
        packer.share_out(SNAPSHOT_BYTES - len(_json(header)))
    text = _json(header)
    text += b" " * (-(len(text) + 4) % 8)
    return b"".join([struct.pack("<I", len(text)), text, *packer.buffers])


def _json(header: Fields) -> bytes:
    return json.dumps(header, separators=(",", ":"), allow_nan=False).encode()


def _fingerprint(tree: object) -> str:
    """A name that differs between scenes. A long array gives its sum and a sample of its items."""
    known: dict[int, tuple[Array, str]] = {}

    def brief(value: Any) -> Any:
        if isinstance(value, np.ndarray):
            if id(value) not in known:
                flat = value.ravel()
                words = flat.view(f"u{flat.itemsize}")
                total = np.count_nonzero(flat) if flat.dtype.kind == "b" else words.sum()
                sample = zlib.crc32(flat[:: flat.size // 256 + 1].tobytes())
                known[id(value)] = (value, f"{flat.size} {total} {sample}")
            return known[id(value)][1]
        if isinstance(value, Shapes):
            some = slice(None, None, len(value.x) // 8 + 1)
            value = replace(value, x=value.x[some], y=value.y[some])
        if isinstance(value, Axis) or not is_dataclass(value):
            return repr(value)
        return [type(value).__name__, *vars(value).values()]

    return f"{zlib.crc32(json.dumps(tree, default=brief).encode()):08x}"


class _Packer:
    """Turns a tree of dataclasses into JSON values, setting each distinct array aside once."""

    def __init__(self, snapshot: Snapshot | None) -> None:
        self.snapshot = snapshot
        self.buffers: list[bytes | memoryview] = []
        #: The layers that wait to be told how much room is left, each with its place in the header.
        self.elastic: list[tuple[Elastic, Fields]] = []
        self._size = 0
        # An array is kept beside its reference so that its id cannot be reused.
        self._seen: dict[int, tuple[Array, Fields]] = {}

    def plain(self, value: Any) -> Any:
        if value is None or isinstance(value, str | int):
            return value
        if isinstance(value, float):
            return value if math.isfinite(value) else {"$number": json.dumps(value)}
        if isinstance(value, np.ndarray) and value.ndim:
            return self._array(value)
        if isinstance(value, np.ndarray | np.generic):
            return self.plain(value.item())
        if isinstance(value, Panel):
            if self.snapshot and (value.x.early or value.y.early):
                step = self.snapshot.step
                value = replace(value, x=value.x.after(step), y=value.y.after(step))
            layers = [self._layer(layer, value) for layer in value.layers]
            return self._object(_fields(value, {"layers": None})) | {"layers": layers}
        if is_dataclass(value):
            return self._object(_fields(value, self._changes(value)))
        if isinstance(value, Mapping):
            return self._object(value)
        return [self.plain(item) for item in value]

    def share_out(self, room: int) -> None:
        """Give each elastic layer an equal share of what is left, the smallest first."""
        room -= _ELASTIC_HEADER * len(self.elastic)
        self.elastic.sort(key=lambda waiting: waiting[0].items)
        for done, (layer, place) in enumerate(self.elastic):
            share = (room - self._size) // (len(self.elastic) - done)
            place |= self._object(layer.fitted(max(_LEAST_ROOM, share)))

    def _object(self, fields: Mapping[str, Any]) -> Fields:
        return {
            key: item if item is None or type(item) in (str, bool, int) else self.plain(item)
            for key, item in fields.items()
        }

    def _changes(self, item: object) -> Fields:
        match item:
            case Story() if self.snapshot:
                return self.snapshot.story(item)
            case Tally() | Readout() if self.snapshot:
                return self.snapshot.counter(item)
        return {}

    def _layer(self, layer: Layer, panel: Panel) -> Fields:
        if layer.color not in COLORS + SERIES:
            raise ValueError(f"{layer.color!r} is not one of {COLORS + SERIES}")
        changes, elastic = (
            self.snapshot.layer(layer, panel) if self.snapshot else (_recorded(layer), None)
        )
        packed = self._object(_fields(layer, changes))
        if elastic:
            self.elastic.append((elastic, packed))
        return packed

    def _array(self, array: Array) -> Fields:
        if id(array) not in self._seen:
            compact = encoding.compact(array.ravel())
            reference = {"$array": compact.dtype.name, "start": self._size, "size": compact.size}
            padding = -compact.nbytes % 8
            self.buffers += [compact.data, bytes(padding)]
            self._size += compact.nbytes + padding
            self._seen[id(array)] = (array, reference)
        return self._seen[id(array)][1]


def _fields(item: Any, changes: Fields) -> Fields:
    """A dataclass's fields, with the work done that is better done here than in the browser."""
    found = vars(item) | {"type": type(item).__name__}
    match item:
        case Histogram():
            found["edges"] = np.asarray(item.edges, dtype=float).tolist()
            found["weighted"] = item.weights is not None
        case Points(size=np.ndarray() as sizes):
            found["usual"] = float(np.sqrt(np.mean(sizes[:200] ** 2))) if sizes.size else 1.0
        case Axis() if item.ticks is not None:
            found["ticks"] = list(item.ticks.items())
        case Story():
            found["digits"] = {name: encoding.digits(v) for name, v in item.values.items()}
        case Readout():
            found["digits"] = (digits := encoding.digits(item.values)) and max(4, digits)
        case Figure():
            return item.cells()._asdict()
    return found | changes


def _recorded(layer: Layer) -> Fields:
    """The fields that replace a layer's own in the whole record."""
    match layer:
        case Histogram():
            edges = np.asarray(layer.edges, dtype=float)
            return {"values": None, "bins": encoding.bins(layer.values, edges)}
        case Shapes():
            starts = np.cumsum([0, *map(len, layer.x)])
            return {"starts": starts, "x": encoding.joined(layer.x), "y": encoding.joined(layer.y)}
        case Path():
            return {"ascending": encoding.ascending(layer)}
        case Contours():
            return encoding.outlines(layer) | {"z": None}
    return {}
