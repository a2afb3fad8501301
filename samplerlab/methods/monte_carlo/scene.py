"""Monte Carlo integrals: one run, the error against n, and many repeats."""

import math
from collections.abc import Sequence

import numpy as np

from samplerlab import numerals
from samplerlab.scene import drawing, figures
from samplerlab.scene.estimate_panels import (
    band_layer,
    bulk,
    log_range,
    n_axis,
    needed_figure,
    normal_limit_panel,
    positive,
)
from samplerlab.scene.layers import Array, Curve, Layer, Markers, Marks, Path, Points, Rule, Shape
from samplerlab.scene.model import Axis, Case, Figure, Panel, Readout, Scene, Story, Tally
from samplers.core import Z95, Interval
from samplers.estimation import MonteCarloRun

VIEWS = {"run": "One run", "error": "Error against n", "repeats": "Repeats"}
_STYLES = {
    "plain": ("plain", "accept"),
    "antithetic": ("antithetic", "proposal"),
    "sobol": ("Sobol", "extra"),
}
_SHAPES: tuple[Shape, ...] = ("dot", "square", "triangle")
_MOST_INTERVALS = 200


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
        verdict=_verdict(run),
        notes=_quoted_notes(run, quoted),
        widths=(4, 5),
    )


def _verdict(run: MonteCarloRun) -> str:
    if run.exact_variance == 0:
        return "h is constant, so every draw gives the exact value."
    return "h has a finite variance, so the error falls as 1/√n and is nearly normal for large n."


def _run_figures(run: MonteCarloRun, precision: float) -> list[Figure]:
    n, exact, error = run.samples.size, figures.moment(run.exact), run.standard_error
    return [
        Figure("Estimate", run.estimate, exact, _error_bar(run)),
        Figure("Standard error", error if n > 1 else None, run.exact_standard_error),
        Figure("Variance v", n * error * error if n > 1 else None, run.exact_variance),
        _needed(run, precision),
        Figure("Antithetic estimate", _to_resolution(run, run.antithetic), exact),
        Figure("Sobol estimate", _to_resolution(run, run.sobol), exact),
    ]


def _to_resolution(run: MonteCarloRun, running: Array) -> str:
    """The last estimate, with the digits to show an error well below that of plain draws."""
    value, resolution = float(running[-1]), run.standard_error / 100
    if abs(value) < 1e-10 * resolution < math.inf:
        return "0"  # but for rounding
    return numerals.show(value, numerals.digits_for(value, resolution, 4))


def _error_bar(run: MonteCarloRun) -> float | None:
    return run.exact_standard_error if math.isfinite(run.exact_variance) else None


def _needed(run: MonteCarloRun, precision: float) -> Figure:
    variance = run.exact_variance
    return needed_figure(math.log(variance) if variance else -math.inf, precision)


def _quoted_notes(run: MonteCarloRun, quoted: Sequence[float]) -> list[str]:
    error = run.exact_standard_error
    distances = [(q, (q - run.exact) / error) for q in quoted[:3]] if 0 < error < math.inf else []
    return [
        f"The quoted {value:g} is {abs(z):.2f} standard errors {'above' if z > 0 else 'below'} the "
        "exact value. A run of this size can be that far off."
        for value, z in distances
        if abs(z) < 4
    ]


def _integrand(run: MonteCarloRun, window: Interval) -> Panel:
    f, length = run.target, 1.0 if run.interval is None else run.interval[1] - run.interval[0]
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
        name, color = _STYLES[design]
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
        Path(count, errors[design], width=1.2, at=at, color=_STYLES[design][1])
        for design in reversed(errors)
    ]
    expected = np.sqrt(run.exact_variance / count)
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


def error_scene(run: MonteCarloRun, precision: float) -> Scene:
    """Errors over the repeats: their root mean square, or their spread if that has no limit."""
    plain, variance = run.repeats["plain"], run.exact_variance
    sizes, tame = plain.sizes.astype(float), math.isfinite(variance)
    errors = {
        design: np.sqrt(repeats.mean_squared_error) if tame else repeats.spread
        for design, repeats in run.repeats.items()
    }
    # Pairs that cancel exactly leave only rounding.
    rounding = np.fmax(1e-10 * errors["plain"], 4 * math.ulp(run.exact) if tame else 0)
    errors = {name: np.where(e < rounding, 0.0, e) for name, e in errors.items()}
    layers: list[Layer] = []
    for (design, error), shape in zip(errors.items(), _SHAPES, strict=True):
        name, color = _STYLES[design]
        name += f", {len(run.repeats[design].estimates):,} repeats"
        layers.append(Curve(sizes, positive(error), color=color, width=1.4))
        layers.append(Markers(sizes, positive(error), shape, name=name, color=color))
    needed, wanted = run.n_needed(precision), precision / Z95
    ends = np.array([sizes[0], max(sizes[-1], min(needed, 1e3 * sizes[-1]) if tame else 0)])
    line = np.sqrt(variance / ends) if tame else errors["plain"][0] * np.sqrt(ends[0] / ends)
    name = "√(v/n)" if tame else "the slope of 1/√n"
    layers.append(Curve(ends, positive(line), dash=True, name=name, color="exact", width=1.5))
    if variance > 0 and sizes[0] <= needed <= ends[1]:
        label = f"±{numerals.show(precision, 3)} at n = {needed:,}"
        layers.append(Markers([needed], [wanted], "ring", 7, name=label, color="exact"))
    span = log_range(*errors.values(), line, decades=2 + 1.5 * math.log10(ends[1]))
    measure = "root mean square error" if tame else "spread (interquartile range ÷ 1.35)"
    panel = Panel(
        "Error against n, over the repeats",
        n_axis(*ends),
        Axis(measure, span, log=True),
        layers,
        alt="The error of plain, antithetic and Sobol draws against n on log axes.",
    )
    n = run.samples.size
    notes = [f"Sobol points do best at powers of 2, which {n:,} is not."] if n & (n - 1) else []
    rows = _error_figures(run, errors, precision)
    return Scene([panel], figures=rows, verdict=_verdict(run), notes=notes if tame else ())


def _error_figures(run: MonteCarloRun, errors: dict[str, Array], precision: float) -> list[Figure]:
    n, paired = run.samples.size, run.exact_antithetic_variance
    exact = {"plain": _error_bar(run)}
    if paired is not None and n % 2 == 0:
        exact["antithetic"] = math.sqrt(paired / n)
    rows = []
    for design, error in errors.items():
        truth, repeats = exact.get(design), len(run.repeats[design].estimates)
        label = f"{'RMS error' if _error_bar(run) is not None else 'Spread'}, {_STYLES[design][0]}"
        rows.append(Figure(label, float(error[-1]), truth, truth and truth / (2 * repeats) ** 0.5))
    return [*rows, Figure("Exact value", None, figures.moment(run.exact)), _needed(run, precision)]


def repeats_scene(run: MonteCarloRun) -> Scene:
    estimates, covered = run.repeats["plain"].estimates[:, -1], run.covered
    with np.errstate(invalid="ignore"):
        low, high = (estimates + side * Z95 * run.repeat_errors for side in (-1, 1))
    error = run.exact_standard_error
    if 0 < error < math.inf and not run.findings:
        window = bulk(run.exact - 4.5 * error, run.exact + 4.5 * error)
    else:
        window = bulk(estimates, run.exact, tail=0.02, margin=0.4)
    said = "Estimate {estimate}, interval {low} to {high}"
    cases = [Case(f"{said}: misses", 2, "reject"), Case(f"{said}: covers", 2, "accept")]
    algorithm = (
        f"Average h over {run.samples.size:,} fresh draws",
        "Interval: estimate ± 1.96 SE",
        "Does it hold the exact value?",
    )
    values = {"estimate": estimates, "low": low, "high": high}
    return Scene(
        [
            _intervals(run, estimates, low, high, window),
            normal_limit_panel("Estimates", estimates, run.exact, error, window, "accept"),
        ],
        steps=estimates.size,
        step_name="repeat",
        story=Story(algorithm, [Case(said, 1)] if covered is None else cases, covered, values),
        counters=[] if covered is None else [Tally("cover", covered, share=True)],
        figures=_repeat_figures(run),
        notes=_coverage_notes(run),
        verdict=_verdict(run),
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


def _coverage_error(run: MonteCarloRun) -> float:
    return math.sqrt(0.95 * 0.05 / run.repeat_errors.size)


def _coverage_notes(run: MonteCarloRun) -> list[str]:
    if run.findings or run.coverage is None or run.coverage > 0.95 - 3 * _coverage_error(run):
        return []
    return [f"95% is the coverage for large n. At n = {run.samples.size:,} it still falls short."]


def _repeat_figures(run: MonteCarloRun) -> list[Figure]:
    plain, error = run.repeats["plain"], _error_bar(run)
    count = len(plain.estimates)
    coverage = Figure("Coverage", "nothing to cover")
    if run.coverage is not None:
        nominal = Figure("Coverage", run.coverage, "→ 0.95", _coverage_error(run))
        # 95% is the limit for large n, which needs a variance that is finite and not 0.
        coverage = nominal if error else Figure("Coverage", run.coverage)
    mean = float(plain.final.mean()) if plain.final.size else None
    return [
        coverage,
        Figure("Mean of repeats", mean, figures.moment(run.exact), error and error / count**0.5),
        Figure(
            "Their sd",
            math.sqrt(variance) if (variance := plain.variance[-1]) >= 0 else "undefined",
            run.exact_standard_error,
            error and error / (2 * count) ** 0.5,
        ),
        Figure("Median reported SE", float(np.median(run.repeat_errors)), run.exact_standard_error),
    ]
