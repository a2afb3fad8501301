"""The No-U-Turn Sampler (Hoffman and Gelman, 2014), choosing its point by weight e^−H."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from samplers.densities.plane.surface import Point, Surface, dot
from samplers.mcmc.hamiltonian.leapfrog import DIVERGENCE, State, failure, kick, launch, leapfrog
from samplers.mcmc.plane.chain import Move, Noise, chance
from samplers.mcmc.plane.dual_averaging import StepSize

MAX_DEPTH = 10


class Doubling(NamedTuple):
    """One extension of a trajectory."""

    direction: int  # +1 forwards in time, −1 backwards
    leapfrogs: int
    kept: bool  # False if it failed or turned within itself, so that none of it may be chosen
    ends: tuple[State, State]  # of the stretch last tested for a U-turn, in order of time


def turned(earlier: State, later: State) -> bool:
    """Whether going on, at either end, would bring the two ends closer."""
    span = later.q - earlier.q
    return dot(span, earlier.p) < 0 or dot(span, later.p) < 0


def nuts(
    target: Surface, q: Point, noise: Noise, step: StepSize, has_edges: bool
) -> Iterator[Move]:
    """Double the trajectory, forwards or backwards by a coin, until it turns back on itself.

    `trail` lists the points in the order they were computed, and `detail` the `Doubling`s.
    """
    chosen = launch(target, q, 0j)
    while True:
        epsilon, p = step.value, noise.normal()
        origin = chosen = kick(chosen, p)
        ends = {-1: origin, 1: origin}
        states, doublings, log_weight, outcome = [origin], [], 0.0, "reached the depth limit"
        for depth in range(MAX_DEPTH):
            direction = 1 if noise.uniform() < 0.5 else -1
            new, stop, tested = _extend(
                target, ends[direction], direction * epsilon, 2**depth, origin.energy, has_edges
            )
            states += new
            if stop:
                doublings.append(Doubling(direction, len(new), kept=False, ends=tested))
                outcome = stop
                break
            # Favouring the new half over the old moves further, and still keeps the target.
            candidate, log_weight_new = _choose(new, origin.energy, noise.uniform())
            if noise.uniform() < chance(log_weight_new - log_weight):
                chosen = candidate
            gap = abs(log_weight - log_weight_new)
            log_weight = max(log_weight, log_weight_new) + math.log1p(math.exp(-gap))
            ends[direction] = new[-1]
            doublings.append(Doubling(direction, len(new), kept=True, ends=(ends[-1], ends[1])))
            if turned(ends[-1], ends[1]):
                outcome = "made a U-turn"
                break

        errors = [state.energy - origin.energy for state in states]
        leapfrogs = len(states) - 1
        mean_chance = sum(chance(-error) for error in errors[1:]) / leapfrogs
        yield Move(
            position=chosen.q,
            proposal=chosen.q,
            probability=mean_chance,
            accepted=chosen is not origin,
            evaluations=leapfrogs,
            step_size=epsilon,
            trail=[state.q for state in states],
            energy_errors=errors,
            momentum=p,
            outcome=outcome,
            detail=doublings,
        )
        step.learn(mean_chance)


def _extend(
    target: Surface, state: State, epsilon: float, count: int, energy: float, has_edges: bool
) -> tuple[list[State], str, tuple[State, State]]:
    """`count` more leapfrog steps, why they stopped early if they did, and the stretch to blame.

    Each half, quarter, … of the new stretch is tested too: a trajectory started inside one that
    turns would have stopped there, so it could never have led back here.
    """
    new: list[State] = []
    for i in range(1, count + 1):
        state = leapfrog(target, state, epsilon)
        new.append(state)
        if state.energy - energy > DIVERGENCE:
            return new, failure(state.energy - energy, has_edges), (state, state)
        size = 2
        while i % size == 0:
            ends = (new[-size], state) if epsilon > 0 else (state, new[-size])
            if turned(*ends):
                return new, "made a U-turn", ends
            size *= 2
    return new, "", (state, state)


def _choose(states: list[State], energy: float, u: float) -> tuple[State, float]:
    """One state with probability ∝ e^−H, and the log of their total weight."""
    lowest = min([state.energy for state in states])
    weights = [math.exp(lowest - state.energy) for state in states]
    total = sum(weights)
    left = u * total
    for state, weight in zip(states, weights, strict=True):  # noqa: B007
        left -= weight
        if left < 0:
            break
    return state, energy - lowest + math.log(total)
