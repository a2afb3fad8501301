"""Any run can be shown, with the picture and the figures of its page."""

import base64
import html
import json
import re
import subprocess
import sys

import numpy as np
import pytest

import samplerlab
import samplers
from samplerlab.catalog import METHODS
from samplerlab.notebook import display
from samplerlab.notebook.scenes import scene_of
from tests.every_run import SAMPLERS, run_of


def header_of(shown):
    page = html.unescape(re.search(r'srcdoc="([^"]*)"', shown._repr_html_())[1])
    packed = base64.b64decode(re.search(r'id="scene">([^<]*)', page)[1])
    return json.loads(packed[4 : 4 + int.from_bytes(packed[:4], "little")])


@pytest.mark.parametrize("name", SAMPLERS)
def test_every_run_is_shown_with_its_findings(name):
    run = run_of(name)
    header = header_of(samplerlab.show(run))
    assert header["panels"]
    assert header["snapshot"] is None
    assert [f["message"] for f in header["findings"]] == [f.message for f in run.findings]


@pytest.mark.parametrize("route", METHODS)
def test_the_page_the_player_and_the_summary_agree(open_page, route):
    page = open_page(route)
    found, scene = scene_of(page.run, page.page._view or None)
    assert found == route
    assert [panel.title for panel in scene.panels] == [panel.title for panel in page.scene.panels]
    summary = page.run.summary()
    for figure in (*scene.figures, *page.scene.figures):
        if not figure.label.startswith("n for ±"):  # The precision is the page's own.
            row, summed = figure.cells(), summary[figure.label].cells()
            assert row == summed._replace(exact=summed.exact or row.exact)  # It may word a blank.


def test_a_view_is_chosen_by_its_name():
    run = run_of("importance_sampling")
    labels = [row["label"] for row in header_of(samplerlab.show(run, view="weights"))["figures"]]
    assert "ESS" in labels
    with pytest.raises(samplers.InputError, match="one of draws, weights, variance"):
        samplerlab.show(run, view="wieghts")
    with pytest.raises(samplers.InputError, match="one view only"):
        samplerlab.show(run_of("box_muller"), view="weights")


def test_a_run_within_a_run_is_shown():
    run = run_of("tempering").annealing
    assert header_of(samplerlab.show(run))["steps"] == run.proposals.size


def test_what_is_no_run_is_refused():
    with pytest.raises(TypeError, match=r"what a sampler returns.*ndarray"):
        samplerlab.show(np.zeros(3))


def test_a_run_that_is_too_long_is_shown_at_its_end(monkeypatch):
    monkeypatch.setattr(display, "MOST_BYTES", 100_000)
    header = header_of(samplerlab.show(samplers.box_muller(n=20_000, seed=1)))
    assert header["snapshot"] == 20_000
    assert "only its end" in header["notes"][0]


def test_a_name_stays_text():
    def f(x):
        return np.exp(-x * x)

    f.__name__ = '"></iframe><img>'
    assert "<img" not in samplerlab.show(samplers.ratio_of_uniforms(f, n=10))._repr_html_()


def test_importing_the_package_loads_no_library():
    code = "import sys, samplerlab; samplerlab.show; print({'numpy', 'samplers'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_more_chains_than_the_page_allows_are_shown():
    run = samplers.metropolis("Normal(0, 1)", n=20, chains=12, seed=1)
    for view in ("chain", "diagnostics"):
        assert header_of(samplerlab.show(run, view=view))["steps"] == 20
