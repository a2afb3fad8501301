"""Where a bracket that has no partner may have lost it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise

from samplers.formula.tokens.scanner import Token

ENDS_VALUE = ("NUMBER", "NAME", "CONSTANT", "CLOSE", "BANG")
_LEAVES = ("NUMBER", "NAME", "CONSTANT")
_CALLS = ("CALL", "FUNCTION", "ROOT", "FRACTION", "BESSEL", "OPEN")


@dataclass
class _Inside:
    """What a bracket holds so far."""

    function: str = ""
    length: int = 0
    is_sum: bool = False
    varies: bool = False


def likely_ends(tokens: list[Token], opener: int, variables: Collection[str]) -> Iterator[int]:
    """The places before the end at which a bracket may have closed, from the one at `opener` on.

    Nobody means exp(-x)^2/2 by exp(-x^2/2, but (1-x^3 may well be (1-x)^3.
    """
    varying = [t.kind == "NAME" and t.value in variables for t in tokens]
    stack: list[_Inside] = []
    for i in range(opener, len(tokens)):
        before, token = tokens[i - 1], tokens[i]
        if stack and before.kind in ENDS_VALUE:
            if _may_close(stack[-1], before, token, varies_later=any(varying[i:])):
                yield before.end
            stack[-1].is_sum |= token.kind in ("SIGN", "COMPARE", "COMMA")
        for inside in stack:
            inside.length += 1
            inside.varies |= varying[i] or token.kind == "COMMA"
        if token.kind == "OPEN":
            stack.append(_Inside(before.value if i and before.kind == "CALL" else ""))
        elif token.kind == "CLOSE":
            stack.pop()


def _may_close(inside: _Inside, before: Token, token: Token, *, varies_later: bool) -> bool:
    if inside.length == 1 and not inside.function:
        return False
    if token.kind in ("ON", "IF", "COMMA"):
        return True
    if token.kind == "POWER":
        return inside.is_sum or inside.function not in ("", "exp")
    if token.value == "/":
        return inside.is_sum or inside.function != "exp" or (inside.varies and varies_later)
    if token.kind in _CALLS or token.value in ("*", "e"):
        return inside.varies or inside.function != "exp"
    if token.kind in _LEAVES:
        return inside.varies and (inside.is_sum or before.end < token.start or varies_later)
    return token.kind == "SIGN" and (inside.varies or inside.function not in ("", "exp"))


def is_spare(tokens: list[Token]) -> bool:
    """Whether a closing bracket after `tokens` is a double, which no lost opener would explain."""
    below = False
    for before, token in pairwise(tokens):
        is_factor = token.value == "*" or token.kind in (*_LEAVES, *_CALLS)
        if before.kind in ENDS_VALUE and (token.kind == "SIGN" or (below and is_factor)):
            return False
        if before.kind in ("POWER", "FUNCTION") and token.kind not in ("NUMBER", "OPEN"):
            return False
        below |= token.value == "/"
    return bool(tokens) and tokens[-1].kind == "CLOSE"
