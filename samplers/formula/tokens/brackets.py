"""Pairing brackets and bars, and settling the tokens that depend on them."""

from collections.abc import Collection

from samplers.core.findings import InputError
from samplers.formula.errors import MAX_DEPTH, mistake, mistake_in, question, too_deep
from samplers.formula.tokens.lost_brackets import ENDS_VALUE, is_spare, likely_ends
from samplers.formula.tokens.scanner import NOTHING, Token

_CLOSERS = {"(": ")", "[": "]", "{": "}", "⌊": "⌋", "⌈": "⌉", "|": "|", "cases": r"\end{cases}"}
_MOST_CHOICES = 5


def pair_up(text: str, tokens: list[Token], variables: Collection[str]) -> list[Token]:
    """The tokens that the grammar reads, with every bracket closed."""
    done: list[Token] = []
    opened: list[tuple[Token, bool]] = []  # With whether it may be an interval such as (0, 1].
    for i, token in enumerate(tokens):
        last = done[-1] if done else NOTHING
        ahead = tokens[i + 1] if i + 1 < len(tokens) else NOTHING
        inside = opened[-1][0].value if opened else ""
        if token.kind == "BAR":
            if last.kind == "OR" and last.value == "|" and last.end == token.start:
                continue
            token.kind = _bar(text, tokens, i, last, inside)
        elif token.kind == "BANG" and last.kind not in ENDS_VALUE:
            token.kind = "NOT"
        elif token.value == "&" and inside == "cases":
            token.kind = "COMMA"
        elif token.value == "=" and not opened and last.value not in variables:
            raise mistake(text, token.span, "type one side of the equation only, or == to compare")

        doubled = token.kind == "COMMA" and inside == "cases"
        if last.kind == "COMMA" and (doubled or token.kind in ("IF", "ELSE", "ON", "CLOSE")):
            done.pop()
        if token.kind == "ELSE" and ahead.kind in ("", "CLOSE", "COMMA"):
            done += [Token("IF", "if", *token.span), Token("CONSTANT", "true", *token.span)]
            continue
        if token.kind == "OPEN":
            interval = last.kind in ("ON", "IN") or (last.value == "{" and opened[-1][1])
            opened.append((token, interval or last.value == "indicator_"))
            if len(opened) > MAX_DEPTH:
                raise too_deep(token.span)
        elif token.kind == "CLOSE":
            _close(text, done, opened, token, variables)
        done.append(token)
    if opened:
        raise _unclosed(text, done, [opener for opener, _ in opened], variables)
    return done[:-1] if done and done[-1].value == ";" else done


def _unclosed(
    text: str, done: list[Token], openers: list[Token], variables: Collection[str]
) -> InputError:
    """Offers each place where the brackets may close, unless there are too many to choose from."""
    span, problem = openers[-1].span, "this bracket is never closed"
    closers = "".join(_CLOSERS[opener.value] for opener in reversed(openers))
    ends = [done[-1].end, *likely_ends(done, done.index(openers[0]), variables)]
    if done[-1].kind not in ENDS_VALUE or len(ends) > (_MOST_CHOICES if len(openers) == 1 else 1):
        return mistake_in(text, span, problem, None)
    texts = (text[:end] + closers + text[end:] for end in ends)
    return question(text, span, problem, {f"Use {mended.strip()}": mended for mended in texts})


def _close(
    text: str,
    done: list[Token],
    opened: list[tuple[Token, bool]],
    token: Token,
    variables: Collection[str],
) -> None:
    if not opened:
        raise mistake(
            text, token.span, "this bracket closes nothing", "" if is_spare(done) else None
        )
    opener, interval = opened.pop()
    wanted = _CLOSERS[opener.value]
    if token.value == wanted or (interval and {token.value, wanted} == {")", "]"}):
        return
    if opener.value == "|" or any(_CLOSERS[other.value] == token.value for other, _ in opened):
        raise _unclosed(text, done, [opener], variables)
    problem = f"this does not match the bracket at character {opener.start + 1}"
    raise mistake(text, token.span, problem, wanted)


def _bar(text: str, tokens: list[Token], i: int, last: Token, inside: str) -> str:
    """Whether the bar at `i` opens an absolute value, closes one, or means "or"."""
    if last.kind not in ENDS_VALUE:
        return "OPEN"
    if inside == "|":
        return "CLOSE"
    if not any(token.kind in ("COMPARE", "IN") for token in tokens[:i]):
        return "OPEN"
    bar = tokens[i]
    if text[bar.start - 1 : bar.end + 1] == " | ":
        return "OR"
    for distance, token in enumerate(tokens[i + 1 :]):
        if token.kind in ("COMPARE", "IN", "BAR"):
            return "OPEN" if token.kind == "BAR" and distance else "OR"
    return "OR"
