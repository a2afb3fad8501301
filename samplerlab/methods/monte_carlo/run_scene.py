"""Monte Carlo integrals: one run, closing in on the exact value."""

import math
from collections.abc import Sequence

import numpy as np

from samplerlab import numerals
from samplerlab.methods.monte_carlo.figures import STYLES, draws_for, verdict
from samplerlab.scene import drawing
from samplerlab.scene.estimate_panels import band_layer, bulk, log_range, n_axis, positive
from samplerlab.scene.figures import moment
from samplerlab.scene.layers import Array, Curve, Layer, Marks, Path, Points, Rule
from samplerlab.scene.model import Axis, Case, Figure, Panel, Readout, Scene, Story
from samplers.core import Interval
from samplers.estimation import MonteCarloRun


def run_scene(
    run: MonteCarloRun, window: Interval, precision: float, quoted: Sequence[float]
) -> Scene:
    at = drawing.checkpoints(run.samples.size)
    lines = {"plain": run.running.estimate, "antithetic": run.antithetic, "sobol": run.sobol}
    lines = {design: line[at] for design, line in lines.items()}
    term = "h(x)" if run.interval is None else "(b − a)·h(x)"
    algorithm = (
        "Draw x from the target" if run.interval is None else "Draw x from Uniform(a, b)",
        f"Work out y = {term}",
        "Estimate: the mean of the y so far",
        "Standard error: their sd ÷ √n",
    )
    values = {"x": run.samples, "y": run.values, "mean": run.running.estimate}
    return Scene(
        [_integrand(run, window), _running(run, at, lines), _errors(run, at, lines)],
        steps=run.samples.size,
        story=Story(algorithm, [Case("x = {x}, y = {y}: the mean is now {mean}", 2)], None, values),
        counters=[Readout("estimate", run.running.estimate)],
        figures=_run_figures(run, precision),
        verdict=verdict(run),
        notes=_quoted_notes(run, quoted),
        widths=(4, 5),
    )


def _run_figures(run: MonteCarloRun, precision: float) -> list[Figure]:
    n, exact, error = run.samples.size, moment(run.exact), run.exact_standard_error
    return [
        Figure("Estimate", run.estimate, exact, run.error_bar),
        Figure("Standard error", run.standard_error if n > 1 else None, error),
        Figure("Variance v", run.variance if n > 1 else None, run.exact_variance),
        draws_for(run, precision),
        Figure("Antithetic estimate", _to_resolution(run, run.antithetic), exact),
        Figure("Sobol estimate", _to_resolution(run, run.sobol), exact),
    ]


def _to_resolution(run: MonteCarloRun, running: Array) -> str:
    """The last estimate, with the digits to show an error well below that of plain draws."""
    value, resolution = float(running[-1]), run.standard_error / 100
    if abs(value) < 1e-10 * resolution < math.inf:
        return "0"  # but for rounding
    return numerals.show(value, numerals.digits_for(value, resolution, 4))


def _quoted_notes(run: MonteCarloRun, quoted: Sequence[float]) -> list[str]:
    return [
        f"The quoted {value:g} is {abs(z):.2f} standard errors {'above' if z > 0 else 'below'} the "
        "exact value. A run of this size can be that far off."
        for value in quoted[:3]
        if (z := run.z_score(value)) is not None and abs(z) < 4
    ]


def _integrand(run: MonteCarloRun, window: Interval) -> Panel:
    f, length = run.target, run.length
    x = drawing.grid(window, f)
    x = x[(x >= f.support[0]) & (x <= f.support[1])]
    h, heights = run.h.values(x), run.values / length
    span = bulk(run.h.values(np.linspace(x[0], x[-1], 400)) if x.size else 0.0, 0.0, tail=0)
    layers: list[Layer] = []
    if run.interval is None:
        shade = span[0] + 0.3 * (span[1] - span[0]) * f.pdf(x) / drawing.peak_height(f, window)
        name = "density, not to scale"
        layers.append(Curve(x, shade, span[0], width=0, name=name, color="muted", opacity=0.25))
    layers += [
        Curve(x, h, fill=None if run.interval is None else 0.0, name="h", width=1.5),
        Points(run.samples, heights, size=3 if f.discrete else None, color="accept", name="draws"),
        Marks(
            [-math.inf, math.inf],
            [mean := run.running.estimate / length, mean],
            name="mean height",
            color="accept",
            dash=True,
            always=True,
        ),
        Marks([run.samples, run.samples], [0, heights], color="muted", width=1.5, grow=True),
        Marks([run.samples], [heights], draw="dot", color="accept"),
    ]
    return Panel(
        "Draws on h",
        Axis("x", drawing.spanning(window, margin=0.01), integer=f.discrete),
        Axis("h(x)", span),
        layers,
        alt="The function h with the draws on it, and a line at their mean height.",
        findings=True,
    )


def _running(run: MonteCarloRun, at: Array, lines: dict[str, Array]) -> Panel:
    count = at + 1.0
    layers: list[Layer] = [band_layer(run.running, at, "accept")]
    for design in reversed(lines):
        name, color = STYLES[design]
        width = 2.0 if design == "plain" else 1.2
        layers.append(Path(count, lines[design], width=width, at=at, name=name, color=color))
    if math.isfinite(run.exact):
        layers.append(Rule(y=run.exact, name="exact", color="exact", spoiler=True))
    if 0 < run.exact_variance < math.inf and not run.findings:
        reach = 3 * math.sqrt(run.exact_variance / min(max(count[-1] / 100, 10), count[-1]))
        span = bulk(run.exact - reach, run.exact + reach, run.estimate)
    else:
        span = bulk(lines["plain"], run.exact, tail=0.02, margin=0.3)
    return Panel(
        "Estimate with its 95% band",
        n_axis(1, count[-1]),
        Axis("estimate", span),
        layers,
        alt="The running estimate and its band closing in on the exact value as n grows.",
    )


def _errors(run: MonteCarloRun, at: Array, lines: dict[str, Array]) -> Panel:
    count = at + 1.0
    if not math.isfinite(run.exact):
        reported = positive(run.running.standard_error[at])
        return Panel(
            "The standard error that the run reports",
            n_axis(1, count[-1]),
            Axis("standard error", log_range(reported), log=True),
            [Path(count, reported, at=at, color="accept")],
            alt="With no value to converge to, the reported standard error does not fall.",
        )
    errors = {design: positive(np.abs(line - run.exact)) for design, line in lines.items()}
    layers: list[Layer] = [
        Path(count, errors[design], width=1.2, at=at, color=STYLES[design][1])
        for design in reversed(errors)
    ]
    expected = run.exact_standard_error_at(count)
    if 0 < run.exact_variance < math.inf:
        layers.append(Curve(count, expected, dash=True, name="√(v/n)", color="exact", spoiler=True))
    decades = 2 + math.log10(count[-1])
    return Panel(
        "Error",
        n_axis(1, count[-1]),
        Axis("|error|", log_range(*errors.values(), expected, decades=decades), log=True),
        layers,
        alt="The size of the error against n on log axes, beside the line of slope minus a half.",
    )
