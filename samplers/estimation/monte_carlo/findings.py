"""When a plain average, or its error bar, cannot be trusted."""

from samplers.core import checks
from samplers.core.findings import Finding, InputError
from samplers.core.wording import describe_regions, describe_share
from samplers.densities.base import Density
from samplers.densities.integrand import Integrand
from samplers.estimation import moments
from samplers.estimation.integrand_checks import (
    require_defined,
    require_representable,
    rounded_draws,
)
from samplers.estimation.sample_size import more_draws, shortfall, sufficient_size
from samplers.proposals.ratio import blame


def monte_carlo_findings(
    f: Density, h: Integrand, n: int, *, is_integral: bool
) -> tuple[Finding, ...]:
    """Decided from f and h alone. An h without a value where f has mass is refused."""
    try:
        require_defined(f, h)
    except InputError as error:
        if not is_integral:
            raise
        message = f"h has no value at {describe_regions(error.regions)}. Change h or the interval."
        raise InputError(error.code, message, argument="h", regions=error.regions) from None
    require_representable(f, h)
    fault = _fault(f, h, n, "" if is_integral else "·f")
    return (*f.findings, fault) if fault else f.findings


def _fault(f: Density, h: Integrand, n: int, times_f: str) -> Finding | None:
    mean = moments.mean(f, h)
    if not mean.finite:
        place, regions = blame(f, mean.diverges_at)
        message = (
            f"There is no value to estimate: the integral of |h|{times_f} diverges{place}. The "
            "average never settles, the central limit theorem fails, and the band means nothing."
        )
        return Finding("not-integrable", message, regions)
    variance = moments.plain_variance(f, h)
    if not variance.finite:
        place, regions = blame(f, variance.diverges_at)
        message = (
            f"h has infinite variance: the integral of h²{times_f} diverges{place}. The average "
            "converges, but more slowly than 1/√n, and its 95% interval has no basis. Importance "
            "sampling can mend this."
        )
        return Finding("infinite-variance", message, regions)
    if rounded := rounded_draws(f, f, h):
        return rounded
    if not (mean.established and variance.established):
        message = "The exact integrals did not settle. Take the exact figures as a rough guide."
        return Finding("not-established", message)
    if missed := shortfall(f, f, h, False, n):
        enough = sufficient_size(f, f, h, False, n)
        within_reach = enough <= checks.MAX_DRAWS
        message = (
            f"n = {n:,} is too few to trust: {'all' if missed > 0.999 else describe_share(missed)} "
            "of the integral comes from draws so rare that a run can easily miss them. It needs "
            f"{f'about {enough:,}' if within_reach else 'far more'} draws, or importance sampling."
        )
        return Finding("too-few-draws", message, fix=more_draws(enough))
    return None
