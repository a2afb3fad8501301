"""What can be wrong with a comparison of estimators."""

from collections.abc import Iterator
from dataclasses import replace

from samplers.core.findings import Finding, Fix
from samplers.densities.base import Density
from samplers.densities.integrand import Integrand
from samplers.estimation import moments
from samplers.estimation.compare_estimators.arguments import Setup, is_word
from samplers.estimation.compare_estimators.estimators import Importance, Rejection
from samplers.estimation.importance_sampling.findings import importance_findings
from samplers.estimation.integrand_checks import no_expectation
from samplers.estimation.sample_size import shortfall
from samplers.proposals import ratio

_FEWEST_KEPT = 5
_NO_REJECTION = Fix("Leave rejection out", {"rejection": "none"})


def comparison_findings(setup: Setup, n: int) -> tuple[Finding, ...]:
    if no_mean := no_expectation(setup.f, setup.h):
        return (*setup.f.findings, no_mean)
    found = [*setup.f.findings, *_of_rejection(setup, n)]
    samplers = [method for method in setup.methods if isinstance(method, Importance)]
    for i, method in enumerate(samplers):
        optimal = is_word(setup.texts[i], "optimal")
        for finding in importance_findings(
            setup.f, method.g, setup.h, method.self_normalized, n, optimal=optimal
        ):
            if finding not in setup.f.findings:
                message = f"Importance sampling from {setup.texts[i]}: {finding.message}"
                found.append(replace(finding, message=message, fix=_swap(setup, i, finding.fix)))
    return tuple(found)


def _swap(setup: Setup, index: int, fix: Fix | None) -> Fix | None:
    """A fix of one proposal, as a fix of the list."""
    if fix is None or "proposal" not in fix.arguments:
        return None
    texts = [*setup.texts[:index], str(fix.arguments["proposal"]), *setup.texts[index + 1 :]]
    return Fix(fix.label, {"proposals": "; ".join(texts)})


def _of_rejection(setup: Setup, n: int) -> Iterator[Finding]:
    f, first = setup.f, setup.methods[0]
    if (g := setup.unusable) is not None:
        cost = f"So rejection from {g.text} is left out."
        finding = ratio.uncovered_finding(f, g, cost) or ratio.unbounded_finding(f, g, cost)
        finding = finding or Finding("low-acceptance", f"Next to nothing is accepted. {cost}")
        yield replace(finding, fix=_better_rejection(f))
    elif isinstance(first, Rejection):
        kept = max(n, 100) * first.acceptance_rate
        if kept < _FEWEST_KEPT:
            message = (
                f"Rejection from {first.g.text} keeps {n * first.acceptance_rate:.2g} of {n:,} "
                "proposals on average. A repeat that keeps none has no estimate and is left out, "
                "and the variance for large n does not apply yet."
            )
            yield Finding("low-acceptance", message, fix=_better_rejection(f))
        elif fault := _of_plain_average(f, setup.h, kept):
            yield fault


def _of_plain_average(f: Density, h: Integrand, kept: float) -> Finding | None:
    """Rejection averages h over draws from f itself, so no proposal can mend these."""
    if not moments.plain_variance(f, h).finite:
        code, fault = "infinite-variance", "under which h has infinite variance"
    elif shortfall(f, f, h, False, kept):
        code, fault = "too-few-draws", "and keeps too few to meet the rare ones that matter"
    else:
        return None
    message = (
        f"Rejection averages h over draws from f itself, {fault}. Its repeats do not show its real "
        "error, whatever it rejects from. Importance sampling can do better."
    )
    return Finding(code, message, fix=_NO_REJECTION)


def _better_rejection(f: Density) -> Fix:
    text = ratio.sound_proposal(f)
    if text is None:
        return _NO_REJECTION
    return Fix(f"Reject from {text}", {"rejection": text})
