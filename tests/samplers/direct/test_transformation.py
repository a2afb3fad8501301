import math

import numpy as np
import pytest
from scipy import stats

from samplers import InputError, transformation
from samplers.direct.transformation.recipes import most_arrivals

N = 20_000
MIXTURE = "1/3 Normal(-3, 2) + 2/3 Normal(5, 2)"


def codes(run):
    return {finding.code for finding in run.findings}


def p_value(x, truth):
    """Kolmogorov–Smirnov, with each jump of a discrete CDF spread out at random."""
    u = truth.cdf(x)
    if hasattr(truth, "pmf"):
        u -= np.random.default_rng(0).random(x.size) * truth.pmf(x)
    return stats.kstest(u, "uniform").pvalue


@pytest.mark.parametrize(
    ("recipe", "parameters", "truth"),
    [
        ("gamma", {"shape": 3, "scale": 2}, stats.gamma(3, scale=2)),
        ("gamma", {"shape": 1.0, "rate": 1e6}, stats.expon(scale=1e-6)),
        ("chi-square-logs", {"df": 6}, stats.chi2(6)),
        ("beta", {"a": 2, "b": 5}, stats.beta(2, 5)),
        ("chi-square", {"df": 1}, stats.chi2(1)),
        ("chi-square", {"df": 3}, stats.chi2(3)),
        ("student-t", {"df": 1}, stats.cauchy()),
        ("student-t", {"df": 5}, stats.t(5)),
        ("binomial", {"trials": 10, "p": 0.6}, stats.binom(10, 0.6)),
        ("poisson", {"rate": 0.01}, stats.poisson(0.01)),
        ("poisson", {"rate": 4}, stats.poisson(4)),
        ("poisson-product", {"rate": 4}, stats.poisson(4)),
    ],
)
def test_each_recipe_gives_its_law(recipe, parameters, truth):
    run = transformation(recipe, N, 1, **parameters)
    assert not run.findings
    assert min(p_value(run.samples, truth), run.fit.p_value) > 0.001
    assert run.target.cdf(truth.ppf(0.7)) == pytest.approx(truth.cdf(truth.ppf(0.7)))
    np.testing.assert_array_equal(
        transformation(recipe, 7, 1, **parameters).samples, run.samples[:7]
    )


@pytest.mark.parametrize(
    ("recipe", "parameters", "combine"),
    [
        ("gamma", {"shape": 3, "scale": 2}, lambda e: 2 * e.sum(1)),
        ("beta", {"a": 2, "b": 5}, lambda e: e[:, :2].sum(1) / e.sum(1)),
        ("chi-square", {"df": 3}, lambda z: (z**2).sum(1)),
        ("student-t", {"df": 5}, lambda z: z[:, 0] / np.sqrt((z[:, 1:] ** 2).mean(1))),
        ("binomial", {"trials": 10, "p": 0.6}, lambda u: (u <= 0.6).sum(1)),
        ("poisson", {"rate": 4}, lambda e: (np.cumsum(e / 4, 1) <= 1).sum(1)),
    ],
)
def test_the_recorded_ingredients_make_the_draws(recipe, parameters, combine):
    run = transformation(recipe, 200, 1, **parameters)
    np.testing.assert_allclose(combine(run.ingredients), run.samples)


def test_a_further_term_leaves_the_others_alone():
    three, four = (transformation("gamma", 50, 1, shape=k).ingredients for k in (3, 4))
    np.testing.assert_array_equal(three, four[:, :3])


def test_student_t_without_the_root():
    run = transformation("student-t", N, 1, df=5, mistake="no-root")
    assert codes(run) == {"wrong-law"}
    assert p_value(run.samples, stats.t(5)) < 1e-6
    assert f"{stats.invgamma(2.5, scale=2.5).moment(2):.4g}" in run.findings[0].message


def test_a_library_binomial_is_right_but_shows_nothing():
    run = transformation("binomial", N, 1, trials=10, p=0.6, mistake="library-call")
    assert p_value(run.samples, stats.binom(10, 0.6)) > 0.001
    assert (codes(run), run.ingredients.size) == ({"nothing-shown"}, 0)


def test_arrivals_cost_rate_plus_one_and_survive_a_large_rate():
    run = transformation("poisson", 1000, 1, rate=1000)
    assert run.exact_cost == 1001
    assert run.cost == pytest.approx(1001, abs=4)
    assert p_value(run.samples, stats.poisson(1000)) > 0.001
    assert not run.findings


def test_the_product_underflows():
    sound = transformation("poisson-product", 1000, 1, rate=740)
    assert not sound.findings
    assert p_value(sound.samples, stats.poisson(740)) > 0.001
    assert "to 0" not in transformation("poisson-product", 1, rate=745.13).findings[0].message
    assert "to 0" in transformation("poisson-product", 1, rate=745.14).findings[0].message
    run = transformation("poisson-product", 1000, 1, rate=900)
    assert codes(run) == {"underflow"}
    assert run.samples.mean() == pytest.approx(745, abs=4 * math.sqrt(745 / 1000))


@pytest.mark.parametrize("target", [MIXTURE, "1 Normal(-3, 2) + 0 Cauchy(0, 1) + 2 Normal(5, 2)"])
def test_a_mixture_by_its_components(target):
    x = transformation("mixture", N, 1, target=target).samples
    truth = stats.Mixture([stats.Normal(mu=mu, sigma=2) for mu in (-3, 5)], weights=[1 / 3, 2 / 3])
    assert stats.kstest(x, truth.cdf).pvalue > 0.001
    assert stats.binomtest(int((x < 1).sum()), N, 0.340917).pvalue > 0.001


def test_a_discrete_mixture():
    run = transformation("mixture", N, 1, target="0.3 Poisson(1) + 0.7 Binomial(20, 0.5)")
    assert run.samples.mean() == pytest.approx(7.3, abs=4 * run.samples.std() / math.sqrt(N))
    assert run.fit.p_value > 0.001


@pytest.mark.parametrize(
    "covariance", [[[4, 2], [2, 3]], "4, 2; 2, 3", "[[4, 2], [2, 3]]", "4 2\n2 3"]
)
def test_the_cholesky_factor(covariance):
    run = transformation("multivariate-normal", 5, 1, covariance=covariance, mean=(1, -2))
    np.testing.assert_allclose(run.parameters["L"], [[2, 0], [1, 1.414214]], atol=1e-6)
    np.testing.assert_allclose(run.samples, [1, -2] + run.ingredients @ run.parameters["L"].T)


@pytest.mark.parametrize("dimension", [1, 2, 12])
def test_any_dimension_in_any_units(dimension):
    units = np.geomspace(1e-6, 1e6, dimension)
    correlation = (-0.8) ** np.abs(np.subtract.outer(*[np.arange(dimension)] * 2))
    covariance = correlation * np.outer(units, units)
    run = transformation("multivariate-normal", N, 1, covariance=covariance, mean=3 * units)
    z = run.samples / units - 3
    assert z.shape == (N, dimension)
    assert (np.abs(z.T @ z / N - correlation) < 4.5 * np.sqrt((1 + correlation**2) / N)).all()
    distances = np.sum(z @ np.linalg.inv(correlation) * z, axis=1)
    np.testing.assert_allclose(run.distances, distances, rtol=1e-6)
    assert p_value(distances, stats.chi2(dimension)) > 0.001


@pytest.mark.parametrize(
    ("covariance", "advice"),
    [
        ("4, 4; 4, 3", "weaker"),
        ("1, 0.9, -0.9; 0.9, 1, 0.9; -0.9, 0.9, 1", "weaker"),
        ("1e-12, 1; 1, 1e12", "eigendecomposition"),
        ("0.1, 0.3; 0.3, 0.9", "eigendecomposition"),
        ("4, 1; 2, 3", "symmetric"),
    ],
)
def test_a_covariance_that_is_not_positive_definite(covariance, advice):
    with pytest.raises(InputError, match=advice) as error:
        transformation("multivariate-normal", covariance=covariance)
    assert (error.value.code, error.value.argument) == ("not-positive-definite", "covariance")
    assert not transformation("multivariate-normal", 5, **error.value.fix.arguments).findings


@pytest.mark.parametrize(
    ("recipe", "parameters", "instead"),
    [
        ("gamma", {"shape": 2.5, "scale": 2}, "Gamma(2.5, scale=2)"),
        ("gamma", {"shape": 0.1}, "tailored envelopes"),
        ("gamma", {"shape": 1e6}, "Gamma(1000000, scale=1)"),
        ("beta", {"a": 2, "b": 6.3}, "Beta(2, 6.3)"),
        ("chi-square-logs", {"df": 5}, "ChiSquare(5)"),
        ("student-t", {"df": 2.5}, "StudentT(2.5)"),
    ],
)
def test_a_count_of_terms_that_is_not_whole_names_what_to_use(recipe, parameters, instead):
    with pytest.raises(InputError, match="inverse_cdf") as error:
        transformation(recipe, **parameters)
    assert instead in error.value.message
    assert transformation(recipe, 1, **parameters | error.value.fix.arguments).samples.size == 1


@pytest.mark.parametrize(
    ("recipe", "parameters", "argument"),
    [
        ("zeta", {}, "recipe"),
        ("gamma", {}, "shape"),
        ("gamma", {"shape": 2, "df": 3}, "df"),
        ("gamma", {"shape": 2, "scale": 1, "rate": 1}, "rate"),
        ("gamma", {"shape": 1000, "n": 10**6}, "n"),
        ("binomial", {"trials": 3, "p": 1.5}, "p"),
        ("poisson", {"rate": 1e9}, "rate"),
        ("mixture", {"target": "Normal(0, 1)"}, "target"),
        ("multivariate-normal", {"covariance": "1, 2; 3"}, "covariance"),
        ("multivariate-normal", {"covariance": [[1, math.nan], [math.nan, 1]]}, "covariance"),
        ("multivariate-normal", {"covariance": [[0, 0], [0, 1]]}, "covariance"),
        ("multivariate-normal", {"covariance": np.eye(2), "mean": [1, 2, 3]}, "mean"),
    ],
)
def test_a_bad_setting_is_named(recipe, parameters, argument):
    with pytest.raises(InputError) as error:
        transformation(recipe, **parameters)
    assert error.value.argument == argument


def test_successive_draws_share_no_normal():
    x = transformation("multivariate-normal", N, 1, covariance=[[1]]).samples[:, 0]
    cells = np.histogram2d(*stats.norm.cdf(x).reshape(-1, 2).T, 8, [(0, 1), (0, 1)])[0]
    assert stats.chisquare(cells.ravel()).pvalue > 0.001


@pytest.mark.parametrize("rate", [0.001, 1, 30, 1000, 10_000])
def test_the_limit_on_arrivals_cuts_off_no_count(rate):
    assert stats.poisson.sf(most_arrivals(rate), rate) < 1e-25


def test_the_figures_of_a_poisson_run():
    run = transformation("poisson", 400, 1, rate=4)
    assert run.cost_error == pytest.approx(stats.poisson.std(4) / 20)
    assert run.share_at(3)[:2] == pytest.approx((np.mean(run.samples == 3), 0.195367), abs=1e-6)
    assert run.share_up_to(3)[:2] == pytest.approx((np.mean(run.samples <= 3), 0.43347), abs=1e-6)


def test_the_figures_of_student_t():
    run, w = transformation("student-t", 3900, 1, df=5), np.array([0.5, 1, 3])
    error = 0.0025 / stats.t.pdf(2.570582, 5)
    point = np.quantile(run.samples, 0.975), 2.570582, error
    assert run.sample_quantile(0.975) == pytest.approx(point, rel=1e-5)
    np.testing.assert_allclose(run.scale_density(w), 2 * w * stats.invgamma.pdf(w**2, 2.5, 0, 2.5))


def test_the_moments_of_a_multivariate_normal_have_the_errors_of_theory():
    covariance = np.array([[4, 2], [2, 3]])
    run = transformation("multivariate-normal", 400, 1, covariance=covariance, mean=(1, -2))
    errors, found = np.sqrt(stats.wishart(399, covariance / 399).var()), np.cov(run.samples.T)
    for ij in ((0, 0), (0, 1), (1, 1)):
        assert run.covariance(*ij) == pytest.approx((found[ij], covariance[ij], errors[ij]))
    assert run.coordinate_mean(1) == pytest.approx((run.samples[:, 1].mean(), -2, 3**0.5 / 20))


def test_each_draw_of_a_mixture_lies_in_its_component():
    run = transformation("mixture", 200, 1, target="0.3 Uniform(0, 1) + 0.7 Uniform(1, 2)")
    np.testing.assert_array_equal(run.components, np.floor(run.samples))
