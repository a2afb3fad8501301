"""How each recipe is shown: the making of one draw, a second chart, and the words."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from samplerlab.scene import drawing
from samplerlab.scene.layers import (
    SERIES,
    Array,
    Curve,
    Layer,
    Markers,
    Marks,
    Path,
    Points,
    Rule,
    Shapes,
)
from samplerlab.scene.model import Axis, Case, Panel, Story
from samplers.core import Interval
from samplers.densities import Density, family
from samplers.direct import TransformationRun

_SENT = 120_000  # ingredients, of the first draws, that the player is given
_GHOSTS = 25  # earlier draws that stay behind the current one
_SPELLED = 10  # terms that the narration lists


@dataclass(frozen=True)
class Shown:
    making: Panel
    aside: Panel
    story: Story
    verdict: str
    notes: Sequence[str] = ()


def _first(run: TransformationRun) -> Array:
    return run.ingredients[: max(1, _SENT // max(1, run.ingredients.shape[1]))]


def _ghosts(x: Array, y: Array) -> Layer:
    """The first draws, faint, so that the picture is not empty between steps or at speed."""
    count = max(1, min(_GHOSTS, 3000 // x.shape[1], len(x)))
    lines = [
        np.pad(rows[:count], ((0, 0), (0, 1)), constant_values=np.nan).ravel() for rows in (x, y)
    ]
    at = np.repeat(np.arange(count), x.shape[1] + 1)
    name = "the first draws"
    return Path(lines[0], lines[1], at=at, name=name, color="muted", width=1.0, opacity=0.35)


def _terms(rows: Array) -> tuple[str, dict[str, Array]]:
    """A sum to narrate, and the values that it names."""
    if rows.shape[1] == 1:
        return "its one term", {}
    values = {f"t{j}": rows[:, j] for j in range(min(_SPELLED, rows.shape[1]))}
    return " + ".join(f"{{{name}}}" for name in values) + " + …" * (
        rows.shape[1] > _SPELLED
    ), values


def _pooled(rows: Array, law: Density, title: str, name: str) -> Panel:
    at = np.repeat(np.arange(len(rows)), rows.shape[1])
    panel = drawing.histogram_panel(rows.ravel(), law, law.window, title=title, at=at, name=name)
    bars, *rest = panel.layers
    layers = [replace(bars, color="proposal"), *rest]
    return replace(panel, x=Axis("ingredient", law.window), layers=layers, findings=False)


def _stacked(terms: Array, window: Interval, name: str, first: int | None = None) -> Panel:
    """The terms laid end to end, one above the other. With `first`, only so many count."""
    rows, count = terms.shape
    totals = np.cumsum(np.pad(terms, ((0, 0), (1, 0))), axis=1)
    x = np.repeat(totals, 2, axis=1)[:, 1:-1]
    y = np.broadcast_to(np.repeat(np.arange(1.0, count + 1), 2), x.shape)
    used = first or count
    end, cut = totals[:, used], 2 * used
    layers: list[Layer] = [
        _ghosts(x, y),
        Points(end, np.full(rows, 0.02 * count), color="accept", opacity=0.3, size=2.5),
        Shapes(
            x[:, :cut], y[:, :cut], name=name, color="proposal", width=3.5, grow=True, always=True
        ),
        Marks([end, end], [used, -math.inf], draw="arrow", color="exact", always=True),
    ]
    if first:
        rest = x[:, cut - 1 :], y[:, cut - 1 :]
        layers.insert(3, Shapes(*rest, name="the rest", color="extra", width=3.5, always=True))
    return Panel(
        "One draw",
        Axis(
            "share of the total" if first else "running total",
            drawing.spanning(window, (0, 0), margin=0.01),
        ),
        Axis("term", (0, 1.06 * count + 0.4), integer=True),
        layers,
        alt="The terms of one draw laid end to end. Where they stop is the draw.",
    )


def _gamma(run: TransformationRun, window: Interval) -> Shown:
    e, scale = _first(run), run.parameters["scale"]
    text, values = _terms(scale * e)
    halves = run.recipe == "chi-square-logs"
    lines = (
        f"Draw {'k = df/2' if halves else 'k'} uniforms u",
        "Each −ln u is an exponential",
        f"x = {'2' if halves else 'β'} × their sum",
    )
    case = Case(f"x = {text} = {{x}}", line=2)
    return Shown(
        _stacked(scale * e, window, f"terms −{'2' if halves else 'β'} ln u"),
        _pooled(e, family("exponential", 1), "Every −ln u so far", "Exponential(1)"),
        Story(lines, [case], values=values | {"x": run.samples}),
        "A sum of k exponentials of scale β is gamma with shape k. With β = 2 it is χ² on 2k "
        "degrees of freedom.",
    )


def _beta(run: TransformationRun, window: Interval) -> Shown:
    e, a = _first(run), run.parameters["a"]
    first, total = e[:, :a].sum(axis=1), e.sum(axis=1)
    lines = (
        "Draw a + b exponentials, each −ln u",
        "G = the sum of the first a",
        "H = the sum of the other b",
        "x = G / (G + H)",
    )
    values = {"G": first, "H": total - first, "x": run.samples}
    return Shown(
        _stacked(e / total[:, None], (0, 1), "the first a", first=a),
        _pooled(e, family("exponential", 1), "Every −ln u so far", "Exponential(1)"),
        Story(lines, [Case("G = {G}, H = {H}, so x = G / (G + H) = {x}", line=3)], values=values),
        "One gamma's share of the sum of two independent gammas of the same scale is beta.",
    )


def _chi_square(run: TransformationRun, window: Interval) -> Shown:
    z = _first(run)
    text, values = _terms(z * z)
    lines = ("Draw df normals z by Box–Muller", "Square each", "x = their sum")
    return Shown(
        _stacked(z * z, window, "terms z²"),
        _pooled(z, family("normal", 0, 1), "Every z so far", "Normal(0, 1)"),
        Story(lines, [Case(f"x = {text} = {{x}}", line=2)], values=values | {"x": run.samples}),
        "A sum of squares of independent standard normals is χ², by definition.",
    )


def _student_t(run: TransformationRun, window: Interval) -> Shown:
    df, z = run.parameters["df"], run.ingredients[:, 0]
    squares = np.sum(run.ingredients[:, 1:] ** 2, axis=1)
    rooted = run.mistake == "none"
    w, x = np.sqrt(df / squares) if rooted else df / squares, run.samples[: z.size]
    chi = family("chi-square", df)
    top = max(2.0, min(6.0, 1.2 * math.sqrt(df / float(chi.ppf(0.01)))))
    making = Panel(
        "One draw",
        Axis("x", window),
        Axis("scale W", (0, top)),
        [
            Points(x, w, color="accept", opacity=0.3),
            Rule(y=1.0, color="muted"),
            Marks([z], [1.0], draw="dot", name="normal Z", color="proposal"),
            Marks(
                [z, x],
                [1.0, w],
                draw="arrow",
                name="stretched by W",
                color="exact",
                width=3,
                grow=True,
            ),
        ],
        alt="Each draw at the height of its random scale. The cloud widens as the scale grows.",
    )
    grid = np.linspace(0, top, 300)[1:]
    heights = run.scale_density(grid)
    scales = drawing.histogram_panel(w, chi, (0, top), title="The scale W")
    layers = [replace(scales.layers[0], color="proposal"), Curve(grid, heights, name="√(df/χ²)")]
    axes = {"x": Axis("W", (0, top)), "y": Axis("density", (0, 1.25 * float(heights.max())))}
    lines = (
        "Draw a normal Z",
        "χ² = the sum of df more, squared",
        "W = √(df / χ²)" if rooted else "W = df / χ², with no root",
        "x = Z·W",
    )
    case = Case("Z = {z}, χ² = {squares}, W = {w}, so x = Z·W = {x}", line=3)
    return Shown(
        making,
        replace(scales, layers=layers, findings=False, **axes),  # type: ignore[arg-type]
        Story(lines, [case], values={"z": z, "squares": squares, "w": w, "x": x}),
        "A normal whose variance W² is inverse-gamma(df/2, df/2) is Student's t.",
    )


def _binomial(run: TransformationRun, window: Interval) -> Shown:
    u, trials, p = _first(run), run.parameters["trials"], run.parameters["p"]
    hit = u <= p
    places = np.broadcast_to(np.arange(1.0, u.shape[1] + 1), u.shape)
    size = 6.0 if trials <= 40 else 2.5
    layers: list[Layer] = [Rule(y=p, label="p", color="target")]
    lines: tuple[str, ...] = ("Ask NumPy for a binomial x",)
    values = {"x": run.samples}
    text = "x = {x}, with no trials behind it"
    if u.size:
        for kept, shape, name, color in (
            (hit, "dot", "success", "accept"),
            (~hit, "cross", "failure", "reject"),
        ):
            x, y = places, np.where(kept, u, -1e9)  # The other kind is put out of sight.
            layers.append(Shapes(x, y, draw=shape, size=size, name=name, color=color, hold=True))  # type: ignore[arg-type]
        lines = ("Draw a uniform u for each trial", "It is a success if u ≤ p", "x = their number")
        text, values = _terms(hit.astype(int))
        text, values = f"x = {text} = {{x}}", values | {"x": run.samples}
    making = Panel(
        _held_title(run, len(u)) if u.size else "No trials to show",
        Axis("trial", (0.4, trials + 0.6), integer=True),
        Axis("u", (-0.04, 1.04)),
        layers,
        alt="The uniforms of one draw. Those at or below p are its successes.",
    )
    bernoulli = family("bernoulli", p)
    pooled = _pooled(hit.astype(float), bernoulli, "Single trials", "")
    return Shown(
        making,
        replace(pooled, x=Axis("outcome", (-0.5, 1.5), integer=True)),
        Story(lines, [Case(text, len(lines) - 1)], values=values),
        "The number of successes in independent trials is binomial, by definition.",
    )


def _held_title(run: TransformationRun, sent: int) -> str:
    return "One draw" if sent == run.samples.size else f"One draw (up to draw {sent:,})"


def _poisson(run: TransformationRun, window: Interval) -> Shown:
    rate, rows = run.parameters["rate"], _first(run)
    adding = run.recipe == "poisson"
    times = np.cumsum(rows if adding else -np.log(rows), axis=1) / rate
    counts = run.samples[: len(times)].astype(int)
    # Each path stops at the arrival that came too late.
    last = np.minimum(np.arange(times.shape[1]), counts[:, None])
    times = np.take_along_axis(times, last, axis=1)
    x = np.pad(np.repeat(times, 2, axis=1), ((0, 0), (1, 0)))[:, :-1]
    y = np.repeat(last, 2, axis=1).astype(float)
    kept = [slice(2 * count + 2) for count in counts]
    arrivals = [row[:count] for row, count in zip(times, counts, strict=True)]
    paths = ([row[part] for row, part in zip(rows, kept, strict=True)] for rows in (x, y))
    size = 5.0 if rate <= 40 else 1.5
    making = Panel(
        "One draw",
        Axis("time", (0, 1.25)),
        Axis("arrivals so far", (-0.04 * window[1], 1.05 * window[1]), integer=True),
        [
            _ghosts(x, y),
            Rule(x=1.0, label="stop", color="target"),
            Shapes(*paths, name="count", color="proposal", width=3, grow=True, always=True),
            Shapes(
                arrivals,
                [0 * row for row in arrivals],
                draw="dot",
                size=size,
                name="arrivals",
                color="accept",
                always=True,
            ),
            Marks([1.0], [counts], draw="ring", color="exact", always=True),
        ],
        alt="Arrivals on a time line, and their running count. The count at time 1 is the draw.",
    )
    lines = (
        "Start the clock at 0",
        "Wait −ln(u)/λ for the next arrival",
        "Repeat until time 1 is passed",
        "x = the arrivals before it",
    )
    text = "Arrival {next} comes at time {time}, too late, so x = {x}"
    if not adding:
        lines = (
            "Start a product at 1",
            "Multiply it by a uniform u",
            "Repeat until it is at most e^−λ",
            "x = the factors, less one",
        )
        text = "Factor {next} takes the product to e^−λ or below, so x = {x}"
    values = {"next": counts + 1, "time": times[:, -1], "x": counts}
    slow = f"Each draw takes about {rate + 1:,.0f} uniforms, where inversion takes one."
    return Shown(
        making,
        _cost(run),
        Story(lines, [Case(text, line=3)], values=values),
        "Exponential waits make a Poisson process, whose count at time 1 is Poisson(λ).",
        [slow] if rate >= 30 and not run.findings else [],
    )


def _cost(run: TransformationRun) -> Panel:
    rate = run.parameters["rate"]
    span = (min(0.1, rate / 2), max(2000.0, 2 * rate))
    rates = np.geomspace(*span, 100)
    return Panel(
        "Cost",
        Axis("λ", span, log=True),
        Axis("uniforms", (0.6, 1.5 * span[1]), log=True),
        [
            Curve(rates, rates + 1, name="λ + 1", color="exact"),
            Rule(y=1.0, name="inversion", color="muted"),
            Markers([rate], [run.cost], name="this run", color="accept"),
        ],
        alt="The number of uniforms that a draw takes grows in step with the rate.",
    )


def _mixture(run: TransformationRun, window: Interval) -> Shown:
    shares, laws = run.parameters["shares"], run.parameters["laws"]
    u, v = run.ingredients.T
    x, chosen = run.samples[: u.size], run.components
    named = len(laws) <= 3 and max(len(law.text) for law in laws) <= 22
    layers: list[Layer] = [
        Points(x, u, where=chosen % len(SERIES) == k, name=laws[k].text * named, color=color)
        for k, color in enumerate(SERIES[: len(laws)])
    ]
    layers += [Rule(y=cut, color="target") for cut in np.cumsum(shares[:-1]).tolist()]
    layers.append(Marks([-math.inf, x, x], [u, u, 0], draw="arrow", color="exact", grow=True))
    making = Panel(
        "One draw",
        Axis("x", window, integer=run.target.discrete),
        Axis("u, which chooses", (0, 1)),
        layers,
        alt="Each draw at the height of the uniform that chose its component.",
    )
    number = chosen + 1
    weights = family("discrete-uniform", 1, len(laws))
    aside = drawing.histogram_panel(number, weights, (0.5, len(laws) + 0.5), title="Components")
    marks = Markers(np.arange(1, len(laws) + 1), shares, shape="diamond", name="weight")
    aside = replace(
        aside,
        x=replace(aside.x, title="component"),
        y=Axis("share", (0, 1.25 * max(shares))),
        layers=[replace(aside.layers[0], color="proposal"), marks],
        findings=False,
    )
    lines = (
        "Draw u and v from Uniform(0, 1)",
        "u chooses a component k by weight",
        "x = that component's F⁻¹(v)",
    )
    case = Case("u = {u} chooses component {k}, and v = {v} gives x = {x}", line=2)
    return Shown(
        making,
        aside,
        Story(lines, [case], values={"u": u, "v": v, "k": number, "x": x}),
        "Choosing a component by its weight and then drawing from it gives the mixture exactly.",
    )


RECIPES: dict[str, Callable[[TransformationRun, Interval], Shown]] = {
    "gamma": _gamma,
    "chi-square-logs": _gamma,
    "beta": _beta,
    "chi-square": _chi_square,
    "student-t": _student_t,
    "binomial": _binomial,
    "poisson": _poisson,
    "poisson-product": _poisson,
    "mixture": _mixture,
}
