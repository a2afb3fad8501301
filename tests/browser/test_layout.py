"""Every page fits its screen, and puts no barrier in anybody's way."""

import json
import re

import pytest
from playwright.sync_api import expect

from samplerlab.catalog import METHODS


@pytest.mark.parametrize("route", METHODS)
def test_a_page_plays_and_fits_a_projector_and_a_phone(visitor, route):
    tab = visitor(route)
    expect(tab.page.get_by_test_id("stException")).to_have_count(0)
    for part in (".sl-panels", ".sl-verdict", ".sl-banner"):
        expect(tab.page.locator(part)).to_be_in_viewport(ratio=0.99)
    for slider in tab.page.locator(".st-key-main .sl-slider, .st-key-size").all():
        expect(slider).to_be_in_viewport(ratio=0.99)
    assert tab.page.locator(".sl-panels").bounding_box()["height"] > 300
    assert not tab.barriers()
    tab.page.emulate_media(color_scheme="dark")
    expect(tab.player).to_have_class(re.compile("sl-dark"))
    light = tab.player.evaluate("(e) => getComputedStyle(e).color")
    expect(tab.player.locator("figcaption").first).to_have_css("color", light)
    assert not tab.barriers()
    if tab.step:
        tab.button("Play").click()
        tab.page.wait_for_function("+document.querySelector('[data-run]').dataset.step > 1")
        tab.button("Restart").click()

    tab.page.set_viewport_size({"width": 390, "height": 844})
    main = "document.querySelector('[data-testid=stMain]')"
    tab.page.wait_for_function(f"{main}.scrollWidth <= 390")
    assert (
        tab.page.locator(".sl-panel").first.bounding_box()["width"] > 320
    )  # The next one peeps in.


@pytest.mark.parametrize(
    "link", ["compare_chains?example=race-ring", "uniform_generators?example=tiny-modulus"]
)
def test_a_small_projector_shows_every_slider_scale_and_finding(visitor, link):
    tab = visitor(f"{link}&present=1", size=(1024, 768))
    for part in tab.page.locator(":is(.st-key-main, .st-key-size) .sl-slider, .sl-verdict").all():
        assert part.evaluate("(e) => e.scrollWidth <= e.clientWidth + 1")
    assert tab.page.get_by_test_id("verdict").evaluate("(e) => e.scrollHeight <= e.clientHeight")
    for plot in tab.page.locator(".sl-plot").all():
        assert 1 not in map(len, json.loads(plot.get_attribute("data-ticks") or "{}").values())
