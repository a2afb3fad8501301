"""The picture of tries under Mg, which plain and squeezed rejection share."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from samplerlab.scene import drawing
from samplerlab.scene.layers import Array, Curve, Layer
from samplerlab.scene.model import Axis, Panel
from samplers.core import Interval, exp
from samplers.densities import Density
from samplers.rejection import AcceptRejectRun, SqueezedRejectionRun

_BAR = 0.8  # width of an integer's column of points


def log_unit(target: Density) -> float:
    """Heights are as typed, unless that is too far from 1 to read off an axis."""
    return target.log_normalizer if abs(target.log_normalizer) > 25 else 0.0


@dataclass(frozen=True, eq=False)
class UnderEnvelope:
    run: AcceptRejectRun | SqueezedRejectionRun
    window: Interval
    #: Where the curves are evaluated.
    places: Array

    def outline(self, logs: Array) -> tuple[Array, Array]:
        """A curve from its logs at the places; a mass function as a column on each integer."""
        x, y = self.places, self._height(logs)
        if not self.run.target.discrete or x.size > 200:
            return x, y
        sides = _BAR / 2 * np.array([-1, -1, 1, 1])
        return (x[:, None] + sides).ravel(), np.where([0, 1, 1, 0], y[:, None], 0).ravel()

    def curves(self) -> tuple[Curve, Curve]:
        """f and Mg."""
        f, g = self.run.target, self.run.proposal
        envelope = self.outline(self.run.log_M + g.logpdf(self.places))
        return (
            Curve(*self.outline(f.log_typed(self.places)), name="target f"),
            Curve(*envelope, name="envelope Mg", color="proposal", dash=not f.discrete),
        )

    def tries(self) -> tuple[Array, Array]:
        """Where each try is drawn, spread across its column if discrete, and Mg at it."""
        x = self.run.proposals
        ceiling = self._height(self.run.log_M + self.run.proposal.logpdf(x))
        if self.run.target.discrete:
            x = x + 0.94 * _BAR * (drawing.scattered(np.arange(x.size)) - 0.5)
        return x, ceiling

    def peaks(self) -> tuple[float, float]:
        """How high f is drawn, and Mg as far as that leaves f in sight."""
        f, g, unit = self.run.target, self.run.proposal, log_unit(self.run.target)
        of_f = drawing.peak_height(f, self.window) * math.exp(f.log_normalizer - unit)
        of_Mg = drawing.peak_height(g, self.window) * exp(self.run.log_M - unit)
        return of_f, min(of_Mg, 30 * of_f)

    def panel(self, layers: Sequence[Layer], top: float, alt: str) -> Panel:
        f = self.run.target
        return Panel(
            "Tries",
            Axis("x", drawing.spanning(self.window, margin=0.01), integer=f.discrete),
            Axis("height u·M·g(x)" + (" ÷ ∫f" if log_unit(f) else ""), (0, top)),
            layers,
            alt=alt,
            findings=True,
        )

    def _height(self, logs: Array) -> Array:
        return exp(logs - log_unit(self.run.target))
