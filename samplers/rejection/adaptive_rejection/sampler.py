"""Adaptive rejection sampling: an envelope of tangents to log f, which learns from each miss."""

from collections.abc import Sequence

import numpy as np

from samplers.core import checks
from samplers.core.findings import InputError
from samplers.core.randomness import Seed
from samplers.core.runs import Progress
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.rejection.adaptive_rejection.arguments import first_hull
from samplers.rejection.adaptive_rejection.concavity import LogConcave, log_concave, not_log_concave
from samplers.rejection.adaptive_rejection.hull import Hull
from samplers.rejection.adaptive_rejection.lookahead import Lookahead
from samplers.rejection.adaptive_rejection.record import AdaptiveRejectionRun
from samplers.rejection.findings import too_few_accepted

#: A run of n draws evaluates f about 3·∛n times, so only a broken hull comes near this.
MAX_EVALUATIONS = 3000
#: This far below its peak, f and all the mass beyond are 0 in doubles.
_NEGLIGIBLE = 800


def adaptive_rejection(
    target: DensityLike,
    *,
    n: int = 10_000,
    start: Sequence[float] | float | str | None = None,
    seed: Seed = None,
    progress: Progress | None = None,
) -> AdaptiveRejectionRun:
    """Make n draws from a log-concave target, tightening the envelope at each evaluation of f.

    A concave log f lies below its tangents, which make the envelope, and above its chords, which
    make a squeeze. Each try that lands between the two adds a tangent, so f is needed less and
    less. `start` holds the points of the first tangents, as numbers or as text such as "-1, 2".
    Where the support has no end, one of them must lie beyond the mode.

    It fails where log f bends upwards, as between two modes or in a heavy tail. Such a target
    raises `not-log-concave`, with the places in `regions`.

    Source: Gilks and Wild (1992), "Adaptive rejection sampling for Gibbs sampling".

    >>> run = adaptive_rejection("exp(-x^2/2)", start=(-1, 1), n=1000, seed=1)
    >>> print(f"The first hull accepts {run.hull_acceptance_rates[0]:.0%}")
    The first hull accepts 76%
    >>> run.evaluations < 50
    True
    """
    n = checks.whole("n", n)
    uniforms = Lookahead(seed)
    with checks.blaming("target"):
        target = density(target)
        shape = log_concave(target)
    hull = first_hull(shape, start)

    hulls, batches, evaluated_at, rejected_at = [hull], [], [], []
    tries = draws = 0
    while draws < n:
        # The hull stands still until a proposal misses the squeeze, so all up to that one can be
        # made at once. Those after it are made again, from the same uniforms and the new hull.
        until_a_miss = 32 + int(tries ** (2 / 3))  # or thereabouts
        which, where, u = uniforms.ahead(tries, min(n - draws, until_a_miss))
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
        evaluated_at=np.array(evaluated_at, dtype=np.intp),
        hulls=tuple(hulls),
        findings=target.findings or too_few_accepted(target, proposals, accepted, n),
    )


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
    if (x < first and shape.leaks(tangent, low)) or (x > last and shape.leaks(tangent, high)):
        return hull
    return hull.with_tangent(tangent)


def _check_headway(evaluations: int) -> None:
    if evaluations > MAX_EVALUATIONS:
        message = (
            f"The hull is still loose after {MAX_EVALUATIONS:,} evaluations of f, because rounding "
            "hides the slope of log f. Give the target as a log-density, or shift it towards 0."
        )
        raise InputError("too-large", message, argument="target")
