"""What a page's script is given: its controls, its one sampler call, and the way to show it."""

import inspect
import re
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeVar, cast

from samplerlab.catalog import METHODS
from samplerlab.examples import Example, examples_of, route_of
from samplerlab.exports import snippet
from samplerlab.frame.controls import read_number
from samplerlab.frame.density_controls import TypedControls
from samplerlab.frame.dressing import dressed, glossed
from samplerlab.frame.phrases import one_line, phrases
from samplerlab.frame.pinning import Pinned
from samplerlab.frame.request import Request
from samplerlab.frame.settings import DISPLAY, FRAMING
from samplerlab.frame.task import Task
from samplerlab.scene.axis_ranges import Ranges
from samplerlab.scene.model import Scene
from samplerlab.scene.packing import pack
from samplers.core import Finding, InputError, Interval, Run, checks

R = TypeVar("R", bound=Run)
#: With another kind of thing for one of these, an example's hint is about something else.
_SUBJECTS = ("target", "recipe", "generator")


class Refused(Exception):
    """A control has noted a problem, so nothing runs."""


class Page(TypedControls):
    def __init__(self, request: Request, task: Task, pinned: Callable[[str, str], Pinned]) -> None:
        """`pinned` makes the run that the setting `pin` names, in a given view."""
        super().__init__(request.settings)
        self._pinned = pinned
        self.own, self._step, self._task = request.own, request.step, task
        self.method = METHODS[self.settings.route]
        #: The run, the script that repeats it, and its scene as it is shown and as it is packed.
        self.result: Run | None = None
        self.script = ""
        self.scene: Scene | None = None
        self.picture = b""
        self.findings: tuple[Finding, ...] = ()
        #: The visitor's own numbers as they were read, to be handed back with the next request.
        self.reading = request.own.reading
        #: Once the sampler is called: when that was, and the share of it that is done.
        self.started: float | None = None
        self.done = 0.0
        self.tabs: Mapping[str, str] = {}
        self._view = ""
        self._offers: dict[str, dict[str, object]] = {}
        self._ranges = Ranges(self.settings.held)
        self.settings.used = set()
        self._read_example()
        self._display = {name: self.flag(name, name) for name in DISPLAY}
        self._pin, self._panel = self.read("pin", "Pinned run", ""), self._read_panel()
        if self._pin and "=" not in self._pin:
            self.complain(
                checks.bad_setting("pin", "the settings of a link, such as n=100", self._pin)
            )

    def views(self, views: Mapping[str, str]) -> str:
        """The setting `view`: a key of `views`, whose labels become tabs above the picture."""
        first = next(iter(views))
        text = self.read("view", "View", first)
        self.tabs = views
        self._view = self.checked("view", lambda: checks.one_of("view", text, views)) or first
        return self._view

    def window(self, wanted: Interval, name: str = "x") -> Interval:
        """A range for an x axis that covers `wanted`, and stays put while a slider moves."""
        return self._ranges.hold(name, wanted)

    def run(self, sampler: Callable[..., R], **arguments: Any) -> R:
        """The page's one call to a public function of `samplers`, after all its controls.

        If the function takes them, it also gets `progress`, and the visitor's `previous` run.
        """
        if self.problems:
            raise Refused
        if self._step is None:
            self._task.preview(self.form)
        kept, self.script = self._task.scratch, snippet(sampler, arguments)
        script, maker, run = kept.pop("run", ("", None, None))
        if script != self.script:
            offered = {"progress": self._progress, "previous": run if maker is sampler else None}
            taken = inspect.signature(sampler).parameters
            arguments |= {name: value for name, value in offered.items() if name in taken}
            del run, offered  # A run that is not wanted is freed before the next one is made.
            self.started = time.monotonic()
            run = sampler(**arguments)
        kept["run"] = (self.script, sampler, run)
        self.result = run
        return cast(R, run)

    def offer(self, code: str, label: str, route: str, *names: str) -> None:
        """Beside a finding of this code, a button opens another page with these settings."""
        link = {n: text for n, (_, text) in self.fields.items() if n.partition(".")[0] in names}
        link = {n: text for n, text in link.items() if n in names or self.is_set(n)}
        self._offers[code] = {"label": label, "route": route, "link": link}

    def show(self, scene: Scene, findings: tuple[Finding, ...] | None = None) -> None:
        """Play the scene, with the run's findings or the view's own beside it and marked on it."""
        assert self.result is not None
        self._pack(scene, self.result.findings if findings is None else findings)

    def show_refusal(self, scene: Scene, error: InputError) -> None:
        """A still picture of why the sampler refused, with its reason as the verdict."""
        self._pack(scene, (Finding(error.code, error.message, error.regions, error.fix),))

    def _progress(self, share: float) -> None:
        self.done = share
        self._task.progress(share)

    def _pack(self, scene: Scene, findings: tuple[Finding, ...]) -> None:
        self.findings = findings
        pinned = self._pinned(self._pin, self._view) if self._pin else None
        if pinned and pinned.ghost:
            scene = pinned.ghost.under(scene)
        panels = [self._ranges.steadied((self._view, i), p) for i, p in enumerate(scene.panels)]
        scene = replace(scene, panels=panels, notes=[*self.notes, *scene.notes])
        self.scene, outcome = dressed(scene, findings)
        example, chosen = self.settings.example, self.settings.chosen
        apt = example if example and _still_about(example, chosen) else None
        untouched = example if not self.form.edited else None
        hint, purpose = apt.hint if apt else self.method.summary, self.method.purpose
        question = untouched.question if untouched else ""
        self.picture = pack(
            self.scene,
            step=self._step,
            route=self.method.route,
            title=self.method.title,
            example=untouched.title if untouched else "",
            set_up=one_line(self),
            subject=f"{self.method.route} {example.id if example else ''}",
            settings=repr(sorted(i for i in chosen.items() if i[0] not in (*DISPLAY, *FRAMING))),
            purpose=purpose,
            hint=hint,
            question=question,
            views=list(self.tabs.items()),
            view=self._view,
            panel=self._panel,
            pinned=pinned and pinned.beside(phrases(self), hash(self.script)),
            offers=self._offers,
            **outcome,
            **glossed(self.method.route, scene, findings, purpose, hint, question),
            **self._display,
        )

    def _read_panel(self) -> int | None:
        """The number of the enlarged panel, from 1."""
        if not (text := self.read("panel", "Enlarged panel", "")):
            return None
        number: int | None = self.checked(
            "panel", lambda: checks.whole("panel", read_number("panel", text), low=1, high=9)
        )
        return number

    def _read_example(self) -> None:
        asked, example = self.settings.read("example", ""), self.settings.example
        self.form.example = example.id if example else None
        self.form.edited = not set(self.settings.chosen) <= {"example", *DISPLAY, *FRAMING}
        if "example" in self.settings.chosen and example is None:
            self.fields["example"] = ("Example", asked)
            known = ", ".join(examples_of(self.method.route))
            self.complain(checks.bad_setting("example", f"one of {known}", asked))
            self.form.example_elsewhere = route_of(asked) and asked


def _still_about(example: Example, chosen: Mapping[str, str]) -> bool:
    """A law is of the same kind while only its numbers differ."""

    def kind(text: object) -> list[str]:
        return re.findall(r"\b[A-Z]\w+", str(text)) or [str(text)]

    return all(kind(chosen[n]) == kind(example.settings.get(n)) for n in _SUBJECTS if n in chosen)
