"""Factors that stand side by side with no sign between them: 2x(1-x), x sin 2x, e^-2x."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from itertools import pairwise

from samplers.formula.errors import decimal_comma, mistake
from samplers.formula.parsing.calls import call
from samplers.formula.parsing.grammar import Phrase
from samplers.formula.tree import Negative, Node, Number, Power, Product
from samplers.formula.vocabulary.names import LONG_LETTERS, USUAL_FACTORS

_INVERTIBLE = ("sin", "cos", "tan", "sinh", "cosh", "tanh")


def product(factors: list[Node]) -> Node:
    return factors[0] if len(factors) == 1 else Product(tuple(factors))


@dataclass
class ImplicitProducts:
    """Groups a run of phrases into factors. `node` builds a single phrase."""

    text: str
    variables: Collection[str]
    node: Callable[[Phrase], Node]
    notes: list[str]
    #: For each letter that was taken for a factor of the bracket after it, a note that says so.
    letter_notes: dict[str, str]

    def factors(self, phrase: Phrase) -> list[Node]:
        if phrase.rule == "signed":
            first, *rest = self.factors(phrase.parts[1])
            return [Negative(first) if phrase.parts[0].value == "-" else first, *rest]
        if phrase.rule != "run":
            return [self.node(phrase)]
        for before, after in pairwise(phrase.parts):
            self.refuse_stray_number(before, after, last=after is phrase.parts[-1])
            self.refuse_unknown_call(before, after)
            self.note_lost_power(before, after)
            self.note_reach(before, after)
        waiting, factors = phrase.parts[::-1], []
        while waiting:
            factors.append(self.factor(waiting))
        return factors

    def factor(self, waiting: list[Phrase], depth: int = 0) -> Node:
        """The next factor, taken off the end of `waiting`."""
        part = waiting.pop()
        if part.lead.kind == "FUNCTION" and waiting and depth < 3:
            return self.applied(part, waiting, depth)
        node = self.node(part)
        if part.is_subscripted_indicator and waiting and self.is_lone_variable(waiting[-1]):
            waiting.pop()
        if part.lead.value == "e" and isinstance(node, Power) and waiting:
            return Power(node.base, self.whole_exponent(part.parts[2], node.exponent, waiting))
        return node

    def whole_exponent(self, phrase: Phrase, exponent: Node, waiting: list[Phrase]) -> Node:
        """Nobody writes e^-2x for the constant e^-2 times x."""
        bare = phrase.parts[1] if phrase.rule == "signed" else phrase
        if bare.rule != "leaf" or bare.lead.value in self.variables:
            return exponent
        count = self.reach(waiting)
        if not count and waiting[-1].rule == "group" and waiting[-1].start == phrase.end:
            whole = self.text[phrase.start : waiting[-1].end]
            self.notes.append(f"In e^{whole} the exponent is only {phrase.typed(self.text)}.")
        if not count or waiting[-count].lead.value not in self.variables:
            return exponent
        whole = self.text[phrase.start : waiting[-count].end]
        links = pairwise([bare, *waiting[: -count - 1 : -1]])
        if not all(a.end == b.start or a.lead.value in LONG_LETTERS for a, b in links):
            self.notes.append(f"In e^{whole} the exponent is only {phrase.typed(self.text)}.")
            return exponent
        self.notes.append(f"e^{whole} was read as e^({whole}).")
        rest = [self.node(waiting.pop()) for _ in range(count)]
        if isinstance(exponent, Negative):
            return Negative(Product((exponent.operand, *rest)))
        return Product((exponent, *rest))

    def reach(self, waiting: list[Phrase]) -> int:
        """How many numbers and letters come next, up to the first variable and what touches it."""
        for count, part in enumerate(reversed(waiting)):
            if part.lead.kind not in ("NUMBER", "NAME") and part.lead.value != "pi":
                return count
            if part.lead.value in self.variables:
                follower = waiting[-count - 2] if count + 1 < len(waiting) else part
                return count + 1 + (follower.start == part.end and follower.lead.kind == "NAME")
        return len(waiting)

    def applied(self, head: Phrase, waiting: list[Phrase], depth: int) -> Node:
        """A function with no bracket straight after it: "sin 2x", "sin^2(x)", "log log x"."""
        name, span = head.lead.value, (head.start, waiting[-1].end)
        if waiting[-1].opener in ("(", "[", "{"):
            arguments = [self.node(item) for item in waiting.pop().items]
        elif count := self.reach(waiting):
            arguments = [product([self.node(waiting.pop()) for _ in range(count)])]
        else:
            arguments = [self.factor(waiting, depth + 1)]
        exponent = self.node(head.parts[2]) if head.rule == "power" else None
        if exponent == Negative(Number(1)):
            if name not in _INVERTIBLE:
                raise mistake(self.text, span, f"write 1/{name}(...), or name the inverse function")
            name, exponent = "a" + name, None
        if name == "piecewise":
            raise mistake(self.text, span, "the cases must follow in brackets")
        node = call(self.text, span, name, arguments, [])
        return node if exponent is None else Power(node, exponent)

    def is_lone_variable(self, group: Phrase) -> bool:
        inside = group.items if group.opener == "(" else []
        return [item.rule for item in inside] == ["leaf"] and inside[0].lead.value in self.variables

    def refuse_stray_number(self, before: Phrase, after: Phrase, *, last: bool) -> None:
        """2 3 and (1-x)2 are more likely slips than products, but 1(x > 0) is an indicator."""
        if after.rule != "leaf" or after.lead.kind != "NUMBER":
            return
        span, first, second = (before.start, after.end), before.typed(self.text), after.lead.value
        if second == "1" and not last:
            return
        if before.rule == "leaf" and before.lead.kind == "NUMBER":
            may_be_one_number = len(second) == 3 or first == "0" or second[0] == "."
            mended = None if may_be_one_number else f"{first}*{second}"
            raise mistake(self.text, span, "an operator is missing", mended)
        if before.end == after.start and before.rule in ("group", "call"):
            problem = "write a power with ^ and a product with *"
            raise mistake(self.text, span, problem, f"{first}^{second}")
        is_base = before.rule == "group" or before.lead.value in self.variables
        if is_base and second.isdigit() and not self.text[after.end :].lstrip().startswith("/"):
            self.notes.append(f"{first} {second} was read as a product; write a power with ^.")

    def note_lost_power(self, before: Phrase, after: Phrase) -> None:
        """Pasting 2e^(-3x) from a PDF leaves 2e-3x."""
        number = before.lead.value if before.rule == "leaf" and before.lead.kind == "NUMBER" else ""
        if "e-" in number and before.end == after.start and after.lead.value in self.variables:
            self.notes.append(f"{number} was read as {float(number):g}; write a power of e with ^.")

    def note_reach(self, before: Phrase, after: Phrase) -> None:
        """The sign in √2π may be meant to cover both, and two lines to be two formulas."""
        if re.search("[\n⏎]", self.text[before.end : after.start]):
            self.notes.append("A line break was read as a multiplication.")
        is_bare_root = before.rule == "root" and before.parts[1].rule == "leaf"
        if is_bare_root and after.lead.kind in ("NAME", "CONSTANT") and after.lead.value != "e":
            whole = self.text[before.parts[1].start : after.end]
            covered = before.parts[1].typed(self.text)
            self.notes.append(f"The root covers {covered} only; for all of it, write √({whole}).")

    def refuse_unknown_call(self, before: Phrase, after: Phrase) -> None:
        """k(1-x) is a product, but f(x), F(3, 5) and e(-x) are calls of something we lack."""
        bracket = after.parts[0] if after.rule == "power" else after
        if before.rule != "leaf" or bracket.opener not in ("(", "["):
            return
        self.refuse_index(before, after, bracket)
        name, span = before.lead.value, (before.start, bracket.end)
        if before.lead.kind == "NAME" and name not in self.variables:
            inside = bracket.typed(self.text) if bracket.end - bracket.start < 16 else "(…)"
            letter = before.typed(self.text)
            self.letter_notes[name] = f"{letter}{inside} was read as {letter} times {inside}."
        if bracket.opener == "[":
            return
        if name == "e" and before.end == after.start and before.lead.kind == "CONSTANT":
            raise mistake(self.text, before.span, "write exp(...), or e* for a product", "exp")
        if before.lead.kind != "NAME" or name in self.variables:
            return
        plain = [item.rule == "leaf" and item.lead.kind == "NUMBER" for item in bracket.items]
        if len(plain) > 1 and plain[-1]:
            error = mistake(self.text, span, f"{name} is not a known function or law")
            raise error if all(plain) else decimal_comma(self.text, span) or error
        if after is bracket and (self.is_lone_variable(bracket) or plain == [True]):
            mended = f"{before.typed(self.text)}*{bracket.items[0].typed(self.text)}"
            problem = f"{name} is not a known function or law; for a product, use *"
            raise mistake(self.text, span, problem, mended if name in USUAL_FACTORS else None)

    def refuse_index(self, before: Phrase, after: Phrase, bracket: Phrase) -> None:
        """p[1] and MATLAB's x(2) pick from a vector."""
        inside = [item.lead.value for item in bracket.items if item.rule == "leaf"]
        if before.lead.kind != "NAME" or before.end != after.start or len(bracket.items) != 1:
            return
        is_picked = bracket.opener == "[" or before.lead.value in self.variables
        has_plain_power = after is bracket or after.parts[2].lead.kind == "NUMBER"
        if is_picked and has_plain_power and inside in (["0"], ["1"], ["2"], ["3"], ["i"]):
            problem = "vectors are not read, so give each part a letter; for a product, use *"
            raise mistake(self.text, (before.start, bracket.end), problem)
