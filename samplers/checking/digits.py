"""How finely the draws were printed.

A printed value stands for all that round to it. So draws are only ever counted up to a point half
way between two printable values, where rounding moves none of them across.
"""

import math
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from samplers.core.runs import Floats

#: Printing to this many digits, decimal or significant, is never a fault.
FORGIVEN = 4
#: The digits of a double and of a single that arithmetic leaves intact.
_DOUBLE, _SINGLE = 14, 6
_FINEST = 1e-300
_INSPECTED = 300
#: So many different values do not all end in 0 by chance.
_PROOF = 8


@dataclass(frozen=True)
class Grid:
    """The multiples of `step` that have at most `digits` significant digits."""

    step: float
    digits: int
    whole: bool = False

    def spacing(self, x: Floats) -> Floats:
        """The distance between printable values near x."""
        size = np.floor(np.log10(np.maximum(np.abs(x), _FINEST)))
        return np.maximum(10.0 ** (size + 1 - self.digits), self.step)

    def edge(self, x: Floats) -> Floats:
        """The largest number that is printed as x or less."""
        for _ in range(2):  # The spacing changes at a power of ten.
            spacing = self.spacing(x)
            below = np.floor(x / spacing + 1e-3)
            x = (below + 0.5) * spacing
        if self.whole:  # A whole number that lies half way is rounded to the even side.
            return x + np.where(spacing > 1, 0.25 - 0.5 * (below % 2), 0)
        return x


@dataclass(frozen=True)
class Printing:
    """`seen` is the coarsest grid that holds the draws, and `allowed` has four digits or more.

    `certain` says that `seen` is coarser, and not by chance.
    """

    seen: Grid
    allowed: Grid
    certain: bool


def printing_of(draws: Floats, *, discrete: bool) -> Printing:
    """Read off the digits of a few hundred of the draws, from the least to the greatest."""
    sizes = np.unique(np.abs(draws[draws != 0]))
    if not sizes.size:
        grid = Grid(1.0 if discrete else 10.0**-FORGIVEN, FORGIVEN, discrete)
        return Printing(grid, grid, False)
    sizes = sizes[np.unique(np.linspace(0, sizes.size - 1, _INSPECTED).astype(int))]
    single = not discrete and sizes[-1] < 1e38 and (sizes.astype(np.float32) == sizes).all()
    texts = map(str, sizes.astype(np.float32)) if single else (f"{x:.{_DOUBLE}g}" for x in sizes)
    numbers = [Decimal(text).normalize() for text in texts]
    digits = min(max(len(x.as_tuple().digits) for x in numbers), _SINGLE if single else _DOUBLE)
    if discrete:
        grid = Grid(1.0, max(digits, FORGIVEN), whole=True)
        return Printing(grid, grid, False)
    last = min(int(x.as_tuple().exponent) for x in numbers)
    step = max(10.0**last, _FINEST)
    allowed = Grid(min(step, 10.0**-FORGIVEN), max(digits, FORGIVEN))
    if last > -FORGIVEN:  # Halves and fives are found too.
        step *= math.gcd(*(int(x.scaleb(-last)) for x in numbers))
    seen = Grid(step, digits)
    shortened = int((seen.spacing(sizes) > 9 * allowed.spacing(sizes)).sum())
    return Printing(seen, allowed, shortened >= _PROOF)
