"""A Python function as a density, whether it takes arrays or one number at a time."""

import math
from collections.abc import Callable
from typing import Any, SupportsFloat

import numpy as np
from numpy.typing import ArrayLike

from samplers.core.findings import InputError
from samplers.core.runs import Floats, Interval
from samplers.densities.analysis.mass import LINE, find_mass
from samplers.densities.base import Density
from samplers.densities.numeric import NumericDensity

#: Below the smallest normal double a value has too few digits for a ratio, so it counts as 0.
_SMALLEST = float(np.finfo(float).tiny)


class _Function:
    """Gives a user's function an array form in logs."""

    def __init__(
        self, function: Callable[..., Any], log: bool, discrete: bool, name: str | None
    ) -> None:
        self.function, self.log, self.discrete = function, log, discrete
        self.name = name or str(getattr(function, "__name__", type(function).__name__))
        self.vectorised = self.arrays_only = False
        self.whole_up_to = 2.0**53

    def raw(self, x: float) -> float:
        """The function at one point. A point of a discrete law is passed as an int."""
        if self.arrays_only:
            return float(self.function(np.array([x]))[0])
        if self.discrete and abs(x) >= self.whole_up_to:
            try:
                value = self.function(x)
            except TypeError:  # It takes only ints, as math.factorial does.
                return math.nan
        else:
            value = self.function(int(x) if self.discrete else x)
        if isinstance(value, complex):
            return math.nan
        if isinstance(value, float | int):
            return float(value)
        array = np.asarray(value)
        if array.size != 1 or not isinstance(array.item(), SupportsFloat):
            raise TypeError(f"it returned a {type(value).__name__}")
        return float(array.item())

    def at(self, x: float) -> float:
        """The function at one point; NaN where its arithmetic fails."""
        try:
            return self.raw(x)
        except (ArithmeticError, ValueError):
            return math.nan
        except Exception as error:
            raise InputError(
                "bad-density",
                f"The function {self.name} failed at x = {x:g} ({type(error).__name__}: {error}). "
                "It must take one number and return one number.",
            ) from error

    def try_arrays(self, points: Floats) -> None:
        """Use the array form only if it gives what one point at a time gives."""
        with np.errstate(all="ignore"):
            try:
                together = np.asarray(self.function(points.copy()), dtype=float)
            except Exception:
                return
            if together.shape == points.shape:
                try:
                    apart = np.array([self.at(x) for x in points.tolist()])
                except InputError:
                    self.arrays_only, apart = True, together
                same = np.isclose(together, apart, rtol=1e-9, atol=0) | np.isnan(apart)
                self.vectorised = bool(same.all())

    def limit_whole_numbers(self, support: Interval) -> None:
        """Pass floats once the mass has died away: as ints, 3**k and k! would never finish."""
        best = -math.inf
        for size in (0.0, *2.0 ** np.arange(53)):
            points = [float(x) for x in (size, -size) if support[0] <= x <= support[1]]
            level = max((y for y in map(self.scalar_log, points) if y == y), default=-math.inf)
            if size >= 1024 and level < best - 700:
                self.whole_up_to = size
                return
            best = max(best, level)

    def signed_log(self, x: Floats) -> tuple[Floats, Floats]:
        """The sign of the density, and the log of its size."""
        points = np.array(x, dtype=float).reshape(-1)
        with np.errstate(all="ignore"):
            if self.vectorised:
                values = np.array(self.function(points), dtype=float)
            else:
                values = np.array([self.at(point) for point in points.tolist()])
            if not self.log:
                values[np.abs(values) < _SMALLEST] = 0
            values = values.reshape(np.shape(x))
            if self.log:
                return np.ones_like(values), values
            return np.sign(values), np.log(np.abs(values))

    def logs(self, x: Floats) -> Floats:
        sign, size = self.signed_log(x)
        return np.where(sign < 0, -np.inf, size)

    def scalar_log(self, x: float) -> float:
        with np.errstate(all="ignore"):
            value = self.at(x)
        if self.log or math.isnan(value):
            return value
        return math.log(value) if value >= _SMALLEST else -math.inf

    def refuse_overflow(self, law: Density, stated: Interval) -> None:
        """Refuse a law that only ends because the function overflows while it has mass left."""
        for end, limit, outward in zip(law.support, stated, (-1, 1), strict=True):
            if end == limit or math.isinf(end):
                continue
            step = outward * (1 if self.discrete else 1e-6 * abs(end))
            if self._overflows(end + step) and law.pdf(end - step) * abs(end) > 1e-9:
                raise InputError(
                    "not-integrable",
                    f"The function {self.name} overflows beyond x = {end:.6g} before it has died "
                    "away. If its integral is finite, return its log and pass log=True.",
                    regions=((end, end),),
                )

    def _overflows(self, x: float) -> bool:
        try:
            with np.errstate(all="ignore", over="raise"):
                self.function(np.array([x])) if self.vectorised else self.raw(x)
        except (ArithmeticError, ValueError) as error:
            return isinstance(error, OverflowError | FloatingPointError)
        return False


def from_callable(
    function: Callable[..., Any],
    support: Interval | None,
    *,
    log: bool,
    discrete: bool,
    window: Interval | None,
    knots: ArrayLike = (),
    extra: ArrayLike = (),
    name: str | None = None,
) -> Density:
    """The law whose density, or log-density, is `function` up to a constant.

    `knots` are its known jumps, and `extra` further points at which to look for mass.
    """
    low, high = stated = support or LINE
    trial = np.array([-2.6, -0.7, 0.3, 0.9, 2.1, 5.4])
    if support:
        start = low if math.isfinite(low) else min(high, 0) - 6
        trial = start + (min(high, start + 6) - start) * (trial + 3) / 9
    wrapped = _Function(function, log, discrete, name)
    wrapped.try_arrays(np.floor(trial) if discrete else trial)
    if discrete and not wrapped.vectorised:
        wrapped.limit_whole_numbers(stated)
    try:
        mass = find_mass(
            wrapped.signed_log,
            stated,
            discrete=discrete,
            knots=np.asarray(knots, dtype=float),
            extra=np.asarray(extra, dtype=float),
            window=window,
        )
    except InputError as error:
        if not log and error.code in ("zero-density", "not-integrable"):
            error.message += " If the function over- or underflows, return its log, with log=True."
        raise
    law = NumericDensity(wrapped.logs, wrapped.scalar_log, mass, window, wrapped.name, "f(x)")
    wrapped.refuse_overflow(law, stated)
    return law
