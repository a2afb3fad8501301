"""The families on a finite interval: uniform, beta, triangular and von Mises."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from samplers.core.caching import cached_property
from samplers.core.runs import Floats, Interval
from samplers.densities.base import Parameter
from samplers.densities.families import parameter_ranges
from samplers.densities.families.family import Family, Slot, log_at_zero, times_log
from samplers.densities.law import Scalar, bad_parameter, check_resolved
from samplers.densities.notation import number_text
from samplers.densities.numerical_inversion import Inverted

LOW_NAMES = ("a", "min", "lower", "lo", "left")
HIGH_NAMES = ("b", "max", "upper", "hi", "right")


def _ends(title: str, low: float, high: float) -> Interval:
    if not low < high:
        raise bad_parameter(
            f"{title}'s low end must be below its high end, but they are {number_text(low)} "
            f"and {number_text(high)}."
        )
    check_resolved(title, low, high - low)
    return low, high


class Uniform(Family):
    name, title = "uniform", "Uniform"
    slots = (Slot("low", "location", 0, LOW_NAMES), Slot("high", "location", 1, HIGH_NAMES))

    @classmethod
    def _positional(cls, count: int) -> Sequence[Slot]:
        if count == 1:
            raise bad_parameter("Uniform needs both of its ends: write Uniform(low, high).")
        return cls.slots

    def _set_up(self, low: float, high: float) -> None:
        self.low, self.high = self.support = _ends(self.title, low, high)
        self.width = high - low

    def _log(self, x: Floats) -> Floats:
        return np.where((x >= self.low) & (x <= self.high), 0.0 - math.log(self.width), -np.inf)

    @property
    def scalar_log_typed(self) -> Scalar:
        low, high, height, inf = self.low, self.high, 0.0 - math.log(self.width), math.inf
        return lambda x: height if low <= x <= high else -inf

    def _cdf(self, x: Floats) -> Floats:
        return (x - self.low) / self.width

    def _sf(self, x: Floats) -> Floats:
        return (self.high - x) / self.width

    def _ppf(self, u: Floats) -> Floats:
        return self.low + u * self.width

    def _isf(self, u: Floats) -> Floats:
        return self.high - u * self.width

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        return rng.uniform(self.low, self.high, n)

    @property
    def mean(self) -> float:
        return (self.low + self.high) / 2

    @property
    def variance(self) -> float:
        return self.width**2 / 12

    def _slider(self, name: str, value: float) -> Parameter:
        return parameter_ranges.end(name, value, self.high if name == "low" else self.low)


class Beta(Family):
    name, title = "beta", "Beta"
    slots = (
        Slot("a", "shape", None, ("alpha", "shape1")),
        Slot("b", "shape", None, ("beta", "shape2")),
    )
    remark = "density ∝ x^(a−1) (1−x)^(b−1)"
    support = (0.0, 1.0)

    def _set_up(self, a: float, b: float) -> None:
        self.a, self.b = a, b
        self._constant = -float(special.betaln(a, b))

    def _log(self, x: Floats) -> Floats:
        out = times_log(self.a - 1, x)
        out += (self.b - 1) * np.log1p(-x) if self.b != 1 else np.where(x <= 1, 0.0, -np.inf)
        out += self._constant
        return out

    @property
    def scalar_log_typed(self) -> Scalar:
        left, right, constant = self.a - 1, self.b - 1, self._constant
        ends = {0.0: log_at_zero(left, constant), 1.0: log_at_zero(right, constant)}
        log, log1p, inf = math.log, math.log1p, math.inf

        def log_density(x: float) -> float:
            if 0 < x < 1:
                return left * log(x) + right * log1p(-x) + constant
            return ends.get(x, -inf)

        return log_density

    def _cdf(self, x: Floats) -> Floats:
        return special.betainc(self.a, self.b, x)

    def _sf(self, x: Floats) -> Floats:
        return special.betaincc(self.a, self.b, x)

    def _ppf(self, u: Floats) -> Floats:
        return special.betaincinv(self.a, self.b, u)

    def _isf(self, u: Floats) -> Floats:
        return special.betainccinv(self.a, self.b, u)

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        return rng.beta(self.a, self.b, n)

    @property
    def mean(self) -> float:
        return self.a / (self.a + self.b)

    @property
    def variance(self) -> float:
        total = self.a + self.b
        return self.a * self.b / (total**2 * (total + 1))

    @property
    def _corners(self) -> ArrayLike:
        return (self.a - 1) / (self.a + self.b - 2) if self.a + self.b != 2 else ()


class Triangular(Family):
    name, title = "triangular", "Triangular"
    slots = (
        Slot("low", "location", -1, LOW_NAMES),
        Slot("mode", "location", None, ("c", "peak")),
        Slot("high", "location", 1, HIGH_NAMES),
    )

    def __init__(self, spelled: Mapping[str, float]) -> None:
        middle = (spelled.get("low", -1) + spelled.get("high", 1)) / 2
        super().__init__({"mode": middle, **spelled})

    @classmethod
    def _positional(cls, count: int) -> Sequence[Slot]:
        if count == 1:
            raise bad_parameter(f"Triangular needs both of its ends: write {cls.usage()}.")
        return cls.slots[::2] if count == 2 else cls.slots

    def _set_up(self, low: float, mode: float, high: float) -> None:
        if not (low <= mode <= high or low == high):
            order = ", ".join(map(number_text, sorted((low, mode, high))))
            raise bad_parameter(
                f"The numbers in {self.usage()} must be in rising order, as in Triangular({order})."
            )
        self.low, self.high = self.support = _ends(self.title, low, high)
        self.mode, self.width = mode, high - low
        self._rise, self._fall = mode - low, high - mode

    def _log(self, x: Floats) -> Floats:
        # With the mode at an end, one of these is 0/0 there, which fmin passes over.
        share = np.fmin((x - self.low) / self._rise, (self.high - x) / self._fall)
        return np.log(share) + math.log(2 / self.width)

    @property
    def scalar_log_typed(self) -> Scalar:
        low, mode, high, peak = self.low, self.mode, self.high, math.log(2 / self.width)
        log, inf = math.log, math.inf

        def log_density(x: float) -> float:
            if low < x < mode:
                return peak + log(x - low) - log(mode - low)
            if mode < x < high:
                return peak + log(high - x) - log(high - mode)
            return peak if x == mode else -inf

        return log_density

    def _mass(self, distance: Floats, near: float, far: float) -> Floats:
        """The mass within `distance` of the end that is `near` from the mode."""
        past = distance - near
        beyond_mode = near + past * (2 - past / far)
        return np.where(past <= 0, distance**2 / near, beyond_mode) / self.width

    def _distance(self, u: Floats, near: float, far: float) -> Floats:
        """The inverse of `_mass`."""
        past = u * self.width - near
        beyond_mode = near + past / (1 + np.sqrt((1 - u) * self.width / far))
        return np.where(past <= 0, np.sqrt(u * self.width * near), beyond_mode)

    def _cdf(self, x: Floats) -> Floats:
        return self._mass(x - self.low, self._rise, self._fall)

    def _sf(self, x: Floats) -> Floats:
        return self._mass(self.high - x, self._fall, self._rise)

    def _ppf(self, u: Floats) -> Floats:
        return self.low + self._distance(u, self._rise, self._fall)

    def _isf(self, u: Floats) -> Floats:
        return self.high - self._distance(u, self._fall, self._rise)

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        return rng.triangular(self.low, self.mode, self.high, n)

    @property
    def mean(self) -> float:
        return (self.low + self.mode + self.high) / 3

    @property
    def variance(self) -> float:
        return (self._rise**2 + self._rise * self._fall + self._fall**2) / 18

    @property
    def _corners(self) -> ArrayLike:
        return self.mode

    def _slider(self, name: str, value: float) -> Parameter:
        if name == "mode":
            return Parameter(name, value, self.low, self.high)
        if name == "low":
            slider = parameter_ranges.end(name, value, self.high)
            high = min(slider.high, self.mode)
            return replace(slider, low=min(slider.low, high - self.width / 100), high=high)
        slider = parameter_ranges.end(name, value, self.low)
        low = max(slider.low, self.mode)
        return replace(slider, low=low, high=max(slider.high, low + self.width / 100))


class VonMises(Family, Inverted):
    """SciPy's CDF is a normal approximation above kappa = 50, so this one is by quadrature."""

    name, title = "von-mises", "VonMises"
    slots = (
        Slot("mu", "location", 0, ("mean", "loc", "location")),
        Slot("kappa", "concentration", None, ("k", "concentration")),
    )
    remark = "density ∝ exp(kappa cos(x − mu)) from mu − π to mu + π"

    _NODES, _WEIGHTS = special.roots_sh_legendre(6)
    _PANELS = 1024

    def _set_up(self, mu: float, kappa: float) -> None:
        check_resolved(self.title, mu, 1 / math.sqrt(1 + kappa))
        self.mu, self.kappa = mu, kappa
        self.support = (mu - math.pi, mu + math.pi)
        self._peak = -math.log(2 * math.pi * special.i0e(kappa))

    def _log_at(self, distance: Floats) -> Floats:
        return self._peak - 2 * self.kappa * np.sin(distance / 2) ** 2

    def _log(self, x: Floats) -> Floats:
        low, high = self.support
        return np.where((x >= low) & (x <= high), self._log_at(x - self.mu), -np.inf)

    @property
    def scalar_log_typed(self) -> Scalar:
        (low, high), mu, depth, peak = self.support, self.mu, 2 * self.kappa, self._peak
        sin, inf = math.sin, math.inf
        return lambda x: peak - depth * sin((x - mu) / 2) ** 2 if low <= x <= high else -inf

    def _integral(self, start: Floats, end: Floats, power: int = 0) -> Floats:
        """∫ d^power f(mu + d) over stretches of d no longer than a panel."""
        total = np.zeros_like(start)
        for node, weight in zip(self._NODES, self._WEIGHTS, strict=True):
            d = start + node * (end - start)
            total += weight * d**power * np.exp(self._log_at(d))
        return total * (end - start)

    @cached_property
    def _panels(self) -> tuple[Floats, Floats]:
        """Distances from mu, out to where the density underflows, and the mass beyond each."""
        reach = 2 * math.asin(math.sqrt(380 / max(self.kappa, 380)))
        edges = np.linspace(0, reach, self._PANELS + 1)
        masses = self._integral(edges[:-1], edges[1:])
        return edges, np.append(np.cumsum(masses[::-1])[::-1], 0)

    def _beyond(self, d: Floats) -> Floats:
        """P(X - mu > d)."""
        edges, beyond = self._panels
        size = np.minimum(np.abs(d), edges[-1])
        i = np.minimum(np.searchsorted(edges, size), self._PANELS)
        tail = beyond[i] + self._integral(size, edges[i])
        return np.where(d > 0, tail, 1 - tail)

    def _cdf(self, x: Floats) -> Floats:
        return self._beyond(self.mu - x)

    def _sf(self, x: Floats) -> Floats:
        return self._beyond(x - self.mu)

    @property
    def _table_nodes(self) -> Floats:
        return self.mu + self._panels[0][-1] * np.array([-1, -0.2, 0, 0.2, 1])

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        return self.mu + rng.vonmises(0, self.kappa, n)

    @property
    def mean(self) -> float:
        return self.mu

    @property
    def variance(self) -> float:
        edges = self._panels[0]
        return 2 * float(self._integral(edges[:-1], edges[1:], power=2).sum())

    @property
    def _corners(self) -> ArrayLike:
        return self.mu
