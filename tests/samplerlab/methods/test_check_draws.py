"""The page that checks a visitor's draws."""

import numpy as np
import pytest

from samplerlab.examples import examples_of
from samplers.checking import SPECIMENS
from tests.samplerlab.methods.test_every_page import check_scene


@pytest.mark.parametrize("key", SPECIMENS)
def test_each_demo_sampler_gets_its_own_verdict(open_page, key):
    assert examples_of("check_draws")[f"check-{key}"].settings["sampler"] == key
    page = open_page("check_draws", example=f"check-{key}")
    if key.startswith("sound"):
        assert not page.codes
        assert "no proof" in page.scene.verdict
    else:
        assert page.run.bug.code == key
        assert len(page.run.verdict) <= 300
    drawn = any(layer.name == "with the bug" for layer in page.scene.panels[0].layers)
    assert drawn == ("wrong-law" in page.codes)
    for view in ("tails", "order"):
        page.change({"view": view})
        check_scene(page.scene)


@pytest.mark.parametrize(
    ("example", "target"),
    [
        ("check-your-own", "Gamma(3, 0.5)"),
        ("check-rate-for-scale", "Gamma(3, 0.5)"),
        ("check-off-by-one", "1 + Poisson(4)"),
        ("check-no-hastings-factor", "Gamma(2, 1)"),
    ],
)
def test_the_draws_pass_against_the_law_that_the_bug_gives(open_page, example, target):
    assert not open_page("check_draws", example=example, target=target).codes


def test_it_opens_on_a_box_that_takes_a_visitors_draws(open_page):
    page = open_page("check_draws")
    assert page.run.bug.code == "rate-for-scale"
    x = np.random.default_rng(1).poisson(4, 200)
    page.change({"data": ", ".join(map(str, x)), "target": "Poisson(4)"})
    assert not page.codes
    assert page.figures["Mean"].simulated == x.mean()
    bars = next(layer for layer in page.scene.panels[0].layers if layer.name == "draws")
    np.testing.assert_allclose(bars.y, [np.mean(x == k) for k in bars.x])


def test_a_pasted_nan_is_not_skipped(open_page):
    page = open_page("check_draws", data="0.5\nnan\n1.5", target="Normal(0, 1)")
    assert "NaN" in page.errors[0]


def test_a_demo_sampler_brings_its_own_law(open_page):
    page = open_page("check_draws")
    page.enter("source", "demo")
    assert (page.run.target.text, page.codes) == ("Exponential(2)", set())
    page.enter("sampler", "sound-chain")
    assert (page.run.target.text, page.run.chain, page.codes) == ("Gamma(3, 1)", True, set())
    page.enter("chain", "false")
    assert page.codes == {"dependent-draws"}


@pytest.mark.parametrize("data", ["0", "1 1", "1e300 -1e300 3", "2.5 " * 30])
@pytest.mark.parametrize("target", ["Beta(0.1, 0.1)", "Poisson(4)"])
def test_odd_draws_can_be_drawn(open_page, data, target):
    for view, chain in (("shape", "false"), ("tails", "true"), ("order", "true")):
        page = open_page("check_draws", data=data, target=target, view=view, chain=chain)
        assert page.codes
        check_scene(page.scene)
