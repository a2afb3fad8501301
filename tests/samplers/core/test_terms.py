"""A ± is given just when its coverage, worked out another way, is good enough."""

import numpy as np
import pytest
from scipy import stats

from samplers.core.error_bars import share, tries_per_success
from samplers.core.terms import Terms

COUNTS = [(p, n) for p in (0.001, 0.02, 0.2, 0.5, 0.9) for n in (1, 4, 8, 17, 60, 160, 2000)]


def coverage(p, n, figure, error):
    k = np.arange(n + 1)
    with np.errstate(divide="ignore"):
        return stats.binom.pmf(k, n, p) @ (np.abs(figure(k / n) - figure(p)) <= 1.959964 * error)


def test_a_share_and_a_mean_of_counts_have_a_bar_only_where_it_covers():
    withheld = 0
    for p, n in COUNTS:
        error = (p * (1 - p) / n) ** 0.5
        covered = coverage(p, n, lambda x: x, error)
        assert (share(0, p, n).error is not None) == (covered >= 0.92), (p, n)
        vouched = Terms(np.array([0.0, 1.0]), np.array([1 - p, p])).vouch(error, n)
        assert covered >= 0.92 or vouched is None, (p, n)
        assert n * p * (1 - p) < 9 or vouched == error, (p, n)
        withheld += covered < 0.92
    assert withheld >= 3


def test_tries_per_success():
    for p, n in COUNTS:
        error = (p * (1 - p) / n) ** 0.5 / p**2
        expected = pytest.approx(error) if coverage(p, n, np.reciprocal, error) >= 0.92 else None
        assert tries_per_success(1, p, n).error == expected, (p, n)


@pytest.mark.parametrize(("n", "honest"), [(8, False), (300, True)])
def test_a_ratio_is_judged_as_a_ratio(n, honest):
    x = stats.norm.ppf((np.arange(400) + 0.5) / 400, scale=5)
    terms = Terms(x, np.full(400, 1 / 400), stats.norm.pdf(x) / stats.norm.pdf(x, scale=5))
    error = terms.sd / n**0.5
    picks = np.random.default_rng(1).integers(400, size=(2000, n))
    ratios = np.average(x[picks], weights=terms.weights[picks], axis=1)
    assert (np.mean(np.abs(ratios) <= 1.96 * error) > 0.92) == honest
    assert (terms.vouch(error, n) is not None) == honest
