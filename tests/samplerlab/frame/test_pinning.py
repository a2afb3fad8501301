"""A pinned run, and the words that say what is shown."""

import json
import struct
from urllib.parse import urlencode

import numpy as np
import pytest

from samplerlab.catalog import METHODS
from samplerlab.examples import examples_of
from samplerlab.frame.dressing import dressed
from samplerlab.frame.phrases import one_line
from samplerlab.scene.layers import Curve
from samplerlab.scene.model import Scene
from samplers.core import Finding, Fix


def header(opened):
    picture = opened.page.picture
    return json.loads(picture[4 : 4 + struct.unpack("<I", picture[:4])[0]])


def ghosts(panel):
    return [layer for layer in panel.layers if layer.name == "pinned"]


@pytest.mark.parametrize("route", METHODS)
def test_every_page_keeps_a_ghost_and_the_figures_of_a_pinned_run(open_page, route):
    seeded = (e for e in examples_of(route) if "seed" in open_page(route, example=e).page.fields)
    link = {"example": next(seeded)}
    opened = open_page(route, **link)
    figures = header(opened)["figures"]
    opened.change({"pin": urlencode(link)})
    assert header(opened)["pinned"]["differs"] == "this run"
    opened.change({"seed": "2"})
    pinned = header(opened)["pinned"]
    assert pinned["figures"] == figures
    assert "seed = " in pinned["differs"]
    assert any(map(ghosts, opened.scene.panels))


def test_the_ghost_is_the_pinned_envelope_and_histogram_and_no_copy_of_the_target(open_page):
    pinned = open_page("accept_reject", example="beta24-box", M=4).run
    opened = open_page("accept_reject", example="beta24-box", pin="example=beta24-box&M=4")
    tries, accepted, _ = opened.scene.panels
    (envelope,), (outline,) = ghosts(tries), ghosts(accepted)
    assert envelope.y.max() == pytest.approx(4)
    assert tries.y.range[1] > 4
    heights = np.histogram(pinned.samples, outline.x[::2], density=True)[0]
    assert outline.y[1:-1:2] == pytest.approx(heights)
    assert header(opened)["pinned"]["differs"] == "M = 4"


def test_a_long_trace_keeps_its_extremes(open_page):
    link = {"target": "Normal(0, 1)", "n": 20_000}
    path = open_page("metropolis_hastings", **link).run.path[0, 1:]
    opened = open_page("metropolis_hastings", **link, delta=0.1, pin=urlencode(link))
    trace = next(panel for panel in opened.scene.panels if panel.x.range[1] >= 20_000)
    (line,) = (layer for layer in ghosts(trace) if isinstance(layer, Curve))
    assert (line.y.min(), line.y.max(), line.x[-1]) == (path.min(), path.max(), 20_000)
    assert line.y.size < 1000


def test_a_pinned_run_that_was_wrong_says_so_and_is_made_only_once(open_page):
    opened = open_page("accept_reject", example="beta24-box", pin="example=envelope-too-low")
    assert header(opened)["pinned"]["findings"] == ["Envelope too low"]
    assert not opened.codes
    kept = opened.task.scratch["pinned"]
    opened.change({"M": "3"})
    assert opened.task.scratch["pinned"] is kept


@pytest.mark.parametrize("pin", ["target=((", "example=nothing", "no=such", "M=-1&pin=M%3D2"])
def test_a_pin_that_does_not_run_spoils_nothing(open_page, pin):
    opened = open_page("accept_reject", example="beta24-box", pin=pin)
    assert header(opened)["pinned"]["differs"] == "it does not run here"
    assert not any(map(ghosts, opened.scene.panels))


def test_a_difference_is_named_however_late_in_a_text_or_if_only_one_run_has_the_setting(open_page):
    data = ", ".join(map(str, range(40)))
    opened = open_page("bootstrap", data=f"{data}, 1", pin=urlencode({"data": f"{data}, 2"}))
    assert header(opened)["pinned"]["differs"] == "other data"
    opened = open_page("monte_carlo", h="x^2", control="x", pin="h=x^2")
    assert header(opened)["pinned"]["differs"] == "without control = x"


def test_one_line_says_what_is_shown(open_page):
    opened = open_page("importance_sampling", example="normal-tail-exp")
    assert one_line(opened.page) == "P(X > 2.5), f = Normal(0, 1), g = Exponential(1), n = 10000"
    link = {"example": "normal-tail-exp", "h": "exp(x) x", "proposal.rate": 2, "seed": 3}
    said = one_line(open_page("importance_sampling", **link, self_normalized=1).page)
    assert said.startswith("E[exp(X) X], f = Normal(0, 1), g = Exponential(2), self-normalised, n")


def test_a_hint_stays_while_its_law_is_only_tuned(open_page):
    opened = open_page("accept_reject", example="beta24-box")
    hint = header(opened)["hint"]
    opened.change({"target.a": "3"})
    assert (header(opened)["hint"], header(opened)["example"]) == (hint, "")
    opened.change({"target": "Normal(0, 1) on (0, 1)"})
    assert header(opened)["hint"] != hint


def test_one_fix_for_two_findings_is_offered_once():

    fixes = (Fix("Use δ = 2", {"delta": 2}), Fix("Raise δ", {"delta": 2.0}), Fix("n", {"n": 5}))
    listed = dressed(Scene([]), [Finding("a", "b", fix=fix) for fix in fixes])[1]["findings"]
    assert [bool(finding["fix"]) for finding in listed] == [True, False, True]
