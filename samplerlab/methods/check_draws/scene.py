"""A check of draws: their histogram, the error of their CDF, quantiles, tails and order."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from samplerlab.scene import drawing
from samplerlab.scene.layers import Array, Bars, Curve, Layer, Markers, Region, Rule
from samplerlab.scene.model import Axis, Panel, Scene, Story
from samplers.checking import CheckRun
from samplers.core import Interval
from samplers.densities import Density

VIEWS = {"shape": "Shape", "tails": "Tails", "order": "Order"}
_BUG: dict[str, Any] = {"name": "with the bug", "color": "reject", "spoiler": True}
_BAND: dict[str, Any] = {"color": "muted", "opacity": 0.25, "width": 0}
_MOST_TRACED = 2000


def scene(run: CheckRun, view: str, steps: Sequence[str]) -> Scene:
    """`steps` say how the draws were made, if that is known."""
    window = _window(run)
    if view == "tails":
        panels = [_quantiles(run), *_tails(run)]
        layout = ("0 1", "0 2")
    elif view == "order":
        panels, layout = [_trace(run, window), _autocorrelation(run)], ("0", "1")
    else:
        panels = [_histogram(run, window), _cdf_error(run, window), _autocorrelation(run)]
        layout = ("0 1", "0 2")
    return Scene(
        panels,
        layout=layout,
        story=Story(steps) if steps else None,
        figures=run.figures(),
        verdict=run.verdict,
    )


def _bug_law(run: CheckRun) -> Density | None:
    return run.bug.law if run.bug and run.bug.law is not run.target else None


def _window(run: CheckRun) -> Interval:
    """The law's window and, if they fail, the bulk of the draws."""
    window = drawing.window_of(run.target)
    if not run.findings:
        return window
    levels, values = run.quantiles()
    low, q1, q3, high = np.interp([0.01, 0.25, 0.75, 0.99], levels, values).clip(-1e15, 1e15)
    bulk = max(low, q1 - 4 * (q3 - q1)), min(high, q3 + 4 * (q3 - q1))
    if run.target.discrete:
        bulk = math.floor(bulk[0]) - 0.5, math.ceil(bulk[1]) + 0.5
    return drawing.spanning(window, (float(bulk[0]), float(bulk[1])))


def _histogram(run: CheckRun, window: Interval) -> Panel:
    law, bug = run.target, _bug_law(run)
    edges = _bin_edges(run, window)
    heights, width = run.histogram(edges), float(edges[1] - edges[0])
    layers: list[Layer] = [
        Bars(
            edges[:-1] + width / 2, heights, 0.94 * width, name="draws", color="accept", opacity=0.5
        ),
        drawing.law_layer(law, window, name="intended law"),
    ]
    if bug:
        layers.append(drawing.law_layer(bug, window, dash=True, **_BUG))
    outside = 1 - float(heights.sum()) * width
    top = 1.2 * max(drawing.peak_height(law, window), float(heights.max()))
    return Panel(
        "Histogram" + f" ({outside:.1%} off the axis)" * (outside >= 0.001),
        Axis("x", window, integer=law.discrete),
        Axis("probability" if law.discrete else "density", (0, top)),
        layers,
        alt="A histogram of the draws, with the law that they should follow drawn over it.",
        findings=True,
    )


def _bin_edges(run: CheckRun, window: Interval) -> Array:
    """Even bins that hold equally many printable values, so that there are no false teeth."""
    low, high = window
    wanted = 120 if run.target.discrete else min(80, max(12, 2.6 * run.ess ** (1 / 3)))
    width, step = (high - low) / wanted, float(run.grid.spacing(np.array(max(-low, high))))
    if high - low < 120 * step:
        width = step
    if width < 50 * step:
        width, low = (
            step * math.ceil(width / step - 1e-9),
            (math.floor(low / step + 0.5) - 0.5) * step,
        )
    elif low < run.target.support[0] < high:
        low = run.target.support[0] - width * math.ceil((run.target.support[0] - low) / width)
    return low + width * np.arange(max(1, math.ceil((high - low) / width - 1e-9)) + 1)


def _cdf_error(run: CheckRun, window: Interval) -> Panel:
    c, bug = run.comparison, _bug_law(run)
    low, high = (side - c.below for side in c.band)
    x = np.union1d(c.edges, c.sample.grid.edge(np.linspace(*window, 300)))
    exact = run.target.cdf(x)
    error = c.sample.count(x) / c.sample.n - exact
    layers: list[Layer] = [
        Curve(c.edges, high, fill=low, name="chance", **_BAND),
        Rule(y=0, color="target", dash=False),
        Curve(x, error, color="accept", width=1.8),
    ]
    if bug:
        layers.append(Curve(x, bug.cdf(x) - exact, dash=True, width=1.6, **_BUG))
    reach = 1.15 * max(float(np.abs(np.concatenate([error, low, high])).max()), 1e-3)
    return Panel(
        "Error of the empirical CDF",
        Axis("x", window, integer=run.target.discrete),
        Axis("draws − law", (-reach, reach)),
        layers,
        alt="The share of the draws up to x, less the law's. Sound draws stay in the band.",
        findings=True,
    )


def _quantiles(run: CheckRun) -> Panel:
    levels, found = run.quantiles()
    exact, bug = run.target.ppf(levels), _bug_law(run)
    low, high = _window(run)
    room = (high - low) / 2
    ends = np.clip([exact[0], exact[-1], found[0], found[-1]], low - room, high + room)
    across = drawing.spanning((ends[0], ends[1]), margin=0.04)
    up = drawing.spanning(across, (ends[2], ends[3]), margin=0.02)
    layers: list[Layer] = [
        Curve(np.array(across), np.array(across), name="intended law", width=1.6),
        Markers(exact, found, size=2.5, name="draws", color="accept"),
    ]
    if bug:
        layers.append(Curve(exact, bug.ppf(levels), dash=True, width=1.6, **_BUG))
    return Panel(
        "QQ plot",
        Axis("quantile of the law", across),
        Axis("quantile of the draws", up),
        layers,
        alt="The sorted draws against the law's quantiles. Sound draws lie along the diagonal.",
    )


def _tails(run: CheckRun) -> list[Panel]:
    """On log axes, where light and heavy tails look alike. A share of 0 is below the foot."""
    floor, bug = 0.3 / run.comparison.sample.n, _bug_law(run)
    panels = []
    for tail, side, sign in zip(run.tails(), ("Lower", "Upper"), "≤>", strict=True):
        found, low, high = (
            np.maximum(part, floor / 2) for part in (tail.found, tail.low, tail.high)
        )
        layers: list[Layer] = [
            Curve(tail.exact, high, fill=low, name="chance", **_BAND),
            Curve(np.array([floor, 1]), np.array([floor, 1]), width=1.4),
            Curve(tail.exact, found, color="accept", width=1.8),
            Markers(tail.exact, found, size=1.8, color="accept"),
        ]
        if bug:
            theirs = np.maximum(bug.cdf(tail.x) if sign == "≤" else bug.sf(tail.x), floor / 2)
            layers.append(Curve(tail.exact, theirs, dash=True, width=1.6, **_BUG))
        panels.append(
            Panel(
                f"{side} tail: P(X {sign} x)",
                Axis("in the law", (floor, 1), log=True),
                Axis("in the draws", (floor, 1), log=True),
                layers,
                alt="The share of the draws beyond each point, against the law's, on log axes.",
            )
        )
    return panels


def _autocorrelation(run: CheckRun) -> Panel:
    values = run.autocorrelation
    lags = max(30, round(4 * run.judged.sum() / run.ess), round(1.2 * run.telling_lag))
    lag = np.arange(1, min(lags + 1, values.size))
    if lag.size > 400:  # Of each few lags, the one with the largest correlation.
        groups = np.array_split(lag, 400)
        lag = np.array([group[np.abs(values[group]).argmax()] for group in groups])
    end = float(lag.max(initial=1)) + 1
    layers: list[Layer] = [Bars(lag, values[lag], max(0.7, end / 200), color="accept")]
    reach = float(np.abs(values[lag]).max(initial=0.0))
    if not run.chain:
        at = np.concatenate([[0], lag, [end]])
        chance = run.chance_correlation(at.clip(1, end - 1))
        layers.insert(0, Curve(at, chance, fill=-chance, name="chance", **_BAND))
        reach = max(reach, 1.2 * float(chance.max()), 0.01)
    bottom = min(float(values[lag].min(initial=0.0)), -0.1) if run.chain else -reach
    return Panel(
        "Autocorrelation",
        Axis("lag", (0, end), integer=True),
        Axis("of the ranks", (1.1 * bottom, 1.0 if run.chain else 1.1 * reach)),
        layers,
        alt="The correlation of draws so many steps apart: near 0 if they are independent.",
    )


def _trace(run: CheckRun, window: Interval) -> Panel:
    n = run.draws.size
    every = -(-n // _MOST_TRACED)
    at, x = np.arange(1, n + 1)[::every], run.draws[::every]
    layers: list[Layer] = [
        Curve(at, x, color="accept", width=1)
        if run.chain
        else Markers(at, x, size=1.6, color="accept")
    ]
    if run.burn_in:
        layers.insert(0, Region(0, run.burn_in, color="muted", label="burn-in"))
    start = float(x[0])
    return Panel(
        "The draws in order" + f", 1 in {every:,}" * (every > 1),
        Axis("draw", (0, n + 1), integer=True),
        Axis("x", drawing.spanning(window, (start, start) if run.chain else window, margin=0.03)),
        layers,
        alt="Each draw against its place in the list. A pattern is a sign of dependence.",
    )
