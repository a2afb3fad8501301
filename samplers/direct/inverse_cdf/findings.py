"""What is wrong with an inversion, and the law that its draws then really follow."""

import math

import numpy as np

from samplers.core.caching import remembered
from samplers.core.findings import Finding, Fix
from samplers.core.wording import describe_share
from samplers.densities.base import Density
from samplers.densities.combinations.affine import affine
from samplers.densities.combinations.probability_table import Table
from samplers.densities.families.catalogue import family
from samplers.direct.inverse_cdf import rational_approximation as rational
from samplers.direct.inverse_cdf.cut_points import CutPoints, cut_points

LARGEST = float(np.finfo(float).max)
_TINY = float(np.finfo(float).tiny)


def _mend(label: str) -> Fix:
    return Fix(label, {"mistake": "none"})


def law_of_draws(target: Density, mistake: str, table: CutPoints | None) -> Density | None:
    """None if no search ever ends."""
    if mistake == "misprinted-quantile":
        return affine(rational.misprinted_law(), target.mean, math.sqrt(target.variance))
    if mistake == "rate-as-scale" and target.mean != 1:
        return family("exponential", target.mean)
    if mistake in ("sum-from-one", "stale-counter") and table:
        shares = table.shares
        kept = shares > 1e-17 * shares.max()
        entries = zip(table.values[kept], shares[kept] / (shares.sum() or 1), strict=True)
        return Table(entries) if kept.any() else None
    return target


def of_mistake(target: Density, mistake: str, table: CutPoints | None) -> tuple[Finding, ...]:
    if mistake == "misprinted-quantile":
        law = rational.misprinted_law()
        message = (
            "T(u) is −Φ⁻¹(u), not Φ⁻¹(u), and only for u ≤ ½. Used throughout, it gives z mean "
            f"{law.mean:.4g}, variance {law.variance:.4g} and nothing below −{-law.support[0]:g}."
        )
        missed = ((-math.inf, target.mean + math.sqrt(target.variance) * law.support[0]),)
        return (Finding("wrong-law", message, missed, _mend("Use T on each half")),)
    if mistake == "rate-as-scale" and target.mean != 1:
        message = (
            f"λ = {1 / target.mean:g} is a rate, so −ln v is divided by it. Multiplying gives "
            f"mean {1 / target.mean:g} instead of {target.mean:g}."
        )
        return (Finding("wrong-law", message, fix=_mend("Divide by λ")),)
    if mistake == "sum-from-one" and table:
        first = target.support[0]
        message = (
            f"The sums leave out P(X = {first:.0f}), so {first:.0f} is never drawn and they stop "
            f"short of 1: {describe_share(float(target.pdf(first)))} of the searches never end."
        )
        return (Finding("never-ends", message, ((first, first),), _mend("Sum from the start")),)
    if mistake == "stale-counter" and table and table.values[0] > 0:
        message = (
            f"The counter starts at {table.values[0]:,.0f}, not 0, so the sum stops growing at "
            f"{table.cuts[-1]:.6g}. A draw hangs with probability {1 - table.cuts[-1]:.6g}, "
            "and the others follow the wrong law."
        )
        return (Finding("never-ends", message, fix=_mend("Reset it for each draw")),)
    return ()


def of_approximation(n: int) -> tuple[Finding, ...]:
    """Once its error in the CDF is half of 1/√n, it shifts a test of fit."""
    error = rational.largest_cdf_error()
    if error * math.sqrt(n) < 0.5:
        return ()
    message = (
        f"The approximation's CDF is off by up to {error:.2g}, however many draws there are. "
        f"At n = {n:,} that is as large as the sampling error."
    )
    return (Finding("too-coarse", message, fix=Fix("Invert numerically", {"method": "numerical"})),)


def of_reverse(target: Density) -> tuple[Finding, ...]:
    if not target.discrete:
        return ()
    message = (
        "F(X) is uniform only if F is continuous. Here it takes only the values of the cut points, "
        f"and never falls within a jump, of which the widest is {_widest_jump(target):.3g}."
    )
    return (Finding("not-uniform", message),)


def _widest_jump(target: Density) -> float:
    return float(np.max(target.pdf(np.append(cut_points(target).values, target.knots))))


def of_rounding(target: Density, n: int) -> tuple[Finding, ...]:
    """Mass that doubles cannot hold, if a run of this length is likely to meet it."""
    share, place = _unresolved(target)
    if not share * n >= 0.5:
        return ()
    where = "beyond the largest number" if math.isinf(place) else f"too close to {place:g}"
    message = (
        f"{describe_share(share).capitalize()} of this law lies {where} for floating point, so "
        "those draws pile up on one value. Draw its logarithm, or choose a milder shape."
    )
    return (Finding("rounded-draws", message, ((place, place),)),)


@remembered
def _unresolved(target: Density) -> tuple[float, float]:
    """The larger share that rounds to an end of the support, and that end."""
    low, high = target.support
    shares = [(float(target.cdf(-LARGEST)), low), (float(target.sf(LARGEST)), high)]
    if not target.discrete and math.isfinite(low):
        shares[0] = float(target.cdf(low + max(abs(np.spacing(low)), _TINY))), low
    if not target.discrete and math.isfinite(high):
        shares[1] = float(target.sf(high - max(abs(np.spacing(high)), _TINY))), high
    share, place = max(shares)
    # Any law that is narrow for its place has a little mass on each double. That is no pile.
    return (share if share > 1e-3 or math.isinf(place) or place == 0 else 0.0), place
