"""Piecewise polynomials. Column i of `powers` has piece i's coefficients, the constant first."""

from collections.abc import Callable

import numpy as np

from samplers.core.runs import Floats

_CHUNK = 2**14  # So many points stay in the processor's cache.


def horner(powers: Floats, piece: np.ndarray, t: Floats) -> Floats:
    """Each `piece`'s polynomial at its t. Beyond either end the outermost piece serves."""
    value: Floats = powers[-1].take(piece, mode="clip")
    for row in powers[-2::-1]:
        value *= t
        value += row.take(piece, mode="clip")
    return value


def looked_up(powers: Floats, u: Floats, place_of: Callable[[Floats], Floats]) -> Floats:
    """A table of quantiles at u. Piece i serves where `place_of(u)`, a new array, is i + t."""
    x = np.empty_like(u)
    for start in range(0, u.size, _CHUNK):
        place = place_of(u[start : start + _CHUNK])
        piece = np.floor(place)
        place -= piece
        x[start : start + _CHUNK] = horner(powers, piece.astype(np.intp), place)
    return x
