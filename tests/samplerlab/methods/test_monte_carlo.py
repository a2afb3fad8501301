"""The worked examples of plain Monte Carlo, against closed forms."""

import math

import pytest


@pytest.mark.parametrize(
    ("example", "exact", "variance"),
    [
        ("exp-exp", 6.316564, 10.861983),
        ("quarter-circle", math.pi, 32 / 3 - math.pi**2),
        ("antithetic-backfires", 1, 2),
    ],
)
def test_sound_examples(open_page, example, exact, variance):
    page = open_page("monte_carlo", example=example, view="run")
    estimate = page.figures["Estimate"]
    assert page.codes == set()
    assert (estimate.exact, page.figures["Variance v"].exact) == pytest.approx((exact, variance))
    assert abs(estimate.simulated - exact) < 4 * estimate.error


def test_the_quoted_value_is_shown_as_one_noisy_run(open_page):
    assert "2.05 standard errors above" in open_page("monte_carlo").scene.notes[0]
    assert not open_page("monte_carlo", example="exp-exp", h="x").scene.notes


def test_antithetic_draws_double_the_variance_of_a_symmetric_function(open_page):
    figures = open_page("monte_carlo", example="antithetic-backfires").figures
    ratio = figures["RMS error, antithetic"].exact / figures["RMS error, plain"].exact
    assert ratio == pytest.approx(math.sqrt(2))


def test_the_cauchy_mean_keeps_the_spread_of_one_draw(open_page):
    page = open_page("monte_carlo", example="cauchy-mean", view="error")
    assert page.codes == {"not-integrable"}
    assert page.figures["Exact value"].exact == "does not exist"
    # The quartiles are ±1, and their distance has a standard error of π/√repeats.
    assert abs(1.349 * page.figures["Spread, plain"].simulated - 2) < 4 * math.pi / math.sqrt(200)


def test_intervals_fall_short_under_infinite_variance(open_page):
    page = open_page("monte_carlo", example="integrable-pole")
    assert page.codes == {"infinite-variance"}
    assert page.figures["Mean of repeats"].exact == pytest.approx(4)
    assert page.figures["Coverage"].simulated < 0.95 - 4 * math.sqrt(0.95 * 0.05 / 200)


def test_nominal_coverage_is_shown_as_a_limit(open_page):
    page = open_page("monte_carlo", example="exp-exp", view="repeats", n=3)
    assert page.figures["Coverage"].exact == "→ 0.95"
    assert "falls short" in page.scene.notes[0]
    assert not open_page("monte_carlo", example="exp-exp", view="repeats", n=1000).scene.notes


def test_one_draw_reports_no_standard_error(open_page):
    assert open_page("monte_carlo", n=1).figures["Standard error"].simulated is None


def test_pairs_that_cancel_leave_no_rounding_error(open_page):
    page = open_page("monte_carlo", h="x", interval="1e6, 1e6 + 1e-3", n=500, view="error")
    assert page.figures["RMS error, antithetic"].simulated == 0


def test_a_finite_variance_always_has_its_n(open_page):
    page = open_page("monte_carlo", h="x", precision=1e-200)
    log_n = math.log(1.959964**2 / 12) + 400 * math.log(10)
    assert page.figures["n for ±1e−200"].exact == f"exp({log_n:.5g})"


def test_draws_that_round_onto_a_pole_are_blamed(open_page):
    page = open_page("monte_carlo", h="log(x)", target="Gamma(0.001, 1)", n=100, view="repeats")
    assert page.codes == {"rounded-draws"}
