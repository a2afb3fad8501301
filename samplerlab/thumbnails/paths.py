"""SVG paths in few bytes: whole numbers, relative moves, and no vertex that would not show."""

from collections.abc import Iterator

import numpy as np

from samplerlab.scene.layers import Array

_STRAIGHT = 0.8  # units that a vertex may lie off a line, and be left out of it


def line(x: Array, y: Array, closed: bool = False) -> str:
    """NaN lifts the pen."""
    pieces = (_steps(_simplified(piece)) for piece in stretches(np.column_stack([x, y])))
    return "".join(
        f"M{_numbers(steps[0])}l{_numbers(steps[1:])}{'z' * closed}"
        for steps in pieces
        if len(steps) > 1
    )


def dots(x: Array, y: Array) -> str:
    """Strokes of no length, which their round caps make into dots."""
    places = np.unique(np.rint(np.column_stack([y, x])), axis=0)[:, ::-1]
    return "".join(f"m{_numbers(step)}h0" for step in _steps(places))


def stretches(rows: Array) -> Iterator[Array]:
    """Each run of rows that have no NaN."""
    whole = np.concatenate([[False], ~np.isnan(rows).any(axis=1), [False]])
    for start, end in np.flatnonzero(np.diff(whole)).reshape(-1, 2):
        yield rows[start:end]


def _simplified(vertices: Array) -> Array:
    """Ramer, Douglas and Peucker: keep the vertex furthest from the chord, and halve there."""
    points = vertices[:, 0] + 1j * vertices[:, 1]
    kept, chords = {0, len(points) - 1}, [(0, len(points) - 1)]
    while chords:
        first, last = chords.pop()
        if last - first < 2:
            continue
        chord, between = points[last] - points[first], points[first + 1 : last] - points[first]
        along = np.clip((between / chord).real, 0, 1) if abs(chord) > 1e-9 else 0
        off = np.abs(between - along * chord)
        if off.max() > _STRAIGHT:
            kept.add(furthest := first + 1 + int(off.argmax()))
            chords += [(first, furthest), (furthest, last)]
    return vertices[sorted(kept)]


def _steps(vertices: Array) -> Array:
    """The first vertex, then each move that goes anywhere."""
    steps = np.diff(np.rint(vertices).astype(int), axis=0, prepend=[[0, 0]])
    return np.concatenate([steps[:1], steps[1:][steps[1:].any(axis=1)]])


def _numbers(values: Array) -> str:
    return " ".join(map(str, values.ravel())).replace(" -", "-")
