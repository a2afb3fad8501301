"""Three samplers on a standard normal target, in every dimension from 1 up.

Target and proposals are round, so each decision depends only on distances from the origin. The
simulation tracks those distances, which is exact and costs the same in any dimension.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize_scalar
from scipy.special import stdtr

from samplers.core import checks
from samplers.core.caching import cached_property, remembered
from samplers.core.findings import Finding, Fix, InputError
from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.core.runs import Bools, Floats, Ints, Progress, Run
from samplers.core.weights import effective_size
from samplers.core.wording import describe_share

MAX_DIMENSION = 100
MAX_DRAWS = 50_000
_FEW = 10


@dataclass(frozen=True, kw_only=True, eq=False)
class DimensionsRun(Run):
    """Records have shape (n, dimensions). Figures have one entry for each dimension."""

    proposal_sd: float
    dimensions: Ints
    step_sizes: Floats  # the walk's sd along each axis
    proposal_radii: Floats  # shared by rejection and importance sampling
    kept: Bools
    log_weights: Floats
    walk_radii: Floats
    moved: Bools
    squared_jumps: Floats

    @property
    def rejection_acceptance(self) -> Floats:
        return np.asarray(self.kept.mean(axis=0))

    @property
    def exact_rejection_acceptance(self) -> Floats:
        """1/M = σ^−d."""
        return np.asarray((1 / self.proposal_sd) ** self.dimensions, dtype=float)

    @cached_property
    def importance_efficiency(self) -> Floats:
        """ESS/n. It cannot fall below 1/n, so it flatters weights that have collapsed."""
        return np.array([effective_size(w) for w in self.log_weights.T]) / len(self.log_weights)

    @property
    def exact_importance_efficiency(self) -> Floats:
        """1/E[w²] = (√(2σ² − 1)/σ²)^d."""
        return np.asarray(_weight_efficiency(self.proposal_sd) ** self.dimensions, dtype=float)

    @property
    def walk_acceptance(self) -> Floats:
        return np.asarray(self.moved.mean(axis=0))

    @property
    def exact_walk_acceptance(self) -> Floats:
        return walk_acceptance(self.step_sizes, self.dimensions)

    @property
    def walk_efficiency(self) -> Floats:
        """(1 − r)/(1 + r), for the lag-1 autocorrelation r that the observed jumps imply."""
        return _worth(self.squared_jumps.mean(axis=0), self.dimensions)

    @property
    def exact_walk_efficiency(self) -> Floats:
        """The same for the exact r. It bounds ESS/n from above, and is within 5% when tuned."""
        return efficiency(self.step_sizes, self.dimensions)

    def table(self) -> dict[str, NDArray[Any]]:
        names = ("rejection_acceptance", "importance_efficiency", "walk_acceptance")
        columns = {"dimension": self.dimensions, "step_size": self.step_sizes}
        for name in (*names, "walk_efficiency"):
            columns |= {name: getattr(self, name), "exact_" + name: getattr(self, "exact_" + name)}
        return columns


def high_dimensions(
    dimension: int = MAX_DIMENSION,
    *,
    proposal_sd: float = 1.2,
    step_scale: float | None = None,
    n: int = 4000,
    seed: Seed = None,
    progress: Progress | None = None,
) -> DimensionsRun:
    """Make n draws by each of three methods, in each dimension d from 1 to `dimension`.

    Rejection and importance sampling propose from Normal(0, proposal_sd) on every axis. The
    random walk starts in the target and steps with sd step_scale/√d. None takes the best step
    for each d, whose scale tends to 2.38 and whose acceptance tends to 0.234.
    """
    d = np.arange(1, checks.whole("dimension", dimension, high=MAX_DIMENSION) + 1)
    n = checks.whole("n", n, high=MAX_DRAWS)
    sd = _read_proposal_sd(proposal_sd)
    if step_scale is None:
        steps = np.array([best_step(k) for k in d.tolist()])
    else:
        steps = checks.real("step_scale", step_scale, low=1e-3, high=1e3) / np.sqrt(d)
    proposals, coins, *walk_streams = streams(seed, 6)

    squares = sd**2 * proposals.chisquare(d, (n, len(d)))
    log_M = d * math.log(sd)
    log_weights = log_M - squares / 2 * (1 - sd**-2)
    kept = np.log(open_uniforms(coins, squares.shape)) <= log_weights - log_M
    radii, moved, jumps = _walk(d, steps, n, walk_streams, progress)

    return DimensionsRun(
        proposal_sd=sd,
        dimensions=d,
        step_sizes=steps,
        proposal_radii=np.sqrt(squares),
        kept=kept,
        log_weights=log_weights,
        walk_radii=radii,
        moved=moved,
        squared_jumps=jumps,
        findings=_findings(len(d), sd, float(steps[-1]), n),
    )


def _walk(
    d: Ints, steps: Floats, n: int, rngs: list[np.random.Generator], progress: Progress | None
) -> tuple[Floats, Bools, Floats]:
    """One random-walk Metropolis chain for each dimension, all in lockstep."""
    starts, outwards, sideways, coins = rngs
    shape = n, len(d)
    # A step is one normal along the radius, and d − 1 more at right angles to it.
    along = steps * outwards.standard_normal(shape)
    across = steps**2 * sideways.gamma((d - 1) / 2, 2.0, shape)
    slack = -2 * np.log(open_uniforms(coins, shape))
    radii, moved = np.empty(shape), np.empty(shape, dtype=bool)
    radius = np.sqrt(starts.chisquare(d))
    for i in range(n):
        proposed = (radius + along[i]) ** 2 + across[i]
        moved[i] = proposed - radius**2 < slack[i]
        radii[i] = radius = np.where(moved[i], np.sqrt(proposed), radius)
        if progress and (i % 2000 == 0 or i == n - 1):
            progress((i + 1) / n)
    return radii, moved, (along**2 + across) * moved


def walk_acceptance(step: Any, d: Any) -> Floats:
    """A jump of length R is accepted with probability 2Φ(−R/2); over R that is a Student tail."""
    return np.asarray(2 * stdtr(d, -step * np.sqrt(d) / 2))


def mean_squared_jump(step: Any, d: Any) -> Floats:
    """Weighting by R² adds two degrees of freedom to the χ² law of R²."""
    return np.asarray(step**2 * d * walk_acceptance(step, d + 2))


@remembered
def best_step(d: int) -> float:
    """The step that moves furthest, in mean square."""
    bounds = 2 / math.sqrt(d), 3 / math.sqrt(d)
    best = minimize_scalar(lambda s: -mean_squared_jump(s, d), bounds=bounds, method="bounded")
    return float(best.x)


def efficiency(step: Any, d: Any) -> Floats:
    """What one step of the walk is worth, in independent draws of one coordinate."""
    return _worth(mean_squared_jump(step, d), d)


def _worth(squared_jump: Floats, d: Any) -> Floats:
    shortfall = np.minimum(squared_jump / (2 * d), 1.0)  # 1 − r
    return np.asarray(shortfall / (2 - shortfall))


def _weight_efficiency(sd: float) -> float:
    return math.sqrt(2 * sd**2 - 1) / sd**2


def _read_proposal_sd(value: object) -> float:
    sd = checks.real("proposal_sd", checks.positive("proposal_sd", value), high=100)
    if sd < 1:
        message = (
            f"A proposal_sd of {sd:g} is narrower than the target, so f/g is unbounded and "
            "rejection is impossible in any dimension. Choose a proposal_sd of 1 or more."
        )
        fix = Fix("Use a proposal sd of 1.2", {"proposal_sd": 1.2})
        raise InputError("unbounded-ratio", message, argument="proposal_sd", fix=fix)
    return sd


def _count(value: float) -> str:
    return f"{value:,.0f}" if value < 1e9 else f"{value:.2g}".replace("e+", "e")


def _findings(d: int, sd: float, step: float, n: int) -> tuple[Finding, ...]:
    """The methods that n draws leave with next to nothing in the highest dimension."""
    found = []
    few = min(_FEW, n / 100)
    closer = 1 + float(f"{math.expm1(math.log(10) / d):.1g}")  # keeps about one try in ten
    fix = Fix(f"Use σ = {closer:g}", {"proposal_sd": closer})
    if n * sd**-d < few:
        message = (
            f"At d = {d} rejection keeps one try in {_count(sd**d)}, and n is {n:,}. The more "
            "axes there are, the closer the proposal has to be on each."
        )
        found.append(Finding("low-acceptance", message, fix=fix))
    if n * _weight_efficiency(sd) ** d < few:
        message = (
            f"At d = {d} it takes {_count(_weight_efficiency(sd) ** -d)} weighted draws to "
            "match one from the target. The observed ESS cannot fall below 1, so it looks far "
            "better than it is."
        )
        found.append(Finding("weights-collapse", message, fix=None if found else fix))
    got, best = (float(efficiency(s, d)) for s in (step, best_step(d)))
    if got < best / 4:
        message = (
            f"At d = {d} the walk accepts {describe_share(float(walk_acceptance(step, d)))} of its "
            f"steps, and has {describe_share(got / best)} of a tuned walk's efficiency."
        )
        fix = Fix("Use the best step", {"step_scale": None})
        found.append(Finding("poor-mixing", message, fix=fix))
    return tuple(found)
