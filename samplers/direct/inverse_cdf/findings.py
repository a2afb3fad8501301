"""What is wrong with an inversion."""

import math

import numpy as np

from samplers.core.findings import Finding, Fix
from samplers.core.wording import describe_share
from samplers.densities.base import Density
from samplers.direct.findings import of_rounding
from samplers.direct.inverse_cdf.cut_points import CutPoints, cut_points
from samplers.direct.inverse_cdf.rational_approximation import (
    largest_cdf_error,
    misprinted_law,
)


def _mend(label: str) -> Fix:
    return Fix(label, {"mistake": "none"})


def findings(
    target: Density, method: str, mistake: str, table: CutPoints | None, n: int, reverse: bool
) -> tuple[Finding, ...]:
    """Decided from the set-up, without a look at the draws."""
    found = target.findings + _of_mistake(target, mistake, table) + of_rounding(target, n)
    if reverse:
        return found + _of_reverse(target)
    return found + (_of_approximation(n) if (method, mistake) == ("rational", "none") else ())


def _of_mistake(target: Density, mistake: str, table: CutPoints | None) -> tuple[Finding, ...]:
    if mistake == "misprinted-quantile":
        law = misprinted_law()
        message = (
            "The formula T(u) gives the point that a standard normal exceeds with chance u, but "
            "only for u ≤ ½. Used for every u, it gives mean "
            f"{law.mean:.4g}, variance {law.variance:.4g} and nothing below −{-law.support[0]:g}."
        )
        missed = ((-math.inf, target.mean + math.sqrt(target.variance) * law.support[0]),)
        return (Finding("wrong-law", message, missed, _mend("Use T on each half")),)
    if mistake == "rate-as-scale" and target.mean != 1:
        message = (
            f"The logarithm has to be divided by the rate, λ = {1 / target.mean:g}. Multiplying "
            f"gives mean {1 / target.mean:g} instead of {target.mean:g}."
        )
        return (Finding("wrong-law", message, fix=_mend("Divide by λ")),)
    if mistake == "sum-from-one" and table:
        first = target.support[0]
        message = (
            f"The search adds up probabilities until they pass u, but leaves out "
            f"P(X = {first:.0f}). So {first:.0f} is never drawn, the sum stops short of 1, and "
            f"{describe_share(float(target.pdf(first)))} of the searches never end."
        )
        return (Finding("never-ends", message, ((first, first),), _mend("Sum from the start")),)
    if mistake == "stale-counter" and table and table.values[0] > 0:
        message = (
            f"The counter k starts at {table.values[0]:,.0f}, not 0, so the probabilities add up "
            f"to only {table.cuts[-1]:.6g}. The search for any larger u never ends, which has "
            f"probability {1 - table.cuts[-1]:.6g}. The other draws follow the wrong law."
        )
        return (Finding("never-ends", message, fix=_mend("Reset it for each draw")),)
    return ()


def _of_approximation(n: int) -> tuple[Finding, ...]:
    """Once its error in the CDF is half of 1/√n, it shifts a test of fit."""
    error = largest_cdf_error()
    if error * math.sqrt(n) < 0.5:
        return ()
    message = (
        f"The approximation's CDF is off by up to {error:.2g}, however many draws there are. "
        f"At n = {n:,} that is as large as the sampling error."
    )
    return (Finding("too-coarse", message, fix=Fix("Invert numerically", {"method": "numerical"})),)


def _of_reverse(target: Density) -> tuple[Finding, ...]:
    if not target.discrete:
        return ()
    message = (
        "F(X) is uniform only if F is continuous. This F is a staircase, so F(X) lands only on "
        f"the tops of its steps and never in between. The widest gap is {_widest_jump(target):.3g}."
    )
    return (Finding("not-uniform", message),)


def _widest_jump(target: Density) -> float:
    return float(np.max(target.pdf(np.append(cut_points(target).values, target.knots))))
