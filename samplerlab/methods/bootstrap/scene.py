"""The bootstrap: each resample, the distribution of its statistic, and the truth beside it."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from samplerlab.methods.bootstrap.notes import notes_on, verdict_on
from samplerlab.methods.bootstrap.resample_panel import resample_panel
from samplerlab.methods.bootstrap.scatter_panel import scatter_panel
from samplerlab.scene.estimate_panels import bulk, top_of_histogram
from samplerlab.scene.layers import Array, Curve, Histogram, Layer, Markers, Marks, Rule
from samplerlab.scene.model import Axis, Case, Figure, Panel, Scene, Story
from samplers.core import Interval, numerals
from samplers.estimation import BootstrapRun, Truth


def scene(run: BootstrapRun, names: tuple[str, str]) -> Scene:
    """`names` are those of x and y, if the data are pairs."""
    truth, paired = run.truth, run.data.ndim == 2
    ends = [end for interval in run.intervals.values() for end in interval or ()]
    value = truth.value if truth and truth.value is not None else run.estimate
    window = bulk(run.samples, run.estimate, value, *ends, tail=0.001, margin=0.1)
    panels = [
        scatter_panel(run, names) if paired else resample_panel(run),
        _distribution(run, window),
        _interval_panel(run, window),
    ]
    return Scene(
        panels if truth is None else [*panels, _errors(run, truth)],
        steps=run.replicates.size,
        step_name="resample",
        story=_story(run),
        figures=list(_rows(run)),
        columns=run.columns,
        layout=("0 1", "0 2") if truth is None else ("0 1", "3 2"),
        heights=(3, 2) if truth is None else (1, 1),
        verdict=verdict_on(run),
        notes=notes_on(run),
    )


def _rows(run: BootstrapRun) -> Iterator[Figure]:
    """Beside a true law there is no room for the intervals, which have their panel."""
    for row in run.figures():
        if row.label in ("Bias", "Standard error"):
            yield replace(row, exact="no formula") if row.exact is None else row
        elif run.truth is None or row.label not in run.intervals:
            yield row


def _story(run: BootstrapRun) -> Story:
    label = run.statistic.label
    algorithm = (
        f"Draw {run.size:,} {'pairs' if run.data.ndim == 2 else 'values'}, repeats allowed",
        "Work out their statistic t*",
        "Bias: mean of t* − the data's t",
        "Standard error: sd of t*",
    )
    cases = [
        Case(f"This resample's {label} is t* = {{t}}, which is {{d}} from the data's", 1),
        Case(f"This resample has no {label}, so it is left out", 1, "reject"),
    ]
    values = {"t": run.replicates, "d": run.replicates - run.estimate}
    lost = np.isnan(run.replicates)
    return Story(algorithm, cases, lost if lost.any() else None, values)


def _edges(window: Interval, count: int) -> Array:
    return np.linspace(*window, int(np.clip(2.6 * count ** (1 / 3), 12, 60)) + 1)


def _distribution(run: BootstrapRun, window: Interval) -> Panel:
    edges = _edges(window, run.replicates.size)
    for limit, outward in zip(run.statistic.limits, (-1, 1), strict=True):
        if window[0] < limit < window[1]:  # No bar may show a correlation above 1.
            nearest = edges[np.abs(edges - limit).argmin()]
            edges += limit - nearest + outward * 1e-9 * (edges[1] - edges[0])
    defined = None if run.samples.size == run.replicates.size else np.isfinite(run.replicates)
    layers = [
        Histogram(run.replicates, edges, where=defined, color="accept"),
        Rule(x=run.estimate, name=f"{run.statistic.label} of the data", color="target"),
        Marks([run.replicates] * 2, [math.inf, 0], draw="arrow", color="accept", grow=True),
    ]
    return Panel(
        "Bootstrap distribution",
        Axis(run.statistic.label, window),
        Axis("density", (0, 1.25 * top_of_histogram(run.samples, edges))),
        layers,
        alt="A histogram of the statistic over the resamples so far.",
    )


def _interval_panel(run: BootstrapRun, window: Interval) -> Panel:
    layers: list[Layer] = [Rule(x=run.estimate, color="target")]
    for row, interval in enumerate(run.intervals.values()):
        if interval is not None:
            x, y = np.array(interval), np.full(2, -float(row))
            ends = [
                numerals.show(end, numerals.digits_for(end, run.standard_error)) for end in interval
            ]
            layers += [
                Curve(x, y, width=3, color="accept", spoiler=True),
                Markers(x, y, labels=ends, color="accept", spoiler=True),
            ]
        else:
            layers.append(
                Markers(
                    [run.estimate],
                    [-row],
                    size=0,
                    labels=["undefined"],
                    color="muted",
                    spoiler=True,
                )
            )
    if run.truth and run.truth.value is not None:
        layers.append(Rule(x=run.truth.value, name="true value", color="exact", spoiler=True))
    ticks = {-float(row): name for row, name in enumerate(run.intervals)}
    return Panel(
        f"{100 * run.confidence:g}% intervals",
        Axis(run.statistic.label, window),
        Axis("", (-2.5, 0.9), ticks=ticks, steady=False),
        layers,
        alt="The percentile, basic and BCa intervals from all the resamples.",
    )


def _errors(run: BootstrapRun, truth: Truth) -> Panel:
    """The bootstrap's claim: that t* − t is distributed as t − θ is."""
    centred = truth.value is not None
    true = truth.statistics - (truth.value or 0)
    resampled = run.replicates - run.estimate if centred else run.replicates
    window = bulk(true, resampled, tail=0.003)
    edges = _edges(window, min(true.size, resampled.size))
    if centred and window[0] < 0 < window[1]:  # An extreme errs one way: no bar may straddle 0.
        side = 1 if run.extreme and run.extreme.largest else -1
        edges += side * 1e-9 * (edges[1] - edges[0]) - edges[np.abs(edges).argmin()]
    heights = np.histogram(true, edges)[0] / max(true.size, 1) / (edges[1] - edges[0])
    outline = np.repeat(edges, 2), np.pad(np.repeat(heights, 2), 1)
    name = "true: estimate − θ" if centred else "true"
    layers = [
        Histogram(resampled, edges, name="resample − estimate" if centred else "", color="accept"),
        Curve(*outline, width=1.8, name=name, color="exact", spoiler=True),
    ]
    return Panel(
        "Against fresh samples",
        Axis("error" if centred else run.statistic.label, window),
        Axis("density", (0, 1.25 * max(top_of_histogram(resampled, edges), heights.max()))),
        layers,
        alt="The bootstrap distribution beside the statistic's true sampling distribution.",
    )
