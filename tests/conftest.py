"""Opening a page without a browser."""

import logging

import pytest


class Opened:
    """A page as a link opens it, and as its controls then change it."""

    def __init__(self, route, link):
        from samplerlab.frame.settings import Settings
        from samplerlab.frame.task import Task

        self.settings = Settings(route, {name: str(value) for name, value in link.items()})
        self.task = Task()
        self.change({})

    def change(self, changes):
        from samplerlab.frame.answering import build_page
        from samplerlab.frame.request import Request

        self.settings.change(changes)
        self.page = build_page(Request(self.settings), self.task)
        self.form, self.scene = self.page.form, self.page.scene

    def enter(self, name, text):
        """Type in a box, or pick one of a choice's options."""
        (control,) = (
            item
            for item in self.form
            if getattr(item, "name", "") == name and hasattr(item, "also")
        )
        also = control.also.get(text, {}) if hasattr(control, "options") else control.also
        self.change({**also, name: text})

    def press(self, words):
        """Press the button that has these words in its key or label."""
        buttons = [b for notice in self.form.notices for b in notice.buttons]
        buttons += [item for item in self.form if hasattr(item, "changes")]
        self.change(next(b for b in buttons if words in f"{b.key} {b.label}").changes)

    @property
    def run(self):
        assert self.scene is not None, self.errors
        return self.page.result

    def notices(self, level):
        said = [notice for notice in self.form.notices if notice.level == level]
        return [f"{n.heading}: {n.message}" if n.heading else n.message for n in said]

    @property
    def errors(self):
        return self.notices("error")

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
