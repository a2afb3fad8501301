"""The computed CDF, quantiles and moments against SciPy, at any location and scale."""

import math
import random

import numpy as np
import pytest
from scipy import stats

from samplers.core.findings import InputError
from samplers.densities.numeric import numeric_density
from samplers.densities.sources.dispatch import density

# A formula in z = (x - location)/scale, its law, and its support in z where that must be stated.
SHAPES = [
    ("exp(-z^2/2)", stats.norm(), None),
    ("exp(-abs(z))", stats.laplace(), None),
    ("1/(1 + z^2)", stats.cauchy(), None),
    ("(1 + z^2/2.5)^-1.75", stats.t(2.5), None),
    ("exp(-z)/(1 + exp(-z))^2", stats.logistic(), None),
    ("exp(-z - exp(-z))", stats.gumbel_r(), None),
    ("z^-0.4 exp(-z)", stats.gamma(0.6), None),
    ("z^6 exp(-z)", stats.gamma(7), (0, math.inf)),
    ("z^1.5 (1 - z)^-0.3", stats.beta(2.5, 0.7), None),
    ("exp(-log(z)^2/2)/z", stats.lognorm(1), None),
    ("z^2 exp(-z^3)", stats.weibull_min(3), (0, math.inf)),
    ("z^-4", stats.pareto(3), (1, math.inf)),
    ("max(0, 1 - abs(z))", stats.triang(0.5, -1, 2), None),
    ("(0 < z < 1)", stats.uniform(), None),
]


@pytest.mark.parametrize(("shape", "law", "ends"), SHAPES, ids=[row[0] for row in SHAPES])
def test_raw_formulas_agree_with_scipy(shape, law, ends):
    rng = random.Random(shape)
    u = np.array([0.02, 0.3, 0.5, 0.9])
    for _ in range(8):
        location = float(f"{rng.choice([-1, 1]) * 10 ** rng.uniform(-6, 6):.4g}")
        scale = float(f"{10 ** rng.uniform(-6, 6):.3g}")
        text = shape.replace("z", f"((x - ({location}))/{scale})")
        f = density(text, ends and (location + scale * ends[0], ends[1]))
        # No answer can be finer than the floats at this location.
        slack = 1e-7 + 4 * np.spacing(abs(location)) / scale
        x = location + scale * law.ppf(u)
        z = (x - location) / scale
        mean, variance = law.stats("mv")
        assert f.findings == (), text
        assert scale * f.pdf(x) == pytest.approx(law.pdf(z), rel=slack), text
        assert f.cdf(x) == pytest.approx(law.cdf(z), abs=slack), text
        assert (f.ppf(u) - location) / scale == pytest.approx(z, rel=slack, abs=slack), text
        assert (f.mean - location) / scale == pytest.approx(mean, abs=slack, nan_ok=True), text
        assert f.variance / scale**2 == pytest.approx(variance, rel=slack, nan_ok=True), text


@pytest.mark.parametrize(
    ("text", "law"),
    [
        ("exp(-x^2/2)", stats.norm()),
        ("1/(1 + x^2)", stats.cauchy()),
        ("x^2.5 exp(-x)", stats.gamma(3.5)),
        ("exp(-log(x)^2/2)/x", stats.lognorm(1)),
    ],
)
def test_both_tails_keep_their_digits(text, law):
    f, p = density(text), 10.0 ** -np.array([4, 10, 30, 100, 250])
    np.testing.assert_allclose(f.ppf(p), law.ppf(p), rtol=1e-7)
    np.testing.assert_allclose(f.isf(p), law.isf(p), rtol=1e-7)
    np.testing.assert_allclose(f.cdf(law.ppf(p)), p, rtol=1e-7)
    np.testing.assert_allclose(f.sf(law.isf(p)), p, rtol=1e-7)


def test_many_quantiles_are_as_good_as_few_and_do_not_depend_on_the_batch():
    f = density("exp(-(x + 3)^2/8) + 2 exp(-(x - 25)^2/8)")
    u = np.random.default_rng(1).random(50_000)
    x = f.ppf(u)
    truth = (stats.norm.cdf(x, -3, 2) + 2 * stats.norm.cdf(x, 25, 2)) / 3
    assert np.abs(truth - u).max() < 1e-10
    np.testing.assert_array_equal(f.ppf(u[:500]), x[:500])


def test_draws_avoid_gaps_and_poles():
    u = np.linspace(0, 1, 3001)[1:-1]
    x = density("(0 < x < 1) + 2 (3 < x < 4)").ppf(u)
    assert not ((x > 1) & (x < 3)).any()
    f = density("(x (1 - x))^-0.95")
    assert np.isfinite(f.logpdf(f.ppf(u))).all()


@pytest.mark.parametrize(
    ("text", "law"),
    [
        ("4^x/x!", stats.poisson(4)),
        ("1e6^x/x!", stats.poisson(1e6)),
        ("0.99999^x on (1, inf)", stats.geom(1e-5)),
        ("1/(x (x + 1)) on (1, inf)", stats.yulesimon(1)),
        ("choose(30, x) 2^x", stats.binom(30, 2 / 3)),
    ],
)
def test_mass_functions_agree_with_scipy(text, law):
    f, u = density(text, discrete=True), np.array([1e-9, 0.013, 0.47, 0.931, 0.99987])
    k = law.ppf(u)
    np.testing.assert_array_equal(f.ppf(u), k)
    np.testing.assert_array_equal(f.isf(1 - u), k)
    np.testing.assert_array_equal(f.ppf(f.cdf(k)), k)
    np.testing.assert_allclose(f.pdf(k), law.pmf(k), rtol=1e-7)
    np.testing.assert_allclose(f.cdf(k + 0.5), law.cdf(k), rtol=1e-7)
    np.testing.assert_allclose(f.sf(k), law.sf(k), rtol=1e-7)
    assert not f.pdf(k + 0.5).any()


def test_a_function_needs_no_hints():
    f = numeric_density(lambda x: -0.5 * ((x - 1234.5678) / 1e-4) ** 2)
    assert (f.mean, f.variance) == pytest.approx((1234.5678, 1e-8), rel=1e-7)
    stepped = numeric_density(lambda x: np.log(np.sqrt(1 - x * x) * (1 + (x > 0.37))))
    beyond = stats.semicircular.sf(0.37)
    assert stepped.support == (-1, 1)
    assert stepped.sf(0.37) == pytest.approx(2 * beyond / (1 + beyond), rel=1e-8)


def test_underflow_is_not_the_end_of_the_support():
    assert numeric_density(lambda x: np.log(np.exp(-x * x))).support == (-math.inf, math.inf)


def test_a_window_leads_the_search_to_hidden_mass():
    def spiked(x):
        return np.logaddexp(-np.log1p(x * x), 10 - ((x - 1234.5678) / 1e-3) ** 2)

    f = numeric_density(spiked, window=(1234, 1235))
    assert f.log_normalizer == pytest.approx(math.log(math.pi + math.e**10 * 1e-3 * math.pi**0.5))


def _random_formula(rng, depth):
    if not depth:
        return rng.choice(["x", "x", "(1 - x)", "(x - 7)", "100x", "0.5"])
    inner = _random_formula(rng, depth - 1)
    function = rng.choice(["exp", "log", "sqrt", "abs", "atan", "tanh", "cos", "floor", "pnorm"])
    other = rng.choice("+-*/<") + _random_formula(rng, rng.randrange(depth))
    power = rng.choice(["2", "-1", "0.5", "-0.5", "x"])
    return rng.choice([f"{function}({inner})", f"({inner} {other})", f"({inner})^{power}"])


def test_any_formula_gives_a_law_or_a_reason():
    rng, outcomes = random.Random(3), set()
    for _ in range(90):
        frame = rng.choice(["x*{}", "abs({}) exp(-x^2)", "abs({})/(1 + x^4)"])
        text = frame.format(_random_formula(rng, rng.randint(1, 3)))
        support = rng.choice([None, (0, math.inf), (-2, 5)])
        try:
            f = density(text, support, discrete=rng.random() < 0.2)
        except InputError as error:
            outcomes.add(error.code)
            continue
        outcomes.add("law")
        x = f.ppf([1e-6, 0.2, 0.5, 0.8, 1 - 1e-6])
        assert np.isfinite([*x, *f.window, *f.cdf(x), f.log_normalizer]).all(), text
        assert (np.diff(x) >= 0).all(), text
    assert outcomes == {"law", "negative-density", "not-integrable", "zero-density"}
