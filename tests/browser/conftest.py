"""The real app in a real browser. Every test also fails on a console error or a foreign request."""

import os
from contextlib import ExitStack
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks import live
from samplerlab.server.workers import WORKERS

expect.set_options(timeout=60_000)
AXE = live.ROOT / "node_modules" / "axe-core" / "axe.min.js"
BARRIERS = """async () =>
  (await axe.run("[class*='sl-']", { resultTypes: ["violations"] })).violations
  .filter(({ impact }) => impact === "serious" || impact === "critical")
  .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`))"""


@pytest.fixture(scope="session")
def browser():
    with ExitStack() as stack:
        try:
            yield stack.enter_context(live.chromium())
        except live.NoBrowser as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))


@pytest.fixture(scope="session")
def app(browser):
    with live.server(environment={WORKERS: "2"}) as server:
        yield server


class Tab:
    """One visitor."""

    def __init__(self, context):
        self.page = page = context.new_page()
        self.url = None
        self.complaints = []
        self.player = page.get_by_test_id("player")
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: self.complaints.append(str(error)))
        page.on("console", self._logged)
        page.on("request", self._requested)

    def _logged(self, message):
        # On a deep link Streamlit probes for its own endpoints under the page's path first.
        if message.type == "error" and "/_stcore/" not in message.location["url"] + message.text:
            self.complaints.append(message.text)

    def _requested(self, request):
        address = urlsplit(request.url)
        if address.scheme.startswith("http") and address.hostname != "localhost":
            self.complaints.append(f"request to {request.url}")

    def open(self, link):
        self.page.goto(f"{self.url}/{link}")
        self.page.wait_for_selector("[data-run], [data-testid=stAlert]")
        self.settle()
        # Streamlit fetches each kind of widget late, and what is under it then moves.
        expect(self.page.get_by_test_id("stSkeleton")).to_have_count(0)
        self.page.evaluate("document.fonts.ready.then(() => null)")
        return self

    def barriers(self):
        """What axe-core finds serious in our own elements."""
        if not self.page.evaluate("'axe' in window"):
            self.page.add_script_tag(path=AXE)
        return self.page.evaluate(BARRIERS)

    def wipe(self):
        self.page.emulate_media(color_scheme="light")
        if self.page.url.startswith("http"):
            self.page.evaluate("localStorage.clear(); sessionStorage.clear()")
        self.page.goto("about:blank")
        self.page.context.new_cdp_session(self.page).send("Page.resetNavigationHistory")
        self.complaints.clear()

    def settle(self):
        self.page.wait_for_selector("[data-test-script-state=notRunning]")

    def repainted(self, action, held=False):
        """Do something that makes a new run, and wait for its picture."""
        before = self.player.get_attribute("data-run")
        action()
        expect(self.player).not_to_have_attribute("data-run", before)
        if not held:
            expect(self.player).to_have_attribute("data-whole", "true")
            self.page.wait_for_timeout(200)  # for the rerun that the picture asks for to begin
        self.settle()

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def type(self, label, text):
        box = self.page.get_by_role("textbox", name=label, exact=True)
        box.fill(text)
        box.press("Enter")

    def expect_step(self, step):
        expect(self.player).to_have_attribute("data-step", str(step))

    @property
    def step(self):
        return int(self.player.get_attribute("data-step"))

    @property
    def link(self):
        return dict(parse_qsl(urlsplit(self.page.url).query))


@pytest.fixture(scope="session")
def spare_tabs():
    """Loading Streamlit's scripts into a new browser is half the time of a short test."""
    return []


@pytest.fixture
def visitor(browser, app, spare_tabs):
    """`visitor("accept_reject?n=10")` opens a link in a browser that no other visitor is using.

    With no link, or with options, it is a new browser, which the test may tamper with.
    """
    tabs = {}

    def visit(link=None, *, url=None, size=(1280, 720), **options):
        plain = link is not None and not options
        tab = spare_tabs.pop() if plain and spare_tabs else Tab(browser.new_context(**options))
        tab.url, tabs[tab] = url or app.url, plain
        tab.page.set_viewport_size({"width": size[0], "height": size[1]})
        return tab if link is None else tab.open(link)

    yield visit
    complaints = [complaint for tab in tabs for complaint in tab.complaints]
    for tab, plain in tabs.items():
        if plain:
            tab.wipe()
            spare_tabs.append(tab)
        else:
            tab.page.context.close()
    assert not complaints
