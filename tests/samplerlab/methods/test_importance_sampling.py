import math

import pytest

from samplerlab.examples import examples_of
from samplerlab.scene.layers import Region

ROUTE = "importance_sampling"
# The exact value, the variance per draw, and the n for ±0.001.
RIGHT = {
    "normal-tail": (0.00620967, 0.00617111, "23,707"),
    "normal-tail-exp": (0.00620967, 0.000808617, "3,107"),
    "normal-tail-shifted": (0.00620967, 3.09806e-5, "120"),
    "gamma-normal-is": (2.5, math.inf, "no guarantee"),
    "gamma-variance-is": (2.5, 12.205801, "46,888,082"),
    "exp-tail": (0.005, 0.000175375, "674"),
    "gamma-moment-exp": (0.24, 0.124540, "478,415"),
    "gamma-moment-optimal": (0.2, 0, "1"),
    "optimal-signed": (0, 2 / math.pi, "2,445,549"),
    "exp-light-tail": (1, math.inf, "no guarantee"),
}


@pytest.mark.parametrize("example", examples_of(ROUTE))
def test_right_values(open_page, example):
    exact, variance, n = RIGHT[example]
    page = open_page(ROUTE, example=example)
    assert page.figures["Estimate"].exact == pytest.approx(exact, rel=2e-6)
    assert page.run.exact_variance == pytest.approx(variance, rel=5e-6)
    assert page.figures["n for ±0.001"].cells().exact == n
    assert page.codes == (set() if variance < math.inf else {"infinite-variance"})


def test_the_precision_sets_both_counts(open_page):
    page = open_page(ROUTE, example="normal-tail-exp", precision=1e-4)
    assert page.figures["n for ±0.0001"].cells().exact == "310,628"
    assert page.figures["… if plain"].cells().exact == "2,370,605"


def test_the_sweep_shades_where_the_variance_is_infinite(open_page):
    page = open_page(ROUTE, example="exp-light-tail", view="variance")
    (region,) = (layer for layer in page.scene.panels[0].layers if isinstance(layer, Region))
    assert region.low == pytest.approx(2, abs=0.03)
    assert float(page.figures["Best rate in range"].exact[1:]) == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize(("asked", "swept"), [("sd", "sd"), ("rate", "mean")])
def test_the_sweep_outlives_a_change_of_proposal(open_page, asked, swept):
    page = open_page(ROUTE, example="normal-tail", view="variance", sweep=asked)
    assert page.scene.panels[0].x.title == f"{swept} of g"


def test_the_weights_view_gives_the_limit_of_ess(open_page):
    page = open_page(ROUTE, example="gamma-variance-is", view="weights")
    assert page.figures["ESS"].exact == pytest.approx(10_000 / 1.295206)


def test_a_biased_estimator_is_promised_no_precision(open_page):
    page = open_page(ROUTE, example="normal-tail-shifted", proposal="3 + Exponential(1)")
    assert page.codes == {"support-not-covered"}
    assert page.figures["n for ±0.001"].exact == "none: biased"
    assert page.figures["Variance: plain ÷ this"].exact == "none: biased"


@pytest.mark.parametrize("view", ["draws", "weights", "variance"])
def test_letters_in_h_and_a_single_draw(open_page, view):
    link = {"target": "Poisson(3)", "proposal": "optimal", "h": "x > c", "h.c": 2, "n": 1}
    page = open_page(ROUTE, view=view, **link)
    assert page.run.estimate == pytest.approx(1 - 8.5 * math.exp(-3))


def test_the_chance_of_no_weight(open_page):
    share = open_page(ROUTE, example="gamma-normal-is", view="weights").figures["Share with w = 0"]
    assert share.exact == pytest.approx(0.158655, abs=1e-6)
    assert abs(share.simulated - share.exact) < 4 * share.error


def test_a_narrow_law_far_from_0_keeps_its_variance(open_page):
    law = "Normal(1e6, 1e-3)"
    page = open_page(ROUTE, target=law, proposal=law, view="weights")
    assert page.run.exact_variance == pytest.approx(1e-6, rel=1e-4)
    assert page.figures["Variance per draw"].simulated == pytest.approx(1e-6, rel=4 * 0.01 * 2**0.5)


def test_the_defaults_are_sound(open_page):
    assert open_page(ROUTE, h="x").codes == set()


def test_a_box(open_page):
    page = open_page(ROUTE, target="Beta(2, 1)", proposal="box")
    assert page.run.exact_variance == pytest.approx(4 / 5 - 4 / 9)


def test_a_variance_too_small_to_find_is_not_called_none(open_page):
    page = open_page(ROUTE, target="Normal(1e6, 1e-3)", proposal="exp(-(x - 1e6)^2 / 2e-6)")
    assert "too small to find" in page.scene.verdict
    assert "no variance" in open_page(ROUTE, example="gamma-moment-optimal").scene.verdict
    optimal = open_page(ROUTE, example="normal-tail", proposal="optimal")
    assert "no variance" in optimal.scene.verdict
