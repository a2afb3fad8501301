"""Metropolis–Hastings: the autocorrelation, whether the chains agree, and the running mean."""

import math
from dataclasses import replace

import numpy as np

from samplerlab.methods.metropolis_hastings.figures import chain_color, scene_of
from samplerlab.methods.metropolis_hastings.scene import kept_steps
from samplerlab.scene import drawing
from samplerlab.scene.early_ranges import settling, time_axis
from samplerlab.scene.layers import SERIES, Bars, Curve, Histogram, Layer, Path, Rule
from samplerlab.scene.model import Axis, Panel, Scene
from samplers.core import Z95, Interval
from samplers.mcmc import MetropolisRun

_LAGS = (50, 500, 5000)


def scene(run: MetropolisRun, bulk: Interval) -> Scene:
    panels = [_autocorrelation(run), _agreement(run, bulk), _running_mean(run, bulk)]
    return replace(scene_of(run, panels), layout=("0 1", "2 2"), heights=(4, 3))


def _autocorrelation(run: MetropolisRun) -> Panel:
    """The axis has only three lengths, so it stays still while δ is tuned."""
    tau = run.exact_autocorrelation_time or run.autocorrelation_time or 1
    most = next((lags for lags in _LAGS if lags >= 1.5 * tau), _LAGS[-1])
    most = max(1, min(most, run.samples.shape[1] // 2))
    observed, exact = run.autocorrelation(most), run.exact_autocorrelation(most)
    stride = math.ceil(most / 50)
    lags = np.arange(0, observed.size, stride)
    layers: list[Layer] = [
        Bars(lags, observed[lags], 0.7 * stride, name="whole run", color="accept", spoiler=True),
        Rule(y=0, color="muted", dash=False),
    ]
    if exact is not None:
        layers.append(Curve(np.arange(most + 1), exact, name="exact", color="exact", spoiler=True))
    return Panel(
        "Autocorrelation",
        Axis(
            f"lag: {'kept draws' if run.thin > 1 else 'steps'} apart",
            (-stride, most + stride),
            integer=True,
        ),
        Axis("correlation", (min(-0.15, 1.1 * float(observed.min())), 1.05)),
        layers,
        alt="How much a draw resembles the one so many draws before it. Faster decay is better.",
    )


def _agreement(run: MetropolisRun, window: Interval) -> Panel:
    """What R-hat compares: the chains, or the two halves of a lone one."""
    steps = kept_steps(run)
    if len(run.path) > 1:
        title, parts = "Each chain", [("", chain, steps) for chain in run.samples]
    else:
        halves = (np.array_split(values, 2) for values in (run.samples[0], steps))
        title, parts = (
            "Each half of the chain",
            list(zip(("first", "second"), *halves, strict=True)),
        )
    panel = drawing.histogram_panel(parts[0][1], run.target, window, title=title, name="target")
    edges = drawing.bin_edges(run.target, window, parts[0][1].size // 4)
    outlines = [
        Histogram(values, edges, outline=True, at=at, name=name, color=SERIES[i % len(SERIES)])
        for i, (name, values, at) in enumerate(parts)
    ]
    return replace(
        panel,
        layers=[*outlines, *panel.layers[1:]],
        y=replace(panel.y, range=(0, 1.3 * panel.y.range[1])),
        alt="A histogram for each chain, or each half of a lone one. R-hat asks if they agree.",
    )


def _running_mean(run: MetropolisRun, bulk: Interval) -> Panel:
    f, n = run.target, run.proposals.shape[1]
    index = drawing.checkpoints(run.samples.shape[1])
    at = kept_steps(run)[index]
    layers: list[Layer] = []
    heights = bulk
    if math.isfinite(f.mean):
        layers.append(Rule(y=f.mean, name="true mean", color="exact", spoiler=True))
    errors = run.exact_running_errors(index + 1)
    if run.law is not None and errors is not None and errors[-1]:
        law, band = run.law, Z95 * errors
        name = "where 95% of settled chains lie, roughly"
        style = {"name": name, "color": "muted", "spoiler": True}
        layers.insert(0, Curve(at + 1, law.mean + band, law.mean - band, 0, **style))  # type: ignore[arg-type]
        reach = max(0.6 * math.sqrt(law.variance), 1.5 * float(band[-1]))
        centre = f.mean if math.isfinite(f.mean) else law.mean
        heights = drawing.spanning(
            (law.mean - reach, law.mean + reach), (centre, centre), margin=0.1
        )
    running = run.running_means(index + 1)
    for c, means in enumerate(running):
        layers.append(Path(at + 1, means, at=at, color=chain_color(run, c)))
        heights = drawing.spanning(heights, (means[-1], means[-1]))
    return Panel(
        "Running mean" + ("" if math.isfinite(f.mean) else " (the target has no mean)"),
        time_axis("step", n),
        settling(Axis("mean of x", drawing.spanning(heights, margin=0.03)), running[0], at),
        layers,
        alt="Each chain's mean so far, in the band that its exact autocorrelation allows.",
    )
