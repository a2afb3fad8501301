"""What every sampler's record has in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from samplers.core.findings import Finding

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Interval = tuple[float, float]

Progress = Callable[[float], None]
"""Told now and then what share of a long run is done, from 0 to 1."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Run(ABC):
    """The record of one call to a sampler."""

    findings: tuple[Finding, ...] = ()

    @abstractmethod
    def table(self) -> dict[str, NDArray[Any]]:
        """The draws and decisions as named columns of equal length."""
