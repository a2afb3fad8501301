"""Control variates and strata, against closed forms, SciPy and many repeats."""

import math
from math import e, pi

import numpy as np
import pytest
from scipy import integrate, stats

from samplers import monte_carlo

UNIT, DARTS = {"interval": (0, 1)}, "4(x^2 + y^2 < 1)"


def codes(run):
    return [finding.code for finding in run.findings]


def test_the_exponential_of_a_uniform():
    run = monte_carlo("exp(x)", **UNIT, control="x", strata=10, seed=1)
    found = run.exact_variance, run.exact_control_variance, run.exact_stratified_variance
    assert found == pytest.approx((0.2420356, 0.0039402, 0.0026594), abs=1e-7)
    assert run.controlled.exact_coefficient == pytest.approx(18 - 6 * e)
    assert run.estimate == monte_carlo("exp(x)", **UNIT, seed=1).estimate
    assert run.findings == ()


@pytest.mark.parametrize(
    ("h", "where", "control", "coefficient", "variance"),
    [
        ("x^2", {"interval": (0, 3)}, "x", 3, 9 * 81 / 180),
        ("exp(x)", {"target": "Normal(0, 1)"}, "x", e**0.5, e * e - 2 * e),
        ("x", {"target": "Poisson(4)"}, "x^2", 36 / 356, 4 - 36**2 / 356),
        ("x + 1e-4 x^2", UNIT, "x", 1.0001, 1e-8 / 180),
        ("3 - 2x", UNIT, "x", -2, 0),
        ("x y", UNIT, "x + y", 0.5, 1 / 144),
        (DARTS, UNIT, "x^2 + y^2", -15 * pi / 16, pi * (4 - pi) - 5 * pi**2 / 32),
    ],
)
def test_the_best_coefficient_and_what_it_leaves(h, where, control, coefficient, variance):
    run = monte_carlo(h, **where, control=control, n=10)
    assert run.controlled.exact_coefficient == pytest.approx(coefficient)
    assert run.exact_control_variance == pytest.approx(variance, rel=1e-5, abs=0)


@pytest.mark.parametrize(
    ("h", "where", "strata", "variance"),
    [
        ("x", {"interval": (1, 4)}, 1, 81 / 12),
        ("x", UNIT, 10_000, 1e-8 / 12),
        ("x < 0.33", UNIT, 10, 0.021),
        ("x < 0.3", UNIT, 10, 0),
        ("log(x)", UNIT, 2, 1 - math.log(2) ** 2),
        ("x", {"target": "Normal(5, 1)"}, 2, 1 - 2 / pi),
        ("x", {"target": "Bernoulli(0.3)"}, 2, 0.12),
        ("x + 2y", {"interval": (0, 2), "y_interval": (0, 3)}, 5, 36 * (4 + 36) / 12 / 25),
        ("x < y", UNIT, 7, 1 / 28),
        ("(x < 0.5)(y < 0.5)", UNIT, 2, 0),
    ],
)
def test_the_variance_within_strata(h, where, strata, variance):
    run = monte_carlo(h, **where, strata=strata, n=10)
    assert run.exact_stratified_variance == pytest.approx(variance, rel=1e-6, abs=0)


def test_the_variance_of_darts_in_cells():
    def share(i, j):
        def height(x):
            return np.clip(5 * math.sqrt(1 - x * x) - j, 0, 1)

        kinks = [x for k in (j, j + 1) if i < 5 * (x := math.sqrt(1 - k * k / 25)) < i + 1]
        return 5 * integrate.quad(height, i / 5, (i + 1) / 5, points=kinks or None)[0]

    p = np.array([share(i, j) for i in range(5) for j in range(5)])
    run = monte_carlo(DARTS, **UNIT, strata=5, n=10)
    assert run.exact_stratified_variance == pytest.approx(16 * np.mean(p * (1 - p)), rel=1e-6)


@pytest.mark.parametrize("n", [3, 17, 40])
def test_the_controlled_estimate_is_a_regression_at_the_known_mean(n):
    run = monte_carlo("exp(x)", interval=(0, 2), control="x^2", n=40, seed=1)
    x, control = run.samples[:n], run.controlled
    line = stats.linregress(2 * x**2 - 8 / 3, 2 * np.exp(x))
    assert control.coefficients[n - 1] == pytest.approx(line.slope)
    assert control.running.estimate[n - 1] == pytest.approx(line.intercept)
    assert control.running.standard_error[n - 1] == pytest.approx(line.intercept_stderr)


@pytest.mark.parametrize("n", [10, 13, 23])
def test_the_stratified_estimate_weighs_every_stratum_alike(n):
    strata = monte_carlo("x^2", "Normal(0, 1)", strata=5, n=23, seed=1).stratified
    x = strata.samples[:n]
    groups = [x[np.floor(5 * stats.norm.cdf(x)) == j] ** 2 for j in range(5)]
    assert {group.size for group in groups} <= {n // 5, n // 5 + 1}
    assert strata.running.estimate[n - 1] == pytest.approx(np.mean([g.mean() for g in groups]))
    error = math.hypot(*map(stats.sem, groups)) / 5
    assert strata.running.standard_error[n - 1] == pytest.approx(error)
    assert np.isnan([*strata.running.estimate[:4], *strata.running.standard_error[:9]]).all()


@pytest.mark.parametrize(
    ("h", "control", "strata", "exact"), [("exp(x)", "x", 10, e - 1), (DARTS, "x + y", 3, pi)]
)
def test_repeats_have_the_exact_error_and_their_intervals_cover(h, control, strata, exact):
    run = monte_carlo(h, **UNIT, control=control, strata=strata, n=505, repeats=600, seed=1)
    assert list(run.repeats) == ["plain", "antithetic", "sobol", "control", "stratified"]
    for design, way in run.reductions.items():
        errors = (run.repeats[design].last - exact) / way.error_bar
        assert abs(errors.mean()) < 4 / math.sqrt(600)
        assert abs(errors.var() - 1) < 4 * math.sqrt(2 / 600)
        assert abs(run.coverage_of(design)[0] - 0.95) < 4 * math.sqrt(0.95 * 0.05 / 600)


def test_an_unfinished_round_of_strata_is_paid_for():
    repeats = monte_carlo("x", **UNIT, strata=2, n=3, repeats=2, seed=1).repeats["stratified"]
    assert repeats.exact_standard_error == pytest.approx(math.sqrt((1 + 1 / 2) / 48 / 4))


def test_a_short_run_has_no_error_bar_that_it_cannot_keep():
    for way in monte_carlo("exp(x)", **UNIT, control="x", strata=10, n=20).reductions.values():
        assert (way.error_bar, way.trusted_from) == (None, math.inf)


@pytest.mark.parametrize(
    ("h", "where", "control", "code"),
    [
        ("x^2", {"target": "Normal(0, 1)"}, "x", "useless-control"),
        ("x", UNIT, "x^(-0.75)", "useless-control"),
        ("x", UNIT, "3", "constant-control"),
        ("x", UNIT, "sin(x)^2 + cos(x)^2", "constant-control"),
        ("x y", UNIT, "x > 2", "constant-control"),
        ("x", UNIT, "1/x", "unusable-control"),
    ],
)
def test_a_control_that_is_no_help_is_explained(h, where, control, code):
    run = monte_carlo(h, **where, control=control, seed=1)
    assert codes(run) == [code]
    assert (run.controlled.estimate == pytest.approx(run.estimate, abs=1e-12)) == (
        code != "useless-control"
    )
    assert not monte_carlo(h, **where, seed=1, **run.findings[0].fix.arguments).findings


@pytest.mark.parametrize(("n", "has_estimate"), [(99, False), (199, True)])
def test_every_stratum_needs_two_draws(n, has_estimate):
    run = monte_carlo("x + y", **UNIT, strata=10, n=n, seed=1)
    assert codes(run) == ["too-many-strata"]
    assert math.isfinite(run.stratified.estimate) == has_estimate
    assert not monte_carlo(
        "x + y", **UNIT, strata=10, seed=1, **run.findings[0].fix.arguments
    ).findings


def test_a_control_shares_the_letters_of_h():
    letters = {"h_parameters": {"k": 3}, "control_parameters": {"c": 2}}
    run = monte_carlo("x^k", **UNIT, control="c x^k", **letters)
    assert (run.controlled.exact_coefficient, run.exact_control_variance) == (pytest.approx(0.5), 0)
