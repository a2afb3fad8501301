"""Adaptive Metropolis (Haario, Saksman and Tamminen, 2001)."""

import math
from collections.abc import Iterator

from samplers.densities.plane.surface import Point, Surface
from samplers.mcmc.plane.chain import Move, Noise, chance

SCALE = 2.38 / math.sqrt(2)
"""The best multiple of the target's own covariance, for a normal target in two dimensions."""

_PRIOR_DRAWS = 5


def adaptive_metropolis(target: Surface, q: Point, noise: Noise, first: float) -> Iterator[Move]:
    """A random walk whose steps take the shape of the chain's own past.

    The `first` round step counts as a few imaginary draws, which keeps the covariance positive.
    Each new draw changes it by O(1/n), and that fading is why the chain keeps its target.
    `detail` is the proposal's Cholesky factor (a, b, c), read as [[a, 0], [b, c]].
    """
    log_f = target.log_at(q)
    count, mean = _PRIOR_DRAWS, q
    xx = yy = count * (first / SCALE) ** 2
    xy = 0.0
    while True:
        scale = SCALE / math.sqrt(count)
        a, b = scale * math.sqrt(xx), scale * xy / math.sqrt(xx)
        c = scale * math.sqrt(max(yy - xy / xx * xy, 1e-12 * yy))
        z = noise.normal()
        proposal = q + complex(a * z.real, b * z.real + c * z.imag)
        log_f_proposal = target.log_at(proposal)
        probability, u = chance(log_f_proposal - log_f), noise.coin()
        if accepted := u < probability:
            q, log_f = proposal, log_f_proposal
        yield Move(
            q, proposal, probability, u, accepted, step_size=math.sqrt(a * c), detail=(a, b, c)
        )

        count += 1
        before = q - mean
        mean += before / count
        after = q - mean
        xx += before.real * after.real
        xy += before.real * after.imag
        yy += before.imag * after.imag
