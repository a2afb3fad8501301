"""Pieces that many scenes draw: a law's curve, a histogram against it, a running estimate."""

import math
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from samplerlab.scene.layers import Array, Curve, Histogram, Layer, Markers
from samplerlab.scene.model import Axis, Panel
from samplers.core import Interval
from samplers.densities import Density

_MOST_INTEGERS = 120  # that a discrete law is drawn with one marker and one bar each


def once_per_law(figure: Callable[[Density], float]) -> Callable[[Density], float]:
    """Remember a figure for as long as its law lives. A posterior must not outlive its visitor."""
    known: WeakKeyDictionary[Density, float] = WeakKeyDictionary()

    @wraps(figure)
    def remembered(law: Density) -> float:
        if (value := known.get(law)) is None:
            value = known[law] = figure(law)
        return value

    return remembered


def spanning(*windows: Interval, margin: float = 0.0) -> Interval:
    """The smallest interval around all the windows, plus `margin` of its length at each end."""
    low, high = min(w[0] for w in windows), max(w[1] for w in windows)
    room = margin * (high - low) if high > low else max(0.5, 1e-6 * abs(low))
    return (low - room, high + room)


def window_of(law: Density) -> Interval:
    """The law's window, with room for the bars of a discrete law's first and last value."""
    low, high = law.window
    return (low - 0.5, high + 0.5) if law.discrete else (low, high)


def _few_values(law: Density, window: Interval) -> Array | None:
    """The values that a discrete law takes in the window, however far apart, if they are few."""
    values: list[int] = []
    for start, end in law.pieces:
        start, end = max(start, window[0]), min(end, window[1])
        if len(values) + end - start >= _MOST_INTEGERS:
            return None
        if start <= end:
            values += range(math.ceil(start), math.floor(end) + 1)
    return np.array(values, dtype=float) if values else None


def window_with_proposal(window: Interval, proposal: Density, reach: float) -> Interval:
    """The window, widened by at most `reach` of its length at each end to show the proposal."""
    (low, high), (start, end) = window, window_of(proposal)
    room = reach * (high - low)
    return spanning(window, (max(start, low - room), min(end, high + room)))


def scattered(steps: Array) -> Array:
    """A place in [0, 1) for each step, spread evenly by the golden ratio."""
    return steps * 0.6180339887 % 1


def grid(window: Interval, *laws: Density) -> Array:
    """Places to evaluate curves at, with each law's narrow peaks and jumps among them."""
    low, high = window
    if laws and laws[0].discrete:
        even = np.round(np.linspace(math.ceil(low), math.floor(high), 600))
        lone = [values for law in laws if (values := _few_values(law, window)) is not None]
        x = np.unique(np.concatenate([even, *(v + side for v in lone for side in (-1, 0, 1))]))
        return x[(x >= low) & (x <= high)]
    places = [np.linspace(low, high, 400)]
    for law in laws:
        knots = law.knots[(law.knots >= low) & (law.knots <= high)]
        ends = np.ravel(law.pieces[:50])
        hair = 1e-7 * (high - low)
        places += [knots[:: knots.size // 400 + 1], ends - hair, ends + hair]
    x = np.unique(np.concatenate(places))
    return x[(x >= low) & (x <= high)]


def law_layer(law: Density, window: Interval, **style: Any) -> Layer:
    """The normalised density as a curve, or a mass function as markers."""
    if law.discrete and (x := _few_values(law, window)) is not None:
        style = {k: v for k, v in style.items() if k not in ("dash", "fill", "width")}
        mass = law.pdf(x)
        size = 3.5 if x.size <= 40 else 2.0
        return Markers(x[mass > 0], mass[mass > 0], shape="diamond", size=size, **style)
    x = grid(window, law)
    return Curve(x, law.pdf(x), **style)


@once_per_law
def _top_of_bulk(law: Density) -> float:
    return float(np.max(law.pdf(law.ppf(np.linspace(0.02, 0.98, 49))), initial=0.0))


def peak_height(law: Density, window: Interval) -> float:
    """How high to draw the density: to its top, but not up a pole."""
    x = grid(window, law)
    heights = law.pdf(x)
    top = float(np.max(heights, initial=0.0))
    # A bounded density is nearly as high where a little of its mass has gone by.
    if not law.discrete and (top > 3 * _top_of_bulk(law) or not math.isfinite(top)):
        even = law.pdf(np.linspace(*window, 102)[1:-1])
        top = 1.5 * float(np.max(even[np.isfinite(even)], initial=0.0))
    return top if 0 < top < math.inf else 1 / (window[1] - window[0])


def bin_edges(law: Density, window: Interval, count: int) -> Array:
    """Bins over the part of the window that the law lives in; whole integers if it is discrete."""
    low, high = max(window[0], law.support[0]), min(window[1], law.support[1])
    if not low <= high:
        low, high = window
    if law.discrete:
        if high - low >= _MOST_INTEGERS and (values := _few_values(law, window)) is not None:
            return np.union1d(values - 0.5, values + 0.5)
        low, high = math.ceil(low), math.floor(high)
        width = (high - low) // _MOST_INTEGERS + 1
        return low - 0.5 + width * np.arange((high - low) // width + 2)
    bins = min(80, max(12, round(2.6 * count ** (1 / 3))))
    return np.linspace(low, high, bins + 1)


def histogram_panel(
    values: Array,
    law: Density,
    window: Interval,
    *,
    title: str = "Draws so far",
    at: Array | None = None,
    where: Array | None = None,
    weights: Array | None = None,
    name: str = "true density",
    over: Sequence[Layer] = (),
    top: float = 0.0,
) -> Panel:
    """The histogram of the values so far under the law's curve, with further layers `over` it."""
    edges = bin_edges(law, window, len(values) if where is None else int(where.sum()))
    layers = [
        Histogram(values, edges, weights, at=at, where=where, color="accept"),
        law_layer(law, window, name="true probability" if law.discrete else name, spoiler=True),
        *over,
    ]
    height = (0, 1.25 * max(top, peak_height(law, window)))
    return Panel(
        title,
        Axis("x", window, integer=law.discrete),
        Axis("probability" if law.discrete else "density", height),
        layers,
        alt="A histogram of the draws so far, with the law that they should follow drawn over it.",
        findings=True,
    )


def checkpoints(n: int) -> Array:
    """Steps to draw a running figure at: dense enough for a linear and for a log axis."""
    spread = np.concatenate([np.geomspace(1, n, 300), np.linspace(1, n, 300)])
    return np.unique(np.round(spread).astype(np.intp)) - 1
