"""Whether the draws of a chain on the plane can be believed."""

import math

import numpy as np

from samplers.core.findings import Finding, Fix
from samplers.core.runs import Floats
from samplers.core.wording import describe_share
from samplers.densities.plane.modes import MATTERS
from samplers.densities.plane.surface import AXES
from samplers.densities.plane.target import Density2D
from samplers.mcmc import diagnostics
from samplers.mcmc.hamiltonian.leapfrog import MAX_LEAPFROGS
from samplers.mcmc.plane.arguments import Settings, local_scales, two_digits
from samplers.mcmc.plane.chain import MAX_EVALUATIONS, Chain
from samplers.mcmc.plane.estimates import Estimates

LOW_ESS = 40
FEW_DRAWS = 200  # below this, an ESS from the draws is mostly noise
_HIGH_R_HAT = 1.1
_LEVELS = (0.05, 0.25, 0.5, 0.75, 0.95)
_UNSTABLE_SHARE = 0.03
_HEAVY_KURTOSIS = 25


def worth(draws: Floats, ess: float) -> float:
    """`ess`, or less: a chain that flips from side to side finds the centre, but not the spread."""
    distances = np.abs(draws - np.median(draws))
    if not np.ptp(distances):  # As when two values are drawn equally often.
        return ess
    return min(ess, diagnostics.ess(distances, "bulk") or ess)


def too_slow(ess: float, draws: int) -> bool:
    """Few effective draws, and not merely because the run is short."""
    return ess < min(LOW_ESS, draws / 10)


def mixing_findings(
    target: Density2D,
    samples: Floats,
    estimates: Estimates,
    who: str,
    remedy: str,
    time: float | None = None,
) -> tuple[Finding, ...]:
    """A missed mode or else the first sign of poor mixing, as at most one finding.

    `time` is the chain's autocorrelation time, if known. The draws are then not asked for it.
    """
    if missed := _missed_mode(target, samples, who):
        return (missed,)
    for axis in sorted((0, 1), key=lambda axis: estimates.ess[axis] or 0):
        symptom = _symptom(target, samples[..., axis], estimates, axis, time)
        if symptom:
            if symptom.endswith("never moved") and "Gibbs" not in who and not target.discrete[axis]:
                remedy = "Take shorter steps."
            small, large = sorted(law.spread for law in target.marginals)
            if large > 30 * small and "Gibbs" not in who:
                remedy = (
                    f"One axis is {large / small:,.0f} times as wide as the other, so no one "
                    "step size suits both: rescale x or y."
                )
            if len(target.truth.modes) > 1 and time is None:
                remedy = "It seldom crosses between the modes, so run longer."
            return (Finding("poor-mixing", f"{who} mixes poorly: {symptom}. {remedy}"),)
    return ()


def far_off_findings(
    target: Density2D, samples: Floats, estimates: Estimates, who: str
) -> tuple[Finding, ...]:
    """A mean or variance that is plainly wrong, though nothing is amiss with the chain."""
    draws = samples[..., 0].size
    for axis, (name, law) in enumerate(zip(AXES, target.marginals, strict=True)):
        # Chain by chain, so that two that err on opposite sides do not cancel.
        gap = float(np.sqrt(np.mean((samples[..., axis].mean(axis=1) - law.mean) ** 2)))
        variance, why = estimates.variance[axis], "Run longer, or start nearer the middle."
        moment = diagnostics.far_moment(gap, variance, law.variance)
        if moment is None:
            continue
        if moment == "mean":
            whose = "its mean" if len(samples) == 1 else "a chain's mean"
            off = gap / math.sqrt(law.variance)
            what = f"{whose} of {name} is {off:.2g} standard deviations from the true one"
        else:
            what = f"its variance of {name} is {variance:.3g}, against a true {law.variance:.3g}"
            if not law.kurtosis < _HEAVY_KURTOSIS:
                why = "It rests on values so rare that even independent draws would find it slowly."
        after = f"after {draws:,} draws" if draws > 1 else "after one draw"
        return (Finding("too-few-draws", f"{who} is still far off {after}: {what}. {why}"),)
    return ()


def _missed_mode(target: Density2D, samples: Floats, who: str) -> Finding | None:
    """The heaviest mode that a chain never entered, if it matters or should have been met."""
    chains, n, _ = samples.shape
    for mode in sorted(target.truth.modes, key=lambda mode: -mode.share):
        missing = int((~mode.contains(samples[..., 0], samples[..., 1]).any(axis=1)).sum())
        matters = max(mode.share, mode.variance_share) >= MATTERS
        if missing and (matters or n * mode.share >= 7) and len(target.truth.modes) > 1:
            x, y = (
                round(value, -math.floor(math.log10(law.spread / 4))) + 0.0
                for value, law in zip(mode.peak, target.marginals, strict=True)
            )
            some = missing if missing < chains else "any" if chains > 2 else "either"
            which = f" in {some} of its {chains} chains" if chains > 1 else ""
            holds = f"{mode.share:.1%}" if mode.share > 5e-4 else describe_share(mode.share)
            holds += " of the mass"
            if mode.variance_share > max(MATTERS, 2 * mode.share):
                holds += f" and {min(mode.variance_share, 1):.0%} of a variance"
            cure = "It needs jumps as long as the gap"
            if "Gibbs" in who:
                cure = "Moves of x alone or y alone seldom get there: it needs a slanting jump"
            message = (
                f"{who} never visited the mode near ({x:.10g}, {y:.10g}){which}, though it holds "
                f"{holds}. So its averages are wrong, however steady they look. "
                f"{cure}{', and more draws' * (n * mode.share < 7)}."
            )
            return Finding("missed-mode", message)
    return None


def _symptom(
    target: Density2D, draws: Floats, estimates: Estimates, axis: int, time: float | None
) -> str | None:
    name, ess, r_hat = AXES[axis], estimates.ess[axis], estimates.r_hat[axis]
    if ess is None:
        return None
    law, whole = target.marginals[axis], target.discrete[axis]
    if not np.ptp(draws, axis=1).any():
        # A sound chain may well stay at a whole number that has most of the probability.
        likely = whole and np.prod(law.pdf(draws[:, 0]) ** (draws.shape[1] / (time or 10))) > 1e-3
        if not likely:
            return f"{name} never moved"
        if not time:
            return None
    if not time and draws.size < FEW_DRAWS:
        return None
    effective = draws.size / time if time else worth(draws, ess)
    if too_slow(effective, draws.size):
        whose = "" if time else f" of {name}" + ", as to its spread," * (effective < ess / 2)
        few = f"{effective:.0f} independent ones" if effective >= 1.5 else "one"
        return f"its {draws.size:,} draws{whose} are so alike that they are worth about {few}"
    if not time and r_hat and r_hat > _HIGH_R_HAT and draws.shape[1] >= 200:
        parts = "chains" if len(draws) > 1 else "two halves"
        return f"its {parts} disagree about {name} (R-hat is {r_hat:.2f}, where 1 is agreement)"
    if not target.truth.established:
        return None
    cuts = law.ppf(_LEVELS)
    for level, cut in zip(law.cdf(cuts) if whole else _LEVELS, cuts, strict=True):
        share = float((draws <= cut).mean())
        needed = 4.5**2 * max(level * (1 - level), share * (1 - share))
        evidence = (share - level) ** 2 * min(effective, draws.size)
        if evidence > needed and (
            share in (0, 1) or (share - level) ** 2 * (diagnostics.ess(draws <= cut) or 0) > needed
        ):
            where = f"at most {cut:.0f}" if whole else f"below {cut:.4g}"
            return (
                f"{share:.1%} of its draws have {name} {where}, against a true "
                f"{level:.0%}, which is more than chance explains"
            )
    return None


def bottleneck_findings(
    target: Density2D, method: str, step: float, who: str
) -> tuple[Finding, ...]:
    """A part of the target too narrow for a walk that looks healthy in the rest of it."""
    ratio = {"random-walk": 10, "adaptive": 10, "mala": 4}.get(method, math.inf)
    share = float((local_scales(target) < step / ratio).mean())
    if not 0.08 < share < 0.5:
        return ()
    message = (
        f"{who} mixes poorly: about {share:.0%} of the mass lies where the target is over {ratio} "
        f"times narrower than its steps of {step:.3g}. Its ESS is too hopeful. Slice sampling "
        "copes better."
    )
    return (Finding("poor-mixing", message),)


def _stable_step(target: Density2D) -> float:
    """A step size at which the leapfrog is stable on all but a sliver of the mass."""
    return 1.2 * float(np.quantile(local_scales(target), 0.005, method="lower"))


def smaller_step(target: Density2D, settings: Settings, used: float, steps: int) -> float | None:
    """A step size that should end the divergences, if a run with it is affordable."""
    step = two_digits(min(_stable_step(target), used / 2))
    length = settings.path_length or 3 * max(law.spread for law in target.marginals)
    return step if length / step < min(MAX_LEAPFROGS, MAX_EVALUATIONS / 4 / steps) else None


def divergence_findings(
    target: Density2D, chains: tuple[Chain, ...], who: str, fix: Fix | None
) -> tuple[Finding, ...]:
    """Trajectories that blew up, or that would where the chain has not dared to go."""
    count = sum(int(chain.divergent[chain.warm_up :].sum()) for chain in chains)
    draws = sum(len(chain.samples) for chain in chains)
    step = max(chain.moves[-1].step_size for chain in chains)
    unstable = float((2 * local_scales(target) < step).mean())
    # A path of a step or two is over before an instability has had time to grow.
    leapfrogs = np.mean([chain.evaluations[chain.warm_up :].mean() for chain in chains])
    bound_to = _UNSTABLE_SHARE <= unstable <= 0.5 and leapfrogs >= 3
    if count < draws / 100 and not bound_to:
        return ()
    seen = (
        f"{count:,} of {draws:,} trajectories diverged"
        if count
        else "its paths are liable to diverge"
    )
    size = f"{'up to ' * (len(chains) > 1)}{step:.3g}"
    share = "nearly all" if unstable > 0.99 else f"about {unstable:.0%}"
    where = f"{share} of the mass lies where" if unstable >= 0.01 else "there are places where"
    message = (
        f"{who}: {seen}, {'and' if count else 'as'} {where} the target is too narrow for steps "
        f"of {size}. That biases the averages. Take smaller steps, or change variables."
    )
    return (Finding("divergences", message, fix=fix),)
