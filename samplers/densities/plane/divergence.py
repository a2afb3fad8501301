"""Whether a target on the plane has an integral, and which moments, decided as on the line.

Quadrature cannot tell: beside a bell five widths away, the infinite mass of 1/y is too small to
see at any distance that floats can reach. So f is followed into each pole and tail, and the law
that it obeys there decides. The integral is infinite if

- that of a slice is, on a band of lines: a pole along an edge or curve, or a slow tail; or
- that of a marginal is: a pole at a point, or a slow tail that no slice shows.

A few probes come first, so that only a suspect place costs any time.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from samplers.core.findings import InputError
from samplers.core.runs import Bools, Floats, Ints
from samplers.densities.analysis.annotated_function import annotated
from samplers.densities.analysis.bracketing import LogFunction, ulp
from samplers.densities.analysis.limits import Approach, read_end
from samplers.densities.analysis.quadrature import Integral, quadrature
from samplers.densities.analysis.survey import survey
from samplers.densities.plane.quadrature import resolve
from samplers.densities.plane.surface import AXES, Surface, plane_order, zeros_along
from samplers.formula import Formula

_SIDES = np.array([-1.0, 1.0])
#: A power of the distance that is this close to diverging gets a closer look.
_MARGIN = 0.12
_MAX_SUSPECTS = 4
#: Distances from a place, as a share of its size. The last two can be resolved only beside 0.
_NEAR = np.array([1e-5, 1e-8, 1e-11, 1e-100, 1e-140])
#: Where a line's panels start, in the log of the distance from each of its places.
_LOG_DISTANCES = np.array([-460, -300, -200, -140, -100, -70, -50, -35, -24, -16, -9, -4, 0.0])
_LOG_DISTANCES = np.union1d(_LOG_DISTANCES, -_LOG_DISTANCES)
_EVERY_SIZE = np.outer(_SIDES, np.exp(np.r_[-460:-20:20, -20:20:1.0, 20:461:20]))
_EVERY_SIZE = np.union1d(_EVERY_SIZE, [0.0])
_FEWEST_RUNGS, _MARGINAL_RUNGS = 14, 110
_MARGINAL_ERROR = 1e-8


@dataclass(frozen=True)
class Axis:
    """The bulk of one coordinate, and the places on it where f may blow up."""

    centre: float
    scale: float
    places: Floats


def check_slices(surface: Surface, axes: tuple[Axis, Axis], *, doubtful: bool) -> list[int]:
    """Refuse a target whose slices diverge. Else, the axes along which they nearly do.

    If `doubtful`, a central slice is suspect in any case.
    """
    nearly = []
    for axis in (0, 1):
        across = axes[1 - axis]
        lines = _whole_lines(across) if surface.whole[1 - axis] else _lines(across)
        power = _steepest_power(surface, axis, axes[axis], lines)
        order = np.argsort(-power.round(2), kind="stable")[:_MAX_SUSPECTS]
        suspects = lines[order[power[order] > -_MARGIN]]
        # The worst lines tend to be alike. One line alone has no area, so a neighbour must agree.
        for line in dict.fromkeys([*suspects[:1], *suspects[-1:], *lines[:1][:doubtful]]):
            where = slice_integral(surface, axis, axes[axis], line).where
            if where is None:
                continue
            if surface.whole[1 - axis]:
                raise _refusal_on_line(axis, where, line)
            beside = line + 1e-3 * float(np.abs(across.places - line).min())
            if slice_integral(surface, axis, axes[axis], beside).status == "divergent":
                straight = np.isclose(axes[axis].places, where, rtol=1e-6, atol=0).any()
                raise _refusal(axis, where, None if straight else line)
        if suspects.size:
            nearly.append(axis)
    return nearly


def _lines(axis: Axis) -> Floats:
    """Coordinates at which to slice, the most central first: the bulk, and between all places."""
    steps = np.array([0.137, 0.71, 1.63, 3.9, 9.7, 41.3, 1013.0])
    around = axis.centre + axis.scale * np.outer(steps, _SIDES[::-1]).ravel()
    between = axis.places[:-1, None] + np.diff(axis.places)[:, None] * [0.037, 0.43, 0.961]
    lines = np.concatenate([around, between.ravel()])
    # To floats, a line that grazes a point pole runs through it.
    return lines[np.abs(lines[:, None] - axis.places).min(axis=1) > 1e-6 * axis.scale]


def _whole_lines(axis: Axis) -> Floats:
    """Each whole number has mass of its own, so those at and beside the places count too."""
    beside = np.append(axis.places, axis.centre)[:, None] + np.arange(-2, 3)
    lines = np.unique(np.round(np.concatenate([_lines(axis), beside.ravel()])))
    return lines[np.argsort(np.abs(lines - axis.centre), kind="stable")] + 0.0


def _places_on(
    switches: Sequence[Formula], axis: int, along: Axis, lines: Floats, rounds: int
) -> Floats:
    """For each line, the sorted points at which f may jump, peak or blow up."""
    found = [np.tile(along.places, (len(lines), 1))]
    grid = np.union1d(_EVERY_SIZE, along.centre + along.scale * np.linspace(-8, 8, 33))
    for switch in switches:
        zeros = zeros_along(switch, axis, grid, lines, rounds=rounds)
        found.append(np.where(zeros == grid[0], along.places[0], zeros))
    return np.sort(np.hstack(found))


def _steepest_power(surface: Surface, axis: int, along: Axis, lines: Floats) -> Floats:
    """For each line, the power by which the mass grows at its worst place. From 0 it diverges."""
    places = _places_on(surface.slanted_switches, axis, along, lines, rounds=4)[:, :, None, None]
    near = np.maximum(np.abs(places), along.scale) * _NEAR
    far = np.maximum(np.abs(places[:, :1]), along.scale) / _NEAR
    distances = np.concatenate([near, far], axis=1)
    origins = np.concatenate([places, places[:, :1]], axis=1)
    points = origins + _SIDES[:, None] * distances
    mass = surface.log_along(axis, points, lines[:, None, None, None]) + np.log(distances)
    mass[(points == origins) | (np.abs(mass) > 1e14)] = np.nan
    powers = np.diff(mass) / -np.diff(np.log(_NEAR))
    return np.asarray(np.max(powers, axis=(1, 2, 3), where=np.isfinite(powers), initial=-np.inf))


def slice_integral(
    surface: Surface, axis: int, along: Axis, line: float, log_weight: LogFunction = np.zeros_like
) -> Integral:
    """The integral of f, times a weight, along one line."""

    def signed_log(x: Floats) -> tuple[Floats, Floats]:
        return np.ones_like(x), surface.log_along(axis, x, line) + log_weight(x)

    places = _places_on(surface.switches, axis, along, np.array([line]), rounds=14)[0]
    bulk = along.centre + along.scale * np.linspace(-30, 30, 601)
    whole, knots = surface.whole[axis], np.r_[places, bulk[290:311:10]]
    function = annotated(signed_log, (-math.inf, math.inf), whole, knots)
    return quadrature(survey(function, extra=np.round(bulk) if whole else bulk)).integral


def check_marginal(
    surface: Surface, axes: tuple[Axis, Axis], axis: int, open_orders: list[int]
) -> tuple[float, float]:
    """Refuse a target whose marginal diverges. Else, for each tail, the first moment that does.

    `open_orders` holds, for each tail, the highest order of moment that is in question, or -1.
    """
    own = axes[axis]
    ways = [Approach(side * math.inf, own.centre, side) for side in (-1, 1)]
    ways += [Approach(place, place, side) for place in own.places.tolist() for side in (-1, 1)]
    powers = np.zeros(len(ways))
    powers[:2] = open_orders
    # With whole numbers a point pole lies on one line, where the slices have found it.
    powers[2:] = 0 if surface.may_blow_up and not any(surface.whole) else -1
    suspects = np.flatnonzero(powers >= 0)
    for budget, margin in ((0, 4 * _MARGIN), (40, _MARGIN)):
        if suspects.size:
            rough = _rough_powers(surface, axes, axis, [ways[i] for i in suspects], budget)
            suspects = suspects[rough + powers[suspects] > -margin]
    orders = [math.inf, math.inf]
    for i in suspects[: 2 * _MAX_SUSPECTS].tolist():
        order = _first_divergent_moment(surface, axes, axis, ways[i])
        if order == 0:
            raise _refusal(axis, ways[i].point)
        if i < 2:
            orders[i] = order
    return orders[0], orders[1]


def _rough_powers(
    surface: Surface, axes: tuple[Axis, Axis], axis: int, ways: list[Approach], budget: int
) -> Floats:
    """The power by which the marginal's mass grows on each way, from a few points."""
    scale = axes[axis].scale

    def distances(way: Approach) -> Floats:
        if way.outward > 0:
            return scale * np.array([1e4, 1e9, 1e45, 1e55])
        if way.point == 0:
            return scale * np.array([1e-4, 1e-9, 1e-45, 1e-55])
        return np.geomspace(1e-3 * scale, max(1e-11 * scale, 1e3 * ulp(way.point)), 4)

    gaps = np.array([distances(way) for way in ways])
    x = np.array([way.origin + way.side * gap for way, gap in zip(ways, gaps, strict=True)])
    local = np.repeat([way.outward < 0 for way in ways], x.shape[1])
    logs, _ = _log_marginal(surface, axes, axis, x.ravel(), local, budget)
    powers = np.diff(logs.reshape(-1, *x.shape) + np.log(gaps)) / np.abs(np.diff(np.log(gaps)))
    return np.asarray(np.max(powers, axis=(0, 2), where=np.isfinite(powers), initial=-np.inf))


def _first_divergent_moment(
    surface: Surface, axes: tuple[Axis, Axis], axis: int, way: Approach
) -> float:
    """The lowest order, up to 2, whose moment the marginal's law on this way makes infinite."""
    own = axes[axis]
    ahead = way.side * (own.places - way.origin)
    if way.outward > 0:
        first = max(10 * own.scale, 2 * ahead.max())
    else:
        first = min(own.scale / 10, ahead[ahead > 0].min(initial=np.inf) / 2)
    x = way.rungs(first, surface.whole[axis])[:_MARGINAL_RUNGS]
    orders = []
    for local in (False, True) if way.outward < 0 else (False,):
        parts = _log_marginal(surface, axes, axis, x, np.full(len(x), local), 160)
        distinct = np.unique(parts[0], axis=0, return_index=True)[1]
        orders += [_read_order(way, x, parts[0][i], parts[1][i]) for i in distinct]
    return min(orders)


def _read_order(way: Approach, x: Floats, logs: Floats, sound: Bools) -> float:
    count = len(x) if sound.all() else int(sound.argmin())
    if count < _FEWEST_RUNGS or logs[: count + 1].min() == -np.inf:
        return math.inf
    x, logs = x[:count], logs[:count]
    end = read_end(way, x, np.ones_like(x), logs, np.full_like(x, _MARGINAL_ERROR))
    if end.x.size < _FEWEST_RUNGS or end.asymptote.kind not in ("power", "log"):
        return math.inf
    for order in (0, 1, 2):
        law = end.asymptote.times_power(way.outward * (1 + order))
        # Integration blurs the power of the log in 1/(x log x), which is just divergent.
        on_edge = law.kind == "log" and law.slope == 0 and law.doubt < 1e-4 and law.bend > -1.005
        if on_edge or law.status == "divergent":
            return order
    return math.inf


def _log_marginal(
    surface: Surface, axes: tuple[Axis, Axis], axis: int, lines: Floats, local: Bools, budget: int
) -> tuple[Floats, Bools]:
    """The log integral of f over each line, at any scale, and whether floats could resolve it.

    A line is cut halfway between its places, and each part is integrated in the log of the
    distance from its place. `budget` is the number of panels that each line may add.

    There is a row for each place. A `local` line has in it only what lies near that place, so that
    the bulk cannot hide a point pole. Any other line has its whole integral in every row.
    """
    places = _places_on(
        surface.slanted_switches, 1 - axis, axes[1 - axis], lines, rounds=14 if budget else 2
    )
    halves = np.pad(np.diff(places) / 2, ((0, 0), (1, 1)), constant_values=np.inf)
    reach = np.stack([halves[:, :-1], halves[:, 1:]], axis=2)
    radius = np.where(local, axes[1 - axis].scale / 10, np.inf)[:, None, None]
    reach = np.minimum(reach, radius)
    together = np.abs(places[:, :, None] - places[:, None]) <= radius
    line, place, side = np.nonzero(reach > 0)
    origin, heading = places[line, place], _SIDES[side]
    cell = line * places.shape[1] + np.where(local[line], place, 0)
    nearest = np.maximum(np.log(ulp(origin)), _LOG_DISTANCES[0])
    farthest = np.clip(np.log(reach[line, place, side]), nearest, _LOG_DISTANCES[-1])

    def log_f(part: Ints, u: Floats) -> Floats:
        along = origin[part, None] + heading[part, None] * np.exp(u)
        return surface.log_along(1 - axis, along, lines[line[part], None]) + u

    knots = np.clip(_LOG_DISTANCES, nearest[:, None], farthest[:, None])
    panels = resolve(
        log_f, knots, tolerance=1e-6, budget=budget * len(lines), depth=np.inf, group=cell
    )

    def by_line(logs: Floats) -> Floats:
        out = np.full(places.size, -np.inf)
        np.logaddexp.at(out, cell, logs)
        near = np.where(together, out.reshape(len(lines), 1, -1), -np.inf)
        return np.asarray(np.logaddexp.reduce(near, axis=2).T)

    ends = log_f(np.arange(len(line)), np.stack([nearest + 2, farthest], axis=1))
    lost = np.where(farthest == _LOG_DISTANCES[-1], ends.max(axis=1), ends[:, 0])
    totals = by_line(panels.log_totals)
    sound = (by_line(panels.log_errors) < totals - 9) & (by_line(lost) < totals - 14)
    return totals, sound


def _refusal(axis: int, where: float, line: float | None = None) -> InputError:
    name = AXES[axis]
    if math.isinf(where):
        return too_slow(name, where)
    if line is None:
        return too_steep(f"at {name} = {where:.3g}")
    x, y = np.array(plane_order(axis, where, line))
    return too_steep(f"along a line or curve through x = {x:.3g}, y = {y:.3g}")


def _refusal_on_line(axis: int, where: float, line: float) -> InputError:
    """The other coordinate is whole, and one value of it is enough."""
    name, given = AXES[axis], f"where {AXES[1 - axis]} = {line:.0f}"
    if math.isinf(where):
        return too_slow(name, where, f" {given}")
    return too_steep(f"at {name} = {where:.3g} {given}")


def too_slow(name: str, infinity: float, given: str = "") -> InputError:
    return not_integrable(f"does not fall off fast enough as {name} → {'−+'[infinity > 0]}∞{given}")


def too_steep(place: str) -> InputError:
    remedy = "Weaken the pole, or multiply by a condition that keeps clear of it."
    return not_integrable(f"has too strong a pole {place}", remedy)


def not_integrable(why: str, remedy: str | None = None) -> InputError:
    remedy = remedy or (
        "Make it decay in both x and y, or multiply it by conditions such as "
        "(0 < x < 1)(0 < y < 1)."
    )
    message = f"The target {why}, so its integral is infinite and it is not a density. {remedy}"
    return InputError("not-integrable", message, argument="target")
