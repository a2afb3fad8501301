"""Sampling importance resampling: draw, weigh and resample, one stage after the other."""

import math
from dataclasses import dataclass, replace

import numpy as np

from samplerlab import numerals
from samplerlab.scene import drawing, figures
from samplerlab.scene.estimate_panels import top_of_histogram
from samplerlab.scene.layers import (
    Array,
    Curve,
    Histogram,
    Layer,
    Markers,
    Marks,
    Path,
    Points,
    Rule,
    Shape,
)
from samplerlab.scene.model import Axis, Case, Figure, Panel, Readout, Scene, Story
from samplers.core import Interval
from samplers.densities import Family
from samplers.estimation import SIRRun, mode

_LONGEST_STAGE = 1000  # steps; a stage with more items takes several at a time
_MOST_CORNERS = 4000
_MOST_TURNS = 12  # of a density that is wrapped round the circle


@dataclass(frozen=True)
class _Stage:
    """`at` is each item's step. `steps` are the stage's steps, and `last` each one's last item."""

    at: Array
    steps: Array
    last: Array


def _stages(run: SIRRun) -> list[_Stage]:
    stages, start = [], 0
    for count in (run.proposals.size, run.proposals.size, run.picks.size):
        length = min(count, _LONGEST_STAGE)
        at, steps = start + np.arange(count) * length // count, start + np.arange(length)
        stages.append(_Stage(at, steps, np.searchsorted(at, steps, "right") - 1))
        start += length
    return stages


def scene(run: SIRRun, wide: Interval, near: Interval, circular: bool) -> Scene:
    """`wide` is the window of the draws, and `near` that of the target."""
    drawn, weighed, picked = stages = _stages(run)
    panels = [
        _draws(run, drawn, wide),
        _weights(run, weighed, picked, near),
        _circle(run, picked) if circular else _darts(run, weighed, picked),
        _resample(run, picked, near, circular),
    ]
    is_new = np.zeros(run.picks.size)
    is_new[np.unique(run.picks, return_index=True)[1]] = 1
    with np.errstate(invalid="ignore"):
        ess = np.nan_to_num(np.cumsum(run.weights) ** 2 / np.cumsum(run.weights**2), posinf=1)
    if run.prior is not None:
        panels = [_of_parameter(panel) for panel in panels]
    return Scene(
        panels,
        steps=int(picked.steps[-1]) + 1,
        step_name="step",
        story=_story(run, stages),
        counters=[
            Readout("ESS", ess[weighed.last].round(3), weighed.steps),
            Readout("distinct", np.cumsum(is_new)[picked.last], picked.steps),
        ],
        figures=_figures(run, circular),
        layout=("0 1 2", "3 3 2") if circular else ("0 1", "2 3"),
        widths=(5, 5, 6) if circular else (),
        verdict="g covers f and the weights have a finite variance, so the resample nears f as m "
        "grows.",
        notes=_circular_notes(run) if circular else _notes(run),
    )


def _of_parameter(panel: Panel) -> Panel:
    """With a prior the variable is θ, and the posterior is part of the outcome."""
    layers = [
        replace(one, spoiler=True) if one.name == "posterior" else one for one in panel.layers
    ]
    x = replace(panel.x, title="θ") if panel.x.title == "x" else panel.x
    return replace(panel, x=x, layers=layers)


def _notes(run: SIRRun) -> list[str]:
    if run.findings or run.picks.size < 2 * run.ess:
        return []
    return [
        f"The {run.picks.size:,} picks are worth no more than the ESS, about {run.ess:,.0f} "
        "independent draws. To do better raise m, not n."
    ]


def _story(run: SIRRun, stages: list[_Stage]) -> Story:
    drawn, weighed, picked = stages
    item = np.concatenate([drawn.last, weighed.last, run.picks[picked.last]])
    name = "x" if run.prior is None else "θ"
    algorithm = (
        f"Draw m values of {name} from g",
        "Weigh each: w ∝ " + ("likelihood" if run.proposal is run.prior else "f / g"),
        "Take n " + ("uniforms u" if run.resampling == "multinomial" else "points u, 1/n apart"),
        f"Pick the {name} where Σw passes u",
    )
    cases = (
        Case(f"Draw {{i}}: {name} = {{x}}", 0),
        Case(f"Weigh draw {{i}}: {name} = {{x}} gets w = {{w}}", 1),
        Case(f"u = {{u}} picks draw {{i}}: {name} = {{x}}, with w = {{w}}", 3, "accept"),
    )
    values = {
        "i": item + 1,
        "x": run.proposals[item],
        "w": run.weights[item],
        "u": np.append(np.zeros(2 * drawn.steps.size), run.uniforms[picked.last]),
    }
    return Story(algorithm, cases, np.repeat([0, 1, 2], [s.steps.size for s in stages]), values)


def _draws(run: SIRRun, drawn: _Stage, window: Interval) -> Panel:
    f, g, prior = run.target, run.proposal, run.prior
    edges = drawing.bin_edges(g, window, run.proposals.size)
    x = run.proposals[drawn.last]
    name = "prior" if g is prior else "proposal g"
    layers: list[Layer] = [
        Histogram(run.proposals, edges, at=drawn.at, color="proposal"),
        drawing.law_layer(g, window, name=name, color="proposal", dash=True),
        drawing.law_layer(f, window, name="target f" if prior is None else "posterior"),
        Marks([x, x], [0, math.inf], at=drawn.steps, color="proposal", width=1.5),
    ]
    if prior is not None and g is not prior:
        layers.append(drawing.law_layer(prior, window, name="prior", color="extra"))
    low, high = (drawing.peak_height(law, window) for law in (g, f))
    top = 1.25 * max(low, high if high < 15 * low else 2 * low)  # The proposal stays in sight.
    return Panel(
        "1. Draw",
        Axis("x", window, integer=f.discrete),
        Axis("probability" if f.discrete else "density", (0, top)),
        layers,
        alt="A histogram of the draws under the proposal, with the target beside it.",
        findings=True,
    )


def _weights(run: SIRRun, weighed: _Stage, picked: _Stage, window: Interval) -> Panel:
    x, w = run.proposals, run.weights
    now, chosen = weighed.last, run.picks[picked.last]
    layers = [
        Points(x, w, size=3 if run.target.discrete else None, at=weighed.at, color="proposal"),
        Rule(y=1 / x.size, name="equal weights", color="muted"),
        Marks([x[now]] * 2, [0, w[now]], at=weighed.steps, color="proposal", grow=True),
        Marks([x[chosen]], [w[chosen]], at=picked.steps, draw="ring", color="accept", always=True),
    ]
    heavy = x[w >= 0.5 * w.max()]
    return Panel(
        "2. Weigh",
        Axis(
            "x",
            drawing.spanning(window, (float(heavy.min()), float(heavy.max())), margin=0.01),
            integer=run.target.discrete,
        ),
        Axis("weight", (0, 1.15 * float(w.max()))),
        layers,
        alt="Each draw's share of the total weight. A few tall ones would dominate the resample.",
        findings=True,
    )


def _darts(run: SIRRun, weighed: _Stage, picked: _Stage) -> Panel:
    total, m = np.cumsum(run.weights), run.weights.size
    # Corners at evenly spaced draws and at every large step.
    kept = np.union1d(np.arange(0, m, m // _MOST_CORNERS + 1), np.flatnonzero(run.weights > 1e-3))
    heights = np.column_stack([total[kept] - run.weights[kept], total[kept]]).ravel()
    u, number = run.uniforms[picked.last], run.picks[picked.last] + 1.0
    layers = [
        Path(
            np.repeat(kept + 1.0, 2), heights, at=np.repeat(weighed.at[kept], 2), color="proposal"
        ),
        Points(run.picks + 1.0, run.uniforms, at=picked.at, size=2.0, color="accept"),
        Marks([0, number, number], [u, u, 0], at=picked.steps, color="accept", draw="arrow"),
    ]
    return Panel(
        "3. Pick by weight",
        Axis("draw", (0, m + 1), integer=True),
        Axis("sum of w, and u", (0, 1.04)),
        layers,
        alt="The running sum of the weights. Each uniform u picks the draw whose step it meets.",
    )


def _circle(run: SIRRun, picked: _Stage) -> Panel:
    """The target wrapped round a circle, with the two kinds of mean."""
    f, angle = run.target, np.linspace(0, math.tau, 361)
    low, high = f.window
    quarters = np.arange(4) * math.pi / 2
    ring = 0.97 - 0.14 * drawing.scattered(np.arange(run.picks.size))
    x, y = ring * np.cos(run.samples), ring * np.sin(run.samples)
    layers: list[Layer] = [
        Curve(np.cos(angle), np.sin(angle), width=1, color="muted"),
        Markers(
            0.62 * np.cos(quarters) - 0.12,
            0.62 * np.sin(quarters) + 0.04,
            size=0,
            labels=("0", "π/2", "π", "3π/2"),
            color="muted",
        ),
        Points(x, y, at=picked.at, size=1.5, color="accept"),
    ]
    if not f.discrete and high - low < _MOST_TURNS * math.tau:
        turns = range(math.floor(low / math.tau), math.floor(high / math.tau) + 1)
        inside = np.clip(angle, 1e-9, math.tau - 1e-9)
        wrapped = np.nan_to_num(sum(f.pdf(inside + math.tau * turn) for turn in turns))
        radius = 1 + 0.7 * wrapped / max(float(np.max(wrapped)), 1e-300)
        outline = radius * np.cos(angle), radius * np.sin(angle)
        layers.append(Curve(*outline, width=1.8, spoiler=run.prior is not None))
    curves = [layer for layer in layers if isinstance(layer, Curve)]
    across = drawing.spanning(*((c.x.min(), c.x.max()) for c in curves), margin=0.05)
    up = drawing.spanning(*((c.y.min(), c.y.max()) for c in curves), margin=0.05)
    direction, length = run.exact_circular
    means = [(direction, length, "circular mean", "exact"), (f.mean, 1, "ordinary mean", "warning")]
    for mean, reach, name, color in means:
        if mean is not None and math.isfinite(mean):
            tip_x, tip_y = reach * math.cos(mean), reach * math.sin(mean)
            shape: Shape = "diamond" if color == "exact" else "cross"
            layers += [
                Curve(
                    np.array([0, tip_x]), np.array([0, tip_y]), width=1.5, color=color, spoiler=True
                ),
                Markers([tip_x], [tip_y], shape, name=name, color=color, spoiler=True),
            ]
    return Panel(
        "On the circle",
        Axis("", across, ticks={}),
        Axis("", up, ticks={}),
        layers,
        alt="The target and the resample round a circle, with the circular and the ordinary mean.",
        square=True,
    )


def _resample(run: SIRRun, picked: _Stage, window: Interval, circular: bool) -> Panel:
    x, edges = run.samples[picked.last], drawing.bin_edges(run.target, window, run.picks.size)
    return drawing.histogram_panel(
        run.samples,
        run.target,
        window,
        title="3. Resample" if circular else "The resample",
        at=picked.at,
        top=0.85 * top_of_histogram(run.samples, edges),
        name="true density" if run.prior is None else "posterior",
        over=[Marks([x, x], [0, math.inf], at=picked.steps, color="accept", width=1.5)],
    )


def _error(run: SIRRun, values: Array) -> float | None:
    """Of the resample's mean of `values`: the error of the weighted mean, and that of picking."""
    if run.findings:
        return None
    with np.errstate(all="ignore"):
        w = run.weights
        squares = np.where(w > 0, values - np.sum(w * values, where=w > 0), 0) ** 2
        return math.sqrt(np.sum(w * w * squares) + np.sum(w * squares) / run.picks.size)


def _figures(run: SIRRun, circular: bool) -> list[Figure]:
    f, x, m = run.target, run.proposals, run.proposals.size
    wild = any(finding.code == "infinite-variance" for finding in run.findings)
    weights = [
        Figure("ESS", run.ess, "ESS/m → 0" if wild else max(1.0, run.exact_ess_share * m)),
        Figure(
            "Distinct draws" if f.discrete else "Distinct values",  # Integers repeat anyway.
            run.distinct,
            f"{run.expected_distinct:,.0f} given w",
        ),
    ]
    mean, variance = figures.moment_figures(run.samples, f)
    tame = math.isfinite(f.variance)
    mean = replace(mean, error=_error(run, x) if tame else None)
    error = math.sqrt(max(0.0, 1 / run.ess - 1 / m)) if not run.findings else None
    label = "log ∫f" if run.prior is None else "log evidence"
    evidence = Figure(label, run.log_normalizer, f.log_normalizer, error)
    if circular:
        return [*weights, *_circular_figures(run, replace(mean, label="Ordinary mean"))]
    with np.errstate(over="ignore"):
        error = _error(run, (x - f.mean) ** 2) if tame else None
    # Draws that miss a far tail understate it: it is at least that of n draws from f itself.
    variance = replace(variance, error=error and max(error, variance.error or 0))
    return [*weights, Figure("Largest weight", float(run.weights.max())), mean, variance, evidence]


def _circular_figures(run: SIRRun, ordinary: Figure) -> list[Figure]:
    f, x = run.target, run.proposals
    (found, length), (direction, resultant) = run.circular, run.exact_circular
    mean = Figure("Circular mean", found, "none")
    if direction is not None and found is not None:
        # Of the names that an angle has, the one nearest to the exact mean.
        nearest = direction + math.remainder(found - direction, math.tau)
        error = _error(run, np.sin(x - direction) / resultant)
        mean = Figure("Circular mean", nearest, direction, error)
    below = float(np.mean(run.samples <= math.pi))
    return [
        mean,
        Figure("Resultant length", length, resultant, _error(run, np.cos(x - (direction or 0)))),
        ordinary,
        Figure("P(below π)", below, float(f.cdf(math.pi)), _error(run, 1.0 * (x <= math.pi))),
    ]


def _circular_notes(run: SIRRun) -> list[str]:
    f, direction, notes = run.target, run.exact_circular.mean, []
    if direction is not None and math.isfinite(f.mean):
        if abs(math.remainder(f.mean - direction, math.tau)) > 0.5:
            notes.append("The ordinary mean misleads here: 0 and 2π are one point.")
        notes.append(f"Exact mode: {numerals.show(mode(f))}.")
    total, log_total = "∫f" if run.prior is None else "∫ prior × likelihood", f.log_normalizer
    if isinstance(run.prior, Family) and run.prior.name == "uniform":
        total, log_total = "∫ likelihood", log_total + math.log(np.ptp(run.prior.support))
    return [" ".join([*notes, f"{total} = {numerals.show_exp(log_total)}."])]
