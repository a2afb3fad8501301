"""Pieces that the scenes on two-dimensional targets share."""

import math
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from samplerlab import numerals
from samplerlab.scene import drawing, figures
from samplerlab.scene.layers import Array, Contours, Curve, Histogram, Layer, Path, Points, Region
from samplerlab.scene.model import Axis, Figure, Panel
from samplers.core import Interval
from samplers.densities import AXES, Box, Density2D
from samplers.mcmc import FEW_DRAWS, Estimates, GibbsRun, HamiltonianRun

_GRID = 121


def axis_title(target: Density2D, axis: int) -> str:
    return ("x, the mean", "y, the variance")[axis] if target.name == "Posterior" else AXES[axis]


def contours(target: Density2D, window: Box) -> Contours:
    """Contours that enclose 99, 90, 70, 50 and 25% of the mass."""
    x, y = (np.linspace(*drawing.spanning(ends, margin=0.1), _GRID) for ends in window)
    log_f = target.surface.log_values(x, y[:, None])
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
    return Panel(
        title,
        Axis(axis_title(target, 0), window[0]),
        Axis(axis_title(target, 1), window[1], steady=False),
        [contours(target, window), *layers],
        alt="The chain's draws and its latest moves, over the contours of the target.",
        square=(square or target.name == "Ring") and 0.8 < width / height < 1.25,
    )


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
    edges = np.linspace(low, high, 37)
    layers: list[Layer] = [Histogram(values, edges, **style) for values, style in samples]
    if target.truth.established:
        at = np.union1d(np.linspace(low, high, 300), law.ppf(np.linspace(0.005, 0.995, 150)))
        layers.append(Curve(at, law.pdf(at), name="true"))
    bars = float(np.max(np.diff(law.cdf(edges)) / np.diff(edges))) or 1 / (high - low)
    # Room for draws that pile up on one mode, but not for a chain that is stuck.
    seen = max(np.histogram(values, edges)[0].max() / len(values) for values, _ in samples)
    top = float(np.clip(1.08 * seen / (edges[1] - edges[0]), 1.45 * bars, 2.8 * bars))
    return Panel(
        f"Marginal of {AXES[axis]}",
        Axis(axis_title(target, axis), (low, high)),
        Axis("density", (0, top)),
        layers,
        alt="A histogram of one coordinate of the draws so far, under its true density.",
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
        Axis(step_name, (0, n + 1), integer=True),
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


def _exact(value: float, scale: float, known: bool) -> float | str:
    """An integrated figure, without the digits that integration cannot vouch for."""
    if not math.isfinite(value):
        return figures.moment(value) if known else "unknown"
    return round(value, 3 - math.floor(math.log10(scale))) + 0.0


def moment_figures(run: GibbsRun | HamiltonianRun) -> list[Figure]:
    """The means, variances and correlation of the draws, beside the true ones."""
    target, estimates, errors = run.target, run.estimates, run.moment_errors
    means, variances = [], []
    for axis, (name, law) in enumerate(zip(AXES, target.marginals, strict=True)):
        exact = _exact(law.mean, 3 * law.spread, law.moments_known)
        means.append(Figure(f"Mean of {name}", estimates.mean[axis], exact, errors.mean[axis]))
        exact = _exact(law.variance, 3 * law.variance, law.moments_known)
        variances.append(
            Figure(f"Variance of {name}", estimates.variance[axis], exact, errors.variance[axis])
        )
    absent = any(law.moments_known and not law.variance < math.inf for law in target.marginals)
    exact = _exact(target.correlation, 0.5, absent)
    return [
        *means,
        *variances,
        Figure("Correlation", estimates.correlation, exact, errors.correlation),
    ]


def worst_ess(estimates: Estimates) -> int | str:
    x, y = estimates.ess
    return "too few" if x is None or y is None else round(min(x, y))


def worst_r_hat(estimates: Estimates) -> str:
    x, y = estimates.r_hat
    return "undefined" if x is None or y is None else numerals.show(max(x, y), 3, zeros=True)


def verdict(target: Density2D, draws: int) -> str:
    """What a run with no findings has been checked for."""
    if draws < FEW_DRAWS:
        return "No sign of trouble, but so few draws could hardly show any."
    passed = ["the draws fit five true quantiles of x and of y"]
    if math.isfinite(sum(target.variance)):
        passed.append("their means and variances are near the true ones")
    if len(target.truth.modes) > 1:
        passed.append("they reach every known mode that matters")
    return f"No sign of trouble: {', and '.join(passed)}."


def notes(target: Density2D) -> list[str]:
    truth = target.truth
    if truth.established and truth.outside > 0.005 and not target.chosen_window:
        return [f"{truth.outside:.1%} of the mass is outside the picture. The figures include it."]
    return []
