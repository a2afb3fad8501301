"""Evening out how a text is spelt, without moving any character from its place."""

import re
from dataclasses import dataclass

from samplers.findings import InputError
from samplers.formula.mistakes import MAX_LENGTH, mistake
from samplers.formula.names import FUNCTIONS, GREEK

_LOOKALIKES = str.maketrans(
    dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("·×⋅∙•∗", "*")
    | dict.fromkeys("÷⁄∕", "/")
    | dict.fromkeys("\u200b\u2061\u2062\ufeff$", " ")
    | dict(zip("µϕϑϵℯˆ⩽⩾∣（），𝟙𝟏𝕀𝒩𝒰𝑥𝑦𝑒𝜋∼", "μφθεe^≤≥|(),11INUxyeπ~", strict=True))
)
_FONT = re.compile(r"\\(?:math(?:rm|bb|bbm|bf|it|cal|sf)|operatorname|text(?:rm)?)\s*\{([^{}]*)\}")
_LAYOUT = re.compile(
    r"(\\\\)|\\(?:left|right)\.|\\[,;:! ()\[\]]"
    r"|\\(?:left|right|[bB]igg?[lr]?|q?quad|displaystyle|mathbb|mathcal|rm)(?![A-Za-z])"
)

_NAME = r"\\?[^\W\d]\w*"
_NAMES = rf"{_NAME}(?:\s*,\s*{_NAME})*"
_IS = r"(?::?=(?![=>])|∝|\\propto|<-(?=\s))"
_GIVEN = r"(?:(?:[|;]|\\mid)[^()]*)?"
_HEADS = tuple(
    re.compile(r"\s*" + pattern)
    for pattern in (
        rf"(?:{_NAME}\s*(?:=|<-)\s*)?lambda\s+(?P<names>{_NAMES})\s*:",
        rf"(?:{_NAME}\s*(?:=|<-)\s*)?function\s*\(\s*(?P<names>{_NAMES})\s*\)",
        rf"def\s+\w+\s*\(\s*(?P<names>{_NAMES})\s*\)\s*:",
        rf"(?P<names>{_NAME})\s*(?:->|↦|\\mapsto)",
        rf"Pr?\s*\(\s*\w\s*=\s*(?P<names>{_NAME})\s*{_GIVEN}\)\s*{_IS}",
        rf"(?P<f>{_NAME})(?:\{{\w+\}})?\s*\(\s*(?P<names>{_NAMES})\s*{_GIVEN}\)\s*{_IS}",
        rf"{_NAME}\s*(?:~|\\sim)",
        rf"(?P<f>{_NAME})\s*(?::?=(?![=>])|∝|\\propto)",
        r"(?:∝|\\propto|~)(?!\s*\()|∝|=",
    )
)
_LOG_HEAD = re.compile(rf"\s*\\?(?:log|ln)\s+[^\W\d]\s*\([^()]*\)\s*{_IS}\s*")


@dataclass(frozen=True)
class Spelling:
    """`plain` is as long as the typed text. `declared` are the variables that its head names."""

    plain: str
    declared: tuple[str, ...] = ()
    #: How many characters the head takes.
    head: int = 0


def check_text(text: str) -> None:
    """Refuse what is not text, or is too long."""
    if not isinstance(text, str):
        raise InputError("bad-formula", f"A formula must be text, not {type(text).__name__}.")
    if len(text) > MAX_LENGTH:
        message = f"The formula has {len(text):,} characters, above the limit of {MAX_LENGTH:,}."
        raise InputError("too-large", message + " Shorten it.", span=(MAX_LENGTH, len(text)))


def even_out(text: str, variables: tuple[str, ...]) -> Spelling:
    """Blank out layout and a head such as "f(x) =", and replace look-alike characters."""
    check_text(text)
    plain = re.sub(r"\s", " ", text.translate(_LOOKALIKES))
    plain = _FONT.sub(lambda found: found[1].rjust(len(found[0])), plain)
    plain = _LAYOUT.sub(lambda found: found[1] or " " * len(found[0]), plain)
    if found := _LOG_HEAD.match(plain):
        problem = "type only the right-hand side, and mark it as a log-density"
        raise mistake(text, found.span(), problem, "")
    for pattern in _HEADS:
        found = pattern.match(plain, len(plain) - len(plain.lstrip()))
        if found is None:
            continue
        parts = found.groupdict()
        name = (parts.get("f") or "").lstrip("\\").lower()
        if name in FUNCTIONS or name in variables:
            continue
        names = (name.strip(" \\") for name in (parts.get("names") or "").split(","))
        declared = tuple(GREEK.get(name, name) for name in names if name)
        return Spelling(" " * found.end() + plain[found.end() :], declared, found.end())
    return Spelling(plain)
