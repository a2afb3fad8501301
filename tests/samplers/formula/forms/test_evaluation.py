"""Values and logarithms where floats overflow, underflow or cancel."""

import math
import pickle
import tracemalloc
from math import inf, lgamma, log, nan

import numpy as np
import pytest
from scipy import special, stats

from samplers.formula import parse

MIXTURE = "1/3 dnorm(x, -3, 2) + 2/3 dnorm(x, 5, 2)"


@pytest.mark.parametrize(
    ("text", "x", "expected"),
    [
        ("x^1800 (1-x)^1200", 0.6, 1800 * log(0.6) + 1200 * log(0.4)),
        ("x^249 exp(-0.9(x + 1/x))", 277, 249 * log(277) - 0.9 * (277 + 1 / 277)),
        ("exp(-x^2/2) + exp(-(x-5)^2/2)", 1000, -(995**2) / 2),
        ("exp(-x^2) + exp(-x^2) + exp(-x^2)", 100, log(3) - 1e4),
        (MIXTURE, 500, log(2 / 3) + stats.norm.logpdf(500, 5, 2)),
        (MIXTURE, 1, stats.norm.logpdf(1, 5, 2)),
        ("x exp(-x) + exp(-2x)", 2000, log(2000) - 2000),
        ("exp(-x) - exp(-2x)", 2000, -2000),
        ("1/(1+exp(x))", 5000, -5000),
        ("exp(x)/(1+exp(x))^2", 5000, -5000),
        ("exp(x)/(1+exp(x))^2", -5000, -5000),
        ("x^3/(exp(x)-1)", 5000, 3 * log(5000) - 5000),
        ("1/cosh(x)", 5000, log(2) - 5000),
        ("x/sinh(x)", -5000, log(1e4) - 5000),
        ("1 - tanh(x)^2", 5000, log(4) - 1e4),
        ("1 - tanh(x)", 5000, log(2) - 1e4),
        ("1 - exp(-x)", 1e-200, log(1e-200)),
        ("1 - exp(-x^2)", 1e-200, 2 * log(1e-200)),
        ("(1 - cos(x))/x^2", 1e-9, log(0.5)),
        ("log(1 + x)/x", 1e-30, 0),
        ("log(1 + exp(x))", -5000, -5000),
        ("1 - pnorm(x)", 100, special.log_ndtr(-100)),
        ("1 + erf(x)", -100, log(2) + special.log_ndtr(-100 * 2**0.5)),
        ("gamma(x)", 1e6, lgamma(1e6)),
        ("1000^x/x!", 1000, 1000 * log(1000) - lgamma(1001)),
        ("x^x/x!", 1000, 1000 * log(1000) - lgamma(1001)),
        ("choose(3000, x)", 1800, log(math.comb(3000, 1800))),
        ("x choose(3000, 1800)/1000!", 1, log(math.comb(3000, 1800)) - lgamma(1001)),
        ("x/beta(1801, 1201)", 1, -special.betaln(1801, 1201)),
        ("exp(2000 cos(x))/I0(2000)", 0, -log(special.i0e(2000))),
        ("I0(x) exp(-x)", 2000, log(special.i0e(2000))),
        ("1/(1+x^2)", 1e200, -400 * log(10)),
        ("1 + x/sqrt(1+x^2)", 1e200, log(2)),
        ("exp(x^2 - x^4)", 1e200, -inf),
        ("max(exp(-x), exp(-2x))", 5000, -5000),
        ("exp(-(x-1e6)^2/2e-12)", 1e6 + 2**-20, -(2.0**-40) / 2e-12),
        ("x(x-1)", -2, log(6)),
        ("x^3 (x-1)^5", -2, log(8 * 243)),
        ("x^2", -2, log(4)),
        ("x^3", -2, nan),
        ("sqrt(x) sqrt(x)", -2, nan),
        ("sin(x)/x", 0, nan),
        ("x^-0.5", 0, inf),
        ("x^(k-1)", 0, 0),
        ("sqrt(x)*(x>0)", -1, -inf),
        ("log(x)*(1 - (x<=0))", -1, -inf),
        ("log(x) dexp(x)", -1, -inf),
        ("ifelse(x > 0, 1, 0) sqrt(x)", -1, -inf),
        ("(x>0) exp(-1/x)/x^2", 0, -inf),
        ("1/x!", -3, -inf),
        ("choose(10, x)", 1e12, -inf),
        ("x (dexp(x) + dexp(x, 2))", -3, -inf),
        ("max(0, 1 - x^2) cos(x)", 3, -inf),
        ("choose(10, x)", 11, -inf),
        ("choose(10, x)", -1, -inf),
    ],
)
def test_logarithms(text, x, expected):
    f = parse(text)
    close = pytest.approx(expected, rel=1e-11, abs=1e-12, nan_ok=True)
    assert f.log_values([x])[0] == close
    assert f.scalar_log(x) == close
    assert parse(f"log({text})").scalar(x) == close
    if not math.isnan(expected):
        assert f.signed_log([x])[1][0] == close


@pytest.mark.parametrize(
    ("text", "x", "expected"),
    [
        ("log(exp(x))", 5000, 5000),
        ("exp(x)/(1 + exp(x))", 5000, 1),
        ("x!/(x-1)!", 1000, 1000),
        ("exp(-x)^(1/x)", 5000, math.exp(-1)),
        ("exp(-x) > exp(-2x)", 5000, 1),
        ("exp(x)", 5000, inf),
        ("floor(x/49)", 49, 1),
        ("floor(log10(x))", 1000, 3),
        ("x/10 <= 0.3", 3, 1),
        ("(-1)^x", 3, -1),
        ("sign(log(x))", 0, -1),
        ("lgamma(log(x))", 0, inf),
    ],
)
def test_values(text, x, expected):
    assert parse(text).values([x])[0] == pytest.approx(expected, rel=1e-10)
    assert parse(text).scalar(x) == pytest.approx(expected, rel=1e-10)


def test_signs():
    sign, size = parse("x^3 exp(-x^2) sqrt(x + 200)").signed_log([-300, -100, 0, 100])
    np.testing.assert_array_equal(sign, [nan, -1, 0, 1])
    np.testing.assert_allclose(size[:3], [nan, log(1e7) - 1e4, -inf])


@pytest.mark.parametrize("text", ["2", "x", "x > 0", "exp(y)"])
def test_results_are_fresh_arrays_of_the_input_shape(text):
    f, x, y = parse(text, ("x", "y")), np.ones((3, 1)), np.ones(20_000)
    for result in (f.values(x, y), f.log_values(x, y), *f.signed_log(x, y)):
        assert (result.shape, result.dtype) == ((3, 20_000), float)
        assert (result == result[0, 0]).all()
        assert not np.shares_memory(result, x)
    assert f.values([], []).shape == (0,)
    assert f.signed_log(1, 2)[0].shape == ()


def test_a_used_formula_can_be_pickled():
    f = parse("kx", parameters={"k": 3})
    assert pickle.loads(pickle.dumps(f)).scalar(2) == f.scalar(2) == 6


@pytest.mark.parametrize(
    ("text", "places"),
    [
        ("exp(-(x-116)^2/29)", [116]),
        ("exp(2000x - x^2)", [1000]),
        ("dnorm(x, 1e6, 1e-3) + dcauchy(x, -40)", [1e6, -40]),
        ("|x - 3|/(x + 2) * (0 < x < 7)", [3, -2, 0, 7]),
        ("sqrt(1 - x^2)", [-1, 1]),
        ("max(x, 4) + floor(x/10)", [4, 20]),
        ("1/cosh(x - 500)", [500]),
        ("1/(1+x^2) + x^900 exp(-3x)", [300]),
    ],
)
def test_switches_vanish_where_something_happens(text, places):
    switches = parse(text).switches()
    for x in places:
        assert min(abs(switch.scalar(x)) for switch in switches) < 1e-12
    assert min(abs(switch.scalar(0.123)) for switch in switches) > 1e-3


def test_constants():
    assert {116, 50} <= set(parse("exp(-(x - 116)^2/(2*5^2))").constants())


def test_a_long_sum_on_many_points_needs_little_more_memory_than_its_answer():
    f, x = parse(" + ".join(f"exp({k} x)" for k in range(1, 21))), np.linspace(-1, 1, 500_000)
    tracemalloc.start()
    try:
        logs = f.log_values(x)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert logs[-1] == pytest.approx(np.logaddexp.reduce(np.arange(1.0, 21)))
    assert peak < 3 * x.nbytes
