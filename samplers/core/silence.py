"""Ignoring a library's warnings for one call, in one thread.

`warnings.catch_warnings` swaps the filters of the whole process, so two threads that overlap in it
leave each other's filters in force. Here one filter stays, and matches only inside such a call.
"""

import warnings
from collections.abc import Callable
from contextvars import ContextVar, copy_context
from typing import TypeVar

T = TypeVar("T")

_ignored: ContextVar[tuple[type[Warning], ...]] = ContextVar("ignored", default=())


class _MatchesIgnored(type):
    def __subclasscheck__(cls, category: type) -> bool:
        return issubclass(category, _ignored.get())


class _Ignored(Warning, metaclass=_MatchesIgnored):
    """To a filter, the base of whatever category the current call ignores."""


def silently(category: type[Warning], call: Callable[[], T]) -> T:
    """The result of `call`, without the warnings of this `category` that it gives."""
    if not warnings.filters or warnings.filters[0][2] is not _Ignored:
        warnings.simplefilter("ignore", _Ignored)
    context = copy_context()
    context.run(_ignored.set, (*_ignored.get(), category))
    return context.run(call)
