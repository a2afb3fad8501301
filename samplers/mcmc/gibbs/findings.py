"""Whether a Gibbs chain mixes, judged by its exact τ wherever that is known."""

import math
from dataclasses import replace

from samplers.core.findings import Finding, Fix
from samplers.core.runs import Floats
from samplers.densities.plane.target import Density2D
from samplers.mcmc.gibbs.exact import memory
from samplers.mcmc.plane.estimates import Estimates
from samplers.mcmc.plane.findings import LOW_ESS, far_off_findings, mixing_findings, too_slow

_FOR_EVER = 1e12  # a τ that only rounding keeps finite


def findings(
    target: Density2D, scan: str, samples: Floats, estimates: Estimates, most: int
) -> tuple[Finding, ...]:
    """`most` is the longest run to offer as a fix."""
    n, remedy = len(samples), "Run longer, or choose coordinates that depend less on each other."
    known = memory(target, scan)
    time, fix = known.time if known else None, None
    if time and too_slow(n / time, n):
        enough = math.ceil(LOW_ESS * 2 * time / 1000) * 1000
        fix = Fix(f"Run {enough:,} sweeps", {"n": enough}) if enough <= most else None
        if time > _FOR_EVER and target.name is None:
            remedy = "No move of x alone or of y alone leads to the rest, so no run is long enough."
        if target.name == "Normal":
            rho = dict(target.values)["rho"]
            worth = f"{n / time:.2g} independent draws" if n > 1.5 * time else "one draw"
            message = (
                f"Gibbs crawls: at a correlation of {rho:g}, holding one coordinate leaves the "
                f"other only {100 * math.sqrt(1 - rho**2):.2g}% of its usual spread. So the "
                f"whole run is worth {worth}. {remedy}"
            )
            return (Finding("poor-mixing", message, fix=fix),)
    draws = samples[None]
    found = mixing_findings(target, draws, estimates, "Gibbs", remedy, time)
    found = tuple(replace(finding, fix=fix) for finding in found)
    return found or far_off_findings(target, draws, estimates, "Gibbs")
