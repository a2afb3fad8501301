import numpy as np
import pytest
from scipy import stats

from samplers.direct.serial_tests import serial_test


@pytest.mark.parametrize(("size", "dimension"), [(400, 2), (2100, 2), (3100, 3)])
def test_the_serial_test_is_calibrated(size, dimension):
    rows = np.random.default_rng(2).random((400, size))
    low = sum(serial_test(u, dimension).p_value < 0.05 for u in rows)
    assert stats.binomtest(low, 400, 0.05).pvalue > 0.001


def test_the_serial_test_is_pearsons():
    u = np.random.default_rng(1).random(400)
    counts = np.histogram2d(u[::2], u[1::2], 5, [(0, 1), (0, 1)])[0]
    fit = serial_test(u, 2)
    assert (fit.statistic, fit.p_value) == pytest.approx(tuple(stats.chisquare(counts.ravel())))
