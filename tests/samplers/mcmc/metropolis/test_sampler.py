import math

import numpy as np
import pytest
from arviz_stats.base import array_stats
from scipy import stats

from samplers.core.findings import InputError
from samplers.mcmc.metropolis.sampler import metropolis

MIXTURE = "1/3 Normal(-3, 2) + 2/3 Normal(5, 2)"


def errors(values, truth):
    """How many standard errors the mean of a chain's values is from the truth."""
    return abs(np.mean(values) - truth) / array_stats.mcse(np.atleast_2d(values).astype(float))


@pytest.mark.parametrize(
    ("target", "settings", "truth"),
    [
        ("Gamma(2, 1)", {"delta": 4}, stats.gamma(2)),
        ("Gamma(2, 1)", {"walk": "normal", "delta": 1}, stats.gamma(2)),
        ("Gamma(2, 1)", {"walk": "lognormal", "delta": 1}, stats.gamma(2)),
        ("Gamma(2, 1)", {"walk": "lognormal", "delta": 1, "hastings": False}, stats.expon()),
        ("Gamma(5.3, 1.4)", {"proposal": "Gamma(5, 1.4)"}, stats.gamma(5.3, scale=1 / 1.4)),
        ("N(0, 1)", {"proposal": "N(0, 2)", "hastings": False}, stats.norm(0, 0.8**0.5)),
        ("N(0, 1)", {"proposal": "Exponential(1)"}, stats.halfnorm()),
        ("exp(-(x-1e6)^2/2e-6)", {}, stats.norm(1e6, 1e-3)),
        ("x^1800 (1-x)^1200 on (0, 1)", {}, stats.beta(1801, 1201)),
        ("Poisson(4)", {"delta": 3}, stats.poisson(4)),
        ("Poisson(4)", {"walk": "normal", "delta": 2.5}, stats.poisson(4)),
        ("Binomial(10, 0.25)", {"proposal": "Geometric(0.25)"}, stats.binom(10, 0.25)),
    ],
)
def test_the_chain_follows_the_law_that_it_reports(target, settings, truth):
    run = metropolis(target, n=60_000, seed=1, **settings)
    assert errors(run.samples, truth.mean()) < 4
    for x in truth.ppf([0.1, 0.5, 0.9]):
        assert errors(run.samples <= x, truth.cdf(x)) < 4
        assert run.law.cdf(x) == pytest.approx(truth.cdf(x), abs=1e-6)
    assert errors(run.accepted, run.exact_acceptance_rate) < 4


def test_the_check_of_the_mean_catches_both_classic_mistakes():
    dropped = metropolis("Gamma(2, 1)", 1, n=60_000, seed=1, walk="lognormal", hastings=False)
    assert errors(dropped.samples, 2) > 20
    # Redrawing a step below 0, instead of rejecting it, gives a mean of 2.138.
    rejected = metropolis("Gamma(2, 1)", 1, n=200_000, seed=1, walk="normal")
    assert errors(rejected.samples, 2) < 4 < errors(rejected.samples, 2.138)
    below = rejected.proposals < 0
    assert below.any()
    assert not rejected.accepted[below].any()


@pytest.mark.parametrize(
    ("delta", "mean", "sd"), [(10, 0.5, 0.0055), (0.5, 0.952, 0.0036), (150, 0.038, 0.0021)]
)
def test_runs_from_25_accept_at_the_known_rates(delta, mean, sd):
    run = metropolis(MIXTURE, delta=delta, start=25, chains=8, seed=1)
    assert run.acceptance_rate == pytest.approx(mean, abs=4 * sd / 8**0.5 + 5e-4)


@pytest.mark.parametrize(
    ("settings", "factor"),
    [
        ({"delta": 2}, lambda x, y: 1),
        ({"delta": 1, "walk": "lognormal"}, lambda x, y: y / x),
        ({"delta": 1, "walk": "lognormal", "hastings": False}, lambda x, y: 1),
        ({"proposal": "Gamma(5, 1.4)"}, lambda x, y: (x / y) ** 4 * np.exp(1.4 * (y - x))),
    ],
)
def test_the_record_replays_by_the_textbook_rule(settings, factor):
    run = metropolis("Gamma(5.3, 1.4)", n=500, chains=2, seed=3, **settings)
    f, x, y = stats.gamma(5.3, scale=1 / 1.4).pdf, run.path[:, :-1], run.proposals
    np.testing.assert_allclose(run.ratios, f(y) / f(x) * factor(x, y), rtol=1e-9)
    np.testing.assert_array_equal(run.accepted, run.uniforms <= run.ratios)
    np.testing.assert_array_equal(run.samples, np.where(run.accepted, y, x))


def test_burn_in_and_thinning_choose_among_the_same_steps():
    whole = metropolis(MIXTURE, 10, [0, 5], n=100, chains=2, seed=1)
    cut = metropolis(MIXTURE, 10, [0, 5], n=100, chains=2, seed=1, burn_in=10, thin=4)
    assert whole.samples.shape == (2, 100)
    assert whole.path[:, 0].tolist() == [0, 5]
    np.testing.assert_array_equal(cut.samples, whole.samples[:, 10::4])
    table = cut.table()
    assert {column.size for column in table.values()} == {200}
    np.testing.assert_array_equal(table["state"][table["kept"]], cut.samples.ravel())


def test_a_seed_fixes_the_random_numbers_whatever_else_changes():
    short = metropolis(MIXTURE, 10, 25, n=40_000, seed=7)
    longer = metropolis(MIXTURE, 10, 25, n=70_000, chains=2, seed=7)
    np.testing.assert_array_equal(longer.samples[:1, :40_000], short.samples)
    assert not np.array_equal(longer.samples[0], longer.samples[1])
    wider = metropolis(MIXTURE, 20, 25, n=40_000, seed=7)
    np.testing.assert_array_equal(wider.uniforms, short.uniforms)
    steps = [run.proposals - run.path[:, :-1] for run in (short, wider)]
    np.testing.assert_allclose(2 * steps[0], steps[1], atol=1e-12)


def test_progress_rises_to_one():
    told = []
    metropolis("N(0, 1)", 3, n=40_000, chains=2, seed=1, progress=told.append)
    assert told == sorted(set(told))
    assert told[-1] == 1


def test_default_starts_avoid_gaps_and_valleys():
    for target in ("0.5 Uniform(0, 1) + 0.5 Uniform(3, 4)", "0.5 N(0, 1) + 0.5 N(12, 1)"):
        run = metropolis(target, 10, n=10, chains=3, seed=1)
        assert (run.target.pdf(run.path[:, 0]) > 0.01).all()


@pytest.mark.parametrize(
    ("target", "settings", "argument", "words"),
    [
        ("Gamma(2, 1)", {"start": -1}, "start", "support is x > 0"),
        ("Beta(2, 4)", {"start": 25}, "start", "support is 0 < x < 1"),
        ("Beta(0.5, 0.5)", {"start": 0}, "start", "support"),
        ("Poisson(4)", {"start": 2.5}, "start", "whole number"),
        ("N(0, 1)", {"start": -1, "walk": "lognormal"}, "start", "x > 0"),
        ("N(0, 1)", {"start": -1, "proposal": "Exponential(1)"}, "start", "proposal"),
        ("N(0, 1)", {"start": [1, 2], "chains": 3}, "start", "one number"),
        ("N(0, 1)", {"start": "1"}, "start", "number"),
        ("N(0, 1)", {"start": math.nan}, "start", "finite"),
        ("N(0, 1)", {"delta": 0}, "delta", "above 0"),
        ("N(0, 1)", {"delta": 1e308}, "delta", "at most"),
        ("N(0, 1)", {"n": 0}, "n", "at least 1"),
        ("N(0, 1)", {"n": 10**7, "chains": 2}, "n", "limit"),
        ("N(0, 1)", {"chains": 1000}, "chains", "limit"),
        ("N(0, 1)", {"burn_in": 10_000}, "burn_in", "below n"),
        ("N(0, 1)", {"thin": 0}, "thin", "at least 1"),
        ("N(0, 1)", {"hastings": "no"}, "hastings", "True or False"),
        ("N(0, 1)", {"walk": "levy"}, "walk", "one of"),
        ("N(0, 1)", {"walk": "independent"}, "proposal", "needs a proposal"),
        ("N(0, 1)", {"walk": "normal", "proposal": "N(0, 2)"}, "walk", "independence"),
        ("N(0, 1)", {"proposal": "Poisson(2)"}, "proposal", "discrete"),
        ("Beta(2, 2)", {"proposal": "Uniform(2, 3)"}, "proposal", "never lands"),
        ("Poisson(4)", {"walk": "lognormal"}, "walk", "integers"),
        ("Uniform(-2, -1)", {"walk": "lognormal"}, "walk", "above 0"),
        ("exp(-x", {}, "target", ""),
    ],
)
def test_a_bad_setting_is_named(target, settings, argument, words):
    with pytest.raises(InputError, match=words or None) as caught:
        metropolis(target, **settings)
    assert caught.value.argument == argument


@pytest.mark.parametrize("delta", [1e-300, 1e-9, 1e9, 1e300])
@pytest.mark.parametrize(
    ("target", "walk"),
    [
        ("N(3, 1)", "uniform"),
        ("Cauchy(0, 1)", "normal"),
        ("Gamma(0.5, 1)", "lognormal"),
        ("Beta(0.01, 0.01)", "uniform"),
        ("Poisson(4)", "normal"),
    ],
)
def test_absurd_steps_give_no_nan(target, walk, delta):
    run = metropolis(target, delta, n=200, seed=1, walk=walk)
    assert np.isfinite(run.samples).all()
    assert not np.isnan(run.ratios).any()
    assert 0 <= run.exact_acceptance_rate <= 1
    if delta > 1 or not run.target.discrete:
        assert "poor-mixing" in [finding.code for finding in run.findings]


@pytest.mark.parametrize("target", ["N(0, 1)", "Table(3: 1)"])
def test_a_single_step_runs(target):
    run = metropolis(target, n=1, seed=1)
    assert (run.samples.shape, run.findings, run.ess, run.r_hat) == ((1, 1), (), None, None)
    assert run.exact_standard_error == pytest.approx(run.target.variance**0.5, abs=1e-3)


def test_a_proposal_that_lands_on_a_pole_is_refused():
    # So near 1, steps are rounded to a few floats, and one of those is the pole.
    run = metropolis("Beta(2, 0.5)", 4e-16, start=1 - 2e-16, n=100, seed=1)
    assert (run.proposals == 1).any()
    assert (run.samples < 1).all()
