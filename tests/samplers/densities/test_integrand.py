import math

import numpy as np
import pytest

from samplers.densities.integrand import integrand


@pytest.mark.parametrize(
    ("h", "points"),
    [
        ("x > 2.5", [2.5]),
        ("x^2 < 2", [-(2**0.5), 2**0.5]),
        ("abs(x - 1e6) < 1e-3", [1e6 - 1e-3, 1e6 + 1e-3]),
    ],
)
def test_knots_hold_every_jump(h, points):
    knots = np.array(integrand(h).knots)
    for point in points:
        assert np.abs(knots - point).min() <= 1e-14 * abs(point)


def test_a_scalar_function_is_applied_point_by_point():
    sign, size = integrand(math.log).signed_log([-1, 0.5, 1])
    np.testing.assert_array_equal(sign, [np.nan, -1, 0])
    assert size[1] == pytest.approx(math.log(math.log(2)))
    assert integrand(lambda x: 3).values([1, 2]).tolist() == [3, 3]


def test_formulas_share_cached_answers_but_functions_do_not():
    assert integrand("x^k", {"k": 2}) == integrand("x^k", {"k": 2}) != integrand("x^k", {"k": 3})
    assert integrand(np.cos) != integrand(np.cos)
