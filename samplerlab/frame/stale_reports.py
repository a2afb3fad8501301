"""Telling what the user entered in a widget from what a lagging browser repeats.

With each change the browser reports the value of every widget. Just after a slider has rewritten
a law's text, it may still report the text from before, and Streamlit takes that for typing.
"""

from collections import defaultdict, deque
from collections.abc import Callable
from dataclasses import dataclass, field

_REMEMBERED = 50  # values of one widget


@dataclass
class Echoes:
    #: For each widget that the page has just rewritten, the values that the browser may hold.
    _held: dict[str, deque[object]] = field(
        default_factory=lambda: defaultdict(lambda: deque(maxlen=_REMEMBERED))
    )
    _doubtful: list[Callable[[], None]] = field(default_factory=list)

    def shown(self, key: str, before: object, now: object) -> None:
        """The page gives a value to a widget that had `before`."""
        if before == now:
            self._held.pop(key, None)
        else:
            self._held[key] += (before, now)

    def reported(self, key: str, value: object, apply: Callable[[], None]) -> None:
        """The browser reports a value that is not the page's."""
        if value in self._held.get(key, ()):
            self._doubtful.append(apply)
        else:
            apply()

    def settle(self, *, explained: bool) -> None:
        """An earlier value is the user's if no other change explains why the browser spoke."""
        doubtful, self._doubtful = self._doubtful, []
        if len(doubtful) == 1 and not explained:
            doubtful[0]()
