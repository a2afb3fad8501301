"""The example notebook, run in a real JupyterLab and then exported to HTML."""

import os
import re
import secrets
import shutil
import subprocess
import sys
from urllib.parse import urlsplit

import nbconvert
import pytest
from playwright.sync_api import expect

from benchmarks import live

#: JupyterLab would otherwise ask the internet for news, updates and extensions.
OFFLINE = (
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
)
DARK = re.compile("sl-dark")


@pytest.fixture
def lab(tmp_path):
    """The address of the notebook, in a JupyterLab that keeps all its files in `tmp_path`."""
    shutil.copy(live.ROOT / "examples" / "tour.ipynb", tmp_path)
    port, token = live.free_port(), secrets.token_hex()
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", *OFFLINE]
    command += ["--ip=127.0.0.1", f"--port={port}", "--expose-app-in-browser"]
    settings = {"PYTHONPATH": str(live.ROOT), "HOME": str(tmp_path), "JUPYTER_TOKEN": token}
    url = f"http://127.0.0.1:{port}"
    with (
        (tmp_path / "lab.log").open("wb") as log,
        subprocess.Popen(command, cwd=tmp_path, env=os.environ | settings, stderr=log) as process,
    ):
        try:
            live.wait_until_up(url, process, "api")
            yield f"{url}/lab/tree/tour.ipynb?token={token}"
        finally:
            live.stop(process)


@pytest.fixture
def page(browser):
    """It reaches no other host. A player must neither try to, nor raise an error."""
    complaints = []

    def refuse(route):
        if route.request.frame.parent_frame:
            complaints.append(route.request.url)
        route.abort()

    with browser.new_context(viewport={"width": 1400, "height": 1000}) as context:
        context.route(lambda url: urlsplit(url).hostname not in (None, "127.0.0.1"), refuse)
        page = context.new_page()
        page.set_default_timeout(120_000)
        page.on("pageerror", lambda e: "player/" in e.stack and complaints.append(e.stack))
        yield page
    assert not complaints


def command(page, name, **arguments):
    page.evaluate("([name, args]) => jupyterapp.commands.execute(name, args)", [name, arguments])


def player(page, number):
    frame = page.locator("iframe.samplerlab").nth(number)
    frame.scroll_into_view_if_needed()
    return frame.content_frame.get_by_test_id("player")


def check_players(page):
    """There is one for each call, and each plays by itself."""
    expect(page.locator("iframe.samplerlab")).to_have_count(2)
    first = player(page, 0)
    expect(first).to_have_attribute("data-step", "2000")
    expect(first.locator("[data-code=envelope-too-low]")).to_be_visible()
    first.press("Home")
    first.press("ArrowRight")
    expect(first).to_have_attribute("data-step", "1")
    expect(player(page, 1)).to_have_attribute("data-step", "5000")
    expect(page.get_by_text("trust the notebook").first).to_be_hidden()


def test_the_example_plays_in_jupyterlab_and_in_its_export(page, lab, tmp_path):
    page.goto(lab)
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus === 'idle'"
    )
    command(page, "notebook:run-all-cells")
    command(page, "docmanager:save")
    expect(page.get_by_role("row", name="Smallest valid M 2.109375")).to_have_count(1)
    check_players(page)

    expect(player(page, 0)).not_to_have_class(DARK)
    command(page, "apputils:change-theme", theme="JupyterLab Dark")
    expect(page.locator("body")).to_have_attribute("data-jp-theme-light", "false")
    expect(page.locator("#jupyterlab-splash")).to_be_hidden()
    expect(player(page, 0)).to_have_class(DARK)

    page.goto("about:blank")
    text, _ = nbconvert.HTMLExporter().from_filename(tmp_path / "tour.ipynb")
    assert "Traceback" not in text
    (exported := tmp_path / "tour.html").write_text(text, encoding="utf-8")
    page.emulate_media(color_scheme="dark")  # The export is light whatever the system is.
    page.goto(exported.as_uri())
    check_players(page)
    expect(player(page, 0)).not_to_have_class(DARK)

    page.set_viewport_size({"width": 500, "height": 800})  # The frame grows with the layout.
    frame = page.locator("iframe.samplerlab").first
    page.wait_for_function(
        "f => f.offsetHeight >= Math.max(800, f.contentDocument.documentElement.scrollHeight)",
        arg=frame.element_handle(),
    )
