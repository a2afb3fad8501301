"""Finding a function's mass, or the reason why it is not a density."""

import math
from dataclasses import dataclass

import numpy as np

from samplers.core.findings import Finding, InputError
from samplers.core.runs import Floats, Interval
from samplers.core.wording import describe_place, describe_regions
from samplers.densities.analysis import bracketing
from samplers.densities.analysis.annotated_function import annotated
from samplers.densities.analysis.bracketing import SignedLog, ulp
from samplers.densities.analysis.negativity import refuse_negative
from samplers.densities.analysis.quadrature import Quadrature, quadrature
from samplers.densities.analysis.scan_points import scan_points
from samplers.densities.analysis.support import pieces_of
from samplers.densities.analysis.survey import Survey, survey

LINE = (-math.inf, math.inf)
_MAX_KNOTS = 1500


@dataclass(frozen=True, eq=False)
class Mass:
    """Where a non-negative function lives, and its integral."""

    survey: Survey
    quadrature: Quadrature
    pieces: tuple[Interval, ...]
    knots: Floats
    findings: tuple[Finding, ...]

    @property
    def bulk(self) -> Interval:
        """Roughly the central 80% of the mass."""
        panels = self.quadrature.panels
        if not panels:
            return self.pieces[0][0], self.pieces[-1][1]
        shares = np.cumsum(np.exp(panels.scale - panels.scale.max()) * panels.size)
        first, last = np.searchsorted(shares, [0.1 * shares[-1], 0.9 * shares[-1]])
        return float(panels.low[first]), float(panels.high[last])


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
        refuse_negative(found, valleys)
        pieces = pieces_of(found)
        if not pieces:
            raise _no_mass(found)
        function, hull = found.function, (pieces[0][0], pieces[-1][1])
        breaks = np.concatenate([function.knots, valleys, found.poles, found.edges])
        if hull != function.support:  # Follow the function into the ends that were found.
            function = annotated(signed_log, hull, discrete, np.r_[breaks, found.peaks])
            found = survey(function, extra=found.scan[0])
        result = quadrature(found)
        if result.integral.where is not None:
            raise _not_integrable(found, result.integral.where)
        if result.integral.value <= 0 and not result.integral.log_abs > -math.inf:
            raise _no_mass(found)
        knots = _knots(found, result, np.concatenate([breaks, np.ravel(pieces)]))
    return Mass(found, result, pieces, knots, _doubts(result))


def _search(
    signed_log: SignedLog,
    support: Interval,
    discrete: bool,
    knots: Floats,
    extra: Floats,
    window: Interval | None,
) -> Survey:
    function = annotated(signed_log, support, discrete, knots)
    found = survey(
        function, extra=np.concatenate([scan_points(support, window), extra * (1 + 2.0**-47)])
    )
    if not found.scan[1].any():
        found = survey(function, extra=scan_points(support, window, thorough=True))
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
    breaks = np.concatenate([knots, found.peaks, [low, high]])
    around = np.linspace(low - reach, high + reach, 1500)
    return survey(annotated(signed_log, support, discrete, breaks), extra=np.r_[x, around])


def _valleys(found: Survey) -> Floats:
    """The bottoms of the dips. A proposal's zeros are poles of f/g, and a dip may go below 0."""
    function = found.function
    x, sign, level = found.scan
    if function.discrete or x.size < 3:
        return np.empty(0)
    depths = np.where((sign > 0) & (level > level.max() - 1e4), -level, np.nan)
    low, middle, high = bracketing.bracket_maxima(x, depths, 0.1, 64)
    known = np.unique([*function.knots, 0.0])
    new = (np.abs(bracketing.closest(known, middle) - middle) > 8 * ulp(middle)) & (low * high > 0)

    def depth(x: Floats) -> Floats:
        sign, level = function(x)
        return np.where(sign < 0, 1e6 + level, -level)

    bottoms, _ = bracketing.refine_maxima(depth, (low[new], middle[new], high[new]), 0.01)
    return bracketing.tidy(bottoms)


def _knots(found: Survey, result: Quadrature, breaks: Floats) -> Floats:
    """The breakpoints and peaks, and enough panel edges to resolve all but 1e-15 of the mass."""
    panels, edges = result.panels, np.empty(0)
    if panels is not None and len(panels):
        keep = panels.log_size > result.integral.log_abs - 36
        for end in found.ends:
            near = end.way.heading * (panels.low - end.x[0]) > 0
            if end.asymptote.kind == "ragged":
                keep &= ~near
            elif end.way.outward < 0 and end.asymptote.slope == 0:  # Nothing happens here.
                flat = np.abs(end.level - end.level[-1]) < 1e-3
                calm = end.x[min(int(np.flatnonzero(~flat).max(initial=3)) + 1, end.x.size - 1)]
                keep &= ~(
                    (panels.low > min(calm, end.way.point))
                    & (panels.low < max(calm, end.way.point))
                )
        plain = np.abs(panels.series[:, 8:]).sum(axis=1) < 1e-9
        plain &= (
            (panels.error < 1e-9) & ~np.isin(panels.low, breaks) & (not found.function.discrete)
        )
        keep &= ~plain | (np.arange(keep.size) % 6 == 0)
        edges = np.unique([panels.low[keep], panels.high[keep]])
        edges = edges[:: 1 + edges.size // (100 if found.function.discrete else _MAX_KNOTS)]
    low, high = found.function.support
    knots = np.concatenate([breaks, found.peaks, found.poles, edges])
    knots = np.unique(np.clip(np.round(knots) if found.function.discrete else knots, low, high))
    knots = knots[np.isfinite(knots)]
    knots.flags.writeable = False
    return knots


def _no_mass(found: Survey) -> InputError:
    where = describe_regions([found.function.support], discrete=found.function.discrete)
    place = "everywhere" if found.function.support == LINE else f"for {where}"
    return InputError(
        "zero-density",
        f"The density is 0 or undefined {place}, as far as a search can tell. Check the formula. "
        "If its mass is in a narrow place, give a support or window round it.",
    )


def _not_integrable(found: Survey, where: float) -> InputError:
    function = found.function
    if math.isinf(where):
        cause = "does not fall fast enough"
        edge = float(np.clip(function.centre + np.sign(where) * function.spread, *function.support))
        region = (edge, where) if where > 0 else (where, edge)
    else:
        cause = "is infinite" if found.infinite_at() is not None else "rises too steeply"
        region = (where, where)
    message = (
        f"The density's {'sum' if function.discrete else 'integral'} is infinite: it {cause} "
        f"{describe_place(where)}. Change the formula, or give a support that leaves this out."
    )
    return InputError("not-integrable", message, regions=(region,))


def _doubts(result: Quadrature) -> tuple[Finding, ...]:
    if result.doubt is None:
        return ()
    message = (
        f"Could not establish the density's integral: {describe_place(result.doubt)} it oscillates "
        "too fast, settles too slowly or is lost in rounding. Exact figures may be off. Try a "
        "support without this part."
    )
    return (Finding("not-established", message, ((result.doubt, result.doubt),)),)
