"""Logarithms of simplified trees, taken apart so that no product is ever formed."""

import math

from samplers.formula.parsing.calls import is_condition
from samplers.formula.symbolic.algebra import (
    MINUS_ONE,
    ONE,
    ZERO,
    add,
    compare,
    divide,
    fold,
    multiply,
    negate,
    piecewise,
)
from samplers.formula.tree import (
    Call,
    Node,
    Number,
    Piecewise,
    Power,
    Product,
    Quotient,
    Sum,
    children,
    walk,
)
from samplers.formula.vocabulary.primitives import LOG_SUM, PRIMITIVES


def call(name: str, *arguments: Node) -> Node:
    """A primitive's call, simplified. Most of the rules concern logarithms."""
    if name in ("min", "max") and len(arguments) > 2:
        half = len(arguments) // 2
        parts = (arguments[:half], arguments[half:])
        return call(name, *(call(name, *part) if part[1:] else part[0] for part in parts))
    node = fold(Call(name, arguments))
    match node:
        case Call("log", (u,)):
            return logarithm(u)
        case Call("log1p", (u,)) if grows_fast(u) and is_nonnegative(u):
            return Call(LOG_SUM, (logarithm(u), ZERO))
        case Call("log2" | "log10", (Sum((u, Number(1))),)):
            return divide(call("log1p", u), Number(math.log(int(name[3:]))))
        case Call("abs", (u,)) if is_nonnegative(u):
            return u
        case Call("xlogy", (Number() as weight, u)):
            return multiply(weight, logarithm(u))
        case Call("xlogy", (u, Number(value))) if value > 0:
            return multiply(Number(math.log(value)), u)
    return node


def is_nonnegative(node: Node) -> bool:
    """Whether `node` is sure not to be negative wherever it is defined."""
    match node:
        case Number(value):
            return not value < 0
        case Sum() | Product() | Quotient():
            return all(map(is_nonnegative, children(node)))
        case Power(base, exponent):
            return (isinstance(exponent, Number) and exponent.value % 2 != 1) or is_nonnegative(
                base
            )
        case Piecewise(cases, otherwise):
            return is_nonnegative(otherwise) and all(is_nonnegative(value) for _, value in cases)
        case Call("max", arguments):
            return any(map(is_nonnegative, arguments))
        case Call(name):
            return name in PRIMITIVES and PRIMITIVES[name].nonnegative
    return is_condition(node)


def grows_fast(node: Node) -> bool:
    """Whether `node` has a factor that leaves the range of floats at everyday arguments."""
    match node:
        case Sum() | Product() | Quotient() | Piecewise():
            return any(map(grows_fast, children(node)))
        case Power(base, exponent):
            return not isinstance(exponent, Number) or abs(exponent.value) > 50 or grows_fast(base)
    return isinstance(node, Call) and node.name in ("exp", "gamma")


def logarithm(node: Node, *, absolute: bool = False) -> Node:
    """log(node), or log|node|, with products turned into sums."""
    if isinstance(node, Piecewise):
        cases = [(c, logarithm(value, absolute=absolute)) for c, value in node.cases]
        return piecewise(cases, logarithm(node.otherwise, absolute=absolute))
    if is_condition(node):
        return Piecewise(((node, ZERO),), Number(-math.inf))
    terms, signed = _split_log(node)
    rest = multiply(*signed)
    if absolute:
        rest = call("abs", rest)
    if isinstance(rest, Sum) and rest.terms[-1] == ONE:
        return add(*terms, Call("log1p", (add(*rest.terms[:-1]),)))
    return add(*terms, fold(Call("log", (rest,))))


def sign(node: Node) -> Node:
    """The sign of `node`, wherever it is defined and not 0."""
    if is_nonnegative(node):
        return ONE
    if isinstance(node, Piecewise):
        return piecewise([(c, sign(value)) for c, value in node.cases], sign(node.otherwise))
    # A denominator of 0 counts as positive, as it does in a division.
    signed = multiply(*_split_log(node)[1])
    return piecewise([(compare("<", signed, ZERO), MINUS_ONE)], ONE)


def _split_log(node: Node) -> tuple[list[Node], list[Node]]:
    """Terms and factors with node = exp(sum of terms) * product of factors.

    Whatever may be negative stays among the factors, since two negatives make a positive.
    """
    match node:
        case Number(value) if value > 0:
            return [Number(math.log(value))], []
        case Call("exp", (u,)):
            return [u], []
        case Call("gamma", (u,)):
            return [call("lgamma", u)], [call("gammasgn", u)]
        case Call("abs", (u,)) if isinstance(u, Product | Quotient | Power):
            return [logarithm(u, absolute=True)], []
        case Product(factors):
            parts = [_split_log(factor) for factor in factors]
            if any(rest not in ([], [ONE]) for _, rest in parts):
                # 0 times a negative number has a logarithm, which the two apart have not.
                pairs = zip(factors, parts, strict=True)
                parts = [([], [f]) if _has_flat_zero(f) else part for f, part in pairs]
            return [t for terms, _ in parts for t in terms], [f for _, rest in parts for f in rest]
        case Quotient(numerator, denominator):
            (terms, above), (others, below) = _split_log(numerator), _split_log(denominator)
            terms += map(negate, others)
            return terms, [divide(multiply(*above), multiply(*below))]
        case Power(base, Number(n)) if math.isfinite(n):
            if n % 2 != 1 or is_nonnegative(base):
                return [multiply(Number(n), logarithm(base, absolute=n % 2 == 0))], []
            if _is_small(base):
                # An odd power keeps one factor for its sign.
                one = math.copysign(1, n)
                size = multiply(Number(n - one), logarithm(base, absolute=True))
                return [size], [base if n > 0 else divide(ONE, base)]
        case Power(Number(value), exponent) if 0 < value < math.inf:
            return [multiply(Number(math.log(value)), exponent)], []
        case Sum(terms) if grows_fast(node) and is_nonnegative(node):
            return [fold(Call(LOG_SUM, tuple(map(logarithm, terms))))], []
        case Sum((*rest, Number(1))) if is_nonnegative(node):
            return [Call("log1p", (add(*rest),))], []
        case Piecewise() if is_nonnegative(node):
            return [logarithm(node)], []
    if is_nonnegative(node) and not isinstance(node, Number):
        return [fold(Call("log", (node,)))], []
    return [], [node]


def _has_flat_zero(node: Node) -> bool:
    """Whether `node` may be 0 along a whole interval."""
    if isinstance(node, Call) and node.name != "abs":
        return node.name in ("max", "min", "floor", "ceil", "round")
    return (
        isinstance(node, Piecewise)
        or is_condition(node)
        or any(map(_has_flat_zero, children(node)))
    )


def _is_small(node: Node) -> bool:
    """Whether `node` is cheap to repeat."""
    return all(count < 30 for count, _ in enumerate(walk(node)))
