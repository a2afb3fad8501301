"""Opening a page without a browser."""

import logging
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


class Opened:
    """A page as a link opens it."""

    def __init__(self, route, link):
        from streamlit.testing.v1 import AppTest

        self.app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
        self.app.switch_page(f"pages/{route}.py")
        for name, value in link.items():
            self.app.query_params[name] = str(value)
        self.app.run()
        assert not self.app.exception, self.app.exception

    @property
    def visit(self):
        return self.app.session_state["visit"]

    @property
    def run(self):
        assert self.scene is not None, self.errors
        return self.visit.run

    @property
    def scene(self):
        return self.visit.scene

    @property
    def errors(self):
        """The messages shown, without the marks that keep them plain text."""
        return [box.value.replace("\\", "").replace("\u2060", "") for box in self.app.error]

    @property
    def codes(self):
        return {finding.code for finding in self.run.findings}

    @property
    def figures(self):
        return {figure.label: figure for figure in self.scene.figures}


@pytest.fixture
def open_page(caplog):
    """`open_page("accept_reject", example="beta-box", n=10)`. A crash fails the test."""
    yield lambda route, **link: Opened(route, link)
    crashes = [r for r in caplog.get_records("call") if r.levelno >= logging.ERROR and r.exc_info]
    if crashes:
        raise crashes[0].exc_info[1]
