"""What named families and the laws built from them share: edge cases, identity and a window."""

import copy
import math
from abc import abstractmethod
from collections.abc import Callable, Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.findings import InputError
from samplers.core.runs import Floats, Interval
from samplers.densities.base import Density

Scalar = Callable[[float], float]

#: Tail probabilities whose quantiles, on both sides, are a law's knots.
KNOT_LEVELS = np.array([1e-15, 1e-12, 1e-9, 1e-6, 1e-4, 1e-3, 0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5])
#: Points at a time, so that temporary arrays stay small and no one call takes long.
_BLOCK = 2**15


def bad_parameter(message: str, suggestion: str | None = None) -> InputError:
    """The error for a law whose numbers make no sense."""
    return InputError("bad-parameter", message, suggestion=suggestion)


def check_resolved(what: str, place: float, spread: float) -> None:
    """Refuse a law so narrow for its place that its draws would fall on a few doubles."""
    if spread < 1e-13 * abs(place):
        raise bad_parameter(
            f"{what} is too narrow for where it lies: numbers near {place:.3g} cannot resolve "
            f"a width of {spread:.3g}. Widen it, or move it nearer to 0."
        )


def _elementwise(function: Callable[[Floats], Floats], x: ArrayLike, block: int = _BLOCK) -> Any:
    points = np.asarray(x, dtype=float)
    flat = points.reshape(-1)
    with np.errstate(all="ignore"):
        if flat.size <= block:
            return function(flat).reshape(points.shape)[()]
        values = np.empty_like(flat)
        for start in range(0, flat.size, block):
            values[start : start + block] = function(flat[start : start + block])
    return values.reshape(points.shape)


class Law(Density):
    """A density given by closed forms.

    Subclasses write `_log`, `_cdf`, `_sf`, `_ppf` and `_isf` for flat arrays and return new arrays.
    They run with floating-point warnings off, and need not mind the ends of the support.
    """

    _chosen_window: Interval | None = None
    _ppf_block = _BLOCK

    @abstractmethod
    def _log(self, x: Floats) -> Floats:
        """`log_typed`, where NaN counts as -inf."""

    @abstractmethod
    def _cdf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _sf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _ppf(self, u: Floats) -> Floats: ...

    @abstractmethod
    def _isf(self, u: Floats) -> Floats: ...

    @property
    @abstractmethod
    def _key(self) -> Hashable:
        """Equal for two laws of one class exactly when they are the same law."""

    def _rebuilt(self, values: Mapping[str, float]) -> "Law":
        """This law with new, finite values for some of its `parameters`."""
        return self

    @property
    def _corners(self) -> ArrayLike:
        """Peaks, kinks and jumps inside the support."""
        return ()

    @property
    def tail_powers(self) -> tuple[float, float] | None:
        """For the left and right tail, the order from which moments diverge; None if unknown."""
        return (math.inf, math.inf)

    def log_typed(self, x: ArrayLike) -> Any:
        def log(x: Floats) -> Floats:
            out = self._log(x)
            if self.discrete:
                out[x != np.floor(x)] = -np.inf
            return np.fmax(out, -np.inf, out=out)

        return _elementwise(log, x)

    def log_change(self, anchor: float, step: Floats) -> Floats:
        """log f(anchor + step) - log f(anchor).

        Far in a tail both logs are huge, so a family that can cancels them by algebra.
        """
        return np.asarray(self.log_typed(anchor + step) - self.log_typed(anchor))

    def logpdf(self, x: ArrayLike) -> Any:
        return super().logpdf(x) if self.log_normalizer else self.log_typed(x)

    def _probability(self, tail: Callable[[Floats], Floats], x: Floats, before: float) -> Floats:
        low, high = self.support
        out = tail(np.clip(np.floor(x) if self.discrete else x, low, high))
        out[x < low if self.discrete and math.isfinite(low) else x <= low] = before
        out[x >= high] = 1 - before
        return np.clip(out, 0, 1, out=out)

    def _quantile(self, inverse: Callable[[Floats], Floats], u: Floats, ends: Interval) -> Floats:
        inside = (u > 0) & (u < 1)
        if inside.all():
            return np.clip(inverse(u), *self.support)
        out = np.select([u == 0, u == 1], ends, np.nan)
        out[inside] = np.clip(inverse(u[inside]), *self.support)
        return out

    def cdf(self, x: ArrayLike) -> Any:
        return _elementwise(lambda x: self._probability(self._cdf, x, 0), x)

    def sf(self, x: ArrayLike) -> Any:
        return _elementwise(lambda x: self._probability(self._sf, x, 1), x)

    def ppf(self, u: ArrayLike) -> Any:
        return _elementwise(
            lambda u: self._quantile(self._ppf, u, self.support), u, self._ppf_block
        )

    def isf(self, u: ArrayLike) -> Any:
        return _elementwise(lambda u: self._quantile(self._isf, u, self.support[::-1]), u)

    @cached_property
    def knots(self) -> Floats:
        parts = [self.ppf(KNOT_LEVELS), self.isf(KNOT_LEVELS[:-1]), self._corners, self.pieces]
        points = np.concatenate([np.ravel(part) for part in parts])
        low, high = self.support
        knots = np.unique(points[np.isfinite(points) & (points >= low) & (points <= high)])
        knots.flags.writeable = False
        return knots

    @cached_property
    def window(self) -> Interval:
        return self._chosen_window or self._natural_window()

    def _natural_window(self) -> Interval:
        with np.errstate(all="ignore"):
            low, high = super().window
        if not self.discrete:
            # Tails as heavy as Cauchy's would squeeze the peak into a sliver of the picture.
            q05, q25, q75, q95 = self.ppf([0.05, 0.25, 0.75, 0.95]).tolist()
            reach = 5 * (q75 - q25)
            if low > self.support[0]:
                low = max(low, min(q05, q25 - reach))
            if high < self.support[1]:
                high = min(high, max(q95, q75 + reach))
        if low < high and math.isfinite(high - low):
            return float(low), float(high)
        # The quantiles coincide or overflow: show a unit stretch where the mass begins.
        centre = float(self.knots[np.argmin(np.abs(self.knots))])
        reach = 1.0 if self.discrete else max(1.0, 1e-6 * abs(centre))
        low, high = max(centre - reach, self.support[0]), min(centre + reach, self.support[1])
        return (low, high) if low < high else (centre - 1, centre + 1)

    def with_window(self, window: Interval | None) -> "Law":
        """The same law, drawn over `window`."""
        if window == self._chosen_window:
            return self
        framed = copy.copy(self)
        vars(framed).pop("window", None)
        framed._chosen_window = window
        return framed

    def with_parameters(self, **values: float) -> "Law":
        if not values:
            return self
        if unknown := values.keys() - {parameter.name for parameter in self.parameters}:
            raise TypeError(f"{self.text} has no parameter {min(unknown)}")
        numbers = {name: checks.real(name, value) for name, value in values.items()}
        return self._rebuilt(numbers).with_window(self._chosen_window)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Law)
            and type(self) is type(other)
            and (self._key, self._chosen_window) == (other._key, other._chosen_window)
        )

    def __hash__(self) -> int:
        return hash((type(self).__name__, self._key, self._chosen_window))

    def __repr__(self) -> str:
        window = f", window={self._chosen_window!r}" if self._chosen_window else ""
        return f"samplers.density({self.text!r}{window})"
