"""Whether a chain gets round its law often enough, decided from the transition kernel."""

from dataclasses import replace

import numpy as np

from samplers.core.findings import Finding, Fix
from samplers.core.runs import Interval
from samplers.core.wording import describe_regions, describe_share
from samplers.densities.base import Density
from samplers.densities.sources.dispatch import density
from samplers.mcmc.metropolis.exact import acceptance_rate, autocorrelation_time
from samplers.mcmc.metropolis.kernel import kernel
from samplers.mcmc.metropolis.modes import seldom_entered
from samplers.mcmc.metropolis.moves import Independent, Move, Walk
from samplers.mcmc.metropolis.tuning import HORIZON, tuning
from samplers.proposals import ratio

# A chain mixes poorly if it needs more steps than this for each independent draw and is worth
# too few of them. Between the two counts, only a chain that could be far better is faulted.
_SLOW_TIME = 30
_FEW_DRAWS, _ENOUGH_DRAWS = 100, 300
_FAR_BETTER = 3
_TOO_FINE = Finding(
    "not-established",
    "Could not establish how well the chain mixes: the target has more narrow peaks than the "
    "kernel's grid resolves. Run several chains and compare them.",
)
_LONGER_RUNS = (30_000, 100_000, 300_000, 1_000_000)  # the last is the most, over all chains


def _worth(law: Density, move: Move, steps: int) -> float:
    """How many independent draws give the CDF as well as the chain does at its worst point."""
    variance = kernel(law, move).cdf_variances(steps).max(initial=0)
    return 0.25 / max(float(variance), 1e-300)


def _mixes(law: Density, move: Move, steps: int) -> bool:
    long_run = max(steps, HORIZON)
    worth = _worth(law, move, steps)
    if worth >= _ENOUGH_DRAWS or long_run / _worth(law, move, long_run) <= _SLOW_TIME:
        return True
    if worth < _FEW_DRAWS or not isinstance(move, Walk):
        return False
    return _worth(law, _best(law, move), steps) < _FAR_BETTER * worth


def _best(law: Density, walk: Walk) -> Walk:
    return replace(walk, delta=tuning(law, walk.kind).best_delta)


def mixing_findings(
    law: Density, move: Move, starts: list[float], n: int, burn_in: int
) -> list[Finding]:
    """`poor-mixing`, `missed-mode` if a valley is seldom crossed, or both."""
    steps = n - burn_in
    mixes = _mixes(law, move, steps)
    if mixes and kernel(law, move).grid.blur > 0.4:
        return [_TOO_FINE]
    missed = seldom_entered(law, move, starts, steps, mixes=mixes)
    if mixes and missed:
        fix, advice = _remedy(law, move, starts, n, burn_in)
        return [replace(missed, message=missed.message + advice, fix=fix)]
    if mixes:
        return []
    worth = _worth(law, move, steps)
    tau, _ = autocorrelation_time(law, move)
    if tau and steps / tau < 2 * worth:  # Agree with the exact ESS where that tells the story.
        worth = steps / tau
    draws = f"{float(f'{worth:.2g}'):,g} independent draws" if worth > 1.5 else "one draw"
    fix, advice = _remedy(law, move, starts, n, burn_in)
    message = f"{_cause(law, move)}: {steps:,} steps are worth about {draws}."
    if missed is not None:
        return [
            Finding("poor-mixing", message + advice, missed.regions, fix),
            replace(missed, fix=fix),
        ]
    regions = _bottleneck(law, move, steps) if isinstance(move, Walk) else _sticky(law, move)
    if regions and isinstance(move, Walk):
        where = describe_regions(regions, discrete=law.discrete)
        message += f" The chain is slowest to cross {where}."
    return [Finding("poor-mixing", message + advice, regions, fix)]


def _cause(law: Density, move: Move) -> str:
    if not isinstance(move, Walk):
        return "The chain sticks where the proposal seldom lands"
    best = _best(law, move).delta
    rate = acceptance_rate(law, move)
    if move.delta < best / 1.5:
        return "The steps are too small"
    if move.delta > best * 1.5:
        accepted = "" if not rate else f", so only {describe_share(rate)} are accepted"
        return f"The steps are too large{accepted}"
    return "No one step size suits the whole of this target"


def _remedy(
    law: Density, move: Move, starts: list[float], n: int, burn_in: int
) -> tuple[Fix | None, str]:
    """A change that is checked to cure the chain, or else a sentence of advice."""
    longer = [size for size in _LONGER_RUNS if n < size <= _LONGER_RUNS[-1] // len(starts)]

    def finds_modes(other: Move, length: int) -> bool:
        return not seldom_entered(law, other, starts, length - burn_in, mixes=True)

    def cures(walk: Walk, length: int) -> bool:
        return _mixes(law, walk, length - burn_in) and finds_modes(walk, length)

    def proposing(fix: Fix | None) -> Fix | None:
        if fix is None:
            return None
        other = Independent(density(str(fix.arguments["proposal"])))
        length = next((length for length in (n, *longer) if finds_modes(other, length)), None)
        if length is None or length == n:
            return fix if length else None
        return Fix(f"{fix.label}, for {length:,} steps", {**fix.arguments, "n": length})

    if not isinstance(move, Walk):
        fix = proposing(ratio.proposal_fix(law))
        return fix, "" if fix else " Choose a proposal closer to the target, with heavier tails."
    best = _best(law, move)
    if cures(best, n):
        return Fix(f"Use δ = {best.delta:g}", {"delta": best.delta}), ""
    if law.support[0] >= 0 and not (law.discrete or move.logarithmic):
        on_logs = _best(law, Walk("lognormal", 1.0))
        if cures(on_logs, n):
            return Fix("Use a log-normal walk", {"walk": "lognormal", "delta": on_logs.delta}), ""
    for length in longer:
        if cures(best, length):
            label = f"Use δ = {best.delta:g} and {length:,} steps"
            return Fix(label, {"delta": best.delta, "n": length}), ""
    fix = proposing(ratio.proposal_fix(law, walk="independent"))
    return fix, " A walk cannot cure this; an independence chain with a close proposal can."


def _bottleneck(law: Density, move: Move, steps: int) -> tuple[Interval, ...]:
    """The stretch of x over which the run's CDF is least certain."""
    chain = kernel(law, move)
    variances = chain.cdf_variances(steps)
    worst = np.flatnonzero(variances >= 0.9 * variances.max())
    return ((float(chain.grid.x[worst[0]]), float(chain.grid.x[worst[-1] + 1])),)


def _sticky(law: Density, move: Move) -> tuple[Interval, ...]:
    """Where f/g is so high that an independence chain stays for many steps."""
    grid = kernel(law, move).grid
    high = grid.mass > _SLOW_TIME / 3 * grid.reach
    first, after = np.flatnonzero(np.diff(high, prepend=False, append=False)).reshape(-1, 2).T
    return tuple(zip(grid.low[first].tolist(), grid.high[after - 1].tolist(), strict=True))
