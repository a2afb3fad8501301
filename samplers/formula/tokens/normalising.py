"""Evening out how a text is spelt, without moving any character from its place."""

import re
import unicodedata
from dataclasses import dataclass

from samplers.core.findings import InputError
from samplers.formula.errors import MAX_LENGTH, mistake, mistake_in, question
from samplers.formula.tokens.scripts import Script, read_script, without_remarks
from samplers.formula.vocabulary.names import FUNCTIONS, canonical_letter

_LOOKALIKES = str.maketrans(
    # A PDF's italic and bold letters.
    {chr(code): unicodedata.normalize("NFKC", chr(code)) for code in range(0x1D400, 0x1D800)}
    | dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("·×⋅∙•∗", "*")
    | dict.fromkeys("⏎\u2028", "\n")
    | dict.fromkeys("÷⁄∕", "/")
    | dict.fromkeys("\u200b\u2061\u2062\ufeff$", " ")
    | dict(zip("µϕϑϵℯˆ⩽⩾∣（），𝟙𝟏𝕀𝒩𝒰𝑥𝑦𝑒𝜋∼", "μφθεe^≤≥|(),11INUxyeπ~", strict=True))
)
_FONT = re.compile(
    r"\\(?:math(?:rm|bb|bbm|bf|it|cal|sf)|operatorname|mbox|text(?:rm)?)\s*\{([^{}]*)\}"
)
_LAYOUT = re.compile(
    r"(\\\\|\\\([\w ,=.]+\)(?!.*\\\)))|\\(?:left|right)\.|\\[,;:! ()\[\]]"
    r"|\\(?:left|right|[bB]igg?[lr]?|q?quad|displaystyle|mathbb|mathcal|rm)(?![A-Za-z])"
)

#: Julia's dot in exp.(x).
_BROADCAST = re.compile(r"(?<=[A-Za-z])\.(?=\()|(?<=[A-Za-z][0-9])\.(?=\()|@\.(?= )")

#: Wordings, and the shorter ones that the grammar reads.
_WORDINGS = tuple(
    (re.compile(pattern), plainer)
    for pattern, plainer in (
        (r"(?<=[\w)\]}∞!])\. *$|\\tag\{[\w.]*\}", ""),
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
        rf"(?P<mass>Pr?)\s*\(\s*\w\s*=\s*(?P<names>{_NAME})\s*{_GIVEN}\)\s*{_IS}",
        rf"(?P<f>{_NAME})(?:\{{\w+\}}|\*)?\s*\(\s*(?P<names>{_NAMES})\s*{_GIVEN}\)\s*{_IS}",
        rf"(?P<drawn>{_NAME})\s*(?:~(?!=)|\\sim)",
        rf"(?P<f>{_NAME})\s*(?::?=(?![=>])|∝|\\propto)",
        r"(?:∝|\\propto|~)(?!\s*\()|∝|=",
    )
)
_LOG_HEAD = re.compile(rf"\s*\\?(?:log|ln)\s+[^\W\d]\s*\([^()]*\)\s*{_IS}\s*")


@dataclass(frozen=True)
class Spelling:
    """`plain` is as long as the typed text. `declared` are the variables that its head names."""

    plain: str
    script: Script
    declared: tuple[str, ...] = ()
    #: How many characters the head takes.
    head: int = 0
    #: Whether the head is that of a mass function, P(X = k).
    is_mass: bool = False
    #: Whether it says what its variable is drawn from, as "x ~ dexp(2)" does.
    is_drawn: bool = False


def check_text(text: str) -> None:
    """Refuse what is not text, or is too long."""
    if not isinstance(text, str):
        raise InputError("bad-formula", f"A formula must be text, not {type(text).__name__}.")
    if len(text) > MAX_LENGTH:
        message = f"The formula has {len(text):,} characters, above the limit of {MAX_LENGTH:,}."
        raise InputError("too-large", message + " Shorten it.", span=(MAX_LENGTH, len(text)))


def even_out(text: str, variables: tuple[str, ...]) -> Spelling:
    """Blank out layout, definitions and a head such as "f(x) =", and replace look-alikes."""
    check_text(text)
    plain = without_remarks(re.sub(r"[^\S\n]", " ", text.translate(_LOOKALIKES)))
    plain = _FONT.sub(lambda found: found[1].rjust(len(found[0])), plain.replace("ℕ₀", "ℕ0"))
    plain = _LAYOUT.sub(lambda found: found[1] or " " * len(found[0]), plain)
    plain = _BROADCAST.sub(lambda found: " " * len(found[0]), plain)
    script = read_script(text, plain, variables)
    plain = script.plain
    for pattern, plainer in _WORDINGS:
        for wording in pattern.finditer(plain):
            start, end = wording.span()
            plain = plain[:start] + plainer.ljust(end - start) + plain[end:]
    if found := _THOUSANDS.search(script.source):
        raise _thousands(text, found)
    if found := _LOG_HEAD.match(plain):
        problem = "type only the right-hand side, and mark it as a log-density"
        raise mistake(text, found.span(), problem)
    first = len(plain) - len(plain.lstrip())
    if script.main:
        declared = tuple(map(canonical_letter, script.main.declared))
        return Spelling(_with_comma(plain, variables), script, declared, first)
    for pattern in _HEADS:
        found = pattern.match(plain, first)
        if found is None:
            continue
        parts = found.groupdict()
        name = (parts.get("f") or "").lstrip("\\").lower()
        if name in FUNCTIONS or name in variables:
            continue
        body = " " * found.end() + plain[found.end() :]
        is_drawn = _is_drawn(parts.get("drawn") or "", body, variables)
        names = (parts["drawn"] if is_drawn else parts.get("names") or "").split(",")
        declared = tuple(canonical_letter(name.strip()) for name in names if name)
        plain = _with_comma(body, variables)
        return Spelling(plain, script, declared, found.end(), "mass" in parts, is_drawn)
    return Spelling(_with_comma(plain, variables), script, head=first)


def _is_drawn(name: str, body: str, variables: tuple[str, ...]) -> bool:
    """Whether "name ~ body" gives the law of `name` by a density function, as BUGS does."""
    if name in ("", "f") or len(variables) != 1 or not re.search(r"(?<![A-Za-z])d[a-z]+ *\(", body):
        return False
    return name.lower() in variables or not re.search(rf"(?<![A-Za-z]){variables[0]}\b", body)


def _thousands(text: str, found: re.Match[str]) -> InputError:
    before, after, comma = (
        text[: found.start()],
        text[found.end() :],
        found.start() + found[0].index(","),
    )
    joined, pointed = (before + found[0].replace(",", mark) + after for mark in ("", "."))
    if found[0].endswith("000") or found[0].count(",") > 1:
        problem = "write numbers without a thousands separator"
        return mistake_in(text, (comma, comma + 1), problem, joined)
    problem = "a comma may mark decimals or thousands, so write a number without one"
    return question(text, (comma, comma + 1), problem, {"Decimals": pointed, "Thousands": joined})


def _with_comma(plain: str, variables: tuple[str, ...]) -> str:
    found = _LOST_COMMA.match(plain) if len(variables) == 1 else None
    return plain[: found.start(1)] + "," + plain[found.end(1) :] if found else plain
