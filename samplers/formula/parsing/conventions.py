"""Functions whose arguments mean one thing in one language, and another in the next."""

from collections.abc import Collection

from samplers.formula.errors import Span, mistake, question
from samplers.formula.parsing.grammar import Phrase
from samplers.formula.tree import Call, Node, Number, Sum, Symbol, letters, walk
from samplers.formula.vocabulary.definitions import DEFINITIONS

#: What R and BUGS take for the second number of a law, and R's in terms of that of BUGS.
_SECOND_NUMBERS = {
    "dnorm": ("sd", "precision", "1/sqrt({})"),
    "dlnorm": ("sdlog", "precision", "1/sqrt({})"),
    "dlogis": ("scale", "rate", "1/({})"),
}


def bessel_arguments(
    typed: str, arguments: list[Node], variables: Collection[str], notes: list[str]
) -> list[Node]:
    """The argument, then the order. So R has them, while MATLAB and Julia put the order first."""
    if typed.startswith("bessel") and typed[-1].isupper():
        return arguments
    varying = [any(letter in variables for letter in letters(part)) for part in arguments]
    if varying[0] == varying[1]:
        varying = [not (isinstance(part, Number) and part.value % 1 == 0) for part in arguments]
        place = "second" if varying == [True, False] else "first"
        notes.append(f"The order of {typed} was taken to be its {place} argument.")
    return arguments if varying == [True, False] else arguments[::-1]


def drawn_arguments(text: str, call: Phrase, arguments: list[Node], variable: str) -> list[Node]:
    """The arguments of a density function after "x ~", with the variable that it leaves out."""
    name, items = call.parts[0].value, call.parts[1].items
    if name not in DEFINITIONS or not name.startswith("d"):
        return arguments
    if name in _SECOND_NUMBERS and len(arguments) == len(items) == 2 and arguments[1] != Number(1):
        (in_r, in_bugs, converted), typed = _SECOND_NUMBERS[name], items[1].typed(text)
        before, after = text[: items[1].start], text[items[1].end :]
        meanings = {
            f"{in_bugs} {typed}, as in BUGS": converted.format(typed),
            f"{in_r} {typed}, as in R": typed,
        }
        readings = {label: f"{before}{in_r}={value}{after}" for label, value in meanings.items()}
        problem = f"in BUGS and JAGS this is the {in_bugs}, but in R it is the {in_r}"
        raise question(text, items[1].span, problem, readings)
    return [Symbol(variable), *arguments]


def check_drawn(text: str, span: Span, tree: Node) -> None:
    """After "x ~", 2 dexp(1) + 3 may move the variable or the density. A mixture is plain."""
    terms = tree.terms if isinstance(tree, Sum) else (tree,)
    counts = [sum(map(_is_density, walk(term))) for term in terms]
    if any(counts) and not (_is_density(tree) or (len(terms) > 1 and {*counts} == {1})):
        problem = "after ~ write one density or a mixture; to shift or scale a law, name it"
        raise mistake(text, span, problem + ", as in 3 + Exponential(2)")


def _is_density(node: Node) -> bool:
    return isinstance(node, Call) and node.name in DEFINITIONS and node.name.startswith("d")
