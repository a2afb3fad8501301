"""A visit whose work is done on the spot, and Streamlit's drawing of it."""

import sys
import threading
from pkgutil import resolve_name

import pytest

from samplerlab.frame.task import Task
from samplerlab.server.visit import Visit


class HandPool:
    """Stands in for the pool. It does each job at once, or when told to if it is `paused`."""

    def __init__(self):
        self.lock = threading.RLock()
        self.jobs, self.forgotten, self.paused = [], [], False

    def submit(self, job):
        self.jobs.append(job)
        if not self.paused:
            self.finish(*self.begin())

    def forget(self, owner):
        self.forgotten.append(owner)

    def begin(self):
        job = self.jobs.pop(0)
        return job, job.argument()

    def finish(self, job, argument):
        job.done(job, resolve_name(job.function)(argument, Task()))


@pytest.fixture
def pool():
    return HandPool()


@pytest.fixture
def visit(pool):
    return Visit(pool)


def _script():
    import streamlit as st

    from samplerlab.ui import method_page

    method_page.draw(st.session_state["visit"])


@pytest.fixture
def drawn(visit, monkeypatch):
    """`drawn()` is the visit's page in Streamlit's test harness."""
    from streamlit.testing.v1 import AppTest

    # The harness leaves its script as the main module, which later workers would import.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])

    def draw():
        app = AppTest.from_function(_script, default_timeout=120)
        app.session_state["visit"] = visit
        assert not app.run().exception, app.exception
        return app

    return draw


@pytest.fixture
def draw_form(visit, drawn):
    """Have Streamlit draw the form of an opened page."""

    def draw(page):
        visit.desk.route, visit.desk.settings = page.settings.route, page.settings
        visit.form = page.form
        return drawn()

    return draw
