"""The smallest rectangle around the ratio-of-uniforms region, worked out in logs."""

import math
from dataclasses import dataclass

import numpy as np

from samplers.core.caching import remembered
from samplers.core.findings import InputError
from samplers.core.logs import exp
from samplers.core.runs import Floats
from samplers.core.wording import describe_place
from samplers.densities.analysis.extrema import Supremum, supremum
from samplers.densities.base import Density
from samplers.proposals.ratio import blamed_region


@dataclass(frozen=True)
class Rectangle:
    """0 < u ≤ 1 and `left` ≤ v ≤ `right`, around the region of f scaled to a peak of 1.

    For f as typed, every length is e^`log_u_max` times as much.
    """

    centre: float
    log_u_max: float
    left: float
    right: float
    #: The x at which the region touches the sides u = 1, v = left and v = right.
    touches: tuple[float, float, float]
    acceptance_rate: float
    established: bool

    def as_typed(self, length: float) -> float:
        """A length on the scale of f as typed: ±inf or 0 if a double cannot hold it."""
        if length == 0:
            return 0.0
        return math.copysign(exp(self.log_u_max + math.log(abs(length))), length)


def region_edge(f: Density, x: Floats, centre: float, log_unit: float) -> tuple[Floats, Floats]:
    """The points (u, v) at which the rays of these x leave the region, in units of e^log_unit."""
    with np.errstate(over="ignore", invalid="ignore"):
        u = np.exp(f.log_typed(np.floor(x + 0.5) if f.discrete else x) / 2 - log_unit)
        return u, (x - centre) * u


@remembered
def rectangle(f: Density, shift_to_mode: bool) -> Rectangle:
    """u reaches sup √f, and v the extremes of (x − centre)·√f."""
    top = _peak(f)
    centre = top.at if shift_to_mode else 0.0
    sides = [_extent(f, centre, sign) for sign in (-1, 1)]
    if endless := [side.at for side in sides if side.status == "unbounded"]:
        raise _unbounded(
            f,
            endless,
            "v = x·√f(x)",
            "The method needs tails that fall at least as fast as 1/x². "
            "Use inversion, or restrict the support.",
        )
    left, right = (math.exp(side.log_value - top.log_value / 2) for side in sides)
    log_region = f.log_normalizer - top.log_value - math.log(2)
    return Rectangle(
        centre=centre,
        log_u_max=top.log_value / 2,
        left=-left + 0.0,
        right=right,
        touches=(top.at, sides[0].at, sides[1].at),
        acceptance_rate=min(1.0, math.exp(log_region - math.log(left + right))),
        established=all(bound.status == "finite" for bound in (top, *sides)),
    )


@remembered
def _peak(f: Density) -> Supremum:
    top = supremum(f.log_typed, [f])
    if top.status == "unbounded" or not math.isfinite(top.at):
        raise _unbounded(
            f,
            [top.at],
            "u = √f(x)",
            "The method needs a bounded density; for a gamma law, a shape of at least 1. "
            "Use inversion, or a tailored envelope.",
        )
    return top


def _extent(f: Density, centre: float, sign: int) -> Supremum:
    """The log of the largest |x − centre|·√f(x) on one side of the centre."""
    low, high = f.support
    low, high = (max(low, centre), high) if sign > 0 else (low, min(high, centre))
    if low > high or (low == high and not f.discrete):
        return Supremum(log_value=-math.inf, at=centre, status="finite")
    half_step = 0.5 if f.discrete else 0.0  # an integer stands for all that rounds to it

    def log_v(x: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.asarray(np.log(np.abs(x - centre) + half_step) + f.log_typed(x) / 2)

    return supremum(log_v, [f], support=(low, high))


def _unbounded(f: Density, places: list[float], what: str, remedy: str) -> InputError:
    message = (
        f"No rectangle holds the region: its edge {what} grows without bound "
        f"{' and '.join(map(describe_place, places))}. {remedy}"
    )
    regions = tuple(blamed_region(f, at) for at in places)
    return InputError("unbounded-region", message, argument="target", regions=regions)
