"""The curves on which h(x, y) may jump, bend or blow up, and the knots that they give a line."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from samplers.core.caching import cached_property
from samplers.core.runs import Floats, Interval, Ints

OfXY = Callable[[Floats, Floats], Floats]
Box = tuple[Interval, Interval]

_SCAN = np.linspace(0, 1, 65)
_MOST_ZEROS, _MOST_SLANTED, _MOST_PAIRED, _MOST_GUIDES = 64, 16, 8, 12
_STARTS = np.array(np.meshgrid([0.13, 0.47, 0.89], [0.11, 0.53, 0.83])).reshape(2, -1)


@dataclass(frozen=True)
class Switch:
    """A function whose zeros are such a curve, and whether it depends on x and on y."""

    at: OfXY
    uses: tuple[bool, bool]

    def transposed(self) -> "Switch":
        return Switch(lambda x, y: self.at(y, x), self.uses[::-1])


@dataclass(frozen=True)
class Curves:
    """The zeros of `switches` in a box, for an integral along y and then across x.

    A switch comes after those that are part of it: the zeros of x − y reveal the thin strip
    between those of |x − y| − 0.0001.
    """

    box: Box
    switches: Sequence[Switch]

    @cached_property
    def transposed(self) -> "Curves":
        return Curves(self.box[::-1], [switch.transposed() for switch in self.switches])

    def knots_along(self, x: Floats) -> Floats:
        """For each x, the ends of the y side and every y at which a curve is crossed, in order."""
        level = np.tile(self._level_knots, (x.size, 1))
        return _with_zeros(level, self._slanted, x)

    def knots_across(self) -> Floats:
        """Every x at which a curve enters, ends, turns back or meets another."""
        low, high = self.box[0]
        level = self._level_knots
        guides = np.append(level[:-1][:_MOST_GUIDES], level[-1])
        knots = self.transposed._level_knots.tolist()
        for found, apart in (
            (self.transposed.knots_along(guides).ravel(), 1e-13),
            (self._meetings(), 1e-8),
        ):
            for x in np.unique(found)[: 4 * _MOST_ZEROS].tolist():
                if low < x < high and min(abs(x - knot) for knot in knots) > apart * (high - low):
                    knots.append(x)
        return np.sort(knots)

    @cached_property
    def _slanted(self) -> list[OfXY]:
        return [switch.at for switch in self.switches if all(switch.uses)][:_MOST_SLANTED]

    @cached_property
    def _level_knots(self) -> Floats:
        """The ends of the y side, and the curves that are level lines."""
        level = [switch.at for switch in self.switches if switch.uses == (False, True)]
        return np.unique(_with_zeros(np.array([self.box[1]]), level, np.zeros(1)))

    def _meetings(self) -> Floats:
        """The x of each centre, upright tangent and crossing of the slanted curves."""
        (left, right), (bottom, top) = self.box

        def in_unit_square(f: OfXY) -> OfXY:
            return lambda u, v: f(left + (right - left) * u, bottom + (top - bottom) * v)

        curves = [in_unit_square(f) for f in self._slanted[:_MOST_PAIRED]]
        pairs = list(combinations(curves, 2))
        for f in curves:
            pairs += [(f, _slope(f, 0, 1e-5)), (_slope(f, 1e-5, 0), _slope(f, 0, 1e-5))]
        found = np.concatenate([np.empty(0), *(_common_zeros(*pair) for pair in pairs)])
        return left + (right - left) * found


def _with_zeros(knots: Floats, switches: Sequence[OfXY], x: Floats) -> Floats:
    """Each line's sorted knots, and the zeros of the switches. Short rows repeat their first."""
    low, high = knots[0, 0], knots[0, -1]
    even = np.tile(np.append(low + (high - low) * _SCAN[:-1], high), (x.size, 1))
    with np.errstate(all="ignore"):
        for switch in switches:
            turns = _turning_points(even, switch(x[:, None], even))
            y = np.sort(np.hstack([even, knots[:, 1:-1], turns]))
            heights = switch(x[:, None], y)
            line, cell = np.nonzero(np.diff(heights > 0))
            brackets = (a[line, cell + side] for a in (y, heights) for side in (0, 1))
            zeros = _padded(line, _roots(switch, x[line], *brackets), x.size, low)
            knots = np.sort(np.hstack([knots, zeros]))
    return knots


def _turning_points(y: Floats, heights: Floats) -> Floats:
    """The tips of parabolas through three neighbours: two zeros may hide on either side of one."""
    before, here, after = heights[:, :-2], heights[:, 1:-1], heights[:, 2:]
    shift = (before - after) / (2 * (before - 2 * here + after))
    line, cell = np.nonzero(np.abs(shift) < 1)
    tips = y[line, cell + 1] + shift[line, cell] * (y[0, 1] - y[0, 0])
    return _padded(line, tips, len(y), y[0, 0])


def _padded(line: Ints, values: Floats, lines: int, fill: float) -> Floats:
    rank = np.arange(line.size) - np.searchsorted(line, line)
    kept = rank < _MOST_ZEROS
    rows = np.full((lines, rank[kept].max(initial=-1) + 1), fill)
    rows[line[kept], rank[kept]] = values[kept]
    return rows


def _roots(f: OfXY, x: Floats, a: Floats, b: Floats, fa: Floats, fb: Floats) -> Floats:
    """A y between each a and b at which f(x, y) changes sign, by the Illinois method."""
    roots, waiting = np.where(fa == 0, a, b), np.arange(a.size)
    going = (fa != 0) & (fb != 0)
    for round_ in range(90):
        waiting, x, a, b, fa, fb = (v[going] for v in (waiting, x, a, b, fa, fb))
        if not waiting.size:
            break
        # From the nearer end, so that a root at 1e-30 keeps its digits.
        c = np.where(
            np.abs(fa) < np.abs(fb), a - fa * (b - a) / (fb - fa), b - fb * (b - a) / (fb - fa)
        )
        trusted = np.isfinite(c + fa + fb) & (round_ < 12 or round_ % 2 == 0)
        c = np.where(trusted, c, a / 2 + b / 2)
        fc = f(x, c)
        roots[waiting] = c
        going = (fc != 0) & (c != a) & (c != b)
        same = (fc > 0) == (fb > 0)
        a, fa, b, fb = np.where(same, a, b), np.where(same, fa / 2, fb), c, fc
    return roots


def _slope(f: OfXY, du: float, dv: float) -> OfXY:
    def slope(u: Floats, v: Floats) -> Floats:
        after, before = f(np.stack([u + du, u - du]), np.stack([v + dv, v - dv]))
        return np.asarray(after - before)

    return slope


def _common_zeros(f: OfXY, g: OfXY) -> Floats:
    """The u of points in the unit square where both are 0, by Newton's method from a few starts."""
    (u, v), found, step = _STARTS, [np.empty(0)], 1e-6
    with np.errstate(all="ignore"):
        for _ in range(30):
            at = u + np.array([[0], [step], [0]]), v + np.array([[0], [0], [step]])
            of_f, of_g = f(*at), g(*at)
            (fu, fv), (gu, gv) = ((of[1:] - of[0]) / step for of in (of_f, of_g))
            det = fu * gv - fv * gu
            du, dv = (of_f[0] * gv - of_g[0] * fv) / det, (of_g[0] * fu - of_f[0] * gu) / det
            u, v = u - du, v - dv
            crossing = np.abs(det) > 1e-4 * np.hypot(fu, fv) * np.hypot(gu, gv)
            arrived = np.hypot(du, dv) < 1e-10
            found.append(u[crossing & arrived & (np.abs(v - 0.5) < 0.5 + 1e-9)])
            going = crossing & ~arrived & (np.hypot(u - 0.5, v - 0.5) < 5)
            u, v = u[going], v[going]
            if not u.size:
                break
    return np.concatenate(found)
