"""An estimator's standard error covers about 95% of the time, or comes with a finding."""

import math

import numpy as np
import pytest

from samplers import bootstrap, compare_estimators, importance_sampling, monte_carlo, sir
from samplers.estimation.sample_size import far_off


def codes(run):
    return [finding.code for finding in run.findings]


@pytest.mark.parametrize("proposal", ["N(2,1)", "N(-2.2,1)"])
def test_a_resample_from_a_shifted_proposal_has_a_finding_and_a_fix(proposal):
    run = sir("N(0,1)", proposal, n=1000, m=10_000, seed=1)
    assert codes(run) == ["too-few-draws"]
    assert codes(sir("N(0,1)", **run.findings[0].fix.arguments, seed=1)) == []


def test_a_resample_has_the_errors_of_theory_whatever_was_drawn():
    # For g = N(s, 1), E w² = exp(s²) and E w²x² = exp(s²)(1 + s²).
    run = sir("N(0,1)", "N(1,1)", n=1000, m=10_000, seed=1)
    assert codes(run) == []
    error = math.sqrt(2 * math.e / 10_000 + 1 / 1000)
    assert run.standard_error(lambda x: x) == pytest.approx(error, rel=2e-3)
    assert run.log_normalizer_error == pytest.approx(math.sqrt((math.e - 1) / 10_000))


def test_a_far_mode_that_the_proposal_hardly_reaches():
    run = sir("0.999 N(0,1) + 0.001 N(1000,1)", "Cauchy(0,1)", n=100_000, seed=1)
    assert codes(run) == ["too-few-draws"]


@pytest.mark.parametrize(("n", "short"), [(40, True), (600, False)])
def test_the_runs_own_interval_is_flagged_where_it_is_too_short(n, short):
    x = np.random.default_rng(1).lognormal(size=(2000, n))
    covered = np.abs(x.mean(axis=1) - math.exp(0.5)) <= 1.96 * x.std(axis=1, ddof=1) / n**0.5
    assert (covered.mean() < 0.92) == short
    assert codes(monte_carlo("x", "LogNormal(0, 1)", n=n, seed=1)) == ["too-few-draws"] * short


def test_a_run_that_is_far_off_has_no_tick():
    runs = (monte_carlo("x", "StudentT(3)", n=1, seed=seed) for seed in range(2000))
    far = next(run for run in runs if abs(run.estimate) > 5 * math.sqrt(3))
    assert codes(far) == ["too-few-draws"]
    assert far_off("mean", 4.9, 1.0) == ()


@pytest.mark.parametrize(
    ("target", "proposal", "h"),
    [
        ("Normal(0,1)", "Normal(0,2) on (-1,3)", "abs(x-1)<2"),
        ("Gamma(2,1)", "Uniform(0.5,3)", "3.7*(x<5)"),
    ],
)
def test_an_h_that_is_constant_within_reach_has_only_the_finding_of_support(target, proposal, h):
    run = importance_sampling(target, proposal, h, self_normalized=True, seed=1)
    assert codes(run) == ["support-not-covered"]
    assert run.exact_variance == 0


def test_repeats_have_no_bar_until_the_theory_for_large_n_holds():
    def errors(n):
        run = compare_estimators("N(0,1)", "N(0,3)", "x^2", n, 1, repeats=50, rejection="none")
        return run.estimators[0].estimates.standard_errors

    assert set(errors(4)) == {None}
    assert None not in errors(1000)


def test_the_variance_of_repeats_allows_for_kurtosis():
    plain = monte_carlo("x", "Exponential(1)", n=2, repeats=200, seed=1).repeats["plain"]
    # A mean of two is Gamma(2, 2): variance 1/2 and excess kurtosis 3.
    assert plain.standard_errors.variance == pytest.approx(math.sqrt(2 / 199 + 3 / 200) / 2, 1e-2)


def test_resamples_that_may_never_meet_an_outlier_have_no_bar():
    run = bootstrap([1, 2, 3, 4, 5, 7, 900], "median", n=100, seed=1)
    assert run.monte_carlo_errors == {"bias": math.inf, "standard_error": math.inf}


def test_a_target_too_narrow_for_a_fitted_proposal_still_gets_its_finding():
    assert "too-few-draws" in codes(sir("Gamma(0.001, 1)", "Gamma(0.001, 1)", 50, 200, seed=1))
