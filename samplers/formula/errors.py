"""Errors that point at a place in the typed text."""

import re
from collections.abc import Callable, Mapping

from samplers.core.findings import Fix, InputError

MAX_LENGTH = 2000
MAX_DEPTH = 50
#: How many mistakes in a row one suggestion may mend.
_MAX_MENDS = 4
_MILLIONS = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}(?:,[0-9]{3}){2,}(?![0-9])")

Span = tuple[int, int]


def mistake(text: str, span: Span, problem: str, replacement: str | None = None) -> InputError:
    """The error for a `problem` at `span`, which `replacement` would mend."""
    start, end = span
    suggestion = None if replacement is None else text[:start] + replacement + text[end:]
    return mistake_in(text, span, problem, suggestion)


def mistake_in(text: str, span: Span, problem: str, suggestion: str | None) -> InputError:
    """The same, given the whole text as it was probably meant."""
    start, end = span
    excerpt = _shortened(text[start:end].strip(), 24)
    place = f"At “{excerpt}” (character {start + 1})" if excerpt else f"At character {start + 1}"
    return InputError("bad-formula", f"{place}: {problem}.", span=span, suggestion=suggestion)


def question(
    text: str, span: Span, problem: str, readings: Mapping[str, str], likeliest: str | None = None
) -> InputError:
    """The error for a text with several usual `readings`, which map labels to whole texts."""
    error = mistake_in(text, span, problem, likeliest)
    error.choices = tuple(Fix(label, {"source": meant}) for label, meant in readings.items())
    return error


def check_offers(error: InputError, read: Callable[[str], object]) -> None:
    """Keep only the suggestion and choices that `read` accepts, and add those to the message."""

    def mended(text: str | None, *, may_ask: bool = False) -> str | None:
        for _ in range(_MAX_MENDS):
            try:
                return text if text is None or read(text) else None
            except InputError as further:
                if further.choices:
                    return text if may_ask and further.span != error.span else None
                text = further.suggestion
        return None

    texts = [mended(str(choice.arguments["source"]), may_ask=True) for choice in error.choices]
    offers = {text: choice.label for choice, text in zip(error.choices, texts, strict=True) if text}
    error.suggestion = mended(next(iter(offers)) if len(offers) == 1 else error.suggestion)
    choices = (Fix(label, {"source": text}) for text, label in offers.items())
    error.choices = tuple(choices) if len(offers) > 1 else ()
    offered = [text.strip() for text in (offers if error.choices else [error.suggestion or ""])]
    if 0 < sum(map(len, offered)) <= 120 and not any("\n" in text for text in offered):
        error.message += f" Did you mean {'  or  '.join(offered)} ?"


def decimal_comma(text: str, span: Span) -> InputError | None:
    """The error for a comma between digits within `span`, if there is one."""
    commas = list(re.compile(r"(?<=[0-9]),(?=[0-9])").finditer(text, *span))
    if not commas:
        return None
    start = span[0]
    # One within further brackets may separate arguments.
    found = min(commas, key=lambda comma: _depth(text[start : comma.start()]))
    listed = re.compile(r"(?<=[ ,][a-z])( *= *)([0-9]+(?:,[0-9]+)+)(?![0-9.])").search(text, *span)
    if listed and listed.start() < found.start() < listed.end():
        problem = "within cases, put a list of values in braces"
        return mistake(text, listed.span(), problem, f" in {{{listed[2]}}}")
    for grouped in _MILLIONS.finditer(text):
        if grouped.start() < found.start() < grouped.end():
            problem = "write numbers without a thousands separator"
            return mistake(text, grouped.span(), problem, grouped[0].replace(",", ""))
    pointed, joined = (text[: found.start()] + mark + text[found.end() :] for mark in (".", ""))
    if re.search(r"(?<![0-9.])[1-9][0-9]{0,2}$", text[: found.start()]) and re.match(
        r"[0-9]{3}(?![0-9])", text[found.end() :]
    ):
        problem = "a comma may mark decimals or thousands, so write a number without one"
        return question(text, found.span(), problem, {"Decimals": pointed, "Thousands": joined})
    return mistake_in(text, found.span(), "write decimals with a point, not a comma", pointed)


def _depth(text: str) -> int:
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))


def too_deep(span: Span | None = None) -> InputError:
    message = f"The formula is nested more than {MAX_DEPTH} deep. Write it with less nesting."
    return InputError("too-large", message, span=span)


def _shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"
