"""Where a visitor is: the page, its settings and their history, and the step of a lesson.

It is plain state. A `Visit` guards it, and keeps the picture up to date with it.
"""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import urlencode

from samplerlab.examples import examples_of
from samplerlab.frame.form import Changes, Form
from samplerlab.frame.request import OwnData
from samplerlab.frame.settings import DISPLAY, FRAMING, Settings
from samplerlab.glossary import terms_in
from samplerlab.lessons import links
from samplerlab.lessons.model import Lesson, Step
from samplerlab.server.history import History

HOME = ""


@dataclass(frozen=True)
class Slide:
    """A place in a lesson. `code` is the lesson as a link spells it, and `index` counts from 0."""

    code: str
    lesson: Lesson
    index: int

    @property
    def step(self) -> Step:
        return self.lesson.steps[self.index]


@dataclass(frozen=True)
class _State:
    settings: Settings
    pasted: str
    slide: Slide | None


def _weight(states: Iterable[_State]) -> int:
    texts = {id(t): len(t) for s in states for t in (s.pasted, *s.settings.chosen.values())}
    return sum(texts.values())


class Desk:
    def __init__(self) -> None:
        self.route: str | None = None
        #: None on the home page. Another set-up is another object.
        self.settings: Settings | None = None
        self.own = OwnData()
        self.slide: Slide | None = None
        #: Why the link's lesson could not be opened.
        self.lesson_problem = ""
        self._history = History(_weight)
        #: How many times a step has been entered, which tells the browser to begin it afresh.
        self._entered = 0
        #: The link as it was opened. It stays in the address bar until something is changed.
        self._opened_as: Mapping[str, str] | None = None

    @property
    def link(self) -> Mapping[str, str]:
        if self._opened_as is not None or self.settings is None:
            return self._opened_as or {}
        slide = self.slide
        lesson = {"lesson": slide.code, "slide": str(slide.index + 1)} if slide else {}
        return self.settings.link | lesson

    @property
    def set_up(self) -> dict[str, str]:
        """The link to this picture, without the room or the lesson that it is shown in."""
        link = self.settings.link if self.settings else {}
        return {name: text for name, text in link.items() if name not in DISPLAY}

    @property
    def ways(self) -> dict[str, Any]:
        """For the browser: where the visitor can go from here, and the lesson's words."""
        ways: dict[str, Any] = {
            "undo": bool(self._history.past),
            "redo": bool(self._history.future),
            "previous": self._neighbour(-1) is not None,
            "next": self._neighbour(1) is not None,
            "lesson": None,
        }
        if slide := self.slide:
            step = slide.step
            ways["lesson"] = {
                "title": slide.lesson.title,
                "slide": slide.index + 1,
                "slides": len(slide.lesson.steps),
                "terms": terms_in(step.question) + terms_in(step.caption),
                "entered": self._entered,
                **{name: getattr(step, name) for name in ("caption", "question", "at", "play")},
            }
        return ways

    def in_focus(self, form: Form) -> str | None:
        """The slider that the set-up is about: one that the link sets, or else the example."""
        if self.settings is None:
            return None
        example = self.settings.example
        names = [name for name in form.prominent_sliders if name != "start"]  # It is no knob.
        sources = (self.settings.chosen, example.settings if example else {})
        for rank, source in enumerate(sources):
            for name in names:
                automatic = rank and form.sliders[name].auto
                if automatic or name in source or name.partition(".")[0] in source:
                    return name
        return next(reversed(names), None)

    def open(self, route: str, link: Mapping[str, str]) -> None:
        """A link to a lesson with no set-up of its own leads to its step, on whatever page."""
        own = {name: text for name, text in link.items() if name not in links.PARAMETERS}
        self._arrive(route, own)
        self._opened_as = dict(link)
        try:
            self.slide = _slide_named(link)
        except links.LessonError as error:
            self.lesson_problem = str(error)
        if self.slide and (self.slide.step.route != route or set(own) <= set(DISPLAY)):
            self._enter(self.slide, own)

    def change(
        self, changes: Changes, *, tuning: bool = False, continued: bool = False, **own: Any
    ) -> None:
        """While `tuning`, the axes stay. A `continued` change is undone with the one before."""
        if not self.settings:
            return
        if not continued and ("pasted" in own or set(changes) - {*DISPLAY, "view", "panel"}):
            self._record()
        if own and (self.own.pasted or self.own.uploaded):  # The pinned run was made of those.
            changes = {**changes, "pin": None}
        self.settings.change(changes)
        if not tuning and (own or not set(changes) <= {*DISPLAY, *FRAMING}):
            self.settings.held = {}
        if own:
            self.own = replace(self.own, reading=b"", **own)
        if changes or own:
            self._opened_as = None

    def open_example(self, example_id: str | None) -> None:
        if self.settings:
            self._record()
            self.settings = self.settings.with_example(example_id)
            self.slide = self._opened_as = None

    def reset(self) -> None:
        if self.slide:
            self.follow(self.slide)
        elif self.settings:
            example = self.settings.example
            self.open_example(example.id if example else None)

    def pin(self) -> None:
        run = {name: text for name, text in self.set_up.items() if name not in FRAMING}
        self.change({"pin": urlencode(run or {"example": ""}, safe=",()")}, tuning=True)

    def undo(self) -> None:
        if self.settings:
            self._restore(self._history.undo(self._state()))

    def redo(self) -> None:
        if self.settings:
            self._restore(self._history.redo(self._state()))

    def go(self, by: int) -> None:
        """To the next or previous step of the lesson, or else example of the page."""
        match self._neighbour(by):
            case Slide() as slide:
                self.follow(slide)
            case str() as example_id:
                self.open_example(example_id)

    def follow(self, slide: Slide) -> None:
        self._record()
        self._enter(slide, self.settings.chosen if self.settings else {})

    def revise(self, code: str, lesson: Lesson) -> None:
        """The lesson that is being followed has been edited."""
        before, self.slide, self._opened_as = self.slide, None, None
        if before is None:
            return
        for index, step in enumerate(lesson.steps):
            same = (step.route, step.link) == (before.step.route, before.step.link)
            if same and (self.slide is None or index == before.index):
                self.slide = Slide(code, lesson, index)

    def leave_lesson(self) -> None:
        self.slide = self._opened_as = None

    def cross(self, route: str, link: Mapping[str, str]) -> None:
        """Open another page in the same room."""
        self._arrive(route, {**link, **_room(self.settings.chosen if self.settings else {})})

    def _neighbour(self, by: int) -> Slide | str | None:
        if self.slide:
            index = self.slide.index + by
            inside = 0 <= index < len(self.slide.lesson.steps)
            return replace(self.slide, index=index) if inside else None
        if self.settings is None:
            return None
        examples, example = list(examples_of(self.settings.route)), self.settings.example
        index = (examples.index(example.id) if example else -1) + by
        return examples[index] if 0 <= index < len(examples) else None

    def _arrive(self, route: str, link: Mapping[str, str]) -> None:
        if route != self.route:
            self.own, self._history = OwnData(), History(_weight)
        self.route, self.slide, self._opened_as, self.lesson_problem = route, None, None, ""
        self.settings = Settings(route, dict(link)) if route != HOME else None
        self._entered += 1

    def _enter(self, slide: Slide, room: Mapping[str, str]) -> None:
        self._arrive(slide.step.route, {**slide.step.link, **_room(room)})
        self.slide = slide

    def _state(self) -> _State:
        assert self.settings is not None
        return _State(deepcopy(self.settings), self.own.pasted, self.slide)

    def _record(self) -> None:
        if self.settings:
            self._history.record(self._state())

    def _restore(self, state: _State) -> None:
        assert self.settings is not None
        state.settings.change({name: self.settings.chosen.get(name) for name in DISPLAY})
        if state.pasted != self.own.pasted:
            self.own = replace(self.own, pasted=state.pasted, reading=b"")
        self._entered += state.slide != self.slide
        self.settings, self.slide, self._opened_as = state.settings, state.slide, None


def _room(link: Mapping[str, str]) -> dict[str, str]:
    return {name: text for name, text in link.items() if name in DISPLAY}


def _slide_named(link: Mapping[str, str]) -> Slide | None:
    if "lesson" not in link:
        return None
    lesson, number = links.decode(link["lesson"]), link.get("slide", "1")
    count = len(lesson.steps)
    if number not in map(str, range(1, count + 1)):
        raise links.LessonError(
            f"This lesson has {count} steps, so there is no step {number[:20]}."
        )
    return Slide(link["lesson"], lesson, int(number) - 1)
