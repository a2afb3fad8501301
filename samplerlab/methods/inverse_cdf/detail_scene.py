"""Inversion close up: the cut points of a discrete law, and the error for a continuous one."""

import math

import numpy as np

from samplerlab.methods.inverse_cdf.story import story, verdict
from samplerlab.scene import drawing
from samplerlab.scene.layers import Curve, Layer, Markers, Marks, Points, Rule
from samplerlab.scene.model import Axis, Figure, Panel, Scene
from samplers.core import Interval, numerals, rate_figure
from samplers.densities import family
from samplers.direct import InverseCdfRun, largest_rational_error, rational_error, rational_T

_MOST_ROWS, _MOST_LABELS = 60, 16
#: Tail probabilities p for which 1 − p is exact, down to the smallest that a uniform can leave.
_TAILS = np.unique(np.round(np.geomspace(1, 2.0**52, 400))) * 2.0**-53
_NO_ERROR = 1e-17


def scene(run: InverseCdfRun, window: Interval) -> Scene:
    if run.target.discrete:
        return _cut_points(run, window)
    return _rational(run) if run.method == "rational" else _error(run)


def _cut_points(run: InverseCdfRun, window: Interval) -> Scene:
    table, u, x = run.cut_points, run.uniforms, run.draws
    assert table is not None
    if run.exact_hang_rate:
        values, cuts = table.values, table.cuts
    else:
        inside = (table.values >= window[0]) & (table.values <= window[1])
        few = 0 < inside.sum() <= 600 and table.before + 1 - table.cuts[-1] < 1e-4
        values = table.values[inside] if few else drawing.grid(window, run.target)
        cuts = run.target.cdf(values)
    starts = np.r_[0.0 if run.exact_hang_rate else run.target.cdf(values[0] - 1), cuts[:-1]]
    gaps = np.full(values.size, np.nan)
    ended = np.isfinite(x)
    layers: list[Layer] = [
        Curve(np.c_[starts, cuts, gaps].ravel(), np.repeat(values, 3), name="its piece", width=3),
        Points(u, x, where=ended, color="accept", size=2.0),
        Marks([u, u, 0], [-math.inf, x, x], where=ended, draw="arrow", color="exact", grow=True),
    ]
    seen = (values >= window[0]) & (values <= window[1])
    if seen.sum() <= _MOST_LABELS:
        labels = [numerals.show(cut) for cut in cuts[seen].tolist()]
        layers.append(Markers(cuts[seen], values[seen], size=3.5, labels=labels, name="cut F(x)"))
    panel = Panel(
        "The unit interval, cut into pieces",
        Axis("u", (0, 1.1), ticks={i / 5: f"{i / 5:g}" for i in range(6)}),
        Axis("x", window, integer=True),
        layers,
        alt="For each value x, the piece of the unit interval whose uniforms give that value.",
    )
    every = values.size // _MOST_ROWS + 1
    reached = run.shares_up_to(values[::every])
    rows = zip(values[::every].tolist(), reached.tolist(), cuts[::every].tolist(), strict=True)
    return Scene(
        [panel],
        steps=u.size,
        story=story(run),
        figures=[rate_figure(f"x ≤ {k:,.0f}", share, cut, u.size) for k, share, cut in rows],
        columns=("Share", "Cut point"),
        verdict=verdict(run),
    )


def _error(run: InverseCdfRun) -> Scene:
    f, panels = run.target, []
    for side, name, u in (("Left", "u", _TAILS), ("Right", "1 − u", 1 - _TAILS)):
        error, grain = np.clip(run.tail_errors(u), _NO_ERROR, 1)
        layers = [
            Curve(
                _TAILS, grain, name="limit of the arithmetic", color="muted", dash=True, width=1.5
            ),
            Curve(_TAILS, error, name="this method", color="accept", width=1.6),
        ]
        panels.append(
            Panel(
                f"{side} tail",
                Axis(name, (1e-16, 0.5), log=True),
                Axis(
                    f"|F(x) − u| / {name if side == 'Left' else f'({name})'}",
                    (_NO_ERROR, 3),
                    log=True,
                ),
                layers,
                alt="How far F(x) is from u, as a share of the tail's probability.",
            )
        )
    far = 2.0**-40
    levels = {"2⁻⁴⁰": far, "0.025": 0.025, "0.9": 0.9, "0.975": 0.975, "1 − 2⁻⁴⁰": 1 - far}
    rows = [
        Figure(
            f"u = {label}",
            numerals.show(float(run.quantile(u)), 9),
            numerals.show(float(f.ppf(u) if u <= 0.5 else f.isf(1 - u)), 9),
        )
        for label, u in levels.items()
    ]
    return Scene(
        panels,
        figures=rows,
        columns=("Drawn x", "F⁻¹(u)"),
        verdict="The error is measured against the tail's own probability, so it shows the far "
        "tails too. The dashed line is how much F changes between two neighbouring "
        "numbers of the computer.",
        layout=("0 1",),
    )


def _rational(run: InverseCdfRun) -> Scene:
    largest, at = largest_rational_error()
    normal = family("normal", 0, 1)
    error = rational_error(_TAILS)
    peak = float(np.copysign(largest, np.interp(at, _TAILS, error)))
    accuracy = Panel(
        "Error of the approximation T",
        Axis("u", (1e-16, 0.5), log=True),
        Axis("T(u) + Φ⁻¹(u)", (-1.4 * largest, 1.4 * largest)),
        [
            Rule(y=0.0, color="muted"),
            Curve(_TAILS, error, color="accept"),
            Markers([at], [peak], name=f"largest: {largest:.6g}", color="exact", spoiler=True),
        ],
        alt="The error of the rational approximation swings about zero and never passes 0.003.",
    )
    u = 1 / (1 + np.exp(-np.linspace(-8, 8, 301)))
    shapes = Panel(
        "On all of (0, 1)",
        Axis("u", (0, 1)),
        Axis("z", (-3.4, 3.4)),
        [
            Curve(u, normal.ppf(u), name="Φ⁻¹"),
            Curve(u, -normal.ppf(u), name="−Φ⁻¹", color="muted", width=1.5),
            Curve(u, rational_T(u), name="T, used beyond ½", color="warning", dash=True),
        ],
        alt="T falls where the normal quantile rises, and leaves its mirror image past ½.",
    )
    levels = np.array([0.025, 0.975])
    cells = zip(levels, rational_T(levels).tolist(), (-normal.ppf(levels)).tolist(), strict=True)
    return Scene(
        [accuracy, shapes],
        figures=[
            Figure("Largest error", numerals.show(largest)),
            Figure("It is at u", numerals.show(at, 3)),
            *(Figure(f"u = {p:g}", numerals.show(t, 7), numerals.show(z, 7)) for p, t, z in cells),
        ],
        columns=("T(u)", "−Φ⁻¹(u)"),
        verdict=verdict(run),
        layout=("0 1",),
    )
