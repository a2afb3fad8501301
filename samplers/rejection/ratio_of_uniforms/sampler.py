"""The ratio of uniforms (Kinderman and Monahan, 1977)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core import checks
from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.core.runs import Floats
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.rejection.ratio_of_uniforms.exact import Rectangle, findings, rectangle
from samplers.rejection.record import RejectionRun

#: Few enough points to stay in the processor's cache.
_BATCH = 2**15


def ratio_of_uniforms(
    target: DensityLike, *, n: int = 10_000, shift_to_mode: bool = False, seed: Seed = None
) -> "RatioOfUniformsRun":
    """Throw n points (u, v) into a rectangle, and keep x = v/u if u² ≤ f(x).

    The points kept are uniform on a region of area ∫f / 2, and their ratios follow f. With
    `shift_to_mode`, x = mode + v/u, which usually makes the region fill more of its rectangle.
    If f or x²f is unbounded, so is the region, and `unbounded-region` is raised.
    """
    n = checks.whole("n", n)
    shift_to_mode = checks.flag("shift_to_mode", shift_to_mode)
    for_u, for_v = streams(seed, 2)
    with checks.blaming("target"):
        f = density(target)
    box = rectangle(f, shift_to_mode)

    u = open_uniforms(for_u, n)
    v = for_v.uniform(box.left, box.right, n)
    x = v / u + box.centre
    if f.discrete:
        x = np.floor(x + 0.5)
    accepted = np.empty(n, dtype=bool)
    for i in range(0, n, _BATCH):
        batch = slice(i, i + _BATCH)
        accepted[batch] = 2 * (np.log(u[batch]) + box.log_u_max) <= f.log_typed(x[batch])

    return RatioOfUniformsRun(
        target=f,
        shift_to_mode=shift_to_mode,
        rectangle=box,
        u=u,
        v=v,
        proposals=x,
        accepted=accepted,
        findings=findings(f, shift_to_mode, n),
    )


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

    def table(self) -> dict[str, NDArray[Any]]:
        return {"u": self.u, "v": self.v, "proposal": self.proposals, "accepted": self.accepted}
