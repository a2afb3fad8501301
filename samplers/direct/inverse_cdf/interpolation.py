"""Numerical inversion: solve F(x) = u at a few thousand levels, and interpolate between them.

The levels are evenly spaced in the log-odds z = ln(u / (1 − u)). Light and heavy tails are both
smooth in z, and an error in z is a relative error in the probability of the nearer tail.
"""

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from samplers.core.caching import remembered
from samplers.core.runs import Floats
from samplers.densities.analysis.piecewise import looked_up
from samplers.densities.base import Density
from samplers.densities.numeric import NumericDensity

#: The tables span |z| ≤ `_REACH` in so many cells. The fine one fills the holes of the coarse one.
#: Only 1 u in 1,500 lies further out, which is quicker solved for than tabulated.
_REACH, _COARSE, _FINE = 8.0, 4096, 32_768
#: In z. As u(1 − u) ≤ ¼, the error in u is at most a quarter of it.
_TOLERANCE = 4e-10
_CHECKS = np.array([[0.2], [0.5], [0.8]])


def quantile(law: Density, u: Floats) -> Floats:
    """F⁻¹(u) for a continuous law. What no table is sure of is solved for, one u at a time."""
    x = _looked_up(law, _COARSE, u)
    unsure = np.flatnonzero(np.isnan(x))
    if unsure.size:
        x[unsure] = _looked_up(law, _FINE, u[unsure])
        unsure = unsure[np.isnan(x[unsure])]
        x[unsure] = _solved(law, u[unsure], 1 - u[unsure])
    return x


def _looked_up(law: Density, cells: int, u: Floats) -> Floats:
    def place_of(u: Floats) -> Floats:
        place = np.log(u / (1 - u))
        place *= cells / (2 * _REACH)
        place += cells / 2 + 1
        return place

    return looked_up(_table(law, cells), u, place_of)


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
    """A cubic or NaN for each cell, and NaN in a first and last column for those out of reach."""
    wanted = np.arange(cells)
    if cells == _FINE:
        wanted = wanted[np.isnan(_table(law, _COARSE)[0, 1:-1]).repeat(_FINE // _COARSE)]
    table = np.full((4, cells + 2), np.nan)
    if wanted.size:
        with np.errstate(all="ignore"):
            table[:, wanted + 1] = _cubics(law, wanted, 2 * _REACH / cells)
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
    cubics = np.stack([x[i], first, 3 * rise - 2 * first - last, first + last - 2 * rise])

    left, right = np.hsplit(polyval(_CHECKS, cubics, tensor=False), [np.count_nonzero(z[i] < 0)])
    reached = np.hstack([special.logit(law.cdf(left)), -special.logit(law.sf(right))])
    miss = np.abs(reached - (z[i] + _CHECKS * width)).max(axis=0)
    rounding = 2 * np.abs(np.spacing(x[i])) * width / rise
    cubics[:, ~((miss <= _TOLERANCE + rounding) & (rounding < 1e-4))] = np.nan
    return cubics


def tail_error(law: Density, u: Floats, x: Floats) -> Floats:
    """|F(x) − u| as a share of the nearer tail, min(u, 1 − u)."""
    return np.where(u <= 0.5, np.abs(law.cdf(x) / u - 1), np.abs(law.sf(x) / (1 - u) - 1))
