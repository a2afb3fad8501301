"""Frames per second while a long run plays, and that it needs no server."""

import math
from collections.abc import Iterator

from playwright.sync_api import Page

from benchmarks import live
from benchmarks.timing import Result

#: The n to play back: 100,000, or as many as the page allows.
_PLAYED = dict.fromkeys(
    (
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
        "monte_carlo",
        "gibbs",
    ),
    100_000,
) | {"hamiltonian": 50_000, "compare_chains": 10_000}

_WATCH_MESSAGES = """() => {
  const send = WebSocket.prototype.send;
  window.messages = 0;
  WebSocket.prototype.send = function (data) {
    window.messages++;
    send.call(this, data);
  };
}"""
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


def _playback(page: Page, name: str) -> Result:
    idle = page.evaluate(_COUNT_FRAMES, 1)
    page.evaluate(_WATCH_MESSAGES)
    steps = int(page.get_by_test_id("player").get_attribute("data-steps") or 0)
    # The second half of the run, where there is most to draw, at a speed that takes 6 s over it.
    page.get_by_label("Position in the run").fill(str(steps // 2))
    notch = round(100 * math.log(steps / 12) / math.log(steps / 2))
    page.get_by_role("slider", name="Speed").fill(str(notch))
    page.get_by_role("button", name="Play", exact=True).click()
    playing = page.evaluate(_COUNT_FRAMES, 4)
    still_playing = page.get_by_role("button", name="Pause").count() == 1
    messages = page.evaluate("window.messages")
    page.close()
    return Result(
        f"Playback, {name}",
        f"{playing:.0f} frames/s, {messages} messages",
        f"idle page {idle:.0f} frames/s",
        f"{playing / idle:.2f}×",
        "≥ 55 frames/s, no messages",
        playing >= 55 and messages == 0 and still_playing,
    )


def measure() -> Iterator[Result]:
    with live.chromium() as browser, live.server(warm=True) as app:
        for route, n in _PLAYED.items():
            page = live.opened(browser, f"{app.url}/{route}?n={n}")
            yield _playback(page, f"/{route}, n = {n:,}")
