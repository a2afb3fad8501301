"""From the tree of a text that names laws to the law that it means.

One law with numbers around it is that law's variable shifted and scaled. A sum of several is a
mixture, in which the numbers that multiply each law are its weight.
"""

import math

from samplers.core.findings import InputError
from samplers.densities.combinations.affine import affine
from samplers.densities.combinations.mixture import Mixture
from samplers.densities.combinations.probability_table import Table
from samplers.densities.families.catalogue import find_family
from samplers.densities.law import Law, bad_parameter
from samplers.formula import number_of, tree
from samplers.formula.tree import Negative, Node, Number, Power, Product, Quotient, Sum, has_law


def compose(node: Node, *, moved: bool = False) -> Law:
    """The law that a tree with a named law in it stands for.

    A number times a bracketed mixture multiplies its weights, as in (f + 2g)/3, unless the
    product is `moved` by a shift or a reflection and so must be a variable.
    """
    match node:
        case tree.Law() | tree.Table():
            return _named(node)
        case Sum(terms):
            laws = [term for term in terms if has_law(term)]
            numbers = [number_of(term) for term in terms if not has_law(term)]
            law = compose(laws[0], moved=True) if len(laws) == 1 else _mixture(laws)
            return affine(law, sum(numbers)) if numbers else law
        case Negative(operand):
            return affine(compose(operand, moved=True), factor=-1.0)
        case Product() | Quotient():
            factor, rest = _coefficient(node)
            law = compose(rest)
            if isinstance(law, Mixture) and factor > 0 and not moved:
                return Mixture([factor * weight for weight in law.weights.values], law.components)
            return affine(law, factor=factor, scaled=True)
    raise _not_a_law(node)


def _not_a_law(node: Node) -> InputError:
    spans = [part.span for part in tree.walk(node) if isinstance(part, tree.Law | tree.Table)]
    return InputError(
        "bad-formula",
        "A named law can only be shifted, multiplied by a number, truncated or mixed. For other "
        "arithmetic use its density function, as in x^2 dnorm(x, 0, 1).",
        span=spans[0],
    )


def _named(node: tree.Law | tree.Table) -> Law:
    try:
        if isinstance(node, tree.Table):
            return Table((number_of(x), number_of(p)) for x, p in node.entries)
        kind = find_family(node.name)
        arguments, named = node.arguments, node.named
        match node.name, arguments:
            # Textbooks write N(0, 2^2) for a variance, and nobody writes an sd as a square.
            case "normal" | "lognormal", (mean, Power(_, Number(2)) as square):
                arguments, named = (mean,), (("var", square), *named)
        numbers = [number_of(argument) for argument in arguments]
        return kind.called_with(numbers, [(key, number_of(value)) for key, value in named])
    except InputError as error:
        error.span = error.span or node.span
        raise


def _coefficient(node: Node) -> tuple[float, Node]:
    """Splits off the numbers that multiply or divide the one part that holds a law."""
    match node:
        case Product(factors):
            laws = [factor for factor in factors if has_law(factor)]
            numbers = [factor for factor in factors if not has_law(factor)]
            if len(laws) > 1 or any("x" in tree.letters(number) for number in numbers):
                raise _not_a_law(node)
            # A bracketed product scales the law's variable, and is no part of a weight.
            inner, rest = (1.0, laws[0]) if isinstance(laws[0], Product) else _coefficient(laws[0])
            return math.prod(map(number_of, numbers)) * inner, rest
        case Quotient(numerator, denominator):
            if has_law(denominator) or "x" in tree.letters(denominator):
                raise _not_a_law(node)
            if (divisor := number_of(denominator)) == 0:
                raise bad_parameter("A law cannot be divided by 0.")
            factor, rest = _coefficient(numerator)
            return factor / divisor, rest
    return 1.0, node


def _mixture(terms: list[Node]) -> Mixture:
    if any(isinstance(term, Negative) for term in terms):
        raise InputError(
            "bad-formula",
            "One law cannot be subtracted from another, as a mixture's weights are positive. To "
            "mix in a reflected law, bracket it: 1/2 Exponential(1) + 1/2 (-Exponential(1)).",
        )
    weights: list[float] = []
    components: list[Law] = []
    for weight, rest in map(_coefficient, terms):
        law = compose(rest)
        if isinstance(law, Mixture):
            weights += [weight * inner for inner in law.weights.values]
            components += law.components
        else:
            weights.append(weight)
            components.append(law)
    if not any(isinstance(term, Product | Quotient) for term in terms):
        equal = Mixture([1 / len(components)] * len(components), components).text
        raise InputError(
            "bad-formula",
            "A sum of laws without weights could be a mixture or a sum of random variables. For "
            f"the mixture write {equal}. For the sum, name its law.",
            suggestion=equal,
        )
    return Mixture(weights, components)
