"""Which of the three methods have collapsed, by their exact figures."""

import math

from samplers.core.findings import Finding, Fix
from samplers.core.wording import describe_share
from samplers.mcmc.high_dimensions.exact import (
    best_step,
    efficiency,
    walk_acceptance,
    weight_efficiency,
)

_FEW = 10


def findings(d: int, sd: float, step: float, n: int) -> tuple[Finding, ...]:
    """The methods that n draws leave with next to nothing in the highest dimension."""
    found = []
    few = min(_FEW, n / 100)
    closer = 1 + float(f"{math.expm1(math.log(10) / d):.1g}")  # keeps about one try in ten
    fix = Fix(f"Use σ = {closer:g}", {"proposal_sd": closer})
    if n * sd**-d < few:
        message = (
            f"At dimension {d}, rejection keeps one try in {_count(sd**d)}, and this run has "
            f"{n:,}. The waste multiplies with each dimension, so the proposal must fit closely."
        )
        found.append(Finding("low-acceptance", message, fix=fix))
    if n * weight_efficiency(sd) ** d < few:
        message = (
            f"At dimension {d}, it takes {_count(weight_efficiency(sd) ** -d)} weighted draws to "
            "match one from the target. The effective sample size (ESS) that a run reports "
            "cannot fall below 1, so it looks far better than it is."
        )
        found.append(Finding("weights-collapse", message, fix=None if found else fix))
    got, best = (float(efficiency(s, d)) for s in (step, best_step(d)))
    if got < best / 4:
        message = (
            f"At dimension {d}, the walk accepts {describe_share(float(walk_acceptance(step, d)))} "
            f"of its steps, and has {describe_share(got / best)} of a tuned walk's efficiency."
        )
        fix = Fix("Use the best step", {"step_scale": None})
        found.append(Finding("poor-mixing", message, fix=fix))
    return tuple(found)


def _count(value: float) -> str:
    return f"{value:,.0f}" if value < 1e9 else f"{value:.2g}".replace("e+", "e")
