"""The ratio of uniforms: the region in its rectangle, the ray of each point, the histogram."""

import math

import numpy as np

from samplerlab.scene import drawing, figures
from samplerlab.scene.layers import Array, Curve, Layer, Markers, Marks, Rule
from samplerlab.scene.model import Axis, Case, Panel, Scene, Story, Tally
from samplerlab.scene.rejection_panels import accepted_panel, cloud, current
from samplers.core import Interval, numerals
from samplers.densities import Density
from samplers.rejection import RatioOfUniformsRun, region_edge

_REACH = 1.06  # of the u axis, in widths of the rectangle


def _algorithm(shifted: bool) -> tuple[str, ...]:
    return (
        "Draw (u, v) evenly in the rectangle",
        "Set x = mode + v/u" if shifted else "Set x = v/u, the slope of its ray",
        "If u ≤ √f(x), accept x",
        "Otherwise reject x",
    )


def scene(run: RatioOfUniformsRun, window: Interval) -> Scene:
    box, f = run.rectangle, run.target
    # Lengths are as typed, unless that is too far from 1 to read off an axis.
    unit = run.u_max if abs(box.log_u_max) < 12 else 1.0
    u, v = unit * run.u, unit * run.v
    ratio = f"{numerals.show(box.centre)} + v/u" if run.shift_to_mode else "v/u"
    point = "u = {u}, v = {v}, so x = " + (f"round({ratio})" if f.discrete else ratio) + " = {x}."
    cases = (
        Case(point + " u > √f(x) = {root}: reject", 3, "reject"),
        Case(point + " u ≤ √f(x) = {root}: accept", 2, "accept"),
    )
    values = {"u": u, "v": v, "x": run.proposals, "root": unit * run.u_limit}
    width, bottom, top = (_typed(run, side) for side in (1.0, box.left, box.right))
    notes = [f"The rectangle is 0 < u ≤ {width}, {bottom} ≤ v ≤ {top}."]
    notes += figures.fit_notes(run.fit, sound=not run.findings)
    if unit != run.u_max:
        notes.append("The pictures scale f to a peak of 1, to keep the axes readable.")
    hidden = float(f.cdf(window[0])), float(f.sf(window[1]))
    if max(hidden) > 0.1:
        left, right = (numerals.show(100 * share) for share in hidden)
        notes.append(
            f"The window hides some of the law: {left}% to the left, {right}% to the right."
        )
    return Scene(
        [_plane(run, unit, u, v), accepted_panel(run, window), _heights(run, unit, window)],
        steps=u.size,
        step_name="try",
        story=Story(_algorithm(run.shift_to_mode), cases, run.accepted, values),
        counters=[Tally("accepted", run.accepted, share=True)],
        figures=run.figures(),
        heights=(4, 3),
        verdict="The rectangle holds the whole region, so the accepted ratios v/u follow the "
        "target exactly.",
        notes=notes,
    )


def _rays(f: Density, *more: float) -> Array:
    """Values of x that trace the whole edge of the region, far tails included."""
    tail = np.geomspace(1e-10, 0.01, 90)
    parts = [f.ppf(tail), f.isf(tail), f.ppf(np.linspace(0.01, 0.99, 200)), np.array(more)]
    x = np.unique(np.concatenate([*parts, drawing.grid(drawing.window_of(f), f)]))
    x = x[np.isfinite(x)]
    if f.discrete:  # an integer's share of the region is a triangle
        x = np.round(x)
        return np.unique([x - 0.501, x - 0.499, x + 0.499, x + 0.501])
    return x


def _region(u: Array, v: Array) -> Curve:
    """The edge, closed at the origin."""
    known = np.isfinite(u + v)
    return Curve(np.pad(u[known], 1), np.pad(v[known], 1), fill=0.0, name="region u ≤ √f")


def _plane(run: RatioOfUniformsRun, unit: float, u: Array, v: Array) -> Panel:
    box = run.rectangle
    low, high = unit * box.left, unit * box.right
    across, up = region_edge(run.target, _rays(run.target, *box.touches), box.centre, box.log_u_max)
    sides = unit * np.array([0.0, 1, 1, 0, 0]), np.array([low, low, high, high, low])
    # The ray ends where it leaves the picture.
    with np.errstate(divide="ignore"):
        stretch = _REACH * np.minimum(unit / u, np.abs(np.where(v > 0, high, low) / v))
    layers = [
        *cloud(u, v, run.accepted),
        _region(unit * across, unit * up),
        Curve(*sides, name="rectangle", color="proposal", dash=True),
        Marks([0, stretch * u], [0, stretch * v], name="ray", color="exact", grow=True),
        *current(u, v, run.accepted),
    ]
    return Panel(
        "The (u, v) plane",
        Axis("u", (-0.02 * unit, _REACH * unit)),
        Axis("v", drawing.spanning((low, high), margin=0.05), steady=False),
        layers,
        alt="Points spread evenly over a rectangle. Those inside the region are accepted, and the "
        "slope of the ray from the origin through each is its draw.",
    )


def _heights(run: RatioOfUniformsRun, unit: float, window: Interval) -> Panel:
    f, box = run.target, run.rectangle
    x = drawing.grid(window, f)
    if f.discrete:
        x = np.unique([x - 0.499, x + 0.499])
    layers: list[Layer] = [Curve(x, unit * region_edge(f, x, box.centre, box.log_u_max)[1])]
    for side, at in zip((box.left, box.right), box.touches[1:], strict=True):
        layers.append(Rule(y=unit * side, color="proposal"))
        if side and window[0] <= at <= window[1]:
            layers.append(Markers([at], [unit * side], color="exact", spoiler=True))
    return Panel(
        "What sets the rectangle's height",
        Axis("x", window, integer=f.discrete),
        Axis(
            "(x − mode)·√f" if run.shift_to_mode else "x·√f(x)",
            drawing.spanning((unit * box.left, unit * box.right), margin=0.12),
            steady=False,
        ),
        layers,
        alt="The height of the region's edge along each ray. Its extremes are the top and the "
        "bottom of the rectangle.",
        findings=True,
    )


def _typed(run: RatioOfUniformsRun, length: float) -> str:
    if length == 0:
        return "0"
    size = numerals.show_exp(run.rectangle.log_u_max + math.log(abs(length)), 7)
    return "−" + size if length < 0 else size


def refusal(f: Density, regions: tuple[Interval, ...]) -> Scene:
    """The region running off the picture, and the two curves that have to be bounded."""
    log_unit = f.log_normalizer / 2
    bulk_u, bulk_v = region_edge(f, f.ppf(np.linspace(0.1, 0.9, 41)), 0.0, log_unit)
    pole = all(map(math.isfinite, regions[0]))
    wide, high = (3, 1.2) if pole else (1.2, 3)
    across = drawing.spanning((0.0, wide * float(bulk_u.max())), margin=0.02)
    up = drawing.spanning((0, 0), (high * bulk_v.min(), high * bulk_v.max()), margin=0.1)
    window = drawing.window_of(f)
    x = drawing.grid(window, f)
    u, v = region_edge(f, x, 0.0, log_unit)
    plane = Panel(
        "The region has no end",
        Axis("u", across),
        Axis("v", up, steady=False),
        [_region(*region_edge(f, _rays(f), 0.0, log_unit))],
        alt="The region in the (u, v) plane. It has a horn of finite area and infinite length.",
    )
    curves = [
        Panel(
            f"How far {name} reaches",
            Axis("x", window),
            Axis(title, reach, steady=False),
            [Curve(x, y)],
            alt=f"{title} against x. A rectangle exists only if this is bounded.",
            findings=pole == (name == "u"),
        )
        for name, title, reach, y in (("u", "√f(x)", across, u), ("v", "x·√f(x)", up, v))
    ]
    return Scene([plane, *curves], story=Story(_algorithm(False)))
