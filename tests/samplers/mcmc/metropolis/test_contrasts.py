import numpy as np
import pytest
from scipy import stats

from samplers.densities.sources.dispatch import density
from samplers.mcmc.metropolis.contrasts import contrasting_chains, independent_draws
from samplers.mcmc.metropolis.tuning import tuning


def test_the_three_chains_move_as_often_as_their_steps_say():
    chains = contrasting_chains(tuning(density("N(0, 1)"), "normal"), 2000, 1)
    steps = {label: delta for label, (delta, _) in chains.items()}
    assert steps == pytest.approx({"too small": 0.096, "best": 2.4, "too large": 29}, rel=0.05)
    for delta, states in chains.values():
        exact = 2 / np.pi * np.arctan(2 / delta)
        # Acceptances are correlated, which can double the binomial error.
        error = 2 * np.sqrt(exact * (1 - exact) / states.size)
        assert np.mean(np.diff(states) != 0) == pytest.approx(exact, abs=3 * error)


def test_no_whole_step_is_too_small_for_a_coin():
    chains = contrasting_chains(tuning(density("Table(0: 0.3, 1: 0.7)"), "uniform"), 10, 1)
    assert list(chains) == ["best", "too large"]


def test_the_independent_draws_follow_the_law():
    assert stats.kstest(independent_draws(density("N(0, 1)"), 1000, 1), "norm").pvalue > 1e-3
