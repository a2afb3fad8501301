"""The value at which a free letter starts: 1, unless 1 would leave no law worth seeing."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping

from samplers.formula.tree import (
    Call,
    Comparison,
    Law,
    Logic,
    Negative,
    Node,
    Number,
    On,
    Power,
    Sum,
    Symbol,
    letters,
    walk,
)

_SHARE, _COUNT, _UPPER_END = 0.5, 10.0, 2.0


def default_values(
    tree: Node, variables: Collection[str], ranges: Iterable[tuple[str, float, float]] = ()
) -> dict[str, float]:
    """Each free letter and its first value, which lies within its range if it was given one."""
    defaults = {name: 1.0 for name in letters(tree) if name not in variables}
    for node in walk(tree):
        for part, value in _roles(node, variables):
            if isinstance(part, Symbol) and defaults.get(part.name) == 1:
                defaults[part.name] = value
    for name, low, high in ranges:
        if name in defaults and not low < defaults[name] < high:
            inside = ((low + high) / 2, low + 1, high - 1, 1.0)
            defaults[name] = next(filter(math.isfinite, inside))
    return defaults


def default_notes(unset: Mapping[str, float], letter_notes: Iterable[tuple[str, str]]) -> list[str]:
    """What was assumed of the letters that nobody has given a value."""
    if not unset:
        return []
    values = ", ".join(f"{name} = {value:g}" for name, value in unset.items())
    said = f"No value was given for {', '.join(unset)}, so {values}."
    return [*(note for name, note in letter_notes if name in unset), said]


def _roles(node: Node, variables: Collection[str]) -> Iterator[tuple[Node, float]]:
    """The parts of `node` that are a probability, a number of trials or an upper end."""

    def is_free(part: Node) -> bool:
        return isinstance(part, Symbol) and part.name not in variables

    match node:
        case Sum((Number(1), Negative(Power(share, Number(2)) | share))):
            yield share, _SHARE
        case Sum((Number(1), Power(Symbol("rho" | "r") as share, Number(2)), _, *_)):
            yield share, _SHARE
        case Power(Symbol("p" | "q") as share, exponent) if set(letters(exponent)) & {*variables}:
            yield share, _SHARE
        case Call("dbinom" | "binom.pmf", (_, count, share)) | Law("binomial", (count, share)):
            yield from ((count, _COUNT), (share, _SHARE))
        case Call("dgeom" | "geom.pmf" | "dnbinom" | "nbinom.pmf", (*_, share)):
            yield share, _SHARE
        case Law("bernoulli" | "geometric", (share,)) | Law("negative_binomial", (_, share)):
            yield share, _SHARE
        case Call("choose", (count, _)) | On(high=count, integers=True):
            yield count, _COUNT
        case Law("discrete_uniform", (*_, count)):
            yield count, _COUNT
        case Logic("and", (*_, Comparison("<=", _, count), Comparison("==", _, Call("floor")))):
            yield count, _COUNT
        case (
            Law("uniform", (low, high))
            | Call("dunif", (_, low, high))
            | On(low=low, high=high)
            | Logic("and", (Comparison("<" | "<=", low, _), Comparison("<" | "<=", _, high)))
        ) if is_free(low) or low == Number(1):
            yield high, _UPPER_END
