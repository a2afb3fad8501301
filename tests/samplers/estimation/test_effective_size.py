import numpy as np
import pytest

from samplers.estimation.effective_size import running_ess


@pytest.mark.parametrize(
    ("log_weights", "expected"),
    [
        (np.log([1, 3, 2]), [1, 16 / 10, 36 / 14]),
        ([-np.inf, -900, -900, 0, -900, 0], [0, 1, 2, 1, 1, 2]),
        ([-np.inf, -np.inf], [0, 0]),
    ],
)
def test_early_weights_count_however_small_beside_later_ones(log_weights, expected):
    assert running_ess(np.array(log_weights)) == pytest.approx(expected)
