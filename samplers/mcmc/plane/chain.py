"""What every chain on the plane shares: its randomness, its moves and the record of them.

A sampler is a generator that takes a surface, a start and `Noise`, and yields `Move`s for ever.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from samplers.core.caching import cached_property
from samplers.core.findings import InputError
from samplers.core.randomness import open_uniforms
from samplers.core.runs import Bools, Floats, Ints, Progress
from samplers.densities.plane.surface import Point

MAX_STEPS = 200_000
MAX_EVALUATIONS = 2_000_000
_BATCH = 512


class Noise:
    """Random numbers, one at a time. Each use has its stream, so tuning leaves the others alone."""

    STREAMS = 3

    def __init__(self, generators: list[np.random.Generator]) -> None:
        normals, coins, others = generators
        #: A standard normal point.
        self.normal: Callable[[], Point] = _one_by_one(
            lambda: normals.standard_normal(2 * _BATCH).view(complex)
        )
        #: The uniform that decides a move.
        self.coin: Callable[[], float] = _one_by_one(lambda: open_uniforms(coins, _BATCH))
        #: Uniforms of which a move needs a varying number.
        self.uniform: Callable[[], float] = _one_by_one(lambda: open_uniforms(others, _BATCH))


def _one_by_one(batch: Callable[[], NDArray[Any]]) -> Callable[[], Any]:
    return chain.from_iterable(iter(lambda: batch().tolist(), None)).__next__


class Move(NamedTuple):
    """One step of a chain. A method fills in the fields that it has a use for."""

    position: Point
    proposal: Point
    probability: float = 1.0  # of accepting; for NUTS, its mean over the trajectory
    u: float = 0.0  # the uniform that decided the move
    accepted: bool = True
    evaluations: int = 1
    step_size: float = 0.0
    trail: tuple[Point, ...] | list[Point] = ()  # the points visited on the way
    energy_errors: tuple[float, ...] | list[float] = ()  # at each of them
    momentum: Point = 0j
    outcome: str = ""  # why a trajectory ended
    detail: Any = None  # the method's own geometry


def chance(log_ratio: float) -> float:
    """min(1, exp(log_ratio)), and 0 if the ratio is undefined."""
    return math.exp(log_ratio) if log_ratio < 0 else float(log_ratio >= 0)


def pairs(points: Any) -> Floats:
    """Points as rows (x, y)."""
    return np.array(points, dtype=complex).reshape(-1, 1).view(float)


@dataclass(frozen=True, eq=False)
class Chain:
    """Every move of one chain, warm-up included, with each field of a move as an array."""

    start: Point
    moves: tuple[Move, ...]
    warm_up: int = 0

    @cached_property
    def path(self) -> Floats:
        """The start and the position after each move, as rows (x, y)."""
        return pairs([self.start, *(move.position for move in self.moves)])

    @property
    def samples(self) -> Floats:
        return self.path[1 + self.warm_up :]

    @cached_property
    def proposals(self) -> Floats:
        return pairs([move.proposal for move in self.moves])

    @cached_property
    def probabilities(self) -> Floats:
        return np.array([move.probability for move in self.moves])

    @cached_property
    def uniforms(self) -> Floats:
        return np.array([move.u for move in self.moves])

    @cached_property
    def accepted(self) -> Bools:
        return np.array([move.accepted for move in self.moves])

    @cached_property
    def evaluations(self) -> Ints:
        return np.array([move.evaluations for move in self.moves])

    @cached_property
    def step_sizes(self) -> Floats:
        return np.array([move.step_size for move in self.moves])

    @cached_property
    def divergent(self) -> Bools:
        return np.array([move.outcome == "diverged" for move in self.moves])

    def table(self) -> dict[str, NDArray[Any]]:
        steps = np.arange(1, len(self.moves) + 1)
        return {
            "step": steps,
            "warm_up": steps <= self.warm_up,
            "x": self.path[1:, 0],
            "y": self.path[1:, 1],
            "proposal_x": self.proposals[:, 0],
            "proposal_y": self.proposals[:, 1],
            "probability": self.probabilities,
            "accepted": self.accepted,
            "step_size": self.step_sizes,
            "evaluations": self.evaluations,
            "divergent": self.divergent,
        }


class Budget:
    """Counts the work of a whole run, reports progress, and stops a run that would take too long.

    The cost of a NUTS or slice step is not known in advance, so it is projected from the steps
    made so far.
    """

    def __init__(self, steps: int, progress: Progress | None, limit: int = MAX_EVALUATIONS) -> None:
        self.steps, self.progress, self.limit = steps, progress, limit
        self.done = self.spent = 0

    def take(self, sampler: Iterator[Move], steps: int, *, price: int = 0) -> tuple[Move, ...]:
        """The next `steps` moves. With a `price`, each costs that and not its evaluations."""
        moves: list[Move] = []
        while len(moves) < steps:
            batch = list(islice(sampler, min(25, steps - len(moves))))
            moves += batch
            self.done += len(batch)
            self.spent += sum(price or move.evaluations for move in batch)
            projected = self.spent / self.done * self.steps
            margin = 1.5 if self.spent < self.limit / 10 else 1.1
            if self.spent > self.limit or (self.spent > 30_000 and projected > margin * self.limit):
                message = (
                    f"This run would need about {projected:,.0f} evaluations of the target, above "
                    f"the limit of {self.limit:,}. Lower n, or take larger steps."
                )
                raise InputError("too-large", message, argument="n")
            if self.progress:
                self.progress(self.done / self.steps)
        return tuple(moves)
