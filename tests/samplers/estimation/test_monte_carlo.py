import math

import numpy as np
import pytest
from scipy import integrate, stats

from samplers.core.findings import InputError
from samplers.estimation.monte_carlo.sampler import monte_carlo


@pytest.fixture(scope="module")
def exp_exp():
    return monte_carlo("exp(e^x)", interval=(0, 1), n=1024, repeats=1000, seed=1)


def test_exp_exp():
    run = monte_carlo("exp(e^x)", interval=(0, 1), n=10_000, seed=1)
    assert run.exact == pytest.approx(6.316564, abs=1e-6)
    assert run.exact_variance == pytest.approx(10.861983, abs=1e-6)
    assert run.exact_standard_error == pytest.approx(0.0329575, abs=1e-7)
    assert abs(run.estimate - 6.316564) < 4 * 0.0329575
    assert run.standard_error == pytest.approx(0.0329575, rel=0.03)
    assert run.n_needed(0.01) == math.ceil(1.959964**2 * 10.861983e4)
    assert run.findings == ()


@pytest.mark.parametrize("interval", [(0, math.pi), "0, pi", ("0", "pi")])
def test_an_integral_counts_the_length_of_its_interval(interval):
    run = monte_carlo("sin(x)", interval=interval, seed=1)
    assert (run.exact, run.exact_variance) == pytest.approx((2, math.pi**2 / 2 - 4))
    for estimate in (run.estimate, run.antithetic[-1], run.sobol[-1]):
        assert abs(estimate - 2) < 6 * run.exact_standard_error


def test_repeats_are_normal_and_cover(exp_exp):
    plain = exp_exp.repeats["plain"]
    limit = stats.norm(6.316564, math.sqrt(10.861983 / 1024))
    assert stats.kstest(plain.final, limit.cdf).pvalue > 1e-3
    assert abs(exp_exp.coverage - 0.95) < 4 * math.sqrt(0.95 * 0.05 / 1000)
    relative = plain.mean_squared_error * plain.sizes / 10.861983
    assert np.abs(relative - 1).max() < 4 * math.sqrt(2 / 1000)


def test_antithetic_and_sobol_do_better_on_a_monotone_function(exp_exp):
    def pair(u):
        return (math.exp(math.exp(u)) + math.exp(math.exp(1 - u))) / 2 - exp_exp.exact

    variance = 2 * integrate.quad(lambda u: pair(u) ** 2, 0, 1)[0]
    assert exp_exp.exact_antithetic_variance == pytest.approx(variance)
    errors = {name: r.mean_squared_error[-1] for name, r in exp_exp.repeats.items()}
    assert abs(errors["antithetic"] * 1024 / variance - 1) < 4 * math.sqrt(2 / 40)
    assert 0 < errors["sobol"] < errors["plain"] / 1000


@pytest.mark.parametrize(
    ("h", "target", "variance"),
    [
        ("x", "Normal(3, 2)", 0),
        ("x^2", "Normal(0, 1)", 4),
        ("x", "Exponential(1)", 2 - math.pi**2 / 6),
        ("x", "Bernoulli(0.3)", 0.12),
    ],
)
def test_exact_antithetic_variance(h, target, variance):
    assert monte_carlo(h, target, 10).exact_antithetic_variance == pytest.approx(variance, rel=1e-6)


def test_the_cauchy_mean_never_narrows():
    run = monte_carlo("x", "Cauchy(0, 1)", n=4096, repeats=300, seed=1)
    assert [finding.code for finding in run.findings] == ["not-integrable"]
    assert run.coverage is None
    assert run.n_needed(0.1) == math.inf
    assert stats.kstest(run.repeats["plain"].final, "cauchy").pvalue > 1e-3


@pytest.mark.parametrize(
    ("arguments", "codes"),
    [
        ({"h": "x^(-0.75)", "interval": (0, 1)}, ["infinite-variance"]),
        ({"h": "1/x", "interval": (-1, 1)}, ["not-integrable"]),
        ({"h": "x > 5", "target": "Normal(0, 1)"}, ["too-few-draws"]),
        ({"h": "x > 2.5", "target": "Normal(0, 1)"}, []),
        ({"h": "log(x)", "interval": (0, 1)}, []),
        ({"h": "3", "interval": (0, 2), "repeats": 5}, []),
        ({"h": "x^2", "target": "Poisson(4)", "repeats": 5, "n": 1}, []),
    ],
)
def test_findings(arguments, codes):
    assert [finding.code for finding in monte_carlo(**arguments, seed=1).findings] == codes


def test_raising_n_extends_every_run():
    short, long = (monte_carlo("x", "Gamma(2, 1)", n, 5, repeats=3) for n in (64, 500))
    assert short.samples.tolist() == long.samples[:64].tolist()
    assert short.sobol == pytest.approx(long.sobol[:64])
    for name, repeats in short.repeats.items():
        np.testing.assert_allclose(repeats.estimates, long.repeats[name].estimates[:, :6])


@pytest.mark.parametrize(
    ("arguments", "argument"),
    [
        ({}, "interval"),
        ({"interval": (0, 1), "target": "Normal(0, 1)"}, "interval"),
        ({"interval": (0, math.inf)}, "interval"),
        ({"interval": (1, 0)}, "interval"),
        ({"interval": (0, math.nan)}, "interval"),
        ({"interval": (-1, 1)}, "h"),
        ({"h": "exp(x)", "interval": (0, 1000)}, "h"),
        ({"interval": (0, 1), "n": 10**6, "repeats": 1000}, "repeats"),
    ],
)
def test_bad_settings_are_named(arguments, argument):
    with pytest.raises(InputError) as error:
        monte_carlo(**{"h": "sqrt(x)", **arguments})
    assert error.value.argument == argument


def test_every_error_and_repeat_counts_the_length_too():
    unit, long = (
        monte_carlo(f"(x / {b})^2", interval=(0, b), n=64, repeats=3, seed=1) for b in (1, 5)
    )
    assert long.standard_error == pytest.approx(stats.sem(long.values))
    assert long.variance == pytest.approx(long.values.var(ddof=1))
    assert long.repeat_errors == pytest.approx(5 * unit.repeat_errors)
    for design, repeats in long.repeats.items():
        np.testing.assert_allclose(repeats.estimates, 5 * unit.repeats[design].estimates)
    variances = [repeats.exact_variance for repeats in long.repeats.values()]
    assert variances == [pytest.approx(25 * 4 / 45), pytest.approx(25 / 90), None]


def test_a_run_has_its_own_antithetic_pairs_and_sobol_points():
    run = monte_carlo("x", interval=(0, 1), n=2**17, seed=1)
    np.testing.assert_allclose(run.antithetic[1::2], 0.5)
    points = np.diff(run.sobol[:64] * np.arange(1, 65), prepend=0)
    assert sorted(np.floor(64 * points)) == list(range(64))
    assert abs(run.sobol[-1] - 0.5) < 2.0**-18


def test_each_sobol_repeat_is_scrambled_anew(exp_exp):
    sobol = exp_exp.repeats["sobol"]
    assert np.unique(sobol.estimates[:, 0]).size == 40
    assert stats.ttest_1samp(sobol.estimates[:, 0], 6.316564).pvalue > 1e-3


def test_the_figures_that_set_a_run_against_the_exact_value(exp_exp):
    assert exp_exp.z_score(6.384) == pytest.approx(0.067436 / (10.861983 / 1024) ** 0.5, rel=1e-5)
    assert exp_exp.exact_standard_error_at(np.array([1e4])) == pytest.approx([0.0329575])
    assert exp_exp.coverage < 0.95
    assert exp_exp.coverage_error == pytest.approx(stats.binom.std(1000, exp_exp.coverage) / 1000)
    expected = stats.norm.interval(0.95, exp_exp.repeats["plain"].last, exp_exp.repeat_errors)
    np.testing.assert_allclose(exp_exp.repeat_intervals, expected)


def test_the_spread_of_repeats_is_zero_for_pairs_that_cancel_and_needs_no_variance():
    spreads = monte_carlo("x", "Normal(0.1, 3)", n=8, repeats=400, seed=1).repeat_spreads
    assert spreads["plain"] == pytest.approx(3 / np.sqrt([2, 4, 8]), rel=4 / math.sqrt(800))
    assert spreads["antithetic"].tolist() == [0, 0, 0]
    cauchy = monte_carlo("x", "Cauchy(0, 1)", n=2, repeats=400, seed=1)
    # The quartiles are ±1, and their distance has a standard error of π/√repeats.
    assert 1.349 * cauchy.repeat_spreads["plain"] == pytest.approx([2], abs=4 * math.pi / 20)
    assert (cauchy.z_score(0), cauchy.coverage_error) == (None, None)
