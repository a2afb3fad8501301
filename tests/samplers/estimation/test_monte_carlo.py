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
