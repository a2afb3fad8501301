"""Where a generator starts to repeat itself, and after how many steps."""

import math
from dataclasses import dataclass

import numpy as np

from samplers.core.runs import Floats, Progress
from samplers.direct.uniform_generator.integers import prime_factors

#: How far the logistic map is followed in search of its cycle.
MOST_STEPS = 300_000_000
_STRETCH = 2**20
#: One value of the logistic map in 15,000 is below this.
_RARE = 1e-8


@dataclass(frozen=True)
class Cycle:
    """The state after `tail` steps is the first that comes again, `period` steps later."""

    tail: int
    period: int


def jump(a: int, c: int, m: int, x: int, steps: int) -> int:
    """The state of x ← (ax + c) mod m after any number of steps, by repeated squaring."""
    while steps:
        if steps & 1:
            x = (a * x + c) % m
        a, c, steps = a * a % m, (a * c + c) % m, steps >> 1
    return x


def congruential_cycle(a: int, c: int, m: int, start: int) -> Cycle:
    """By number theory, without walking the cycle.

    Modulo a prime power pᵉ of m, the map either settles on one value within e steps, or is one
    of the pᵉ·φ(pᵉ) invertible affine maps. So the period divides m·φ(m).
    """
    primes = prime_factors(m)
    period = m * m // math.prod(primes) * math.prod(p - 1 for p in primes)
    x = jump(a, c, m, start, m.bit_length())
    for p in primes.union(*(prime_factors(p - 1) for p in primes)):
        while period % p == 0 and jump(a, c, m, x, period // p) == x:
            period //= p
    x, later, tail = start, jump(a, c, m, start, period), 0
    while x != later:
        x, later, tail = (a * x + c) % m, (a * later + c) % m, tail + 1
    return Cycle(tail, period)


def doubling_cycle(start: float) -> Cycle:
    """A double is an odd number over 2ᵏ, and each doubling takes one off k."""
    return Cycle(start.as_integer_ratio()[1].bit_length() - 1, 1)


def cycle_within(start: float, states: Floats) -> Cycle | None:
    """The cycle, if these states have been round it."""
    orbit = np.concatenate([[start], states])
    earlier = np.flatnonzero(orbit[:-1] == orbit[-1])
    if not earlier.size:
        return None
    period = int(orbit.size - 1 - earlier[-1])
    return Cycle(int(np.argmax(orbit[:-period] == orbit[period:])), period)


def logistic_cycle(start: float, progress: Progress | None = None) -> Cycle | None:
    """Follow x ← 4x(1 − x) in doubles until it repeats. None if that takes over `MOST_STEPS`.

    Only rare values are remembered, which spares the memory and most of the time.
    """
    seen, x = {start: 0}, start
    for done in range(0, MOST_STEPS, _STRETCH):
        mark = x  # It catches a cycle too short to hold a rare value.
        seen[mark] = done
        for step in range(done + 1, done + _STRETCH + 1):
            x = 4.0 * x * (1.0 - x)
            if x < _RARE or x == mark:
                if x in seen:
                    return _entered(seen, step - seen[x], seen[x])
                seen[x] = step
        if progress:
            progress(done / MOST_STEPS)
    return None


def _entered(seen: dict[float, int], period: int, on_cycle: int) -> Cycle:
    """Find the tail, given a step that is on the cycle and the remembered states."""
    states = {step: x for x, step in seen.items()}

    def state(step: int) -> float:
        known = max(s for s in states if s <= step)
        x = states[known]
        for _ in range(step - known):
            x = 4.0 * x * (1.0 - x)
        return x

    # A rare value before `on_cycle` would have come again first, had it been on the cycle.
    tail = max((s for s, x in states.items() if s < on_cycle and x < _RARE), default=0)
    x, later = state(tail), state(tail + period)
    while x != later:
        x, later, tail = 4.0 * x * (1.0 - x), 4.0 * later * (1.0 - later), tail + 1
    return Cycle(tail, period)
