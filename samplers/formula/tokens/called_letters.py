"""Letters before a bracket that may be functions: K_0(2x), Θ(x - 1), δ(x)."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from samplers.formula.errors import Span, mistake, question
from samplers.formula.vocabulary.names import (
    FUNCTIONS,
    GREEK,
    USUAL_FACTORS,
    canonical_letter,
    law_named,
)

_STEM = r"(?:\\[A-Za-z]+|[A-Za-z]+|[^\W\d_])"
_CALLED = re.compile(
    rf"(?P<stem>{_STEM})(?P<index>(?:_?[0-9]+|[₀-₉]+|_{_STEM}|_ *\{{(?:[^{{}}]|\{{\w*\}})*\}})?)"
    r"(?P<power>(?:\^[0-9]|\^\{[0-9]\}|[²³])?)(?P<gap> *)(?P<opener>\(|\[|\{ *\()"
    r"(?P<inside>[^()\[\]]*)"
)
_ORDER = re.compile(r"(?:[-+*/.| \w]|\\(?![lg][et]|in\b)|(?<=frac)\{\w+\}\{\w+\})+")
_STEPS_AND_SPIKES = ("Theta", "H", "theta", "u", "U", "delta")
_BESSEL = {"J": "besselj", "I": "besseli", "K": "besselk"}


@dataclass(frozen=True)
class CalledLetter:
    """A function written as a letter, which ends at `end`. `order` is a Bessel function's."""

    name: str
    end: int
    order: Span | None = None


def called_letter(
    text: str, plain: str, at: int, variables: Collection[str]
) -> CalledLetter | None:
    """The function that starts at `at`, if one does. Raises if it may be one that we lack."""
    found = _CALLED.match(plain, at)
    if found is None:
        return None
    stem, place = GREEK.get(found["stem"], found["stem"].lstrip("\\")), (at, found.end("index"))
    is_letter = len(stem) == 1 or stem in GREEK.values()
    if not (is_letter if found["index"] else stem in _STEPS_AND_SPIKES) or stem in variables:
        return None
    if found["opener"] == "[" and stem not in (*_BESSEL, "Theta"):
        return None
    typed = plain[slice(*place)]
    is_known = typed.lower() in FUNCTIONS or law_named(typed)
    is_exponent = plain[:at].endswith(("^", "**"))
    if is_known or is_exponent or canonical_letter(typed) in variables:
        return None
    if re.search(
        rf"(?<![A-Za-z]){re.escape(typed)}(?![\w{{]|\S{{0,4}}? *(?<![-+*/)])[(\[])", plain
    ):
        return None  # It stands elsewhere with no bracket, so it is a number.
    if found["index"]:
        return _subscripted(text, found, stem, place)
    starts_with_variable = re.match(r" *(\w+) *(?:[-+]|$)", found["inside"])
    is_shift = starts_with_variable is not None and starts_with_variable[1] in variables
    if stem == "Theta" and not found["power"]:
        return CalledLetter("heaviside", place[1])
    if stem == "delta" and is_shift:
        problem = "a point mass cannot be part of a density; for a product, use *"
        raise mistake(text, place, problem)
    if not found["power"] and (stem == "H" or is_shift):
        calls = re.compile(rf"(?<![A-Za-z]){re.escape(text[slice(*place)])}")
        readings = {
            "The step function": calls.sub("heaviside", text),
            f"A number {stem} times the bracket": calls.sub(lambda name: name[0] + "*", text),
        }
        raise question(text, place, "this may be the step function or a number", readings)
    return None


def _subscripted(text: str, found: re.Match[str], stem: str, place: Span) -> CalledLetter | None:
    index = found["index"].lstrip("_ ")
    order = (place[1] - len(index), place[1])
    if index.startswith("{"):
        order, index = (order[0] + 1, order[1] - 1), index[1:-1]
    if stem in _BESSEL and _ORDER.fullmatch(index) and not index.isupper():
        return CalledLetter(_BESSEL[stem], place[1], order)
    if stem == "I" and not index.isupper():
        return None  # An indicator, such as I_{x > 0}.
    is_spaced = found["gap"] and not text[slice(*found.span("gap"))].strip()
    if stem.islower() and (is_spaced or found["power"]):
        return None
    problem = "a name with a subscript before a bracket is a function, and this one is not known"
    product = text[: place[1]] + "*" + text[place[1] :]
    if stem in "jk" and found["index"] in ("0", "1"):
        bessel = f"{text[: place[0]]}{stem.upper()}_{text[place[0] + 1 :]}"
        readings = {"The Bessel function": bessel, "A number times the bracket": product}
        raise question(text, place, "this may be a Bessel function or a number", readings)
    mended = text[slice(*place)] + "*" if stem in USUAL_FACTORS else None
    raise mistake(text, place, problem + "; for a product, use *", mended)
