"""Reading an export back, as the browser does."""

import base64
import json
import re
import zlib

import numpy as np


def embedded(file):
    """The bytes that a page or a step's script holds."""
    return base64.b64decode(re.search(rb'(?:id="(?:reel|lesson)">|reel = ")([^<"]*)', file)[1])


def header(packed):
    return json.loads(packed[4 : 4 + int.from_bytes(packed[:4], "little")])


def read(reel):
    """Its index, where each position has its packed `picture`."""
    index, start, pieces = header(reel), 4 + int.from_bytes(reel[:4], "little"), []
    for length, width in index["pieces"]:
        planes = np.frombuffer(zlib.decompress(reel[start : start + length]), np.uint8)
        pieces.append(planes.reshape(width, -1).T.tobytes())
        start += length
    for position in index["positions"]:
        parts = [pieces[number][:size] + bytes(-size % 8) for number, size in position["recipe"]]
        position["picture"] = b"".join(parts)
    return index
