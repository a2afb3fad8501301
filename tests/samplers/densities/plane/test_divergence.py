"""Improper targets on the plane are refused, however little of their infinite mass shows."""

import math

import pytest

import samplers
from samplers import density, density_2d
from samplers.core.findings import InputError


def test_the_improper_hierarchical_posterior_is_not_sampled():
    with pytest.raises(InputError, match="pole at y = 0") as caught:
        samplers.gibbs("exp(-x^2/2-(y-5)^2/2)/y (y>0)")
    assert caught.value.code == "not-integrable"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("exp(-y^2/2 - (x-50)^2/2)/x (x>0)", "pole at x = 0"),
        ("exp(-x^2/2 - (y-12)^2/2)/|y^2 - 2|", "pole at y = -?1.41"),
        ("exp(-x^2/2 - y^2/2)/|x^2 + y^2 - 81|", "along a line or curve"),
        ("exp(-(x-9)^2/2 - (y-9)^2/2)/(x^2 + y^2)", "pole at x = 0"),
        ("exp(-(x-3)^2/(2y) - (y-9)^2/2)/y^1.5 (y>0)", "pole at (x = 3|y = 0)"),
        ("exp(-x^2/2)/(-y log(y)) (0<y<0.5)", "pole at y = 0"),
        ("exp(-x^2/2) (exp(-y^2) + 1e-9/(1 + |y|))", "as y → .∞"),
        ("exp(-x^2 - y^2) + 1e-9/((2 + x^2 + y^2) log(2 + x^2 + y^2))", "as x → .∞"),
    ],
)
def test_a_pole_or_tail_without_an_integral_is_named(text, cause):
    with pytest.raises(InputError, match=cause) as caught:
        density_2d(text)
    assert caught.value.code == "not-integrable"


@pytest.mark.parametrize(
    "factor",
    [
        "exp(-(y-9)^2/2)/y^0.99 (y>0)",
        "exp(-(y-7)^2/2)/(y + 1e-12) (y>0)",
        "exp(-(y-7)^2/2)/y (y>1e-20)",
        "1/(y^2 log(y)) (y>2)",
        "1/(y^3 log(y)) (y>2)",
        "exp(-y^2) + 1e-60/(1 + y^2)",
        "exp(-y^2) + 1e-12/((2 + |y|)^3 log(2 + |y|))",
    ],
)
def test_an_independent_coordinate_has_the_moments_that_it_has_on_the_line(factor):
    plane, line = density_2d(f"exp(-x^2/2) ({factor})"), density(factor.replace("y", "x"))
    assert plane.findings == ()
    moments = pytest.approx((line.mean, line.variance), rel=1e-3, abs=1e-6, nan_ok=True)
    assert (plane.mean[1], plane.variance[1]) == moments


def test_mass_that_an_integrable_pole_hides_is_not_passed_over():
    # A share of 0.7% lies below y = 1e-3, and would add 15% to the variance.
    f = density_2d("exp(-x^2/2 - (y-5)^2/2)/y^0.999 (y>0)")
    assert [finding.code for finding in f.findings] == ["truth-unknown"]


def test_a_moment_that_no_slice_lacks_can_diverge():
    # x has variance 1/y, and y has a positive density at 0.
    f = density_2d("sqrt(y) exp(-x^2 y/2 - (y-7)^2/2) (y>0)")
    assert f.variance == pytest.approx((math.inf, 1), rel=1e-4)


def test_an_integrable_point_pole_is_accepted_where_rounding_blurs_its_place():
    f = density_2d("exp(-(y-8)^2/2 - (x-y/2-130)^2/2) / sqrt(y^2 + (x-y/2-100)^2)")
    assert f.findings == ()
    assert f.mean[1] == pytest.approx(8 - 8 / (8**2 + 30**2), abs=1e-3)


def test_the_line_through_an_integrable_point_pole_is_not_held_against_it():
    f = density_2d("exp(-x^2/2 - y^2/2)/(x^2 + y^2)^0.9")
    assert [finding.code for finding in f.findings] == ["truth-unknown"]
    assert f.marginals[0].cdf(0) == pytest.approx(0.5, abs=0.02)
