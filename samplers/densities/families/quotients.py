"""The families with a gamma variable in the denominator: inverse gamma and F."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from samplers.core.runs import Floats
from samplers.densities.families.family import Family, Slot, log_at_zero
from samplers.densities.families.positive import Gamma
from samplers.densities.law import Scalar
from samplers.densities.numerical_inversion import bisected


class InverseGamma(Family):
    name, title = "inverse-gamma", "InverseGamma"
    # There is no `rate`: some call the second number that, and others its reciprocal.
    slots = (
        Slot("shape", "shape", None, ("alpha", "a", "k")),
        Slot("scale", "scale", 1, ("beta", "b")),
    )
    remark = "density ∝ x^(−shape−1) exp(−scale/x)"
    support = (0.0, math.inf)

    def _set_up(self, shape: float, scale: float) -> None:
        self.shape, self.scale = shape, scale
        self._constant = shape * math.log(scale) - math.lgamma(shape)
        self._denominator = Gamma({"shape": shape})

    def _log(self, x: Floats) -> Floats:
        return self._constant - (self.shape + 1) * np.log(x) - self.scale / x

    def log_change(self, anchor: float, step: Floats) -> Floats:
        rise = self.scale / anchor * (step / (anchor + step))
        return rise - (self.shape + 1) * np.log1p(step / anchor)

    @property
    def scalar_log_typed(self) -> Scalar:
        power, scale, constant = self.shape + 1, self.scale, self._constant
        log, inf = math.log, math.inf
        return lambda x: constant - power * log(x) - scale / x if x > 0 else -inf

    def _cdf(self, x: Floats) -> Floats:
        return np.asarray(self._denominator.sf(self.scale / x))

    def _sf(self, x: Floats) -> Floats:
        return np.asarray(self._denominator.cdf(self.scale / x))

    def _ppf(self, u: Floats) -> Floats:
        return np.asarray(self.scale / self._denominator.isf(u))

    def _isf(self, u: Floats) -> Floats:
        return np.asarray(self.scale / self._denominator.ppf(u))

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        with np.errstate(over="ignore", divide="ignore"):
            return self.scale / self._denominator.sample(n, rng)

    @property
    def mean(self) -> float:
        return self.scale / (self.shape - 1) if self.shape > 1 else math.inf

    @property
    def variance(self) -> float:
        if self.shape > 2:
            return self.mean**2 / (self.shape - 2)
        return math.inf if self.shape > 1 else math.nan

    @property
    def tail_powers(self) -> tuple[float, float]:
        return math.inf, self.shape

    @property
    def _corners(self) -> ArrayLike:
        return self.scale / (self.shape + 1)


class FisherF(Family):
    name, title = "f", "F"
    slots = (
        Slot("df1", "shape", None, ("dfn", "dfnum", "d1", "nu1", "n1", "m")),
        Slot("df2", "shape", None, ("dfd", "dfden", "d2", "nu2", "n2", "n")),
    )
    remark = "degrees of freedom of the numerator, then of the denominator"
    support = (0.0, math.inf)

    def _set_up(self, df1: float, df2: float) -> None:
        self.df1, self.df2 = df1, df2
        self._log_ratio = math.log(df1 / df2)
        self._constant = -float(special.betaln(df1 / 2, df2 / 2))
        self._at_zero = log_at_zero(df1 / 2 - 1, self._constant + self._log_ratio)

    def _log(self, x: Floats) -> Floats:
        # y is the log-odds of a Beta(df1/2, df2/2) variable.
        log_x = np.log(x)
        y = log_x + self._log_ratio
        out = y * np.where(y < 0, self.df1 / 2, -self.df2 / 2) - log_x + self._constant
        out -= (self.df1 + self.df2) / 2 * np.log1p(np.exp(-np.abs(y)))
        out[x == 0] = self._at_zero
        return out

    @property
    def scalar_log_typed(self) -> Scalar:
        a, b, log_ratio, constant = self.df1 / 2, self.df2 / 2, self._log_ratio, self._constant
        at_zero, log, log1p, exp, inf = self._at_zero, math.log, math.log1p, math.exp, math.inf

        def log_density(x: float) -> float:
            if 0 < x < inf:
                log_x = log(x)
                y = log_x + log_ratio
                return y * (a if y < 0 else -b) - log_x + constant - (a + b) * log1p(exp(-abs(y)))
            return at_zero if x == 0 else -inf

        return log_density

    def _cdf(self, x: Floats) -> Floats:
        return _beta_odds_cdf(self.df1 / 2, self.df2 / 2, np.log(x) + self._log_ratio)

    def _sf(self, x: Floats) -> Floats:
        return _beta_odds_cdf(self.df2 / 2, self.df1 / 2, -np.log(x) - self._log_ratio)

    def _ppf(self, u: Floats) -> Floats:
        return np.exp(_beta_odds_ppf(self.df1 / 2, self.df2 / 2, u) - self._log_ratio)

    def _isf(self, u: Floats) -> Floats:
        return np.exp(-_beta_odds_ppf(self.df2 / 2, self.df1 / 2, u) - self._log_ratio)

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        if min(self.df1, self.df2) < 0.05:  # NumPy's chi-squares would round to 0.
            return super().sample(n, rng)
        with np.errstate(over="ignore"):
            return rng.f(self.df1, self.df2, n)

    @property
    def mean(self) -> float:
        return self.df2 / (self.df2 - 2) if self.df2 > 2 else math.inf

    @property
    def variance(self) -> float:
        if self.df2 > 4:
            return 2 * self.mean**2 * (self.df1 + self.df2 - 2) / (self.df1 * (self.df2 - 4))
        return math.inf if self.df2 > 2 else math.nan

    @property
    def tail_powers(self) -> tuple[float, float]:
        return math.inf, self.df2 / 2

    @property
    def _corners(self) -> ArrayLike:
        return max(0.0, 1 - 2 / self.df1) * self.df2 / (self.df2 + 2)


#: Beyond these log-odds, a beta variable's tail is the first term of its series.
_FAR = 80.0


def _beta_odds_cdf(a: float, b: float, y: Floats) -> Floats:
    """P(log(B / (1 − B)) ≤ y) for B ~ Beta(a, b), from whichever of B and 1 − B has the digits."""
    out = np.empty_like(y)
    high = y > 7  # Elsewhere betaincc is not needed, and it is slow.
    out[~high] = special.betainc(a, b, special.expit(y[~high]))
    out[high] = special.betaincc(b, a, special.expit(-y[high]))
    left, right, log_beta = y < -_FAR, y > _FAR, special.betaln(a, b)
    out[left] = np.exp(a * y[left] - math.log(a) - log_beta)
    out[right] = -np.expm1(-b * y[right] - math.log(b) - log_beta)
    return out


def _beta_odds_ppf(a: float, b: float, u: Floats) -> Floats:
    """The inverse of `_beta_odds_cdf`."""
    y = special.logit(special.betaincinv(a, b, u))
    high = y > 7
    y[high] = -special.logit(special.betainccinv(b, a, u[high]))
    if (failed := np.isnan(y)).any():  # SciPy gives up on some tails below 1e-100.
        y[failed] = bisected(lambda y: _beta_odds_cdf(a, b, y), u[failed], (-_FAR, _FAR))
    left = (np.log(u) + math.log(a) + special.betaln(a, b)) / a
    right = -(np.log1p(-u) + math.log(b) + special.betaln(a, b)) / b
    return np.select([left < -_FAR, right > _FAR], [left, right], y)
