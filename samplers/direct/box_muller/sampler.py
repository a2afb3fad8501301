"""Box–Muller: two uniforms give the radius and the angle of a point with normal coordinates."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.randomness import Seed, streams
from samplers.core.runs import Bools, Floats, Run
from samplers.densities.base import Density
from samplers.densities.families.catalogue import family
from samplers.densities.fit_tests import Fit, goodness_of_fit
from samplers.direct import serial_tests as serial

#: Stands in for a uniform of exactly 0: the middle of the 2⁻⁵³ of the interval that rounds to 0.
_SMALLEST = 2.0**-54


def normal_pairs(u: Floats, v: Floats) -> Floats:
    """One row of two independent standard normals for each u and v."""
    radius = np.sqrt(-2 * np.log(np.maximum(u, _SMALLEST)))
    angle = 2 * np.pi * v
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])


def polar_pairs(u: Floats, v: Floats) -> tuple[Floats, Bools]:
    """Marsaglia's variant: a point of the disc brings its own cosine and sine."""
    a, b = 2 * u - 1, 2 * v - 1
    s = a * a + b * b
    inside = (s > 0) & (s < 1)
    a, b, s = a[inside], b[inside], s[inside]
    stretch = np.sqrt(-2 * np.log(s) / s)
    return np.column_stack([a * stretch, b * stretch]), inside


@dataclass(frozen=True, kw_only=True, eq=False)
class BoxMullerRun(Run):
    """Every pair of uniforms, and the pair of normals made from each one that was accepted."""

    target: Density
    polar: bool
    #: Shape (n, 2).
    uniforms: Floats
    accepted: Bools
    #: The standard normals, one row for each accepted pair.
    normals: Floats
    #: mean + sd · `normals`.
    samples: Floats

    @property
    def acceptance_rate(self) -> float:
        return len(self.samples) / len(self.uniforms)

    @property
    def exact_acceptance_rate(self) -> float:
        return math.pi / 4 if self.polar else 1.0

    @cached_property
    def correlation(self) -> float | None:
        """Of the two coordinates."""
        return serial.correlation(*self.normals.T)

    @cached_property
    def fit(self) -> Fit | None:
        """A test of both coordinates together against the target."""
        return goodness_of_fit(self.samples, self.target)

    @cached_property
    def pairs_fit(self) -> Fit | None:
        """A test that the two coordinates are independent normals."""
        return serial.serial_test(self.target.cdf(self.samples).ravel(), 2)

    def table(self) -> dict[str, NDArray[Any]]:
        """A rejected pair has empty cells for x and y."""
        drawn = self.samples
        if self.polar:
            drawn = np.full(self.uniforms.shape, None)
            drawn[self.accepted] = self.samples
        u, v = self.uniforms.T
        return {"u": u, "v": v, "accepted": self.accepted, "x": drawn[:, 0], "y": drawn[:, 1]}


def box_muller(
    n: int = 10_000,
    seed: Seed = None,
    *,
    mean: float = 0.0,
    sd: float = 1.0,
    polar: bool = False,
    first: tuple[float, float] | None = None,
) -> BoxMullerRun:
    """Turn n pairs of uniforms into pairs √(−2 ln u)·(cos 2πv, sin 2πv), then into mean + sd·z.

    `polar` needs no cosine, but rejects the share 1 − π/4 of the pairs that miss the unit disc.
    `first` replaces the first (u, v), to follow a pair by hand.
    """
    n = checks.whole("n", n)
    polar = checks.flag("polar", polar)
    mean, sd = checks.real("mean", mean, low=-1e100, high=1e100), checks.positive("sd", sd)
    with checks.blaming("sd"):
        target = family("normal", mean, sd)
    uniforms = streams(seed, 1)[0].random((n, 2))
    if first is not None:
        uniforms[0] = _pair(first)

    z, accepted = (
        polar_pairs(*uniforms.T) if polar else (normal_pairs(*uniforms.T), np.ones(n, bool))
    )
    return BoxMullerRun(
        target=target,
        polar=polar,
        uniforms=uniforms,
        accepted=accepted,
        normals=z,
        samples=z if (mean, sd) == (0, 1) else mean + sd * z,
    )


def _pair(first: object) -> list[float]:
    numbers = first.tolist() if isinstance(first, np.ndarray) else first
    if not isinstance(numbers, tuple | list) or len(numbers) != 2:
        raise checks.bad_setting("first", "two numbers u, v from 0 to 1", first)
    return [checks.real("first", number, low=0, high=1) for number in numbers]
