"""A law shifted, stretched or reflected: that of shift + factor·X."""

import math
from collections.abc import Hashable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from samplers.core.caching import cached_property
from samplers.core.runs import Floats, Interval
from samplers.densities.base import Parameter
from samplers.densities.combinations.probability_table import Table
from samplers.densities.families import parameter_ranges
from samplers.densities.families.family import Family
from samplers.densities.law import Law, Scalar, bad_parameter, check_resolved
from samplers.densities.notation import number_latex, number_text, number_words


def affine(base: Law, shift: float = 0.0, factor: float = 1.0, *, scaled: bool = False) -> "Affine":
    """The law of shift + factor·X. `scaled` keeps a factor of 1 in the text and the sliders."""
    if isinstance(base, Affine):
        shift, factor = shift + factor * base.shift, factor * base.factor
        return affine(base.base, shift, factor, scaled=scaled or base.scaled)
    return Affine(base, shift + 0.0, factor, scaled or abs(factor) != 1)


class Affine(Law):
    def __init__(self, base: Law, shift: float, factor: float, scaled: bool) -> None:
        if not (abs(shift) <= 1e100 and 1e-100 <= abs(factor) <= 1e100):
            raise bad_parameter(
                "A law's shift must be at most 1e100 in size and its factor from 1e-100 to 1e100, "
                f"but they are {shift:g} and {factor:g}."
            )
        if base.discrete and (abs(factor) != 1 or not float(shift).is_integer()):
            raise bad_parameter(
                f"{base.text} lives on the integers, so it can only be shifted by a whole number "
                "or reflected. For other whole values write Table(value: probability, ...)."
            )
        self.base, self.shift, self.factor, self.scaled = base, shift, factor, scaled
        self.discrete, self.log_normalizer = base.discrete, base.log_normalizer
        self.support = self._image(base.support)
        if shift:
            check_resolved("The shifted law", shift, 1e-2 if self.discrete else self._spread)

    @property
    def _spread(self) -> float:
        low, high = self.base.window
        return abs(self.factor) * (high - low) / 5

    def _image(self, interval: Interval) -> Interval:
        a, b = (self.shift + self.factor * end for end in interval)
        return min(a, b), max(a, b)

    def _forward(self, z: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return self.shift + self.factor * z

    def _back(self, x: Floats) -> Floats:
        return (x - self.shift) / self.factor

    @cached_property
    def _exact_ends(self) -> dict[float, float]:
        """The ends of the support that `_back` would round off an end of the base's."""
        ends = {self.shift + self.factor * z: z for z in self.base.support if math.isfinite(z)}
        return {x: z for x, z in ends.items() if (x - self.shift) / self.factor != z}

    def _log(self, x: Floats) -> Floats:
        z = self._back(x)
        for end, exact in self._exact_ends.items():
            z[x == end] = exact
        out = self.base.log_typed(z)
        out -= math.log(abs(self.factor))
        return out

    def log_change(self, anchor: float, step: Floats) -> Floats:
        return self.base.log_change((anchor - self.shift) / self.factor, step / self.factor)

    @property
    def scalar_log_typed(self) -> Scalar:
        base, shift, factor = self.base.scalar_log_typed, self.shift, self.factor
        stretch, exact = math.log(abs(factor)), self._exact_ends
        if exact:
            return lambda x: base(exact.get(x, (x - shift) / factor)) - stretch
        return lambda x: base((x - shift) / factor) - stretch

    # Reflection swaps the tails. On the integers it also swaps < with ≤, hence the steps aside.

    def _cdf(self, x: Floats) -> Floats:
        z = self._back(x)
        return self.base.cdf(z) if self.factor > 0 else self.base.sf(z - self.discrete)

    def _sf(self, x: Floats) -> Floats:
        z = self._back(x)
        return self.base.sf(z) if self.factor > 0 else self.base.cdf(z - self.discrete)

    def _ppf(self, u: Floats) -> Floats:
        if self.factor > 0:
            return self._forward(self.base.ppf(u))
        return self._forward(self.base.isf(np.nextafter(u, 0) if self.discrete else u))

    def _isf(self, u: Floats) -> Floats:
        if self.factor > 0:
            return self._forward(self.base.isf(u))
        return self._forward(self.base.ppf(np.nextafter(u, 1) if self.discrete else u))

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        return self._forward(self.base.sample(n, rng))

    @property
    def mean(self) -> float:
        return self.shift + self.factor * self.base.mean

    @property
    def variance(self) -> float:
        return self.factor**2 * self.base.variance

    @property
    def tail_powers(self) -> tuple[float, float] | None:
        powers = self.base.tail_powers
        return powers[::-1] if powers and self.factor < 0 else powers

    @property
    def pieces(self) -> tuple[Interval, ...]:
        return tuple(sorted(map(self._image, self.base.pieces)))

    @property
    def _corners(self) -> ArrayLike:
        return self._forward(self.base.knots)

    def _natural_window(self) -> Interval:
        return self._image(self.base.window)

    @property
    def _key(self) -> Hashable:
        return self.base, self.shift, self.factor

    def _around(self, inner: str, shift: str, size: str, *, zero: bool = False) -> str:
        """shift ± size inner, without the parts that do nothing. `zero` keeps a shift of 0."""
        term = size * self.scaled + inner
        if self.shift == 0 and not zero and (self.scaled or self.factor < 0):
            return "-" * (self.factor < 0) + term
        return f"{shift} {'+' if self.factor > 0 else '-'} {term}"

    def written(self, *, weighted: bool) -> str:
        """`text`. Beside a weight it starts with "0 +", lest the factor be read as part of that."""
        single = isinstance(self.base, Family | Table)
        inner = self.base.text if single else f"({self.base.text})"
        shift, size = number_text(self.shift), number_text(abs(self.factor)) + "*"
        return self._around(inner, shift, size, zero=self.scaled and (weighted or not single))

    @cached_property
    def text(self) -> str:
        return self.written(weighted=False)

    @cached_property
    def latex(self) -> str:
        line = self._around("Y", number_latex(self.shift), number_latex(abs(self.factor)) + r"\,")
        return rf"{line},\ \ Y \sim {self.base.latex}"

    @cached_property
    def convention(self) -> str:
        steps = ["reflected"] * (self.factor < 0)
        if self.scaled:
            steps.append(f"multiplied by {number_words(abs(self.factor))}")
        if self.shift or not steps:
            steps.append(f"shifted by {number_words(self.shift)}")
        return f"{self.base.convention}; the draws are then {' and '.join(steps)}"

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        if self.discrete:
            return parameter_ranges.integer("shift", self.shift, 0, 0), *self.base.parameters
        own = [parameter_ranges.location("shift", self.shift, self._spread)]
        if self.scaled:
            own.append(parameter_ranges.positive("factor", abs(self.factor)))
        return *own, *self.base.parameters

    def _rebuilt(self, values: Mapping[str, float]) -> "Affine":
        rest = dict(values)
        shift, size = rest.pop("shift", self.shift), rest.pop("factor", abs(self.factor))
        factor = size if self.factor > 0 else -size
        return affine(self.base.with_parameters(**rest), shift, factor, scaled=self.scaled)
