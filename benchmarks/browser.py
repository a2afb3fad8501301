"""What a visitor feels: frames per second, and the wait from a slider to its picture."""

import statistics
from pathlib import Path

from playwright.sync_api import Browser, Page

from benchmarks import live
from benchmarks.timing import Result

_MOVES = 15
#: For each page: the link, and the slider to move.
_SLIDERS = {
    "accept–reject": ("accept_reject?example=beta24-box", "M"),
    "importance sampling": ("importance_sampling?example=normal-tail-exp", "Proposal g rate"),
    "Metropolis–Hastings": ("metropolis_hastings?example=metropolis-tuned", "δ"),
    "inverse CDF": ("inverse_cdf?example=exp-inverse", "Target f rate"),
    "ratio of uniforms": ("ratio_of_uniforms?example=gamma-ratio", ""),
    "Gibbs": ("gibbs?seed=1", ""),
}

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
_ARM_PEER = """() => { window.waited = new Promise((done) =>
  document.querySelector(".js-plotly-plot").once("plotly_afterplot", () =>
    requestAnimationFrame(() => setTimeout(() => done(performance.now() - window.asked))))); }"""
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


def _open(browser: Browser, url: str, ready: str, width: int = 1280) -> Page:
    page = browser.new_page(viewport={"width": width, "height": width * 9 // 16})
    page.add_init_script(_WATCH_MESSAGES)
    page.goto(url)
    page.wait_for_selector(ready, timeout=120_000)
    page.wait_for_timeout(1500)
    return page


def _response(page: Page, name: str, arm: str) -> float:
    """The median wait in milliseconds. Every move is to a value not seen before."""
    sliders = page.get_by_role("slider", name=name, exact=True)
    slider = sliders if name else page.locator(".sl-slider [type=range]").first
    waits = []
    for _ in range(_MOVES):
        page.evaluate(arm)
        slider.press("ArrowLeft" if not name else "ArrowRight")
        waits.append(page.evaluate("window.waited"))
        page.wait_for_timeout(350)
    page.close()
    return float(statistics.median(waits))


def _playback(page: Page, name: str) -> Result:
    idle = page.evaluate(_COUNT_FRAMES, 1)
    before = page.evaluate("window.messages")
    page.get_by_label("Position in the run").fill("40000")
    page.get_by_role("slider", name="Speed").fill("82")
    page.get_by_role("button", name="Play", exact=True).click()
    playing = page.evaluate(_COUNT_FRAMES, 4)
    still_playing = page.get_by_role("button", name="Pause").count() == 1
    messages = page.evaluate("window.messages") - before
    page.close()
    return Result(
        f"Playback of 100,000 draws, {name}",
        f"{playing:.0f} frames/s, {messages} messages",
        f"idle page {idle:.0f} frames/s",
        f"{playing / idle:.2f}×",
        "≥ 55 frames/s, no messages",
        playing >= 55 and messages == 0 and still_playing,
    )


def measure() -> list[Result]:
    results = []
    with live.chromium() as browser:
        with live.server(Path(__file__).parent / "peer" / "bare_page.py", flags=_PEER) as bare:
            peer = _response(_open(browser, bare.url, ".js-plotly-plot canvas"), "M", _ARM_PEER)
        with live.server() as app:
            for name, (link, slider) in _SLIDERS.items():
                page = _open(browser, f"{app.url}/{link}&n=10000", "[data-run]")
                ours = _response(page, slider, _ARM_OURS)
                results.append(
                    Result(
                        f"Slider to picture at n = 10,000, {name}",
                        f"{ours:.0f} ms",
                        f"bare page {peer:.0f} ms",
                        f"{ours / peer:.2f}× the time",
                        "≤ 0.33×",
                        ours <= peer / 3,
                    )
                )
            for name, (link, _) in _SLIDERS.items():
                page = _open(browser, f"{app.url}/{link}&n=100000", "[data-run]")
                results.append(_playback(page, name))
    return results


_PEER = ("--browser.gatherUsageStats=false", "--server.address=localhost")
