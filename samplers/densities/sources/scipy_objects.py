"""What a SciPy distribution of either style offers, and which of it is a formula.

Where a class has no formula, SciPy integrates or searches anew for each value. That is read from
the class and never from a clock, so the same object always gives the same law.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from samplers.core.runs import Floats, Interval
from samplers.core.silence import silently

#: SciPy's base classes, whose methods are the generic ones.
_BASES = {"rv_generic", "rv_continuous", "rv_discrete"}
#: Each value of these densities is itself an integral or a long sum.
_COSTLY = {"levy_stable_gen", "studentized_range_gen", "ksone_gen", "kstwo_gen"}
#: The newer style's names.
_RENAMED = {"sf": "ccdf", "ppf": "icdf", "isf": "iccdf"}


def ancestors(source: object) -> set[str]:
    """The names of SciPy's classes that `source` is an instance of."""
    return {kind.__name__ for kind in type(source).__mro__ if _is_scipys(kind)}


def _is_scipys(thing: object) -> bool:
    return getattr(thing, "__module__", "").startswith("scipy.")


@dataclass(frozen=True, eq=False)
class SciPyObject:
    """A random variable of the newer style, such as `2 * stats.Normal()`."""

    source: Any
    name: str
    call: str
    support: Interval
    discrete: bool
    loc: float = 0.0
    scale: float = 1.0

    def ask(self, method: str, x: Floats) -> Floats:
        """SciPy's answers for a flat array, and NaN where its arithmetic fails."""
        function = getattr(self.source, method, None) or getattr(self.source, _RENAMED[method])
        try:
            with np.errstate(all="ignore"):
                return np.array(silently(Warning, lambda: function(x)), dtype=float)
        except (ArithmeticError, ValueError, TypeError, RuntimeError):
            if np.size(x) <= 1:
                return np.full(np.shape(x), np.nan)
            return np.concatenate([self.ask(method, half) for half in np.array_split(x, 2)])

    def density(self) -> tuple[Callable[[Any], Any], bool]:
        """The density or mass function, and whether it is given in logs."""
        method = "logpmf" if self.discrete else "logpdf"
        return partial(self.ask, method), True

    def _formulas(self, method: str) -> Iterator[Any]:
        """For each law that this one is built from, its formula for `method`, or None."""
        name = f"_{_RENAMED.get(method, method)}_formula"
        for law in _innermost(self.source):
            yield getattr(law, name) if law._overrides(name) else None

    def has_formula(self, method: str) -> bool:
        """Whether "pdf", "cdf" or "ppf" is more than SciPy's generic stand-in."""
        if method == "ppf" and self.is_mixture:
            return False
        return method == "pdf" or all(self._formulas(method))

    @property
    def is_mixture(self) -> bool:
        return hasattr(self.source, "components")

    @property
    def _authors(self) -> list[object]:
        """The objects in which the density is written."""
        formulas = self._formulas("pmf" if self.discrete else "pdf")
        return [getattr(formula, "__self__", self.source) for formula in formulas]

    @property
    def is_costly(self) -> bool:
        return any(ancestors(author) & _COSTLY for author in self._authors)

    @property
    def is_catalogued(self) -> bool:
        """Whether SciPy wrote the density, which is then meant to integrate to 1."""
        return all(_is_scipys(type(author)) for author in self._authors)

    @property
    def jumps(self) -> Floats:
        """Points where the density is known to jump."""
        return np.ravel([part.support() for part in getattr(self.source, "components", ())])


def _innermost(variable: Any) -> Iterator[Any]:
    """The laws that a variable was mixed, shifted, truncated or transformed from."""
    if hasattr(variable, "components"):
        for component in variable.components:
            yield from _innermost(component)
    elif hasattr(variable, "_dist"):
        yield from _innermost(variable._dist)
    else:
        yield variable


@dataclass(frozen=True, eq=False)
class FrozenObject(SciPyObject):
    """An `rv_continuous` or `rv_discrete`, or a subclass of one, with its parameters set."""

    shapes: tuple[Any, ...] = ()

    def _writer(self, *methods: str) -> tuple[type, str] | None:
        """The nearest class that has a formula for one of the `methods`, and that method."""
        for kind in type(self.source.dist).__mro__:
            if kind.__name__ in _BASES and _is_scipys(kind):
                break
            for method in methods:
                if method in vars(kind):
                    return kind, method
        return None

    @property
    def _density_writer(self) -> tuple[type, str] | None:
        name = "pmf" if self.discrete else "pdf"
        return self._writer(f"_log{name}", f"_{name}", name)

    def density(self) -> tuple[Callable[[Any], Any], bool]:
        kind, method = self._density_writer or (None, "")
        if kind is None or _is_scipys(kind):
            return super().density()
        if not method.startswith("_"):
            return getattr(self.source, method), False
        # A subclass's own method shows its sign and its errors, and is quick for a single number.
        return partial(self._own, method), method.startswith("_log")

    def _own(self, method: str, x: Any) -> Any:
        def standard(*arguments: Any) -> Any:
            return silently(Warning, partial(getattr(self.source.dist, method), *arguments))

        if self.discrete:
            return standard(x - int(self.loc), *self.shapes)
        value = standard((x - self.loc) / self.scale, *self.shapes)
        return value - np.log(self.scale) if method.startswith("_log") else value / self.scale

    def has_formula(self, method: str) -> bool:
        return bool(self._density_writer if method == "pdf" else self._writer(f"_{method}"))

    @property
    def is_costly(self) -> bool:
        return bool(ancestors(self.source.dist) & _COSTLY)

    @property
    def is_catalogued(self) -> bool:
        return _is_scipys(type(self.source.dist))

    @property
    def jumps(self) -> Floats:
        bins = np.asarray(getattr(self.source.dist, "_hbins", ()), dtype=float)
        return self.loc + self.scale * bins
