"""Metropolis–Hastings: acceptance and efficiency against δ, and what each δ does to a trace."""

from dataclasses import replace

import numpy as np
from scipy.interpolate import PchipInterpolator

from samplerlab.methods.metropolis_hastings.figures import scene_of
from samplerlab.scene import drawing
from samplerlab.scene.early_ranges import time_axis
from samplerlab.scene.layers import Array, Curve, Layer, Markers, Path, Rule
from samplerlab.scene.model import Axis, Panel, Scene
from samplers.core import Interval, numerals
from samplers.densities import Density
from samplers.mcmc import MetropolisRun, Tuning, contrasting_chains, independent_draws, tuning

_SHOWN_STEPS = 1000
_COLORS = {"too small": "extra", "best": "exact", "too large": "reject"}

Lane = tuple[str, str, str, Array]
"""A trace with its label on the axis, its name in the legend and its colour."""


def scene(run: MetropolisRun, bulk: Interval, seed: int) -> Scene:
    law, steps = run.law or run.target, min(run.proposals.shape[1], _SHOWN_STEPS)
    lanes: list[Lane] = [("yours", "", "accept", run.path[0, 1 : steps + 1])]
    if run.proposal is None:
        curves = tuning(law, run.walk)
        for label, (delta, states) in contrasting_chains(curves, _SHOWN_STEPS, seed).items():
            lanes.append((label, f"δ = {numerals.show(delta)}", _COLORS[label], states))
        panels = [_acceptance(run, curves), _efficiency(run, curves)]
        notes = []
    else:
        panels = [_weight(run, run.proposal, bulk)]
        notes = ["Independent proposals have no δ. Tune g: the flatter f/g, the better."]
    lanes.append(("independent", "", "muted", independent_draws(law, steps, seed)))
    layout = ("0 2", "1 2") if len(panels) == 2 else ("0 1",)
    whole = scene_of(run, [*panels, _traces(lanes, bulk, steps)], notes)
    return replace(whole, layout=layout, widths=(4, 5), steps=steps, counters=())


def _traces(lanes: list[Lane], window: Interval, steps: int) -> Panel:
    low, high = window
    layers: list[Layer] = []
    for row, (_, name, color, states) in enumerate(lanes):
        shown = np.where((low <= states) & (states <= high), states, np.nan)[:steps]
        heights = 0.9 * ((shown - low) / (high - low) - 0.5) - row
        layers.append(Path(None, heights, width=1, name=name, color=color, spoiler=bool(name)))
    ticks = {-float(row): lane[0] for row, lane in enumerate(lanes)}
    return Panel(
        "Traces",
        time_axis(f"step (the first {steps:,})", steps),
        Axis("", (0.5 - len(lanes), 0.5), ticks=ticks, steady=False),
        layers,
        alt="Traces on one scale. Small steps wander, large ones stick, and independent draws "
        "fill an even band.",
    )


def _smooth(deltas: Array, values: Array) -> Curve:
    """A curve through exact values. Both axes are in logs, where its flanks are straight."""
    logs, index = np.unique(np.log(deltas), return_index=True)
    between = np.union1d(logs, np.linspace(logs[0], logs[-1], 200))
    curve = PchipInterpolator(logs, np.log(np.maximum(values[index], 1e-300)))
    return Curve(np.exp(between), np.exp(curve(between)), spoiler=True)


def _against_delta(
    run: MetropolisRun, curves: Tuning, values: Array | None, yours: float | None
) -> tuple[Axis, list[Layer]]:
    assert run.delta is not None
    deltas = curves.deltas
    layers: list[Layer] = [] if values is None else [_smooth(deltas, values)]
    layers.append(Rule(x=curves.best_delta, color="exact", spoiler=True))
    if yours is not None:
        layers.append(Markers([run.delta], [yours], size=5.5, color="accept", spoiler=True))
    ends = (min(deltas[0], run.delta) / 1.3, max(deltas[-1], run.delta) * 1.3)
    return Axis("δ", ends, log=True), layers


def _acceptance(run: MetropolisRun, curves: Tuning) -> Panel:
    axis, layers = _against_delta(run, curves, curves.acceptance, run.exact_acceptance_rate)
    if isinstance(layers[-1], Markers):
        layers[-1] = replace(layers[-1], name=f"your δ = {numerals.show(run.delta or 0, 4)}")
    return Panel(
        "Acceptance" + " (not established)" * (curves.acceptance is None),
        axis,
        Axis("exact rate", (0, 1.05)),
        layers,
        alt="The exact acceptance rate falls as δ grows. The best δ is not where it is highest.",
    )


def _efficiency(run: MetropolisRun, curves: Tuning) -> Panel:
    assert run.delta is not None
    best, top = curves.best_delta, curves.best_efficiency
    axis, layers = _against_delta(run, curves, None, curves.efficiency_at(run.delta))
    name = f"best δ = {numerals.show(best)}"
    layers[:0] = [
        _smooth(np.append(curves.deltas, best), np.append(curves.efficiency, top)),
        Markers([best], [top], "ring", 7, name=name, color="exact", spoiler=True),
    ]
    return Panel(
        "ESS per step" + ", of ranks" * curves.by_ranks,
        axis,
        Axis("exact 1/τ", (0, 1.2 * top)),
        layers,
        alt="The exact effective sample size per step rises with δ to a peak, and falls again.",
    )


def _weight(run: MetropolisRun, g: Density, window: Interval) -> Panel:
    f = run.target
    x = drawing.grid(window, f, g)
    with np.errstate(invalid="ignore"):
        weights = np.exp(np.clip(f.logpdf(x) - g.logpdf(x), -50, 50))
    shown = weights[np.isfinite(weights)]
    top = min(1.2 * float(shown.max(initial=1.5)), 50)
    return Panel(
        "Weight f/g",
        Axis("x", window, integer=f.discrete),
        Axis("f/g", (0, top)),
        [Curve(x, weights), Rule(y=1, name="g = f", color="exact")],
        alt="The ratio of target to proposal. The chain sticks where it is high.",
        findings=True,
    )
