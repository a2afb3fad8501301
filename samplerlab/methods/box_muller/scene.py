"""Box–Muller: the unit square beside the plane, with both marginals."""

import math
from dataclasses import replace

import numpy as np

from samplerlab.scene import drawing, figures
from samplerlab.scene.layers import Array, Curve, Layer, Marks, Points, Shapes
from samplerlab.scene.model import Axis, Case, Panel, Scene, Story, Tally
from samplers.core import Interval, numerals
from samplers.direct import BoxMullerRun, radius_holding

_TURN = np.linspace(0, 2 * np.pi, 61)
_CIRCLED = 2000  # steps whose circle is drawn


def window(run: BoxMullerRun) -> Interval:
    mean, sd = run.target.mean, math.sqrt(run.target.variance)
    return mean - 4 * sd, mean + 4 * sd


def scene(run: BoxMullerRun, window: Interval, *, quote_first: bool = False) -> Scene:
    z = np.full(run.uniforms.shape, np.nan)
    z[run.accepted] = run.normals
    x, y = run.target.mean + math.sqrt(run.target.variance) * z.T
    u, v = run.uniforms.T
    kept = run.accepted if run.polar else None
    square = _disc(2 * u - 1, 2 * v - 1, run.accepted) if run.polar else _square(u, v)
    tests = [fit for fit in (run.fit, run.pairs_fit) if fit]
    notes = figures.fit_notes(min(tests, key=lambda fit: fit.p_value, default=None), sound=True)
    if quote_first:
        point = ", ".join(numerals.show(value, 7, zeros=True) for value in (x[0], y[0]))
        outcome = f"gives ({point})" if run.accepted[0] else "is rejected"
        notes.insert(0, f"The first pair {outcome}.")
    return Scene(
        [square, _plane(run, x, y, kept, window), *_marginals(run, x, y, kept, window)],
        steps=u.size,
        step_name="pair",
        story=_story(run, {"u": u, "v": v, "x": x, "y": y, "r": np.hypot(*z.T)}),
        counters=[Tally("accepted", run.accepted, share=True)] if run.polar else [],
        figures=run.figures(),
        verdict="The radius and the angle have the right laws, so x and y are independent normals.",
        notes=notes,
        layout=("0 1 2", "0 1 3"),
        widths=(5, 5, 4),
    )


def _story(run: BoxMullerRun, values: dict[str, Array]) -> Story:
    standard = run.samples is run.normals
    moved = () if standard else ("Then x ← μ + σx, y ← μ + σy",)
    outcome = ("" if standard else "μ + σz gives ") + "({x}, {y})"
    if not run.polar:
        lines = (
            "Draw u and v from Uniform(0, 1)",
            "Radius r = √(−2 ln u)",
            "Angle θ = 2πv",
            "x = r cos θ, y = r sin θ",
            *moved,
        )
        text = "u = {u} gives r = {r}, and v = {v} gives θ = {angle}°: " + outcome
        return Story(
            lines, [Case(text, len(lines) - 1)], values=values | {"angle": 360 * values["v"]}
        )
    a, b = 2 * values.pop("u") - 1, 2 * values.pop("v") - 1
    lines = (
        "Draw a and b from Uniform(−1, 1)",
        "Reject unless 0 < s = a² + b² < 1",
        "Radius r = √(−2 ln s)",
        "x = r·a/√s, y = r·b/√s",
        *moved,
    )
    cases = (
        Case("a = {a}, b = {b}, s = {s} is not within (0, 1): reject", line=1, tone="reject"),
        Case("a = {a}, b = {b}, s = {s} gives r = {r}: " + outcome, len(lines) - 1, "accept"),
    )
    return Story(lines, cases, run.accepted, values | {"a": a, "b": b, "s": a * a + b * b})


def _square(u: Array, v: Array) -> Panel:
    return Panel(
        "Two uniforms",
        Axis("u, for the radius", (0, 1)),
        Axis("v, for the angle", (0, 1)),
        [
            Points(u, v, color="muted", opacity=0.4 if u.size > 500 else None),
            Marks([u, u], [0, 1], name="same radius", color="proposal"),
            Marks([0, 1], [v, v], name="same angle", color="exact"),
            Marks([u], [v], draw="dot", color="accept"),
        ],
        alt="Pairs of uniforms fill the unit square evenly.",
        square=True,
    )


def _disc(a: Array, b: Array, accepted: Array) -> Panel:
    rejected = ~accepted
    return Panel(
        "Two uniforms",
        Axis("a", (-1, 1)),
        Axis("b", (-1, 1)),
        [
            Points(a, b, where=accepted, name="accepted", color="accept"),
            Points(a, b, where=rejected, shape="cross", name="rejected", color="reject"),
            Curve(np.cos(_TURN), np.sin(_TURN), width=1.5),
            Marks([0, a], [0, b], where=accepted, draw="arrow", color="exact", width=3, grow=True),
            Marks([a], [b], where=rejected, draw="cross", color="reject"),
        ],
        alt="Pairs of uniforms fill a square. Those inside its circle are accepted.",
        square=True,
    )


def _plane(run: BoxMullerRun, x: Array, y: Array, kept: Array | None, window: Interval) -> Panel:
    mean, sd = run.target.mean, math.sqrt(run.target.variance)
    radius = np.hypot(x[:_CIRCLED] - mean, y[:_CIRCLED] - mean)[:, None]
    wide = sd * radius_holding(0.95)
    return Panel(
        "Two normals",
        Axis("x", window),
        Axis("y", window),
        [
            Points(x, y, where=kept, color="accept", opacity=0.3 if x.size > 500 else None),
            Curve(
                mean + wide * np.cos(_TURN),
                mean + wide * np.sin(_TURN),
                name="holds 95%",
                width=1.2,
                dash=True,
            ),
            Shapes(
                mean + radius * np.cos(_TURN),
                mean + radius * np.sin(_TURN),
                where=kept,
                color="proposal",
            ),
            Marks(
                [mean, x], [mean, y], where=kept, draw="arrow", color="exact", width=3, grow=True
            ),
        ],
        alt="A round cloud of points, densest at its centre.",
        square=True,
    )


def _marginals(
    run: BoxMullerRun, x: Array, y: Array, kept: Array | None, window: Interval
) -> list[Panel]:
    mean, sd = run.target.mean, math.sqrt(run.target.variance)
    places = (mean - 3 * sd, mean, mean + 3 * sd)
    ticks = {place: numerals.show(place, numerals.digits_for(place, sd, 2)) for place in places}
    panels = []
    for name, values in (("x", x), ("y", y)):
        panel = drawing.histogram_panel(values, run.target, window, where=kept, name="normal")
        layers: list[Layer] = [
            *panel.layers,
            Marks([values], [0], where=kept, draw="dot", color="exact"),
        ]
        panels.append(
            replace(
                panel,
                title=f"{name} alone",
                x=Axis(name, window, ticks=ticks if abs(mean) < 300 * sd else None),
                layers=layers,
            )
        )
    return panels
