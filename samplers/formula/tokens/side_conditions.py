"""What textbooks write after a formula besides its support: ", λ > 0", "where σ = 2", ", x ∈ ℝ"."""

import re
from dataclasses import dataclass

from samplers.formula.errors import Span
from samplers.formula.vocabulary.names import GREEK, LONG_LETTERS

#: The letters that are taken for the variable when several letters have a range.
_PLAIN_VARIABLES = ("t", "z", "y", "u")

_LETTER = r"\\?(?P<letter>[^\W\d_]+)"
_END = r"-?(?:[0-9]*\.?[0-9]+|∞|inf|\\infty)"
_BELOW, _ABOVE = r"(?:<=?|≤|\\leq?\b)", r"(?:>=?|≥|\\geq?\b)"
_CONDITIONS = tuple(
    re.compile(pattern)
    for pattern in (
        rf"(?:(?P<low>{_END}) *{_BELOW} *)?{_LETTER} *{_BELOW} *(?P<high>{_END})",
        rf"{_LETTER} *{_ABOVE} *(?P<low>{_END})",
        rf"{_LETTER} *(?:∈|\\?in\b) *[(\[] *(?P<low>{_END}) *, *(?P<high>{_END}) *[)\]]",
        rf"{_LETTER} *(?:∈|\\?in\b) *(?P<line>[ℝR])",
        rf"{_LETTER} *= *(?P<value>-?[0-9.]+(?:e-?[0-9]+)?(?: */ *[0-9.]+)?)",
    )
)
_SEPARATOR = re.compile(r"[(\[{]|[)\]}]|(?:[,;] *)?\b(?:where|with|for|and)\b(?! *\()|[,;]")


@dataclass(frozen=True)
class SideConditions:
    """`plain` is the text with the conditions blanked, and `typed` those that concern letters.

    `variable` is the letter whose range is given, in a text that has no x.
    """

    plain: str
    typed: str = ""
    variable: str | None = None
    #: The letters that are set to a number, and where that number stands.
    values: tuple[tuple[str, Span], ...] = ()
    #: The letters that are given a range, and its ends.
    ranges: tuple[tuple[str, float, float], ...] = ()


def split_conditions(plain: str, variables: tuple[str, ...]) -> SideConditions:
    """Take out the conditions on letters other than the `variables`, which are () if unknown."""
    items = _items(plain)
    conditions = [_condition(plain, start, end) for _, start, end in items]
    named = [(_letter(found), found) for found in conditions if found]
    variable = None
    if not variables:
        ranged = {name for name, found in named if "value" not in found.groupdict()}
        likely = [name for name in _PLAIN_VARIABLES if name in ranged]
        variable = ranged.pop() if len(ranged) == 1 else next(iter(likely), None)
        if ranged and variable is None:
            return SideConditions(plain)
    if sum(found is None for found in conditions) and ";" in plain[: items[-1][0]]:
        return SideConditions(plain)  # These are cases, whose conditions choose among values.
    typed, values, ranges, bounded = "", [], [], False
    for i, ((lead, start, end), found) in enumerate(zip(items, conditions, strict=True)):
        if found is None:
            continue
        name, parts = _letter(found), found.groupdict()
        if name in (*variables, variable) and not parts.get("line"):
            # "x > 0, x < 1" is one condition, and "where x > 0" is "for x > 0".
            joins = bounded and conditions[i - 1] is not None and "value" not in parts
            if joins or plain[lead:start].strip(" ,") in ("where", "with"):
                plain = plain[:lead] + ("∧" if joins else ",").ljust(start - lead) + plain[start:]
            bounded = True
            continue
        if not all(conditions[i:]):
            continue
        if parts.get("value"):
            values.append((name, found.span("value")))
        elif not parts.get("line"):
            ranges.append((name, _end(parts.get("low"), "-inf"), _end(parts.get("high"), "inf")))
        typed += f", {found[0]}" * (name not in (*variables, variable))
        plain = plain[:lead] + " " * (end - lead) + plain[end:]
    return SideConditions(plain, typed, variable, tuple(values), tuple(ranges))


def _items(plain: str) -> list[tuple[int, int, int]]:
    """For each part after the first: the start of its separator, its own start, and its end."""
    depth, separators = 0, []
    for found in _SEPARATOR.finditer(plain):
        if found[0] in "([{)]}":
            depth += 1 if found[0] in "([{" else -1
        elif depth == 0:
            separators.append(found.span())
    ends = [start for start, _ in separators[1:]] + [len(plain)]
    return [(*span, end) for span, end in zip(separators, ends, strict=False)]


def _condition(plain: str, start: int, end: int) -> re.Match[str] | None:
    part = plain[start:end]
    start, end = end - len(part.lstrip()), start + len(part.rstrip())
    found = next(filter(None, (form.fullmatch(plain, start, end) for form in _CONDITIONS)), None)
    is_letter = found and (len(found["letter"]) == 1 or found["letter"] in LONG_LETTERS)
    return found if is_letter else None


def _letter(found: re.Match[str]) -> str:
    name = found["letter"]
    return name.lower() if name in ("X", "Y") else GREEK.get(name, name)


def _end(typed: str | None, default: str) -> float:
    return float(re.sub(r"∞|\\infty", "inf", typed or default))
