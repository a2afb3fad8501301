"""From a survey to an integral: panels where the mass is, and tails beyond them."""

import math
from dataclasses import dataclass, replace

import numpy as np

from samplers.core.logs import log_sum
from samplers.core.runs import Floats
from samplers.densities.analysis.asymptotics import Status
from samplers.densities.analysis.bracketing import ulp
from samplers.densities.analysis.limits import End
from samplers.densities.analysis.panels import Panels, joined, measure, refine
from samplers.densities.analysis.survey import Stretch, Survey
from samplers.densities.analysis.tails import Tail, averaged, tail_of

#: An estimated relative error above this makes the integral "unknown".
ACCEPTABLE_ERROR = 2e-5
_MAX_RAGGED = 4


@dataclass(frozen=True)
class Integral:
    """An integral or sum. It is "divergent" unless it converges absolutely.

    `value` is then ±inf, or NaN if it diverges both ways, and `where` is a pole or an infinity
    to blame. If the status is "unknown", `value` is a best effort. `log_abs` is log|value|, and
    holds where `value` overflows or underflows.
    """

    value: float
    log_abs: float
    status: Status = "finite"
    where: float | None = None


@dataclass(frozen=True, eq=False)
class Quadrature:
    """An integral with its workings. `doubt` is the x to blame if it is "unknown"."""

    integral: Integral
    panels: Panels | None = None
    tails: tuple[Tail, ...] = ()
    doubt: float | None = None


def quadrature(found: Survey, *, deep: bool = False) -> Quadrature:
    """The integral of a surveyed function.

    `deep` keeps the relative accuracy of partial integrals far into both tails.
    """
    with np.errstate(all="ignore"):
        return _quadrature(found, deep)


def _quadrature(found: Survey, deep: bool) -> Quadrature:
    function = found.function
    pairs = _tails(found)
    tails = [tail for pair in pairs for tail in pair if tail is not None]
    divergent = _divergence(found, tails)
    if divergent is not None:
        return Quadrature(divergent, tails=tuple(tails))
    if not found.stretches:
        return Quadrature(Integral(0.0, -math.inf))

    cuts = _first_cuts(found, pairs, 760 if deep else 42)
    low, high = np.concatenate([c[:-1] for c in cuts]), np.concatenate([c[1:] for c in cuts])
    panels = measure(function, low, high, function.discrete)
    sizes = np.array([tail.log_size for tail in tails])
    places = np.array([tail.cut for tail in tails])

    def whole(panels: Panels) -> float:
        return log_sum(np.concatenate([panels.log_size, sizes]))

    def nearer_side(panels: Panels) -> Floats:
        """For each panel, the log of the lesser of the masses on its two sides."""
        logs = np.concatenate([sizes, panels.log_size])
        order = np.argsort(np.concatenate([places, panels.low]), kind="stable")
        logs = logs[order]
        left = np.logaddexp.accumulate(np.r_[-np.inf, logs])
        right = np.logaddexp.accumulate(np.r_[-np.inf, logs[::-1]])[::-1]
        least = np.maximum(np.minimum(left[:-1], right[1:]), logs - 4)
        return np.maximum(least, left[-1] - 720)[np.argsort(order)][sizes.size :] + 1

    panels = refine(function, panels, function.discrete, whole)
    for i, tail in enumerate(tails):
        if tail.ragged:
            further, rest = averaged(function, tail, whole(panels))
            if tail.status == "unknown":
                rest = replace(rest, status="unknown")
            tails[i], sizes[i], places[i] = rest, rest.log_size, rest.cut
            panels = joined([panels, further])
    if deep:
        panels = refine(function, panels, function.discrete, nearer_side)
    return _summed(found, panels, tails, sizes)


def _tails(found: Survey) -> list[list[Tail | None]]:
    """The two tails of each stretch."""
    few = sum(end.asymptote.kind == "ragged" for end in found.ends) <= _MAX_RAGGED

    def tail(stretch: Stretch, end: End) -> Tail:
        return tail_of(found.function, stretch, end, patient=few or end.way.outward > 0)

    return [[None if end is None else tail(s, end) for end in s.ends] for s in found.stretches]


def _divergence(found: Survey, tails: list[Tail]) -> Integral | None:
    blame = [(tail.way.point, tail.sign) for tail in tails if tail.status == "divergent"]
    infinite = found.infinite_at()
    if infinite is not None:
        signs = np.concatenate([s.sign[s.level == np.inf] for s in found.stretches])
        blame = [(infinite, float(signs.min())), (infinite, float(signs.max())), *blame]
    if not blame:
        return None
    agreed = all(sign == blame[0][1] for _, sign in blame)
    value = blame[0][1] * math.inf if agreed else math.nan
    nearest = min((point for point, _ in blame), key=lambda x: (abs(x - found.function.centre), -x))
    where = nearest if infinite is None else infinite
    return Integral(value, math.inf, "divergent", where)


def _summed(found: Survey, panels: Panels, tails: list[Tail], sizes: Floats) -> Quadrature:
    unit = log_sum(np.concatenate([panels.log_size, sizes]))
    doubts = [tail.way.point for tail in tails if tail.status == "unknown"]
    if not found.complete:
        doubts.append(float(found.poles[-1]))
    total = error = 0.0
    if unit > -math.inf:
        units = np.exp(panels.scale - unit)
        signs = np.nan_to_num([tail.sign for tail in tails])
        total = float(units @ panels.mass + signs @ np.exp(sizes - unit))
        errors = units * panels.error
        error = math.sqrt(errors @ errors)
        if error > ACCEPTABLE_ERROR:
            doubts.append(float(panels.low[errors.argmax()]))
        limit = unit + math.log(ACCEPTABLE_ERROR)
        doubts += [tail.way.point for tail in tails if tail.log_error > limit]
    accuracy = 1e-8 if any(tail.ragged for tail in tails) else 1e-11
    if abs(total) < (min(3 * error, 1e-6) if error > 1e-8 else accuracy):  # Only cancellation.
        total = 0.0
    log_abs = unit + math.log(abs(total)) if total else -math.inf
    value = math.copysign(float(np.exp(log_abs)), total)
    integral = Integral(value, log_abs, "unknown" if doubts else "finite")
    return Quadrature(integral, panels, tuple(tails), doubts[0] if doubts else None)


def _first_cuts(found: Survey, pairs: list[list[Tail | None]], depth: float) -> list[Floats]:
    """For each stretch, panel edges across all that is within e^-depth of the whole."""
    scans = [_inside(s, *pair) for s, pair in zip(found.stretches, pairs, strict=True)]
    discrete = found.function.discrete
    spans = [np.log(np.diff(x)) for x, _ in scans]
    floors = [np.minimum(y[:-1], y[1:]) + w for (_, y), w in zip(scans, spans, strict=True)]
    least = log_sum(np.concatenate([*floors, *(y for _, y in scans if discrete)])) - depth
    breaks = np.concatenate([found.function.knots, found.edges, found.peaks])
    cuts = []
    for (x, y), span, (start, stop) in zip(scans, spans, pairs, strict=True):
        cells = np.flatnonzero(np.maximum(y[:-1], y[1:]) + span > least)
        if not cells.size and not (discrete and x.size == 1):
            continue
        part = slice(cells[0], cells[-1] + 2) if cells.size else slice(None)
        x, y = x[part], y[part]
        # A new panel starts when log|f| has moved by 3, or after a few points of the scan.
        moves = np.where(np.isfinite(y[:-1] + y[1:]), np.abs(np.diff(y)), 0)
        moves[np.maximum(y[:-1], y[1:]) + span[part][: moves.size] <= least] = 0
        pace = np.floor(np.cumsum(np.minimum(moves, 3) + 0.4) / 3)
        inner = x[1:][np.diff(pace, prepend=0) > 0]
        if not discrete:  # A panel must hold enough floats for its nodes.
            inner = np.round(inner / (256 * ulp(inner))) * (256 * ulp(inner))
        inner = np.concatenate([inner, breaks])
        inner = inner[(inner > x[0]) & (inner < x[-1])]
        if discrete:
            first = x[0] - 0.5 if start is None or x[0] > start.cut + 0.5 else start.cut
            last = x[-1] + 0.5 if stop is None or x[-1] < stop.cut - 0.5 else stop.cut
            cuts.append(np.unique(np.concatenate([[first, last], inner - 0.5])))
        else:
            cuts.append(np.unique(np.concatenate([x[[0, -1]], inner])))
    return cuts or [np.empty(0)]


def _inside(stretch: Stretch, start: Tail | None, stop: Tail | None) -> tuple[Floats, Floats]:
    """The scan between the cuts of a stretch's tails."""
    first = 0 if start is None else np.searchsorted(stretch.x, start.cut)
    last = stretch.x.size if stop is None else np.searchsorted(stretch.x, stop.cut, "right")
    level = stretch.level[first:last]
    return stretch.x[first:last], np.where(level < np.inf, level, -np.inf)
