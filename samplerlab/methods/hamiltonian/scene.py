"""MALA, HMC and NUTS: trajectories on the plane, and the energy error that decides their fate."""

from typing import Any

import numpy as np

from samplerlab.methods.hamiltonian.trajectories import Replay, replay
from samplerlab.scene import plane_panels as plane
from samplerlab.scene.early_ranges import time_axis
from samplerlab.scene.layers import Array, Layer, Marks, Path, Points, Rule
from samplerlab.scene.model import Axis, Panel, Readout, Scene, Tally
from samplers.densities import AXES, Box
from samplers.mcmc import DIVERGENCE, HamiltonianRun

VIEWS = {"energy": "Energy", "marginals": "Marginals", "traces": "Traces"}


def scene(run: HamiltonianRun, window: Box, view: str) -> Scene:
    chain, played = run.chain, replay(run, window)
    at = played.at
    x, y = chain.path[1:].T.copy()
    kept = np.arange(len(at)) >= chain.warm_up
    figures = run.figures()
    rows = figures[:6]
    if view == "energy":
        sides = [_along_path(run, played), _each_move(run, at)]
    elif view == "marginals":
        style: dict[str, Any] = {"at": at, "where": kept, "color": "accept"}
        sides = [
            plane.marginal_panel(run.target, window, axis, [(values, style)])
            for axis, values in enumerate((x, y))
        ]
        rows = figures[4:]
    else:
        sides = [
            plane.trace_panel(
                f"Trace of {name}",
                [Path(None, values, at=at, color="accept", width=1)],
                len(at),
                span,
                name,
                chain.warm_up,
            )
            for name, values, span in zip(AXES, (x, y), window, strict=True)
        ]
        if chain.warm_up:
            sides.append(_step_sizes(run, at))

    layers: list[Layer] = [plane.cloud(x, y, at=at, where=kept, name="draws", color="accept")]
    if chain.warm_up:
        layers.insert(0, plane.cloud(x, y, at=at, where=~kept, name="warm-up", color="muted"))
    if run.divergences:
        origins = chain.path[:-1].T.copy()
        style = {"at": at, "where": chain.divergent & kept, "name": "diverged", "color": "warning"}
        layers.append(
            Points(origins[0], origins[1], shape="triangle", size=4, spoiler=True, **style)
        )
    layers += [*played.plane, Marks([x], [y], at=at, draw="dot", color="accept", always=True)]
    return Scene(
        [
            plane.plane_panel("Paths", run.target, window, layers, square=run.method == "nuts"),
            *sides,
        ],
        steps=int(at[-1]) + 1,
        step_name="doubling" if run.method == "nuts" else "step",
        story=played.story,
        counters=_counters(run, at),
        figures=rows,
        layout=[f"0 {i + 1}" for i in range(len(sides))],
        widths=(3, 2),
        verdict=plane.verdict(run.target, len(run.samples)) + _rare_divergences(run),
        notes=plane.notes(run.target) + _overshoot(run),
        speed=2,
    )


def _rare_divergences(run: HamiltonianRun) -> str:
    return " Under 1% of the paths diverged (their energy blew up)." if run.divergences else ""


def _overshoot(run: HamiltonianRun) -> list[str]:
    if run.method == "mala" or not run.chain.warm_up or run.findings:
        return []
    return [
        "The warm-up keeps an average of the step sizes ε that it tried, which tends to accept "
        "more often than was aimed for."
    ]


def _counters(run: HamiltonianRun, at: Array) -> list[Tally | Readout]:
    chain = run.chain
    counters: list[Tally | Readout] = [
        Readout("draws", np.maximum(np.arange(len(at)) + 1 - chain.warm_up, 0), at)
        if run.method == "nuts"
        else Tally("accepted", chain.accepted, share=True)
    ]
    return [*counters, Readout("ε", chain.step_sizes, at)] if chain.warm_up else counters


def _along_path(run: HamiltonianRun, played: Replay) -> Panel:
    peaks = np.abs([max(move.energy_errors, key=abs) for move in run.chain.moves[-500:]])
    usual = peaks[peaks < DIVERGENCE]
    reach = (
        float(np.clip(1.3 * max(np.quantile(usual, 0.95), usual[-1]), 1e-3, 20))
        if usual.size
        else 20.0
    )
    longest = 1.05 * played.longest
    return Panel(
        "Energy error along this path",
        Axis("simulated time", (-longest if run.method == "nuts" else 0, longest)),
        Axis("ΔH", (-reach, reach)),
        [Rule(y=0, color="muted"), *played.energy],
        alt="The change in energy at each leapfrog step. An exact simulation would keep it at 0.",
    )


def _each_move(run: HamiltonianRun, at: Array) -> Panel:
    chain, top = run.chain, 3 * DIVERGENCE
    size = np.clip(np.abs(run.energy_errors), 2e-5, top)
    steps = np.arange(1.0, len(at) + 1)
    stayed = ~chain.accepted & ~chain.divergent
    return Panel(
        "Worst error of each path" if run.method == "nuts" else "Final error of each path",
        time_axis("path", len(at), at),
        Axis("|ΔH|", (1e-5, 3 * top), log=True, ticks={1e-4: "0.0001", 1: "1", 1e3: "1000"}),
        [
            Points(steps, size, at=at, where=chain.accepted, name="moved", color="accept"),
            Points(steps, size, at=at, where=stayed, shape="cross", name="stayed", color="reject"),
            Points(steps, size, at=at, where=chain.divergent, shape="triangle", color="warning"),
        ],
        alt="The size of each move's energy error, on a log scale. Above 1000 it is a divergence.",
    )


def _step_sizes(run: HamiltonianRun, at: Array) -> Panel:
    sizes = run.chain.step_sizes
    shown = min(len(at), round(1.25 * run.chain.warm_up) + 1)
    return Panel(
        "Step size in the warm-up",
        time_axis("step", shown, at),
        Axis("ε", (float(sizes.min()) / 1.5, float(sizes.max()) * 1.5), log=True),
        [Path(None, sizes[:shown], at=at[:shown], color="proposal", width=1)],
        alt="Dual averaging tries step sizes on both sides of the one it finally keeps.",
    )
