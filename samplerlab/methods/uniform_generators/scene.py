"""Uniform generators: the numbers one by one, in pairs and in triples."""

from dataclasses import replace

import numpy as np

from samplerlab.scene import drawing
from samplerlab.scene.early_ranges import time_axis
from samplerlab.scene.layers import Array, Layer, Marks, Path, Points, Rule
from samplerlab.scene.model import Axis, Case, Figure, Panel, Scene, Story
from samplers.densities import Fit
from samplers.direct import UniformGeneratorRun, pair_figures, triple_figures

Direction = tuple[float, float, float]

_TOLD = 10_000  # steps whose states are sent with all their digits
_UNIT = (0.0, 1.0)
_CORNER = (1.0, 0.62, 0.45)


def numbers(run: UniformGeneratorRun) -> Scene:
    rows = pair_figures(run)
    off = _failed(run.fit, run.pairs_fit)
    if abs(run.correlation or 0) > 2 * run.correlation_error:
        off.append("The correlation")
    return _scene(run, [_pairs(run), _histogram(run), _sequence(run)], rows, off)


def triples(run: UniformGeneratorRun) -> Scene:
    rows = triple_figures(run)
    off = _failed(run.fit, run.pairs_fit, run.triples_fit)
    return _scene(run, [_cube(run), _histogram(run), _pairs(run)], rows, off)


def _failed(*fits: Fit | None) -> list[str]:
    return ["A p-value" for fit in fits if fit and fit.p_value < 0.05]


def _scene(
    run: UniformGeneratorRun, panels: list[Panel], rows: list[Figure], off: list[str]
) -> Scene:
    """`off` names those of the rows that look wrong."""
    notes = []
    if off and not run.findings:
        notes.append(f"{off[0]} is off, as it is by chance in some sound runs. Try a new draw.")
    verdict = "PCG64, NumPy's generator, has no known flaw that a run of this length could show."
    if run.planes:
        verdict = (
            "The generator takes long to repeat itself. Its triples of values all lie on parallel "
            f"planes, but here those are only {run.planes[3].gap:.2g} apart. Demanding simulations "
            "still call for a modern generator such as PCG64."
        )
    if run.generator == "logistic" and run.cycle and run.cycle.tail > run.samples.size:
        notes.append(f"Rounding sends it into a cycle at step {run.cycle.tail:,}.")
    return Scene(
        panels,
        steps=run.samples.size,
        step_name="step",
        story=_story(run),
        figures=rows,
        verdict=verdict,
        notes=notes,
    )


def _story(run: UniformGeneratorRun) -> Story:
    u = run.samples
    if run.generator == "pcg64":
        lines = (
            "x ← (a·x + c) mod 2¹²⁸",
            "Fold x to 64 bits, and rotate them",
            "u = the top 53 bits / 2⁵³",
        )
        return Story(lines, [Case("u = {u}", line=2)], values={"u": u})
    states = [str(x) for x in (run.start, *run.states[:_TOLD].tolist())]
    values = {"before": states[:-1], "x": states[1:], "u": u}
    if run.constants:
        a, c, m = run.constants
        step = f"({a} × {{before}} + {c})" if c else f"{a} × {{before}}"
        case = Case(f"{step} mod {m} = {{x}}, so u = {{u}}", line=1)
        lines = ("Start from x = seed mod m", "x ← (a·x + c) mod m", "u = x / m")
    elif run.generator == "logistic":
        case = Case("x = {before} becomes 4x(1 − x) = {x}, so u = {u}", line=1)
        output = "u = x" if u is run.states else "u = (2/π)·asin √x"
        lines = ("Start from any x in (0, 1)", "x ← 4x(1 − x)", output)
    else:
        case = Case("x = {before} becomes 2x mod 1 = {x}", line=1)
        gap = "The new last binary digit is " + ("0" if run.cycle else "random")
        lines = ("Start from any x in (0, 1)", "x ← 2x mod 1", gap)
    return Story(lines, [case], values=values)  # type: ignore[arg-type]


def _earlier(u: Array, lag: int) -> Array:
    return np.concatenate([np.full(lag, np.nan), u])[: u.size]


def _histogram(run: UniformGeneratorRun) -> Panel:
    flat = run.law.variance < 0.1
    panel = drawing.histogram_panel(
        run.samples, run.law, _UNIT, title="Values", name="uniform" if flat else "Beta(½, ½)"
    )
    layers = [*panel.layers]
    if not flat:
        layers.append(Rule(y=1.0, name="uniform", color="muted"))
    top = 2.0 if flat else 4.0
    if run.findings and flat:
        edges = drawing.bin_edges(run.law, _UNIT, run.samples.size)
        top = max(top, 1.1 * float(np.histogram(run.samples, edges, density=True)[0].max()))
    return replace(panel, x=Axis("u", _UNIT), y=Axis("density", (0, top)), layers=layers)


def _sequence(run: UniformGeneratorRun) -> Panel:
    cycle, shown = run.cycle, 100
    repeats: list[Layer] = []
    if cycle and cycle.tail + cycle.period <= 400:
        shown = max(shown if cycle.period == 1 else 40, cycle.tail + round(2.3 * cycle.period))
        starts = range(cycle.tail, shown, cycle.period)[: 1 if cycle.period == 1 else 20]
        name = "stuck from here" if cycle.period == 1 else "the cycle begins"
        repeats = [
            Rule(x=start, name=name * (i == 0), color="warning", spoiler=True)
            for i, start in enumerate(starts)
        ]
    u = run.samples[:shown]
    step = np.arange(1, u.size + 1)
    return Panel(
        f"The first {u.size}",
        time_axis("step", u.size),
        Axis("u", (-0.04, 1.04)),
        [
            Path(step, u, color="muted", width=0.8, opacity=0.6),
            Points(step, u, color="accept", size=2.2 if u.size <= 120 else 1.5),
            *repeats,
            Marks([step], [u], draw="ring", color="exact"),
        ],
        alt="The first values in the order in which they came.",
    )


def _pairs(run: UniformGeneratorRun) -> Panel:
    u = run.samples
    before = _earlier(u, 1)
    known = ~np.isnan(before)
    return Panel(
        "Successive pairs",
        Axis("one value", _UNIT),
        Axis("the next", _UNIT),
        [
            Points(before, u, where=known, color="accept"),
            Marks([before, before, 0], [0, u, u], where=known, color="muted", width=1.5, grow=True),
            Marks([before], [u], where=known, draw="dot", color="exact"),
            Marks(
                [u[:1], u[:1]], [0, 0.5], color="muted", dash=True, label="a pair needs one more"
            ),
        ],
        alt="Each value against the next. Independent uniforms fill the square evenly.",
        square=True,
    )


def directions(run: UniformGeneratorRun) -> dict[str, Direction]:
    """Ways to look at the cube. Along any direction within the planes, they are seen edge on."""
    views = {"Corner": _CORNER, "Top": (0.0, -1e-6, 1.0)}
    if not run.planes:
        return views
    planes = run.planes[3]
    normal = np.array(planes.normal, dtype=float) * planes.gap
    x, y, z = (_CORNER - normal * (normal @ _CORNER)).tolist()
    edge_on = {"Edge on": (x, y, z)}
    return edge_on | views if planes.gap > 0.01 else views | edge_on


def _cube(run: UniformGeneratorRun) -> Panel:
    u = run.samples
    first = _earlier(u, 2)
    size = 1.0 if u.size > 3000 else None
    return Panel(
        "Successive triples (drag to turn)",
        Axis("1st", _UNIT),
        Axis("2nd", _UNIT),
        [Points(first, _earlier(u, 1), u, size=size, where=~np.isnan(first), color="accept")],
        alt="Three successive values as a point in a cube. Independent uniforms fill it evenly.",
        cube=directions(run),
    )
