"""The record of a run of the ratio of uniforms."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core import numerals
from samplers.core.caching import cached_property
from samplers.core.runs import Floats
from samplers.core.summary import Figure
from samplers.rejection.ratio_of_uniforms.exact import Rectangle, rectangle
from samplers.rejection.record import RejectionRun


@dataclass(frozen=True, kw_only=True, eq=False)
class RatioOfUniformsRun(RejectionRun):
    """Every point thrown. `u` and `v` are in units of `u_max`, so they never overflow.

    `u_max`, `v_min` and `v_max` bound the region of the target as typed. They are ±inf or 0 when a
    double cannot hold them; `rectangle` is still right.
    """

    shift_to_mode: bool
    rectangle: Rectangle
    u: Floats
    v: Floats

    @property
    def exact_acceptance_rate(self) -> float:
        return self.rectangle.acceptance_rate

    @property
    def u_max(self) -> float:
        return self.rectangle.as_typed(1.0)

    @property
    def v_min(self) -> float:
        return self.rectangle.as_typed(self.rectangle.left)

    @property
    def v_max(self) -> float:
        return self.rectangle.as_typed(self.rectangle.right)

    @property
    def gain_from_shift(self) -> float:
        """The exact acceptance rate with the shift to the mode, over that without it."""
        shifted, plain = (rectangle(self.target, shift) for shift in (True, False))
        return (plain.right - plain.left) / (shifted.right - shifted.left)

    @property
    def other_acceptance_rate(self) -> float:
        """The exact rate with `shift_to_mode` the other way."""
        return rectangle(self.target, not self.shift_to_mode).acceptance_rate

    @cached_property
    def u_limit(self) -> Floats:
        """√f at each proposal, in units of `u_max`: the largest u that is accepted there."""
        return np.exp(self.target.log_typed(self.proposals) / 2 - self.rectangle.log_u_max)

    def heading(self) -> str:
        return f"Ratio of uniforms: {self._tries} at {self.target.text}"

    def figures(self) -> list[Figure]:
        gain = self.gain_from_shift
        other = "Rate unshifted" if self.shift_to_mode else "Rate if shifted"
        return [
            self._rate_figure(self.exact_acceptance_rate),
            Figure(other, None, self.other_acceptance_rate),
            Figure(
                "Gain from the shift", None, numerals.Printed(gain, f"{numerals.show(gain, 4)} ×")
            ),
            *self._draw_figures(),
        ]

    def table(self) -> dict[str, NDArray[Any]]:
        return {"u": self.u, "v": self.v, "proposal": self.proposals, "accepted": self.accepted}
