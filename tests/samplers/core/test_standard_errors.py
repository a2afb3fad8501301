import math

import numpy as np
import pytest
from scipy import stats

from samplers import density
from samplers.core.error_bars import moment_errors, quantile_error, share
from samplers.core.terms import Terms
from samplers.densities.cells import cells_of


def test_the_error_of_a_share_is_the_binomial_one():
    assert share(0.25, 0.3, 50) == pytest.approx((0.25, 0.3, stats.binom(50, 0.3).std() / 50))


@pytest.mark.parametrize("law", [stats.norm(3, 2), stats.uniform(), stats.expon(), stats.t(10)])
def test_kurtosis(law):
    found = Terms(*cells_of(density(law))).kurtosis
    assert found == pytest.approx(3 + law.stats("k"), rel=1e-3)


def test_a_law_without_a_fourth_moment():
    assert Terms(*cells_of(density("StudentT(3)"))).kurtosis == math.inf


def test_the_moments_of_normal_draws_have_the_errors_of_theory():
    of_variance = stats.chi2(9, scale=4 / 9).std()
    assert moment_errors(4, 3, 10) == pytest.approx((2 / np.sqrt(10), of_variance))


def test_a_quantile_of_uniforms_has_the_error_of_its_order_statistic():
    exact = stats.beta(9000, 1001, scale=5).std()
    assert quantile_error(0.9, 1 / 5, 10_000) == pytest.approx(exact, rel=1e-3)
