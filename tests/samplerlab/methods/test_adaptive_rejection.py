import numpy as np
import pytest
from scipy import stats

from samplerlab.examples import examples_of
from samplerlab.scene.layers import Region, Shapes

ROUTE = "adaptive_rejection"


@pytest.mark.parametrize("example", [e.id for e in examples_of(ROUTE).values() if not e.mistake])
def test_sound_examples_end_with_a_tight_hull(open_page, example):
    page = open_page(ROUTE, example=example)
    assert page.codes == set()
    assert page.figures["Last hull accepts"].exact > 0.95


def test_the_hull_on_show_is_the_one_that_made_each_try(open_page):
    page = open_page(ROUTE, example="adaptive-normal")
    hulls = next(layer for layer in page.scene.panels[0].layers if "tangents" in layer.name)
    assert isinstance(hulls, Shapes)
    low, high = page.scene.panels[0].x.range
    for step, x in enumerate(page.run.proposals):
        k = np.searchsorted(hulls.at, step, side="right") - 1
        assert (hulls.y[k] >= stats.norm.logpdf(hulls.x[k]) - 1e-9).all()
        if low < x < high:
            height = page.run.log_envelope[step] - np.log(2 * np.pi) / 2
            assert np.interp(x, hulls.x[k], hulls.y[k]) == pytest.approx(height, abs=1e-6)


@pytest.mark.parametrize(
    ("target", "place"),
    [
        ("1/3 Normal(-3, 2) + 2/3 Normal(5, 2)", 0.7),
        ("StudentT(3)", 2),
        ("exp(-x^2/2) + 1e-12 exp(-(x-30)^2/2)", 15.92),
        ("0.5 Uniform(0, 1) + 0.5 Uniform(2, 3)", 1.5),
        ("Gamma(0.5, 1)", 1),
    ],
)
def test_a_refusal_shows_the_place(open_page, target, place):
    page = open_page(ROUTE, target=target)
    panel = page.scene.panels[0]
    assert page.page.result is None
    assert panel.x.range[0] < place < panel.x.range[1]
    assert any(isinstance(r, Region) and r.low < place < r.high for r in panel.layers)


def test_starting_points_on_one_side_are_named(open_page):
    (error,) = open_page(ROUTE, target="Normal(0, 1)", start="1, 2").errors
    assert "left of the mode" in error
