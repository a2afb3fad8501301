"""When an average or its error bar cannot be trusted, and when a control or strata are no help."""

import math

from samplers.core import checks, numerals
from samplers.core.findings import Finding, Fix
from samplers.core.wording import describe_share
from samplers.estimation.integrand_checks import rounded_draws
from samplers.estimation.monte_carlo import exact
from samplers.estimation.monte_carlo.problem import Problem
from samplers.estimation.sample_size import far_off, more_draws
from samplers.proposals.ratio import blame

#: A control that removes less of the variance than this is not worth working out.
_LEAST_SAVED = 0.05
_NO_CONTROL = Fix("Remove the control", {"control": ""})


def monte_carlo_findings(
    problem: Problem, control: Problem | None, strata: int | None, n: int, estimate: float
) -> tuple[Finding, ...]:
    """All but a run that is far off are decided from the set-up alone."""
    doubts = problem.target.findings
    fault = _no_limit(problem) or _rounded(problem) or _unsettled(problem) or _rare(problem, n)
    if not (fault or doubts):
        fault = _skewed(problem, n) or _far_off(problem, n, estimate)
    found = (
        _unsampled(problem) or _held_at_zero(problem),
        fault,
        _poor_control(problem, control) if control else None,
        _too_many_strata(strata**problem.dimension, n) if strata else None,
    )
    return (*doubts, *filter(None, found))


def _unsampled(problem: Problem) -> Finding | None:
    """A letter that looks like one more variable, but is held at a value that nobody chose."""
    formula, letter = problem.h.formula, "y" if problem.dimension == 1 else "z"
    unset = formula.parameters.keys() - formula.given.keys() if formula else set()
    if not (found := unset & {letter, letter.upper()}):
        return None
    held = f"It is held at {formula.parameters[max(found)]:g}"
    message = (
        f"z looks like a third variable, but only x and y are drawn. {held}, so this is an "
        "integral over one flat slice. If z is a constant, give it a value."
        if letter == "z"
        else f"y looks like a second variable, but under a law only x is drawn. {held}. To draw "
        "y too, ask for an integral in place of E h(X). If y is a constant, give it a value."
    )
    return Finding("unsampled-variable", message)


def _held_at_zero(problem: Problem) -> Finding | None:
    """Any letter may have been meant as a variable, if its first value leaves nothing of h."""
    formula = problem.h.formula
    if not formula or problem.mean().value != 0 or problem.variance().value != 0:
        return None
    unset = {k: v for k, v in formula.parameters.items() if k not in formula.given}
    if not unset:
        return None
    held = " and ".join(f"{name} is held at {value:g}" for name, value in unset.items())
    message = (
        f"h is 0 at every draw, while {held}. If such a letter is a constant, give it a value. "
        "The variables of an integral over a rectangle are x and y."
    )
    return Finding("unsampled-variable", message)


def _no_limit(problem: Problem) -> Finding | None:
    times_f = "" if problem.sides else " times the density"
    if not (mean := problem.mean()).finite:
        place, regions = blame(problem.target, mean.diverges_at)
        message = (
            f"There is no value to estimate: the integral of |h|{times_f} grows without "
            f"limit{place}. Huge values keep turning up, so the average never settles, however "
            "many draws you take, and its 95% band means nothing."
        )
        return Finding("not-integrable", message, regions)
    if not (variance := problem.variance()).finite:
        place, regions = blame(problem.target, variance.diverges_at)
        message = (
            f"h has infinite variance: the integral of h²{times_f} grows without limit{place}. "
            "The average still reaches the right value, but in jumps, and its 95% band cannot be "
            "trusted. Importance sampling, which draws more where h is large, can mend this."
        )
        return Finding("infinite-variance", message, regions)
    return None


def _rounded(problem: Problem) -> Finding | None:
    f = problem.target
    return rounded_draws(f, f, problem.h) if problem.dimension == 1 else None


def _unsettled(problem: Problem) -> Finding | None:
    mean, variance = problem.mean(), problem.variance()
    if mean.established and variance.established:
        return None
    message = "The exact integrals did not settle. Take the exact figures as a rough guide."
    if math.isnan(variance.value):
        what = "value" if math.isnan(mean.value) else "variance"
        message = (
            f"The exact {what} is unknown: h swings too fast or rises too steeply for us to work "
            "it out, and it may be infinite. The draws are as they should be, but nothing here "
            "vouches for their 95% band."
        )
    return Finding("not-established", message)


def _rare(problem: Problem, n: int) -> Finding | None:
    if not (missed := problem.shortfall(n)):
        return None
    message = (
        f"n = {n:,} is too few to trust: {'all' if missed > 0.999 else describe_share(missed)} "
        "of the integral comes from draws so rare that a run can easily miss them."
    )
    return _too_few(problem, n, message, ", or importance sampling")


def _skewed(problem: Problem, n: int) -> Finding | None:
    if not problem.is_lopsided(n):
        return None
    message = (
        f"n = {n:,} is too few for the run's own 95% interval. A few rare values of h count for a "
        "lot, and a run that is short of them also thinks that its error is small. So the interval "
        "misses well over 1 time in 20."
    )
    return _too_few(problem, n, message)


def _too_few(problem: Problem, n: int, why: str, otherwise: str = "") -> Finding:
    powers = (10**k for k in range(2, 10) if 10**k > n)
    sound = (m for m in powers if not (problem.shortfall(m) or problem.is_lopsided(m)))
    enough = next(sound, math.inf)
    needed = f"about {enough:,}" if enough <= checks.MAX_DRAWS else "far more"
    message = f"{why} It needs {needed} draws{otherwise}."
    return Finding("too-few-draws", message, fix=more_draws(enough))


def _far_off(problem: Problem, n: int, estimate: float) -> Finding | None:
    terms, off = problem.terms(), estimate / problem.size - problem.mean().value
    if not abs(off) > 1e-6 * float(terms.chances @ abs(terms.values)):  # Only rounding.
        return None
    return next(iter(far_off("estimate", off, math.sqrt(problem.variance().value / n))), None)


def _poor_control(problem: Problem, control: Problem) -> Finding | None:
    if not exact.has_mean(control):
        why = "could not be worked out" if control.mean().finite else "does not exist"
        message = (
            "A control corrects the average by how far it is from its own exact mean, but the mean "
            f"of this one {why}. So it is not used. Choose a tamer function."
        )
        return Finding("unusable-control", message, fix=_NO_CONTROL)
    if control.variance().value == 0:
        message = (
            "The control has no variance: it is the same at every draw, so it cannot tell a lucky "
            "run from an unlucky one. The estimate stays the plain one. Choose a function that "
            "rises and falls with h."
        )
        return Finding("constant-control", message, fix=_NO_CONTROL)
    if problem.variance().finite and not control.variance().finite:
        message = (
            "The control has infinite variance, and h does not. Subtracting any fixed multiple of "
            "it would make the variance infinite, so it cannot help. Choose a tamer function."
        )
        return Finding("useless-control", message, fix=_NO_CONTROL)
    rho = exact.with_control(problem, control).correlation
    if rho is None or rho**2 >= _LEAST_SAVED:
        return None
    shown = numerals.show(rho, 2)
    saved = f"only {describe_share(rho**2)}" if rho**2 > 1e-6 else "none"
    message = (
        f"The control removes {saved} of the variance: its correlation with h is {shown}, and "
        "only a straight-line link between the two is of use. The estimate is still sound. Choose "
        "a function that rises and falls with h."
    )
    return Finding("useless-control", message, fix=_NO_CONTROL)


def _too_many_strata(count: int, n: int) -> Finding | None:
    if n >= 2 * count or count == 1:
        return None
    lacks = "no estimate: some get no draw" if n < count else "no error bar: some get only one draw"
    message = (
        f"With n = {n:,}, the {count:,} strata give {lacks}. Each needs two, to show how much h "
        "varies within it. Draw more, or use fewer strata."
    )
    return Finding("too-many-strata", message, fix=more_draws(2 * count))
