"""Integrals and sums against densities, with divergence decided from the tails and poles."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from samplers.core.runs import Floats, Interval
from samplers.densities.analysis.annotated_function import annotated_over
from samplers.densities.analysis.bracketing import SignedLog
from samplers.densities.analysis.quadrature import Integral, quadrature
from samplers.densities.analysis.scan_points import breakpoints
from samplers.densities.analysis.survey import survey
from samplers.densities.base import Density
from samplers.formula import Formula

__all__ = ["Integral", "expectation", "integrate"]


def integrate(
    signed_log: SignedLog,
    over: Sequence[Density],
    *,
    support: Interval | None = None,
    knots: ArrayLike = (),
) -> Integral:
    """The integral of a function given as x -> (sign, log|.|); a sum if `over[0]` is discrete.

    It runs over `support`, or else that of `over[0]`, and NaN counts as 0. List in `over` every
    density that the function is made of: their knots guide the search, and the size of their
    logarithms says where the function is only rounding. `knots` are its further jumps and kinks.
    """
    return quadrature(survey(annotated_over(signed_log, over, support, knots))).integral


def expectation(f: Density, h: Formula | Callable[[Floats], Any], power: int = 1) -> Integral:
    """E[h(X)^power] for X ~ f. A callable h takes and returns arrays."""

    def term(x: Floats) -> tuple[Floats, Floats]:
        if isinstance(h, Formula):
            sign, level = h.signed_log(x)
        else:
            values = np.asarray(h(x), dtype=float)
            sign, level = np.sign(values), np.log(np.abs(values))
        return sign**power, power * level + f.logpdf(x)

    return integrate(term, [f], knots=breakpoints(h, f.support) if isinstance(h, Formula) else ())
