"""Sources of uniform numbers, and two chaotic maps that only look like one."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core import checks
from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.core.runs import Floats, Progress
from samplers.densities.families.catalogue import family
from samplers.direct.uniform_generator import cycles, findings
from samplers.direct.uniform_generator.arguments import check_settings, first_state, read_constants
from samplers.direct.uniform_generator.cycles import Cycle
from samplers.direct.uniform_generator.record import UniformGeneratorRun
from samplers.direct.uniform_generator.spectral_test import widest_planes

_CHUNK = 2**18


def congruential(a: int, c: int, m: int, x: int) -> Iterator[int]:
    while True:
        x = (a * x + c) % m
        yield x


def logistic(x: float) -> Iterator[float]:
    while True:
        x = 4 * x * (1 - x)
        yield x


def doubling(x: float, last_digits: Floats) -> Iterator[float]:
    """Doubling shifts the binary digits left. Arithmetic in doubles fills the gap with 0."""
    for digit in last_digits.tolist():
        x = 2 * x % 1 + digit * 2**-53
        yield x


def uniform_generator(
    generator: str = "minstd",
    n: int = 10_000,
    seed: Seed = None,
    *,
    a: int | str | None = None,
    c: int | str | None = None,
    m: int | str | None = None,
    start: float | None = None,
    flatten: bool = False,
    refill: bool = False,
    find_cycle: bool = False,
    progress: Progress | None = None,
) -> UniformGeneratorRun:
    """n numbers in the unit interval, each made from the state before it.

    - "congruential": x ← (ax + c) mod m in exact integers, from x = `seed` mod m, giving x/m.
      "minstd", "randu" and "tiny" fill in the a, c and m that are left out.
    - "logistic": x ← 4x(1 − x) from `start`. `flatten` gives (2/π)·asin √x instead of x, and
      `find_cycle` follows the map until it repeats, which takes seconds.
    - "doubling": x ← 2x mod 1 from `start`. `refill` shifts in random digits, as a real number has.
    - "pcg64": NumPy's `default_rng(seed)`.

    A generator fails by repeating too soon, or by putting successive numbers on a few planes or
    curves, which no histogram shows. The findings come from theory (the period and the spectral
    test), not from a test's luck.

    Sources: Knuth, "The Art of Computer Programming", volume 2, chapter 3; Park and Miller (1988),
    "Random number generators: good ones are hard to find".

    >>> uniform_generator("minstd", n=3, seed=1).states.tolist()
    [16807, 282475249, 1622650073]
    >>> uniform_generator("randu", seed=1).planes[3].count
    15
    """
    n = checks.whole("n", n)
    switches = {"flatten": flatten, "refill": refill, "find_cycle": find_cycle}
    check_settings(generator, switches, {"a": a, "c": c, "m": m, "start": start})
    if seed is not None and not isinstance(seed, np.random.Generator):
        seed = checks.whole("seed", seed, low=0, high=None)

    if generator == "pcg64":
        u = np.random.default_rng(seed).random(n)
        return UniformGeneratorRun(
            generator=generator,
            start=None,
            states=u,
            samples=u,
            law=family("uniform", 0, 1),
            cycle=Cycle(0, 2**128),
        )
    if generator in ("logistic", "doubling"):
        first, digits = streams(seed, 2)
        start = float(open_uniforms(first, 1)[0]) if start is None else start
        start = checks.real("start", start, low=0, high=1)
        if generator == "logistic":
            return _logistic_run(start, n, flatten, find_cycle, progress)
        return _doubling_run(start % 1, n, digits if refill else None, progress)
    return _congruential_run(generator, read_constants(generator, a, c, m), n, seed, progress)


def _first(n: int, states: Iterator[Any], kind: type, progress: Progress | None) -> NDArray[Any]:
    parts: list[NDArray[Any]] = []
    for done in range(0, n, _CHUNK):
        parts.append(np.fromiter(states, kind, min(_CHUNK, n - done)))
        if progress:
            progress(done / n)
    return np.concatenate(parts)


def _congruential_run(
    generator: str, constants: tuple[int, int, int], n: int, seed: Seed, progress: Progress | None
) -> UniformGeneratorRun:
    a, c, m = constants
    start = first_state(seed, c, m)
    states = _first(n, congruential(a, c, m, start), np.uint64, progress)
    cycle, planes = cycles.congruential_cycle(a, c, m, start), widest_planes(a, c, m, start)
    return UniformGeneratorRun(
        generator=generator,
        start=start,
        states=states,
        samples=np.minimum(states / float(m), 1 - 2**-53),  # Past 2⁵³, x/m can round up to 1.
        law=family("uniform", 0, 1),
        cycle=cycle,
        constants=constants,
        planes=planes,
        findings=findings.of_congruential(constants, start, n, cycle, planes),
    )


def _logistic_run(
    start: float, n: int, flatten: bool, find_cycle: bool, progress: Progress | None
) -> UniformGeneratorRun:
    x = _first(n, logistic(start), float, progress)
    cycle = cycles.cycle_within(start, x)
    if find_cycle and not cycle:
        cycle = cycles.logistic_cycle(start, progress)
    return UniformGeneratorRun(
        generator="logistic",
        start=start,
        states=x,
        samples=2 / np.pi * np.arcsin(np.sqrt(x)) if flatten else x,
        law=family("uniform", 0, 1) if flatten else family("beta", 0.5, 0.5),
        cycle=cycle,
        findings=findings.of_logistic(flatten, n, cycle),
    )


def _doubling_run(
    start: float, n: int, digits: np.random.Generator | None, progress: Progress | None
) -> UniformGeneratorRun:
    if digits:
        start = math.floor(start * 2**53) / 2**53
    last_digits = np.floor(2 * digits.random(n)) if digits else np.zeros(n)
    x = _first(n, doubling(start, last_digits), float, progress)
    cycle = None if digits else cycles.doubling_cycle(start)
    return UniformGeneratorRun(
        generator="doubling",
        start=start,
        states=x,
        samples=x,
        law=family("uniform", 0, 1),
        cycle=cycle,
        exact_correlation=0.5,
        findings=findings.of_doubling(cycle),
    )
