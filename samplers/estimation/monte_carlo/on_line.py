"""h(X) for one variable X, and its exact figures."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from samplers.core.caching import remembered
from samplers.core.findings import InputError
from samplers.core.runs import Floats, Interval, Ints
from samplers.core.terms import Terms
from samplers.core.wording import describe_regions
from samplers.densities.analysis.integrals import integrate
from samplers.densities.base import Density
from samplers.densities.cells import cut_into_cells
from samplers.densities.families.catalogue import family
from samplers.densities.integrand import Integrand
from samplers.estimation import moments, sample_size
from samplers.estimation.integrand_checks import require_defined, require_representable
from samplers.estimation.monte_carlo.problem import Problem
from samplers.estimation.monte_carlo.quadrature.lines import (
    ACCURACY,
    ALONG,
    ERROR,
    PARTS,
    SIZE,
    integrate_lines,
    with_size,
)

_BLOCK = 50_000
_MOST_ATOMS = 1_000_000
_FLOOR = 1e-10  # Keeps a square smooth where it is 0 but for rounding.


@dataclass(frozen=True)
class OnLine(Problem):
    """X follows f, which is uniform if there is an `interval`. Strata are equally likely."""

    dimension = 1
    h: Integrand
    f: Density
    interval: Interval | None

    @property
    def target(self) -> Density:
        return self.f

    @property
    def sides(self) -> tuple[Interval, ...]:
        return (self.interval,) if self.interval else ()

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        return self.f.sample(n, rng)

    def at(self, u: Floats, *, mirrored: bool = False) -> Floats:
        # A million quantiles can take a second, and one NumPy call cannot be stopped.
        quantile, u = self.f.isf if mirrored else self.f.ppf, u.ravel()
        return np.concatenate([quantile(u[i : i + _BLOCK]) for i in range(0, u.size or 1, _BLOCK)])

    def require_values(self) -> None:
        try:
            require_defined(self.f, self.h)
        except InputError as error:
            if not self.interval:
                raise
            where = describe_regions(error.regions)
            message = f"h has no value at {where}. Change h or the interval."
            raise InputError(error.code, message, argument="h", regions=error.regions) from None
        require_representable(self.f, self.h)

    def mean(self) -> moments.Exact:
        return moments.mean(self.f, self.h)

    def variance(self) -> moments.Exact:
        return moments.plain_variance(self.f, self.h)

    def correlation(self, other: Self) -> float | None:
        log_unit = (self.variance().log_abs + other.variance().log_abs) / 2

        def product(x: Floats) -> tuple[Floats, Floats]:
            (a, log_a), (b, log_b) = (
                moments.deviation(p.h, p.mean().value, x) for p in (self, other)
            )
            return a * b, log_a + log_b - log_unit

        return self._expectation(product, other)

    def unexplained(self, other: Self, slope: float) -> float | None:
        mean, other_mean, sd = self.mean().value, other.mean().value, self.variance().value ** 0.5

        def square(x: Floats) -> tuple[Floats, Floats]:
            left = (self.h.values(x) - mean - slope * (other.h.values(x) - other_mean)) / sd
            return np.ones_like(x), np.log(np.where(np.isfinite(left**2), left**2, 0) + _FLOOR)

        share = self._expectation(square, other)
        return share and share - _FLOOR

    def _expectation(self, term: moments.SignedLog, other: Self) -> float | None:
        def signed_log(x: Floats) -> tuple[Floats, Floats]:
            with np.errstate(all="ignore"):
                (sign, size), log_f = term(x), self.f.logpdf(x)
                counts = (log_f > -np.inf) & (size > -np.inf)
                return np.where(counts, sign, 0.0), np.where(counts, size + log_f, -np.inf)

        found = integrate(signed_log, [self.f], knots=[*self.h.knots, *other.h.knots])
        return found.value if found.status == "finite" else None

    def antithetic_share(self) -> float | None:
        f, h, mean, sd = self.f, self.h, self.mean().value, math.sqrt(self.variance().value)

        def signed_log(u: Floats) -> tuple[Floats, Floats]:
            with np.errstate(all="ignore"):
                pair = (h.values(f.ppf(u)) - mean + h.values(f.isf(u)) - mean) / sd
                return np.ones_like(u), np.log(np.where(np.isfinite(pair), pair**2, 0) + _FLOOR)

        places = np.concatenate([f.knots, h.knots])
        if f.discrete:
            steps = f.ppf(np.linspace(1e-9, 1 - 1e-9, 2001))
            places = np.unique(np.concatenate([np.floor(places), steps, steps - 1, steps + 1]))
        levels = np.unique(np.concatenate([f.cdf(places), f.sf(places)]))
        knots = levels[(levels > 1e-30) & (levels < 0.5)].tolist()
        half = integrate(signed_log, [family("uniform", 0, 0.5)], knots=knots)
        if half.status != "finite":
            return None
        return 2 * half.value - _FLOOR if half.value > _FLOOR else 0.0

    def stratum_offsets(self, strata: int) -> Floats | None:
        mean, sd = self.mean().value, math.sqrt(self.variance().value)
        if self.f.discrete:
            return self._offsets_of_atoms(strata)
        sums = self._by_stratum(lambda _, values: values - mean, strata, 1e-3 * sd)
        if sums is None or abs(sums.sum()) > ACCURACY * sd:
            return None
        return sums * strata

    def _offsets_of_atoms(self, strata: int) -> Floats | None:
        """An atom on the edge of two strata is shared between them."""
        edges = np.arange(1, strata) / strata
        first, last = self.f.ppf([1e-30, 1 - 1 / strata])
        if not last - first < _MOST_ATOMS:
            return None
        x = np.arange(first, last + 2)
        chances = self.f.pdf(x)
        x, chances = x[chances > 0], chances[chances > 0]
        sums = np.cumsum((self.h.values(x) - self.mean().value) * chances)
        up_to_edges = np.interp(edges, np.append(0, np.cumsum(chances)), np.append(0, sums))
        return np.diff(up_to_edges, prepend=0, append=0) * strata

    def share_within(self, strata: int, offsets: Floats) -> float | None:
        mean, variance = self.mean().value, self.variance().value
        if self.f.discrete:  # Its sums are right to rounding, so their difference will do.
            return 1 - float(np.mean(offsets**2)) / variance

        def square(u: Floats, values: Floats) -> Floats:
            return (values - mean - offsets[_stratum(u, strata)]) ** 2 / variance

        sums = self._by_stratum(square, strata, 1e-12)
        return None if sums is None else float(sums.sum())

    def _by_stratum(
        self, term: Callable[[Floats, Floats], Floats], strata: int, floor: float
    ) -> Floats | None:
        """The integral of term(u, h(F⁻¹(u))) over each stratum of u."""

        def along(_: Ints, u: Floats) -> Floats:
            return with_size(term(u, self.h.values(self.at(u)).reshape(u.shape)), floor)

        levels = self.f.cdf(np.append(self.h.knots, np.ravel(self.f.pieces)))
        knots = np.union1d(levels[(levels > 1e-15) & (levels < 1 - 1e-9)], [0, 1])
        cuts = np.arange(1, strata) / strata
        sums = integrate_lines(along, knots[None], cuts, replace(ALONG, budget=2000))[:, 0]
        settled = sums[ERROR].sum() <= ACCURACY * sums[SIZE].sum() < math.inf
        return sums[PARTS][0] if settled else None

    def cells(self, *others: Self, strata: int = 1) -> tuple[Floats, Floats, Ints]:
        places = np.concatenate([self.f.knots, *(p.h.knots for p in (self, *others))])
        levels = np.append(self.f.cdf(places), np.linspace(0, 1, 4 * strata + 1))
        u, chances = cut_into_cells(family("uniform", 0, 1), levels)
        return self.at(u), chances, _stratum(u, strata)

    def terms(self) -> Terms:
        return sample_size.terms_of(self.f, self.f, self.h, False)

    @remembered
    def antithetic_terms(self) -> Terms:
        f, h = self.f, self.h
        levels = f.cdf(np.concatenate([f.knots, h.knots]))
        u, chances = cut_into_cells(family("uniform", 0, 0.5), np.minimum(levels, 1 - levels))
        with np.errstate(all="ignore"):
            return Terms(np.nan_to_num(h.values(f.ppf(u)) + h.values(f.isf(u))), chances)

    def shortfall(self, n: int) -> float:
        return sample_size.shortfall(self.f, self.f, self.h, False, n)

    def is_lopsided(self, n: int) -> bool:
        return sample_size.is_lopsided(self.f, self.f, self.h, False, n)


def _stratum(u: Floats, strata: int) -> Ints:
    return np.minimum((u * strata).astype(np.intp), strata - 1)
