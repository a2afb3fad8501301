"""A function h(x, y), typed or given as a callable."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from samplers.core.findings import InputError
from samplers.core.runs import Floats
from samplers.estimation.monte_carlo.quadrature.curves import Switch
from samplers.formula import Formula
from samplers.formula.tree import letters


@dataclass(frozen=True)
class Integrand2D:
    """h(x, y) on arrays. Hashable, so that exact answers can be cached on it."""

    source: "Formula | Function2D"

    @property
    def text(self) -> str:
        return self.source.text

    @property
    def latex(self) -> str:
        return self.source.latex

    @property
    def formula(self) -> Formula | None:
        """None for a callable."""
        return self.source if isinstance(self.source, Formula) else None

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed in reading a typed h."""
        return self.formula.notes if self.formula else ()

    @property
    def switches(self) -> list[Switch]:
        """Their zeros are where h may jump, bend or blow up. A callable tells of none."""
        found = self.formula.switches() if self.formula else ()
        return [
            Switch(switch.values, ("x" in letters(switch.tree), "y" in letters(switch.tree)))
            for switch in reversed(found)
        ]

    def at(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """h(x, y), NaN where it is undefined."""
        return self.source.values(x, y)

    def values(self, points: Floats) -> Floats:
        """h at each row (x, y)."""
        return self.at(points[:, 0], points[:, 1])


class Function2D:
    """A Python function as h. It equals only itself: what it returns may change between runs."""

    latex = "h(x, y)"

    def __init__(self, function: Callable[[Any, Any], Any]) -> None:
        self.function = function
        self.text: str = getattr(function, "__name__", "h")

    def values(self, *points: ArrayLike) -> Floats:
        x, y = (np.array(a, dtype=float) for a in np.broadcast_arrays(*points))
        with np.errstate(all="ignore"):
            try:
                values = np.asarray(self.function(x.copy(), y.copy()), dtype=float)
                if values.shape == x.shape:
                    return values
            except (TypeError, ValueError, AttributeError, ArithmeticError):
                pass  # It may be written for one point at a time.
            each = map(self._one, x.ravel().tolist(), y.ravel().tolist())
            return np.fromiter(each, float, x.size).reshape(x.shape)

    def _one(self, x: float, y: float) -> float:
        try:
            return float(self.function(x, y))
        except (ValueError, ArithmeticError):
            return np.nan
        except (TypeError, AttributeError) as error:
            message = f"h must take two numbers and return a number, but it failed with: {error}"
            raise InputError("bad-setting", message, argument="h") from error
