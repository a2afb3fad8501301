"""The quantile functions that can be written down."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.densities.combinations.affine import Affine
from samplers.densities.families.family import Family


def uniform(u: Floats, low: float, high: float) -> Floats:
    return low + (high - low) * u


def exponential(u: Floats, rate: float) -> Floats:
    return np.log1p(-u) / -rate


def cauchy(u: Floats, location: float, scale: float) -> Floats:
    z = np.tan(np.pi * (u - 0.5))
    far = np.flatnonzero(np.abs(z) > 1e4)  # Beside the tangent's poles, π(u − ½) has lost digits.
    z[far] = -1 / np.tan(np.pi * (u[far] - (u[far] > 0.5)))
    return location + scale * z


def triangular(u: Floats, low: float, mode: float, high: float) -> Floats:
    width = high - low
    rising = low + np.sqrt(u * (width * (mode - low)))
    falling = high - np.sqrt((1 - u) * (width * (high - mode)))
    return np.where(u < (mode - low) / width, rising, falling)


def laplace(u: Floats, location: float, scale: float) -> Floats:
    return location + scale * np.copysign(np.log(2 * np.minimum(u, 1 - u)), u - 0.5)


def logistic(u: Floats, location: float, scale: float) -> Floats:
    return location + scale * np.log(u / (1 - u))


def gumbel(u: Floats, location: float, scale: float) -> Floats:
    return location - scale * np.log(-np.log(u))


def rayleigh(u: Floats, scale: float) -> Floats:
    return scale * np.sqrt(-2 * np.log1p(-u))


def weibull(u: Floats, shape: float, scale: float) -> Floats:
    return scale * (-np.log1p(-u)) ** (1 / shape)


def pareto(u: Floats, shape: float, scale: float) -> Floats:
    return scale * (1 - u) ** (-1 / shape)


def bernoulli(u: Floats, p: float) -> Floats:
    return (1 - u <= p).astype(float)


def discrete_uniform(u: Floats, low: float, high: float) -> Floats:
    return low + np.floor((high - low + 1) * u)


#: For each family: its quantile function, and the same as lines of an algorithm.
_FORMS: dict[str, tuple[Callable[..., Floats], tuple[str, ...]]] = {
    "uniform": (uniform, ("x = low + (high − low)·u",)),
    "exponential": (exponential, ("v = 1 − u, which is uniform too", "x = −ln(v) / λ, for rate λ")),
    "cauchy": (cauchy, ("x = μ + σ·tan π(u − ½)",)),
    "triangular": (
        triangular,
        (
            "With ends a, b and mode c:",
            "if u < F(c), x = a + √(u(b−a)(c−a))",
            "else x = b − √((1−u)(b−a)(b−c))",
        ),
    ),
    "laplace": (laplace, ("v = 2·min(u, 1 − u)", "x = μ ± b·ln v, minus if u > ½")),
    "logistic": (logistic, ("x = location + scale·ln(u / (1 − u))",)),
    "gumbel": (gumbel, ("x = location − scale·ln(−ln u)",)),
    "rayleigh": (rayleigh, ("x = scale·√(−2 ln(1 − u))",)),
    "weibull": (weibull, ("x = scale·(−ln(1 − u))^(1/shape)",)),
    "pareto": (pareto, ("x = scale·(1 − u)^(−1/shape)",)),
    "bernoulli": (bernoulli, ("v = 1 − u, which is uniform too", "x = 1 if v ≤ p, otherwise 0")),
    "discrete-uniform": (discrete_uniform, ("x = low + ⌊N·u⌋, for N values",)),
}
#: What `triangular` comes to when it is symmetric.
_FOLDED = (
    "v = |2u − 1|, which is uniform too",
    "d = 1 − √(1 − v), negated if u < ½",
    "x = centre + half-width·d",
)


@dataclass(frozen=True)
class ClosedForm:
    quantile: Callable[[Floats], Floats]
    steps: tuple[str, ...]


def closed_form(law: Density) -> ClosedForm | None:
    """The formula for a family, also when it is shifted or stretched. None if there is none."""
    if isinstance(law, Affine) and law.factor > 0 and (base := closed_form(law.base)):
        steps = (*base.steps, "Then x ← shift + factor·x")
        return ClosedForm(lambda u: law.shift + law.factor * base.quantile(u), steps)
    if not isinstance(law, Family) or law.name not in _FORMS:
        return None
    (formula, steps), values = _FORMS[law.name], law.values
    if law.name == "triangular" and values["mode"] == (values["low"] + values["high"]) / 2:
        steps = _FOLDED
    return ClosedForm(lambda u: formula(u, **values), steps)
