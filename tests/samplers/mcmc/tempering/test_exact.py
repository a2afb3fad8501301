"""Exact swap rates, against closed forms and direct sums."""

import math

import numpy as np
import pytest
from scipy import stats

from samplers import tempering


def rate(target, top, **settings):
    return tempering(target, rungs=2, top=top, n=1, seed=1, **settings).exact_swap_rates[0]


@pytest.mark.parametrize("top", [1, 2, 100, 1e6, 1e12])
def test_normal_and_exponential_laws_have_closed_forms(top):
    normal = 4 / math.pi * math.atan(top**-0.5)
    assert rate("Normal(3, 0.01)", top) == pytest.approx(normal, rel=3e-4)
    assert rate("exp(-x^2)", top) == pytest.approx(normal, rel=3e-4)
    assert rate("Exponential(5)", top) == pytest.approx(2 / (1 + top), rel=3e-4)


def test_a_power_tail_and_a_pole():
    # −log f is exponential under both laws, with rates a and b, so the swap rate is 2b/(a + b).
    assert rate("x^-3 on (1, inf)", 2) == pytest.approx(2 * 0.5 / (2 + 0.5), rel=3e-4)
    assert rate("x^-0.5 on (0, 1)", 5) == pytest.approx(2 * 0.5 / (0.9 + 0.5), rel=3e-4)


def direct_sum(f, top, inside=True):
    cold, hot = f / f.sum(), inside * f ** (1 / top) / (inside * f ** (1 / top)).sum()
    both = np.outer(cold, hot)
    return np.minimum(both, both.T).sum()


def test_counts_mixtures_and_walls_match_a_direct_sum():
    k = np.arange(250)
    counts = 0.4 * stats.poisson.pmf(k, 3) + 0.6 * stats.poisson.pmf(k, 60)
    assert rate("0.4 Poisson(3) + 0.6 Poisson(60)", 5) == pytest.approx(direct_sum(counts, 5))

    x = np.linspace(-25, 35, 1500)
    peaks = 0.3 * stats.norm.pdf(x) + 0.7 * stats.norm.pdf(x, 10, 0.5)
    target = "0.3 Normal(0, 1) + 0.7 Normal(10, 0.5)"
    assert rate(target, 20) == pytest.approx(direct_sum(peaks, 20), abs=3e-4)
    low, high = tempering(target, walls=True, n=1).walls
    walled = direct_sum(peaks, 20, (low <= x) & (x <= high))
    assert rate(target, 20, walls=True) == pytest.approx(walled, abs=3e-3)


def test_an_improper_law_has_no_rate():
    assert rate("Cauchy(0, 1)", 2) is None


@pytest.mark.parametrize("target", ["0.5 Cauchy(-20, 1) + 0.5 Cauchy(20, 1)", "Beta(0.3, 0.3)"])
def test_two_equal_peaks_have_half_each(target):
    assert tempering(target, n=10, seed=1).exact_mode_shares == pytest.approx([0.5, 0.5])
