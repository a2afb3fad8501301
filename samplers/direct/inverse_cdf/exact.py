"""Exact answers for inversion: the law that a mistake gives, and that of F(X)."""

import math

from samplers.densities.base import Density
from samplers.densities.combinations.affine import affine
from samplers.densities.combinations.probability_table import Table
from samplers.densities.families.catalogue import family
from samplers.direct.inverse_cdf.cut_points import CutPoints, cut_points
from samplers.direct.inverse_cdf.rational_approximation import (
    misprinted_law,
)


def law_of_draws(target: Density, mistake: str, table: CutPoints | None) -> Density | None:
    """None if no search ever ends."""
    if mistake == "misprinted-quantile":
        return affine(misprinted_law(), target.mean, math.sqrt(target.variance))
    if mistake == "rate-as-scale" and target.mean != 1:
        return family("exponential", target.mean)
    if mistake in ("sum-from-one", "stale-counter") and table:
        shares = table.shares
        kept = shares > 1e-17 * shares.max()
        entries = zip(table.values[kept], shares[kept] / (shares.sum() or 1), strict=True)
        return Table(entries) if kept.any() else None
    return target


def level_moments(target: Density) -> tuple[float, float]:
    """The mean and the variance of F(X)."""
    if not target.discrete:
        return 1 / 2, 1 / 12
    table = cut_points(target)  # Outside it the jumps are so small that F(X) is uniform.
    first, second = (
        table.shares @ table.cuts**k
        + (table.before ** (k + 1) + 1 - table.cuts[-1] ** (k + 1)) / (k + 1)
        for k in (1, 2)
    )
    return float(first), max(0.0, float(second - first**2))
