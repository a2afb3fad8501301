"""Sampling importance resampling: the view of angles, round a circle."""

import math

import numpy as np

from samplerlab.methods.sir.stages import Stage
from samplerlab.scene import drawing
from samplerlab.scene.layers import Curve, Layer, Markers, Points, Shape
from samplerlab.scene.model import Axis, Panel
from samplers.estimation import SIRRun


def circle_panel(run: SIRRun, picked: Stage) -> Panel:
    """The target wrapped round a circle, with the two kinds of mean."""
    f, angle = run.target, np.linspace(0, math.tau, 361)
    quarters = np.arange(4) * math.pi / 2
    ring = 0.97 - 0.14 * drawing.scattered(np.arange(run.picks.size))
    x, y = ring * np.cos(run.samples), ring * np.sin(run.samples)
    layers: list[Layer] = [
        Curve(np.cos(angle), np.sin(angle), width=1, color="muted"),
        Markers(
            0.62 * np.cos(quarters) - 0.12,
            0.62 * np.sin(quarters) + 0.04,
            size=0,
            labels=("0", "π/2", "π", "3π/2"),
            color="muted",
        ),
        Points(x, y, at=picked.at, size=1.5, color="accept"),
    ]
    if (wrapped := run.exact_circular_density(angle)) is not None:
        radius = 1 + 0.7 * wrapped / max(float(np.max(wrapped)), 1e-300)
        outline = radius * np.cos(angle), radius * np.sin(angle)
        layers.append(Curve(*outline, width=1.8, spoiler=run.prior is not None))
    curves = [layer for layer in layers if isinstance(layer, Curve)]
    across = drawing.spanning(*((c.x.min(), c.x.max()) for c in curves), margin=0.05)
    up = drawing.spanning(*((c.y.min(), c.y.max()) for c in curves), margin=0.05)
    direction, length = run.exact_circular
    means = [(direction, length, "circular mean", "exact"), (f.mean, 1, "ordinary mean", "warning")]
    for mean, reach, name, color in means:
        if mean is not None and math.isfinite(mean):
            tip_x, tip_y = reach * math.cos(mean), reach * math.sin(mean)
            shape: Shape = "diamond" if color == "exact" else "cross"
            layers += [
                Curve(
                    np.array([0, tip_x]), np.array([0, tip_y]), width=1.5, color=color, spoiler=True
                ),
                Markers([tip_x], [tip_y], shape, name=name, color=color, spoiler=True),
            ]
    return Panel(
        "On the circle",
        Axis("", across, ticks={}),
        Axis("", up, ticks={}),
        layers,
        alt="The target and the resample round a circle, with the circular and the ordinary mean.",
        square=True,
    )
