"""The families on the integers: counts of successes, of failures and of events, and the uniform."""

import math
from collections.abc import Sequence
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from samplers.core.runs import Floats
from samplers.densities.base import Parameter
from samplers.densities.families import parameter_ranges
from samplers.densities.families.bounded import HIGH_NAMES, LOW_NAMES
from samplers.densities.families.family import Family, Slot
from samplers.densities.families.incomplete_gamma import gamma_tail
from samplers.densities.law import Scalar, bad_parameter
from samplers.densities.numerical_inversion import Inverted

_P = ("prob", "probability", "theta")
_HUGE = 1e305  # Past it, the log of a factorial overflows.


class _Counts(Family, Inverted):
    discrete = True

    @property
    def _table_nodes(self) -> Floats:
        reach = (math.sqrt(self.variance) + 1) * np.array([-40, -6, 6, 40])
        return np.clip(self.mean + reach, *self.support)

    @property
    def _corners(self) -> ArrayLike:
        return math.floor(self.mean), math.ceil(self.mean)


class Binomial(_Counts):
    name, title = "binomial", "Binomial"
    slots: ClassVar[tuple[Slot, ...]] = (
        Slot("n", "count", None, ("size", "trials")),
        Slot("p", "probability", None, _P),
    )

    def _set_up(self, n: float, p: float) -> None:
        self.n, self.p = n, p
        self.support = (n if p == 1 else 0.0, 0.0 if p == 0 else n)
        # At p = 0 or 1 the support leaves only the point where the infinite log has no weight.
        self._log_p = math.log(p) if p > 0 else 0.0
        self._log_q = math.log1p(-p) if p < 1 else 0.0

    def _log(self, x: Floats) -> Floats:
        n, (low, high) = self.n, self.support
        ways = special.gammaln(n + 1) - special.gammaln(x + 1) - special.gammaln(n - x + 1)
        out = ways + x * self._log_p + (n - x) * self._log_q
        return np.where((x >= low) & (x <= high), out, -np.inf)

    @property
    def scalar_log_typed(self) -> Scalar:
        n, (low, high), log_p, log_q = self.n, self.support, self._log_p, self._log_q
        lgamma, top, inf = math.lgamma, math.lgamma(n + 1), math.inf

        def log_mass(x: float) -> float:
            if low <= x <= high and x % 1 == 0:
                return top - lgamma(x + 1) - lgamma(n - x + 1) + x * log_p + (n - x) * log_q
            return -inf

        return log_mass

    def _cdf(self, x: Floats) -> Floats:
        if self.p < 1e-3:  # 1 - p would lose p's digits. Elsewhere betaincc is too slow.
            return special.betaincc(x + 1, self.n - x, self.p)
        return special.betainc(self.n - x, x + 1, 1 - self.p)

    def _sf(self, x: Floats) -> Floats:
        return special.betainc(x + 1, self.n - x, self.p)

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        return rng.binomial(int(self.n), self.p, n).astype(float)

    @property
    def mean(self) -> float:
        return self.n * self.p

    @property
    def variance(self) -> float:
        return self.n * self.p * (1 - self.p)


class Bernoulli(Binomial):
    name, title = "bernoulli", "Bernoulli"
    slots = (Slot("p", "probability", 0.5, _P),)
    remark = "1 with probability p, otherwise 0"

    def _set_up(self, p: float) -> None:  # type: ignore[override]
        super()._set_up(1.0, p)

    def _cdf(self, x: Floats) -> Floats:
        return np.where(np.isnan(x), x, 1 - self.p)

    def _sf(self, x: Floats) -> Floats:
        return np.where(np.isnan(x), x, self.p)


class Geometric(_Counts):
    name, title = "geometric", "Geometric"
    slots = (Slot("p", "probability", None, _P),)
    remark = "counts the failures before the first success, from 0"

    def _set_up(self, p: float) -> None:
        if p < 1e-12:
            raise bad_parameter(f"Geometric's p must be at least 1e-12, but it is {p:g}.")
        self.p = p
        self.support = (0.0, math.inf if p < 1 else 0.0)
        self._log_q = math.log1p(-p) if p < 1 else 0.0

    def _log(self, x: Floats) -> Floats:
        inside = (x >= 0) & (x <= self.support[1])
        return np.where(inside, math.log(self.p) + x * self._log_q, -np.inf)

    def log_change(self, anchor: float, step: Floats) -> Floats:
        return step * self._log_q

    @property
    def scalar_log_typed(self) -> Scalar:
        log_p, log_q, high, inf = math.log(self.p), self._log_q, self.support[1], math.inf
        return lambda x: log_p + x * log_q if 0 <= x <= high and x % 1 == 0 else -inf

    def _cdf(self, x: Floats) -> Floats:
        return -np.expm1((x + 1) * self._log_q)

    def _sf(self, x: Floats) -> Floats:
        return np.exp((x + 1) * self._log_q)

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        return (rng.geometric(self.p, n) - 1).astype(float)

    @property
    def mean(self) -> float:
        return (1 - self.p) / self.p

    @property
    def variance(self) -> float:
        return (1 - self.p) / self.p**2


class NegativeBinomial(_Counts):
    name, title = "negative-binomial", "NegativeBinomial"
    slots = (
        Slot("r", "shape", None, ("size", "n", "k", "successes")),
        Slot("p", "probability", None, _P),
    )
    remark = "counts the failures before success number r, from 0; p is the chance of success"

    @classmethod
    def called_with(cls, numbers: Sequence[float], named: Sequence[tuple[str, float]]) -> Family:
        """As in R, the mean `mu` may stand for p."""
        means = [number for key, number in named if key.lower() in ("mu", "mean")]
        others = [(key, number) for key, number in named if key.lower() not in ("mu", "mean")]
        if not means:
            return super().called_with(numbers, named)
        if len(numbers) + len(named) != 2 or not 0 <= means[0] < math.inf:
            raise bad_parameter(
                "NegativeBinomial takes r with either p or a mean of 0 or more, as in "
                "NegativeBinomial(3, mu=4)."
            )
        r = super().called_with(numbers, [*others, ("p", 1.0)]).values["r"]
        return cls({"r": r, "p": r / (r + means[0])})

    def _set_up(self, r: float, p: float) -> None:
        if p < (least := 1e-12 * max(r, 1)):
            raise bad_parameter(
                f"NegativeBinomial's p must be at least {least:g} for this r, but it is {p:g}."
            )
        self.r, self.p = r, p
        self.support = (0.0, math.inf if p < 1 else 0.0)
        self._log_q = math.log1p(-p) if p < 1 else 0.0

    def _log(self, x: Floats) -> Floats:
        ways = -special.betaln(self.r, x + 1) - np.log(x + self.r)
        out = ways + self.r * math.log(self.p) + x * self._log_q
        return np.where((x >= 0) & (x <= min(self.support[1], _HUGE)), out, -np.inf)

    @property
    def scalar_log_typed(self) -> Scalar:
        r, log_q, high = self.r, self._log_q, min(self.support[1], _HUGE)
        constant, lgamma, inf = r * math.log(self.p) - math.lgamma(r), math.lgamma, math.inf

        def log_mass(x: float) -> float:
            if not (0 <= x <= high and x % 1 == 0):
                return -inf
            if x > 1e6:  # The two lgammas would cancel.
                return float(self.log_typed(x))
            return lgamma(x + r) - lgamma(x + 1) + x * log_q + constant

        return log_mass

    def _cdf(self, x: Floats) -> Floats:
        return special.betainc(self.r, np.minimum(x + 1, 1e30), self.p)

    def _sf(self, x: Floats) -> Floats:
        if self.p < 1e-3:  # As in Binomial.
            return special.betaincc(self.r, np.minimum(x + 1, 1e30), self.p)
        return special.betainc(np.minimum(x + 1, 1e30), self.r, 1 - self.p)

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        return rng.negative_binomial(self.r, self.p, n).astype(float)

    @property
    def mean(self) -> float:
        return self.r * (1 - self.p) / self.p

    @property
    def variance(self) -> float:
        return self.mean / self.p

    @property
    def _corners(self) -> ArrayLike:
        return math.floor(max(self.r - 1, 0) * (1 - self.p) / self.p)


class Poisson(_Counts):
    name, title = "poisson", "Poisson"
    slots = (Slot("rate", "shape", None, ("lambda", "lam", "mean", "mu")),)
    support = (0.0, math.inf)

    def _set_up(self, rate: float) -> None:
        self.rate = rate

    def _log(self, x: Floats) -> Floats:
        out = x * math.log(self.rate) - self.rate - special.gammaln(x + 1)
        return np.where(x >= 0, out, -np.inf)

    @property
    def scalar_log_typed(self) -> Scalar:
        rate, log_rate, lgamma, inf = self.rate, math.log(self.rate), math.lgamma, math.inf

        def log_mass(x: float) -> float:
            # lgamma raises when it overflows.
            return x * log_rate - rate - lgamma(x + 1) if 0 <= x < _HUGE and x % 1 == 0 else -inf

        return log_mass

    def _cdf(self, x: Floats) -> Floats:
        return gamma_tail(np.minimum(x + 1, 1e100), self.rate, upper=True)

    def _sf(self, x: Floats) -> Floats:
        return gamma_tail(np.minimum(x + 1, 1e100), self.rate, upper=False)

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        return rng.poisson(self.rate, n).astype(float)

    @property
    def mean(self) -> float:
        return self.rate

    @property
    def variance(self) -> float:
        return self.rate


class DiscreteUniform(_Counts):
    name, title = "discrete-uniform", "DiscreteUniform"
    slots = (
        Slot("low", "integer", 1, LOW_NAMES),
        Slot("high", "integer", None, (*HIGH_NAMES, "n")),
    )
    remark = "both ends included"

    @classmethod
    def _positional(cls, count: int) -> Sequence[Slot]:
        return cls.slots[1:] if count == 1 else cls.slots

    def _set_up(self, low: float, high: float) -> None:
        if low > high:
            raise bad_parameter(
                f"DiscreteUniform's low end, {low:.0f}, must not be above its high end, {high:.0f}."
            )
        self.low, self.high = self.support = (low, high)
        self.size = high - low + 1

    def _log(self, x: Floats) -> Floats:
        return np.where((x >= self.low) & (x <= self.high), -math.log(self.size), -np.inf)

    @property
    def scalar_log_typed(self) -> Scalar:
        low, high, height, inf = self.low, self.high, -math.log(self.size), math.inf
        return lambda x: height if low <= x <= high and x % 1 == 0 else -inf

    def _cdf(self, x: Floats) -> Floats:
        return (x - self.low + 1) / self.size

    def _sf(self, x: Floats) -> Floats:
        return (self.high - x) / self.size

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        return rng.integers(int(self.low), int(self.high), n, endpoint=True).astype(float)

    @property
    def mean(self) -> float:
        return (self.low + self.high) / 2

    @property
    def variance(self) -> float:
        return (self.size**2 - 1) / 12

    def _slider(self, name: str, value: float) -> Parameter:
        if name == "low":
            return parameter_ranges.integer(name, value, self.high, -1)
        return parameter_ranges.integer(name, value, self.low, +1)
