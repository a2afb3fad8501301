"""Gibbs: the staircase on the plane, with the conditional that each half step draws from."""

import numpy as np

from samplerlab.scene import plane_panels as plane
from samplerlab.scene.layers import Array, Curve, Layer, Markers, Marks, Path, Shapes
from samplerlab.scene.model import Axis, Case, Panel, Scene, Story, Tally
from samplers.core import numerals
from samplers.densities import Box
from samplers.mcmc import FEW_DRAWS, GibbsRun

VIEWS = {"marginals": "Marginals", "mixing": "Mixing"}

_HUMP = 0.16  # a conditional's height, as a share of the picture
_FIRST_HUMPS, _LAST_HUMPS = 3800, 200  # the half steps of a long run whose conditional is drawn
_FIRST_HUMPS_WITH_BARS = 800
_BAR = np.array([-0.3, -0.3, 0.3, 0.3]), np.array([0, 1, 1, 0])
_REDRAW = ("Hold y, and draw x from f(x | y)", "Hold x, and draw y from f(y | x)")


def scene(run: GibbsRun, window: Box, view: str) -> Scene:
    x, y = (column.copy() for column in run.chain.path[1:].T)
    ends_sweep = np.arange(len(x)) % 2 == 1
    if view == "marginals":
        style = {"where": ends_sweep, "color": "accept"}
        sides = [
            plane.marginal_panel(run.target, window, axis, [(values, style)])
            for axis, values in enumerate((x, y))
        ]
        rows = run.moment_figures()
    else:
        sides, rows = [_trace(run, window), _autocorrelation(run)], run.mixing_figures()
    cloud = plane.cloud(x, y, where=ends_sweep, name="draws", color="accept")
    return Scene(
        [
            plane.plane_panel("Moves", run.target, window, [cloud, *_moves(run, window, x, y)]),
            *sides,
        ],
        steps=len(x),
        step_name="half step",
        story=_story(run, x, y),
        counters=[Tally("sweeps", ends_sweep)],
        figures=rows,
        widths=(3, 2),
        verdict=plane.verdict(run.target, len(run.samples)) + _worth(run),
        notes=plane.notes(run.target),
        speed=2,
    )


def _worth(run: GibbsRun) -> str:
    n, times = len(run.samples), run.exact_autocorrelation_time
    if n < FEW_DRAWS or times[0] is None or times[1] is None:
        return ""
    slowest = max(times[0], times[1])
    if slowest < 1.1:
        return " They are nearly as good as independent draws."
    worth = float(f"{n / slowest:.2g}")
    return f" Each resembles the last, so the {n:,} are worth about {worth:,.0f} independent ones."


def _humps(run: GibbsRun, window: Box, steps: Array) -> list[Array] | list[list[Array]]:
    """Each conditional standing on the line of its move: the x, then the y, of its outline."""
    along, height = run.conditional_curves(steps)
    axes = run.axes[steps]
    along, height, kept = _outlines(along, height, np.array(run.target.discrete)[axes])
    other = run.chain.path[steps + 1, 1 - axes][:, None]
    low, high = np.array(window)[1 - axes].T[:, :, None]
    towards_room = np.where(other > high - _HUMP * (high - low), -1, 1)
    across = other + towards_room * _HUMP * (high - low) * height
    upright = axes[:, None] == 1
    both = [np.where(upright, across, along), np.where(upright, along, across)]
    return both if kept is None else [plane.ragged(v[kept], kept.sum(axis=1)) for v in both]


def _outlines(along: Array, height: Array, whole: Array) -> tuple[Array, Array, Array | None]:
    """Curves closed at both ends, and bars in the `whole` rows. Last, which vertices are in use."""
    curves = np.pad(along, ((0, 0), (1, 1)), "edge"), np.pad(height, ((0, 0), (1, 1)))
    rows = np.flatnonzero(whole & (np.diff(along).max(axis=1) <= 1))
    if not len(rows):
        return *curves, None
    room = (0, 0), (0, 4 * along.shape[1] - curves[0].shape[1])
    x, y, kept = (np.pad(part, room) for part in (*curves, np.ones(curves[0].shape, dtype=bool)))
    x[rows] = (along[rows, :, None] + _BAR[0]).reshape(len(rows), -1)
    y[rows] = (height[rows, :, None] * _BAR[1]).reshape(len(rows), -1)
    seen = (np.diff(along[rows], prepend=-np.inf) > 0) & (height[rows] > 0.005)
    kept[rows] = np.repeat(seen, 4, axis=1)
    return x, y, kept


def _moves(run: GibbsRun, window: Box, x: Array, y: Array) -> list[Layer]:
    steps = np.arange(len(x))
    first = _FIRST_HUMPS_WITH_BARS if any(run.target.discrete) else _FIRST_HUMPS
    at = steps[(steps < first) | (steps >= len(x) - _LAST_HUMPS)]
    outline_x, outline_y = _humps(run, window, at)
    x0, y0 = run.chain.path[:-1].T.copy()
    return [
        Path(x, y, tail=40, width=1.3),
        Marks([-np.inf, np.inf], [y, y], where=run.axes == 0, color="proposal", width=1, dash=True),
        Marks([x, x], [-np.inf, np.inf], where=run.axes == 1, color="proposal", width=1, dash=True),
        Shapes(outline_x, outline_y, at=at, draw="fill", color="proposal"),
        Shapes(outline_x, outline_y, at=at, name="conditional", color="proposal"),
        Marks([x0, x], [y0, y], draw="arrow", grow=True),
        Marks([x], [y], draw="dot", color="accept", always=True),
    ]


def _story(run: GibbsRun, x: Array, y: Array) -> Story:
    values, laws = {"x": x, "y": y}, []
    for axis in (0, 1):
        name, parameters = run.conditional_law(axis) or (
            "the slice of the target along that line",
            {},
        )
        words = []
        for key, value in parameters.items():
            if np.ndim(value):
                values[f"{key}{axis}"] = value
                words.append(f"{key} {{{key}{axis}}}")
            else:
                digits = numerals.digits_for(value, run.target.marginals[axis].spread / 10)
                words.append(f"{key} {numerals.show(value, digits)}")
        laws.append(f"{name}({', '.join(words)})" if words else name)
    random = run.scan == "random"
    algorithm = (
        ("Toss a coin to choose one of:", *_REDRAW, "Every second draw ends a sweep")
        if random
        else (*_REDRAW, "That is one sweep: keep (x, y)")
    )
    cases = (
        Case(f"Hold y = {{y}} and draw x from {laws[0]}: x = {{x}}", line=int(random)),
        Case(f"Hold x = {{x}} and draw y from {laws[1]}: y = {{y}}", line=1 + random),
    )
    return Story(algorithm, cases, run.axes, values)


def _trace(run: GibbsRun, window: Box) -> Panel:
    n = len(run.samples)
    path = Path(None, run.samples[:, 0].copy(), at=2 * np.arange(n) + 1, color="accept", width=1)
    return plane.trace_panel("Trace of x", [path], n, window[0], "x", step_name="sweep")


def _autocorrelation(run: GibbsRun) -> Panel:
    slowest = min(run.exact_lag1[0] or 0.0, 0.999)
    reach = max(4 / (1 - slowest), 2 * (run.exact_autocorrelation_time[0] or 0))
    lags = int(np.clip(reach, 10, max(10, min(200, len(run.samples) // 3))))
    observed = run.autocorrelation(lags)
    at = np.arange(lags + 1)
    size = 3.5 if lags <= 50 else 2
    layers: list[Layer] = [
        Markers(
            at[: len(observed)], observed, size=size, name="observed", color="accept", spoiler=True
        )
    ]
    exact = run.exact_autocorrelation(lags)
    if exact is not None:
        layers.append(Curve(at, exact, name="exact", color="exact", spoiler=True))
    elif run.exact_lag1[0] is not None:
        lag1 = [run.exact_lag1[0]]
        layers.append(Markers([1], lag1, "ring", 6, name="exact", color="exact", spoiler=True))
    return Panel(
        "Autocorrelation of x",
        Axis("lag, in sweeps", (-0.03 * lags, 1.03 * lags), integer=True),
        Axis("correlation", (min(-0.2, float(observed.min()) - 0.05), 1.1)),
        layers,
        alt="The correlation of x with itself some sweeps later, over the whole run.",
    )
