"""A real server on loopback and a real browser, for the benchmarks and the browser tests."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

ROOT = Path(__file__).parent.parent
NO_BROWSER = (
    "No Chromium was found. Install it (apt install chromium), run "
    "`.venv/bin/playwright install chromium`, or set CHROMIUM to the path of one."
)
BARE_PAGE = ROOT / "benchmarks" / "peer" / "bare_page.py"
BARE_FLAGS = ("--browser.gatherUsageStats=false", "--server.address=localhost")
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
_QUIET = ("--disable-gpu", "--disable-background-networking", "--disable-component-update")


class NoBrowser(RuntimeError):
    pass


@dataclass(frozen=True)
class Server:
    url: str
    port: int
    pid: int


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


@contextmanager
def server(
    script: Path = ROOT / "app.py",
    *,
    port: int | None = None,
    base: str = "",
    flags: Sequence[str] = (),
    environment: Mapping[str, str] | None = None,
    warm: bool = False,
) -> Iterator[Server]:
    """A fresh server that has had no visitor. With `warm`, its workers have finished loading."""
    port = port or free_port()
    command = [sys.executable, "-m", "streamlit", "run", str(script), f"--server.port={port}"]
    command += ["--server.headless=true", f"--server.baseUrlPath={base}", *flags]
    url = f"http://localhost:{port}/{base}".rstrip("/")
    env = {**os.environ, **(environment or {})}
    with subprocess.Popen(
        command, cwd=script.parent, env=env, stdout=subprocess.DEVNULL
    ) as process:
        try:
            wait_until_up(url, process)
            if warm:
                wait_until_up(url, process, "_lab/health", lambda state: json.loads(state)["warm"])
            yield Server(url, port, process.pid)
        finally:
            stop(process)


def stop(process: subprocess.Popen[bytes]) -> None:
    process.terminate()
    try:
        process.wait(10)
    finally:
        process.kill()


def wait_until_up(
    url: str,
    process: subprocess.Popen[bytes],
    check: str = "_stcore/health",
    passes: Callable[[bytes], bool] = bool,
) -> None:
    deadline = time.monotonic() + 90
    while process.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), _DIRECT.open(f"{url}/{check}", timeout=5) as answer:
            if passes(answer.read()):
                return
        time.sleep(0.02)
    raise RuntimeError(f"The server at {url} did not start.")


@contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        found = [os.environ.get("CHROMIUM"), *map(shutil.which, names)]
        found.append(playwright.chromium.executable_path)
        path = next((path for path in found if path and Path(path).exists()), None)
        if path is None:
            raise NoBrowser(NO_BROWSER)
        with playwright.chromium.launch(executable_path=path, args=_QUIET + flags) as browser:
            yield browser


def opened(browser: Browser, url: str, ready: str = "[data-run]") -> Page:
    """A page at 1280×720 that has its picture and has come to rest."""
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.goto(url)
    page.wait_for_selector(ready, timeout=120_000)
    page.wait_for_timeout(1500)
    return page
