"""What has to hold on every page, for every example."""

import csv
import io
import re
from collections import Counter

import numpy as np
import pytest

from samplerlab import exports
from samplerlab.catalog import METHODS
from samplerlab.examples import examples_of
from samplerlab.scene.layers import Histogram, Moving, Path, Points
from samplerlab.scene.packing import pack
from tests.test_released import RELEASED


@pytest.fixture(params=METHODS)
def route(request):
    return request.param


def check_scene(scene):
    assert scene.panels
    assert len(pack(scene, scene.steps, findings="words " * 500)) <= 97_000
    for panel in scene.panels:
        assert panel.title
        assert len(panel.alt) > 20
        for axis in (panel.x, panel.y):
            assert -np.inf < axis.range[0] < axis.range[1] < np.inf, (panel.title, axis)
            assert axis.range[0] > 0 or not axis.log, (panel.title, axis)
        for layer in panel.layers:
            if isinstance(layer, Moving):
                assert scene.steps, "a still scene has a moving layer"
                assert layer.at is None or np.all(np.diff(layer.at) >= 0)
            if isinstance(layer, Points | Path | Histogram):
                size = len(layer.values if isinstance(layer, Histogram) else layer.y)
                assert layer.where is None or len(layer.where) == size
                assert size <= scene.steps if layer.at is None else len(layer.at) == size
    for case in scene.story.cases if scene.story else ():
        assert 0 <= case.line < len(scene.story.algorithm)
        assert set(re.findall(r"\{(\w+)\}", case.text)) <= set(scene.story.values)


def check_exports(page):
    script = {"print": lambda *_: None}
    exec(page.script, script)  # noqa: S102 - running the exported script is the test
    table = page.result.table()
    assert list(script["run"].table()) == list(table)
    for name, column in script["run"].table().items():
        np.testing.assert_array_equal(column, table[name])
    head, *rows = csv.reader(io.StringIO(exports.csv(page.result).decode()))
    assert head == list(table)
    assert {len(rows)} == {len(column) for column in table.values()}


def test_each_example_opens_by_link_and_its_script_repeats_it(open_page, draw_form, route):
    unread = set(RELEASED["pages"].get(route, {}).get("parameters", "").split())
    for example in examples_of(route).values():
        page = open_page(route, example=example.id)
        assert not page.errors, example.id
        assert not page.notices("warning")
        assert set(example.settings) <= set(page.page.fields), f"{example.id} sets an unread name"
        assert len(example.hint) <= 170, example.id
        check_scene(page.scene)
        draw_form(page)
        if page.page.result is not None:
            check_exports(page.page)
        unread -= set(page.page.fields)
    assert not unread, "a released link parameter is gone"


def test_each_view_draws(open_page, route):
    first = open_page(route)
    check_scene(first.scene)
    for view in list(first.page.tabs)[1:]:
        page = open_page(route, example=next(iter(examples_of(route))), view=view)
        check_scene(page.scene)


def test_a_bad_value_of_any_setting_is_named(open_page, route):
    example = next(iter(examples_of(route)))
    for name, (label, _) in open_page(route).page.fields.items():
        page = open_page(route, **{"example": example, name: "<b>@ nonsense ((("})
        assert page.scene is None, f"{name} fell back on a default"
        assert any(label in error or name in error for error in page.errors), (name, page.errors)


def test_only_von_mises_is_an_example_on_two_pages():
    uses = Counter(example for route in METHODS for example in examples_of(route))
    assert [example for example, count in uses.items() if count > 1] == ["von-mises"]
