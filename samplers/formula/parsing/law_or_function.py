"""Telling the laws Exp(2) and beta(2, 4) from the functions of the same names."""

import re

from samplers.core.findings import InputError
from samplers.formula.errors import mistake
from samplers.formula.parsing.calls import call
from samplers.formula.tree import (
    Law,
    Negative,
    Node,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Table,
    children,
    has_law,
    letters,
    map_children,
    walk,
)
from samplers.formula.vocabulary.names import DENSITY_OF_LAW

_FUNCTION_OF_LAW = {"exponential": ("exp", 1), "gamma": ("gamma", 1), "beta": ("beta", 2)}


def settle_laws(text: str, tree: Node) -> Node:
    """Turn exp, gamma and beta back into functions wherever a law would make no sense.

    A law can be shifted, scaled and mixed. With free letters about, it needs its capital.
    """
    lettered = bool(letters(_without_laws(tree)))

    def is_sure(node: Node) -> bool:
        if not isinstance(node, Law):
            return isinstance(node, Table)
        function, count = _FUNCTION_OF_LAW.get(node.name, ("", 0))
        spelt_out = text[slice(*node.span)].lower().startswith(("expo", "ga("))
        return not function or bool(node.named) or len(node.arguments) != count or spelt_out

    def settle(node: Node, allowed: bool = False) -> Node:
        match node:
            case Law(name, arguments, _, span) if not is_sure(node):
                doubtful = lettered or (len(arguments) == 1 and letters(node))
                node = map_children(node, settle)
                if allowed and (text[span[0]] in "EGB" or not doubtful):
                    return node
                return call(text, span, _FUNCTION_OF_LAW[name][0], list(children(node)), [])
            case Sum() | Negative():
                return map_children(node, lambda part: settle(part, allowed))
            case Quotient(numerator, denominator):
                return Quotient(settle(numerator, allowed), settle(denominator))
            case Product(factors):
                # One factor at most is the law: a sure one, or else the last that could be.
                ranks = [(any(map(is_sure, walk(f))), has_law(f), i) for i, f in enumerate(factors)]
                chosen = max(ranks)[2]
                return Product(
                    tuple(settle(f, allowed and i == chosen) for i, f in enumerate(factors))
                )
        return map_children(node, settle)

    return settle(tree, allowed=True)


def _without_laws(node: Node) -> Node:
    return Number(1) if isinstance(node, Law) else map_children(node, _without_laws)


def misplaced_law(text: str, tree: Node, variables: tuple[str, ...]) -> InputError:
    """The error for a law inside a formula."""
    law = next(node for node in walk(tree) if isinstance(node, Law | Table))
    problem = "a named law cannot be part of a formula"
    function = DENSITY_OF_LAW.get(law.name) if isinstance(law, Law) else None
    if function is None or not variables:
        return mistake(text, law.span, problem)
    inside = re.sub(r"^[^(]*\(?|\)$", "", text[slice(*law.span)])
    inside = re.sub(r"[;|]", ",", inside)
    if isinstance(law, Law) and law.name in ("normal", "lognormal"):
        # The square in N(0, 2^2) is a variance, and dnorm takes its root.
        last = law.arguments[-1] if len(law.arguments) > 1 else None
        if isinstance(last, Power) and last.exponent == Number(2):
            start, _, variance = inside.rpartition(",")
            inside = f"{start}, sqrt({variance.strip()})"
    if variables[0] not in letters(law):
        inside = f"{variables[0]}, {inside}".rstrip(", ")
    return mistake(text, law.span, f"{problem}; use its density", f"{function}({inside})")
