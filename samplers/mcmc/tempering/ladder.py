"""The temperatures and step sizes of the rungs, and how they are chosen when none are given."""

import math
from dataclasses import dataclass
from itertools import chain, pairwise, takewhile

import numpy as np

from samplers.core.caching import cached_property, remembered
from samplers.core.runs import Floats, Interval
from samplers.densities.base import Density
from samplers.mcmc.metropolis.moves import Walk
from samplers.mcmc.tempering.exact import EVERYWHERE, Heated, has_heavy_tail, swap_rate
from samplers.mcmc.tempering.modes import local_step, modes_of

MAX_RUNGS, MAX_TOP = 16, 1e12

_TOPS = (4.0, *(digit * 10.0**power for power in range(1, 12) for digit in (1, 2, 5)), MAX_TOP)
_TEPID = (2.0, 1.5, 1.2, 1.0)  # for a tail that no more heat leaves integrable
_FREE_CROSSING = 0.3  # Well-tuned steps cross the middle of a normal law with an ease of 0.4.
_GOOD_SWAP_RATE = 0.55
_FEWEST_RUNGS = 3


@dataclass(frozen=True, eq=False)
class Ladder:
    """Rung 0 is the target. The walkers above it stay within `bounds`.

    Only small results are kept: the heated laws are large, and quick to make again.
    """

    target: Density
    temperatures: Floats
    moves: tuple[Walk, ...]
    bounds: Interval

    @property
    def top(self) -> float:
        return float(self.temperatures[-1])

    @property
    def walled(self) -> bool:
        return self.bounds != EVERYWHERE

    def law(self, rung: int) -> Heated:
        bounds = self.bounds if rung else EVERYWHERE
        return Heated(self.target, float(self.temperatures[rung]), bounds)

    @property
    def laws(self) -> list[Heated]:
        return [self.law(rung) for rung in range(len(self.moves))]

    @cached_property
    def swap_rates(self) -> tuple[float | None, ...]:
        """For each pair of neighbours; None where a law is not integrable or not resolved."""
        return tuple(
            swap_rate(cold, hot) if cold.resolved and hot.resolved else None
            for cold, hot in pairwise(self.laws)
        )

    @cached_property
    def improper(self) -> tuple[float, ...]:
        """The temperatures at which f^(1/T) has an infinite integral."""
        laws = self.laws
        first = next((k for k, law in enumerate(laws) if not law.integrable), len(laws))
        return tuple(self.temperatures[first:].tolist())

    @cached_property
    def crossing(self) -> float:
        """The ease with which the hottest walker crosses the hardest valley, from 0 to 1."""
        return self.law(-1).crossing(self.moves[-1].delta)

    @cached_property
    def all_crossings(self) -> float:
        """The same, summed over the rungs."""
        rungs = zip(self.laws, self.moves, strict=True)
        return sum(law.crossing(move.delta) for law, move in rungs)

    @cached_property
    def least_mode_masses(self) -> Floats:
        """The smallest share that each mode has on any rung."""
        return np.asarray(np.min([law.mode_masses for law in self.laws], axis=0))


@remembered
def ladder_for(
    f: Density, rungs: int | None, top: float | None, delta: float | None, walls: bool | None
) -> Ladder:
    if walls is None:
        walls = top is None and has_heavy_tail(f)
    bounds = _walls(f) if walls else EVERYWHERE
    top = _best_top(f, bounds) if top is None else top
    temperatures = np.geomspace(1, top, rungs or _fewest_rungs(f, top, bounds))
    delta = local_step(f) if delta is None else delta
    steps = [delta, *(max(delta, _step(Heated(f, T, bounds))) for T in temperatures[1:].tolist())]
    moves = tuple(Walk("uniform", step, f.discrete) for step in steps)
    return Ladder(f, temperatures, moves, bounds)


def _walls(f: Density) -> Interval:
    """On each side where the support has no end of its own."""
    low, high = modes_of(f).span
    return (
        -math.inf if f.support[0] > -math.inf else low,
        math.inf if f.support[1] < math.inf else high,
    )


def _step(law: Heated) -> float:
    """Heat widens a normal by √T. A step grows as much, or as the law does if that is more.

    So it also grows where the law cannot, and leaps the gaps in which f is 0 at any temperature.
    """
    f, cold = law.target, local_step(law.target)
    step = cold * math.sqrt(law.temperature)
    if law.resolved or law.bounds != EVERYWHERE:
        widened = cold * math.exp(min(law.log_width - _log_width(f), 700))
        step = max(step, min(widened, float(np.ptp(law.quantiles(np.array([0.05, 0.95]))))))
    room = min(f.support[1], law.bounds[1]) - max(f.support[0], law.bounds[0])
    step = min(step, max(room, cold), 1e290)
    return float(round(step)) if f.discrete else step


@remembered
def _log_width(f: Density) -> float:
    return Heated(f, 1.0).log_width


@remembered
def _best_top(f: Density, bounds: Interval) -> float:
    """The least heat at which the valleys are crossed freely, or nearly as well as they can be."""
    eases: dict[float, float] = {}
    for top in _TOPS:
        law = Heated(f, top, bounds)
        if not law.integrable:
            break
        eases[top] = law.crossing(_step(law))
        if eases[top] >= _FREE_CROSSING:
            return top
    if not eases:
        return next(top for top in _TEPID if Heated(f, top, bounds).integrable)
    return next(top for top, ease in eases.items() if ease >= 0.85 * max(eases.values()))


def _fewest_rungs(f: Density, top: float, bounds: Interval) -> int:
    """With which every pair swaps often. Pairs whose rate is not known are left out."""
    for rungs in range(_FEWEST_RUNGS, MAX_RUNGS):
        hot = (Heated(f, T, bounds) for T in np.geomspace(1, top, rungs)[1:].tolist())
        pairs = pairwise(chain([Heated(f, 1.0)], hot))
        known = takewhile(lambda pair: pair[1].resolved or bounds != EVERYWHERE, pairs)
        if all(swap_rate(*pair) >= _GOOD_SWAP_RATE for pair in known):
            return rungs
    return MAX_RUNGS
