"""Support clauses: "on (0, 1)", "for x > 0", "for x = 0, 1, 2, ..."."""

import math
import re
from dataclasses import dataclass

from samplers.formula.building import Builder
from samplers.formula.grammar import Phrase
from samplers.formula.mistakes import Span, mistake
from samplers.formula.tree import (
    Call,
    Comparison,
    Logic,
    Node,
    Number,
    On,
    Piecewise,
    Product,
    Quotient,
    Sum,
    Symbol,
    children,
    letters,
)

_LEAD = r"(?:\bon\b|(?:,|\bfor\b) *(?P<letter>[A-Za-z]) *(?:=|\bin\b|∈|\\in\b))"
_END = r"-?(?:[0-9]+|[A-Za-z]+|∞)"
_COUNTING = tuple(
    re.compile(rf"(?:, *)?{_LEAD} *(?:\\?\{{ *)?{pattern} *(?:\\?\}} *)?$")
    for pattern in (
        rf"(?P<low>{_END}) *\.\. *(?P<high>{_END})",
        r"(?P<counted>(?P<low>-?[0-9]+)(?: *, *-?[0-9]+){0,9}) *, *(?:\.\.\.|…|\\[lc]?dots)"
        rf"(?: *, *(?P<high>{_END}))?",
        r"(?:the +)?integers",
    )
)


@dataclass(frozen=True)
class Counting:
    """A clause that lists integers, by its place in the text. An end left out is infinite."""

    start: int
    letter: str | None
    low: Span | None
    high: Span | None


def find_counting(text: str, plain: str) -> Counting | None:
    """The clause of integers that ends the text, if there is one."""
    found = next(filter(None, (pattern.search(plain) for pattern in _COUNTING)), None)
    if found is None:
        return None
    parts = found.groupdict()
    listed = [float(number) for number in re.findall("-?[0-9]+", parts.get("counted") or "")]
    if any(number != listed[0] + i for i, number in enumerate(listed)):
        problem = "a list must count up in ones; for gaps, multiply by, say, (x % 2 == 0)"
        raise mistake(text, found.span("counted"), problem)
    low, high = (found.span(end) if parts.get(end) else None for end in ("low", "high"))
    return Counting(found.start(), parts["letter"], low, high)


def split_clause(whole: Phrase, builder: Builder) -> tuple[list[Phrase], On | None]:
    """The items before a support clause, and that clause."""
    items: list[Phrase] = whole.parts[0].parts[::2]
    variables = tuple(builder.variables)
    if len(whole.parts) == 3:
        if len(variables) != 1:
            problem = "“on” needs one variable; multiply by a condition such as (x > 0)"
            raise mistake(builder.text, whole.parts[1].span, problem)
        return items, On(Number(1), *builder.interval(whole.parts[2]))
    parts = items[0].parts[::2] if len(items) == 1 and items[0].rule == "case" else items
    if len(parts) != 2 or len(variables) != 1 or parts[0].rule == "comparison":
        return items, None
    is_condition = parts[1].rule in ("comparison", "member", "both")
    clause = bounds(builder.node(parts[1]), variables[0]) if is_condition else None
    return (parts[:1], clause) if clause else (items, None)


def bounds(condition: Node, variable: str) -> On | None:
    """The interval that a condition such as 0 < x <= 1 describes, if it describes one."""
    is_chain = isinstance(condition, Logic) and condition.operator == "and"
    ends: dict[bool, tuple[Node, bool]] = {}
    for link in children(condition) if is_chain else (condition,):
        if not isinstance(link, Comparison) or link.operator[0] not in "<>":
            return None
        on_left = link.left == Symbol(variable)
        end = link.right if on_left else link.left
        upper = on_left == (link.operator[0] == "<")
        if Symbol(variable) not in children(link) or variable in letters(end) or upper in ends:
            return None
        ends[upper] = (end, len(link.operator) == 1)
    low, strict_low = ends.get(False, (Number(-math.inf), False))
    high, strict_high = ends.get(True, (Number(math.inf), False))
    return On(Number(1), low, high, strict=(strict_low, strict_high))


def is_on_integers(node: Node) -> bool:
    """Whether a simplified tree has a condition that makes it 0 off the integers."""
    match node:
        case Comparison("==", Symbol() as x, other):
            return other == Call("floor", (x,))
        case Comparison("==", Sum((Symbol(), Number(shift))) as shifted, other):
            return shift % 1 == 0 and other == Call("floor", (shifted,))
        case Logic("and", parts) | Product(parts):
            return any(map(is_on_integers, parts))
        case Sum(terms):
            return all(map(is_on_integers, terms))
        case Quotient(part, _) | Piecewise(((part, _),), Number(0)) if is_on_integers(part):
            return True
        case Piecewise(((_, value),), Number(0)):
            return is_on_integers(value)
    return False


def as_cases(tree: On, variable: str) -> Node:
    """The body on its support, and 0 elsewhere."""
    x = Symbol(variable)
    below, above = ("<" if strict else "<=" for strict in tree.strict)
    links = [Comparison(below, tree.low, x)] * (tree.low != Number(-math.inf))
    links += [Comparison(above, x, tree.high)] * (tree.high != Number(math.inf))
    links += [Comparison("==", x, Call("floor", (x,)))] * tree.integers
    if not links:
        return tree.body
    inside = Logic("and", tuple(links)) if len(links) > 1 else links[0]
    return Piecewise(((inside, tree.body),), Number(0))
