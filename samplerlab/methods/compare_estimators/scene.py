"""Estimators compared: the story, verdict and notes around the panels of the chosen view."""

import numpy as np

from samplerlab.methods.compare_estimators.error_view import error_panels
from samplerlab.methods.compare_estimators.ratio_view import ratio_panels
from samplerlab.methods.compare_estimators.series import Series, all_series
from samplerlab.methods.compare_estimators.spread_view import spread_panels
from samplerlab.scene.model import Case, Scene, Story
from samplers.core import numerals
from samplers.estimation import ComparisonRun, error_figures, ratio_figures

VIEWS = {"spread": "Spread", "error": "Against n", "ratio": "Numerator, denominator"}
_VERDICT = (
    "Every estimator closes in on the exact value, with a variance of about v/n. Only the "
    "constant v differs, and the smallest wins."
)


def scene(run: ComparisonRun, view: str, focus: str) -> Scene:
    """`focus` is "rejection" or the number of a proposal."""
    every = all_series(run)
    chosen = next((series for series in every if series.key == focus), every[0])
    if view == "error":
        panels, rows = error_panels(run, every), error_figures(run)
        return Scene(
            panels, figures=rows, columns=run.columns, layout=("1 0", "1 2"), verdict=_VERDICT
        )
    if view == "ratio":
        panels, rows = ratio_panels(run, every), ratio_figures(chosen.name, chosen.estimator)
    else:
        panels, rows = spread_panels(run, every, chosen), run.figures()
    return Scene(
        panels,
        steps=len(chosen.estimator.estimates.estimates),
        step_name="repeat",
        story=_story(run, chosen),
        figures=rows,
        columns=run.columns,
        verdict=_VERDICT,
        notes=_notes(run, every),
    )


def _story(run: ComparisonRun, series: Series) -> Story:
    estimator = series.estimator
    rejects = estimator.method == "rejection"
    is_ratio = rejects or run.self_normalized
    divisor = "mean of w" if is_ratio else "∫f"
    algorithm = (
        f"Draw {run.sizes[-1]:,} values of x from g",
        "w = M if x is accepted, else 0" if rejects else "Weigh each by w = f(x) / g(x)",
        f"Take mean of w·h ÷ {divisor}",
    )
    top, bottom = estimator.numerators.last, estimator.denominators.last
    if not is_ratio:
        bottom = np.full_like(top, estimator.denominators.exact)
    values = {"top": top, "bottom": bottom, "ratio": estimator.estimates.last}
    cases = [
        Case(
            f"{series.name}: estimate = mean of w·h ÷ {divisor} = {{top}} ÷ {{bottom}} = {{ratio}}",
            2,
        ),
        Case(f"{series.name}: every weight is 0, so this repeat has no estimate", 1, "reject"),
    ]
    return Story(algorithm, cases, bottom == 0, values)


def _notes(run: ComparisonRun, every: list[Series]) -> list[str]:
    notes = []
    variances = [series.estimator.exact_variance for series in every]
    if run.levene and run.levene.p_value >= 0.05 and max(variances) > 1.01 * min(variances):
        low, high = (numerals.show(v, 3) for v in (min(variances), max(variances)))
        notes.append(f"Levene's test misses it, but the variances do differ: v is {low} to {high}.")
    notes.append("v is n × Var in the table: n times the variance of the estimates.")
    if (rate := every[0].estimator.acceptance_rate) and not run.findings:
        notes[-1] += f" Per kept draw, rejection has v = {numerals.show(variances[0] * rate)}."
    for series in every:
        repeats = series.estimator.estimates
        if lost := len(repeats.estimates) - repeats.final.size:
            notes.append(f"{series.name}: {lost:,} repeats gave no estimate and are left out.")
    if abs(run.target.log_normalizer) > 1 and every[0].estimator.denominators.exact == 1:
        notes.append("Numerator and denominator are both divided by ∫f, which is far from 1.")
    return notes
