"""Recognising lines and parabolas, which the scalar form evaluates in one step."""

from typing import NamedTuple

from samplers.formula.symbolic.algebra import split_weight
from samplers.formula.tree import Node, Number, Power, Product, Quotient, Sum, Symbol

#: With points and coefficients between these sizes, a line or parabola cannot overflow.
SMALL, LARGE = 1e-40, 1e40


class Line(NamedTuple):
    """slope * (x - root)"""

    slope: float
    root: float


class Parabola(NamedTuple):
    """height + bend * (x - centre)²"""

    bend: float
    centre: float
    height: float


def _moderate(*numbers: float) -> bool:
    return all(number == 0 or SMALL < abs(number) < LARGE for number in numbers)


def scaled(node: Node) -> tuple[float, Node]:
    """`node` as a moderate number times the rest."""
    match node:
        case Quotient(above, Number(divisor)) if divisor and _moderate(divisor):
            weight, rest = scaled(above)
            weight /= divisor
        case Product():
            weight, rest = split_weight(node)
        case _:
            return 1.0, node
    return (weight, rest) if _moderate(weight) else (1.0, node)


def as_line(node: Node) -> Line | None:
    weight, node = scaled(node)
    match node:
        case Symbol():
            return Line(weight, 0.0)
        case Sum((term, Number(shift))) if line := as_line(term):
            line = Line(weight * line.slope, line.root - shift / line.slope)
            return line if _moderate(*line) else None
    return None


def as_parabola(node: Node) -> Parabola | None:
    weight, node = scaled(node)
    match node:
        case Power(base, Number(2)) if line := as_line(base):
            curve = Parabola(weight * line.slope**2, line.root, 0.0)
        case Sum((term, Number(shift))) if inner := as_parabola(term):
            curve = Parabola(weight * inner.bend, inner.centre, weight * (inner.height + shift))
        case _:
            return None
    return curve if _moderate(*curve) else None
