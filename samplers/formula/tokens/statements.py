"""The statements of a pasted R, Python, MATLAB or Julia function. Nothing here runs them.

A statement holds only the places of its expressions, which the grammar reads like any formula.
"""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from samplers.formula.errors import Span, mistake


@dataclass(frozen=True)
class Assignment:
    """`a, b = 2, 3`, or with an `operator`, `a += 1`."""

    place: Span
    names: tuple[str, ...]
    values: tuple[Span, ...]
    operator: str = ""


@dataclass(frozen=True)
class Result:
    """A bare expression, or one that `returns`."""

    place: Span
    returns: bool = False


@dataclass(frozen=True)
class Branch:
    """`place` is that of the condition."""

    place: Span
    then: tuple["Statement", ...]
    otherwise: tuple["Statement", ...]


@dataclass(frozen=True)
class Function:
    """`place` is that of the header, and each argument comes with that of its default."""

    place: Span
    name: str = ""
    arguments: tuple[tuple[str, Span | None], ...] = ()
    body: tuple["Statement", ...] = ()
    #: A key of `_HEADERS`, and whether the body is one expression with nothing to close it.
    form: str = ""
    inline: bool = False
    #: The arguments that may be variables: not the y of p(θ | y), nor one with a default.
    declared: tuple[str, ...] = ()
    #: The name that holds a MATLAB function's result.
    output: str = ""


Statement = Assignment | Result | Branch | Function

NAME = r"[^\W\d]\w*(?:\.[^\W\d]\w*)*"
#: A number, a fraction or a multiple of pi: what a constant is usually set to.
CONSTANT = r"(?:[-+*/^().0-9 ]|(?<=[0-9.])[eE]|pi\b|π)++"

_MAX_NESTING = 16
_TYPE = r"(?: *(?:::?|->) *[A-Za-z][\w.]*)?"
_ARGUMENTS = r"\((?P<arguments>(?:[^()]|\([^()]*\))*)\)"
_NAMED = rf"(?:(?:const +)?(?P<name>{NAME}) *(?:=|<-)\s*)?"
_ARROW = r" *(?:->|↦|\\mapsto)"
_HEADERS = {
    form: re.compile(pattern)
    for form, pattern in {
        "def": rf"def +(?P<name>\w+) *{_ARGUMENTS}{_TYPE} *:",
        "end": rf"function +(?:\[? *(?P<output>\w+) *\]? *= *)?(?P<name>\w+) *{_ARGUMENTS}{_TYPE}",
        "R": rf"{_NAMED}(?:function *|\\){_ARGUMENTS}",
        "lambda": rf"{_NAMED}lambda +(?P<arguments>{NAME}(?: *[,=][^:\n]*)?) *:",
        "handle": rf"{_NAMED}@ *{_ARGUMENTS}",
        "arrow": rf"{_NAMED}(?P<arguments>\\?\w+){_ARROW}",
        "arrows": rf"{_NAMED}{_ARGUMENTS}{_ARROW}",
        "equation": rf"(?P<name>\\?{NAME}) *{_ARGUMENTS} *(?::?=(?![=>])|∝|\\propto)",
    }.items()
}
_ARGUMENT = re.compile(rf"\s*\\?(?P<name>{NAME}){_TYPE}\s*(?:=(?P<default>.+))?", re.DOTALL)
_TARGETS = re.compile(
    rf"(?:(?:const|local|let) +)?(?P<names>\\?{NAME}(?: *, *{NAME})*)(?: *::? *[A-Za-z]\w+)? *"
    r"(?:(?P<operator>[-+*/])=|:?=(?![=><])|(?P<arrow><-))"
)
_LANDMARK = re.compile(
    r"[(\[{]|\\begin\b|[)\]}]|\\end\b|[,;:\n]|(?<![\w\\.])(?:if|else|elseif|end|on)\b"
)
_UNFINISHED = re.compile(r"(?:[-+*/^,=&?:]|\b(?:and|or|else))\s*$")
_CONTINUING = re.compile(r"\s*(?:[+*/^&?]|\.[*/^]|\\(?:cdot|times)\b)")
_GAP = re.compile(r"[\s;]*")
_BLOCK_END = re.compile(r"\}|(?:end|endif|endfunction|else|elseif|elif|on)\b|\Z")
_UP_TO_END = r" *\n[^{}]*\bend\b"
_LOOP = re.compile(r"(?:for|while|repeat|switch|try)\b")


class StatementReader:
    """Reads statements from `plain`, the evened-out form of `text` with its line breaks."""

    def __init__(self, text: str, plain: str, variables: Collection[str]) -> None:
        self.text, self.plain, self.variables = text, plain, variables
        self.at = self.nesting = 0

    def take(self, pattern: str | re.Pattern[str]) -> re.Match[str] | None:
        found = re.compile(pattern).match(self.plain, self.at)
        self.at = found.end() if found else self.at
        return found

    def statement(self) -> Statement:
        self.nesting += 1
        if self.nesting > _MAX_NESTING:
            raise mistake(self.text, (self.at, self.at), "write this with less nesting")
        if self.take(r"(?:el|else)?if\b"):
            statement: Statement = self.branch()
        else:
            statement = self.definition() or self.result()
        self.nesting -= 1
        return statement

    def definition(self) -> Function | Assignment | None:
        return self.function() or self.assignment()

    def block(self, indent: int = -1) -> tuple[Statement, ...]:
        """Statements up to what closes them, or to a line that starts no further than `indent`."""
        statements: list[Statement] = []
        while True:
            before, gap = self.at, self.take(_GAP)
            left = gap and "\n" in gap[0] and self.indentation(self.at) <= indent
            if left or _BLOCK_END.match(self.plain, self.at):
                self.at = before
                return tuple(statements)
            if statements and isinstance(last := statements[-1], Result) and last.returns:
                problem = "this follows a return, so it is never reached; remove it"
                raise mistake(self.text, (self.at, self.at + 1), problem)
            statements.append(self.statement())
            self.take(" *,")

    def closed_block(self, closer: str, opener: Span) -> tuple[Statement, ...]:
        statements = self.block()
        if not self.take(rf"[\s;]*{closer}"):
            raise mistake(self.text, opener, "what starts here is never closed")
        return statements

    def indentation(self, at: int) -> int:
        line = self.plain[self.plain.rfind("\n", 0, at) + 1 :]
        return len(line) - len(line.lstrip(" "))

    def result(self) -> Result:
        if loop := _LOOP.match(self.plain, self.at):
            problem = "code is never run, so loops are not read; write the terms out"
            raise mistake(self.text, loop.span(), problem)
        returns = self.take(r"return\b") is not None
        return Result(self.expression(), returns)

    def assignment(self) -> Assignment | None:
        found = _TARGETS.match(self.plain, self.at)
        if found is None or (found["arrow"] and self.is_comparison(found)):
            return None
        self.at = found.end()
        names = tuple(name.strip(" \\") for name in found["names"].split(","))
        # A comma ends "a = 2, b = 3", but not "y = x, 0 < x < 1".
        constant = self.take(rf"{CONSTANT}(?=,)") if len(names) == 1 else None
        if constant and constant[0].count("(") == constant[0].count(")"):
            values = [constant.span()]
        else:
            self.at = found.end()
            values = [self.expression()]
        if len(names) > 1 and len(values := list(self.parts(values[0], ","))) != len(names):
            self.at = found.start()
            return None
        return Assignment(found.span(), names, tuple(values), found["operator"] or "")

    def is_comparison(self, arrow: re.Match[str]) -> bool:
        """x<-1 compares, while z<-x-1 and x <- 1 assign."""
        value = self.plain[arrow.end() :]
        if value[:1].isspace():
            return False
        if arrow["names"].lower() in self.variables:
            return not re.match(rf"[^,;\n<>]*\b{re.escape(arrow['names'])}\b[^<>]*[;\n]", value)
        return re.fullmatch(rf"{CONSTANT}\s*", value) is not None

    def function(self) -> Function | None:
        for form, pattern in _HEADERS.items():
            header = pattern.match(self.plain, self.at)
            if header and (arguments := self.arguments(header, form)):
                break
        else:
            return None
        self.at, place, inline = header.end(), header.span(), False
        if form == "def":
            body = self.block(self.indentation(header.start()))
        elif form == "end" or (form == "R" and re.match(_UP_TO_END, self.plain[self.at :])):
            body = self.block()
            self.take(r"[\s;]*end(?:function)?\b")  # A MATLAB file may leave it out.
        elif form == "R" and (brace := self.take(r"\s*\{")):
            body = self.closed_block(r"\}", (brace.end() - 1, brace.end()))
        elif begin := self.take(r" *begin\b"):
            body = self.closed_block(r"end\b", begin.span())
        else:
            self.take(r"\s*")
            body, inline = (Result(self.expression()),), True
        name, output = (header["name"] or "").lstrip("\\"), header.groupdict().get("output") or ""
        leading = next(self.parts(header.span("arguments"), ";|"))
        candidates = arguments[: len(list(self.parts(leading, ",")))]
        declared = (arguments[0][0], *(name for name, default in candidates[1:] if not default))
        return Function(place, name, arguments, body, form, inline, declared, output)

    def arguments(self, header: re.Match[str], form: str) -> tuple[tuple[str, Span | None], ...]:
        """Empty if the brackets hold something else, as in P(X = k) and f(2x)."""
        arguments: list[tuple[str, Span | None]] = []
        for part in self.parts(header.span("arguments"), ",;|"):
            found = _ARGUMENT.fullmatch(self.plain, *part)
            if found is None:
                return ()
            default = found["default"]
            if (
                default
                and form == "equation"
                and not (arguments and re.fullmatch(CONSTANT, default))
            ):
                return ()
            arguments.append((found["name"], found.span("default") if default else None))
        return tuple(arguments)

    def branch(self) -> Branch:
        """What follows "if", in whichever of the three ways it is written."""
        start, indent = self.at, self.indentation(self.at)
        condition = self.expression(until=":,")
        if self.take(" *:"):
            then, aligned = self.block(indent), rf"\s*\n {{{indent}}}"
            if self.take(rf"{aligned}(?=elif\b)"):
                return Branch(condition, then, (self.statement(),))
            return Branch(
                condition, then, self.block(indent) if self.take(rf"{aligned}else *:") else ()
            )
        if re.compile(r"(?<!\\)\bend(?:if)?\b").search(self.plain, start):
            self.take(" *,")
            then = self.block()
            if self.take(r"[\s;]*(?=elseif\b)"):
                return Branch(condition, then, (self.statement(),))
            self.take(r"[\s;]*else\b,?")
            return Branch(condition, then, self.closed_block(r"end(?:if)?\b", condition))
        self.at = start
        if not self.take(r" *(?=\()"):
            raise mistake(self.text, condition, "a colon must follow this, or an “end” close it")
        closers = (mark.end() for mark, depth in self.landmarks(self.at) if depth == 0)
        condition = (self.at, next(closers, len(self.plain)))
        self.at = condition[1]
        then = self.r_clause()
        return Branch(condition, then, self.r_clause() if self.take(r"\s*else\b") else ())

    def r_clause(self) -> tuple[Statement, ...]:
        self.take(r"\s*")
        if brace := self.take(r"\{"):
            return self.closed_block(r"\}", brace.span())
        return (self.statement(),)

    def expression(self, until: str = "") -> Span:
        """Up to the end of the statement, or to one of the marks in `until`."""
        start, end, open_ifs = self.at, len(self.plain), 0
        for found, depth in self.landmarks(start):
            mark, at = found[0], found.start()
            if depth > 0:
                continue
            open_ifs += (mark == "if") - (mark == "else")
            if mark == "\n":
                awaited = open_ifs > 0 and re.match(r"\s*else\b", self.plain[at:])
                goes_on = _UNFINISHED.search(self.plain[start:at][-80:]) and not until
                ends = not (awaited or goes_on or _CONTINUING.match(self.plain, at))
            else:
                ends = mark in (";", "end", "elseif", "on", *until) or open_ifs < 0
            if ends or (depth < 0 and mark == "}"):
                end = at
                break
        self.at = start + len(self.plain[start:end].rstrip())
        if self.at == start and self.nesting:
            raise mistake(self.text, (max(start - 1, 0), start), "something must follow this")
        return (start, self.at)

    def landmarks(self, start: int) -> Iterator[tuple[re.Match[str], int]]:
        """Brackets, separators and keywords, each with the depth of brackets after it."""
        depth = 0
        for found in _LANDMARK.finditer(self.plain, start):
            depth += (found[0] in ("(", "[", "{", r"\begin")) - (
                found[0] in (")", "]", "}", r"\end")
            )
            yield found, depth

    def parts(self, span: Span, separators: str) -> Iterator[Span]:
        """What stands between the separators that no bracket encloses."""
        start, depth = span[0], 0
        for at in range(*span):
            depth += (self.plain[at] in "([{") - (self.plain[at] in ")]}")
            if depth == 0 and self.plain[at] in separators:
                yield (start, at)
                start = at + 1
        yield (start, span[1])
