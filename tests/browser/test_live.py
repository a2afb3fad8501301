"""The live connection: drags, slow runs, and what is said when a part fails."""

from urllib.parse import quote

import psutil
import pytest
from playwright.sync_api import expect

from benchmarks import live
from benchmarks.visitor import news
from samplerlab.server.workers import TIME_LIMIT, WORKERS

#: Quick to analyse, and a few times the strict time limit to run.
_WAVES = " + ".join(f"sin(x + {k})^2" for k in range(1, 60))
COSTLY = "metropolis_hastings?n=1000000&delta=2&target=" + quote(f"exp(-x^2/2) (9 + {_WAVES})")


def test_a_drag_gets_small_pictures_with_no_rerun_and_ends_on_its_link(visitor):
    tab, pictures, reruns = visitor(), [], []

    def watch(socket):
        if socket.url.endswith("/_lab/live"):
            socket.on("framereceived", lambda f: news(f)[1] and pictures.append(len(f)))
        else:
            socket.on("framesent", lambda frame: reruns.append(frame))

    tab.page.on("websocket", watch)
    tab.open("accept_reject?example=beta-beta&n=100000&M=auto")
    smallest = tab.page.get_by_role("textbox", name="M, exact value")
    before = smallest.input_value()
    box = tab.page.get_by_role("slider", name="Target f b", exact=True).bounding_box()
    at = [
        (box["x"] + share * box["width"], box["y"] + box["height"] / 2) for share in (0.7, 0.8, 0.9)
    ]
    tab.page.mouse.move(*at[0])
    # The hand must not be taken to rest, however slow the machine is.
    tab.page.evaluate(
        "window.later = setTimeout; window.setTimeout = (f, t) => t > 500 || later(f, t)"
    )
    del pictures[:], reruns[:]
    tab.repainted(tab.page.mouse.down, held=True)
    for place in at[1:]:
        tab.repainted(lambda place=place: tab.page.mouse.move(*place), held=True)
    assert (len(pictures), reruns) == (3, [])
    assert max(pictures) < 100_000
    assert smallest.input_value() != before
    figures = tab.page.locator(".sl-figures").inner_text()

    tab.page.mouse.up()
    expect(tab.player).to_have_attribute("data-whole", "true")
    law = tab.page.get_by_role("textbox", name="Target f", exact=True)
    expect(law).to_have_value(tab.link["target"])
    tab.page.reload()
    expect(tab.page.locator(".sl-figures")).to_have_text(figures, use_inner_text=True)


def test_a_costly_run_shows_its_progress_and_controls_and_gives_way_to_a_new_one(visitor):
    tab = visitor()
    tab.page.goto(f"{tab.url}/{COSTLY}")
    expect(tab.page.get_by_test_id("status")).to_contain_text("%")
    tab.type("Steps n, exact value", "12")
    tab.expect_step(12)
    expect(tab.page.get_by_test_id("status")).to_be_hidden()
    expect(tab.page.get_by_role("alert")).to_have_count(0)


@pytest.fixture(scope="module")
def strict(browser):
    """A server under a base path, with a short time limit."""
    with live.server(base="course/lab", environment={TIME_LIMIT: "4", WORKERS: "2"}) as server:
        yield server


def test_a_run_past_the_time_limit_is_stopped_and_its_settings_kept(visitor, strict):
    tab = visitor(COSTLY, url=strict.url)
    expect(tab.page.get_by_role("alert")).to_contain_text("more than 4 seconds")
    assert tab.link["n"] == "1000000"
    tab.type("Steps n, exact value", "40")
    tab.expect_step(40)


def test_a_visitor_whose_worker_dies_is_told_and_carries_on(visitor, strict):
    tab = visitor(url=strict.url)
    tab.page.goto(f"{tab.url}/{COSTLY}")
    expect(tab.page.get_by_test_id("status")).to_contain_text("Working")
    for child in psutil.Process(strict.pid).children():
        if "spawn_main" in " ".join(child.cmdline()):
            child.kill()
    expect(tab.page.get_by_role("alert")).to_contain_text("has died")
    tab.page.get_by_role("combobox", name="Worked example").click()
    tab.page.get_by_role("option").first.click()
    expect(tab.player).to_be_visible()


def test_a_reload_fetches_none_of_our_scripts_again(visitor):
    tab = visitor("accept_reject")
    tab.page.reload()
    tab.expect_step(1000)
    fetched = tab.page.evaluate(
        "performance.getEntriesByType('resource').filter((e) => e.name.includes('/_lab/'))"
        ".map((e) => e.transferSize)"
    )
    assert len(fetched) > 10
    assert not any(fetched)


def test_scripts_that_cannot_be_loaded_leave_a_message(visitor):
    tab = visitor()
    tab.page.route("**/_lab/**", lambda route: route.abort())
    tab.page.goto(f"{tab.url}/accept_reject")
    expect(tab.page.get_by_role("alert")).to_contain_text("The player could not be loaded")
    tab.page.goto("about:blank")
    tab.complaints.clear()


def test_the_player_and_the_sliders_need_none_of_streamlits_test_ids(visitor):
    tab = visitor()
    tab.page.add_init_script(
        """const set = Element.prototype.setAttribute;
        Element.prototype.setAttribute = function (name, value) {
          if (!(name === "data-testid" && /^st[A-Z]/.test(value))) set.call(this, name, value);
        };"""
    )
    tab.open("accept_reject")
    expect(tab.page.get_by_test_id("stApp")).to_have_count(0)
    tab.type("n, exact value", "77")
    tab.expect_step(77)
