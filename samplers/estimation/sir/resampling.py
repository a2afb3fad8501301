"""From weights to picks: each scheme throws n darts at (0, 1), cut into one piece per weight."""

from collections.abc import Callable

import numpy as np

from samplers.core.randomness import open_uniforms
from samplers.core.runs import Floats, Ints


def multinomial(n: int, rng: np.random.Generator) -> Floats:
    """Independent darts."""
    return open_uniforms(rng, n)


def systematic(n: int, rng: np.random.Generator) -> Floats:
    """Evenly spaced darts with one random offset, so a draw gets ⌊nw⌋ or ⌈nw⌉ copies."""
    return (np.arange(n) + open_uniforms(rng, 1)) / n


SCHEMES: dict[str, Callable[[int, np.random.Generator], Floats]] = {
    "multinomial": multinomial,
    "systematic": systematic,
}


def picks_at(darts: Floats, weights: Floats) -> Ints:
    """The piece that each dart hits. A weight of 0 has no piece."""
    edges = np.cumsum(weights)
    return np.searchsorted(edges, darts * edges[-1], side="left")


def expected_distinct(weights: Floats, n: int, scheme: str) -> float:
    """How many of the weighted draws are picked at least once, on average."""
    if scheme == "systematic":
        return float(np.minimum(n * weights, 1).sum())
    with np.errstate(divide="ignore"):
        return float(-np.expm1(n * np.log1p(-np.minimum(weights, 1))).sum())
