"""Four envelopes for Gamma(α, 1) with α < 1, whose kernel x^(α−1) e^(−x) has a pole at 0.

Each is in two parts, one for the pole and one for the tail. All work with ln x, since x itself
can be far below the smallest double. Areas are multiplied by α, so that the target's is Γ(1 + α).
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy import special

from samplers.core.runs import Floats


@dataclass(frozen=True)
class GammaEnvelope(ABC):
    """A curve above the kernel that can be drawn from by inversion."""

    alpha: float
    title: ClassVar[str]

    @property
    @abstractmethod
    def cut(self) -> float:
        """The x at which the two parts meet."""

    @property
    @abstractmethod
    def log_pole_area(self) -> float: ...

    @property
    @abstractmethod
    def tail_area(self) -> float: ...

    @abstractmethod
    def from_pole(self, u: Floats) -> Floats:
        """ln x for draws below the cut."""

    @abstractmethod
    def from_tail(self, u: Floats) -> Floats:
        """ln x for draws above the cut."""

    @abstractmethod
    def log_ratio(self, log_x: Floats) -> Floats:
        """ln(kernel / envelope), the log of the chance that x is kept."""

    def draw(self, coin: Floats, position: Floats) -> Floats:
        """ln x from under the envelope: the coin picks a part by its area, which is inverted."""
        return np.where(coin < self.pole_share, self.from_pole(position), self.from_tail(position))

    def log_height(self, log_x: Floats) -> Floats:
        """The log of the envelope as a density of ln x. The kernel's is α ln x − x."""
        log_x = np.minimum(log_x, 700)
        return self.alpha * log_x - np.exp(log_x) - self.log_ratio(log_x)

    @property
    def log_area(self) -> float:
        return math.log1p(math.expm1(self.log_pole_area) + self.tail_area)

    @property
    def pole_share(self) -> float:
        """The chance that a proposal comes from the part over the pole."""
        return math.exp(self.log_pole_area - self.log_area)

    @property
    def acceptance_rate(self) -> float:
        return min(1.0, math.exp(special.gammaln(1 + self.alpha) - self.log_area))


class LiuMartinSyring(GammaEnvelope):
    """Two exponentials in z = −α ln x: e^(−z) for z ≥ 0, and e^(λz − 1) with λ = 1/α − 1 below."""

    title = "Liu–Martin–Syring"
    cut = 1.0
    log_pole_area = 0.0

    @property
    def tail_area(self) -> float:
        return self.alpha / (math.e * (1 - self.alpha))

    def from_pole(self, u: Floats) -> Floats:
        z = -np.log(u)
        return -z / self.alpha

    def from_tail(self, u: Floats) -> Floats:
        z = np.log(u) * self.alpha / (1 - self.alpha)
        return -z / self.alpha

    def log_ratio(self, log_x: Floats) -> Floats:
        with np.errstate(over="ignore"):
            x = np.exp(log_x)
        return np.where(log_x <= 0, -x, 1 + log_x - x)

    def log_height(self, log_x: Floats) -> Floats:
        # Its tail is a power of x, so the general form would subtract one huge x from another.
        return np.where(log_x <= 0, self.alpha * log_x, (self.alpha - 1) * log_x - 1)


class ExponentialTail(GammaEnvelope):
    """Above the cut t, the envelope t^(α−1) e^(−x)."""

    @abstractmethod
    def log_pole_ratio(self, x: Floats) -> Floats: ...

    @property
    def tail_area(self) -> float:
        return self.alpha * self.cut ** (self.alpha - 1) * math.exp(-self.cut)

    def from_tail(self, u: Floats) -> Floats:
        return np.log(self.cut - np.log(u))

    def log_ratio(self, log_x: Floats) -> Floats:
        log_cut = math.log(self.cut)
        below = self.log_pole_ratio(np.exp(np.minimum(log_x, log_cut)))
        return np.where(log_x <= log_cut, below, (1 - self.alpha) * (log_cut - log_x))


class AhrensDieter(ExponentialTail):
    """Algorithm GS: x^(α−1) up to 1."""

    title = "Ahrens–Dieter"

    @property
    def cut(self) -> float:
        return 1.0

    @property
    def log_pole_area(self) -> float:
        return self.alpha * math.log(self.cut)

    def from_pole(self, u: Floats) -> Floats:
        return math.log(self.cut) + np.log(u) / self.alpha

    def log_pole_ratio(self, x: Floats) -> Floats:
        return -x


class Best(AhrensDieter):
    """The same two parts, cut close to where their area is least."""

    title = "Best"

    @property
    def cut(self) -> float:
        return 0.07 + 0.75 * math.sqrt(1 - self.alpha)


class KunduGupta(ExponentialTail):
    """Algorithm 3: the generalised exponential y^(α−1) e^(−x/2), where y = 2 − 2e^(−x/2)."""

    title = "Kundu–Gupta"

    @property
    def cut(self) -> float:
        return 1.0334 - 0.0766 * math.exp(2.2942 * self.alpha)

    @property
    def log_pole_area(self) -> float:
        return self.alpha * math.log(2 - 2 * math.exp(-self.cut / 2))

    def from_pole(self, u: Floats) -> Floats:
        log_y = (self.log_pole_area + np.log(u)) / self.alpha
        y = np.exp(np.maximum(log_y, -100))  # below that, x/y is 1 to the last bit
        x = -2 * np.log1p(-y / 2)
        return log_y + np.log(x / y)

    def log_pole_ratio(self, x: Floats) -> Floats:
        y_over_x = special.exprel(-x / 2)
        return (1 - self.alpha) * np.log(y_over_x) - x / 2


ENVELOPES: dict[str, type[GammaEnvelope]] = {
    "liu-martin-syring": LiuMartinSyring,
    "ahrens-dieter": AhrensDieter,
    "best": Best,
    "kundu-gupta": KunduGupta,
}
