"""The player on its own: snapshots against records, stepping back, and the axes."""

import base64
import io
import json
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from samplerlab import exports
from samplerlab.scene.layers import Points
from samplerlab.scene.model import Axis, Panel, Scene
from samplerlab.scene.packing import pack

AROUND = {"subject": "", "title": "", "hint": "", "findings": [], "views": []}
SHOW = """async (text) => {
  const { player } = await import("player/standalone.js");
  const { unpack } = await import("player/unpack.js");
  await player.show(unpack(Uint8Array.from(atob(text), (c) => c.charCodeAt(0))));
}"""
LINKS = [
    ("accept_reject", {"n": 100_000}),
    ("importance_sampling", {"n": 50_000}),
    ("importance_sampling", {"n": 50_000, "view": "weights"}),
    ("metropolis_hastings", {"example": "metropolis-chains", "n": 30_000}),
    ("adaptive_rejection", {}),
    ("gibbs", {}),
]


def plotting_area(page):
    """The first chart's, as a bounding box. Its canvas is larger by a rim."""
    canvas = page.locator(".sl-body > canvas").first
    box = canvas.bounding_box()
    rim = canvas.evaluate("(canvas) => canvas.dataset.rim / devicePixelRatio")
    return {side: box[side] + (rim if side in "xy" else -2 * rim) for side in box}


class Alone:
    """An exported page, which is the player with no server."""

    def __init__(self, page):
        self.page = page
        self.root = page.get_by_test_id("player")
        self.scrubber = page.get_by_label("Position in the run")
        page.set_content(exports.web_page(pack(Scene([]), **AROUND)).decode())

    def show(self, scene, step=None, **around):
        self.page.evaluate(SHOW, base64.b64encode(pack(scene, step, **AROUND | around)).decode())

    def data(self, name):
        return self.root.get_attribute(f"data-{name}")

    def position(self):
        return self.page.evaluate("import('player/standalone.js').then((m) => m.player.position)")

    def pixels(self, blur=1):
        """The panels, averaged over squares `blur` pixels wide."""
        image = Image.open(io.BytesIO(self.page.locator(".sl-panels").screenshot()))
        return np.asarray(image.convert("RGB").reduce(blur), dtype=int)

    def labels(self, axis):
        ticks = json.loads(self.page.locator(".sl-plot").first.get_attribute("data-ticks"))[axis]
        return [tick["text"] + (f"^{tick['power']}" if "power" in tick else "") for tick in ticks]

    def drag(self, start, end):
        """Between two points, given as shares of the first plotting area from its top left."""
        box = plotting_area(self.page)
        for (x, y), press in ((start, self.page.mouse.down), (end, self.page.mouse.up)):
            self.page.mouse.move(box["x"] + x * box["width"], box["y"] + y * box["height"])
            press()
        self.page.evaluate("new Promise(requestAnimationFrame)")


@pytest.fixture
def alone(browser):
    errors = []
    with browser.new_page(viewport={"width": 1280, "height": 720}) as page:
        page.on("pageerror", lambda error: errors.append(error))
        yield Alone(page)
    assert not errors


def cloud(n=1000, x=None, seed=1):
    u, v = np.random.default_rng(seed).random((2, n))
    axis = Axis("u", (0, 1))
    return Scene([Panel("", x or axis, axis, [Points(u, v)], alt="")], steps=n)


@pytest.mark.parametrize(("route", "link"), LINKS)
def test_a_snapshot_says_and_shows_what_the_record_does(alone, open_page, route, link):
    scene = open_page(route, **link).scene
    pictures = []
    for step in (scene.steps, 37, 0):
        alone.show(scene)
        alone.scrubber.fill(str(step))
        words, run = alone.root.inner_text(), alone.data("run")
        pictures.append(alone.pixels(blur=12))
        assert alone.data("whole") == "true"
        alone.show(scene, step)
        assert (alone.data("whole"), alone.data("run")) == ("false", run)
        assert alone.root.inner_text() == words
        assert np.abs(alone.pixels(blur=12) - pictures[-1]).max() < 25
    assert np.abs(pictures[0] - pictures[1]).max() > 75


@pytest.mark.parametrize(("route", "link"), LINKS[:4])
def test_scrubbing_back_gives_the_pixels_of_going_forward(alone, open_page, route, link):
    scene = open_page(route, **link).scene
    alone.show(scene)

    def after(*shares):
        for share in shares:
            alone.scrubber.fill(str(int(share * scene.steps)))
        return alone.pixels(), alone.root.inner_text()

    forward, words = after(0, 0.2, 0.5, 0.79, 0.8)
    assert np.any(after(1)[0] != forward)
    back, again = after(0.93, 0.81, 0.8)
    np.testing.assert_array_equal(back, forward)
    assert again == words


def test_a_lone_point_shows_beside_a_crowd_that_is_counted_in_cells(alone):
    scene = cloud(200_000)
    x, y = scene.panels[0].layers[0].x, scene.panels[0].layers[0].y
    x *= 0.5
    x[150_000], y[150_000] = 0.83, 0.27
    places = []
    for step in (None, scene.steps):
        alone.show(scene, step)
        right = alone.pixels()[30:-60, 800:]
        places.append(np.argwhere(right[..., 0] < 215).mean(axis=0))
    assert np.abs(places[0] - places[1]).max() <= 3


def test_the_position_and_play_state_wait_for_the_record(alone):
    alone.show(cloud())
    assert alone.position() is None
    alone.scrubber.fill("300")
    alone.show(cloud(seed=2), alone.position())
    alone.page.get_by_role("button", name="Step forward").click()
    assert (alone.data("step"), alone.data("steps"), alone.position()) == ("300", "1000", 301)
    alone.show(cloud(seed=2))
    assert alone.data("step") == "301"

    alone.show(cloud(seed=3), 301)
    alone.page.get_by_role("button", name="Play", exact=True).click()
    alone.pixels()  # Some frames go by.
    assert (alone.data("step"), alone.position()) == ("301", 301)
    alone.show(cloud(seed=3))
    expect(alone.root).not_to_have_attribute("data-step", "301")


def test_a_prediction_asks_for_the_start(alone):
    alone.show(cloud(), predict=True, settings="a")
    alone.page.get_by_role("button", name="Reveal").click()
    expect(alone.root).to_have_attribute("data-step", "1000")
    assert alone.position() == 0


def test_a_kept_button_sends_the_newest_fix(alone):
    alone.page.evaluate(
        "import('player/standalone.js').then((m) => {m.player.page.live = m.player.page.change = "
        "(c) => window.sent = c; })"
    )
    for M in (2, 3):
        fix = {"label": "Mend", "settings": {"M": M}}
        alone.show(cloud(), 5, findings=[{"code": "", "title": "", "message": str(M), "fix": fix}])
    alone.page.get_by_role("button", name="Mend").click()
    assert alone.page.evaluate("sent") == {"M": 3}


def test_a_box_zooms_an_axis_shifts_and_a_double_click_undoes_both(alone):
    alone.show(cloud())
    across, up = alone.labels("x"), alone.labels("y")
    alone.drag((0.195, 0.5), (0.405, 0.5))
    assert (alone.labels("x")[0], alone.labels("x")[-1]) == ("0.2", "0.4")
    assert alone.labels("y") == up
    alone.drag((0.5, 0.09), (0.5, 0.31))
    assert (alone.labels("y")[0], alone.labels("y")[-1]) == ("0.7", "0.9")
    alone.drag((0.9, 1.03), (0.9 - 0.1 / 0.21, 1.03))
    alone.show(cloud(seed=2), 1000)
    assert (alone.labels("x")[0], alone.labels("x")[-1]) == ("0.3", "0.5")
    alone.page.locator(".sl-plot").dblclick()
    expect(alone.page.get_by_role("button", name="Reset zoom")).to_have_count(0)
    assert (alone.labels("x"), alone.labels("y")) == (across, up)


def test_ticks_say_their_values_at_any_location_and_scale(alone):
    cases = [
        (Axis("", (-0.3, 0.3)), "−0.3", "0.3"),
        (Axis("", (0, 1e6)), "0", "1,000,000"),
        (Axis("", (1e6 - 1.01e-4, 1e6 + 1.01e-4)), "999,999.9999", "1,000,000.0001"),
        (Axis("", (-3e-60, 1e-60)), "−3×10^−60", "10^−60"),
        (Axis("", (0, 1.5e200)), "0", "1.5×10^200"),
        (Axis("", (-0.5, 3.5), integer=True), "0", "3"),
        (Axis("", (0.01, 1000), log=True), "0.01", "1,000"),
        (Axis("", (1e-8, 1), log=True), "10^−8", "1"),
        (Axis("", (1.5, 60), log=True), "2", "50"),
        (Axis("", (1.99, 3.01), log=True), "2", "3"),
        (Axis("", (0, 3), ticks={1: "<b>one", 2: "two", 4: "four"}), "<b>one", "two"),
    ]
    for axis, first, last in cases:
        alone.show(replace(cloud(x=axis), steps=0))
        labels = alone.labels("x")
        assert (labels[0], labels[-1]) == (first, last)
        assert len(set(labels)) == len(labels)
