"""A SciPy distribution that none of our families matches, checked before it is believed."""

import math
from collections.abc import Callable, Hashable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from samplers.core.caching import cached_property
from samplers.core.findings import Finding, InputError
from samplers.core.logs import exp
from samplers.core.runs import Floats, Interval
from samplers.densities.analysis.bracketing import ulp
from samplers.densities.analysis.integrals import Integral, integrate
from samplers.densities.analysis.quadrature import ACCEPTABLE_ERROR
from samplers.densities.analysis.scan_points import scan_points
from samplers.densities.base import Density
from samplers.densities.law import KNOT_LEVELS, Law, Scalar, bad_parameter
from samplers.densities.numeric import unknown_moments
from samplers.densities.numerical_inversion import Inverted, bisected
from samplers.densities.sources.from_callable import from_callable
from samplers.densities.sources.scipy_objects import SciPyObject
from samplers.densities.sources.tabulated import tabulated

#: The tail probabilities at which SciPy's functions are compared with its density.
_LEVELS = np.concatenate([KNOT_LEVELS[:6], np.linspace(0.0051, 0.9949, 67)])
_FAR_LEVELS = np.array([1e-100, 1e-30, 1e-20])
_LANDMARKS = np.concatenate([_LEVELS[3:], 1 - _LEVELS[3:6]])
_AGREEMENT = 1e-6


def checked_law(outside: SciPyObject, window: Interval | None) -> Law:
    """The law that the object's density defines, or its CDF if it has nothing else."""
    has_cdf = outside.has_formula("cdf")
    if not (has_cdf or outside.has_formula("pdf")):
        name = "_pmf" if outside.discrete else "_pdf"
        raise InputError("bad-density", f"{outside.name} has no density. Give its class a {name}.")
    if not outside.has_formula("pdf"):
        return LawOfCdf(outside)
    # In SciPy's own catalogue the law is sound, but its arithmetic may fail at odd parameters.
    spare_cdf = has_cdf and outside.is_catalogued and not outside.is_costly
    try:
        engine = _analysed(outside, window)
    except InputError as error:
        if spare_cdf:
            return LawOfCdf(outside)
        if outside.is_catalogued:
            raise _beyond_scipy(outside) from error
        error.message = (
            f"{outside.name} is no distribution as it stands. {error.message} A SciPy class takes "
            "its support as a= and b=, and its log as _logpdf or _logpmf."
        )
        raise
    if spare_cdf and abs(engine.log_normalizer) > ACCEPTABLE_ERROR:
        quartiles = engine.ppf([0.25, 0.75])
        between = np.diff(engine.cdf(quartiles)) * exp(engine.log_normalizer)
        if np.allclose(np.diff(outside.ask("cdf", quartiles)), between, rtol=_AGREEMENT, atol=0):
            return LawOfCdf(outside)  # The two differ only at an end, where floats give out.
    return LawOfDensity(outside, engine)


def _beyond_scipy(outside: SciPyObject) -> InputError:
    return bad_parameter(
        f"SciPy cannot compute {outside.name} at these parameters: what it returns is no "
        "distribution. Choose less extreme ones, or type the density as a formula."
    )


def _analysed(outside: SciPyObject, window: Interval | None) -> Density:
    """What our own engine makes of the object's density."""
    function, log = outside.density()
    hints = np.empty(0)
    if outside.is_costly:
        function = tabulated(function, outside.support, outside.loc, outside.scale)
    else:
        hints = _landmarks(outside)
    return from_callable(
        function,
        outside.support,
        log=log,
        discrete=outside.discrete,
        window=window,
        knots=outside.jumps,
        extra=hints,
        name=outside.name,
    )


def _landmarks(outside: SciPyObject) -> Floats:
    """Where the object says that its mass is. A scan about 0 could step over a narrow peak."""
    points = np.empty(0)
    if outside.has_formula("ppf"):
        points = outside.ask("ppf", _LANDMARKS)
    elif outside.has_formula("cdf") and (outside.is_mixture or not outside.is_catalogued):
        # In SciPy's catalogue, such a CDF is often an integral in disguise.
        points = bisected(lambda x: outside.ask("cdf", x), _LANDMARKS, outside.support)
    if (outside.loc, outside.scale) != (0, 1):
        points = np.r_[points, outside.loc + outside.scale * scan_points((-1e3, 1e3))]
    return points[np.abs(points) < 1e15 if outside.discrete else np.isfinite(points)]


class _SciPyLaw(Law):
    def __init__(self, outside: SciPyObject) -> None:
        self.outside, self.support, self.discrete = outside, outside.support, outside.discrete
        self.text = outside.call
        letters = "".join(c if c.isascii() and c.isalnum() else " " for c in outside.name)
        self.latex = rf"\text{{SciPy's {letters[:40]}}}"
        self.convention = "as SciPy defines it"

    def _ask(self, method: str, x: Floats) -> Floats:
        out, finite = np.full_like(x, np.nan), np.isfinite(x)
        out[finite] = self.outside.ask(method, x[finite])
        return out

    @property
    def tail_powers(self) -> None:
        return None

    @property
    def _key(self) -> Hashable:
        return id(self.outside.source)

    def __repr__(self) -> str:
        return f"samplers.density({self.text})"


class LawOfDensity(_SciPyLaw):
    """The density decides. SciPy's other functions serve where they are formulas that match it."""

    def __init__(self, outside: SciPyObject, engine: Density) -> None:
        super().__init__(outside)
        # Where a density of SciPy's own reads 0 inside its support, it has only lost its digits.
        whole = outside.is_catalogued and not outside.jumps.size
        self._engine, self._pieces = engine, (self.support,) if whole else engine.pieces
        self.support = (self._pieces[0][0], self._pieces[-1][1])
        self._adds_up = abs(engine.log_normalizer) < ACCEPTABLE_ERROR
        self.log_normalizer = engine.log_normalizer
        if abs(engine.log_normalizer) < _AGREEMENT / 100:
            self.log_normalizer = 0.0
        if not self._adds_up:
            self.convention = f"SciPy's density, divided by its total of {self._total}"

    @property
    def _total(self) -> str:
        log = self._engine.log_normalizer
        return f"{math.exp(log):.6g}" if abs(log) < 700 else f"e^{log:.6g}"

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        if self._adds_up or not self.outside.is_catalogued:
            return self._engine.findings
        message = (
            f"SciPy's density for {self.outside.name[:40]} adds up to {self._total}, not 1, so it "
            "is inaccurate at these parameters. It was rescaled, but exact figures may be off."
        )
        return (Finding("not-established", message),)

    @cached_property
    def believed(self) -> frozenset[str]:
        """Those of SciPy's cdf, sf, ppf and isf that are quick and match the density."""
        outside = self.outside
        if outside.is_costly or not (outside.has_formula("cdf") and outside.has_formula("ppf")):
            return frozenset()
        engine, levels, found = self._engine, np.r_[_FAR_LEVELS, _LEVELS], set()
        for tail, inverse in (("cdf", "ppf"), ("sf", "isf")):
            probability, x = getattr(engine, tail), getattr(engine, inverse)(levels)
            if self._matches(probability, x, self._ask(tail, x), 0):
                found.add(tail)
            if self._matches(probability, self._ask(inverse, _LEVELS), _LEVELS, 1):
                found.add(inverse)
        return frozenset(found)

    def _matches(self, tail: Callable[[Floats], Floats], x: Floats, p: Floats, step: int) -> bool:
        """Whether `tail` is p at x, within rounding. On the integers, or up to a `step` before."""
        before, after = (x - step, x) if self.discrete else (x - 8 * ulp(x), x + 8 * ulp(x))
        least, most = np.sort([tail(before), tail(after)], axis=0)
        return bool(((p >= least * (1 - _AGREEMENT)) & (p <= most * (1 + _AGREEMENT))).all())

    def _answer(self, method: str, x: Floats) -> Floats:
        ours = getattr(self._engine, method)
        if method not in self.believed:
            return np.array(ours(x))
        out = self._ask(method, x)
        if (failed := ~np.isfinite(out)).any():
            out[failed] = ours(x[failed])
        return out

    def _log(self, x: Floats) -> Floats:
        return np.array(self._engine.log_typed(x))

    @property
    def scalar_log_typed(self) -> Scalar:
        if self.outside.is_costly:
            return lambda x: float(self.log_typed(x))
        return self._engine.scalar_log_typed

    def _cdf(self, x: Floats) -> Floats:
        return self._answer("cdf", x)

    def _sf(self, x: Floats) -> Floats:
        return self._answer("sf", x)

    def _ppf(self, u: Floats) -> Floats:
        return self._answer("ppf", u)

    def _isf(self, u: Floats) -> Floats:
        return self._answer("isf", u)

    # SciPy's formulas for moments are often used outside the range in which they hold.

    @property
    def mean(self) -> float:
        return self._engine.mean

    @property
    def variance(self) -> float:
        return self._engine.variance

    @property
    def pieces(self) -> tuple[Interval, ...]:
        return self._pieces

    @property
    def _corners(self) -> ArrayLike:
        return self._engine.knots


class LawOfCdf(_SciPyLaw, Inverted):
    """The CDF decides: the object has no density of its own, or it cannot be integrated."""

    def __init__(self, outside: SciPyObject) -> None:
        super().__init__(outside)
        if self._rises_from_0_to_1():
            return
        if outside.is_catalogued:
            raise _beyond_scipy(outside)
        raise InputError(
            "bad-density",
            f"The CDF of {outside.name} must rise from 0 to 1 over its support, but it does not. "
            "Check its _cdf, and the ends a= and b=.",
        )

    def _rises_from_0_to_1(self) -> bool:
        x = np.unique(scan_points(self.support))
        p = self._ask("cdf", x)
        p = p[~np.isnan(p)]
        if not (p.size and (np.diff(np.r_[0, p.clip(-1, 2), 1]) > -1e-9).all()):
            return False
        # A pole of a sound law can hold much of the mass within the last float.
        return self.outside.is_catalogued or bool(
            (p[0] < 1e-3 or self.discrete) and p[-1] > 1 - 1e-3
        )

    @cached_property
    def _quartiles(self) -> Floats:
        return bisected(self.cdf, np.array([0.25, 0.5, 0.75]), self.support)

    def _log_slope(self, x: Floats) -> Floats:
        low, middle, high = self._quartiles
        step = np.maximum(1e-5 * (high - low + np.abs(x - middle)), 64 * ulp(x))
        a, b = np.clip([x - step, x + step], *self.support)
        rise = np.where(x < middle, self.cdf(b) - self.cdf(a), self.sf(a) - self.sf(b))
        return np.where(x == np.clip(x, *self.support), np.log(rise / (b - a)), -np.inf)

    @cached_property
    def _density_holds(self) -> bool:
        """Whether SciPy has a density of its own that is the slope of the CDF."""
        if self.discrete or not self.outside.has_formula("pdf"):
            return self.discrete
        x = self._quartiles
        return bool((np.abs(self._ask("logpdf", x) - self._log_slope(x)) < 1e-2).any())

    def _log(self, x: Floats) -> Floats:
        if not self._density_holds:
            return self._log_slope(x)
        return self._ask("logpmf" if self.discrete else "logpdf", x)

    @property
    def scalar_log_typed(self) -> Scalar:
        return lambda x: float(self.log_typed(x))

    def _cdf(self, x: Floats) -> Floats:
        return self._ask("cdf", x)

    def _sf(self, x: Floats) -> Floats:
        return self._ask("sf", x)

    @cached_property
    def _table_nodes(self) -> Floats:
        return bisected(self.cdf, np.r_[KNOT_LEVELS[1:], 1 - KNOT_LEVELS[1:]], self.support)

    def _beyond(self, x: Floats) -> Floats:
        """The log of the probability on the far side of x from the median."""
        return np.log(np.where(x >= self._quartiles[1], self.sf(x), self.cdf(x)))

    def _moment(self, power: int, levels: list[float]) -> Integral:
        """E (X - median)^power, from the probability beyond each x. An integer x stands for x + ½.

        1 - F has no digits far out, so each tail goes on as the power law through two `levels`.
        """
        origin, tails = self._quartiles[1] - self.discrete / 2, []
        for end, points in zip(self.support, (self.ppf(levels), self.isf(levels)), strict=True):
            logs, gaps = self._beyond(points), points - origin
            slope = float(np.diff(logs)[0] / np.log(gaps[1] / gaps[0]))
            if math.isinf(end) and math.isfinite(slope):
                whole = abs(slope - round(slope)) < 1e-4
                tails.append((gaps[1], logs[1], round(slope) if whole else slope))

        def term(x: Floats) -> tuple[Floats, Floats]:
            gap, beyond = x - origin, self._beyond(x)
            for last, log, slope in tails:
                beyond = np.where(gap / last > 1, log + slope * np.log(gap / last), beyond)
            return np.sign(gap) ** power, np.log(power * np.abs(gap) ** (power - 1)) + beyond

        return integrate(term, [self], knots=[origin, *(origin + tail[0] for tail in tails)])

    def _checked_moment(self, power: int) -> Integral:
        """It is unknown if it depends on where the power law takes over."""
        with np.errstate(all="ignore"):
            moment, check = self._moment(power, [1e-9, 1e-11]), self._moment(power, [1e-8, 1e-10])
        slack = ACCEPTABLE_ERROR * float(np.ptp(self._quartiles)) ** power
        same = np.isclose(moment.value, check.value, ACCEPTABLE_ERROR, slack, equal_nan=True)
        return moment if same else replace(moment, status="unknown")

    @cached_property
    def _moments(self) -> tuple[float, Integral, Integral]:
        return float(self._quartiles[1]), self._checked_moment(1), self._checked_moment(2)

    @property
    def mean(self) -> float:
        median, first, _ = self._moments
        return median + first.value

    @property
    def variance(self) -> float:
        _, first, second = self._moments
        return second.value - first.value**2 if math.isfinite(first.value) else math.nan

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        _, first, second = self._moments
        return unknown_moments(first, lambda: second)
