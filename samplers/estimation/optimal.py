"""The proposal that gives an importance sampler its least variance."""

import math
from functools import lru_cache

import numpy as np

from samplers.densities.base import Density
from samplers.densities.numeric import numeric_density
from samplers.estimation import moments
from samplers.estimation.importance_findings import no_expectation
from samplers.estimation.integrand import Integrand
from samplers.findings import Fix, InputError
from samplers.runs import Floats


def log_optimal(f: Density, h: Integrand, self_normalized: bool, x: Floats) -> Floats:
    """log |h|f, or log |h − μ|f if self-normalised, not yet divided by its integral."""
    log_f = f.logpdf(x)
    with np.errstate(invalid="ignore"):
        size = moments.deviation(h, centre(f, h, self_normalized), x)[1] + log_f
    return np.where((log_f == -np.inf) | np.isnan(size), -np.inf, size)


def centre(f: Density, h: Integrand, self_normalized: bool) -> float:
    """The value of h at which the optimal proposal is 0."""
    mu = moments.mean(f, h).value if self_normalized else 0.0
    return mu if math.isfinite(mu) else 0.0


@lru_cache(maxsize=32)
def optimal_proposal(f: Density, h: Integrand, self_normalized: bool) -> Density:
    """g ∝ |h|f, whose variance is 0 if h keeps one sign; g ∝ |h − μ|f if self-normalised.

    Both follow from the Cauchy–Schwarz inequality applied to the variance.
    """
    if fault := no_expectation(f, h):
        raise InputError(
            fault.code,
            f"There is no optimal proposal. {fault.message}",
            argument="proposal",
            regions=fault.regions,
            fix=Fix("Propose from the target", {"proposal": f.text}),
        )
    if moments.plain_variance(f, h).log_abs == -math.inf:
        return f  # h is constant.
    return numeric_density(
        lambda x: log_optimal(f, h, self_normalized, x),
        support=f.support,
        discrete=f.discrete,
        knots=np.unique([*f.knots, *h.knots]),
        text="optimal",
        latex=r"|h - \mu|\,f" if self_normalized else r"|h|\,f",
    )
