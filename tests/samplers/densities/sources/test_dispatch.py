"""`density` on every kind of source."""

import math

import numpy as np
import pytest
from scipy import stats

from samplers.core.findings import InputError
from samplers.densities.families.family import Family
from samplers.densities.sources.dispatch import density


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("N(0,1)", "Normal(0, 1)"),
        ("Normal()", "Normal(0, 1)"),
        ("Cauchy", "Cauchy(0, 1)"),
        ("X ~ normal(mu=1, var=4)", "Normal(1, 2)"),
        ("N(1, 3^2)", "Normal(1, 3)"),
        ("N(1, 3²)", "Normal(1, var=9)"),
        ("beta(2, 4)", "Beta(2, 4)"),
        ("Exp(2)", "Exponential(scale=1/2)"),
        ("StudentT(5)", "t(df=5)"),
        ("Poisson(λ=4)", "Poisson(4)"),
        ("Normal(0, 1) for x > 1", "N(0, 1) on (1, inf)"),
    ],
)
def test_spellings_of_one_law_are_equal(text, same):
    assert density(text) == density(same)
    assert hash(density(text)) == hash(density(same))


def test_different_laws_differ():
    assert len({density(t) for t in ("N(0, 1)", "N(0, 2)", "Cauchy(0, 1)", "1 + N(0, 1)")}) == 4


@pytest.mark.parametrize("support", [(0, 2 * math.pi), ["0", "2pi"], "0, 2pi", "0 < x < 2pi"])
def test_spellings_of_a_support(support):
    assert density("Normal(0, 1)", support).text == "Normal(0, 1) on (0, 2pi)"
    law = density("exp(-2 cos(x))", support)
    assert math.exp(law.log_normalizer) == pytest.approx(14.323057)


def test_a_support_that_cuts_nothing_leaves_the_family():
    assert isinstance(density("Beta(2, 4)", (0, 1)), Family)


def test_a_clause_and_a_support_both_apply():
    assert density("x on (0, 2)", (1, 5)).support == (1, 2)
    assert density("N(0, 1) on (0, 2)", (1, 5)).support == (1, 2)


def test_formula_options():
    assert density("x(1-x)^3 on (0, 1)").mean == pytest.approx(1 / 3)
    assert density("-(x-3)^2/2", log=True).mean == pytest.approx(3)
    assert density("exp(-k x) for x > 0", parameters={"k": 4}).mean == pytest.approx(0.25)
    assert density("1 on (0, a)", parameters={"a": 6}).mean == pytest.approx(3)
    assert density("0.5^x on 0..inf").mean == pytest.approx(1)
    assert density("0.5^x", "x >= 0", discrete=True).mean == pytest.approx(1)
    assert density("0.5^x", "x > 0", discrete=True).mean == pytest.approx(2)


def test_a_text_is_analysed_once_and_a_density_passes_through():
    law = density("exp(-x^4)")
    assert density("exp(-x^4)") is law
    assert density(law) is law


def test_a_density_can_be_cut_afterwards():
    half_normal = pytest.approx(math.sqrt(2 / math.pi))
    for source in ("exp(-x^2/2)", "N(0, 1)", lambda x: np.exp(-x * x / 2)):
        assert density(density(source), (0, math.inf)).mean == half_normal


def test_parameters_and_window_of_a_named_law():
    law = density("Normal(0, 1)", parameters={"sd": 3}, window=(-1, 2))
    assert (law.variance, law.window) == (9, (-1, 2))
    assert repr(law) == "samplers.density('Normal(0, 3)', window=(-1.0, 2.0))"
    assert law.with_parameters(mean=1).window == (-1, 2)
    assert density("Normal(0, 3)").window != (-1, 2)


@pytest.mark.parametrize(
    "frozen",
    [
        stats.norm(loc=1, scale=2),
        stats.cauchy(1, 2),
        stats.laplace(1, 2),
        stats.uniform(1, 2),
        stats.triang(0.3, 1, 2),
        stats.expon(1, 2),
        stats.gamma(a=3, scale=2),
        stats.lognorm(0.5, 1, 2),
        stats.weibull_min(3, 1, 2),
        stats.pareto(3, 1, 2),
        stats.beta(2, 3, 1, 2),
        stats.chi2(3, 1, 2),
        stats.t(3, 1, 2),
        stats.t(np.inf),
        stats.vonmises(2, 1),
        stats.bernoulli(0.3, 1),
        stats.binom(10, 0.3),
        stats.geom(0.3),
        stats.poisson(3, 1),
        stats.randint(2, 9, 1),
        stats.gumbel_r(1, 2),
        stats.logistic,
        stats.nbinom(5, 0.4),
        stats.rv_discrete(values=([1, 4], [0.25, 0.75])),
        stats.rv_histogram(([1, 3], [0, 1, 2])),
    ],
)
def test_scipy_distributions_keep_their_meaning(frozen):
    law, u = density(frozen), np.array([0.02, 0.31, 0.64, 0.97])
    x = frozen.ppf(u)
    assert law.ppf(u) == pytest.approx(x)
    assert law.sf(x) == pytest.approx(frozen.sf(x))
    assert law.pdf(x) == pytest.approx(frozen.pmf(x) if law.discrete else frozen.pdf(x))
    assert law.scalar_log_typed(float(x[1])) == pytest.approx(law.log_typed(x[1]))
    assert law.window[0] <= x[1] <= law.window[1]


def test_scipy_random_variables():
    law = density(2 * stats.Normal(mu=1, sigma=3) + 1)
    assert (law.mean, law.variance, law.cdf(3), law.isf(0.5)) == pytest.approx((3, 36, 0.5, 3))
    assert density(law, (3, math.inf)).pdf(4) == pytest.approx(2 * stats.norm.pdf(4, 3, 6))
    mixed = stats.Mixture([stats.Normal(mu=-3, sigma=2), stats.Normal(mu=5, sigma=2)])
    assert density(mixed).variance == pytest.approx(20)


@pytest.mark.skipif(not hasattr(stats, "Binomial"), reason="new in SciPy 1.16")
def test_a_discrete_scipy_random_variable():
    law = density(stats.Binomial(n=10, p=0.6))
    assert law.discrete
    assert (law.pdf(6), law.pdf(6.5)) == pytest.approx((0.250823, 0), abs=1e-6)
    assert law.cdf(6.5) == pytest.approx(stats.binom.cdf(6, 10, 0.6))


def test_the_repr_of_a_scipy_distribution_is_its_call():
    law = density(stats.gumbel_r(1, scale=2))
    assert repr(law) == "samplers.density(scipy.stats.gumbel_r(1, scale=2))"


def test_missing_moments_of_a_scipy_distribution():
    assert density(stats.halfcauchy()).mean == math.inf
    assert math.isnan(density(stats.halfcauchy()).variance)
    assert density(stats.invgamma(1.5)).variance == math.inf


@pytest.mark.parametrize(
    ("function", "options", "mean", "integral"),
    [
        (lambda x: np.exp(-((x - 3) ** 2) / 2), {}, 3, math.sqrt(2 * math.pi)),
        (lambda x: math.exp(-((x - 3) ** 2) / 2), {}, 3, math.sqrt(2 * math.pi)),
        (lambda x: math.exp(-2 * x) if x > 0 else 0, {}, 0.5, 0.5),
        (lambda x: math.sqrt(1 - x * x), {}, 0, math.pi / 2),
        (lambda x: 1 / math.cosh(x), {}, 0, math.pi),
        (lambda x: math.log(x) - x, {"log": True}, 2, 1),
        (lambda x: 1, {"support": (2, 5)}, 3.5, 3),
        (lambda x: math.comb(10, x), {"support": (0, 10), "discrete": True}, 5, 1024),
        (stats.gamma(3).pdf, {}, 3, 1),
    ],
)
def test_functions(function, options, mean, integral):
    law = density(function, **options)
    assert law.mean == pytest.approx(mean, abs=1e-6)
    assert math.exp(law.log_normalizer) == pytest.approx(integral)
    assert law.scalar_log_typed(float(mean)) == pytest.approx(law.log_typed(mean))


@pytest.mark.parametrize(
    ("source", "options", "code"),
    [
        (None, {}, "bad-density"),
        (3.5, {}, "bad-density"),
        ([0.2, 0.8], {}, "bad-density"),
        (stats.multivariate_normal([0, 0]), {}, "bad-density"),
        (lambda x, y: x, {}, "bad-density"),
        (lambda x: None, {}, "bad-density"),
        (lambda x: "high", {}, "bad-density"),
        (lambda x: [x, x], {}, "bad-density"),
        (stats.gamma, {}, "bad-parameter"),
        (stats.norm(0, -1), {}, "bad-parameter"),
        (stats.norm([0, 1]), {}, "bad-parameter"),
        (math.sin, {"support": (0, "2pi")}, "negative-density"),
        (math.exp, {}, "not-integrable"),
        (np.exp, {}, "not-integrable"),
        ("", {}, "bad-formula"),
        ("Nromal(0, 1)", {}, "bad-formula"),
        ("N(0, 1)", {"support": (2, 1)}, "bad-support"),
        ("N(0, 1)", {"support": (1, 1)}, "bad-support"),
        ("N(0, 1)", {"support": (0, math.nan)}, "bad-setting"),
        ("N(0, 1)", {"support": 3}, "bad-setting"),
        ("N(0, 1)", {"window": (0, math.inf)}, "bad-setting"),
        ("N(0, 1)", {"log": True}, "bad-setting"),
        ("N(0, 1)", {"discrete": True}, "bad-setting"),
        ("N(0, 1)", {"parameters": {"rate": 2}}, "bad-setting"),
        ("exp(-x^2)", {"log": "yes"}, "bad-setting"),
        ("exp(-k x^2)", {"parameters": {"k": "2"}}, "bad-setting"),
    ],
)
def test_what_is_no_density_is_refused(source, options, code):
    with pytest.raises(InputError) as caught:
        density(source, **options)
    assert caught.value.code == code


def test_a_law_that_is_no_family_comes_with_a_formula_that_works():
    with pytest.raises(InputError, match="Type its density") as caught:
        density("HalfNormal(1)")
    assert density(caught.value.message.split("such as ")[1].rstrip(".")).findings == ()


def test_a_function_is_not_believed_where_it_underflows():
    law, x = density(lambda x: math.exp(-x * x / 2)), np.linspace(37, 39, 201)
    assert (law.log_typed(x) <= -x * x / 2 + 1e-9).all()


def test_a_bad_parameter_points_at_its_law():
    text = "0.5 N(0, 1) + 0.5 Gamma(2, -1)"
    with pytest.raises(InputError, match="rate must be above 0") as caught:
        density(text)
    assert text[slice(*caught.value.span)] == "Gamma(2, -1)"


def test_a_scipy_law_without_a_quantile_function_is_not_summed_term_by_term():
    law = density(stats.zipf(2.5))
    assert law.cdf([1, 5, 100]) == pytest.approx(stats.zipf(2.5).cdf([1, 5, 100]))
    # The tail beyond k is close to k^-1.5 / (1.5 zeta(2.5)).
    assert law.isf(1e-17) == pytest.approx((1.5 * 1.341487257e-17) ** (-2 / 3), rel=1e-6)
