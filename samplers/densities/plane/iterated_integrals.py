"""Finding a target's mass on the plane, and integrating it line by line.

Each axis is stretched as centre + scale·sinh(t). That is linear in the bulk and logarithmic in
the tails, where a power law becomes an exponential that a few wide panels integrate.
"""

from dataclasses import dataclass, replace

import numpy as np

from samplers.core.caching import cached_property
from samplers.core.findings import InputError
from samplers.core.logs import log_sum
from samplers.core.runs import Floats, Ints
from samplers.densities.plane.quadrature import NODES, PROBES, Panels, resolve
from samplers.densities.plane.surface import AXES, Box, Surface, plane_order, zeros_along

_REACH = 24.0  # in t: 10¹⁰ scales from the centre
_BAND = 4.0
_MAX_HINTS = 24


@dataclass(frozen=True)
class SinhMap:
    """The stretch of one axis. `hints` are coordinates at which the formula may do something."""

    centre: float
    scale: float
    hints: tuple[float, ...] = ()

    def position(self, t: Floats) -> Floats:
        return self.centre + self.scale * np.sinh(t)

    def precise_position(self, t: Floats) -> Floats:
        """`position` with sinh correctly rounded. NumPy's last bit depends on the processor."""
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
        return np.unique(np.concatenate([-side, side, hints]))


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

    def beyond_reach(self, power: int, side: int) -> float:
        """What one tail adds to E|sinh t|^power past the last panel: inf or, if unclear, NaN.

        A power law gives the last three bands masses in geometric progression.
        """
        lines = self.lines
        band = np.floor((self.axis_map.reach - side * (lines.low + lines.width / 2)) / _BAND)
        logs = lines.log_masses - self.log_total + power * np.log(np.cosh(lines.nodes))
        last, middle, first = (log_sum(logs[band == i]) for i in range(3))
        if last - power * self.axis_map.reach < -120:
            return 0.0
        growth, bend = last - middle, (last - middle) - (middle - first)
        share = last - log_sum(logs)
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
    return by_x, by_y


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

        knots = np.tile(base, (len(others), 1))
        if surface.slanted_switches:
            grid = inner.position(np.union1d(base, np.linspace(-4, 4, 41)))
            extra = inner.t(surface.crossings(1 - axis, grid, others, rounds=4))
            knots = np.sort(np.hstack([knots, extra]))
        depth = 30 + 2 * np.abs(t.ravel())  # far lines count for the variance
        batch = resolve(
            log_f, knots, tolerance=tolerance, budget=budget * len(others), top=top, depth=depth
        )
        top = max(top, batch.log_totals.max())
        batches.append(batch)
        return batch.log_totals.reshape(t.shape)

    lines = resolve(
        log_marginal, outer.knots(fineness, inner=False)[None], tolerance=3e-5, budget=240, tilt=2.0
    )
    if lines.log_totals[0] == -np.inf:
        raise _no_mass()
    if lines.log_totals[0] > 1e12:
        raise _not_integrable("grows without bound")
    return _gather(axis, outer, inner, lines, batches)


def _check_tails(surface: Surface, axis_maps: list[SinhMap], sweep: Sweep) -> None:
    """Refuse a target whose marginal does not decay, if the other order finds that mass too.

    One order alone can be fooled by a ridge that is thinner, far out, than rounding error.
    """
    axis_map, name = sweep.axis_map, AXES[sweep.axis]
    for side, end in ((-1, "−∞"), (1, "+∞")):
        if sweep.beyond_reach(0, side) == np.inf:
            other = _sweep(surface, axis_maps, 1 - sweep.axis)
            far = side * axis_map.t(other.points[sweep.axis]) > axis_map.reach - 3 * _BAND
            if other.shares[far].sum() < 0.01:
                return
            if axis_map.scale < 1e-12:
                raise _not_integrable(f"has too strong a pole at {name} = {axis_map.centre:.3g}")
            raise _not_integrable(f"does not fall off fast enough as {name} → {end}")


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
        s = batch.low[panel] + batch.width[panel] * NODES[node]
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
    if abs(median - axis_map.centre) < 5 * spread and 0.05 < axis_map.scale / spread < 20:
        return axis_map
    return replace(axis_map, centre=median, scale=spread)


def _locate(surface: Surface, window: Box | None) -> list[SinhMap]:
    """First maps, centred on the highest point of a grid that spans every magnitude."""
    sizes = 10.0 ** np.arange(-9, 9.1, 1 / 3)
    ladder = np.concatenate([-sizes[::-1], [0.0], sizes])
    hints = [_hints(surface, axis, ladder, window) for axis in (0, 1)]
    grids = []
    for own in hints:
        between = own[:-1, None] + np.diff(own)[:, None] * [0.02, 0.5, 0.98]
        grids.append(np.unique(np.concatenate([ladder, own, between.ravel()])))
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
    peak = float(x[best]), float(y[best])

    axis_maps = []
    steps = 10.0 ** np.arange(-30, 30.1, 0.25)
    for axis in (0, 1):
        along = peak[axis] + np.stack([-steps, steps])
        mass = surface.log_along(axis, along, peak[1 - axis]).max(axis=0) + np.log(steps)
        scale = max(float(steps[np.argmax(mass)]), 1e-13 * abs(peak[axis]))
        axis_maps.append(SinhMap(peak[axis], scale, tuple(hints[axis].tolist())))
    return axis_maps


def _hints(surface: Surface, axis: int, ladder: Floats, window: Box | None) -> Floats:
    """Zeros of the formula's switches on this axis, then its constants, and the user's window."""
    found = [0.0, *(q.imag if axis else q.real for q in surface.centres_and_corners)]
    for switch in surface.switches[: 2 * _MAX_HINTS]:
        if switch not in surface.slanted_switches:
            zeros = zeros_along(switch, axis, ladder, np.array([0.59]), rounds=3)
            found += zeros.ravel().tolist()
    if surface.slanted_switches:
        found += [sign * c for c in surface.formula.constants() for sign in (1, -1)]
    hints = [value for value in dict.fromkeys(found) if abs(value) < 1e30][: 2 * _MAX_HINTS]
    return np.unique(hints + (np.linspace(*window[axis], 9).tolist() if window else []))


def _no_mass() -> InputError:
    message = (
        "No point was found where the target is above 0. Check its conditions, or give a "
        "window around its mass."
    )
    return InputError("not-integrable", message, argument="target")


def _not_integrable(why: str) -> InputError:
    message = (
        f"The target {why}, so its integral is infinite and it is not a density. Make it decay "
        "in both x and y, or multiply it by conditions such as (0 < x < 1)(0 < y < 1)."
    )
    return InputError("not-integrable", message, argument="target")
