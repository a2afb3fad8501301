import numpy as np
import pytest

from samplerlab.scene.layers import Points

ROUTE = "squeezed_rejection"


def test_the_parabola_saves_its_area_and_shows_three_kinds_of_point(open_page):
    page = open_page(ROUTE, example="squeeze-parabola")
    assert page.codes == set()
    assert page.figures["Evaluations saved"].exact == pytest.approx(0.571843, abs=1e-6)
    clouds = [layer for layer in page.scene.panels[0].layers if isinstance(layer, Points)]
    assert len({cloud.shape for cloud in clouds}) == 3
    assert (sum(cloud.where.astype(int) for cloud in clouds) == 1).all()
    squeezed, evaluated, rejected = (cloud.where for cloud in clouds)
    x, y = clouds[0].x, clouds[0].y
    assert np.array_equal(squeezed, y < 1 - x**2 / 2)
    assert np.array_equal(rejected, y > np.exp(-(x**2) / 2))
    assert evaluated.any()


@pytest.mark.parametrize("example", ["squeeze-staircase", "squeeze-wavy", "squeeze-poisson"])
def test_sound_examples_have_no_finding(open_page, example):
    page = open_page(ROUTE, example=example)
    assert page.codes == set()
    saved = page.figures["Evaluations saved"]
    assert abs(saved.simulated - saved.exact) < 4 * saved.error


def test_the_squeeze_s_slider_mends_it(open_page):
    assert open_page(ROUTE, example="squeeze-too-high").codes == {"squeeze-too-high"}
    assert open_page(ROUTE, example="squeeze-too-high", **{"squeeze.k": 2}).codes == set()
    assert open_page(ROUTE, example="squeeze-too-high", squeeze="auto").codes == set()
