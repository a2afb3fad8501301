"""Taking in what the sliders ask for, each request once and none lost.

Streamlit drops a one-off event if the next one interrupts it. So a slider keeps its latest request
as state, which the browser repeats with every change, and a rerun takes those that are new.
"""

import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from samplerlab import player


@dataclass
class Sliders:
    #: Tells this visit's requests from those that the browser kept from before a restart.
    _visit: str = field(default_factory=lambda: secrets.token_hex(4))
    _handlers: dict[str, Callable[[str], None]] = field(default_factory=dict)
    #: For each slider, the time on the browser's clock of the last request taken.
    _taken: dict[str, float] = field(default_factory=dict)
    _drawn: set[str] = field(default_factory=set)

    def draw(self, key: str, spec: Mapping[str, object], moved: Callable[[str], None]) -> None:
        self._handlers[key] = moved
        self._drawn.add(key)
        player.slider({**spec, "visit": self._visit, "answers": self._taken.get(key)}, key=key)

    def take_requests(self) -> None:
        """Begin a rerun."""
        requests = [
            (request["time"], key, str(request["text"]))
            for key in self._handlers
            if (request := player.slider_request(key)) and request["visit"] == self._visit
        ]
        for time, key, text in sorted(requests):
            if time != self._taken.get(key):
                self._handlers[key](text)
                self._taken[key] = time
        self._drawn = set()

    def forget_hidden(self) -> None:
        """End a rerun. A handler keeps the whole page that it was made on alive."""
        self._handlers = {key: self._handlers[key] for key in self._drawn}
