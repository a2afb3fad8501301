"""Whether a chain reaches the bulk of its law before the burn-in ends.

The time it takes is measured on pilot chains with a seed of their own, so the answer belongs to
the set-up and does not change from one run to the next.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from samplers.core.caching import remembered
from samplers.core.findings import Finding, Fix
from samplers.core.randomness import open_uniforms
from samplers.core.runs import Bools, Floats
from samplers.densities.base import Density
from samplers.mcmc.metropolis.arguments import GOOD_START
from samplers.mcmc.metropolis.kernel import kernel
from samplers.mcmc.metropolis.mesh import mesh, to_x
from samplers.mcmc.metropolis.moves import Move, any_step

Steps = Callable[[float, Floats, Floats], Iterator[float]]
"""The states that follow x, given the move's draws and the uniforms."""

_PILOTS = 15
_PILOT_STEPS = 15_000
_NOTICED_SHARE, _RUINOUS_SHARE = 0.01, 0.05


class _Bulk:
    """Where a settled chain is found.

    That rules out a low density, the very top of a pole, and any trap that a run of n steps
    would remember far better than it does an ordinary start, such as a distant minor peak.
    """

    def __init__(self, law: Density, move: Move, n: int) -> None:
        self.law, self.move = law, move
        self.rare, self.usual, self.towering = _height_limits(law, any_step(move))
        chain = kernel(law, move)
        biases = chain.cdf_biases(n)
        free = biases <= max(0.02, 3 * _quantiles(biases, chain.grid.mass, [0.9])[0])
        self.low, self.high = (to_x(move, ends[free]) for ends in (chain.grid.low, chain.grid.high))

    def holds(self, x: Floats, lowest: float) -> Bools:
        height = _height(self.law, self.move, x)
        free = np.searchsorted(self.low, x, side="right") > np.searchsorted(self.high, x)
        return free & (lowest <= height) & (height <= self.towering)


def _height(law: Density, move: Move, x: Floats) -> Floats:
    """The log-density on the scale that the chain walks."""
    return np.asarray(law.logpdf(x) + (np.log(x) if move.logarithmic else 0))


@remembered
def _height_limits(law: Density, move: Move) -> tuple[float, float, float]:
    """The heights that a settled chain is rarely below, usually above, and far below."""
    cells = mesh(law, move)
    heights = np.minimum(_height(law, move, to_x(move, cells.nodes)), 1e300)
    rare, usual, high = _quantiles(heights, cells.weights, [1e-3, 0.05, 0.99])
    return rare - 1e-6, usual - 1e-6, high + math.log(10)


def _quantiles(values: Floats, weights: Floats, shares: list[float]) -> Floats:
    return np.quantile(values, shares, weights=weights, method="inverted_cdf")


def _approaches(
    steps: Steps, move: Move, bulk: _Bulk, start: float, n: int, budget: float
) -> list[Floats]:
    """Each pilot's states before it first enters the bulk. One that has n states never did."""
    rng = np.random.default_rng(0)
    approaches: list[Floats] = []
    while len(approaches) < _PILOTS and budget > 0:
        states, size = np.array([start]), 64
        while states.size <= n:
            draws, uniforms = move.draw(size, rng), open_uniforms(rng, size)
            more = np.fromiter(steps(float(states[-1]), draws, uniforms), float)
            inside = bulk.holds(more, bulk.usual)
            states = np.append(states, more[: np.argmax(inside)] if inside.any() else more)
            budget -= size
            size = min(2 * size, max(n - states.size, 64))
            if inside.any():
                break
        approaches.append(states[1 : n + 1])
    return approaches


def burn_in_findings(
    law: Density, move: Move, steps: Steps, starts: list[float], n: int, burn_in: int
) -> list[Finding]:
    """`short-burn-in` for the worst start, and `poor-mixing` too if that spoils the result."""
    bulk = _Bulk(law, move, n)
    remote = np.unique(np.array(starts)[~bulk.holds(np.array(starts), bulk.rare)]).tolist()
    if not remote:
        return []
    budget = _PILOT_STEPS / len(remote)
    pilots = {x: _approaches(steps, move, bulk, x, n, budget) for x in remote}
    times = {x: float(np.median([path.size for path in pilots[x]])) for x in remote}
    start = max(remote, key=times.__getitem__)
    time, kept = times[start], n - burn_in
    share = (time - burn_in) / kept
    shift, errors = _bias(law, move, pilots[start], burn_in, kept)
    if time - burn_in < 3 or (share < _NOTICED_SHARE and errors < 1):
        return []

    longest = max(path.size for paths in pilots.values() for path in paths)
    enough = int(float(f"{1.5 * longest:.2g}"))
    fix = Fix(f"Discard {enough:,} steps", {"burn_in": enough}) if enough < n / 2 else GOOD_START
    if time >= n:
        message = (
            f"From {start:.6g} the chain does not usually reach the bulk of the target within "
            f"its {n:,} steps."
        )
    else:
        message = (
            f"From {start:.6g} the chain needs about {float(f'{time:.2g}'):,.0f} steps to cross "
            f"the outskirts to the target's bulk, but the burn-in is {burn_in:,}."
        )
    ends = [float(path[-1]) for path in pilots[start] if path.size]
    end = min(ends, key=lambda x: abs(x - start))
    regions = ((min(start, end), max(start, end)),)
    found = [Finding("short-burn-in", message, regions, fix)]
    if share >= _RUINOUS_SHARE or errors >= 2:
        many = (
            "all" if share >= 1 else f"about {100 * share:.2g}%" if share < 0.99 else "nearly all"
        )
        message = f"The start is not forgotten: {many} of the kept draws come from the way in"
        message += f", and they shift the mean by about {shift:.2g}." if errors >= 2 else "."
        found.append(Finding("poor-mixing", message, regions, fix))
    return found


def _bias(
    law: Density, move: Move, pilots: list[Floats], burn_in: int, kept: int
) -> tuple[float, float]:
    """How far the way in shifts the mean of the kept draws: on x, and in standard errors."""
    if not math.isfinite(law.variance):
        return 0.0, 0.0
    shift = float(np.median([np.sum((path[burn_in:] - law.mean) / kept) for path in pilots]))
    chain = kernel(law, move)
    error = math.sqrt(law.variance * max(chain.time(chain.grid.x, kept), 1) / kept)
    return shift, abs(shift) / error if error else 0.0
