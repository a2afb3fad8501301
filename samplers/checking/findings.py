"""What can be wrong with somebody's draws, in words."""

import math
from dataclasses import dataclass

import numpy as np

from samplers.checking.bugs import Bug
from samplers.checking.dependence import Serial, correlations, ranks, serial_test
from samplers.checking.digits import Grid
from samplers.checking.law_tests import LEVEL, Comparison
from samplers.core.findings import Finding, Fix
from samplers.core.numerals import show
from samplers.core.runs import Bools, Floats, Interval
from samplers.core.wording import describe_regions, describe_share
from samplers.densities.base import Density

#: With fewer draws than this, nothing can be said for a sampler.
FEWEST = 20
REUSED_SEED = "one seed is reused. Set it once, before all loops."
_NO_BUG = "None of the usual bugs clearly explains this, so the check cannot tell why."
_AS_CHAIN = Fix("Judge them as a chain", {"chain": True})


@dataclass(frozen=True)
class Order:
    """What the order of the draws shows, and so how their law has to be judged."""

    finding: Finding | None = None
    p_value: float = 1.0
    like_a_chain: bool = False
    reused_seed: bool = False


def order_of(
    draws: Floats, copied: Bools, serial: Serial, law: Density, grid: Grid, *, chain: bool
) -> Order:
    """`serial` is the test of the draws that are not `copied`."""
    n, steps = draws.size, np.sign(np.diff(draws))
    repeats = steps == 0

    def dependent(message: str, fix: Fix | None = None) -> Finding:
        return Finding("dependent-draws", message, fix=fix)

    if repeats.all():
        chance = float(np.ptp(law.cdf(draws[0] + grid.spacing(draws[0]) * np.array([-0.5, 0.5]))))
        if chain or n < 3 or chance ** (n - 1) > LEVEL / 100:
            return Order()
        message = f"All {n:,} draws are {show(draws[0])}. Likely bug: {REUSED_SEED}"
        return Order(dependent(message), 0.0, reused_seed=True)
    if not chain and (copied.any() or serial.p_value < LEVEL) and steps.min() * steps.max() >= 0:
        message = (
            "The draws are sorted, so their independence cannot be checked. Give them in the "
            "order in which they were drawn."
        )
        return Order(dependent(message), 0.0)
    stays = not chain and copied.any() and repeats[copied[1:]].mean() > 0.9
    if copied.any() and serial.p_value >= LEVEL / 100 and not stays:
        message = (
            f"{describe_share(float(copied.mean()))} of the draws repeat earlier stretches "
            f"exactly, from draw {copied.argmax() + 1:,} on. Likely bug: {REUSED_SEED}"
        )
        return Order(dependent(message), 0.0, reused_seed=True)
    if copied.any():
        scores = ranks(draws)
        serial = serial_test(scores, correlations(scores))
    elif serial.p_value >= LEVEL:
        return Order(p_value=serial.p_value)
    if not law.discrete and repeats.mean() > 0.1 and _more_than_ties(draws, repeats):
        message = (
            f"{describe_share(float(repeats.mean()))} of the draws equal the one before. A "
            "Metropolis chain does that, and so does a seed that is set from the clock in a loop."
        )
    elif serial.p_value >= LEVEL:
        message = f"One value is repeated many times in a row, from draw {copied.argmax():,} on."
    else:
        what = "their distances from the median" if serial.of_spread else "their ranks"
        which = "Neighbouring draws" if serial.lag == 1 else f"Draws {serial.lag:,} apart"
        message = (
            f"{which} are not independent: the correlation of {what} is "
            f"{show(serial.correlation, 2)}. That is no fault in a Markov chain. Otherwise look "
            "for a random number that is used twice."
        )
    p_value = 0.0 if copied.any() else serial.p_value
    return Order(dependent(message, _AS_CHAIN), p_value, like_a_chain=True)


def _more_than_ties(draws: Floats, repeats: Bools) -> bool:
    ties = np.unique(draws, return_counts=True)[1] / draws.size
    return bool(repeats.mean() > 2 * (ties @ ties))


def wrong_law(comparison: Comparison, bug: Bug | None, coarse: Grid | None) -> Finding:
    """Where the draws depart, and why if that is known. `coarse` is a grid that is too coarse."""
    regions: tuple[Interval, ...] = ()
    why = f"Likely bug: {bug.explanation}" if bug else _NO_BUG
    ordered = comparison.sample.ordered
    if bug and bug.code == "rounding":
        values = np.unique(ordered).size
        where = f"The law is continuous, but the draws take only {values:,} different values."
    elif comparison.impossible.size:
        where, regions = _outside(comparison.impossible, ordered.size, comparison.law)
    else:
        departure = comparison.departure
        regions = (departure.region,)
        place = describe_regions(regions, discrete=comparison.law.discrete)
        found = describe_share(departure.found) if departure.found else "None"
        expected = describe_share(departure.expected) if departure.expected > 1e-15 else "next to 0"
        where = f"{found} of the draws have {place}, where the law has {expected}."
    if coarse and not (bug and bug.code == "rounding"):
        why += " The draws are also coarsely rounded."
    elif comparison.sample.memory and not (bug or comparison.impossible.size):
        why += " A chain that has not yet found all of the law looks like this too."
    return Finding("wrong-law", f"{where} {why}", regions)


def _outside(impossible: Floats, n: int, law: Density) -> tuple[str, tuple[Interval, ...]]:
    low, high = law.support
    regions = [(-math.inf, low - law.discrete)] * bool(impossible[0] < low)
    regions += [(high + law.discrete, math.inf)] * bool(impossible[-1] > high)
    example = float(impossible[0] if impossible[0] < low else impossible[-1])
    count = impossible.size
    said = f"{count:,} of {n:,} draws {'is' if count == 1 else 'are'} outside the law's support"
    if law.discrete and (broken := impossible[impossible != np.floor(impossible)]).size:
        said += ", which holds whole numbers only"
        example = float(broken[0])
    such = "it is" if count == 1 else "one is"
    return f"{said}: {such} {show(example, 8)}.", tuple(regions or [(example, example)])


def too_few(draws: Floats, ess: float | None, arrived: bool) -> Finding:
    """`ess` is None for independent draws."""
    n = draws.size
    if ess is None or n < FEWEST:
        message = (
            f"{n:,} draw{' is' if n == 1 else 's are'} too few to check: even a badly wrong "
            "sampler could pass. Give at least a few hundred, and 10,000 to see small errors."
        )
    elif not np.ptp(draws):
        message = (
            f"The chain never moved: all {n:,} draws are {show(draws[0])}. Check that an accepted "
            "proposal is stored, that the density is not 0 at the start, and the step size."
        )
    elif not arrived:
        message = (
            f"In {n:,} steps the chain never reached the middle half of the law, and it has not "
            "settled anywhere else. Start it nearer, change its step size, or run it for longer."
        )
    else:
        message = (
            f"The chain moves so slowly that its {n:,} draws are worth about {ess:.0f} "
            f"independent one{'s' * (round(ess) != 1)}, too few to check. Change its step size, "
            "or run it for much longer."
        )
    return Finding("too-few-draws", message)
