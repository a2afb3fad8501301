"""What is wrong with a ladder, and what is wrong with the draws that it gave.

A ladder is judged by its exact rates, so a lucky run does not excuse it. The draws are judged
against the target itself, so a ladder that looks sound does not excuse them.
"""

from dataclasses import replace

import numpy as np

from samplers.core import numerals
from samplers.core.caching import remembered
from samplers.core.findings import Finding, Fix
from samplers.core.runs import Floats
from samplers.core.wording import describe_regions, describe_share
from samplers.densities.base import Density
from samplers.mcmc import diagnostics
from samplers.mcmc.metropolis.arguments import GOOD_START
from samplers.mcmc.tempering.errors import swapped_time
from samplers.mcmc.tempering.exact import has_heavy_tail, has_pole
from samplers.mcmc.tempering.ladder import Ladder, ladder_for
from samplers.mcmc.tempering.record import TemperingRun

LONGEST_ADVISED = 200_000
"""A fix asks for no more steps than this."""

_WALLS = Fix("Put walls round the hot walkers", {"walls": True})
_DIRECT = "The inverse CDF samples this target directly."
_LONGER_RUNS = (3_000, 10_000, 30_000, 100_000, LONGEST_ADVISED)
_FEW_DRAWS, _ENOUGH_DRAWS = 100, 1000  # independent ones, for weighing a mode
_FAR_BETTER = 3
_SELDOM = 0.05  # as an ease of crossing: between equal peaks, once in 80 steps
_STARVED = 5  # times less mass on some rung than in the target
#: Swaps this rare are a fault; those under the second rate are blamed if the draws are wrong.
_RARE_SWAPS, _SLOW_SWAPS = 0.05, 0.2
#: The most that a mode's share, and the CDF anywhere, may be off in a run with no finding.
_SHARE_GAP, _CDF_GAP = 0.06, 0.1


def findings(run: TemperingRun) -> tuple[Finding, ...]:
    ladder, n = run.ladder, run.samples.size
    symptom = _missed(run) or _misweighed(run) or _far_off(run) or _seldom_crossed(run)
    causes = [_improper(ladder)]
    if not ladder.improper:
        causes = [_too_cold(ladder, n, bool(symptom)), _too_sparse(ladder, bool(symptom))]
    found = [cause for cause in causes if cause]
    if symptom and not found:
        fix, advice = _remedy(run, symptom)
        found.append(replace(symptom, message=f"{symptom.message} {advice}", fix=fix))
    elif symptom and symptom.code != "poor-mixing":  # That one would only repeat the cause.
        found.append(replace(symptom, fix=found[0].fix))
    return (*run.target.findings, *found)


def _heat(temperature: float) -> str:
    return numerals.show(float(temperature), 3)


def _improper(ladder: Ladder) -> Finding | None:
    if not ladder.improper:
        return None
    message = (
        f"At T = {_heat(ladder.improper[0])} the tail of f^(1/T) falls so slowly that its total is "
        "infinite. There is no such law, so that walker drifts away and its swaps die out. Keep "
        "the hot walkers between walls, or lower the top temperature."
    )
    return Finding("heated-law-not-integrable", message, fix=_WALLS)


def _automatic(ladder: Ladder) -> tuple[Ladder, Fix | None]:
    """The ladder that None would give, and the fix that asks for it, if it is another one."""
    best = ladder_for(ladder.target, None, None, None, None)
    if best.bounds == ladder.bounds and np.array_equal(best.temperatures, ladder.temperatures):
        return best, None
    label = f"Use {len(best.moves)} rungs up to T = {_heat(best.top)}"
    return best, Fix(label + ", with walls" * best.walled, dict.fromkeys(("rungs", "top", "walls")))


def _too_cold(ladder: Ladder, n: int, failed: bool) -> Finding | None:
    """The hottest walker seldom crosses a valley, and would do far better with more heat."""
    wanted = _ENOUGH_DRAWS if failed else _FEW_DRAWS
    if ladder.crossing >= min(2 * wanted / n, _SELDOM):
        return None
    best, fix = _automatic(ladder)
    if best.top <= ladder.top or best.crossing <= _FAR_BETTER * ladder.crossing:
        return None
    message = (
        f"At T = {_heat(ladder.top)} even the hottest walker seldom or never gets from one peak to "
        "another, so the swaps have no news to hand down. Raise the top temperature."
    )
    return Finding("ladder-too-cold", message, fix=fix)


def _too_sparse(ladder: Ladder, failed: bool) -> Finding | None:
    rate, pair = _weakest(ladder)
    if rate >= (_SLOW_SWAPS if failed else _RARE_SWAPS):
        return None
    cold, hot = ladder.temperatures[pair : pair + 2]
    message = (
        f"The rungs at T = {_heat(cold)} and T = {_heat(hot)} are so unlike that only "
        f"{describe_share(float(f'{rate:.2g}'))} of their swaps succeed, so little that the hot "
        "walker finds comes down. Add rungs, or lower the top temperature."
    )
    denser = ladder_for(ladder.target, None, ladder.top, None, ladder.walled)
    fix: Fix | None = Fix(f"Use {len(denser.moves)} rungs", {"rungs": None})
    if _weakest(denser)[0] < _SLOW_SWAPS or (has_heavy_tail(ladder.target) and not ladder.walled):
        fix = _automatic(ladder)[1]
    return Finding("ladder-too-sparse", message, fix=fix)


def _weakest(ladder: Ladder) -> tuple[float, int]:
    """The lowest exact swap rate, and its pair."""
    known = [(rate, pair) for pair, rate in enumerate(ladder.swap_rates) if rate is not None]
    return min(known, default=(1.0, 0))


def _missed(run: TemperingRun) -> Finding | None:
    """Modes with no draw, but for light ones that so short a run could not be expected to see."""
    modes, n = run.modes, run.samples.size
    missed = (run.mode_shares == 0) & (modes.weighty | (modes.matter & (n * modes.masses >= 5)))
    if not missed.any():
        return None
    regions = tuple(modes.regions[mode] for mode in np.flatnonzero(missed))
    message = (
        f"{describe_share(float(modes.masses[missed].sum()))} of the mass lies at "
        f"{describe_regions(regions, discrete=run.target.discrete)}, where the cold walker has "
        "never been."
    )
    return Finding("missed-mode", message, regions)


def _misweighed(run: TemperingRun) -> Finding | None:
    """A mode whose share is off by `_SHARE_GAP`, or twofold."""
    modes, shares, n = run.modes, run.mode_shares, run.samples.size
    gaps, masses = np.abs(shares - modes.masses), modes.masses
    twofold = np.maximum(shares, masses) > 2 * np.minimum(shares, masses)
    wrong = (gaps > _SHARE_GAP) | (twofold & (modes.weighty | (gaps > max(0.005, 20 / n))))
    if not wrong.any():
        return None
    mode = int(np.argmax(wrong * (gaps + 1e-9 * (shares < masses))))
    where = describe_regions([modes.regions[mode]], discrete=run.target.discrete)
    message = (
        f"The peak at {where} holds {describe_share(float(masses[mode]))} of the mass, but has "
        f"{_share(shares[mode])} of the draws."
    )
    return Finding("wrong-weights", message, (modes.regions[mode],))


def _share(observed: float) -> str:
    return describe_share(float(observed)) if observed else "none"


@remembered
def _landmarks(f: Density) -> tuple[Floats, Floats]:
    x = np.unique(f.ppf(np.linspace(0.01, 0.99, 99)))
    return x, f.cdf(x)


def _worst_point(run: TemperingRun) -> tuple[float, float, float]:
    """Where the samples' CDF is furthest from the target's, and the two values there."""
    x, exact = _landmarks(run.target)
    shares = np.searchsorted(np.sort(run.samples), x, "right") / run.samples.size
    at = np.argmax(np.abs(shares - exact))
    return float(x[at]), float(shares[at]), float(exact[at])


def _far_off(run: TemperingRun) -> Finding | None:
    """A CDF, mean or variance that is plainly not the target's."""
    f, (x, share, exact) = run.target, _worst_point(run)
    moment = diagnostics.far_moment(run.mean - f.mean, run.variance or 0, f.variance)
    if abs(share - exact) > _CDF_GAP:
        what = f"{_share(share)} of them are at most {x:.4g}, against a true {_share(exact)}"
    elif moment == "mean":
        what = f"their mean is {run.mean:.4g}, against a true {f.mean:.4g}"
    elif moment:
        what = f"their variance is {run.variance or 0:.3g}, against a true {f.variance:.3g}"
    else:
        return None
    return Finding("too-few-draws", f"The draws do not follow the target yet: {what}.")


def _worth(run: TemperingRun) -> float | None:
    """How many independent draws weigh the modes as well as the run does.

    Swaps only shuffle the states, and that can look like mixing. News of the weights comes from
    walkers that cross a valley, so the rate at which they do sets a limit.
    """
    if (mode := run.far_mode) is None:
        return None
    ladder, n = run.ladder, run.samples.size
    time = swapped_time((run.modes.of(run.samples) == mode).astype(float), len(ladder.moves))
    worth = n / time if time else 0.0
    if worth > n * ladder.crossing / 2 < _ENOUGH_DRAWS:
        worth = min(worth, n * ladder.all_crossings / 2)
    return worth


def _seldom_crossed(run: TemperingRun) -> Finding | None:
    """Weights that came out right by luck."""
    worth, mode = _worth(run), run.far_mode
    if worth is None or mode is None or worth >= _FEW_DRAWS:
        return None
    if not (run.mode_shares[mode] or run.modes.weighty[mode]):
        return None
    message = (
        "The walkers change peak too seldom for the run to weigh the peaks: it is worth fewer than "
        f"{_FEW_DRAWS} independent draws, so weights that look right are luck."
    )
    return Finding("poor-mixing", message)


def _remedy(run: TemperingRun, symptom: Finding) -> tuple[Fix | None, str]:
    """For wrong draws from a ladder with no fault: why they come slowly, and how many it takes."""
    ladder, f, start, n = run.ladder, run.target, run.starts[0], run.samples.size
    if run.way_in[0] and min(f.cdf(start), f.sf(start - f.discrete)) < 1e-6:
        return GOOD_START, "The walkers start far out in a tail, and take long to come in."
    if has_heavy_tail(f) and not ladder.walled:
        return _WALLS, "The hot walkers stray far into the heavy tail, and are slow to return."
    if symptom.code == "too-few-draws" and n >= _LONGER_RUNS[0] and has_pole(f):
        return None, f"Steps of one size cannot follow f up its pole. {_DIRECT}"
    best, automatic = _automatic(ladder)
    if best.crossing > _FAR_BETTER * ladder.all_crossings:
        return automatic, "No rung has the heat and the step that cross the valleys well."
    time, why = _slowness(run)
    allowed = [size for size in _LONGER_RUNS if size > n]
    if not allowed or allowed[-1] < 3 * _FEW_DRAWS * time:
        return None, f"{why}Tempering is too slow here. {_DIRECT}"
    needed = max(_ENOUGH_DRAWS * time, 3 * n)
    size = next((size for size in allowed if size >= needed), allowed[-1])
    return Fix(f"Run {size:,} steps", {"n": size}), f"{why}Run longer."


def _slowness(run: TemperingRun) -> tuple[float, str]:
    """About how many steps make one independent draw, and the reason if there is a plain one."""
    ladder, modes, n = run.ladder, run.modes, run.samples.size
    thinning = modes.matter * modes.masses / np.maximum(ladder.least_mode_masses, 1e-300)
    starved = int(np.argmax(thinning))
    _, share, exact = _worst_point(run)
    worth = _worth(run) if modes.several else run.ess
    time = max(
        2 / max(ladder.all_crossings, 1e-300),
        _STARVED * float(thinning[starved]),  # A mode is fed through the rung where it has least.
        0.05 / float(modes.masses[modes.weighty].min(initial=1)),  # for 50 draws from a light one
        n * (share - exact) ** 2,  # The CDF of m independent draws is off by about 1/√m.
        n / worth if worth else 0,
    )
    if thinning[starved] > _STARVED:
        least = describe_share(float(f"{ladder.least_mode_masses[starved]:.2g}"))
        return time, f"Heat drains narrow peaks: on one rung a peak has just {least} of the mass. "
    if len(run.target.pieces) > 1 and ladder.crossing < 2 * _SELDOM:
        return time, "No heat fills a gap where f is 0, so only a lucky long step crosses it. "
    return time, ""
