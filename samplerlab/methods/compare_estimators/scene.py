"""Estimators compared: their spread, their errors against n, and the two halves of the ratio."""

import math
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from samplerlab import numerals
from samplerlab.scene import drawing, figures
from samplerlab.scene.estimate_panels import bulk, log_range, n_axis, normal_limit_panel, positive
from samplerlab.scene.layers import SERIES, Array, Curve, Layer, Markers, Marks, Points, Rule, Shape
from samplerlab.scene.model import Axis, Case, Figure, Panel, Scene, Story
from samplers.estimation import ComparisonRun, Estimator, Repeats

VIEWS = {"spread": "Spread", "error": "Against n", "ratio": "Numerator, denominator"}
_SHAPES: tuple[Shape, ...] = ("dot", "square", "triangle", "diamond", "ring", "cross", "dot")
_COLUMNS = ("Simulated", "Exact, large n")
_EXACT = "target"  # The usual colour of exact figures is that of an estimator here.
_VERDICT = "Every estimator converges, and every variance falls as 1/n. Only the constants differ."


class _Series(NamedTuple):
    #: "rejection", or the proposal's number from 1.
    key: str
    name: str
    color: str
    shape: Shape
    estimator: Estimator


def proposal_names(texts: Sequence[str]) -> list[str]:
    """Each proposal by its family where that tells it from the others, and else by number."""
    laws = [re.fullmatch(r"([A-Za-z]{3,11})(\([^()]*\))?", text) for text in texts]
    names = [law[1] if law else "" for law in laws]
    return [
        name if name and names.count(name) == 1 else f"Proposal {i}"
        for i, name in enumerate(names, 1)
    ]


def _series(run: ComparisonRun, names: Sequence[str]) -> list[_Series]:
    weighing = [e for e in run.estimators if e.method == "importance"]
    named = [("rejection", "Rejection", 0, e) for e in run.estimators if e.method == "rejection"]
    named += [(str(i), name, i, weighing[i - 1]) for i, name in enumerate(names, 1)]
    return [_Series(key, name, SERIES[i], _SHAPES[i], e) for key, name, i, e in named]


def scene(run: ComparisonRun, view: str, focus: str, names: Sequence[str]) -> Scene:
    """`names` are those of the proposals, and `focus` is "rejection" or the number of one."""
    every = _series(run, names)
    chosen = next((series for series in every if series.key == focus), every[0])
    if view == "error":
        panels = [_bias(run, every), _variance(run, every), _mean_squared_error(run, every)]
        rows = _error_figures(run, every)
        return Scene(
            panels, figures=rows, columns=_COLUMNS, layout=("1 0", "1 2"), verdict=_VERDICT
        )
    if view == "ratio":
        panels, rows = _ratio_panels(run, every), _ratio_figures(chosen)
    else:
        panels, rows = _spread_panels(run, every, chosen), _spread_figures(run, every)
    return Scene(
        panels,
        steps=len(chosen.estimator.estimates.estimates),
        step_name="repeat",
        story=_story(run, chosen),
        figures=rows,
        columns=_COLUMNS,
        verdict=_VERDICT,
        notes=_notes(run, every),
    )


def _last(repeats: Repeats) -> Array:
    return repeats.estimates[:, -1]


def _story(run: ComparisonRun, series: _Series) -> Story:
    estimator = series.estimator
    rejects = estimator.method == "rejection"
    is_ratio = rejects or run.self_normalized
    algorithm = (
        f"Draw {run.sizes[-1]:,} values of x from g",
        "w = M if x is accepted, else 0" if rejects else "Weigh each by w = f(x) / g(x)",
        "Estimate: mean of w·h ÷ " + ("mean of w" if is_ratio else "∫f"),
    )
    top, bottom = _last(estimator.numerators), _last(estimator.denominators)
    if not is_ratio:
        bottom = np.full_like(top, estimator.denominators.exact)
    values = {"top": top, "bottom": bottom, "ratio": _last(estimator.estimates)}
    cases = [
        Case(f"{series.name}: {{top}} ÷ {{bottom}} = {{ratio}}", 2),
        Case(f"{series.name}: every weight is 0, so this repeat has no estimate", 1, "reject"),
    ]
    return Story(algorithm, cases, bottom == 0, values)


def _spread_panels(run: ComparisonRun, every: list[_Series], chosen: _Series) -> list[Panel]:
    errors = {s.key: math.sqrt(s.estimator.exact_variance / run.sizes[-1]) for s in every}
    if run.findings or not any(errors.values()):
        window = bulk(*(s.estimator.estimates.final for s in every), run.exact, tail=0.01)
    else:
        reach = 3.6 * max(errors.values())
        window = bulk(run.exact - reach, run.exact + reach, margin=0)
    layers: list[Layer] = []
    for row, series in enumerate(every):
        x, color = _last(series.estimator.estimates), series.color
        y = -row + 0.5 * (drawing.scattered(np.arange(x.size)) - 0.5)
        layers += [
            Points(x, y, shape=series.shape, where=np.isfinite(x), color=color),
            Marks([x], [y], draw="ring", color=color),
        ]
        if math.isfinite(half := 1.96 * errors[series.key]):
            ends = run.exact + half * np.array([-1, -1, 1, 1])
            bracket = -row - np.array([0.28, 0.36, 0.36, 0.28])
            name = "exact 95% range" * (not any(layer.name for layer in layers))
            layers.append(Curve(ends, bracket, width=1.4, name=name, color=_EXACT, spoiler=True))
    if math.isfinite(run.exact):
        layers.append(Rule(x=run.exact, color=_EXACT, spoiler=True))
    ticks = {float(-row): series.name for row, series in enumerate(every)}
    strip = Panel(
        f"Estimates from n = {run.sizes[-1]:,}",
        Axis("estimate", window),
        Axis("", (0.4 - len(every), 0.5), ticks=ticks, steady=False),
        layers,
        alt="One row of dots for each estimator, a dot for each repeat, around the exact value.",
    )
    estimates = _last(chosen.estimator.estimates)
    histogram = normal_limit_panel(
        chosen.name, estimates, run.exact, errors[chosen.key], window, chosen.color
    )
    return [strip, histogram, _variance(run, every, legend=False)]


def _against_n(
    run: ComparisonRun,
    every: Sequence[_Series],
    title: str,
    measure: str,
    figure: Callable[[Estimator], tuple[Array, float | None]],
    *,
    legend: bool = True,
    log: bool = True,
) -> Panel:
    """Markers for what the repeats gave, and a line for the exact constant over n."""
    sizes = run.sizes.astype(float)
    fine = np.geomspace(sizes[0], sizes[-1], 60)
    layers: list[Layer] = []
    seen = []
    for series in every:
        simulated, constant = figure(series.estimator)
        simulated = positive(simulated) if log else simulated
        name = series.name if legend else ""
        layers.append(
            Markers(
                sizes, simulated, series.shape, 3.5, name=name, color=series.color, spoiler=True
            )
        )
        seen.append(simulated)
        if constant is not None and math.isfinite(constant) and (constant > 0 or not log):
            layers.append(Curve(fine, constant / fine, width=1.3, color=series.color, spoiler=True))
            seen.append(constant / sizes)
    return Panel(
        title,
        n_axis(sizes[0], sizes[-1]),
        Axis(measure, log_range(*seen) if log else bulk(*seen, 0.0, tail=0, margin=0.1), log=log),
        layers,
        alt=f"The {measure} over the repeats against n, with lines for the exact large-n values.",
    )


def _variance(run: ComparisonRun, every: list[_Series], legend: bool = True) -> Panel:
    return _against_n(
        run,
        every,
        "Variance, with exact lines v/n",
        "variance",
        lambda e: (e.estimates.variance, e.exact_variance),
        legend=legend,
    )


def _bias(run: ComparisonRun, every: list[_Series]) -> Panel:
    return _against_n(
        run,
        every,
        "Bias, with exact lines B/n",
        "bias",
        lambda e: (e.estimates.bias, e.exact_bias),
        legend=False,
        log=False,
    )


def _mean_squared_error(run: ComparisonRun, every: list[_Series]) -> Panel:
    return _against_n(
        run,
        every,
        "Mean squared error",
        "MSE",
        lambda e: (e.estimates.mean_squared_error, e.exact_variance),
        legend=False,
    )


def _ratio_panels(run: ComparisonRun, every: list[_Series]) -> list[Panel]:
    tops = [_last(series.estimator.numerators) for series in every]
    bottoms = [_last(series.estimator.denominators) for series in every]
    Z = every[0].estimator.denominators.exact
    across = bulk(*bottoms, Z, margin=0.1)
    layers: list[Layer] = []
    for series, top, bottom in zip(every, tops, bottoms, strict=True):
        layers += [
            Points(bottom, top, shape=series.shape, name=series.name, color=series.color),
            Marks([bottom], [top], draw="ring", color=series.color),
        ]
    if math.isfinite(run.exact):
        x = np.array(across)
        layers += [
            Curve(
                x,
                run.exact * x,
                dash=True,
                width=1.4,
                name="exact ratio",
                color=_EXACT,
                spoiler=True,
            ),
            Markers([Z], [Z * run.exact], "ring", 6, color=_EXACT, spoiler=True),
        ]
    cloud = Panel(
        "Each repeat",
        Axis("denominator: mean of w", across),
        Axis("numerator: mean of w·h", bulk(*tops, Z * run.exact, margin=0.1)),
        layers,
        alt="Numerator against denominator. Errors along the dashed line cancel in the ratio.",
    )
    halves: dict[str, Callable[[Estimator], tuple[Array, float]]] = {
        "Numerator": lambda e: (e.numerators.variance, e.exact_numerator_variance),
        "Denominator": lambda e: (e.denominators.variance, e.exact_denominator_variance),
    }
    return [
        cloud,
        *(_against_n(run, every, t, "variance", half, legend=False) for t, half in halves.items()),
    ]


def _variance_figure(label: str, repeats: Repeats, exact: float) -> Figure:
    if (count := repeats.final.size) < 2:
        return Figure(label, "no estimate", exact)
    error = exact * math.sqrt(2 / (count - 1)) if math.isfinite(exact) else None
    return Figure(label, float(repeats.variance[-1] * repeats.sizes[-1]), exact, error)


def _mean_figure(label: str, repeats: Repeats, variance: float) -> Figure:
    final = repeats.final
    if not final.size:
        return Figure(label, "no estimate", figures.moment(repeats.exact))
    error = math.sqrt(variance / repeats.sizes[-1] / final.size)
    exact = figures.moment(repeats.exact)
    return Figure(label, float(final.mean()), exact, error if error < math.inf else None)


def _spread_figures(run: ComparisonRun, every: list[_Series]) -> list[Figure]:
    best = min(every, key=lambda series: series.estimator.exact_variance)
    rows = [
        _variance_figure(f"v, {s.name}", s.estimator.estimates, s.estimator.exact_variance)
        for s in every
    ]
    rows.append(
        _mean_figure(f"Mean, {best.name}", best.estimator.estimates, best.estimator.exact_variance)
    )
    if run.levene:
        rows.append(Figure("Levene's test", figures.p_value(run.levene)))
    return rows + _rejection_figures(every[0].estimator)


def _rejection_figures(estimator: Estimator) -> list[Figure]:
    if (rate := estimator.acceptance_rate) is None:
        return []
    shares = _last(estimator.denominators) / estimator.denominators.exact * rate
    tries = shares.size * int(estimator.estimates.sizes[-1])
    return [figures.rate_figure("Acceptance rate", float(shares.mean()), rate, tries)]


def _error_figures(run: ComparisonRun, every: list[_Series]) -> list[Figure]:
    n, biases, squares = int(run.sizes[-1]), [], []
    for series in every:
        e = series.estimator
        error = _mean_figure("", e.estimates, e.exact_variance).error
        bias = None if e.exact_bias is None else e.exact_bias / n
        biases.append(Figure(f"Bias, {series.name}", _final(e.estimates.bias), bias, error))
        exact = None if bias is None else e.exact_variance / n + bias * bias
        error = error and error * error * math.sqrt(2 * e.estimates.final.size)
        simulated = _final(e.estimates.mean_squared_error)
        squares.append(Figure(f"MSE, {series.name}", simulated, exact, error))
    return squares + biases


def _final(summary: Array) -> float | str:
    """An error at the full n. There is none without an estimate, or a value to estimate."""
    return "undefined" if math.isnan(summary[-1]) else float(summary[-1])


def _ratio_figures(series: _Series) -> list[Figure]:
    e = series.estimator
    return [
        _mean_figure(f"Ratio, {series.name}", e.estimates, e.exact_variance),
        _mean_figure("Numerator", e.numerators, e.exact_numerator_variance),
        _mean_figure("Denominator", e.denominators, e.exact_denominator_variance),
        _variance_figure("v of the ratio", e.estimates, e.exact_variance),
        _variance_figure("v, numerator", e.numerators, e.exact_numerator_variance),
        _variance_figure("v, denominator", e.denominators, e.exact_denominator_variance),
    ]


def _notes(run: ComparisonRun, every: list[_Series]) -> list[str]:
    notes = []
    variances = [series.estimator.exact_variance for series in every]
    if run.levene and run.levene.p_value >= 0.05 and max(variances) > 1.01 * min(variances):
        low, high = (numerals.show(v, 3) for v in (min(variances), max(variances)))
        notes.append(f"Levene's test misses it, but the variances do differ: {low} to {high}.")
    notes.append("v is n × the variance.")
    if (rate := every[0].estimator.acceptance_rate) and not run.findings:
        notes[-1] += f" Per kept draw, rejection has v = {numerals.show(variances[0] * rate)}."
    for series in every:
        repeats = series.estimator.estimates
        if lost := len(repeats.estimates) - repeats.final.size:
            notes.append(f"{series.name}: {lost:,} repeats gave no estimate and are left out.")
    if abs(run.target.log_normalizer) > 1 and every[0].estimator.denominators.exact == 1:
        notes.append("Numerator and denominator are both divided by ∫f, which is far from 1.")
    return notes
