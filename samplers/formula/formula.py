"""A typed formula, ready to evaluate."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from samplers.core.caching import cached_property, remembered
from samplers.core.checks import real
from samplers.core.findings import InputError
from samplers.core.runs import Floats
from samplers.formula.errors import mistake
from samplers.formula.forms.arrays import array_form, constant
from samplers.formula.forms.latex import to_latex, within_limits
from samplers.formula.forms.scalars import scalar_form
from samplers.formula.parsing.letter_defaults import default_notes, default_values
from samplers.formula.parsing.parser import read
from samplers.formula.parsing.support_clauses import (
    as_cases,
    bounds,
    has_point_masses,
    is_count,
    is_on_integers,
)
from samplers.formula.symbolic import calculus, logarithms
from samplers.formula.symbolic.simplifying import simplify
from samplers.formula.tokens.normalising import check_text
from samplers.formula.tree import (
    NO_CASE,
    Comparison,
    Node,
    Number,
    On,
    letters,
    map_children,
    walk,
)

_MAX_SWITCHES = 200
#: A constant that is plainly meant as one.
_PLAIN_NUMBER = re.compile(r"[-+0-9./ ]+")


@dataclass(frozen=True, eq=False)
class Formula:
    """A function of its `variables`. Make one with `parse`.

    `tree` is the formula as it was typed, and `notes` are sentences on all that was assumed in
    reading it. No way of evaluating it raises or warns: it is NaN where it is undefined.
    """

    text: str
    variables: tuple[str, ...]
    tree: Node = field(repr=False)
    _simplified: Node = field(repr=False)
    _parameters: tuple[tuple[str, float], ...] = ()
    notes: tuple[str, ...] = field(default=(), repr=False)
    #: The free letters that were given their values, and did not just start at them.
    _given: tuple[str, ...] = field(default=(), repr=False)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Formula) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        # The cached closures cannot be pickled, and are quickly made again.
        parts = (self.tree, self._simplified, self._parameters, self.notes, self._given)
        return Formula, (self.text, self.variables, *parts)

    @property
    def _key(self) -> tuple[object, ...]:
        return (self.text, self.variables, self._parameters)

    @cached_property
    def latex(self) -> str:
        return within_limits(to_latex(self.tree))

    @property
    def parameters(self) -> dict[str, float]:
        """Each free letter and its value."""
        return dict(self._parameters) if self.tree is not self._simplified else {}

    @property
    def given(self) -> dict[str, float]:
        """The `parameters` that were set by the caller."""
        return {name: value for name, value in self._parameters if name in self._given}

    @property
    def has_cases(self) -> bool:
        """Whether a condition is part of f, once its functions are written out."""
        return any(isinstance(node, Comparison) for node in walk(self._simplified))

    @property
    def has_point_masses(self) -> bool:
        """Whether single points have a value of their own, which a continuous law ignores."""
        return has_point_masses(self.tree, self.variables)

    @property
    def on_integers(self) -> bool:
        """Whether f is written to be 0 off the integers, as dpois(x, 3) is."""
        return is_on_integers(self._simplified)

    @property
    def counts(self) -> bool:
        """Whether the variable is used as a count, as in x! and choose(n, x)."""
        return is_count(self.tree, self.variables[0])

    @property
    def as_log_density(self) -> "Formula":
        """The formula read as a log-density: -inf, not 0, where none of its cases holds."""
        return self._with_log_cases or self

    @cached_property
    def _with_log_cases(self) -> "Formula | None":
        if NO_CASE not in walk(self.tree):
            return None  # Not self: a cycle would outlive the formula's last use.
        tree = _without_no_case(self.tree, -math.inf)
        simplified = _simplified(tree, self._parameters)
        return Formula(f"cases({self.text})", self.variables, tree, simplified, self._parameters)

    def with_parameters(self, **values: float) -> "Formula":
        """The same formula with new values for some of its free letters."""
        if not values:
            return self
        _check_known(values, tuple(self.parameters))
        return parse(self.text, self.variables, self.given | values)

    def values(self, *arrays: ArrayLike) -> Floats:
        """f at each point, given one array for each variable."""
        return self._array_form(*arrays)

    def log_values(self, *arrays: ArrayLike) -> Floats:
        """log f, even where f is beyond the range of floats. NaN where f is negative."""
        return self.log().values(*arrays)

    def signed_log(self, *arrays: ArrayLike) -> tuple[Floats, Floats]:
        """The sign of f and log|f|. Both are NaN where f is undefined."""
        sign_of, log_of = self._signed_forms
        sign, log = sign_of(*arrays), log_of(*arrays)
        sign[log == -np.inf] = 0.0
        sign[np.isnan(log)] = np.nan
        return sign, log

    @cached_property
    def scalar(self) -> Callable[..., float]:
        """`values` for one float for each variable."""
        return scalar_form(self._simplified, self.variables, self._array_form)

    @property
    def scalar_log(self) -> Callable[..., float]:
        """`log_values` for one float for each variable."""
        return self.log().scalar

    def log(self) -> "Formula":
        """log f, with products turned into sums. Its free letters keep their present values."""
        return self._log

    def derivative(self, variable: str | None = None) -> "Formula":
        """The partial derivative, by default in the first variable. Jumps are ignored."""
        variable = self.variables[0] if variable is None else variable
        if variable not in self.variables:
            raise ValueError(f"{variable} is not among the variables {self.variables}")
        return self._derived(f"d/d{variable}", calculus.derivative(self._simplified, variable))

    def switches(self) -> tuple["Formula", ...]:
        """Formulas whose zeros are where f may jump, bend, peak or blow up."""
        return self._switches

    def constants(self) -> tuple[float, ...]:
        """The finite numbers in the formula, as typed and as folded: hints of place and scale."""
        nodes = (*walk(self.tree), *walk(self._simplified))
        numbers = {float(node.value) for node in nodes if isinstance(node, Number)}
        return tuple(sorted(filter(math.isfinite, numbers | set(self.parameters.values()))))

    def _derived(self, operation: str, tree: Node) -> "Formula":
        return Formula(f"{operation}({self.text})", self.variables, tree, tree, self._parameters)

    @cached_property
    def _array_form(self) -> Callable[..., Floats]:
        return array_form(self._simplified, self.variables)

    @cached_property
    def _log(self) -> "Formula":
        return self._derived("log", logarithms.logarithm(self._simplified))

    @cached_property
    def _signed_forms(self) -> tuple[Callable[..., Floats], Callable[..., Floats]]:
        sign = logarithms.sign(self._simplified)
        log = logarithms.logarithm(self._simplified, absolute=True)
        return array_form(sign, self.variables), array_form(log, self.variables)

    @cached_property
    def _switches(self) -> tuple["Formula", ...]:
        found = (
            tree for tree in calculus.switches(self._simplified, self.variables) if letters(tree)
        )
        trees = islice(dict.fromkeys(islice(found, 5 * _MAX_SWITCHES)), _MAX_SWITCHES)
        return tuple(self._derived(f"switch {i} of ", tree) for i, tree in enumerate(trees, 1))


def parse(
    text: str, variables: Sequence[str] = ("x",), parameters: Mapping[str, float] | None = None
) -> Formula:
    """Read a formula in `variables`. Every other letter is a parameter; see `default_values`.

    The text is never executed. A mistake in it raises `InputError` with its place and, where
    there is one, a suggested text.
    """
    check_text(text)
    values = {str(name): real(str(name), value) for name, value in (parameters or {}).items()}
    return _parse(text, tuple(variables), tuple(sorted(values.items())))


@remembered
def _parse(text: str, variables: tuple[str, ...], given: tuple[tuple[str, float], ...]) -> Formula:
    values = dict(given)
    reading = read(text, variables, given=tuple(values))
    tree = as_cases(reading.tree, variables[0]) if isinstance(reading.tree, On) else reading.tree
    defaults = default_values(tree, variables, reading.ranges)
    _check_known(values, tuple(defaults))
    parameters = tuple((defaults | values).items())
    try:
        simplified = _simplified(tree, parameters)
    except InputError as error:
        error.span = error.span or (0, len(text))
        raise
    unset = {name: value for name, value in defaults.items() if name not in values}
    notes = [*reading.notes, *default_notes(unset, reading.letter_notes)]
    idle = [name for name in variables if name not in letters(simplified)]
    if idle and not _PLAIN_NUMBER.fullmatch(text):
        notes.append(independence_note(idle))
    return Formula(text, variables, tree, simplified, parameters, tuple(notes), tuple(values))


def independence_note(variables: Sequence[str]) -> str:
    return f"The formula does not depend on {' or '.join(variables)}."


def _simplified(tree: Node, parameters: tuple[tuple[str, float], ...]) -> Node:
    values = {name: Number(value) for name, value in parameters}
    return simplify(_without_no_case(tree, 0.0), values)


def _without_no_case(node: Node, value: float) -> Node:
    if node == NO_CASE:
        return Number(value)
    return map_children(node, lambda child: _without_no_case(child, value))


def _check_known(values: Mapping[str, float], free: tuple[str, ...]) -> None:
    for name in values:
        if name not in free:
            has = f"its free letters are {', '.join(free)}" if free else "it has none"
            message = f"The formula has no free letter {name[:40]}: {has}."
            raise InputError("bad-setting", message, argument="parameters")


def read_tree(text: str) -> Node:
    """The tree of a text that is either a formula in x or made of named laws."""
    check_text(text)
    return read(text, ("x",), laws=True).tree


def notes_on_laws(text: str, unset: Mapping[str, float]) -> tuple[str, ...]:
    """What was assumed in reading a text of named laws, whose `unset` letters have no value."""
    reading = read(text, ("x",), laws=True)
    return (*reading.notes, *default_notes(unset, reading.letter_notes))


def is_mass_function(text: str) -> bool:
    """Whether a text is headed P(X = k), and so is meant on the integers."""
    return read(text, ("x",), laws=True).is_mass


def number_of(node: Node, parameters: Mapping[str, float] | None = None) -> float:
    """The value of a constant tree, which may be infinite but not undefined."""
    values = {name: Number(value) for name, value in (parameters or {}).items()}
    for name in letters(node):
        if name not in values:
            raise InputError("bad-formula", f"A number is needed in place of the letter {name}.")
    value, _, log = constant(simplify(node, values))
    if math.isnan(value):
        raise InputError("bad-formula", "A number is undefined, as 0/0 and log(-1) are. Change it.")
    if math.isfinite(log) and (math.isinf(value) or value == 0):
        message = "A number is outside the range from 1e-308 to 1e308. Use a less extreme one."
        raise InputError("too-large", message)
    return float(value)


def parse_number(text: str) -> float:
    """The value of a constant such as "2pi", "1/3" or "-inf"."""
    check_text(text)
    try:
        return number_of(read(text, ()).tree)
    except InputError as error:
        error.span = error.span or (0, len(text))
        raise


def read_support(text: str) -> tuple[float, float, tuple[bool, bool]]:
    """The ends of "0, 2pi", "(0, inf)" or "x > 0", and which were written with < or >."""
    check_text(text)
    ends = text.strip().removeprefix("on ").replace(" to ", ", ")
    ends = re.sub(r"(?<!\.)\.\.(?!\.)", ", ", ends)
    tree: Node | None = None
    if any(mark in ends for mark in ("<", ">", "≤", "≥", "∈", " in ", r"\le", r"\ge", r"\in ")):
        tree = bounds(read(text, ("x",)).tree, "x")
    else:
        for candidate in (f"1 on {ends}", f"1 on ({ends})"):
            try:
                tree = read(candidate, ("x",)).tree
                break
            except InputError:
                continue
    if not isinstance(tree, On) or tree.body != Number(1) or letters(tree):
        problem = "write a support as two numbers, such as (0, 2pi), or as a bound, such as x > 0"
        raise mistake(text, (0, len(text)), problem)
    return number_of(tree.low), number_of(tree.high), tree.strict
