"""Monte Carlo integrals: one run, closing in on the exact value."""

import math
from collections.abc import Sequence

import numpy as np

from samplerlab.methods.monte_carlo.draw_panels import (
    Draws,
    control_panel,
    line_panel,
    rectangle_panel,
)
from samplerlab.methods.monte_carlo.figures import STYLES, draws_for, verdict
from samplerlab.methods.monte_carlo.story import story
from samplerlab.scene import drawing
from samplerlab.scene.early_ranges import settling
from samplerlab.scene.estimate_panels import band_layer, bulk, log_range, n_axis, positive
from samplerlab.scene.layers import Array, Curve, Layer, Path, Rule
from samplerlab.scene.model import Axis, Panel, Readout, Scene, Tally
from samplers.core import Interval
from samplers.estimation import MonteCarloRun

_BYSTANDERS = ("sobol", "antithetic")


def run_scene(
    run: MonteCarloRun, window: Interval, precision: float, quoted: Sequence[float]
) -> Scene:
    at, draws = drawing.checkpoints(run.values.size), Draws.of(run)
    hits = draws.values != 0 if run.hit_value else None
    # From back to front. Darts are a newcomer's first picture, which shows one idea.
    alone = hits is not None and not run.reductions
    lines = {} if alone else {"sobol": run.sobol, "antithetic": run.antithetic}
    lines["plain"] = run.running.estimate
    lines |= {design: way.running.estimate for design, way in run.reductions.items()}
    counters: list[Tally | Readout] = [] if hits is None else [Tally("hit", hits, share=True)]
    counters += [
        Readout(STYLES[design].name if run.reductions else "estimate", lines[design])
        for design in ("plain", *run.reductions)
    ]
    lines = {design: line[at] for design, line in lines.items()}
    panels = [
        rectangle_panel(run, draws, hits) if run.y_interval else line_panel(run, draws, window),
        _running(run, at, lines),
        _errors(run, at, lines),
    ]
    if run.controlled:  # A rectangle needs its whole column, so there the errors make way.
        panels[2 if run.y_interval else 3 :] = [control_panel(run, run.controlled)]
    figures = run.figures()[:6]
    if not run.reductions:
        figures.insert(4 if alone else 3, draws_for(run, precision))
    return Scene(
        panels,
        steps=run.values.size,
        step_name="draw" if hits is None else "dart",
        story=story(run, draws, hits),
        counters=counters,
        figures=figures,
        verdict=verdict(run),
        notes=_quoted_notes(run, quoted),
        layout=("0 1", "3 2") if len(panels) == 4 else (),
        widths=(4, 5),
    )


def _quoted_notes(run: MonteCarloRun, quoted: Sequence[float]) -> list[str]:
    return [
        f"A run that gave {value:g} would be {abs(z):.2f} standard errors "
        f"{'above' if z > 0 else 'below'} the exact value. A run of this size can be that far off."
        for value in quoted[:3]
        if (z := run.z_score(value)) is not None and abs(z) < 4
    ]


def _running(run: MonteCarloRun, at: Array, lines: dict[str, Array]) -> Panel:
    count = at + 1.0
    layers: list[Layer] = [band_layer(run.running, at, "accept")]
    layers += [
        band_layer(way.running, trusted, STYLES[design].color)
        for design, way in run.reductions.items()
        if (trusted := at[count >= way.trusted_from]).size
    ]
    for design in lines:
        name, color, _ = STYLES[design]
        width = 1.0 if design in _BYSTANDERS else 2.0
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
        settling(Axis("estimate", span), lines["plain"], at),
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
            alt="With no exact value to measure an error from, the one that the run reports.",
        )
    faint = dict.fromkeys(_BYSTANDERS, 0.35) if run.reductions else {}
    errors = {design: positive(np.abs(line - run.exact)) for design, line in lines.items()}
    layers: list[Layer] = [
        Path(count, error, width=1.2, at=at, color=STYLES[design].color, opacity=faint.get(design))
        for design, error in errors.items()
    ]
    expected = run.exact_standard_error_at(count)
    if 0 < run.exact_variance < math.inf:
        layers.append(
            Curve(count, expected, dash=True, name="typical, √(v/n)", color="exact", spoiler=True)
        )
    for design, way in run.reductions.items():
        if way.exact_variance and way.exact_variance < math.inf and not math.isnan(way.estimate):
            sizes, color = count[~np.isnan(lines[design])], STYLES[design].color
            typical = way.exact_standard_error_at(sizes)
            layers.append(Curve(sizes, typical, dash=True, width=1.4, color=color, spoiler=True))
    decades = 2 + math.log10(count[-1])
    return Panel(
        "Distance from the exact value",
        n_axis(1, count[-1]),
        Axis("|error|", log_range(*errors.values(), expected, decades=decades), log=True),
        layers,
        alt="The size of the error against n on log axes, beside the line of slope minus a half.",
    )
