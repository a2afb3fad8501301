"""Many packed scenes in little room, with nothing lost. player/course/reel.js reads them back.

A scene is cut into its header and its arrays. An array that an earlier scene has, whole or as the
start of a longer one, is stored once. Each stored piece is deflated by itself.
"""

import json
import struct
import zlib
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

#: A scene as the number of each of its pieces, with how many of that piece's bytes it takes.
Recipe = list[tuple[int, int]]
_OPENING = 32  # bytes by which an array is looked up
_AT_ONCE = 1 << 20  # bytes; the work can only be stopped between these
_ENTRY = 20  # bytes, at most, that a piece or a mention of it adds to the index


class Archive:
    def __init__(self) -> None:
        #: An upper bound on the bytes that the scenes take.
        self.size = 0
        self._stored: list[tuple[bytes, int]] = []
        self._known: dict[bytes, list[tuple[int, bytes]]] = {}

    def add(self, packed: bytes, room: float = float("inf")) -> Recipe | None:
        """None, with nothing stored, if the scene needs more than `room` further bytes."""
        recipe: Recipe = []
        new: list[tuple[bytes, bytes, int]] = []
        cost = 0
        for piece, width in _pieces(packed):
            number = self._find(piece)
            if number is None:
                number = len(self._stored) + len(new)
                new.append((piece, deflated := _deflated(piece, width), width))
                cost += len(deflated) + _ENTRY
            recipe.append((number, len(piece)))
            cost += _ENTRY
            if cost > room:
                return None
        for piece, deflated, width in new:
            self._stored.append((deflated, width))
            self._known.setdefault(piece[:_OPENING], []).append((len(self._stored) - 1, piece))
        self.size += cost
        return recipe

    def written(self, index: Mapping[str, object]) -> bytes:
        """The length of a JSON index, the index, then the pieces."""
        pieces = [(len(deflated), width) for deflated, width in self._stored]
        text = json.dumps({**index, "pieces": pieces}, separators=(",", ":")).encode()
        return b"".join([struct.pack("<I", len(text)), text, *(p for p, _ in self._stored)])

    def _find(self, piece: bytes) -> int | None:
        alike = self._known.get(piece[:_OPENING], ())
        return next((number for number, known in alike if known.startswith(piece)), None)


def _pieces(packed: bytes) -> Iterator[tuple[bytes, int]]:
    """Each with the width of its items. Padded to 8 bytes and joined, they are the scene again."""
    body = 4 + struct.unpack_from("<I", packed)[0]
    arrays: set[tuple[int, int, int]] = set()

    def note(fields: dict[str, Any]) -> None:
        if "$array" in fields and fields["size"]:
            width = np.dtype(fields["$array"]).itemsize
            arrays.add((body + fields["start"], width * fields["size"], width))

    json.loads(packed[4:body], object_hook=note)
    yield packed[:body], 1
    for start, length, width in sorted(arrays):
        yield packed[start : start + length], width


def _deflated(piece: bytes, width: int) -> bytes:
    """All the items' first bytes go first, then their second: signs and exponents then repeat."""
    planes = np.frombuffer(piece, np.uint8).reshape(-1, width).T.tobytes()
    deflater = zlib.compressobj(4)
    parts = [deflater.compress(planes[i : i + _AT_ONCE]) for i in range(0, len(planes), _AT_ONCE)]
    return b"".join([*parts, deflater.flush()])
