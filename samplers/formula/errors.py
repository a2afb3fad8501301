"""Errors that point at a place in the typed text."""

import re

from samplers.core.findings import InputError

MAX_LENGTH = 2000
MAX_DEPTH = 50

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
    message = f"{place}: {problem}."
    if suggestion is not None and len(suggestion) <= 120:
        message += f" Did you mean {suggestion.strip()} ?"
    return InputError("bad-formula", message, span=span, suggestion=suggestion)


def decimal_comma(text: str, span: Span) -> InputError | None:
    """The error for a comma between digits within `span`, if there is one."""
    pattern = re.compile(r"(?<=[0-9]),(?=[0-9])")
    found = pattern.search(text, *span)
    if found is None:
        return None
    start, end = span
    listed = re.compile(r"(?<=[ ,][a-z])( *= *)([0-9]+(?:,[0-9]+)+)(?![0-9.])").search(text, *span)
    if listed and listed.start() < found.start() < listed.end():
        problem = "within cases, put a list of values in braces"
        return mistake(text, listed.span(), problem, f" in {{{listed[2]}}}")
    if re.search(r"(?<![0-9.])[1-9][0-9]{0,2},000(?![0-9])", text[start:end]):
        problem, mark = "write numbers without a thousands separator", ""
    else:
        problem, mark = "write decimals with a point, not a comma", "."
    mended = text[:start] + pattern.sub(mark, text[start:end]) + text[end:]
    return mistake_in(text, found.span(), problem, mended)


def too_deep(span: Span | None = None) -> InputError:
    message = f"The formula is nested more than {MAX_DEPTH} deep. Write it with less nesting."
    return InputError("too-large", message, span=span)


def _shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"
