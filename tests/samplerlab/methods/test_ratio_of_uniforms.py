import numpy as np
import pytest

ROUTE = "ratio_of_uniforms"


def test_the_gamma_example(open_page):
    page = open_page(ROUTE, example="gamma-ratio")
    assert page.codes == set()
    rate = page.figures["Acceptance rate"]
    assert rate.exact == pytest.approx(0.427791, abs=1e-6)
    assert "u ≤ 20.53355, 0 ≤ v ≤ 157.6623" in page.scene.notes[0]
    assert (page.run.target.mean, page.run.target.variance) == pytest.approx((7.7, 7.7))
    shifted = open_page(ROUTE, example="gamma-ratio", shift_to_mode=True)
    assert shifted.run.exact_acceptance_rate == page.figures["Rate if shifted"].exact


@pytest.mark.parametrize("target", ["Gamma(7.7, 1)", "Cauchy(0, 1)", "Uniform(1, 2)", "Poisson(4)"])
def test_the_region_drawn_has_area_one_half(open_page, target):
    layers = open_page(ROUTE, target=target).scene.panels[0].layers
    region = next(layer for layer in layers if layer.name.startswith("region"))
    assert abs(np.trapezoid(region.y, region.x)) == pytest.approx(0.5, rel=5e-3)


def test_the_pitfalls(open_page):
    assert round(open_page(ROUTE, example="gamma-ratio-lucky").run.acceptance_rate, 2) == 0.44
    note = open_page(ROUTE, example="gamma-ratio-window").scene.notes[-1]
    assert "16.0254% to the left" in note


@pytest.mark.parametrize("example", ["gamma-ratio-pole", "heavy-tail-ratio"])
def test_an_unbounded_region_runs_off_the_picture(open_page, example):
    page = open_page(ROUTE, example=example)
    plane = page.scene.panels[0]
    (region,) = plane.layers
    assert page.page.result is None
    assert region.x.max() > plane.x.range[1] or region.y.max() > plane.y.range[1]
