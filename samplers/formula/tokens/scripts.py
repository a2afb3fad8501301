"""Telling the formula of a text from the definitions that lead up to it."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from samplers.formula.errors import mistake
from samplers.formula.tokens.statements import (
    CONSTANT,
    NAME,
    Assignment,
    Function,
    Statement,
    StatementReader,
)

#: Stands in the text for the value of a function whose body is a block.
BLOCK = "ƒ"

#: What textbooks call the density itself, so that "p = p(1-p)^x" is no assignment.
_USUAL_HEADS = ("f", "g", "h", "p", "P", "y")
_MODULES = r"(?:numpy|math|scipy|sympy|torch|jax)[\w.]*"
_PREAMBLE = re.compile(
    rf"^ *(?:import +{_MODULES}(?: +as +\w+)?(?: *, *{_MODULES}(?: +as +\w+)?)*"
    rf"|from +{_MODULES} +import +(?:\*|\w+(?: *, *\w+)*)"
    r"|using +[A-Z]\w+(?: *, *[A-Z]\w+)*|library\(\w+\)) *(?:;|$)",
    re.MULTILINE,
)
_REMARKS = re.compile(
    r"""^ *("{3}|'{3})[\s\S]*?\1|(?<![^\s;{:])#(?![0-9]).*|^ *%.*|(?<=;) *%.*"""
    r"|\\ *\n|(?<![0-9],)(?<![0-9], )\.\.\. *\n(?=\s*\S)",
    re.MULTILINE,
)
#: In MATLAB, % starts a remark. Elsewhere it gives a remainder.
_MATLAB = re.compile(r"@ *\(|\bfunction +\[? *\w+ *\]? *=")
_WORDY_PERCENT = re.compile(r"(?<= )% *(?!pi\b)[A-Za-z]{2,}(?: +[A-Za-z].*| *$)", re.MULTILINE)
_AFTER_CONSTANT = re.compile(rf"^( *{NAME} *= *[-0-9.]+ +)(?:%|//) *[A-Za-z]{{3}}.*", re.MULTILINE)
_BOUND = r"[-\w./∞\\]+ *(?:<(?!-)|[>≤≥∈]|\\(?:[lg]eq?|in)\b|in\b)"
_CONDITION = rf"(?:{_BOUND}|\w *= *-?[0-9]+ *(?:, *-?[0-9]|\.\.))"
_CLAUSE = re.compile(rf"[\s,;]*(?:(?:on|for|where|with|when)\b|{_CONDITION})")
_SETTINGS = re.compile(rf"(?:[\s,;]++\\?\w+ *={CONSTANT})++[\s;]*")
_NEW_LINE = re.compile(
    rf"(?<=[\w)\]}}|!]) *(\n)(?=\s*(?:{_CONDITION}[^\n]*|\w+ *= *{CONSTANT})$)", re.MULTILINE
)
_CODE_BRANCH = re.compile(r"if\b[\s\S]*?(?:\breturn\b|(?<!\\)\bend\b|[:{] *\n|<- )")
_CODE_BRACE = re.compile(rf"\{{(?=\s*(?:{NAME} *<- |(?!x\b){NAME} *(?:<-|=(?!=))[^\n:]*[\n;]))")
_SPACE_BETWEEN_VALUES = re.compile(r"(?<=[\w)]) +(?=[\w(])")


@dataclass(frozen=True)
class Script:
    """`plain` is the text on one line, with all but the formula blanked.

    `main` is the function that the formula is the body of. If that body is a block, `BLOCK`
    stands for it in `plain`. `source` is the text in which the statements have their places.
    """

    plain: str
    source: str
    definitions: tuple[Statement, ...] = ()
    main: Function | None = None
    #: Where the statement that holds the formula starts.
    start: int = 0


def without_remarks(plain: str) -> str:
    """Blank out comments, docstrings, imports and the marks that continue a line."""
    plain = _blanked(_PREAMBLE, _blanked(_REMARKS, plain))
    plain = _AFTER_CONSTANT.sub(lambda found: found[1].ljust(len(found[0])), plain)
    if _MATLAB.search(plain):
        return _blanked(re.compile("%.*"), plain)
    return _blanked(_WORDY_PERCENT, plain) if re.search(r"\.[*/^]", plain) else plain


def _blanked(pattern: re.Pattern[str], plain: str) -> str:
    return pattern.sub(lambda found: " " * len(found[0]), plain)


def read_script(text: str, plain: str, variables: Collection[str]) -> Script:
    """Take definitions off the front of `plain` until what is left is the formula."""
    reader = StatementReader(text, plain, variables)
    definitions: list[Statement] = []

    def script(formula: int, main: Function | None = None) -> Script:
        rest = plain[formula:]
        if main and not main.inline:
            _refuse_leftover(text, plain, formula)
            rest = BLOCK + re.sub(r"^[\s;]*(?=on\b|$)", lambda gap: " " * len(gap[0]), rest)
        rest = _NEW_LINE.sub(lambda found: found[0][:-1] + ",", rest)
        one_line = rest.replace("\n", " ").rjust(len(plain))
        return Script(one_line, plain.replace("\n", " "), tuple(definitions), main, start)

    while True:
        reader.take(r"[\s;,]*" if definitions else r"\s*")
        start = reader.at
        if _CODE_BRANCH.match(plain, start):
            body = reader.block()
            return script(reader.at, Function((start, start + 2), body=body))
        if not definitions and reader.take(_CODE_BRACE):
            body = reader.closed_block(r"\}", (start, start + 1))
            return script(reader.at, Function((start, start + 1), body=body))
        statement = reader.definition()
        if statement is None:
            return script(start)
        if isinstance(statement, Assignment):
            _refuse_joined_lines(text, plain, statement, variables)
        if not _is_last(statement, plain, reader.at):
            definitions.append(statement)
        elif isinstance(statement, Function):
            has_defaults = any(default for _, default in statement.arguments)
            if statement.form == "equation" and statement.inline and not has_defaults:
                return script(start)  # A head like any other.
            if statement.inline:
                return script(statement.body[0].place[0], statement)
            return script(reader.at, statement)
        elif statement.operator or len(statement.names) > 1:
            return script(reader.at, Function(statement.place, body=(statement,)))
        else:
            is_equation = "<-" not in plain[slice(*statement.place)] and not definitions
            return script(start if is_equation else statement.place[1])


def _is_last(statement: Function | Assignment, plain: str, end: int) -> bool:
    """Whether what follows a definition only qualifies it, and so makes no use of it."""
    rest = plain[end:]
    if not rest.strip(" \n;"):
        return True
    if isinstance(statement, Function):
        if statement.name and _mention(statement.name, r"(?= *\.?\()").search(rest):
            return False
        is_head = statement.inline and not re.search(r"[@{]|\b(?:def|function|lambda)\b|-> ", rest)
        is_head &= not re.search(rf"[\n;] *{NAME} *\([^()]*\) *=", rest)
        return bool(is_head or _CLAUSE.match(rest) or _SETTINGS.fullmatch(rest))
    is_constant = re.fullmatch(CONSTANT, plain[slice(*statement.values[0])])
    if not is_constant and _SETTINGS.fullmatch(rest):
        return True
    if any(_mention(name).search(rest) for name in statement.names):
        return False
    is_head = statement.names[0] in _USUAL_HEADS and (rest[0] == "," or not is_constant)
    return bool(is_head or _CLAUSE.match(rest))


def _mention(name: str, then: str = "") -> re.Pattern[str]:
    word = f"x?{name}x?" if len(name) == 1 else re.escape(name)  # As in kx.
    return re.compile(rf"(?<![^\W\d])(?<!\.){word}(?![A-Za-z0-9_]){then}")


def _refuse_joined_lines(
    text: str, plain: str, assignment: Assignment, variables: Collection[str]
) -> None:
    """In "mu = 5 exp(-(x-mu)^2)" a line break was lost, since nothing is defined by itself."""
    name, (start, end) = assignment.names[0], assignment.values[0]
    if name in (*_USUAL_HEADS, *variables) or _mention(name).search(plain, 0, assignment.place[0]):
        return
    use = _mention(name, r"(?! *[(=])").search(plain, start, end)
    gaps = [
        gap
        for gap in _SPACE_BETWEEN_VALUES.finditer(plain, start, use.start() + 1 if use else start)
        if plain.count("(", start, gap.start()) == plain.count(")", start, gap.start())
    ]
    if gaps:
        problem = f"{name} is used in its own definition; if two lines were joined, put ; between"
        raise mistake(text, gaps[0].span(), problem + " them", "; " if len(gaps) == 1 else None)


def _refuse_leftover(text: str, plain: str, end: int) -> None:
    rest = plain[end:]
    if rest.strip(" \n;") and not (_CLAUSE.match(rest) or _SETTINGS.fullmatch(rest)):
        start = len(plain) - len(rest.lstrip(" \n;"))
        raise mistake(text, (start, len(plain)), "this follows the end of the function; remove it")
