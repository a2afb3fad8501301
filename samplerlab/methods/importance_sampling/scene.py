"""Importance sampling: the weighted draws, the estimate closing in, and the weights themselves."""

import math

import numpy as np

from samplerlab.methods.importance_sampling import figures
from samplerlab.methods.importance_sampling.laws_panel import laws_panel
from samplerlab.scene import drawing
from samplerlab.scene.early_ranges import settling, time_axis
from samplerlab.scene.estimate_panels import band_layer, n_axis
from samplerlab.scene.layers import Array, Curve, Layer, Markers, Marks, Path, Points, Rule
from samplerlab.scene.model import Axis, Case, Figure, Panel, Readout, Scene, Story
from samplers.core import Interval
from samplers.estimation import ImportanceRun, estimate_figures, weight_figures

_CASES = (
    Case(
        "x = {x} has weight w = f/g = {w} and h = {h}: the estimate is now {e}",
        line=3,
        tone="accept",
    ),
    Case("x = {x} has weight w = f/g = {w}, but h = 0 adds nothing: the estimate is {e}", line=2),
    Case("x = {x} has weight w = 0, as f is 0 there: the estimate is {e}", line=1, tone="reject"),
)


def draws_scene(run: ImportanceRun, window: Interval, precision: float) -> Scene:
    rows = estimate_figures(run, precision)
    panels = [laws_panel(run, window, draws=True), _convergence(run)]
    return _scene(run, panels, rows, layout=("0 1",))


def weights_scene(run: ImportanceRun, window: Interval) -> Scene:
    rows = weight_figures(run)
    panels = [_weight_by_draw(run), _weight_by_x(run, window), _ess_share(run)]
    return _scene(run, panels, rows, layout=("0 1", "2 1"))


def _scene(
    run: ImportanceRun, panels: list[Panel], rows: list[Figure], layout: tuple[str, ...]
) -> Scene:
    estimate = run.running.estimate
    if run.exact_standard_error == 0:  # What still moves is rounding.
        estimate = np.full_like(estimate, float(f"{run.estimate:.10g}"))
    algorithm = (
        "Draw x from the proposal g",
        "Weigh it: w = f(x) / g(x)",
        "Add w·h(x) to the total",
        "Estimate = total / Σw" if run.self_normalized else "Estimate = total / n",
    )
    case = np.where(run.log_weights == -np.inf, 2, run.values == 0).astype(np.uint8)
    values = {"x": run.samples, "w": run.weights, "h": run.values, "e": estimate}
    return Scene(
        panels,
        steps=run.samples.size,
        story=Story(algorithm, _CASES, case, values),
        counters=[
            Readout("estimate", estimate),
            Readout("ESS", run.running_ess.round(3)),
        ],
        figures=rows,
        verdict=figures.verdict(run),
        notes=figures.notes(run),
        layout=layout,
        heights=(3, 2) if len(layout) > 1 else (),
    )


def _convergence(run: ImportanceRun) -> Panel:
    n = run.samples.size
    at = drawing.checkpoints(n)
    count = at + 1.0
    layers: list[Layer] = []
    for one, name, color in ((run.plain, "plain", "reject"), (run, "importance", "accept")):
        layers += [
            band_layer(one.running, at, color, opacity=0.2),
            Path(
                count,
                one.running.estimate[at],
                width=2,
                dash=one is not run,
                at=at,
                name=name,
                color=color,
            ),
        ]
    if math.isfinite(run.exact):
        layers.append(Rule(y=run.exact, name="exact", color="exact", spoiler=True))
    return Panel(
        "Estimates, 95% bands",
        n_axis(1, n),
        settling(Axis("estimate of E h(X)", _estimate_range(run)), run.running.estimate[at], at),
        layers,
        alt="Both running estimates with their 95% bands, closing in on the exact value.",
    )


def _estimate_range(run: ImportanceRun) -> Interval:
    """Scaled by plain Monte Carlo's error, which stays the same while the proposal is tuned."""
    ends = [value for value in (run.exact, run.estimate, run.plain.estimate) if abs(value) < 1e300]
    errors = (run.plain.exact_standard_error, run.plain.standard_error, run.standard_error)
    error = next((error for error in errors if 0 < error < 1e300), 0.0)
    if 0 < run.standard_error < 1e300:
        error = max(error, run.standard_error / 3)
    centre = ends[0] if ends else 0.0
    reach = max(min(14, 2.5 * math.sqrt(run.samples.size)) * error, 1e-5 * abs(centre))
    ranges = [(centre - reach, centre + reach), *((end, end) for end in ends)]
    return drawing.spanning(*ranges, margin=0.05)


def _weight_range(log_weights: Array) -> Interval:
    """Whole decades about these weights and 1, leaving out those too small to matter."""
    decades = log_weights[np.isfinite(log_weights)] / math.log(10)
    high = min(math.ceil(decades.max(initial=0.0) + 0.01), 300)
    low = max(math.floor(decades.min(initial=0.0) - 0.01), min(high - 8, -2))
    return 10.0**low, 10.0**high


def _weight_by_x(run: ImportanceRun, window: Interval) -> Panel:
    f, g = run.target, run.proposal
    x = drawing.grid(window, f, g)
    log_w = run.log_weight_at(x)
    with np.errstate(all="ignore"):
        w = np.where(np.abs(log_w) < 700, np.exp(log_w), np.nan)
    low, high = _weight_range(run.log_weights)
    high = max(high, min(_weight_range(log_w)[1], 1e3 * high))
    few = f.discrete and x.size <= 120
    layers = [
        Rule(y=1, color="muted"),
        Markers(x, w, "ring", 3.5) if few else Curve(x, w, width=1.4),
        Points(run.samples, run.weights, size=2.2, where=run.weights >= low, color="accept"),
        Marks([run.samples], [run.weights], draw="ring", color="exact"),
    ]
    return Panel(
        "Weight f/g",
        Axis("x", drawing.spanning(window, margin=0.01), integer=f.discrete),
        Axis("weight", (low, high), log=True),
        layers,
        alt="The weight f/g as a function of x on a log scale, with the draws marked on it.",
        findings=True,
    )


def _weight_by_draw(run: ImportanceRun) -> Panel:
    n = run.samples.size
    count = np.arange(1.0, n + 1)
    top = min(float(run.weights.max()), 1e300) or 1.0
    return Panel(
        "Weights in the order drawn",
        time_axis("draw", n),
        Axis("weight", (0, 1.1 * top)),
        [
            Points(count, run.weights, color="accept"),
            Marks([count, count], [0, run.weights], color="exact", grow=True),
        ],
        alt="Each draw's weight. A few weights far above the rest spoil the estimate.",
    )


def _ess_share(run: ImportanceRun) -> Panel:
    n = run.samples.size
    at = drawing.checkpoints(n)
    share = run.running_ess[at] / (at + 1)
    return Panel(
        "Effective draws (ESS) ÷ draws",
        time_axis("draws", n),
        Axis("share", (0, 1.05)),
        [
            Path(at + 1.0, share, at=at, color="accept"),
            Rule(y=run.exact_ess / n, name="limit", color="exact", spoiler=True),
        ],
        alt="The effective sample size as a share of the draws. It drops at each large weight.",
    )
