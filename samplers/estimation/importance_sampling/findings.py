"""What can be wrong with an importance sampler, decided from f, g and h."""

import math
from dataclasses import replace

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
from samplers.estimation.integrand_checks import no_expectation, rounded_draws
from samplers.estimation.sample_size import (
    is_lopsided,
    is_too_few,
    shortfall,
    sufficient_size,
    unearned_error_bar,
)
from samplers.proposals import ratio
from samplers.proposals.coverage import masses, uncovered

_OPTIMAL = Fix("Use the optimal proposal", {"proposal": "optimal"})


@remembered
def importance_findings(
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


def of_estimate(
    f: Density,
    g: Density,
    h: Integrand,
    self_normalized: bool,
    n: int,
    estimate: float,
    *,
    optimal: bool,
) -> tuple[Finding, ...]:
    """For a set-up that is otherwise sound. Skew that comes from g is mended by another g."""
    found = unearned_error_bar(f, g, h, self_normalized, n, estimate)
    if optimal or g == f or not is_lopsided(f, g, h, self_normalized, n):
        return found
    fix = better_proposal(f, h, self_normalized, n)
    return tuple(replace(finding, fix=fix) for finding in found)


def missed_regions(
    f: Density, g: Density, h: Integrand, self_normalized: bool
) -> tuple[Interval, ...]:
    """Where g = 0 although the estimator needs draws: where hf ≠ 0, or f > 0 if self-normalised."""
    gaps = uncovered(f, g).regions
    return gaps if self_normalized or not gaps else _needed_beyond(f, h, moments.reach(f, g))


@remembered
def _needed_beyond(f: Density, h: Integrand, reach: moments.Reach) -> tuple[Interval, ...]:
    def needed(x: Floats) -> Floats:
        missed = (f.log_typed(x) > -np.inf) & ~reach.holds(x)
        return np.where(missed & (h.signed_log(x)[1] > -np.inf), 1.0, -1.0)

    laws, knots = reach.guides(f, h)
    regions = regions_above(needed, 0.0, laws, knots=knots)
    return tuple(r for r in regions if f.discrete or not math.isclose(*r, rel_tol=1e-9))


def _not_covered(
    f: Density, g: Density, h: Integrand, self_normalized: bool, n: int
) -> Finding | None:
    regions = missed_regions(f, g, h, self_normalized)
    if not regions:
        return None
    exact, limit = moments.mean(f, h).value, moments.limit(f, g, h, self_normalized).value
    rounding = 1e-9 * moments.mean_size(f, f, h).value
    if f"{exact:.6g}" == f"{limit:.6g}" or abs(exact - limit) < rounding:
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
        f"The estimate has infinite variance: {integral} diverges{place}, as {cause}. One rare "
        "draw can outweigh all the rest, so a run may look fine, but its error bar has no basis."
    )
    return Finding("infinite-variance", message, regions, better_proposal(f, h, self_normalized, n))


def _too_few_draws(
    f: Density, g: Density, h: Integrand, self_normalized: bool, n: int
) -> Finding | None:
    if not moments.variance(f, g, h, self_normalized).finite:
        return None
    missed = shortfall(f, g, h, self_normalized, n)
    if not missed:
        return None
    enough = sufficient_size(f, g, h, self_normalized, n)
    needed = f"about {enough:,} draws" if enough <= checks.MAX_DRAWS else "far more draws"
    message = (
        f"n = {n:,} is too few to trust: {'nearly all' if missed > 0.999 else f'{missed:.0%}'} "
        "of the integral comes from draws so rare that a run can miss them, and its error bar "
        f"will not show it. It needs {needed}, or a better proposal."
    )
    return Finding("too-few-draws", message, fix=better_proposal(f, h, self_normalized, n))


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
    if variance.finite and variance.established and not is_too_few(f, g, h, self_normalized, n):
        return Fix(f"Propose from {text}", {"proposal": text})
    return _OPTIMAL


def no_weight(f: Density, h: Integrand, n: int) -> InputError:
    message = (
        f"With n = {n:,}, no draw landed where the target has mass, so the weights add up to 0 and "
        "cannot be normalised. Choose a proposal that covers the target, or raise n."
    )
    fix = better_proposal(f, h, True, n)
    return InputError("support-not-covered", message, argument="proposal", fix=fix)
