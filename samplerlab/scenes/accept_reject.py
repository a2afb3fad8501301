"""Accept–reject: the cloud under Mg, the histogram of what is kept, and the ratio f/g."""

import math

import numpy as np

from samplerlab import numerals
from samplerlab.layers import Array, Curve, Layer, Markers, Marks, Points, Rule
from samplerlab.scene import Axis, Case, Figure, Panel, Scene, Story, Tally
from samplerlab.scenes import drawing, figures
from samplers.densities.base import Density, Interval
from samplers.rejection.accept_reject import AcceptRejectRun

_ALGORITHM = (
    "Draw x from the proposal g",
    "Draw u from Uniform(0, 1)",
    "If u ≤ f(x) / (M g(x)), accept x",
    "Otherwise reject x",
)
_CASES = (
    Case("x = {x}, u = {u} > f/(Mg) = {p}: reject", line=3, tone="reject"),
    Case("x = {x}, u = {u} ≤ f/(Mg) = {p}: accept", line=2, tone="accept"),
)
BAR = 0.8  # width of an integer's column of points


def window(target: Density, proposal: Density) -> Interval:
    """The target, and as much of the proposal as leaves the target easy to see."""
    low, high = drawing.window_of(target)
    start, end = drawing.window_of(proposal)
    reach = 0.5 * (high - low)
    return drawing.spanning((low, high), (max(start, low - reach), min(end, high + reach)))


def scene(run: AcceptRejectRun, window: Interval) -> Scene:
    tries = run.proposals.size
    notes = figures.fit_notes(run.fit, sound=not run.findings)
    values = {"x": run.proposals, "u": run.uniforms, "p": run.accept_probability}
    return Scene(
        [_cloud(run, window), _histogram(run, window), _ratio(run, window)],
        steps=tries,
        step_name="try",
        story=Story(_ALGORITHM, _CASES, run.accepted, values),
        counters=[Tally("accepted", run.accepted, share=True)],
        figures=_figures(run),
        heights=(4, 3),
        verdict="Mg covers f everywhere, so the accepted draws follow the target exactly.",
        notes=notes,
    )


def log_unit(run: AcceptRejectRun) -> float:
    """Heights are as typed, unless that is too far from 1 to read off an axis."""
    return run.target.log_normalizer if abs(run.target.log_normalizer) > 25 else 0.0


def exp(logs: Array | float) -> Array:
    with np.errstate(over="ignore", invalid="ignore"):
        return np.exp(logs)


def outline(x: Array, y: Array, discrete: bool) -> tuple[Array, Array]:
    """A curve as it is; a mass function as the outline of a column on each integer."""
    if not discrete or x.size > 200:
        return x, y
    sides = BAR / 2 * np.array([-1, -1, 1, 1])
    return (x[:, None] + sides).ravel(), np.where([0, 1, 1, 0], y[:, None], 0).ravel()


def _cloud(run: AcceptRejectRun, window: Interval) -> Panel:
    f, g, unit = run.target, run.proposal, log_unit(run)
    places = drawing.grid(window, f, g)
    x, target = outline(places, exp(f.log_typed(places) - unit), f.discrete)
    _, envelope = outline(places, exp(run.log_M + g.logpdf(places) - unit), f.discrete)

    tried = run.proposals
    ceiling = exp(run.log_M + g.logpdf(tried) - unit)
    height = run.uniforms * ceiling
    if f.discrete:  # spread evenly across the column, by the golden ratio
        tried = tried + 0.94 * BAR * (np.arange(tried.size) * 0.6180339887 % 1 - 0.5)
    accepted, rejected = run.accepted, ~run.accepted

    layers: list[Layer] = [
        Points(tried, height, where=accepted, name="accepted", color="accept"),
        Points(tried, height, where=rejected, shape="cross", name="rejected", color="reject"),
        Curve(x, target, name="target f"),
        Curve(x, envelope, name="envelope Mg", color="proposal", dash=not f.discrete),
    ]
    if run.law is not f:
        uncovered = np.maximum(target, envelope)
        style = {"name": "f > Mg", "color": "warning", "opacity": 0.4, "spoiler": True}
        layers.insert(0, Curve(x, uncovered, fill=envelope, width=0, **style))  # type: ignore[arg-type]
    layers += [
        Marks([tried, tried], [0, ceiling], color="muted", width=1.5, grow=True),
        Marks([tried], [height], where=accepted, draw="dot", color="accept"),
        Marks([tried], [height], where=rejected, draw="cross", color="reject"),
    ]
    top_of_f = drawing.peak_height(f, window) * math.exp(f.log_normalizer - unit)
    top_of_Mg = drawing.peak_height(g, window) * float(exp(run.log_M - unit))
    top = 1.2 * max(top_of_f, min(top_of_Mg, 30 * top_of_f))
    return Panel(
        "Tries",
        Axis("x", drawing.spanning(window, margin=0.01), integer=f.discrete),
        Axis("height u·M·g(x)" + (" ÷ ∫f" if unit else ""), (0, top)),
        layers,
        alt="Points spread evenly under the envelope. Those under the target are accepted.",
        findings=True,
    )


def _histogram(run: AcceptRejectRun, window: Interval) -> Panel:
    over, top = [], 0.0
    if run.law is not None and run.law is not run.target:
        style = {"color": "warning", "dash": True, "spoiler": True}
        over = [drawing.law_layer(run.law, window, name="real law: min(f, Mg)", **style)]
        top = drawing.peak_height(run.law, window)
    return drawing.histogram_panel(
        run.proposals, run.target, window, title="Accepted", where=run.accepted, over=over, top=top
    )


def _ratio(run: AcceptRejectRun, window: Interval) -> Panel:
    f, g, unit = run.target, run.proposal, log_unit(run)
    x = drawing.grid(window, f, g)
    log_g = g.logpdf(x)
    with np.errstate(invalid="ignore"):
        ratio = np.where(log_g > -np.inf, exp(f.log_typed(x) - log_g - unit), np.nan)
    M, smallest = (float(exp(log - unit)) for log in (run.log_M, run.log_smallest_M))
    layers: list[Layer] = [
        Markers(x, ratio, size=2.5) if f.discrete and x.size <= 120 else Curve(x, ratio),
        Rule(y=M, name="M", color="proposal"),
    ]
    if 0 < smallest < math.inf:
        at = min(max(run.peak_at, window[0]), window[1])
        digits = numerals.digits_for(run.peak_at, (window[1] - window[0]) / 100, least=4)
        name = f"sup = {numerals.show_exp(run.log_smallest_M, 4)}"
        name += f" at x = {numerals.show(run.peak_at, digits)}"
        shape = "dot" if at == run.peak_at else "ring"
        layers.append(Markers([at], [smallest], shape, name=name, color="exact", spoiler=True))  # type: ignore[arg-type]
    heights = [value for value in (M, smallest) if 0 < value < 1e300] or [1.0]
    top = 1.25 * max(heights) if smallest < math.inf else 3 * heights[0]
    return Panel(
        "Ratio f/g" + (" (unbounded)" if run.log_smallest_M == math.inf else ""),
        Axis("x", window, integer=f.discrete),
        Axis("f/g" + (" ÷ ∫f" if unit else ""), (0, top)),
        layers,
        alt="The ratio of target to proposal. M has to be at least its supremum.",
        findings=True,
    )


def _figures(run: AcceptRejectRun) -> list[Figure]:
    rate = figures.rate_figure(
        "Acceptance rate", run.acceptance_rate, run.exact_acceptance_rate, run.proposals.size
    )
    cost = run.exact_tries_per_draw
    bounded = math.isfinite(run.log_smallest_M)
    return [
        rate,
        Figure("Tries per draw", run.tries_per_draw, cost, (rate.error or 0) * cost * cost),
        Figure(
            "Smallest valid M",
            None,
            numerals.show_exp(run.log_smallest_M, 7) if bounded else "none",
        ),
        *figures.moment_figures(run.samples, run.target),
        figures.fit_figure(run.fit),
    ]
