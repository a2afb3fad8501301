"""Numerical inversion: solve F(x) = u at a few thousand levels, and interpolate between them.

The levels are evenly spaced in the log-odds z = ln(u / (1 − u)). Light and heavy tails are both
smooth in z, and an error in z is a relative error in the probability of the nearer tail.
"""

import numpy as np
from scipy import special

from samplers.core.caching import remembered
from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.densities.numeric import NumericDensity

#: The tables span |z| ≤ `_REACH` in so many cells. The fine one fills the holes of the coarse one.
#: Only 1 u in 1,500 lies further out, which is quicker solved for than tabulated.
_REACH, _COARSE, _FINE = 8.0, 4096, 32_768
#: In z. As u(1 − u) ≤ ¼, the error in u is at most a quarter of it.
_TOLERANCE = 4e-10
_CHECKS = np.array([[0.2], [0.5], [0.8]])
_CHUNK = 2**13  # So many draws stay in the processor's cache.


def quantile(law: Density, u: Floats) -> Floats:
    """F⁻¹(u) for a continuous law. What no table is sure of is solved for, one u at a time."""
    x = _looked_up(_table(law, _COARSE), u)
    unsure = np.flatnonzero(np.isnan(x))
    if unsure.size:
        x[unsure] = _looked_up(_table(law, _FINE), u[unsure])
        unsure = unsure[np.isnan(x[unsure])]
        x[unsure] = _solved(law, u[unsure], 1 - u[unsure])
    return x


def _looked_up(table: Floats, u: Floats) -> Floats:
    x, cells = np.empty_like(u), len(table) - 2
    for start in range(0, u.size, _CHUNK):
        part = u[start : start + _CHUNK]
        place = 1 - part
        np.log(np.divide(part, place, out=place), out=place)
        place *= cells / (2 * _REACH)
        place += cells / 2 + 1
        cell = np.floor(place)
        place -= cell
        rows = table.take(cell.astype(np.intp), axis=0, mode="clip")
        _cubic(rows, place, out=x[start : start + _CHUNK])
    return x


def _cubic(coefficients: Floats, t: Floats, out: Floats | None = None) -> Floats:
    a, b, c, d = coefficients.T
    value = np.multiply(d, t, out=out)
    for coefficient in (c, b):
        value += coefficient
        value *= t
    value += a
    return value


def _solved(law: Density, below: Floats, above: Floats) -> Floats:
    """The x with these probabilities below and above it, found from the smaller one."""
    x, upper = np.empty_like(below), above < below
    if not upper.all():
        ppf = law.solved_ppf if isinstance(law, NumericDensity) else law.ppf
        x[~upper] = ppf(below[~upper])
    if upper.any():
        x[upper] = law.isf(above[upper])
    return x


@remembered
def _table(law: Density, cells: int) -> Floats:
    """A cubic or NaN for each cell, and NaN in a first and last row for the levels out of reach."""
    wanted = np.arange(cells)
    if cells == _FINE:
        wanted = wanted[np.isnan(_table(law, _COARSE)[1:-1, 0]).repeat(_FINE // _COARSE)]
    table = np.full((cells + 2, 4), np.nan)
    if wanted.size:
        with np.errstate(all="ignore"):
            table[wanted + 1] = _cubics(law, wanted, 2 * _REACH / cells)
    return table


def _cubics(law: Density, cells: np.ndarray, width: float) -> Floats:
    """For each cell, the cubic with the right value and slope at both ends (Hermite).

    It is NaN where F says that it is off, as in a valley, at a gap or at a kink.
    """
    nodes = np.union1d(cells, cells + 1)
    z, i = nodes * width - _REACH, np.searchsorted(nodes, cells)
    below, above = special.expit(z), special.expit(-z)
    x = _solved(law, below, above)
    slope = width * below * above / law.pdf(x)
    rise, first, last = x[i + 1] - x[i], slope[i], slope[i + 1]
    cubics = np.column_stack([x[i], first, 3 * rise - 2 * first - last, first + last - 2 * rise])

    left, right = np.hsplit(_cubic(cubics, _CHECKS), [np.count_nonzero(z[i] < 0)])
    reached = np.hstack([special.logit(law.cdf(left)), -special.logit(law.sf(right))])
    miss = np.abs(reached - (z[i] + _CHECKS * width)).max(axis=0)
    rounding = 2 * np.abs(np.spacing(x[i])) * width / rise
    cubics[~((miss <= _TOLERANCE + rounding) & (rounding < 1e-4))] = np.nan
    return cubics


def tail_error(law: Density, u: Floats, x: Floats) -> Floats:
    """|F(x) − u| as a share of the nearer tail, min(u, 1 − u)."""
    return np.where(u <= 0.5, np.abs(law.cdf(x) / u - 1), np.abs(law.sf(x) / (1 - u) - 1))
