"""Finding a target's mass on the plane, and integrating it line by line.

Each axis is stretched as centre + scale·sinh(t). That is linear in the bulk and logarithmic in
the tails, where a power law becomes an exponential that a few wide panels integrate.
Along an axis of whole numbers the panels are summed instead.
"""

from dataclasses import dataclass, replace

import numpy as np

from samplers.core.caching import cached_property
from samplers.core.findings import InputError
from samplers.core.runs import Floats, Ints
from samplers.densities.plane.divergence import (
    Axis,
    check_marginal,
    check_slices,
    not_integrable,
    slice_integral,
    too_slow,
    too_steep,
)
from samplers.densities.plane.quadrature import NODES, PROBES, Panels, probes, resolve
from samplers.densities.plane.sums import Sums
from samplers.densities.plane.surface import AXES, LADDER, Box, Surface, plane_order

_REACH = 24.0  # in t: 10¹⁰ scales from the centre
_BAND = 4.0
_MAX_HINTS = 24
_LEAST_WHOLE_SCALE = 2.0


@dataclass(frozen=True)
class SinhMap:
    """The stretch of one axis. `hints` are coordinates at which the formula may do something."""

    centre: float
    scale: float
    hints: tuple[float, ...] = ()
    whole: bool = False

    @property
    def rule(self) -> Sums | None:
        return Sums(self.centre, self.scale) if self.whole else None

    def position(self, t: Floats) -> Floats:
        position = self.centre + self.scale * np.sinh(t)
        return np.round(position) + 0.0 if self.whole else position

    def precise_position(self, t: Floats) -> Floats:
        """`position` with sinh correctly rounded. NumPy's last bit depends on the processor."""
        if self.whole:
            return self.position(t)
        return self.centre + self.scale * np.sinh(t.astype(np.longdouble)).astype(float)

    def t(self, position: Floats) -> Floats:
        return np.arcsinh((position - self.centre) / self.scale)

    @cached_property
    def reach(self) -> float:
        """The largest |t| integrated over. Its last three bands lie beyond every hint."""
        farthest = np.abs(self.t(np.array(self.hints))).max(initial=0.0)
        return float(np.clip(farthest + 3 * _BAND + 1, _REACH, 70.0))

    def knots(self, fineness: int, *, inner: bool) -> Floats:
        """Where panels start. A line far out is as wide as it is far, so inner ones reach more."""
        far = [-10.0, 2.0, 16.0] if inner else _BAND * np.arange(-3, 1)
        side = np.concatenate(
            [np.linspace(0, 3, 4 * fineness + 1), [5.0, 8.0], self.reach + np.asarray(far)]
        )
        hints = np.clip(self.t(np.array(self.hints)), -self.reach, self.reach)
        knots = np.unique(np.concatenate([-side, side, hints]))
        if rule := self.rule:  # Leave out the panels that hold no whole number.
            return knots[np.unique(rule.first(knots), return_index=True)[1]]
        return knots


@dataclass(frozen=True)
class Sweep:
    """The integral of f along lines of constant x (axis 0) or y (axis 1), then across them.

    `lines` holds the marginal of that axis, by t. The other arrays list every node that counts.
    """

    axis: int
    axis_map: SinhMap
    line_map: SinhMap
    lines: Panels
    line: Ints  # index into lines.nodes, flattened
    along: Floats  # the place on that line, by the t of `line_map`
    points: Floats  # shape (2, nodes)
    shares: Floats
    log_f: Floats
    error: float  # relative, as the rule estimates it
    #: For the left and right tail, an order from which moments are known to diverge.
    tail_powers: tuple[float, float] = (np.inf, np.inf)
    #: A share of the mass or the variance that a pole was found to hide from the nodes.
    missed: float = 0.0

    @property
    def log_total(self) -> float:
        return float(self.lines.log_totals[0])

    def precise_points(self, nodes: Ints) -> Floats:
        """`points[:, nodes]`, fit to start a chain from: HMC magnifies a change in the last bit."""
        across = self.axis_map.precise_position(self.lines.nodes.ravel()[self.line[nodes]])
        along = self.line_map.precise_position(self.along[nodes])
        return np.array(plane_order(self.axis, across, along))

    def quantiles(self, axis: int, levels: list[float]) -> Floats:
        heavy = self.shares > 1e-7
        values, weights = self.points[axis, heavy], self.shares[heavy]
        return np.quantile(values, levels, weights=weights, method="inverted_cdf")

    @cached_property
    def _bands(self) -> Floats:
        """By side and power, log E cosh(t)^power on the last three bands, and on the whole axis."""
        lines = self.lines
        tilts = np.arange(5)[:, None, None] * np.log(np.cosh(lines.nodes))
        panels = np.logaddexp.reduce(lines.log_masses - self.log_total + tilts, axis=2)
        middles = np.outer([-1, 1], lines.low + lines.width / 2)
        band = np.floor((self.axis_map.reach - middles) / _BAND)[:, None, None]
        chosen = (band == np.arange(4)[:, None]) | (np.arange(4)[:, None] == 3)
        return np.asarray(np.logaddexp.reduce(np.where(chosen, panels[:, None], -np.inf), axis=3))

    def open_order(self, side: int) -> int:
        """The highest order up to 2 whose moment this tail leaves open; -1 if it is steep."""
        last, middle = self._bands[int(side > 0), 0, :2]
        if not last > middle - 6 * _BAND:
            return -1
        return next((order for order in (0, 1) if self.beyond_reach(order + 1, side) == np.inf), 2)

    def beyond_reach(self, power: int, side: int) -> float:
        """What one tail adds to E|sinh t|^power past the last panel: inf or, if unclear, NaN.

        A power law gives the last three bands masses in geometric progression.
        """
        if power >= self.tail_powers[side > 0]:
            return np.inf
        last, middle, first, whole = self._bands[int(side > 0), power].tolist()
        if last - power * self.axis_map.reach < -120:
            return 0.0
        growth, bend = last - middle, (last - middle) - (middle - first)
        share = last - whole
        if growth > -0.004 and (bend > -0.02 or (power == 0 and share > -2)):
            return np.inf
        if growth < 0 and share < -13:
            return 0.0
        if growth < 0 and abs(bend) < -0.002 * growth:
            return float(np.exp(last) / np.expm1(-growth))
        return np.nan


def integrate_both_ways(
    surface: Surface, window: Box | None, guess: Box | None = None
) -> tuple[Sweep, Sweep]:
    """Integrate in both orders. They share no nodes, so each is a check on the other.

    `guess` is a box known to be about the size and place of the bulk.
    """
    if guess:
        axis_maps = [SinhMap(low / 2 + high / 2, (high - low) / 2) for low, high in guess]
    else:
        axis_maps = _locate(surface, window)
    for _ in range(3):
        by_x = _sweep(surface, axis_maps, 0)
        _check_tails(surface, axis_maps, by_x)
        fitted = [_refit(axis_maps[axis], by_x, axis) for axis in (0, 1)]
        if fitted == axis_maps:
            break
        axis_maps = fitted
    shifted = [
        replace(r, centre=r.centre + 0.13 * r.scale, scale=1.19 * r.scale) for r in axis_maps
    ]
    by_y = _sweep(surface, shifted, 1)
    _check_tails(surface, shifted, by_y)
    hopeful = min(by_x.error, by_y.error) < 1e-3 and by_x.line.size + by_y.line.size < 1e6
    gap = np.abs(_fingerprint(by_x, axis_maps) - _fingerprint(by_y, axis_maps)).max()
    if gap > 2e-4 and hopeful:
        # One converged and the other differs: fine detail slipped between its first panels.
        by_x, by_y = (_sweep(surface, both, i, 6) for i, both in enumerate((axis_maps, shifted)))
    if surface.smooth:
        return by_x, by_y
    return _check_limits(surface, (by_x, by_y), doubtful=not gap < 2e-3)


def _check_limits(
    surface: Surface, sweeps: tuple[Sweep, Sweep], *, doubtful: bool
) -> tuple[Sweep, Sweep]:
    """Follow f beyond the panels' reach. Refuse it, or note which moments diverge."""
    open_orders = [[sweep.open_order(side) for side in (-1, 1)] for sweep in sweeps]
    if not (surface.may_blow_up or np.max(open_orders) >= 0):
        return sweeps
    axes = _axis(surface, sweeps[0]), _axis(surface, sweeps[1])
    steep = [i for i in check_slices(surface, axes, doubtful=doubtful) if not surface.whole[i]]
    missed = max((_missed(surface, axes[axis], sweeps[1 - axis]) for axis in steep), default=0.0)
    by_x, by_y = (
        replace(sweep, missed=missed, tail_powers=check_marginal(surface, axes, sweep.axis, orders))
        for sweep, orders in zip(sweeps, open_orders, strict=True)
    )
    return by_x, by_y


def _missed(surface: Surface, along: Axis, sweep: Sweep) -> float:
    """What the nodes miss of the heaviest line, or of a whole number's first or last."""
    masses = np.bincount(sweep.line, sweep.shares)
    lines = {int(masses.argmax())}
    if sweep.axis_map.whole:
        lines.update(np.flatnonzero(masses > 1e-6)[[0, -1]].tolist())
    weights = masses if sweep.axis_map.whole else np.ones_like(masses)
    return sum(float(weights[i]) * _missed_on_line(surface, along, sweep, i) for i in lines)


def _missed_on_line(surface: Surface, along: Axis, sweep: Sweep, line: int) -> float:
    """Mass far out counts more, as in a variance."""
    low, middle, high = sweep.quantiles(1 - sweep.axis, [0.16, 0.5, 0.84])

    def log_weight(x: Floats) -> Floats:
        return np.log(1 + 1 / (1e-3 + ((high - low) / 2 / (x - middle)) ** 2))

    t, nodes = sweep.lines.nodes.ravel()[line], sweep.line == line
    weights = np.exp(log_weight(sweep.points[1 - sweep.axis, nodes]))
    seen = sweep.lines.log_values.ravel()[line] - np.log(sweep.axis_map.scale * np.cosh(t))
    seen += np.log(sweep.shares[nodes] @ weights / sweep.shares[nodes].sum())
    at = float(sweep.axis_map.position(t))
    whole = slice_integral(surface, 1 - sweep.axis, along, at, log_weight)
    return float(whole.log_abs - seen) if whole.status == "finite" else 0.0


def _axis(surface: Surface, sweep: Sweep) -> Axis:
    """A meeting point is often found several times, roughly. Where f is highest it is best."""
    axis_map, places = sweep.axis_map, _places(surface, sweep.axis, ())
    for q in sorted(surface.meeting_points, key=lambda q: -surface.log_f.scalar(q.real, q.imag)):
        place = q.imag if sweep.axis else q.real
        if all(abs(place - other) > 1e-4 * axis_map.scale for other in places):
            places.append(place)
    return Axis(axis_map.centre, axis_map.scale, np.unique(places[:_MAX_HINTS]))


def _fingerprint(sweep: Sweep, axis_maps: list[SinhMap]) -> Floats:
    """The log integral and some moments in t, which exist however heavy the tails are."""
    s, t = (axis_map.t(values) for axis_map, values in zip(axis_maps, sweep.points, strict=True))
    return np.array([sweep.log_total, *(sweep.shares @ m / 2 for m in (s * s, s * t, t * t))])


def _sweep(surface: Surface, axis_maps: list[SinhMap], axis: int, fineness: int = 1) -> Sweep:
    outer, inner = axis_maps[axis], axis_maps[1 - axis]
    base = inner.knots(fineness, inner=True)
    batches: list[Panels] = []
    top, budget, tolerance = -np.inf, 60 + 80 * fineness, 1e-4 / fineness

    def log_marginal(_: Ints, t: Floats) -> Floats:
        nonlocal top
        others = outer.position(t.ravel())
        log_stretch = np.log(outer.scale * np.cosh(t.ravel())) + np.log(inner.scale)

        def log_f(line: Ints, s: Floats) -> Floats:
            values = surface.log_along(1 - axis, inner.position(s), others[line, None])
            return values + np.log(np.cosh(s)) + log_stretch[line, None]

        knots, first = np.tile(base, (len(others), 1)), None
        if surface.slanted_switches:
            grid = inner.position(np.union1d(base, np.linspace(-4, 4, 41)))
            extra = inner.t(surface.crossings(1 - axis, grid, others, rounds=4))
            knots = np.sort(np.hstack([knots, extra]))
        else:  # All lines start with the same panels, so what depends on s alone is shared.
            shared = probes(base[:-1], np.diff(base), inner.rule)
            first = log_f(np.arange(len(others))[:, None], shared)
        depth = 30 + 2 * np.abs(t.ravel())  # far lines count for the variance
        batch = resolve(
            log_f,
            knots,
            tolerance=tolerance,
            budget=budget * len(others),
            top=top,
            depth=depth,
            first=first,
            rule=inner.rule,
        )
        if surface.may_blow_up and not outer.whole:
            batch = _without_lines_through_poles(batch, others, outer, [*batches, batch][0])
        top = max(top, batch.log_totals.max())
        batches.append(batch)
        return batch.log_totals.reshape(t.shape)

    knots = outer.knots(fineness, inner=False)[None]
    lines = resolve(log_marginal, knots, tolerance=3e-5, budget=240, tilt=2.0, rule=outer.rule)
    if lines.log_totals[0] == -np.inf:
        raise _no_mass()
    if lines.log_totals[0] > 1e12:
        raise not_integrable("grows without bound")
    return _gather(axis, outer, inner, lines, batches)


def _without_lines_through_poles(
    batch: Panels, lines: Floats, across: SinhMap, first: Panels
) -> Panels:
    """Even if f is integrable, the one line through a point pole need not be.

    It has no area, so it is left out if it dwarfs the lines of the `first` batch.
    """
    gap = np.abs(lines[:, None] - np.array(across.hints)).min(axis=1, initial=np.inf)
    through = (gap < 1e-15 * across.scale) & (batch.log_errors > batch.log_totals - 5)
    resolved = first.log_errors < first.log_totals - 5
    through &= batch.log_totals > 30 + first.log_totals[resolved].max(initial=-np.inf)
    if not through.any():
        return batch
    return replace(
        batch,
        log_values=np.where(through[batch.row, None], -np.inf, batch.log_values),
        log_totals=np.where(through, -np.inf, batch.log_totals),
        log_errors=np.where(through, -np.inf, batch.log_errors),
    )


def _check_tails(surface: Surface, axis_maps: list[SinhMap], sweep: Sweep) -> None:
    """Refuse a target whose marginal does not decay, if the other order finds that mass too.

    One order alone can be fooled by a ridge that is thinner, far out, than rounding error.
    """
    axis_map, name = sweep.axis_map, AXES[sweep.axis]
    for side in (-1, 1):
        if sweep.beyond_reach(0, side) == np.inf:
            other = _sweep(surface, axis_maps, 1 - sweep.axis)
            far = side * axis_map.t(other.points[sweep.axis]) > axis_map.reach - 3 * _BAND
            if other.shares[far].sum() < 0.01:
                return
            if axis_map.scale < 1e-12:
                raise too_steep(f"at {name} = {axis_map.centre:.3g}")
            raise too_slow(name, side * np.inf)


def _gather(
    axis: int, outer: SinhMap, inner: SinhMap, lines: Panels, batches: list[Panels]
) -> Sweep:
    """Join each node of the outer rule to the nodes of its line."""
    order = np.argsort(lines.low)
    kept = ("row", "serial", "low", "width", "log_values")
    lines = replace(lines, **{name: getattr(lines, name)[order] for name in kept})
    offsets = np.cumsum([0] + [len(batch.log_totals) for batch in batches])
    evaluated = (lines.serial[:, None] * len(PROBES) + 1 + np.arange(len(NODES))).ravel()
    line_of = np.full(offsets[-1], -1)
    line_of[evaluated] = np.arange(len(evaluated))
    log_weights = replace(lines, log_values=-lines.log_totals[:, None]).log_masses.ravel()
    t = lines.nodes.ravel()

    parts = []
    for batch, offset in zip(batches, offsets, strict=False):
        line = line_of[batch.row + offset]
        log_shares = batch.log_masses + log_weights[line, None]
        # A far node counts for the variance long after it has stopped counting for the mass.
        far = np.maximum(np.abs(t[line]), np.abs(batch.low) + batch.width)
        panel, node = np.nonzero((log_shares > (-25 - 2 * far)[:, None]) & (line >= 0)[:, None])
        s = batch.nodes[panel, node]
        parts.append((line[panel], s, log_shares[panel, node], batch.log_values[panel, node]))
    line, s, log_shares, log_values = (np.concatenate(part) for part in zip(*parts, strict=True))

    errors = np.concatenate([batch.log_errors for batch in batches])[evaluated] + log_weights
    stretch = np.log(np.cosh(s) * np.cosh(t)[line]) + np.log(inner.scale) + np.log(outer.scale)
    return Sweep(
        axis=axis,
        axis_map=outer,
        line_map=inner,
        lines=lines,
        line=line,
        along=s,
        points=np.array(plane_order(axis, outer.position(t)[line], inner.position(s))),
        shares=np.exp(log_shares),
        log_f=log_values - stretch,
        error=float(np.exp(errors).sum() + np.exp(lines.log_errors[0] - lines.log_totals[0])),
    )


def _refit(axis_map: SinhMap, sweep: Sweep, axis: int) -> SinhMap:
    """`axis_map` if it suits the mass that was found, or else one that does."""
    low, median, high = sweep.quantiles(axis, [0.16, 0.5, 0.84]).tolist()
    spread = max((high - low) / 2, 1e-15 * abs(median), 1e-15 * axis_map.scale)
    spread = max(spread, _LEAST_WHOLE_SCALE * axis_map.whole)
    if abs(median - axis_map.centre) < 5 * spread and 0.05 < axis_map.scale / spread < 20:
        return axis_map
    return replace(axis_map, centre=median, scale=spread)


def _locate(surface: Surface, window: Box | None) -> list[SinhMap]:
    """First maps, centred on the highest point of a grid that spans every magnitude."""
    hints = [_hints(surface, axis, window) for axis in (0, 1)]
    grids = []
    for own in hints:
        between = own[:-1, None] + np.diff(own)[:, None] * [0.02, 0.5, 0.98]
        grids.append(np.unique(np.concatenate([LADDER, own, between.ravel()])))
    x, y = (grid.ravel() for grid in np.meshgrid(*grids))
    surface.check_sign(x, y)
    values = surface.log_values(x, y)
    if values.max() == -np.inf:
        y = surface.crossings(1, grids[1], grids[0], rounds=4)
        x, y = np.repeat(grids[0], y.shape[1]), y.ravel()
        values = surface.log_values(x, y)
    if values.max() == -np.inf:
        raise _no_mass()
    highest = np.flatnonzero(values == values.max())
    best = highest[np.argmin(np.hypot(x[highest], y[highest]))]
    peak = [float(value) for value in surface.rounded(x[best], y[best])]

    axis_maps = []
    steps = 10.0 ** np.arange(-30, 30.1, 0.25)
    for axis in (0, 1):
        along = peak[axis] + np.stack([-steps, steps])
        mass = surface.log_along(axis, along, peak[1 - axis]).max(axis=0) + np.log(steps)
        scale = max(float(steps[np.argmax(mass)]), 1e-13 * abs(peak[axis]))
        whole = surface.whole[axis]
        scale = max(scale, _LEAST_WHOLE_SCALE * whole)
        axis_maps.append(SinhMap(peak[axis], scale, tuple(hints[axis].tolist()), whole))
    return axis_maps


def _places(surface: Surface, axis: int, points: tuple[complex, ...]) -> list[float]:
    """On this axis: 0, the `points`, and the zeros of the switches that do not slant."""
    found = [0.0, *(q.imag if axis else q.real for q in points), *surface.straight_zeros[axis]]
    return list(dict.fromkeys(found))


def _hints(surface: Surface, axis: int, window: Box | None) -> Floats:
    """Zeros of the formula's switches on this axis, then its constants, and the user's window."""
    found = _places(surface, axis, surface.centres_and_corners)
    if surface.slanted_switches:
        found += [sign * c for c in surface.formula.constants() for sign in (1, -1)]
    hints = [value for value in dict.fromkeys(found) if abs(value) < 1e30][: 2 * _MAX_HINTS]
    hints += np.linspace(*window[axis], 9).tolist() if window else []
    return np.unique(np.round(hints)[:, None] + [0, 1] if surface.whole[axis] else hints)


def _no_mass() -> InputError:
    message = (
        "No point was found where the target is above 0. Check its conditions, or give a "
        "window around its mass."
    )
    return InputError("not-integrable", message, argument="target")
