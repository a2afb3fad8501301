"""The regularised incomplete gamma function, mended where SciPy's series stops too early.

For a shape above about 1e5, SciPy loses digits more than 4.5 sd below the mean: a third of the
value at a shape of 1e8. There the leading term of Temme's uniform expansion (DLMF 8.12) takes over.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from samplers.core.runs import Floats

LARGE_SHAPE = 2e5


def gamma_tail(shape: ArrayLike, x: ArrayLike, *, upper: bool) -> Floats:
    """P(X > x) if `upper`, else P(X ≤ x), for X ~ Gamma(shape, 1). One argument is an array."""
    a, x = np.broadcast_arrays(shape, x)
    out = special.gammaincc(a, x) if upper else special.gammainc(a, x)
    far = (a > LARGE_SHAPE) & (x < a - 4 * np.sqrt(a)) & (x > a / 2)
    if far.any():
        a, gap = a[far], (x[far] - a[far]) / a[far]
        eta = -np.sqrt(2 * (gap - np.log1p(gap)))
        remainder = np.exp(-a * eta**2 / 2) / np.sqrt(2 * np.pi * a) * (1 / gap - 1 / eta)
        lower = special.ndtr(eta * np.sqrt(a)) - remainder
        out[far] = 1 - lower if upper else lower
    return out
