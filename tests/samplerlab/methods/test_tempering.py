"""The tempering page: its examples show what they promise, and it cures a missed mode."""

import numpy as np
import pytest

from samplerlab.examples import examples_of
from samplerlab.frame.problems import fix_settings
from samplerlab.scene.layers import Histogram

FAULTS = {
    "tempering-too-cold": "ladder-too-cold",
    "tempering-too-sparse": "ladder-too-sparse",
    "tempering-heavy-tails": "heated-law-not-integrable",
    "tempering-narrow-peak": "wrong-weights",
    "annealing-quenched": "local-maximum",
}


@pytest.mark.parametrize("example", examples_of("tempering").values(), ids=lambda e: e.id)
def test_only_the_mistakes_have_findings(open_page, example):
    page = open_page("tempering", example=example.id)
    shown = [finding.code for finding in page.page.findings]
    assert shown[:1] == ([FAULTS[example.id]] if example.mistake else [])


@pytest.mark.parametrize("name", ["too-cold", "too-sparse", "heavy-tails"])
def test_the_button_mends_a_ladder(open_page, name):
    page = open_page("tempering", example=f"tempering-{name}")
    page.change(fix_settings(page.run.findings[0].fix))
    assert page.codes == set()


@pytest.mark.parametrize("example", ["missed-mode", "metropolis-small"])
def test_the_target_alone_cures_a_metropolis_example(open_page, example):
    target = examples_of("metropolis_hastings")[example].settings["target"]
    page = open_page("tempering", target=target)
    share = page.figures["Other peak's share"]
    assert page.codes == set()
    assert abs(share.simulated - share.exact) < 3 * share.error < 0.06


def test_the_two_histograms_have_cost_the_same_at_every_step(open_page):
    page = open_page("tempering", example="tempering-two-peaks", rungs=4, n=100)
    cold, plain = (
        next(layer for layer in panel.layers if isinstance(layer, Histogram))
        for panel in page.scene.panels[1:3]
    )
    np.testing.assert_array_equal(cold.values, page.run.samples)
    np.testing.assert_array_equal(cold.edges, plain.edges)
    assert np.bincount(plain.at).tolist() == [4] * 100


def test_sliders_on_auto_show_the_ladder_that_ran(open_page):
    page = open_page("tempering", example="tempering-three-peaks", n=100)
    sliders = page.form.sliders
    assert sliders["top"].value == page.run.temperatures[-1]
    assert sliders["rungs"].value == page.run.temperatures.size
    assert sliders["delta"].value == page.run.deltas[0]


@pytest.mark.parametrize(
    "target",
    ["Beta(2, 4)", "0.3 Uniform(0, 1) + 0.7 Uniform(5, 6)", "Poisson(4)", "Binomial(3, 1)"],
)
def test_the_ends_of_the_sliders_run(open_page, target):
    sliders = open_page("tempering", target=target, n=10).form.sliders
    for end in ("low", "high"):
        link = {
            name: getattr(sliders[name], end)
            for name in sliders.keys() & {"top", "rungs", "delta", "start"}
        }
        for view in ("ladder", "annealing"):
            assert not open_page("tempering", target=target, n=10, view=view, **link).errors


def test_a_run_too_long_to_tell_still_ends_with_its_walkers_in_place(open_page):
    page = open_page("tempering", example="tempering-two-peaks", rungs=16, n=10_500)
    dots = [layer for layer in page.scene.panels[0].layers if getattr(layer, "draw", "") == "dot"]
    assert [dot.at[-1] for dot in dots] == [10_499] * 16
    assert [dot.x[0][-1] for dot in dots] == page.run.path[:, -1].tolist()
