"""Every named family against SciPy, at ordinary and extreme parameters."""

import math
import pickle

import numpy as np
import pytest
from scipy import integrate, special, stats

from samplers.core.findings import InputError
from samplers.densities.families.catalogue import FAMILIES, family

CASES = [
    (family("uniform", -2, 5), stats.uniform(-2, 7)),
    (family("normal", 116, 3.81), stats.norm(116, 3.81)),
    (family("normal", 1e-6, var=1e-12), stats.norm(1e-6, 1e-6)),
    (family("normal", -1e6, precision=1e-12), stats.norm(-1e6, 1e6)),
    (family("exponential", 5), stats.expon(scale=0.2)),
    (family("exponential", scale=1e6), stats.expon(scale=1e6)),
    (family("gamma", 2, 5), stats.gamma(2, scale=0.2)),
    (family("gamma", 0.3, scale=1e-6), stats.gamma(0.3, scale=1e-6)),
    (family("gamma", 5000), stats.gamma(5000)),
    (family("beta", 2.7, 6.3), stats.beta(2.7, 6.3)),
    (family("beta", 0.5, 0.5), stats.beta(0.5, 0.5)),
    (family("beta", 1, 3), stats.beta(1, 3)),
    (family("beta", 3, 1), stats.beta(3, 1)),
    (family("beta", 1801, 1201), stats.beta(1801, 1201)),
    (family("chi-square", 1), stats.chi2(1)),
    (family("chi-square", 3), stats.chi2(3)),
    (family("t", 5), stats.t(5)),
    (family("t", 0.7, 3, 2), stats.t(0.7, 3, 2)),
    (family("t", 1e6), stats.t(1e6)),
    (family("cauchy", 2, 1e-3), stats.cauchy(2, 1e-3)),
    (family("laplace", -1, rate=4), stats.laplace(-1, 0.25)),
    (family("logistic", 2, 3), stats.logistic(2, 3)),
    (family("logistic", -1e6, var=math.pi**2 / 3), stats.logistic(-1e6)),
    (family("gumbel", 1, 2), stats.gumbel_r(1, 2)),
    (family("gumbel", beta=1e-6), stats.gumbel_r(0, 1e-6)),
    (family("F", 5, 12), stats.f(5, 12)),
    (family("F", dfn=1, dfd=3), stats.f(1, 3)),
    (family("F", 2, 1e6), stats.f(2, 1e6)),
    (family("F", 3000, 9), stats.f(3000, 9)),
    (family("inverse-gamma", 3, 2), stats.invgamma(3, scale=2)),
    (family("inverse-gamma", 0.8, 1e-6), stats.invgamma(0.8, scale=1e-6)),
    (family("inverse-gamma", 5000), stats.invgamma(5000)),
    (family("rayleigh", sigma=3), stats.rayleigh(scale=3)),
    (family("log-normal", 1, 0.5), stats.lognorm(0.5, scale=math.e)),
    (family("weibull", 0.6, 3), stats.weibull_min(0.6, scale=3)),
    (family("weibull", 4, rate=1e6), stats.weibull_min(4, scale=1e-6)),
    (family("pareto", 4.5, 2), stats.pareto(4.5, scale=2)),
    (family("triangular"), stats.triang(0.5, -1, 2)),
    (family("triangular", 1, 2, 5), stats.triang(0.25, 1, 4)),
    (family("triangular", 0, 0, 2), stats.triang(0, 0, 2)),
    (family("triangular", 0, 2, 2), stats.triang(1, 0, 2)),
    (family("von-mises", 3, 2), stats.vonmises_line(2, loc=3)),
    (family("bernoulli", 0.3), stats.bernoulli(0.3)),
    (family("binomial", 10, 0.25), stats.binom(10, 0.25)),
    (family("binomial", 1e6, 0.4), stats.binom(10**6, 0.4)),
    (family("geometric", 0.25), stats.geom(0.25, loc=-1)),
    (family("geometric", 1e-5), stats.geom(1e-5, loc=-1)),
    (family("negative-binomial", 3, 0.4), stats.nbinom(3, 0.4)),
    (family("negative-binomial", 0.3, 1e-5), stats.nbinom(0.3, 1e-5)),
    (family("negative-binomial", size=2000, mu=6000), stats.nbinom(2000, 0.25)),
    (family("poisson", 4), stats.poisson(4)),
    (family("poisson", 1000), stats.poisson(1000)),
    (family("discrete-uniform", -3, 7), stats.randint(-3, 8)),
]
LEVELS = np.array([1e-6, 0.003, 0.11, 0.37, 0.51, 0.83, 0.997])

against_scipy = pytest.mark.parametrize(("law", "truth"), CASES, ids=[c[0].text for c in CASES])
every_law = pytest.mark.parametrize("law", [c[0] for c in CASES], ids=lambda law: law.text)


def test_every_family_has_a_case():
    assert {type(law) for law, _ in CASES} == set(FAMILIES)


@against_scipy
def test_functions_agree_with_scipy(law, truth):
    x = truth.ppf(LEVELS)
    log_truth = truth.logpmf if law.discrete else truth.logpdf
    assert law.logpdf(x) == pytest.approx(log_truth(x), rel=1e-9, abs=1e-8)
    assert law.cdf(x) == pytest.approx(truth.cdf(x), rel=1e-7, abs=0)
    assert law.sf(x) == pytest.approx(truth.sf(x), rel=1e-7, abs=0)
    assert law.ppf(LEVELS) == pytest.approx(x, rel=1e-7, abs=0)
    assert law.isf(LEVELS) == pytest.approx(truth.isf(LEVELS), rel=1e-7, abs=0)
    assert law.support == pytest.approx(truth.support())
    assert law.log_normalizer == 0


@pytest.mark.parametrize(("law", "truth"), [c for c in CASES if c[0].tail_powers[1] > 2])
def test_moments_agree_with_scipy(law, truth):
    assert law.mean == pytest.approx(truth.mean(), rel=1e-8, abs=1e-300)
    assert law.variance == pytest.approx(truth.var(), rel=1e-8, abs=0)


@pytest.mark.parametrize(
    ("law", "mean", "variance"),
    [
        (family("cauchy"), math.nan, math.nan),
        (family("t", 1), math.nan, math.nan),
        (family("t", 2), 0, math.inf),
        (family("pareto", 1), math.inf, math.nan),
        (family("pareto", 2), 2, math.inf),
        (family("F", 5, 2), math.inf, math.nan),
        (family("F", 5, 4), 2, math.inf),
        (family("inverse-gamma", 1), math.inf, math.nan),
        (family("inverse-gamma", 2, 3), 3, math.inf),
    ],
)
def test_moments_that_do_not_exist(law, mean, variance):
    np.testing.assert_equal((law.mean, law.variance), (mean, variance))


@every_law
def test_scalar_form_matches_the_array_form_everywhere(law):
    odd = [-math.inf, -1e308, -1e200, -1, 0, 1e-300, 0.5, 1, 2, 1e200, 1e308, math.inf]
    x = np.array([*law.knots, *np.nextafter(law.support, [-np.inf, np.inf]), *odd])
    together = law.log_typed(x)
    assert not np.isnan(together).any()
    apart = np.array([law.scalar_log_typed(point) for point in x.tolist()])
    floor = -1e290  # Below this, one form may have overflowed to -inf already.
    assert np.maximum(apart, floor) == pytest.approx(np.maximum(together, floor), 1e-9, 1e-8)
    assert (together[(x < law.support[0]) | (x > law.support[1])] == -np.inf).all()


@against_scipy
def test_draws_follow_the_law_and_extend_with_n(law, truth):
    draws = law.sample(20_000, np.random.default_rng(1))
    assert draws.dtype == float
    assert np.array_equal(law.sample(777, np.random.default_rng(1)), draws[:777])
    x = truth.ppf(LEVELS[1:])
    p = truth.cdf(x)
    error = (draws[:, None] <= x).mean(axis=0) - p
    assert (np.abs(error) <= 4.5 * np.sqrt(p * (1 - p) / len(draws))).all()


@every_law
def test_ends_shapes_window_and_knots(law):
    assert law.cdf([-np.inf, np.inf]).tolist() == [0, 1]
    assert law.sf([-np.inf, np.inf]).tolist() == [1, 0]
    assert tuple(law.ppf([0, 1])) == tuple(law.isf([1, 0])) == law.support
    assert np.isnan(law.ppf([-0.1, 1.1])).all()
    for method in (law.pdf, law.cdf, law.sf, law.ppf, law.isf):
        assert isinstance(method(0.5), float)
        assert method(np.full((2, 3), 0.5)).shape == (2, 3)
        assert method([]).shape == (0,)
    low, high = law.window
    assert law.cdf(high) - law.cdf(low - law.discrete) >= 0.899
    assert np.isfinite(law.knots).all()
    assert (np.diff(law.knots) > 0).all()
    assert pickle.loads(pickle.dumps(law)) == law


@pytest.mark.parametrize(
    ("law", "x", "pdf"),
    [
        (family("gamma", 0.5), 0, math.inf),
        (family("gamma", 1, 3), 0, 3),
        (family("gamma", 2), 0, 0),
        (family("weibull", 1, 2), 0, 0.5),
        (family("beta", 0.5, 0.5), 1, math.inf),
        (family("beta", 3, 1), 1, 3),
        (family("beta", 1, 1), 0, 1),
        (family("triangular", 0, 0, 2), 0, 1),
        (family("pareto", 3, 2), 2, 1.5),
        (family("poisson", 4), 1.5, 0),
        (family("binomial", 5, 1), 5, 1),
        (family("binomial", 5, 0), 0, 1),
        (family("geometric", 1), 0, 1),
        (family("negative-binomial", 3, 1), 0, 1),
        (family("F", 1, 5), 0, math.inf),
        (family("F", 2, 5), 0, 1),
        (family("F", 3, 5), 0, 0),
        (family("inverse-gamma", 0.5), 0, 0),
        (family("von-mises", 0, 0), math.pi, 0.5 / math.pi),
    ],
)
def test_values_at_ends_and_poles(law, x, pdf):
    assert law.pdf(x) == pytest.approx(pdf)
    assert math.exp(law.scalar_log_typed(float(x))) == pytest.approx(pdf)


@pytest.mark.parametrize("law", [law for law, _ in CASES if law.support[1] == math.inf], ids=str)
@pytest.mark.parametrize("u", [1e-20, 1e-100, 1e-200])
def test_far_right_tail_inverts(law, u):
    x = law.isf(u)
    if law.discrete:
        assert law.sf(x) <= u < law.sf(x - 1)
    else:
        assert law.sf(x) == pytest.approx(u, rel=1e-8, abs=0)


@pytest.mark.parametrize("law", [law for law, _ in CASES if law.discrete], ids=str)
def test_a_quantile_at_a_step_of_the_cdf_is_that_step(law):
    k = law.ppf(LEVELS)
    k = k[law.cdf(k) < 1]
    assert np.array_equal(law.ppf(law.cdf(k)), k)
    assert np.array_equal(law.ppf(np.nextafter(law.cdf(k), 1)), k + 1)


def test_poisson_tail_at_a_rate_where_scipy_loses_digits():
    rate = 1e8
    k = np.arange(rate + 5e4 + 1, rate + 2e5)
    truth = np.exp(special.logsumexp(stats.poisson.logpmf(k, rate)))
    assert family("poisson", rate).sf(rate + 5e4) == pytest.approx(truth, rel=1e-5)
    # P(Poisson(t) > k) is P(Gamma(k + 1) ≤ t).
    assert family("gamma", rate + 5e4 + 1).ppf(truth) == pytest.approx(rate, abs=0.1)


@pytest.mark.parametrize("kappa", [0.01, 60, 1e4, 1e9])
def test_von_mises_tails_agree_with_quadrature(kappa):
    law, sd = family("von-mises", 0, kappa), min(0.4, kappa**-0.5)
    for x in (0.3 * sd, 7 * sd):
        truth = integrate.quad(law.pdf, x, min(math.pi, 30 * sd), epsabs=0, epsrel=1e-12)[0]
        assert law.sf(x) == law.cdf(-x) == pytest.approx(truth, rel=1e-9, abs=0)
        assert law.isf(truth) == pytest.approx(x, rel=1e-8)
    assert law.cdf(0) == pytest.approx(0.5, abs=1e-12)


@pytest.mark.parametrize(
    ("law", "anchor"),
    [
        (family("logistic", 1, 2), -3.0),
        (family("gumbel", 1, 2), -3.0),
        (family("gumbel", 1, 2), 30.0),
        (family("inverse-gamma", 3, 2), 4.0),
    ],
)
def test_a_change_of_log_density_is_the_difference(law, anchor):
    step = np.array([-3.5, -0.1, 0.2, 9.0, 2000.0])
    difference = law.logpdf(anchor + step) - law.logpdf(anchor)
    assert law.log_change(anchor, step) == pytest.approx(difference, rel=1e-10)


def test_weibull_variance_survives_a_huge_shape():
    assert family("weibull", 1e7).variance == pytest.approx(math.pi**2 / 6e14, rel=1e-6, abs=0)


@pytest.mark.parametrize(
    ("law", "text", "convention"),
    [
        (family("N"), "Normal(0, 1)", "mean 0, sd 1"),
        (family("normal", var=4, mu=1), "Normal(1, var=4)", "mean 1, variance 4 (sd 2)"),
        (family("Gamma", 2, 5), "Gamma(2, 5)", "shape 2, rate 5"),
        (family("gamma", 2, scale=4), "Gamma(2, scale=4)", "shape 2, scale 4 (rate 0.25)"),
        (family("Exp", 1 / 3), "Exponential(1/3)", "rate 1/3"),
        (family("U", 0, 2 * math.pi), "Uniform(0, 2pi)", "low 0, high 2pi"),
        (family("student_t", 3, scale=2), "StudentT(3, scale=2)", "degrees of freedom 3, scale 2"),
        (family("triangular", 0, 4), "Triangular(0, 2, 4)", "low 0, mode 2, high 4"),
        (family("DiscreteUniform", 6), "DiscreteUniform(1, 6)", "low 1, high 6; both ends"),
    ],
)
def test_text_and_convention_say_what_was_taken(law, text, convention):
    assert law.text == text
    assert law.convention.startswith(convention)


@pytest.mark.parametrize(
    ("name", "numbers", "named", "words"),
    [
        ("normal", (0, -1), {}, "sd must be above 0"),
        ("normal", (0,), {"var": 0}, "var must be above 0"),
        ("normal", (0, 1, 2), {}, "at most 2 numbers"),
        ("normal", (0, 1), {"var": 2}, "sd set twice"),
        ("normal", (), {"rate": 2}, "no parameter rate"),
        ("normal", (math.inf, 1), {}, "finite"),
        ("normal", (1e20, 1), {}, "too narrow"),
        ("beta", (2,), {}, r"needs its b: write Beta\(a, b\)"),
        ("gamma", (1e300,), {}, "at most 1e"),
        ("uniform", (1, 1), {}, "below its high end"),
        ("uniform", (5,), {}, "both of its ends"),
        ("triangular", (0, 1, 0.3), {}, r"Triangular\(0, 0.3, 1\)"),
        ("binomial", (2.5, 0.5), {}, "whole number"),
        ("binomial", (10, 1.5), {}, "from 0 to 1"),
        ("geometric", (0,), {}, "at least"),
        ("lognormal", (1000, 1), {}, "log X"),
        ("poison", (4,), {}, "The families are Uniform, Normal"),
        ("half-normal", (0, 1), {}, "Type its density"),
        ("inverse-gamma", (3,), {"rate": 2}, "no parameter rate. It takes shape, scale"),
        ("negative-binomial", (3, 0), {}, "at least"),
        ("negative-binomial", (3, 0.5), {"mu": 2}, "either p or a mean"),
    ],
)
def test_bad_parameters_are_named(name, numbers, named, words):
    with pytest.raises(InputError, match=words):
        family(name, *numbers, **named)
