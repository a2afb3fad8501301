"""Whether a Gibbs chain mixes, judged by its exact τ wherever that is known."""

import math
from dataclasses import replace

from samplers.core.findings import Finding, Fix
from samplers.core.runs import Floats
from samplers.densities.plane.target import Density2D
from samplers.mcmc.gibbs.exact import memory
from samplers.mcmc.plane.estimates import Estimates
from samplers.mcmc.plane.findings import LOW_ESS, far_off_findings, mixing_findings, too_slow


def findings(
    target: Density2D, scan: str, samples: Floats, estimates: Estimates, most: int
) -> tuple[Finding, ...]:
    """`most` is the longest run to offer as a fix."""
    n, remedy = len(samples), "Run longer, or change variables so that x and y depend less."
    known = memory(target, scan)
    time, fix = known.time if known else None, None
    if time and too_slow(n / time, n):
        enough = math.ceil(LOW_ESS * 2 * time / 1000) * 1000
        fix = Fix(f"Run {enough:,} sweeps", {"n": enough}) if enough <= most else None
        if target.name == "Normal":
            rho = dict(target.values)["rho"]
            worth = f"{n / time:.2g} independent draws" if n > 1.5 * time else "one draw"
            message = (
                f"Gibbs crawls: at ρ = {rho:g} each move has sd {math.sqrt(1 - rho**2):.2g} on a "
                f"ridge of sd 1, so the run is worth {worth}. {remedy}"
            )
            return (Finding("poor-mixing", message, fix=fix),)
    draws = samples[None]
    found = mixing_findings(target, draws, estimates, "Gibbs", remedy, time)
    found = tuple(replace(finding, fix=fix) for finding in found)
    return found or far_off_findings(target, draws, estimates, "Gibbs")
