"""Parallel tempering: the ladder with its walkers, and the cold one's draws beside Metropolis's."""

from dataclasses import replace
from typing import Any

import numpy as np

from samplerlab.scene import drawing
from samplerlab.scene.early_ranges import time_axis
from samplerlab.scene.layers import Array, Bars, Curve, Histogram, Layer, Markers, Marks, Points
from samplerlab.scene.model import Axis, Case, Panel, Scene, Story, Tally
from samplers.core import Interval, numerals
from samplers.mcmc import TemperingRun, local_step

_TOLD = 160_000  # states shown one by one, over all rungs; it keeps a long run's scene small
_HEIGHT = 0.72  # of a rung's curve, where the rungs are 1 apart
_MOST_BINS = 240
_ROUGH = 50  # effective draws


def bulk(run: TemperingRun) -> Interval:
    """Where the target lives, with any light mode that lies far out."""
    window = drawing.window_of(run.target)
    modes = run.modes
    if not modes.several:
        return window
    _, low, _, high, _ = modes.quantiles[modes.matter].T
    width = high - low + run.target.discrete
    start, end = run.target.support
    far = (max(float((low - width).min()), start), min(float((high + width).max()), end))
    return drawing.spanning(window, far)


def window(run: TemperingRun) -> Interval:
    """The bulk, with room for the hot walkers wherever they can go."""
    inner = bulk(run)
    low, high = drawing.spanning(inner, margin=0.3)
    start, end = run.target.support
    return drawing.spanning(inner, (max(low, start), min(high, end)), margin=0.03)


def scene(run: TemperingRun, window: Interval, bulk: Interval) -> Scene:
    rungs, n = run.moved.shape
    told = min(n, _TOLD // rungs)
    cold = _histogram(run, run.samples, bulk, "Cold walker's draws")
    plain = _histogram(run, run.plain_samples, bulk, "Metropolis, equal cost", per_step=rungs)
    height = replace(cold.y, range=drawing.spanning(cold.y.range, plain.y.range))
    panels = [
        _ladder(run, window, told),
        replace(cold, y=height),
        replace(plain, y=height, findings=False),
        _trace(run, bulk),
        _swap_rates(run),
    ]
    return Scene(
        panels,
        steps=n,
        step_name="step",
        story=_story(run, told),
        counters=[Tally("swaps with the cold walker", run.swapped[0], True)],
        figures=run.figures(),
        verdict=_verdict(run),
        notes=_notes(run),
        layout=("0 1 2", "0 3 4"),
        widths=(4, 3, 3),
    )


def _ladder(run: TemperingRun, window: Interval, told: int) -> Panel:
    rungs, grid = len(run.moved), drawing.grid(window, run.target)
    layers: list[Layer] = [_rung(run, grid, k) for k in range(rungs)]
    for i, wall in enumerate(run.walls or ()):
        if np.isfinite(wall):
            name = "wall" * (i == 0 or not np.isfinite(run.ladder.bounds[0]))
            layers.append(
                Curve(
                    np.array([wall, wall]),
                    np.array([1, rungs]),
                    color="muted",
                    dash=True,
                    name=name,
                )
            )
    for k in range(rungs):
        layers += _step(run, k, told)
    ticks = {float(k): numerals.show(float(T), 3) for k, T in enumerate(run.temperatures)}
    return Panel(
        "The ladder",
        Axis("x", window, integer=run.target.discrete),
        Axis("temperature T", (-0.05 * rungs, rungs - 0.1), ticks=ticks, steady=False),
        layers,
        alt="The target at the bottom and flatter copies above it, with a walker on each. Hot "
        "walkers cross between the peaks, and swaps bring their states down.",
        findings=True,
    )


def _rung(run: TemperingRun, grid: Array, k: int) -> Layer:
    heights = _HEIGHT * run.heights(grid, k)
    style: dict[str, Any] = {"color": "proposal" if k else "target"}
    style["name"] = ("target f", "f^(1/T)", "")[min(k, 2)]
    if run.target.discrete and grid.size <= 60:
        return Markers(grid[heights > 0], k + heights[heights > 0], "diamond", 2.5, **style)
    return Curve(grid, k + heights, fill=float(k), width=1.6, **style)


def _step(run: TemperingRun, k: int, told: int) -> list[Layer]:
    """A walker's move along its rung, its swap with the rung above, and where it then stands."""
    before, moved = run.path[k, :told], run.moved[k, :told]
    arrow: dict[str, Any] = {"draw": "arrow", "grow": True, "width": 1.8}
    move = {"color": "muted", "where": moved != before, "name": "" if k else "move"}
    layers: list[Layer] = [Marks([before, moved], [k, k], **arrow, **move)]
    if k < len(run.swapped):
        arrow |= {"color": "extra", "where": run.swapped[k, :told]}
        offered = run.offered[k, :told]
        layers += [
            Marks([moved, moved], [k, k + 0.93], **arrow),
            Marks([offered, offered], [k + 1, k + 0.07], name="" if k else "swap", **arrow),
        ]
    dot: dict[str, Any] = {"size": 5 if k else 7, "color": "proposal" if k else "accept"}
    n = run.samples.size
    # Past the steps that are told, a walker is shown now and then, and at the end.
    at = None if told == n else np.union1d(np.arange(told), drawing.checkpoints(n))
    after = run.path[k, 1:] if at is None else run.path[k, at + 1]
    return [*layers, Marks([after], [k], at=at, draw="dot", hold=True, **dot)]


def _histogram(
    run: TemperingRun, draws: Array, window: Interval, title: str, per_step: int = 1
) -> Panel:
    f, modes = run.target, run.modes
    at = None if per_step == 1 else np.arange(draws.size) // per_step
    # Draws that pile up on one peak need more room, but may not flatten the picture.
    crowding = float((modes.shares(draws) / np.maximum(modes.masses, 0.05)).max())
    top = drawing.peak_height(f, window) * (2 if crowding > 1.2 else 1)
    panel = drawing.histogram_panel(draws, f, window, title=title, at=at, name="", top=top)
    bars, law = panel.layers
    assert isinstance(bars, Histogram)
    edges = drawing.bin_edges(f, window, run.samples.size)
    if not f.discrete:  # Peaks that lie far apart are narrow beside the window.
        bins = np.clip(5 * (edges[-1] - edges[0]) / local_step(f), edges.size - 1, _MOST_BINS)
        edges = np.linspace(edges[0], edges[-1], int(bins) + 1)
    bars = replace(bars, edges=edges, color="accept" if per_step == 1 else "extra")
    return replace(panel, layers=[bars, replace(law, name="")])


def _trace(run: TemperingRun, window: Interval) -> Panel:
    n = run.samples.size
    return Panel(
        "Cold walker's trace",
        time_axis("step", n),
        Axis("x", drawing.spanning(window, margin=0.04), integer=run.target.discrete, steady=False),
        [Points(np.arange(1, n + 1), run.samples, color="accept")],
        alt="The cold walker's state at each step, as a dot. Swaps take it from peak to peak.",
    )


def _swap_rates(run: TemperingRun) -> Panel:
    pairs = np.arange(1, len(run.swapped) + 1)
    exact = np.array(run.exact_swap_rates, dtype=float)
    known = ~np.isnan(exact)
    layers: list[Layer] = [
        Bars(pairs, run.swap_rates, 0.6, color="extra", name="run", spoiler=True)
    ]
    if known.any():
        style: dict[str, Any] = {"color": "exact", "name": "exact", "spoiler": True}
        layers.append(Markers(pairs[known], exact[known], "diamond", **style))
    return Panel(
        "Swap rates",
        Axis("pair of rungs, from the coldest", (0.4, pairs.size + 0.6), integer=True),
        Axis("share swapped", (0, 1.05), steady=False),
        layers,
        alt="The share of swaps that each pair of neighbouring rungs made, beside the exact rate.",
    )


def _story(run: TemperingRun, told: int) -> Story:
    x, ratio, swapped = run.moved[0, :told], run.swap_ratios()[:told], run.swapped[0, :told]
    values = {"x": x, "y": run.offered[0, :told], "u": run.swap_uniforms[0, :told], "r": ratio}
    step = "After the moves, the cold walker has x = {x} and the one above x′ = {y}"
    cases = (
        Case(f"{step}. u = {{u}} > r = {{r}}: no swap", line=5, tone="reject"),
        Case(f"{step}. u = {{u}} ≤ r = {{r}}: they swap", line=4, tone="accept"),
        Case(f"{step}, where f is no lower: they swap", line=4, tone="accept"),
        Case("The cold walker is at {x}, beyond a wall: no swap", line=5, tone="reject"),
    )
    algorithm = (
        "Each walker: a Metropolis move on f^(1/T)",
        "Then each pair T < T′, from the top:",
        "r = (f(x′)/f(x))^(1/T − 1/T′)",
        "Draw u from Uniform(0, 1)",
        "If u ≤ r, the two swap x and x′",
        "Keep the x at T = 1 as a draw",
    )
    low, high = run.ladder.bounds
    case = np.select([(x < low) | (x > high), swapped & (ratio >= 1), swapped], [3, 2, 1])
    return Story(algorithm, cases, case, values)


def _verdict(run: TemperingRun) -> str:
    rungs, n = run.moved.shape
    if (mode := run.far_mode) is None:
        rough = " So short a run gives only a rough picture." * ((run.ess or 0) < _ROUGH)
        return (
            f"The cold walker's draws follow the target.{rough} With only one peak to find, the "
            f"hot walkers are not needed: for the same cost, Metropolis makes {rungs * n:,} draws."
        )
    shares = (run.mode_shares, run.exact_mode_shares, run.plain_mode_shares)
    found, exact, plain = (f"{numerals.show(100 * float(share[mode]), 3)}%" for share in shares)
    return (
        f"The cold walker gets between the peaks. The one near x = {_place(run, mode)} holds "
        f"{exact} of the mass and has {found} of its draws. Plain Metropolis, with the same step "
        f"and {rungs * n:,} moves, gives it {plain}."
    )


def _place(run: TemperingRun, mode: int) -> str:
    middle = float(run.modes.quantiles[mode, 2])
    digits = 1 - int(np.floor(np.log10(local_step(run.target))))
    return numerals.show(round(middle, digits), 12)


def _notes(run: TemperingRun) -> list[str]:
    notes = []
    if (mode := run.far_mode) is not None and run.findings:
        notes.append(f"The table's “other peak” is the one near x = {_place(run, mode)}.")
    if run.walls:
        notes.append("Walls hold the hot walkers in. The cold one is free, so it still follows f.")
    if None in run.exact_swap_rates and not run.ladder.improper:
        notes.append("A swap rate has no exact value: f has more detail than the grid resolves.")
    return notes
