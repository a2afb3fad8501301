"""From the command to the first picture, and what a reload costs."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from typing import Any

from playwright.sync_api import Browser

from benchmarks import live
from benchmarks.timing import Result

_CHART = ".js-plotly-plot canvas"


def _launch(browser: Browser, command: Sequence[str], path: str, ready: str) -> float:
    """The median of three. The browser is open, has nothing cached, and asks as soon as it can."""
    times = []
    for _ in range(3):
        port, page = live.free_port(), browser.new_page()
        env = os.environ | {"STREAMLIT_SERVER_HEADLESS": "true", "STREAMLIT_SERVER_PORT": str(port)}
        start, url = time.monotonic(), f"http://localhost:{port}"
        whole = [sys.executable, "-m", *command]
        with subprocess.Popen(whole, cwd=live.ROOT, env=env, stdout=subprocess.DEVNULL) as process:
            try:
                live.wait_until_up(url, process)
                page.goto(f"{url}/{path}", wait_until="commit")
                page.wait_for_function("(ready) => document.querySelector(ready)", arg=ready)
                times.append(time.monotonic() - start)
                page.close()
            finally:
                live.stop(process)
    return statistics.median(times)


def _reload(browser: Browser, url: str, ready: str) -> tuple[int, int]:
    """The bytes that a reload fetches as files, and that it gets over websockets."""
    page = live.opened(browser, url, ready)
    files: list[int] = []
    frames: list[int] = []

    def finished(event: Any) -> None:
        files.append(event["encodedDataLength"])

    network = page.context.new_cdp_session(page)
    network.send("Network.enable")
    network.on("Network.loadingFinished", finished)
    page.on("websocket", lambda s: s.on("framereceived", lambda frame: frames.append(len(frame))))
    page.reload()
    page.wait_for_selector(ready)
    page.wait_for_timeout(1500)
    page.close()
    return sum(files), sum(frames)


def measure() -> Iterator[Result]:
    with live.chromium() as browser:
        bare = _launch(browser, ["streamlit", "run", str(live.BARE_PAGE)], "", _CHART)
        commands = {
            "samplerlab": ["samplerlab.command"],
            "streamlit run app.py": ["streamlit", "run", "app.py"],
        }
        for name, command in commands.items():
            ours = _launch(browser, command, "accept_reject", "[data-run]")
            yield Result(
                f"From `{name}` to the first picture",
                f"{ours:.1f} s",
                f"bare page {bare:.1f} s",
                f"{ours / bare:.2f}× the time",
                "≤ 3 s",
                ours <= 3,
            )
        with live.server(live.BARE_PAGE, flags=live.BARE_FLAGS) as server:
            peer = sum(_reload(browser, server.url, _CHART))
        with live.server() as server:
            files, frames = _reload(browser, f"{server.url}/accept_reject", "[data-run]")
        yield Result(
            "A reload of /accept_reject",
            f"{files / 1000:.0f} kB of files, {frames / 1000:.0f} kB of page and run",
            f"bare page {peer / 1000:.0f} kB",
            f"{(files + frames) / peer:.2f}× the bytes",
            "< 100 kB",
            files + frames < 100_000,
        )
