"""Gibbs sampling: draw each coordinate in turn from its law given the other."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.findings import Finding, Fix
from samplers.core.randomness import Seed, streams
from samplers.core.runs import Floats, Ints, Progress, Run
from samplers.densities.plane.surface import AXES, Point
from samplers.densities.plane.target import Density2D, Density2DLike
from samplers.mcmc import diagnostics
from samplers.mcmc.gibbs.conditionals import (
    CURVE_POINTS,
    Conditionals,
    ExactConditionals,
    conditionals_of,
)
from samplers.mcmc.gibbs.exact import Decay, memory
from samplers.mcmc.plane import findings as verdict
from samplers.mcmc.plane.arguments import read_starts, read_target
from samplers.mcmc.plane.chain import MAX_STEPS, Budget, Chain, Move, Noise

SCANS = ("systematic", "random")
MAX_NUMERICAL_SWEEPS = 30_000


def half_steps(conditionals: Conditionals, q: Point, noise: Noise, scan: str) -> Iterator[Move]:
    """Redraw one coordinate at a time. `detail` is its axis and its conditional's outline."""
    point, axis = [q.real, q.imag], 1
    while True:
        axis = 1 - axis if scan == "systematic" else int(noise.uniform() < 0.5)
        u = noise.coin()
        value, cost, outline = conditionals.draw(axis, point[1 - axis], u)
        if value is not None:
            point[axis] = value
        q = complex(*point)
        yield Move(q, q, 1.0, u, True, cost, detail=(axis, outline))


def sweeps(conditionals: Conditionals, q: Point, noise: Noise) -> Iterator[Move]:
    """Systematic half steps, two to a move."""
    halves = half_steps(conditionals, q, noise, "systematic")
    for first, second in zip(halves, halves, strict=True):
        trail, q = (q, first.position, second.position), second.position
        yield Move(q, q, 1.0, 0.0, True, first.evaluations + second.evaluations, trail=trail)


@dataclass(frozen=True, kw_only=True, eq=False)
class GibbsRun(Run):
    """`chain` records the 2n half steps, and `samples` is the position after every second one."""

    target: Density2D
    scan: str
    chain: Chain
    samples: Floats  # shape (n, 2)
    estimates: verdict.Estimates
    _conditionals: Conditionals

    @cached_property
    def axes(self) -> Ints:
        """Which coordinate each half step redrew: 0 for x, 1 for y."""
        return np.array([move.detail[0] for move in self.chain.moves])

    def conditional_curves(self, half_steps: ArrayLike) -> tuple[Floats, Floats]:
        """For each of these half steps, a row of points on its axis and its conditional there.

        The density is relative to its highest point.
        """
        chosen = np.atleast_1d(half_steps)
        path = self.chain.path[1:][chosen]
        along, log_f = np.empty((2, len(chosen), CURVE_POINTS))
        for axis in (0, 1):
            rows = np.flatnonzero(self.axes[chosen] == axis)
            others = path[rows, 1 - axis]
            if isinstance(self._conditionals, ExactConditionals):
                along[rows] = self._conditionals.outlines(axis, others)
            else:
                for row in rows:
                    outline = self.chain.moves[chosen[row]].detail[1]
                    along[row] = path[row, axis] if outline is None else outline
            log_f[rows] = self.target.surface.log_along(axis, along[rows], others[:, None])
        return along, np.exp(log_f - log_f.max(axis=1, keepdims=True, initial=-1e308))

    def conditional_law(self, axis: int) -> tuple[str, dict[str, Any]] | None:
        """The name of that axis's conditional, if it has one, and its parameters.

        A parameter that depends on the other coordinate is an array over the half steps.
        """
        if not isinstance(self._conditionals, ExactConditionals):
            return None
        return self._conditionals.law(axis, self.chain.path[1:, 1 - axis])

    @cached_property
    def lag1(self) -> verdict.Pair:
        """The observed correlation of x, and of y, from one sweep to the next."""
        if len(self.samples) < diagnostics.MIN_DRAWS:
            return None, None
        x, y = (float(diagnostics.autocorrelation(draws, 1)[1]) for draws in self.samples.T)
        return x, y

    @property
    def exact_lag1(self) -> verdict.Pair:
        """γ = Var E[x | y] / Var x, which is ρ² for the normal; (1 + 3γ)/4 in a random scan."""
        shares = self.target.truth.explained
        if self.target.name == "Normal":
            shares = (dict(self.target.values)["rho"] ** 2,) * 2
        x, y = (g if self.scan == "systematic" else (1 + 3 * g) / 4 for g in shares)
        return None if math.isnan(x) else x, None if math.isnan(y) else y

    @property
    def _decays(self) -> tuple[Decay | None, Decay | None]:
        known = memory(self.target, self.scan)
        return known.values if known else (None, None)

    def exact_autocorrelation(self, max_lag: int) -> Floats | None:
        """Of x, at lags 0 to `max_lag`. None where it could not be established."""
        decay = self._decays[0]
        return decay.at(np.arange(max_lag + 1.0)) if decay else None

    @property
    def exact_autocorrelation_time(self) -> verdict.Pair:
        """τ of x and of y. For the normal in a systematic scan it is (1 + ρ²)/(1 − ρ²)."""
        x, y = (decay.time if decay else None for decay in self._decays)
        return x, y

    @property
    def exact_ess(self) -> float | None:
        """n/τ, for x."""
        time = self.exact_autocorrelation_time[0]
        return len(self.samples) / time if time else None

    def table(self) -> dict[str, NDArray[Any]]:
        path = self.chain.path[1:]
        return {
            "sweep": np.arange(len(path)) // 2 + 1,
            "redrawn": np.array(AXES)[self.axes],
            "u": self.chain.uniforms,
            "x": path[:, 0],
            "y": path[:, 1],
        }


def gibbs(
    target: Density2DLike,
    *,
    n: int = 1000,
    scan: str = "systematic",
    start: tuple[float, float] | None = None,
    seed: Seed = None,
    progress: Progress | None = None,
) -> GibbsRun:
    """Run n sweeps of two half steps each: x then y, or in a "random" scan a coin's choice.

    No move is ever rejected, but each is parallel to an axis, so the chain crawls along a
    slanted ridge and cannot reach a mode that lies diagonally across a valley.
    """
    target = read_target(target)
    conditionals = conditionals_of(target)
    most = MAX_STEPS if conditionals.exact else MAX_NUMERICAL_SWEEPS
    n = checks.whole("n", n, high=most)
    scan = checks.one_of("scan", scan, SCANS)
    (q,) = read_starts(target, start, 1)

    sampler = half_steps(conditionals, q, Noise(streams(seed, Noise.STREAMS)), scan)
    chain = Chain(q, Budget(2 * n, progress).take(sampler, 2 * n, price=1))
    samples = chain.path[2::2]
    estimates = verdict.estimate(target, samples[None])
    return GibbsRun(
        target=target,
        scan=scan,
        chain=chain,
        samples=samples,
        estimates=estimates,
        findings=target.findings + _findings(target, scan, samples, estimates, most // 2),
        _conditionals=conditionals,
    )


def _findings(
    target: Density2D, scan: str, samples: Floats, estimates: verdict.Estimates, most: int
) -> tuple[Finding, ...]:
    """`most` is the longest run to offer as a fix."""
    n, remedy = len(samples), "Run longer, or change variables so that x and y depend less."
    known = memory(target, scan)
    time, fix = known.time if known else None, None
    if time and verdict.too_slow(n / time, n):
        enough = math.ceil(verdict.LOW_ESS * 2 * time / 1000) * 1000
        fix = Fix(f"Run {enough:,} sweeps", {"n": enough}) if enough <= most else None
        if target.name == "Normal":
            rho = dict(target.values)["rho"]
            worth = f"{n / time:.2g} independent draws" if n > 1.5 * time else "one draw"
            message = (
                f"Gibbs crawls: at ρ = {rho:g} each move has sd {math.sqrt(1 - rho**2):.2g} on a "
                f"ridge of sd 1, so the run is worth {worth}. {remedy}"
            )
            return (Finding("poor-mixing", message, fix=fix),)
    draws = samples[None]
    found = verdict.mixing(target, draws, estimates, "Gibbs", remedy, time)
    found = tuple(replace(finding, fix=fix) for finding in found)
    return found or verdict.far_off(target, draws, estimates, "Gibbs")
