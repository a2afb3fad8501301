"""Runs to set beside a chain: steps too small, just right and too large, and no chain at all."""

import numpy as np

from samplers.core.caching import remembered
from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.mcmc.metropolis.sampler import metropolis
from samplers.mcmc.metropolis.tuning import Tuning

_FACTORS = {"too small": 1 / 25, "best": 1, "too large": 12}


@remembered
def contrasting_chains(curves: Tuning, n: int, seed: int) -> dict[str, tuple[float, Floats]]:
    """δ and n states for a step that is "too small", "best" or "too large", all from one seed.

    The first is left out if no whole step is too small for a discrete law.
    """
    chains = {}
    for label, factor in _FACTORS.items():
        delta = float(f"{curves.best_delta * factor:.2g}")
        if curves.law.discrete and factor < 1:
            delta = max(1, round(delta))
            if 2 * delta > curves.best_delta:
                continue
        run = metropolis(curves.law, delta, n=n, seed=seed, walk=curves.walk)
        chains[label] = delta, run.samples[0]
    return chains


def independent_draws(law: Density, n: int, seed: int) -> Floats:
    """What a chain with no memory would give."""
    return law.sample(n, np.random.default_rng(seed))
