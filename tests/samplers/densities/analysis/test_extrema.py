"""The supremum of f/g, and where f/g is above a level, against closed forms."""

from math import e, exp, inf, log, pi, sqrt

import numpy as np
import pytest

from samplers.densities.analysis.extrema import regions_above, supremum
from samplers.densities.sources.dispatch import density

TRIG_NORMAL = "(1 + cos(x)^2 + 2 sin(2x)^2) exp(-x^2/2)"
TRIG_COVER = "(1 + sin(6x)^2 + 3 cos(x)^2 sin(4x)^2) exp(-x^2/2)"


def ratio(target, proposal):
    """log f/g for f as typed, and the densities that it is made of."""
    f, g = density(target), density(proposal)
    return (lambda x: f.log_typed(x) - g.logpdf(x)), [f, g]


@pytest.mark.parametrize(
    ("target", "proposal", "M", "at"),
    [
        ("Beta(2, 4)", "Uniform(0, 1)", 135 / 64, 0.25),
        ("Normal(0, 1) on (0, inf)", "Cauchy(0, 1)", 2 * sqrt(2 * pi / e), 1),
        ("Normal(0, 1)", "Normal(1, 1.01)", 1.01 * exp(0.5 / 0.0201), -1 / 0.0201),
        # At a jump, a kink or an end.
        ("exp(-x) (x > 2)", "Exponential(0.5)", 2 / e, 2),
        ("Uniform(0, 1)", "Exponential(1)", e, 1),
        ("Laplace(1e6, 1e-6)", "Laplace(1e6, 2e-6)", 2, 1e6),
        ("Beta(2, 0.5)", "Beta(0.5, 0.5)", 0.75 * pi, 1),
        # Only in the limit.
        ("Gamma(2, 1)", "(1 + x) exp(-x) on (0, inf)", 2, inf),
        ("Cauchy(0, 2) on (0, inf)", "Cauchy(0, 1)", 4, inf),
        ("1 - x^0.05 on (0, 1)", "Uniform(0, 1)", 1, 0),
        ("Binomial(10, 0.25)", "Geometric(0.25)", 2.373046875, 3),
    ],
)
def test_value_and_place(target, proposal, M, at):
    top = supremum(*ratio(target, proposal))
    assert top.status == "finite"
    assert top.log_value == pytest.approx(log(M), abs=2e-9)
    assert top.at == pytest.approx(at, rel=1e-4)


@pytest.mark.parametrize(
    ("target", "proposal", "M"),
    [
        ("exp(-(x/sqrt(2))^2)", "Normal(0, 1)", sqrt(2 * pi)),
        ("exp(-(x - 1e6)^2/2e-6)", "Normal(1e6, 1e-3)", 1e-3 * sqrt(2 * pi)),
        ("exp(-x^2/2) (x < 1e9)", "Normal(0, 1)", sqrt(2 * pi)),
        ("(x (1 - x))^-0.5", "Beta(0.5, 0.5)", pi),
        ("4^x/x! on 0..inf", "Poisson(4)", e**4),
        ("(x <= 1) + (x >= 1) on (0, 2)", "Uniform(0, 2)", 2),
    ],
)
def test_one_law_spelt_two_ways_has_a_constant_ratio(target, proposal, M):
    top = supremum(*ratio(target, proposal))
    assert (top.status, top.log_value) == ("finite", pytest.approx(log(M), abs=1e-9))


@pytest.mark.parametrize(("target", "crest"), [(TRIG_NORMAL, 113 / 32), (TRIG_COVER, 4.364551)])
def test_an_oscillating_ratio_peaks_in_the_bulk(target, crest):
    top = supremum(*ratio(target, "Normal(0, 1)"))
    assert top.status == "finite"
    assert exp(top.log_value) == pytest.approx(crest * sqrt(2 * pi), rel=2e-7)
    assert abs(top.at) < pi


@pytest.mark.parametrize(
    ("target", "proposal", "at"),
    [
        ("Gamma(5.3, 1.4)", "Gamma(5, 1.4)", inf),
        ("Gamma(5.01, 1e-6)", "Gamma(5, 1e-6)", inf),
        ("-1e6 + Gamma(5.01, 1e4)", "-1e6 + Gamma(5, 1e4)", inf),
        ("Gamma(5, 1.4)", "Gamma(5.01, 1.4)", 0),
        ("Beta(2, 0.99)", "Uniform(0, 1)", 1),
        ("-log(1 - x) on (0, 1)", "Uniform(0, 1)", 1),
        ("log(1 + x) exp(-x) on (0, inf)", "Exponential(1)", inf),
        ("log(2 + x) exp(-1000x) on (0, inf)", "Exponential(1000)", inf),
        ("(1 + x^2)^0.005 exp(-x^2/2)", "Normal(0, 1)", inf),
        ("Normal(0, 1)", "Normal(0.001, 1)", -inf),
        ("Normal(0, 1)", "Normal(0, 0.9999999)", inf),
        ("Cauchy(0, 1)", "Normal(0, 100)", inf),
        ("abs(x) sin(x)^2 exp(-x^2/2)", "Normal(0, 1)", inf),
        ("Normal(0, 1)", "(x - 1.3)^2 exp(-x^2/4)", 1.3),
        ("Uniform(0, 2pi)", "1 + cos(x) on (0, 2pi)", pi),
        ("Poisson(4.01)", "Poisson(4)", inf),
    ],
)
def test_unbounded_however_slowly(target, proposal, at):
    top = supremum(*ratio(target, proposal))
    assert (top.status, top.log_value) == ("unbounded", inf)
    assert top.at == pytest.approx(at)


def test_a_limit_too_slow_to_read_is_unknown():
    assert supremum(*ratio("1 + 1/log(x) on (0, 0.3)", "Uniform(0, 0.3)")).status == "unknown"


def test_normal_pairs_on_both_sides_of_equal_spread():
    rng = np.random.default_rng(2)
    for _ in range(40):
        sd, shift = 10 ** rng.uniform(-6, 6), rng.uniform(-3, 3)
        mean, wider = (
            sd * rng.uniform(-1e3, 1e3),
            1 + rng.choice([-1, 1]) * 10 ** rng.uniform(-3, -1),
        )
        laws = f"Normal({mean}, {sd})", f"Normal({mean + shift * sd}, {wider * sd})"
        expected = log(wider) + shift**2 / (2 * (wider**2 - 1)) if wider > 1 else inf
        assert supremum(*ratio(*laws)).log_value == pytest.approx(expected, rel=1e-9), laws


@pytest.mark.parametrize(
    ("target", "proposal", "M", "regions"),
    [
        ("Beta(2, 2)", "Uniform(0, 1)", 1.125, [(0.25, 0.75)]),
        ("Beta(2, 2)", "Uniform(0, 1)", 1.5 - 6e-10, [(0.49999, 0.50001)]),
        ("Normal(0, 2)", "Normal(0, 1)", exp(1.5) / 2, [(-inf, -2), (2, inf)]),
        ("exp(-x^2/2)/sqrt(2pi)", "Normal(0, 1)", 1, []),
        ("exp(-x^2/2)/sqrt(2pi)", "Normal(0, 1)", 0.9, [(-inf, inf)]),
        ("Binomial(10, 0.25)", "Geometric(0.25)", 2, [(2, 3)]),
    ],
)
def test_regions_above(target, proposal, M, regions):
    log_ratio, laws = ratio(target, proposal)
    found = regions_above(log_ratio, log(M), laws)
    np.testing.assert_allclose(found, regions, rtol=1e-8)


def test_periodic_regions_are_exact_in_the_bulk_and_few():
    log_ratio, laws = ratio(TRIG_NORMAL, "Normal(0, 1)")
    regions = np.array(regions_above(log_ratio, 2.0, laws))
    x = np.linspace(-8, 8, 4001)
    inside = ((x[:, None] > regions[:, 0]) & (x[:, None] < regions[:, 1])).any(axis=1)
    np.testing.assert_array_equal(inside, log_ratio(x) > 2)
    assert len(regions) < 100
