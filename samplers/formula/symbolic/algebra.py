"""Building simplified trees: constants folded, and indicators made cases.

The rules keep a formula undefined where it was, with one exception that is meant: an indicator
or a constant that is 0 makes its product 0, whatever the other factors are.

A simplified tree has no Negative, its only calls are to primitives, and its conditions are all
Comparison or Logic nodes.
"""

import math
from collections.abc import Iterable

from samplers.core.findings import InputError
from samplers.formula.forms.arrays import constant
from samplers.formula.forms.extended_range import TINY
from samplers.formula.parsing.calls import is_condition
from samplers.formula.tree import (
    Call,
    Comparison,
    Logic,
    Node,
    Number,
    Piecewise,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    children,
    walk,
)

ZERO, ONE, MINUS_ONE, TWO = Number(0), Number(1), Number(-1), Number(2)
UNDEFINED = Number(math.nan)


def fold(node: Node) -> Node:
    """A Number if `node` is constant, unless no float can hold it: 1000! stays as it is."""
    if any(isinstance(part, Symbol) for part in walk(node)):
        return node
    value, _, log = constant(node)
    if TINY < abs(value) < math.inf or math.isnan(log):
        return Number(value)
    if math.isfinite(log):
        return node
    parts = [constant(child) for child in children(node)]
    huge = any(abs(part.value) > 1e300 for part in parts)
    if huge and isinstance(node, Power | Call) and all(math.isfinite(part.log) for part in parts):
        message = "A constant in the formula is too extreme to compute, even as a logarithm."
        raise InputError("too-large", message + " Use smaller powers.")
    return Number(value + 0.0)


def add(*terms: Node) -> Node:
    flat = [part for term in terms for part in (term.terms if isinstance(term, Sum) else (term,))]
    numbers = [term.value for term in flat if isinstance(term, Number)]
    total = float(sum(numbers))
    if math.isinf(total) and all(map(math.isfinite, numbers)):
        return Sum(tuple(flat))
    rest = [term for term in flat if not isinstance(term, Number)]
    if total and len(rest) == 1 and (stable := _without_cancellation(total, rest[0])):
        return stable
    parts = (*rest, Number(total)) if total or not rest else tuple(rest)
    return parts[0] if len(parts) == 1 else fold(Sum(parts))


def _without_cancellation(number: float, term: Node) -> Node | None:
    """Sums such as 1 - exp(u), in a form that keeps its digits where it is close to 0."""
    weight, core = split_weight(term)
    if abs(weight) != abs(number):
        return None
    scale, opposed = Number(number), weight == -number
    match core:
        case Call("exp", (u,)) if opposed:
            return multiply(Number(weight), Call("expm1", (u,)))
        case Call("expm1", (u,)) if not opposed:
            return multiply(scale, Call("exp", (u,)))
        case Call("ndtr", (u,)) if opposed:
            return multiply(scale, Call("ndtr", (negate(u),)))
        case Call("cos", (u,)) if opposed:
            return multiply(scale, TWO, power(Call("sin", (divide(u, TWO),)), TWO))
        case Call("erf", (u,)):
            root = Number(-math.sqrt(2) if opposed else math.sqrt(2))
            return multiply(scale, TWO, Call("ndtr", (multiply(root, u),)))
        case Call("tanh", (u,)):
            growth = Call("exp", (multiply(Number(2 if opposed else -2), u),))
            return divide(multiply(scale, TWO), Sum((growth, ONE)))
        case Power(Call("tanh", (u,)), Number(2)) if opposed:
            return divide(scale, power(Call("cosh", (u,)), TWO))
        case Quotient(Number(1), Sum((Call("exp", (u,)), Number(1)))) if opposed:
            return divide(scale, Sum((Call("exp", (negate(u),)), ONE)))
    return None


def split_weight(node: Node) -> tuple[float, Node]:
    """`node` as a number times the rest."""
    match node:
        case Product((Number(weight), *rest)):
            return weight, rest[0] if len(rest) == 1 else Product(tuple(rest))
        case Quotient(Number(weight), below):
            return weight, Quotient(ONE, below)
    return 1.0, node


def negate(node: Node) -> Node:
    if isinstance(node, Sum):
        return add(*map(negate, node.terms))
    return multiply(MINUS_ONE, node)


def subtract(a: Node, b: Node) -> Node:
    return add(a, negate(b))


def multiply(*factors: Node) -> Node:
    return _ratio(factors, ())


def divide(a: Node, b: Node) -> Node:
    return _ratio((a,), (b,))


def _ratio(above: Iterable[Node], below: Iterable[Node]) -> Node:
    """One fraction, with its indicators taken out as a condition.

    A division stays one, because floor(x/49) is not floor(x * (1/49)) in floats.
    """
    sides: tuple[list[Node], list[Node]] = ([], [])
    guards: list[Node] = []
    waiting = [*((part, 0) for part in above), *((part, 1) for part in below)][::-1]
    while waiting:
        part, side = waiting.pop()
        match part:
            case Product(factors):
                waiting += [(factor, side) for factor in reversed(factors)]
            case Quotient(numerator, denominator) if not side:
                waiting += [(denominator, 1), (numerator, 0)]
            case Comparison() | Logic() if not side:
                guards.append(part)
            case Piecewise(((condition, value),), Number(0)) if not side:
                guards.append(condition)
                waiting.append((value, side))
            case _:
                sides[side].append(part)
    top, bottom = map(_gather, sides)
    if top == ZERO:
        return UNDEFINED if bottom == ZERO else ZERO
    steps = [part for part in sides[0] if isinstance(part, Sum | Piecewise) and _is_step(part)]
    if len(sides[0]) + len(sides[1]) > 1:
        guards += [g for step in steps if (g := Comparison("!=", step, ZERO)) not in _links(guards)]
    node = fold(top if bottom == ONE else Quotient(top, bottom))
    if not guards:
        return node
    guard = logic("and", guards)
    return guard if node == ONE else piecewise([(guard, node)], ZERO)


def _links(guards: list[Node]) -> list[Node]:
    chains = (g.operands if isinstance(g, Logic) and g.operator == "and" else (g,) for g in guards)
    return [link for chain in chains for link in chain]


def _is_step(node: Node) -> bool:
    """Whether `node` is an indicator in disguise, such as 1 - (x < 0)."""
    match node:
        case Sum(parts) | Product(parts):
            return all(map(_is_step, parts))
        case Piecewise(cases, otherwise):
            return all(isinstance(v, Number) for v in (otherwise, *(value for _, value in cases)))
    return isinstance(node, Number) or is_condition(node)


def _gather(factors: list[Node]) -> Node:
    """The product, with its numbers multiplied as far as floats allow."""
    weight = 1.0
    rest: list[Node] = []
    for factor in factors:
        if not isinstance(factor, Number):
            rest.append(factor)
        elif factor.value == 0:
            return ZERO
        elif TINY < abs(weight * factor.value) < math.inf:
            weight *= factor.value
        else:
            rest.append(factor)
    parts = (Number(weight), *rest) if weight != 1 or not rest else tuple(rest)
    return parts[0] if len(parts) == 1 else Product(parts)


def power(base: Node, exponent: Node) -> Node:
    if exponent == ONE:
        return base
    if exponent == ZERO or base == ONE:
        return ONE
    if isinstance(base, Number) and base.value == math.e:
        return fold(Call("exp", (exponent,)))
    return fold(Power(base, exponent))


def compare(operator: str, left: Node, right: Node) -> Node:
    return fold(Comparison(operator, left, right))


def _truth(node: Node) -> Node:
    return node if is_condition(node) else compare("!=", node, ZERO)


def logic(operator: str, operands: Iterable[Node]) -> Node:
    parts = [_truth(operand) for operand in operands]
    if operator == "not":
        return fold(Logic("not", tuple(parts)))
    decisive, idle = (ZERO, ONE) if operator == "and" else (ONE, ZERO)
    if decisive in parts:
        return decisive
    parts = [part for part in (_links(parts) if operator == "and" else parts) if part != idle]
    return Logic(operator, tuple(parts)) if len(parts) > 1 else parts[0] if parts else idle


def piecewise(cases: Iterable[tuple[Node, Node]], otherwise: Node) -> Node:
    kept = []
    for condition, value in cases:
        condition = _truth(condition)
        if condition == ONE:
            otherwise = value
            break
        if condition != ZERO:
            kept.append((condition, value))
    if isinstance(otherwise, Number) and all(value == otherwise for _, value in kept):
        return otherwise
    if len(kept) == 1 and kept[0][1] == ZERO:
        return Piecewise(((logic("not", [kept[0][0]]), otherwise),), ZERO)
    return Piecewise(tuple(kept), otherwise) if kept else otherwise
