"""A lecture: lessons from the keyboard, a pinned run, and a wall that never goes blank."""

import re
from urllib.parse import urlencode, urlsplit

from playwright.sync_api import expect

from samplerlab.catalog import METHODS
from samplerlab.examples import examples_of
from samplerlab.lessons.links import encode
from samplerlab.lessons.model import Lesson, Step
from samplerlab.lessons.shipped import LESSONS


def on_page(tab, route):
    expect(tab.page).to_have_url(re.compile(f"/{route}\\?"))
    expect(tab.page.locator("h1")).to_have_text(METHODS[route].title)
    tab.settle()


def test_a_whole_lesson_is_given_from_a_clicker_in_full_screen(visitor):
    tab, steps = visitor("?lesson=rejection"), LESSONS["rejection"].steps
    page, caption = tab.page, tab.page.get_by_test_id("caption")
    assert len({step.route for step in steps}) > 1
    page.keyboard.press("p")
    page.wait_for_function("document.fullscreenElement")
    for number, step in enumerate(steps, 1):
        expect(page.get_by_test_id("slide")).to_have_text(f"{number}/{len(steps)}")
        if step.question:
            expect(caption).to_have_text(step.question)
            expect(page.get_by_test_id("verdict")).to_contain_text("Make your prediction")
            page.keyboard.press("PageDown")
        expect(caption).to_have_text(step.caption)
        on_page(tab, step.route)
        expect(page).to_have_url(re.compile(f"lesson=rejection&slide={number}$"))
        assert tab.link.items() >= {**step.link, "present": "true"}.items()
        assert page.evaluate("!!document.fullscreenElement")
        expect(page.get_by_role("button", name="Share")).to_be_hidden()
        expect(page.get_by_role("alert")).to_have_count(0)
        page.keyboard.press("PageDown")
    for _ in steps:  # faster than any page can follow
        page.keyboard.press("PageUp")
    expect(caption).to_have_text(steps[0].question or steps[0].caption)
    on_page(tab, steps[0].route)


def test_a_lecturer_builds_a_lesson_across_pages_and_shares_it_as_one_link(visitor):
    tab = visitor().open("box_muller?sd=2")
    page, words = tab.page, "<img src=x onerror=alert(1)> **not bold** $x$"
    for number, link in enumerate(("box_muller?sd=2", "accept_reject?example=beta-box&M=3"), 1):
        tab.open(link)  # The browser keeps the draft.
        page.get_by_role("button", name="Add to lesson").click()
        page.wait_for_function(f"localStorage['samplerlab.lesson']?.length > {number * 60}")
        expect(page.get_by_text(f"Added as step {number}")).to_be_visible()
    page.get_by_role("button", name="Lessons").click()
    shown = page.get_by_role("dialog").locator("code").first
    for edit in (
        lambda: tab.type("Caption of step 2", words),
        lambda: tab.button("Move up").last.click(),
    ):
        before = shown.text_content()
        edit()
        expect(shown).not_to_have_text(before)
        tab.settle()

    student = visitor("?" + urlsplit(shown.text_content()).query)
    expect(student.page.get_by_test_id("caption")).to_have_text(words)
    on_page(student, "accept_reject")
    assert student.link["M"] == "3"
    student.button("Next in the lesson").click()
    on_page(student, "box_muller")
    expect(student.page.get_by_role("textbox", name="σ, exact value")).to_have_value("2")
    student.page.go_back()
    on_page(student, "accept_reject")
    expect(student.page.get_by_test_id("slide")).to_have_text("1/2")


def test_a_step_that_does_not_run_says_so_over_the_last_picture_and_is_passed(visitor):
    steps = [Step("box_muller", {}), Step("inverse_cdf", {"target": "(("}), Step("gibbs", {})]
    tab = visitor("box_muller?present=1&lesson=" + encode(Lesson("", steps)))
    tab.page.keyboard.press("PageDown")
    expect(tab.page.get_by_test_id("status")).to_contain_text("last picture that worked")
    expect(tab.player.locator(".sl-panel").first).to_have_css("opacity", "0.35")
    on_page(tab, "inverse_cdf")
    tab.repainted(lambda: tab.page.keyboard.press("PageDown"))
    on_page(tab, "gibbs")
    expect(tab.page.get_by_test_id("status")).to_be_hidden()


def test_outside_a_lesson_next_moves_through_the_examples_and_q_shows_the_code(visitor):
    tab, ids = visitor("accept_reject?present=1"), list(examples_of("accept_reject"))
    tab.repainted(lambda: tab.page.keyboard.press("n"))
    assert tab.link == {"example": ids[1], "present": "1"}
    tab.repainted(tab.button("Previous example").click)
    expect(tab.page.get_by_test_id("caption")).to_contain_text("f = Beta(2, 4), M = 2.2")
    expect(tab.page.get_by_test_id("tuned")).to_have_text("M = 2.2")
    tab.page.keyboard.press("q")
    code = tab.page.get_by_role("img", name="QR code")
    tab.page.wait_for_function("document.querySelector('.sl-qr').naturalWidth > 100")
    assert code.get_attribute("src").endswith(f"example%3D{ids[0]}")
    tab.page.keyboard.press("q")
    expect(code).to_be_hidden()


def test_a_pinned_run_stays_beside_the_next_and_the_link_restores_it(visitor):
    tab = visitor("metropolis_hastings?example=metropolis-tuned&n=2000")
    row = tab.player.get_by_role("row", name="Acceptance rate")
    before = row.get_by_role("cell").first.text_content()
    tab.repainted(tab.button("Pin").click)
    tab.repainted(lambda: tab.type("δ, exact value", "1"))
    for each in (tab, visitor(tab.page.url.removeprefix(tab.url + "/"))):
        expect(each.player.get_by_role("columnheader").last).to_have_text("Pinned: δ = 10")
        cells = each.player.get_by_role("row", name="Acceptance rate").get_by_role("cell")
        assert cells.last.text_content().startswith(before)
        assert cells.first.text_content() != before
        expect(each.player.locator("figcaption", has_text="Trace")).to_contain_text("pinned")
    tab.repainted(tab.button("Unpin").click)
    assert "pin" not in tab.link
    expect(tab.player).not_to_contain_text("inned")


def test_a_mistake_leaves_the_picture_and_undo_brings_typed_work_back(visitor):
    tab = visitor("accept_reject?example=beta24-box")
    page, box = tab.page, tab.page.get_by_role("textbox", name="Target f", exact=True)
    tab.repainted(lambda: tab.type("Target f", "x(1-x) on (0, 1)"))
    expect(page.get_by_role("combobox", name="Worked example")).to_have_value(
        re.compile("^Changed: ")
    )
    good, place = tab.player.get_attribute("data-run"), tab.player.bounding_box()
    tab.type("Target f", "x(1-x")
    alert = page.get_by_role("alert")
    expect(alert).to_contain_text("never closed")
    assert 0 < alert.bounding_box()["y"] - box.bounding_box()["y"] < 80
    assert (tab.player.get_attribute("data-run"), tab.player.bounding_box()) == (good, place)
    expect(tab.player.locator(".sl-panel").first).to_have_css("opacity", "0.35")

    tab.button("Present").click()
    expect(page.get_by_test_id("status")).to_contain_text("never closed")
    expect(box).to_be_hidden()
    expect(tab.player).to_be_visible()
    page.keyboard.press("Control+z")
    expect(page.get_by_test_id("status")).to_be_hidden()
    page.keyboard.press("p")
    expect(box).to_have_value("x(1-x) on (0, 1)")

    tab.repainted(tab.button("Reset").click)
    expect(box).to_have_value("Beta(2, 4)")
    tab.repainted(tab.button("Undo").click)
    expect(box).to_have_value("x(1-x) on (0, 1)")
    tab.repainted(tab.button("Redo").click)
    assert tab.link == {"example": "beta24-box"}


def test_a_panel_is_enlarged_by_key_or_click_and_the_link_holds_that(visitor):
    tab = visitor("metropolis_hastings?n=500&panel=2")
    panels = tab.player.locator("figure:visible")
    expect(panels).to_have_count(1)
    assert panels.bounding_box() == tab.player.locator(".sl-panels").bounding_box()
    tab.repainted(lambda: tab.page.keyboard.press("2"))
    assert "panel" not in tab.link
    assert panels.count() > 2
    tab.repainted(tab.button("Enlarge chart 1").click)
    expect(panels).to_have_count(1)
    assert tab.link["panel"] == "1"


def test_predict_first_asks_the_examples_question_and_hides_its_title(visitor):
    example = examples_of("accept_reject")["envelope-too-low"]
    tab = visitor(f"accept_reject?example={example.id}&predict=1")
    picker = tab.page.get_by_role("combobox", name="Worked example")
    expect(tab.page.get_by_test_id("caption")).to_have_text(example.question)
    expect(tab.player).not_to_contain_text(example.title)
    expect(picker).to_have_css("color", "rgba(0, 0, 0, 0)")
    tab.page.keyboard.press("r")
    expect(picker).not_to_have_css("color", "rgba(0, 0, 0, 0)")


def test_a_missed_mode_leads_to_tempering_on_the_same_target(visitor):
    target = "0.5 Normal(0, 1) + 0.5 Normal(14, 1)"
    link = urlencode({"target": target, "delta": 1, "start": 0, "n": 2000, "present": 1})
    tab = visitor(f"metropolis_hastings?{link}")
    tab.repainted(tab.button("Try tempering").click)
    on_page(tab, "tempering")
    assert tab.link == {"target": target, "present": "1"}
    expect(tab.page.get_by_test_id("verdict")).to_contain_text("✓")
