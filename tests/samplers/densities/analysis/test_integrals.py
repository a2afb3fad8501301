"""Integrals against closed forms, on both sides of each boundary of convergence."""

import math
from math import e, exp, inf, log, pi, sqrt

import numpy as np
import pytest
from scipy import special

from samplers.densities.analysis.integrals import expectation, integrate
from samplers.densities.sources.dispatch import density
from samplers.formula import parse


def second_moment_of_weights(target, proposal, power=0):
    """The integral of x^power f²/g."""
    f, g = density(target), density(proposal)

    def term(x):
        return np.ones_like(x), special.xlogy(power, np.abs(x)) + 2 * f.logpdf(x) - g.logpdf(x)

    return integrate(term, [f, g])


@pytest.mark.parametrize(
    ("law", "h", "value"),
    [
        ("Normal(0, 1)", "x > 30", special.ndtr(-30)),
        ("Normal(1e6, 1)", "x > 1e6 + 10", special.ndtr(-10)),
        ("Normal(0, 1)", "5 < x < 5.001", special.ndtr(-5) - special.ndtr(-5.001)),
        ("Normal(0, 1)", "exp(20x)", exp(200)),
        ("Normal(0, 1)", "cos(5x)", exp(-12.5)),
        ("Normal(0, 1)", "log(abs(x))", -(np.euler_gamma + log(2)) / 2),
        ("Normal(0, 1)", "exp(x^2/2)/(1 + x^2)", sqrt(pi / 2)),
        ("Normal(0, 1)", "x^3", 0),
        ("Normal(0, 1)", "x == 1", 0),
        ("Cauchy(0, 1)", "sin(x)", 0),
        ("Cauchy(0, 1)", "cos(x)", 1 / e),
        ("Cauchy(0, 1)", "cos(x/1e6)", exp(-1e-6)),
        ("Cauchy(3, 20)", "sin(x/7)^2", (1 - math.cos(6 / 7) * exp(-40 / 7)) / 2),
        (
            "1/2 Cauchy(0, 1) + 1/2 Normal(3000, 1)",
            "cos(x)",
            (1 / e + math.cos(3000) / sqrt(e)) / 2,
        ),
        ("Cauchy(0, 1)", "abs(x)^0.9", 1 / math.cos(0.45 * pi)),
        ("StudentT(2.01)", "x^2", 201),
        ("Uniform(0, 1)", "exp(exp(x))", special.expi(e) - special.expi(1)),
        ("Uniform(0, 1)", "sin(1/x)", math.sin(1) - special.sici(1)[1]),
        ("Exponential(1)", "floor(x)", 1 / (e - 1)),
        ("Gamma(0.005, 1)", "log(x)", special.digamma(0.005)),
        ("LogNormal(0, 3)", "x^4", exp(72)),
        ("Poisson(4)", "x > 40", special.gammainc(41, 4)),
        ("Poisson(4)", "(-1)^x", exp(-8)),
        ("Geometric(1e-6)", "x", 999_999),
    ],
)
def test_expectation(law, h, value):
    result = expectation(density(law), parse(h))
    assert result.status == "finite"
    assert result.value == pytest.approx(value, rel=2e-7, abs=0)


@pytest.mark.parametrize(
    ("law", "h", "value", "where"),
    [
        ("Cauchy(0, 1)", "x", math.nan, inf),
        ("StudentT(2)", "-x^2", -inf, inf),
        ("Normal(0, 1)", "exp(x^2/2) (x < 0)", inf, -inf),
        ("Normal(100, 1)", "1/x", math.nan, 0),
        ("Normal(1, 1)", "tan(x)", math.nan, pi / 2),
        ("LogNormal(0, 1)", "exp(0.001x)", inf, inf),
        ("Cauchy(0, 1)", "x sin(x)", math.nan, inf),
        ("Geometric(0.5)", "2^x", inf, inf),
        ("Bernoulli(0.3)", "1/x", inf, 0),
    ],
)
def test_divergence_has_a_sign_and_a_place(law, h, value, where):
    result = expectation(density(law), parse(h))
    assert result.status == "divergent"
    assert (result.value, result.where) == pytest.approx((value, where), nan_ok=True)


def test_a_callable_and_a_power():
    assert expectation(density("Normal(1, 2)"), lambda x: x - 1, 4).value == pytest.approx(48)


def test_a_value_beyond_floats_keeps_its_logarithm():
    result = expectation(density("Normal(0, 1)"), parse("x > 100"))
    assert result.log_abs == pytest.approx(special.log_ndtr(-100), rel=1e-12)
    result = second_moment_of_weights("Beta(2, 5)", "Normal(0, 1e-6)")
    assert (result.status, result.log_abs) == ("finite", pytest.approx(5e11))


def test_endless_oscillation_is_unknown():
    assert expectation(density("Uniform(0, 1)"), parse("sin(1e8 x)^2")).status == "unknown"


@pytest.mark.parametrize(
    ("target", "proposal", "power", "value"),
    [
        ("Exponential(1)", "Exponential(2.05)", 2, inf),
        ("Exponential(1)", "Exponential(2)", 2, inf),
        ("Exponential(1)", "Exponential(1.95)", 2, 2 / 1.95 / 0.05**3),
        ("Exponential(1)", "Exponential(1.9999)", 0, 1 / 1.9999 / 0.0001),
        ("Gamma(2.5, 1)", "Normal(2, 2)", 0, inf),
        ("Normal(0, 1)", "exp(-x^2)", 0, inf),
        ("Normal(0, 1)", "Normal(0, 0.71)", 0, 0.71**2 / sqrt(2 * 0.71**2 - 1)),
        ("Normal(0, 1)", "Normal(10, 1)", 0, exp(100)),
        ("Normal(0, 1)", "exp(-(x/sqrt(2))^2)", 0, 1),
        ("Uniform(0, 1)", "Beta(1, 2)", 0, inf),
        ("Uniform(0, 1)", "Beta(1, 1.9)", 0, 10 / 1.9),
        ("Uniform(-3, 3)", "(x - 1.3)^2 exp(-x^2)", 0, inf),
        ("Cauchy(0, 1)", "StudentT(2)", 0, inf),
        ("-1e6 + Gamma(0.25, 3)", "-1e6 + Gamma(0.25, 6)", 0, inf),
        ("Geometric(0.5)", "Geometric(0.75)", 0, inf),
        ("Poisson(4)", "Poisson(2)", 0, exp(2)),
    ],
)
def test_variance_of_weights(target, proposal, power, value):
    result = second_moment_of_weights(target, proposal, power)
    assert result.status == ("divergent" if value == inf else "finite")
    assert result.value == pytest.approx(value, rel=1e-7)


def test_gamma_pairs_on_both_sides_of_both_boundaries():
    def log_constant(shape, rate):
        return shape * log(rate) - math.lgamma(shape)

    rng = np.random.default_rng(5)
    for _ in range(40):
        a, r = 10 ** rng.uniform([-0.7, -6], [1.3, 6])
        near = 2 + rng.choice([-1, 1]) * 10 ** rng.uniform(-3, -1)
        b, s = (a * near, r) if rng.random() < 0.5 else (a, r * near)
        result = second_moment_of_weights(
            f"x^({a} - 1) exp(-{r} x) on (0, inf)", f"Gamma({b}, {s})"
        )
        expected = inf
        if near < 2:
            left = log_constant(2 * a - b, 2 * r - s)
            expected = 2 * log_constant(a, r) - log_constant(b, s) - left
        assert result.log_abs == pytest.approx(expected, abs=1e-6), (a, r, b, s)
