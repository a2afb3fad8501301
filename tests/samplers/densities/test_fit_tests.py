import numpy as np
import pytest
from scipy import stats

from samplers.densities.fit_tests import goodness_of_fit
from samplers.densities.sources.dispatch import density

LAWS = [
    ("Normal(3, 2)", stats.norm(3, 2), stats.norm(3.3, 2)),
    ("Poisson(4)", stats.poisson(4), stats.poisson(4.3)),
    ("Bernoulli(0.97)", stats.bernoulli(0.97), stats.bernoulli(0.93)),
    ("Poisson(1e6)", stats.poisson(1e6), stats.poisson(1e6 + 300)),
]


@pytest.mark.parametrize(("text", "right", "wrong"), LAWS)
def test_p_values_are_calibrated_and_a_wrong_law_is_caught(text, right, wrong):
    rng, law = np.random.default_rng(1), density(text)
    p = np.array(
        [goodness_of_fit(right.rvs(size=500, random_state=rng), law).p_value for _ in range(60)]
    )
    assert abs(np.mean(p < 0.3) - 0.3) < 3.5 * np.sqrt(0.3 * 0.7 / p.size)
    assert goodness_of_fit(wrong.rvs(size=5000, random_state=rng), law).p_value < 1e-4


def test_chi_square_matches_a_count_by_hand():
    fit = goodness_of_fit([0] * 30 + [1] * 40 + [2] * 30, density("Table(0.2, 0.5, 0.3)"))
    assert fit.statistic == pytest.approx(100 / 20 + 100 / 50)
    assert fit.p_value == pytest.approx(np.exp(-3.5))


def test_an_impossible_draw_fails_the_test():
    assert goodness_of_fit([0, 1] * 50 + [2], density("Bernoulli(0.5)")).p_value == 0


def test_too_little_to_test():
    assert goodness_of_fit([], density("Normal(0, 1)")) is None
    assert goodness_of_fit([0, 1, 1], density("Bernoulli(0.5)")) is None
    assert goodness_of_fit([3] * 100, density("DiscreteUniform(3, 3)")) is None


def test_draws_rounded_onto_a_pole_still_fit():
    x = stats.beta.rvs(0.05, 0.05, size=5000, random_state=np.random.default_rng(1))
    assert np.mean(x == 1) > 0.05
    assert goodness_of_fit(x, density("Beta(0.05, 0.05)")).p_value > 1e-3
    assert goodness_of_fit(x, density("Beta(0.05, 0.07)")).p_value < 1e-6


@pytest.mark.parametrize(
    ("n", "bend"), [(50, 2), (1000, 1), (1000, 1.2), (1000, 6), (20_000, 1.05), (20_000, 1.4)]
)
def test_the_distance_and_its_p_value_are_scipys(n, bend):
    x = np.random.default_rng(1).random(n) ** bend
    fit, expected = goodness_of_fit(x, density("Uniform(0, 1)")), stats.kstest(x, "uniform")
    assert fit.statistic == expected.statistic
    assert fit.p_value == pytest.approx(expected.pvalue, rel=1e-9, abs=0)
    assert fit.p_value > 0
