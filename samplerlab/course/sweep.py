"""A page's scenes along its main slider, computed ahead within a size and a time."""

import time
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, replace

from samplerlab.course.archive import Archive, Recipe
from samplerlab.course.notches import coarse_to_fine, notches
from samplerlab.frame.page import Page
from samplerlab.frame.request import Request
from samplerlab.frame.settings import as_text
from samplerlab.frame.task import Stopped, Task
from samplers.core import Interval, numerals

#: Of an exported file. Only an opening run that takes over half of this can make it larger.
MOST_BYTES = 8_000_000
_PLAYER = 400_000  # bytes of a file that are left for the player and the index
_STILL = 60_000  # bytes that are kept free for each position to come, as a snapshot
_SLOWEST = 0.2  # of the time that one position may take, unless the opening run is as slow
_THE_END = 2**53

Build = Callable[[Request, Task], Page]
_Held = dict[object, Interval]


@dataclass(frozen=True)
class _Position:
    value: float
    recipe: Recipe
    #: Whether it is the whole record, which can be played, or a snapshot of the run's end.
    whole: bool
    held: _Held


class Sweep:
    """Each position is the page's own picture for that value, as a drag to it would ask for it."""

    def __init__(self, build: Build, request: Request, task: Task) -> None:
        """Makes the `opening` page. If that has a picture, `extend` adds the other positions."""
        self._build, self._task = build, task
        self._begun = time.monotonic()
        self.opening = build(request, Task(task.scratch))
        self._opening_took = time.monotonic() - self._begun
        self._request = replace(request, own=replace(request.own, reading=self.opening.reading))
        self._name = self.opening.form.main_slider or ""
        self._spec = self.opening.form.sliders.get(self._name)
        self._archive = Archive()
        self._positions: dict[int, _Position] = {}
        self._first = 0
        #: Why positions were left out: for "time", for "size", or as they "fail" to run.
        self._left_out: set[str] = set()
        #: The length of the shortest whole record that there was no room for.
        self._too_long = float("inf")

    def extend(self, seconds: float, most_bytes: int = MOST_BYTES) -> None:
        """No position is begun after `seconds`. A worker's time limit also keeps what is done."""
        spec, opening = self._spec, self.opening
        recipe = self._archive.add(opening.picture)
        assert recipe is not None
        values = notches(spec) if spec and spec.value is not None else [0.0]
        self._first = values.index(spec.value) if spec and spec.value is not None else 0
        first = _Position(values[self._first], recipe, True, opening.settings.held)
        self._positions[self._first] = first
        room = (most_bytes - _PLAYER) * 3 // 4  # It is written in base 64.
        room = max(room, self._archive.size + most_bytes * 3 // 8 - _PLAYER)
        patience = max(_SLOWEST * seconds, 2 * self._opening_took)
        order = coarse_to_fine(len(values), self._first)
        try:
            for done, index in enumerate(order):
                spent = (time.monotonic() - self._begun) / seconds
                if spent > 1:
                    self._left_out.add("time")
                    break
                self._task.progress(max(spent, (done + 1) / (len(order) + 1)))
                self._add(index, values[index], room, len(order) - done - 1, patience)
        except Stopped as stop:
            if stop.time_limit is None:
                raise
            self._left_out.add("time")

    def written(self) -> bytes:
        """What player/course/reel.js reads."""
        indices, spec = sorted(self._positions), self._spec
        positions = [
            {"value": p.value, "text": _text(p.value), "whole": p.whole, "recipe": p.recipe}
            for p in map(self._positions.__getitem__, indices)
        ]
        slider = spec and {"name": self._name, "label": spec.label, "spoken": spec.spoken}
        return self._archive.written(
            {
                "slider": slider if len(indices) > 1 or self._left_out else None,
                "positions": positions,
                "opening": indices.index(self._first),
                "note": self.note,
            }
        )

    @property
    def shortfall(self) -> str:
        """How the slider falls short of a full one, if it does."""
        reasons = {
            "time": "took too long",
            "size": "would not fit in the file",
            "fail": "do not run",
        }
        said = []
        if why := [text for reason, text in reasons.items() if reason in self._left_out]:
            said.append(f"Others {' or '.join(why)}.")
        playable = sum(position.whole for position in self._positions.values())
        if playable < len(self._positions) and self.opening.scene and self.opening.scene.steps:
            said.append(f"To save space, only {playable} can be played: the nearest is used.")
        return " ".join(said)

    @property
    def note(self) -> str:
        count = len(self._positions)
        return f"{count} value{'s' * (count != 1)}, computed ahead. {self.shortfall}".strip()

    def _add(self, index: int, value: float, room: int, to_come: int, patience: float) -> None:
        deadline = time.monotonic() + patience
        held, page = self._steady_page(index, value, deadline)
        if page is None:
            return
        room -= self._archive.size
        recipe = None
        if len(page.picture) < 0.9 * self._too_long:
            recipe = self._archive.add(page.picture, room - to_come * _STILL)
        whole = recipe is not None
        if not whole:
            self._too_long = min(self._too_long, len(page.picture))
            if (page := self._page(value, held, deadline, _THE_END)) is None:
                return
            recipe = self._archive.add(page.picture, room)
        if recipe is None:
            self._left_out.add("size")
        else:
            self._positions[index] = _Position(value, recipe, whole, page.settings.held)

    def _steady_page(self, index: int, value: float, deadline: float) -> tuple[_Held, Page | None]:
        """The page, and the ranges that it was offered for its axes.

        An axis is that of the neighbour towards the opening value. Where the picture does not suit
        that, it is the other neighbour's, so that it changes at few places along the slider.
        """
        sides = [
            max((i for i in self._positions if i < index), default=None),
            min((i for i in self._positions if i > index), default=None),
        ]
        inner, outer = (
            {} if i is None else self._positions[i].held
            for i in (sides if index > self._first else sides[::-1])
        )
        page = self._page(value, inner, deadline)
        if page is None:
            return inner, None
        moved = [key for key, ends in page.settings.held.items() if ends != inner.get(key)]
        held = inner | {key: outer[key] for key in moved if key in outer}
        return held, page if held == inner else self._page(value, held, deadline)

    def _page(
        self, value: float, held: _Held, deadline: float, step: int | None = None
    ) -> Page | None:
        """None if that value gives no picture of its own, or none by the `deadline`."""
        given_up = False

        def watch(_: float) -> None:
            nonlocal given_up
            if given_up := time.monotonic() > deadline:
                raise Stopped(0.0)

        settings = deepcopy(self.opening.settings)
        settings.held = dict(held)
        settings.change({self._name: as_text(value)})
        request = replace(self._request, settings=settings, step=step)
        page = self._build(request, Task(self._task.scratch, watch))
        if any(problem.error.code == "too-slow" for problem in page.problems):
            if not given_up:  # The worker's own limit, which the page has made a notice of.
                raise Stopped(time.monotonic() - self._begun)
            self._left_out.add("time")
            return None
        spec = page.form.sliders.get(self._name)
        if page.problems or not page.picture or spec is None or spec.value != value:
            self._left_out.add("fail")
            return None
        return page


def _text(value: float) -> str:
    """With the digits to tell it from any round number that it is not."""
    digits = next((d for d in range(7, 16) if float(f"{value:.{d}g}") == value), 7)
    return numerals.show(value, digits)
