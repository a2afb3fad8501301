"""Monte Carlo integrals: the draws on h, on a rectangle, and against a control."""

import math
from typing import NamedTuple, cast

import numpy as np

from samplerlab.methods.monte_carlo.figures import STYLES
from samplerlab.scene import drawing
from samplerlab.scene.estimate_panels import bulk
from samplerlab.scene.layers import Array, Contours, Curve, Layer, Marks, Points, Rule
from samplerlab.scene.model import Axis, Panel
from samplers.core import Interval, remembered
from samplers.densities import Box
from samplers.estimation import Controlled, Integrand2D, MonteCarloRun, Stratified

_GRID, _FINER, _LEVELS = 80, 4, 6
_MOST_EDGES = 100


class Draws(NamedTuple):
    """The draws that a picture steps through: the stratified ones, if there are any."""

    x: Array
    y: Array | None
    values: Array
    estimate: Array
    color: str

    @classmethod
    def of(cls, run: MonteCarloRun) -> "Draws":
        way = run.stratified or run
        x, y = (way.samples, None) if run.y_interval is None else way.samples.T.copy()
        color = STYLES["stratified" if run.stratified else "plain"].color
        return cls(x, y, way.values, way.running.estimate, color)


def line_panel(run: MonteCarloRun, draws: Draws, window: Interval) -> Panel:
    f, length, color = run.target, run.length, draws.color
    x = drawing.grid(window, f)
    x = x[(x >= f.support[0]) & (x <= f.support[1])]
    h, heights = run.h.values(x), draws.values / length
    span = bulk(run.h.values(np.linspace(x[0], x[-1], 400)) if x.size else 0.0, 0.0, tail=0)
    layers: list[Layer] = []
    if run.interval is None:
        shade = span[0] + 0.3 * (span[1] - span[0]) * f.pdf(x) / drawing.peak_height(f, window)
        name = "density, not to scale"
        layers.append(Curve(x, shade, span[0], width=0, name=name, color="muted", opacity=0.25))
    if run.stratified:
        layers += _strata_layers(run.stratified, window, span)
    layers += [
        Curve(x, h, fill=None if run.interval is None else 0.0, name="h", width=1.5),
        Points(draws.x, heights, size=3 if f.discrete else None, color=color, name="draws"),
        Marks(
            [-math.inf, math.inf],
            [mean := draws.estimate / length, mean],
            name="mean height",
            color=color,
            dash=True,
            always=True,
        ),
        Marks([draws.x, draws.x], [0, heights], color="muted", width=1.5, grow=True),
        Marks([draws.x], [heights], draw="dot", color=color),
    ]
    return Panel(
        "Draws on h, evenly by stratum" if run.stratified else "Draws on h",
        Axis("x", drawing.spanning(window, margin=0.01), integer=f.discrete),
        Axis("h(x)", span),
        layers,
        alt="The function h with the draws on it, and a line at their mean height.",
        findings=True,
    )


def rectangle_panel(run: MonteCarloRun, draws: Draws, hits: Array | None) -> Panel:
    assert run.interval
    assert run.y_interval
    assert draws.y is not None
    box, x, y = (run.interval, run.y_interval), draws.x, draws.y
    layers: list[Layer] = [_shading(cast(Integrand2D, run.h), box, hits is not None)]
    if run.stratified:
        layers += _strata_layers(run.stratified, *box)
    (left, right), (bottom, top) = box
    frame = np.array([[left, right, right, left, left], [bottom, bottom, top, top, bottom]])
    layers.append(Curve(frame[0], frame[1], width=1, color="muted"))
    if hits is None:
        layers += [
            Points(x, y, color=draws.color, name="draws"),
            Marks([x], [y], draw="dot", color=draws.color),
        ]
    else:
        misses = ~hits
        layers += [
            Points(x, y, where=hits, name="hit", color="accept"),
            Points(x, y, shape="cross", where=misses, name="miss", color="reject"),
            Marks([x], [y], draw="dot", where=hits, color="accept"),
            Marks([x], [y], draw="cross", where=misses, color="reject"),
        ]
    return Panel(
        "Draws on the contours of h" if hits is None else "Darts",
        Axis("x", drawing.spanning(box[0], margin=0.02)),
        Axis("y", drawing.spanning(box[1], margin=0.02), steady=False),
        layers,
        alt="The rectangle with the draws so far, shaded where h is high.",
        square=0.4 < (right - left) / (top - bottom) < 2.5,
    )


@remembered
def _shading(h: Integrand2D, box: Box, darts: bool) -> Contours:
    """The region that darts hit, or contours that cut the rectangle into equal areas."""
    count = _GRID * _FINER if darts else _GRID
    x, y = (np.linspace(*side, count) for side in box)
    z = h.at(x, y[:, None])
    if darts:  # The share of hits about each point puts the edge between the points of the grid.
        shares = (np.nan_to_num(z) != 0).reshape(_GRID, _FINER, _GRID, _FINER).mean(axis=(1, 3))
        x, y = (
            np.concatenate([at[:1], at.reshape(_GRID, _FINER).mean(axis=1), at[-1:]])
            for at in (x, y)
        )
        return Contours(x, y, 0.51 + np.pad(shares, 1, mode="edge"), 1, color="muted", opacity=0.18)
    finite = z[np.isfinite(z)]
    levels = np.quantile(finite, np.linspace(0, 1, _LEVELS + 2)) if finite.size else np.zeros(1)
    if np.ptp(levels) <= 1e-12 * np.abs(levels).max():
        return Contours(x, y, np.zeros_like(z), 1, color="muted")
    levels = np.unique(levels)
    z = np.interp(
        np.nan_to_num(z, nan=levels[0]), levels, np.linspace(0, _LEVELS + 0.99, levels.size)
    )
    return Contours(x, y, z, _LEVELS, color="muted")


def _strata_layers(strata: Stratified, across: Interval, up: Interval) -> list[Layer]:
    """The lines between the strata, and a shade on the one that is being drawn in."""
    window = np.array([across, up][: strata.edges.shape[1]]).T
    edges = np.clip(strata.edges, *window)
    first = strata.places[:2000]
    (left, *bottom), (right, *top) = (
        [edges[first[:, axis] + side, axis] for axis in range(first.shape[1])] for side in (0, 1)
    )
    low, high = (bottom[0], top[0]) if bottom else up
    shade = Marks(
        [left, right, right, left],
        [low, low, high, high],
        draw="fill",
        color=STYLES["stratified"].color,
    )
    if strata.strata > _MOST_EDGES:
        return [shade]
    places = [np.repeat(inner, 3) for inner in edges[1:-1].T]
    x, y = places[0], np.tile([*up, np.nan], strata.strata - 1)
    if len(places) == 2:
        x, y = np.append(x, np.tile([*across, np.nan], strata.strata - 1)), np.append(y, places[1])
    return [shade, Curve(x, y, width=0.8, color="muted")]


def control_panel(run: MonteCarloRun, control: Controlled) -> Panel:
    """The corrected estimate is the fitted line's height where g has its exact mean."""
    g, h = control.controls / run.length, control.values / run.length
    some = slice(2000)
    across, color = bulk(g[some]), STYLES["control"].color
    layers: list[Layer] = [
        Points(g, h, color="accept"),
        Marks([g], [h], draw="dot", color="accept"),
    ]
    if control.is_used:
        mean, at = control.exact_mean / run.length, drawing.checkpoints(h.size)
        across = drawing.spanning(across, (mean, mean), margin=0.01)
        height, slope = control.running.estimate[at] / run.length, control.coefficients[at]
        ends = [height + slope * (end - mean) for end in across]
        layers += [
            Rule(x=mean, name="exact mean of g", color="exact"),
            Marks(across, ends, at=at, hold=True, name="fitted line", color=color),
            Marks([mean], [height], at=at, hold=True, draw="diamond", name="estimate", color=color),
        ]
    return Panel(
        "h against the control",
        Axis("control g", across),
        Axis("h", bulk(h[some])),
        layers,
        alt="Each draw's h against its control, with the line that is fitted to them.",
    )
