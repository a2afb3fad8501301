"""A page's settings, as text: what the user chose, over the example's, over the defaults.

The link holds the example and the choices, so it holds the whole state.
"""

from dataclasses import dataclass, field

from samplerlab.examples import Example, examples_of
from samplerlab.frame.form import Changes

AUTO = "auto"
#: Settings of the room rather than of the run. They outlast a change of example.
DISPLAY = ("present", "predict")
#: Settings of how the run is looked at: the tab, the enlarged panel and the pinned run.
FRAMING = ("view", "panel", "pin")
#: The text that takes such a setting out of the link.
_OFF = dict.fromkeys(DISPLAY, "false") | {"panel": "", "pin": ""}


def as_text(value: object) -> str:
    """A value as a link spells it."""
    if value is None:
        return AUTO
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    return str(value)


@dataclass
class Settings:
    """One visitor's settings on one page. A worker reads a copy, and hands it back."""

    route: str
    chosen: dict[str, str] = field(default_factory=dict)
    #: What the user has changed since the page was last worked out.
    changed: set[str] = field(default_factory=set)
    #: The range last given to each axis. They stay while the set-up is only tuned.
    held: dict[object, tuple[float, float]] = field(default_factory=dict)
    #: The settings that the page read the last time, and at any time since it was opened.
    used: set[str] = field(default_factory=set)
    ever_used: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        self._fall_back_on_first_example()

    @property
    def link(self) -> dict[str, str]:
        """What a link to this run names: the choices, but for those now out of sight."""
        hidden = self.ever_used - self.used
        link = {name: text for name, text in self.chosen.items() if name not in hidden}
        return dict(sorted(link.items(), key=lambda item: item[0] != "example"))

    @property
    def example(self) -> Example | None:
        return examples_of(self.route).get(self.chosen.get("example", ""))

    @property
    def unused(self) -> list[str]:
        """What the link names but no control has asked for."""
        return [name for name in self.chosen if name not in self.ever_used]

    def read(self, name: str, default: object) -> str:
        self.used.add(name)
        self.ever_used.add(name)
        if name in self.chosen:
            return self.chosen[name]
        return as_text(self.example.settings.get(name, default) if self.example else default)

    def take(self, name: str) -> str | None:
        """The text of a slider that has just moved, if it is to be written into another setting."""
        return self.chosen.pop(name, None) if name in self.changed else None

    def change(self, changes: Changes) -> None:
        for name, text in changes.items():
            if text is None or text == _OFF.get(name):
                self.chosen.pop(name, None)
            else:
                self.chosen[name] = text
        self.used |= set(changes)
        self.ever_used |= set(changes)
        self.changed |= set(changes)
        self._fall_back_on_first_example()

    def with_example(self, example_id: str | None) -> "Settings":
        """A fresh start from an example, in the same room and beside the same pinned run."""
        room = {name: text for name, text in self.chosen.items() if name in (*DISPLAY, "pin")}
        return Settings(self.route, room | ({"example": example_id} if example_id else {}))

    def _fall_back_on_first_example(self) -> None:
        if set(self.chosen) <= {*DISPLAY, *FRAMING, "n", "seed"}:  # no set-up of its own
            self.chosen["example"] = next(iter(examples_of(self.route)))
