"""Monte Carlo integrals: many repeats, and how often their intervals hold the exact value."""

import math

import numpy as np

from samplerlab.methods.monte_carlo.figures import STYLES, exact_value, verdict
from samplerlab.scene.estimate_panels import bulk, normal_limit_panel
from samplerlab.scene.layers import Array, Layer, Path, Points, Rule, Shape
from samplerlab.scene.model import Axis, Case, Figure, Panel, Scene, Story, Tally
from samplers.core import Interval
from samplers.estimation import MonteCarloRun

_MOST_INTERVALS = 200


def repeats_scene(run: MonteCarloRun) -> Scene:
    plain, covered = run.repeats["plain"], run.covered
    estimates, (low, high) = plain.last, run.repeat_intervals
    error = run.exact_standard_error
    if 0 < error < math.inf and not run.findings:
        window = bulk(run.exact - 4.5 * error, run.exact + 4.5 * error)
    else:
        window = bulk(estimates, run.exact, tail=0.02, margin=0.4)
    said = "Estimate {estimate}, interval {low} to {high}"
    cases = [Case(f"{said}: misses", 2, "reject"), Case(f"{said}: covers", 2, "accept")]
    algorithm = (
        f"Average h over {run.values.size:,} fresh draws",
        "Interval: ± 1.96 standard errors",
        "Does it hold the exact value?",
    )
    values = {"estimate": estimates, "low": low, "high": high}
    return Scene(
        [
            _intervals(run, estimates, low, high, window),
            normal_limit_panel("Estimates", plain, window, "accept"),
        ],
        steps=estimates.size,
        step_name="repeat",
        story=Story(algorithm, [Case(said, 1)] if covered is None else cases, covered, values),
        counters=[] if covered is None else [Tally("cover", covered, share=True)],
        figures=_repeat_figures(run),
        notes=_coverage_notes(run),
        verdict=verdict(run),
    )


def _intervals(
    run: MonteCarloRun, estimates: Array, low: Array, high: Array, window: Interval
) -> Panel:
    count, covered = min(estimates.size, _MOST_INTERVALS), run.covered
    rows, gap = np.arange(1.0, count + 1), np.full(count, np.nan)
    at = np.repeat(np.arange(count), 3)
    kinds: list[tuple[str, str, Shape, Array]] = [("", "muted", "dot", np.full(count, True))]
    if covered is not None:
        kinds = [("covers", "accept", "dot", covered), ("misses", "reject", "cross", ~covered)]
    reach = window[1] - window[0]
    ends = [np.clip(end[:count], window[0] - reach, window[1] + reach) for end in (low, high)]
    layers: list[Layer] = []
    for name, color, shape, flags in kinds:
        chosen = flags[:count]
        y = np.column_stack([np.where(chosen, ends[0], np.nan), ends[1], gap])
        y[~chosen] = np.nan
        layers += [
            Path(np.repeat(rows, 3), y.ravel(), at=at, width=1, color=color),
            Points(rows, estimates[:count], None, shape, 2.2, where=chosen, name=name, color=color),
        ]
    if covered is not None:
        layers.append(Rule(y=run.exact, name="exact", color="exact", spoiler=True))
    return Panel(
        "95% intervals" + (f" of the first {count}" if count < estimates.size else ""),
        Axis("repeat", (0, count + 1), integer=True),
        Axis("estimate", window),
        layers,
        alt="Each repeat's 95% interval, marked by whether it holds the exact value.",
    )


def _coverage_notes(run: MonteCarloRun) -> list[str]:
    notes = []
    for design in () if run.findings else ("plain", *run.reductions):
        coverage, error = run.coverage_of(design)
        if design != "plain" and run.reductions[design].exact_variance == 0:
            continue
        if coverage is not None and error is not None and coverage <= 0.95 - 3 * error:
            which = "" if design == "plain" else f" with the {STYLES[design].name}"
            n = run.values.size
            notes.append(f"95% is the coverage for large n. At n = {n:,} it falls short{which}.")
    return notes


def _repeat_figures(run: MonteCarloRun) -> list[Figure]:
    plain = run.repeats["plain"]
    errors = plain.standard_errors
    exact_error = "unknown" if math.isnan(run.exact_standard_error) else run.exact_standard_error
    mean = float(plain.final.mean()) if plain.final.size else None
    return [
        _coverage(run, "plain", "Coverage"),
        *(_coverage(run, design, f"Coverage, {STYLES[design].name}") for design in run.reductions),
        Figure("Mean of repeats", mean, exact_value(run), errors.mean),
        Figure(
            "Their sd",
            math.sqrt(variance) if (variance := plain.variance[-1]) >= 0 else "undefined",
            exact_error,
            errors.sd,
        ),
        Figure("Median reported SE", float(np.median(run.repeat_errors)), exact_error),
    ]


def _coverage(run: MonteCarloRun, design: str, label: str) -> Figure:
    coverage, error = run.coverage_of(design)
    if coverage is None:
        return Figure(label, "no interval" if math.isfinite(run.exact) else "nothing to cover")
    # 95% is the limit for large n, which needs a variance that is finite and not 0.
    variance = run.reductions[design].exact_variance if design != "plain" else run.exact_variance
    if variance and math.isfinite(variance):
        return Figure(label, coverage, "→ 0.95", error)
    return Figure(label, coverage if variance != 0 or design == "plain" else "always exact")
