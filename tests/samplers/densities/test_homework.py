"""Laws as textbooks print them and students type them."""

import math
from math import log

import pytest
from scipy import stats

import samplers
from samplers import InputError, density
from samplers.densities.sources.dispatch import letter_values


def table(masses):
    total = sum(masses.values())
    return stats.rv_discrete(values=(list(masses), [mass / total for mass in masses.values()]))


def assert_same_law(law, truth):
    assert (law.mean, law.variance) == pytest.approx((truth.mean(), truth.var()), abs=1e-8)
    assert law.ppf(0.37) == pytest.approx(truth.ppf(0.37), abs=1e-8)
    assert law.findings == ()


SPELLINGS = [
    (
        stats.norm(0, 2),
        "exp(-𝑡^2/8)",
        "exp(-x^2/8), x ∈ ℝ",
        "exp(-x^2/8) for all x",
        "exp(-x^2/8), −∞ < x < ∞.",
        r"f(x) &= e^{-x^2/8} \tag{1}",
        "f(x)<-exp(-x^2/8) # normal",
        "@(x) exp(-x.^2/8)",
        "exp(-(x-m)^2/(2σ^2)) where m = 0 and σ = 2",
        "N(0, s), s = 2",
    ),
    (
        stats.expon(scale=0.5),
        "2exp(-2x) for x > 0 and 0 otherwise",
        "2exp(-2x)   0 < x < ∞",
        "2exp(-2x) where x > 0",
        "2exp(-2x) on x > 0",
        "λe^(-λx), x > 0, λ = 2",
        "λe^(-λt), λ = 2, t > 0",
        "λe^(-2λt), λ > 0, t > 0",
        "exp(-2*x)*(x>0).astype(float)",
    ),
    (
        stats.beta(4, 8),
        "θ^x (1-θ)^(n-x), 0 < θ < 1, n = 10, x = 3",
        "f(θ) = θ^x (1-θ)^(10-x) on (0, 1), x = 3",
        "C(n,k) p^k (1-p)^(n-k), 0 < p < 1, n = 10, k = 3",
    ),
    (stats.beta(3, 1), "3x^2 0<x<1", "cy^2, 0 < y < 1", "x^2, x > 0, x < 1"),
    (
        stats.poisson(3),
        "3^x/x!",
        "3^n/n!, n ≥ 0",
        "P(X=k) = 3^k e^-3/k!",
        "3^x/x! for x=0,1,2...",
        "3^x/x!, x = 0, 1, 2, . . .",
        "3^x/x! (x = 0, 1, · · ·)",
        "3^x/x!, x ∈ ℕ₀",
    ),
    (
        table({1: 1, 2: 2, 3: 3}),
        "x/6, x=1,2,3",
        "x/6 for x = 1, 2 or 3",
        "cx, x ∈ {1, 2, 3}",
        "x/6, x in 1:3",
        "P(X=x) = x/6, 1 ≤ x ≤ 3",
        "1/6 if x=1, 2/6 if x=2, 3/6 if x=3",
    ),
    (table({-2: 4, 1: 1, 5: 25}), "x^2, x = -2, 1, 5"),
    (table({0: 2, 1: 1, 2: 1}), "0.5, x=0; 0.25, x=1,2", "0.5 if x=0, 0.25 for x = 1, ..., 2"),
    (stats.geom(0.5, loc=-1), "p(1-p)^k, k = 0, 1, 2, ...", "p q^x, x=0,1,...", "Geometric(p)"),
    (stats.binom(10, 0.5), "C(n,x) p^x (1-p)^(n-x), x=0,1,...,n", "Binomial(n, p)"),
    (stats.uniform(1, 1), "1/(b-a), a < x < b", "Uniform(a, b)"),
    (stats.hypergeom(20, 7, 5), "dhyper(x, 7, 13, 5)"),
]


@pytest.mark.parametrize(("text", "truth"), [(t, row[0]) for row in SPELLINGS for t in row[1:]])
def test_a_spelling_gives_the_law_that_its_author_means(text, truth):
    assert_same_law(density(text), truth)


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("-x if x > 0", stats.expon()),
        ("-x, x > θ", stats.expon(1)),
        ("0 on (0, b)", stats.uniform()),
        ("dpois(x, 3, log=TRUE)", stats.poisson(3)),
    ],
)
def test_a_log_density_has_no_mass_outside_its_cases(text, truth):
    assert_same_law(density(text, log=True), truth)
    assert_same_law(density(text, (-5, 60), log=True), truth)


def test_nor_has_a_log_density_in_the_plane():
    law = samplers.density_2d("-x - 2y if x > 0 and y > 0", log=True)
    assert law.mean == pytest.approx((1, 0.5), rel=1e-5)


def test_a_factorial_can_be_kept_continuous():
    law = density("1/x!, x > 0", discrete=False)
    assert law.log_normalizer == pytest.approx(log(2.2665345076998488))
    assert repr(law).endswith("discrete=False)")


def test_a_letter_starts_within_the_range_that_it_is_given():
    assert letter_values("x^-a, x > 1, a > 3") == {"a": 4}
    assert letter_values("exp(-k x^2), 0 < k < 0.5") == {"k": 0.25}


@pytest.mark.parametrize(
    ("text", "suggestion"),
    [
        ("B(10, 0.3)", "Binomial(10, 0.3)"),
        ("1/x^4, x > 1,000", "1/x^4, x > 1000"),
        ("1, 0 < x < 2,5", "1, 0 < x < 2.5"),
        ("10Cx 0.5^x", "choose(10, x) 0.5^x"),
        ("exp(-k t^2), k > 0", "f(t) = exp(-k t^2), k > 0"),
        ("2^-n, n ∈ ℕ", "2^-n, n ∈ {1, 2, ...}"),
        ("0.3, x=0,1; 0.2, x=2,3", "0.3, x in {0,1}; 0.2, x=2,3"),
    ],
)
def test_a_doubtful_spelling_is_refused_with_one_that_works(text, suggestion):
    with pytest.raises(InputError) as caught:
        density(text)
    assert caught.value.suggestion == suggestion
    assert density(suggestion).findings == ()


@pytest.mark.parametrize(
    ("text", "words"),
    [("2e-2x, x > 0", "0.02"), ("1/π(1+x^2)", "divides by π only"), ("exp(-x) x > 0", "comma")],
)
def test_an_error_names_the_reading_that_caused_it(text, words):
    with pytest.raises(InputError, match=words):
        density(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x (1 − x) 3, 0 < x < 1", "read as a product"),
        ("e^-2(x-1), 1 < x < 2", "exponent is only -2"),
        ("0.3 if x = 0, 0.7 exp(-x) if x > 0", "single point"),
        ("exp(-((x - 1e6)/1e-6)^2)", "1e-10 apart"),
    ],
)
def test_a_surprise_is_remarked_on(text, words):
    assert words in density(text).convention


@pytest.mark.parametrize("power", [2, 3])
def test_a_moment_that_is_not_settled_reaches_the_run(power):
    run = samplers.inverse_cdf(f"1/(x^{power} log(x) log(log(x))^2), x > 3", n=10, seed=1)
    assert "moments-unknown" in [finding.code for finding in run.findings]


def test_a_moment_that_does_not_exist_is_no_doubt():
    law = density("sin(x)^2/x^2")
    assert law.log_normalizer == pytest.approx(log(math.pi), abs=1e-8)
    assert math.isnan(law.mean)
    assert law.findings == ()


@pytest.mark.parametrize(
    ("text", "mean"), [("1/x - 1/(x+1), x > 1", math.inf), ("atan(x+1) - atan(x-1)", math.nan)]
)
def test_a_tail_that_cancels_still_has_no_mean(text, mean):
    law = density(text)
    assert law.mean == pytest.approx(mean, nan_ok=True)
    assert math.isnan(law.variance)
    assert law.findings == ()


def test_a_jump_between_coarse_floats_is_a_doubt():
    assert [f.code for f in density("|x - 987654.321| < 1.3e-6").findings] == ["not-established"]
    assert density("|x - 987654.321| < 1.3e-3").findings == ()
    assert density("exp(-(x - 1e6)/1e-6), x > 1e6").findings == ()


def test_a_function_of_whole_numbers_is_not_asked_for_huge_factorials():
    def mass(k):
        assert k < 5000 or isinstance(k, float)
        return 3**k / math.factorial(k)

    assert_same_law(density(mass, (0, "inf"), discrete=True), stats.poisson(3))


def test_a_function_that_underflows_is_told_to_use_logs():
    with pytest.raises(InputError, match="log=True"):
        density(lambda x: x**1800 * (1 - x) ** 1200, (0, 1))
