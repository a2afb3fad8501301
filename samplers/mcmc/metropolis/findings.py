"""What is wrong with a Metropolis–Hastings set-up and, only if nothing is, with its draws."""

import math
from dataclasses import replace

import numpy as np

from samplers.core.findings import Finding, Fix
from samplers.core.runs import Floats
from samplers.core.wording import describe_share
from samplers.mcmc import diagnostics
from samplers.mcmc.metropolis.arguments import PLAIN_WALK, Setup
from samplers.mcmc.metropolis.burn_in import Steps, burn_in_findings
from samplers.mcmc.metropolis.kernel import kernel
from samplers.mcmc.metropolis.mesh import LARGEST, SMALLEST, mesh
from samplers.mcmc.metropolis.mixing import mixing_findings
from samplers.mcmc.metropolis.modes import never_entered
from samplers.mcmc.metropolis.moves import Independent
from samplers.proposals import ratio

_CUT_OUT = "The chain follows the target with that part cut out."
_HANDFUL = 30


def findings(
    setup: Setup,
    steps: Steps,
    starts: list[float],
    n: int,
    burn_in: int,
    thin: int,
    samples: Floats,
) -> tuple[Finding, ...]:
    f, move, law = setup.target, setup.move, setup.law
    mixing, start = [], []
    if law is not None:
        mixing = mixing_findings(law, move, starts, n, burn_in)
        start = burn_in_findings(law, move, steps, starts, n, burn_in)
    poor = any(finding.code == "poor-mixing" for finding in mixing)
    if poor:  # One `poor-mixing` is enough.
        start = start[:1]

    found: list[Finding | None] = [*f.findings, _dropped_factor(setup)]
    if isinstance(move, Independent):
        g = move.proposal
        found += [*g.findings, ratio.uncovered_finding(f, g, _CUT_OUT)]
        if setup.hastings:
            found.append(ratio.unbounded_finding(f, g, _cost_of_no_bound(poor)))
    elif move.logarithmic:
        found.append(_out_of_reach(setup))
    if law is not f:
        # Tuning a chain towards the wrong law mends nothing: the first finding has the fix.
        first = next((finding.fix for finding in found if finding and finding.fix), None)
        mixing = [replace(finding, fix=first or finding.fix) for finding in mixing]
    elif not setup.hastings:  # Nothing missed the factor so far, but another kind of move would.
        mixing = [_with_factor(finding) for finding in mixing]
    found += [*mixing, *start]
    if law is f and not (mixing or start):
        found.append(never_entered(f, move, samples) or _far_off(setup, samples, thin))
    return tuple(finding for i, finding in enumerate(found) if finding and finding not in found[:i])


def _far_off(setup: Setup, samples: Floats, thin: int) -> Finding | None:
    """A mean or variance that is plainly wrong, though nothing is amiss with the chain.

    A run that is worth a mere handful of draws is rough by nature, and its errors say so.
    """
    f = setup.target
    with np.errstate(all="ignore"):
        mean, variance = float(samples.mean()), float(samples.var())
    moment = diagnostics.far_moment(mean - f.mean, variance, f.variance)
    if moment is None:
        return None
    chain = kernel(f, setup.move)
    if samples.size < _HANDFUL * chain.time(chain.ranks, samples.shape[1], thin):
        return None
    what = f"its variance is {variance:.3g}, against a true {f.variance:.3g}"
    if moment == "mean":
        what = f"its mean is {abs(mean - f.mean) / math.sqrt(f.variance):.2g} sds from the true one"
    message = (
        f"The chain gets round the bulk, but is still far off after {samples.size:,} draws: "
        f"{what}. That rests on rare values, which a run meets too seldom or stays at too long."
    )
    return Finding("too-few-draws", message)


def _with_factor(finding: Finding) -> Finding:
    fix = finding.fix
    if fix is None or not {"walk", "proposal"} & fix.arguments.keys():
        return finding
    return replace(finding, fix=Fix(fix.label, {**fix.arguments, "hastings": True}))


def _cost_of_no_bound(mixes_poorly: bool) -> str:
    if mixes_poorly:
        return "The chain is valid, but sticks there."
    return (
        "The chain is still valid and mixes well here, but it is not geometrically ergodic: "
        "it can stick there for long."
    )


def _dropped_factor(setup: Setup) -> Finding | None:
    """Without g(x)/g(y) the chain follows f·g, which is f only if g is flat."""
    f, move, law = setup.target, setup.move, setup.law
    if setup.hastings or law is f:
        return None
    if isinstance(move, Independent) and _is_flat(setup):
        return None
    factor, wrong = ("y/x", "f(x)/x") if move.logarithmic else ("g(x)/g(y)", "f(x)·g(x)")
    message = f"Without the Hastings factor {factor} the chain follows {wrong}, not the target"
    if law is None:
        message += ". That has no finite integral, so the chain drifts off and never settles."
    elif math.isfinite(f.mean) and abs(law.mean - f.mean) > 1e-3 * math.sqrt(law.variance):
        digits = next((d for d in range(4, 16) if f"{law.mean:.{d}g}" != f"{f.mean:.{d}g}"), 4)
        message += f": its mean is {law.mean:.{digits}g} instead of {f.mean:.{digits}g}."
    elif math.isfinite(f.variance):
        message += f": its variance is {law.variance:.4g} instead of {f.variance:.4g}."
    else:
        message += "."
    fix = Fix("Restore the Hastings factor", {"hastings": True})
    return Finding("no-hastings-factor", message, fix=fix)


def _is_flat(setup: Setup) -> bool:
    """Whether g is constant wherever the chain goes."""
    if setup.law is None:
        return False
    cells = mesh(setup.law, setup.move)
    return bool(np.ptp(setup.move.log_g(cells.nodes[cells.weights > 1e-12])) < 1e-9)


def _out_of_reach(setup: Setup) -> Finding | None:
    """The mass that a log-normal walk cannot get to."""
    f = setup.target
    if f.support[0] < 0 and (share := float(f.cdf(0.0))) > 1e-12:
        message = (
            "A log-normal walk never goes below 0, where the target has "
            f"{describe_share(share)} of its mass. {_CUT_OUT}"
        )
        return Finding("support-not-covered", message, ((f.support[0], 0.0),), PLAIN_WALK)
    if (share := float(f.cdf(SMALLEST) + f.sf(LARGEST))) > 1e-3:
        message = (
            f"{describe_share(share)} of the target's mass lies below {SMALLEST:g} or above "
            f"{LARGEST:g}, where a computer's numbers give out. {_CUT_OUT}"
        )
        return Finding("support-not-covered", message, ((0.0, 0.0),))
    return None
