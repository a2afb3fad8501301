"""Finding a function's mass, or the reason why it is not a density."""

import math
from dataclasses import dataclass, replace

import numpy as np

from samplers.coverage import describe_place, describe_regions
from samplers.densities import search
from samplers.densities.base import Interval
from samplers.densities.landmarks import scan_points
from samplers.densities.quadrature import Quadrature, quadrature
from samplers.densities.search import SignedLog, grain
from samplers.densities.survey import Survey, survey, terrain_of
from samplers.findings import Finding, InputError
from samplers.runs import Floats

LINE = (-math.inf, math.inf)
_MAX_PIECES = 200
_MAX_KNOTS = 1500


@dataclass(frozen=True, eq=False)
class Mass:
    """Where a non-negative function lives, and its integral."""

    survey: Survey
    quadrature: Quadrature
    pieces: tuple[Interval, ...]
    knots: Floats
    findings: tuple[Finding, ...]


def find_mass(
    signed_log: SignedLog,
    support: Interval,
    *,
    discrete: bool,
    knots: Floats,
    extra: Floats,
    window: Interval | None,
) -> Mass:
    """Search `support`, trying the `extra` points too. `knots` are known jumps, kinks and peaks."""
    with np.errstate(all="ignore"):
        found = _search(signed_log, support, discrete, knots, extra, window)
        valleys = _valleys(found)
        _refuse_negative(found, valleys)
        pieces = _pieces(found)
        if not pieces:
            raise _no_mass(found)
        terrain, hull = found.terrain, (pieces[0][0], pieces[-1][1])
        marks = np.concatenate([terrain.knots, valleys, found.poles, found.edges])
        if hull != terrain.support:  # Follow the function into the ends that were found.
            terrain = terrain_of(signed_log, hull, discrete, np.r_[marks, found.peaks])
            found = survey(terrain, extra=found.scan[0])
        result = quadrature(found)
        if result.integral.where is not None:
            raise _not_integrable(found, result.integral.where)
        if result.integral.value <= 0 and not result.integral.log_abs > -math.inf:
            raise _no_mass(found)
        knots = _knots(found, result, np.concatenate([marks, np.ravel(pieces)]))
    return Mass(found, result, pieces, knots, _doubts(found, result))


def _search(
    signed_log: SignedLog,
    support: Interval,
    discrete: bool,
    knots: Floats,
    extra: Floats,
    window: Interval | None,
) -> Survey:
    terrain = terrain_of(signed_log, support, discrete, knots)
    found = survey(terrain, extra=np.concatenate([scan_points(support, window), extra]))
    if not found.scan[1].any():
        found = survey(terrain, extra=scan_points(support, window, thorough=True))
    # Peaks far from 0 have neighbours at their own scale, which a scan about 0 steps over.
    x, _, level = found.scan
    live = level > -np.inf
    if not live.any():
        return found
    weight = np.where(
        np.isfinite(level), level + np.log(np.gradient(x) if x.size > 1 else 1), -np.inf
    )
    bulk = x[weight >= weight.max() - 12]
    low, high = float(bulk[0]), float(bulk[-1])
    if max(abs(low), abs(high)) < 8 * (high - low) or not found.peaks.size:
        return found
    reach = 4 * (high - low)
    marks = np.concatenate([knots, found.peaks, [low, high]])
    around = np.linspace(low - reach, high + reach, 1500)
    return survey(terrain_of(signed_log, support, discrete, marks), extra=np.r_[x, around])


def _valleys(found: Survey) -> Floats:
    """The bottoms of the dips. A proposal's zeros are poles of f/g, and a dip may go below 0."""
    terrain = found.terrain
    x, sign, level = found.scan
    if terrain.discrete or x.size < 3:
        return np.empty(0)
    depths = np.where((sign > 0) & (level > level.max() - 1e4), -level, np.nan)
    low, middle, high = search.summits(x, depths, 0.1, 64)
    known = np.unique([*terrain.knots, 0.0])
    new = (np.abs(search.closest(known, middle) - middle) > 8 * grain(middle)) & (low * high > 0)

    def depth(x: Floats) -> Floats:
        sign, level = terrain(x)
        return np.where(sign < 0, 1e6 + level, -level)

    bottoms, _ = search.climb(depth, (low[new], middle[new], high[new]), 0.01)
    return search.tidy(bottoms)


def _refuse_negative(found: Survey, valleys: Floats) -> None:
    terrain = found.terrain
    x, order = np.unique(np.concatenate([found.scan[0], valleys]), return_index=True)
    more = terrain(valleys) if valleys.size else (valleys, valleys)
    sign, level = (np.concatenate(pair)[order] for pair in zip(found.scan[1:], more, strict=True))
    if not (sign < 0).any():
        return
    first, last = search.runs(sign < 0)
    # Rounding leaves specks or flicker, tiny beside the function's values round about.
    real = np.zeros(first.size, dtype=bool)
    for i, (a, b) in enumerate(zip(first[:500], last[:500], strict=False)):
        reach = max(1.0, abs(x[a]), abs(x[b]))
        around = level[np.searchsorted(x, x[a] - reach) : np.searchsorted(x, x[b] + reach, "right")]
        typical = np.quantile(around[np.isfinite(around)], 0.9) if np.isfinite(around).any() else 0
        solid = b - a >= 16 and x[b] - x[a] > 0.01 * reach
        real[i] = solid or level[a : b + 1].max() > max(typical - 27, _floor(level, sign, a, b))
    if not real.any():
        return
    first, last = first[real], last[real]
    central = np.sort(np.argsort(np.minimum(np.abs(x[first]), np.abs(x[last])))[:24])
    first, last = first[central], last[central]
    before, after = np.maximum(first - 1, 0), np.minimum(last + 1, x.size - 1)
    low, high = search.boundaries(
        lambda x: terrain(x)[0] < 0,
        np.concatenate([x[before], x[last]]),
        np.concatenate([x[first], x[after]]),
        terrain.discrete,
    )
    starts, stops = high[: first.size], low[first.size :]
    if not terrain.discrete:
        starts, stops = (
            search.tidy(np.where(np.abs(e) < 1e-140, 0, e), terrain.knots) for e in (starts, stops)
        )
    starts[first == 0], stops[last == x.size - 1] = terrain.support
    regions = tuple(zip(starts.tolist(), stops.tolist(), strict=True))
    nearest = sorted(sorted(regions, key=lambda r: min(abs(r[0]), abs(r[1])))[:3])
    where = describe_regions(nearest, discrete=terrain.discrete)
    message = (
        f"The density is negative for {where}{', and elsewhere' if len(regions) > 3 else ''}. "
        "Give a support on which it is not negative or, if it is a log-density, say so."
    )
    raise InputError("negative-density", message, regions=regions)


def _floor(level: Floats, sign: Floats, first: int, last: int) -> float:
    """The size of rounding in a tail where the function flickers about 0; otherwise -inf."""
    around = sign[max(first - 12, 0) : last + 13]
    flickers = (around == 0).any() or np.count_nonzero(np.diff(around)) > 2
    return float(level[np.isfinite(level)].max(initial=-np.inf)) - 30 if flickers else -math.inf


def _pieces(found: Survey) -> tuple[Interval, ...]:
    """The intervals on which the function is positive, or has merely underflowed."""
    terrain = found.terrain
    edges = np.unique(found.edges)
    pieces: list[Interval] = []
    top = float(found.scan[2].max(initial=-np.inf, where=found.scan[2] < np.inf))
    faded = False
    for stretch in found.stretches:
        x, level = stretch.x, stretch.level
        ragged = [end is not None and end.trend.kind == "ragged" for end in stretch.ends]
        first, last = search.runs(level > -np.inf)
        for a, b in zip(first.tolist(), last.tolist(), strict=True):
            low, high = float(x[a]), float(x[b])
            if edges.size and not terrain.discrete:
                near = search.closest(edges, x[[a, b]])
                low, high = np.where(np.abs(near - x[[a, b]]) < 16 * grain(near), near, x[[a, b]])
            if a == 0 or (ragged[0] and a == first[0]):
                low = stretch.low
            if b == x.size - 1 or (ragged[1] and b == last[-1]):
                high = stretch.high
            if high - low <= 16 * grain(low) and not terrain.discrete:
                continue
            fades = [
                level[i] < min(-300, top - 300) and end not in terrain.knots and 0 < i < x.size - 1
                for i, end in ((a, low), (b, high))
            ]
            if fades[0]:
                low = pieces[-1][1] if pieces else _next_knot(found, low, -1)
            if pieces and (faded or _speck(pieces[-1], (low, high), terrain.discrete)):
                low = pieces.pop()[0]
            pieces.append((float(low), float(high)))
            faded = fades[1]
    if faded:
        pieces[-1] = (pieces[-1][0], _next_knot(found, pieces[-1][1], 1))
    if len(pieces) > (32 if terrain.discrete else _MAX_PIECES):
        return ((pieces[0][0], pieces[-1][1]),)
    return tuple(pieces)


def _next_knot(found: Survey, x: float, side: int) -> float:
    """How far the support reaches past an underflow at x: to 0 if it fades there, else all the way."""
    end = found.terrain.support[side > 0]
    inner = found.scan[0][found.scan[2].argmax()]
    towards_zero = side * x < 0 and abs(x) < 0.01 * abs(inner) and side * end > 0
    return 0.0 if towards_zero else end


def _speck(left: Interval, right: Interval, discrete: bool) -> bool:
    """Whether the gap between two pieces is only rounding, as in 1 - cos x near 0."""
    gap = right[0] - left[1]
    if discrete:
        return gap <= 1
    widest = max(left[1] - left[0], right[1] - right[0])
    return gap <= min(1e-6 * widest, 1e-7 * max(1, abs(right[0])))


def _knots(found: Survey, result: Quadrature, marks: Floats) -> Floats:
    """The marks and peaks, and enough panel edges to resolve all but 1e-15 of the mass."""
    panels, edges = result.panels, np.empty(0)
    if panels is not None and len(panels):
        keep = panels.log_size > result.integral.log_abs - 36
        for end in found.ends:
            near = end.way.heading * (panels.low - end.x[0]) > 0
            if end.trend.kind == "ragged":
                keep &= ~near
            elif end.way.outward < 0 and end.trend.slope == 0:  # Nothing happens here.
                flat = np.abs(end.level - end.level[-1]) < 1e-3
                calm = end.x[min(int(np.flatnonzero(~flat).max(initial=3)) + 1, end.x.size - 1)]
                keep &= ~(
                    (panels.low > min(calm, end.way.point))
                    & (panels.low < max(calm, end.way.point))
                )
        plain = np.abs(panels.series[:, 8:]).sum(axis=1) < 1e-9
        plain &= (panels.error < 1e-9) & ~np.isin(panels.low, marks) & (not found.terrain.discrete)
        keep &= ~plain | (np.arange(keep.size) % 6 == 0)
        edges = np.unique([panels.low[keep], panels.high[keep]])
        edges = edges[:: 1 + edges.size // (100 if found.terrain.discrete else _MAX_KNOTS)]
    low, high = found.terrain.support
    knots = np.concatenate([marks, found.peaks, found.poles, edges])
    knots = np.unique(np.clip(np.round(knots) if found.terrain.discrete else knots, low, high))
    knots = knots[np.isfinite(knots)]
    knots.flags.writeable = False
    return knots


def _no_mass(found: Survey) -> InputError:
    where = describe_regions([found.terrain.support], discrete=found.terrain.discrete)
    place = "everywhere" if found.terrain.support == LINE else f"for {where}"
    return InputError(
        "zero-density",
        f"The density is 0 or undefined {place}, as far as a search can tell. Check the formula "
        "and the support. If the mass is in a narrow place, give a support or window round it.",
    )


def _not_integrable(found: Survey, where: float) -> InputError:
    total = "sum" if found.terrain.discrete else "integral"
    if math.isinf(where):
        x, _, level = found.scan
        cause = f"it does not fall fast enough {describe_place(where)}"
        edge = float(
            np.clip(found.terrain.centre + math.copysign(found.terrain.spread, where), x[0], x[-1])
        )
        region = (edge, where) if where > 0 else (where, edge)
    else:
        verb = "is infinite" if found.infinite_at() is not None else "rises too steeply"
        cause, region = f"it {verb} {describe_place(where)}", (where, where)
    message = (
        f"The density's {total} is infinite: {cause}. Change the formula, or give a support that "
        "leaves this part out."
    )
    return InputError("not-integrable", message, regions=(region,))


def _doubts(found: Survey, result: Quadrature) -> tuple[Finding, ...]:
    if result.doubt is None:
        return ()
    message = (
        f"Could not establish the density's integral: {describe_place(result.doubt)} it oscillates "
        "too fast, changes too slowly or is lost in rounding. Exact figures may be wrong. A "
        "support that leaves this part out would settle it."
    )
    return (Finding("not-established", message, ((result.doubt, result.doubt),)),)
