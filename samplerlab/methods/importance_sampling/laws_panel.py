"""Importance sampling: the picture of f, g and the optimal proposal that its views share."""

import math

import numpy as np

from samplerlab.scene import drawing
from samplerlab.scene.layers import Curve, Layer, Marks, Points
from samplerlab.scene.model import Axis, Panel
from samplers.core import Interval, numerals, relative_weights
from samplers.densities import Density
from samplers.estimation import ImportanceRun

_STRIP = 0.45  # depth of the strip of draws, as a share of the highest curve
_COMPARED = 100  # draws whose two heights, f and g, are marked


def window(run: ImportanceRun) -> Interval:
    """The target and where the integral comes from, and the proposal as far as it is near them."""
    laws = [law for law in (run.target, run.optimal_proposal) if law is not None]
    around = drawing.spanning(*map(drawing.window_of, laws))
    return drawing.window_with_proposal(around, run.proposal, 0.4)


def laws_panel(run: ImportanceRun, window: Interval, *, draws: bool) -> Panel:
    """The three laws, each normalised, and with `draws` a strip of those below the axis."""
    f, g, best = run.target, run.proposal, run.optimal_proposal
    layers = [*_law(f, window, "target f", "target"), *_law(g, window, "proposal g", "proposal")]
    usual = drawing.peak_height(f, window)
    top = max(usual, min(drawing.peak_height(g, window), 10 * usual))
    if best is not None:
        layers += _law(best, window, "best g", "extra", dash=True)
        top = max(top, min(drawing.peak_height(best, window), 10 * usual))
    unit = 10.0 ** math.floor(math.log10(top / 2))
    step = next(unit * k for k in (1, 2, 5, 10) if top / (unit * k) <= 5)
    ticks = {step * i: numerals.show(step * i, 3) for i in range(int(top / step) + 1)}
    depth = _STRIP * top if draws else 0.0
    if draws:
        layers += _strip(run, depth)
    return Panel(
        "Draws, sized by weight" if draws else "Densities",
        Axis("x", drawing.spanning(window, margin=0.01), integer=f.discrete),
        Axis("probability" if f.discrete else "density", (-depth, 1.1 * top), ticks=ticks),
        layers,
        alt="The target f, the proposal g and the proposal of least variance, each normalised.",
        findings=True,
    )


def _law(law: Density, window: Interval, name: str, color: str, dash: bool = False) -> list[Layer]:
    """A law's curve. The markers of a discrete law are joined, to tell three of them apart."""
    layer = drawing.law_layer(law, window, name=name, color=color, dash=dash)
    if isinstance(layer, Curve):
        return [layer]
    x = drawing.grid(window, law)
    return [Curve(x, law.pdf(x), width=1, dash=dash, color=color, opacity=0.5), layer]


def _strip(run: ImportanceRun, depth: float) -> list[Layer]:
    """The draws, spread evenly over the strip, each with an area in proportion to its weight."""
    x, n = run.samples, run.samples.size
    steps = np.arange(1, n + 1)
    y = -depth * (0.12 + 0.78 * drawing.scattered(steps))
    if run.target.discrete:
        x = x + 0.7 * (steps * 0.4142135624 % 1 - 0.5)
    w = relative_weights(run.log_weights)
    radius = float(np.clip(40 / n**0.35, 1.0, 4))
    size = np.clip(radius * np.sqrt(w / (float(w.mean()) or 1.0)), 0.8, 10)
    opacity = float(np.clip(25 / math.sqrt(1 + np.count_nonzero(run.values)), 0.08, 0.7))
    counts = (run.log_weights > -np.inf) & (run.values != 0)
    layers: list[Layer] = []
    if not counts.all():
        small = np.maximum(size, 0.7 * radius)
        layers.append(
            Points(
                x,
                y,
                shape="cross",
                size=small,
                where=~counts,
                name="adds 0",
                color="muted",
                opacity=0.3,
            )
        )
    first = run.samples[:_COMPARED]
    return [
        *layers,
        Points(x, y, size=size, where=counts, color="accept", opacity=opacity),
        Marks([x, x], [y, math.inf], color="muted", width=1),
        Marks([first], [run.proposal.pdf(first)], draw="dot", size=3.8, color="proposal"),
        Marks([first], [run.target.pdf(first)], draw="dot", size=3.8),
        Marks([x], [y], draw="ring", size=7.5, color="exact"),
    ]
