"""Pieces that the scenes on two-dimensional targets share."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from samplerlab.scene import drawing
from samplerlab.scene.early_ranges import time_axis
from samplerlab.scene.layers import (
    Array,
    Contours,
    Curve,
    Histogram,
    Layer,
    Markers,
    Path,
    Points,
    Region,
)
from samplerlab.scene.model import Axis, Panel
from samplers.core import Interval
from samplers.densities import AXES, Box, Density2D
from samplers.mcmc import FEW_DRAWS

_GRID = 121
#: How many whole numbers are drawn one by one: on one axis of the plane, on both, in a marginal.
_MOST_STRIPS, _MOST_TILES, _MOST_BARS = 45, 25, 120
_GRID_BESIDE_STRIPS = 81
_STRIP = np.array([-0.36, 0.36, 0.5])  # its two sides, and the gap before the next
_TITLES: dict[str | None, tuple[str, str]] = {
    "Posterior": ("x, the mean", "y, the variance"),
    "BetaBinomial": ("x, the count", "y, the chance"),
    "PoissonGamma": ("x, the count", "y, its mean"),
}


def _axis(target: Density2D, window: Box, axis: int, *, steady: bool = True) -> Axis:
    title = _TITLES.get(target.name, AXES)[axis]
    return Axis(title, window[axis], integer=target.discrete[axis], steady=steady)


def _grid(target: Density2D, ends: Interval, axis: int) -> tuple[Array, Array]:
    """Where to evaluate the target along one axis, and which of those places are gaps."""
    size = _GRID_BESIDE_STRIPS if any(target.discrete) else _GRID
    at = np.linspace(*drawing.spanning(ends, margin=0.1), size)
    if target.discrete[axis]:
        at = np.unique(np.round([at[0] - 1, *at, at[-1] + 1]))
        if ends[1] - ends[0] <= (_MOST_TILES if all(target.discrete) else _MOST_STRIPS):
            return (at[:, None] + _STRIP).ravel(), np.tile(_STRIP == 0.5, len(at))
    return at, np.zeros(len(at), dtype=bool)


def contours(target: Density2D, window: Box) -> Contours:
    """Contours that enclose 99, 90, 70, 50 and 25% of the mass. A whole number has a strip."""
    (x, across), (y, up) = (_grid(target, ends, axis) for axis, ends in enumerate(window))
    log_f = np.where(across | up[:, None], -np.inf, target.surface.log_values(x, y[:, None]))
    levels = np.unique(target.truth.contour_levels.round(6)) - 1e-5  # a plateau is inside
    gap = float(np.diff(levels).min(initial=1.0))
    knots = np.concatenate([[levels[0] - 4], levels, [levels[-1] + gap]])
    heights = np.concatenate([[-1.0], np.arange(1, len(levels) + 1), [len(levels) + 0.9]])
    if len(levels) == 1:
        knots[-1] = levels[0] + 1e-5
        heights[0] = 0.1
    return Contours(x, y, np.interp(log_f, knots, heights), len(levels), color="muted")


def plane_panel(
    title: str, target: Density2D, window: Box, layers: Sequence[Layer], *, square: bool = False
) -> Panel:
    """The layers over the target's contours. `square` is granted if the window's shape allows."""
    width, height = (high - low for low, high in window)
    if all(target.discrete):
        layers = [_scattered(layer) if isinstance(layer, Points) else layer for layer in layers]
    return Panel(
        title,
        _axis(target, window, 0),
        _axis(target, window, 1, steady=False),
        [contours(target, window), *layers],
        alt="The chain's draws and its latest moves, over the contours of the target.",
        square=(square or target.name == "Ring") and 0.8 < width / height < 1.25,
    )


def _scattered(points: Points) -> Points:
    """Draws of two whole numbers would hide each other, so they are spread over their tile."""
    x, y = 0.6 * (
        (0.5 + np.outer([0.7548776662, 0.5698402910], np.arange(len(points.x)))) % 1 - 0.5
    )
    return replace(points, x=points.x + x, y=points.y + y)


def cloud(x: Array, y: Array, **style: Any) -> Points:
    """The draws, faint enough for the current move to show on top of them."""
    size = float(np.clip(14 / len(x) ** 0.27, 1.0, 3.5))
    opacity = float(np.clip(2.7 / len(x) ** 0.27, 0.15, 0.6))
    return Points(x, y, size=size, opacity=opacity, **style)


def marginal_panel(
    target: Density2D, window: Box, axis: int, samples: Sequence[tuple[Array, dict[str, Any]]]
) -> Panel:
    """Histograms, each given as values and style, under the true marginal."""
    law, (low, high) = target.marginals[axis], window[axis]
    whole, edges = target.discrete[axis], np.linspace(low, high, 37)
    if whole:
        width = 1.0 if high - low < _MOST_BARS else (high - low) // 45
        edges = np.arange(math.ceil(low) - 0.5, high + width + 0.5, width)
    layers: list[Layer] = [Histogram(values, edges, **style) for values, style in samples]
    if target.truth.established:
        at = np.union1d(np.linspace(low, high, 300), law.ppf(np.linspace(0.005, 0.995, 150)))
        at = np.unique(np.round(at)) if whole else at
        heights = law.pdf(at)
        if whole and width == 1:
            at, heights, size = at[heights > 0], heights[heights > 0], 3.5 if len(at) <= 40 else 2
            layers.append(Markers(at, heights, "diamond", size, name="true"))
        else:
            layers.append(Curve(at, heights, name="true"))
    bars = float(np.max(np.diff(law.cdf(edges)) / np.diff(edges))) or 1 / (high - low)
    # Room for draws that pile up on one mode, but not for a chain that is stuck.
    seen = max(np.histogram(values, edges)[0].max() / len(values) for values, _ in samples)
    top = float(np.clip(1.08 * seen / (edges[1] - edges[0]), 1.45 * bars, 2.8 * bars))
    return Panel(
        f"Marginal of {AXES[axis]}",
        _axis(target, window, axis),
        Axis("probability" if whole else "density", (0, top)),
        layers,
        alt="A histogram of one coordinate of the draws so far, under its true law.",
    )


def trace_panel(
    title: str,
    paths: Sequence[Path],
    n: int,
    span: Interval,
    name: str,
    warm_up: int = 0,
    *,
    step_name: str = "step",
) -> Panel:
    marks = [Region(0, warm_up + 0.5, name="warm-up", color="muted")] if warm_up else []
    return Panel(
        title,
        time_axis(step_name, n, paths[0].at),
        Axis(name, span, steady=False),
        [*marks, *paths],
        alt="The value at each step. A chain that mixes well looks like noise.",
    )


def ends(points: Any) -> tuple[Array, Array]:
    """The x and the y of points given as complex numbers."""
    array = np.asarray(points, dtype=complex)
    return array.real.copy(), array.imag.copy()


def ragged(values: Array, sizes: Iterable[int]) -> list[Array]:
    """The values cut into rows of these sizes."""
    return [values[start:end] for start, end in pairwise(accumulate(sizes, initial=0))]


def trails(paths: Sequence[Sequence[complex]]) -> tuple[list[Array], list[Array]]:
    """The x and the y along each path."""
    x, y = ends([point for path in paths for point in path])
    return ragged(x, map(len, paths)), ragged(y, map(len, paths))


def verdict(target: Density2D, draws: int) -> str:
    """What a run with no findings has been checked for."""
    if draws < FEW_DRAWS:
        return "No sign of trouble, but so few draws could hardly show any."
    passed = "the draws of x and of y are spread as the target says"
    if math.isfinite(sum(target.variance)):
        passed += ", with means and variances near the true ones"
    if len(target.truth.modes) > 1:
        passed += ", and they reach each of its main peaks"
    return f"No sign of trouble: {passed}."


def notes(target: Density2D) -> list[str]:
    truth, said = target.truth, []
    if truth.established and truth.outside > 0.005 and not target.chosen_window:
        share = f"{truth.outside:.1%}"
        said.append(f"{share} of the mass is outside the picture. The figures include it.")
    if all(target.discrete):
        said.append("The dots are spread out a little, so that equal draws can be told apart.")
    return said
