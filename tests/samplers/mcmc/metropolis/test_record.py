import numpy as np
import pytest
from scipy import stats

from samplers.densities.sources.dispatch import density
from samplers.mcmc.metropolis.sampler import metropolis


def test_the_densities_are_those_of_the_normalised_target():
    run = metropolis("5 x exp(-x) on (0, inf)", 4, [1, 900], n=200, chains=2, seed=1)
    assert run.path_densities == pytest.approx(stats.gamma.pdf(run.path, 2))
    assert run.proposal_densities == pytest.approx(stats.gamma.pdf(run.proposals, 2))
    assert run.proposal_densities[1, 0] == 0  # too small for a float, but inside the support
    assert (run.outside == (run.proposals < 0)).all()


def test_a_chain_of_independent_draws_has_the_textbook_errors():
    n, counts = 20_000, np.array([1, 4, 100])
    run = metropolis("N(1, 2)", proposal="N(1, 2)", n=n, seed=1)
    draws = run.samples[0]
    assert (run.mean, run.variance) == pytest.approx((stats.tmean(draws), stats.tvar(draws)))
    assert run.running_means(counts)[0] == pytest.approx([draws[:k].mean() for k in counts])
    assert run.exact_running_errors(counts) == pytest.approx(2 / np.sqrt(counts), rel=1e-3)
    assert run.mean_error == pytest.approx(2 / n**0.5, rel=1e-3)
    # Estimated from this many draws, an error is itself off by about 1.5%, and τ by 2.5%.
    assert run.variance_error == pytest.approx(4 * (2 / n) ** 0.5, rel=0.06)
    assert run.autocorrelation_time == pytest.approx(1, rel=0.1)
    assert run.far_moment is None


def test_independent_acceptances_have_a_binomial_error():
    run = metropolis("Uniform(0, 1)", proposal="Uniform(-1, 3)", n=20_000, seed=1)
    assert run.acceptance_error == pytest.approx((0.25 * 0.75 / 20_000) ** 0.5, rel=0.06)


def test_the_running_errors_of_a_walk_follow_from_its_autocorrelation():
    run = metropolis(density("N(0, 1)"), 1, n=50, thin=2, seed=1)
    lags = np.abs(np.arange(20)[:, None] - np.arange(20))
    variance = run.exact_autocorrelation(20)[lags].mean()
    assert run.exact_running_errors(np.array([20])) == pytest.approx([variance**0.5])


def test_a_stuck_chain_is_far_off_and_its_draws_give_no_error():
    run = metropolis("N(0, 1)", 1e-3, start=2, n=500, seed=1)
    assert (run.far_moment, run.variance_error) == ("mean", None)
    assert run.mean_error == run.exact_standard_error
