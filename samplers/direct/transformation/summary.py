"""The figures of a run of one recipe."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from samplers.core.summary import Figure
from samplers.densities.figures import fit_figure, moment_figures

if TYPE_CHECKING:
    from samplers.direct.transformation.record import TransformationRun


def figures_of(run: TransformationRun) -> list[Figure]:
    if run.recipe == "multivariate-normal":
        return [*_of_two_coordinates(run), fit_figure(run.fit)]
    rows = [*moment_figures(run.samples, run.target, run.target), _landmark(run)]
    if any(finding.code in ("wrong-law", "underflow") for finding in run.findings):
        rows = [replace(row, error=None) for row in rows]  # They hold for the target's draws.
    if run.recipe.startswith("poisson"):
        rows.append(Figure("Uniforms per draw", run.cost, run.exact_cost, run.cost_error))
    return [*rows, fit_figure(run.fit)]


def _of_two_coordinates(run: TransformationRun) -> list[Figure]:
    if run.samples.shape[1] == 1:
        return [
            Figure("Variance Σ₁₁", *run.covariance(0, 0)),
            Figure("Mean of x₁", *run.coordinate_mean(0)),
        ]
    return [
        Figure("Covariance Σ₁₂", *run.covariance(0, 1)),
        Figure("Variance Σ₁₁", *run.covariance(0, 0)),
        Figure("Variance Σ₂₂", *run.covariance(1, 1)),
        Figure("Mean of x₁", *run.coordinate_mean(0)),
        Figure("Mean of x₂", *run.coordinate_mean(1)),
    ]


def _landmark(run: TransformationRun) -> Figure:
    """One probability, or quantile, that the family is known by."""
    if run.recipe == "student-t":
        return Figure("97.5% point", *run.sample_quantile(0.975))
    if run.target.discrete:
        k = float(run.target.ppf(0.5))
        return Figure(f"P(X = {k:,.0f})", *run.share_at(k))
    place = _round_place(run)
    return Figure(f"P(X ≤ {place:.15g})", *run.share_up_to(place))


def _round_place(run: TransformationRun) -> float:
    """The mean, or for a mixture the point midway between its components, to a few digits."""
    f = run.target
    laws = run.parameters.get("laws")
    place = float(np.mean([law.ppf(0.5) for law in laws])) if laws else f.mean
    spread = float(f.ppf(0.75) - f.ppf(0.25))
    digits = max(0, 1 - math.floor(math.log10(spread))) if 0 < spread < math.inf else 15
    return round(place, digits) + 0.0
