"""The proposal that gives an importance sampler its least variance."""

import math

import numpy as np

from samplers.core.caching import remembered
from samplers.core.findings import Fix, InputError
from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.densities.integrand import Integrand
from samplers.densities.numeric import numeric_density
from samplers.estimation import moments
from samplers.estimation.integrand_checks import no_expectation

_FLOOR = 0.05


@remembered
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
    centre = moments.mean(f, h).value if self_normalized else 0.0
    if not math.isfinite(centre):
        centre = 0.0
    log_floor = _log_floor(f, h, centre) if self_normalized else -math.inf

    def log_optimal(x: Floats) -> Floats:
        log_f = f.logpdf(x)
        with np.errstate(invalid="ignore"):
            size = np.fmax(moments.deviation(h, centre, x)[1], log_floor) + log_f
        return np.where((log_f == -np.inf) | np.isnan(size), -np.inf, size)

    return numeric_density(
        log_optimal,
        support=f.support,
        discrete=f.discrete,
        knots=np.unique([*f.knots, *h.knots]),
        text="optimal",
        latex=r"|h - \mu|\,f" if self_normalized else r"|h|\,f",
    )


def _log_floor(f: Density, h: Integrand, mu: float) -> float:
    """A floor under |h − μ| if it is 0 on some of f's mass: the sum of weights needs that mass."""
    log_size = moments.mean_size(f, f, h, mu).log_abs
    bulk = moments.deviation(h, mu, f.ppf(np.linspace(0.001, 0.999, 500)))[1]
    flat = f.discrete or np.count_nonzero(bulk < log_size - 20) > 1
    return log_size + math.log(_FLOOR) if flat else -math.inf
