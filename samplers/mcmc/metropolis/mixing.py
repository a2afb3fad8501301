"""Whether a chain gets round its law often enough, decided from the transition kernel."""

import math
from dataclasses import replace

import numpy as np

from samplers.core.findings import Finding, Fix
from samplers.core.runs import Interval
from samplers.core.wording import describe_regions, describe_share
from samplers.densities.base import Density
from samplers.mcmc.metropolis.exact import acceptance_rate, autocorrelation_time
from samplers.mcmc.metropolis.kernel import kernel
from samplers.mcmc.metropolis.mesh import to_x
from samplers.mcmc.metropolis.moves import Move, Walk
from samplers.mcmc.metropolis.tuning import HORIZON, tuning
from samplers.proposals import ratio
from samplers.proposals.coverage import masses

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
_LONGEST_FIX = 1_000_000  # steps, over all chains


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
    """`poor-mixing`, and `missed-mode` too if a valley is seldom crossed."""
    steps = n - burn_in
    if _mixes(law, move, steps):
        return [_TOO_FINE] if kernel(law, move).grid.blur > 0.4 else []
    worth = _worth(law, move, steps)
    tau, _ = autocorrelation_time(law, move)
    if tau and steps / tau < 2 * worth:  # Agree with the exact ESS where that tells the story.
        worth = steps / tau
    draws = f"{float(f'{worth:.2g}'):,g} independent draws" if worth > 1.5 else "one draw"
    fix, advice = _remedy(law, move, n, burn_in, _LONGEST_FIX // len(starts))
    message = f"{_cause(law, move)}: {steps:,} steps are worth about {draws}."
    missed = _missed_mode(law, move, starts[0], steps)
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


def _remedy(law: Density, move: Move, n: int, burn_in: int, longest: int) -> tuple[Fix | None, str]:
    """A change that is checked to cure the chain, or else a sentence of advice."""
    steps = n - burn_in
    if not isinstance(move, Walk):
        fix = ratio.proposal_fix(law)
        return fix, "" if fix else " Choose a proposal closer to the target, with heavier tails."
    best = _best(law, move)
    if _mixes(law, best, steps):
        return Fix(f"Use δ = {best.delta:g}", {"delta": best.delta}), ""
    if law.support[0] >= 0 and not (law.discrete or move.logarithmic):
        on_logs = _best(law, Walk("lognormal", 1.0))
        if _mixes(law, on_logs, steps):
            return Fix("Use a log-normal walk", {"walk": "lognormal", "delta": on_logs.delta}), ""
    for longer in (30_000, 100_000, 300_000, _LONGEST_FIX):
        if n < longer <= longest and _mixes(law, best, longer - burn_in):
            label = f"Use δ = {best.delta:g} and {longer:,} steps"
            return Fix(label, {"delta": best.delta, "n": longer}), ""
    fix = ratio.proposal_fix(law, walk="independent")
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


def _missed_mode(law: Density, move: Move, start: float, steps: int) -> Finding | None:
    """The far side of the valley that is hardest to cross, if a run may well not cross it."""
    from scipy.signal import find_peaks  # Slow to import, and only a faulty chain needs it.

    chain = kernel(law, move)
    grid, below = chain.grid, chain.below
    if grid.mass.size < 2:
        return None
    # Heights of the cells, with those of the boundaries between them: nothing across a gap.
    cells = np.log(grid.mass) - np.log(grid.high - grid.low)
    heights = np.repeat(cells, 2)[:-1]
    lower = np.minimum(cells[:-1], cells[1:])
    heights[1::2] = np.where(grid.low[1:] > grid.high[:-1], lower - 30, lower - 1e-9)
    heights += np.linspace(0, 1e-10, heights.size)  # Two equal floors are one valley.
    valleys = find_peaks(-heights, prominence=math.log(2))[0] // 2
    valleys = valleys[np.minimum(below, 1 - below)[valleys] > 1e-3]
    if not valleys.size:
        return None
    # 1 if a run stays on one side throughout, and about 1/k if it crosses k times.
    stuck = chain.cdf_variances(steps)[valleys] / (below * (1 - below))[valleys]
    hard = valleys[stuck > 0.15]
    if not hard.size:
        return None
    inset = 0.5 if law.discrete else 0.0
    ends, beginnings = to_x(move, grid.high[hard] - inset), to_x(move, grid.low[hard + 1] + inset)
    behind = ends / 2 + beginnings / 2 < start
    low, high = law.support
    regions: list[Interval] = []
    if behind.any():
        regions.append((low, float(ends[behind].max())))
    if not behind.all():
        regions.append((float(beginnings[~behind].min()), high))
    message = (
        f"{describe_share(math.fsum(masses(law, regions)))} of the mass lies at "
        f"{describe_regions(regions, discrete=law.discrete)}, past a valley that a run crosses "
        "seldom or never."
    )
    return Finding("missed-mode", message, tuple(regions))
