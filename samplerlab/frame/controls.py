"""Controls for numbers, choices and switches. Each one is also a parameter of the link."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from samplerlab.frame.form import (
    Choice,
    Form,
    Group,
    Place,
    Seed,
    Slider,
    SliderSpec,
    Switch,
    TextBox,
)
from samplerlab.frame.problems import Problem
from samplerlab.frame.settings import AUTO, Settings
from samplerlab.frame.slider_ranges import Check, Memory, limited, narrowed
from samplers.core import InputError, Interval, checks, numerals
from samplers.formula import parse_number

MAX_DRAWS = 1_000_000

_SCIENTIFIC = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.ASCII | re.IGNORECASE)
_TRUTHS = dict.fromkeys(("true", "1", "yes", "on"), True)
_TRUTHS |= dict.fromkeys(("false", "0", "no", "off"), False)


def read_number(name: str, text: str) -> float:
    """A typed number such as 2.5, 1e4, 10,000 or 2pi. Whole numbers stay exact at any size."""
    if re.fullmatch(r"[-+]?(\d{1,60}|[1-9]\d{0,2}(,\d{3}){1,20})", text.strip(), re.ASCII):
        return int(text.replace(",", ""))
    try:
        return parse_number(text)
    except InputError as error:
        wanted = "a number, with a point for decimals, such as 2.5, 1e4 or 2pi"
        if error.code == "too-large" or _SCIENTIFIC.fullmatch(text.strip()):
            wanted = "0, or from 1e-307 to 1e308 in size"
            small = re.search(r"[e^]\(?-|^[-+]?0?\.0", text.strip().lower())
            message = f"{name} must be {wanted}, but it is too {'small' if small else 'large'}."
            raise InputError("too-large", message, argument=name) from error
        raise checks.bad_setting(name, wanted, text) from error


class Controls:
    """A control whose setting is bad notes the problem and returns its default.

    The rest of the page's controls are then still declared, and `Page.run` refuses to run.
    """

    #: While a drag goes on, the step that its snapshot shows.
    _step: int | None = None

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.form = Form()
        self.places = self.form.places
        self.problems: list[Problem] = []
        #: What was assumed in reading the typed texts.
        self.notes: list[str] = []
        #: The label and the text of each setting read so far.
        self.fields: dict[str, tuple[str, str]] = {}
        #: How to put a setting in words, where its label and text will not do. Empty says nothing.
        self.phrases: dict[str, str] = {}
        #: Settings that the line over a projected picture leaves out, as they say nothing new.
        self.unsaid: set[str] = set()
        self._memory = Memory(settings)

    def read(self, name: str, label: str, default: object) -> str:
        text = self.settings.read(name, default)
        self.fields[name] = (label, text)
        return text

    def note(self, label: str, notes: Sequence[str]) -> None:
        """Have what was assumed of the text under `label` shown beside the picture."""
        if notes:
            self.notes.append(f"{label}: {' '.join(notes)}")

    def is_set(self, name: str) -> bool:
        """Whether the user or the example has given a setting its value."""
        example = self.settings.example
        return name in self.settings.chosen or bool(example and name in example.settings)

    def is_auto(self, name: str) -> bool:
        return self.settings.read(name, AUTO).strip().lower() in (AUTO, "")

    def complain(self, error: InputError, name: str | None = None) -> None:
        name = name or error.argument or ""
        label, text = self.fields.get(name, ("", ""))
        self.problems.append(Problem(error, name, label, text))
        self._memory.forget()

    def number(
        self,
        name: str,
        label: str,
        default: float,
        *,
        slider: Interval,
        log: bool = False,
        help: str = "",
        place: Place = "main",
    ) -> float:
        """Any finite number; above 0 if its slider is logarithmic."""
        check = checks.positive if log else checks.real
        text = self.read(name, label, default)
        value = self.checked(name, lambda: check(name, read_number(name, text)))
        self.slider(name, label, value, text, slider, log=log, help=help, place=place)
        return default if value is None else value

    def whole(
        self,
        name: str,
        label: str,
        default: int,
        *,
        slider: Interval,
        log: bool = False,
        low: int = 1,
        high: int | None = MAX_DRAWS,
        help: str = "",
        place: Place = "main",
    ) -> int:
        """A whole number from `low` to `high`."""
        text = self.read(name, label, default)
        value = self.checked(
            name, lambda: checks.whole(name, read_number(name, text), low=low, high=high)
        )
        self.slider(name, label, value, text, slider, log=log, integer=True, help=help, place=place)
        return default if value is None else int(value)

    def automatic(
        self,
        name: str,
        label: str,
        following: float,
        *,
        slider: Interval,
        log: bool = False,
        integer: bool = False,
        help: str = "",
        place: Place = "main",
    ) -> float | None:
        """A number that shows `following`, and is None, until the user sets it."""
        check = checks.positive if log else checks.real
        text = self.read(name, label, AUTO)
        auto = self.is_auto(name)
        value = None if auto else self.checked(name, lambda: check(name, read_number(name, text)))
        at, said = (following, numerals.show(following, 7)) if auto else (value, text)
        self.slider(
            name,
            label,
            at,
            said,
            slider,
            log=log,
            integer=integer,
            auto=auto,
            help=help,
            place=place,
        )
        return value

    def follow(self, name: str, value: float) -> None:
        """Have a number that is on auto show what the run made of it."""
        spec = self.form.sliders.get(name)
        if spec and spec.auto:
            self.form.sliders[name] = replace(spec, value=value, text=numerals.show(value, 7))

    def draws(
        self,
        default: int = 2000,
        label: str = "Draws n",
        *,
        low: int = 1,
        high: int = MAX_DRAWS,
        reach: int = 100_000,
        help: str = "How many values to draw. With more, the result is steadier.",
    ) -> int:
        """The setting `n`, from `low` to `high`. Its slider goes no further than `reach`."""
        span = (max(low, 10), min(high, reach))
        return self.whole(
            "n", label, default, slider=span, log=True, low=low, high=high, help=help, place="size"
        )

    def seed(self) -> int:
        """The setting `seed`, with its "New draw" button."""
        text = self.read("seed", "Seed", 1)
        seed = self.checked(
            "seed", lambda: checks.whole("seed", read_number("seed", text), low=0, high=None)
        )
        self.places["size"].add(Seed(text))
        return 1 if seed is None else int(seed)

    def choice(
        self,
        name: str,
        label: str,
        options: Mapping[str, str],
        default: str | None = None,
        *,
        help: str = "",
        phrase: str = "",
        place: Place = "setup",
    ) -> str:
        """One key of `options`, which maps link values to labels. The first is the default.

        `phrase` puts the choice in words, with {} for its label.
        """
        default = default or next(iter(options))
        text = self.read(name, label, default)
        value = self.checked(name, lambda: checks.one_of(name, text, options))
        long = sum(len(option) + 4 for option in options.values()) > 42
        self.places[place].add(Choice(name, label, value, dict(options), long, help))
        if phrase:
            self.phrases[name] = phrase.format(options[value or default])
        return value or default

    def switch(
        self,
        name: str,
        label: str,
        default: bool = False,
        *,
        help: str = "",
        phrase: str = "",
        place: Place = "more",
    ) -> bool:
        """`phrase` puts it in words when it is not as by default."""
        value = self.flag(name, label, default)
        if value == default:
            self.unsaid.add(name)
        elif phrase:
            self.phrases[name] = phrase
        self.places[place].add(Switch(name, label, value, help))
        return value

    def flag(self, name: str, label: str, default: bool = False) -> bool:
        """A true-or-false setting, with no widget."""
        text = self.read(name, label, default)
        if text.lower() not in _TRUTHS:
            self.complain(checks.bad_setting(name, "true or false", text))
        return _TRUTHS.get(text.lower(), default)

    def text(
        self,
        name: str,
        label: str,
        default: str = "",
        *,
        lines: int = 1,
        placeholder: str = "",
        help: str = "",
        place: Place = "setup",
    ) -> str:
        """Text as it was typed."""
        text = self.read(name, label, default)
        self.places[place].add(TextBox(name, label, text, lines, placeholder, help))
        return text

    def numbers(
        self, name: str, label: str, default: str = "", *, help: str = "", place: Place = "more"
    ) -> tuple[float, ...]:
        """A short list of numbers with commas between; empty if nothing is typed."""
        text = self.text(name, label, default, placeholder="automatic", help=help, place=place)

        def listed(text: str) -> tuple[float, ...]:
            parts = re.split("[,;]", text) if text.strip() else []
            checks.within_budget(f"The length of {name}", len(parts), 200, argument=name)
            return tuple(checks.real(name, read_number(name, part)) for part in parts)

        return self.checked(name, lambda: listed(text)) or listed(default)

    def slider(
        self,
        name: str,
        label: str,
        value: float | None,
        text: str,
        span: Interval,
        *,
        log: bool = False,
        integer: bool = False,
        auto: bool | None = None,
        help: str = "",
        owner: str = "",
        place: Place | Group = "main",
    ) -> None:
        """A slider that sets `name`. `owner` is said before its label, to a screen reader."""
        low, high = span
        if not (math.isfinite(high - low) and low < high and (low > 0 or not log)):
            low, high = (0.1, 10.0) if log else (0.0, 1.0)
        spec = SliderSpec(
            label=label,
            spoken=f"{owner} {label}".strip(),
            text=text,
            value=float(value) if value is not None and abs(value) < 1e308 else None,
            low=float(low),
            high=float(high),
            log=log,
            integer=integer,
            auto=auto,
            help=help,
        )
        self._show(name, spec)
        (place if isinstance(place, Group) else self.places[place]).add(Slider(name))

    def limit(self, name: str, *, low: float = -math.inf, high: float = math.inf) -> None:
        """Keep a slider, if there is one, within what the other settings allow."""
        if spec := self.form.sliders.get(name):
            self._show(name, limited(spec, low, high))

    def share_budget(self, budget: float, **factors: float) -> None:
        """Keep the product of `factors` within `budget`, whichever of their sliders is moved."""
        for name, own in factors.items():
            self.limit(name, high=budget * own / math.prod(factors.values()))

    def narrow(self, name: str, check: Check) -> None:
        """Have a slider, if there is one, stop short of the values that `check` refuses.

        Nothing is checked for the slider that is being moved, nor for any during a drag.
        """
        spec = self.form.sliders.get(name)
        if spec is None or self.problems or self._memory.under_the_hand(name, spec):
            return
        if self._step is None:
            self._show(name, narrowed(spec, check))
        elif span := self._memory.earlier(name, spec):
            self._show(name, replace(spec, low=span[0], high=span[1]))

    def _show(self, name: str, spec: SliderSpec) -> None:
        if span := self._memory.under_the_hand(name, spec):
            spec = replace(spec, low=span[0], high=span[1])
        self.form.sliders[name] = spec
        self._memory.keep(name, spec)

    def checked(self, name: str, check: Callable[[], Any]) -> Any:
        """What `check` returns, or None with its error noted against the setting."""
        try:
            return check()
        except InputError as error:
            self.complain(error, name)
            return None
