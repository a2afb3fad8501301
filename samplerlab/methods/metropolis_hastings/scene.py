"""Metropolis–Hastings: the walker on the density, its trace, and the histogram of its states."""

from dataclasses import replace
from typing import Any

import numpy as np

import samplers
from samplerlab.methods.metropolis_hastings.figures import TOLD, chain_color, scene_of
from samplerlab.methods.metropolis_hastings.magnifier import MAGNIFIED, magnified
from samplerlab.scene import drawing
from samplerlab.scene.early_ranges import OPENING, time_axis
from samplerlab.scene.layers import Array, Histogram, Layer, Markers, Marks, Path, Points, Region
from samplerlab.scene.model import Axis, Panel, Scene
from samplers.core import Interval
from samplers.mcmc import MetropolisRun
from samplers.proposals import sound_proposal

_CLOSE_UP = 50
_MOST_REJECTION_DRAWS = 100_000


def bulk(run: MetropolisRun) -> Interval:
    """Where the target lives, and the law that the chain follows instead if there is one."""
    return drawing.spanning(drawing.window_of(run.target), drawing.window_of(run.law or run.target))


def window(run: MetropolisRun) -> Interval:
    """The bulk, and the starts as far as that leaves the target easy to see."""
    low, high = bulk(run)
    reach = 3 * (high - low)
    starts = np.clip(run.path[:, 0], low - reach, high + reach)
    return drawing.spanning((low, high), (starts.min(), starts.max()), margin=0.04)


def _opening(run: MetropolisRun, window: Interval) -> Interval:
    """The window, with room for proposals beyond a start that lies outside the bulk.

    The room does not depend on δ, so that the axis stays still while δ is tuned.
    """
    low, high = bulk(run)
    start, room = float(run.path[0, 0]), (high - low) / 2
    if low <= start <= high or not window[0] <= start <= window[1]:
        return window
    return drawing.spanning(window, (start - room, start + room))


def kept_steps(run: MetropolisRun) -> Array:
    return np.arange(run.burn_in, run.proposals.shape[1], run.thin)


def scene(
    run: MetropolisRun, window: Interval, bulk: Interval, rejection_seed: int | None = None
) -> Scene:
    """With a `rejection_seed`, an accept–reject sample is drawn over the histogram."""
    states = list(run.path[:, 1:])
    opening = _opening(run, window)
    usual, wide = (drawing.spanning(ends, margin=0.04) for ends in (window, opening))
    histogram = _histogram(run, bulk)
    if opening != window:
        histogram = _with_walk_in(histogram, run, usual)
    notes: list[str] = []
    if rejection_seed is not None:
        histogram, notes = _with_rejection_sample(histogram, run, rejection_seed)
    heights = Axis("x", usual, integer=run.target.discrete, steady=False, early=[(OPENING, wide)])
    panels = [
        _walker(run, states, window, opening),
        histogram,
        _close_up(run, heights.after(0)),
        _trace(run, states, heights),
    ]
    return replace(
        scene_of(run, panels, notes), layout=("0 0 1", "2 3 3"), widths=(3, 2, 3), heights=(4, 3)
    )


def _walker(run: MetropolisRun, states: list[Array], window: Interval, opening: Interval) -> Panel:
    f = run.target
    top = drawing.peak_height(f, window)
    heights = run.path_densities
    x, y = run.path[0, :-1][:TOLD], run.proposals[0, :TOLD]
    fx, fy = heights[0, :-1][:TOLD], run.proposal_densities[0, :TOLD]
    accepted = run.accepted[0, :TOLD]
    tail = magnified(f, x, y, np.maximum(fx[:MAGNIFIED], fy[:MAGNIFIED]), opening, top)
    if tail:
        fx, fy = fx.copy(), fy.copy()
        fx[tail.steps], fy[tail.steps] = tail.fx, tail.fy
        heights[0, tail.steps + 1] = np.where(accepted[tail.steps], tail.fy, tail.fx)
    corrected = run.hastings and run.walk in ("lognormal", "independent")
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        bar = run.uniforms[0, :TOLD] * fx / (run.hastings_factors[0, :TOLD] if corrected else 1)
    bar_name = "bar to clear, u·f(x)" + " ÷ factor" * corrected

    layers: list[Layer] = [
        drawing.law_layer(f, opening, name="target f"),
        _proposal(run, x, opening, top),
        *(tail.layers if tail else ()),
        Marks([x, x], [0, fx], color="muted", width=1.5, label="x"),
        Marks([y, y], [0, fy], color="muted", width=1.5, dash=True, label="y"),
        Marks([x, y], [bar, bar], color="extra", width=2, name=bar_name),
        Marks([x], [fx], draw="ring", color="target"),
    ]
    for moved, color in ((accepted, "accept"), (~accepted, "reject")):
        layers.append(Marks([x, y], [fx, fy], where=moved, draw="arrow", color=color, grow=True))
        if color == "reject":
            layers.append(Marks([y], [fy], where=moved, draw="cross", color=color, name="rejected"))
    for c in reversed(range(len(states))):
        style: dict[str, Any] = {"color": chain_color(run, c), "name": "" if c else "walker"}
        size = 5 if c else 7
        layers.append(
            Marks([states[c]], [heights[c, 1:]], draw="dot", size=size, always=True, **style)
        )
    if run.proposal is not None:
        top = max(top, min(drawing.peak_height(run.proposal, window), 2 * top))
    return Panel(
        "Walker",
        Axis("x", window, integer=f.discrete, early=[(OPENING, opening)]),
        Axis("probability" if f.discrete else "density", (-0.1 * top, 1.15 * top)),
        layers,
        alt="The chain's state on the target. It moves if f at the proposed point clears the bar.",
        findings=True,
    )


def _proposal(run: MetropolisRun, x: Array, window: Interval, top: float) -> Layer:
    """Where y can come from. A walk's window keeps one height, so that any δ can be seen."""
    if run.proposal is not None:
        return drawing.law_layer(
            run.proposal, window, name="proposal g", color="proposal", dash=True
        )
    assert run.delta is not None
    style: dict[str, Any] = {"draw": "fill", "color": "proposal", "always": True, "opacity": 0.3}
    height, delta = 0.3 * top, run.delta
    box = [0, height, height, 0]
    if run.walk == "lognormal":
        with np.errstate(over="ignore"):
            low, high = (x * np.exp(side * 1.96 * delta) for side in (-1, 1))
        return Marks([low, low, high, high], box, name="95% of proposals", **style)
    if run.walk == "uniform":
        # Far beyond the axes, a canvas loses the shape.
        reach = min(float(np.ceil(delta)) if run.target.discrete else delta, 1e3 * np.ptp(window))
        return Marks([-reach, -reach, reach, reach], box, shift=x, name="window ±δ", **style)
    z = np.linspace(-3.5, 3.5, 57)
    offsets = np.r_[-3.5, z, 3.5] * min(delta, 1e3 * np.ptp(window))
    bell = np.r_[0, height * np.exp(-(z**2) / 2), 0]
    return Marks(offsets.tolist(), bell.tolist(), shift=x, name="proposals", **style)


def _close_up(run: MetropolisRun, heights: Axis) -> Panel:
    """The start of the first chain's trace, where single steps can be told apart."""
    count = min(_CLOSE_UP, run.proposals.shape[1])
    steps, accepted = np.arange(1, count + 1), run.accepted[0, :count]
    proposals, color = run.proposals[0, :count], chain_color(run, 0)
    layers = [
        Path(np.arange(count + 1), run.path[0, : count + 1], at=np.r_[0, steps - 1], color=color),
        Points(steps, proposals, where=accepted, size=2.5, name="accepted", color=color),
        Points(
            steps,
            proposals,
            where=~accepted,
            shape="cross",
            size=2.5,
            name="rejected",
            color="reject",
        ),
    ]
    return Panel(
        f"First {count} steps",
        Axis("step", (-0.5, count + 1), integer=True),
        heights,
        layers,
        alt="The first steps of the trace with every proposal. A rejection repeats the state.",
    )


def _trace(run: MetropolisRun, states: list[Array], heights: Axis) -> Panel:
    n, several = run.proposals.shape[1], len(states) > 1
    layers: list[Layer] = []
    if run.burn_in:
        layers.append(Region(0, run.burn_in + 0.5, color="muted", name="burn-in"))
    for c, chain in enumerate(states):
        name = ("" if c else "chain ") + str(c + 1) if several else ""
        opacity = 0.7 if several else None
        layers.append(
            Path(None, chain, width=1.2, color=chain_color(run, c), name=name, opacity=opacity)
        )
        first = [run.path[c, :1], run.path[c, 1:2]]
        layers.append(Marks([0, 1], first, width=1.2, color=chain_color(run, c), hold=True))
    starts = run.path[:, 0]
    layers.append(Markers(np.zeros(starts.size), starts, shape="ring", name="start"))
    return Panel(
        "Trace: x at each step",
        time_axis("step", n),
        heights,
        layers,
        alt="The state at each step. A chain that mixes well fills an even band.",
    )


def _histogram(run: MetropolisRun, window: Interval) -> Panel:
    over, top = [], 0.0
    if run.law is not None and run.law is not run.target:
        style = {"color": "warning", "dash": True, "spoiler": True}
        over = [drawing.law_layer(run.law, window, name="real law", **style)]
        top = drawing.peak_height(run.law, window)
    elif any(finding.code == "missed-mode" for finding in run.findings):
        top = 2 * drawing.peak_height(run.target, window)  # The draws pile up on one peak.
    elif any(finding.code == "poor-mixing" for finding in run.findings):
        top = 1.4 * drawing.peak_height(run.target, window)
    return drawing.histogram_panel(
        run.samples.T.ravel(),
        run.target,
        window,
        title="Kept draws",
        at=np.repeat(kept_steps(run), len(run.path)),
        name="target",
        over=over,
        top=top,
    )


def _with_walk_in(panel: Panel, run: MetropolisRun, window: Interval) -> Panel:
    """Bins out to the start, and at first an axis too, so that the first draws can be seen."""
    bars, *rest = panel.layers
    assert isinstance(bars, Histogram)
    widths = np.diff(bars.edges)
    if run.burn_in >= OPENING or np.ptp(widths) > 1e-6 * widths[0]:
        return panel
    first, width = bars.edges[0], widths[0]
    low, high = drawing.spanning(window, (first, bars.edges[-1]))
    edges = first + width * np.arange((low - first) // width, (high - first) // width + 1)
    across = replace(panel.x, early=[(OPENING, window)])
    return replace(panel, x=across, layers=[replace(bars, edges=edges), *rest])


def _with_rejection_sample(panel: Panel, run: MetropolisRun, seed: int) -> tuple[Panel, list[str]]:
    """As many independent draws as the chain has kept, growing in step with it."""
    proposal, chain = sound_proposal(run.target), panel.layers[0]
    if proposal is None:
        return panel, ["No envelope was found for this target, so there is no rejection sample."]
    assert isinstance(chain, Histogram)
    assert chain.at is not None
    count = min(run.samples.size, _MOST_REJECTION_DRAWS)
    rival = samplers.accept_reject(run.target, proposal, n=count, seed=seed, count="accepted")
    outline = Histogram(
        rival.samples,
        chain.edges,
        outline=True,
        at=chain.at[:count],
        name="rejection",
        color="proposal",
    )
    note = f"Rejection took {rival.proposals.size:,} tries for {count:,} independent draws."
    layers = [replace(chain, name="chain"), outline, *panel.layers[1:]]
    return replace(panel, layers=layers), [note]
