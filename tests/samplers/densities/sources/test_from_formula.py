"""Typed densities against closed forms: finding the mass, or saying why there is none."""

import math
import pickle
from math import e, inf, lgamma, log, pi, sqrt

import numpy as np
import pytest
from scipy import special, stats

from samplers.core.findings import InputError
from samplers.densities.sources.dispatch import density

GAUSS = log(2 * pi) / 2


@pytest.mark.parametrize(
    ("text", "log_integral"),
    [
        # Far, narrow, wide, and beyond the range of floats.
        ("exp(-(x-116)^2/(2*3.81^2))", GAUSS + log(3.81)),
        ("exp(-((x-1e6)/1e-6)^2/2)", GAUSS + log(1e-6)),
        ("exp(-x^2/1e200)", log(pi) / 2 + 100 * log(10)),
        ("exp(200x - x^2)", 1e4 + log(pi) / 2),
        ("x^1800 (1-x)^1200 on (0, 1)", special.betaln(1801, 1201)),
        ("exp(-x^2/2) on (10, 11)", GAUSS + log(special.ndtr(-10) - special.ndtr(-11))),
        ("exp(-x^2/2) on (-inf, -50)", GAUSS + special.log_ndtr(-50)),
        ("exp(-x) on (1000, inf)", -1000),
        ("1 on (0, 1e200)", 200 * log(10)),
        ("exp(-(x-0.03955)/2.07e-6 - exp(-(x-0.03955)/2.07e-6))", log(2.07e-6)),
        # Several peaks, one of them hard to see.
        ("exp(-(x+1000)^2/2) + exp(-(x-5000)^2/0.02)", GAUSS + log(1.1)),
        ("1 + 1000 exp(-(x-0.123456)^2/1e-12) on (0, 1)", log(1 + 1e-3 * sqrt(pi))),
        ("1/(1+x^2) + x^1e6 exp(-3x) 3^1e6/gamma(1e6) on (0, inf)", log(pi / 2 + 1e6 / 3)),
        ("exp(1e4 cos(x)) on (-1, 100)", 1e4 + log(32 * pi * special.i0e(1e4))),
        # Poles at 0, at 1, inside, between floats, and a near miss.
        ("x^(-0.5) (1-x)^(-0.5) on (0, 1)", log(pi)),
        ("(1-x)^-0.95 on (0, 1)", log(20)),
        ("x^-0.999 exp(-x)", lgamma(0.001)),
        ("abs(x-0.3)^-0.5 on (0, 1)", log(2 * sqrt(0.3) + 2 * sqrt(0.7))),
        ("1/sqrt(2-x^2)", log(pi)),
        ("1/sqrt(1-((x+27.03)/0.00101)^2)", log(0.00101 * pi)),
        ("(x-1e6)^-0.5 exp(-(x-1e6)*1e6)", log(pi) / 2 - log(1e3)),
        ("1/((1-x) log(1-x)^2) on (0.5, 1)", -log(log(2))),
        ("1/(abs(x-1) + 1e-12) on (0, 2)", log(2 * log(1e12))),
        # Heavy tails.
        ("1/(1+x^2)", log(pi)),
        ("x^-1.05 on (1, inf)", log(20)),
        ("1/(x log(2x)^2) on (1, inf)", -log(log(2))),
        ("log(x)^3/x^1.01 on (1, inf)", log(6e8)),
        ("1/(x (1 + log(x)^2))", log(pi)),
        ("exp(-log(x)^2/1800)/x", GAUSS + log(30)),
        # Jumps and oscillation.
        ("(0 < x < 1) + 2 (3 < x < 4)", log(3)),
        ("exp(-floor(x)) on (0, inf)", -log(1 - 1 / e)),
        ("(sin(x)/x)^2", log(pi)),
        ("abs(sin(x))/(1 + x^2)", log(2 * math.sinh(1) * math.atanh(1 / e) * 2)),
        ("(1 + cos(x))/(1 + x^2)", log(pi * (1 + 1 / e))),
        ("max(sin(x), 0) exp(-x) on (0, inf)", log(0.5 / (1 - math.exp(-pi)))),
        # Cancellation within the formula.
        ("(1 - cos(x))/x^2", log(pi)),
        ("x^3/(exp(x) - 1) on (0, inf)", log(pi**4 / 15)),
        ("(sqrt(x^2+1) - x)^2 on (0, inf)", log(2 / 3)),
        ("1/x - 1/(x+1) on (1, inf)", log(log(2))),
        ("x^4 - 4x^3 + 6x^2 - 4x + 1 on (0, 2)", log(0.4)),
        ("cos(x) on (-pi/2, pi/2)", log(2)),
    ],
)
def test_integral(text, log_integral):
    f = density(text)
    assert f.log_normalizer == pytest.approx(log_integral, rel=0, abs=2e-7)
    assert f.findings == ()


@pytest.mark.parametrize(
    ("text", "log_sum", "mean", "support"),
    [
        ("4^x/x!", 4, 4, (0, inf)),
        ("1e6^x/x!", 1e6, 1e6, (0, inf)),
        ("choose(10, x)", log(1024), 5, (0, 10)),
        ("1/x^2 on (1, inf)", log(pi**2 / 6), inf, (1, inf)),
        ("x^-1.05 on (1, inf)", log(special.zeta(1.05)), inf, (1, inf)),
        ("gamma(x)/gamma(x + 2.5) on (1, inf)", -log(1.5) - lgamma(2.5), inf, (1, inf)),
        ("0.999999^x on (0, inf)", -log(1 - 0.999999), 999_999, (0, inf)),
        ("(1 + (-1)^x) 0.5^x on (0, inf)", log(8 / 3), 2 / 3, (0, inf)),
        ("(x == 3) + (x == 1000000)", log(2), 500_001.5, (3, 1e6)),
        ("exp(-abs(x))", log((e + 1) / (e - 1)), 0, (-inf, inf)),
    ],
)
def test_sum(text, log_sum, mean, support):
    f = density(text, discrete=True)
    assert f.log_normalizer == pytest.approx(log_sum, rel=0, abs=1e-8)
    assert f.mean == pytest.approx(mean, rel=1e-8, abs=0)
    assert (f.support, f.findings) == (support, ())


@pytest.mark.parametrize(
    ("text", "mean", "sd"),
    [
        ("exp(-(x-116)^2/(2*3.81^2))", 116, 3.81),
        ("x^1800 (1-x)^1200 on (0, 1)", 0.599933, 0.00894005),
        ("x^249 exp(-0.9(x + 1/x)) on (0, inf)", 277.7814, 17.5682),
        ("exp(-x^2/2) on (10, 11)", 10.098068, stats.truncnorm.std(10, 11)),
        ("exp(-x^2/2) on (1e4, inf)", 10000.0001, 1e-4),
        ("(1 + sin(6x)^2 + 3cos(x)^2 sin(4x)^2) exp(-x^2/2)", 0, sqrt(0.827342)),
        ("1/(1+x^2)", math.nan, math.nan),
        ("1/(1+x^2) on (0, inf)", inf, math.nan),
        ("1/(1+x^2) on (-inf, 0)", -inf, math.nan),
        ("(2+x^2)^-1.5", 0, inf),
    ],
)
def test_moments(text, mean, sd):
    f = density(text)
    assert f.mean == pytest.approx(mean, rel=1e-6, abs=0, nan_ok=True)
    assert sqrt(f.variance) == pytest.approx(sd, rel=3e-6, nan_ok=True)


@pytest.mark.parametrize(
    ("text", "pieces"),
    [
        ("sqrt(1-x^2)", [(-1, 1)]),
        ("sqrt(x) exp(-x)", [(0, inf)]),
        ("x^(-x)", [(0, inf)]),
        ("max(0, 1 - abs(x - 700))", [(699, 701)]),
        ("sqrt(x^2-1) exp(-x^2)", [(-inf, -1), (1, inf)]),
        ("exp(-x^2/2) (x > 50)", [(50, inf)]),
        ("exp(-x - exp(-x))", [(-inf, inf)]),
        ("x^2 exp(-x^2)", [(-inf, inf)]),
        ("x^4 - 4x^3 + 6x^2 - 4x + 1 on (0, 2)", [(0, 2)]),
    ],
)
def test_support_is_found(text, pieces):
    assert density(text).pieces == tuple(pieces)


@pytest.mark.parametrize(
    ("text", "where"),
    [
        ("1/x on (1, inf)", inf),
        ("exp(x)", inf),
        ("exp(-x)", -inf),
        ("x^-0.9999 on (1, inf)", inf),
        ("1/(x log(x)) on (e, inf)", inf),
        ("exp(-x^2) + 1e-30 (x > 0)", inf),
        ("abs(sin(x))/x on (1, inf)", inf),
        ("x^x exp(-x)/gamma(x + 1) on (0, inf)", inf),
        ("exp(-x)/x on (0, inf)", 0),
        ("1/(1-x) on (0, 1)", 1),
        ("tan(x) on (0, pi/2)", pi / 2),
        ("exp(-x^2)/abs(x - 7.3)", 7.3),
        ("exp(1/abs(x - 0.3)) on (0, 1)", 0.3),
        ("1/(1 - cos(x)) on (1, 7)", 2 * pi),
    ],
)
def test_not_integrable_names_the_place(text, where):
    with pytest.raises(InputError) as caught:
        density(text)
    assert caught.value.code == "not-integrable"
    assert pytest.approx(where) in caught.value.regions[0]


@pytest.mark.parametrize(
    ("text", "regions", "support"),
    [
        ("sin(x) on (0, 2pi)", [(pi, 2 * pi)], "(0, pi)"),
        ("x(1-x)^3", [(-inf, 0), (1, inf)], "(0, 1)"),
        ("x exp(-x)", [(-inf, 0)], "(0, inf)"),
        ("(x + 20) exp(-x^2/2)", [(-inf, -20)], "(-20, inf)"),
        ("x - 3 on 0..10", [(0, 2)], "[4, 10]"),
    ],
)
def test_negative_density_names_the_place_and_a_support(text, regions, support):
    with pytest.raises(InputError) as caught:
        density(text)
    assert caught.value.code == "negative-density"
    assert caught.value.regions == tuple(regions)
    assert caught.value.fix.arguments == {"support": support}


def test_a_shallow_dip_below_zero_is_found():
    with pytest.raises(InputError, match=r"negative for 0\.9999 < x < 1"):
        density("x^2 - 2x + 0.99999999 on (0, 3)")


@pytest.mark.parametrize(("text", "mean"), [("x^2 (1-x)^2", 0.5), ("x^2 exp(-x)", 3), ("1-x^2", 0)])
def test_the_suggested_text_is_the_law_that_was_meant(text, mean):
    with pytest.raises(InputError) as caught:
        density(text)
    assert density(caught.value.suggestion).mean == pytest.approx(mean)


@pytest.mark.parametrize("text", ["0*x", "sqrt(-1 - x^2)", "x == 1.5", "(x > 2) on (0, 1)"])
def test_no_mass(text):
    with pytest.raises(InputError) as caught:
        density(text)
    assert caught.value.code == "zero-density"


@pytest.mark.parametrize(
    "text",
    [
        "2 + sin(1e6 x) on (0, 10)",
        "1/(x log(x) log(log(x))^2) on (20, inf)",
        "exp(-(x - 1e15)^2)",
    ],
)
def test_what_cannot_be_established_says_so(text):
    assert [finding.code for finding in density(text).findings] == ["not-established"]


def test_window_shows_every_mode_and_little_else():
    low, high = density("0.97 dnorm(x) + 0.03 dnorm(x, 500, 2)").window
    assert -5 < low < -3
    assert 505 < high < 510
    assert density("exp(-2cos(x)) on (0, 2pi)").window == (0, 2 * pi)
    assert density("exp(-x^2)", window=(3, 4)).window == (3, 4)


def test_a_removable_hole_takes_its_limit():
    f = density("(sin(x)/x)^4")
    assert f.log_typed(0.0) == f.scalar_log_typed(0.0) == pytest.approx(0)


@pytest.mark.parametrize("discrete", [False, True])
def test_scalar_and_array_forms_agree(discrete):
    f = density("sqrt(x (9 - x)) (x != 4)", (1, 20), discrete=discrete)
    x = np.arange(-2, 22, 0.5)
    np.testing.assert_allclose([f.scalar_log_typed(point) for point in x], f.log_typed(x))


def test_free_letters_are_parameters():
    f = density("exp(-k (x - a)^2)")
    sliders = {slider.name: slider for slider in f.parameters}
    assert sliders["k"].low > 0 > sliders["a"].low
    moved = f.with_parameters(k=2, a=-3)
    assert (moved.mean, moved.variance) == pytest.approx((-3, 0.25))
    assert moved.text == f.text
    assert moved != f
    assert {moved} == {density(f.text, parameters={"a": -3, "k": 2})}


def test_repr_and_pickle_rebuild_the_density():
    options = {"log": True, "discrete": True, "parameters": {"k": 2.0}, "window": (0.0, 9.0)}
    f = density("-k x", (0, inf), **options)
    assert repr(f) == (
        "samplers.density('-k x', support=(0.0, 'inf'), log=True, discrete=True, "
        "parameters={'k': 2.0}, window=(0.0, 9.0))"
    )
    assert density("-k x", support=(0.0, "inf"), **options) == f
    assert pickle.loads(pickle.dumps(f)) == f
