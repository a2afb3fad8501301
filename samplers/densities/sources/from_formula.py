"""A typed formula as a density."""

import math
from collections.abc import Hashable, Iterator, Mapping

import numpy as np

from samplers.core.caching import cached_property, remembered
from samplers.core.findings import Finding, Fix, InputError
from samplers.core.runs import Interval
from samplers.densities.analysis.bracketing import ulp
from samplers.densities.analysis.mass import LINE, Mass, find_mass
from samplers.densities.analysis.quadrature import ACCEPTABLE_ERROR
from samplers.densities.analysis.scan_points import breakpoints, constant_points
from samplers.densities.base import Density, Parameter
from samplers.densities.families import parameter_ranges
from samplers.densities.law import Law
from samplers.densities.notation import interval_text
from samplers.densities.numeric import NumericDensity, options_text
from samplers.formula import Formula, read_tree
from samplers.formula.formula import independence_note
from samplers.formula.tree import Negative, Number, On, Sum, Symbol, letters, walk


def typed_density(
    formula: Formula,
    support: Interval | None = None,
    *,
    log: bool = False,
    discrete: bool = False,
    window: Interval | None = None,
) -> Density:
    """The law whose density, or with `log` whose log-density, is `formula` up to a constant.

    Raises `InputError` with the code `negative-density`, `not-integrable` or `zero-density` if
    there is none. Where a smaller support would mend that, the error offers it.
    """
    stated = LINE if support is None else (float(support[0]), float(support[1]))
    frame = None if window is None else (float(window[0]), float(window[1]))
    try:
        return TypedDensity(formula, stated, log, discrete, frame)
    except InputError as error:
        better = _better_support(formula, stated, log, discrete, error)
        if formula.notes:  # An unexpected reading is the likeliest cause.
            error.message = " ".join((error.message, *formula.notes))
        if better is None:
            raise
        text = interval_text(better, discrete)
        raise InputError(
            error.code,
            f"{error.message} On {text} it is a density.",
            regions=error.regions,
            suggestion=_with_clause(formula.text, text) if stated == LINE else None,
            fix=Fix(f"Use the support {text}", {"support": text}),
        ) from None


def _with_clause(text: str, support: str) -> str | None:
    """None if the clause would not be read as one, as after a comment."""
    mended = f"{text.rstrip().rstrip(';')} on {support}"
    try:
        return mended if isinstance(read_tree(mended), On) else None
    except InputError:
        return None


@remembered
def _mass(
    formula: Formula, support: Interval, log: bool, discrete: bool, window: Interval | None
) -> Mass:
    formula = formula.as_log_density if log else formula
    return find_mass(
        (lambda x: (np.ones_like(x), formula.values(x))) if log else formula.signed_log,
        support,
        discrete=discrete,
        knots=breakpoints(formula, support),
        extra=constant_points(formula),
        window=window,
    )


def _better_support(
    formula: Formula, stated: Interval, log: bool, discrete: bool, error: InputError
) -> Interval | None:
    """The first of the likely supports on which the formula is a sound density."""
    if error.code == "zero-density":
        return None
    tried = {stated}
    for low, high in _likely_supports(formula, stated, discrete, error):
        candidate = (max(low, stated[0]), min(high, stated[1]))
        if candidate in tried or candidate[0] >= candidate[1] or len(tried) > 3:
            continue
        tried.add(candidate)
        try:
            mass = _mass(formula, candidate, log, discrete, None)
        except InputError:
            continue
        if not mass.findings:
            return (mass.pieces[0][0], mass.pieces[-1][1])
    return None


def _likely_supports(
    formula: Formula, stated: Interval, discrete: bool, error: InputError
) -> Iterator[Interval]:
    allowed = [stated]
    if error.code == "negative-density":
        margin = np.array([-1, 1]) * discrete
        ends = [stated[0], *(np.array(error.regions) + margin).ravel().tolist(), stated[1]]
        gaps = [(a, b) for a, b in zip(ends[::2], ends[1::2], strict=True) if a < b]
        allowed = sorted(gaps, key=lambda gap: max(gap[0] - 1e-9, 1e-9 - gap[1], 0))[:1]
        yield from allowed
    breaks = breakpoints(formula, stated)
    for low, high in allowed:
        inside = breaks[(breaks >= low) & (breaks <= high)].tolist()
        zeros = [x for x in inside if not formula.scalar(x)]
        if len(zeros) == 2:  # As in x²(1 - x)².
            yield (zeros[0], zeros[1])
        if len(inside) == 1 and not discrete:  # As in exp(-(x - 3)).
            yield (inside[0], high)
        yield (max(low, 0.0), high)
        if stated == LINE or discrete:
            yield (max(low, 1.0), high)


class TypedDensity(NumericDensity):
    """A formula on a support. Its free letters are its parameters."""

    def __init__(
        self, formula: Formula, stated: Interval, log: bool, discrete: bool, window: Interval | None
    ) -> None:
        mass = _mass(formula, stated, log, discrete, window)
        meant = formula.as_log_density if log else formula
        latex = rf"\exp\left({meant.latex}\right)" if log else meant.latex
        log_f = meant.values if log else meant.log_values
        scalar = meant.scalar if log else meant.scalar_log
        super().__init__(log_f, scalar, mass, window, formula.text, latex)
        self.formula, self.is_log, self.stated_support = formula, log, stated
        self.notes = tuple(dict.fromkeys((*formula.notes, *self._remarks())))
        self.convention = " ".join(self.notes)

    def _remarks(self) -> Iterator[str]:
        """What the author of this formula may not expect of its law."""
        low, high = self._mass.bulk
        if self.discrete:
            if self.formula.counts:
                yield "It is taken as a mass function on the integers."
            return
        if self._is_flat():
            yield independence_note(self.formula.variables)
        if self.formula.has_point_masses:
            yield "In a continuous law a single point has no probability, whatever its value."
        if (step := float(ulp(low))) > 1e-6 * (high - low):
            yield f"Numbers near {low:.3g} are {step:.1g} apart, so draws and quantiles are too."

    def _is_flat(self) -> bool:
        """Whether x is in the formula to no effect, as in sin(x)² + cos(x)²."""
        if not all(map(math.isfinite, self.stated_support)) or self.formula.has_cases:
            return False
        inner = self.knots[1:-1]
        points = np.concatenate([inner, np.linspace(*self.stated_support, 12)[1:-1]])
        logs = self.log_typed(points)
        is_level = np.isfinite(logs).all() and np.ptp(logs) < 1e-13
        return bool(is_level) and self.formula.variables[0] in letters(self.formula.tree)

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        return super().findings or self._blurred_jump()

    def _blurred_jump(self) -> tuple[Finding, ...]:
        """A jump that the formula computes lies between two floats, which a narrow law feels."""
        typed = {abs(node.value) for node in walk(self.formula.tree) if isinstance(node, Number)}
        typed |= {*map(abs, (*self.stated_support, *self.formula.parameters.values())), math.inf}
        edges = [
            (end, way) for piece in self.pieces for end, way in zip(piece, (1, -1), strict=True)
        ]
        for edge, inward in () if self.discrete else edges:
            if abs(edge) in typed:
                continue
            step = float(ulp(edge))
            near, further = self.pdf(edge + inward * step * np.array([2, 16])).tolist()
            if near * step > ACCEPTABLE_ERROR and 0.99 * further < near < 1.01 * further:
                message = (
                    f"Numbers near {edge:.6g} are too coarse to place the density's jump, so exact "
                    f"figures may be off by {near * step:.3%}. Move the law nearer to 0."
                )
                return (Finding("not-established", message, ((edge, edge),)),)
        return ()

    @property
    def _key(self) -> Hashable:
        return (self.formula, self.text, self.stated_support, self.is_log, self.discrete)

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return tuple(
            parameter_ranges.location(name, value, abs(value))
            if value <= 0 or _is_location(self.formula, name)
            else parameter_ranges.positive(name, value)
            for name, value in self.formula.parameters.items()
        )

    def _rebuilt(self, values: Mapping[str, float]) -> Law:
        return self._analysed(self.formula.with_parameters(**values), self._chosen_window)

    def with_window(self, window: Interval | None) -> Law:
        return self if window == self._chosen_window else self._analysed(self.formula, window)

    def _analysed(self, formula: Formula, window: Interval | None) -> Law:
        return TypedDensity(formula, self.stated_support, self.is_log, self.discrete, window)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        settings = (self.stated_support, self.is_log, self.discrete, self._chosen_window)
        return TypedDensity, (self.formula, *settings)

    def __repr__(self) -> str:
        options = options_text(
            self.stated_support,
            log=self.is_log,
            discrete=self.discrete,
            parameters=self.formula.parameters,
            window=self._chosen_window,
        )
        if self.formula.counts and not self.discrete:
            options += ", discrete=False"
        return f"samplers.density({self.text!r}{options})"


def _is_location(formula: Formula, name: str) -> bool:
    """Whether a letter is subtracted from x, as a is in exp(-(x - a)²)."""
    shifted = Sum((Symbol(formula.variables[0]), Negative(Symbol(name))))
    return name.startswith("mu") or shifted in walk(formula.tree)
