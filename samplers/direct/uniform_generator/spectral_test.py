"""The spectral test: the parallel planes that hold a congruential generator's tuples.

If h·(1, a, a², …) is a multiple of m, then h·(u₁, u₂, u₃, …) has the same fractional part for all
successive values. They lie on planes with normal h, 1/|h| apart. The shortest such h gives the
widest gaps.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

import numpy as np

from samplers.core.caching import remembered
from samplers.direct.uniform_generator.cycles import jump

DIMENSIONS = (2, 3, 4)

Vector = tuple[int, ...]


@dataclass(frozen=True)
class Planes:
    """On the cycle, `normal`·(successive values) − `offset` is a whole number."""

    normal: Vector
    offset: float

    @property
    def gap(self) -> float:
        return 1 / math.hypot(*self.normal)

    @property
    def count(self) -> int:
        """How many of the planes cut the unit cube."""
        slanted = sum(h != 0 for h in self.normal) > 1
        return sum(map(abs, self.normal)) - (slanted and self.offset == 0)


def widest_planes(a: int, c: int, m: int, start: int) -> dict[int, Planes]:
    """For each of `DIMENSIONS`, the family with the widest gaps on the cycle `start` leads to."""
    x = [jump(a, c, m, start, m.bit_length() + i) for i in range(max(DIMENSIONS))]
    # A cycle whose steps share a factor with m is that of a generator with a smaller modulus.
    modulus = m // math.gcd(m, x[1] - x[0])
    normals = (_shortest_normal(a % modulus, modulus, t) for t in DIMENSIONS)
    return {len(h): Planes(h, _dot(h, tuple(x[: len(h)])) % m / m) for h in normals}


def _dot(v: Vector, w: Vector) -> int:
    return sum(i * j for i, j in zip(v, w, strict=True))


@remembered
def _shortest_normal(a: int, m: int, dimension: int) -> Vector:
    basis = _reduced_basis(a, m, dimension)
    # A vector no longer than the first has coefficients within these bounds (Cauchy–Schwarz).
    inverse = np.linalg.inv(np.array(basis, dtype=float))
    bounds = (np.linalg.norm(inverse, axis=0) * math.hypot(*basis[0]) + 1e-6).astype(int).tolist()
    columns = list(zip(*basis, strict=True))
    candidates = (
        tuple(_dot(z, column) for column in columns)
        for z in product(*(range(-bound, bound + 1) for bound in bounds))
        if any(z)
    )
    return max(candidates, key=lambda h: (-_dot(h, h), h))


@remembered
def _reduced_basis(a: int, m: int, dimension: int) -> tuple[Vector, ...]:
    """Short, nearly orthogonal normals that generate all others (Lenstra–Lenstra–Lovász)."""
    if dimension == 1:
        return ((m,),)
    basis = [(*row, 0) for row in _reduced_basis(a, m, dimension - 1)]
    basis.append((-pow(a, dimension - 1, m), *[0] * (dimension - 2), 1))
    k = dimension - 1
    while k < dimension:
        upright = _orthogonal(basis[:k])
        for j in reversed(range(k)):
            times = round(_along(basis[k], upright[j]))
            basis[k] = tuple(v - times * w for v, w in zip(basis[k], basis[j], strict=True))
        swapped = _orthogonal([*basis[: k - 1], basis[k]])[-1]
        if 4 * sum(v * v for v in swapped) < 3 * sum(v * v for v in upright[-1]):
            basis[k - 1], basis[k] = basis[k], basis[k - 1]
            k = max(1, k - 1)
        else:
            k += 1
    return tuple(basis)


def _along(v: Sequence[int | Fraction], w: list[Fraction]) -> Fraction:
    return Fraction(sum(i * j for i, j in zip(v, w, strict=True)), sum(j * j for j in w))


def _orthogonal(basis: list[Vector]) -> list[list[Fraction]]:
    """Gram–Schmidt in exact fractions."""
    upright: list[list[Fraction]] = []
    for row in basis:
        v = [Fraction(i) for i in row]
        for w in upright:
            share = _along(v, w)
            v = [i - share * j for i, j in zip(v, w, strict=True)]
        upright.append(v)
    return upright
