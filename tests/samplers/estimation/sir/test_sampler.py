import gc
import math
import weakref

import numpy as np
import pytest
from scipy import stats

from samplers.core.findings import InputError
from samplers.estimation.sir.resampling import picks_at, systematic
from samplers.estimation.sir.sampler import sir

ANGLES = [3.91, 4.85, 2.28, 4.06, 3.70, 4.04, 5.46, 3.53, 2.28, 1.96]
ANGLES += [2.53, 3.88, 2.22, 3.47, 4.82, 2.46, 2.99, 2.54, 0.52, 2.50]
MODEL = {"prior": "Uniform(0, 2pi)", "likelihood": "1 - cos(x - theta)"}


def codes(run):
    return [finding.code for finding in run.findings]


@pytest.mark.parametrize(
    ("count", "expected"),
    [
        (20, (119.542, 0.00149147, 0.967207, 0.473518, 0.121659)),
        (19, (68.428927, 0.0352868, 0.958206, 0.511715, 0.128501)),
    ],
)
def test_angles(count, expected):
    run = sir(**MODEL, data=ANGLES[:count], m=1000, seed=1)
    integral = math.tau * math.exp(run.target.log_normalizer)
    found = (integral, *run.exact_circular, run.target.cdf(math.pi), run.exact_ess_share)
    assert found == pytest.approx(expected, rel=1e-5)
    assert abs(math.remainder(run.circular.mean - expected[1], math.tau)) < 4 * 0.26 / math.sqrt(
        100
    )
    assert run.findings == ()


@pytest.mark.parametrize("resampling", ["multinomial", "systematic"])
def test_the_resample_follows_the_target(resampling):
    run = sir("x(1-x)^3 on (0, 1)", "Beta(1, 1.5)", 2000, 200_000, 1, resampling=resampling)
    assert stats.kstest(run.samples, stats.beta(2, 4).cdf).pvalue > 1e-3
    assert run.ess / 200_000 == pytest.approx(run.exact_ess_share, rel=0.01)
    assert abs(run.log_normalizer - math.log(1 / 20)) < 4 / math.sqrt(run.ess)
    assert run.findings == ()


def test_systematic_copies_are_within_one_of_their_due_and_keep_more_draws():
    even, random = (
        sir("Normal(0, 1)", "Normal(0, 2)", 1000, 1000, 1, resampling=scheme)
        for scheme in ("systematic", "multinomial")
    )
    assert np.abs(even.copies - 1000 * even.weights).max() < 1
    assert even.distinct > random.distinct
    for run in (even, random):
        assert abs(run.distinct - run.expected_distinct) < 4 * math.sqrt(1000 / 4)


def test_a_weight_of_zero_is_never_picked():
    darts = np.array([2.0**-54, 0.5, 0.500001, 1.0])
    assert picks_at(darts, np.array([0, 0.5, 0, 0.5, 0])).tolist() == [1, 1, 3, 3]


def test_ten_thousand_observations():
    data = np.random.default_rng(1).normal(116, 2, 10_000)
    model = {"prior": "Normal(100, 50)", "likelihood": "dnorm(x, mu, 2)", "data": data, "m": 500}
    run = sir(**model, seed=1)
    precision = 1 / 50**2 + 10_000 / 4
    mean = (100 / 50**2 + data.sum() / 4) / precision
    assert (run.target.mean, run.target.variance) == pytest.approx((mean, 1 / precision), rel=1e-6)
    assert codes(run) == ["weight-degeneracy"]
    mended = sir(**model, **run.findings[0].fix.arguments, seed=1)
    assert mended.findings == ()
    assert abs(mended.samples.mean() - mean) < 4 * math.sqrt((1 / mended.ess + 1e-3) / precision)


@pytest.mark.parametrize(
    ("prior", "likelihood", "data", "posterior"),
    [
        ("Beta(2, 3)", "p^x (1-p)^(1-x)", [1] * 1800 + [0] * 1200, stats.beta(1802, 1203)),
        ("Gamma(2, 1)", "Poisson(theta)", [3, 0, 5], stats.gamma(10, scale=1 / 4)),
        ("Gamma(2, 1)", "Exp(lambda)", [1, 2], stats.gamma(4, scale=1 / 4)),
        ("Beta(0.5, 0.5)", "Bernoulli(p)", [0, 0, 0], stats.beta(0.5, 3.5)),
        ("Pareto(2, 1)", "dunif(x, 0, theta)", [0.5, 7, 3], stats.pareto(5, scale=7)),
        ("Uniform(0, 9)", "|x - θ| < 0.5", [3.001, 3.5, 4], stats.uniform(3.5, 0.001)),
    ],
)
def test_conjugate_posteriors(prior, likelihood, data, posterior):
    run = sir(prior=prior, likelihood=likelihood, data=data, m=100_000, seed=1)
    levels = [0.01, 0.5, 0.99]
    assert run.target.cdf(posterior.ppf(levels)) == pytest.approx(levels, rel=1e-6)


def test_no_cache_keeps_the_data():
    run = sir(**MODEL, data=ANGLES, proposal="Normal(3, 0.5)", m=50, seed=1)
    assert run.exact_circular.resultant > 0.9
    posterior = weakref.ref(run.target)
    del run
    gc.collect()
    assert posterior() is None


@pytest.mark.parametrize(
    ("proposal", "code"),
    [
        ("Exponential(0.5)", "support-not-covered"),
        ("Normal(0, 0.5)", "infinite-variance"),
        ("Normal(0, 2000)", "weight-degeneracy"),
    ],
)
def test_findings_and_their_fixes(proposal, code):
    run = sir("Normal(0, 1)", proposal, seed=1)
    assert codes(run) == [code]
    assert sir("Normal(0, 1)", **run.findings[0].fix.arguments).findings == ()


@pytest.mark.parametrize(
    ("arguments", "argument"),
    [
        ({"likelihood": "cos(x - theta)"}, "likelihood"),
        ({"likelihood": "dnorm(x, theta, s)"}, "likelihood"),
        ({"likelihood": "exp(-x)"}, "likelihood"),
        ({"likelihood": "x > 10 theta + 9"}, "likelihood"),
        ({"likelihood": "dnorm(x, 0, theta)", "prior": "Normal(0, 1)"}, "likelihood"),
        ({"likelihood": "Normal(theta, 2^2)"}, "likelihood"),
        ({"data": []}, "data"),
        ({"data": np.arange(10_000.0), "m": 10**6}, "m"),
        ({"target": "Normal(0, 1)"}, "target"),
        ({"resampling": "residual"}, "resampling"),
        ({"proposal": "Uniform(10, 11)"}, "proposal"),
    ],
)
def test_bad_settings_are_named(arguments, argument):
    with pytest.raises(InputError) as error:
        sir(**{**MODEL, "data": ANGLES, **arguments})
    assert error.value.argument == argument


def test_systematic_resampling_is_unbiased_because_its_offset_is_uniform():
    rng, weights = np.random.default_rng(1), np.array([0.05, 0.55, 0.1, 0.3])
    darts = np.array([systematic(3, rng) for _ in range(1000)])
    assert stats.kstest(3 * darts[:, 0], "uniform").pvalue > 1e-3
    copies = np.bincount(picks_at(darts.ravel(), weights), minlength=4) / 1000
    assert np.abs(copies - 3 * weights).max() < 4 * math.sqrt(0.25 / 1000)


def test_multinomial_picks_are_independent_of_each_other_and_of_the_draws():
    run = sir("Beta(2, 4)", "Uniform(0, 1)", n=2000, m=2000, seed=1)
    for other in (np.roll(run.uniforms, 1), run.proposals):
        assert abs(np.corrcoef(run.uniforms, other)[0, 1]) < 4 / math.sqrt(2000)


def test_the_running_counts_are_those_of_each_beginning():
    run = sir("Normal(0, 1)", "Normal(0, 2)", n=40, m=30, seed=1)
    assert run.running_distinct.tolist() == [len(set(run.picks[: k + 1])) for k in range(40)]
    first = run.weights[:7]
    assert run.running_ess[6] == pytest.approx(first.sum() ** 2 / (first**2).sum())


def test_standard_errors_match_their_closed_forms():
    # For N(0, 1) from N(0, 2): E w² = 4/√7, and ∫ x² f²/g = 16/7^1.5.
    m, n = 100_000, 50_000
    run = sir("Normal(0, 1)", "Normal(0, 2)", n, m, seed=1)
    assert run.log_normalizer_error**2 == pytest.approx((4 / 7**0.5 - 1) / m, rel=0.02)
    assert run.standard_error(lambda x: x) ** 2 == pytest.approx(16 / 7**1.5 / m + 1 / n, rel=0.02)


def test_a_wrapped_normal():
    # With equal weights, sin and cos of N(0, 1) have variances (1 − e⁻²)/2 and (1 − e⁻¹)²/2.
    run = sir("Normal(7, 1)", "Normal(7, 1)", 100_000, 100_000, seed=1)
    expected = ((1 - math.exp(-2)) * math.e / 100_000, (1 - math.exp(-1)) ** 2 / 100_000)
    assert np.square(run.circular_errors) == pytest.approx(expected, rel=0.025)
    angles, k = np.linspace(0, math.tau, 9), np.arange(1, 9)[:, None]
    series = (1 + 2 * (np.exp(-k * k / 2) * np.cos(k * (angles - 7))).sum(axis=0)) / math.tau
    assert run.exact_circular_density(angles) == pytest.approx(series, abs=1e-6)
    assert run.exact_mode == pytest.approx(7)
