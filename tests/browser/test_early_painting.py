"""How the chart draws the first steps of a run, and what it marks at its edges."""

import base64
import io
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from samplerlab.scene.early_ranges import time_axis
from samplerlab.scene.layers import Bars, Curve, Histogram, Markers, Marks, Path, Points, Region
from samplerlab.scene.model import Axis, Panel, Scene
from tests.browser.test_painting import alone  # noqa: F401 - a fixture

UNIT = Axis("u", (0, 1))
LAYERS = "() => document.querySelector('.sl-body > canvas').toDataURL()"


@pytest.fixture
def chart(alone):  # noqa: F811
    def show(layers, step, *, x=UNIT, steps=5000, snapshot=False, rim=False):
        """How much ink is on each pixel of the plotting area, and of its rim, from 0 to 1."""
        scene = Scene([Panel("", x, UNIT, layers, alt="")], steps=steps)
        alone.show(scene)
        alone.scrubber.fill(str(step))
        if snapshot:
            alone.show(scene, step)
        png = base64.b64decode(alone.page.evaluate(LAYERS).partition(",")[2])
        ink = np.asarray(Image.open(io.BytesIO(png)))[..., 3] / 255
        wide = int(alone.page.locator(".sl-body > canvas").get_attribute("data-rim"))
        return ink if rim else ink[wide:-wide, wide:-wide]

    show.player = alone
    return show


@pytest.mark.parametrize("snapshot", [False, True])
def test_a_time_axis_grows_with_the_run_unless_it_is_zoomed(chart, snapshot):
    y = np.random.default_rng(1).random(5000)
    layers, axis = [Path(None, y), Points(np.arange(1.0, 5001), y)], time_axis("step", 5000)
    for step, last in ((5000, 5000), (20, 25), (26, 100), (2000, 2500), (25, 25)):
        ink = chart(layers, step, x=axis, snapshot=snapshot)
        assert 0.9 * last < int(chart.player.labels("x")[-1].replace(",", "")) <= last
        reached = np.flatnonzero(ink.any(axis=0))[-1] / ink.shape[1]
        assert reached == pytest.approx(step / last, abs=0.03)
    chart.player.drag((0.2, 0.5), (0.6, 0.5))
    zoomed = chart.player.labels("x")
    chart(layers, 600, x=axis, snapshot=snapshot)
    assert chart.player.labels("x") == zoomed
    chart.player.page.get_by_role("button", name="Reset zoom").click()
    chart.player.page.evaluate("new Promise(requestAnimationFrame)")
    assert chart.player.labels("x")[-1] in ("2,400", "2,500")


@pytest.mark.parametrize("size", [1.0, np.linspace(1, 1.2, 5000)], ids=["one size", "many"])
def test_points_are_bold_while_they_are_few_and_faint_in_a_crowd(chart, size):
    layers = [Points(*np.random.default_rng(1).random((2, 5000)), size=size, opacity=0.1)]
    for snapshot in (False, True):
        few = chart(layers, 10, snapshot=snapshot)
        assert few.max() > 0.8
        assert few.sum() / 10 > 25
    assert chart(layers, 5000).sum() / 5000 < 0.6


@pytest.mark.parametrize("sideways", [False, True])
def test_a_bar_that_is_cut_off_is_marked_and_few_values_are_dots(chart, sideways):
    values = np.r_[0.55, 0.55, 0.55, np.linspace(-0.5, 1.5, 4997)]
    bars = Histogram(values, np.linspace(0, 1, 11), sideways=sideways)

    def solid(layer, step, **how):
        """Which stretches of the middle of the bar over 0.55 are darker than a bar, foot first."""
        ink = chart([layer], step, **how)
        ink = ink[::-1].T if sideways else ink[::-1]
        dark = ink[:, int(0.55 * ink.shape[1])] > 0.9
        return np.flatnonzero(np.diff(dark.astype(int), prepend=0) == 1) / dark.size

    for snapshot in (False, True):
        *dots, arrowhead = solid(bars, 3, snapshot=snapshot)
        assert (len(dots), arrowhead > 0.95) == (3, True)
        assert "cut off" in chart.player.root.inner_text()
    assert solid(replace(bars, weights=np.full(5000, 2.0)), 3, snapshot=True).size == 1
    assert solid(bars, 5000).size == 0


def test_bins_beyond_the_axis_count_as_off_screen(chart):
    chart([Histogram(np.array([0.5, 1.5, 1.5, 9]), np.arange(3.0))], 4, steps=4)
    assert "75.0% off-screen" in chart.player.root.inner_text()


def test_a_line_shows_from_its_first_vertex_and_a_marker_off_the_axes_is_pointed_at(chart):
    half = np.full(5000, 0.5)
    for layer, x in ((Path(half, half), 0.5), (Marks([half + 9], [half], draw="cross"), 1)):
        ink = chart([layer], 1)
        np.testing.assert_allclose(np.argwhere(ink).mean(axis=0) / ink.shape, (0.5, x), atol=0.02)


@pytest.mark.parametrize(
    "layer",
    [Points, Markers, Path, lambda x, y: Marks([x], [y], draw="ring")],
    ids=["Points", "Markers", "Path", "Marks"],
)
def test_a_marker_on_an_axis_is_whole(chart, layer):
    def ink(x, y, **how):
        return chart([layer(np.array([x]), np.array([y]))], 1, rim=True, **how).sum()

    whole = ink(0.5, 0.5)
    assert whole > 20
    for x, y in ((0.5, 0.0), (0.0, 0.0), (1.0, 1.0)):
        assert ink(x, y) == pytest.approx(whole, rel=0.05)
    assert ink(0.5, 0.0, snapshot=True) == pytest.approx(whole, rel=0.05)


def test_what_lies_beyond_the_axes_is_cut_off_there(chart):
    across, near = np.array([-1.0, 2.0]), np.array([-0.004, 1.004])
    layers = [
        Curve(across, across, fill=-1.0),
        Path(across, across[::-1]),
        Bars(np.array([0.0, 1.0]), across, width=0.2),
        Histogram(np.array([0.0, 0.0, 1.0]), np.array([-0.1, 0.1, 0.9, 1.1])),
        Marks([0.3, 0.3], [-0.01, 1.01], draw="arrow"),
        Marks([-1.0, 2.0, 2.0], [0.2, 0.2, 0.4], draw="fill"),
        Markers(near, near),
        Points(near, near),
    ]
    inside = chart(layers, 3).sum()
    assert chart(layers, 3, rim=True).sum() == pytest.approx(inside, abs=0.01)
    assert inside > 1000


def test_a_mark_has_the_label_of_its_step(chart):
    place = np.full(3, 0.5)
    layers = [Marks([place], [place], size=0, label=["", "I", "a much longer text"])]
    for snapshot in (False, True):
        none, short, long = (chart(layers, i, snapshot=snapshot).sum() for i in (1, 2, 3))
        assert none == 0 < 5 * short < long


def test_a_labelled_region_is_hatched_and_named_once(chart):
    plain = [Region(0.1, 0.2), Region(0.5, 0.9)]
    shaded = chart(plain, 1)
    hatched = chart([replace(region, label="Poor mixing") for region in plain], 1)
    width = shaded.shape[1]
    inside = slice(int(0.55 * width), int(0.85 * width))
    assert np.ptp(shaded[50, inside]) == 0
    assert hatched[50, inside].min() == 0 < hatched[50, inside].max()
    written = np.flatnonzero((hatched > 0.9).any(axis=0)) / width
    assert 0.5 < written.min() < written.max() < 0.9
    at_the_edge = chart([Region(0.97, 2, label="Poor mixing")], 1)
    assert np.flatnonzero((at_the_edge > 0.9).any(axis=0)).max() > 0.98 * width
