"""One visitor on the server, shared by their Streamlit reruns and their live connection.

A change to their desk from either side makes the picture out of date. One job at a time then brings
it up to date, whatever has changed meanwhile, so a visitor holds one place in the queue.
"""

import math
import secrets
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import partial
from queue import SimpleQueue
from typing import Any, ClassVar
from weakref import WeakValueDictionary

from samplerlab.frame.form import Changes, Form, Notice
from samplerlab.frame.request import Answer, Export, Request
from samplerlab.frame.settings import Settings
from samplerlab.frame.task import Stopped
from samplerlab.server.desk import Desk
from samplerlab.server.pool import Job, Pool

_SHOW_PROGRESS_AFTER = 0.35  # seconds
_TIME_TO_CONNECT = 3.0  # seconds for which a new page's work goes on with no browser listening
_TIME_TO_FOLLOW = 10.0  # seconds, at most, until the browser follows a lesson to another page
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
    #: The set-up that a job took it for.
    subject: Settings | None = None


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
        #: To be changed only within `changing`.
        self.desk = Desk()
        self.form = Form()
        #: Whether this page has had a picture, which then stays when a setting is refused.
        self.pictured = False
        #: When the desk left some pages by itself. A late rerun may still be for one of them.
        self._left: dict[str, float] = {}
        #: The code of the lesson that the visitor is building. Their browser keeps it.
        self.draft: str | None = None
        self._wish, self._answered = _Wish(), 0
        self._drawing = _Drawing()
        self._job: Job | None = None
        self._exporting = threading.Lock()
        self._cost = 0.0
        self._listener: Listener | None = None
        self._unsent: News | None = None
        self._opened = 0.0

    @classmethod
    def find(cls, token: str) -> "Visit | None":
        return cls._by_token.get(token)

    @contextmanager
    def changing(
        self, step: int | None = None, heard: int | None = None, opened: str | None = None
    ) -> Iterator[Desk]:
        """Lends the desk, then asks for its picture: with `step`, for a snapshot.

        `heard` is the number of the browser's message that is acted on, which the answer quotes.
        `opened` is the page that the browser has just come to.
        """
        with self._lock:
            desk, route, settings = self.desk, self.desk.route, self.desk.settings
            here = route if opened is None else opened
            yield desk
            if desk.route != route:
                self._pool.forget(self.token)
                self.form, self._drawing.form, self.pictured = Form(), None, False
            if here is not None and desk.route != here:
                self._left[here] = time.monotonic()
            if desk.settings is not settings or desk.route != route:
                self._opened = time.monotonic()
                example = desk.settings.example if desk.settings else None
                self.form = replace(
                    self.form, example=example.id if example else None, edited=False
                )
            self._wish.heard = self._wish.heard if heard is None else heard
            self._ask(step)

    def open(self, route: str, link: Mapping[str, str]) -> None:
        """The browser has come to this address."""
        with self.changing(opened=route) as desk:
            self._left = {}
            desk.open(route, link)

    def has_just_left(self, route: str) -> bool:
        return time.monotonic() < self._left.get(route, -math.inf) + _TIME_TO_FOLLOW

    def arrived(self, route: object) -> None:
        """Streamlit has drawn this page in the browser."""
        with self._lock:
            self._left = {} if route == self.desk.route else self._left

    def do(self, act: Callable[..., None], *arguments: Any) -> None:
        """Call one of `Desk`'s methods."""
        with self.changing() as desk:
            act(desk, *arguments)

    def change(self, changes: Changes, *, step: int | None = None, **how: Any) -> None:
        with self.changing(step) as desk:
            desk.change(changes, **how)

    def drop_upload(self) -> None:
        """Streamlit forgets a file once its box is out of sight."""
        with self._lock:
            if self.desk.own.uploaded:
                self.change({}, uploaded=b"")

    def keep_draft(self, code: str) -> None:
        with self._lock:
            self.draft = code
            self._tell(News({"draft": code}))

    def attach(self, listener: Listener) -> None:
        """A browser is listening. It gets the picture that waited for it, or a new one."""
        with self._lock:
            self._listener = listener
            waited, self._unsent = self._unsent, None
            if waited:
                listener(waited)
            elif not self._job:
                self._ask()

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
            chosen, changed = (s.chosen, s.changed) if (s := self.desk.settings) else ({}, set())
            return self.form, {name: chosen[name] for name in changed if name in chosen}

    def export(self, kind: Export) -> bytes:
        """Waits for a worker to make the file."""
        with self._lock:
            asked = (self._request(None), kind)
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

    def _request(self, step: int | None) -> Request | None:
        desk = self.desk
        return Request(deepcopy(desk.settings), desk.own, step) if desk.settings else None

    def _ask(self, step: int | None = None) -> None:
        self._wish.revision += 1
        self._wish.step, self._unsent = step, None
        self.form = replace(self.form, script=None)
        if not self._job:
            self._submit()

    def _submit(self) -> None:
        taken = _Wish(subject=self.desk.settings)
        begin, done = partial(self._begin, taken), partial(self._done, taken)
        wanted, waiting = partial(self._wanted, taken), partial(self._waiting, taken)
        function = "samplerlab.frame.answering:answer"
        self._job = Job(self.token, function, begin, done, wanted, waiting, self._cost)
        self._pool.submit(self._job)

    def _begin(self, taken: _Wish) -> Request | None:
        vars(taken).update(vars(self._wish), subject=self.desk.settings)
        return self._request(taken.step)

    def _wanted(self, taken: _Wish) -> bool:
        return taken.revision == self._wish.revision and self._attended()

    def _waiting(self, taken: _Wish, job: Job) -> None:
        """Show progress, and the controls as soon as they are known."""
        if time.monotonic() < job.asked + _SHOW_PROGRESS_AFTER:
            return
        if taken.revision == self._wish.revision and job.preview:
            self.form, job.preview = job.preview, None
            self._tell(self._state(whole=True))
        self._tell(News({"progress": job.progress, "queued": job.started is None}))

    def _done(self, taken: _Wish, job: Job, result: object) -> None:
        self._job, self._cost = None, job.age
        if taken.subject is self.desk.settings:  # and not another page or example
            self._take(result, taken)
        if self._answered != self._wish.revision and self._attended():
            self._submit()
        else:
            self._drawing.arrived.set()

    def _take(self, result: object, taken: _Wish) -> None:
        if isinstance(result, Stopped) and result.time_limit is None:
            return
        self._answered, picture, desk = taken.revision, b"", self.desk
        current = taken.revision == self._wish.revision
        if isinstance(result, bytes):
            picture = result
        elif isinstance(result, Answer) and desk.settings:
            self.form, picture = result.form, result.picture
            if current:
                desk.own = replace(desk.own, reading=result.reading)
                vars(desk.settings).update(vars(result.settings))
            elif self._wish.step is not None or taken.step is not None:  # The drag goes on.
                desk.settings.held = result.settings.held
        else:
            message = _STUCK.format(result.time_limit) if isinstance(result, Stopped) else _LOST
            self.form = replace(self.form, notices=[Notice("error", message)], script=None)
        self.pictured |= bool(picture)
        state = self._state(whole=current and (taken.step is None or not picture))
        outcome = {"heard": taken.heard, "picture": bool(picture), "ways": desk.ways}
        if not picture:
            outcome["problem"] = next((str(notice) for notice in self.form.notices), "")
        news = News({**state.message, **outcome}, picture)
        if not self._tell(news) and current:
            self._unsent = news

    def _state(self, *, whole: bool) -> News:
        drawing, form = self._drawing, self.form
        outdated = drawing.form is not None and (
            form != drawing.form if whole else form.notices != drawing.form.notices
        )
        behind = drawing.form is None and bool(self._left)  # Streamlit shows another page.
        return News(
            {
                "route": self.desk.route,
                "sliders": {name: vars(spec) for name, spec in form.sliders.items()},
                "main": form.main_slider,
                "focus": self.desk.in_focus(form),
                "link": self.desk.link if whole else None,
                "moved": behind,
                "redraw": (outdated or behind) and not drawing.expected,
            }
        )

    def _tell(self, news: News) -> bool:
        if self._listener:
            self._listener(news)
        return self._listener is not None
