"""A law as a few hundred values with their chances: enough to judge an error bar by."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from samplers.core.caching import remembered
from samplers.core.runs import Floats
from samplers.densities.base import Density

_LEVELS = ndtr(np.linspace(-7, 7, 281))
_MOST_KNOTS = 200


class Cells(NamedTuple):
    """One x from each cell, in rising order, and the cells' chances."""

    x: Floats
    chances: Floats


def cut_into_cells(law: Density, knots: ArrayLike = ()) -> Cells:
    """Cells that are fine in both tails, and end at the law's knots and at `knots`."""
    own = law.knots[:: law.knots.size // _MOST_KNOTS + 1]
    places = np.concatenate([own, np.ravel(knots)])
    if law.discrete:
        whole = np.floor(places)
        x = np.unique(np.concatenate([law.ppf(_LEVELS), whole, whole - 1]))
        edges = np.append(0.0, law.cdf(x))
    else:
        edges = np.unique(np.concatenate([_LEVELS, law.cdf(places)]))
        edges = edges[(edges >= _LEVELS[0]) & (edges <= _LEVELS[-1])]
        x = law.ppf((edges[1:] + edges[:-1]) / 2)
    chances = np.diff(edges)
    kept = (chances > 0) & (edges[1:] >= _LEVELS[0]) & (edges[:-1] < _LEVELS[-1]) & np.isfinite(x)
    return Cells(x[kept], chances[kept] / chances[kept].sum())


@remembered
def cells_of(law: Density) -> Cells:
    """`cut_into_cells`, for a law that holds nobody's data."""
    return cut_into_cells(law)
