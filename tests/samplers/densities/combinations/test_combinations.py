"""Shifted, truncated and mixed laws and tables, against SciPy and closed forms."""

import math

import numpy as np
import pytest
from scipy import special, stats

from samplers.core.findings import InputError
from samplers.densities.sources.dispatch import density

TWO_NORMALS = "1/3 Normal(-3, 2) + 2/3 Normal(5, 2)"
LEVELS = np.array([1e-5, 0.013, 0.21, 0.47, 0.77, 0.993])


def table(points, weights):
    return stats.rv_discrete(values=(points, np.divide(weights, np.sum(weights))))


K = np.arange(400)
CASES = {
    "2.5 + Exponential(1)": stats.expon(2.5),
    "-Exp(2)": stats.weibull_max(1, scale=0.5),
    "3 + 2*t(5)": stats.t(5, 3, 2),
    "5 - 1e-3*Weibull(2)": stats.weibull_max(2, 5, 1e-3),
    "2 Normal(0, 1)": stats.norm(0, 2),
    "(Normal(4, 1) - 1)/2": stats.norm(1.5, 0.5),
    "3 + Poisson(4)": stats.poisson(4, loc=3),
    "10 - Binomial(10, 0.3)": stats.binom(10, 0.7),
    "Normal(0, 1) on (1, inf)": stats.truncnorm(1, np.inf),
    "Normal(0, 1) on (-1, 2)": stats.truncnorm(-1, 2),
    "Normal(0, 1) on (10, 11)": stats.truncnorm(10, 11),
    "Normal(0, 1) on (40, 41)": stats.truncnorm(40, 41),
    "Normal(0, 1) on (-inf, -50)": stats.truncnorm(-np.inf, -50),
    "Normal(0, 1e6) on (0, 1e-6)": stats.uniform(0, 1e-6),
    "Exponential(1) on (1000, inf)": stats.expon(1000),
    "Exponential(2) for x < 3": stats.truncexpon(6, scale=0.5),
    "Pareto(2.5) on (4, inf)": stats.pareto(2.5, scale=4),
    "Poisson(4) for x > 0": table(K[1:], stats.poisson.pmf(K[1:], 4)),
    "Poisson(4) on (2.5, 7)": table(K[3:8], stats.poisson.pmf(K[3:8], 4)),
    "Poisson(4) for x >= 300": table(K[300:], special.softmax(stats.poisson.logpmf(K[300:], 4))),
    "Table(1: 0.2, 5: 0.3, 2: 0.5)": table([1, 2, 5], [0.2, 0.5, 0.3]),
    "Table(1, 0, 3)": table([0, 2], [1, 3]),
    "0.3 Poisson(2) + 0.7 Poisson(60)": table(
        K, 0.3 * stats.poisson.pmf(K, 2) + 0.7 * stats.poisson.pmf(K, 60)
    ),
    "0.5 Exp(1) + 0.5 (-Exp(1))": stats.laplace(),
    "1/4 Uniform(0, 1) + 3/4 Uniform(2, 4)": stats.rv_histogram(
        ([1, 0, 3], [0, 1, 2, 4]), density=False
    ),
    "1/3 Beta(1, 3) + 1/3 Beta(2, 2) + 1/3 Beta(3, 1)": stats.uniform(),
}
every_text = pytest.mark.parametrize("text", CASES)


@every_text
def test_agrees_with_scipy(text):
    law, truth = density(text), CASES[text]
    x = truth.ppf(LEVELS)
    log_truth = truth.logpmf if law.discrete else truth.logpdf
    assert law.logpdf(x) == pytest.approx(log_truth(x), abs=1e-7)
    apart = [law.scalar_log_typed(point) for point in x.tolist()]
    assert apart == pytest.approx(law.log_typed(x), abs=1e-10)
    assert law.cdf(x) == pytest.approx(truth.cdf(x), rel=1e-6, abs=0)
    assert law.sf(x) == pytest.approx(truth.sf(x), rel=1e-6, abs=1e-14)
    close = 1e-6 * truth.std()
    assert law.ppf(LEVELS) == pytest.approx(x, rel=1e-7, abs=close)
    assert law.isf(1 - LEVELS) == pytest.approx(x, rel=1e-7, abs=close)
    assert law.mean == pytest.approx(truth.mean(), rel=1e-9, abs=close)
    assert law.variance == pytest.approx(truth.var(), rel=1e-5, abs=0)
    assert law.findings == ()


@every_text
def test_draws_follow_the_law_and_extend_with_n(text):
    law, truth = density(text), CASES[text]
    draws = law.sample(20_000, np.random.default_rng(2))
    assert law.sample(501, np.random.default_rng(2)) == pytest.approx(draws[:501], rel=1e-12)
    assert np.isfinite(law.log_typed(draws)).all()
    x = truth.ppf(LEVELS[1:])
    p = np.minimum(truth.cdf(x), 1)
    error = (draws[:, None] <= x).mean(axis=0) - p
    assert (np.abs(error) <= 4.5 * np.sqrt(p * (1 - p) / len(draws)) + 1e-12).all()


@pytest.mark.parametrize(
    ("text", "end", "rate"),
    [
        ("Normal(1000000, 1) on (0, 1000)", 1000, -999_000),
        ("1e6 + Normal(0, 1) on (0, 1000)", 1000, -999_000),
        ("0.5 N(1e6, 1) + 0.5 U(-3, -2) on (0, 1000)", 1000, -999_000),
        ("Normal(1e12, 1) on (-inf, 0)", 0, -1e12),
        ("Laplace(-1e12, 1) on (0, 100)", 0, 1),
        ("1e12 - Exp(2) on (-inf, 3)", 3, -2),
        ("Gamma(1e9, 1) on (0, 1)", 1, -1e9),
        ("Beta(2, 1e9) on (0.9, 1)", 0.9, 1e10),
        ("Weibull(2) on (1e5, inf)", 1e5, 2e5),
    ],
)
def test_far_in_a_tail_a_law_falls_exponentially_from_the_cut(text, end, rate):
    law = density(text)
    assert law.findings == ()
    assert ((law.mean - end) * rate, law.variance * rate**2) == pytest.approx((1, 1), rel=1e-4)
    assert (law.ppf(0.5) - end) * rate == pytest.approx(math.log(2), rel=1e-4)
    assert law.scalar_log_typed(float(end)) == pytest.approx(math.log(abs(rate)), abs=1e-4)


def test_far_components_keep_their_weights():
    law = density("0.25 N(1e6, 1) + 0.75 N(-1e6, 1) on (-1000, 1000)")
    assert law.cdf(0) == pytest.approx(0.75)
    assert density("Geometric(0.5) on (1e14, inf)").variance == pytest.approx(2)


def test_two_normals():
    law = density(TWO_NORMALS)
    assert (law.mean, law.variance, law.cdf(1)) == pytest.approx((7 / 3, 18.222222, 0.340917), 1e-5)
    assert law.log_normalizer == 0
    assert law.window[0] < -9 < 11 < law.window[1]


@pytest.mark.parametrize(
    "text",
    [
        TWO_NORMALS,
        "2 N(-1e6, 1e-3) + 3 N(0, 1) + 1e-8 N(1e6, 1e3)",
        "0.5 Gamma(0.2, 1) + 0.5 Cauchy(-4, 2)",
        "0.5 Beta(0.5, 0.5) + 0.5 Gamma(0.5)",
    ],
)
def test_mixture_is_the_sum_of_its_parts_far_into_the_tails(text):
    law = density(text)
    x = np.array([*law.knots, -1e9, -500, 0, 1, 500, 1e9, np.inf])
    parts = zip(law.weights.values, law.components, strict=True)
    truth = np.logaddexp.reduce([math.log(w) + part.logpdf(x) for w, part in parts])
    assert law.log_typed(x) == pytest.approx(truth, rel=1e-12, abs=1e-12)
    assert [law.scalar_log_typed(v) for v in x.tolist()] == pytest.approx(truth, 1e-12, 1e-12)
    u = np.array([1e-100, 1e-17, 1e-6, 0.2, 0.45, 0.9])
    assert law.cdf(law.ppf(u)) == pytest.approx(u, rel=1e-5, abs=0)
    assert law.sf(law.isf(u)) == pytest.approx(u, rel=1e-5, abs=0)


def test_gaps_are_left_out_of_the_pieces_and_quantiles():
    law = density("0.5 U(0, 1) + 0.25 U(3, 4) + 0.25 U(3.5, 6) + 0 U(8, 9)")
    assert law.pieces == ((0, 1), (3, 6))
    assert law.ppf([0.5, 0.5 + 1e-12]) == pytest.approx([1, 3])
    assert density(law, (2, 5)).support == (3, 5)
    assert density("Table(1: 0.2, 2: 0.5, 3: 0, 5: 0.3)").pieces == ((1, 2), (5, 5))
    assert density("-Table(1: 0.2, 2: 0.5, 5: 0.3)").pieces == ((-5, -5), (-2, -1))


@pytest.mark.parametrize("text", ["Table(0.7, 0.1, 0.2)", "-Table(0.2, 0.1, 0.7) + 2"])
def test_a_level_on_a_step_gives_that_step(text):
    assert density(text).ppf([0.7, 0.8, 0.81]).tolist() == [0, 1, 2]
    assert density(text).isf([0.3, 0.2, 0.19]).tolist() == [0, 1, 2]


@pytest.mark.parametrize("text", ["2 N(0, 1) + 3 N(4, 1)", "Table(2, 3)"])
def test_weights_count_as_typed(text):
    law = density(text)
    assert law.log_normalizer == pytest.approx(math.log(5))
    assert math.exp(law.log_typed(1)) == pytest.approx(5 * law.pdf(1))
    assert "add up to 5" in law.convention


def test_rounding_does_not_move_a_pole_off_the_end():
    law = density("0.1 + 0.2*Beta(0.5, 0.5)")
    assert law.pdf(law.support).tolist() == [math.inf, math.inf]
    assert [law.scalar_log_typed(end) for end in law.support] == [math.inf, math.inf]


@pytest.mark.parametrize(
    ("text", "mean", "variance"),
    [
        ("Cauchy(0, 1) on (0, inf)", math.inf, math.nan),
        ("Cauchy(0, 1) on (-inf, 3)", -math.inf, math.nan),
        ("Cauchy(0, 1) on (-1, 1)", 0, 4 / math.pi - 1),
        ("t(2) on (0, inf)", math.sqrt(2), math.inf),
        ("Pareto(1.01) on (2, inf)", 202, math.inf),
        ("-Pareto(1) on (-inf, -2)", -math.inf, math.nan),
        ("0.5 Pareto(1) + 0.5 N(0, 1)", math.inf, math.nan),
        ("0.5 Pareto(1) + 0.5 (-Pareto(1))", math.nan, math.nan),
        ("0.5 t(2) + 0.5 N(2, 1)", 1, math.inf),
    ],
)
def test_moments_of_heavy_tails(text, mean, variance):
    law = density(text)
    assert (law.mean, law.variance) == pytest.approx((mean, variance), 1e-6, 1e-9, nan_ok=True)


def test_a_lone_factor_is_said_to_scale_the_variable():
    law = density("2 Normal(0, 1)")
    assert "multiplied by 2" in law.convention
    assert r"Y \sim" in law.latex


def test_a_factor_on_a_bracketed_mixture_multiplies_its_weights_unless_it_is_shifted():
    assert density("(N(-3, 2) + 2 N(5, 2))/3") == density(TWO_NORMALS)
    assert density(f"0 + 3*({TWO_NORMALS})").mean == pytest.approx(7)
    assert density("1/2 (2*t(5)) + 1/2 N(0, 1)").variance == pytest.approx((20 / 3 + 1) / 2)


def test_a_sum_without_weights_is_refused_with_the_mixture_as_suggestion():
    with pytest.raises(InputError, match="sum of random variables") as caught:
        density("Normal(0, 1) + Normal(3, 1)")
    assert density(caught.value.suggestion) == density("0.5 N(0, 1) + 0.5 N(3, 1)")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0.5 Poisson(2) + 0.5 Normal(0, 1)", "one kind"),
        ("2 N(0, 1) - N(0, 2)", "subtracted"),
        ("0 N(0, 1) + 0 N(0, 2)", "all 0"),
        ("0.5 + Poisson(2)", "whole number"),
        ("0*Normal(0, 1)", "factor"),
        ("Normal(0, 1)/0", "divided by 0"),
        ("Normal(0, 1)^2", "dnorm"),
        ("x Normal(0, 1)", "dnorm"),
        ("x + Normal(0, 1)", "dnorm"),
        ("N(0, 1) N(1, 1)", "dnorm"),
        ("Exp(1) on (-2, -1)", "no mass"),
        ("Poisson(4) on (1.2, 1.8)", "no integer"),
        ("Normal(0, 1) on (1e9, inf)", "too far"),
        ("Table(0.5: 1)", "whole numbers"),
        ("Table(1: 0.5, 1: 0.5)", "twice"),
        ("Table(0.5, -0.5)", "from 0"),
    ],
)
def test_senseless_combinations_are_refused(text, words):
    with pytest.raises(InputError, match=words):
        density(text)
