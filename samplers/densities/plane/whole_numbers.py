"""Which coordinates of a typed target are whole numbers, by the rules that hold on the line."""

import math
import re
from collections.abc import Mapping

from samplers.core import checks
from samplers.core.findings import InputError
from samplers.densities.plane.surface import AXES, Flags, Surface
from samplers.formula import Formula, parse
from samplers.formula.parsing.support_clauses import Counting, find_counting, is_on_integers
from samplers.formula.symbolic.simplifying import simplify
from samplers.formula.tree import Node, Number, Symbol, map_children

Discrete = bool | str | Flags | None

_SPELLINGS = {"x": (True, False), "y": (False, True)}
_LEAD = re.compile(
    r"(?:[,;] *(?:(?:for|and|where) +)?| (?:for|and|where) +)(?P<letters>[xy](?: *, *[xy])?)"
    r"(?= *(?:=(?!=)|∈|\\?in\b))"
)
_HEAD = re.compile(r"\s*Pr?\s*[(\[{]\s*X\s*=\s*x\s*,\s*Y\s*=\s*y\s*[)\]}]\s*[=∝]")
_AFTER = re.compile(r"(?=[,;]| and |$)")
_LONGEST_LIST = 200  # characters


def read_discrete(discrete: object) -> Flags | None:
    """Whether x and y were said to be whole. None leaves it to the formula."""
    match discrete:
        case None:
            return None
        case bool():
            return discrete, discrete
        case str() if discrete in _SPELLINGS:
            return _SPELLINGS[discrete]
        case (bool() as x, bool() as y):
            return x, y
    raise checks.bad_setting("discrete", '"x", "y", True for both or False for neither', discrete)


def spelling(flags: Flags) -> str | bool:
    """What `read_discrete` reads as these."""
    return next((name for name, meant in _SPELLINGS.items() if meant == flags), flags[0])


def is_mass_function(text: str) -> bool:
    """Whether the text is headed P(X = x, Y = y)."""
    return bool(_HEAD.match(text))


def parse_plane(text: str, parameters: Mapping[str, float] | None = None) -> Formula:
    """A formula in x and y. A list such as "x = 0, 1, ..., n" is read as a condition."""
    if head := _HEAD.match(text):
        text = " " * head.end() + text[head.end() :]
    plain = text
    for lead in reversed(list(_LEAD.finditer(text))[:4]):
        plain = _as_condition(plain, lead)
    try:
        return parse(plain, variables=AXES, parameters=parameters)
    except InputError as error:
        if error.span and plain[: error.span[1]] != text[: error.span[1]]:
            error.span = None
        raise


def _as_condition(text: str, lead: re.Match[str]) -> str:
    before, after = text[: lead.start()], text[lead.end() :]
    if sum(map(before.count, "([{")) > sum(map(before.count, ")]}")) or not before.strip():
        return text
    ends = [found.start() for found in _AFTER.finditer(after) if found.start() <= _LONGEST_LIST]
    for end in reversed(ends):
        clause = f", x{after[:end]}"
        try:
            counting = find_counting(clause, clause)
        except InputError as error:  # Its place and its offers are those of the clause alone.
            raise InputError(error.code, error.message) from None
        if counting and counting.start == 0:
            names = re.findall("[xy]", lead["letters"])
            conditions = ", ".join(_condition(name, counting, clause) for name in names)
            return f"{before}, {conditions}{re.sub('^ *(;|and )', ',', after[end:])}"
    return text


def _condition(name: str, counting: Counting, clause: str) -> str:
    if counting.listed:
        return " or ".join(f"{name} == {value:.0f}" for value in counting.listed)
    ends = (("{1} <= {0}", counting.low), ("{0} <= {1}", counting.high))
    links = [link.format(name, clause[slice(*span)]) for link, span in ends if span]
    return " and ".join([*links, f"{name} == floor({name})"])


def surface_of(formula: Formula, log: bool, chosen: Flags | None) -> Surface:
    """A formula that is 0 off the whole numbers is summed over them, whatever was `chosen`."""
    x, y = chosen or Surface(formula, log).counted
    return Surface(
        formula, log, whole=(x or _on_integers(formula, 0), y or _on_integers(formula, 1))
    )


def _on_integers(formula: Formula, axis: int) -> bool:
    def on_line(node: Node) -> Node:
        """With the other coordinate held at no special value, and 0 for what is undefined."""
        if node == Symbol(AXES[1 - axis]):
            return Number(0.5)
        if isinstance(node, Number) and math.isnan(node.value):
            return Number(0.0)
        return map_children(node, on_line)

    values = {name: Number(value) for name, value in formula.parameters.items()}
    return is_on_integers(on_line(simplify(formula.tree, values)))


def notes(surface: Surface, chosen: Flags | None) -> list[str]:
    """Which coordinates are whole and why, and which are real although they look like counts."""
    reasons: dict[str, list[str]] = {}
    for axis, name in enumerate(AXES):
        if not surface.whole[axis]:
            why = "a real number, although the formula uses it as a count" * surface.counted[axis]
        elif chosen and chosen[axis]:
            why = "a whole number"
        elif surface.counted[axis] and not chosen:
            why = "a whole number, since the formula uses it as a count"
        else:
            why = "a whole number, since the formula is 0 between them"
        reasons.setdefault(why, []).append(name)
    return [
        f"{names[0] if len(names) == 1 else 'Each of x and y'} is taken as {why}."
        for why, names in reasons.items()
        if why
    ]
