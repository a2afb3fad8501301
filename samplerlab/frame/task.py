"""What a piece of work may know of the worker that does it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any


class Stopped(BaseException):
    """Raised at any point in work that is no longer wanted, or has passed its `time_limit`."""

    def __init__(self, time_limit: float | None = None) -> None:
        super().__init__(time_limit)
        self.time_limit = time_limit


@dataclass(frozen=True)
class Task:
    #: Kept from this visitor's last piece of work, unless another's came between or they left.
    scratch: dict[str, Any] = field(default_factory=dict)
    #: Takes the share that is done.
    progress: Callable[[float], None] = lambda share: None
    #: Takes something to show while the rest is still being worked out.
    preview: Callable[[Any], None] = lambda early: None
