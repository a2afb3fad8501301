"""Support clauses: "on (0, 1)", "for x > 0", "for x = 0, 1, 2, ..."."""

import math
import re
from dataclasses import dataclass

from samplers.formula.errors import Span, mistake, question
from samplers.formula.parsing.grammar import Phrase
from samplers.formula.parsing.tree_builder import Builder
from samplers.formula.tree import (
    NO_CASE,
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
    has_law,
    letters,
    walk,
)

_MASS_FUNCTIONS = ["dbinom", "dpois", "dgeom", "dnbinom", "dhyper"]
_MASS_FUNCTIONS += [f"{law}.pmf" for law in ("binom", "poisson", "geom", "nbinom")]
#: The functions of a count, and which of their arguments it is.
_OF_COUNTS = dict.fromkeys(("choose", "lchoose"), 1)
_OF_COUNTS |= dict.fromkeys(("factorial", "lfactorial", *_MASS_FUNCTIONS), 0)

_LEAD = r"(?:\bon\b|(?:,|\bfor\b|(?<= )(?P<open>\()) *(?P<letter>[A-Za-z]) *(?:=|\bin\b|∈|\\in\b))"
_END = r"-?(?:[0-9]+|[A-Za-z]+|∞|\\infty)"
_DOTS = r"(?:\.(?: ?\.){1,3}|…|⋯|\* ?\* ?\*|\\[lc]?dots)"
_COUNTING = tuple(
    re.compile(rf"(?:, *)?{_LEAD} *(?:\\?\{{ *)?{pattern} *(?:\\?\}} *)?(?(open)\) *)$")
    for pattern in (
        rf"(?P<low>{_END}) *(?:\.\.|:) *(?P<high>{_END})",
        rf"(?P<counted>(?P<low>-?[0-9]+)(?: *, *-?[0-9]+){{0,9}}) *(?:, *)?{_DOTS}"
        rf"(?: *,(?: *(?P<high>{_END}))?)?",
        r"(?P<listed>(?P<low>-?[0-9]+)(?: *, *-?[0-9]+)*(?: *,| +or|, *or) *(?P<high>-?[0-9]+))",
        r"(?:(?:the +)?integers|ℤ)",
        r"ℕ_?(?P<low>0)",
    )
)


@dataclass(frozen=True)
class Counting:
    """A clause that lists integers, by its place in the text. An end left out is infinite.

    `listed` holds the integers of a list that does not count up in ones.
    """

    start: int
    letter: str | None
    low: Span | None
    high: Span | None
    listed: tuple[float, ...] = ()


def find_counting(text: str, plain: str) -> Counting | None:
    """The clause of integers that ends the text, if there is one."""
    plain = plain.rstrip()
    if found := re.search(r"ℕ$", plain):
        problem = "ℕ may start at 0 or at 1, so list its first numbers"
        lists = ("{0, 1, ...}", "{1, 2, ...}")
        readings = {f"From {listed[1]}": text[: found.start()] + listed for listed in lists}
        raise question(text, found.span(), problem, readings, readings["From 1"])
    found = next(filter(None, (pattern.search(plain) for pattern in _COUNTING)), None)
    if found is None:
        return None
    parts = found.groupdict()
    if parts.get("listed") and not (parts["letter"] or "{" in found[0]):
        return None  # "on 0, 5" is more likely an interval.
    typed = parts.get("counted") or parts.get("listed") or ""
    listed = tuple(float(number) for number in re.findall("-?[0-9]+", typed))
    if all(number == listed[0] + i for i, number in enumerate(listed)):
        low, high = (found.span(end) if parts.get(end) else None for end in ("low", "high"))
        return Counting(found.start(), parts["letter"], low, high)
    if parts.get("listed"):
        return Counting(found.start(), parts["letter"], None, None, listed)
    problem = "a list must count up in ones; for gaps, multiply by, say, (x % 2 == 0)"
    raise mistake(text, found.span("counted"), problem)


def split_clause(whole: Phrase, builder: Builder) -> tuple[list[Phrase], On | None]:
    """The items before a support clause, and that clause."""
    items: list[Phrase] = whole.parts[0].parts[::2]
    variables = tuple(builder.variables)
    if len(whole.parts) == 3:
        if len(variables) != 1:
            problem = "“on” needs one variable; multiply by a condition such as (x > 0)"
            raise mistake(builder.text, whole.parts[1].span, problem)
        return items, On(Number(1), *builder.interval(whole.parts[2]))
    if len(items) == 1 and items[0].rule == "call" and items[0].parts[0].value == "truncated":
        return _truncation(items[0], builder)
    parts = items[0].parts[::2] if len(items) == 1 and items[0].rule == "case" else items
    if len(parts) != 2 or len(variables) != 1 or parts[0].rule == "comparison":
        return items, None
    is_condition = parts[1].rule in ("comparison", "member", "both")
    clause = bounds(builder.node(parts[1]), variables[0]) if is_condition else None
    return (parts[:1], clause) if clause else (items, None)


def _truncation(call: Phrase, builder: Builder) -> tuple[list[Phrase], On | None]:
    """Julia's truncated(law, low, high), whose ends may also be named `lower` and `upper`."""
    law, *limits = call.parts[1].items or [call]
    ends: dict[str, Node] = {"lower": Number(-math.inf), "upper": Number(math.inf)}
    keys = [
        limit.parts[0].value if limit.rule == "named" else key * (len(limits) == 2)
        for key, limit in zip(ends, limits, strict=False)
    ]
    if not limits or len(ends.keys() & keys) != len(limits) or not has_law(builder.node(law)):
        return [call], None
    for key, limit in zip(keys, limits, strict=True):
        ends[key] = builder.node(limit.parts[1] if limit.rule == "named" else limit)
    return [law], On(Number(1), ends["lower"], ends["upper"])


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
        case Comparison("==", Symbol(), Number(value)):
            return value % 1 == 0
        case Comparison("==", Symbol() as x, other):
            return other == Call("floor", (x,))
        case Comparison("==", Sum((Symbol(), Number(shift))) as shifted, other):
            return shift % 1 == 0 and other == Call("floor", (shifted,))
        case Logic("and", parts) | Product(parts):
            return any(map(is_on_integers, parts))
        case Sum(terms) | Logic("or", terms):
            return all(map(is_on_integers, terms))
        case Quotient(part, _):
            return is_on_integers(part)
        case Piecewise(cases, otherwise):
            nothing = isinstance(otherwise, Number) and otherwise.value == 0
            on_cases = all(any(map(is_on_integers, case)) for case in cases)
            return on_cases and (nothing or is_on_integers(otherwise))
    return False


def is_count(tree: Node, variable: str) -> bool:
    """Whether a typed tree takes its variable for a count, as x! and choose(n, x) do."""
    return any(
        isinstance(node, Call)
        and node.name in _OF_COUNTS
        and node.arguments[_OF_COUNTS[node.name]] == Symbol(variable)
        for node in walk(tree)
    )


def has_point_masses(tree: Node, variables: tuple[str, ...]) -> bool:
    """Whether a typed tree gives single points a value of their own, as x == 0 and dpois do."""

    def varies(node: Node) -> bool:
        if isinstance(node, Call) and node.name in ("floor", "ceil", "round", "trunc", "sign"):
            return False
        if isinstance(node, Symbol):
            return node.name in variables
        return not isinstance(node, Comparison) and any(map(varies, children(node)))

    for node in walk(tree):
        match node:
            case Comparison("==", left, right) if varies(left) or varies(right):
                return True
            case Call(name, (first, *_)) if name in _MASS_FUNCTIONS and varies(first):
                return True
    return False


def on_list(body: Node, listed: tuple[float, ...], variable: str) -> Node:
    """The body at the `listed` values, and 0 elsewhere."""
    among = tuple(Comparison("==", Symbol(variable), Number(value)) for value in listed)
    return Piecewise(((Logic("or", among), body),), NO_CASE)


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
    return Piecewise(((inside, tree.body),), NO_CASE)
