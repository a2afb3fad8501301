"""The committed thumbnails are those of today's examples, and a thumbnail is true to its scene."""

import re
from collections import defaultdict
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.spatial import KDTree

from samplerlab.catalog import METHODS
from samplerlab.examples import examples_of
from samplerlab.scene.layers import Curve, Histogram, Marks, Path, Points
from samplerlab.scene.model import Axis, Panel, Scene
from samplerlab.thumbnails import files, name_of
from samplerlab.thumbnails.making import stamp, svg, thumbnail

REMAKE = "Run `python -m samplerlab.thumbnails`, and commit what it changes."
EXAMPLES = {name_of(r, e.id): e for r in METHODS for e in examples_of(r).values()}
UNIT = Axis("", (0, 1))


def strokes(drawing):
    """By colour, each stroke's vertices as shares of its chart's width and height."""
    found = defaultdict(list)
    for chart in ElementTree.fromstring(drawing).findall("{*}svg"):
        size = np.array([chart.get("width"), chart.get("height")], dtype=float)
        for path in chart:
            pen = np.zeros(2)
            for move, text in re.findall("([Mm])([^Mm]*)", path.get("d").replace("h0", "")):
                steps = np.array(re.findall(r"-?\d+", text), dtype=float).reshape(-1, 2)
                vertices = steps.cumsum(axis=0) + pen * (move == "m")
                pen = vertices[-1]
                found[path.get("class")].append([0, 1] + vertices / size * [1, -1])
    return found


def ink(lines):
    along = [np.linspace(a, b, 12) for line in lines for a, b in pairwise(line)]
    return np.concatenate([*lines, *along])


def alike(one, other):
    """Nearly all ink has ink of its colour close by in the other, so no last digit matters."""
    one, other = ({color: ink(lines) for color, lines in strokes(d).items()} for d in (one, other))
    return one.keys() == other.keys() and all(
        np.quantile(KDTree(here[color]).query(there[color])[0], 0.9) < 0.03
        for here, there in ((one, other), (other, one))
        for color in one
    )


def drawn(*layers, x=UNIT, y=UNIT, steps=1):
    return svg(Scene([Panel("", x, y, layers, "")], steps=steps))


def test_each_example_has_a_small_thumbnail_of_its_present_settings():
    assert files().keys() == EXAMPLES.keys(), REMAKE
    stamps = {n: ElementTree.fromstring(file).get("data-settings") for n, file in files().items()}
    assert [name for name in EXAMPLES if stamps[name] != stamp(EXAMPLES[name])] == [], REMAKE
    sizes = [len(file) for file in files().values()]
    assert np.mean(sizes) < 7000
    assert max(sizes) < 20_000


@pytest.mark.parametrize("route", METHODS)
def test_a_pages_first_thumbnail_is_what_its_scene_gives_today(route):
    first = next(iter(examples_of(route).values()))
    assert alike(files()[name_of(route, first.id)], thumbnail(route, first)), REMAKE


def test_the_comparison_overlooks_rounding_but_not_another_curve_or_colour():
    x = np.linspace(0, 1, 200)
    arch = drawn(Curve(x, np.sin(np.pi * x)))
    assert alike(arch, drawn(Curve(x, np.sin(np.pi * x) + 0.003)))
    assert not alike(arch, drawn(Curve(x, 0.9 * np.sin(np.pi * x))))
    assert not alike(arch, drawn(Curve(x, np.sin(np.pi * x), color="exact")))


def test_a_curve_follows_a_log_axis_and_breaks_at_nan():
    x = np.linspace(0, 1, 101)
    y = np.where(abs(x - 0.5) < 0.1, np.nan, 100 ** (x**2))
    left, right = strokes(drawn(Curve(x, y), y=Axis("", (1, 100), log=True)))["target"]
    assert left[:, 0].max() < 0.42 < 0.58 < right[:, 0].min()
    across, up = ink([left, right]).T
    np.testing.assert_allclose(up, across**2, atol=0.01)


def test_a_thinned_cloud_keeps_its_places_its_shares_and_its_rare_points():
    x, y = np.random.default_rng(1).random((2, 20_000))
    kinds = {"accept": y < x**2, "reject": y >= x**2, "warning": np.arange(20_000) == 777}
    found = strokes(drawn(*(Points(x, y, where=w, color=c) for c, w in kinds.items())))
    under, over = ink(found["accept"]), ink(found["reject"])
    assert np.all(under[:, 1] < under[:, 0] ** 2 + 0.01)
    assert len(under) / (len(under) + len(over)) == pytest.approx(1 / 3, abs=0.02)
    np.testing.assert_allclose(ink(found["warning"]), [[x[777], y[777]]], atol=0.005)


def test_a_histogram_is_a_density_of_all_the_weight_on_the_axis_or_off_it():
    values, weights = np.array([0.2, 0.7, 5.0]), np.array([1.0, 3.0, 4.0])
    (bars,) = strokes(drawn(Histogram(values, np.array([0, 0.5, 1]), weights)))["target"]
    corners = [[0, 0], [0, 0.25], [0.5, 0.25], [0.5, 0.75], [1, 0.75], [1, 0]]
    np.testing.assert_allclose(bars, corners, atol=0.005)


def test_a_long_trace_keeps_its_one_spike():
    y = np.full(10_000, 0.2)
    y[6001] = 0.9
    (trace,) = strokes(drawn(Path(None, y), x=Axis("", (0, 10_000))))["target"]
    np.testing.assert_allclose(trace[trace[:, 1].argmax()], [0.6, 0.9], atol=0.005)


def test_only_the_last_steps_marks_show():
    x, kept = np.array([0.1, 0.4, 0.8]), np.array([True, True, False])
    marks = [
        Marks([x], [0.5], draw="dot", where=where, color=color)
        for where, color in ((kept, "accept"), (~kept, "reject"))
    ]
    found = strokes(drawn(*marks, steps=3))
    assert "accept" not in found
    np.testing.assert_allclose(ink(found["reject"]), [[0.8, 0.5]], atol=0.005)
