"""Remembering what is costly to work out, safely among threads."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, Generic, Self, TypeVar, overload

T = TypeVar("T")

remembered = lru_cache(maxsize=128)


class cached_property(Generic[T]):
    """A property that is worked out once for each object, and takes no lock.

    On Python 3.11 the one in `functools` holds a lock that all objects share, so two threads that
    need two such properties in opposite orders wait for ever. Here both may do the work, and the
    first result stands.
    """

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, instance: None, owner: type | None = None) -> Self: ...
    @overload
    def __get__(self, instance: object, owner: type | None = None) -> T: ...
    def __get__(self, instance: object, owner: type | None = None) -> Self | T:
        if instance is None:
            return self
        value: T = vars(instance).setdefault(self._name, self._compute(instance))
        return value
