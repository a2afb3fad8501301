"""Simulated annealing: one Metropolis walker, cooled until it freezes on a peak."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core.caching import cached_property
from samplers.core.findings import Finding
from samplers.core.logs import exp
from samplers.core.randomness import open_uniforms, streams
from samplers.core.runs import Bools, Floats, Run
from samplers.core.summary import Figure
from samplers.core.wording import describe_place, describe_share
from samplers.densities.base import Density
from samplers.mcmc.tempering.exact import has_pole, height_at, summit
from samplers.mcmc.tempering.ladder import Ladder
from samplers.mcmc.tempering.lone_walker import lone_walk
from samplers.mcmc.tempering.modes import local_step, modes_of

COLDEST = 0.001
_NEAR_THE_TOP = 0.98


def anneal(ladder: Ladder, start: float, n: int, seed: int) -> "AnnealingRun":
    """Cool by equal factors from the ladder's top to `COLDEST`, with steps that shrink to suit.

    The steps are Cauchy: most are short, and a rare long one can still reach a higher peak.
    """
    f, temperatures = ladder.target, np.geomspace(ladder.top, COLDEST, n)
    log_steps = np.log([move.delta for move in ladder.moves])
    deltas = np.exp(np.interp(np.log(temperatures), np.log(ladder.temperatures), log_steps))
    deltas *= np.sqrt(np.minimum(temperatures, 1))
    for_jumps, for_uniforms = streams(seed, 2)
    jumps, uniforms = deltas / 3 * for_jumps.standard_cauchy(n), open_uniforms(for_uniforms, n)
    if f.discrete:
        jumps = np.copysign(np.ceil(np.abs(jumps)), jumps)

    log_f, (low, high) = f.scalar_log_typed, ladder.bounds
    walled = (lambda x: log_f(x) if low <= x <= high else -math.inf) if ladder.walled else log_f
    path = lone_walk(walled, start, jumps, -temperatures * np.log(uniforms))
    run = AnnealingRun(
        ladder=ladder,
        temperatures=temperatures,
        path=path,
        proposals=path[:-1] + jumps,
        uniforms=uniforms,
    )
    return replace(run, findings=_findings(run))


@dataclass(frozen=True, kw_only=True, eq=False)
class AnnealingRun(Run):
    """A search for the highest point of f. Its states are no sample from f."""

    ladder: Ladder
    temperatures: Floats
    #: The start, and then the state after each of the n steps.
    path: Floats
    proposals: Floats
    uniforms: Floats

    @property
    def target(self) -> Density:
        return self.ladder.target

    @property
    def accepted(self) -> Bools:
        return np.asarray(self.path[1:] == self.proposals)

    @cached_property
    def _levels(self) -> Floats:
        return np.asarray(self.target.logpdf(self.path))

    @property
    def ratios(self) -> Floats:
        """What each uniform was compared with: (f(y)/f(x))^(1/T), or 0 beyond a wall."""
        y, (low, high) = self.proposals, self.ladder.bounds
        with np.errstate(over="ignore"):
            logs = (self.target.logpdf(y) - self._levels[:-1]) / self.temperatures
        return exp(np.where((low <= y) & (y <= high) & (logs < np.inf), logs, -np.inf))

    def heights(self, x: Floats, temperature: float | Floats) -> Floats:
        """f^(1/T), scaled so that its top is 1."""
        return height_at(self.target, x, temperature)

    @property
    def end(self) -> float:
        return float(self.path[-1])

    @property
    def best(self) -> float:
        """The highest point that the walker stood on."""
        return float(self.path[np.argmax(self._levels)])

    @property
    def exact_best(self) -> float | None:
        """One place where f is greatest. None if f has a pole, or its top was not established."""
        top = summit(self.target)
        return top.at if top.status == "finite" else None

    def heading(self) -> str:
        return f"Simulated annealing: {self.proposals.size:,} steps on {self.target.text}"

    def figures(self) -> list[Figure]:
        f, place = self.target, self.exact_best
        lacking = "does not exist" if has_pole(f) else "not established"
        top: float | str = lacking if place is None else float(exp(summit(f).log_value))

        def exact(x: float) -> float | str:
            if place is None:
                return lacking
            # Of equally high places, the one that `exact_best` names is no better than another.
            tied = _elsewhere(f, x, place)
            return "one of several" if tied else round(place, 6 - _magnitude(self.ladder)) + 0.0

        return [
            Figure("Final x", self.end, exact(self.end)),
            Figure("f at the final x", float(f.pdf(self.end)), top),
            Figure("Best x visited", self.best, exact(self.best)),
            Figure("f at the best x", float(f.pdf(self.best)), top),
        ]

    def table(self) -> dict[str, NDArray[Any]]:
        return {
            "step": np.arange(1, self.path.size),
            "temperature": self.temperatures,
            "proposal": self.proposals,
            "uniform": self.uniforms,
            "accepted": self.accepted,
            "state": self.path[1:],
        }


def _magnitude(ladder: Ladder) -> int:
    return math.ceil(math.log10(local_step(ladder.target)))


def _elsewhere(f: Density, x: float, place: float) -> bool:
    """Whether x is as high as the top at `place`, and yet is not that top."""
    high = f.logpdf(x) >= summit(f).log_value + math.log(_NEAR_THE_TOP)
    flat = f.logpdf(x) >= summit(f).log_value - 1e-12 and abs(x - place) > 1e-3 * local_step(f)
    return bool(flat or (high and np.ptp(modes_of(f).of(np.array([x, place])))))


def _findings(run: AnnealingRun) -> tuple[Finding, ...]:
    f, top = run.target, summit(run.target)
    if top.status == "unbounded":
        message = (
            f"f is infinite {describe_place(top.at)}, so it has no highest value for annealing to "
            "find. Use a bounded target, or sample this one by tempering."
        )
        return (*f.findings, Finding("no-maximum", message, ((top.at, top.at),)))
    share = math.exp(min(float(f.logpdf(run.end)) - top.log_value, 0))
    if share >= _NEAR_THE_TOP:
        return f.findings
    end, place = (round(x, 3 - _magnitude(run.ladder)) + 0.0 for x in (run.end, top.at))
    message = (
        f"The walker ended at x = {end:.12g}, where f is {describe_share(share)} of its highest "
        f"value, which is at x = {place:.12g}. Once cold, it seldom leaves a peak. Cool more "
        "slowly (raise n), start hotter, or keep the best of several runs."
    )
    return (*f.findings, Finding("local-maximum", message, ((run.end, run.end),)))
