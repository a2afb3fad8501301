"""Remembering what is costly to work out, within a budget of bytes.

Nothing here takes a lock, and a result is published by one assignment once it is whole. Two threads
may do the same work, but none waits for another, and work that is interrupted leaves no trace.
"""

import gc
import sys
from collections.abc import Callable, Hashable
from functools import wraps
from types import BuiltinFunctionType, FunctionType, ModuleType
from typing import Any, Generic, ParamSpec, Self, TypeVar, overload

import numpy as np

P = ParamSpec("P")
T = TypeVar("T")

#: The most bytes that all `remembered` results and their arguments hold together.
BUDGET = 100_000_000

#: What an object costs beyond `sys.getsizeof`: its attributes' slots, and its line in `held`.
_OVERHEAD = 128
_PROGRAM = (type, ModuleType, BuiltinFunctionType, np.ufunc)
_MISSING: Any = object()


class _Generation:
    """The results used in one stretch of time, and every object that they keep alive."""

    def __init__(self) -> None:
        self.results: dict[Hashable, Any] = {}
        self.held: dict[int, object] = {}
        self.size = 0

    def unheld(self, root: object) -> tuple[dict[int, object], int]:
        """The objects that holding `root` would add, by id, and their bytes."""
        held, size = self.held, 0
        found: dict[int, object] = {}
        level = [root]
        while level and size <= BUDGET:
            containers: list[object] = []
            parts: list[object] = []
            for item in level:
                if (key := id(item)) in held or key in found or isinstance(item, _PROGRAM):
                    continue
                found[key] = item
                size += sys.getsizeof(item) + _OVERHEAD
                if type(item) is FunctionType:  # Its globals are the program's.
                    parts += [item.__closure__, item.__defaults__]
                elif isinstance(item, np.ndarray):  # A view keeps the whole array alive.
                    parts.append(item.base)
                else:
                    containers.append(item)
            level = parts + gc.get_referents(*containers)
        return found, size

    def hold(self, found: dict[int, object], size: int) -> None:
        self.size += size
        self.held.update(found)


#: A result that is used moves to the first. When that has half the budget, the second is dropped:
#: it holds the least recently used. Within a generation, a law that many results share counts once.
_generations = (_Generation(), _Generation())


def _trim() -> None:
    global _generations
    recent, older = _generations
    if recent.size > BUDGET / 2:
        _generations = recent, older = _Generation(), recent
    if recent.size + older.size > BUDGET:
        _generations = recent, _Generation()


def forget_all() -> None:
    """Drop everything that is `remembered`."""
    global _generations
    _generations = _Generation(), _Generation()


def remembered(function: Callable[P, T]) -> Callable[P, T]:
    """Keep a pure function's results for its hashable arguments, in the one store of the process.

    Arguments and results must not grow afterwards except by a `cached_property`, which is counted.
    """

    @wraps(function)
    def recall(*args: P.args, **kwargs: P.kwargs) -> T:
        key = (function, args, *kwargs.items())
        recent, older = _generations
        value: T = recent.results.get(key, _MISSING)
        if value is not _MISSING:
            return value
        value = older.results.get(key, _MISSING)
        del recent, older  # They may be dropped while the function runs.
        if value is _MISSING:
            value = function(*args, **kwargs)
        return _keep(key, value)

    return recall


def _keep(key: Hashable, value: T) -> T:
    recent = _generations[0]
    found, size = recent.unheld((key, value))
    if size <= BUDGET / 2:
        recent.hold(found, size)
        value = recent.results.setdefault(key, value)
        _trim()
    return value


class cached_property(Generic[T]):
    """A property that is worked out once for each object, and takes no lock.

    On Python 3.11 the one in `functools` holds a lock that all objects share, so two threads that
    need two such properties in opposite orders wait for ever. Here both may do the work, and the
    first result stands. If the object is `remembered`, the result counts against the budget.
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
        value = self._compute(instance)
        if getattr(type(instance), self._name) is not self:
            return value  # Reached through super(): the name is the overriding property's to fill.
        for generation in _generations:
            if id(instance) in generation.held:
                generation.hold(*generation.unheld(value))
                _trim()
        first: T = vars(instance).setdefault(self._name, value)
        return first
