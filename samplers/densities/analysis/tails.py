"""The part of an integral that lies beyond the last panel, or the verdict that it diverges."""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import special

from samplers.core.caching import cached_property
from samplers.core.logs import log_sum
from samplers.core.runs import Floats
from samplers.densities.analysis.annotated_function import AnnotatedFunction
from samplers.densities.analysis.asymptotics import Asymptote, Status
from samplers.densities.analysis.bracketing import EPS, ulp
from samplers.densities.analysis.limits import Approach, End
from samplers.densities.analysis.panels import Panels, joined, measure, refine
from samplers.densities.analysis.survey import Stretch


@dataclass(frozen=True, eq=False)
class Tail:
    """All of a function from `cut` to the end of an approach. `asymptote` is log|f dx/dt|.

    `sign` is NaN where the function keeps changing sign.
    """

    way: Approach
    cut: float
    asymptote: Asymptote
    sign: float
    status: Status
    ragged: bool = False
    log_error: float = -math.inf

    @cached_property
    def log_size(self) -> float:
        if self.asymptote.status != "finite":
            return -math.inf
        return float(self.asymptote.log_beyond(np.array([self.way.t_of(self.cut)]))[0])


def tail_of(function: AnnotatedFunction, stretch: Stretch, end: End, *, patient: bool) -> Tail:
    """The verdict on one end of a stretch, and the point from which its asymptote can take over.

    Unless `patient`, a ragged end is given up on.
    """
    way, asymptote = end.way, end.asymptote
    if asymptote.kind == "ragged":
        if patient and end.x.size >= 6:
            return _ragged_tail(function, stretch, end)
        cut = float(stretch.x[0 if way.heading < 0 else -1] if stretch.x.size else end.x[-1])
        return Tail(
            way, cut + function.discrete * way.heading / 2, Asymptote("empty"), 1.0, "unknown"
        )
    per_step = asymptote.times_power(way.outward)
    cut, log_error = float(end.x[end.depth - 1]), -math.inf
    if asymptote.kind == "power":
        cut = _settled_from(function, stretch, end)
    if way.outward < 0:  # Panels need more floats than the last rungs have between them.
        clear = end.x[np.abs(end.x - way.point) >= 64 * ulp(way.point)]
        exact = asymptote.kind in ("power", "log") and asymptote.doubt < 1e-3
        if exact and clear.size and way.heading * (cut - clear[-1]) > 0:
            cut = float(clear[-1])
    if function.discrete:
        cut += way.heading / 2
    tail = Tail(way, cut, per_step, float(end.sign[end.depth - 1]), per_step.status)
    if math.isnan(tail.log_size):
        return replace(tail, asymptote=Asymptote("empty"), status="unknown")
    if tail.status == "finite" and asymptote.kind != "empty":
        share = (
            1.0
            if asymptote.kind == "steep"
            else asymptote.doubt / max(abs(per_step.slope), 0.01) / 30
        )
        log_error = tail.log_size + math.log(share + EPS)
    return replace(tail, log_error=log_error)


def _settled_from(function: AnnotatedFunction, stretch: Stretch, end: End) -> float:
    """The first rung past every knot from which the whole scan follows the asymptote."""
    way, asymptote = end.way, end.asymptote
    t = way.t_of(stretch.x)
    stray = ~(np.abs(stretch.level - asymptote(t)) <= 1e-11 + 16 * EPS * np.abs(stretch.level))
    if asymptote.bend:  # The corrections must be small enough for their series.
        stray |= (
            np.abs(asymptote(t) - asymptote.level - asymptote.slope * (t - asymptote.start)) > 0.01
        )
    stray |= stretch.sign != end.sign[end.depth - 1]
    past = float(t[stray & (t <= asymptote.start)].max(initial=-np.inf))
    index = min(int(np.searchsorted(end.t, past, "right")), end.depth - 1)
    if way.outward < 0:
        opposite = [other.x[0] for other in stretch.ends if other and other is not end]
        knots = way.t_of(np.concatenate([function.knots, opposite]))
        knots = knots[knots < -np.log(1e6 * ulp(way.point))]
        index = max(index, int(np.searchsorted(end.t, knots.max(initial=-np.inf), "right")))
    elif function.discrete:  # Far enough out, a sum is its integral.
        index = max(index, int(np.searchsorted(end.t, 12.0)))
    return float(end.x[min(index, end.x.size - 1)])


def _ragged_tail(function: AnnotatedFunction, stretch: Stretch, end: End) -> Tail:
    """An oscillating end converges if the local average of |f| does."""
    way = end.way
    cut = float(end.x[0])
    if way.outward > 0:  # The sooner averaging starts, the fewer oscillations it must resolve.
        side = way.side
        edge = max(
            side * function.core[side > 0], side * (stretch.low if side > 0 else stretch.high)
        )
        knot = (side * function.knots)[side * function.knots > edge].min(initial=side * cut)
        cut = side * float((side * stretch.x)[side * stretch.x >= knot].min(initial=side * cut))
        bulk = function.centre if abs(function.centre) > np.ptp(function.core) / 4 else 0.0
        way = replace(way, origin=bulk if side * (cut - bulk) > 0 else function.centre)
    cut += function.discrete * way.heading / 2
    t, sign, level = end.sample(function, function.discrete)
    averages = np.array([log_sum(row) for row in level + way.outward * t])
    slopes = np.diff(averages) / (t[1, 0] - t[0, 0])
    slope, scatter = float(slopes[1:].mean()), float(abs(slopes[2] - slopes[1]))
    blur = 0.25 / float(t[-1, -1] - t[0, 0])
    status: Status = "unknown"
    if averages[-1] == -np.inf or slopes[1:].max() < -1 or slope < -max(0.02, 4 * blur, scatter):
        status = "finite"
    elif averages[-1] == np.inf or (slope > -2 * blur and slopes[2] > -8 * blur):
        status = "divergent"
    one_sign = float(np.sign(sign.sum())) if sign.min() * sign.max() >= 0 else math.nan
    asymptote = Asymptote("power", slope=slope if math.isfinite(slope) else -1.0)
    return Tail(way, cut, asymptote, one_sign, status, ragged=True)


def averaged(function: AnnotatedFunction, tail: Tail, log_total: float) -> tuple[Panels, Tail]:
    """Panels for the first oscillations of a ragged tail, and the tail that is left after them.

    Cutting the integral off smoothly averages the oscillation away. What is then missing
    shrinks geometrically as the cut-off doubles, so Aitken's rule gives the limit.
    """
    way, discrete = tail.way, function.discrete
    parts: list[Panels] = []
    smooth: list[float] = []
    cut, total, limit, error, unit = tail.cut, 0.0, 0.0, math.inf, log_total
    for _ in range(60):
        start = float(way.t_of(cut))
        cuts = np.sort(way.x_of(start + math.log(2) * np.arange(17) / 16))
        cuts = np.floor(cuts) + 0.5 if discrete else cuts
        cuts[0 if way.heading > 0 else -1] = cut
        cuts = np.unique(cuts)
        octave = measure(function, cuts[:-1], cuts[1:], discrete)
        log_total = float(np.logaddexp(log_total, log_sum(octave.log_size)))
        yardstick = partial(_constant, log_total + 3)
        octave = refine(function, octave, discrete, yardstick, 6000)
        if not parts or unit == -math.inf:
            unit = log_total
        parts.append(octave)
        cut = float(cuts[-1 if way.heading > 0 else 0])

        def fade(x: Floats, start: float = start) -> Floats:
            return special.ndtr((0.5 - (way.t_of(x) - start) / math.log(2)) * 13)

        units = np.exp(octave.scale - unit) if unit > -math.inf else 0.0
        smooth.append(total + float(np.sum(units * octave.weighted(fade))))
        total += float(np.sum(units * octave.mass))
        if len(smooth) >= 4:
            limit, error = _limit(np.array(smooth))
            error *= math.exp(unit - log_total)
            size = log_sum(octave.log_size)
            under_way = len(octave) > 32 or size < log_total - 24  # A slow wave starts late.
            if error < 1e-9 and under_way and size < log_sum(parts[-2].log_size):
                break
        if sum(map(len, parts)) > (3000 if error < 1e-6 else 14_000) * (1 + 3 * discrete):
            break
    left, start = limit - total if len(smooth) >= 4 else 0.0, float(way.t_of(cut))
    slope = min(tail.asymptote.slope, -0.01)
    level = float(np.log(abs(left) * -slope)) + unit
    asymptote = Asymptote("power", start, level, slope) if left else Asymptote("empty")
    log_error = log_total + float(np.log(error))
    rest = Tail(way, cut, asymptote, math.copysign(1, left), "finite", True, log_error)
    return joined(parts), rest


def _constant(value: float, _: Panels) -> float:
    return value


def _limit(sums: Floats) -> tuple[float, float]:
    """The limit of a sequence and its error, by Aitken's rule for as long as that helps."""
    best, error = float(sums[-1]), float(abs(sums[-1] - sums[-2]))
    while sums.size >= 4:
        steps = np.diff(sums)
        ratio = steps[1:] / steps[:-1]
        if not (np.abs(ratio[-2:]) < 0.99).all():
            break
        sums = sums[2:] + steps[1:] * ratio / (1 - ratio)
        if abs(sums[-1] - sums[-2]) < error:
            best, error = float(sums[-1]), float(abs(sums[-1] - sums[-2]))
    return best, error
