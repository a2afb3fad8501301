"""The function h whose integral or expectation is wanted, typed or given as a callable."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from samplers.core import checks
from samplers.core.findings import InputError
from samplers.core.runs import Floats
from samplers.densities.analysis.scan_points import breakpoints
from samplers.formula import Formula, parse


@dataclass(frozen=True)
class Integrand:
    """h(x) on arrays. Hashable, so that exact answers can be cached on it."""

    source: "Formula | _Function"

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
    def knots(self) -> tuple[float, ...]:
        """Sorted points where h may jump, kink or blow up. A callable tells of none."""
        if self.formula is None:
            return ()
        return tuple(breakpoints(self.formula, (-np.inf, np.inf)).tolist())

    def values(self, x: ArrayLike) -> Floats:
        """h(x), NaN where it is undefined."""
        return self.source.values(np.asarray(x, dtype=float))

    def signed_log(self, x: ArrayLike) -> tuple[Floats, Floats]:
        """The sign of h(x), NaN where it is undefined, and log |h(x)|."""
        return self.source.signed_log(np.asarray(x, dtype=float))


IntegrandLike = str | Formula | Integrand | Callable[[Any], Any]


def integrand(h: IntegrandLike, parameters: Mapping[str, float] | None = None) -> Integrand:
    """Read h. `parameters` gives the values of a formula's free letters."""
    with checks.blaming("h"):
        source = h.source if isinstance(h, Integrand) else h
        if isinstance(source, str):
            source = parse(source)
        if isinstance(source, Formula):
            return Integrand(source.with_parameters(**_letters(source, parameters)))
        if parameters:
            raise InputError("bad-setting", "Only a typed h has letters to give values to.")
        if isinstance(source, _Function):
            return Integrand(source)
        if callable(source):
            return Integrand(_Function(source))
        raise checks.bad_setting("h", 'a formula such as "x^2", or a function', h)


def _letters(formula: Formula, parameters: Mapping[str, float] | None) -> dict[str, float]:
    if parameters is None:
        return {}
    if not isinstance(parameters, Mapping):
        raise checks.bad_setting("The parameters of h", 'a mapping such as {"k": 2}', parameters)
    for name in parameters:
        if name not in formula.parameters:
            known = ", ".join(formula.parameters) or "none"
            message = f"h has no free letter {str(name)[:30]}. Its free letters are: {known}."
            raise InputError("bad-setting", message)
    return {name: checks.real(name, value) for name, value in parameters.items()}


class _Function:
    """A Python function as h. It equals only itself: what it returns may change between runs."""

    latex = "h(x)"

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self.function = function
        self.text: str = getattr(function, "__name__", "h")

    def values(self, x: Floats) -> Floats:
        with np.errstate(all="ignore"):
            try:
                y = np.asarray(self.function(x.copy()), dtype=float)
                if y.shape == x.shape:
                    return y
            except (TypeError, ValueError, AttributeError, ArithmeticError):
                pass  # It may be written for one number at a time.
            return np.array([self._one(point) for point in x.ravel().tolist()]).reshape(x.shape)

    def _one(self, x: float) -> float:
        try:
            return float(self.function(x))
        except (ValueError, ArithmeticError):
            return np.nan
        except (TypeError, AttributeError) as error:
            message = f"h must take a number and return a number, but it failed with: {error}"
            raise InputError("bad-setting", message, argument="h") from error

    def signed_log(self, x: Floats) -> tuple[Floats, Floats]:
        y = self.values(x)
        with np.errstate(divide="ignore"):
            return np.sign(y), np.log(np.abs(y))
