"""Reading what is to be integrated: h over an interval or a rectangle, or against a target."""

import inspect
import math
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from samplers.core import checks
from samplers.core.findings import InputError
from samplers.core.runs import Interval
from samplers.densities.families.catalogue import family
from samplers.densities.integrand import Integrand, IntegrandLike, integrand
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.estimation.monte_carlo.integrand_2d import Function2D, Integrand2D
from samplers.estimation.monte_carlo.on_line import OnLine
from samplers.estimation.monte_carlo.on_rectangle import OnRectangle
from samplers.estimation.monte_carlo.problem import Problem
from samplers.formula import Formula, parse, parse_number, read_support
from samplers.formula.tree import letters

FunctionLike = IntegrandLike | Integrand2D | Callable[[Any, Any], Any]
IntervalLike = tuple[float | str, float | str] | str
Letters = Mapping[str, float] | None

_AXES = ("x", "y")
#: What else textbooks call the two coordinates of a random point.
_OTHER_AXES = ({"u", "v"}, {"u1", "u2"}, {"x1", "x2"})
_INDICES = str.maketrans("₁₂", "12", "_{}")
_COORDINATE = re.compile(r"(?<![a-z])[uvx][0-9]?(?![a-z0-9])")


def read_problem(
    h: FunctionLike,
    parameters: Letters,
    target: DensityLike | None,
    interval: object,
    y_interval: object,
) -> Problem:
    if (target is None) == (interval is None):
        message = "Give either a target, for E h(X), or an interval, for the integral of h."
        raise InputError("bad-setting", message, argument="interval")
    if target is not None:
        if y_interval is not None or _takes_two(h):
            message = (
                "A target is the law of x alone. To integrate over x and y, give an interval "
                "in its place."
            )
            raise InputError("bad-setting", message, argument="target")
        with checks.blaming("target"):
            f = density(target)
        return OnLine(_on_line(h, parameters), f, None)
    ends = _side("interval", interval)
    given = parameters if isinstance(parameters, Mapping) else ()
    if y_interval is None and not (_takes_two(h) or uses_y(h, given)):
        return OnLine(_on_line(h, parameters), family("uniform", *ends), ends)
    box = ends, ends if y_interval is None else _side("y_interval", y_interval)
    problem = OnRectangle(_in_plane(h, parameters), box)
    if not 1e-100 < problem.size < 1e100:
        message = "The rectangle's area must be from 1e-100 to 1e100. Rescale x and y."
        raise InputError("too-large", message, argument="interval")
    return problem


def uses_y(h: object, given: Collection[str] = (), *, alone: bool = False) -> bool:
    """Whether a typed h has a y that is not among the letters `given` a value.

    A y that is the only letter is the one variable, and counts only with `alone`. The second
    variable of f(u, v) or f(x1, x2) counts as a y.
    """
    formula = h.formula if isinstance(h, Integrand) else h
    if isinstance(formula, Formula):
        return uses_y(formula.text, {*given, *formula.given}, alone=alone)
    if not isinstance(formula, str) or {"y", "Y"} & {*given}:
        return False
    if _has_other_axes(formula, given):
        return True
    try:
        if {"y", "Y"} & {*parse(formula).parameters}:
            return True
        if not alone:
            return False
    except InputError:
        pass  # It may make sense in two variables.
    try:
        return "y" in letters(parse(formula, _AXES).tree)
    except InputError:
        return False


def _has_other_axes(text: str, given: Collection[str]) -> bool:
    def coordinates(words: str) -> set[str]:
        return set(_COORDINATE.findall(words.lower().translate(_INDICES)))

    if coordinates(text) not in _OTHER_AXES or coordinates(" ".join(given)):
        return False
    try:
        on_line = parse(text)
    except InputError:
        return True  # The refusal then suggests f(u, v), and not f(u).
    try:
        return len(parse(text, _AXES).parameters) < len(on_line.parameters)
    except InputError:
        return False


def read_control(problem: Problem, control: FunctionLike | None, own: Letters) -> Problem | None:
    """The same problem for g. A letter that g shares with h has the same value."""
    if control is None or (isinstance(control, str) and not control.strip()):
        return None
    with about_the_control():
        if isinstance(control, str) and (h := problem.h.formula):
            in_g = parse(control, h.variables).parameters
            shared = {name: value for name, value in h.parameters.items() if name in in_g}
            own = shared | dict(own or {}) if isinstance(own, Mapping | None) else own
        if isinstance(problem, OnRectangle):
            found: Problem = replace(problem, h=_in_plane(control, own))
        else:
            assert isinstance(problem, OnLine)
            found = replace(problem, h=_on_line(control, own))
        found.require_values()
    return found


@contextmanager
def about_the_control() -> Iterator[None]:
    """The checks of h serve the control too, under its name."""
    try:
        yield
    except InputError as error:
        if error.code != "bad-formula":  # That one quotes the text.
            error.message = re.sub(r"^h\b", "The control", error.message)
            error.message = re.sub(r"(?<= )h(?=[ .,])", "the control", error.message)
        error.argument = "control"
        raise


def most_strata(dimension: int) -> int:
    """The most parts that each variable's range can be cut into."""
    return 10_000 if dimension == 1 else 100


def _on_line(h: Any, parameters: Letters) -> Integrand:
    if _takes_two(h):
        message = "h takes x and y, but only x is drawn here. Leave y out."
        raise InputError("bad-setting", message, argument="h")
    return integrand(h, parameters)


def _in_plane(h: Any, parameters: Letters) -> Integrand2D:
    with checks.blaming("h"):
        source = h.source if isinstance(h, Integrand | Integrand2D) else h
        if isinstance(source, Formula) and len(source.variables) == 1:
            source = parse(source.text, _AXES, source.given)
        if isinstance(source, str | Formula):
            formula = parse(source, _AXES) if isinstance(source, str) else source
            valued = integrand(formula, parameters).formula
            assert valued is not None
            return Integrand2D(valued)
        if parameters:
            raise InputError("bad-setting", "Only a typed h has letters to give values to.")
        if isinstance(source, Function2D):
            return Integrand2D(source)
        if callable(source):
            return Integrand2D(Function2D(source))
        raise checks.bad_setting("h", 'a formula such as "x y", or a function of x and y', h)


def _takes_two(h: object) -> bool:
    """Whether h was made as a function of two variables."""
    if isinstance(h, Formula):
        return len(h.variables) == 2
    if isinstance(h, np.ufunc):
        return h.nin == 2
    if not callable(h):
        return isinstance(h, Integrand2D)
    try:
        arguments = inspect.signature(h).parameters.values()
    except (TypeError, ValueError):
        return False
    by_place = (a for a in arguments if a.kind in (a.POSITIONAL_ONLY, a.POSITIONAL_OR_KEYWORD))
    return sum(a.default is a.empty for a in by_place) == 2


def _side(name: str, interval: object) -> Interval:
    with checks.blaming(name):
        low, high = _ends(name, interval)
        if math.isinf(high - low):
            raise InputError(
                "bad-setting",
                "The interval must be finite, as no law is uniform on an infinite one. Write the "
                "integral as E h(X) under a target on that range, dividing h by its density, or "
                "change the variable.",
            )
        if not low < high:
            raise checks.bad_setting(name, "from a lower end to a higher one", (low, high))
        return low, high


def _ends(name: str, interval: object) -> Interval:
    if isinstance(interval, str):
        # The y side may be written as 0 < y < 2.
        low, high, _ = read_support(re.sub(r"\by\b", "x", interval))
        return low, high
    if not isinstance(interval, tuple | list | np.ndarray) or len(interval) != 2:
        raise checks.bad_setting(name, "two ends, such as (0, 1)", interval)
    low, high = (_end(name, end) for end in interval)
    return low, high


def _end(name: str, end: Any) -> float:
    if isinstance(end, str):
        return parse_number(end)
    return float(end) if end in (math.inf, -math.inf) else checks.real(f"An end of {name}", end)
