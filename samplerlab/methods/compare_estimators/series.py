"""Estimators compared: how each is told apart, and the panels that the views share."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from samplerlab.scene.estimate_panels import bulk, log_range, n_axis, positive
from samplerlab.scene.layers import SERIES, Array, Curve, Layer, Markers, Shape
from samplerlab.scene.model import Axis, Panel
from samplers.estimation import ComparisonRun, Estimator

EXACT_COLOR = "target"  # The usual colour of exact figures is that of an estimator here.
_SHAPES: tuple[Shape, ...] = ("dot", "square", "triangle", "diamond", "ring", "cross", "dot")


class Series(NamedTuple):
    #: "rejection", or the proposal's number from 1.
    key: str
    name: str
    color: str
    shape: Shape
    estimator: Estimator


def all_series(run: ComparisonRun) -> list[Series]:
    first = int(run.estimators[0].method != "rejection")
    return [
        Series(str(i or "rejection"), name, SERIES[i], _SHAPES[i], estimator)
        for i, (name, estimator) in enumerate(run.named, first)
    ]


def against_n(
    run: ComparisonRun,
    every: Sequence[Series],
    title: str,
    measure: str,
    figure: Callable[[Estimator], tuple[Array, float | None]],
    *,
    legend: bool = True,
    log: bool = True,
) -> Panel:
    """Markers for what the repeats gave, and a line for the exact constant over n."""
    sizes = run.sizes.astype(float)
    fine = np.geomspace(sizes[0], sizes[-1], 60)
    layers: list[Layer] = []
    seen = []
    for series in every:
        simulated, constant = figure(series.estimator)
        simulated = positive(simulated) if log else simulated
        name = series.name if legend else ""
        layers.append(
            Markers(
                sizes, simulated, series.shape, 3.5, name=name, color=series.color, spoiler=True
            )
        )
        seen.append(simulated)
        if constant is not None and math.isfinite(constant) and (constant > 0 or not log):
            layers.append(Curve(fine, constant / fine, width=1.3, color=series.color, spoiler=True))
            seen.append(constant / sizes)
    return Panel(
        title,
        n_axis(sizes[0], sizes[-1]),
        Axis(measure, log_range(*seen) if log else bulk(*seen, 0.0, tail=0, margin=0.1), log=log),
        layers,
        alt=f"The {measure} over the repeats against n, with lines for the exact large-n values.",
    )


def variance_panel(run: ComparisonRun, every: list[Series], legend: bool = True) -> Panel:
    return against_n(
        run,
        every,
        "Variance, with exact lines v/n",
        "variance",
        lambda e: (e.estimates.variance, e.exact_variance),
        legend=legend,
    )
