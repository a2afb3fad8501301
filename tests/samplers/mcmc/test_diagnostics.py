import math

import numpy as np
import pytest
from arviz_stats.base import array_stats
from scipy.signal import lfilter

from samplers.mcmc.diagnostics import autocorrelation, ess, r_hat


def ar1(rho, shape, seed=1):
    """Unit variance, autocorrelation rho^k and τ = (1 + rho)/(1 − rho)."""
    noise = np.random.default_rng(seed).normal(size=shape)
    return lfilter([math.sqrt(1 - rho**2)], [1, -rho], noise)


@pytest.mark.parametrize(("shift", "scale"), [(0, 1), (0, 1e-20), (0, 1e200), (1e6, 1e-3)])
def test_an_autoregression_gives_its_closed_forms_at_any_scale(shift, scale):
    draws = shift + scale * ar1(0.8, (4, 20_000))
    # The estimate of τ has a relative standard error of about 3% at this length.
    assert ess(draws) == pytest.approx(80_000 / 9, rel=0.12)
    assert ess(draws, "bulk") == pytest.approx(80_000 / 9, rel=0.12)
    assert autocorrelation(draws, 5) == pytest.approx(0.8 ** np.arange(6), abs=0.025)
    assert r_hat(draws) < 1.01


def test_r_hat_sees_chains_that_disagree_and_one_chain_that_drifts():
    draws = ar1(0.5, (2, 2000))
    assert r_hat(draws + np.array([[0], [3]])) > 1.5
    assert r_hat(draws[0] + np.linspace(0, 6, 2000)) > 1.5
    assert r_hat(draws[0]) < 1.02


def test_stuck_chains_are_worth_one_draw_each():
    one, two = np.full(100, 3.0), np.repeat([[1.0], [2.0]], 100, axis=1)
    assert (ess(one), r_hat(one)) == (1, None)
    assert (ess(two), r_hat(two)) == (2, math.inf)
    assert autocorrelation(two, 2).tolist() == [1, 1, 1]


@pytest.mark.parametrize("n", [1, 2, 7])
def test_short_chains_give_none(n):
    draws = ar1(0.5, (2, n))
    assert (ess(draws), r_hat(draws)) == (None, None)
    assert len(autocorrelation(draws, 50)) == n


@pytest.mark.parametrize("n", [8, 9, 15, 40])
@pytest.mark.parametrize("chains", [1, 3])
def test_chains_that_seldom_move_never_give_nan(n, chains):
    for seed in range(20):
        draws = np.cumsum(np.random.default_rng(seed).random((chains, n)) < 0.1, axis=1)
        for value in (ess(draws), ess(draws, "bulk"), r_hat(draws)):
            assert value is None or value > 0


@pytest.mark.parametrize("shape", [(1, 1001), (3, 500), (2, 9)])
def test_our_ranks_give_what_arviz_gives_with_its_own(shape):
    # Rounding makes stays, and ties between them. Only the spread differs, as the fold has to see.
    draws = np.round(ar1(0.9, shape) * np.linspace(1, 4, math.prod(shape)).reshape(shape))
    draws[0, :2] = -16, 16  # so that rescaling is exact, and breaks no tie
    halves = draws if len(draws) > 1 else np.stack([draws[0, :500], draws[0, -500:]])
    assert ess(draws, "bulk") == pytest.approx(array_stats.ess(draws, method="bulk"))
    assert r_hat(draws) == pytest.approx(array_stats.rhat(halves))
