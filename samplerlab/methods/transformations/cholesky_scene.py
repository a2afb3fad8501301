"""The multivariate normal: a round cloud z, and its image μ + Lz. The first two coordinates."""

import numpy as np

from samplerlab.scene import figures
from samplerlab.scene.layers import Array, Curve, Layer, Marks, Points
from samplerlab.scene.model import Axis, Case, Panel, Scene, Story
from samplers.core import Interval, numerals
from samplers.direct import TransformationRun, radius_holding

_SHARES = (0.5, 0.95)
_TURN = np.linspace(0, 2 * np.pi, 121)
_LINES = (
    "Beforehand, factor Σ = L·Lᵀ",
    "Draw independent normals z",
    "x₁ = μ₁ + L₁₁z₁",
    "x₂ = μ₂ + L₂₁z₁ + L₂₂z₂",
)


def windows(run: TransformationRun) -> list[Interval]:
    """For x₁ and x₂. They are equally wide unless that would flatten the cloud to a line."""
    sd = np.sqrt(np.diag(run.parameters["covariance"])[:2])
    reach = 3.8 * (np.full(2, sd.max()) if sd.max() < 8 * sd.min() else sd)
    return [(mean - r, mean + r) for mean, r in zip(run.parameters["mean"], reach, strict=False)]


def scene(run: TransformationRun, across: Interval, up: Interval) -> Scene:
    mean, L = run.parameters["mean"][:2], run.parameters["L"][:2, :2]
    x, y = run.samples.T[:2]
    first = (x - mean[0]) / L[0, 0]
    second = (y - mean[1] - L[1, 0] * first) / L[1, 1]
    if len(run.ingredients) == x.size:
        first, second = run.ingredients.T[:2]
    rows = "; ".join(", ".join(numerals.show(v, 7) for v in row) for row in L.tolist())
    dimension = run.samples.shape[1]
    notes = [
        f"L = [{rows}]." if dimension == 2 else f"Two of the {dimension} coordinates are shown."
    ]
    case = Case("z = ({z1}, {z2}), so x = μ + Lz = ({x1}, {x2})", line=3)
    round_axes = Axis("z₁", (-3.8, 3.8)), Axis("z₂", (-3.8, 3.8))
    widths = [high - low for low, high in (across, up)]
    return Scene(
        [
            Panel(
                "Independent z",
                *round_axes,
                _cloud(first, second, np.zeros(2), np.eye(2), "muted"),
                alt="A round cloud of pairs of independent standard normals.",
                square=True,
            ),
            Panel(
                "x = μ + Lz",
                Axis("x₁", across),
                Axis("x₂", up, steady=False),
                _cloud(x, y, mean, L, "accept"),
                alt="The same cloud stretched and sheared, with its exact ellipses.",
                square=max(widths) < 4 * min(widths),
            ),
        ],
        steps=x.size,
        story=Story(_LINES, [case], values={"z1": first, "z2": second, "x1": x, "x2": y}),
        figures=run.figures(),
        verdict="A linear map of normals is normal, and Lz has the covariance asked for: L·Lᵀ = Σ.",
        notes=notes + figures.fit_notes(run.fit, sound=not run.findings),
        layout=("0 1",),
    )


def _cloud(x: Array, y: Array, mean: Array, L: Array, color: str) -> list[Layer]:
    """With the ellipses that hold `_SHARES` of it, and the way to a point along L's columns."""
    layers: list[Layer] = [Points(x, y, color=color, opacity=0.3 if x.size > 500 else None)]
    for share in _SHARES:
        circle = radius_holding(share) * np.array([np.cos(_TURN), np.sin(_TURN)])
        across, up = mean[:, None] + L @ circle
        layers.append(Curve(across, up, name=f"{share:.0%}", width=1.5, dash=share > 0.9))
    corner = mean[1] + L[1, 0] * (x - mean[0]) / L[0, 0]
    return [
        *layers,
        Marks(
            [mean[0], x], [mean[1], corner], draw="arrow", name="from z₁", color="proposal", width=3
        ),
        Marks([x, x], [corner, y], draw="arrow", name="from z₂", color="exact", width=3, grow=True),
    ]
