"""Importance sampling: the exact variance over a proposal's parameter, and what precision costs."""

import math

import numpy as np

from samplerlab.methods.importance_sampling import figures
from samplerlab.methods.importance_sampling.laws_panel import laws_panel
from samplerlab.scene.layers import Array, Curve, Layer, Markers, Region, Rule
from samplerlab.scene.model import Axis, Figure, Panel, Scene
from samplers.core import Interval, numerals
from samplers.estimation import ImportanceRun, VarianceSweep, variance_figures

_DECADES = 8


def scene(run: ImportanceRun, window: Interval, precision: float, parameter: str | None) -> Scene:
    panels = [laws_panel(run, window, draws=False), _half_widths(run, precision)]
    rows = variance_figures(run, precision)
    if parameter is None:
        notes = ["This proposal has no parameter to vary. Choose a named law to see the curve."]
    else:
        sweep, notes = run.variance_sweep(parameter), []
        panels.insert(0, _sweep(run, sweep))
        best = "none is sound" if sweep.best is None else f"≈ {numerals.show(sweep.best, 3)}"
        rows.append(Figure(f"Best {_name(sweep)} in range", None, best))
    return Scene(panels, figures=rows, verdict=figures.verdict(run), notes=notes)


def _name(sweep: VarianceSweep) -> str:
    return sweep.parameter.name.replace("_", " ")


def _sweep(run: ImportanceRun, sweep: VarianceSweep) -> Panel:
    parameter, x = sweep.parameter, sweep.values
    low, high = _variance_range(run, sweep)
    infinite = sweep.log_variances == np.inf
    y = np.where(infinite, np.nan, np.clip(sweep.variances, low, 1e3 * high))
    layers: list[Layer] = [
        *_stretches(x, infinite & ~sweep.biased, "infinite", "warning"),
        *_stretches(x, sweep.biased, "biased", "muted"),
        Curve(x, y, color="accept"),
        Rule(x=parameter.value, name="now", color="proposal"),
    ]
    if 0 < run.exact_plain_variance < math.inf:
        layers.append(Rule(y=run.exact_plain_variance, name="plain Monte Carlo", color="reject"))
    if sweep.best is not None:
        least = float(y[x == sweep.best][0])
        layers.append(
            Markers([sweep.best], [least], "diamond", name="best", color="exact", spoiler=True)
        )
    return Panel(
        "Exact variance",
        Axis(f"{_name(sweep)} of g", (parameter.low, parameter.high), log=parameter.log),
        Axis("variance per draw", (low / 1.5, high), log=True),
        layers,
        alt="The exact variance as one parameter of the proposal moves, with its best value.",
    )


def _variance_range(run: ImportanceRun, sweep: VarianceSweep) -> Interval:
    """Whole decades from the least variance to well above that of plain Monte Carlo."""
    decades = sweep.log_variances[np.isfinite(sweep.log_variances)] / math.log(10)
    plain = run.plain.exact_log_variance / math.log(10)
    least = float(decades.min()) if decades.size else plain if math.isfinite(plain) else 0.0
    plain = plain if math.isfinite(plain) else least
    high = math.ceil(max(plain, least) + 2)
    low = math.floor(min(max(least, high - 2 * _DECADES), plain))
    return 10.0 ** min(max(low, -300), 299), 10.0 ** min(max(high, -299), 300)


def _stretches(x: Array, marked: Array, name: str, color: str) -> list[Layer]:
    """A region for each run of marked values, reaching half-way to its neighbours."""
    edges = np.concatenate([x[:1], (x[1:] + x[:-1]) / 2, x[-1:]])
    ends = edges[np.flatnonzero(np.diff(marked, prepend=False, append=False))].reshape(-1, 2)
    return [
        Region(start, end, name="" if i else name, color=color, spoiler=True)
        for i, (start, end) in enumerate(ends.tolist())
    ]


def _half_widths(run: ImportanceRun, precision: float) -> Panel:
    """The 95% half-width against n, for each estimator that has one."""
    n = np.array([1.0, 1e12])
    layers: list[Layer] = [Rule(y=precision, color="exact")]
    needs = [float(run.samples.size)]
    for one, name, color in ((run.plain, "plain", "reject"), (run, "importance", "accept")):
        if abs(one.exact_log_variance) < 600 and not one.is_biased:
            half = one.precision_at(n)
            layers.append(Curve(n, half, dash=one is not run, name=name, color=color))
            needs.append(min(one.n_needed(precision), 1e13))
            layers.append(Markers(needs[-1:], [precision], color=color))
    precision = min(max(precision, 1e-290), 1e290)
    return Panel(
        "Precision against n",
        Axis("draws", (1, min(10.0 ** math.ceil(math.log10(max(needs)) + 0.5), 1e12)), log=True),
        Axis("95% margin of error", (precision / 30, precision * 300), log=True),
        layers,
        alt="The half-width of a 95% interval against n, with the n that reaches the precision.",
    )
