"""From the tree as typed to the simplified tree that is evaluated."""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import islice

from samplers.core.findings import InputError
from samplers.formula.parsing.parser import read
from samplers.formula.symbolic import algebra
from samplers.formula.symbolic.logarithms import call
from samplers.formula.tree import (
    Call,
    Comparison,
    Logic,
    Negative,
    Node,
    Number,
    Piecewise,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    children,
    letters,
    walk,
)
from samplers.formula.vocabulary.definitions import DEFINITIONS, PLACEHOLDERS

#: A definition may repeat its argument, so nested calls can grow exponentially.
MAX_NODES = 10_000


def simplify(node: Node, values: Mapping[str, Node], *, typed: bool = True) -> Node:
    """`node` simplified, with the simplified trees in `values` in place of their letters."""
    if isinstance(node, Number):
        return Number(float(node.value))
    if isinstance(node, Symbol):
        return values.get(node.name, node)
    parts = [simplify(child, values, typed=typed) for child in children(node)]
    if isinstance(node, Call) and node.name in DEFINITIONS:
        result = _defined(node, parts, typed)
    else:
        result = _rebuild(node, parts)
    if typed and next(islice(walk(result), MAX_NODES, None), None):
        message = "The formula is too large once its functions are written out. Nest fewer of them."
        raise InputError("too-large", message)
    return result


def fill(template: str, arguments: Sequence[Node]) -> Node:
    """One of our own formulas, with `arguments` in place of u, a, b, ..."""
    values = dict(zip(PLACEHOLDERS, arguments, strict=False))
    return simplify(_template(template), values, typed=False)


@cache
def _template(text: str) -> Node:
    return read(text, PLACEHOLDERS).tree


def _defined(node: Call, arguments: list[Node], typed: bool) -> Node:
    definition = DEFINITIONS[node.name]
    valid = fill(definition.valid, arguments) if definition.valid else algebra.ONE
    if valid != algebra.ZERO:
        return algebra.piecewise([(valid, fill(definition.body, arguments))], algebra.UNDEFINED)
    # A free letter's slider can still mend the call, so only fixed numbers are refused.
    if typed and not any(map(letters, node.arguments[1:])):
        raise InputError("bad-formula", f"{node.name} needs {definition.needs}.")
    return algebra.UNDEFINED


def _rebuild(node: Node, parts: list[Node]) -> Node:
    match node:
        case Negative():
            return algebra.negate(*parts)
        case Sum():
            return algebra.add(*parts)
        case Product():
            return algebra.multiply(*parts)
        case Quotient():
            return algebra.divide(*parts)
        case Power():
            return algebra.power(*parts)
        case Call(name):
            return call(name, *parts)
        case Comparison(operator):
            return algebra.compare(operator, *parts)
        case Logic(operator):
            return algebra.logic(operator, parts)
        case Piecewise():
            return algebra.piecewise(zip(parts[:-1:2], parts[1::2], strict=True), parts[-1])
    raise InputError("bad-formula", "A named law cannot stand where a number is needed.")
