"""A small picture of each example, made ahead of time, so that showing one runs nothing.

`python -m samplerlab.thumbnails` draws them all again from the examples' scenes.
"""

from functools import cache
from pathlib import Path

FOLDER = Path(__file__).parent / "files"
#: In the units that a thumbnail is drawn in, which are about half a pixel of a card.
WIDTH, HEIGHT = 480, 300


def name_of(route: str, example_id: str) -> str:
    return f"{route}/{example_id}.svg"


@cache
def files() -> dict[str, bytes]:
    """Each thumbnail, by its name."""
    return {name_of(p.parent.name, p.stem): p.read_bytes() for p in FOLDER.glob("*/*.svg")}
