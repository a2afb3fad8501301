"""The exact mean of h under f, and the exact per-draw variance of its estimators.

Plain Monte Carlo is the case g = f. Everything is integrated in logs and cached on the densities.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from samplers.core.caching import remembered
from samplers.core.logs import exp
from samplers.core.runs import Bools, Floats, Interval
from samplers.densities.analysis.integrals import Integral, integrate
from samplers.densities.base import Density
from samplers.densities.integrand import Integrand, integrand
from samplers.proposals.coverage import uncovered
from samplers.proposals.underflow import growing_end

SignedLog = Callable[[Floats], tuple[Floats, Floats]]

# Relative to the terms that cancelled, a result below this is the error of quadrature: it is 0.
_NOISE = 1e-10


@dataclass(frozen=True)
class Exact:
    """An exact figure and its log, which outlives an overflow or underflow of the value."""

    value: float
    log_abs: float
    #: Where the integral diverges, if it does. It may be ±inf.
    diverges_at: float | None = None
    established: bool = True

    @property
    def finite(self) -> bool:
        return self.log_abs < math.inf


def _exact(integral: Integral) -> Exact:
    if integral.status == "divergent":
        return Exact(integral.value, math.inf, integral.where)
    return Exact(integral.value, integral.log_abs, established=integral.status == "finite")


def _from_log(log_value: float, established: bool = True) -> Exact:
    return Exact(exp(log_value), log_value, established=established)


def deviation(h: Integrand, centre: float, x: Floats) -> tuple[Floats, Floats]:
    """The sign and log size of h(x) − centre."""
    if centre == 0:
        return h.signed_log(x)
    with np.errstate(all="ignore"):
        difference = h.values(x) - centre
        sign, size = np.sign(difference), np.log(np.abs(difference))
    if np.isfinite(difference).all():
        return sign, size
    far_sign, far_size = h.signed_log(x)
    usable = np.isfinite(difference)
    return np.where(usable, sign, far_sign), np.where(usable, size, far_size)


@dataclass(frozen=True)
class Reach:
    """Where a proposal can land, as far as a target is concerned. By default, everywhere.

    Most integrals here need no more of g than this, so they are not redone as its rate moves.
    """

    interval: Interval = (-math.inf, math.inf)
    #: The proposal itself, if it may have holes.
    law: Density | None = None

    def holds(self, x: Floats) -> Bools:
        if self.law is not None:
            return self.law.log_typed(x) > -np.inf
        return (x >= self.interval[0]) & (x <= self.interval[1])

    def guides(self, f: Density, h: Integrand) -> tuple[list[Density], list[float]]:
        """The laws and the further knots that guide a search of h·f within this reach."""
        laws = [f] if self.law is None else [f, self.law]
        return laws, [*h.knots, *filter(math.isfinite, self.interval)]


EVERYWHERE = Reach()


def reach(f: Density, g: Density) -> Reach:
    if g == f or not uncovered(f, g).regions:
        return EVERYWHERE
    return Reach(law=g) if g.discrete or len(g.pieces) > 1 else Reach(g.pieces[0])


def _against(f: Density, h: Integrand, term: SignedLog, within: Reach = EVERYWHERE) -> Exact:
    """∫ term · f, over a proposal's reach."""

    def signed_log(x: Floats) -> tuple[Floats, Floats]:
        log_f = f.logpdf(x)
        with np.errstate(all="ignore"):
            sign, size = term(x)
            # The integral does not see what h does where there is no mass.
            counts = (log_f > -np.inf) & (size != -np.inf)
            if within is not EVERYWHERE:
                counts &= within.holds(x)
            return np.where(counts, sign, 0.0), np.where(counts, size + log_f, -np.inf)

    laws, knots = within.guides(f, h)
    return _integral(signed_log, laws, knots)


def _integral(signed_log: SignedLog, laws: list[Density], knots: Sequence[float]) -> Exact:
    found = _exact(integrate(signed_log, laws, knots=knots))
    if found.finite and (end := growing_end(lambda x: signed_log(x)[1], laws, integral=True)):
        return Exact(math.nan, math.inf, end)
    return found


def mean_size(f: Density, g: Density, h: Integrand, centre: float = 0.0) -> Exact:
    """∫ |h − centre| f over where g > 0. The expectation exists when this is finite."""
    return _mean_size(f, h, centre, reach(f, g))


@remembered
def _mean_size(f: Density, h: Integrand, centre: float, within: Reach) -> Exact:
    return _against(f, h, lambda x: (np.ones_like(x), deviation(h, centre, x)[1]), within)


@remembered
def mean(f: Density, h: Integrand) -> Exact:
    """E h(X) under f: ±inf or NaN if it does not exist."""
    first = _against(f, h, h.signed_log)
    if not first.finite or first.value == 0:
        return first
    if first.log_abs < mean_size(f, f, h).log_abs + math.log(_NOISE):
        return Exact(0.0, -math.inf, established=first.established)
    if not math.isfinite(first.value):
        return first
    # A second pass about the first answer keeps the digits of a mean far larger than the spread.
    value = first.value + _against(f, h, lambda x: deviation(h, first.value, x)).value
    return Exact(value, first.log_abs, established=first.established)


def log_coverage(f: Density, g: Density) -> float:
    """Log of the target's mass where g > 0."""
    within = reach(f, g)
    return 0.0 if within is EVERYWHERE else _mean_size(f, integrand("1"), 0.0, within).log_abs


def limit(f: Density, g: Density, h: Integrand, self_normalized: bool) -> Exact:
    """What the estimate converges to. It differs from `mean` only if g misses some of f."""
    if (within := reach(f, g)) is EVERYWHERE:
        return mean(f, h)
    return _partial_mean(f, h, within, log_coverage(f, g) if self_normalized else 0.0)


@remembered
def _partial_mean(f: Density, h: Integrand, within: Reach, log_share: float) -> Exact:
    def term(x: Floats) -> tuple[Floats, Floats]:
        sign, size = h.signed_log(x)
        return sign, size - log_share

    first = _against(f, h, term, within)
    if not log_share or not 0 < abs(first.value) < math.inf:
        return first
    # As in `mean`. An h that is constant within reach is then that very constant.
    left = _against(f, h, lambda x: deviation(h, first.value, x), within)
    rest = math.copysign(exp(left.log_abs - log_share), left.value)
    return Exact(first.value + rest, first.log_abs, established=first.established)


@remembered
def plain_variance(f: Density, h: Integrand) -> Exact:
    """Var h(X) under f."""
    return variance(f, f, h, True)


@remembered
def variance(f: Density, g: Density, h: Integrand, self_normalized: bool) -> Exact:
    """v such that the estimate from n draws of g has variance v/n, for large n if self-normalised.

    Simple: ∫ h²f²/g − μ². Self-normalised: ∫ (h − μ)² f²/g.
    """
    if g == f and not self_normalized:  # Every weight is 1, and the centred form keeps its digits.
        return plain_variance(f, h)
    mu = limit(f, g, h, self_normalized)
    if not mu.finite:
        return Exact(math.inf, math.inf, mu.diverges_at)
    centre = mu.value if self_normalized and math.isfinite(mu.value) else 0.0

    plain = g == f

    def signed_log(x: Floats) -> tuple[Floats, Floats]:
        log_f = f.logpdf(x)
        log_g = log_f if plain else g.logpdf(x)
        with np.errstate(all="ignore"):
            size = 2 * deviation(h, centre, x)[1] + (0.0 if plain else log_f - log_g) + log_f
        return np.ones_like(x), np.where((log_f > -np.inf) & (log_g > -np.inf), size, -np.inf)

    second = _integral(signed_log, [f] if plain else [f, g], h.knots)
    if not second.finite:
        return Exact(math.inf, math.inf, second.diverges_at)
    least = 2 * mean_size(f, g, h, centre).log_abs  # by the Cauchy–Schwarz inequality
    if second.log_abs < least - 1:
        return _from_log(least, established=False)
    if second.log_abs == -math.inf:
        return second
    if self_normalized:
        if second.log_abs < 2 * (mu.log_abs + math.log(1e-15)):
            return _from_log(-math.inf)  # h is constant, but for rounding.
        return _from_log(second.log_abs - 2 * log_coverage(f, g), second.established)
    left = -math.expm1(min(0.0, 2 * mu.log_abs - second.log_abs))
    if left < 1e-3:
        return _small_variance(f, g, h, mu)
    return _from_log(second.log_abs + math.log(left), second.established)


def ess_share(f: Density, g: Density) -> float:
    """(E w)² / E w² for the weights w = f/g: the limit of ESS/n."""
    one = integrand("1")
    log_mean = log_coverage(f, g)
    if log_mean == -math.inf:
        return 0.0
    return float(np.exp(-np.logaddexp(0, variance(f, g, one, False).log_abs - 2 * log_mean)))


def _small_variance(f: Density, g: Density, h: Integrand, mu: Exact) -> Exact:
    """μ² ∫ (hf/(gμ) − 1)² g, for when ∫ h²f²/g − μ² would lose its digits."""
    mu_sign = math.copysign(1.0, mu.value)

    def signed_log(x: Floats) -> tuple[Floats, Floats]:
        sign, log_h = h.signed_log(x)
        log_f, log_g = f.logpdf(x), g.logpdf(x)
        with np.errstate(all="ignore"):
            size = np.where(log_f > -np.inf, log_h + log_f - log_g - mu.log_abs, -np.inf)
            off = np.abs(np.where(size > -np.inf, mu_sign * sign * np.exp(size), 0.0) - 1)
            # The floor keeps the integrand smooth where the difference is only rounding.
            log_square = np.where(size > 40, 2 * size, np.log(off**2 + floor))
            return np.ones_like(x), np.where(log_g > -np.inf, log_square + log_g, -np.inf)

    floor = 1e-12
    relative = integrate(signed_log, [g, f], knots=h.knots).value - floor
    return _from_log(2 * mu.log_abs + math.log(relative) if relative > floor / 100 else -math.inf)
