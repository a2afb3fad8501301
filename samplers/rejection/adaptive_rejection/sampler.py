"""Adaptive rejection sampling of a log-concave density (Gilks and Wild, 1992)."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.findings import Fix, InputError
from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.core.runs import Bools, Floats, Ints, Progress
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.formula import parse_number
from samplers.rejection.adaptive_rejection.concavity import LogConcave, log_concave, not_log_concave
from samplers.rejection.adaptive_rejection.hull import Hull, Tangent
from samplers.rejection.record import RejectionRun

MAX_STARTING_POINTS = 100
#: A run of n draws evaluates f about 3·∛n times, so only a broken hull comes near this.
MAX_EVALUATIONS = 3000
#: This far below its peak, f and all the mass beyond are 0 in doubles.
_NEGLIGIBLE = 800
_AUTOMATIC = Fix("Find the starting points automatically", {"start": None})


def adaptive_rejection(
    target: DensityLike,
    *,
    n: int = 10_000,
    start: Sequence[float] | float | str | None = None,
    seed: Seed = None,
    progress: Progress | None = None,
) -> "AdaptiveRejectionRun":
    """Make n draws from a log-concave target, tightening the envelope at each evaluation of f.

    `start` holds the points of the first tangents, as numbers or as text such as "-1, 2". Where
    the support has no end, one of them must lie beyond the mode. Any target that is not
    log-concave raises `not-log-concave`, with the places in `regions`.
    """
    n = checks.whole("n", n)
    uniforms = _Uniforms(seed)
    with checks.blaming("target"):
        target = density(target)
        shape = log_concave(target)
    hull = _first_hull(shape, start)

    hulls, batches, evaluated_at, rejected_at = [hull], [], [], []
    tries = draws = 0
    while draws < n:
        # The hull stands still until a proposal misses the squeeze, so all up to that one can be
        # made at once. Those after it are made again, from the same uniforms and the new hull.
        which, where, u = uniforms.ahead(tries, min(n - draws, 32 + tries // 128))
        x, upper = hull.draw(which, where)
        height = upper + np.log(u)
        missed = np.flatnonzero(height > hull.lower(x))
        count = int(missed[0]) + 1 if missed.size else len(x)
        batches.append((x[:count], u[:count], upper[:count]))
        tries, draws = tries + count, draws + count
        if missed.size:
            point = float(x[count - 1])
            log_f = target.scalar_log_typed(point)
            if height[count - 1] > log_f:
                rejected_at.append(tries - 1)
                draws -= 1
            hull = _tightened(hull, shape, point, log_f)
            hulls.append(hull)
            evaluated_at.append(tries - 1)
            _check_headway(len(evaluated_at))
            if progress:
                progress(draws / n)

    proposals, u, upper = (np.concatenate(column) for column in zip(*batches, strict=True))
    accepted = np.ones(tries, dtype=bool)
    accepted[rejected_at] = False
    return AdaptiveRejectionRun(
        target=target,
        proposals=proposals,
        uniforms=u,
        log_envelope=upper,
        accepted=accepted,
        evaluated_at=np.array(evaluated_at, dtype=np.int64),
        hulls=tuple(hulls),
        findings=target.findings,
    )


class _Uniforms:
    """Three uniforms for each try, which can be looked at before they are used up."""

    def __init__(self, seed: Seed) -> None:
        self._streams = streams(seed, 3)
        self._first = 0
        self._stock = [np.empty(0)] * 3

    def ahead(self, first: int, count: int) -> Iterator[Floats]:
        skip = first - self._first
        if skip + count > len(self._stock[0]):
            self._stock = [
                np.concatenate([stock[skip:], open_uniforms(rng, 8 * count)])
                for stock, rng in zip(self._stock, self._streams, strict=True)
            ]
            self._first, skip = first, 0
        return (stock[skip : skip + count] for stock in self._stock)


def _tightened(hull: Hull, shape: LogConcave, x: float, log_f: float) -> Hull:
    """The hull once f has been evaluated at x."""
    (low, high), first, last = hull.support, hull.points[0], hull.points[-1]
    if log_f < shape.log_peak - _NEGLIGIBLE:
        # A tangent here may be too steep to compute with, and nothing lies further out.
        if x < min(first, shape.mode):
            return Hull(hull.tangents, (x, high))
        if x > max(last, shape.mode):
            return Hull(hull.tangents, (low, x))
    tangent = shape.tangent(x)
    if tangent is None or x in hull.points:
        return hull
    slack = shape.slack(log_f)
    if not hull.lower(x) - slack <= log_f <= hull.upper(x) + slack:
        around = np.concatenate([[low], hull.points, [high]])
        i = int(np.searchsorted(around, x))
        raise not_log_concave(((float(around[i - 1]), float(around[i])),))
    if (x < first and _leaks(tangent, low, shape)) or (x > last and _leaks(tangent, high, shape)):
        return hull
    return hull.with_tangent(tangent)


def _leaks(outermost: Tangent, end: float, shape: LogConcave) -> bool:
    """Whether the envelope would fail to fall away towards an infinite end of the support."""
    fall = -math.copysign(1, end) * outermost.slope * shape.scale
    return math.isinf(end) and fall < 1e-9


def _check_headway(evaluations: int) -> None:
    if evaluations > MAX_EVALUATIONS:
        message = (
            f"The hull is still loose after {MAX_EVALUATIONS:,} evaluations of f, because rounding "
            "hides the slope of log f. Give the target as a log-density, or shift it towards 0."
        )
        raise InputError("too-large", message, argument="target")


def _first_hull(shape: LogConcave, start: object) -> Hull:
    low, high = shape.support
    tangents = {}
    for x in shape.starting_points() if start is None else _read_points(start):
        if not low <= x <= high:
            raise _bad_start(f"has {x:g}, which is outside the support ({low:g}, {high:g})")
        margin = max(1e-6 * shape.scale, 16 * math.ulp(x))  # a slope needs room on both sides
        tangent = shape.tangent(min(max(x, low + margin), high - margin))
        if tangent is None:
            raise _bad_start(f"has {x:g}, where f is 0 or too small to have a usable tangent")
        tangents[tangent.x] = tangent
    for tangent, end, side in (
        (tangents[min(tangents)], low, "left of the mode, where log f rises"),
        (tangents[max(tangents)], high, "right of the mode, where log f falls"),
    ):
        if _leaks(tangent, end, shape):
            mode = round(shape.mode, 1 - math.floor(math.log10(shape.scale))) + 0.0
            raise _bad_start(
                f"needs a point {side}, or the envelope has infinite area. "
                f"The mode is near {mode:.12g}"
            )
    return Hull(tangents.values(), (low, high))


def _read_points(start: object) -> list[float]:
    if isinstance(start, str):
        parts = start.strip().removeprefix("[").removesuffix("]").replace(";", ",").split(",")
        if parts[0].startswith("(") and parts[0].count("(") > parts[0].count(")"):
            parts[0] = parts[0][1:]
            parts[-1] = parts[-1].removesuffix(")")
        given: list[Any] = [part for part in parts if part.strip()]
    else:
        start = start.tolist() if isinstance(start, np.ndarray) else start
        given = list(start) if isinstance(start, Collection) else [start]
    if not 1 <= len(given) <= MAX_STARTING_POINTS:
        raise _bad_start(f"must have 1 to {MAX_STARTING_POINTS} points, but it has {len(given)}")
    try:
        return [checks.real("start", parse_number(x) if isinstance(x, str) else x) for x in given]
    except InputError as error:
        raise _bad_start("must be finite numbers with commas between, such as -1, 2") from error


def _bad_start(problem: str) -> InputError:
    return InputError("bad-setting", f"start {problem}.", argument="start", fix=_AUTOMATIC)


@dataclass(frozen=True, kw_only=True, eq=False)
class AdaptiveRejectionRun(RejectionRun):
    """Every try, and every hull: `hulls[k]` is in force after k evaluations of f."""

    uniforms: Floats
    #: The log of the envelope at each proposal, on the scale of the target as typed.
    log_envelope: Floats
    #: The tries that missed the squeeze, counted from 0.
    evaluated_at: Ints
    hulls: tuple[Hull, ...]

    @property
    def start(self) -> tuple[float, ...]:
        return tuple(self.hulls[0].points.tolist())

    @cached_property
    def squeezed(self) -> Bools:
        """The tries that were accepted without evaluating f."""
        squeezed = np.ones(len(self.proposals), dtype=bool)
        squeezed[self.evaluated_at] = False
        return squeezed

    @property
    def evaluations(self) -> int:
        """How often f and its slope were evaluated, the starting points aside."""
        return len(self.evaluated_at)

    @cached_property
    def hull_acceptance_rates(self) -> Floats:
        """The exact chance that a proposal from each hull is accepted."""
        log_areas = np.array([hull.log_area for hull in self.hulls])
        return np.exp(np.minimum(self.target.log_normalizer - log_areas, 0))

    @cached_property
    def tries_per_hull(self) -> Ints:
        return np.diff(self.evaluated_at + 1, prepend=0, append=len(self.proposals))

    @property
    def exact_acceptance_rate(self) -> float:
        """The chance of acceptance under the hull in force, averaged over the tries."""
        return float(np.average(self.hull_acceptance_rates, weights=self.tries_per_hull))

    def table(self) -> dict[str, NDArray[Any]]:
        return {
            "proposal": self.proposals,
            "uniform": self.uniforms,
            "log_envelope": self.log_envelope,
            "squeezed": self.squeezed,
            "accepted": self.accepted,
        }
