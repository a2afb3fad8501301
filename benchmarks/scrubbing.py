"""Frames per second while the position slider is dragged back through a very long run."""

import time
from collections.abc import Iterator

from playwright.sync_api import Page

from benchmarks import live
from benchmarks.timing import Result

_ROUTES = ("accept_reject", "importance_sampling", "metropolis_hastings")
_N = 1_000_000
_SECONDS = 3.0  # from the end of the run to its start
#: Counts the frames drawn, and those of them that show another step than the one before.
_WATCH = """() => {
  const { dataset } = document.querySelector("[data-testid=player]");
  let [frames, moved, step, start] = [0, 0, dataset.step, performance.now()];
  const tick = () => {
    [frames, moved, step] = [frames + 1, moved + (dataset.step !== step), dataset.step];
    requestAnimationFrame(tick);
  };
  requestAnimationFrame(tick);
  window.rates = () => {
    const rates = [frames, moved].map((count) => (1000 * count) / (performance.now() - start));
    [frames, moved, start] = [0, 0, performance.now()];
    return rates;
  };
}"""


def _scrub(page: Page, route: str) -> Result:
    slider = page.get_by_label("Position in the run")
    box = slider.bounding_box()
    assert box is not None
    page.evaluate(_WATCH)
    page.wait_for_timeout(1000)
    idle, _ = page.evaluate("rates()")
    left, length, y = box["x"] + 8, box["width"] - 16, box["y"] + box["height"] / 2
    page.mouse.move(left + length, y)
    page.mouse.down()
    page.evaluate("rates()")
    start = time.monotonic()
    while (share := (time.monotonic() - start) / _SECONDS) < 1:
        page.mouse.move(left + (1 - share) * length, y)
    _, ours = page.evaluate("rates()")
    page.mouse.up()
    steps = int(slider.get_attribute("max") or 0)
    return Result(
        f"Scrubbing back, /{route}, {steps:,} steps",
        f"{ours:.0f} frames/s",
        f"idle page {idle:.0f} frames/s",
        f"{ours / idle:.2f}×",
        "≥ 30 frames/s",
        ours >= 30 and int(slider.input_value()) < steps / 5,
    )


def measure() -> Iterator[Result]:
    with live.chromium() as browser, live.server(warm=True) as app:
        for route in _ROUTES:
            with browser.new_page(viewport={"width": 1280, "height": 720}) as page:
                page.goto(f"{app.url}/{route}?n={_N}")
                page.wait_for_selector("[data-whole=true]", timeout=120_000)
                page.wait_for_timeout(1500)
                yield _scrub(page, route)
