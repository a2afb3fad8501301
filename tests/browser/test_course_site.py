"""Exported pages and lessons in a browser, with no app behind them."""

import os
import threading
from contextlib import ExitStack
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

import samplers
from benchmarks.live import NoBrowser
from samplerlab import exports
from samplerlab.course.publishing import publish
from samplerlab.course.sweep import Sweep
from samplerlab.frame.answering import build_page
from samplerlab.frame.request import Request
from samplerlab.frame.settings import Settings
from samplerlab.frame.task import Task
from samplerlab.lessons import links
from samplerlab.lessons.model import Lesson, Step
from tests.browser import engines
from tests.reels import read

BOX = {"example": "beta24-box", "n": "500"}
MARKUP = '</script><img src="x" onerror="alert(1)"> & <b>bold</b>'
LESSON = Lesson(
    MARKUP,
    [
        Step("accept_reject", BOX, MARKUP, at=7),
        Step("accept_reject", {**BOX, "M": "1.2"}, "The top is flat.", "What will M = 1.2 do?"),
        Step("box_muller", {"n": "400"}, "Another page.", at=0, play=True),
    ],
)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("host") / "week 3"
    assert publish(links.encode(LESSON), folder, 600) == 0
    return folder


@pytest.fixture
def host(site):
    handler = partial(SimpleHTTPRequestHandler, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/week%203/"
        server.shutdown()


@pytest.fixture
def page(browser):
    errors = []
    with browser.new_context(viewport={"width": 1280, "height": 720}) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(error))
        yield page
    assert not errors


def shows(page, test_id, text):
    expect(page.get_by_test_id(test_id)).to_have_text(text)


def at_step(page, step):
    expect(page.get_by_test_id("player")).to_have_attribute("data-step", str(step))


def shows_the_run_of(page, M, n):
    shows(page, "value", str(M))
    run = samplers.accept_reject("Beta(2, 4)", "Uniform(0, 1)", n=n, M=M, seed=1)
    expect(page.get_by_test_id("player")).to_contain_text(f"accepted {run.samples.size:,} (")


@pytest.mark.parametrize("served", [False, True], ids=["from a disk", "from a host"])
def test_a_lesson_is_clicked_through(page, site, host, served):
    asked, start = [], host if served else site.as_uri()
    page.on("request", lambda request: asked.append(request.url))
    page.goto(host if served else f"{start}/index.html")
    shows(page, "caption", MARKUP)
    at_step(page, 7)
    expect(page).to_have_title(f"{MARKUP} · Sampler Lab")
    assert page.locator("img").count() == 0
    page.keyboard.press("p")
    shows(page, "tuned", "M = 2.2")

    page.get_by_role("slider", name="M", exact=True).focus()
    page.keyboard.press("PageDown")
    shows(page, "caption", "What will M = 1.2 do?")
    at_step(page, 0)
    page.keyboard.press("ArrowRight")
    shows(page, "tuned", "M = 1.4")
    expect(page.get_by_test_id("verdict")).to_contain_text("Make your prediction")
    page.keyboard.press("PageDown")
    shows(page, "caption", "The top is flat.")
    shows_the_run_of(page, 1.4, 500)

    page.keyboard.press("PageDown")
    shows(page, "slide", "3/3")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    expect(page.get_by_role("button", name="Present")).to_have_attribute("aria-pressed", "true")
    page.keyboard.press("PageDown")  # There is no more.
    page.get_by_role("button", name="Previous in the lesson").click()
    shows(page, "caption", "What will M = 1.2 do?")
    page.reload()
    shows(page, "slide", "2/3")
    shows(page, "value", "1.2")
    assert all(url.startswith((start, "data:")) for url in asked)


def test_the_slider_and_its_handle_keep_the_place_in_the_run(page, site):
    page.goto((site / "index.html").as_uri())
    at_step(page, 7)
    page.get_by_role("slider", name="M", exact=True).press("End")
    shows(page, "value", "5.3")
    at_step(page, 7)
    page.get_by_role("button", name="Jump to the end").click()
    shows_the_run_of(page, 5.3, 500)
    page.get_by_role("button", name="Reset").click()
    shows_the_run_of(page, 2.2, 500)

    handle = page.get_by_test_id("handle")
    expect(handle).to_have_attribute("data-setting", "M")
    box = handle.bounding_box()
    handle.hover()
    page.mouse.down()
    page.mouse.move(box["x"], 719)
    page.mouse.up()
    shows_the_run_of(page, 0.5, 500)


def test_a_missing_step_is_named_and_can_be_passed(page, site, host):
    page.route("**/step-02-*", lambda route: route.abort())
    page.goto(host)
    shows(page, "slide", "1/3")
    page.keyboard.press("n")
    expect(page.get_by_role("alert")).to_contain_text(
        "Step 2 could not be loaded. Its file, step-02"
    )
    shows(page, "caption", MARKUP)
    page.keyboard.press("n")
    shows(page, "slide", "3/3")
    expect(page.get_by_role("alert")).to_be_hidden()


def test_a_snapshot_gives_way_to_a_record_when_the_run_is_stepped(page):
    request = Request(Settings("accept_reject", {**BOX, "n": "30000"}))
    sweep = Sweep(build_page, request, Task())
    sweep.extend(600, most_bytes=3_500_000)
    positions = read(sweep.written())["positions"]
    still = next(i for i, position in enumerate(positions) if not position["whole"])
    playable = [position["text"] for position in positions if position["whole"]]
    page.set_content(exports.slider_page(sweep.written()).decode())
    slider, player = page.get_by_role("slider", name="M", exact=True), page.get_by_test_id("player")
    expect(page.get_by_test_id("note")).to_contain_text(f"only {len(playable)} can be played")

    slider.fill(str(still))
    shows_the_run_of(page, positions[still]["value"], 30000)
    page.get_by_role("button", name="Step back").click()
    at_step(page, 29999)
    slider.press("Home")
    for text in playable:
        shows(page, "value", text)
        at_step(page, 29999)
        slider.press("ArrowRight")

    page.get_by_role("button", name="Jump to the end").click()
    slider.fill(str(still))
    expect(player).to_have_attribute("data-whole", "false")
    page.get_by_role("button", name="Predict first").click()
    at_step(page, 0)


@pytest.mark.parametrize("name", ["firefox", "webkit"])
def test_other_browsers_open_a_lesson_from_a_disk(name, site, tmp_path):
    with ExitStack() as stack:
        try:
            engine = stack.enter_context(getattr(engines, name)(tmp_path))
        except NoBrowser as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))

        def says(words):
            engines.eventually(
                lambda: words in engine.evaluate("document.body.innerText"), engine.errors
            )

        engine.open(f"{site.as_uri()}/index.html")
        says("try 7 of 500")
        engine.evaluate(
            "((s) => [s.value = s.max, s.dispatchEvent(new Event('input'))])"
            "(document.querySelector('.sl-tuner input'))"
        )
        says("M = 5.3")
        engine.evaluate("document.querySelector('[aria-label^=Next]').click()")
        says("What will M = 1.2 do?")
        assert not engine.errors()
