"""Squeezes: cheap functions meant to lie under the target."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from samplers.core.caching import remembered
from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.densities.integrand import Integrand


@dataclass(frozen=True)
class TypedSqueeze:
    """A formula or a function, on the scale of the target as typed."""

    function: Integrand

    @property
    def knots(self) -> tuple[float, ...]:
        return self.function.knots

    def log_values(self, x: ArrayLike) -> Floats:
        """log s(x). Where s is negative or undefined it accepts nothing, so this is -inf."""
        sign, log_size = self.function.signed_log(x)
        return np.where(sign > 0, log_size, -np.inf)


@dataclass(frozen=True)
class StepSqueeze:
    """A table of heights: `log_heights[j]` from `knots[j]` up to `knots[j + 1]`, and 0 outside."""

    knots: tuple[float, ...]
    log_heights: tuple[float, ...]

    def log_values(self, x: ArrayLike) -> Floats:
        table = np.array([-np.inf, *self.log_heights, -np.inf])
        return table[np.searchsorted(self.knots, np.asarray(x, dtype=float), side="right")]


Squeeze = TypedSqueeze | StepSqueeze


@remembered
def step_squeeze(f: Density, steps: int) -> StepSqueeze:
    """Steps as high as the least value of f on each, set closer together in the tails."""
    levels = np.sin(np.pi / 2 * (np.arange(steps + 1) + 0.5) / (steps + 1)) ** 2
    edges = f.ppf(levels)
    if f.discrete:
        edges[-1] += 1
    edges = np.unique(edges)

    marks = np.unique([*edges, *f.knots, *np.ravel(f.pieces)])
    marks = marks[(edges[0] <= marks) & (marks <= edges[-1])]
    x = np.unique(marks[:-1, None] + np.diff(marks)[:, None] * np.linspace(0, 1, 33))
    if f.discrete:
        few = edges[-1] - edges[0] <= 1e6
        x = np.arange(edges[0], edges[-1]) if few else np.unique([np.floor(x), np.ceil(x) - 1])
    else:
        x = np.concatenate([x, np.nextafter(edges[1:], -np.inf), _valleys(f, x)])
    x = x[(edges[0] <= x) & (x < edges[-1])]
    log_heights = np.full(edges.size - 1, np.inf)
    np.minimum.at(log_heights, np.searchsorted(edges, x, side="right") - 1, f.log_typed(x))
    log_heights[log_heights == np.inf] = -np.inf
    return StepSqueeze(tuple(edges.tolist()), tuple(log_heights.tolist()))


def _valleys(f: Density, x: Floats) -> Floats:
    """The bottom of each dip that f shows on the grid x."""
    log_f = f.log_typed(x)
    i = np.flatnonzero((log_f[1:-1] < log_f[:-2] - 1e-12) & (log_f[1:-1] <= log_f[2:])) + 1
    if i.size == 0:
        return np.empty(0)
    from scipy.optimize import elementwise  # Slow to import, and seldom needed.

    with np.errstate(all="ignore"):
        bottoms = elementwise.find_minimum(
            lambda x: np.clip(f.log_typed(x), -1e300, 1e300),
            (x[i - 1], x[i], x[i + 1]),
            tolerances={"xrtol": 1e-15, "fatol": 1e-13},
        ).x
    return np.asarray(bottoms[np.isfinite(bottoms)])
