"""Estimators compared: the numerator and the denominator of each estimate."""

import math
from collections.abc import Callable

import numpy as np

from samplerlab.methods.compare_estimators.series import (
    EXACT_COLOR,
    Series,
    against_n,
)
from samplerlab.scene.estimate_panels import bulk
from samplerlab.scene.layers import Array, Curve, Layer, Markers, Marks, Points
from samplerlab.scene.model import Axis, Panel
from samplers.estimation import ComparisonRun, Estimator


def ratio_panels(run: ComparisonRun, every: list[Series]) -> list[Panel]:
    tops = [series.estimator.numerators.last for series in every]
    bottoms = [series.estimator.denominators.last for series in every]
    Z = every[0].estimator.denominators.exact
    across = bulk(*bottoms, Z, margin=0.1)
    layers: list[Layer] = []
    for series, top, bottom in zip(every, tops, bottoms, strict=True):
        layers += [
            Points(bottom, top, shape=series.shape, name=series.name, color=series.color),
            Marks([bottom], [top], draw="ring", color=series.color),
        ]
    if math.isfinite(run.exact):
        x = np.array(across)
        layers += [
            Curve(
                x,
                run.exact * x,
                dash=True,
                width=1.4,
                name="exact ratio",
                color=EXACT_COLOR,
                spoiler=True,
            ),
            Markers([Z], [Z * run.exact], "ring", 6, color=EXACT_COLOR, spoiler=True),
        ]
    cloud = Panel(
        "Each repeat",
        Axis("denominator: mean of w", across),
        Axis("numerator: mean of w·h", bulk(*tops, Z * run.exact, margin=0.1)),
        layers,
        alt="Numerator against denominator. Errors along the dashed line cancel in the ratio.",
    )
    halves: dict[str, Callable[[Estimator], tuple[Array, float]]] = {
        "Numerator": lambda e: (e.numerators.variance, e.exact_numerator_variance),
        "Denominator": lambda e: (e.denominators.variance, e.exact_denominator_variance),
    }
    return [
        cloud,
        *(against_n(run, every, t, "variance", half, legend=False) for t, half in halves.items()),
    ]
