"""A law kept on an interval and scaled up to its former total."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from samplers.core.caching import cached_property
from samplers.core.findings import InputError
from samplers.core.runs import Floats, Interval
from samplers.densities.base import Density, Parameter
from samplers.densities.families import parameter_ranges
from samplers.densities.law import KNOT_LEVELS, Law, Scalar, bad_parameter, check_resolved
from samplers.densities.notation import interval_latex, interval_text, number_words
from samplers.densities.numeric import numeric_density
from samplers.densities.numerical_inversion import Inverted

#: A difference of two tail probabilities is trusted down to this size, and this share of them.
_SMALLEST_MASS = 1e-250
_SMALLEST_SHARE = 1e-4
#: A log-density of size L carries a rounding error of L/1e16. Below this, that starts to show.
_DEEP = -1e6


def truncated(base: Law, cut: Interval) -> "Truncated":
    """`base`, given that it falls in `cut`. On the integers both ends count."""
    low, high = cut
    if isinstance(base, Truncated):
        return truncated(base.base, (max(low, base.cut[0]), min(high, base.cut[1])))
    if base.discrete:
        low, high = float(np.ceil(low)), float(np.floor(high))
    return Truncated(base, (low + 0.0, high + 0.0))


class Truncated(Inverted):
    """Works from the base's CDF, or by quadrature where that underflows or cancels."""

    def __init__(self, base: Law, cut: Interval) -> None:
        self.base, self.cut = base, cut
        self.discrete, self.log_normalizer = base.discrete, base.log_normalizer
        overlaps = ((max(low, cut[0]), min(high, cut[1])) for low, high in base.pieces)
        self._pieces = tuple((a, b) for a, b in overlaps if a < b + self.discrete)
        if not self._pieces:
            raise InputError(
                "bad-support",
                f"{base.text} has no mass on {interval_text(cut, self.discrete)}. It lives on "
                f"{interval_text(base.support, self.discrete)}: choose a support that meets it.",
            )
        low, high = self.support = (self._pieces[0][0], self._pieces[-1][1])
        ends = [low - self.discrete, high]
        self._below, self._up_to = base.cdf(ends).tolist()
        self._from, self._above = base.sf(ends).tolist()
        from_left = self._up_to < self._from
        self._mass = self._up_to - self._below if from_left else self._from - self._above
        smaller_tail = min(self._up_to, self._from)
        self._by_quadrature = not self._mass > max(_SMALLEST_MASS, _SMALLEST_SHARE * smaller_tail)
        #: Far in a tail, the highest point. The base's density is then measured against it.
        self._anchor: float | None = None
        if self._by_quadrature:
            if not self.discrete:
                check_resolved("The truncated law", low, high - low)
            if self.base.logpdf(self._guides).max() < _DEEP:
                self._anchor = self._highest_point()
            self._log_mass = self._numeric.log_normalizer
            self.findings = self._numeric.findings
        else:
            self._log_mass = math.log(self._mass)

    def _log_change(self, anchor: float, x: Floats) -> Floats:
        return self.base.log_change(anchor, x - anchor)

    def _highest_point(self) -> float:
        """The guide where the base is highest, unless floats cannot resolve its fall from there."""
        guides = self._guides
        anchor = float(guides[self.base.logpdf(guides).argmax()])
        with np.errstate(all="ignore"):
            if math.isfinite(self.base.logpdf(anchor)):
                anchor = float(guides[np.nanargmax(self._log_change(anchor, guides))])
                beside = np.clip(anchor * (1 + np.array([-1e-13, 1e-13])), *self.support)
                if self.discrete or self._log_change(anchor, beside).min() > -1:
                    return anchor
        raise bad_parameter(
            f"{interval_text(self.cut, self.discrete)} is too far out in the tail of "
            f"{self.base.text} to compute with. Move the support nearer to the mass."
        )

    @property
    def _guides(self) -> Floats:
        """Points of the support from which quadrature finds its mass."""
        low, high = self.support
        parts = [self.base.knots, np.ravel(self._pieces)]
        if not self._by_quadrature:
            parts.append(self.ppf(KNOT_LEVELS))
            parts.append(self.isf(KNOT_LEVELS))
        points = np.concatenate(parts)
        return np.unique(points[np.isfinite(points) & (points >= low) & (points <= high)])

    @cached_property
    def _numeric(self) -> Density:
        return numeric_density(
            self.base.logpdf if self._anchor is None else partial(self._log_change, self._anchor),
            support=self.support,
            discrete=self.discrete,
            knots=self._guides.tolist(),
            text=self.text,
            latex=self.latex,
        )

    def _log(self, x: Floats) -> Floats:
        low, high = self.support
        if self._anchor is not None:
            return np.asarray(self._numeric.logpdf(x) + self.log_normalizer)
        out = self.base.log_typed(x)
        out -= self._log_mass
        return np.where((x >= low) & (x <= high), out, -np.inf)

    @property
    def scalar_log_typed(self) -> Scalar:
        if self._anchor is not None:
            return lambda x: float(self.log_typed(x))
        base, (low, high), log_mass = self.base.scalar_log_typed, self.support, self._log_mass
        inf = math.inf
        return lambda x: base(x) - log_mass if low <= x <= high else -inf

    # Each end is measured from the base's nearer tail, where its probabilities keep their digits.

    def _cdf(self, x: Floats) -> Floats:
        if self._by_quadrature:
            return np.array(self._numeric.cdf(x))
        if self._below < self._from:
            return (self.base.cdf(x) - self._below) / self._mass
        return (self._from - self.base.sf(x)) / self._mass

    def _sf(self, x: Floats) -> Floats:
        if self._by_quadrature:
            return np.array(self._numeric.sf(x))
        if self._above < self._up_to:
            return (self.base.sf(x) - self._above) / self._mass
        return (self._up_to - self.base.cdf(x)) / self._mass

    def _base_quantile(self, left: Floats, right: Floats) -> Floats:
        """The point with shares `left` and `right` of the kept mass on its two sides."""
        below, above = self._below + left * self._mass, self._above + right * self._mass
        out, lower = np.empty_like(left), below <= above
        out[lower], out[~lower] = self.base.ppf(below[lower]), self.base.isf(above[~lower])
        return out

    def _ppf(self, u: Floats) -> Floats:
        if self._by_quadrature:
            return self._numeric.ppf(u)
        return super()._ppf(u) if self.discrete else self._base_quantile(u, 1 - u)

    def _isf(self, u: Floats) -> Floats:
        if self._by_quadrature:
            return self._numeric.isf(u)
        return super()._isf(u) if self.discrete else self._base_quantile(1 - u, u)

    @property
    def _table_nodes(self) -> Floats:
        levels = np.concatenate([KNOT_LEVELS, 1 - KNOT_LEVELS])
        nodes = self._base_quantile(levels, 1 - levels)
        return np.clip(nodes[np.isfinite(nodes)], *self.support)

    @property
    def tail_powers(self) -> tuple[float, float] | None:
        powers = self.base.tail_powers
        if powers is None:
            return None
        left, right = (
            power if math.isinf(end) else math.inf
            for power, end in zip(powers, self.support, strict=True)
        )
        return left, right

    @cached_property
    def mean(self) -> float:
        if self.support == self.base.support:
            return self.base.mean
        left, right = self.tail_powers or (math.inf, math.inf)
        if min(left, right) <= 1:
            return math.inf if right <= 1 else -math.inf
        return self._numeric.mean

    @cached_property
    def variance(self) -> float:
        if self.support == self.base.support:
            return self.base.variance
        if not math.isfinite(self.mean):
            return math.nan
        return math.inf if min(self.tail_powers or (3,)) <= 2 else self._numeric.variance

    @property
    def pieces(self) -> tuple[Interval, ...]:
        return self._pieces

    @property
    def _corners(self) -> ArrayLike:
        return self.base.knots

    def _natural_window(self) -> Interval:
        low, high = super()._natural_window()
        start, end = (
            max(self.base.window[0], self.support[0]),
            min(self.base.window[1], self.support[1]),
        )
        # The base's window holds a mixture's small far components, which quantiles pass over.
        return (min(low, start), max(high, end)) if start < end else (low, high)

    @property
    def _key(self) -> Hashable:
        return self.base, self.cut

    @cached_property
    def text(self) -> str:
        return f"{self.base.text} on {interval_text(self.cut, self.discrete)}"

    @cached_property
    def latex(self) -> str:
        return (
            rf"{self.base.latex}\ \text{{ truncated to }}{interval_latex(self.cut, self.discrete)}"
        )

    @cached_property
    def convention(self) -> str:
        bounds = [number_words(self.cut[0]), "x", number_words(self.cut[1])]
        kept = " ≤ ".join(bound for bound in bounds if "inf" not in bound)
        return f"{self.base.convention}; truncated to {kept}"

    def _cut_slider(self, side: int) -> Parameter:
        """The slider for the low (0) or high (1) end. It stops where no mass would be left."""
        name, value, other = ("cut_low", "cut_high")[side], self.cut[side], self.cut[1 - side]
        if self.discrete:
            anchor = self.support[1 - side]
            if math.isinf(anchor):
                return parameter_ranges.integer(name, value, 0, 0)
            return parameter_ranges.integer(name, value, anchor, 2 * side - 1)
        start, end = self.base.window
        slider = parameter_ranges.location(name, value, (end - start) / 5)
        if math.isfinite(other):
            slider = parameter_ranges.end(name, value, other)
        first, last = self.base.support
        margin = min((end - start) / 100, (self.support[1] - self.support[0]) / 2)
        low, high = (first, last - margin) if side == 0 else (first + margin, last)
        low, high = min(value, max(slider.low, low)), max(value, min(slider.high, high))
        return replace(slider, low=low, high=high) if low < high else slider

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        cuts = [self._cut_slider(side) for side in (0, 1) if math.isfinite(self.cut[side])]
        return *self.base.parameters, *cuts

    def _rebuilt(self, values: Mapping[str, float]) -> "Truncated":
        rest = dict(values)
        cut = rest.pop("cut_low", self.cut[0]), rest.pop("cut_high", self.cut[1])
        return truncated(self.base.with_parameters(**rest), cut)
