"""What can be wrong with an importance sampler, decided from f, g and h."""

import math

import numpy as np

from samplers.core import checks
from samplers.core.caching import remembered
from samplers.core.findings import Finding, Fix, InputError
from samplers.core.runs import Floats, Interval
from samplers.core.wording import describe_regions, describe_share
from samplers.densities.analysis.extrema import regions_above
from samplers.densities.base import Density
from samplers.densities.integrand import Integrand
from samplers.densities.sources.dispatch import density
from samplers.estimation import moments
from samplers.estimation import sample_size as trust
from samplers.proposals import ratio
from samplers.proposals.coverage import masses, uncovered

_LOG_RANGE = 690  # leaves room for a sum of many terms
_OPTIMAL = Fix("Use the optimal proposal", {"proposal": "optimal"})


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


def require_in_range(f: Density, h: Integrand) -> None:
    """Refuse an expectation that exists but that no double holds: it would show as inf or 0."""
    log_size = moments.mean_size(f, f, h).log_abs
    if _LOG_RANGE < abs(log_size) < math.inf:
        message = (
            f"E |h| is about exp({log_size:.6g}), too {'large' if log_size > 0 else 'small'} for a "
            f"floating-point number. Multiply h by exp({-log_size:.0f}) to bring it into range."
        )
        raise InputError("out-of-range", message, argument="h")


def findings(
    f: Density, g: Density, h: Integrand, self_normalized: bool, n: int, *, optimal: bool = False
) -> tuple[Finding, ...]:
    """Everything wrong with estimating E h from n draws of g. Plain Monte Carlo is g = f."""
    found = [*f.findings, *g.findings]
    if no_mean := no_expectation(f, h):
        found.append(no_mean)
    else:
        faults = (
            None if optimal else _not_covered(f, g, h, self_normalized, n),
            _infinite_variance(f, g, h, self_normalized, n),
            _too_few_draws(f, g, h, self_normalized, n),
            rounded_draws(f, g, h),
            _not_established(f, g, h, self_normalized),
        )
        found += [fault for fault in faults if fault]
    return tuple(finding for i, finding in enumerate(found) if finding not in found[:i])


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
def missed_regions(
    f: Density, g: Density, h: Integrand, self_normalized: bool
) -> tuple[Interval, ...]:
    """Where g = 0 although the estimator needs draws: where hf ≠ 0, or f > 0 if self-normalised."""
    gaps = uncovered(f, g).regions
    if self_normalized or not gaps:
        return gaps

    def needed(x: Floats) -> Floats:
        missed = (f.log_typed(x) > -np.inf) & (g.log_typed(x) == -np.inf)
        return np.where(missed & (h.signed_log(x)[1] > -np.inf), 1.0, -1.0)

    regions = regions_above(needed, 0.0, [f, g], knots=h.knots)
    return tuple(r for r in regions if f.discrete or not math.isclose(*r, rel_tol=1e-9))


def _not_covered(
    f: Density, g: Density, h: Integrand, self_normalized: bool, n: int
) -> Finding | None:
    regions = missed_regions(f, g, h, self_normalized)
    if not regions:
        return None
    exact, limit = moments.mean(f, h).value, moments.limit(f, g, h, self_normalized).value
    if f"{exact:.6g}" == f"{limit:.6g}" or abs(exact - limit) < 1e-9 * _size(f, h):
        cost = "For this h the bias happens to be too small to see."
    else:
        cost = f"The estimate converges to {limit:.6g}, not to {exact:.6g}."
    share = describe_share(min(1.0, math.fsum(masses(f, regions))))
    message = (
        f"The proposal never lands at {describe_regions(regions, discrete=f.discrete)}, where "
        f"{'' if self_normalized else 'h is not 0 and '}the target has {share} of its mass. {cost}"
    )
    return Finding(
        "support-not-covered", message, regions, better_proposal(f, h, self_normalized, n)
    )


def _size(f: Density, h: Integrand) -> float:
    return moments.mean_size(f, f, h).value


def _infinite_variance(
    f: Density, g: Density, h: Integrand, self_normalized: bool, n: int
) -> Finding | None:
    variance = moments.variance(f, g, h, self_normalized)
    if variance.finite:
        return None
    at = variance.diverges_at
    place, regions = ratio.blame(f, at)
    if g == f:
        cause = "h itself has no finite variance under the target"
    elif at is not None and math.isinf(at):
        cause = "the proposal's tail is too light there"
    else:
        cause = "the proposal puts too few draws there"
    integral = "∫(h − μ)²f²/g" if self_normalized else "∫h²f²/g"
    message = (
        f"The estimate has infinite variance: {integral} diverges{place}, as "
        f"{cause}. A run may look fine, but its error bar has no basis."
    )
    return Finding("infinite-variance", message, regions, better_proposal(f, h, self_normalized, n))


def _too_few_draws(
    f: Density, g: Density, h: Integrand, self_normalized: bool, n: int
) -> Finding | None:
    if not moments.variance(f, g, h, self_normalized).finite:
        return None
    missed = trust.shortfall(f, g, h, self_normalized, n)
    if not missed:
        return None
    enough = trust.draws_to_trust(f, g, h, self_normalized, n)
    needed = f"about {enough:,} draws" if enough <= checks.MAX_DRAWS else "far more draws"
    message = (
        f"n = {n:,} is too few to trust: {'nearly all' if missed > 0.999 else f'{missed:.0%}'} "
        "of the integral comes from draws so rare that a run can miss them, and its error bar "
        f"will not show it. It needs {needed}, or a better proposal."
    )
    return Finding("too-few-draws", message, fix=better_proposal(f, h, self_normalized, n))


@remembered
def rounded_draws(f: Density, g: Density, h: Integrand) -> Finding | None:
    """Beside a steep pole, draws round onto the end of the support, where h may jump or blow up."""
    for end, other in (g.support, g.support[::-1]):
        inside = math.nextafter(end, other)
        if g.discrete or math.isinf(end) or f.log_typed(inside) == -math.inf:
            continue
        (share,) = masses(g, [(min(end, inside), max(end, inside))])
        at_end, beside = h.values([end, inside]).tolist()
        if share > 1e-7 and not share * abs(at_end - beside) <= 1e-6 * _size(f, h):
            message = (
                f"Up to {describe_share(share)} of the draws are so near x = {end:.6g} that "
                "they round to it, and h has another value there, which spoils the estimate. "
                "Rewrite the problem in the log of the distance from that point."
            )
            return Finding("rounded-draws", message, ((end, end),))
    return None


def _not_established(f: Density, g: Density, h: Integrand, self_normalized: bool) -> Finding | None:
    if not moments.mean(f, h).established:
        doubt = "the exact value of the expectation"
    elif not moments.variance(f, g, h, self_normalized).established:
        doubt = "that the variance is finite"
    else:
        return None
    message = f"Could not establish {doubt}: its integral did not settle. Take it as a rough guide."
    return Finding("not-established", message)


def better_proposal(f: Density, h: Integrand, self_normalized: bool, n: int) -> Fix:
    """A named proposal that is checked to be sound here, or else the optimal one."""
    text = ratio.sound_proposal(f)
    if text is None:
        return _OPTIMAL
    g = density(text)
    variance = moments.variance(f, g, h, self_normalized)
    if (
        variance.finite
        and variance.established
        and not trust.shortfall(f, g, h, self_normalized, n)
    ):
        return Fix(f"Propose from {text}", {"proposal": text})
    return _OPTIMAL
