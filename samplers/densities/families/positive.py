"""Families on a half-line: gamma and Weibull with their special cases, log-normal and Pareto."""

import math
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from samplers.core.runs import Floats
from samplers.densities.families.family import Family, Slot, log_at_zero, reciprocal, times_log
from samplers.densities.families.incomplete_gamma import LARGE_SHAPE, gamma_tail
from samplers.densities.law import Scalar, bad_parameter, check_resolved
from samplers.densities.numerical_inversion import Inverted

_HALF_LINE = (0.0, math.inf)


def _exp(value: float) -> float:
    """e^value, or inf if that is too large for a double."""
    return math.exp(value) if value < 709.78 else math.inf


class Gamma(Family, Inverted):
    name, title = "gamma", "Gamma"
    slots: ClassVar[tuple[Slot, ...]] = (
        Slot("shape", "shape", None, ("alpha", "a", "k")),
        Slot("rate", "scale", 1, ("beta", "lambda", "lam", "b"), {"scale": reciprocal}),
    )
    support = _HALF_LINE

    def _set_up(self, shape: float, rate: float) -> None:
        self.shape, self.rate = shape, rate
        self._constant = shape * math.log(rate) - math.lgamma(shape)

    def _log(self, x: Floats) -> Floats:
        out = times_log(self.shape - 1, x)
        out -= self.rate * x
        out += self._constant
        return out

    def log_change(self, anchor: float, step: Floats) -> Floats:
        return special.xlog1py(self.shape - 1, step / anchor) - self.rate * step

    @property
    def scalar_log_typed(self) -> Scalar:
        power, rate, constant = self.shape - 1, self.rate, self._constant
        at_zero, log, inf = log_at_zero(power, constant), math.log, math.inf

        def log_density(x: float) -> float:
            if 0 < x < inf:
                return power * log(x) - rate * x + constant
            return at_zero if x == 0 else -inf

        return log_density

    def _cdf(self, x: Floats) -> Floats:
        return gamma_tail(self.shape, self.rate * x, upper=False)

    def _sf(self, x: Floats) -> Floats:
        return gamma_tail(self.shape, self.rate * x, upper=True)

    def _ppf(self, u: Floats) -> Floats:
        if self.shape > LARGE_SHAPE:
            return super()._ppf(u)
        return special.gammaincinv(self.shape, u) / self.rate

    def _isf(self, u: Floats) -> Floats:
        if self.shape > LARGE_SHAPE:
            return super()._isf(u)
        return special.gammainccinv(self.shape, u) / self.rate

    @property
    def _table_nodes(self) -> Floats:
        return self.mean + math.sqrt(self.variance) * np.array([-40, -8, 8, 40])

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        return rng.gamma(self.shape, 1 / self.rate, n)

    @property
    def mean(self) -> float:
        return self.shape / self.rate

    @property
    def variance(self) -> float:
        return self.shape / self.rate**2

    @property
    def _corners(self) -> ArrayLike:
        return (self.shape - 1) / self.rate


class ChiSquare(Gamma):
    name, title = "chi-square", "ChiSquare"
    slots = (Slot("df", "shape", None, ("nu", "dof", "k", "n")),)

    def _set_up(self, df: float) -> None:  # type: ignore[override]
        super()._set_up(df / 2, 0.5)


class Exponential(Gamma):
    name, title = "exponential", "Exponential"
    slots = (
        Slot("rate", "scale", 1, ("lambda", "lam"), {"scale": reciprocal, "mean": reciprocal}),
    )

    def _set_up(self, rate: float) -> None:  # type: ignore[override]
        super()._set_up(1.0, rate)

    def _log(self, x: Floats) -> Floats:
        out = x * -self.rate
        out += self._constant
        np.putmask(out, x < 0, -np.inf)
        return out

    def _cdf(self, x: Floats) -> Floats:
        return -np.expm1(-self.rate * x)

    def _sf(self, x: Floats) -> Floats:
        return np.exp(-self.rate * x)

    def _ppf(self, u: Floats) -> Floats:
        return -np.log1p(-u) / self.rate

    def _isf(self, u: Floats) -> Floats:
        return -np.log(u) / self.rate


class LogNormal(Family):
    name, title = "log-normal", "LogNormal"
    slots = (
        Slot("meanlog", "location", 0, ("mu", "mean")),
        Slot("sdlog", "scale", 1, ("sigma", "sd", "s"), {"var": math.sqrt}),
    )
    remark = "both describe log X, not X"
    support = _HALF_LINE

    def _set_up(self, mu: float, sigma: float) -> None:
        if abs(mu) > 230 or sigma > 50:
            raise bad_parameter(
                "LogNormal's numbers are the mean and sd of log X, and these put X beyond what a "
                "computer's numbers can hold. Keep meanlog within ±230 and sdlog at most 50."
            )
        check_resolved(self.title, math.exp(mu), math.exp(mu) * sigma)
        self.mu, self.sigma = mu, sigma
        self._constant = -math.log(sigma * math.sqrt(2 * math.pi))

    def _log(self, x: Floats) -> Floats:
        y = np.log(x)
        return self._constant - y - 0.5 / self.sigma**2 * (y - self.mu) ** 2

    @property
    def scalar_log_typed(self) -> Scalar:
        mu, curvature, constant = self.mu, 0.5 / self.sigma**2, self._constant
        log, inf = math.log, math.inf

        def log_density(x: float) -> float:
            if x > 0:
                y = log(x)
                return constant - y - curvature * (y - mu) * (y - mu)
            return -inf

        return log_density

    def _cdf(self, x: Floats) -> Floats:
        return special.ndtr((np.log(x) - self.mu) / self.sigma)

    def _sf(self, x: Floats) -> Floats:
        return special.ndtr((self.mu - np.log(x)) / self.sigma)

    def _ppf(self, u: Floats) -> Floats:
        return np.exp(self.mu + self.sigma * special.ndtri(u))

    def _isf(self, u: Floats) -> Floats:
        return np.exp(self.mu - self.sigma * special.ndtri(u))

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        return rng.lognormal(self.mu, self.sigma, n)

    @property
    def mean(self) -> float:
        return _exp(self.mu + self.sigma**2 / 2)

    @property
    def variance(self) -> float:
        return _exp(2 * self.mu + 2 * self.sigma**2) * -math.expm1(-(self.sigma**2))

    @property
    def _corners(self) -> ArrayLike:
        return math.exp(self.mu - self.sigma**2)


class Weibull(Family):
    name, title = "weibull", "Weibull"
    slots: ClassVar[tuple[Slot, ...]] = (
        Slot("shape", "shape", None, ("k", "alpha", "a", "c")),
        Slot("scale", "scale", 1, ("lambda", "lam"), {"rate": reciprocal}),
    )
    remark = "P(X > x) = exp(−(x/scale)^shape)"
    support = _HALF_LINE

    def _set_up(self, shape: float, scale: float) -> None:
        self.shape, self.scale = shape, scale
        self._constant = math.log(shape / scale)

    def _log(self, x: Floats) -> Floats:
        y = np.log(x) - math.log(self.scale)
        out = self._constant + (self.shape - 1) * y - np.exp(self.shape * y)
        out[x == 0] = log_at_zero(self.shape - 1, self._constant)
        return out

    @property
    def scalar_log_typed(self) -> Scalar:
        shape, log_scale, constant = self.shape, math.log(self.scale), self._constant
        at_zero, log, inf = log_at_zero(shape - 1, constant), math.log, math.inf

        def log_density(x: float) -> float:
            if 0 < x < inf:
                y = log(x) - log_scale
                return constant + (shape - 1) * y - _exp(shape * y)
            return at_zero if x == 0 else -inf

        return log_density

    def _cdf(self, x: Floats) -> Floats:
        return -np.expm1(-((x / self.scale) ** self.shape))

    def _sf(self, x: Floats) -> Floats:
        return np.exp(-((x / self.scale) ** self.shape))

    def _ppf(self, u: Floats) -> Floats:
        return self.scale * (-np.log1p(-u)) ** (1 / self.shape)

    def _isf(self, u: Floats) -> Floats:
        return self.scale * (-np.log(u)) ** (1 / self.shape)

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        with np.errstate(over="ignore"):
            return self.scale * rng.weibull(self.shape, n)

    @property
    def mean(self) -> float:
        return self.scale * _exp(math.lgamma(1 + 1 / self.shape))

    @property
    def variance(self) -> float:
        t = 1 / self.shape
        second = math.lgamma(1 + 2 * t)
        excess = second - 2 * math.lgamma(1 + t)
        if t < 1e-3:  # The difference cancels, so take its Taylor series.
            excess = sum((-t) ** k * special.zeta(k) * (2**k - 2) / k for k in range(2, 7))
        return self.scale**2 * _exp(second) * -math.expm1(-excess)

    @property
    def _corners(self) -> ArrayLike:
        return self.scale * max(0, 1 - 1 / self.shape) ** (1 / self.shape)


class Rayleigh(Weibull):
    name, title = "rayleigh", "Rayleigh"
    slots = (Slot("scale", "scale", 1, ("sigma", "s", "mode")),)
    remark = "P(X > x) = exp(−x²/(2 scale²))"

    def _set_up(self, scale: float) -> None:  # type: ignore[override]
        super()._set_up(2.0, math.sqrt(2) * scale)


class Pareto(Family):
    name, title = "pareto", "Pareto"
    slots = (
        Slot("shape", "shape", None, ("alpha", "a", "b")),
        Slot("scale", "scale", 1, ("xm", "xmin", "min", "minimum")),
    )
    remark = "P(X > x) = (scale/x)^shape for x ≥ scale"

    def _set_up(self, shape: float, scale: float) -> None:
        self.shape, self.scale = shape, scale
        self.support = (scale, math.inf)
        self._constant = math.log(shape / scale)

    def _log(self, x: Floats) -> Floats:
        out = self._constant - (self.shape + 1) * (np.log(x) - math.log(self.scale))
        out[x < self.scale] = -np.inf
        return out

    @property
    def scalar_log_typed(self) -> Scalar:
        power, scale, constant = self.shape + 1, self.scale, self._constant
        log, log_scale, inf = math.log, math.log(scale), math.inf
        return lambda x: constant - power * (log(x) - log_scale) if x >= scale else -inf

    def _cdf(self, x: Floats) -> Floats:
        return -np.expm1(-self.shape * np.log1p((x - self.scale) / self.scale))

    def _sf(self, x: Floats) -> Floats:
        return (self.scale / x) ** self.shape

    def _ppf(self, u: Floats) -> Floats:
        return self.scale * np.exp(-np.log1p(-u) / self.shape)

    def _isf(self, u: Floats) -> Floats:
        return self.scale * u ** (-1 / self.shape)

    @property
    def mean(self) -> float:
        return self.scale * self.shape / (self.shape - 1) if self.shape > 1 else math.inf

    @property
    def variance(self) -> float:
        if self.shape > 2:
            return self.mean**2 / (self.shape * (self.shape - 2))
        return math.inf if self.shape > 1 else math.nan

    @property
    def tail_powers(self) -> tuple[float, float]:
        return math.inf, self.shape
