"""Diagnostics of importance weights, given as logs and up to a constant."""

import numpy as np

from samplers.core.runs import Floats

_FEWEST_FOR_TAIL = 25
_ROUNDING = 1e-9


def relative_weights(log_weights: Floats) -> Floats:
    """The weights over the largest of them, so that none overflows. All 0 if all are 0."""
    top = log_weights.max()
    return np.exp(log_weights - top) if top > -np.inf else np.zeros_like(log_weights)


def effective_size(log_weights: Floats) -> float:
    """Kish's (Σw)² / Σw²: n for equal weights, near 1 if one weight swamps the rest."""
    w = relative_weights(log_weights)
    total = float(w.sum())
    return min(total**2 / float(np.square(w).sum()), float(w.size)) if total else 0.0


def running_effective_size(log_weights: Floats) -> Floats:
    """`effective_size` of the first 1, 2, ... weights."""
    total, squares = (np.logaddexp.accumulate(power * log_weights) for power in (1, 2))
    with np.errstate(invalid="ignore"):
        return np.nan_to_num(np.exp(2 * total - squares))


def pareto_k(log_weights: Floats) -> float | None:
    """The shape of a generalised Pareto law fitted to the largest weights.

    Above 0.5 it hints at an infinite variance. None if there is no tail to fit: too few draws,
    or largest weights that tie. See Vehtari et al., "Pareto smoothed importance sampling".
    """
    from arviz_stats.base import array_stats  # Slow to import, and seldom needed.

    if log_weights.size < _FEWEST_FOR_TAIL:
        return None
    w = relative_weights(log_weights)
    w[w > 1 - _ROUNDING] = 1.0  # Weights that differ only by rounding are a tie.
    with np.errstate(all="ignore"):
        try:
            k = float(array_stats.pareto_khat(w[None, :], r_eff=1.0, tail="right"))
        except ValueError:
            return None
    top = np.sort(w)[-int(min(3 * np.sqrt(w.size), w.size / 5)) - 1 :]
    return k if np.isfinite(k) and top[top.size // 4 + 1] > top[0] else None
