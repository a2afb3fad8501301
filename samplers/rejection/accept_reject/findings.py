"""What is wrong with a set-up of accept–reject, and how to mend it."""

import math
from dataclasses import replace

from samplers.core.findings import Finding, Fix
from samplers.core.wording import describe_regions
from samplers.densities.base import Density
from samplers.proposals import ratio
from samplers.proposals.coverage import uncovered, weightiest
from samplers.rejection.accept_reject.exact import acceptance_rate, log_smallest_M, too_low
from samplers.rejection.findings import is_wasteful, low_acceptance

_SMALLEST_M = Fix("Use the smallest valid M", {"M": None})


def findings(f: Density, g: Density, log_M: float, tries: float) -> tuple[Finding, ...]:
    """What is wrong with this set-up, decided without a look at the draws."""
    found = (
        *f.findings,
        *g.findings,
        ratio.uncovered_finding(
            f, g, "No M is valid, and the draws follow the target with that part cut out.", M=None
        ),
        _envelope_finding(f, g, log_M),
        _waste_finding(f, g, log_M, tries),
    )
    return tuple(finding for i, finding in enumerate(found) if finding and finding not in found[:i])


def _envelope_finding(f: Density, g: Density, log_M: float) -> Finding | None:
    top = ratio.peak(f, g)
    if not too_low(f, g, log_M):
        if top.established:
            return None
        message = (
            "Could not establish the largest value of f/g, so M may be too low. "
            "A proposal with heavier tails settles the doubt."
        )
        return Finding("not-established", message, fix=ratio.proposal_fix(f, M=None))
    regions = weightiest(f, ratio.above(f, g, log_M))
    wrong_law = "the draws follow the lower of the two curves, min(f, Mg), not the target."
    unbounded = ratio.unbounded_finding(f, g, f"No M is large enough, so {wrong_law}", M=None)
    if unbounded is not None:
        return replace(unbounded, regions=tuple(sorted(regions)) or unbounded.regions)
    regions = regions or [ratio.blamed_region(f, top.at)]
    message = (
        f"M = {_number(log_M)} is too low: f rises above the envelope Mg at "
        f"{describe_regions(regions, discrete=f.discrete)}, so {wrong_law} "
    )
    if uncovered(f, g).regions:
        message += "No M is valid with this proposal."
        fix = ratio.proposal_fix(f, M=None)
        return Finding("envelope-too-low", message, tuple(sorted(regions)), fix)
    message += f"The smallest valid M is {_number(top.log_value)}."
    fix = more_efficient(f, g) or _SMALLEST_M
    return Finding("envelope-too-low", message, tuple(sorted(regions)), fix)


def _waste_finding(f: Density, g: Density, log_M: float, tries: float) -> Finding | None:
    rate = acceptance_rate(f, g, log_M)
    if not is_wasteful(rate, tries):
        return None
    if ratio.peak(f, g).log_value == -math.inf:
        return None  # The uncovered support has said it all.
    cause = "nearly all the area under Mg lies above f"
    return low_acceptance(rate, tries, cause, more_efficient(f, g))


def more_efficient(f: Density, g: Density) -> Fix | None:
    """The smallest valid M if that gives a usable rate, and otherwise a better proposal."""
    log_M = log_smallest_M(f, g)
    if math.isfinite(log_M) and not is_wasteful(acceptance_rate(f, g, log_M)):
        return _SMALLEST_M
    return ratio.proposal_fix(f, M=None)


def _number(log_value: float) -> str:
    return f"{math.exp(log_value):.7g}" if abs(log_value) < 700 else f"e^{log_value:.7g}"
