"""The rule that makes `resolve` sum over whole numbers where it would integrate.

A panel stands for the whole numbers that lie in it, and is evaluated at nine of them. If it has
no more, its sum is exact. A longer one is summed through the polynomial that fits those nine, and
one so long that its steps hardly show is integrated.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from samplers.core.caching import remembered
from samplers.core.runs import Floats
from samplers.densities.plane.quadrature import ERROR_WEIGHTS, NODES, WEIGHTS, Layout, probes

_LONGEST = 2048
#: A panel starts this far below its first number, so that no knot falls on the border by rounding.
_SLACK = 0.2371


@dataclass(frozen=True)
class Sums:
    """On an axis that is stretched as centre + scale·sinh(t)."""

    centre: float
    scale: float

    def first(self, t: Floats) -> Floats:
        """The first whole number of a panel that starts at t."""
        return np.ceil(self.centre + self.scale * np.sinh(t) - _SLACK)

    def __call__(self, low: Floats, width: Floats) -> Layout:
        # The lines of a batch have most of their panels in common.
        distinct, index = np.unique(low + 1j * width, return_inverse=True)
        return Layout._make(part[index] for part in self._layout(distinct.real, distinct.imag))

    def _layout(self, low: Floats, width: Floats) -> Layout:
        first, end = self.first(low), self.first(low + width)
        count = np.clip(end - first, 0, _LONGEST + 1).astype(int)
        offsets, weights, errors = (table[np.minimum(count, _LONGEST)] for table in _rules())
        t = self._t(first[:, None] + offsets)
        lengths = self.scale * np.cosh(t[:, 1:-1]) * width[:, None]
        weights, errors = weights / lengths, errors / lengths

        long = count > _LONGEST
        first, end = first[long], end[long]
        start, span = self._t(first - 0.5), self._t(end - 0.5) - self._t(first - 0.5)
        t[long] = probes(start, span)
        t[long, 1], t[long, -2] = self._t(first), self._t(end - 1)
        share = (span / width[long])[:, None]
        weights[long], errors[long] = share * WEIGHTS, share * ERROR_WEIGHTS
        return Layout(t, weights, errors, exact=count <= len(NODES))

    def _t(self, position: Floats) -> Floats:
        return np.arcsinh((position - self.centre) / self.scale)


@remembered
def _rules() -> tuple[Floats, Floats, Floats]:
    """Row n is for summing over 0, …, n − 1: the probes, the weights, and those of the error."""
    size = len(NODES)
    counts, places = np.arange(_LONGEST + 1.0)[:, None], np.arange(size)
    nodes = np.clip(np.round((counts - 1) * NODES), places, counts - size + places)
    nodes = np.where(counts > size, nodes, np.minimum(places, np.maximum(counts - 1, 0)))
    weights, errors = (places < counts).astype(float), np.zeros_like(nodes)
    fitted = slice(size + 1, None)
    weights[fitted] = errors[fitted] = _weights(nodes[fitted], counts[fitted])
    errors[fitted, ::2] -= _weights(nodes[fitted, ::2], counts[fitted])
    # A few short panels would get a negative weight. They take a rough rule, and are soon split.
    for n in np.flatnonzero((weights < 0.1).any(axis=1) & (counts[:, 0] > size)):
        weights[n] = np.gradient(nodes[n])
        errors[n] = weights[n]
    step = nodes[:, 1:2]
    return np.hstack([-step, nodes, nodes[:, -1:] + step]), weights, errors


def _weights(nodes: Floats, counts: Floats) -> Floats:
    """Those that sum polynomials exactly, by the Euler–Maclaurin formula of the midpoint rule."""
    basis, step = np.eye(nodes.shape[1]), 2 / counts
    sums = np.zeros_like(nodes)
    for order, factor in enumerate((1, -1 / 24, 7 / 5760, -31 / 967680, 127 / 154828800)):
        ends = chebyshev.chebval([-1, 1], chebyshev.chebder(chebyshev.chebint(basis), 2 * order))
        sums += factor * step ** (2 * order - 1) * (ends[:, 1] - ends[:, 0])
    values = chebyshev.chebvander((nodes + 0.5) * step - 1, len(basis) - 1)
    return np.asarray(np.linalg.solve(values.transpose(0, 2, 1), sums[..., None])[..., 0])
