"""A typed f(x, y) as the integrator and the samplers see it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import scipy
from numpy.typing import ArrayLike

from samplers.core.caching import cached_property
from samplers.core.findings import InputError
from samplers.core.runs import Floats
from samplers.formula import Formula
from samplers.formula.parsing.support_clauses import is_count
from samplers.formula.tree import Call, Node, Number, Power, Quotient, letters, walk

AXES = ("x", "y")

Point = complex
"""The point (x, y) is the complex number x + iy, so that `q + step * p` is vector arithmetic."""

Box = tuple[tuple[float, float], tuple[float, float]]
"""((lowest x, highest x), (lowest y, highest y))."""

Flags = tuple[bool, bool]
"""Whether something holds of x, and of y."""

_MAX_SWITCHES, _MAX_STRAIGHT = 8, 48
_SIZES = 10.0 ** np.arange(-9, 9.1, 1 / 3)
LADDER = np.concatenate([-_SIZES[::-1], [0.0], _SIZES])
"""Coordinates of every ordinary magnitude."""


def dot(a: Point, b: Point) -> float:
    return a.real * b.real + a.imag * b.imag


def plane_order(axis: int, along: ArrayLike, other: ArrayLike) -> tuple[ArrayLike, ArrayLike]:
    """(x, y), given the coordinate on `axis` and the other one."""
    return (other, along) if axis else (along, other)


@dataclass(frozen=True)
class Surface:
    """log f, unnormalised. It is -inf wherever f is zero, undefined or infinite.

    `smooth` promises that f has no jump or spike that only its formula could reveal.
    A coordinate that is `whole` is rounded first. That makes f a staircase, whose integral over
    each step is the value at its whole number.
    """

    formula: Formula
    is_log: bool
    smooth: bool = False
    whole: Flags = (False, False)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        # The cached closures cannot be pickled, and are quickly made again.
        return Surface, (self.formula, self.is_log, self.smooth, self.whole)

    @cached_property
    def counted(self) -> Flags:
        """Whether the formula uses each as a count, as x! does. If whole, that starts at 0."""
        return is_count(self.formula.tree, "x"), is_count(self.formula.tree, "y")

    def rounded(self, x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
        """The points at which the formula is evaluated. A count below 0 is NaN."""
        points = [np.asarray(x, dtype=float), np.asarray(y, dtype=float)]
        for axis in (0, 1):
            if self.whole[axis]:
                nearest = np.round(points[axis]) + 0.0
                points[axis] = np.where(self.counted[axis] & (nearest < 0), np.nan, nearest)
        return points[0], points[1]

    def rounded_point(self, q: Point) -> Point:
        x, y = q.real, q.imag
        return complex(
            round(x, 0) + 0 if self.whole[0] else x, round(y, 0) + 0 if self.whole[1] else y
        )

    @cached_property
    def log_f(self) -> Formula:
        return self.formula.as_log_density if self.is_log else self.formula.log()

    def log_values(self, x: ArrayLike, y: ArrayLike) -> Floats:
        x, y = self.rounded(x, y)
        values = self.log_f.values(x, y)
        if any(self.whole):
            values = np.where(np.isnan(x) | np.isnan(y), np.nan, values)
        return np.where(values < np.inf, values, -np.inf)

    def log_along(self, axis: int, along: ArrayLike, other: ArrayLike) -> Floats:
        return self.log_values(*plane_order(axis, along, other))

    @cached_property
    def log_at(self) -> Callable[[Point], float]:
        """`log_values` for one point, fast enough for a chain's loop."""
        scalar = self.log_f.scalar

        def log_at(q: Point) -> float:
            value = scalar(q.real, q.imag)
            return value if value < math.inf else -math.inf

        def on_staircase(q: Point) -> float:
            q = self.rounded_point(q)
            return log_at(q) if q.real >= lowest[0] and q.imag >= lowest[1] else -math.inf

        lowest = [0 if self.whole[axis] and self.counted[axis] else -math.inf for axis in (0, 1)]
        return on_staircase if any(self.whole) else log_at

    @cached_property
    def slopes(self) -> tuple[Formula, Formula]:
        """The derivatives of log f by x and by y."""
        return self.log_f.derivative("x"), self.log_f.derivative("y")

    @cached_property
    def gradient_at(self) -> Callable[[Point], Point]:
        """∇ log f at one point, and 0 where there is none: any force keeps a leapfrog exact."""
        by_x, by_y = (slope.scalar for slope in self.slopes)

        def gradient_at(q: Point) -> Point:
            x, y = q.real, q.imag
            gradient = complex(by_x(x, y), by_y(x, y))
            return gradient if gradient == gradient else 0j

        return gradient_at

    @cached_property
    def may_blow_up(self) -> bool:
        """False if the formula's form shows that f has no pole."""
        return not self.smooth and any(map(_may_blow_up, walk(self.formula.tree)))

    @cached_property
    def switches(self) -> tuple[Formula, ...]:
        """Formulas whose zeros are the curves on which f may jump or peak."""
        found = () if self.smooth else self.formula.switches()
        if not any(self.whole):
            return found
        # One that is 0 at every whole number, as x − floor(x) is, points at nothing. Nor does the
        # log of a probability, whose zeros lie so far out that they are only its rounding error.
        at = self.rounded([0.37, 2.91, 11.3, 47.7, 1002.1], [6.59, 0.77, 29.3, 3.1, 510.9])
        found = tuple(switch for switch in found if not np.abs(switch.values(*at)).max() < 1e-9)
        return tuple(switch for switch in found if not any(map(_is_factorial, walk(switch.tree))))

    @cached_property
    def slanted_switches(self) -> tuple[Formula, ...]:
        """The `switches` that involve both x and y, so that their zeros move from line to line."""
        x, y = np.array([[0.37], [1.91], [-2.3]]), np.array([0.59, 2.77, -1.3])
        both = []
        for switch in self.switches:
            values = np.nan_to_num(switch.values(x, y))
            if (values != values[:1]).any() and (values != values[:, :1]).any():
                both.append(switch)
        return tuple(both[:_MAX_SWITCHES])

    @cached_property
    def straight_zeros(self) -> tuple[list[float], list[float]]:
        """The x and the y at which a switch that involves only that variable is 0."""
        found: tuple[list[float], list[float]] = [], []
        for switch in self.switches[:_MAX_STRAIGHT]:
            for axis in () if switch in self.slanted_switches else (0, 1):
                zeros = zeros_along(switch, axis, LADDER, np.array([0.59]), rounds=3)
                found[axis].extend(zeros.ravel().tolist())
        return found

    @property
    def centres_and_corners(self) -> tuple[Point, ...]:
        """The `meeting_points` at which f is positive and finite."""
        return tuple(q for q in self.meeting_points if self.log_at(q) > -math.inf)

    @cached_property
    def meeting_points(self) -> tuple[Point, ...]:
        """Where a slanted switch is flat, or two are 0: the centre of an ellipse, or a corner."""
        switches = self.slanted_switches
        systems = [(switch.derivative("x"), switch.derivative("y")) for switch in switches]
        found = []
        for pair in (*systems, *combinations(switches, 2)):
            with np.errstate(all="ignore"):
                solution = scipy.optimize.root(
                    lambda q, pair=pair: [g.scalar(*q.tolist()) for g in pair], (1, 2)
                )
            if solution.success:
                found.append(complex(*solution.x))
        return tuple(found)

    def crossings(self, axis: int, grid: Floats, others: Floats, *, rounds: int) -> Floats:
        """For each line, points along `axis` at and between the zeros of the slanted switches.

        A thin strip or shell can slip between the points of `grid`, but its edges cannot. Lines
        with fewer crossings than others are padded with grid[0].
        """
        found = [np.full((len(others), 1), grid[0])]
        for switch in self.slanted_switches:
            found.append(zeros_along(switch, axis, grid, others, rounds=rounds))
        points = np.sort(np.hstack(found))
        return np.hstack([points, points[:, 1:] / 2 + points[:, :-1] / 2])

    def check_sign(self, x: Floats, y: Floats) -> None:
        """Refuse a density that is negative at any of these points, or an infinite probability."""
        x, y = (np.ravel(a) for a in np.broadcast_arrays(*self.rounded(x, y)))
        if any(self.whole):
            x, y = np.array([x, y])[:, ~np.isnan(x + y)]
            self._check_finite(x, y)
        if self.is_log:
            return
        sign, size = self.formula.signed_log(x, y)
        top = np.max(size, where=(sign > 0) & (size < np.inf), initial=-np.inf)
        # A difference that should be 0 can round to a little below it.
        negative = np.flatnonzero((sign < 0) & (size > top - 25))
        if len(negative):
            i = negative[np.argmin(np.abs(np.log(np.hypot(x[negative], y[negative]) + 1e-9)))]
            message = (
                f"The target is negative at x = {x[i]:.4g}, y = {y[i]:.4g}. If it is a "
                "log-density, say so. Otherwise multiply it by a condition such as (x > 0) "
                "that keeps it where it is positive."
            )
            raise InputError("negative-density", message, argument="target")

    def _check_finite(self, x: Floats, y: Floats) -> None:
        """A pole of a density has no area, but one at a whole number has all the mass."""
        usual = (np.abs(x) < 100) & (np.abs(y) < 100)
        poles = np.array([x, y])[:, usual][:, self.log_f.values(x[usual], y[usual]) == np.inf]
        poles = np.unique(poles, axis=1)
        places, counts = np.unique(poles[list(self.whole)], axis=1, return_counts=True)
        places = places[:, counts >= (1 if all(self.whole) else 5)]
        if places.size:
            names = [name for name, whole in zip(AXES, self.whole, strict=True) if whole]
            nearest = places[:, np.abs(places).sum(axis=0).argmin()]
            where = ", ".join(f"{k} = {v:g}" for k, v in zip(names, nearest, strict=True))
            message = (
                f"The target is infinite at {where}, so its sum is too. Multiply it by a "
                "condition that leaves this out, such as (x > 0)."
            )
            raise InputError("not-integrable", message, argument="target")


def _is_factorial(node: Node) -> bool:
    return isinstance(node, Call) and node.name in ("lgamma", "lbeta", "choose")


def _may_blow_up(node: Node) -> bool:
    match node:
        case Power(_, Number(value)) if value >= 0:
            return False
        case Call("exp" | "sqrt" | "abs" | "sin" | "cos", _):
            return False
        case Quotient(_, part) | Power(part, _) | (Call() as part):
            return any(name in AXES for name in letters(part))
    return False


def zeros_along(switch: Formula, axis: int, grid: Floats, others: Floats, *, rounds: int) -> Floats:
    """Up to four zeros of `switch` on each line, zoomed in on `rounds` times; else grid[0]."""

    def values(along: Floats, other: Floats) -> Floats:
        return switch.values(*(np.asarray(a) for a in plane_order(axis, along, other[:, None])))

    heights = values(grid, others)
    line, cell = np.nonzero(np.diff(heights > 0))
    rank = np.arange(len(line)) - np.searchsorted(line, line)
    line, cell, rank = line[rank < 4], cell[rank < 4], rank[rank < 4]
    zeros = np.full((len(others), rank.max(initial=-1) + 1), grid[0])
    if not len(line):
        return zeros
    low, high, a, b = grid[cell], grid[cell + 1], heights[line, cell], heights[line, cell + 1]
    each = np.arange(len(line))
    for _ in range(rounds):
        points = low[:, None] + (high - low)[:, None] * np.linspace(0, 1, 17)
        heights = values(points, others[line])
        cell = np.diff(heights > 0).argmax(axis=1)
        low, high = points[each, cell], points[each, cell + 1]
        a, b = heights[each, cell], heights[each, cell + 1]
    with np.errstate(all="ignore"):
        share = np.clip(np.nan_to_num(a / (a - b), nan=0.5), 0, 1)
    zeros[line, rank] = low + share * (high - low)
    return zeros
