"""A page's settings, as text: what the user chose, over the example's, over the defaults.

The link holds the example and the choices, so it holds the whole state.
"""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field

import streamlit as st

from samplerlab.examples import Example, examples_of
from samplerlab.frame.sliders import Sliders
from samplerlab.frame.stale_reports import Echoes

AUTO = "auto"
_LAG = 1.0  # seconds for which a browser may still report an address that was written over
#: Settings of the room rather than of the run. They outlast a change of example.
DISPLAY = ("present", "predict")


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
    """One visitor's settings on one page. They live from rerun to rerun."""

    route: str
    chosen: dict[str, str] = field(default_factory=dict)
    #: Whether the latest change only tuned the set-up, so that the axes should stay.
    tuning: bool = False
    #: The settings that a link to this run has to name.
    link: dict[str, str] = field(default_factory=dict)
    #: What the user has changed since the page was last drawn to its end.
    changed: set[str] = field(default_factory=set)
    sliders: Sliders = field(default_factory=Sliders)
    echoes: Echoes = field(default_factory=Echoes)
    _address: dict[str, str] | None = None
    #: The addresses lately written over, each with the time at which that was.
    _outdated: list[tuple[float, dict[str, str]]] = field(default_factory=list)
    _edited: bool = False
    _used: set[str] = field(default_factory=set)
    _ever_used: set[str] = field(default_factory=set)

    def follow_link(self) -> None:
        """Begin a rerun. The address rules, unless a control has just changed something.

        During a quick series of changes the address that the browser reports lags behind them.
        """
        self.sliders.take_requests()
        self.echoes.settle(explained=self._edited)
        self._used = {"example"}
        link = st.query_params.to_dict()
        self._outdated = [(at, old) for at, old in self._outdated if time.monotonic() < at + _LAG]
        if not self._edited and link != self._address:
            if any(link == old for _, old in self._outdated):
                self._edited = True
            else:
                self.chosen, self.tuning, self._ever_used = link, False, set()
        if set(self.chosen) <= {*DISPLAY, "view", "n", "seed"}:  # no set-up of its own
            self.chosen["example"] = next(iter(examples_of(self.route)))

    def write_link(self) -> None:
        """Put the settings in the address, but for those whose control is now out of sight."""
        hidden = self._ever_used - self._used
        link = {name: text for name, text in self.chosen.items() if name not in hidden}
        self.link = dict(sorted(link.items(), key=lambda item: item[0] != "example"))
        # An address that was only opened stays as it is, or Back would lead to it for ever.
        if self._edited:
            self._outdated.append((time.monotonic(), self._address or {}))
            st.query_params.from_dict(self.link)
        self._address, self._edited = st.query_params.to_dict(), False
        self.changed = set()
        self.sliders.forget_hidden()

    @property
    def just_tuned(self) -> bool:
        """Whether this rerun answers a slider, or the like."""
        return self.tuning and self._edited

    @property
    def example(self) -> Example | None:
        return examples_of(self.route).get(self.chosen.get("example", ""))

    @property
    def unused(self) -> list[str]:
        """What the link names but no control has asked for."""
        return [name for name in self.chosen if name not in self._used | self._ever_used]

    def read(self, name: str, default: object) -> str:
        self._used.add(name)
        self._ever_used.add(name)
        if name in self.chosen:
            return self.chosen[name]
        return as_text(self.example.settings.get(name, default) if self.example else default)

    def change(self, changes: Mapping[str, object], *, tuning: bool = False) -> None:
        self.chosen |= {name: as_text(value) for name, value in changes.items()}
        self._ever_used |= set(changes)
        self.changed |= set(changes)
        for name in DISPLAY:
            if self.chosen.get(name) == "false":
                del self.chosen[name]
        self._edited, self.tuning = True, tuning

    def forget(self, *names: str) -> None:
        self.chosen = {name: text for name, text in self.chosen.items() if name not in names}
        self._edited, self.tuning = True, False

    def open_example(self, example_id: str | None) -> None:
        self.forget(*(name for name in self.chosen if name not in DISPLAY))
        if example_id:
            self.chosen["example"] = example_id
        self.changed = set()
