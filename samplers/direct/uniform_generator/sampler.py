"""Sources of uniform numbers, and two chaotic maps that only look like one."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.findings import InputError
from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.core.runs import Floats, Progress, Run
from samplers.densities.base import Density
from samplers.densities.families.catalogue import family
from samplers.densities.fit_tests import Fit, goodness_of_fit
from samplers.direct import serial_tests as serial
from samplers.direct.uniform_generator import cycles
from samplers.direct.uniform_generator import findings as generator_findings
from samplers.direct.uniform_generator.cycles import Cycle
from samplers.direct.uniform_generator.integers import exact_whole
from samplers.direct.uniform_generator.spectral_test import Planes, widest_planes

#: a, c and m.
PRESETS = {"minstd": (16807, 0, 2**31 - 1), "randu": (65539, 0, 2**31), "tiny": (37, 1, 256)}

#: The settings that each generator takes.
_SETTINGS = dict.fromkeys((*PRESETS, "congruential"), ("a", "c", "m")) | {
    "logistic": ("start", "flatten", "find_cycle"),
    "doubling": ("start", "refill"),
    "pcg64": (),
}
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


@dataclass(frozen=True, kw_only=True, eq=False)
class UniformGeneratorRun(Run):
    """The numbers of one generator, with what theory says about it."""

    generator: str
    #: The state before the first step; None for PCG64.
    start: int | float | None
    #: The state after each step: exact integers for a congruential generator.
    states: NDArray[Any]
    samples: Floats
    #: What the histogram should settle on: uniform, or the logistic map's Beta(½, ½).
    law: Density
    #: None if it is not known: the logistic map has not repeated yet, or digits are refilled.
    cycle: Cycle | None
    #: a, c and m of a congruential generator.
    constants: tuple[int, int, int] | None = None
    #: Its most widely spaced lines (2), planes (3) and hyperplanes (4).
    planes: dict[int, Planes] | None = None
    #: Of successive values, in exact arithmetic for a map and for an ideal source otherwise.
    exact_correlation: float = 0.0

    @property
    def period(self) -> int | None:
        return self.cycle.period if self.cycle else None

    @cached_property
    def correlation(self) -> float | None:
        """Of each value with the next."""
        return serial.correlation(self.samples[:-1], self.samples[1:])

    @cached_property
    def fit(self) -> Fit | None:
        """A test of uniformity. It cannot see the order of the numbers."""
        return goodness_of_fit(self.samples, family("uniform", 0, 1))

    @cached_property
    def pairs_fit(self) -> Fit | None:
        """A test that pairs are independent draws from `law`."""
        return serial.serial_test(self.law.cdf(self.samples), 2)

    @cached_property
    def triples_fit(self) -> Fit | None:
        return serial.serial_test(self.law.cdf(self.samples), 3)

    def table(self) -> dict[str, NDArray[Any]]:
        return {"state": self.states, "uniform": self.samples}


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

    The findings come from theory (the period and the spectral test), not from a test's luck.
    """
    n = checks.whole("n", n)
    checks.one_of("generator", generator, _SETTINGS)
    switches = {"flatten": flatten, "refill": refill, "find_cycle": find_cycle}
    given = [name for name, value in switches.items() if checks.flag(name, value)]
    given += [name for name, v in {"a": a, "c": c, "m": m, "start": start}.items() if v is not None]
    for name in given:
        if name not in _SETTINGS[generator]:
            message = f"The {generator} generator has no setting {name}. Leave it out."
            raise InputError("bad-setting", message, argument=name)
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
    return _congruential_run(generator, _constants(generator, a, c, m), n, seed, progress)


def _constants(generator: str, *given: int | str | None) -> tuple[int, int, int]:
    usual = PRESETS.get(generator, (None, 0, None))
    a, c, m = (
        exact_whole(name, preset if value is None else value, low=low)
        for name, value, preset, low in zip("acm", given, usual, (0, 0, 2), strict=True)
    )
    return a, c, m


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
    if isinstance(seed, int):
        start = seed % m
    else:  # Without c, a state that shares a factor with m has a shorter cycle.
        tries = streams(seed, 1)[0].integers(m, size=500, dtype=np.uint64).tolist()
        start = next((x for x in tries if c or math.gcd(x, m) == 1), 1)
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
        findings=generator_findings.of_congruential(constants, start, n, cycle, planes),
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
        findings=generator_findings.of_logistic(flatten, n, cycle),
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
        findings=generator_findings.of_doubling(cycle),
    )
