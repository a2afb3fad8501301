"""Checking somebody's draws against the law that they were meant to follow."""

from dataclasses import replace
from typing import Any

import numpy as np

from samplers.checking import findings as say
from samplers.checking.arguments import read_draws
from samplers.checking.bugs import Bug
from samplers.checking.chains import burn_in, crossings, memory_of
from samplers.checking.dependence import Serial, copies, correlations, ranks, serial_test
from samplers.checking.diagnosis import likely_bug
from samplers.checking.digits import Printing, printing_of
from samplers.checking.law_tests import LEVEL, Comparison, Sample
from samplers.checking.record import CheckRun
from samplers.core import checks
from samplers.core.runs import Bools, Floats
from samplers.densities.base import Density
from samplers.densities.sources.dispatch import DensityLike, density

#: A chain that is worth fewer draws than this has to show otherwise that it gets about the law.
_MIXED, _FEWEST_CROSSINGS = 25, 4
#: A chain that is worth fewer draws than this fits too many laws for a bug to be named.
_FEWEST_FOR_A_BUG = 10
#: Rounding is a fault if the middle half of the law holds fewer printable values than this.
_FEWEST_VALUES = 40
_LAGS_KEPT = 2000


def check_draws(draws: Any, target: DensityLike, chain: bool = False) -> CheckRun:
    """Test whether `draws` follow `target`, and name the likely bug if they do not.

    `draws` are numbers in the order drawn, or text that holds them. With `chain` they are the
    states of a Markov chain, repeats included: its burn-in is dropped, and the rest is judged by
    its effective size. Otherwise they are also tested for independence.

    The findings are `wrong-law`, `dependent-draws` and `too-few-draws`. Sound draws get one in at
    most 1 run of 100, also if they were printed to four digits. No finding is no proof: an error
    smaller than `hidden_error` can pass. NaN and infinite draws raise `InputError`.

    >>> import numpy as np
    >>> draws = np.random.default_rng(1).exponential(2, 1000)  # NumPy takes the scale.
    >>> run = check_draws(draws, "Exponential(2)")
    >>> run.findings[0].code, run.bug.code, run.bug.law.text
    ('wrong-law', 'rate-for-scale', 'Exponential(0.5)')
    >>> check_draws(draws, "Exponential(0.5)").findings
    ()
    """
    with checks.blaming("target"):
        law = density(target)
    draws, chain = read_draws(draws), checks.flag("chain", chain)
    printing = printing_of(draws, discrete=law.discrete)

    # Are the draws in an order that independent ones could have?
    copied = _copied(draws, law, printing, chain)
    fresh = draws[~copied]
    scores = ranks(fresh)
    by_lag = correlations(scores)
    serial = Serial(1.0) if chain else serial_test(scores, by_lag)
    order = say.order_of(draws, copied, serial, law, printing.allowed, chain=chain)
    as_chain = chain or order.like_a_chain
    judged = ~copied if order.reused_seed else np.ones(draws.size, dtype=bool)

    # A chain is judged after its burn-in, and by what its draws are worth.
    dropped, arrived = burn_in(draws[judged], law) if as_chain else (0, True)
    judged[np.flatnonzero(judged)[:dropped]] = False
    kept = draws[judged]
    ordered = np.sort(kept)
    memory = memory_of(kept, ordered) if as_chain else None
    ess = kept.size / memory.of_ranks if memory else float(kept.size)

    # Do they follow the law? Rounding is allowed for, unless it is coarse enough to be the fault.
    coarse = printing.certain and _is_coarse(printing, law)
    grid = printing.seen if printing.certain and not coarse else printing.allowed
    sample = Sample(ordered, grid, memory)
    comparison = Comparison(sample, law)
    # One long stay in a tail can ruin the effective size of a chain that otherwise moves well.
    mobile = not as_chain or ess >= _MIXED or crossings(kept, law) >= _FEWEST_CROSSINGS
    on_its_way = not (arrived or mobile or comparison.impossible.size)
    wrong = (coarse or comparison.p_value < LEVEL) and not on_its_way

    # If not, why not?
    bug = None
    if wrong and kept.size >= say.FEWEST:
        rounded = coarse or (printing.seen != grid and _is_coarse(printing, law))
        as_printed = replace(sample, grid=printing.seen if rounded else grid)
        bug = likely_bug(as_printed, law, kept if as_chain else None, rounded)
        if bug and ess < _FEWEST_FOR_A_BUG and bug.code != "no-hastings-factor":
            bug = None

    found = [order.finding] if order.finding else []
    if wrong:
        found.append(say.wrong_law(comparison, bug, printing.seen if coarse else None))
    if not found and (draws.size < say.FEWEST or not mobile):
        found.append(say.too_few(draws, ess if chain else None, arrived))
    if order.reused_seed and not bug:
        bug = Bug("seed-reused", say.REUSED_SEED, law)
    if as_chain or order.reused_seed:
        by_lag = correlations(ranks(kept if as_chain else draws))
    lag = serial.lag if serial.p_value < LEVEL else int(copied.argmax())
    return CheckRun(
        draws=draws,
        target=law,
        chain=chain,
        judged=judged,
        burn_in=dropped,
        ess=ess,
        p_value=0.0 if coarse else min(comparison.p_value, order.p_value),
        bug=bug,
        comparison=comparison,
        autocorrelation=by_lag[: max(_LAGS_KEPT, 2 * lag)].copy(),
        telling_lag=lag,
        grid=printing.seen if coarse else grid,
        findings=(*found, *law.findings),
    )


def _copied(draws: Floats, law: Density, printing: Printing, chain: bool) -> Bools:
    """The draws that repeat an earlier stretch. A chain on few values does that by chance."""
    if not chain:
        return copies(draws) if np.ptp(draws) else np.arange(draws.size) > 0
    moved = np.append(True, draws[1:] != draws[:-1])
    visits = draws[moved]
    some = visits[:1000]
    fine = np.abs(np.diff(some)) > 10 * printing.seen.spacing(some[1:])
    if law.discrete or 2 * fine.sum() <= fine.size:
        return np.zeros(draws.size, dtype=bool)
    return copies(visits, least_chance=0.25)[np.cumsum(moved) - 1]


def _is_coarse(printing: Printing, law: Density) -> bool:
    q1, q3 = quartiles = law.ppf([0.25, 0.75])
    return bool(_FEWEST_VALUES * printing.seen.spacing(quartiles).min() > q3 - q1)
