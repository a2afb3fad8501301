"""New pictures a second while a real mouse drags each page's main slider.

With PEER set to the folder of another checkout, that is the peer in place of the bare page.
"""

import json
import os
import statistics
import time
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from playwright.sync_api import Browser, Page
from websockets.sync.client import connect

from benchmarks import live
from benchmarks.timing import Result
from samplerlab.catalog import METHODS

_SECONDS, _MOVES_A_SECOND = 3.0, 60
_SWEEP = (0.15, 0.85)  # of the slider's length
_THUMB = 16  # pixels
_HEADLINE = {"accept_reject": 30, "importance_sampling": 20, "metropolis_hastings": 20}
_MOST_BYTES = 100_000

_COUNT_PICTURES = """() => {
  window.pictures = 0;
  let last = document.querySelector("[data-run]").dataset.run;
  new MutationObserver(([{ target }]) => {
    if (target.dataset.run !== last) window.pictures++;
    last = target.dataset.run;
  }).observe(document.body, { subtree: true, attributeFilter: ["data-run"] });
  const { get } = Object.getOwnPropertyDescriptor(MessageEvent.prototype, "data");
  window.largest = 0;
  Object.defineProperty(MessageEvent.prototype, "data", { get() {
    const data = get.call(this);
    const ours = this.target.url?.endsWith("/live");
    if (ours) window.largest = Math.max(window.largest, data.byteLength);
    return data;
  } });
}"""
# From the bare page's request to its drawn frame, which forgives its slider's built-in delay.
_TIME_BARE_PAGE = """() => {
  const send = WebSocket.prototype.send;
  let asked;
  WebSocket.prototype.send = function (data) {
    asked = performance.now();
    WebSocket.prototype.send = send;
    send.call(this, data);
  };
  const drawn = () => {
    const chart = document.querySelector(".js-plotly-plot");
    return chart?._fullLayout?._plots?.xy?._scene?.scatter2d?.draw && chart._fullData[1].y[0];
  };
  const before = drawn();
  window.waited = new Promise((done, fail) => {
    const look = () => (drawn() ?? before) === before ? requestAnimationFrame(look)
      : setTimeout(() => done(performance.now() - asked));
    look();
    setTimeout(() => fail(new Error("No new picture came.")), 20000);
  });
}"""


def _drag(page: Page, port: int) -> tuple[float, int]:
    """Pictures a second, and the bytes of the largest. Each move of the mouse is to a new notch."""
    main = page.locator(":is(.st-key-main, .st-key-size) .sl-slider [type=range]")
    slider = (main if main.count() else page.locator(".sl-slider [type=range]")).first
    box, notches = slider.bounding_box(), int(slider.get_attribute("max") or 1)
    assert box is not None
    first, last = (round(share * notches) for share in _SWEEP)
    sweep = [*range(first, last), *range(last, first, -1)]

    def event(i: int, kind: str = "mouseMoved") -> str:
        x = box["x"] + _THUMB / 2 + (box["width"] - _THUMB) * sweep[i % len(sweep)] / notches
        mouse = {"type": kind, "x": x, "y": box["y"] + box["height"] / 2, "button": "left"}
        return json.dumps({"id": i, "method": "Input.dispatchMouseEvent", "params": mouse})

    page.evaluate(_COUNT_PICTURES)
    target = page.context.new_cdp_session(page).send("Target.getTargetInfo")["targetInfo"]
    # Playwright's mouse waits until the page has handled each move, which no hand does.
    address = f"ws://127.0.0.1:{port}/devtools/page/{target['targetId']}"
    with connect(address, proxy=None, max_queue=None) as hand:
        hand.send(event(0, "mousePressed"))
        start = time.monotonic()
        for i in range(1, round(_SECONDS * _MOVES_A_SECOND)):
            time.sleep(max(0, start + i / _MOVES_A_SECOND - time.monotonic()))
            hand.send(event(i))
    pictures, largest = page.evaluate("[window.pictures, window.largest]")
    elapsed = time.monotonic() - start
    page.close()
    return pictures / elapsed, largest


def _bare_rate(browser: Browser) -> float:
    """Streamlit's slider sends nothing while it moves, so this is 1 / the wait for a picture."""
    with live.server(live.BARE_PAGE, flags=live.BARE_FLAGS) as bare:
        page, waits = live.opened(browser, bare.url, ".js-plotly-plot canvas"), []
        for _ in range(9):
            page.evaluate(_TIME_BARE_PAGE)
            page.locator(".stSlider [type=range]").press("ArrowRight")
            waits.append(page.evaluate("window.waited"))
            page.wait_for_timeout(350)
        page.close()
    return 1000 / statistics.median(waits)


def measure() -> Iterator[Result]:
    links: dict[str, int | None] = {f"{route}?n=10000": rate for route, rate in _HEADLINE.items()}
    links |= {f"{route}?n=100000": 10 for route in _HEADLINE}
    links |= {route: None for route in METHODS if route not in _HEADLINE}
    port = live.free_port()
    with live.chromium(f"--remote-debugging-port={port}") as browser, ExitStack() as stack:
        folder = os.environ.get("PEER")
        other = stack.enter_context(live.server(Path(folder) / "app.py")) if folder else None
        bare = 0.0 if other else _bare_rate(browser)
        app = stack.enter_context(live.server(warm=True))
        for link, wanted in links.items():
            peer = _drag(live.opened(browser, f"{other.url}/{link}"), port)[0] if other else bare
            rate, largest = _drag(live.opened(browser, f"{app.url}/{link}"), port)
            yield Result(
                f"/{link}",
                f"{rate:.0f} pictures/s, {largest / 1000:.0f} kB",
                f"{'other checkout' if other else 'bare page'} {peer:.1f}/s",
                f"{rate / peer:.1f}×",
                f"≥ {wanted}/s, ≤ 100 kB" if wanted else "≥ 2×, ≤ 100 kB",
                rate >= (wanted or 2 * peer) and largest <= _MOST_BYTES,
            )
