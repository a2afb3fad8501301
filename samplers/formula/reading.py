"""Reading a whole text: its support clause, its variables, and whether it names laws."""

import math
import re
from dataclasses import dataclass, replace
from functools import lru_cache

from samplers.findings import InputError
from samplers.formula.brackets import pair_up
from samplers.formula.building import Builder
from samplers.formula.calls import call
from samplers.formula.grammar import MAX_LEVELS, Phrase, structure
from samplers.formula.mistakes import mistake, mistake_in, too_deep
from samplers.formula.names import DENSITY_OF_LAW
from samplers.formula.spelling import even_out
from samplers.formula.tokens import Scanner, Token
from samplers.formula.tree import (
    Comparison,
    Law,
    Logic,
    Negative,
    Node,
    Number,
    On,
    Product,
    Quotient,
    Sum,
    Symbol,
    Table,
    children,
    has_law,
    letters,
    map_children,
    substitute,
    walk,
)

_FUNCTION_OF_LAW = {"exponential": ("exp", 1), "gamma": ("gamma", 1), "beta": ("beta", 2)}


@dataclass(frozen=True)
class Reading:
    tree: Node
    notes: tuple[str, ...]


@lru_cache(maxsize=512)
def read(
    text: str, variables: tuple[str, ...], *, laws: bool = False, given: tuple[str, ...] = ()
) -> Reading:
    """The tree of `text` in `variables`. The letters that are `given` values are never variables.

    With `laws`, a text without a variable may name laws.
    """
    spelling = even_out(text, variables)
    names = _declared(spelling.declared, variables)
    tokens = _tokens(text, spelling.plain, tuple(names))
    notes: list[str] = []
    if not spelling.declared and variables and not _mentions(tokens, variables):
        if laws and has_law(tree := _build(text, tokens, variables, laws=True).tree):
            return Reading(tree, ())
        if (letter := _implied_variable(text, tokens, variables, given)) is not None:
            names = {letter: variables[0]}
            tokens = _tokens(text, spelling.plain, (letter,))
    reading = _build(text, tokens, tuple(names), laws=laws)
    body = reading.tree.body if isinstance(reading.tree, On) else reading.tree
    if has_law(reading.tree) and (not laws or names.keys() & letters(body)):
        raise _misplaced_law(text, reading.tree, variables)
    for old, new in names.items():
        if old != new:
            if new not in names and new in letters(reading.tree):
                span = next(token.span for token in tokens if token.value == new)
                raise mistake(text, span, f"the variable is {old}, so rename this letter")
            notes.append(f"{old} was read as the variable {new}.")
    tree = substitute(reading.tree, {old: Symbol(new) for old, new in names.items()})
    if isinstance(tree, On) and notes and not spelling.declared:
        tree = replace(tree, text=f"f({next(iter(names))}) = {tree.text}")
    return Reading(tree, tuple(dict.fromkeys((*notes, *reading.notes))))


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


def _tokens(text: str, plain: str, variables: tuple[str, ...]) -> list[Token]:
    return pair_up(text, Scanner(text, plain, variables).tokens, variables)


def _mentions(tokens: list[Token], variables: tuple[str, ...]) -> bool:
    return any(token.kind == "NAME" and token.value in variables for token in tokens)


def _declared(declared: tuple[str, ...], variables: tuple[str, ...]) -> dict[str, str]:
    """The variables as the text calls them -> as the caller does."""
    declared = tuple(re.sub(r"(?<=[a-z])(?=[0-9]+$)", "_", name) for name in declared)
    lowered = {name.lower() for name in declared}
    if not declared or lowered >= set(variables) or lowered <= set(variables):
        return dict(zip(variables, variables, strict=True))
    return dict(zip(declared, variables, strict=False))


def _implied_variable(
    text: str, tokens: list[Token], variables: tuple[str, ...], given: tuple[str, ...]
) -> str | None:
    """In a text without x, a lone free letter is the variable. Among several we do not guess."""
    free = {t.value: t for t in reversed(tokens) if t.kind == "NAME" and t.value not in given}
    names = list(dict.fromkeys(token.value for token in tokens if token.value in free))
    if len(names) == len(variables) == 1:
        return names[0]
    if not names:
        return None
    _build(text, tokens, variables, laws=False)  # Any other mistake is reported first.
    likely = [name for name in ("t", "z", "y", "k", "theta", "u", "r", "n") if name in names]
    if len(variables) > 1:
        likely = names
    head = ", ".join((likely or names)[: len(variables)])
    problem = f"there is no {' or '.join(variables)}, so say which letter is the variable"
    span = free[(likely or names)[0]].span
    raise mistake_in(text, span, problem, f"f({head}) = {text.strip()}")


def _build(text: str, tokens: list[Token], variables: tuple[str, ...], *, laws: bool) -> Reading:
    whole = structure(text, tokens)
    body, clause = _split_clause(whole, Builder(text, variables))
    laws = laws and not _mentions([t for t in tokens if t.end <= body[-1].end], variables)
    builder = Builder(text, variables, laws=laws)
    span = (body[0].start, body[-1].end)
    tree = builder.node(body[0]) if len(body) == 1 else builder.cases(body, span)
    _check_depth(tree)
    if laws:
        outside = letters(_without_laws(tree))
        tree = _settle_laws(text, tree, allowed=True, lettered=bool(outside))
    if clause is not None:
        _check_depth(clause)
        if set(variables) & {*letters(clause.low), *letters(clause.high)}:
            problem = "the ends of a support cannot depend on the variable"
            raise mistake(text, (span[1], whole.end), problem)
        after = next(token for token in tokens if token.start >= span[1] and token.end > span[1])
        tree = replace(clause, body=tree, text=text[: after.start].rstrip(" ,"))
    return Reading(tree, tuple(builder.notes))


def _split_clause(whole: Phrase, builder: Builder) -> tuple[list[Phrase], On | None]:
    """The items before a support clause, and that clause."""
    items: list[Phrase] = whole.parts[0].parts[::2]
    variables = tuple(builder.variables)
    if len(whole.parts) == 3:
        if len(variables) != 1:
            problem = "“on” needs one variable; multiply by a condition such as (x > 0)"
            raise mistake(builder.text, whole.parts[1].span, problem)
        return items, On(Number(1), *builder.interval(whole.parts[2]))
    parts = items[0].parts[::2] if len(items) == 1 and items[0].rule == "case" else items
    if (
        len(parts) == 2
        and len(variables) == 1
        and parts[1].rule in ("comparison", "member", "both")
    ):
        if parts[0].rule != "comparison" and (on := bounds(builder.node(parts[1]), variables[0])):
            return parts[:1], on
    return items, None


def _check_depth(tree: Node) -> None:
    level = {id(tree): tree}
    for _ in range(MAX_LEVELS + 1):
        level = {id(child): child for node in level.values() for child in children(node)}
        if not level:
            return
    raise too_deep()


def _without_laws(node: Node) -> Node:
    return Number(1) if isinstance(node, Law) else map_children(node, _without_laws)


def _settle_laws(text: str, node: Node, *, allowed: bool, lettered: bool) -> Node:
    """Turn exp, gamma and beta back into functions wherever a law would make no sense.

    A law can be shifted, scaled and mixed. With free letters about, it needs its capital.
    """

    def settle(part: Node, allowed: bool) -> Node:
        return _settle_laws(text, part, allowed=allowed, lettered=lettered)

    match node:
        case Law(name, arguments, named, span):
            node = map_children(node, lambda part: settle(part, False))
            word = text[slice(*span)].lstrip("\\").lower()
            function, count = _FUNCTION_OF_LAW.get(name, ("", 0))
            if not function or named or len(arguments) != count or word.startswith(("expo", "ga(")):
                return node
            capital = text[span[0]] in "EGB"
            if allowed and (capital or not (lettered or (count == 1 and letters(node)))):
                return node
            return call(text, span, function, list(children(node)), [])
        case Sum() | Negative():
            return map_children(node, lambda part: settle(part, allowed))
        case Quotient(numerator, denominator):
            return Quotient(settle(numerator, allowed), settle(denominator, False))
        case Product(factors):
            settled = [settle(factor, False) for factor in factors]
            if allowed and not any(map(has_law, settled)):
                last = max((i for i, f in enumerate(factors) if has_law(f)), default=None)
                if last is not None:
                    settled[last] = settle(factors[last], True)
            return Product(tuple(settled))
    return map_children(node, lambda part: settle(part, False))


def _misplaced_law(text: str, tree: Node, variables: tuple[str, ...]) -> InputError:
    law = next(node for node in walk(tree) if isinstance(node, Law | Table))
    problem = "a named law cannot be part of a formula"
    function = DENSITY_OF_LAW.get(law.name) if isinstance(law, Law) else None
    if function is None or not variables:
        return mistake(text, law.span, problem)
    inside = re.sub(r"^[^(]*\(?|\)$", "", text[slice(*law.span)])
    inside = re.sub(r"[;|]", ",", inside)
    if variables[0] not in letters(law):
        inside = f"{variables[0]}, {inside}".rstrip(", ")
    return mistake(text, law.span, f"{problem}; use its density", f"{function}({inside})")
