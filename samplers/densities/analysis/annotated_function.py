"""A function to be integrated or maximised, with what is known about it in advance."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from samplers.core.runs import Floats, Interval
from samplers.densities.analysis.bracketing import EPS, FAR_INTEGER, SignedLog
from samplers.densities.base import Density


@dataclass(frozen=True, eq=False)
class AnnotatedFunction:
    """A function in signed logs, and what is known about it before looking.

    `knots` are points where it may not be smooth. `made_of` are densities whose logarithms went
    into it, so that their rounding errors did too.
    """

    signed_log: SignedLog
    support: Interval
    discrete: bool
    knots: Floats
    centre: float
    spread: float
    #: Holds the bulk and every jump, kink and peak. Knots beyond it only mark far quantiles.
    core: Interval
    made_of: Sequence[Density] = ()

    def __call__(self, x: Floats) -> tuple[Floats, Floats]:
        """Sign and log|f|. Where f is undefined it counts as 0."""
        sign, level = self.signed_log(x)
        live = (np.abs(sign) > 0) & (level > -np.inf)
        if np.shape(live) != x.shape:
            live = np.broadcast_to(live, x.shape)
        return np.where(live, sign, 0.0), np.where(live, level, -np.inf)

    def rounding(self, x: Floats) -> tuple[Floats, list[Floats]]:
        """The error in log|f| from cancellation among `made_of`, and their logarithms."""
        logs = [np.asarray(density.log_typed(x)) for density in self.made_of]
        noise = np.zeros_like(x)
        for density, log in zip(self.made_of, logs, strict=True):
            noise += np.where(np.isfinite(log), np.abs(log), 0) + abs(density.log_normalizer)
        return 4 * EPS * noise, logs


def annotated(
    signed_log: SignedLog,
    support: Interval,
    discrete: bool,
    knots: ArrayLike,
    over: Sequence[Density] = (),
) -> AnnotatedFunction:
    """A function whose search is guided by `knots` and by the knots of the densities `over`."""
    low, high = float(support[0]), float(support[1])
    ends = [end for density in over for piece in density.pieces for end in piece]
    points = np.concatenate([np.ravel(knots), ends, *(density.knots for density in over)])
    if discrete:
        low, high = float(np.ceil(low)) + 0.0, float(np.floor(high))
        points = np.concatenate([np.floor(points), np.ceil(points)])
    reach = FAR_INTEGER / 1e4 if discrete else 1e120
    points = points[(np.abs(points) < reach) & ((np.abs(points) > 1e-120) | (points == 0))]
    points = np.unique(points[(points > low) & (points < high)])
    bulk = over[0].knots if over and len(over[0].knots) else points
    centre, spread = 0.0, 1.0
    if len(bulk):
        centre = float(bulk[len(bulk) // 2])
        spread = float(bulk[3 * len(bulk) // 4] - bulk[len(bulk) // 4]) or 1.0
    centre = min(max(centre if abs(centre) < reach else 0.0, low), high)
    spread = min(max(spread, 4.0 if discrete else 1e-100), reach)
    middle = bulk[max(len(bulk) // 2 - 3, 0) : len(bulk) // 2 + 4]
    corners = [_corners(density) for density in over]
    firm = np.concatenate([np.ravel(knots), ends, middle, [centre], *corners])
    firm = firm[np.isfinite(firm)]
    core = (float(firm.min()), float(firm.max()))
    return AnnotatedFunction(signed_log, (low, high), discrete, points, centre, spread, core, over)


def _corners(density: Density) -> Floats:
    """The peaks, kinks and jumps of a law that lists them, and otherwise all its knots."""
    listed = np.ravel(getattr(density, "_corners", ()))
    return listed if listed.size else density.knots


def annotated_over(
    signed_log: SignedLog, over: Sequence[Density], support: Interval | None, knots: ArrayLike
) -> AnnotatedFunction:
    """A function of the densities `over`, by default on the first one's support."""
    support = over[0].support if support is None else support
    return annotated(signed_log, support, over[0].discrete, knots, over)
