import numpy as np
import pytest

ROUTE = "uniform_generators"


@pytest.mark.parametrize(
    ("example", "period", "codes"),
    [
        ("minstd", "2,147,483,646", set()),
        ("pcg64", "2^128", set()),
        ("randu", "536,870,912", {"coarse-lattice"}),
        ("tiny-modulus", "256", {"short-period", "coarse-lattice"}),
        ("logistic-map", "not reached", {"not-uniform", "dependent"}),
        ("logistic-flattened", "not reached", {"dependent"}),
        ("doubling-map", "1", {"stuck", "dependent"}),
    ],
)
def test_periods_and_findings(open_page, example, period, codes):
    page = open_page(ROUTE, example=example)
    assert (page.figures["Period"].cells().exact, page.codes) == (period, codes)


def test_minstd_is_told_with_all_its_digits(open_page):
    told = open_page(ROUTE, example="minstd").scene.story.values["x"]
    assert (told[0], told[1], told[998]) == ("117649", "1977326743", "1374929069")


def test_the_maps(open_page):
    assert open_page(ROUTE, example="logistic-map").figures["Variance"].exact == 1 / 8
    page = open_page(ROUTE, example="doubling-map")
    assert page.figures["Lag-1 correlation"].exact == 0.5
    assert "step 55" in page.run.findings[0].message


@pytest.mark.parametrize(("link", "planes"), [({}, 15), ({"a": 2**15 + 5, "m": 2**30}, 35)])
def test_the_cube_opens_edge_on_to_the_generators_own_planes(open_page, link, planes):
    page = open_page(ROUTE, example="randu", **link)
    name, direction = next(iter(page.scene.panels[0].cube.items()))
    assert name == "Edge on"
    assert np.dot(direction, page.run.planes[3].normal) == pytest.approx(0, abs=1e-12)
    assert page.figures["Planes of triples"].exact == planes


def test_a_preset_fills_in_the_constants_and_editing_them_leaves_it(open_page):
    page = open_page(ROUTE, example="minstd")
    page.enter("m", "2^61 - 1")
    assert (page.run.generator, page.run.constants) == ("congruential", (16807, 0, 2**61 - 1))
    page.enter("generator", "randu")
    assert (page.run.generator, page.run.constants) == ("randu", (65539, 0, 2**31))
    page.enter("generator", "pcg64")
    assert page.run.generator == "pcg64"
    assert not page.notices("warning")


def test_the_page_opens_on_the_check_value_of_minstd(open_page):
    scene = open_page(ROUTE).scene
    assert (scene.story.values["x"][-1], scene.notes) == ("1043618065", [])


def test_a_chance_result_is_noted_only_where_it_is_shown(open_page):
    assert "The correlation" in open_page(ROUTE, example="minstd").scene.notes[0]
    assert not open_page(ROUTE, example="pcg64").scene.notes
