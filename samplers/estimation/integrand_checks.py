"""What can be wrong with h, whichever method estimates its expectation."""

import math

import numpy as np

from samplers.core.caching import remembered
from samplers.core.findings import Finding, InputError
from samplers.core.runs import Floats
from samplers.core.wording import describe_regions, describe_share
from samplers.densities.analysis.extrema import regions_above
from samplers.densities.base import Density
from samplers.densities.integrand import Integrand
from samplers.estimation import moments
from samplers.proposals import ratio
from samplers.proposals.coverage import masses

_LOG_RANGE = 690  # leaves room for a sum of many terms


@remembered
def require_defined(f: Density, h: Integrand) -> None:
    """Refuse an h that has no value on some of the target's mass."""

    def undefined(x: Floats) -> Floats:
        sign, size = h.signed_log(x)
        bad = np.isnan(sign) | (f.discrete & (size == np.inf))
        return np.where(bad & (f.log_typed(x) > -np.inf), 1.0, -1.0)

    regions = regions_above(undefined, 0.0, [f], knots=h.knots)
    regions = tuple(r for r, p in zip(regions, masses(f, regions), strict=True) if p > 1e-12)
    if regions:
        message = (
            f"h has no value at {describe_regions(regions, discrete=f.discrete)}, where the target "
            "has mass. Change h, or restrict the target to where h is defined."
        )
        raise InputError("undefined-integrand", message, argument="h", regions=regions)


def defined_values(h: Integrand, x: Floats) -> Floats:
    """h(x), and 0 where it has no value. After `require_defined`, such a draw has no weight."""
    values = h.values(x)
    undefined = np.isnan(values)
    return np.where(undefined, 0.0, values) if undefined.any() else values


def require_in_range(f: Density, h: Integrand) -> None:
    """Refuse an expectation that exists but that no double holds: it would show as inf or 0."""
    log_size = moments.mean_size(f, f, h).log_abs
    if _LOG_RANGE < abs(log_size) < math.inf:
        message = (
            f"E |h| is about exp({log_size:.6g}), too {'large' if log_size > 0 else 'small'} for a "
            f"floating-point number. Multiply h by exp({-log_size:.0f}) to bring it into range."
        )
        raise InputError("out-of-range", message, argument="h")


def require_representable(f: Density, h: Integrand) -> None:
    """Refuse a mean or variance that exists but would be shown as infinite, or as 0."""
    for exact in (moments.mean(f, h), moments.plain_variance(f, h)):
        if _LOG_RANGE < abs(exact.log_abs) < math.inf:
            message = (
                f"The mean or variance of h is about exp({exact.log_abs:.0f}), too extreme "
                "for floating-point sums. Multiply h by a constant that brings it nearer to 1."
            )
            raise InputError("too-large", message, argument="h")


def no_expectation(f: Density, h: Integrand) -> Finding | None:
    """`not-integrable` if E |h| is infinite."""
    mean = moments.mean(f, h)
    if mean.finite:
        return None
    place, regions = ratio.blame(f, mean.diverges_at)
    message = (
        f"The expectation of h does not exist: the integral of |h|·f diverges{place}. "
        "The estimate will not settle, however large n is and whatever the proposal."
    )
    return Finding("not-integrable", message, regions)


@remembered
def rounded_draws(f: Density, g: Density, h: Integrand) -> Finding | None:
    """Beside a steep pole, draws round onto the end of the support, where h may jump or blow up."""
    size = moments.mean_size(f, f, h).value
    for end, other in (g.support, g.support[::-1]):
        inside = math.nextafter(end, other)
        if g.discrete or math.isinf(end) or f.log_typed(inside) == -math.inf:
            continue
        (share,) = masses(g, [(min(end, inside), max(end, inside))])
        at_end, beside = h.values([end, inside]).tolist()
        if share > 1e-7 and not share * abs(at_end - beside) <= 1e-6 * size:
            message = (
                f"Up to {describe_share(share)} of the draws are so near x = {end:.6g} that "
                "they round to it, and h has another value there, which spoils the estimate. "
                "Rewrite the problem in the log of the distance from that point."
            )
            return Finding("rounded-draws", message, ((end, end),))
    return None
