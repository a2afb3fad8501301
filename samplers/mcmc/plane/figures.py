"""Rows that the runs on the plane have among their figures."""

import math

from samplers.core.figures import moment
from samplers.core.summary import Figure
from samplers.densities.plane.surface import AXES
from samplers.densities.plane.target import Density2D
from samplers.mcmc.plane.estimates import Estimates, MomentErrors


def moment_figures(target: Density2D, estimates: Estimates, errors: MomentErrors) -> list[Figure]:
    """The means, variances and correlation of the draws, beside the true ones."""
    means, variances = [], []
    for axis, (name, law) in enumerate(zip(AXES, target.marginals, strict=True)):
        # A count that is nearly always 0 has a spread of a third, but a far smaller mean.
        spread = min(law.spread, law.variance**0.5) if target.discrete[axis] else law.spread
        exact = _exact(law.mean, 3 * spread, law.moments_known)
        means.append(Figure(f"Mean of {name}", estimates.mean[axis], exact, errors.mean[axis]))
        exact = _exact(law.variance, 3 * law.variance, law.moments_known)
        variances.append(
            Figure(f"Variance of {name}", estimates.variance[axis], exact, errors.variance[axis])
        )
    absent = any(law.moments_known and not law.variance < math.inf for law in target.marginals)
    exact = _exact(target.correlation, 0.5, absent)
    return [
        *means,
        *variances,
        Figure("Correlation", estimates.correlation, exact, errors.correlation),
    ]


def _exact(value: float, scale: float, known: bool) -> float | str:
    """An integrated figure, without the digits that integration cannot vouch for."""
    if not math.isfinite(value):
        return moment(value) if known else "unknown"
    return round(value, 3 - math.floor(math.log10(scale))) + 0.0


def worst_ess(estimates: Estimates) -> int | str:
    x, y = estimates.ess
    return "too few" if x is None or y is None else round(min(x, y))


def worst_r_hat(estimates: Estimates) -> float | str:
    x, y = estimates.r_hat
    return "undefined" if x is None or y is None else round(max(x, y), 3)


def three_digits(value: float | None, absent: str = "") -> float | str:
    return absent if value is None else float(f"{value:.3g}")
