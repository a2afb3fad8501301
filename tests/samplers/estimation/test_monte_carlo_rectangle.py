"""Monte Carlo over a rectangle, against closed forms."""

import math
import pickle
from math import asinh, inf, log, pi

import numpy as np
import pytest
from scipy import stats

from samplers import InputError, monte_carlo

DARTS = "4(x^2 + y^2 < 1)"


def codes(run):
    return [finding.code for finding in run.findings]


def test_darts():
    run = monte_carlo(DARTS, interval=(0, 1), seed=1)
    assert (run.exact, run.exact_variance) == pytest.approx((pi, pi * (4 - pi)), rel=1e-9)
    assert run.estimate == pytest.approx(4 * np.mean(np.hypot(*run.samples.T) < 1))
    assert abs(run.estimate - pi) < 4 * run.error_bar
    assert (run.findings, run.hit_value, list(run.table())[:2]) == ((), 4, ["x", "y"])
    assert run.summary()["Share of hits"].exact == pytest.approx(pi / 4)
    assert repr(pickle.loads(pickle.dumps(run))) == repr(run)


@pytest.mark.parametrize(
    ("h", "side", "integral", "of_square"),
    [
        ("exp(x + y)", (0, 1), (math.e - 1) ** 2, (math.e**2 - 1) ** 2 / 4),
        ("abs(x - y)", (0, 1), 1 / 3, 1 / 6),
        ("x y < 0.3", (0, 1), 0.3 - 0.3 * log(0.3), 0.3 - 0.3 * log(0.3)),
        ("abs(x - y) < 1e-4", (0, 1), 2e-4 - 1e-8, 2e-4 - 1e-8),
        ("x^2 - 0.6x + y^2 - 1.2y + 0.45 < 1e-6", (0, 1), pi * 1e-6, pi * 1e-6),
        ("sqrt(max(0, 1 - x^2 - y^2))", (-1, 1), 2 * pi / 3, pi / 2),
        ("log(abs(x - y))", (0, 1), -1.5, 3.5),
        ("1/sqrt(x^2 + y^2)", (0, 1), 2 * asinh(1), inf),
        ("1/(1 - x y)", (0, 1), pi**2 / 6, inf),
        ("abs(x - y)^(-0.75)", (0, 1), 6.4, inf),
        ("(x y)^(-0.9)", (0, 1), 100, inf),
        (lambda x, y: x * x + y * y < 1, (0, 1), pi / 4, pi / 4),
    ],
)
def test_jumps_kinks_and_poles(h, side, integral, of_square):
    run = monte_carlo(h, interval=side, n=10, seed=1)
    area = (side[1] - side[0]) ** 2
    assert run.exact == pytest.approx(integral, rel=1e-7)
    assert run.exact_variance == pytest.approx(area * of_square - integral**2, rel=1e-6)
    assert ("infinite-variance" in codes(run)) == (of_square == inf)


@pytest.mark.parametrize(
    "h", ["1/((x - 0.3)^2 + (y - 0.4)^2)", "1/(x - y)", "(x - y)/(x + y)^3", "y/(1 - exp(-x))"]
)
def test_a_divergent_integral_has_no_value_even_if_its_parts_cancel(h):
    run = monte_carlo(h, interval=(0, 1), n=10)
    assert codes(run) == ["not-integrable"]
    assert run.summary()["Estimate"].exact == "does not exist"


@pytest.mark.parametrize("h", ["sin(1/(x y))", "y/(x (1 - log(x)))"])
def test_what_cannot_be_settled_is_unknown(h):
    run = monte_carlo(h, interval=(0, 1), n=10, strata=2)
    assert codes(run) == ["not-established"]
    assert math.isnan(run.exact)
    assert run.summary()["Estimate"].exact == "unknown"
    assert (run.error_bar, run.exact_stratified_variance) == (None, None)


def test_every_design_fills_the_rectangle_and_counts_its_area():
    run = monte_carlo("x y^2", interval=(1, 3), y_interval="-1 < y < 2", strata=4, seed=1)
    assert (run.exact, run.exact_variance, run.length) == pytest.approx((12, 199.2, 6))
    for points in (run.samples, run.stratified.samples):
        counts = np.histogram2d(*points.T, bins=8, range=[(1, 3), (-1, 2)])[0]
        assert counts.sum() == 10_000
        assert stats.chisquare(counts.ravel()).pvalue > 1e-3
    for estimate in (run.estimate, run.antithetic[-1], run.sobol[-1], run.stratified.estimate):
        assert abs(estimate - 12) < 4 * run.exact_standard_error


def test_antithetic_points_mirror_both_coordinates():
    run = monte_carlo("x + 2y", interval=(1, 3), y_interval=(0, 1), n=10, seed=1)
    np.testing.assert_allclose(run.antithetic[1::2], 6)
    assert run.exact_antithetic_variance == 0
    # The pair's mean is 1/4 + (x − ½)(y − ½).
    assert monte_carlo("x y", interval=(0, 1)).exact_antithetic_variance == pytest.approx(2 / 144)


def test_raising_n_extends_the_run():
    short, long = (monte_carlo(DARTS, n=n, seed=2, interval=(0, 1), strata=3) for n in (20, 50))
    for name, column in short.table().items():
        np.testing.assert_allclose(column, long.table()[name][:20], err_msg=name)


@pytest.mark.parametrize(
    ("h", "more", "exact", "plane"),
    [
        ("x y", {}, 4, True),
        ("X Y", {}, 4, True),
        ("k y", {}, 4, True),
        ("x y", {"h_parameters": {"y": 3}}, 6, False),
        ("y = 3; x y", {}, 6, False),
        ("y", {}, 2, False),
        ("y", {"y_interval": (0, 4)}, 16, True),
        (np.multiply, {}, 4, True),
        (lambda x, y=3: x * y, {}, 6, False),
    ],
)
def test_y_is_a_second_variable_only_without_a_value(h, more, exact, plane):
    run = monte_carlo(h, interval=(0, 2), n=100, seed=1, **more)
    assert (run.exact, run.y_interval is not None) == (pytest.approx(exact), plane)


@pytest.mark.parametrize(
    ("h", "where", "letter"),
    [("x + y + z", {"interval": (0, 1)}, "z"), ("x + y", {"target": "Normal(0, 1)"}, "y")],
)
def test_a_variable_that_is_not_drawn_is_pointed_out(h, where, letter):
    (finding,) = monte_carlo(h, seed=1, **where).findings
    assert (finding.code, finding.message[0]) == ("unsampled-variable", letter)
    assert not monte_carlo(h, seed=1, h_parameters={letter: 1}, **where).findings


def test_a_small_target_needs_more_darts():
    few = monte_carlo("x^2 + y^2 < 1e-3", interval=(0, 1), n=1000, seed=1)
    assert codes(few) == ["too-few-draws"]
    more = few.findings[0].fix.arguments
    assert not monte_carlo("x^2 + y^2 < 1e-3", interval=(0, 1), seed=1, **more).findings


@pytest.mark.parametrize(
    ("arguments", "argument", "words"),
    [
        ({"h": "sqrt(1 - x^2 - y^2)"}, "h", "about 21%"),
        ({"h": "exp(1000 x y)"}, "h", "too extreme"),
        ({"y_interval": (1, 0)}, "y_interval", "lower end"),
        ({"y_interval": "0, inf"}, "y_interval", "finite"),
        ({"strata": 101}, "strata", "limit of 100"),
        ({"control": "log(x - y)"}, "control", "The control has no value"),
        ({"interval": None, "target": "Normal(0, 1)", "y_interval": (0, 1)}, "target", "x alone"),
    ],
)
def test_bad_settings_are_named(arguments, argument, words):
    with pytest.raises(InputError, match=words) as error:
        monte_carlo(**{"h": "x y", "interval": (0, 1), **arguments})
    assert error.value.argument == argument


@pytest.mark.parametrize(
    "h",
    [
        "f(u, v) = 4(u^2 + v^2 < 1)",
        "h(x1, x2) = 4(x1² + x2² < 1)",
        "g(u_1, u_2) = 4(u_1^2 + u_2^2 < 1)",
    ],
)
def test_the_two_variables_may_have_other_names(h):
    run = monte_carlo(h, interval=(0, 1), n=2000, seed=1)
    assert (run.exact, run.findings) == (pytest.approx(math.pi), ())


def test_the_suggestion_for_u_and_v_draws_both():
    with pytest.raises(InputError) as refusal:
        monte_carlo("exp((u + v)^2)", interval=(0, 1))
    run = monte_carlo(refusal.value.suggestion, interval=(0, 1), n=10)
    assert run.exact == pytest.approx(4.899159)


def test_a_second_letter_with_a_value_stays_a_constant():
    run = monte_carlo("f(u, v) = u v", interval=(0, 1), h_parameters={"v": 3}, n=10)
    assert (run.exact, run.y_interval) == (pytest.approx(1.5), None)


@pytest.mark.parametrize("h", ["x^2 + t^2 < 1", "x^2 + y^2 + w^2 < 1"])
def test_a_letter_whose_first_value_makes_h_zero_is_pointed_out(h):
    (finding,) = monte_carlo(h, interval=(0, 1), seed=1).findings
    assert finding.code == "unsampled-variable"
    assert not monte_carlo("x^2 + a < 1.5", interval=(0, 1), seed=1).findings
