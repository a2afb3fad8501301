import numpy as np
import pytest
from scipy import stats

from samplers import density
from samplers.core.terms import Terms
from samplers.densities.cells import cells_of
from samplers.estimation.repeats import Repeats


def repeats_of(estimates, variance):
    sizes, normal = np.array([25]), Terms(*cells_of(density("Normal(0, 1)")))
    return Repeats(
        sizes=sizes, estimates=estimates[:, None], exact=3.0, exact_variance=variance, _terms=normal
    )


def test_standard_errors_are_the_scatter_of_the_summaries():
    many = np.random.default_rng(1).normal(3, 2, size=(4000, 100))
    squares = ((many - 3) ** 2).mean(axis=1)
    summaries = (
        many.mean(axis=1),
        many.std(axis=1),
        many.var(axis=1, ddof=1),
        squares,
        many.mean(axis=1) - 3,
    )
    errors = repeats_of(np.append(many[0], [np.nan] * 50), 100.0).standard_errors
    assert errors == pytest.approx([s.std() for s in summaries], rel=4 / np.sqrt(2 * 4000))


def test_the_normal_limit():
    x = np.linspace(-5, 9, 8)
    assert repeats_of(x, 100.0).normal_limit(x) == pytest.approx(stats.norm.pdf(x, 3, 2))


@pytest.mark.parametrize("variance", [None, np.inf])
def test_without_a_finite_variance_there_are_no_error_bars(variance):
    repeats = repeats_of(np.arange(5.0), variance)
    assert {*repeats.standard_errors, repeats.normal_limit(np.zeros(1))} == {None}
