"""Simulated annealing: one walker on a density that sharpens as it cools."""

import numpy as np

from samplerlab.scene import drawing
from samplerlab.scene.early_ranges import time_axis
from samplerlab.scene.layers import Curve, Layer, Marks, Path, Rule, Shapes
from samplerlab.scene.model import Axis, Case, Panel, Readout, Scene, Story
from samplers.core import Interval, numerals
from samplers.mcmc import AnnealingRun, local_step

_TOLD = 100_000  # steps shown one by one
_CURVES = 100


def scene(run: AnnealingRun, window: Interval) -> Scene:
    n, at = run.proposals.size, drawing.checkpoints(run.proposals.size)
    places = Axis("x", window, integer=run.target.discrete, steady=False)
    trace: list[Layer] = [Path(None, run.path[1:], width=1.0, color="accept")]
    if run.exact_best is not None:
        trace.append(Rule(y=run.exact_best, color="exact", name="top of f", spoiler=True))
    cooling: list[Layer] = [
        Rule(y=1.0, color="muted", name="T = 1: f itself"),
        Curve(at + 1, run.temperatures[at], color="muted", width=1),
        Path(at + 1, run.temperatures[at], at=at, color="proposal", width=2.2),
    ]
    heat = (float(run.temperatures.min()) / 2, 2 * float(run.temperatures.max()))
    panels = [
        _landscape(run, window),
        Panel(
            "Trace",
            time_axis("step", n),
            places,
            trace,
            alt="The walker roams while hot, and then freezes.",
        ),
        Panel(
            "Cooling",
            Axis("step", (-0.015 * n, 1.015 * n), integer=True),
            Axis("temperature T", heat, log=True, steady=False),
            cooling,
            alt="The temperature falls by the same factor at every step.",
        ),
    ]
    digits = numerals.digits_for(run.end, local_step(run.target) / 10)
    return Scene(
        panels,
        steps=n,
        step_name="step",
        story=_story(run),
        counters=[Readout("T", run.temperatures[at], at)],
        figures=run.figures(),
        verdict=f"The walker froze at x = {numerals.show(run.end, digits)}, where f is within 2% "
        "of its highest value. Annealing looks for the top, and its states are no sample of f. "
        "Another run may freeze elsewhere.",
        widths=(3, 2),
    )


def _landscape(run: AnnealingRun, window: Interval) -> Panel:
    n, grid = run.proposals.size, drawing.grid(window, run.target)
    grid = np.union1d(grid, np.clip([run.end, run.best], *window))  # A cold peak is a needle.
    at = np.unique(np.linspace(0, n - 1, _CURVES).round().astype(int))
    curves = run.heights(grid, run.temperatures[at, None])
    shown = np.repeat(run.temperatures[at], np.diff(at, append=n))  # that of the curve on screen
    T, x, y = shown[:_TOLD], run.path[:-1][:_TOLD], run.proposals[:_TOLD]
    here, there, accepted = run.heights(x, T), run.heights(y, T), run.accepted[:_TOLD]
    layers: list[Layer] = [
        Curve(grid, run.heights(grid, 1.0), width=1.4, dash=True, name="target f"),
        Shapes([grid] * at.size, curves, at=at, hold=True, color="proposal", name="f^(1/T)"),
        Marks([x, y], [here, there], where=accepted, draw="arrow", color="accept", grow=True),
        Marks([x, y], [here, there], where=~accepted, draw="arrow", color="reject", grow=True),
        Marks([y], [there], where=~accepted, draw="cross", color="reject", name="rejected"),
        Marks(
            [run.path[1:]],
            [run.heights(run.path[1:], shown)],
            draw="dot",
            size=7,
            always=True,
            color="accept",
            name="walker",
        ),
    ]
    return Panel(
        "The density as it cools",
        Axis("x", window, integer=run.target.discrete),
        Axis("height, as a share of the top", (-0.04, 1.08)),
        layers,
        alt="Hot, the density is flat and the walker roams. Cold, only its highest peak is left.",
        findings=True,
    )


def _story(run: AnnealingRun) -> Story:
    ratio, accepted = run.ratios[:_TOLD], run.accepted[:_TOLD]
    values = {
        "T": run.temperatures[:_TOLD],
        "x": run.path[:-1][:_TOLD],
        "y": run.proposals[:_TOLD],
        "u": run.uniforms[:_TOLD],
        "r": ratio,
    }
    step = "T = {T}, x = {x}, y = {y}"
    cases = (
        Case(f"{step}, u = {{u}} > r = {{r}}: stay", line=3, tone="reject"),
        Case(f"{step} is downhill, but u = {{u}} ≤ r = {{r}}: move", line=3, tone="accept"),
        Case(f"{step} is no lower: move, whatever u is", line=3, tone="accept"),
    )
    algorithm = (
        "Propose y = x + a step that shrinks with T",
        "Work out r = (f(y)/f(x))^(1/T)",
        "Draw u from Uniform(0, 1)",
        "If u ≤ r, move to y; otherwise stay",
        "Lower T a little",
    )
    return Story(algorithm, cases, np.select([accepted & (ratio >= 1), accepted], [2, 1]), values)
