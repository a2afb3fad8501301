"""Evaluating a simplified tree at one point, fast enough for a Markov chain's loop.

The tree becomes nested closures over `math`. Each returns a value that can be trusted or raises,
and then the array form, which handles any magnitude, answers for that point.
"""

import math
from collections.abc import Callable
from math import exp, log
from operator import itemgetter
from typing import Any

from samplers.formula.forms.arrays import COMPARISONS
from samplers.formula.symbolic.quadratics import LARGE, SMALL, as_line, as_parabola, scaled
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
    walk,
)
from samplers.formula.vocabulary.primitives import LOG_SUM, PRIMITIVES

#: Takes the point: a float for one variable, and a tuple for more.
Closure = Callable[[Any], float]

_TINY, _HUGE = 1e-250, 1e250
_STEPPED = ("floor", "ceil", "round", "mod", "sign")


def scalar_form(
    tree: Node, variables: tuple[str, ...], careful: Callable[..., Any]
) -> Callable[..., float]:
    """The tree as a function of floats. `careful` is its array form."""
    fast = _Closures(variables).of(tree)

    def of_one(x: float) -> float:
        x = float(x)
        if SMALL < abs(x) < LARGE or x == 0:
            try:
                return fast(x)
            except (ArithmeticError, ValueError):
                pass
        return float(careful(x))

    def of_two(x: float, y: float) -> float:
        x, y = float(x), float(y)
        if (SMALL < abs(x) < LARGE or x == 0) and (SMALL < abs(y) < LARGE or y == 0):
            try:
                return fast((x, y))
            except (ArithmeticError, ValueError):
                pass
        return float(careful(x, y))

    if len(variables) == 1:
        return _normal_mixture(tree, of_one) or of_one
    return of_two if len(variables) == 2 else lambda *point: float(careful(*point))


def _normal_mixture(tree: Node, general: Closure) -> Closure | None:
    """The log of a sum of normal curves, in one call, as one would write it by hand."""
    weight = 0.0
    match tree:
        case Sum((rest, Number(weight))):
            tree = rest
    if not (isinstance(tree, Call) and tree.name == LOG_SUM):
        return None
    bells = [bell for term in tree.arguments if (bell := as_parabola(term)) and bell.bend < 0]
    if len(bells) < len(tree.arguments):
        return None
    top = max(bell.height for bell in bells)
    curves = [(exp(height - top), bend, centre) for bend, centre, height in bells]
    top += weight
    (v, a, m), (w, b, n) = curves[:2]

    def two(x: float) -> float:
        if -1e40 < x < 1e40:
            d, e = x - m, x - n
            total = v * exp(a * d * d) + w * exp(b * e * e)
            if total > 1e-290:
                return top + log(total)
        return general(x)

    def many(x: float) -> float:
        total = 0.0
        if -1e40 < x < 1e40:
            for weight, bend, centre in curves:
                d = x - centre
                total += weight * exp(bend * d * d)
        return top + log(total) if total > 1e-290 else general(x)

    return two if len(curves) == 2 else many


def _checked(value: float, exact_zero: bool) -> float:
    """Pass on a value out of range only if no overflow or underflow can have made it."""
    if value != value or (value == 0 and exact_zero):
        return value
    raise OverflowError


def _checked_sum(total: float, *terms: float) -> float:
    """Pass on an infinite sum only if a term was infinite, as log(0) is."""
    return total if any(map(math.isinf, terms)) else _checked(total, False)


class _Closures:
    """With `exact`, every operation is rounded as typed, as comparisons and steps need."""

    def __init__(self, variables: tuple[str, ...], *, exact: bool = False) -> None:
        self.variables, self.exact = variables, exact

    def strictly(self, node: Node) -> Closure:
        return _Closures(self.variables, exact=True).of(node)

    def of(self, node: Node) -> Closure:
        if not self.exact and not isinstance(node, Symbol) and (fused := self.fused(node)):
            return fused
        match node:
            case Number(value):
                number = float(value)
                return lambda _: number
            case Symbol(name):
                return float if len(self.variables) == 1 else itemgetter(self.variables.index(name))
            case Sum(terms):
                return self.sum(terms)
            case Product(factors):
                return self.product(factors)
            case Quotient(above, below):
                return _quotient(self.of(above), self.of(below))
            case Power(base, exponent):
                return self.power(base, exponent)
            case Comparison() | Logic():
                holds = self.condition(node)
                return lambda p: 1.0 if holds(p) else 0.0
            case Piecewise(cases, otherwise):
                return _cases(
                    [(self.condition(c), self.of(v)) for c, v in cases], self.of(otherwise)
                )
            case Call(name, arguments):
                return self.call(name, arguments)
        raise TypeError(f"{type(node).__name__} is not part of a simplified tree")

    def fused(self, node: Node) -> Closure | None:
        """One closure for a whole line or parabola."""
        line, curve = as_line(node), as_parabola(node)
        if line is None and curve is None:
            return None
        i = self.variables.index(next(n.name for n in walk(node) if isinstance(n, Symbol)))
        alone = len(self.variables) == 1
        if curve is not None:
            bend, centre, height = curve
            if alone:
                return lambda x: height + bend * (d := x - centre) * d
            return lambda p: height + bend * (d := p[i] - centre) * d
        slope, root = line or (0.0, 0.0)
        return (lambda x: slope * (x - root)) if alone else lambda p: slope * (p[i] - root)

    def sum(self, terms: tuple[Node, ...]) -> Closure:
        shift = 0.0
        if isinstance(last := terms[-1], Number):
            terms, shift = terms[:-1], float(last.value)
        weighted = ((1.0, term) if self.exact else scaled(term) for term in terms)
        parts = [(weight, self.of(term)) for weight, term in weighted]
        (a, f), (b, g) = parts[0], parts[-1]

        def one(p: Any) -> float:
            total = a * (u := f(p)) + shift
            return total if -1e250 < total < 1e250 else _checked_sum(total, u)

        def two(p: Any) -> float:
            total = a * (u := f(p)) + b * (v := g(p)) + shift
            return total if -1e250 < total < 1e250 else _checked_sum(total, u, v)

        def many(p: Any) -> float:
            total = 0.0
            for weight, term in parts:
                before = total
                total += weight * (u := term(p))
                if not -1e250 < total < 1e250:
                    _checked_sum(total, before, u)
            return total + shift

        return one if len(parts) == 1 else two if len(parts) == 2 else many

    def product(self, factors: tuple[Node, ...]) -> Closure:
        first, *rest = map(self.of, factors)

        def product(p: Any) -> float:
            total = first(p)
            for factor in rest:
                value = factor(p)
                result = total * value
                if not _TINY < abs(result) < _HUGE:
                    _checked(result, total == 0 or value == 0)
                total = result
            return total

        return product

    def power(self, base: Node, exponent: Node) -> Closure:
        f, g = self.of(base), self.of(exponent)

        def square(p: Any) -> float:
            value = f(p)
            result = value * value
            return result if 1e-250 < result < 1e250 else _checked(result, value == 0)

        def general(p: Any) -> float:
            value, n = f(p), g(p)
            if value < 0 and n % 1 > 0:
                return math.nan
            result = math.pow(value, n)
            return result if _TINY < abs(result) < _HUGE else _checked(result, value == 0)

        return square if exponent == Number(2) else general

    def condition(self, node: Node) -> Callable[[Any], Any]:
        match node:
            case Comparison(operator, left, right):
                holds, f, g = COMPARISONS[operator], self.strictly(left), self.strictly(right)
                if isinstance(right, Number):
                    bound = right.value
                    return lambda p: holds(f(p), bound)
                return lambda p: holds(f(p), g(p))
            case Logic(operator, operands):
                tests = [self.condition(operand) for operand in operands]
                first, last = tests[0], tests[-1]
                if operator == "not":
                    return lambda p: not first(p)
                if operator == "and" and len(tests) == 2:
                    return lambda p: first(p) and last(p)
                combine = all if operator == "and" else any
                return lambda p: combine(test(p) for test in tests)
        return self.of(node)

    def call(self, name: str, arguments: tuple[Node, ...]) -> Closure:
        parts = list(map(self.strictly if name in _STEPPED else self.of, arguments))
        if name == LOG_SUM:
            return _log_sum(parts)
        primitive, f, g = PRIMITIVES[name], parts[0], parts[-1]
        function = primitive.scalar
        if name == "log":
            return lambda p: log(u) if (u := f(p)) > 0 else function(u)
        if primitive.log is None:
            return (lambda p: function(f(p))) if len(parts) == 1 else lambda p: function(f(p), g(p))
        unary = len(parts) == 1

        def watched(p: Any) -> float:
            result = function(f(p)) if unary else function(f(p), g(p))
            if _TINY < abs(result) < _HUGE:
                return result
            raise OverflowError

        return watched


def _quotient(f: Closure, g: Closure) -> Closure:
    def quotient(p: Any) -> float:
        above = f(p)
        result = above / g(p)
        return result if _TINY < abs(result) < _HUGE else _checked(result, above == 0)

    return quotient


def _cases(cases: list[tuple[Callable[[Any], Any], Closure]], otherwise: Closure) -> Closure:
    if len(cases) == 1:
        holds, value = cases[0]
        return lambda p: value(p) if holds(p) else otherwise(p)

    def first_that_holds(p: Any) -> float:
        for holds, value in cases:
            if holds(p):
                return value(p)
        return otherwise(p)

    return first_that_holds


def _log_sum(terms: list[Closure]) -> Closure:
    first, *rest = terms

    def log_sum(p: Any) -> float:
        total = first(p)
        for term in rest:
            value = term(p)
            if value > total:
                total, value = value, total
            if value != total:
                total += math.log1p(exp(value - total))
            else:
                total += log(2)
        return total if abs(total) > _TINY else _checked(total, value == -math.inf)

    return log_sum
