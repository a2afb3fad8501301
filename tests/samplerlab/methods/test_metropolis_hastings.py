import numpy as np
import pytest

from samplerlab.examples import examples_of
from samplerlab.frame.problems import fix_settings
from samplerlab.methods.metropolis_hastings.magnifier import MAGNIFIED
from samplerlab.scene.layers import Histogram, Markers, Path

ROUTE = "metropolis_hastings"
RIGHT = {
    # id: exact acceptance, mean of the law followed, findings
    "metropolis-tuned": (0.500285, 7 / 3, set()),
    "metropolis-small": (0.956441, 7 / 3, {"poor-mixing", "short-burn-in"}),
    "metropolis-large": (0.0381412, 7 / 3, {"poor-mixing"}),
    "metropolis-chains": (0.500285, 7 / 3, set()),
    "metropolis-rejection": (0.500285, 7 / 3, set()),
    "gamma-independence": (0.922429, 3.785714, {"unbounded-ratio"}),
    "gamma-lognormal": (None, 2, set()),
    "gamma-normal-steps": (None, 2, set()),
    "poisson-walk": (0.804633, 4, set()),  # 1 − P(4)
    "no-hastings-factor": (None, 1, {"no-hastings-factor"}),
    "missed-mode": (None, 5, {"poor-mixing", "missed-mode"}),
    "narrow-independence": (0.012732, 0, {"unbounded-ratio", "poor-mixing"}),
}


def named(panel, name):
    return next(layer for layer in panel.layers if layer.name.startswith(name))


@pytest.mark.parametrize("example", examples_of(ROUTE))
def test_each_example_shows_its_right_values(open_page, example):
    acceptance, mean, codes = RIGHT[example]
    page = open_page(ROUTE, example=example)
    assert page.codes == codes
    assert page.run.law.mean == pytest.approx(mean, abs=1e-6)
    rate, average = page.figures["Acceptance rate"], page.figures["Mean"]
    if acceptance is not None:
        assert rate.exact == pytest.approx(acceptance, abs=6e-7)
    if "poor-mixing" not in codes:
        assert abs(rate.simulated - rate.exact) < 4 * rate.error
        assert abs(average.simulated - mean) < 4 * average.error


def test_a_link_changes_an_example(open_page):
    page = open_page(ROUTE, example="metropolis-tuned", delta=150)
    assert page.figures["Autocorr. time τ"].cells().exact == "50.47"
    assert page.figures["Effective size, ESS"].cells().exact == "198"


@pytest.mark.parametrize(
    "link",
    [
        {"example": "metropolis-large"},
        {"example": "narrow-independence"},
        {"example": "no-hastings-factor"},
        {"target": "Normal(0, 1)", "walk": "lognormal", "delta": 1},
        {"target": "Normal(0, 1)", "delta": 1, "start": "1e6, 0", "chains": 2},
        {"target": "0.5 Normal(0, 1) + 0.5 Normal(1e5, 1)"},
    ],
)
def test_the_first_fix_works_as_a_link(open_page, link):
    fix = open_page(ROUTE, **link).run.findings[0].fix
    assert open_page(ROUTE, **link | fix_settings(fix)).codes == set()


def test_a_long_run_with_a_wasteful_step_is_sound_but_told_of_a_better_one(open_page):
    page = open_page(ROUTE, example="metropolis-large", n=50_000)
    assert page.codes == set()
    assert page.scene.notes == ["δ = 13 would mix about 12 times as fast."]


def test_a_proposal_in_a_link_means_an_independence_chain(open_page):
    assert open_page(ROUTE, target="N(0, 1)", proposal="N(0, 2)").run.walk == "independent"


def test_the_histogram_holds_just_the_kept_draws_each_at_its_step(open_page):
    page = open_page(ROUTE, target="N(0, 1)", n=100, chains=2, burn_in=10, thin=3, rejection=1)
    chain, rival = (layer for layer in page.scene.panels[1].layers if isinstance(layer, Histogram))
    assert chain.at[:4].tolist() == [10, 10, 13, 13]
    np.testing.assert_array_equal(chain.values, page.run.path[[0, 1] * 30, chain.at + 1])
    assert rival.values.size == np.unique(rival.values).size == 60


@pytest.mark.parametrize("example", ["metropolis-tuned", "gamma-lognormal", "gamma-independence"])
def test_a_step_is_accepted_just_when_the_picture_shows_it_clearing_the_bar(open_page, example):
    page = open_page(ROUTE, example=example, n=500)
    bar = named(page.scene.panels[0], "bar")
    (stem,) = (layer for layer in page.scene.panels[0].layers if getattr(layer, "label", 0) == "y")
    clears = stem.y[1] >= bar.y[0]
    usual = slice(MAGNIFIED, None)
    np.testing.assert_allclose(stem.y[1][usual], page.run.target.pdf(bar.x[1])[usual])
    np.testing.assert_array_equal(clears, page.run.accepted[0])
    tones = [page.scene.story.cases[case].tone for case in page.scene.story.case]
    assert tones == ["accept" if moved else "reject" for moved in clears]


def test_the_tuning_view_marks_the_current_and_the_best_step(open_page):
    page = open_page(ROUTE, example="metropolis-tuned", view="tuning")
    acceptance, efficiency, traces = page.scene.panels
    yours, best = named(acceptance, "your δ"), named(efficiency, "best δ")
    assert isinstance(yours, Markers)
    assert (yours.x[0], yours.y[0]) == (10, pytest.approx(0.500285, abs=1e-6))
    assert (best.x[0], best.y[0]) == (13, pytest.approx(1 / 4.145, rel=1e-3))
    moves = {
        label: np.mean(np.diff(layer.y) != 0)
        for label, layer in zip(traces.y.ticks.values(), traces.layers, strict=True)
        if isinstance(layer, Path)
    }
    assert moves["independent"] > moves["too small"] > moves["best"] > moves["too large"]


@pytest.mark.parametrize("view", ["chain", "diagnostics", "tuning"])
@pytest.mark.parametrize(
    "link",
    [
        {"target": "Cauchy(0, 1)", "walk": "normal", "n": 1, "rejection": 1},
        {"target": "Bernoulli(0.3)", "chains": 8, "n": 20},
        {"target": "Beta(0.5, 0.5)", "delta": 1e9, "n": 50},
        {"target": "Exponential(1)", "walk": "lognormal", "hastings": 0, "n": 3000, "delta": 50},
        {"target": "Poisson(4)", "walk": "independent", "n": 50, "burn_in": 49},
        {"target": "Normal(1e6, 1e-6)", "start": 0, "n": 50},
    ],
)
def test_awkward_set_ups_draw_without_nan(open_page, link, view):
    page = open_page(ROUTE, view=view, **link)
    assert page.errors == []
    for panel in page.scene.panels:
        assert all(-np.inf < axis.range[0] < axis.range[1] < np.inf for axis in (panel.x, panel.y))
    assert "nan" not in repr([page.scene.figures, page.run.findings])


@pytest.mark.parametrize(
    ("link", "words"),
    [
        ({"target": "Gamma(2, 1)", "start": -1}, "support is x > 0"),
        ({"chains": 9}, "chains"),
        ({"chains": 8, "n": 1_000_000}, "chains × n"),
        ({"n": 100, "burn_in": 100}, "burn_in"),
        ({"target": "Poisson(4)", "walk": "lognormal"}, "integers"),
    ],
)
def test_a_bad_setting_gets_a_message(open_page, link, words):
    (error,) = open_page(ROUTE, **link).errors
    assert words in error


def test_the_verdict_claims_no_more_than_the_run_shows(open_page):
    short = open_page("metropolis_hastings", target="Normal(0, 1)", n=10)
    assert "rough picture" in short.scene.verdict
    heavy = open_page("metropolis_hastings", target="LogNormal(0, 4)", walk="lognormal")
    assert [found.code for found in heavy.run.findings] == ["too-few-draws"]
    assert "rests on rare values" in heavy.run.findings[0].message


@pytest.mark.parametrize(("view", "panels"), [("tuning", (0, 1)), ("diagnostics", (0,))])
def test_predict_first_hides_the_answers(open_page, view, panels):
    scene = open_page("metropolis_hastings", view=view).scene
    shown = [layer for i in panels for layer in scene.panels[i].layers if not layer.spoiler]
    assert all(getattr(layer, "y", None) == 0 for layer in shown)
