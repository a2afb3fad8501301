"""Axes and curves for pictures of estimates, which may be wild, equal or missing."""

import math
from typing import Any

import numpy as np

from samplerlab.scene import drawing
from samplerlab.scene.layers import Array, Curve, Histogram, Layer, Path, Rule
from samplerlab.scene.model import Axis, Panel
from samplers.core import Interval, Running
from samplers.estimation import Repeats

_HUGE = 1e300


def bulk(*arrays: Array | float, tail: float = 0.002, margin: float = 0.06) -> Interval:
    """A range for most of each array: its far ends are left out, and all of a heavy tail."""
    windows = []
    for array in arrays:
        values = np.ravel(array)
        values = np.sort(values[np.abs(values) < _HUGE])  # Quicker than selecting 8 ranks.
        if values.size:
            low, q1, q3, high = np.quantile(values, [tail, 0.1, 0.9, 1 - tail]).tolist()
            reach = 1.5 * (q3 - q1) or math.inf
            windows.append((max(low, q1 - reach), min(high, q3 + reach)))
    low, high = drawing.spanning(*windows or [(-1.0, 1.0)])
    if high - low < 1e-12 * max(abs(low), abs(high)):
        high = low
    return drawing.spanning((low, high), margin=margin)


def log_range(*arrays: Array | float, decades: float = 12) -> Interval:
    """A range for a log axis, from the largest positive value down by at most `decades`."""
    values = np.concatenate([np.ravel(array) for array in arrays])
    values = values[(values > 1 / _HUGE) & (values < _HUGE)]
    if not values.size:
        return (1e-3, 1.0)
    high = float(values.max())
    return (max(float(values.min()), high / 10**decades) / 2, 2 * high)


def positive(values: Array) -> Array:
    """With gaps where a log axis has no place for them."""
    return np.where((values > 0) & np.isfinite(values), values, np.nan)


def n_axis(first: float, last: float) -> Axis:
    return Axis("draws n", (first / 1.15, max(last, 2 * first) * 1.15), log=True)


def band_layer(running: Running, at: Array, color: str, **style: Any) -> Path:
    """The 95% band of a running estimate against n, drawn at the steps `at`."""
    low, high = (end[at] for end in running.band)
    return Path(at + 1.0, high, fill=low, width=0, at=at, color=color, **style)


def top_of_histogram(values: Array, edges: Array) -> float:
    counts, _ = np.histogram(values, edges)
    return float(max(counts.max(), 1) / max(values.size, 1) / (edges[1] - edges[0]))


def normal_limit_panel(title: str, repeats: Repeats, window: Interval, color: str) -> Panel:
    """The histogram of repeated estimates under the normal law that they tend to, if any."""
    estimates, exact = repeats.last, repeats.exact
    defined = np.isfinite(estimates)
    edges = np.linspace(*window, int(np.clip(2 * estimates.size**0.5, 12, 60)) + 1)
    layers: list[Layer] = [Histogram(estimates, edges, where=defined, color=color)]
    top = top_of_histogram(estimates[defined], edges)
    x = np.linspace(*window, 301)
    if (error := repeats.exact_standard_error) and (limit := repeats.normal_limit(x)) is not None:
        layers.append(Curve(x, limit, name="normal limit", spoiler=True))
        top = max(top, 0.4 / error)
    if math.isfinite(exact):
        layers.append(Rule(x=exact, color="exact", spoiler=True))
    return Panel(
        title,
        Axis("estimate", window),
        Axis("density", (0, 1.25 * top)),
        layers,
        alt="A histogram of the repeats' estimates, with the normal law of the limit theorem.",
    )
