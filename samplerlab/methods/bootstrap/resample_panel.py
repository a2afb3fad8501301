"""The bootstrap: the data, and the current resample of them."""

import math

import numpy as np

from samplerlab.scene.estimate_panels import bulk
from samplerlab.scene.layers import Array, Bars, Layer, Markers, Marks, Rule, Shapes
from samplerlab.scene.model import Axis, Panel
from samplers.core import Interval
from samplers.estimation import BootstrapRun

_MOST_DOTS = 150  # values that are drawn one by one
_MOST_VERTICES = 200_000
_BINS = 40


def resample_panel(run: BootstrapRun) -> Panel:
    data, one_by_one = run.data, run.data.size <= _MOST_DOTS
    window = bulk(data.min(), data.max()) if one_by_one else bulk(data, run.data.mean())
    picks = run.picks[: _MOST_VERTICES // (data.size if one_by_one else 2 * _BINS)]
    at, title = np.arange(len(picks)), "Data and resample"
    if len(picks) < run.replicates.size:
        title = f"Resamples 1 to {len(picks):,}, and the last"
        picks, at = np.vstack([picks, run.last_picks]), np.append(at, run.replicates.size - 1)
    layers, height = _dots(run, picks, at) if one_by_one else _outlines(run, picks, at, window)
    if run.statistic.is_location:
        layers += [
            Rule(x=run.estimate, color="target"),
            Marks([run.replicates] * 2, [0, math.inf], color="accept", width=1.5, always=True),
        ]
    return Panel(
        title,
        Axis("value", window),
        height,
        layers,
        alt="The data, and the current resample of them with a line at its statistic.",
    )


def _dots(run: BootstrapRun, picks: Array, at: Array) -> tuple[list[Layer], Axis]:
    """The data hang below 0, and the resample's copies of them pile up above."""
    x = run.data[picks]
    copies, ties = _stacked(run.data, picks), _stacked(run.data, np.arange(run.data.size)[None])[0]
    size = 5.0 if run.data.size <= 40 else 3.0
    layers: list[Layer] = [
        Markers(run.data, -ties, "diamond", size, name="data"),
        Rule(y=0, color="muted", dash=False),
        Shapes(
            x,
            copies,
            draw="dot",
            size=size,
            always=True,
            grow=True,
            at=at,
            name="resample",
            color="accept",
        ),
    ]
    top = float(np.quantile(copies.max(axis=1), 0.999))
    step = math.ceil(top / 6)
    ticks = {float(k): str(k) for k in range(step, int(top) + 1, step)} | {-1.0: "data"}
    return layers, Axis("copies", (-float(ties.max()) - 0.7, top + 0.7), ticks=ticks)


def _stacked(data: Array, picks: Array) -> Array:
    """For each pick of each row, how many picks of that value there are up to and including it."""
    values = np.unique(data, return_inverse=True)[1]
    cells = values[picks.T] + data.size * np.arange(len(picks))
    seen, heights = np.zeros(len(picks) * data.size), np.empty(picks.shape)
    for place, cell in enumerate(cells):
        heights[:, place] = seen[cell] = seen[cell] + 1
    return heights


def _outlines(
    run: BootstrapRun, picks: Array, at: Array, window: Interval
) -> tuple[list[Layer], Axis]:
    edges = np.linspace(*window, _BINS + 1)
    bins = np.searchsorted(edges, run.data, "right")
    rows = [bins, *bins[picks]]
    counts = np.array([np.bincount(row, minlength=_BINS + 2)[1:-1] for row in rows], dtype=float)
    off = 1 - counts[0].sum() / run.data.size
    name = f"data ({off:.1%} off the axis)" if off > 0.0005 else "data"
    bars = Bars(
        (edges[1:] + edges[:-1]) / 2, counts[0], edges[1] - edges[0], name=name, opacity=0.3
    )
    y = np.repeat(counts[1:], 2, axis=1)
    x = np.broadcast_to(np.repeat(edges, 2)[1:-1], y.shape)
    outline = Shapes(x, y, always=True, at=at, name="resample", color="accept")
    return [bars, outline], Axis("count", (0, 1.1 * max(float(counts.max()), 1)))
