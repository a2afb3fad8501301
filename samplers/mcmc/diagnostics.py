"""What the draws of a Markov chain say about their own quality, as ArviZ estimates it.

Each function takes an array of shape (chains, n), or one chain of shape (n,). The answer is
None, never NaN, where the draws are too few to give one.
"""

import math
from typing import Literal

import numpy as np
from arviz_stats.base import array_stats
from numpy.typing import ArrayLike

from samplers.core.runs import Floats

MIN_DRAWS = 8
"""Per chain. Each chain is split in two, and a half needs four draws."""


def ess(draws: ArrayLike, method: Literal["mean", "bulk"] = "mean") -> float | None:
    """How many independent draws these are worth. A chain that never moved is worth one.

    "mean" estimates n/τ for the mean of x. "bulk" works on ranks, so it needs no moments.
    """
    chains, _ = _standardised(draws)
    if chains.shape[1] < MIN_DRAWS:
        return None
    if _stuck(chains):
        return float(np.unique(chains[:, 0]).size)
    return float(array_stats.ess(chains, method=method))


def r_hat(draws: ArrayLike) -> float | None:
    """Rank-normalised split R-hat: near 1 if the chains, and the halves of each, agree.

    One chain is compared with itself, half against half. Chains stuck at different points
    give inf; draws that are all equal give None.
    """
    chains, _ = _standardised(draws)
    if chains.shape[1] < MIN_DRAWS or not chains.any():
        return None
    half = chains.shape[1] // 2
    if len(chains) == 1:
        chains = np.stack([chains[0, :half], chains[0, -half:]])
    if _stuck(chains):
        return math.inf
    with np.errstate(divide="ignore", invalid="ignore"):
        value = float(array_stats.rhat(chains))
    return None if math.isnan(value) else value


def mcse(draws: ArrayLike) -> float | None:
    """The standard error of the mean of the draws. None if no chain ever moved."""
    chains, scale = _standardised(draws)
    if chains.shape[1] < MIN_DRAWS or _stuck(chains):
        return None
    return scale * float(array_stats.mcse(chains))


def autocorrelation(draws: ArrayLike, max_lag: int) -> Floats:
    """The autocorrelation at lags 0 to `max_lag` (n − 1 at most), averaged over the chains.

    A chain that never moved counts as perfectly correlated.
    """
    chains, _ = _standardised(draws)
    correlations = np.ones((len(chains), min(max_lag + 1, chains.shape[1])))
    for row, chain in zip(correlations, chains, strict=True):
        if np.ptp(chain) > 0:
            row[:] = array_stats.autocorr(_standardised(chain)[0][0])[: len(row)]
    return correlations.mean(axis=0)


def far_moment(mean_error: float, variance: float, true_variance: float) -> str | None:
    """The name of a moment that is plainly wrong: a mean by half an sd, a variance twofold."""
    if not 0 < true_variance < math.inf:
        return None
    if abs(mean_error) > math.sqrt(true_variance) / 2:
        return "mean"
    return None if 0.5 <= variance / true_variance <= 2 else "variance"


def _standardised(draws: ArrayLike) -> tuple[Floats, float]:
    """The draws moved into [−1, 1], and the scale taken out.

    ArviZ takes a spread below 1e-15 for no spread, and squares of huge draws overflow.
    """
    chains = np.atleast_2d(np.asarray(draws, dtype=float))
    if chains.size == 0:
        return chains, 1.0
    low, high = float(chains.min()), float(chains.max())
    if low == high:
        return np.zeros_like(chains), 1.0
    scale = max(high / 2 - low / 2, math.ulp(0.0))
    return (chains - min(max(0.0, low), high)) / scale / 2, 2 * scale


def _stuck(chains: Floats) -> bool:
    return bool((chains == chains[:, :1]).all())
