"""The worked examples of the bootstrap, and its data control."""

import math

import numpy as np
import pytest
from starlette.formparsers import MultiPartParser

from samplerlab.layers import Shapes
from samplers.data.reading import MAX_BYTES


def test_the_maximum_shows_both_biases(open_page):
    page = open_page("bootstrap", example="bootstrap-max")
    bias = page.figures["Bootstrap bias"]
    assert bias.exact == pytest.approx(-0.90944)
    assert abs(bias.simulated + 0.90944) < 4 * bias.error
    assert page.figures["True bias"].exact == pytest.approx(-10 / 6)
    assert page.codes == {"bootstrap-inconsistent"}


def test_why_the_biases_differ(open_page):
    page = open_page("bootstrap", example="bootstrap-max-drawn", view="bias")
    assert page.figures["Share found"].exact == pytest.approx(0.491434, abs=1e-6)
    assert page.figures["Extreme repeated"].exact == pytest.approx(1 - 0.9**10)
    assert page.figures["Times (n + 1)/n"].simulated == pytest.approx(1.1 * page.run.data.max())


def test_the_mean(open_page):
    page = open_page("bootstrap", example="bootstrap-mean")
    assert page.codes == set()
    assert page.figures["True SE"].exact == pytest.approx(math.sqrt(2 / 30))
    assert page.figures["Bootstrap SE"].exact == pytest.approx(page.run.data.std() / math.sqrt(30))


def test_the_cauchy_mean(open_page):
    page = open_page("bootstrap", example="bootstrap-cauchy")
    assert page.codes == {"infinite-variance"}
    assert page.figures["True SE"].exact == "does not exist"


def test_the_resample_drawn_is_the_one_counted(open_page):
    page = open_page("bootstrap", example="bootstrap-mean", size=150)
    (dots,) = (layer for layer in page.scene.panels[0].layers if isinstance(layer, Shapes))
    assert dots.at[-1] == 1999
    np.testing.assert_allclose(dots.x.mean(axis=1), page.run.replicates[dots.at])


def test_equal_values(open_page):
    page = open_page("bootstrap", data="0.1 " * 10)
    assert page.figures["Bootstrap SE"].simulated == 0
    assert page.figures["BCa"].simulated == "undefined"


def test_an_ambiguous_paste_is_settled_with_a_button(open_page):
    page = open_page("bootstrap", data="1,5\n2,5\n3,25")
    assert "one number or several" in page.errors[0]
    next(button for button in page.app.button if "decimal commas" in button.label).click().run()
    assert page.run.data.tolist() == [1.5, 2.5, 3.25]


def test_the_server_keeps_the_largest_upload_in_memory(open_page):
    open_page("bootstrap", source="upload")
    assert MultiPartParser.spool_max_size > MAX_BYTES


def test_a_long_paste_stays_out_of_the_link(open_page):
    page = open_page("bootstrap", data="1 2")
    page.app.text_area[0].set_value("\n".join(map(str, range(1000)))).run()
    assert page.run.data.size == 1000
    assert page.visit.settings.link["data"] == ""
