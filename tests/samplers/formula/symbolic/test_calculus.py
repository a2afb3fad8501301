"""Derivatives against finite differences."""

import numpy as np
import pytest

from samplers.formula import parse
from samplers.formula.vocabulary.definitions import DEFINITIONS
from samplers.formula.vocabulary.names import arity
from samplers.formula.vocabulary.primitives import PRIMITIVES


def assert_slopes(f, *point):
    for i, variable in enumerate(f.variables):
        up, down = list(point), list(point)
        up[i], down[i] = point[i] + 1e-6, point[i] - 1e-6
        expected = (f.values(*up) - f.values(*down)) / 2e-6
        assert np.isfinite(expected).any()
        known = np.isfinite(expected)
        slope = f.derivative(variable).values(*point)
        np.testing.assert_allclose(slope[known], expected[known], rtol=1e-6, atol=1e-7)


@pytest.mark.parametrize("name", [*PRIMITIVES, *(n for n in DEFINITIONS if arity(n)[0] == 1)])
def test_every_function(name):
    has_order = name.startswith(("bessel", "psigamma"))
    second = ", 2" if has_order else ", y" * (arity(name)[0] - 1)
    f = parse(f"{name}(0.9x{second})", ("x", "y"))
    assert_slopes(f, np.array([0.3, 0.7, 2.4, 5.1]), np.array([0.45, 0.2, 1.3, 2.2]))


@pytest.mark.parametrize(
    "text",
    [
        "exp(-(x^2 - 1.8xy + y^2)/0.38)",
        "exp(-x^2/2 - (y - x^2)^2)",
        "exp(-(sqrt(x^2 + y^2) - 2)^2)",
        "dnorm(x, -2) dnorm(y) + 3 dnorm(x, 2) dnorm(y, 1, 0.5)",
        "dnorm(y, 0, 3) dnorm(x, 0, exp(y/2))",
        "dnorm(1.2, x, y) dgamma(y, 2, 3)",
        "dexp(x) dexp(y) + dnorm(x) dnorm(y)",
        "x^3 (1 - x)^5 y^x/(1 + |x y|)",
        "ifelse(x > y, x^2, y^3 + 1)/gamma(y + 2)",
    ],
)
def test_gradients_of_a_density_and_of_its_log(text):
    f = parse(text, ("x", "y"))
    x, y = np.random.default_rng(1).uniform([[-1], [0.1]], [[1], [2]], (2, 30))
    for g in (f, f.log(), f.log().derivative("x")):
        assert_slopes(g, x, y)


@pytest.mark.parametrize(
    ("text", "x", "slope"),
    [
        ("exp(-x^2/2) + exp(-(x-5)^2/2)", 1000, -995),
        ("1/cosh(x)", 5000, -1),
        ("x^1800 (1-x)^1200", 0.5, 1200),
        ("exp(-x^2)", 0, 0),
    ],
)
def test_the_slope_of_a_log_survives_underflow(text, x, slope):
    assert parse(text).log().derivative().scalar(x) == pytest.approx(slope)
