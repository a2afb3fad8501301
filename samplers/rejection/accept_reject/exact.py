"""Exact answers and findings for accept–reject with the envelope Mg."""

import math
from dataclasses import replace

import numpy as np

from samplers.core import checks
from samplers.core.caching import remembered
from samplers.core.findings import Finding, Fix, InputError
from samplers.core.logs import exp
from samplers.core.runs import Floats
from samplers.core.wording import describe_regions
from samplers.densities.analysis.integrals import integrate
from samplers.densities.base import Density
from samplers.densities.numeric import numeric_density
from samplers.proposals import ratio
from samplers.proposals.coverage import uncovered, weightiest

# An M copied from six printed digits can fall short of the smallest valid M by this much.
_PRINTED = 5e-6
_WASTEFUL_RATE = 1e-3
_FEW_DRAWS = 5
_SMALLEST_M = Fix("Use the smallest valid M", {"M": None})


def smallest_log_M(f: Density, g: Density) -> float:
    """Log of sup f/g, or an `InputError` if no M makes an envelope."""
    top = ratio.peak(f, g)
    if top.log_value == -math.inf:
        fault = ratio.uncovered_finding(f, g, "No try could be accepted.", M=None)
    else:
        fault = ratio.unbounded_finding(f, g, "No M makes Mg an envelope.", M=None)
    if fault is None:
        return top.log_value
    remedy = f"{fault.fix.label} instead." if fault.fix else "Choose another proposal."
    raise InputError(
        fault.code,
        f"{fault.message} {remedy}",
        argument="proposal",
        regions=fault.regions,
        fix=fault.fix,
    )


def _too_low(f: Density, g: Density, log_M: float) -> bool:
    return log_M < ratio.peak(f, g).log_value - _PRINTED


def _log_kept(f: Density, g: Density, log_M: float, x: Floats) -> Floats:
    """log min(f/M, g): the density of proposing x and then keeping it."""
    return np.asarray(np.minimum(f.log_typed(x) - log_M, g.logpdf(x)))


def _crossings(f: Density, g: Density, log_M: float) -> list[float]:
    return [end for region in ratio.above(f, g, log_M) for end in region if math.isfinite(end)]


@remembered
def acceptance_rate(f: Density, g: Density, log_M: float) -> float:
    """∫ min(f, Mg) / M, which is ∫f / M under a true envelope."""
    if not uncovered(f, g).overlap:
        return 0.0
    if not _too_low(f, g, log_M) and not uncovered(f, g).regions:
        return exp(min(0.0, f.log_normalizer - log_M))
    kept = integrate(
        lambda x: (np.ones_like(x), _log_kept(f, g, log_M, x)),
        [f, g],
        support=ratio.shared_support(f, g),
        knots=_crossings(f, g, log_M),
    )
    return min(1.0, kept.value)


def law_of_draws(f: Density, g: Density, log_M: float) -> Density | None:
    """min(f, Mg) normalised, which is f itself under a true envelope."""
    if ratio.peak(f, g).log_value == -math.inf:
        return None
    if not _too_low(f, g, log_M) and not uncovered(f, g).regions:
        return f  # Not from a cache, which would give an equal law but not this very one.
    return _clipped(f, g, log_M)


@remembered
def _clipped(f: Density, g: Density, log_M: float) -> Density | None:
    try:
        return numeric_density(
            lambda x: _log_kept(f, g, log_M, x) + log_M,
            support=ratio.shared_support(f, g),
            discrete=f.discrete,
            knots=np.unique([*f.knots, *g.knots, *_crossings(f, g, log_M)]),
            text="min(f, Mg)",
            latex=r"\min(f, Mg)",
        )
    except InputError:  # The overlap is so far out in a tail that its shape is lost in rounding.
        return None


def require_affordable(f: Density, g: Density, log_M: float, wanted: int) -> None:
    """Refuse to wait for more accepted draws than the limit on tries is expected to give."""
    rate = acceptance_rate(f, g, log_M)
    if wanted <= rate * checks.MAX_DRAWS:
        return
    cost = f"would take about {wanted / rate:.3g} tries" if rate > 1e-300 else "would never end"
    message = (
        f"At an acceptance rate of {rate:.3g}, waiting for n = {wanted:,} accepted draws {cost}; "
        f"the limit is {checks.MAX_DRAWS:,} tries. Lower n or M, or choose a closer proposal."
    )
    fix = _more_efficient(f, g) if rate < _WASTEFUL_RATE else None
    raise InputError("too-large", message, argument="n", fix=fix)


def findings(f: Density, g: Density, log_M: float, tries: float) -> tuple[Finding, ...]:
    """What is wrong with this set-up, decided without a look at the draws."""
    found = (
        *f.findings,
        *g.findings,
        ratio.uncovered_finding(
            f, g, "The draws follow the target with that part cut out.", M=None
        ),
        _envelope_finding(f, g, log_M),
        _waste_finding(f, g, log_M, tries),
    )
    return tuple(finding for i, finding in enumerate(found) if finding and finding not in found[:i])


def _envelope_finding(f: Density, g: Density, log_M: float) -> Finding | None:
    top = ratio.peak(f, g)
    if not _too_low(f, g, log_M):
        if top.established:
            return None
        message = (
            "Could not establish the largest value of f/g, so M may be too low. "
            "A proposal with heavier tails settles the doubt."
        )
        return Finding("not-established", message, fix=ratio.proposal_fix(f, M=None))
    regions = weightiest(f, ratio.above(f, g, log_M))
    wrong_law = "the draws follow min(f, Mg), not the target."
    unbounded = ratio.unbounded_finding(f, g, f"No M is large enough, so {wrong_law}", M=None)
    if unbounded is not None:
        return replace(unbounded, regions=tuple(sorted(regions)) or unbounded.regions)
    regions = regions or [ratio.blamed_region(f, top.at)]
    message = (
        f"M = {_number(log_M)} is too low: f rises above Mg at "
        f"{describe_regions(regions, discrete=f.discrete)}, so {wrong_law} "
        f"The smallest valid M is {_number(top.log_value)}."
    )
    fix = _more_efficient(f, g) or _SMALLEST_M
    return Finding("envelope-too-low", message, tuple(sorted(regions)), fix)


def is_wasteful(rate: float, tries: float = 0) -> bool:
    """Whether so few tries are accepted that a run has next to no draws."""
    return rate < _WASTEFUL_RATE and rate * tries < _FEW_DRAWS


def low_acceptance(rate: float, tries: float, cause: str, fix: Fix | None) -> Finding:
    share = f"Only 1 try in {1 / rate:.3g}" if rate > 1e-300 else "Next to no try"
    message = f"{share} is accepted, so {tries:,.0f} tries give few draws or none: {cause}."
    return Finding("low-acceptance", message, fix=fix)


def _waste_finding(f: Density, g: Density, log_M: float, tries: float) -> Finding | None:
    rate = acceptance_rate(f, g, log_M)
    if not is_wasteful(rate, tries):
        return None
    if ratio.peak(f, g).log_value == -math.inf:
        return None  # The uncovered support has said it all.
    cause = "nearly all the area under Mg lies above f"
    return low_acceptance(rate, tries, cause, _more_efficient(f, g))


def _more_efficient(f: Density, g: Density) -> Fix | None:
    """The smallest valid M if that gives a usable rate, and otherwise a better proposal."""
    top = ratio.peak(f, g)
    if math.isfinite(top.log_value) and acceptance_rate(f, g, top.log_value) >= _WASTEFUL_RATE:
        return _SMALLEST_M
    return ratio.proposal_fix(f, M=None)


def _number(log_value: float) -> str:
    return f"{math.exp(log_value):.7g}" if abs(log_value) < 700 else f"e^{log_value:.7g}"
