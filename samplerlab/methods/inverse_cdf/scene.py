"""Inversion: u travels across to the CDF and drops into the histogram; and the way back."""

import math
from dataclasses import replace

import numpy as np

from samplerlab.methods.inverse_cdf.story import story, verdict
from samplerlab.scene import drawing, figures
from samplerlab.scene.layers import (
    Array,
    Curve,
    Histogram,
    Layer,
    Marks,
    Path,
    Points,
    Rule,
    Shapes,
)
from samplerlab.scene.model import Axis, Case, Panel, Scene, Story, Tally
from samplers.core import Interval
from samplers.densities import Density, fit_figure, moment_figures
from samplers.direct import InverseCdfRun

_LEVELS = (-0.03, 1.03)


def window(run: InverseCdfRun) -> Interval:
    """The target, and as much of a mistaken law as leaves the target easy to see."""
    low, high = drawing.window_of(run.target)
    start, end = drawing.window_of(run.law or run.target)
    reach = 0.5 * (high - low)
    return drawing.spanning((low, high), (max(start, low - reach), min(end, high + reach)))


def draws(run: InverseCdfRun, window: Interval) -> Scene:
    u, x = run.uniforms, run.draws
    ended = np.isfinite(x) if run.exact_hang_rate else None
    moving: list[Layer] = [
        Points(x, u, where=ended, color="accept", size=2.0),
        Marks([-math.inf, x, x], [u, u, -math.inf], where=ended, color="exact", grow=True),
        Marks([x], [u], where=ended, draw="dot", size=4.5, color="exact"),
    ]
    if ended is not None:
        moving.append(
            Marks([-math.inf, math.inf], [u, u], where=~ended, draw="arrow", color="reject")
        )
    cdf = _cdf_panel(run.target, window, [moving[0], *_mistaken_curve(run, window), *moving[1:]])
    drop = Marks([x, x], [math.inf, 0], where=ended, draw="arrow", color="exact", grow=True)
    searching = run.comparisons is not None and ended is None
    return Scene(
        [
            cdf,
            _histogram(run, window, [drop]),
            _cost(run) if searching else _quantiles(run, window, []),
        ],
        steps=u.size,
        story=story(run),
        counters=[] if ended is None else [Tally("never end", ~ended, share=True)],
        figures=run.figures(),
        verdict=verdict(run),
        notes=figures.fit_notes(run.fit, sound=not run.findings) + _notes(run),
        layout=("0 2", "1 2"),
        widths=(5, 3),
    )


def comparison(run: InverseCdfRun, window: Interval) -> Scene:
    f, theirs = run.target, run.numpy_samples
    rows = [*moment_figures(run.samples, f, run.law), fit_figure(run.fit)]
    over: list[Layer] = []
    dots: list[Layer] = []
    notes = ["NumPy has no generator for this law, so there is only the exact law to compare with."]
    if theirs is not None:
        edges = drawing.bin_edges(f, window, run.samples.size)
        over = [Histogram(theirs, edges, outline=True, name="NumPy", color="proposal")]
        dots = [_quantile_dots(run, theirs, draw="ring", size=4.0, name="NumPy", color="proposal")]
        others = [
            *moment_figures(theirs, f, f),
            fit_figure(run.numpy_fit),
        ]
        named = zip(rows, others, ("Mean", "Variance", "Fit"), strict=True)
        rows = [row for a, b, name in named for row in (a, replace(b, label=f"{name}, NumPy"))]
        notes = ["NumPy uses other random numbers, so the two agree only up to sampling error."]
    return Scene(
        [_histogram(run, window, over), _quantiles(run, window, dots)],
        steps=run.uniforms.size,
        story=story(run),
        figures=rows,
        verdict=verdict(run),
        notes=notes,
    )


def reverse(run: InverseCdfRun, window: Interval) -> Scene:
    f, levels, x = run.target, run.levels, run.table()["x"]
    theirs = x is run.numpy_samples
    travel: list[Layer] = [
        Points(x, levels, color="accept", size=2.0),
        Marks(
            [x, x, math.inf], [-math.inf, levels, levels], draw="arrow", color="exact", grow=True
        ),
    ]
    edges = np.linspace(0, 1, 41 if f.discrete or levels.size > 5000 else 21)
    tallest = np.histogram(levels, edges)[0].max() * (edges.size - 1) / max(1, levels.size)
    flat = Panel(
        "F(X)",
        Axis("density", (0, max(2.0, 1.15 * tallest))),
        Axis("F(x)", _LEVELS),
        [
            Histogram(levels, edges, sideways=True, color="accept"),
            Rule(x=1.0, name="uniform"),
            Marks([0], [levels], draw="dot", color="exact"),
        ],
        alt="A histogram of F(X), on its side. It is flat if F is continuous and X follows it.",
    )
    source = "with NumPy's own generator" if theirs else "by inversion"
    lines = (f"Draw x {source}", "Look up F(x)")
    return Scene(
        [_cdf_panel(f, window, travel), flat],
        steps=max(1, x.size),
        story=Story(lines, [Case("x = {x}, F(x) = {F}", line=1)], values={"x": x, "F": levels}),
        figures=run.figures(),
        verdict="F is continuous, so F(X) is uniform: P(F(X) ≤ u) = P(X ≤ F⁻¹(u)) = u.",
        notes=figures.fit_notes(run.levels_fit, sound=not run.findings),
    )


def _staircase(values: Array, cuts: Array, before: float) -> tuple[Array, Array]:
    """With its risers, since u travels across until it meets one."""
    return np.repeat(values, 2), np.concatenate([[before], np.repeat(cuts, 2)[:-1]])


def _across(x: Array, y: Array, window: Interval) -> tuple[Array, Array]:
    inside = (x >= window[0]) & (x <= window[1])
    ends = np.interp(window, x, y)
    return np.r_[window[0], x[inside], window[1]], np.r_[ends[0], y[inside], ends[1]]


def _cdf_panel(f: Density, window: Interval, layers: list[Layer]) -> Panel:
    x = drawing.grid(window, f)
    y = f.cdf(x)
    if f.discrete:
        x, y = _across(*_staircase(x, y, f.cdf(x[0] - 1)), window)
    return Panel(
        "The CDF",
        Axis("x", window, integer=f.discrete),
        Axis("u = F(x)", _LEVELS),
        [Curve(x, y, name="F(x) = P(X ≤ x)", width=1.8), *layers],
        alt="The cumulative distribution function. Each level u on the left belongs to one x.",
    )


def _mistaken_curve(run: InverseCdfRun, window: Interval) -> list[Layer]:
    """Where u really lands, if that is not on F."""
    table = run.cut_points
    if run.law is run.target or run.mistake == "none":
        return []
    if table:
        x, y = _across(*_staircase(table.values, table.cuts, table.before), window)
    else:
        y = np.linspace(1e-4, 1 - 1e-4, 400)
        x = run.quantile(y)
    return [Curve(x, y, name="with the mistake", color="warning", dash=True, spoiler=True)]


def _histogram(run: InverseCdfRun, window: Interval, over: list[Layer]) -> Panel:
    f, top = run.target, 0.0
    if run.law is not None and run.law is not f:
        style = {"name": "real law", "color": "warning", "dash": True, "spoiler": True}
        over = [drawing.law_layer(run.law, window, **style), *over]
        top = min(drawing.peak_height(run.law, window), 4 * drawing.peak_height(f, window))
    ended = np.isfinite(run.draws) if run.exact_hang_rate else None
    return drawing.histogram_panel(run.draws, f, window, where=ended, over=over, top=top)


def _quantile_dots(run: InverseCdfRun, x: Array, **style: object) -> Layer:
    """Some of the sorted draws against the law's quantiles, redone as the run grows."""
    counts = np.unique(np.round(np.geomspace(1, x.size, 45)).astype(int))
    exact, drawn = run.qq_points(x, counts)
    return Shapes(exact, drawn, at=counts - 1, hold=True, **style)  # type: ignore[arg-type]


def _quantiles(run: InverseCdfRun, window: Interval, others: list[Layer]) -> Panel:
    name = "inversion" if others else ""
    ours = _quantile_dots(run, run.draws, draw="dot", size=2.4, name=name, color="accept")
    ends = np.array(window)
    return Panel(
        "Draws against the law (QQ plot)",
        Axis("exact quantile", window, integer=run.target.discrete),
        Axis("sorted draws", window, integer=run.target.discrete),
        [Curve(ends, ends, color="muted", width=1.2, dash=True), *others, ours],
        alt="The sorted draws against the exact quantiles. A right sampler follows the diagonal.",
        square=True,
    )


def _cost(run: InverseCdfRun) -> Panel:
    assert run.comparisons is not None
    assert run.exact_comparisons is not None
    steps = drawing.checkpoints(run.comparisons.size)
    with np.errstate(over="ignore"):
        average = np.cumsum(run.comparisons)[steps] / (steps + 1)
    layers: list[Layer] = [Path(steps + 1, average, at=steps, name="average", color="accept")]
    top = min(float(average.max()), 1e300)
    if math.isfinite(run.exact_comparisons):
        layers.append(Rule(y=run.exact_comparisons, name="exact", color="exact", spoiler=True))
        top = 1.4 * run.exact_comparisons
    return Panel(
        "Cost of the search",
        Axis("draws", (1, max(2, run.comparisons.size)), log=True),
        Axis("comparisons per draw", (0, 1.15 * top)),
        layers,
        alt="The running average number of cut points that a draw is compared with.",
    )


def _notes(run: InverseCdfRun) -> list[str]:
    f = run.target
    if run.mistake == "rate-as-scale" and not run.findings:
        return ["At λ = 1 the rate equals the scale, which hides the mistake."]
    if run.method != "upward" or run.findings:
        return []
    notes = []
    if f.pdf(f.support[0]) == 0:
        notes.append(
            "The first probability is too small for a float, so the search takes its cut points "
            "from F, not from a running product."
        )
    if (run.exact_comparisons or 0) > 50 and f.ppf(0.5) - f.support[0] > 3 * f.variance**0.5:
        notes.append("A search from the median is far quicker.")
    return notes
