"""The grammar. It finds a text's structure, and `tree_builder` gives that a meaning."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import lark

from samplers.core.findings import InputError
from samplers.formula.errors import MAX_DEPTH, decimal_comma, mistake, too_deep
from samplers.formula.tokens.scanner import NOTHING, Token

GRAMMAR = """
start: items (ON group)?
items: item (COMMA item)*
?item: choice | KEY choice -> named | choice COLON choice -> entry
?choice: either
    | either IF either -> case
    | either IF either ELSE choice -> conditional
    | IF group either ELSE choice -> r_conditional
    | either QUERY choice COLON choice -> ternary
?either: both (OR both)*
?both: denial (AND denial)*
?denial: comparison | NOT denial
?comparison: sum (COMPARE sum)* | sum IN group -> member
?sum: term (SIGN term)*
?term: signed (TIMES signed)*
?signed: run | SIGN signed
?run: power+
?power: factorial (POWER exponent)?
?exponent: power | SIGN exponent -> signed
?factorial: atom | factorial BANG
?atom: simple | CALL group -> call | CALL -> leaf | FUNCTION -> leaf
    | ROOT atom -> root | FRACTION simple simple -> fraction
    | OWN group -> own | BESSEL group (POWER simple)? group -> bessel
?simple: group | NUMBER -> leaf | NAME -> leaf | CONSTANT -> leaf
group: OPEN items? CLOSE

%declare NUMBER NAME CONSTANT CALL FUNCTION ROOT FRACTION KEY OPEN CLOSE COMMA COLON
%declare SIGN TIMES POWER BANG COMPARE AND OR NOT IF ELSE ON IN QUERY OWN BESSEL
"""

#: Levels of structure allowed. It bounds chains such as x^x^x^..., which need no brackets.
MAX_LEVELS = 2 * MAX_DEPTH + 20


class Phrase:
    """A rule of the grammar, with the tokens and phrases that it matched."""

    def __init__(self, rule: str, parts: list[Any]) -> None:
        self.rule, self.parts = str(rule), parts
        self.start: int = parts[0].start
        self.end: int = parts[-1].end
        self.span = (self.start, self.end)
        below = max(part.levels if isinstance(part, Phrase) else 0 for part in parts)
        self.levels: int = below + (rule not in ("start", "items", "group", "leaf"))
        if self.levels > MAX_LEVELS:
            raise too_deep(self.span)

    def typed(self, text: str) -> str:
        return text[self.start : self.end].strip()

    @property
    def lead(self) -> Token:
        """The one token that the phrase, or the base of its power, consists of; else a blank."""
        base = self.parts[0] if self.rule == "power" else self
        return base.parts[0] if base.rule == "leaf" else NOTHING

    @property
    def opener(self) -> str:
        """The bracket that opens a group; empty for any other phrase."""
        return self.parts[0].value if self.rule == "group" else ""

    @property
    def items(self) -> list["Phrase"]:
        """What stands between a group's commas."""
        return self.parts[1].parts[::2] if len(self.parts) == 3 else []

    @property
    def is_subscripted_indicator(self) -> bool:
        return self.rule == "call" and self.parts[0].value == "indicator_"


class _Scanned(lark.lexer.Lexer):
    """Hands lark the tokens that were scanned beforehand."""

    def __init__(self, _: object) -> None:
        pass

    def lex(self, tokens: list[Token]) -> Iterator[lark.Token]:  # type: ignore[override]
        for i, token in enumerate(tokens):
            yield lark.Token(token.kind, token, start_pos=i)


@cache
def _parser() -> lark.Lark:
    return lark.Lark(GRAMMAR, parser="lalr", lexer=_Scanned)


def structure(text: str, tokens: list[Token]) -> Phrase:
    """The phrase that `tokens` make up."""
    if not tokens:
        message = "The formula is empty. Type one, such as exp(-x^2/2)."
        raise InputError("bad-formula", message, span=(0, len(text)))
    try:
        tree = _parser().parse(tokens)
    except lark.UnexpectedToken as error:
        at = len(tokens) if error.token.type == "$END" else error.token.start_pos
        raise _out_of_place(text, tokens, at) from None
    phrases: dict[int, Phrase] = {}
    for branch in tree.iter_subtrees():
        parts = [p.value if isinstance(p, lark.Token) else phrases[id(p)] for p in branch.children]
        phrases[id(branch)] = Phrase(branch.data, parts)
    return phrases[id(tree)]


def _out_of_place(text: str, tokens: list[Token], at: int) -> InputError:
    last = tokens[at - 1]
    if at == len(tokens) or tokens[at].kind in ("CLOSE", "COMMA"):
        if at and last.kind not in ("NUMBER", "NAME", "CONSTANT", "CLOSE", "OPEN"):
            return mistake(text, last.span, "something must follow this")
        if at == len(tokens):
            return mistake(text, last.span, "the formula stops before it is complete")
    if at and last.kind in ("ON", "IN"):
        return mistake(text, last.span, "an interval in brackets must follow, such as (0, 1)")
    token = tokens[at]
    if at and last.value == "=" and token.value in ("<", ">"):
        span = (last.start, token.end)
        return mistake(text, span, "the equals sign comes second", token.value + "=")
    if token.kind in ("TIMES", "POWER", "COMPARE", "AND", "OR", "COMMA"):
        is_doubled = at > 0 and text[slice(*last.span)] == text[slice(*token.span)] in ("^", ",")
        return mistake(
            text, token.span, "a value must come before this", "" if is_doubled else None
        )
    error = decimal_comma(text, (max(token.start - 1, 0), token.end + 1))
    return error or mistake(text, token.span, "this does not belong here")
