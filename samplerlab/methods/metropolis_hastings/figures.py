"""What every view of a Metropolis–Hastings run says: its steps and its verdict."""

import math
from collections.abc import Sequence

import numpy as np

from samplerlab.scene.layers import SERIES
from samplerlab.scene.model import Case, Panel, Scene, Story, Tally
from samplers.core import numerals
from samplers.mcmc import MetropolisRun

TOLD = 100_000
"""Only so many steps are shown one by one, which keeps a long run's scene small."""

_PROPOSE = {
    "uniform": "Propose y = x + Uniform(−δ, δ)",
    "normal": "Propose y = x + Normal(0, δ)",
    "lognormal": "Propose y = x · exp(Normal(0, δ))",
    "independent": "Propose y from g, wherever x is",
}
_FACTORS = {"lognormal": "y/x", "independent": "g(x)/g(y)"}
_SLOW = 15
_FEW = 50  # effective draws


def chain_color(run: MetropolisRun, chain: int) -> str:
    return SERIES[chain % len(SERIES)] if len(run.path) > 1 else "accept"


def scene_of(run: MetropolisRun, panels: Sequence[Panel], notes: Sequence[str] = ()) -> Scene:
    """The panels on the run's clock, with all that the views share."""
    return Scene(
        panels,
        steps=run.proposals.shape[1],
        step_name="step",
        story=_story(run),
        counters=[Tally("chain 1's " * (len(run.path) > 1) + "moves", run.accepted[0], True)],
        figures=run.figures(),
        verdict=_verdict(run),
        notes=[*notes, *_notes(run)],
    )


def _story(run: MetropolisRun) -> Story:
    x, y = run.path[0, :-1][:TOLD], run.proposals[0, :TOLD]
    ratio, accepted = run.ratios[0, :TOLD], run.accepted[0, :TOLD]
    values = {"x": x, "y": y, "u": run.uniforms[0, :TOLD], "r": ratio}
    rule = shown = "f(y)/f(x)"
    if run.hastings and run.walk in _FACTORS:
        rule += f" · {_FACTORS[run.walk]}"
        shown += " × {h}"
        values["h"] = run.hastings_factors[0, :TOLD]
    step = ("Chain 1: " if len(run.path) > 1 else "") + "x = {x} proposes y = {y}. "
    cases = (
        Case(f"{step}u = {{u}} > {shown} = {{r}}: stay", line=4, tone="reject"),
        Case(f"{step}u = {{u}} ≤ {shown} = {{r}}: move", line=3, tone="accept"),
        Case(f"{step}{shown} = {{r}} ≥ 1: move, whatever u is", line=3, tone="accept"),
        Case(f"{step}f is 0 there: stay", line=4, tone="reject"),
    )
    outside = run.outside[0, :TOLD]
    algorithm = (
        _PROPOSE[run.walk] + ", rounded" * (run.target.discrete and run.proposal is None),
        f"Work out r = {rule}",
        "Draw u from Uniform(0, 1)",
        "If u ≤ r, move to y",
        "Otherwise stay, and count x again",
    )
    case = np.select([outside, accepted & (ratio >= 1), accepted], [3, 2, 1])
    return Story(algorithm, cases, case, values)


def _verdict(run: MetropolisRun) -> str:
    verdict = "The chain gets round the target, and its mean and variance are near the true ones."
    if (run.exact_ess or run.ess or 0) < _FEW or run.far_moment:
        verdict = "The steps suit the target, but so short a run gives only a rough picture of it."
    elif not math.isfinite(run.target.variance):
        verdict = (
            "The chain gets round the bulk of the target. With no finite variance, nothing says "
            "how far off an average may be."
        )
    if run.exact_ess is None or run.exact_ess < 2:
        return verdict
    worth = numerals.show(round(float(f"{run.exact_ess:.2g}")))
    return (
        f"{verdict} The {run.samples.size:,} kept draws are worth about {worth} independent ones."
    )


def _notes(run: MetropolisRun) -> list[str]:
    codes = {finding.code for finding in run.findings}
    notes = []
    if not run.hastings and run.walk not in _FACTORS:
        notes.append("These steps are symmetric, so the Hastings factor is 1 and is not missed.")
    if "missed-mode" in codes and run.r_hat is not None and run.r_hat < 1.05:
        notes.append("R-hat looks fine: it sees only where a chain has been.")
    if run.why_no_exact_time:
        notes.append(f"No exact τ: {run.why_no_exact_time}.")
    elif not codes and (run.exact_autocorrelation_time or 0) * run.thin > _SLOW:
        notes += _better_step(run)
    if run.law is not None and not math.isfinite(run.law.variance):
        notes.append("The simulated ESS is that of the ranks.")
    return notes


def _better_step(run: MetropolisRun) -> list[str]:
    """A run can be long enough to trust, and still be wasteful."""
    curves = run.tuning
    if curves is None or run.delta is None:
        return []
    gain = curves.gain_over(run.delta)
    if gain < 2:
        return []
    best, gain = numerals.show(curves.best_delta), float(f"{gain:.2g}")
    return [f"δ = {best} would mix about {numerals.show(gain)} times as fast."]
