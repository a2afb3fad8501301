"""The geometry and the story of each step of MALA, HMC and NUTS.

For NUTS a tick of the clock is one doubling. For the others it is a whole move.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from samplerlab.scene.layers import Array, Layer, Marks, Shapes
from samplerlab.scene.model import Case, Story
from samplerlab.scene.plane_panels import ends, ragged, trails
from samplers.densities import Box
from samplers.mcmc import HamiltonianRun

_MOST_VERTICES = 150_000  # later paths are not drawn
_ARROW = 0.16  # the length of a unit momentum, as a share of the picture
_FAILURES = {"diverged": 2, "left the support": 3}


@dataclass(frozen=True)
class Replay:
    """`at` is the tick at which each move ends. `energy` draws ΔH against simulated time."""

    at: Array
    plane: list[Layer]
    energy: list[Layer]
    longest: float  # simulated time, of all but the rarest paths
    story: Story


def replay(run: HamiltonianRun, window: Box) -> Replay:
    arrow = _ARROW * min(high - low for low, high in window)
    return _doublings(run, arrow) if run.method == "nuts" else _whole_moves(run, arrow)


def _drawn(run: HamiltonianRun) -> int:
    """How many moves have their path drawn."""
    return int(np.searchsorted(np.cumsum(run.chain.evaluations + 1), _MOST_VERTICES))


def _rows(paths: list[Array]) -> tuple[list[Array], list[Array]]:
    return [path.real for path in paths], [path.imag for path in paths]


def _tamed(paths: Sequence[Sequence[float]]) -> list[Array]:
    """A row for each path. A blown-up value is still far off the picture, but fit to be drawn."""
    values = np.nan_to_num([error for path in paths for error in path], nan=1e30)
    return ragged(np.clip(values, -1e30, 1e30), map(len, paths))


def _arrows(start: Array, vector: Array, **style: Any) -> Marks:
    (x0, y0), (x1, y1) = ends(start), ends(start + vector)
    return Marks([x0, x1], [y0, y1], draw="arrow", **style)


def _whole_moves(run: HamiltonianRun, arrow: float) -> Replay:
    chain, moves = run.chain, run.chain.moves[: _drawn(run)]
    origins = np.array([move.trail[0] for move in chain.moves])
    x, y = chain.proposals.T.copy()
    layers: list[Layer]
    if run.method == "mala":
        centres = np.array([move.detail for move in moves])
        circle = np.exp(2j * np.pi * np.linspace(0, 1, 25))
        rings = centres[:, None] + 2 * chain.step_sizes[: len(moves), None] * circle
        cx, cy = ends(centres)
        layers = [
            Shapes(*ends(rings), draw="fill", color="proposal"),
            _arrows(
                origins[: len(moves)], centres - origins[: len(moves)], name="drift", color="extra"
            ),
            Marks([cx, x], [cy, y], name="noise", color="proposal", grow=True),
        ]
    else:
        paths = trails([move.trail for move in moves])
        momenta = np.array([move.momentum for move in chain.moves])
        layers = [
            Shapes(*paths, name="leapfrog path", color="proposal", width=2.5, grow=True),
            Shapes(*paths, draw="dot", size=2.8, color="proposal", grow=True),
            _arrows(origins, arrow * momenta, name="momentum", color="extra"),
        ]
    layers.append(Marks([x], [y], where=~chain.accepted, draw="cross", color="reject"))

    sizes = [len(move.trail) for move in moves]
    times = ragged(
        np.array([move.step_size * i for move in moves for i in range(len(move.trail))]), sizes
    )
    errors = _tamed([move.energy_errors for move in moves])
    case = [_FAILURES.get(move.outcome, int(move.accepted)) for move in chain.moves]
    algorithm, cases = _MALA if run.method == "mala" else _HMC
    values = {
        "L": chain.evaluations,
        "dH": run.energy_errors,
        "p": chain.probabilities,
        "u": chain.uniforms,
    }
    return Replay(
        at=np.arange(len(chain.moves)),
        plane=layers,
        energy=[
            Shapes(times, errors, color="proposal", grow=True, always=True),
            Shapes(times, errors, draw="dot", size=2.2, color="proposal", grow=True),
        ],
        longest=float(np.quantile(chain.step_sizes * chain.evaluations, 0.9)),
        story=Story(algorithm, cases, np.array(case), values),
    )


def _doublings(run: HamiltonianRun, arrow: float) -> Replay:
    old, new, energy_old, energy_new = [], [], [], []
    moves = run.chain.moves[: _drawn(run)]
    for move, errors in zip(moves, _tamed([move.energy_errors for move in moves]), strict=True):
        # Time + iΔH is a point too, so that one loop lays out both pictures.
        trail = np.array(move.trail)
        path, energy, done = trail[:1], np.zeros(1, dtype=complex), 1
        for doubling in move.detail:
            way, added = doubling.direction, slice(done, done + doubling.leapfrogs)
            tip = -1 if way > 0 else 0
            times = energy[tip].real + way * move.step_size * np.arange(1, doubling.leapfrogs + 1)
            old.append(path)
            energy_old.append(energy)
            new.append(np.concatenate([[path[tip]], trail[added]]))
            energy_new.append(np.concatenate([[energy[tip]], times + 1j * errors[added]]))
            path = np.concatenate([path[::way], new[-1][1:]])[::way]
            energy = np.concatenate([energy[::way], energy_new[-1][1:]])[::way]
            done = added.stop

    chain = run.chain
    counts = np.array([len(move.detail) for move in chain.moves])
    at = np.cumsum(counts) - 1
    doublings = [doubling for move in chain.moves for doubling in move.detail]
    case = np.zeros(len(doublings), dtype=int)
    case[at] = [
        _FAILURES.get(m.outcome, 5 if "limit" in m.outcome else 1 if m.detail[-1].kept else 4)
        for m in chain.moves
    ]
    kept = np.array([doubling.kept for doubling in doublings])
    # Position and momentum at the earlier and the later end of the stretch that was tested.
    q0, p0, q1, p1 = np.array([(a.q, a.p, b.q, b.p) for a, b in (d.ends for d in doublings)]).T
    (x0, y0), (x1, y1), sound = ends(q0), ends(q1), (case != 2) & (case != 3)
    origin = ends(np.repeat([move.trail[0] for move in chain.moves], counts))
    before, added_now, energies = _rows(old), _rows(new), _rows(energy_new)
    drawn = kept[: len(new)]
    with np.errstate(all="ignore"):
        # Near a blow-up, a momentum drawn to scale would cross the whole picture.
        p0, p1 = (p / np.maximum(1, np.abs(p) / 4) for p in (p0, p1))
        arrows = [
            _arrows(q0, -arrow * p0, where=sound, name="momentum", color="extra"),
            _arrows(q1, arrow * p1, where=sound, color="extra"),
        ]
    values: dict[str, Array | list[str]] = {
        "k": np.concatenate([np.arange(1, count + 1) for count in counts]),
        "L": np.array([doubling.leapfrogs for doubling in doublings]),
        "way": ["forwards" if doubling.direction > 0 else "backwards" for doubling in doublings],
    }
    return Replay(
        at=at,
        plane=[
            Shapes(*before),
            Shapes(*before, draw="dot", size=2.2),
            Shapes(*added_now, where=drawn, name="new half", color="proposal", grow=True),
            Shapes(*added_now, where=drawn, draw="dot", size=2.2, color="proposal", grow=True),
            Shapes(*added_now, where=~drawn, color="proposal", dash=True, grow=True),
            Marks([x0, x1], [y0, y1], where=(case == 1) | (case == 4), name="U-turn", **_CHORD),
            *arrows,
            Marks([origin[0]], [origin[1]], draw="ring"),
        ],
        energy=[
            Shapes(*_rows(energy_old), always=True),
            Shapes(*energies, color="proposal", grow=True, always=True),
        ],
        longest=float(np.quantile(chain.step_sizes * chain.evaluations, 0.9)),
        story=Story(*_NUTS, case, values),
    )


_CHORD: dict[str, Any] = {"color": "exact", "dash": True, "width": 1.5}

_MALA = (
    (
        "Drift uphill by ε²/2 · ∇ log f",
        "Add normal noise with sd ε",
        "r = f(new) q(old | new) / f(old) q(new | old)",
        "If u < r, move there",
        "Otherwise stay",
    ),
    (
        Case("u = {u} ≥ min(1, r) = {p}: stay", line=4, tone="reject"),
        Case("u = {u} < min(1, r) = {p}: move", line=3, tone="accept"),
    ),
)
_PATH = "At leapfrog {L} the energy is off by ΔH = {dH}. "
_HMC = (
    (
        "Kick: draw a normal momentum p",
        "Take L leapfrog steps of size ε",
        "The energy is H = −log f + |p|²/2",
        "If u < exp(−ΔH), move to the end",
        "Otherwise stay",
    ),
    (
        Case(_PATH + "u = {u} ≥ exp(−ΔH) = {p}: stay", line=4, tone="reject"),
        Case(_PATH + "u = {u} < min(1, exp(−ΔH)) = {p}: move", line=3, tone="accept"),
        Case(
            "The energy blew up by {dH} at leapfrog {L}: a divergence, so stay",
            line=4,
            tone="reject",
        ),
        Case("Leapfrog step {L} landed where f = 0: stay", line=4, tone="reject"),
    ),
)
_DOUBLING = "Doubling {k} extends the path {way} by {L}: "
_NUTS = (
    (
        "Kick: draw a normal momentum p",
        "Double the path, in a random direction",
        "Repeat until its ends turn inwards",
        "Drop a half that turns or blows up",
        "Pick a point, weighted by exp(−H)",
    ),
    (
        Case(_DOUBLING + "the ends still move apart", line=1),
        Case(_DOUBLING + "a U-turn. Pick a point of the path", line=4, tone="accept"),
        Case(_DOUBLING + "a divergence. Pick from the old half", line=3, tone="reject"),
        Case(_DOUBLING + "f = 0 there. Pick from the old half", line=3, tone="reject"),
        Case(_DOUBLING + "a U-turn within the new half. Pick from the old", line=3, tone="accept"),
        Case(_DOUBLING + "no U-turn yet, but that is the limit. Pick a point", line=4),
    ),
)
