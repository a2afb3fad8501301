"""Which settings each generator takes, and its constants and first state."""

import math
from collections.abc import Mapping

import numpy as np

from samplers.core import checks
from samplers.core.findings import InputError
from samplers.core.randomness import Seed, streams
from samplers.direct.uniform_generator.integers import exact_whole

#: a, c and m.
PRESETS = {"minstd": (16807, 0, 2**31 - 1), "randu": (65539, 0, 2**31), "tiny": (37, 1, 256)}

#: The settings that each generator takes.
_SETTINGS = dict.fromkeys((*PRESETS, "congruential"), ("a", "c", "m")) | {
    "logistic": ("start", "flatten", "find_cycle"),
    "doubling": ("start", "refill"),
    "pcg64": (),
}


def check_settings(
    generator: str, switches: Mapping[str, bool], values: Mapping[str, object]
) -> None:
    """Refuse a switch that is on, or a value that is given, if it belongs to another generator."""
    checks.one_of("generator", generator, _SETTINGS)
    given = [name for name, on in switches.items() if checks.flag(name, on)]
    given += [name for name, value in values.items() if value is not None]
    for name in given:
        if name not in _SETTINGS[generator]:
            message = f"The {generator} generator has no setting {name}. Leave it out."
            raise InputError("bad-setting", message, argument=name)


def read_constants(generator: str, *given: int | str | None) -> tuple[int, int, int]:
    usual = PRESETS.get(generator, (None, 0, None))
    a, c, m = (
        exact_whole(name, preset if value is None else value, low=low)
        for name, value, preset, low in zip("acm", given, usual, (0, 0, 2), strict=True)
    )
    return a, c, m


def first_state(seed: Seed, c: int, m: int) -> int:
    """Of a congruential generator: the seed mod m, or a random one if the seed is no number."""
    if isinstance(seed, int):
        return seed % m
    # Without c, a state that shares a factor with m has a shorter cycle.
    tries = streams(seed, 1)[0].integers(m, size=500, dtype=np.uint64).tolist()
    return next((x for x in tries if c or math.gcd(x, m) == 1), 1)
