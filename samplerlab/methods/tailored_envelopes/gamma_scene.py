"""Gamma with a small shape: one method's tries on the log scale, and all four compared."""

import math

import numpy as np

from samplerlab.scene import drawing, figures
from samplerlab.scene.layers import SERIES, Array, Curve, Histogram, Layer, Markers, Region, Rule
from samplerlab.scene.model import Axis, Case, Figure, Panel, Scene, Story, Tally
from samplerlab.scene.rejection_panels import decided, stem
from samplers.core import Interval, numerals, rate_figure
from samplers.densities import density
from samplers.rejection import (
    ENVELOPES,
    LOG_ROUNDS_TO_ZERO,
    TailoredGammaRun,
)

_PARTS = {
    "liu-martin-syring": ("  pole: z ~ Exp(1)", "  tail: z ~ −Exp(1/α − 1)"),
    "ahrens-dieter": ("  pole: x ∝ x^(α−1), below 1", "  tail: x ~ 1 + Exp(1)"),
    "best": ("  pole: x ∝ x^(α−1), below {cut}", "  tail: x ~ {cut} + Exp(1)"),
    "kundu-gupta": ("  pole: generalised exponential", "  tail: x ~ {cut} + Exp(1)"),
}
_TRY = ": z = {z}, ln x = {log_x}, u = {u} "
_CASES = tuple(
    case
    for part in ("Pole", "Tail")
    for case in (
        Case(part + _TRY + "> f/envelope = {p}: reject", 4, "reject"),
        Case(part + _TRY + "≤ f/envelope = {p}: accept", 3, "accept"),
    )
)
_Z = "z = −α ln x"
_SHAPES = np.concatenate([np.geomspace(1e-3, 0.1, 30)[:-1], np.linspace(0.1, 0.999, 70)])
_OBSERVED = np.array([0.005, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9])


def window(run: TailoredGammaRun) -> Interval:
    return (-0.3 - 3.5 * run.shape, 6.0)


def draws(run: TailoredGammaRun, window: Interval) -> Scene:
    log_x, envelope = run.log_proposals, run.envelope
    z = -run.shape * log_x
    values = {"z": z, "log_x": log_x, "u": run.uniforms, "p": run.accept_probability}
    algorithm = (
        "Pick a part by its area:",
        *(line.format(cut=numerals.show(envelope.cut, 3)) for line in _PARTS[run.method]),
        "If u ≤ f / envelope, accept ln x",
        "Otherwise reject it",
    )
    case = 2 * run.from_tail + run.accepted
    places = np.concatenate([np.linspace(*window, 400), run.shape * np.linspace(-4, 6, 200)])
    places = np.unique(places.clip(*window))
    return Scene(
        [_cloud(run, z, window, places), _histogram(run, z, window, places), _zeros(run)],
        steps=z.size,
        step_name="try",
        story=Story(algorithm, _CASES, case, values),
        counters=[
            Tally("accepted", run.accepted, share=True),
            Tally("would round to 0", run.accepted & (log_x < LOG_ROUNDS_TO_ZERO)),
        ],
        figures=run.figures(),
        heights=(4, 3),
        verdict="The envelope covers the target, and ln x is kept rather than x, "
        "so the draws are exact at any shape.",
        notes=figures.fit_notes(run.fit, sound=True),
    )


def _cloud(run: TailoredGammaRun, z: Array, window: Interval, places: Array) -> Panel:
    ceiling, outline = run.z_envelope(z), run.z_envelope(places)
    layers = [
        stem(z, ceiling),
        *decided(z, run.uniforms * ceiling, run.accepted),
        Curve(places, run.z_kernel(places), name="target"),
        Curve(places, outline, name="envelope", color="proposal", dash=True),
    ]
    return Panel(
        run.envelope.title,
        Axis(_Z, window),
        Axis("height", (0, 1.1 * float(outline.max()))),
        layers,
        alt="Points spread evenly under the envelope, on the log scale. Those under the target "
        "are accepted.",
    )


def _histogram(run: TailoredGammaRun, z: Array, window: Interval, places: Array) -> Panel:
    width = np.diff(drawing.bin_edges(density("Normal(0, 1)"), window, run.log_samples.size))[0]
    # One edge is at 0, where the density jumps as the shape goes to 0.
    edges = width * np.arange(math.floor(window[0] / width), math.ceil(window[1] / width) + 1)
    heights = run.z_density(places)
    layers: list[Layer] = [
        Histogram(z, edges, where=run.accepted, color="accept"),
        Curve(places, heights, name="true density"),
    ]
    if (underflow := -run.shape * LOG_ROUNDS_TO_ZERO) < window[1]:
        layers.insert(0, Region(underflow, math.inf, name="x rounds to 0", color="muted"))
    return Panel(
        "Accepted",
        Axis(_Z, window),
        Axis("density", (0, 1.2 * float(heights.max()))),
        layers,
        alt="A histogram of the accepted draws on the log scale, under their true density.",
    )


def _zeros(run: TailoredGammaRun) -> Panel:
    shapes = np.geomspace(1e-5, 1, 150)
    shares = run.exact_zero_shares(shapes)
    layers = [
        Curve(shapes, shares, name="exact", color="exact", spoiler=True),
        Markers([run.shape], [run.ordinary_zero_share], name="NumPy", color="extra", spoiler=True),
    ]
    return Panel(
        "Share that rounds to 0",
        Axis("shape α", (shapes[0], 1), log=True),
        Axis("share", (-0.05, 1.05), steady=False),
        layers,
        alt="The share of draws that an ordinary generator rounds to 0, against the shape.",
    )


def comparison(run: TailoredGammaRun) -> Scene:
    n = run.accepted.size
    observed = run.observed_rates([run.shape], n)
    rows = [
        rate_figure(f"{i}. {ENVELOPES[method].title}", float(observed[method][0]), rate, n)
        for i, (method, rate) in enumerate(run.ranking.items(), start=1)
    ]
    first, *_, last = (ENVELOPES[method].title for method in run.ranking)
    weight = float(run.mixing_weights(run.shape)[0])
    curves = run.exact_rates(_SHAPES), run.mixing_weights(_SHAPES)
    return Scene(
        [_rates(run, *curves), _waste(run, *curves), _chances(run)],
        figures=[*rows, Figure("r (not a rate)", None, weight)],
        verdict=f"At α = {numerals.show(run.shape)}, {first} accepts most and {last} least.",
        notes=[
            "Lines are exact and dots observed. "
            "r is the weight of one part of the Liu–Martin–Syring envelope. "
            "Its acceptance rate is Γ(1 + α)·r."
        ],
    )


def _rates(run: TailoredGammaRun, exact: dict[str, Array], weights: Array) -> Panel:
    observed = run.observed_rates(_OBSERVED, min(run.accepted.size, 20_000))
    layers: list[Layer] = [Rule(x=run.shape, label="α", color="muted")]
    for (method, kind), color in zip(ENVELOPES.items(), SERIES, strict=False):
        layers += [
            Curve(_SHAPES, exact[method], name=kind.title, color=color),
            Markers(_OBSERVED, observed[method], size=3.5, color=color),
        ]
    layers.append(Curve(_SHAPES, weights, name="r", color="warning", dash=True, width=1.5))
    return Panel(
        "Acceptance",
        Axis("shape α", (0, 1)),
        Axis("acceptance rate", (0.4, 1.02), steady=False),
        layers,
        alt="The acceptance rate of the four methods against the shape.",
    )


def _waste(run: TailoredGammaRun, exact: dict[str, Array], weights: Array) -> Panel:
    layers: list[Layer] = [
        Curve(_SHAPES, (1 - exact[method]) / _SHAPES, color=color)
        for method, color in zip(ENVELOPES, SERIES, strict=False)
    ]
    layers += [
        Curve(_SHAPES, (1 - weights) / _SHAPES, color="warning", dash=True, width=1.5),
        Rule(x=run.shape, color="muted"),
    ]
    return Panel(
        "Small shapes, magnified",
        Axis("shape α", (_SHAPES[0], 1), log=True),
        Axis("rejection rate ÷ α", (0, 1.05), steady=False),
        layers,
        alt="The rejection rate over the shape, which tells the methods apart at tiny shapes.",
    )


def _chances(run: TailoredGammaRun) -> Panel:
    layers = []
    for kind, color in zip(ENVELOPES.values(), SERIES, strict=False):
        envelope = kind(run.shape)
        x = np.sort([*np.linspace(1e-3, 4, 200), envelope.cut - 1e-6, envelope.cut + 1e-6])
        layers.append(Curve(x, np.exp(envelope.log_ratio(np.log(x))), color=color))
    return Panel(
        "Where each one rejects",
        Axis("x", (0, 4)),
        Axis("f / envelope", (0, 1.05), steady=False),
        layers,
        alt="The chance that each method keeps a proposal at x.",
    )
