"""Cutting a text into tokens, and settling those whose meaning depends on their neighbours."""

import math
import re
import unicodedata
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from samplers.core.findings import InputError
from samplers.formula.errors import Span, mistake
from samplers.formula.tokens.called_letters import CalledLetter, called_letter
from samplers.formula.tokens.joined_words import nearest_name, split_word
from samplers.formula.vocabulary.definitions import DEFINITIONS
from samplers.formula.vocabulary.names import (
    CONSTANTS,
    FUNCTIONS,
    GREEK,
    LETTER_FUNCTIONS,
    LETTER_LAWS,
    LONG_LETTERS,
    canonical_letter,
    law_named,
)
from samplers.formula.vocabulary.operators import MARK, MEANINGS


@dataclass
class Token:
    """`kind` is a terminal of the grammar, and `value` its canonical spelling."""

    kind: str
    value: str
    start: int
    end: int

    @property
    def span(self) -> Span:
        return (self.start, self.end)


NOTHING = Token("", "", 0, 0)

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ˣʸⁿᵏ"
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_SUPERSCRIPT = re.compile(f"[{_RAISED}]+")
_MODULE = re.compile(
    r"(?:(?:np|numpy|[mM]ath|scipy|special|sp|sps|stats|st|ss|sympy|torch|jnp|base)(?:\.|::))+"
    r"(?=[A-Za-z])"
)
_METHOD = re.compile(r"([a-z][a-z0-9_]*)\.(log)?(pdf|pmf|cdf|sf)\b")
_LOST_POWER = re.compile(r"(?<=e)-[^\W\d]+(?P<whole> *(?:$|[,)]|on\b|for\b))?")
_OWN_NAME = re.compile(r"\\?[^\W\d]\w*(?:\.[A-Za-z]\w*)*")
_SCIPY_BESSEL = re.compile(r"([jk])([01])(?= *\()")
_CAST = re.compile(r"(?:return|float|double|Float64|as\.numeric|as\.double)\b|\.astype\(float\)")
_WHOLE_CAST = re.compile(r"as\.integer\b|\.astype\(int\)")
_CHOOSE = re.compile(r"([0-9]+|n)C([xkr])(?![A-Za-z])|\{ *(\w+) *\\choose +(\w+) *\}")
_INDICATOR = re.compile(r"[1I]\s*_\s*(?=[{(\[])(?!\{[01]\})")
_LONG_LAW = re.compile(
    r"(?:\\?chi|χ)(?:[- ]squared?|\^?2|²|\^\{2\})(?=\s*\()|student(?:'?s)?[- ]t\b|von[- ]mises"
    r"|(?:log-|half[- ])normal|discrete[- ]uniform|negative[- ]binomial|inverse[- ]gamma"
    r"|inv-gamma|neg-bin(?:om(?:ial)?)?",
    re.IGNORECASE,
)
_LETTERS = f"[A-Za-z]+|[{''.join(GREEK)}]"
_KEY = re.compile(rf"\\?((?:{_LETTERS})[A-Za-z0-9_.]*)(\^2|²|\^\{{2\}})?\s*=(?!=)")
_WHOLE_WORD = re.compile(r"[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+|_\{[A-Za-z0-9]+\})*")
_WORD = re.compile(rf"\\?({_LETTERS})")
_SUBSCRIPT = re.compile(r"_?([0-9]+)(?![0-9.])|_([A-Za-z]+)|_\{([A-Za-z0-9]+)\}|([₀-₉]+)")
_CODE = re.compile(r"""__|["'`]|\b(?:import|exec|eval|open|print|lambda(?=[ \w,]*:)|def|while)\b""")


class Scanner:
    """Reads `plain`, the evened-out form of `text`, into `tokens`.

    `own` are the names that the text defines, each with its kind of token.
    """

    def __init__(
        self, text: str, plain: str, variables: Collection[str], own: Mapping[str, str]
    ) -> None:
        self.text, self.plain, self.variables, self.own = text, plain, variables, own
        self.tokens: list[Token] = []
        self.takes_keys: list[bool] = []
        self.at = 0
        while self.at < len(plain):
            if plain[self.at] == " ":
                self.at += 1
            else:
                self.scan()

    def add(self, kind: str, value: str, end: int) -> None:
        self.tokens.append(Token(kind, value, self.at, end))
        self.at = end

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self.plain, self.at)

    def last(self, back: int = 1) -> Token:
        return self.tokens[-back] if len(self.tokens) >= back else NOTHING

    def following(self, end: int) -> str:
        return self.plain[end:].lstrip(" \\")[:1]

    def scan(self) -> None:
        character = self.plain[self.at]
        may_be_key = self.takes_keys[-1:] == [True] and self.last().kind in ("OPEN", "COMMA")
        if may_be_key and (found := self.match(_KEY)):
            key = GREEK.get(found[1], found[1]).lower()
            squared = "var" if key in ("sigma", "sd") else key + "^2"
            self.add("KEY", squared if found[2] else key, found.end())
        elif self.own and self.own_name():
            pass
        elif letter := called_letter(self.text, self.plain, self.at, self.variables):
            self.called(letter)
        elif found := self.match(_CHOOSE):
            mended = "choose({}, {})".format(*filter(None, found.groups()))
            raise mistake(self.text, found.span(), "write a binomial coefficient as a call", mended)
        elif found := self.match(_INDICATOR):
            self.add("CALL", "indicator_", found.end())
        elif found := self.match(_NUMBER):
            self.number(found)
        elif found := self.match(MARK):
            self.mark(found)
        elif found := self.match(_SUPERSCRIPT):
            self.superscript(found)
        elif unicodedata.name(character, "").startswith("VULGAR FRACTION"):
            self.add("NUMBER", repr(unicodedata.numeric(character)), self.at + 1)
        elif found := self.match(_CAST):
            self.cast(found)
        elif found := self.match(_WHOLE_CAST):
            self.whole_cast(found)
        elif found := self.match(_MODULE):
            self.qualified(found)
        elif found := self.match(_METHOD):
            self.method(found)
        elif (found := self.match(_LONG_LAW)) and not self.has_variable(found.end()):
            name = "chi_square" if found[0][-1] in "2²}" else law_named(found[0])
            self.add("CALL", name or "chi_square", found.end())
        elif found := self.match(_WORD):
            self.word(found)
        else:
            raise self.stranger()

    def own_name(self) -> bool:
        """Add the name that starts here, if the text defines it."""
        found = self.match(_OWN_NAME)
        if found is None or self.plain[: self.at].endswith((".", "::")):
            return False
        for typed in (found[0], found[0].rstrip(_RAISED)):
            name, end = canonical_letter(typed), self.at + len(typed)
            kind, called = self.own.get(name), self.following(end) == "("
            if kind == "OWN" and not called:
                raise mistake(self.text, (self.at, end), f"this is a function: write {typed}(x)")
            # As in R, a number named gamma leaves the function of that name alone.
            if kind == "OWN" or (kind and not (called and typed in FUNCTIONS)):
                self.add(kind or "", name, end)
                return True
        return False

    def called(self, letter: CalledLetter) -> None:
        if letter.order is None:
            self.add("CALL", letter.name, letter.end)
        else:
            self.add("BESSEL", letter.name, self.at + 1)
            self.enclosed(letter.order)
            self.at = letter.end

    def enclosed(self, span: Span) -> None:
        """Add raised or lowered characters as a group."""
        start, end = span
        level = unicodedata.normalize("NFKC", self.plain[start:end]).replace("−", "-")
        inner = Scanner(self.text, " " * start + level[: end - start], self.variables, self.own)
        self.tokens += [
            Token("OPEN", "(", start, start),
            *inner.tokens,
            Token("CLOSE", ")", end, end),
        ]

    def cast(self, found: re.Match[str]) -> None:
        follows_value = self.last().kind in ("NUMBER", "NAME", "CONSTANT", "CLOSE")
        if found[0] == "return" and follows_value and all(t.kind != "IF" for t in self.tokens):
            raise mistake(self.text, found.span(), "start a new line here, or put ; before this")
        self.at = found.end()

    def whole_cast(self, found: re.Match[str]) -> None:
        """It leaves a condition as it is, but cuts the decimals off any other number."""
        if found[0][0] != ".":
            self.add("CALL", "trunc", found.end())
        elif re.search(
            r"(?<!\w)\((?:\([^()]*[<>=][^()]*\)|[ &|])+\)$|(?<!\w)\([^()]*[<>=][^()]*\)$",
            self.plain[: self.at],
        ):
            self.at = found.end()
        else:
            raise mistake(self.text, found.span(), "write trunc(...) to cut off decimals")

    def has_variable(self, start: int) -> bool:
        """Whether the bracket at `start` holds a variable."""
        inside = self.plain[start:].partition(")")[0]
        return any(word in self.variables for word in re.findall("[a-z]+", inside))

    def number(self, found: re.Match[str]) -> None:
        # LaTeX's \frac12 takes one digit for each part.
        part = self.last().kind == "FRACTION" or (
            self.last(2).kind == "FRACTION" and self.last().kind in ("NUMBER", "NAME")
        )
        if part and found[0][0].isdigit():
            self.add("NUMBER", found[0][0], self.at + 1)
            return
        digits, _, exponent = found[0].lower().partition("e")
        if math.isinf(value := float(found[0])) or (value < 1e-307 and digits.strip("0.")):
            power = f"({digits}*10^({exponent}))" if exponent else None
            raise mistake(self.text, found.span(), "write a number this extreme as a power", power)
        self.add("NUMBER", found[0], found.end())

    def mark(self, found: re.Match[str]) -> None:
        kind, value = MEANINGS[found[0].lower()]
        if kind == "OPEN":
            name = self.last().value if self.last().kind == "CALL" else ""
            is_law = name not in (*FUNCTIONS, "", "indicator_")
            keyed = name in (*DEFINITIONS, "log", "exp", "gamma", "truncated")
            self.takes_keys.append(is_law or keyed or self.last().kind == "OWN")
        elif kind == "CLOSE":
            del self.takes_keys[-1:]
        elif kind == "ROOT" and found[0] == r"\sqrt" and self.following(found.end()) == "[":
            kind, value = "FRACTION", "root"
        elif value == "-" and self.last().value == "e" and (lost := self.match(_LOST_POWER)):
            # How far the exponent reached is plain only if nothing follows it.
            mended = None if lost["whole"] is None else "e^-"
            if "e" not in self.own:
                raise mistake(self.text, (self.at - 1, self.at + 1), "write a power with ^", mended)
        elif value == "<" and self.plain[self.at - 1 : self.at + 3] == " <- ":
            problem = "an assignment must start its line; to compare, write < -"
            raise mistake(self.text, (self.at, self.at + 2), problem)
        self.add(kind, value, found.end())

    def superscript(self, found: re.Match[str]) -> None:
        self.add("POWER", "^", self.at)
        self.enclosed(found.span())
        self.at = found.end()

    def qualified(self, module: re.Match[str]) -> None:
        """A name behind a prefix such as "np."."""
        self.at = module.end()
        word = self.match(_WHOLE_WORD)
        if word is None or self.match(_METHOD):
            return
        if bessel := self.match(_SCIPY_BESSEL):
            self.called(CalledLetter(f"bessel{bessel[1]}", bessel.end(), bessel.span(2)))
            return
        if module[0].endswith(("stats.", "st.", "ss.")) and word[0] != "norm":
            problem = "SciPy's laws are read only in the form gamma.pdf(x, 2, scale=3)"
            raise mistake(self.text, (module.start(), word.end()), problem)
        if word[0] not in (*FUNCTIONS, "norm") and word[0].lower() not in CONSTANTS:
            raise self.unknown(word.span())

    def method(self, found: re.Match[str]) -> None:
        name = f"{found[1]}.{found[3]}"
        if name not in DEFINITIONS or self.following(found.end()) != "(":
            raise self.unknown(found.span())
        self.add("CALL", ("log " if found[2] else "") + name, found.end())

    def word(self, found: re.Match[str]) -> None:
        whole = _WHOLE_WORD.match(self.plain, found.start(1))
        if whole and self.known(re.sub("[{}]", "", whole[0]), whole.end()):
            return
        if found[0] == "dx" and not self.following(found.end()):
            raise mistake(self.text, found.span(), "type the function without its dx", "")
        word = GREEK.get(found[1], found[1]).removeprefix("var" if found[0][0] == "\\" else "")
        subscript = _SUBSCRIPT.match(self.plain, found.end())
        is_letter = len(word) == 1 or word in LONG_LETTERS
        if not (subscript and is_letter) and self.known(word, found.end()):
            return
        pieces = [word] if is_letter else split_word(word, self.variables, self.after(found))
        if not pieces or (found[0][0] == "\\" and len(pieces) > 1):
            raise self.unknown((self.at, whole.end() if whole else found.end()))
        for piece in pieces[:-1]:
            kind, value = self.meaning(piece, following="") or ("NAME", piece)
            self.add(kind, value, self.at + len(piece))
        if pieces[1:] and (subscript or pieces[-1][0].isupper()):
            return  # The last letter is scanned afresh, as it may be the K of xK_1(x).
        if subscript and (is_letter or pieces[-1] not in FUNCTIONS):
            self.subscripted(pieces[-1], subscript)
        elif not self.known(pieces[-1], found.end()):
            self.add("NAME", pieces[-1], found.end())

    def after(self, found: re.Match[str]) -> str:
        """What follows a word, looking past the power in "sni^2(x)"."""
        power = re.compile(r"(?:\^[0-9]|[²³])(?=\(\w\))").match(self.plain, found.end())
        return self.following(power.end() if power else found.end())

    def subscripted(self, letter: str, found: re.Match[str]) -> None:
        index = unicodedata.normalize("NFKC", next(filter(None, found.groups())))
        bare = found[0][0] in "23456789" and f"{letter}1" not in self.plain
        if bare and (letter in self.variables or letter == "e"):
            problem = "write a power with ^ and a product with *"
            raise mistake(self.text, (self.at, found.end()), problem, f"{letter}^{index}")
        self.add("NAME", f"{letter}_{index}", found.end())

    def known(self, word: str, end: int) -> bool:
        """Add `word` if it is known as a whole."""
        meaning = self.meaning(word, self.following(end), self.plain[end:])
        if meaning is not None:
            self.add(*meaning, end)
        return meaning is not None

    def meaning(self, word: str, following: str, rest: str = "") -> tuple[str, str] | None:
        lower, called = word.lower(), following in ("(", "[", "{")
        if word in self.variables or (self.own.get(word) == "NAME" and not called):
            return "NAME", word
        if lower in self.variables and len(word) == 1 and lower in "xy":
            return "NAME", lower
        if lower in CONSTANTS:
            return "CONSTANT", lower
        count = _count_arguments(rest) if called else 0
        if word in LETTER_FUNCTIONS and count == (2 if word in ("B", "C") else 1):
            return "CALL", LETTER_FUNCTIONS[word]
        if word in LETTER_LAWS and called:
            lone = re.match(r"\s*\(\s*(?:\\?\w+\s*=[^()]*|[0-9.][0-9.e/*+ -]*)\)", rest)
            if count > 1 or (lone and (lower == "t" or "=" in lone[0])):
                return "CALL", LETTER_LAWS[word]
        if word in LONG_LETTERS and called and word not in (*GREEK.values(), *FUNCTIONS):
            raise self.unknown((self.at, self.at + len(word)))  # Such as loc(x), for log(x).
        if word in LONG_LETTERS and not (called and lower in FUNCTIONS):
            return "NAME", word
        if word in ("beta", "df") and count == 1:
            return "NAME", word
        if lower == "mod" and not (called and count == 2):
            return "TIMES", "%"
        if lower in FUNCTIONS and not (word == "Binom" and called):
            if lower == "binom" and "." in rest.partition(")")[0]:
                return "CALL", "binomial"
            return "CALL" if called else "FUNCTION", FUNCTIONS[lower]
        law = law_named(word)
        if law and (called or len(word) > 4):
            return "CALL", law
        return None

    def unknown(self, span: Span) -> InputError:
        if _CODE.search(self.plain):
            return self.stranger()
        word = self.plain[slice(*span)].lstrip("\\")
        called = self.following(span[1]) in ("(", "[", "{")
        nearest = nearest_name(word, called=called)
        if called:
            problem = "there is no function or law of this name; for a product, put * between"
            return mistake(self.text, span, problem + " its letters", nearest)
        problem = "this name is not known; a free letter is one letter or a Greek name, such as k"
        return mistake(self.text, span, problem + " or mu", nearest)

    def stranger(self) -> InputError:
        if code := _CODE.search(self.plain):
            problem = "this looks like code, which is never run; type a formula such as exp(-x^2/2)"
            return mistake(self.text, code.span(), problem)
        if dots := self.match(re.compile(r"\.\.+|…")):
            problem = "give a range as a support, such as “on (0, inf)”"
            return mistake(self.text, dots.span(), problem)
        if self.plain[self.at] == "." and (method := _WHOLE_WORD.match(self.plain, self.at + 1)):
            problem = "methods are not read; write a function, such as norm.pdf(x, 0, 1)"
            return mistake(self.text, (self.at, method.end()), problem)
        return mistake(self.text, (self.at, self.at + 1), "this has no meaning in a formula")


def _count_arguments(rest: str) -> int:
    """How many arguments stand in the bracket that opens `rest`."""
    depth, count = 0, 1
    for character in rest:
        depth += (character in "([{") - (character in ")]}")
        count += depth == 1 and character in ",;"
        if depth == 0 and character in ")]}":
            break
    return count
