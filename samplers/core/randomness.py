"""From a seed to random numbers."""

import numpy as np

from samplers.core import checks
from samplers.core.runs import Floats

Seed = int | np.random.Generator | None


def streams(seed: Seed, count: int) -> list[np.random.Generator]:
    """Independent generators, one for each use that a sampler has for random numbers.

    With proposals and coin flips on separate streams, raising n extends a run and moving a
    parameter leaves the random numbers alone.
    """
    if seed is not None and not isinstance(seed, np.random.Generator):
        seed = checks.whole("seed", seed, low=0, high=None)
    entropy = np.random.default_rng(seed).integers(2**63, size=2).tolist()
    return [np.random.default_rng(child) for child in np.random.SeedSequence(entropy).spawn(count)]


def open_uniforms(rng: np.random.Generator, size: int | tuple[int, ...]) -> Floats:
    """Uniforms that are never 0 or 1, so that their logs and quantiles are finite."""
    u = rng.random(size)
    return np.maximum(u, 2.0**-54, out=u)
