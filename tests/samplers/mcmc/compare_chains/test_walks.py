"""The plain and the adaptive random walk, replayed by their textbook rules."""

import numpy as np
import pytest
from scipy import stats

from samplers.mcmc.compare_chains.sampler import compare_chains

STEP = 0.6


@pytest.fixture(scope="module")
def run():
    steps = {"first_step_size": STEP, "second_step_size": STEP}
    return compare_chains(
        "Normal(0.8)", "random-walk", "adaptive", **steps, n=2000, warm_up=0, chains=1, seed=1
    )


def assert_standard_normal(pairs):
    assert stats.kstest((pairs**2).sum(axis=1), stats.chi2(2).cdf).pvalue > 1e-3
    assert np.cov(pairs.T) == pytest.approx(np.eye(2), abs=4 * np.sqrt(2 / len(pairs)))


@pytest.mark.parametrize("side", ["first", "second"])
def test_a_proposal_is_accepted_when_u_is_below_the_ratio(run, side):
    (chain,) = getattr(run, side).chains
    f, before = stats.multivariate_normal(cov=[[1, 0.8], [0.8, 1]]).pdf, chain.path[:-1]
    assert chain.probabilities == pytest.approx(np.minimum(1, f(chain.proposals) / f(before)))
    assert (chain.accepted == (chain.uniforms < chain.probabilities)).all()
    assert (chain.samples == np.where(chain.accepted[:, None], chain.proposals, before)).all()


def test_plain_steps_are_round_with_the_sd_asked_for(run):
    (chain,) = run.first.chains
    assert_standard_normal((chain.proposals - chain.path[:-1]) / STEP)


def test_adaptive_steps_have_the_scaled_covariance_of_the_past(run):
    (chain,) = run.second.chains
    factors = np.array([[[a, 0], [b, c]] for a, b, c in (move.detail for move in chain.moves)])
    for done in (0, 10, 1999):
        # Five imaginary draws are centred on the start, and spread so as to give the first step.
        past = np.vstack([np.tile(chain.path[0], (5, 1)), chain.samples[:done]])
        expected = 2.38**2 / 2 * np.cov(past.T, ddof=0) + 5 / len(past) * STEP**2 * np.eye(2)
        assert factors[done] @ factors[done].T == pytest.approx(expected)
    steps = chain.proposals - chain.path[:-1]
    assert_standard_normal(np.linalg.solve(factors, steps[..., None])[..., 0])


def test_the_running_cost_of_a_walk_is_one_evaluation_a_draw(run):
    assert run.first.running_cost.tolist() == list(range(1, 2001))
