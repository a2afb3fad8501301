"""Box–Muller: two uniforms give the radius and the angle of a point with normal coordinates."""

import numpy as np

from samplers.core import checks
from samplers.core.randomness import Seed, streams
from samplers.core.runs import Bools, Floats
from samplers.densities.families.catalogue import family
from samplers.direct.box_muller.arguments import read_first
from samplers.direct.box_muller.record import BoxMullerRun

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

    Two independent normals make a round cloud. Its angle is uniform and half its squared radius is
    exponential, and both are easy to draw. `polar` needs no cosine, but rejects the share 1 − π/4
    of the pairs that miss the unit disc. `first` replaces the first (u, v), to follow it by hand.

    It fails only in the far tails: the smallest uniform is 2⁻⁵⁴, so `polar=False` gives no radius
    above 8.66.

    Sources: Box and Muller (1958), "A note on the generation of random normal deviates"; Marsaglia
    and Bray (1964), "A convenient method for generating normal variables".

    >>> box_muller(1, first=(1 / 4, 1 / 8)).samples.round(4).tolist()
    [[1.1774, 1.1774]]
    """
    n = checks.whole("n", n)
    polar = checks.flag("polar", polar)
    mean, sd = checks.real("mean", mean, low=-1e100, high=1e100), checks.positive("sd", sd)
    with checks.blaming("sd"):
        target = family("normal", mean, sd)
    uniforms = streams(seed, 1)[0].random((n, 2))
    if first is not None:
        uniforms[0] = read_first(first)

    u, v = uniforms.T
    z, accepted = polar_pairs(u, v) if polar else (normal_pairs(u, v), np.ones(n, bool))
    return BoxMullerRun(
        target=target,
        polar=polar,
        uniforms=uniforms,
        accepted=accepted,
        normals=z,
        samples=z if (mean, sd) == (0, 1) else mean + sd * z,
    )
