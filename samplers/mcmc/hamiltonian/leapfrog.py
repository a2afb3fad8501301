"""A puck sliding on the landscape −log f, simulated in steps."""

import math
from dataclasses import dataclass

from samplers.densities.plane.surface import Point, Surface, dot

DIVERGENCE = 1000.0
"""An error in the energy above this means that the simulation has blown up."""

MAX_LEAPFROGS = 1024


@dataclass(slots=True)  # A frozen class or a named tuple takes twice as long to make.
class State:
    """The puck at one instant."""

    q: Point  # position
    p: Point  # momentum
    force: Point  # ∇ log f(q)
    energy: float  # H = −log f(q) + |p|²/2


def launch(target: Surface, q: Point, p: Point) -> State:
    return State(q, p, target.gradient_at(q), dot(p, p) / 2 - target.log_at(q))


def kick(state: State, p: Point) -> State:
    """The same position with a fresh momentum, at no cost in evaluations."""
    return State(state.q, p, state.force, state.energy + (dot(p, p) - dot(state.p, state.p)) / 2)


def leapfrog(target: Surface, state: State, epsilon: float) -> State:
    """Half a kick, a drift, half a kick. It keeps volume, and −ε undoes it."""
    p = state.p + epsilon / 2 * state.force
    q = state.q + epsilon * p
    force = target.gradient_at(q)
    p += epsilon / 2 * force
    energy = dot(p, p) / 2 - target.log_at(q)
    return State(q, p, force, energy if energy == energy else math.inf)


def failure(energy_error: float, has_edges: bool) -> str:
    """Why a trajectory with too large an error stopped. Meeting a wall is not a blow-up."""
    return "left the support" if has_edges and energy_error == math.inf else "diverged"
