"""Squeezed rejection: three kinds of point, the histogram, and the evaluations of f."""

import math

import numpy as np

from samplerlab import numerals
from samplerlab.layers import Array, Curve, Layer, Marks, Path, Points, Shape
from samplerlab.scene import Axis, Case, Figure, Panel, Scene, Story, Tally
from samplerlab.scenes import drawing, figures
from samplerlab.scenes.accept_reject import BAR, exp, log_unit, outline
from samplers.densities.base import Interval
from samplers.ratio import log_ratio
from samplers.rejection.squeezed import SqueezedRejectionRun

_ALGORITHM = (
    "Draw x from g, u from U(0, 1)",
    "If u ≤ s(x) / (M g(x)), accept x",
    "Otherwise evaluate f(x), and",
    "  if u ≤ f(x) / (M g(x)), accept x",
    "  otherwise reject x",
)
_CASES = (
    Case("x = {x}, u = {u} ≤ s/(Mg) = {s}: accept without evaluating f", 1, "accept"),
    Case("x = {x}, u = {u} > s/(Mg) = {s}, so evaluate f. u ≤ f/(Mg) = {p}: accept", 3, "accept"),
    Case("x = {x}, u = {u} > s/(Mg) = {s}, so evaluate f. u > f/(Mg) = {p}: reject", 4, "reject"),
)
_KINDS: tuple[tuple[str, Shape, str], ...] = (
    ("squeezed", "dot", "exact"),
    ("accepted by f", "triangle", "accept"),
    ("rejected", "cross", "reject"),
)


def fates(squeezed: Array, accepted: Array) -> Array:
    """0 for a try that the squeeze accepts, 1 if f accepts it, 2 if it is rejected."""
    return (2 - squeezed.astype(np.uint8) - accepted).astype(np.uint8)


def fate_layers(x: Array, y: Array, fate: Array, *, named: bool = True) -> list[Layer]:
    """The cloud of tries in its three kinds, and the current try."""
    layers: list[Layer] = []
    for code, (name, shape, color) in enumerate(_KINDS):
        where = fate == code
        layers += [
            Points(x, y, shape=shape, where=where, name=name if named else "", color=color),
            Marks([x], [y], draw=shape, where=where, color=color),
        ]
    return layers


def scene(run: SqueezedRejectionRun, window: Interval) -> Scene:
    f, g, x = run.target, run.proposal, run.proposals
    fate = fates(run.squeezed, run.accepted)
    with np.errstate(invalid="ignore"):
        squeeze = exp(run.squeeze.log_values(x) - g.logpdf(x) - run.log_M)
    values = {"x": x, "u": run.uniforms, "s": squeeze, "p": exp(log_ratio(f, g, x) - run.log_M)}
    return Scene(
        [_cloud(run, window, fate), _histogram(run, window), _cost(run)],
        steps=x.size,
        step_name="try",
        story=Story(_ALGORITHM, _CASES, fate, values),
        counters=[
            Tally("accepted", run.accepted, share=True),
            Tally("f not needed", run.squeezed, share=True),
        ],
        figures=_figures(run),
        heights=(4, 3),
        verdict="s ≤ f ≤ Mg everywhere, so the draws follow the target exactly. "
        "The squeeze changes only their cost.",
        notes=figures.fit_notes(run.fit, sound=not run.findings),
    )


def _cloud(run: SqueezedRejectionRun, window: Interval, fate: Array) -> Panel:
    f, g, unit = run.target, run.proposal, log_unit(run)  # type: ignore[arg-type]
    places = drawing.grid(window, f, g)
    if not f.discrete:
        corners = np.array([k for k in run.squeeze.knots if window[0] < k < window[1]])
        places = np.unique([*places, *corners, *(corners - 1e-7 * (window[1] - window[0]))])
    x, target = outline(places, exp(f.log_typed(places) - unit), f.discrete)
    _, envelope = outline(places, exp(run.log_M + g.logpdf(places) - unit), f.discrete)
    _, squeeze = outline(places, exp(run.squeeze.log_values(places) - unit), f.discrete)

    tried = run.proposals
    ceiling = exp(run.log_M + g.logpdf(tried) - unit)
    if f.discrete:
        tried = tried + 0.94 * BAR * (np.arange(tried.size) * 0.6180339887 % 1 - 0.5)
    layers = [
        Marks([tried, tried], [0, ceiling], color="muted", width=1.5, grow=True),
        *fate_layers(tried, run.uniforms * ceiling, fate),
        Curve(x, squeeze, name="squeeze s", color="exact"),
        Curve(x, target, name="target f"),
        Curve(x, envelope, name="envelope Mg", color="proposal", dash=not f.discrete),
    ]
    top_of_f = drawing.peak_height(f, window) * math.exp(f.log_normalizer - unit)
    top_of_Mg = drawing.peak_height(g, window) * float(exp(run.log_M - unit))
    top_of_s = float(np.max(squeeze, initial=0.0, where=squeeze < 3 * top_of_f))
    top = 1.15 * max(top_of_f, top_of_s, min(top_of_Mg, 30 * top_of_f))
    return Panel(
        "Tries",
        Axis("x", drawing.spanning(window, margin=0.01), integer=f.discrete),
        Axis("height u·M·g(x)" + (" ÷ ∫f" if unit else ""), (0, top)),
        layers,
        alt="Points spread evenly under the envelope. Those under the squeeze are accepted at "
        "once, those between the squeeze and the target after evaluating it.",
        findings=True,
    )


def _histogram(run: SqueezedRejectionRun, window: Interval) -> Panel:
    over, top = [], 0.0
    if run.law is not None and run.law is not run.target:
        style = {"color": "warning", "dash": True, "spoiler": True}
        over = [drawing.law_layer(run.law, window, name="real law", **style)]
        top = drawing.peak_height(run.law, window)
    return drawing.histogram_panel(
        run.proposals, run.target, window, title="Accepted", where=run.accepted, over=over, top=top
    )


def _cost(run: SqueezedRejectionRun) -> Panel:
    n = run.proposals.size
    at, ends = drawing.checkpoints(n), np.array([0.0, n])
    layers = [
        Curve(ends, ends, name="no squeeze", color="muted", dash=True),
        Curve(ends, ends * (1 - run.exact_saved_share), name="exact", color="exact", spoiler=True),
        Path(at + 1.0, np.cumsum(~run.squeezed)[at], at=at, name="this run", color="accept"),
    ]
    return Panel(
        "Cost",
        Axis("tries", (0, n)),
        Axis("evaluations of f", (0, 1.02 * n), steady=False),
        layers,
        alt="The number of evaluations of f as the tries go by, with and without the squeeze.",
    )


def _figures(run: SqueezedRejectionRun) -> list[Figure]:
    n = run.proposals.size
    saved = figures.rate_figure("Evaluations saved", run.saved_share, run.exact_saved_share, n)
    expected = n * (1 - run.exact_saved_share)
    return [
        saved,
        Figure(
            "Evaluations of f", numerals.show(run.evaluations), expected, n * (saved.error or 0)
        ),
        figures.rate_figure("Acceptance rate", run.acceptance_rate, run.exact_acceptance_rate, n),
        *figures.moment_figures(run.samples, run.target),
        figures.fit_figure(run.fit),
    ]
