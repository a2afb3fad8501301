"""Sampling importance resampling: the three stages on one clock, and a panel for each."""

import math
from dataclasses import dataclass

import numpy as np

from samplerlab.scene import drawing
from samplerlab.scene.estimate_panels import top_of_histogram
from samplerlab.scene.layers import Array, Histogram, Layer, Marks, Path, Points, Rule
from samplerlab.scene.model import Axis, Panel
from samplers.core import Interval
from samplers.densities import Density
from samplers.estimation import SIRRun

_LONGEST_STAGE = 1000  # steps; a stage with more items takes several at a time
_MOST_CORNERS = 4000


@dataclass(frozen=True)
class Stage:
    """`at` is each item's step. `steps` are the stage's steps, and `last` each one's last item."""

    at: Array
    steps: Array
    last: Array


def stages_of(run: SIRRun) -> list[Stage]:
    stages, start = [], 0
    for count in (run.proposals.size, run.proposals.size, run.picks.size):
        length = min(count, _LONGEST_STAGE)
        at, steps = start + np.arange(count) * length // count, start + np.arange(length)
        stages.append(Stage(at, steps, np.searchsorted(at, steps, "right") - 1))
        start += length
    return stages


def draws_panel(run: SIRRun, drawn: Stage, window: Interval) -> Panel:
    f, g, prior = run.target, run.proposal, run.prior
    edges = drawing.bin_edges(g, window, run.proposals.size)
    x = run.proposals[drawn.last]
    name = "prior" if g is prior else "proposal g"
    layers: list[Layer] = [
        Histogram(run.proposals, edges, at=drawn.at, color="proposal"),
        drawing.law_layer(g, window, name=name, color="proposal", dash=True),
        drawing.law_layer(f, window, name="target f" if prior is None else "posterior"),
        Marks([x, x], [0, math.inf], at=drawn.steps, color="proposal", width=1.5),
    ]
    if isinstance(prior, Density) and g is not prior:
        layers.append(drawing.law_layer(prior, window, name="prior", color="extra"))
    low, high = (drawing.peak_height(law, window) for law in (g, f))
    top = 1.25 * max(low, high if high < 15 * low else 2 * low)  # The proposal stays in sight.
    return Panel(
        "1. Draw",
        Axis("x", window, integer=f.discrete),
        Axis("probability" if f.discrete else "density", (0, top)),
        layers,
        alt="A histogram of the draws under the proposal, with the target beside it.",
        findings=True,
    )


def weights_panel(run: SIRRun, weighed: Stage, picked: Stage, window: Interval) -> Panel:
    x, w = run.proposals, run.weights
    now, chosen = weighed.last, run.picks[picked.last]
    layers = [
        Points(x, w, size=3 if run.target.discrete else None, at=weighed.at, color="proposal"),
        Rule(y=1 / x.size, name="equal weights", color="muted"),
        Marks([x[now]] * 2, [0, w[now]], at=weighed.steps, color="proposal", grow=True),
        Marks([x[chosen]], [w[chosen]], at=picked.steps, draw="ring", color="accept", always=True),
    ]
    heavy = x[w >= 0.5 * w.max()]
    return Panel(
        "2. Weigh",
        Axis(
            "x",
            drawing.spanning(window, (float(heavy.min()), float(heavy.max())), margin=0.01),
            integer=run.target.discrete,
        ),
        Axis("weight", (0, 1.15 * float(w.max()))),
        layers,
        alt="Each draw's share of the total weight. A few tall ones would dominate the resample.",
        findings=True,
    )


def darts_panel(run: SIRRun, weighed: Stage, picked: Stage) -> Panel:
    total, m = np.cumsum(run.weights), run.weights.size
    # Corners at evenly spaced draws and at every large step.
    kept = np.union1d(np.arange(0, m, m // _MOST_CORNERS + 1), np.flatnonzero(run.weights > 1e-3))
    heights = np.column_stack([total[kept] - run.weights[kept], total[kept]]).ravel()
    u, number = run.uniforms[picked.last], run.picks[picked.last] + 1.0
    layers = [
        Path(
            np.repeat(kept + 1.0, 2), heights, at=np.repeat(weighed.at[kept], 2), color="proposal"
        ),
        Points(run.picks + 1.0, run.uniforms, at=picked.at, size=2.0, color="accept"),
        Marks([0, number, number], [u, u, 0], at=picked.steps, color="accept", draw="arrow"),
    ]
    return Panel(
        "3. Pick by weight",
        Axis("draw", (0, m + 1), integer=True),
        Axis("sum of w, and u", (0, 1.04)),
        layers,
        alt="The running sum of the weights. Each uniform u picks the draw whose step it meets.",
    )


def resample_panel(run: SIRRun, picked: Stage, window: Interval, circular: bool) -> Panel:
    x, edges = run.samples[picked.last], drawing.bin_edges(run.target, window, run.picks.size)
    return drawing.histogram_panel(
        run.samples,
        run.target,
        window,
        title="3. Resample" if circular else "The resample",
        at=picked.at,
        top=0.85 * top_of_histogram(run.samples, edges),
        name="true density" if run.prior is None else "posterior",
        over=[Marks([x, x], [0, math.inf], at=picked.steps, color="accept", width=1.5)],
    )
