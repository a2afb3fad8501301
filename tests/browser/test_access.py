"""The app for a keyboard, a screen reader and a phone."""

import pytest
from playwright.sync_api import expect

PHONE = {"size": (390, 844), "has_touch": True, "is_mobile": True}
SMALL = """() => [...document.querySelectorAll(`.st-key-header :is(button, input),
    .st-key-bench :is(button, summary, .sl-handle, input:not([type=checkbox]))`)]
  .filter((e) => e.checkVisibility())
  .map((e) => [e.ariaLabel ?? e.textContent, e.getBoundingClientRect()])
  .filter(([, box]) => Math.min(box.width, box.height) < 43.5)
  .map(([name, box]) => `${name}: ${box.width} by ${box.height}`)"""


def test_the_first_tab_stop_leads_to_the_main_slider(visitor):
    tab = visitor("metropolis_hastings?n=100")
    tab.page.keyboard.press("Tab")
    expect(tab.page.get_by_role("link", name="Skip to the main slider")).to_be_focused()
    tab.page.keyboard.press("Enter")
    expect(tab.page.get_by_role("slider", name="δ", exact=True)).to_be_focused()
    tab.repainted(lambda: tab.page.keyboard.press("ArrowRight"))
    assert float(tab.link["delta"]) > 10


def test_a_screen_reader_is_told_the_step_and_the_verdict_but_not_every_frame(visitor):
    tab = visitor("accept_reject?example=beta24-box")
    told = tab.player.locator("[aria-live=polite]")
    tab.page.keyboard.press("ArrowLeft")
    tab.expect_step(999)
    heard = " ".join(told.all_inner_texts())
    assert all(words in heard for words in ("try 999 of 1,000", "f/(Mg) =", "✓"))
    tab.page.keyboard.press("Home")
    tab.page.keyboard.press("Space")
    expect(told.filter(has_text="of 1,000")).to_have_count(0)


def test_a_term_explains_itself_on_hover_focus_and_tap(visitor):
    tab = visitor("metropolis_hastings?n=500", has_touch=True)
    tip, terms = tab.page.get_by_role("tooltip"), tab.player.locator(".sl-figures .sl-term")
    for way, name in (("hover", "R-hat"), ("focus", "ESS"), ("tap", "±")):
        term = terms.filter(has_text=name).first
        getattr(term, way)()
        expect(tip).to_have_text(term.get_attribute("aria-description"))
        expect(tip).to_be_in_viewport(ratio=1)
    tab.page.keyboard.press("Escape")
    expect(tip).to_be_hidden()


def test_on_a_phone_the_chart_and_narration_stay_in_view_at_every_slider(visitor):
    tab = visitor("metropolis_hastings?n=500", **PHONE)
    tab.page.get_by_text("More settings").tap()
    sliders = tab.page.locator(".sl-slider [type=range]")
    expect(sliders.last).to_be_visible()
    assert sliders.count() > 10
    for slider in sliders.all():
        slider.evaluate("(e) => e.scrollIntoView({ block: 'center' })")
        for part in (tab.player.locator(".sl-plot").first, tab.page.get_by_test_id("narration")):
            expect(part).to_be_in_viewport(ratio=0.99)
        slider.tap(trial=True)
    assert tab.page.evaluate(SMALL) == []


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_home_and_a_page_in_trouble_have_no_serious_barrier(visitor, scheme):
    tab = visitor("", color_scheme=scheme)
    assert not tab.barriers()
    tab.open("accept_reject?example=envelope-too-low&pin=M%3D3&lesson=rejection&slide=1")
    assert not tab.barriers()
    tab.player.locator(".sl-sentence").evaluate("(e) => e.style.opacity = 0.2")
    assert any("color-contrast" in barrier for barrier in tab.barriers())
