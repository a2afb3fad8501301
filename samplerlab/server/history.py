"""Undo and redo."""

from collections import deque
from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")
_MOST_STATES = 100
_MOST_WEIGHT = 10_000_000


class History(Generic[T]):
    """The states before and after the present one. `weigh` gives the bytes that some take."""

    def __init__(self, weigh: Callable[[deque[T]], int]) -> None:
        self.past: deque[T] = deque(maxlen=_MOST_STATES)
        self.future: list[T] = []
        self._weigh = weigh

    def record(self, state: T) -> None:
        """Keep the state that a change is about to replace."""
        self.past.append(state)
        self.future.clear()
        while len(self.past) > 1 and self._weigh(self.past) > _MOST_WEIGHT:
            self.past.popleft()

    def undo(self, present: T) -> T:
        if not self.past:
            return present
        self.future.append(present)
        return self.past.pop()

    def redo(self, present: T) -> T:
        if not self.future:
            return present
        self.past.append(present)
        return self.future.pop()
