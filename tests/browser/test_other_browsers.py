"""A smoke test in Firefox and WebKit, with a real mouse and keyboard. A script error fails it."""

import io
import json
import os
from contextlib import ExitStack
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from PIL import Image

from benchmarks.live import NoBrowser
from samplerlab.catalog import METHODS
from samplerlab.lessons.shipped import LESSONS
from tests.browser import engines

BOX = "accept_reject?example=beta24-box&n=1000"  # Beta(2, 4) under M = 2.2
PLAYER = "[data-testid=player]"
END = "\ue010"  # the key, as WebDriver writes it
ACCEPTED, REJECTED = (0x00, 0x72, 0xB2), (0xD5, 0x5E, 0x00)


class Window:
    """One visitor, in either engine."""

    def __init__(self, engine, url):
        self.engine, self.url = engine, url

    def open(self, link):
        self.engine.open(f"{self.url}/{link}")
        self.settle()

    def read(self, selector, what):
        return self.engine.evaluate(f"document.querySelector({json.dumps(selector)})?.{what}")

    def until(self, condition):
        def failure():
            return f"{self.link}\n{self.engine.errors()}\n{self.read('body', 'innerText')}"

        return engines.eventually(condition, failure)

    def settle(self):
        self.until(lambda: self.read(PLAYER, "dataset.whole") == "true")
        self.until(lambda: self.read("[data-test-script-state=notRunning]", "isConnected"))

    def box(self, selector):
        return self.until(lambda: self.read(selector, "getBoundingClientRect().toJSON()"))

    def centre(self, selector):
        box = self.box(selector)
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def mouse(self, *actions):
        """Each action is a point to move to, "pointerDown" or "pointerUp"."""
        steps = [
            {"type": action, "button": 0}
            if isinstance(action, str)
            else {"type": "pointerMove", "x": round(action[0]), "y": round(action[1])}
            for action in actions
        ]
        self.engine.perform({"type": "pointer", "id": "mouse", "actions": steps})

    def click(self, name):
        self.mouse(self.centre(f'button[aria-label="{name}"]'), "pointerDown", "pointerUp")

    def drag(self, start, end):
        """The picture has to follow while the button is still down."""
        before = self.read(PLAYER, "dataset.run")
        self.mouse(start, "pointerDown", *np.linspace(start, end, 4)[1:])
        self.until(lambda: self.read(PLAYER, "dataset.run") != before)
        self.mouse("pointerUp")

    def press(self, key):
        steps = [{"type": kind, "value": key} for kind in ("keyDown", "keyUp")]
        self.engine.perform({"type": "key", "id": "keyboard", "actions": steps})

    def axes(self):
        """For x and for y, the slope and intercept that take the data to the window's pixels."""
        ticks, box = json.loads(self.read(".sl-plot", "dataset.ticks")), self.box(".sl-plot")
        places = [[(tick["place"], box[k] + tick["pixel"]) for tick in ticks[k]] for k in "xy"]
        return [np.polyfit(*np.transpose(pairs), 1) for pairs in places]

    def ink(self, *colours):
        """For each colour, the x and y of the pixels on the screen's first chart that have it."""
        axes, box = self.axes(), self.box(".sl-plot")
        image = Image.open(io.BytesIO(self.engine.screenshot())).convert("RGB")
        left, top, right, bottom = (round(box[side]) for side in ("left", "top", "right", "bottom"))
        pixels = np.asarray(image.crop((left, top, right, bottom)), dtype=int)
        for colour in colours:
            rows, columns = np.nonzero(np.abs(pixels - colour).max(axis=2) < 70)
            places = zip((left + columns + 0.5, top + rows + 0.5), axes, strict=True)
            yield [(pixel - intercept) / slope for pixel, (slope, intercept) in places]

    @property
    def caption(self):
        return self.read("[data-testid=caption]", "textContent")

    @property
    def step(self):
        return int(self.read(PLAYER, "dataset.step"))

    @property
    def link(self):
        return dict(parse_qsl(urlsplit(self.engine.evaluate("location.href")).query))


@pytest.fixture(scope="module", params=[engines.firefox, engines.webkit], ids=lambda f: f.__name__)
def shared_window(request, app, tmp_path_factory):
    with ExitStack() as stack:
        try:
            engine = stack.enter_context(request.param(tmp_path_factory.mktemp("browser")))
        except NoBrowser as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))
        yield Window(engine, f"http://127.0.0.1:{app.port}")


@pytest.fixture
def window(shared_window):
    yield shared_window
    assert shared_window.engine.errors() == []


def shows_the_run(window, M):
    """Whether the screen has dots under the curve, and crosses from there up to M."""
    (x, y), (u, v) = window.ink(ACCEPTED, REJECTED)
    if min(x.size, u.size) < 1000:
        return False
    under, over = y < 20 * x * (1 - x) ** 3 + 0.1, v > 20 * u * (1 - u) ** 3 - 0.1
    return under.mean() > 0.9 and over.mean() > 0.9 and abs(np.quantile(v, 0.995) - M) < 0.1


def test_a_run_is_painted_played_and_tuned_by_slider_and_handle(window):
    window.open(BOX)
    window.until(lambda: shows_the_run(window, 2.2))

    window.click("Restart")
    window.until(lambda: window.step == 0)
    window.until(lambda: next(window.ink(ACCEPTED))[0].size == 0)
    window.click("Play")
    window.until(lambda: window.step > 20)
    window.until(lambda: next(window.ink(ACCEPTED))[0].size > 100)
    window.press(END)
    window.until(lambda: window.step == 1000)

    slider = 'input[type=range][aria-label="M"]'
    (x, y), box = window.centre(slider), window.box(slider)
    share = int(window.read(slider, "value")) / int(window.read(slider, "max"))
    window.drag((box["x"] + share * box["width"], y), (x + 0.2 * box["width"], y))
    M = float(window.read(slider, "getAttribute('aria-valuetext')"))
    assert M > 3
    window.until(lambda: float(window.link.get("M", 0)) == M)
    window.until(lambda: shows_the_run(window, M))

    x, y = window.centre('[data-testid=handle][data-setting="M"]')
    window.drag((x, y), (x, np.polyval(window.axes()[1], 2.6)))
    window.until(lambda: abs(float(window.link["M"]) - 2.6) < 0.05)
    window.until(lambda: shows_the_run(window, 2.6))


def test_n_leads_through_a_lesson_to_another_page(window):
    window.open("?lesson=rejection")
    steps = LESSONS["rejection"].steps
    for step in steps:
        if step.question:
            window.until(lambda step=step: step.question == window.caption)
            window.press("r")
        window.until(lambda step=step: step.caption == window.caption)
        if step.route != steps[0].route:
            break
        window.press("n")
    assert step.route != steps[0].route
    window.until(lambda: window.read("h1", "textContent") == METHODS[step.route].title)
    window.until(lambda: window.link.items() >= step.link.items())
    window.settle()
    window.until(lambda: next(window.ink(ACCEPTED))[0].size > 20)


def test_the_three_kinds_of_script_error_are_heard(window):
    window.engine.open(f"{window.url}/_stcore/health")
    script = "console.error('logged'); Promise.reject(Error('rejected')); throw Error('thrown')"
    tag = f"Object.assign(document.createElement('script'), {{text: {json.dumps(script)}}})"
    window.engine.evaluate(f"document.body.append({tag})")
    heard = []
    window.until(lambda: heard.extend(window.engine.errors()) or len(heard) >= 3)
    assert sorted(text.split()[-1] for text in heard) == ["logged", "rejected", "thrown"]
