"""What the draws of a Markov chain say about their own quality, as ArviZ estimates it.

Each function takes an array of shape (chains, n), or one chain of shape (n,). The answer is
None, never NaN, where the draws are too few to give one.
"""

import math
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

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
    if method == "bulk":
        return float(_arviz().ess(_normal_scores(_halves(chains)), method="identity"))
    return float(_arviz().ess(chains, method="mean"))


def r_hat(draws: ArrayLike) -> float | None:
    """Rank-normalised split R-hat: near 1 if the chains, and the halves of each, agree.

    One chain is compared with itself, half against half. Chains stuck at different points
    give inf; draws that are all equal give None.
    """
    chains, _ = _standardised(draws)
    if chains.shape[1] < MIN_DRAWS or not chains.any():
        return None
    if len(chains) == 1:
        chains = _halves(chains)
    if _stuck(chains):
        return math.inf
    parts = _halves(chains)
    with np.errstate(divide="ignore", invalid="ignore"):
        value = max(
            float(_arviz().rhat(_normal_scores(values), method="identity"))
            for values in (parts, np.abs(parts - np.median(parts)))
        )
    return None if math.isnan(value) else value


def autocorrelation(draws: ArrayLike, max_lag: int) -> Floats:
    """The autocorrelation at lags 0 to `max_lag` (n − 1 at most), averaged over the chains.

    A chain that never moved counts as perfectly correlated.
    """
    chains, _ = _standardised(draws)
    correlations = np.ones((len(chains), min(max_lag + 1, chains.shape[1])))
    for row, chain in zip(correlations, chains, strict=True):
        if np.ptp(chain) > 0:
            row[:] = _arviz().autocorr(_standardised(chain)[0][0])[: len(row)]
    return correlations.mean(axis=0)


def far_moment(mean_error: float, variance: float, true_variance: float) -> str | None:
    """The name of a moment that is plainly wrong: a mean by half an sd, a variance twofold."""
    if not 0 < true_variance < math.inf:
        return None
    if abs(mean_error) > math.sqrt(true_variance) / 2:
        return "mean"
    return None if 0.5 <= variance / true_variance <= 2 else "variance"


def _arviz() -> Any:
    from arviz_stats.base import array_stats  # Slow to import, so it waits for the first chain.

    return array_stats


def _halves(chains: Floats) -> Floats:
    half = chains.shape[1] // 2
    return np.vstack([chains[:, :half], chains[:, -half:]])


def _normal_scores(chains: Floats) -> Floats:
    """Each draw's rank among all of them, as a normal quantile. Ties share their mean rank.

    ArviZ gives the same, but this takes a stay of many steps as one item, and is far quicker.
    """
    draws = chains.ravel()
    arrivals = np.flatnonzero(np.concatenate([[True], draws[1:] != draws[:-1]]))
    stays = np.diff(arrivals, append=draws.size)
    _, value = np.unique(draws[arrivals], return_inverse=True)
    ties = np.bincount(value, stays)
    ranks = np.cumsum(ties) - (ties - 1) / 2
    scores = ndtri((ranks - 3 / 8) / (draws.size + 1 / 4))
    return np.repeat(scores[value], stays).reshape(chains.shape)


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
