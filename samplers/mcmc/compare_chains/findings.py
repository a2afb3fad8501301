"""What is wrong with either side of a comparison, and the change that cures it."""

import math
from dataclasses import replace
from typing import Any

from samplers.core.findings import Finding, Fix
from samplers.mcmc.compare_chains.record import Contestant
from samplers.mcmc.gibbs.exact import memory
from samplers.mcmc.plane import pilot
from samplers.mcmc.plane.arguments import Settings, read_settings
from samplers.mcmc.plane.findings import (
    bottleneck_findings,
    divergence_findings,
    far_off_findings,
    mixing_findings,
    smaller_step,
)
from samplers.mcmc.plane.methods import GOALS


def findings(
    contestants: dict[str, Contestant], settings: dict[str, Settings]
) -> dict[str, tuple[Finding, ...]]:
    """All three are keyed by side: "first" and "second"."""
    found = {side: _faults(each, settings[side], side) for side, each in contestants.items()}
    # A short run is a lesser fault, and only worth a word when there is no other.
    for side, each in contestants.items():
        if not any(found.values()):
            found[side] = far_off_findings(each.target, each.samples, each.estimates, each.title)
    return found


def _faults(contestant: Contestant, settings: Settings, side: str) -> tuple[Finding, ...]:
    target, who, argument = contestant.target, contestant.title, side + "_step_size"
    used = contestant.step_size or settings.step_size
    found: tuple[Finding, ...] = ()
    if settings.method in ("hmc", "nuts"):
        steps = sum(len(chain.moves) for chain in contestant.chains)
        step = smaller_step(target, settings, used, steps)
        smaller = Fix(f"Give {who} steps of {step:g}", {argument: step}) if step else None
        found = divergence_findings(target, contestant.chains, who, smaller)
        if found and smaller is None and settings.goal is None:
            found = (replace(found[0], fix=_retune(contestant, settings, side)),)
    remedy = "Run longer, or choose a sampler that suits this shape."
    samples, estimates = contestant.samples, contestant.estimates
    known = memory(target, "systematic") if settings.method == "gibbs" else None
    mixing = mixing_findings(target, samples, estimates, who, remedy, known.time if known else None)
    if not (found or mixing):
        return bottleneck_findings(target, settings.method, used, who)
    if not found and mixing[0].code == "poor-mixing" and settings.method != "gibbs":
        mixing = (replace(mixing[0], fix=_retune(contestant, settings, side)),)
    return found + mixing


def _retune(contestant: Contestant, settings: Settings, side: str) -> Fix | None:
    """Put the side's settings on auto, and run as long as a pilot says that takes."""
    target, (chains, n, _) = contestant.target, contestant.samples.shape
    needed = pilot.steps_needed(target, settings.method)
    if needed is None:
        return None
    changes: dict[str, Any] = {}
    auto = read_settings(target, settings.method, None, None, GOALS.get(settings.method))
    if settings != auto:
        changes[side + "_step_size"] = None
        changes |= {side + "_path_length": None} if settings.method == "hmc" else {}
    if auto.goal and contestant.chains[0].warm_up < pilot.WARM_UP // 2:
        changes["warm_up"] = pilot.WARM_UP
    if needed <= chains * n:
        return Fix("Let the warm-up tune it", changes) if changes else None
    longer = math.ceil(needed / chains)
    label = f"{'Tune, and run' if changes else 'Run'} {longer:,} steps"
    return Fix(label, changes | {"n": longer})
