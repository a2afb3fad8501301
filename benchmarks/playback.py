"""What a visitor feels: frames per second, and the wait from a slider to its picture."""

import math
import statistics
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser, Page

from benchmarks import live
from benchmarks.timing import Result

_MOVES = 15
_PEER_FLAGS = ("--browser.gatherUsageStats=false", "--server.address=localhost")
#: Each page opens on its first example, and its topmost slider is the one that moves.
_ONE_DIMENSION = (
    "accept_reject",
    "importance_sampling",
    "metropolis_hastings",
    "uniform_generators",
    "inverse_cdf",
    "box_muller",
    "transformations",
    "squeezed_rejection",
    "adaptive_rejection",
    "ratio_of_uniforms",
    "tailored_envelopes",
)
#: The n to play back: 100,000, or as many as the page allows.
_PLAYED = dict.fromkeys((*_ONE_DIMENSION, "monte_carlo", "gibbs"), 100_000)
_PLAYED |= {"hamiltonian": 50_000, "compare_chains": 10_000}

_WATCH_MESSAGES = """
const send = WebSocket.prototype.send;
window.messages = 0;
WebSocket.prototype.send = function (data) {
  window.messages++;
  window.asked = performance.now();
  send.call(this, data);
};
addEventListener("input", () => (window.moved = performance.now()), true);
"""
# Both clocks stop once the frame with the new picture has been drawn. Ours starts at the slider's
# move; the peer's only when it asks the server, which forgives it its slider's built-in delay.
_ARM_OURS = """() => { window.waited = new Promise((done) => addEventListener("samplerlab:painted",
  () => setTimeout(() => done(performance.now() - window.moved)), { once: true })); }"""
_ARM_PEER = """() => {
  const drawn = () => {
    const chart = document.querySelector(".js-plotly-plot");
    return chart?._fullLayout?._plots?.xy?._scene?.scatter2d?.draw && chart._fullData[1].y[0];
  };
  const before = drawn();
  window.waited = new Promise((done) => {
    const look = () => (drawn() ?? before) === before ? requestAnimationFrame(look)
      : setTimeout(() => done(performance.now() - window.asked));
    look();
  });
}"""
_AWAIT = """Promise.race([window.waited,
  new Promise((_, fail) => setTimeout(() => fail(new Error("No new picture came.")), 20000))])"""
_COUNT_FRAMES = """(seconds) => new Promise((done) => {
  const start = performance.now();
  let frames = 0;
  const tick = () => {
    const elapsed = (performance.now() - start) / 1000;
    if (elapsed < seconds) requestAnimationFrame(tick);
    else done(frames / elapsed);
    frames++;
  };
  requestAnimationFrame(tick);
})"""


def _open(browser: Browser, url: str, ready: str) -> Page:
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.add_init_script(_WATCH_MESSAGES)
    page.goto(url)
    page.wait_for_selector(ready, timeout=120_000)
    page.wait_for_timeout(1500)
    return page


def _response(page: Page, arm: str) -> float:
    """The median wait in milliseconds. Every move is to a value not seen before."""
    slider = page.locator(":is(.sl-slider, .stSlider) [type=range]").first
    waits = []
    for _ in range(_MOVES):
        page.evaluate(arm)
        slider.press("ArrowRight")
        waits.append(page.evaluate(_AWAIT))
        page.wait_for_timeout(350)
    page.close()
    return float(statistics.median(waits))


def _playback(page: Page, name: str) -> Result:
    idle = page.evaluate(_COUNT_FRAMES, 1)
    before = page.evaluate("window.messages")
    steps = int(page.get_by_test_id("player").get_attribute("data-steps") or 0)
    # The second half of the run, where there is most to draw, at a speed that takes 6 s over it.
    page.get_by_label("Position in the run").fill(str(steps // 2))
    notch = round(100 * math.log(steps / 12) / math.log(steps / 2))
    page.get_by_role("slider", name="Speed").fill(str(notch))
    page.get_by_role("button", name="Play", exact=True).click()
    playing = page.evaluate(_COUNT_FRAMES, 4)
    still_playing = page.get_by_role("button", name="Pause").count() == 1
    messages = page.evaluate("window.messages") - before
    page.close()
    return Result(
        f"Playback, {name}",
        f"{playing:.0f} frames/s, {messages} messages",
        f"idle page {idle:.0f} frames/s",
        f"{playing / idle:.2f}×",
        "≥ 55 frames/s, no messages",
        playing >= 55 and messages == 0 and still_playing,
    )


def _slider(page: Page, name: str, peer: float) -> Result:
    ours = _response(page, _ARM_OURS)
    return Result(
        f"Slider to picture, {name}",
        f"{ours:.0f} ms",
        f"bare page {peer:.0f} ms",
        f"{ours / peer:.2f}× the time",
        "≤ 0.33×",
        ours <= peer / 3,
    )


def measure() -> Iterator[Result]:
    with live.chromium() as browser:
        script = Path(__file__).parent / "peer" / "bare_page.py"
        with live.server(script, flags=_PEER_FLAGS) as bare:
            peer = _response(_open(browser, bare.url, ".js-plotly-plot canvas"), _ARM_PEER)
        with live.server() as app:
            for route in _ONE_DIMENSION:
                page = _open(browser, f"{app.url}/{route}?n=10000", "[data-run]")
                yield _slider(page, f"/{route}, n = 10,000", peer)
            for route, n in _PLAYED.items():
                page = _open(browser, f"{app.url}/{route}?n={n}", "[data-run]")
                yield _playback(page, f"/{route}, n = {n:,}")
