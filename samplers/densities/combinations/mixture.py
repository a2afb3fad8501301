"""A weighted sum of laws."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from samplers.core.caching import cached_property
from samplers.core.findings import InputError
from samplers.core.intervals import joined
from samplers.core.runs import Floats, Interval
from samplers.densities.base import Parameter
from samplers.densities.combinations.affine import Affine
from samplers.densities.combinations.mixing_proportions import Weights
from samplers.densities.families.symmetric import Normal
from samplers.densities.law import Law, Scalar, bad_parameter
from samplers.densities.notation import number_latex, number_text, number_words
from samplers.densities.numerical_inversion import Inverted

MAX_COMPONENTS = 50

#: A component with a smaller share than this does not widen the picture.
_VISIBLE_SHARE = 1e-3


def _log_sum(parts: Sequence[tuple[float, Scalar]]) -> Scalar:
    """x -> log Σ exp(offset + log_density(x)), for (offset, log_density) parts."""
    (first_offset, first), *rest = parts
    exp, log1p = math.exp, math.log1p

    def log_density(x: float) -> float:
        total = first_offset + first(x)
        for offset, part in rest:
            term = offset + part(x)
            if term < total:
                total += log1p(exp(term - total))
            elif term > total:
                total = term + log1p(exp(total - term))
            else:  # Also when both are infinite, where their difference is NaN.
                total += math.log(2)
        return total

    return log_density


def _log_sum_of_normals(parts: Sequence[tuple[float, Normal]], careful: Scalar) -> Scalar:
    """`careful` without a call for each component, wherever the plain sum does not underflow."""
    top = max(offset + law.log_peak for offset, law in parts)
    bells = [(law.mean, 0.5 / law.variance, offset + law.log_peak - top) for offset, law in parts]
    (mean1, curvature1, peak1), (mean2, curvature2, peak2), *rest = bells
    exp, log = math.exp, math.log

    def log_density(x: float) -> float:
        d1, d2 = x - mean1, x - mean2
        total = exp(peak1 - curvature1 * d1 * d1) + exp(peak2 - curvature2 * d2 * d2)
        if rest:
            for mean, curvature, peak in rest:
                total += exp(peak - curvature * (x - mean) * (x - mean))
        return top + log(total) if total > 1e-290 else careful(x)

    return log_density


class Mixture(Inverted):
    def __init__(self, weights: Sequence[float], components: Sequence[Law]) -> None:
        if len(components) > MAX_COMPONENTS:
            message = f"A mixture can have at most {MAX_COMPONENTS} laws. Leave some out."
            raise InputError("too-large", message)
        kinds = {law.discrete: law for law in components}
        if len(kinds) > 1:
            raise bad_parameter(
                f"{kinds[True].text} lives on the integers and {kinds[False].text} on the line, "
                "so their mixture has no density. Mix laws of one kind."
            )
        names = tuple(f"weight_{i}" for i in range(1, len(components) + 1))
        self.weights, self.components = Weights(names, tuple(weights)), tuple(components)
        masses = [
            w * math.exp(law.log_normalizer) for w, law in zip(weights, components, strict=True)
        ]
        as_typed = Weights(names, tuple(masses))
        self._parts = [part for part in zip(as_typed.shares, components, strict=True) if part[0]]
        self.discrete, self.log_normalizer = components[0].discrete, as_typed.log_total
        self._remark = as_typed.remark
        self.support = (self.pieces[0][0], self.pieces[-1][1])

    @property
    def _offsets(self) -> list[tuple[float, Law]]:
        """Each law, with the log of what multiplies its density as typed."""
        return [
            (math.log(share) + self.log_normalizer - law.log_normalizer, law)
            for share, law in self._parts
        ]

    def _log(self, x: Floats) -> Floats:
        terms = [law.log_typed(x) + offset for offset, law in self._offsets]
        total = terms[0]
        for term in terms[1:]:
            # np.logaddexp does the same several times more slowly.
            gap = np.fmax(-np.abs(total - term), -np.inf)
            np.maximum(total, term, out=total)
            total += np.log1p(np.exp(gap, out=gap), out=gap)
        return total

    def log_change(self, anchor: float, step: Floats) -> Floats:
        whole, terms = self.log_typed(anchor), []
        for offset, law in self._offsets:
            if math.isfinite(there := law.log_typed(anchor)):
                inside = (anchor + step >= law.support[0]) & (anchor + step <= law.support[1])
                change = np.where(inside, law.log_change(anchor, step), -np.inf)
                terms.append(there - whole + offset + change)
            else:
                terms.append(law.log_typed(anchor + step) - whole + offset)
        return np.asarray(np.logaddexp.reduce(terms))

    @property
    def scalar_log_typed(self) -> Scalar:
        careful = _log_sum([(offset, law.scalar_log_typed) for offset, law in self._offsets])
        normals = [(offset, law) for offset, law in self._offsets if isinstance(law, Normal)]
        if len(normals) == len(self._parts) > 1:
            return _log_sum_of_normals(normals, careful)
        return careful

    def _cdf(self, x: Floats) -> Floats:
        return np.asarray(sum(share * law.cdf(x) for share, law in self._parts))

    def _sf(self, x: Floats) -> Floats:
        return np.asarray(sum(share * law.sf(x) for share, law in self._parts))

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        # A stream for each component, seeded first, lets a larger n extend the same draws.
        seeds = rng.integers(2**63, size=len(self._parts))
        u, out = rng.random(n), np.empty(n)
        cuts = [0, *np.cumsum([share for share, _ in self._parts[:-1]]), 1]
        for i, (_, law) in enumerate(self._parts):
            chosen = np.flatnonzero((u >= cuts[i]) & (u < cuts[i + 1]))
            out[chosen] = law.sample(len(chosen), np.random.default_rng(seeds[i]))
        return out

    @cached_property
    def mean(self) -> float:
        return sum(share * law.mean for share, law in self._parts)

    @property
    def variance(self) -> float:
        if not math.isfinite(self.mean):
            return math.nan
        gaps = [(share, law.variance, law.mean - self.mean) for share, law in self._parts]
        return sum(share * (within + gap * gap) for share, within, gap in gaps)

    @property
    def tail_powers(self) -> tuple[float, float] | None:
        powers = [law.tail_powers for _, law in self._parts]
        known = [pair for pair in powers if pair]
        return (min(p[0] for p in known), min(p[1] for p in known)) if all(powers) else None

    @cached_property
    def pieces(self) -> tuple[Interval, ...]:
        return joined(
            (piece for _, law in self._parts for piece in law.pieces), reach=self.discrete
        )

    @cached_property
    def knots(self) -> Floats:
        knots = np.unique(np.concatenate([law.knots for _, law in self._parts]))
        knots.flags.writeable = False
        return knots

    @property
    def _table_nodes(self) -> Floats:
        return self.knots

    def _natural_window(self) -> Interval:
        windows = [law.window for share, law in self._parts if share >= _VISIBLE_SHARE]
        return min(low for low, _ in windows), max(high for _, high in windows)

    @property
    def _key(self) -> Hashable:
        return self.weights.values, self.components

    @property
    def _terms(self) -> list[tuple[float, Law]]:
        return list(zip(self.weights.values, self.components, strict=True))

    @cached_property
    def text(self) -> str:
        def written(law: Law) -> str:
            return f"({law.written(weighted=True)})" if isinstance(law, Affine) else law.text

        return " + ".join(f"{number_text(weight)} {written(law)}" for weight, law in self._terms)

    @cached_property
    def latex(self) -> str:
        return " + ".join(
            number_latex(weight)
            + (rf"\left[{law.latex}\right]" if isinstance(law, Affine) else rf"\,{law.latex}")
            for weight, law in self._terms
        )

    @cached_property
    def convention(self) -> str:
        parts = (f"weight {number_words(w)} on ({law.convention})" for w, law in self._terms)
        return f"a mixture: {', '.join(parts)}{self._remark}"

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        found = []
        for i, (weight, law) in enumerate(
            zip(self.weights.parameters, self.components, strict=True)
        ):
            found += [weight, *(replace(p, name=f"{p.name}_{i + 1}") for p in law.parameters)]
        return tuple(found)

    def _rebuilt(self, values: Mapping[str, float]) -> "Mixture":
        own: dict[str, dict[str, float]] = {}
        for name, value in values.items():
            if name not in self.weights.names:
                inner, _, index = name.rpartition("_")
                own.setdefault(index, {})[inner] = value
        components = [
            law.with_parameters(**own.get(str(i), {})) for i, law in enumerate(self.components, 1)
        ]
        return Mixture(self.weights.changed(values).values, components)
