"""Evening out how a text is spelt, without moving any character from its place."""

import re
import unicodedata
from dataclasses import dataclass

from samplers.core.findings import InputError
from samplers.formula.errors import MAX_LENGTH, mistake, mistake_in
from samplers.formula.vocabulary.names import FUNCTIONS, GREEK

_LOOKALIKES = str.maketrans(
    # A PDF's italic and bold letters.
    {chr(code): unicodedata.normalize("NFKC", chr(code)) for code in range(0x1D400, 0x1D800)}
    | dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("·×⋅∙•∗", "*")
    | dict.fromkeys("÷⁄∕", "/")
    | dict.fromkeys("\u200b\u2061\u2062\ufeff$", " ")
    | dict(zip("µϕϑϵℯˆ⩽⩾∣（），𝟙𝟏𝕀𝒩𝒰𝑥𝑦𝑒𝜋∼", "μφθεe^≤≥|(),11INUxyeπ~", strict=True))
)
_FONT = re.compile(
    r"\\(?:math(?:rm|bb|bbm|bf|it|cal|sf)|operatorname|mbox|text(?:rm)?)\s*\{([^{}]*)\}"
)
_LAYOUT = re.compile(
    r"(\\\\)|\\(?:left|right)\.|\\[,;:! ()\[\]]"
    r"|\\(?:left|right|[bB]igg?[lr]?|q?quad|displaystyle|mathbb|mathcal|rm)(?![A-Za-z])"
)

#: Wordings, and the shorter ones that the grammar reads.
_WORDINGS = tuple(
    (re.compile(pattern), plainer)
    for pattern, plainer in (
        (r"(?<=[\w)\]}∞!])\. *$|\\tag\{[\w.]*\}|(?<= )# .*", ""),
        (r"(?:, *)?\b(?:for +all +(?:real +)?x|on +[ℝR]) *$", ""),
        (r"(?:(?:, *)?\band +(?:0|zero)|, *zero),? +(?:otherwise|elsewhere) *$", ", 0 else"),
        (r"\bon(?= +(?:[-\w.]+ *[<≤]=? *)?[A-Za-z] *[<>≤≥])", ","),
        (r"(?<=\()x *\|(?= *[-\w.]+ *,)", "x,"),
    )
)
#: The space in "3x^2  0 < x < 1", where a comma belongs.
_LOST_COMMA = re.compile(
    r"^(?:(?!\b(?:if|for|when|where|with|on|and|or|not)\b)[^<>≤≥,])*?"
    r"[\w)\]}|!]( ) *-?(?:[0-9.]+|∞|π)"
    r" *[<≤]=? *[^\W\d] *[<≤]=? *[\w./∞]+ *$"
)
#: Nobody starts a number with two zeros, so this comma cannot separate two of them.
_THOUSANDS = re.compile(r"(?<![0-9.])[1-9][0-9]{0,2}(?:,[0-9]{3})*?(?:,0[0-9]{2})+(?![0-9])")

_NAME = r"\\?[^\W\d]\w*"
_NAMES = rf"{_NAME}(?:\s*,\s*{_NAME})*"
_IS = r"(?:[:&]?=(?![=>])|∝|\\propto|<-(?=\s|[a-z]{3}))"
_GIVEN = r"(?:(?:[|;]|\\mid)[^()]*)?"
_HEADS = tuple(
    re.compile(r"\s*" + pattern)
    for pattern in (
        rf"(?:{_NAME}\s*(?:=|<-)\s*)?lambda\s+(?P<names>{_NAMES})\s*:",
        rf"(?:{_NAME}\s*(?:=|<-)\s*)?function\s*\(\s*(?P<names>{_NAMES})\s*\)",
        rf"def\s+\w+\s*\(\s*(?P<names>{_NAMES})\s*\)\s*:",
        rf"(?P<names>{_NAME})\s*(?:->|↦|\\mapsto)",
        rf"@\(\s*(?P<names>{_NAMES})\s*\)",
        rf"(?P<mass>Pr?)\s*\(\s*\w\s*=\s*(?P<names>{_NAME})\s*{_GIVEN}\)\s*{_IS}",
        rf"(?P<f>{_NAME})(?:\{{\w+\}}|\*)?\s*\(\s*(?P<names>{_NAMES})\s*{_GIVEN}\)\s*{_IS}",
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
    #: Whether the head is that of a mass function, P(X = k).
    is_mass: bool = False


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
    plain = re.sub(r"\s", " ", text.translate(_LOOKALIKES)).replace("ℕ₀", "ℕ0")
    plain = _FONT.sub(lambda found: found[1].rjust(len(found[0])), plain)
    plain = _LAYOUT.sub(lambda found: found[1] or " " * len(found[0]), plain)
    for pattern, plainer in _WORDINGS:
        for wording in pattern.finditer(plain):
            start, end = wording.span()
            plain = plain[:start] + plainer.ljust(end - start) + plain[end:]
    if found := _THOUSANDS.search(plain):
        problem = "write numbers without a thousands separator"
        comma = plain.index(",", found.start())
        mended = text[: found.start()] + found[0].replace(",", "") + text[found.end() :]
        raise mistake_in(text, (comma, comma + 1), problem, mended)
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
        body = " " * found.end() + plain[found.end() :]
        return Spelling(_with_comma(body, variables), declared, found.end(), "mass" in parts)
    return Spelling(_with_comma(plain, variables))


def _with_comma(plain: str, variables: tuple[str, ...]) -> str:
    found = _LOST_COMMA.match(plain) if len(variables) == 1 else None
    return plain[: found.start(1)] + "," + plain[found.end(1) :] if found else plain
