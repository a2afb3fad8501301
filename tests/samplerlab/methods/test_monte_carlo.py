"""The worked examples of plain Monte Carlo, against closed forms."""

import math

import numpy as np
import pytest

from samplerlab.examples import examples_of
from tests.samplerlab.methods.test_every_page import check_scene


@pytest.mark.parametrize(
    ("example", "exact", "variance"),
    [
        ("darts-pi", math.pi, math.pi * (4 - math.pi)),
        ("darts-in-strata", math.pi, math.pi * (4 - math.pi)),
        ("double-integral", 4.899159, 59.516121 - 4.899159**2),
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
    assert (
        "2.05 standard errors above" in open_page("monte_carlo", example="exp-exp").scene.notes[0]
    )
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


def test_the_page_opens_on_darts_that_hit_or_miss(open_page):
    page = open_page("monte_carlo")
    layers = {layer.name: layer for layer in page.scene.panels[0].layers}
    inside = np.hypot(layers["hit"].x, layers["hit"].y) < 1
    assert layers["hit"].where.tolist() == inside.tolist() == (~layers["miss"].where).tolist()
    assert page.scene.story.values["mean"][-1] == pytest.approx(4 * inside.mean())
    assert page.scene.story.algorithm[-1] == "Estimate: 4 × the share of hits"


def test_a_link_that_gives_y_a_value_keeps_its_slider(open_page):
    held = open_page("monte_carlo", h="x y", **{"h.y": 3})
    assert (held.run.exact, "h.y" in held.form.sliders) == (pytest.approx(1.5), True)
    drawn = open_page("monte_carlo", h="x y", y_interval="0, 3")
    assert (drawn.run.exact, "h.y" in drawn.form.sliders) == (pytest.approx(2.25), False)


def test_a_third_variable_is_pointed_out_until_its_slider_moves(open_page):
    page = open_page("monte_carlo", h="x y z", n=1000)
    assert page.codes == {"unsampled-variable"}
    page.change({"h.z": "2"})
    assert (page.codes, page.run.exact) == (set(), pytest.approx(0.5))


def test_the_gains_of_a_control_and_of_strata(open_page):
    page = open_page("monte_carlo", example="control-variate", strata=10)
    gains = [page.figures[f"Gain from {way}"].exact for way in ("control", "strata")]
    assert gains == pytest.approx([0.2420356 / 0.0039402, 0.2420356 / 0.0026594], rel=1e-4)
    assert page.figures["Coefficient β"].exact == pytest.approx(1.690309)
    assert "worth 61.4 plain" in page.scene.verdict
    assert page.scene.panels[-1].title == "h against the control"


def test_five_designs_stand_on_one_curve_at_one_cost(open_page):
    page = open_page("monte_carlo", example="five-ways", strata=10, n=1000, repeats=40)
    exact = [page.figures[f"RMS error, {way}"].exact for way in ("plain", "control", "strata")]
    assert exact == pytest.approx(np.sqrt([2.420356e-4, 3.9402e-6, 2.6594e-6]), rel=1e-4)
    assert sum("repeats" in layer.name for layer in page.scene.panels[0].layers) == 5


def test_only_the_examples_of_a_fault_have_findings(open_page):
    found = {
        name: codes
        for name in examples_of("monte_carlo")
        if (codes := open_page("monte_carlo", example=name, view="run").codes)
    }
    assert found == {
        "cauchy-mean": {"not-integrable"},
        "integrable-pole": {"infinite-variance"},
        "useless-control": {"useless-control"},
    }


@pytest.mark.parametrize("view", ["run", "error", "repeats"])
@pytest.mark.parametrize(
    "link",
    [
        {"h": "sin(1/(x y))", "control": "x", "strata": 2, "n": 50},
        {"h": "x < y", "control": "1/x", "strata": 20, "n": 1},
        {"h": "x", "target": "Poisson(4)", "control": "x", "strata": 100, "n": 300},
    ],
)
def test_awkward_set_ups_draw(open_page, link, view):
    check_scene(open_page("monte_carlo", view=view, repeats=3, **link).scene)
