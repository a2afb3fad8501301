"""Dragging the picture itself."""

import json
import re

import pytest
from playwright.sync_api import expect


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def handle(tab, setting):
    return tab.player.locator(f'[data-testid=handle][data-setting="{setting}"]')


def pixels_per_unit(tab, axis):
    first, *_, last = json.loads(
        tab.player.locator("[data-ticks]").first.get_attribute("data-ticks")
    )[axis]
    return (last["pixel"] - first["pixel"]) / (last["place"] - first["place"])


def drag(tab, setting, across=0.0, up=0.0):
    """Move a handle by so much in the units of the axes."""
    mouse, (x, y) = tab.page.mouse, centre(handle(tab, setting))
    end = (x + across * pixels_per_unit(tab, "x"), y + up * pixels_per_unit(tab, "y"))
    mouse.move(x, y)
    mouse.down()
    tab.repainted(lambda: mouse.move(*end, steps=4), held=True)
    mouse.up()
    expect(tab.player).to_have_attribute("data-whole", "true")
    tab.page.wait_for_timeout(300)
    tab.settle()


def numbers(text):
    return [float(part) for part in text.rpartition("(")[2].strip(")").split(",")]


def test_the_envelope_is_lifted_and_one_undo_takes_the_whole_drag_back(visitor):
    tab = visitor("accept_reject?example=beta24-box")
    drag(tab, "M", up=-0.7)
    assert float(tab.link["M"]) == pytest.approx(1.5, abs=0.03)
    expect(tab.button("Reset zoom")).to_have_count(0)
    tab.repainted(tab.button("Undo").click)
    assert tab.link == {"example": "beta24-box"}

    x, y = centre(tab.player.locator(".sl-plot").first)
    tab.page.mouse.move(x, y + 20)
    tab.page.mouse.down()
    tab.page.mouse.move(x + 80, y + 70)
    tab.page.mouse.up()
    expect(tab.button("Reset zoom")).to_be_visible()


def test_a_proposal_is_moved_and_widened_and_a_threshold_shifted(visitor):
    tab = visitor("importance_sampling?target=Normal(0,1)&proposal=Normal(0,1)&h=x>2&n=500")
    drag(tab, "proposal.mean", across=1.5)
    assert numbers(tab.link["proposal"]) == pytest.approx([1.5, 1], abs=0.05)
    drag(tab, "proposal.sd", across=0.5)
    assert numbers(tab.link["proposal"]) == pytest.approx([1.5, 1.5], abs=0.06)
    drag(tab, "h", across=-1)
    assert float(tab.link["h"].removeprefix("x>")) == pytest.approx(1, abs=0.05)


def test_the_window_and_the_start_of_a_chain(visitor):
    tab = visitor("metropolis_hastings?target=Normal(0,3)&delta=1&start=0&n=200&panel=1")
    drag(tab, "delta", across=2)
    assert float(tab.link["delta"]) == pytest.approx(3, abs=0.06)
    drag(tab, "start", across=-4)
    assert float(tab.link["start"]) == pytest.approx(-4, abs=0.06)


def test_the_start_of_a_chain_in_the_plane(visitor):
    tab = visitor("hamiltonian?target=Normal(rho=0.5)&start=0,0&n=50")
    drag(tab, "start", across=1, up=-2)
    assert numbers(tab.link["start"]) == pytest.approx([1, -2], abs=0.06)


def test_a_finger_drags_a_handle_and_not_the_page(visitor):
    tab = visitor("accept_reject?example=beta24-box", has_touch=True)
    send = tab.page.context.new_cdp_session(tab.page).send
    (x, y), fall = centre(handle(tab, "M")), -0.7 * pixels_per_unit(tab, "y")

    def swipe():
        for kind, share in (("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1)):
            point = {"x": x, "y": y + share * fall}
            send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
        send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    tab.repainted(swipe)
    expect(tab.page.get_by_role("textbox", name="M, exact value")).to_have_value(
        re.compile(r"^1\.(4[89]|5)")
    )


def test_after_a_mouse_drag_the_keys_belong_to_the_run(visitor):
    tab = visitor("accept_reject?example=beta24-box")
    tab.repainted(tab.page.get_by_role("slider", name="M", exact=True).click)
    M = tab.link["M"]
    for key, step in (("Home", 0), ("ArrowRight", 1), ("End", 1000)):
        tab.page.keyboard.press(key)
        tab.expect_step(step)
    assert tab.link["M"] == M
