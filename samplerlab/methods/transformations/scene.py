"""Transformations: the ingredients of each draw, above the histogram that it drops into."""

import math

from samplerlab.methods.transformations.recipe_panels import RECIPES
from samplerlab.scene import drawing, figures
from samplerlab.scene.layers import SERIES, Curve, Layer, Marks
from samplerlab.scene.model import Panel, Scene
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
    return Scene(
        [shown.making, _histogram(run, window), shown.aside],
        steps=run.samples.size,
        story=shown.story,
        figures=run.figures(),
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
