"""Derivatives of simplified trees, and the places where they are not smooth."""

from collections.abc import Iterator

from samplers.core.findings import InputError
from samplers.formula.symbolic.algebra import (
    MINUS_ONE,
    ONE,
    TWO,
    ZERO,
    add,
    divide,
    multiply,
    piecewise,
    power,
    subtract,
)
from samplers.formula.symbolic.logarithms import call, grows_fast, logarithm
from samplers.formula.symbolic.simplifying import fill
from samplers.formula.tree import (
    Call,
    Comparison,
    Node,
    Number,
    Piecewise,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    letters,
    walk,
)
from samplers.formula.vocabulary.primitives import LOG_SUM, PRIMITIVES

#: The functions that cannot be differentiated in every argument.
_WITH_ORDER = [name for name, function in PRIMITIVES.items() if "" in function.derivatives]


def derivative(node: Node, variable: str) -> Node:
    """The derivative wherever there is one. Jumps are ignored."""

    def d(node: Node) -> Node:
        match node:
            case Symbol(name):
                return ONE if name == variable else ZERO
            case Sum(terms):
                return add(*map(d, terms))
            case Product(factors):
                # By halves, so that n factors give n log n nodes and not n².
                half = len(factors) // 2
                u, v = (
                    p[0] if len(p) == 1 else Product(p) for p in (factors[:half], factors[half:])
                )
                return add(multiply(d(u), v), multiply(u, d(v)))
            case Quotient(u, v):
                return subtract(over(d(u), v), over(multiply(u, d(v)), power(v, TWO)))
            case Power(u, n):
                du, dn = d(u), d(n)
                by_base = ZERO if du == ZERO else multiply(n, power(u, add(n, MINUS_ONE)), du)
                return add(by_base, ZERO if dn == ZERO else multiply(node, logarithm(u), dn))
            case Piecewise(cases, otherwise):
                return piecewise([(c, d(value)) for c, value in cases], d(otherwise))
            case Call("log", (Call("abs", (u,)),)):
                return over(d(u), u)
            case Call(name, terms) if name == LOG_SUM:
                return log_sum(node, terms)
            case Call(name, arguments):
                slopes = zip(PRIMITIVES[name].derivatives, map(d, arguments), strict=True)
                return add(*(chain(node, rule, slope) for rule, slope in slopes if slope != ZERO))
        return ZERO

    def over(u: Node, v: Node) -> Node:
        return ZERO if u == ZERO else divide(u, v)

    def chain(node: Call, rule: str, slope: Node) -> Node:
        if not rule:
            message = f"{node.name} cannot be differentiated in its order. Make that a constant."
            raise InputError("bad-formula", message)
        return multiply(fill(rule, node.arguments), slope)

    def log_sum(node: Node, terms: tuple[Node, ...]) -> Node:
        """The slopes of the terms, averaged by their shares of the sum."""
        shares = [call("exp", term) for term in terms]
        weighted = add(
            *(multiply(share, d(term)) for share, term in zip(shares, terms, strict=True))
        )
        return over(weighted, call("exp", node))

    return d(node)


def switches(tree: Node, variables: tuple[str, ...]) -> Iterator[Node]:
    """Trees whose zeros are where `tree` may jump, bend, peak or blow up. Some may repeat."""
    for node in walk(tree):
        match node:
            case Comparison("==", left, Call("floor", (right,))) if left == right:
                pass
            case Comparison(_, left, right):
                yield subtract(left, right)
            case Quotient(_, part) | Power(part, _):
                yield part
            case Product(factors):
                yield from (factor for factor in factors if isinstance(factor, Sum | Symbol))
            case Call(name, arguments) if name in PRIMITIVES and letters(node):
                yield from (fill(rule, arguments) for rule in PRIMITIVES[name].switches)
        if isinstance(node, Sum) and len(variables) == 1:
            yield from (derivative(part, variables[0]) for part in _peaked(node))


def _peaked(node: Sum) -> Iterator[Node]:
    """Parts of a sum whose peak no other switch shows.

    One is an exponent that is written out, as 200x - x^2 is. Another is the log of a component
    such as x^900 exp(-x), which the other components may hide from a scan.
    """
    if _is_expanded_polynomial(node):
        yield node
    for term in node.terms:
        parts = list(walk(term))
        ordered = any(isinstance(p, Call) and p.name in _WITH_ORDER for p in parts)
        repeats = sum(isinstance(part, Symbol) for part in parts) > 1
        if repeats and len(parts) < 100 and grows_fast(term) and not ordered:
            yield logarithm(term, absolute=True)


def _is_expanded_polynomial(node: Sum) -> bool:
    varying = sum(not isinstance(term, Number) for term in node.terms)
    parts = list(walk(node))
    plain = all(isinstance(p, Number | Symbol | Sum | Product | Quotient | Power) for p in parts)
    return plain and varying > 1 and len(parts) < 60
