"""Pieces that the scenes of the rejection samplers share."""

import numpy as np

from samplerlab.scene import drawing
from samplerlab.scene.layers import Array, Curve, Layer, Markers, Marks, Points, Shape
from samplerlab.scene.model import Panel
from samplers.core import Interval
from samplers.densities import Density
from samplers.rejection import RejectionRun

_KINDS: tuple[tuple[str, Shape, str], ...] = (
    ("under squeeze", "dot", "exact"),
    ("under f", "triangle", "accept"),
    ("rejected", "cross", "reject"),
)


def cloud(x: Array, y: Array, accepted: Array, *, named: bool = True) -> list[Layer]:
    """The accepted and the rejected tries so far."""
    return [
        Points(x, y, where=accepted, name="accepted" * named, color="accept"),
        Points(x, y, where=~accepted, shape="cross", name="rejected" * named, color="reject"),
    ]


def current(x: Array, y: Array, accepted: Array) -> list[Layer]:
    """The current try."""
    return [
        Marks([x], [y], where=accepted, draw="dot", color="accept"),
        Marks([x], [y], where=~accepted, draw="cross", color="reject"),
    ]


def decided(x: Array, y: Array, accepted: Array, *, named: bool = True) -> list[Layer]:
    return [*cloud(x, y, accepted, named=named), *current(x, y, accepted)]


def fates(squeezed: Array, accepted: Array) -> Array:
    """0 for a try that the squeeze accepts, 1 if f accepts it, 2 if it is rejected."""
    return (2 - squeezed.astype(np.uint8) - accepted).astype(np.uint8)


def fate_layers(x: Array, y: Array, fate: Array, *, named: bool = True) -> list[Layer]:
    """The cloud of tries in its three kinds, and the current try."""
    layers: list[Layer] = []
    for code, (name, shape, color) in enumerate(_KINDS):
        where = fate == code
        layers += [
            Points(x, y, shape=shape, where=where, name=name if named else "", color=color),
            Marks([x], [y], draw=shape, where=where, color=color),
        ]
    return layers


def stem(x: Array, ceiling: Array, floor: float = 0) -> Marks:
    """The line at the current try, along which its height is uniform."""
    return Marks([x, x], [floor, ceiling], color="muted", width=1.5, grow=True)


def accepted_panel(
    run: RejectionRun, window: Interval, law: Density | None = None, name: str = "real law"
) -> Panel:
    """The histogram of the draws under the target, and under their `law` if that is another."""
    over, top = [], 0.0
    if law is not None and law is not run.target:
        over = [drawing.law_layer(law, window, name=name, color="warning", dash=True, spoiler=True)]
        assert isinstance(over[0], Curve | Markers)
        top = float(np.max(over[0].y, initial=0.0))
        if not 0 < top <= 3 * drawing.peak_height(run.target, window):
            top = drawing.peak_height(law, window)  # It knows a pole, but needs costly quantiles.
    return drawing.histogram_panel(
        run.proposals, run.target, window, title="Accepted", where=run.accepted, over=over, top=top
    )
