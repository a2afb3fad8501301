"""Adaptive rejection: the hull closing in, on the log and the natural scale."""

import math

import numpy as np

from samplerlab.scene import drawing, figures
from samplerlab.scene.layers import Array, Curve, Layer, Markers, Path, Shapes
from samplerlab.scene.model import Axis, Case, Panel, Readout, Scene, Story, Tally
from samplerlab.scene.rejection_panels import accepted_panel, fate_layers, fates, stem
from samplers.core import Interval
from samplers.densities import Density
from samplers.rejection import AdaptiveRejectionRun

_ALGORITHM = (
    "Draw x from the hull, u from U(0, 1)",
    "If u ≤ squeeze / hull at x, accept x",
    "Otherwise evaluate f(x), and",
    "  if u ≤ f / hull at x, accept x",
    "  otherwise reject x;",
    "  either way, add the tangent at x",
)
_CASES = (
    Case("x = {x}, u = {u} ≤ squeeze/hull = {s}: accept without evaluating f", 1, "accept"),
    Case(
        "x = {x}, u = {u} > squeeze/hull = {s}, but ≤ f/hull = {p}: accept, add a tangent",
        3,
        "accept",
    ),
    Case("x = {x}, u = {u} > f/hull = {p}: reject, and add a tangent", 4, "reject"),
)


def window(run: AdaptiveRejectionRun) -> Interval:
    """The target, and the starting points unless they would dwarf it."""
    low, high = run.target.window
    reach = high - low
    starts = (max(run.start[0], low - reach), min(run.start[-1], high + reach))
    return drawing.spanning((low, high), starts, margin=0.01)


def scene(run: AdaptiveRejectionRun, window: Interval) -> Scene:
    x = run.proposals
    fate = fates(run.squeezed, run.accepted)
    # A hull is drawn from the first try that it is in force for.
    since = np.concatenate([[0], run.evaluated_at + 1])
    since = since[since < x.size]
    values = {"x": x, "u": run.uniforms, "s": run.squeeze_probability, "p": run.accept_probability}
    histogram = accepted_panel(run, window)
    return Scene(
        [*(_hull(run, window, since, fate, log) for log in (True, False)), histogram, _rates(run)],
        steps=x.size,
        step_name="try",
        story=Story(_ALGORITHM, _CASES, fate, values),
        counters=[
            Tally("accepted", run.accepted, share=True),
            Tally("evaluations of f", ~run.squeezed),
            Readout("hull accepts", run.hull_acceptance_rates[: since.size], at=since),
        ],
        figures=run.figures(),
        layout=("0 1", "3 2"),
        heights=(3, 2),
        verdict="log f is concave, so its tangents (the hull) lie above it and its chords (the "
        "squeeze) below. Every draw is exact, from the very first.",
        notes=[
            "The exact rate and evaluations are those of the hulls that this run went through.",
            *figures.fit_notes(run.fit, sound=not run.findings),
        ],
        speed=2 if x.size <= 2000 else None,
    )


def _hull(
    run: AdaptiveRejectionRun, window: Interval, since: Array, fate: Array, log: bool
) -> Panel:
    f = run.target

    def scaled(log_typed: Array) -> Array:
        logs = log_typed - f.log_normalizer
        if log:
            return np.where(logs > -np.inf, logs, np.nan)
        return np.exp(np.minimum(logs, 700))

    x = drawing.grid(window, f)
    hair = 1e-7 * (window[1] - window[0])
    even = np.linspace(*window, 2 if log else 110)  # on the log scale the pieces are straight
    hulls = run.hulls[: since.size]
    corners = ([even, hull.edges, hull.points, _beside(hull.points, hair)] for hull in hulls)
    places = [np.unique(np.concatenate(parts).clip(*window)) for parts in corners]
    uppers = [scaled(hull.upper(at)) for hull, at in zip(hulls, places, strict=True)]
    lowers = [scaled(hull.lower(at)) for hull, at in zip(hulls, places, strict=True)]
    touched = [hull.points for hull in hulls], [scaled(hull.log_f) for hull in hulls]

    def name(text: str, on_log_scale: bool = True) -> str:
        return text if log == on_log_scale else ""

    tried, ceiling = run.proposals, scaled(run.log_envelope)
    layers: list[Layer] = [
        Curve(places[0], uppers[0], name=name("first hull"), color="muted", dash=True, width=1.2),
        stem(tried, ceiling, -np.inf),
        *fate_layers(tried, scaled(run.log_envelope + np.log(run.uniforms)), fate, named=not log),
        Curve(x, scaled(f.log_typed(x)), name=name("log f")),
        Markers(touched[0][0], touched[1][0], size=3, color="muted"),
        Shapes(places, uppers, at=since, hold=True, name=name("hull (tangents)"), color="proposal"),
        Shapes(
            places,
            lowers,
            at=since,
            hold=True,
            name=name("squeeze (chords)"),
            color="exact",
            width=1.5,
        ),
        Shapes(*touched, at=since, hold=True, draw="ring", size=3, color="proposal"),
    ]
    log_peak = math.log(drawing.peak_height(f, window))
    log_first = float(np.max(hulls[0].upper(places[0]))) - f.log_normalizer
    if log:
        at_starts = float(hulls[0].log_f.min()) - f.log_normalizer
        bottom = max(min(log_peak - 6, at_starts - 1), log_peak - 40)
        top = max(log_peak, min(log_first, 2 * log_peak - bottom))
        axis = Axis("log density", (bottom, top + 0.08 * (top - bottom)))
    else:
        axis = Axis("density", (0, 1.1 * math.exp(min(max(log_first, log_peak), log_peak + 1.1))))
    return Panel(
        "Log scale" if log else "Natural scale",
        Axis("x", window),
        axis,
        layers,
        alt="The target between a hull of tangents above and chords below, which close in on it "
        "as tries land between them.",
        findings=True,
    )


def _beside(points: Array, hair: float) -> tuple[float, float]:
    """Just outside the first and the last point, where the chords drop to nothing."""
    return points[0] - hair, points[-1] + hair


def _rates(run: AdaptiveRejectionRun) -> Panel:
    tries = run.proposals.size
    at = np.union1d(drawing.checkpoints(tries), np.r_[run.evaluated_at, run.evaluated_at + 1])
    at = at[at < tries].astype(np.intp)
    hull, count = np.searchsorted(run.evaluated_at, at), at + 1.0
    squeezed = run.hull_squeezed_shares
    layers = [
        Path(count, np.cumsum(run.accepted)[at] / count, at=at, name="so far", color="accept"),
        Path(count, run.hull_acceptance_rates[hull], at=at, name="this hull", color="proposal"),
        Path(count, squeezed[hull], at=at, name="by the squeeze alone", color="exact", dash=True),
    ]
    return Panel(
        "Acceptance",
        # Up to a power of 2, so that the axis stays still while n moves.
        Axis("try", (0.95, 2 ** max(1, (tries - 1).bit_length())), log=True),
        Axis("chance", (0, 1.05), steady=False),
        layers,
        alt="The exact chance that a try is accepted, and that the chords alone accept it. Both "
        "climb towards 1.",
    )


def refusal(f: Density, regions: tuple[Interval, ...]) -> Scene:
    """log f with a tangent that cuts it, its slope, and f, wide enough to show the fault."""
    low, high = f.window
    span, median = high - low, float(f.ppf(0.5))
    start, end = min(regions, key=lambda ends: max(ends[0] - median, median - ends[1]))
    reach = max(span, start - high, low - end) / 2
    start, end = max(start, min(end, low) - reach), min(end, max(start, high) + reach)
    around = drawing.spanning((low, high), (start, end), margin=0.15)
    inside_support = max(around[0], f.support[0]), min(around[1], f.support[1])
    window = drawing.spanning(inside_support, margin=0.02)

    x = np.union1d(drawing.grid(window, f), np.linspace(start, end, 60))
    x = x[np.diff(x, prepend=-np.inf) > 1e-6 * span]
    log_f = f.logpdf(x)
    log_f[~np.isfinite(log_f)] = np.nan
    middles, slopes = (x[1:] + x[:-1]) / 2, np.diff(log_f) / np.diff(x)
    layers: list[Layer] = [Curve(x, log_f, name="log f")]
    inside = np.flatnonzero((start <= middles) & (middles <= end) & np.isfinite(slopes))
    if inside.size:
        i = inside[inside.size // 2]
        tangent = log_f[i] + slopes[i] * (x - x[i])
        layers += [
            Curve(x, tangent, name="a tangent that cuts below it", color="proposal", dash=True),
            Markers([x[i]], [log_f[i]], "ring", color="proposal"),
        ]
    axis = Axis("x", window)
    height = (0, 1.15 * drawing.peak_height(f, window))
    panels = [
        Panel(
            "Log scale",
            axis,
            Axis("log density", _bulk(log_f, x, 0.02), steady=False),
            layers,
            alt="The log of the target, shaded where it bends upwards.",
            findings=True,
        ),
        Panel(
            "The slope must never rise",
            axis,
            Axis("slope of log f", _bulk(slopes, middles, 0.04), steady=False),
            [Curve(middles, slopes)],
            alt="The slope of the log of the target. It rises in the shaded places.",
            findings=True,
        ),
        Panel(
            "Natural scale",
            axis,
            Axis("density", height),
            [drawing.law_layer(f, window)],
            alt="The target, shaded where its log is not concave.",
            findings=True,
        ),
    ]
    return Scene(panels, story=Story(_ALGORITHM))


def _bulk(y: Array, x: Array, trimmed: float) -> Interval:
    """The range of a curve, less a share of its length at each extreme, such as a pole."""
    known = np.isfinite(y)
    if not known.any():
        return (-1.0, 1.0)
    even = np.interp(np.linspace(x[known][0], x[known][-1], 400), x[known], y[known])
    low, high = np.quantile(even, [trimmed, 1 - trimmed]).tolist()
    room = high - low
    low, high = max(y[known].min(), low - room), min(y[known].max(), high + room)
    return drawing.spanning((float(low), float(high)), margin=0.1)
