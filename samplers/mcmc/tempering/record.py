"""The record of a parallel tempering run, beside its exact answers."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core import numerals
from samplers.core.caching import cached_property, remembered
from samplers.core.logs import exp
from samplers.core.runs import Bools, Floats, Interval, Run
from samplers.core.summary import Figure
from samplers.densities.base import Density
from samplers.mcmc.errors import OUTSKIRTS, way_in, with_way_in
from samplers.mcmc.metropolis.exact import lacks_fourth_moment
from samplers.mcmc.tempering.annealing import AnnealingRun, anneal
from samplers.mcmc.tempering.errors import swapped_time
from samplers.mcmc.tempering.exact import has_heavy_tail, height_at
from samplers.mcmc.tempering.ladder import Ladder
from samplers.mcmc.tempering.lone_walker import PlainWalk
from samplers.mcmc.tempering.modes import Modes, modes_of
from samplers.mcmc.tempering.summary import figures_of


@dataclass(frozen=True, kw_only=True, eq=False)
class TemperingRun(Run):
    """Every move and swap. Arrays have a row for each rung or each pair, the coldest first.

    A standard error is None where a finding, or too short a run, would make it untrue.
    """

    ladder: Ladder
    starts: Floats
    jumps: Floats
    move_uniforms: Floats
    #: The states after each step's moves, and before its swaps.
    moved: Floats
    swap_uniforms: Floats
    swapped: Bools
    #: The rival, which is run only when `plain_samples` is asked for.
    plain: PlainWalk

    @property
    def target(self) -> Density:
        return self.ladder.target

    @property
    def temperatures(self) -> Floats:
        return self.ladder.temperatures

    @property
    def deltas(self) -> Floats:
        return np.array([move.delta for move in self.ladder.moves])

    @property
    def walls(self) -> Interval | None:
        """The stretch of x that the hot walkers were kept to, if they were."""
        return self.ladder.bounds if self.ladder.walled else None

    @cached_property
    def offered(self) -> Floats:
        """The hotter state of each pair as their swap is tried. It may just have come down."""
        offered = self.moved[1:].copy()
        for k in reversed(range(len(offered) - 1)):
            np.copyto(offered[k], offered[k + 1], where=self.swapped[k + 1])
        return offered

    @cached_property
    def path(self) -> Floats:
        """The start, and then the state after each of the n steps."""
        cold = np.where(self.swapped[0], self.offered[0], self.moved[0])
        hot = np.where(self.swapped, self.moved[:-1], self.offered)
        return np.column_stack([self.starts, np.vstack([cold, hot])])

    @property
    def samples(self) -> Floats:
        return self.path[0, 1:]

    @property
    def proposals(self) -> Floats:
        return self.path[:, :-1] + self.jumps

    @property
    def accepted(self) -> Bools:
        return np.asarray(self.moved == self.proposals)

    def swap_ratios(self, pair: int = 0) -> Floats:
        """What the pair's uniforms were compared with. It swaps when u ≤ ratio."""
        log_f, x, (low, high) = self.target.log_typed, self.moved[pair], self.ladder.bounds
        cold, hot = self.temperatures[pair : pair + 2]
        logs = (1 / cold - 1 / hot) * (log_f(self.offered[pair]) - log_f(x))
        return exp(np.where((low <= x) & (x <= high), logs, -np.inf))

    def heights(self, x: Floats, rung: int) -> Floats:
        """The rung's law at x, scaled so that its top is 1."""
        low, high = self.ladder.law(rung).bounds
        return height_at(self.target, x, self.temperatures[rung]) * ((low <= x) & (x <= high))

    @property
    def swap_rates(self) -> Floats:
        return np.asarray(self.swapped.mean(axis=1))

    @property
    def exact_swap_rates(self) -> tuple[float | None, ...]:
        """Of walkers that have settled. None where a heated law is improper or not resolved."""
        return self.ladder.swap_rates

    def swap_error(self, pair: int = 0) -> float | None:
        rate = self.exact_swap_rates[pair]
        if rate is None or (has_heavy_tail(self.target) and not self.walls):
            return None
        return self._error(self.swapped[pair].astype(float), rate * (1 - rate))

    @property
    def modes(self) -> Modes:
        return modes_of(self.target)

    @property
    def mode_regions(self) -> tuple[Interval, ...]:
        return self.modes.regions

    @property
    def mode_shares(self) -> Floats:
        """The share of the samples in each of `mode_regions`."""
        return self.modes.shares(self.samples)

    @property
    def exact_mode_shares(self) -> Floats:
        return self.modes.masses

    def mode_error(self, mode: int) -> float | None:
        mass = float(self.modes.masses[mode])
        return self._error((self.modes.of(self.samples) == mode).astype(float), mass * (1 - mass))

    @property
    def far_mode(self) -> int | None:
        """The heaviest mode that the run does not start in, if there is one that matters."""
        masses = self.modes.masses * self.modes.matter
        masses[self.modes.of(self.starts[:1])] = 0
        return int(np.argmax(masses)) if masses.any() and self.modes.several else None

    @property
    def mean(self) -> float:
        with np.errstate(all="ignore"):
            return float(self.samples.mean())

    @property
    def variance(self) -> float | None:
        with np.errstate(all="ignore"):
            return float(self.samples.var(ddof=1)) if self.samples.size > 1 else None

    @property
    def mean_error(self) -> float | None:
        """A walk returns so slowly from a tail with no fourth moment that there is none."""
        return self._error(self.samples, self.target.variance) if self._light_tails else None

    @property
    def variance_error(self) -> float | None:
        f = self.target
        if not self._light_tails or has_heavy_tail(f):
            return None
        with np.errstate(over="ignore"):
            squares = np.minimum(((self.samples - f.mean) / math.sqrt(f.variance)) ** 2, 1e100)
        error = self._error(squares, float(squares.var()))
        if error is None:
            return None
        # Measuring from the draws' own mean takes off the square of that mean's error.
        return math.hypot(error * f.variance, 2 * (self.mean_error or 0) ** 2)

    @property
    def _light_tails(self) -> bool:
        return 0 < self.target.variance < math.inf and not lacks_fourth_moment(self.target)

    def _error(self, values: Floats, variance: float) -> float | None:
        time = None if self.findings else swapped_time(values, len(self.moved))
        if time is None:
            return None
        error = math.sqrt(variance * time / values.size)
        return with_way_in(error, values[None], self.way_in[None])

    @cached_property
    def way_in(self) -> Bools:
        """The samples that come before the cold walker first leaves the target's outskirts."""
        low, high = _bulk(self.target)
        return np.asarray(way_in((low <= self.samples[None]) & (self.samples[None] <= high))[0])

    @cached_property
    def ess(self) -> float | None:
        """Estimated from the samples: for their mean, or on ranks if it has no variance."""
        x = self.samples
        if not math.isfinite(self.target.variance):
            x = np.searchsorted(np.sort(x), x).astype(float)
        time = swapped_time(x, len(self.moved))
        return x.size / time if time else None

    @cached_property
    def plain_samples(self) -> Floats:
        """Plain Metropolis at equal cost: rungs × n steps, with the cold walker's δ and start."""
        return self.plain.states(self.moved.size)

    @property
    def plain_mode_shares(self) -> Floats:
        return self.modes.shares(self.plain_samples)

    @cached_property
    def annealing(self) -> AnnealingRun:
        """One walker that starts on the top rung, and is cooled for n steps."""
        return anneal(self.ladder, float(self.starts[-1]), self.samples.size, self.plain.seed + 1)

    def heading(self) -> str:
        rungs, n = self.moved.shape
        return (
            f"Parallel tempering: {n:,} steps on {rungs} rungs up to "
            f"T = {numerals.show(self.ladder.top)}, for {self.target.text}"
        )

    def figures(self) -> list[Figure]:
        return figures_of(self)

    def table(self) -> dict[str, NDArray[Any]]:
        rung, step = np.divmod(np.arange(self.moved.size), self.moved.shape[1])
        columns: dict[str, NDArray[Any]] = {
            "rung": rung + 1,
            "temperature": self.temperatures[rung],
            "step": step + 1,
            "proposal": self.proposals,
            "accepted": self.accepted,
            "swapped_with_hotter": np.vstack([self.swapped, np.zeros_like(self.swapped[0])]),
            "state": self.path[:, 1:],
        }
        return {name: column.ravel() for name, column in columns.items()}


@remembered
def _bulk(f: Density) -> Interval:
    low, high = f.ppf([OUTSKIRTS, 1 - OUTSKIRTS]).tolist()
    return low, high
