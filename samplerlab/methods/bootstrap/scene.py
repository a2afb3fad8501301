"""The bootstrap: each resample, the distribution of its statistic, and the truth beside it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from samplerlab import numerals
from samplerlab.scene.estimate_panels import bulk, top_of_histogram
from samplerlab.scene.layers import (
    Array,
    Bars,
    Curve,
    Histogram,
    Layer,
    Markers,
    Marks,
    Rule,
    Shapes,
)
from samplerlab.scene.model import Axis, Case, Figure, Panel, Scene, Story
from samplers.core import Interval
from samplers.estimation import (
    BootstrapRun,
    Quantile,
    StandardDeviation,
    Truth,
    chance_of_repeat,
    error_of_spread,
    share_of_bias_found,
    spread,
)

_MOST_DOTS = 150  # values that are drawn one by one
_MOST_VERTICES = 200_000
_BINS = 40
# No column is headed "Exact": what infinitely many resamples give is not the true figure.
_IDEAL, _AGAINST_TRUTH = ("These resamples", "∞ resamples"), ("From the data", "True")


def scene(run: BootstrapRun) -> Scene:
    label, truth = run.statistic.label, run.truth
    ends = [end for interval in _intervals(run).values() for end in interval or ()]
    value = truth.value if truth and truth.value is not None else run.estimate
    window = bulk(run.replicates, run.estimate, value, *ends, tail=0.001, margin=0.1)
    panels = [_resample(run), _distribution(run, window), _interval_panel(run, window)]
    algorithm = (
        f"Draw {run.data.size:,}, with replacement",
        "Work out their statistic t*",
        "Bias: mean of t* − the data's t",
        "Standard error: sd of t*",
    )
    values = {"t": run.replicates, "d": run.replicates - run.estimate}
    case = Case(f"The resample's {label} is t* = {{t}}, so t* − t = {{d}}", 1)
    return Scene(
        panels if truth is None else [*panels, _errors(run, truth)],
        steps=run.replicates.size,
        step_name="resample",
        story=Story(algorithm, [case], None, values),
        figures=_figures(run),
        columns=_IDEAL if truth is None else _AGAINST_TRUTH,
        layout=("0 1", "0 2") if truth is None else ("0 1", "3 2"),
        heights=(3, 2) if truth is None else (1, 1),
        verdict=f"The bootstrap suits the {label}, provided that the data are independent draws "
        "from one law. Its figures are approximate, and better the more data there are.",
        notes=_notes(run),
    )


def _stacked(groups: Array) -> Array:
    """For each item of each row, how many equal items there are up to and including it."""
    order = np.argsort(groups, axis=1, kind="stable")
    ordered, place = np.take_along_axis(groups, order, axis=1), np.arange(groups.shape[1])
    starts = np.where(np.diff(ordered, axis=1, prepend=np.nan) != 0, place, 0)
    heights = np.empty(groups.shape)
    np.put_along_axis(heights, order, place - np.maximum.accumulate(starts, axis=1) + 1, axis=1)
    return heights


def _resample(run: BootstrapRun) -> Panel:
    data, one_by_one = run.data, run.data.size <= _MOST_DOTS
    window = bulk(data.min(), data.max()) if one_by_one else bulk(data, run.data.mean())
    picks = run.picks[: _MOST_VERTICES // (data.size if one_by_one else 2 * _BINS)]
    at, title = np.arange(len(picks)), "Data and resample"
    if len(picks) < run.replicates.size:
        title = f"Resamples 1 to {len(picks):,}, and the last"
        picks, at = np.vstack([picks, run.last_picks]), np.append(at, run.replicates.size - 1)
    layers, height = _dots(run, picks, at) if one_by_one else _outlines(run, picks, at, window)
    if not isinstance(run.statistic, StandardDeviation):
        layers += [
            Rule(x=run.estimate, color="target"),
            Marks([run.replicates] * 2, [0, math.inf], color="accept", width=1.5, always=True),
        ]
    return Panel(
        title,
        Axis("value", window),
        height,
        layers,
        alt="The data, and the current resample of them with a line at its statistic.",
    )


def _dots(run: BootstrapRun, picks: Array, at: Array) -> tuple[list[Layer], Axis]:
    """The data hang below 0, and the resample's copies of them pile up above."""
    x = run.data[picks]
    copies, ties = _stacked(x), _stacked(run.data[None, :])[0]
    size = 5.0 if run.data.size <= 40 else 3.0
    layers: list[Layer] = [
        Markers(run.data, -ties, "diamond", size, name="data"),
        Rule(y=0, color="muted", dash=False),
        Shapes(
            x,
            copies,
            draw="dot",
            size=size,
            always=True,
            grow=True,
            at=at,
            name="resample",
            color="accept",
        ),
    ]
    top = float(np.quantile(copies.max(axis=1), 0.999))
    step = math.ceil(top / 6)
    ticks = {float(k): str(k) for k in range(step, int(top) + 1, step)} | {-1.0: "data"}
    return layers, Axis("copies", (-float(ties.max()) - 0.7, top + 0.7), ticks=ticks)


def _outlines(
    run: BootstrapRun, picks: Array, at: Array, window: Interval
) -> tuple[list[Layer], Axis]:
    edges = np.linspace(*window, _BINS + 1)
    bins = np.searchsorted(edges, run.data, "right")
    rows = [bins, *bins[picks]]
    counts = np.array([np.bincount(row, minlength=_BINS + 2)[1:-1] for row in rows], dtype=float)
    off = 1 - counts[0].sum() / run.data.size
    name = f"data ({off:.1%} off the axis)" if off > 0.0005 else "data"
    bars = Bars(
        (edges[1:] + edges[:-1]) / 2, counts[0], edges[1] - edges[0], name=name, opacity=0.3
    )
    y = np.repeat(counts[1:], 2, axis=1)
    x = np.broadcast_to(np.repeat(edges, 2)[1:-1], y.shape)
    outline = Shapes(x, y, always=True, at=at, name="resample", color="accept")
    return [bars, outline], Axis("count", (0, 1.1 * max(float(counts.max()), 1)))


def _edges(window: Interval, count: int) -> Array:
    return np.linspace(*window, int(np.clip(2.6 * count ** (1 / 3), 12, 60)) + 1)


def _distribution(run: BootstrapRun, window: Interval) -> Panel:
    edges = _edges(window, run.replicates.size)
    layers = [
        Histogram(run.replicates, edges, color="accept"),
        Rule(x=run.estimate, name=f"{run.statistic.label} of the data", color="target"),
        Marks([run.replicates] * 2, [math.inf, 0], draw="arrow", color="accept", grow=True),
    ]
    return Panel(
        "Bootstrap distribution",
        Axis(run.statistic.label, window),
        Axis("density", (0, 1.25 * top_of_histogram(run.replicates, edges))),
        layers,
        alt="A histogram of the statistic over the resamples so far.",
    )


def _intervals(run: BootstrapRun) -> dict[str, Interval | None]:
    return {
        "Percentile": run.percentile_interval,
        "Basic": run.basic_interval,
        "BCa": run.bca_interval,
    }


def _interval_panel(run: BootstrapRun, window: Interval) -> Panel:
    layers: list[Layer] = [Rule(x=run.estimate, color="target")]
    for row, interval in enumerate(_intervals(run).values()):
        if interval is not None:
            x, y = np.array(interval), np.full(2, -float(row))
            ends = [_end(run, end) for end in interval]
            layers += [
                Curve(x, y, width=3, color="accept", spoiler=True),
                Markers(x, y, labels=ends, color="accept", spoiler=True),
            ]
        else:
            layers.append(
                Markers(
                    [run.estimate],
                    [-row],
                    size=0,
                    labels=["undefined"],
                    color="muted",
                    spoiler=True,
                )
            )
    if run.truth and run.truth.value is not None:
        layers.append(Rule(x=run.truth.value, name="true value", color="exact", spoiler=True))
    ticks = {-float(row): name for row, name in enumerate(_intervals(run))}
    return Panel(
        f"{100 * run.confidence:g}% intervals",
        Axis(run.statistic.label, window),
        Axis("", (-2.5, 0.9), ticks=ticks, steady=False),
        layers,
        alt="The percentile, basic and BCa intervals from all the resamples.",
    )


def _errors(run: BootstrapRun, truth: Truth) -> Panel:
    """The bootstrap's claim: that t* − t is distributed as t − θ is."""
    centred = truth.value is not None
    true = truth.statistics - (truth.value or 0)
    resampled = run.replicates - run.estimate if centred else run.replicates
    window = bulk(true, resampled, tail=0.003)
    edges = _edges(window, min(true.size, resampled.size))
    if centred and window[0] < 0 < window[1]:  # An extreme errs one way: no bar may straddle 0.
        side = 1 if isinstance(run.statistic, Quantile) and run.statistic.q == 1 else -1
        edges += side * 1e-9 * (edges[1] - edges[0]) - edges[np.abs(edges).argmin()]
    heights = np.histogram(true, edges)[0] / max(true.size, 1) / (edges[1] - edges[0])
    outline = np.repeat(edges, 2), np.pad(np.repeat(heights, 2), 1)
    name = "true: estimate − θ" if centred else "true"
    layers = [
        Histogram(resampled, edges, name="resample − estimate" if centred else "", color="accept"),
        Curve(*outline, width=1.8, name=name, color="exact", spoiler=True),
    ]
    return Panel(
        "Against fresh samples",
        Axis("error" if centred else run.statistic.label, window),
        Axis("density", (0, 1.25 * max(top_of_histogram(resampled, edges), heights.max()))),
        layers,
        alt="The bootstrap distribution beside the statistic's true sampling distribution.",
    )


def _figures(run: BootstrapRun) -> list[Figure]:
    n, error, truth = run.replicates.size, run.standard_error, run.truth
    noise = error_of_spread(run.replicates)
    bias = Figure("Bias", run.bias, run.exact_bias, error / math.sqrt(n))
    standard_error = Figure("Standard error", error, run.exact_standard_error, noise)
    estimate = Figure("Estimate", numerals.show(run.estimate, max(6, _digits(run))))
    if truth is None:
        intervals = [
            Figure(name, " to ".join(_end(run, end) for end in ends or ()) or "undefined")
            for name, ends in _intervals(run).items()
        ]
        return [bias, standard_error, estimate, *intervals]
    ideal = {"Exact bootstrap bias": run.exact_bias, "Exact bootstrap SE": run.exact_standard_error}
    return [
        replace(bias, exact=_true(truth, "bias", truth.bias)),
        replace(standard_error, exact=_true(truth, "standard_error", truth.standard_error)),
        replace(estimate, exact=_true(truth, "value", truth.value)),
        *(
            Figure(label, numerals.show(value))
            for label, value in ideal.items()
            if value is not None
        ),
    ]


def _digits(run: BootstrapRun) -> int:
    return numerals.digits_for(run.estimate, run.standard_error)


def _end(run: BootstrapRun, value: float) -> str:
    return numerals.show(value, numerals.digits_for(value, run.standard_error))


def _true(truth: Truth, name: str, value: float | None) -> float | str:
    """A true figure. One that comes from fresh samples is marked, and has only its sure digits."""
    if value is None:
        return "does not exist"
    if name not in truth.simulated:
        return value
    fresh = truth.statistics
    error = spread(fresh) / math.sqrt(fresh.size) if name == "bias" else error_of_spread(fresh)
    shown = numerals.show(value, numerals.digits_for(value, 10 * error, 1))
    return f"{shown} ± {numerals.show(error, 1)}"


def _notes(run: BootstrapRun) -> list[str]:
    notes = [] if run.findings else list(islice(_warnings_of_data(run), 1))
    if run.replicates.size * (1 - run.confidence) < 20:
        notes.append("Few resamples fall beyond the intervals' ends, which makes them noisy.")
    elif run.truth and run.truth.simulated:
        notes.append(f"A true figure with ± is from {run.truth.statistics.size:,} fresh samples.")
    return notes


def _warnings_of_data(run: BootstrapRun) -> Iterator[str]:
    """Why a sound bootstrap can still be poor on these very data, the gravest first."""
    size, true = run.data.size, run.truth and run.truth.standard_error
    if run.truth and true is None:
        yield f"But at this size the {run.statistic.label} has no standard error. Use intervals."
    if size < 15:
        yield f"With only {size} values the intervals tend to be too short."
    if not isinstance(run.statistic, Quantile):
        squares = ((run.data - run.data.mean()) / np.ptp(run.data)) ** 2
        if (share := squares.max() / squares.sum()) > 0.6:
            yield f"But one value makes {share:.0%} of the data's variance, so all hangs on it."
    if true and run.replicates.size >= 100 and not 2 / 3 < run.standard_error / true < 3 / 2:
        yield f"These data give {run.standard_error / true:.0%} of the true standard error."


def extreme_scene(run: BootstrapRun) -> Scene:
    """Why the bootstrap misses the bias of a uniform sample's maximum or minimum."""
    assert run.law is not None
    assert run.truth is not None
    assert isinstance(run.statistic, Quantile)
    size, bias = run.data.size, run.truth.bias or 0.0
    sizes = np.unique(np.geomspace(2, max(1000, min(size, 10**5)), 60).round().astype(int))
    lessons = (
        (
            "Share of the true bias that it finds",
            share_of_bias_found,
            1 / (math.e - 1),
            "1/(e − 1)",
        ),
        ("Chance that a resample repeats the extreme", chance_of_repeat, 1 - 1 / math.e, "1 − 1/e"),
    )
    panels = [
        Panel(
            title,
            Axis("sample size", (2, float(sizes[-1])), log=True),
            Axis("share", (0, 1.05)),
            [
                Curve(sizes, np.array([share(int(k)) for k in sizes]), color="accept"),
                Rule(y=limit, name=f"{name} = {limit:.6f}", color="exact"),
                Markers([size], [share(size)], name=f"{size:,} values", color="accept"),
            ],
            alt=f"{title}, against the sample size. It tends to {limit:.3f}.",
        )
        for title, share, limit, name in lessons
    ]
    other_end = run.law.support[0 if run.statistic.q else 1]
    unbiased = run.estimate + (run.estimate - other_end) / size
    repeated = float(np.mean(run.replicates == run.estimate))
    chance = 1 - (1 - float(np.mean(run.data == run.estimate))) ** size
    error = math.sqrt(chance * (1 - chance) / run.replicates.size)
    rows = [
        Figure("Bootstrap bias", run.bias, run.exact_bias, _figures(run)[0].error),
        Figure("True bias", None, bias),
        Figure("Bootstrap bias, averaged over all data", None, bias * share_of_bias_found(size)),
        Figure("Its share of the true bias", None, share_of_bias_found(size)),
        Figure("Resamples that repeat the extreme", repeated, chance, error),
        Figure("Unbiased estimate", unbiased, run.truth.value),
    ]
    note = "A resample sees the gaps between the data, but never the gap beyond the last of them."
    return Scene(panels, figures=rows, notes=[note], widths=(1, 1))
