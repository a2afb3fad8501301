"""What is wrong with a run of MALA, HMC or NUTS, and the change that cures it."""

from dataclasses import replace
from typing import Any

from samplers.core.findings import Finding, Fix
from samplers.densities.plane.target import Density2D
from samplers.mcmc.plane import pilot
from samplers.mcmc.plane.arguments import Settings
from samplers.mcmc.plane.chain import Chain
from samplers.mcmc.plane.errors import CORRELATION, Spectrum
from samplers.mcmc.plane.estimates import Estimates
from samplers.mcmc.plane.findings import (
    LOW_ESS,
    bottleneck_findings,
    divergence_findings,
    far_off_findings,
    mixing_findings,
    smaller_step,
)
from samplers.mcmc.plane.methods import TITLES

_CONTRADICTION = 6  # times fewer effective draws than the kernel promises


def findings(
    target: Density2D,
    settings: Settings,
    chain: Chain,
    estimates: Estimates,
    spectrum: Spectrum | None,
) -> tuple[Finding, ...]:
    who, used = TITLES[settings.method], chain.moves[-1].step_size
    found: tuple[Finding, ...] = ()
    if settings.method != "mala":
        step = smaller_step(target, settings, used, len(chain.samples))
        smaller = Fix(f"Use steps of {step:g}", {"step_size": step, "warm_up": 0}) if step else None
        found = divergence_findings(target, (chain,), who, smaller)
        if found and smaller is None:
            found = (replace(found[0], fix=_retune(target, settings.method, len(chain.samples))),)
    remedy = "Run longer, or change the step size"
    remedy += " or the path length." if settings.method == "hmc" else "."
    samples = chain.samples[None]
    time = _sound_time(chain, estimates, spectrum) if settings.method == "mala" else None
    mixing = mixing_findings(target, samples, estimates, who, remedy, time)
    if not (found or mixing):
        mixing = bottleneck_findings(target, settings.method, used, who)
        return mixing or far_off_findings(target, samples, estimates, who)
    if not found and mixing[0].code == "poor-mixing":
        mixing = (replace(mixing[0], fix=_retune(target, settings.method, len(chain.samples))),)
    return found + mixing


def _sound_time(chain: Chain, estimates: Estimates, spectrum: Spectrum | None) -> float | None:
    """τ by the kernel, if that clears the chain and the draws do not plainly contradict it.

    An ESS from the draws is noisy enough to fault a sound chain in one run out of ten.
    """
    if spectrum is None:
        return None
    n = len(chain.samples)
    time = float(spectrum.times(n)[:CORRELATION].max())
    observed = min(ess or 0 for ess in estimates.ess)
    return time if LOW_ESS <= n / time <= _CONTRADICTION * observed else None


def _retune(target: Density2D, method: str, n: int) -> Fix | None:
    needed = pilot.steps_needed(target, method)
    if needed is None:
        return None
    changes: dict[str, Any] = {"warm_up": pilot.WARM_UP, "step_size": None}
    changes |= {"path_length": None} if method == "hmc" else {}
    if needed <= n:
        return Fix("Tune the steps in a warm-up", changes)
    return Fix(f"Tune, and draw {needed:,}", changes | {"n": needed})
