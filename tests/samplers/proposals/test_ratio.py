"""sup f/g against closed forms, on both sides of each boundary and at many scales."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

from samplers.densities.sources.dispatch import density
from samplers.proposals.coverage import uncovered
from samplers.proposals.ratio import peak, sound_proposal, unbounded_finding

quick = settings(max_examples=25, deadline=None, derandomize=True, database=None)
scales = st.floats(-6, 6).map(lambda power: 10**power)
margins = st.floats(-3, 0.5).map(lambda power: 1 + 10**power)


def peak_of(target, proposal):
    top = peak(density(target), density(proposal))
    assert top.established
    return top


@quick
@given(scales, margins, st.floats(-2, 2), st.floats(-1000, 1000))
def test_normals(sd, wider, apart, place):
    mean, other = place * sd, (place + apart) * sd
    narrow, wide = f"Normal({mean}, {sd})", f"Normal({other}, {sd * wider})"
    exact = math.log(wider) + apart**2 / (2 * (wider**2 - 1))
    assert peak_of(narrow, wide).log_value == pytest.approx(exact, rel=1e-6, abs=1e-8)
    assert math.isinf(peak_of(wide, narrow).at)
    assert not peak_of(wide, narrow).bounded


@quick
@given(scales, margins, st.floats(0.3, 30), st.floats(0.05, 3))
def test_gammas(rate, slower, b, more):
    a, low = b + more, rate / slower
    x = more / (rate - low)
    exact = stats.gamma.logpdf(x, a, scale=1 / rate) - stats.gamma.logpdf(x, b, scale=1 / low)
    top = peak_of(f"Gamma({a}, {rate})", f"Gamma({b}, {low})")
    assert top.log_value == pytest.approx(exact, abs=1e-7)
    assert top.at == pytest.approx(x, rel=1e-2)
    equal_rates = peak_of(f"Gamma({a}, {rate})", f"Gamma({b}, {rate})")
    assert (equal_rates.bounded, equal_rates.at) == (False, math.inf)
    pole = peak_of(f"Gamma({b}, {rate})", f"Gamma({a}, {low})")
    assert (pole.bounded, pole.at) == (False, 0)


@quick
@given(st.floats(0.3, 20), st.floats(0.3, 20), st.floats(0.05, 5), st.floats(0.05, 5))
def test_betas(a, b, p, q):
    x = p / (p + q)
    exact = stats.beta.logpdf(x, a + p, b + q) - stats.beta.logpdf(x, a, b)
    top = peak_of(f"Beta({a + p}, {b + q})", f"Beta({a}, {b})")
    assert top.log_value == pytest.approx(exact, abs=1e-7)
    pole = peak_of(f"Beta({a + p}, {b})", f"Beta({a}, {b + q})")
    assert (pole.bounded, pole.at) == (False, 1)


@quick
@given(scales, margins, st.floats(0.3, 10))
def test_power_tails(scale, heavier, alpha):
    thin, fat = f"{scale} * Pareto({alpha * heavier})", f"{scale} * Pareto({alpha})"
    assert peak_of(thin, fat).log_value == pytest.approx(math.log(heavier), abs=1e-7)
    assert not peak_of(fat, thin).bounded


@quick
@given(scales, st.floats(1.01, 5))
def test_a_supremum_that_is_only_a_limit(scale, wider):
    top = peak_of(f"Cauchy(0, {scale * wider})", f"Cauchy(0, {scale})")
    assert top.log_value == pytest.approx(math.log(wider), abs=1e-7)


@quick
@given(scales, st.integers(-100, 100))
def test_equal_tails_are_not_taken_for_growth(sd, place):
    mean = place * sd
    top = peak_of(f"exp(-(x - ({mean}))^2 / (2 * {sd}^2))", f"Normal({mean}, {sd})")
    assert top.log_value == pytest.approx(math.log(sd * math.sqrt(2 * math.pi)), abs=1e-6)


@quick
@given(st.floats(0.1, 300), margins)
def test_poissons(mean, larger):
    small, large = f"Poisson({mean})", f"Poisson({mean * larger})"
    assert peak_of(small, large).log_value == pytest.approx(mean * (larger - 1), abs=1e-7)
    assert not peak_of(large, small).bounded


@pytest.mark.parametrize(
    ("target", "proposal", "M"),
    [
        ("Normal(0, 1)", "Laplace(0, 1)", math.sqrt(2 * math.e / math.pi)),
        ("Normal(0, 1) on (5, inf)", "Normal(0, 1)", 1 / special.ndtr(-5)),
        ("Beta(0.5, 2)", "Beta(0.5, 0.5)", 0.75 * math.pi),
        ("Gamma(0.5, 2)", "Gamma(0.5, 1)", math.sqrt(2)),
        ("exp(-abs(x)) / (1 + exp(-x))", "Laplace(0, 1)", 2),
        (
            "0.999 Normal(0, 1) + 0.001 Normal(3, 1e-6)",
            "Normal(0, 1)",
            1000 * math.exp(4.5) + 0.999,
        ),
        ("Geometric(0.5)", "Geometric(0.5)", 1),
    ],
)
def test_awkward_peaks(target, proposal, M):
    assert peak_of(target, proposal).log_value == pytest.approx(math.log(M), abs=2e-6)


UNBOUNDED = [
    ("Beta(0.5, 0.5)", "Uniform(0, 1)"),
    ("Beta(0.1, 3)", "Uniform(0, 1)"),
    ("Uniform(0, 1)", "Beta(2, 2)"),
    ("1/sqrt(4 - x^2) on (-2, 2)", "Uniform(-2, 2)"),
    ("-log(x) on (0, 1)", "Uniform(0, 1)"),
    ("Cauchy(0, 1)", "Normal(0, 1000)"),
    ("Cauchy(1e6, 1e-3)", "Normal(1e6, 1)"),
    ("StudentT(0.7)", "Cauchy(0, 1)"),
    ("Normal(0, 1)", "Normal(0.01, 1)"),
    ("Laplace(0, 1)", "Normal(0, 100)"),
    ("LogNormal(0, 1)", "Exponential(0.01)"),
    ("ChiSquare(3)", "Normal(3, 10)"),
    ("ChiSquare(1)", "Exponential(0.1)"),
    ("Gamma(5.3, 1.4)", "Gamma(5, 1.4)"),
    ("Pareto(0.6)", "1 + Exponential(1)"),
    ("3 - Gamma(2, 1)", "Normal(0, 5)"),
    ("Geometric(0.3)", "Poisson(10)"),
    ("1/x^2 on 1..inf", "1 + Geometric(0.3)"),
    ("Poisson(1e6)", "Poisson(9e5)"),
    ("exp(-x^2) / sqrt(abs(x - 1))", "Cauchy(0, 1)"),
]


@pytest.mark.parametrize(("target", "proposal"), UNBOUNDED)
def test_an_unbounded_ratio_comes_with_a_proposal_that_mends_it(target, proposal):
    f = density(target)
    finding = unbounded_finding(f, density(proposal), "")
    assert finding.regions
    g = density(finding.fix.arguments["proposal"])
    assert not uncovered(f, g).regions
    assert f.log_normalizer - peak(f, g).log_value > math.log(0.02)


def test_the_suggested_proposal_is_a_simple_one():
    assert sound_proposal(density("Beta(2, 4)")).startswith("Uniform")
    assert sound_proposal(density("ChiSquare(3)")).startswith("Exponential")
    assert sound_proposal(density("StudentT(3)")).startswith("Cauchy")


@pytest.mark.parametrize(
    ("target", "text"),
    [
        ("Pareto(0.5, 1)", "-14 + 15 * Pareto(0.5)"),
        ("1/x^2 on 1..inf", "1 / (1 + (x - 1)^2) on 1..inf"),
    ],
)
def test_a_suggested_proposal_has_round_numbers(target, text):
    assert sound_proposal(density(target)) == text
