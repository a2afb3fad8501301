"""What is wrong with a source of uniform numbers, decided from its constants."""

from samplers.core.findings import Finding, Fix
from samplers.direct.uniform_generator.cycles import Cycle, congruential_cycle
from samplers.direct.uniform_generator.spectral_test import Planes

#: A sound source has at least this many states in its cycle, and its planes are close enough to
#: meet each of this many equal cells of the cube. minstd passes more than 200 times over.
_FINE = 1_000_000
#: A run that takes more of the cycle is drawing without replacement, and comes out too even.
_USABLE_SHARE = 0.1

_TUPLES = {2: ("pair", "line"), 3: ("triple", "plane"), 4: ("quadruple", "hyperplane")}
_PCG64 = Fix(
    "Use PCG64",
    {"generator": "pcg64", "start": None, "flatten": False, "refill": False, "find_cycle": False},
)


def of_congruential(
    constants: tuple[int, int, int], start: int, n: int, cycle: Cycle, planes: dict[int, Planes]
) -> tuple[Finding, ...]:
    fix = Fix("Use minstd", {"generator": "minstd", "a": 16807, "c": 0, "m": 2**31 - 1, "seed": 1})
    needed = max(_FINE, n / _USABLE_SHARE)
    found = []
    if cycle.period < needed:
        reseed = start != 1 and congruential_cycle(*constants, 1).period >= needed
        found.append(_repeats(cycle, n, Fix("Use seed 1", {"seed": 1}) if reseed else fix))
    coarse = [family for t, family in planes.items() if family.gap**t * _FINE > 1]
    if coarse and cycle.period > 1:
        found.append(_lattice(coarse[0], None if found else fix))
    return tuple(found)


def _repeats(cycle: Cycle, n: int, fix: Fix | None) -> Finding:
    if cycle.period == 1:
        when = f"from step {cycle.tail:,} on" if cycle.tail else "from the start"
        return Finding("stuck", f"The generator is stuck on one value {when}.", fix=fix)
    if n > cycle.tail + cycle.period:
        outcome = (
            f"this run goes round the same numbers {(n - cycle.tail) / cycle.period:,.1f} times"
        )
    elif n > _USABLE_SHARE * cycle.period:
        outcome = "this run uses so much of it that the numbers are more even than chance"
    else:
        outcome = "a longer run would soon use it up"
    message = f"The numbers repeat with a period of only {cycle.period:,}: {outcome}."
    return Finding("short-period", message, fix=fix)


def _lattice(planes: Planes, fix: Fix | None) -> Finding:
    group, flat = _TUPLES[len(planes.normal)]
    where = f"one of {planes.count:,} parallel {flat}s" if planes.count > 1 else f"one {flat}"
    message = (
        f"Every {group} of successive values lies on {where}: {relation(planes)}. "
        "However flat the histogram, the numbers are not independent."
    )
    return Finding("coarse-lattice", message, fix=fix)


def relation(planes: Planes) -> str:
    """The planes' equation in words, such as "9u₁ − 6u₂ + u₃ is a whole number"."""
    terms = [
        f"{'−' if h < 0 else '+'} {abs(h) if abs(h) > 1 else ''}u{index}"
        for h, index in zip(planes.normal, "₁₂₃₄", strict=False)
        if h
    ]
    outcome = "always has the same fractional part" if planes.offset else "is a whole number"
    return f"{' '.join(terms).removeprefix('+ ')} {outcome}"


def of_logistic(flatten: bool, n: int, cycle: Cycle | None) -> tuple[Finding, ...]:
    found = []
    if cycle and n >= cycle.tail + cycle.period:
        found.append(_repeats(cycle, n, None))
    if not flatten:
        message = (
            "The logistic map is not uniform: its values follow Beta(½, ½) and crowd the ends."
        )
        found.append(Finding("not-uniform", message, fix=Fix("Flatten it", {"flatten": True})))
    message = "Each value fixes the next: all pairs lie on one curve, yet their correlation is 0."
    if flatten:
        message += " A flat histogram does not show independence."
    return (*found, Finding("dependent", message, fix=_PCG64))


def of_doubling(cycle: Cycle | None) -> tuple[Finding, ...]:
    message = "Each value fixes the next: all pairs lie on two lines, with correlation ½."
    dependent = Finding("dependent", message, fix=_PCG64)
    if cycle is None:
        return (dependent,)
    message = (
        f"Each doubling uses up one binary digit. This start has {cycle.tail:,}, so from step "
        f"{cycle.tail:,} on the map is stuck at 0."
    )
    return Finding("stuck", message, fix=Fix("Refill the digits", {"refill": True})), dependent
