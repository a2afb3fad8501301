"""One visitor's state on the server, shared by their Streamlit reruns and their live connection.

A change from either side makes the picture out of date. One job at a time then brings it up to
date, whatever has changed meanwhile, so a visitor holds one place in the queue.
"""

import secrets
import threading
import time
from collections.abc import Callable, Mapping
from copy import deepcopy
from dataclasses import dataclass, field, replace
from queue import SimpleQueue
from typing import Any, ClassVar
from weakref import WeakValueDictionary

from samplerlab.frame.form import Changes, Form, Notice
from samplerlab.frame.request import Answer, Export, OwnData, Request
from samplerlab.frame.settings import DISPLAY, Settings
from samplerlab.frame.task import Stopped
from samplerlab.server.pool import Job, Pool

HOME = ""
_SHOW_PROGRESS_AFTER = 0.35  # seconds
_TIME_TO_CONNECT = 3.0  # seconds for which a new page's work goes on with no browser listening
_LOST = (
    "The process that was working on this set-up has died, perhaps for lack of memory, and has "
    "been replaced. Your settings are kept. Lower n, or change any setting to try again."
)
_STUCK = "This set-up needs more than {:g} seconds, so it was stopped. Lower n, or simplify it."


@dataclass(frozen=True)
class News:
    """For the browser: JSON values, and with them perhaps a packed scene. See page/live.js."""

    message: Mapping[str, Any]
    picture: bytes = b""


Listener = Callable[[News], None]


@dataclass
class _Wish:
    """How the picture is wanted: after which of the browser's messages, and as which snapshot."""

    revision: int = 0
    heard: int = 0
    step: int | None = None


@dataclass
class _Drawing:
    """What Streamlit last drew, and whether a rerun is about to draw the next form."""

    form: Form | None = None
    expected: bool = False
    arrived: threading.Event = field(default_factory=threading.Event)


class Visit:
    """It lives as long as the Streamlit session that holds it. Its secret `token` finds it."""

    _by_token: ClassVar[WeakValueDictionary[str, "Visit"]] = WeakValueDictionary()

    def __init__(self, pool: Pool) -> None:
        self.token = secrets.token_urlsafe(16)
        self._by_token[self.token] = self
        self._pool, self._lock = pool, pool.lock
        self.route: str | None = None
        #: None on the home page.
        self.settings: Settings | None = None
        self.own = OwnData()
        self.form = Form()
        self._wish, self._answered = _Wish(), 0
        self._drawing = _Drawing()
        self._job: Job | None = None
        self._exporting = threading.Lock()
        self._cost = 0.0
        self._listener: Listener | None = None
        self._unsent: News | None = None
        self._opened = 0.0
        #: The link as it was opened. It stays in the address bar until something is changed.
        self._address: Mapping[str, str] | None = None

    @classmethod
    def find(cls, token: str) -> "Visit | None":
        return cls._by_token.get(token)

    def open(self, route: str, link: Mapping[str, str]) -> None:
        with self._lock:
            if route != self.route:
                self._pool.forget(self.token)
                self.own, self.form, self._drawing.form = OwnData(), Form(), None
            self.route, self._opened = route, time.monotonic()
            self.settings = Settings(route, dict(link)) if route != HOME else None
            self._ask(address=dict(link))

    def open_example(self, example_id: str | None) -> None:
        with self._lock:
            if self.settings:
                self.settings = self.settings.with_example(example_id)
                self.form = replace(self.form, example=example_id)
                self._ask()

    def change(
        self, changes: Changes, *, tuning: bool = False, step: int | None = None, **own: Any
    ) -> None:
        """While `tuning`, the axes stay. `step` asks for a snapshot, and `own` sets `OwnData`."""
        with self._lock:
            if self.settings:
                self.settings.change(changes)
                if not tuning and (own or not set(changes) <= {*DISPLAY, "view"}):
                    self.settings.held = {}
                self.own = replace(self.own, reading=b"", **own) if own else self.own
                self._ask(step, address=None if changes or own else self._address)

    def drop_upload(self) -> None:
        """Streamlit forgets a file once its box is out of sight."""
        with self._lock:
            if self.own.uploaded:
                self.change({}, uploaded=b"")

    def hear(self, number: int, act: Callable[[], None]) -> None:
        """Act on the browser's message of this number, which the answer will quote."""
        with self._lock:
            self._wish.heard = number
            act()

    def attach(self, listener: Listener) -> None:
        """A browser is listening. It gets the picture that waited for it, or a new one."""
        with self._lock:
            self._listener = listener
            waited, self._unsent = self._unsent, None
            if waited:
                listener(waited)
            elif not self._job:
                self._ask(address=self._address)

    def detach(self, listener: Listener) -> None:
        with self._lock:
            if self._listener is listener:
                self._listener, self._opened = None, 0.0
                self._pool.forget(self.token)

    def form_to_draw(self, patience: float) -> tuple[Form, Mapping[str, str]]:
        """The form, once it is up to date or `patience` is over, and the texts that it lacks."""
        drawing = self._drawing
        with self._lock:
            drawing.expected = self._job is not None
            drawing.arrived.clear()
        if drawing.expected:
            drawing.arrived.wait(patience)
        with self._lock:
            drawing.expected, drawing.form = False, self.form
            chosen, changed = (s.chosen, s.changed) if (s := self.settings) else ({}, set())
            return self.form, {name: chosen[name] for name in changed if name in chosen}

    def export(self, kind: Export) -> bytes:
        """Waits for a worker to make the file."""
        with self._lock:
            asked = (replace(self._request(), step=None), kind)
        function = "samplerlab.frame.answering:export"
        results: SimpleQueue[object] = SimpleQueue()
        job = Job(self.token, function, lambda: asked, lambda _, made: results.put(made))
        job.wanted = self._attended
        with self._exporting:
            self._pool.submit(job)
            made = results.get()
        if not isinstance(made, bytes):
            raise RuntimeError("The file was not made: the run was stopped, or no longer exists.")
        return made

    def _attended(self) -> bool:
        return self._listener is not None or time.monotonic() < self._opened + _TIME_TO_CONNECT

    def _request(self) -> Request:
        assert self.settings is not None
        return Request(deepcopy(self.settings), self.own, self._wish.step)

    def _ask(self, step: int | None = None, address: Mapping[str, str] | None = None) -> None:
        self._wish.revision += 1
        self._wish.step, self._address, self._unsent = step, address, None
        self.form = replace(self.form, script=None)
        if not self._job:
            self._submit()

    def _submit(self) -> None:
        taken, subject = _Wish(), [self.settings]

        def argument() -> Request | None:
            vars(taken).update(vars(self._wish))
            subject[0] = self.settings
            return self._request() if self.settings else None

        def wanted() -> bool:
            return taken.revision == self._wish.revision and self._attended()

        def waiting(job: Job) -> None:
            if time.monotonic() > job.asked + _SHOW_PROGRESS_AFTER:
                self._report(job, current=taken.revision == self._wish.revision)

        def done(job: Job, result: object) -> None:
            self._job, self._cost = None, job.age
            if subject[0] is self.settings:  # and not another page or example
                self._take(result, taken)
            if self._answered != self._wish.revision and self._attended():
                self._submit()
            else:
                self._drawing.arrived.set()

        function = "samplerlab.frame.answering:answer"
        self._job = Job(self.token, function, argument, done, wanted, waiting, self._cost)
        self._pool.submit(self._job)

    def _report(self, job: Job, *, current: bool) -> None:
        """Show progress, and the controls as soon as they are known."""
        if current and job.preview:
            self.form, job.preview = job.preview, None
            self._tell(self._state(whole=True))
        self._tell(News({"progress": job.progress, "queued": job.started is None}))

    def _take(self, result: object, taken: _Wish) -> None:
        if isinstance(result, Stopped) and result.time_limit is None:
            return
        self._answered, picture = taken.revision, b""
        current = taken.revision == self._wish.revision
        if isinstance(result, bytes):
            picture = result
        elif isinstance(result, Answer) and self.settings:
            self.form, picture = result.form, result.picture
            if current:
                self.own = replace(self.own, reading=result.reading)
                vars(self.settings).update(vars(result.settings))
            elif self._wish.step is not None or taken.step is not None:  # The drag goes on.
                self.settings.held = result.settings.held
        else:
            message = _STUCK.format(result.time_limit) if isinstance(result, Stopped) else _LOST
            self.form = replace(self.form, notices=[Notice("error", message)], script=None)
        state = self._state(whole=current and (taken.step is None or not picture))
        news = News({**state.message, "heard": taken.heard, "picture": bool(picture)}, picture)
        if not self._tell(news) and current:
            self._unsent = news

    def _state(self, *, whole: bool) -> News:
        drawing, form = self._drawing, self.form
        outdated = drawing.form is not None and (
            form != drawing.form if whole else form.notices != drawing.form.notices
        )
        link = self.settings.link if self.settings and self._address is None else self._address
        return News(
            {
                "route": self.route,
                "sliders": {name: vars(spec) for name, spec in form.sliders.items()},
                "link": link if whole else None,
                "redraw": outdated and not drawing.expected,
            }
        )

    def _tell(self, news: News) -> bool:
        if self._listener:
            self._listener(news)
        return self._listener is not None
