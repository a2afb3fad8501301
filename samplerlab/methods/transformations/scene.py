"""Transformations: the ingredients of each draw, above the histogram that it drops into."""

import math
from dataclasses import replace

import numpy as np

from samplerlab.methods.transformations.recipe_panels import RECIPES
from samplerlab.scene import drawing, figures
from samplerlab.scene.layers import SERIES, Curve, Layer, Marks
from samplerlab.scene.model import Figure, Panel, Scene
from samplers.core import Interval
from samplers.direct import TransformationRun


def window(run: TransformationRun) -> Interval:
    """The target's, and the draws too if an underflow has left them somewhere else."""
    wanted = drawing.window_of(run.target)
    if not any(finding.code == "underflow" for finding in run.findings):
        return wanted
    return drawing.spanning(wanted, (run.samples.min() - 0.5, run.samples.max() + 0.5))


def scene(run: TransformationRun, window: Interval) -> Scene:
    shown = RECIPES[run.recipe](run, window)
    rows = _figures(run)
    if any(finding.code in ("wrong-law", "underflow") for finding in run.findings):
        rows = [replace(row, error=None) for row in rows]  # They hold for the target's draws.
    return Scene(
        [shown.making, _histogram(run, window), shown.aside],
        steps=run.samples.size,
        story=shown.story,
        figures=[*rows, *shown.figures, figures.fit_figure(run.fit)],
        verdict=shown.verdict,
        notes=[*shown.notes, *figures.fit_notes(run.fit, sound=not run.findings)],
        layout=("0 1", "0 2"),
    )


def _histogram(run: TransformationRun, window: Interval) -> Panel:
    x = run.samples
    over: list[Layer] = [Marks([x, x], [math.inf, 0], draw="arrow", color="exact", grow=True)]
    if run.recipe == "mixture" and not run.target.discrete:
        grid = drawing.grid(window, run.target)
        parts = zip(run.parameters["shares"], run.parameters["laws"], SERIES, strict=False)
        over += [
            Curve(grid, p * law.pdf(grid), color=c, dash=True, width=1.5) for p, law, c in parts
        ]
    return drawing.histogram_panel(x, run.target, window, over=over)


def _figures(run: TransformationRun) -> list[Figure]:
    """The moments, and one probability that the family is known by."""
    f, x = run.target, run.samples
    rows = figures.moment_figures(x, f, f)
    if run.recipe == "student-t":
        return [*rows, Figure("97.5% point", *run.sample_quantile(0.975))]
    if f.discrete:
        k = float(f.ppf(0.5))
        return [*rows, Figure(f"P(X = {k:,.0f})", *run.share_at(k))]
    place = _round_place(run)
    return [*rows, Figure(f"P(X ≤ {place:.15g})", *run.share_up_to(place))]


def _round_place(run: TransformationRun) -> float:
    """The mean, or for a mixture the point midway between its components, to a few digits."""
    f = run.target
    laws = run.parameters.get("laws")
    place = float(np.mean([law.ppf(0.5) for law in laws])) if laws else f.mean
    spread = float(f.ppf(0.75) - f.ppf(0.25))
    digits = max(0, 1 - math.floor(math.log10(spread))) if 0 < spread < math.inf else 15
    return round(place, digits) + 0.0
