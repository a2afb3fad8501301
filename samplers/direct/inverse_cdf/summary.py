"""The figures of a run of inversion."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from samplers.core.figures import rate_figure
from samplers.core.summary import Figure
from samplers.densities.figures import fit_figure, moment_figures

if TYPE_CHECKING:
    from samplers.direct.inverse_cdf.record import InverseCdfRun


def figures_of(run: InverseCdfRun) -> list[Figure]:
    return _of_levels(run) if run.reverse else _of_draws(run)


def _of_draws(run: InverseCdfRun) -> list[Figure]:
    f, x, n = run.target, run.samples, run.uniforms.size
    rows = moment_figures(x, f, run.law)
    if not f.discrete and x.size:
        levels = np.array([0.25, 0.75, 0.9])
        points = zip(levels, run.sample_quantiles(levels), strict=True)
        points_rows = [Figure(f"{level:.0%} point", *point) for level, point in points]
        rows = rows + points_rows if math.isfinite(f.mean) else points_rows + rows
    if run.exact_hang_rate:
        rows.insert(0, rate_figure("Share that hangs", 1 - x.size / n, run.exact_hang_rate, n))
    elif cost := run.cost:
        rows.append(Figure("Comparisons", *cost))
    return [*rows, fit_figure(run.fit)]


def _of_levels(run: InverseCdfRun) -> list[Figure]:
    moments = zip(("Mean of F(X)", "Variance of F(X)"), run.level_moments or (), strict=False)
    return [
        fit_figure(run.levels_fit, "Uniformity (KS)"),
        *(Figure(label, *moment) for label, moment in moments),
    ]
