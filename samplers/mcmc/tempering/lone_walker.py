"""One Metropolis walker with no ladder: the rival at T = 1, and the walker that is annealed."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from samplers.core.randomness import open_uniforms, streams
from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.mcmc.metropolis.moves import Walk

_BATCH = 2**16


def _steps(
    log_f: Callable[[float], float], x: float, jumps: Floats, allowances: Floats
) -> Iterator[float]:
    """Move if u ≤ (f(y)/f(x))^(1/T): that is, unless log f falls by more than −T log u."""
    log_fx, infinity = log_f(x), math.inf
    for jump, allowance in zip(jumps.tolist(), allowances.tolist(), strict=True):
        y = x + jump
        log_fy = log_f(y)
        if -infinity < log_fx - log_fy <= allowance:
            x, log_fx = y, log_fy
        yield x


def lone_walk(
    log_f: Callable[[float], float], x: float, jumps: Floats, allowances: Floats
) -> Floats:
    """The start, and the state after each step. At T = 1 this is plain Metropolis."""
    path = np.full(jumps.size + 1, x)
    for done in range(0, jumps.size, _BATCH):
        batch = slice(done, done + _BATCH)
        states = _steps(log_f, float(path[done]), jumps[batch], allowances[batch])
        path[1:][batch] = np.fromiter(states, float)
    return path


@dataclass
class PlainWalk:
    """A plain Metropolis chain, run as far as it is asked for. Equal ones take the same steps."""

    target: Density
    move: Walk
    start: float
    seed: int
    _known: Floats = field(default_factory=lambda: np.empty(0), compare=False, repr=False)

    def states(self, n: int) -> Floats:
        """After each of the first n steps."""
        known = self._known
        if known.size < n:
            for_jumps, for_uniforms = streams(self.seed, 2)
            jumps = self.move.draw(n, for_jumps)[known.size :]
            allowances = -np.log(open_uniforms(for_uniforms, n)[known.size :])
            x = float(known[-1]) if known.size else self.start
            more = lone_walk(self.target.scalar_log_typed, x, jumps, allowances)[1:]
            self._known = known = np.append(known, more)
        return known[:n].copy()
