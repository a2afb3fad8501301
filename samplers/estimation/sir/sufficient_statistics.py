"""Σᵢ log p(xᵢ | θ) from sufficient statistics, where the formula has them.

In an exponential family each term of log p is a function of x times a function of θ, so the sum
over the data can be taken once and for all. Nothing is approximated.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from samplers.core.runs import Floats
from samplers.formula import Formula
from samplers.formula.forms.arrays import array_form
from samplers.formula.symbolic.algebra import ONE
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
    letters,
)

OfTheta = Callable[[Floats], Floats]

#: A sum beyond this, or below its reciprocal, could hide an overflow in the factor beside it.
_LARGEST_SUM = 1e200


class _Inseparable(Exception):
    """x and θ are bound together, as in cos(x − θ)."""


def summed(likelihood: Formula, values: Floats, counts: Floats) -> OfTheta | None:
    """The log-likelihood at a cost that does not grow with the data, or None.

    Where it gives NaN or +inf, as for 0·log 0, only the sum term by term can tell.
    """
    try:
        with np.errstate(all="ignore"):
            return _Data(likelihood.variables, values, counts).guarded_sum(likelihood.log().tree)
    except _Inseparable:
        return None


class _Data:
    def __init__(self, variables: tuple[str, ...], values: Floats, counts: Floats) -> None:
        self.variables, self.values, self.counts = variables, values, counts
        self.x, self.theta = variables

    def guarded_sum(self, node: Node) -> OfTheta:
        """The sum of a log that may hold only under conditions, such as x ≥ 0 and θ > 0."""
        match node:
            case Piecewise(((condition, value),), Number(otherwise)) if not otherwise > -math.inf:
                holds, total = self._for_all(condition), self.guarded_sum(value)
                return lambda theta: np.where(holds(theta), total(theta), -np.inf)
        return self._sum(node)

    def _for_all(self, condition: Node) -> OfTheta:
        """1 where the condition holds for every observation, else 0."""
        if self.x not in letters(condition):
            return self._of_theta(condition)
        if self.theta not in letters(condition):
            holds = self._of_x(condition).all()
            return lambda theta: np.full_like(theta, holds)
        match condition:
            case Logic("and", operands):
                parts = [self._for_all(operand) for operand in operands]
                return lambda theta: np.prod([part(theta) for part in parts], axis=0)
            case Comparison("<" | "<=" | ">" | ">=", left, right):
                side, other = (left, right) if self.x in letters(left) else (right, left)
                if self.theta not in letters(side) and self.x not in letters(other):
                    sizes, test = self._of_x(side), array_form(condition, self.variables)
                    least, most = self.values[[sizes.argmin(), sizes.argmax()]]
                    return lambda theta: test(least, theta) * test(most, theta)
        raise _Inseparable

    def _sum(self, node: Node) -> OfTheta:
        """θ ↦ Σᵢ node(xᵢ, θ)."""
        if self.theta not in letters(node):
            total = self._total(self._of_x(node))
            return lambda theta: np.full_like(theta, total)
        if self.x not in letters(node):
            term, size = self._of_theta(node), self.counts.sum()
            return lambda theta: size * term(theta)
        match node:
            case Sum(terms):
                parts = [self._sum(term) for term in terms]
                return lambda theta: np.sum([part(theta) for part in parts], axis=0)
            case Product(factors):
                inside, outside = self._parted(factors, self.x)
                if len(inside) > 1 and self.theta in letters(Product(inside)):
                    raise _Inseparable
                factor = self._of_theta(Product((ONE, *outside)))
                rest = self._sum(Product(inside) if inside[1:] else inside[0])
                return lambda theta: factor(theta) * rest(theta)
            case Power(Sum(terms), Number(2)):
                return self._sum_of_squares(terms)
        return self._sum(self._expanded(node))

    def _expanded(self, node: Node) -> Node:
        """The same value as a sum or a product."""
        match node:
            case Quotient(above, below) if len(letters(below)) < 2:
                factors = above.factors if isinstance(above, Product) else (above,)
                return Product((*factors, Quotient(ONE, below)))
            case Power(Quotient(above, below), Number() as k):
                return Quotient(Power(above, k), Power(below, k))
            case Power(Product(factors), Number() as k):
                return Product(tuple(Power(factor, k) for factor in factors))
            case Call("xlogy", (weight, u)) | Call("log", (Power(u, weight),)):
                return Product((weight, _log(u)))
            case Call("log", (Product(factors),)):
                return Sum(tuple(map(_log, factors)))
            case Call("log", (Quotient(above, below),)):
                return Sum((_log(above), Product((Number(-1), _log(below)))))
        raise _Inseparable

    def _sum_of_squares(self, terms: Sequence[Node]) -> OfTheta:
        """Σ (aᵢ + b(θ))², taken about the mean of a so that no digits cancel."""
        of_theta, of_x = self._parted(terms, self.theta)
        if self.x in letters(Sum(of_theta)):
            raise _Inseparable
        a, b, size = self._of_x(Sum(of_x)), self._of_theta(Sum(of_theta)), self.counts.sum()
        centre = self._total(a) / size
        first, second = self._total(a - centre), self._total((a - centre) ** 2)

        def squares(theta: Floats) -> Floats:
            gap = centre + b(theta)
            return second + gap * (2 * first + size * gap)

        return squares

    @staticmethod
    def _parted(nodes: Sequence[Node], letter: str) -> tuple[tuple[Node, ...], tuple[Node, ...]]:
        """The nodes that have the letter, and the others."""
        having = tuple(node for node in nodes if letter in letters(node))
        return having, tuple(node for node in nodes if letter not in letters(node))

    def _total(self, terms: Floats) -> float:
        total = float(np.sum(terms * self.counts))
        if total and not 1 / _LARGEST_SUM < abs(total) < _LARGEST_SUM:
            raise _Inseparable
        return total

    def _of_x(self, node: Node) -> Floats:
        return array_form(node, (self.x,))(self.values)

    def _of_theta(self, node: Node) -> OfTheta:
        return array_form(node, (self.theta,))


def _log(node: Node) -> Node:
    return Call("log", (node,))
