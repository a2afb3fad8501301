"""Three samplers against dimension. The clock is the dimension."""

import math
from typing import Any

import numpy as np

from samplerlab.scene.layers import Array, Curve, Layer, Marks, Points, Rule, Shapes
from samplerlab.scene.model import Axis, Case, Panel, Scene, Story
from samplers.core import numerals
from samplers.mcmc import DimensionsRun

VIEWS = {"why": "Why they collapse", "tuning": "Tuning the walk"}

_ALGORITHM = (
    "The target is Normal(0, 1) on d axes",
    "The proposal is Normal(0, σ) on each",
    "Rejection keeps σ⁻ᵈ of its tries",
    "Weights keep (√(2σ² − 1)/σ²)ᵈ as ESS",
    "A tuned walk keeps about 0.33/d",
)
_TOLD = (
    "Tries for one independent draw at d = {d}: rejection {tries}, importance {weighted}, "
    "random walk {steps}"
)
_TRACE = 1000


def scene(run: DimensionsRun, view: str) -> Scene:
    exact = (
        run.exact_rejection_acceptance,
        run.exact_importance_efficiency,
        run.exact_walk_efficiency,
    )
    costs = [1 / np.maximum(share, 1e-300) for share in exact]
    values = dict(zip(("d", "tries", "weighted", "steps"), (run.dimensions, *costs), strict=True))
    sides = [_shells(run), _trace(run)] if view == "why" else [_acceptance(run), _tuning(run)]
    return Scene(
        [_efficiencies(run, exact), *sides],
        steps=len(run.dimensions),
        step_name="dimension",
        story=Story(
            _ALGORITHM, [Case(_TOLD, line=0)], None, {k: _texts(v) for k, v in values.items()}
        ),
        figures=run.figures(),
        widths=(3, 2),
        verdict=_verdict(run, exact),
        notes=[f"The table is for d = {len(run.dimensions)}."],
        speed=8,
    )


def _verdict(run: DimensionsRun, exact: tuple[Array, ...]) -> str:
    n = len(run.kept)
    kept, weighted, walked = (numerals.show(float(f"{n * share[-1]:.2g}")) for share in exact)
    return (
        f"Nothing has collapsed yet. In independent draws, n = {n:,} is worth about {kept} by "
        f"rejection, {weighted} by weights and {walked} by the walk."
    )


def _texts(values: Array) -> list[str]:
    return [numerals.show(value, 3) for value in values.tolist()]


def _dimension_axis(run: DimensionsRun) -> Axis:
    return Axis("dimension d", (0, 1.02 * len(run.dimensions) + 0.5), integer=True)


def _now(run: DimensionsRun) -> Marks:
    d = run.dimensions
    return Marks([d, d], [-np.inf, np.inf], color="muted", width=1, dash=True, always=True)


def _efficiencies(run: DimensionsRun, exact: tuple[Array, ...]) -> Panel:
    d, n = run.dimensions, len(run.kept)
    methods: tuple[tuple[Array, str, str, Any], ...] = (
        (run.rejection_acceptance, "rejection", "reject", "cross"),
        (run.importance_efficiency, "importance", "extra", "diamond"),
        (run.walk_efficiency, "random walk", "accept", "dot"),
    )
    lowest = min(0.05, *(float(share[-1]) for share in exact))
    layers: list[Layer] = [Rule(y=1 / n, name="1 in n", color="muted")] if lowest < 1 / n else []
    for (seen, name, color, shape), share in zip(methods, exact, strict=True):
        layers += [
            Curve(d, np.maximum(share, 1e-300), color=color, width=1.6, spoiler=True),
            Points(d, seen, where=seen > 0, shape=shape, size=2.8, name=name, color=color),
        ]
    return Panel(
        "One try's worth (lines exact)",
        _dimension_axis(run),
        Axis("independent draws (ESS/n)", (max(lowest, 1e-9) / 3, 1.5), log=True),
        [*layers, _now(run)],
        alt="On a log scale, rejection and importance sampling fall in straight lines as the "
        "dimension grows, while the random walk levels off.",
    )


def _shells(run: DimensionsRun) -> Panel:
    sd, (radii, heights) = run.proposal_sd, run.exact_radius_curves
    edges = sd * np.linspace(radii[:, 0], radii[:, -1], 21, axis=1)
    seen = np.sort(run.proposal_radii.T.copy())
    counts = np.diff([np.searchsorted(row, at) for row, at in zip(seen, edges, strict=True)])
    bars = np.pad(np.repeat(counts / seen.shape[1] / np.diff(edges), 2, axis=1), ((0, 0), (1, 1)))
    return Panel(
        "Where the mass is",
        Axis("distance from the origin", (0, float(edges.max()))),
        Axis("density", (0, 0.85)),
        [
            Shapes(np.repeat(edges, 2, axis=1), bars, draw="fill", color="proposal", hold=True),
            Shapes(sd * radii, heights / sd, name="proposal", color="proposal", hold=True),
            Shapes(radii, heights, name="target", hold=True),
        ],
        alt="Target and proposal each keep to a thin shell, and the shells drift apart.",
    )


def _trace(run: DimensionsRun) -> Panel:
    shown = min(len(run.walk_radii), _TRACE)
    steps = np.arange(0, shown, 2 if shown > 500 else 1)
    radii = run.walk_radii[steps].T
    return Panel(
        "The walk stays where the mass is",
        Axis("step", (0, shown + 1), integer=True),
        Axis("from origin", (0, math.sqrt(len(run.dimensions)) + 3)),
        [Shapes(np.tile(steps + 1, (len(radii), 1)), radii.copy(), **_WALK)],
        alt="The walker's distance from the origin stays near the square root of the dimension.",
    )


_WALK: dict[str, Any] = {"color": "accept", "width": 1.2, "hold": True}


def _acceptance(run: DimensionsRun) -> Panel:
    d, exact = run.dimensions, run.exact_walk_acceptance
    return Panel(
        "The walk's acceptance",
        _dimension_axis(run),
        Axis("acceptance", (0, min(1.03, max(0.5, 1.15 * float(exact.max()))))),
        [
            Rule(y=0.234, name="0.234, the best for large d", color="muted", spoiler=True),
            Points(d, run.walk_acceptance, size=2, color="accept"),
            Curve(d, exact, name="exact", color="exact", width=1.6, spoiler=True),
            _now(run),
        ],
        alt="The share of steps accepted in each dimension. With the best step it nears 0.234.",
    )


def _tuning(run: DimensionsRun) -> Panel:
    d, (acceptance, efficiency) = run.dimensions[:, None], run.exact_tuning_curves
    here = [run.exact_walk_acceptance], [run.dimensions * run.exact_walk_efficiency]
    return Panel(
        "Every step size, at this d",
        Axis("acceptance", (0, 1)),
        Axis("ESS/n × d", (0, 0.38)),
        [
            Rule(x=0.234, color="muted", spoiler=True),
            Shapes(acceptance, d * efficiency, color="exact", hold=True),
            Marks(*here, draw="dot", size=5, name="this step", color="accept", hold=True),
        ],
        alt="The walk's efficiency against its acceptance. The peak moves from 0.44 to 0.234.",
    )
