"""Von Mises under two exponentials: on the line, round the circle, and against κ."""

import math
from dataclasses import replace

import numpy as np

from samplerlab.scene import drawing, figures
from samplerlab.scene.layers import Array, Curve, Markers, Marks
from samplerlab.scene.model import Axis, Case, Panel, Scene, Story, Tally
from samplerlab.scene.rejection_panels import decided, stem
from samplers.core import Interval
from samplers.rejection import TailoredVonMisesRun

_ALGORITHM = (
    "Draw an exponential distance d",
    "Set x = mean ± d, by a fair coin",
    "Draw u from Uniform(0, 1)",
    "If u ≤ f(x) / envelope(x), accept x",
    "Otherwise reject x",
)
_CASES = (
    Case("d = {d}, x = {x}, u = {u} > f/envelope = {p}: reject", 4, "reject"),
    Case("d = {d}, x = {x}, u = {u} ≤ f/envelope = {p}: accept", 3, "accept"),
)
_RING = 0.8  # the radius of the circle that heights stand on


def window(run: TailoredVonMisesRun) -> Interval:
    reach = min(math.pi * (1 if run.envelope.truncated else 1.3), 8 / math.sqrt(run.kappa))
    reach = max(reach, 1e3 * math.ulp(run.mean))
    return run.mean - reach, run.mean + reach


def scene(run: TailoredVonMisesRun, window: Interval) -> Scene:
    d = np.abs(run.offsets)
    ceiling = run.envelope.height(d)
    values = {"d": d, "x": run.proposals, "u": run.uniforms, "p": run.accept_probability}
    near = np.linspace(window[0] - run.mean, window[1] - run.mean, 401)
    corners = [0, -math.pi, math.pi, -math.pi - 1e-7, math.pi + 1e-7]
    offsets = np.unique(np.r_[near, np.linspace(-math.pi, math.pi, 361), corners])
    top = min(float(run.envelope.height(np.zeros(1))[0]), 30.0)
    panels = [
        _line(run, window, offsets[(near[0] <= offsets) & (offsets <= near[-1])], ceiling, top),
        _circle(run, offsets[np.abs(offsets) <= math.pi], ceiling, top),
        drawing.histogram_panel(
            run.proposals, run.target, window, title="Accepted", where=run.accepted
        ),
        _rates(run),
    ]
    return Scene(
        panels,
        steps=d.size,
        step_name="try",
        story=Story(_ALGORITHM, _CASES, run.accepted, values),
        counters=[Tally("accepted", run.accepted, share=True)],
        figures=run.figures(),
        layout=("0 0 1", "2 3 1"),
        widths=(5, 7, 6),
        heights=(3, 2),
        verdict="The two exponentials cover f on the whole circle, so the draws are exact.",
        notes=figures.fit_notes(run.fit, sound=not run.findings),
    )


def _line(
    run: TailoredVonMisesRun, window: Interval, offsets: Array, ceiling: Array, top: float
) -> Panel:
    x, tried = run.mean + offsets, run.proposals
    touching = run.tangent * np.array([-1.0, 1.0])
    layers = [
        stem(tried, ceiling),
        *decided(tried, run.uniforms * ceiling, run.accepted),
        Curve(x, run.envelope.target_height(offsets), name="target f"),
        Curve(x, run.envelope.height(offsets), name="envelope", color="proposal", dash=True),
        Markers(
            run.mean + touching, run.envelope.target_height(touching), "ring", color="proposal"
        ),
    ]
    return Panel(
        "Tries",
        Axis("x", window),
        Axis("height ÷ peak of f", (0, 1.08 * top)),
        layers,
        alt="Points spread evenly under two opposed exponentials. Those under f are accepted.",
        findings=True,
    )


def _circle(run: TailoredVonMisesRun, offsets: Array, ceiling: Array, top: float) -> Panel:
    def polar(offset: Array, height: Array | float) -> tuple[Array, Array]:
        radius = _RING + height / top
        return radius * np.cos(run.mean + offset), radius * np.sin(run.mean + offset)

    x, y = polar(run.offsets, run.uniforms * ceiling)
    outer = polar(offsets, np.minimum(run.envelope.height(offsets), top))
    inner = polar(offsets, run.envelope.target_height(offsets))
    quarters = np.arange(4) * math.pi / 2
    layers = [
        Curve(*polar(offsets, 0.0), color="muted", width=1.2),
        Marks([0, x], [0, y], color="muted", width=1.5, grow=True),
        *decided(x, y, run.accepted, named=False),
        Curve(*inner),
        Curve(*outer, color="proposal", dash=True),
        Markers(
            0.72 * _RING * np.cos(quarters) - 0.14 * _RING,
            0.72 * _RING * np.sin(quarters) - 0.14 * _RING,
            size=0,
            labels=("0", "π/2", "π", "3π/2"),
            color="muted",
        ),
    ]
    across, up = (np.concatenate(pair) for pair in zip(inner, outer, strict=True))
    return Panel(
        "Round the circle",
        Axis("", drawing.spanning((across.min(), across.max()), margin=0.06), ticks={}),
        Axis("", drawing.spanning((up.min(), up.max()), margin=0.08), ticks={}),
        layers,
        alt="The same tries wrapped round a circle: x is the angle, and heights point outwards.",
        square=True,
    )


def _rates(run: TailoredVonMisesRun) -> Panel:
    rates = run.rate_curves
    layers = [
        Curve(rates.kappa, rates.safe, name="safe tangent", color="proposal"),
        Curve(rates.kappa, rates.least_area, name="least area", color="extra", dash=True),
        Curve(rates.kappa, rates.box, name="box", color="muted"),
        Markers([run.kappa], [run.acceptance_rate], color="accept"),
    ]
    return Panel(
        "Acceptance",
        Axis("concentration κ", (rates.kappa[0], rates.kappa[-1]), log=True),
        Axis("rate", (0, 1.08), steady=False),
        [replace(layer, spoiler=True) for layer in layers],
        alt="The exact acceptance rate against κ. Under a box it falls to 0, but under the two "
        "exponentials it levels off at 0.76.",
    )
