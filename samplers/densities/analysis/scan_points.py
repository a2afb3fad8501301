"""Where to look for a formula's mass: its switches, its constants, and every scale at once."""

import math
from itertools import product

import numpy as np

from samplers.core.caching import remembered
from samplers.core.runs import Floats, Interval
from samplers.densities.analysis import bracketing
from samplers.densities.analysis.bracketing import FAR, ulp
from samplers.densities.analysis.limits import Approach, rounding_onset
from samplers.formula import Formula

_MAX_SWITCHES = 100
_MAX_CONSTANTS = 200
#: A switch with more zeros than this is periodic, and only its central ones are kept.
_MAX_ZEROS, _CENTRAL_ZEROS = 300, 24


def _magnitudes(per_decade: int) -> Floats:
    usual = 10 ** np.linspace(-7, 7, 14 * per_decade + 1)
    rare = 10 ** np.concatenate([np.arange(7.1, 20, 0.1), np.arange(20.0, 151)])
    decimals = np.outer(10.0 ** np.arange(-3, 7), np.arange(10, 100) / 10).ravel()
    return np.unique(np.concatenate([1 / rare, usual * (1 + 1e-3 / math.pi), decimals, rare]))


_ORDINARY = _magnitudes(60)


def scan_points(
    support: Interval, window: Interval | None = None, *, thorough: bool = False
) -> Floats:
    """Points at every scale about 0 and the support's ends, and evenly over finite intervals."""
    distances = _magnitudes(12_000) if thorough else _ORDINARY
    low, high = support
    parts = [-distances, distances, np.arange(-64.0, 257)]
    parts += [end + side * distances[::4] for end, side in ((low, 1), (high, -1)) if end]
    for start, stop in (support, window or support):
        if math.isfinite(stop - start):
            parts.append(np.linspace(start, stop, 200_001 if thorough else 2001))
    # Just off round numbers: x^x is defined at -3, but not on any interval round it.
    x = np.concatenate(parts) * (1 + 2.0**-47)
    return x[(x > low) & (x < high)]


def constant_points(formula: Formula) -> Floats:
    """Points at and around ± each constant, any of which may be a location."""
    constants = np.array(list(formula.constants())[:_MAX_CONSTANTS], dtype=float)
    constants = constants[(np.abs(constants) < FAR) & (constants != 0)]
    return np.outer(np.concatenate([constants, -constants]), [0.999, 1, 1.001]).ravel()


@remembered
def breakpoints(formula: Formula, support: Interval) -> Floats:
    """The zeros of a formula's switches: where it may jump, kink, peak or blow up."""
    ends = [end for end in support if math.isfinite(end)]
    x = np.unique(np.concatenate([scan_points(support), constant_points(formula), ends, [0.0]]))
    x = x[(x >= support[0]) & (x <= support[1])]
    switches = formula.switches()[:_MAX_SWITCHES]
    most = _MAX_ZEROS * (4 if len(ends) == 2 and len(switches) < 8 else 1)
    with np.errstate(all="ignore"):
        zeros = [_zeros(switch, x, most) for switch in switches]
    points = np.unique(np.concatenate([np.empty(0), *zeros]))
    points.flags.writeable = False
    return points


def _zeros(switch: Formula, x: Floats, most: int) -> Floats:
    """Where a switch crosses 0, touches it, or comes closest to it."""
    values = switch.values(x)
    sign = np.sign(values)
    zero = sign == 0
    exact = x[zero & ~np.r_[False, zero[:-1]] & ~np.r_[zero[1:], False]]
    cells = np.flatnonzero(sign[:-1] * sign[1:] < 0)
    size = np.abs(values)
    dip = (size[1:-1] < 0.999 * np.maximum(size[:-2], size[2:])) & (size[1:-1] > 0)
    dip &= (size[1:-1] < size[:-2]) & (size[1:-1] <= size[2:])
    dips = np.flatnonzero(dip & (sign[:-2] == sign[1:-1]) & (sign[2:] == sign[1:-1])) + 1
    if cells.size + dips.size + exact.size > most:
        usual = np.abs(x)
        if np.count_nonzero(usual[np.concatenate([cells, dips])] < 1e-12) > 10:  # As in sin(1/x).
            usual = np.abs(np.log(usual + 1e-300))
        reach = np.sort(usual[np.concatenate([cells, dips])])[:_CENTRAL_ZEROS].max(initial=0)
        cells, dips = cells[usual[cells] <= reach], dips[usual[dips] <= reach]
        exact = exact[np.argsort(np.abs(exact))[:_CENTRAL_ZEROS]]
    dips = dips[size[dips] < 0.5 * np.maximum(size[dips - 1], size[dips + 1])]
    low, high = x[cells], x[cells + 1]
    if dips.size:
        side = sign[dips]
        bottom = _bottoms(switch, (x[dips - 1], x[dips], x[dips + 1]), side)
        crossed = np.sign(switch.values(bottom)) == -side  # Two zeros close together.
        exact = np.concatenate([exact, bracketing.tidy(bottom[~crossed])])
        low = np.concatenate([low, x[dips - 1][crossed], bottom[crossed]])
        high = np.concatenate([high, bottom[crossed], x[dips + 1][crossed]])
    return _believable(switch, np.concatenate([exact, _crossings(switch, low, high)]))


def _believable(switch: Formula, zeros: Floats) -> Floats:
    """Leave out the zeros that are only cancellation, such as those of √(x² + 1) - x far out."""
    for side, point in product((-1, 1), (0.0, math.inf)):
        way = Approach(side * point, 0.0, side)
        beyond = way.t_of(zeros)
        if (np.isfinite(beyond) & (beyond > 5)).any():
            x = way.rungs(1.0, False)
            onset, _ = rounding_onset(way.t_of(x), np.log(np.abs(switch.values(x))))
            if onset < x.size:
                zeros = zeros[~((beyond > way.t_of(x[onset])) & (zeros != 0))]
    return zeros


def _bottoms(switch: Formula, brackets: tuple[Floats, Floats, Floats], side: Floats) -> Floats:
    bottoms = np.empty_like(side)
    for sign in set(side.tolist()):

        def depth(x: Floats, sign: float = sign) -> Floats:
            values = sign * switch.values(x)
            return np.where(values > 0, -np.log(values), np.where(values <= 0, 1e3 - values, -1e3))

        low, middle, high = (points[side == sign] for points in brackets)
        bottoms[side == sign] = bracketing.refine_maxima(depth, (low, middle, high), 1e-3)[0]
    return bottoms


def _crossings(switch: Formula, low: Floats, high: Floats) -> Floats:
    if not low.size:
        return low
    # Most switches are straight lines, for which the secant is right at once.
    left, right = switch.values(np.stack([low, high]))
    guess = low + (high - low) * left / (left - right)
    near = np.stack([guess - 8 * ulp(guess), guess + 8 * ulp(guess)])
    hit = np.prod(np.sign(switch.values(near)), axis=0) < 0
    low, high = np.where(hit, near, [low, high])
    low, high = bracketing.boundaries(lambda x: np.sign(switch.values(x)), low, high)
    left, right = np.abs(switch.values(np.stack([low, high])))
    return np.where(right == 0, high, bracketing.tidy(np.where(left < right, low, high)))
