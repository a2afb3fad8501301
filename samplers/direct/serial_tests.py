"""Tests of whether successive numbers are independent, whatever their law."""

import numpy as np
from scipy import special

from samplers.core.runs import Floats
from samplers.densities.fit_tests import Fit

#: The chi-square law holds for thinly filled cells, provided that there are many of them.
_THIN, _MANY, _FEWEST_EXPECTED = 2, 500, 8
_MOST_SLICES = 64


def serial_test(u: Floats, dimension: int) -> Fit | None:
    """Chi-square on tuples that do not overlap, counted in equal cells of the unit cube.

    `u` should be uniform, so that only dependence fails. None if there are too few numbers.
    """
    count = u.size // dimension
    expected = _THIN if count >= _THIN * _MANY else _FEWEST_EXPECTED
    slices = min(_MOST_SLICES, int((count / expected) ** (1 / dimension) + 1e-9))
    if slices < 2:
        return None
    digits = np.minimum(u[: count * dimension] * slices, slices - 1).astype(np.intp)
    cells = digits.reshape(count, dimension) @ slices ** np.arange(dimension)
    counts = np.bincount(cells, minlength=slices**dimension)
    statistic = float(np.square(counts - counts.mean()).sum() / counts.mean())
    return Fit("chi-square", statistic, float(special.chdtrc(counts.size - 1, statistic)))


def correlation(x: Floats, y: Floats) -> float | None:
    """None if there are under three pairs, or one side never varies."""
    if x.size < 3 or not (np.ptp(x) and np.ptp(y)):
        return None
    return float(np.corrcoef((x - x[0]) / np.ptp(x), (y - y[0]) / np.ptp(y))[0, 1])
