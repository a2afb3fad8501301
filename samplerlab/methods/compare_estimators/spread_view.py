"""Estimators compared: how widely the repeats of each one scatter."""

import math

import numpy as np

from samplerlab.methods.compare_estimators.series import (
    EXACT_COLOR,
    Series,
    variance_panel,
)
from samplerlab.scene import drawing
from samplerlab.scene.estimate_panels import bulk, normal_limit_panel
from samplerlab.scene.layers import Curve, Layer, Marks, Points, Rule
from samplerlab.scene.model import Axis, Panel
from samplers.estimation import ComparisonRun


def spread_panels(run: ComparisonRun, every: list[Series], chosen: Series) -> list[Panel]:
    errors = {s.key: s.estimator.estimates.exact_standard_error for s in every}
    if run.findings or not any(errors.values()):
        window = bulk(*(s.estimator.estimates.final for s in every), run.exact, tail=0.01)
    else:
        reach = 3.6 * max(filter(None, errors.values()))
        window = bulk(run.exact - reach, run.exact + reach, margin=0)
    layers: list[Layer] = []
    for row, series in enumerate(every):
        x, color = series.estimator.estimates.last, series.color
        y = -row + 0.5 * (drawing.scattered(np.arange(x.size)) - 0.5)
        layers += [
            Points(x, y, shape=series.shape, where=np.isfinite(x), color=color),
            Marks([x], [y], draw="ring", color=color),
        ]
        if (error := errors[series.key]) is not None:
            ends = run.exact + 1.96 * error * np.array([-1, -1, 1, 1])
            bracket = -row - np.array([0.28, 0.36, 0.36, 0.28])
            name = "exact 95% range" * (not any(layer.name for layer in layers))
            layers.append(
                Curve(ends, bracket, width=1.4, name=name, color=EXACT_COLOR, spoiler=True)
            )
    if math.isfinite(run.exact):
        layers.append(Rule(x=run.exact, color=EXACT_COLOR, spoiler=True))
    ticks = {float(-row): series.name for row, series in enumerate(every)}
    strip = Panel(
        f"Each dot is an estimate from {run.sizes[-1]:,} draws",
        Axis("estimate", window),
        Axis("", (0.4 - len(every), 0.5), ticks=ticks, steady=False),
        layers,
        alt="One row of dots for each estimator, a dot for each repeat, around the exact value.",
    )
    histogram = normal_limit_panel(
        f"{chosen.name}'s estimates", chosen.estimator.estimates, window, chosen.color
    )
    return [strip, histogram, variance_panel(run, every, legend=False)]
