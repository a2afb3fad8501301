"""What every sampler's record has in common."""

import pickle
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core.findings import Finding
from samplers.core.summary import Figure, Summary

Floats = NDArray[np.float64]
#: Of the size of an index: a 32-bit NumPy will not count, repeat or take by 64-bit integers.
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]
Interval = tuple[float, float]

Progress = Callable[[float], None]
"""Told now and then what share of a long run is done, from 0 to 1."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Run(ABC):
    """The record of one call to a sampler."""

    findings: tuple[Finding, ...] = ()

    def __init_subclass__(cls) -> None:
        # `dataclass` would write a repr of every field, unless the class itself has one.
        cls.__repr__ = Run.__repr__  # type: ignore[method-assign]

    @abstractmethod
    def table(self) -> dict[str, NDArray[Any]]:
        """The draws and decisions as named columns of equal length."""

    def heading(self) -> str:
        """The method and what it was given, in one line."""
        return type(self).__name__

    def figures(self) -> list[Figure]:
        """The rows of the table on the run's page."""
        return []

    @property
    def columns(self) -> tuple[str, str]:
        """What the two values of each figure are."""
        return ("Simulated", "Exact")

    def summary(self) -> Summary:
        """The figures, simulated beside exact, and the findings."""
        heading = textwrap.shorten(self.heading(), 200, placeholder=" …")  # A formula may be long.
        return Summary(heading, tuple(self.figures()), self.findings, self.columns)

    def __repr__(self) -> str:
        return self.summary().short()

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()

    def __getstate__(self) -> bytes:
        """The fields, without what is worked out from them.

        A law may hold a function that has no name to be pickled by: the user's lambda, or a
        posterior's density. cloudpickle stores the code of those.
        """
        import cloudpickle

        return bytes(cloudpickle.dumps({f.name: getattr(self, f.name) for f in fields(self)}))

    def __setstate__(self, state: bytes) -> None:
        vars(self).update(pickle.loads(state))
