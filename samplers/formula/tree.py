"""What a typed text means, as an immutable tree.

Sums and products are flat, so a tree is only as deep as its text is nested. Brackets leave no
node, a - b is Sum(a, Negative(b)), and nothing is simplified: "1/3" stays a Quotient.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Number:
    """A number. `name` is "pi" or "e" if it was typed as that constant."""

    value: float
    name: str = ""


#: The value where no case holds and none was typed: 0 for a density, -inf for its logarithm.
NO_CASE = Number(0.0, "no case")


@dataclass(frozen=True)
class Symbol:
    """A variable or a free letter, in ASCII: "x", "k", "mu", "x_0"."""

    name: str


@dataclass(frozen=True)
class Negative:
    operand: "Node"


@dataclass(frozen=True)
class Sum:
    terms: tuple["Node", ...]


@dataclass(frozen=True)
class Product:
    factors: tuple["Node", ...]


@dataclass(frozen=True)
class Quotient:
    numerator: "Node"
    denominator: "Node"


@dataclass(frozen=True)
class Power:
    base: "Node"
    exponent: "Node"


@dataclass(frozen=True)
class Call:
    """A function under its canonical name, with every argument in place."""

    name: str
    arguments: tuple["Node", ...]


@dataclass(frozen=True)
class Comparison:
    """1 where it holds and 0 elsewhere. `operator` is one of < <= > >= == !=."""

    operator: str
    left: "Node"
    right: "Node"


@dataclass(frozen=True)
class Logic:
    """`operator` is "and", "or" or "not". Any value but 0 counts as true."""

    operator: str
    operands: tuple["Node", ...]


@dataclass(frozen=True)
class Piecewise:
    """The value of the first (condition, value) case that holds."""

    cases: tuple[tuple["Node", "Node"], ...]
    otherwise: "Node"


@dataclass(frozen=True)
class Law:
    """A named law, such as Gamma(2, scale=3). Its arguments have not been checked.

    `name` is canonical ("normal" for N), and `span` is where the law stands in the text.
    """

    name: str
    arguments: tuple["Node", ...] = ()
    named: tuple[tuple[str, "Node"], ...] = ()
    span: tuple[int, int] = (0, 0)


@dataclass(frozen=True)
class Table:
    """A table of (value, probability) entries. Values left out count 0, 1, 2, ..."""

    entries: tuple[tuple["Node", "Node"], ...]
    span: tuple[int, int] = (0, 0)


@dataclass(frozen=True)
class On:
    """A support clause, "body on (low, high)" or "body for x > low". Only ever the root.

    `text` is the body as typed. `strict` marks the ends that were written with < or >, which
    matters on the integers. `integers` is set by a clause such as "on 0..10".
    """

    body: "Node"
    low: "Node"
    high: "Node"
    text: str = ""
    strict: tuple[bool, bool] = (False, False)
    integers: bool = False


Node = (
    Number
    | Symbol
    | Negative
    | Sum
    | Product
    | Quotient
    | Power
    | Call
    | Comparison
    | Logic
    | Piecewise
    | Law
    | Table
    | On
)


def children(node: Node) -> tuple[Node, ...]:
    """The nodes directly below `node`."""
    match node:
        case Number() | Symbol():
            return ()
        case Negative(operand):
            return (operand,)
        case Sum(parts) | Product(parts) | Call(_, parts) | Logic(_, parts):
            return parts
        case Quotient(a, b) | Power(a, b) | Comparison(_, a, b):
            return (a, b)
        case Piecewise(cases, otherwise):
            return (*(part for case in cases for part in case), otherwise)
        case Law(_, arguments, named):
            return (*arguments, *(value for _, value in named))
        case Table(entries):
            return tuple(part for entry in entries for part in entry)
        case On(body, low, high):
            return (body, low, high)


def map_children(node: Node, change: Callable[[Node], Node]) -> Node:
    """`node` with each of its children changed."""
    match node:
        case Number() | Symbol():
            return node
        case Negative() | Quotient() | Power():
            return type(node)(*map(change, children(node)))
        case Sum(parts) | Product(parts):
            return type(node)(tuple(map(change, parts)))
        case Call(name, parts) | Logic(name, parts):
            return type(node)(name, tuple(map(change, parts)))
        case Comparison(operator, left, right):
            return Comparison(operator, change(left), change(right))
        case Piecewise(cases, otherwise):
            return Piecewise(tuple((change(c), change(v)) for c, v in cases), change(otherwise))
        case Law(name, arguments, named, span):
            changed = tuple((key, change(value)) for key, value in named)
            return Law(name, tuple(map(change, arguments)), changed, span)
        case Table(entries, span):
            return Table(tuple((change(x), change(p)) for x, p in entries), span)
        case On(body, low, high):
            return replace(node, body=change(body), low=change(low), high=change(high))


def substitute(node: Node, values: Mapping[str, Node]) -> Node:
    """`node` with the letters in `values` replaced."""
    if isinstance(node, Symbol):
        return values.get(node.name, node)
    return map_children(node, lambda child: substitute(child, values))


def walk(node: Node) -> Iterator[Node]:
    """Every node of the tree, in reading order."""
    waiting = [node]
    while waiting:
        yield (node := waiting.pop())
        waiting.extend(reversed(children(node)))


def letters(node: Node) -> tuple[str, ...]:
    """The names of the variables and free letters, in order of first appearance."""
    return tuple(dict.fromkeys(part.name for part in walk(node) if isinstance(part, Symbol)))


def has_law(node: Node) -> bool:
    """Whether a named law or a table stands anywhere in the tree."""
    return any(isinstance(part, Law | Table) for part in walk(node))
