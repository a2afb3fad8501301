"""h(X, Y) for a point that is uniform on a rectangle, and its exact figures."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from samplers.core.caching import remembered
from samplers.core.findings import InputError
from samplers.core.runs import Floats, Interval, Ints
from samplers.core.terms import Terms
from samplers.core.wording import describe_share
from samplers.densities.base import Density
from samplers.densities.families.catalogue import family
from samplers.estimation.moments import Exact
from samplers.estimation.monte_carlo.integrand_2d import Integrand2D
from samplers.estimation.monte_carlo.problem import Problem, grouped
from samplers.estimation.monte_carlo.quadrature.curves import Box, Curves, OfXY, Switch
from samplers.estimation.monte_carlo.quadrature.lines import ACCURACY
from samplers.estimation.monte_carlo.quadrature.rectangle import (
    cell_means,
    mean_over,
    weighted_points,
)
from samplers.estimation.sample_size import are_lopsided, hidden_share

_LOG_RANGE = 300  # leaves room for a sum of many squares
_FLOOR = 1e-10  # A share of the variance beside which rounding does not matter.


@dataclass(frozen=True)
class OnRectangle(Problem):
    """Each side is cut into `strata` equal parts, and the cells are numbered column by column."""

    dimension = 2
    h: Integrand2D
    box: Box

    @property
    def target(self) -> Density:
        return family("uniform", *self.box[0])

    @property
    def sides(self) -> tuple[Interval, ...]:
        return self.box

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        return self.at(rng.random((n, 2)))

    def at(self, u: Floats, *, mirrored: bool = False) -> Floats:
        start, end = np.array(self.box).T[:: -1 if mirrored else 1]
        return np.asarray(start + (end - start) * u)

    @remembered
    def require_values(self) -> None:
        points, chances, _ = self.cells()
        values, formula = self.h.values(points), self.h.formula
        with np.errstate(all="ignore"):
            logs = formula.signed_log(*points.T)[1] if formula else np.log(np.abs(values))
        missing = np.isnan(values) | ((logs == np.inf) & np.isinf(values))
        if (share := float(chances[missing].sum())) > 1e-9:
            x, y = points[missing][np.argmax(chances[missing])]
            message = (
                f"h has no value on about {describe_share(float(f'{share:.2g}'))} of the "
                f"rectangle, such as at x = {x:.3g}, y = {y:.3g}. Change the rectangle, or "
                "multiply h by a condition such as (x^2 + y^2 < 1), which makes it 0 elsewhere."
            )
            raise InputError("undefined-integrand", message, argument="h")
        top = np.max(logs, where=~missing & (chances > 1e-6), initial=-np.inf)
        if _LOG_RANGE < abs(top) < math.inf:
            message = (
                f"h reaches about exp({top:.4g}), too extreme for floating-point sums. Multiply h "
                "by a constant that brings it nearer to 1, or change the rectangle."
            )
            raise InputError("too-large", message, argument="h")

    @remembered
    def mean(self) -> Exact:
        # Taken about the median, which keeps the digits of a mean far larger than the spread.
        terms = self.terms()
        median = float(terms.values[np.searchsorted(np.cumsum(terms.chances), 0.5)])
        rest = mean_over(lambda x, y: self.h.at(x, y) - median, self._curves(), 1e-4 * abs(median))
        if not (rest.finite and rest.established):
            return rest
        cancels = abs(median + rest.value) < 1e-9 * float(terms.chances @ np.abs(terms.values))
        return _exact(0.0 if cancels else median + rest.value)

    @remembered
    def variance(self) -> Exact:
        mean = self.mean()
        if not mean.established:
            return mean
        if mean.finite:
            rounding = (1e-14 * mean.value) ** 2
            found = mean_over(lambda x, y: self._offset(x, y) ** 2, self._curves(), 1e8 * rounding)
            if found.finite:
                return _exact(0.0) if found.value <= rounding else found
        return Exact(math.inf, math.inf)

    def correlation(self, other: Self) -> float | None:
        unit = math.sqrt(self.variance().value) * math.sqrt(other.variance().value)
        return _known(
            lambda x, y: self._offset(x, y) * other._offset(x, y) / unit, self._curves(other), 1e-3
        )

    def unexplained(self, other: Self, slope: float) -> float | None:
        def square(x: Floats, y: Floats) -> Floats:
            return (self._offset(x, y) - slope * other._offset(x, y)) ** 2 / variance

        variance = self.variance().value
        return _known(square, self._curves(other), _FLOOR)

    def antithetic_share(self) -> float | None:
        (across, up), variance = map(sum, self.box), self.variance().value

        def mirrored(f: OfXY) -> OfXY:
            return lambda x, y: f(across - x, up - y)

        def square(x: Floats, y: Floats) -> Floats:
            return (self._offset(x, y) + mirrored(self._offset)(x, y)) ** 2 / variance

        own = self.h.switches
        switches = [*own, *(Switch(mirrored(switch.at), switch.uses) for switch in own)]
        share = _known(square, Curves(self.box, switches), _FLOOR)
        return 0.0 if share is not None and share < _FLOOR else share

    def stratum_offsets(self, strata: int) -> Floats | None:
        sd = math.sqrt(self.variance().value)
        offsets = cell_means(self._offset, self._curves(), strata, 1e-3 * sd)
        if offsets is None or abs(offsets.mean()) > ACCURACY * sd:
            return None
        return offsets.ravel()

    def share_within(self, strata: int, offsets: Floats) -> float | None:
        def square(x: Floats, y: Floats) -> Floats:
            return (self._offset(x, y) - offsets[self._stratum(x, y, strata)]) ** 2 / variance

        variance = self.variance().value
        shares = cell_means(square, self._curves(), strata, _FLOOR)
        return None if shares is None else float(shares.mean())

    @remembered
    def cells(self, *others: Self, strata: int = 1) -> tuple[Floats, Floats, Ints]:
        points, chances = weighted_points(self._curves(*others), strata)
        return points, chances, self._stratum(points[:, 0], points[:, 1], strata)

    @remembered
    def terms(self) -> Terms:
        points, chances, _ = self.cells()
        return grouped(self.h.values(points), chances)

    @remembered
    def antithetic_terms(self) -> Terms:
        points, chances, _ = self.cells()
        mirrored = np.sum(self.box, axis=1) - points
        with np.errstate(all="ignore"):
            return grouped(self.h.values(points) + self.h.values(mirrored), chances)

    def shortfall(self, n: int) -> float:
        terms = self.terms()
        sizes = np.abs(terms.values)
        if not (total := float(terms.chances @ sizes)) or not self.variance().value:
            return 0.0
        return hidden_share(sizes / total, terms.chances, n, centred=False)

    def is_lopsided(self, n: int) -> bool:
        return self.variance().value > 0 and are_lopsided(self.terms(), n)

    def _offset(self, x: Floats, y: Floats) -> Floats:
        return self.h.at(x, y) - self.mean().value

    @remembered
    def _curves(self, *others: Self) -> Curves:
        return Curves(self.box, [switch for p in (self, *others) for switch in p.h.switches])

    def _stratum(self, x: Floats, y: Floats, strata: int) -> Ints:
        column, row = (
            np.clip(((at - low) / (high - low) * strata).astype(np.intp), 0, strata - 1)
            for at, (low, high) in zip((x, y), self.box, strict=True)
        )
        return column * strata + row


def _exact(value: float) -> Exact:
    return Exact(value, math.log(abs(value)) if value else -math.inf)


def _known(f: OfXY, curves: Curves, floor: float) -> float | None:
    found = mean_over(f, curves, floor)
    return found.value if found.finite and found.established else None
