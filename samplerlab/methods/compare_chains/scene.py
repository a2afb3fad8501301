"""Two samplers side by side on one clock, above their traces, marginals or errors."""

import math
from typing import Any

import numpy as np

from samplerlab.scene import drawing
from samplerlab.scene import plane_panels as plane
from samplerlab.scene.layers import SERIES, Array, Curve, Layer, Marks, Path, Shapes
from samplerlab.scene.model import Axis, Case, Panel, Scene, Story, Tally
from samplers.densities import AXES, Box
from samplers.mcmc import ComparisonRun, Contestant

VIEWS = {"traces": "Traces", "marginals": "Marginals", "error": "Error of the mean"}
SHORT = {"random-walk": "Walk", "adaptive": "Adaptive", "slice": "Slice"}

_COLORS = ("accept", "extra")
_MOST_VERTICES = 100_000
_RULES = {
    "random-walk": "jump at random; accept or stay",
    "adaptive": "jump in the shape of its past",
    "slice": "pick a height, then a point above it",
    "gibbs": "redraw x, then y",
    "mala": "drift uphill, plus noise",
    "hmc": "slide for a set time",
    "nuts": "slide until a U-turn",
}


def scene(run: ComparisonRun, window: Box, view: str) -> Scene:
    sides = (run.first, run.second)
    names = [SHORT.get(side.method, side.title.split()[0]) for side in sides]
    if names[0] == names[1]:
        names = [f"{names[0]} 1", f"{names[0]} 2"]
    styles = [{"name": name, "color": color} for name, color in zip(names, _COLORS, strict=True)]
    if view == "traces":
        worst = np.array([[ess or 0 for ess in side.estimates.ess] for side in sides])
        axis = int(np.argmin(worst.min(axis=0)))
        below = [_traces(side, window, axis) for side in sides]
    elif view == "marginals":
        below = [_marginal(sides, styles, window, axis) for axis in (0, 1)]
    else:
        below = [_error(sides, styles, by_cost=by_cost) for by_cost in (False, True)]
    costs = [sum(chain.evaluations for chain in side.chains) for side in sides]
    first = run.first.chains[0]
    return Scene(
        [*(_plane(side, window, c) for side, c in zip(sides, _COLORS, strict=True)), *below],
        steps=len(first.moves),
        step_name="step",
        story=_story(sides, names),
        counters=[
            Tally(label, np.asarray(cost))
            for label, cost in zip((f"evaluations: {names[0]}", names[1]), costs, strict=True)
        ],
        figures=run.figures(),
        columns=(names[0], names[1]),
        layout=("0 1", "2 3"),
        heights=(3, 2),
        verdict=plane.verdict(run.target, len(first.samples) * len(run.first.chains)),
        notes=plane.notes(run.target),
        speed=5,
    )


def _pooled(side: Contestant) -> tuple[Array, Array, Array]:
    """All chains' draws in the order of the clock: x, y and the step of each."""
    chains, n, _ = side.samples.shape
    x, y = side.samples.transpose(2, 1, 0).reshape(2, -1)
    return x, y, np.repeat(side.chains[0].warm_up + np.arange(n), chains)


def _plane(side: Contestant, window: Box, color: str) -> Panel:
    chain = side.chains[0]
    x, y, at = _pooled(side)
    (x0, y0), (x1, y1) = chain.path[:-1].T.copy(), chain.path[1:].T.copy()
    px, py = chain.proposals.T.copy()
    layers: list[Layer] = [plane.cloud(x, y, at=at, color=color), Path(x1, y1, tail=15, width=1)]
    if side.method in ("random-walk", "adaptive"):
        layers.append(Marks([x0, px], [y0, py], name="proposal", color="proposal", grow=True))
    else:
        sizes = np.cumsum([len(move.trail) for move in chain.moves])
        moves = chain.moves[: int(np.searchsorted(sizes, _MOST_VERTICES))]
        dots: dict[str, Any] = {"draw": "dot", "size": 2} if side.method == "nuts" else {}
        rows = plane.trails([move.trail for move in moves])
        layers.append(Shapes(*rows, name="path", color="proposal", grow=True, **dots))
    if side.method == "adaptive":
        a, b, c = np.array([move.detail for move in chain.moves]).T[:, :, None]
        u, v = plane.ends(np.exp(2j * np.pi * np.linspace(0, 1, 25)))
        ellipse = x0[:, None] + a * u, y0[:, None] + b * u + c * v
        layers.append(Shapes(*ellipse, draw="fill", color="proposal", always=True))
    layers += [
        Marks(
            [px], [py], where=~chain.accepted, draw="cross", size=5, name="rejected", color="reject"
        ),
        Marks([x1], [y1], draw="dot", size=5, always=True, name="chain 1"),
    ]
    if len(side.chains) > 1:
        others = np.array([other.path[1:] for other in side.chains[1:]]).T.copy()
        layers.append(
            Shapes(others[0], others[1], draw="ring", size=3.5, always=True, name="others")
        )
    return plane.plane_panel(side.title, side.target, window, layers)


def _traces(side: Contestant, window: Box, axis: int) -> Panel:
    paths = [
        Path(None, chain.path[1:, axis].copy(), color=color, width=0.9, opacity=0.85)
        for chain, color in zip(side.chains, SERIES, strict=False)
    ]
    first, name = side.chains[0], AXES[axis]
    title = f"Trace of {name}" + (", chain by chain" if len(paths) > 1 else "")
    return plane.trace_panel(title, paths, len(first.moves), window[axis], name, first.warm_up)


def _marginal(
    sides: tuple[Contestant, Contestant], styles: list[dict[str, str]], window: Box, axis: int
) -> Panel:
    samples = []
    for side, style, outline in zip(sides, styles, (False, True), strict=True):
        *values, at = _pooled(side)
        samples.append((values[axis], {"at": at, "outline": outline, **style}))
    return plane.marginal_panel(sides[0].target, window, axis, samples)


def _error(
    sides: tuple[Contestant, Contestant], styles: list[dict[str, Any]], *, by_cost: bool
) -> Panel:
    warm_up, n = sides[0].chains[0].warm_up, sides[0].samples.shape[1]
    draws = drawing.checkpoints(n)
    layers: list[Layer] = []
    right, lowest = n + 1.0, 0.5 / math.sqrt(n)
    for side, style in zip(sides, styles, strict=True):
        if side.running_error is not None:
            x = side.running_cost[draws] if by_cost else draws + 1.0
            error = np.maximum(side.running_error[draws], 1e-4)
            layers.append(Path(x, error, at=warm_up + draws, **style))
            right, lowest = max(right, float(x[-1])), min(lowest, float(error.min()))
    if layers:
        line = np.array([1.0, right])
        name = "" if by_cost else "independent"
        layers.append(Curve(line, line**-0.5, name=name, color="muted", dash=True, width=1.5))
    title = "Error of the mean, by " + ("cost" if by_cost else "draws")
    return Panel(
        title if layers else "No error to draw: the true variance is infinite or unknown",
        Axis("evaluations per chain" if by_cost else "draws per chain", (1, right), log=True),
        Axis("error ÷ true sd", (0.7 * lowest, 4), log=True),
        layers,
        alt="How far each sampler's running mean is from the true mean, on log scales.",
    )


def _story(sides: tuple[Contestant, Contestant], names: list[str]) -> Story:
    rules = [f"{name}: {_RULES[side.method]}" for name, side in zip(names, sides, strict=True)]
    firsts = [side.chains[0] for side in sides]
    cases = [
        Case(f"{phase}: {names[0]} {a}, {names[1]} {b}. Evaluations: {{a}} and {{b}}", line=2)
        for phase in ("Chain 1", "Chain 1, warming up")
        for a in ("stays", "moves")
        for b in ("stays", "moves")
    ]
    warming = np.arange(len(firsts[0].moves)) < firsts[0].warm_up
    return Story(
        (*rules, "Every chain takes one step"),
        cases,
        4 * warming + 2 * firsts[0].accepted + firsts[1].accepted,
        {"a": firsts[0].evaluations, "b": firsts[1].evaluations},
    )
