"""The home page in a browser."""

import pytest
from playwright.sync_api import expect

from samplerlab.lessons.shipped import LESSONS
from samplerlab.thumbnails import files

WATCH = """new MutationObserver(() => {
  if (document.querySelector("[data-run]")) window.painted ??= performance.now();
}).observe(document, { subtree: true, attributeFilter: ["data-run"] })"""
FETCHED = """() => performance.getEntriesByType("resource")
  .filter((entry) => entry.name.includes("/thumbnails/")).map((entry) => entry.startTime)"""
SMALL = """() => [...document.querySelectorAll(".st-key-home :is(a, button, input, summary)")]
  .filter((e) => e.checkVisibility())
  .filter((e) => Math.min(e.offsetWidth, e.offsetHeight) < 44).map((e) => e.outerHTML)"""


def test_thumbnails_wait_for_the_first_picture_and_for_scrolling_and_move_nothing(visitor):
    tab = visitor()
    tab.page.add_init_script(WATCH)
    page = tab.open("").page
    expect(page.locator(".sl-lessons img").first).not_to_have_js_property("naturalWidth", 0)
    fetched = page.evaluate(FETCHED)
    assert 0 < len(fetched) < len(files()) / 2
    assert min(fetched) >= page.evaluate("painted")
    last = page.locator(".sl-shelf > .sl-cards img").last
    room = last.evaluate("(e) => e.parentElement.getBoundingClientRect().height")
    last.evaluate("(e) => e.scrollIntoView()")
    expect(last).not_to_have_js_property("naturalWidth", 0)
    assert last.bounding_box()["height"] == pytest.approx(room, abs=1)


def test_the_gallery_opens_on_the_basics_and_marks_each_mistake(visitor):
    page = visitor("").page
    shown, signs = page.locator(".sl-shelf .sl-card"), page.locator(".sl-shelf .sl-wrong")
    page.get_by_role("link", name="Browse the examples").click()
    expect(shown.first).to_be_in_viewport()
    expect(signs).to_have_count(0)
    page.get_by_role("radio", name="Common mistakes").click()
    expect(signs.first).to_be_visible()
    assert signs.count() == shown.count()


def test_on_a_phone_the_first_screen_has_the_picture_and_leads_to_the_first_lesson(visitor):
    tab = visitor("", size=(390, 844), has_touch=True, is_mobile=True)
    start = tab.page.get_by_role("link", name="Start the first lesson")
    for part in (start, tab.button("Pause"), *tab.player.locator(".sl-plot").all()):
        expect(part).to_be_in_viewport(ratio=0.99)
    expect(tab.player.locator(".sl-figures")).to_be_hidden()
    tab.page.add_style_tag(content=".sl-shelf { content-visibility: visible !important; }")
    assert tab.page.evaluate(SMALL) == []
    start.tap()
    expect(tab.player).to_contain_text(next(iter(LESSONS.values())).steps[0].caption)
