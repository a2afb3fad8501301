"""The effective size of a weighted sample as it grows."""

import numpy as np

from samplers.core.runs import Floats
from samplers.core.weights import relative_weights, running_effective_size


def running_ess(log_weights: Floats) -> Floats:
    """(Σw)² / Σw² of the first 1, 2, ... weights; 0 while all are 0."""
    w = relative_weights(log_weights)
    # Only the weights before the first whose square is a double need the slow sums in logs.
    start = int(np.argmax(w > 1e-100)) if w.any() else w.size
    later = np.cumsum(w)[start:] ** 2 / np.cumsum(np.square(w))[start:]
    return np.concatenate([running_effective_size(log_weights[:start]), later])
