"""An exported slider shows the page's own runs, within its size and its time."""

from types import SimpleNamespace

import numpy as np
import pytest

import samplers
from samplerlab import exports
from samplerlab.course import sweep as sweeping
from samplerlab.course.archive import Archive
from samplerlab.course.notches import MOST, coarse_to_fine, notches
from samplerlab.frame.answering import build_page, export
from samplerlab.frame.form import SliderSpec
from samplerlab.frame.request import OwnData, Request
from samplerlab.frame.settings import Settings, as_text
from samplerlab.frame.task import Stopped, Task
from samplerlab.scene.model import Scene
from samplerlab.scene.packing import pack
from tests.reels import embedded, header, read

BOX = {"example": "beta24-box", "n": "300"}


def swept(route, link, *, build=build_page, seconds=1e6, task=None, **limits):
    sweep = sweeping.Sweep(build, Request(Settings(route, dict(link))), task or Task())
    sweep.extend(seconds, **limits)
    return sweep.written()


@pytest.mark.parametrize(
    ("value", "low", "high", "log", "integer"),
    [
        (2.109375, 0.5, 5.3, False, False),
        (0.1 + 0.2, -0.99, 0.99, False, False),
        (1e6, 10, 1e5, True, True),
        (30, 1, 100, False, True),
        (0.15, 0.022, 2.2, True, False),
        (1, 1e-40, 1e40, True, False),
        (3e-200, 1e-200, 5e-200, True, False),
        (1e9, 1e9 - 10, 1e9 + 10, False, False),
    ],
)
def test_a_few_dozen_notches_span_the_slider(value, low, high, log, integer):
    values = notches(SliderSpec("x", "x", "", value, low, high, log, integer, None, ""))
    assert 18 <= len(values) <= MOST
    assert values == sorted(set(values))
    assert {value, low, high} <= set(values)
    assert not integer or all(v == round(v) for v in values)


def test_work_that_is_cut_short_is_spread_over_the_slider():
    order = coarse_to_fine(41, 10)
    assert sorted([10, *order]) == list(range(41))
    assert order[:2] == [0, 40]
    assert np.diff(sorted([10, *order[:7]])).max() <= 8


def test_an_array_that_scenes_share_or_begin_with_is_stored_once():
    noise, archive = np.random.default_rng(1).normal(size=20_000), Archive()
    scenes = [pack(Scene([]), x=noise[:n], none=noise[:0], odd=np.arange(3)) for n in (20_000, 777)]
    scenes.append(scenes[0])
    assert archive.add(scenes[0], room=1000) is None
    reel = archive.written({"positions": [{"recipe": archive.add(scene)} for scene in scenes]})
    assert [position["picture"] for position in read(reel)["positions"]] == scenes
    assert len(reel) <= archive.size < 4 * noise.size


def test_each_position_holds_the_draws_of_its_own_value():
    request = Request(Settings("accept_reject", dict(BOX)))
    reel = read(embedded(export((request, "html"), Task())))
    assert reel["slider"]["name"] == "M"
    opening = reel["positions"][reel["opening"]]
    assert opening["picture"] == build_page(Request(Settings("accept_reject", BOX)), Task()).picture
    assert len(reel["positions"]) >= 24
    for position in reel["positions"]:
        scene, M = header(position["picture"]), float(position["text"])
        run = samplers.accept_reject("Beta(2, 4)", "Uniform(0, 1)", n=300, M=M, seed=1)
        assert run.accepted.astype(np.uint8).tobytes() in position["picture"]
        assert [f["code"] for f in scene["findings"]] == [f.code for f in run.findings]
    tops = [header(p["picture"])["panels"][0]["y"]["range"][1] for p in reel["positions"]]
    assert np.count_nonzero(np.diff(tops)) <= 1  # The envelope grows tenfold.


@pytest.mark.parametrize(
    ("route", "link"),
    [
        ("inverse_cdf", {"target": "Exponential(1)", "n": "50"}),
        ("metropolis_hastings", {"n": "200", "pin": "n=100"}),
        ("transformations", {"n": "50"}),
    ],
)
def test_the_figures_are_those_of_the_page_at_that_value(open_page, route, link):
    reel = read(swept(route, link))
    assert len(reel["positions"]) >= 18
    for position in reel["positions"][::9]:
        page = open_page(route, **link)
        page.change({reel["slider"]["name"]: as_text(position["value"])})
        ours, theirs = header(position["picture"]), header(page.page.picture)
        for field in ("figures", "verdict", "findings", "set_up", "pinned"):
            assert ours[field] == theirs[field]


def test_a_visitors_own_data_is_at_every_position():
    data = OwnData(pasted=" ".join(str(1000 + i * i) for i in range(600)))
    request = Request(Settings("bootstrap", {"source": "paste", "data": "", "n": "30"}), data)
    reel = read(embedded(export((request, "html"), Task())))
    assert len(reel["positions"]) > 1
    assert all("600 observations" in header(p["picture"])["set_up"] for p in reel["positions"])


def test_where_records_do_not_fit_there_are_snapshots_and_the_file_says_so():
    written = swept("accept_reject", {**BOX, "n": "30000"}, most_bytes=2_500_000)
    reel = read(written)
    assert len(exports.slider_page(written)) <= 2_500_000
    whole = [position["whole"] for position in reel["positions"]]
    assert whole[reel["opening"]]
    assert 0 < sum(whole) < len(whole)
    assert f"only {sum(whole)} can be played" in reel["note"]
    for position in reel["positions"]:
        assert header(position["picture"])["snapshot"] == (None if position["whole"] else 30000)


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0, monotonic=lambda: clock.now)
    monkeypatch.setattr(sweeping, "time", clock)
    return clock


def test_costly_positions_are_fewer_and_the_file_says_so(clock):
    def build(request, task):
        clock.now += 1
        return build_page(request, task)

    reel = read(swept("accept_reject", BOX, build=build, seconds=10))
    values = [position["value"] for position in reel["positions"]]
    assert (values[0], values[-1]) == (0.5, 5.3)
    assert reel["note"] == f"{len(values)} values, computed ahead. Others took too long."
    assert clock.now <= 12


def test_one_slow_position_is_given_up_and_the_rest_go_on(clock):
    link = {"target": "Normal(0, 1)", "delta": "1", "n": "100"}
    full = read(swept("metropolis_hastings", link))["positions"]
    top = as_text(full[-1]["value"])

    def slow_at_the_top(request, task):
        def progress(share):
            clock.now += 3 * (request.settings.chosen["delta"] == top)
            task.progress(share)

        return build_page(request, Task(task.scratch, progress))

    reel = read(swept("metropolis_hastings", link, build=slow_at_the_top, seconds=10))
    assert [p["value"] for p in reel["positions"]] == [p["value"] for p in full[:-1]]
    assert "took too long" in reel["note"]


@pytest.mark.parametrize("in_the_page", [False, True])
def test_the_workers_time_limit_keeps_what_is_done(monkeypatch, in_the_page):
    calls = []

    def stop(*_, **__):
        raise Stopped(1.0)

    def build(request, task):
        calls.append(request)
        if len(calls) == 4:
            monkeypatch.setattr("samplerlab.frame.page.pack", stop) if in_the_page else stop()
        return build_page(request, task)

    reel = read(swept("accept_reject", BOX, build=build))
    assert len(calls) == 4
    assert reel["note"] == "3 values, computed ahead. Others took too long."


def test_an_export_that_is_no_longer_wanted_stops():
    def stop(_):
        raise Stopped

    with pytest.raises(Stopped):
        swept("accept_reject", BOX, task=Task(progress=stop))


def test_a_value_that_does_not_run_is_left_out():
    def build(request, task):
        if request.settings.chosen.get("M") == "3":
            request.settings.change({"M": "-3"})
        return build_page(request, task)

    reel = read(swept("accept_reject", BOX, build=build))
    assert "3" not in [position["text"] for position in reel["positions"]]
    assert reel["note"].endswith("Others do not run.")
