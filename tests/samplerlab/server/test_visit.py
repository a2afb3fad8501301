"""A visit: from changes to news for the browser."""

import gc
import json
import struct

import pytest

from samplerlab.frame.answering import build_page
from samplerlab.frame.request import Request
from samplerlab.frame.settings import Settings
from samplerlab.frame.task import Stopped, Task
from samplerlab.server.desk import HOME
from samplerlab.server.pool import WorkerLost
from samplerlab.server.visit import Visit


@pytest.fixture
def news(visit):
    """What the browser gets, on a page that Streamlit has drawn."""
    heard = []
    visit.open("accept_reject", {"example": "beta24-box"})
    visit.form_to_draw(0)
    visit.attach(heard.append)
    return heard


def header(picture):
    return json.loads(picture[4 : 4 + struct.unpack("<I", picture[:4])[0]])


def test_the_first_picture_waits_for_the_browser(news):
    (first,) = news
    assert header(first.picture)["steps"] == 1000
    assert first.message["sliders"]["M"]["value"] == 2.2
    assert (first.message["link"], first.message["redraw"]) == ({"example": "beta24-box"}, False)


def test_a_drag_gives_the_figures_of_the_link_that_it_ends_on(visit, news, open_page):
    visit.change({"target.a": "3"}, tuning=True, step=10**9)
    visit.change({}, tuning=True)
    _, moving, resting = news
    assert (moving.message["link"], moving.message["redraw"]) == (None, False)
    assert resting.message["link"] == {"example": "beta24-box", "target": "Beta(3, 4)"}
    assert resting.message["redraw"]
    linked = header(open_page("accept_reject", **resting.message["link"]).page.picture)
    for part in ("figures", "findings", "verdict"):
        assert header(moving.picture)[part] == header(resting.picture)[part] == linked[part]


def test_streamlit_is_left_alone_while_only_sliders_differ(visit, news):
    visit.change({"M": "3"}, tuning=True)
    assert news[-1].message["redraw"]  # There is now something to reset.
    visit.form_to_draw(0)
    visit.change({"M": "4"}, tuning=True)
    assert (news[-1].message["redraw"], news[-1].message["link"]["M"]) == (False, "4")


def test_a_refusal_is_shown_even_during_a_drag(visit, news):
    visit.change({"M": "-1"}, tuning=True, step=5)
    assert (news[-1].message["picture"], news[-1].message["redraw"]) == (False, True)


def test_a_visitor_holds_one_place_in_the_queue_and_loses_no_change(visit, news, pool):
    pool.paused = True
    visit.change({"target.a": "9"}, tuning=True)
    job, argument = pool.begin()
    for k in range(100):
        with visit.changing(heard=k) as desk:
            desk.change({"target.b": str(k + 1)}, tuning=True)
    assert (pool.jobs, job.wanted()) == ([], False)
    pool.finish(job, argument)
    assert news[-1].message["link"] is None
    pool.finish(*pool.begin())
    assert (news[-1].message["link"]["target"], news[-1].message["heard"]) == ("Beta(9, 100)", 99)
    assert not pool.jobs


def test_leaving_stops_the_work_and_frees_the_run(visit, pool):
    pool.paused = True
    visit.open("gibbs", {})
    visit.attach(listener := [].append)
    job, _ = pool.begin()
    assert job.wanted()
    pool.forgotten.clear()
    visit.detach(listener)
    assert (job.wanted(), pool.forgotten) == (False, [visit.token])
    job.done(job, Stopped())
    assert not pool.jobs
    visit.attach(listener)
    assert len(pool.jobs) == 1


def test_the_answer_for_a_page_that_was_left_is_dropped(visit, news, pool):
    pool.paused = True
    visit.change({"n": "50"})
    left = pool.begin()
    visit.open(HOME, {})
    pool.finish(*left)
    pool.finish(*pool.begin())
    assert [header(each.picture)["subject"] for each in news[1:]] == ["home"]


@pytest.mark.parametrize(
    ("result", "said"), [(WorkerLost(), "has died"), (Stopped(20), "more than 20 seconds")]
)
def test_work_that_ends_with_no_answer_is_explained(visit, news, pool, drawn, result, said):
    pool.paused = True
    visit.change({"target": "exp(-x) on (0, 1)"})
    job, _ = pool.begin()
    job.done(job, result)
    assert (news[-1].message["picture"], news[-1].message["redraw"], pool.jobs) == (False, True, [])
    app = drawn()
    assert said in app.error[0].value
    assert "exp(-x) on (0, 1)" in [box.value for box in app.text_input]


def test_a_run_out_of_time_says_what_to_lower_and_keeps_its_controls(monkeypatch):
    clock = iter([0.0, 20.0])
    monkeypatch.setattr("samplerlab.frame.page.time", now := type("Clock", (), {}))
    monkeypatch.setattr("samplerlab.frame.answering.time", now)
    now.monotonic = lambda: next(clock)
    shares = []

    def progress(share):
        shares.append(share)
        if share > 0.2:
            raise Stopped(20)

    settings = Settings("metropolis_hastings", {"target": "Normal(0, 1)", "n": "400000"})
    page = build_page(Request(settings), Task(progress=progress))
    (notice,) = page.form.notices
    assert "more than 20 seconds" in notice.message
    assert "Lower “Steps n” or “Chains”" in notice.message
    assert int(notice.buttons[0].changes["n"]) == pytest.approx(100_000 * shares[-1], rel=0.34)
    assert (page.picture, page.form.sliders["n"].value) == (b"", 400_000)


def test_a_visit_is_found_by_its_token_only_while_its_session_lives(pool):
    visit = Visit(pool)
    visit.open("box_muller", {})
    token = visit.token
    assert Visit.find(token) is visit is not Visit.find(Visit(pool).token)
    gc.disable()  # It has to go at once, with its picture.
    try:
        del visit
        assert Visit.find(token) is None
    finally:
        gc.enable()


def test_an_upload_is_read_once_and_dropped_with_its_page(visit, monkeypatch):
    visit.open("bootstrap", {"source": "upload"})
    visit.change({}, uploaded=b"w\n1\n2\n6\n")
    monkeypatch.delattr("samplerlab.frame.data_input.read")
    visit.change({"n": "50"}, tuning=True)
    assert "data=[1.0, 2.0, 6.0]" in visit.export("py").decode()
    visit.open("box_muller", {})
    assert (visit.desk.own.uploaded, visit.desk.own.reading) == (b"", b"")
