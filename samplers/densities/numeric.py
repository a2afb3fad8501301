"""A law known only through its log-density. Everything else about it is computed."""

import math
from collections.abc import Callable, Hashable

import numpy as np
from numpy.typing import ArrayLike

from samplers.core.caching import cached_property
from samplers.core.findings import Finding
from samplers.core.runs import Floats, Interval
from samplers.densities.analysis import bracketing
from samplers.densities.analysis.bracketing import LogFunction
from samplers.densities.analysis.cumulative import Cumulative
from samplers.densities.analysis.integrals import Integral, integrate
from samplers.densities.analysis.mass import LINE, Mass, find_mass
from samplers.densities.analysis.quadrature import quadrature
from samplers.densities.base import Density
from samplers.densities.law import Law, Scalar

#: The quantiles of a discrete law are looked up in a table of at most this many integers.
_TABLED = 100_000
#: A separate mode with this much probability is always in the window.
_VISIBLE = 0.005


def numeric_density(
    log_f: LogFunction,
    *,
    support: Interval | None = None,
    discrete: bool = False,
    knots: ArrayLike = (),
    window: Interval | None = None,
    text: str = "f",
    latex: str = "f(x)",
    scalar: Scalar | None = None,
) -> Density:
    """The law proportional to exp(log_f), which takes arrays and may give NaN off the support.

    `knots` are known jumps, kinks and peaks, and `scalar` is a faster `log_f` for one float.
    Raises `InputError` with the code `not-integrable` or `zero-density` if there is no such law.
    """
    mass = find_mass(
        lambda x: (np.ones_like(x), log_f(x)),
        support or LINE,
        discrete=discrete,
        knots=np.asarray(knots, dtype=float),
        extra=np.empty(0),
        window=window,
    )
    return NumericDensity(log_f, scalar, mass, window, text, latex)


class NumericDensity(Law):
    """A density whose mass has been found. Its CDF and moments are worked out when first needed."""

    _ppf_block = 2**20  # A table is quick, and the few u that it misses are best solved together.

    def __init__(
        self,
        log_f: LogFunction,
        scalar: Scalar | None,
        mass: Mass,
        window: Interval | None,
        text: str,
        latex: str,
    ) -> None:
        self._log_f, self._scalar = log_f, scalar
        self._mass, self._chosen_window = mass, window
        self.text, self.latex = text, latex
        self.discrete = mass.survey.function.discrete
        self.support = (mass.pieces[0][0], mass.pieces[-1][1])
        self.log_normalizer = mass.quadrature.integral.log_abs

    @property
    def _key(self) -> Hashable:
        return self._mass

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        # Powers of x can only unsettle an integral in a tail that falls slowly.
        slow = any(
            math.isinf(end.way.point) and end.asymptote.kind not in ("steep", "empty")
            for end in self._mass.survey.ends
        )
        if self._mass.findings or not slow:
            return self._mass.findings
        return unknown_moments(self._first_moment[1], lambda: self._second_moment)

    @property
    def pieces(self) -> tuple[Interval, ...]:
        return self._mass.pieces

    @cached_property
    def knots(self) -> Floats:
        return self._mass.knots

    @cached_property
    def _corners(self) -> Floats:
        found = self._mass.survey
        ragged = any(end.asymptote.kind == "ragged" for end in found.ends)
        peaks = () if ragged else found.peaks
        return np.concatenate([found.function.knots, found.poles, self._mass.bulk, peaks])

    @property
    def tail_powers(self) -> None:
        return None

    @cached_property
    def _holes(self) -> dict[float, float]:
        """The limits at points where the arithmetic gives 0/0, as sin(x)/x does at 0."""
        if self.discrete:
            return {}
        ends = [end for end in self._mass.survey.ends if end.way.outward < 0]
        holes = {
            end.way.point: end.asymptote.level
            if end.asymptote.slope == 0
            else end.asymptote.slope * math.inf
            for end in ends
            if end.asymptote.kind == "power"
        }
        with np.errstate(all="ignore"):
            missing = np.isnan(self._log_f(np.array([*holes, self.knots[0]])))
        return {x: limit for (x, limit), gone in zip(holes.items(), missing, strict=False) if gone}

    def _log(self, x: Floats) -> Floats:
        low, high = self.support
        inside = (x >= max(low, -bracketing.LARGEST)) & (x <= min(high, bracketing.LARGEST))
        if self.discrete:
            inside &= x == np.floor(x)
        if inside.all():
            out = np.array(self._log_f(x), dtype=float) if x.size else x.copy()
        else:
            out = np.full_like(x, -np.inf)
            if inside.any():
                out[inside] = self._log_f(x[inside])
        for hole, limit in self._holes.items():
            out[x == hole] = limit
        return out

    @property
    def scalar_log_typed(self) -> Scalar:
        log_f = self._scalar
        if log_f is None:
            return lambda x: float(self.log_typed(x))
        low, high = self.support
        holes, nothing = self._holes, -math.inf

        def log_typed(x: float) -> float:
            if low <= x <= high:
                value = log_f(x)
                return value if value == value else holes.get(x, nothing)
            return nothing

        return (lambda x: log_typed(x) if x % 1 == 0 else nothing) if self.discrete else log_typed

    @cached_property
    def _cumulative(self) -> Cumulative:
        deep = quadrature(self._mass.survey, deep=True)
        assert deep.panels is not None
        with np.errstate(all="ignore"):
            return Cumulative(deep.panels, deep.tails, deep.integral.log_abs, self.discrete)

    def _cdf(self, x: Floats) -> Floats:
        return self._cumulative.probability(x + 0.5 * self.discrete, upper=False)

    def _sf(self, x: Floats) -> Floats:
        return self._cumulative.probability(x + 0.5 * self.discrete, upper=True)

    def _ppf(self, u: Floats) -> Floats:
        if not self.discrete:
            return self._cumulative.ppf(u)
        first, table = self._steps
        index = np.searchsorted(table, u * (1 - 1e-14))
        x = first + index.astype(float)
        rare = np.flatnonzero((index == 0) | (index == table.size))
        if rare.size:
            k = np.ceil(self._cumulative.exact_ppf(u[rare]) - 0.5)
            x[rare] = k - (self._cdf(k - 1) >= u[rare] * (1 - 1e-14))
        return x

    def solved_ppf(self, u: Floats) -> Floats:
        """`ppf` of a continuous law without its table: more exact, and quicker for a few u."""
        with np.errstate(all="ignore"):
            return self._quantile(self._cumulative.exact_ppf, u, self.support)

    def _isf(self, u: Floats) -> Floats:
        x = self._cumulative.quantile(u, upper=True)
        if not self.discrete:
            return x
        k = np.ceil(x - 0.5)
        return k - (self._sf(k - 1) <= u * (1 + 1e-14))

    @cached_property
    def _steps(self) -> tuple[float, Floats]:
        """An integer below the bulk, and the CDF from there on."""
        low, middle, high = self._cumulative.exact_ppf(np.array([1e-6, 0.5, 1 - 1e-6]))
        first = float(np.floor(max(low, middle - _TABLED / 2))) - 1
        count = min(high - first + 2, _TABLED)
        return first, np.maximum.accumulate(self._cdf(first + np.arange(count)))

    def _moment(self, centre: float, power: int) -> Integral:
        def term(x: Floats) -> tuple[Floats, Floats]:
            return np.sign(x - centre) ** power, power * np.log(np.abs(x - centre)) + self.logpdf(x)

        moment = integrate(term, [self], knots=[centre])
        return (self._divergence(power) or moment) if moment.status == "unknown" else moment

    def _divergence(self, power: int) -> Integral | None:
        """A moment's divergence, read from f's own tails where rounding hides the integrand's."""
        far = [end for end in self._mass.survey.ends if math.isinf(end.way.point)]
        slow = [end for end in far if end.asymptote.kind not in ("steep", "empty")]
        if any(end.asymptote.kind != "power" or end.asymptote.doubt > 1e-3 for end in slow):
            return None
        heavy = [
            e.way.point for e in slow if e.asymptote.times_power(power + 1).status == "divergent"
        ]
        value = sum(point**power for point in heavy)
        return Integral(value, math.inf, "divergent", heavy[0]) if heavy else None

    @cached_property
    def _first_moment(self) -> tuple[float, Integral]:
        # Measure from the bulk if that is far from 0, so that the error scales with the spread.
        low, high = self._mass.bulk
        centre = 0.0
        if high - low < 0.01 * abs(low) or (self.discrete and high - low == 1):
            near = [end for end in self.support if abs(end - low) <= 4 * (high - low)]
            centre = near[0] if near else (low + high) / 2
        return centre, self._moment(centre, 1)

    @cached_property
    def _second_moment(self) -> Integral:
        return self._moment(self.mean, 2)

    @property
    def mean(self) -> float:
        centre, moment = self._first_moment
        return centre + moment.value

    @property
    def variance(self) -> float:
        return self._second_moment.value if math.isfinite(self.mean) else math.nan

    def _natural_window(self) -> Interval:
        low, high = super()._natural_window()
        x, _, level = self._mass.survey.scan
        bounds = np.concatenate([[0], self.cdf(x[_dips(level)]), [1]])
        basins = np.flatnonzero(np.diff(bounds) > _VISIBLE)
        if basins.size > 1:
            first, last = (self._frame(*bounds[i : i + 2]) for i in basins[[0, -1]])
            low = low if low == self.support[0] else first[0]
            high = high if high == self.support[1] else last[1]
        else:  # With a tail such as x^-1.05, even the central 90% would hide the shape.
            q25, q50, q75 = self.ppf([0.25, 0.5, 0.75]).tolist()
            reach = 200 * max(min(q50 - q25, q75 - q50), self.discrete)
            for end in self._mass.survey.ends:
                if math.isinf(end.way.point) and end.asymptote.kind in ("power", "log") and reach:
                    low = max(low, q50 - reach) if end.way.point < 0 else low
                    high = min(high, q50 + reach) if end.way.point > 0 else high
        return (float(np.floor(low)), float(np.ceil(high))) if self.discrete else (low, high)

    def _frame(self, start: float, stop: float) -> Interval:
        """A window for the mode that holds the probability from `start` to `stop`."""
        shares = np.array([4e-4, 0.25, 0.75, 1 - 4e-4])
        low, q25, q75, high = self.ppf(start + (stop - start) * shares).tolist()
        reach = 4 * (q75 - q25) + self.discrete
        return max(low, q25 - reach), min(high, q75 + reach)

    def __repr__(self) -> str:
        options = options_text(self.support, discrete=self.discrete, window=self._chosen_window)
        return f"samplers.density({self.text}{options})"


def unknown_moments(first: Integral, second: Callable[[], Integral]) -> tuple[Finding, ...]:
    """The finding, if the integral for the mean or that for the variance is not settled."""
    if first.status == "unknown":
        return (_unknown("mean and variance", "the figures given for them are"),)
    if math.isfinite(first.value) and second().status == "unknown":
        return (_unknown("variance", "the figure given for it is"),)
    return ()


def _unknown(moments: str, figures: str) -> Finding:
    message = (
        f"Could not establish the density's {moments}: a tail falls too slowly or too unevenly to "
        f"tell, so {figures} a best effort and may be far off. A finite support would settle it."
    )
    return Finding("moments-unknown", message)


def options_text(support: Interval, **options: object) -> str:
    """The options that are set, as keyword arguments that need no import."""
    if support != LINE:
        ends = tuple(end if math.isfinite(end) else str(end) for end in support)
        options = {"support": ends, **options}
    return "".join(f", {name}={value!r}" for name, value in options.items() if value)


def _dips(level: Floats) -> np.ndarray:
    """The indices of local minima that lie clearly below something on either side."""
    left, right = np.maximum.accumulate(level), np.maximum.accumulate(level[::-1])[::-1]
    lowest = (level[1:-1] < level[:-2]) & (level[1:-1] <= level[2:])
    return np.flatnonzero(lowest & (level < np.minimum(left, right) - 0.2)[1:-1]) + 1
