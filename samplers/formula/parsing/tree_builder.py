"""From the phrases of the grammar to the tree."""

from collections.abc import Collection

from samplers.core.findings import InputError
from samplers.formula.errors import Span, decimal_comma, mistake, question
from samplers.formula.parsing.calls import FLAGS, call, flags_by_position, is_condition
from samplers.formula.parsing.conventions import bessel_arguments, drawn_arguments
from samplers.formula.parsing.grammar import Phrase
from samplers.formula.parsing.implicit_products import ImplicitProducts, product
from samplers.formula.parsing.scope import Scope
from samplers.formula.tree import (
    NO_CASE,
    Call,
    Comparison,
    Law,
    Logic,
    Negative,
    Node,
    Number,
    Piecewise,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    Table,
    letters,
)
from samplers.formula.vocabulary.names import CONSTANTS, FUNCTIONS, LAWS, LONG_LETTERS, arity

_ENCLOSING = {"|": "abs", "⌊": "floor", "⌈": "ceil"}
_TRUE = Number(1)
#: The rules that choose between two values, and where their condition and first value stand.
_CHOICES = {"conditional": (2, 0), "r_conditional": (1, 2), "ternary": (0, 2)}
_CONDITIONS = ("comparison", "member", "both", "either")


class Builder:
    """Has one method for each rule. Readings that the user may not expect go to `scope.notes`.

    With `laws`, exp, gamma and beta become Law nodes wherever they could be laws. If the variable
    is `drawn` from them, density functions leave it out, as in "x ~ dexp(2)".
    """

    def __init__(
        self,
        text: str,
        variables: Collection[str],
        scope: Scope,
        *,
        laws: bool = False,
        drawn: bool = False,
    ) -> None:
        self.text, self.variables, self.scope = text, variables, scope
        self.laws, self.drawn, self.notes = laws, drawn, scope.notes
        products = ImplicitProducts(text, variables, self.node, scope.notes, scope.letter_notes)
        self.factors = products.factors

    def whole(self, items: list[Phrase]) -> Node:
        """What stands between the commas of a statement."""
        span = (items[0].start, items[-1].end)
        return self.node(items[0]) if len(items) == 1 else self.cases(items, span)

    def node(self, phrase: Phrase) -> Node:
        return getattr(self, "_" + phrase.rule)(phrase)

    def interval(self, group: Phrase) -> tuple[Node, Node]:
        items = group.items
        if len(items) == 1 and items[0].rule == "group":
            return self.interval(items[0])
        if len(items) != 2 or group.parts[0].value not in "([":
            raise mistake(self.text, group.span, "an interval has two ends, as in (0, 1)")
        return self.node(items[0]), self.node(items[1])

    def cases(self, items: list[Phrase], span: Span) -> Piecewise:
        """Values and their conditions, in either order, and last of all perhaps a default."""
        parts: list[Node] = []
        cases: list[tuple[Node, Node]] = []
        waiting = items[::-1]
        while waiting:
            item = waiting.pop()
            if item.rule == "group" and len(item.items) > 1:
                waiting += item.items[::-1]
            elif item.rule == "case" and not parts:
                cases.append((self.node(item.parts[2]), self.node(item.parts[0])))
            elif item.rule == "entry":
                waiting += item.parts[::-2]
            else:
                parts.append(self.node(item))
            if len(parts) == 1 and len(cases) == 1 and self.narrows(item, waiting, items):
                cases[0] = (Logic("and", (cases[0][0], parts.pop())), cases[0][1])
            if len(parts) == 2:
                if not any(map(is_condition, parts)) and item.lead.value != "true":
                    raise self.stray_comma(span)
                first, second = parts
                cases.append((first, second) if is_condition(first) else (second, first))
                parts = []
        last = items[-1] if items else None
        if parts and last and last.rule == "leaf":  # The 5 of "x > 2,5" is no default.
            error = decimal_comma(self.text, (max(last.start - 2, 0), last.end))
            if error and last.lead.value != "0":
                raise error
        if cases and cases[-1][0] == _TRUE and not parts:
            parts = [cases.pop()[1]]
        if not cases or (parts and is_condition(parts[0])):
            raise self.stray_comma(span)
        return Piecewise(tuple(cases), parts[0] if parts else NO_CASE)

    def narrows(self, item: Phrase, waiting: list[Phrase], items: list[Phrase]) -> bool:
        """Whether `item` is one more condition on the only value, as in "x + y, x > 0, y > 0"."""
        rest = [part for part in (item, *waiting) if part.rule != "case" or part is not items[-1]]
        if items[0].rule in _CONDITIONS or not all(part.rule in _CONDITIONS for part in rest):
            return False
        before = items[items.index(item) - 1] if item in items else item
        before = before.parts[2] if before.rule == "case" else before
        if all(part.rule == "comparison" and len(part.parts) == 3 for part in (before, item)):
            first, second = before.parts[2].lead.value, item.parts[0].lead.value
            if first != second and first in self.variables and second in self.variables:
                raise self.shared_bounds(before, item)
        return item in rest

    def shared_bounds(self, before: Phrase, after: Phrase) -> InputError:
        """The question that "0 < x, y < 1" raises."""
        text, span = self.text, (before.start, after.end)
        low, high = text[before.start : before.parts[2].start], text[after.parts[0].end : after.end]
        both = f"{before.typed(text)}{high}, {low}{after.typed(text)}"
        meanings = (both, f"{before.typed(text)} and {after.typed(text)}")
        readings = {meant: text[: span[0]] + meant + text[span[1] :] for meant in meanings}
        return question(text, span, "each bound may hold for both letters, or for one", readings)

    def stray_comma(self, span: Span) -> InputError:
        problem = "commas separate arguments or cases, as in “x if x < 1, 2 - x otherwise”"
        return decimal_comma(self.text, span) or mistake(self.text, span, problem)

    def _leaf(self, phrase: Phrase) -> Node:
        token = phrase.parts[0]
        if token.kind == "NUMBER":
            return Number(float(token.value))
        if token.kind == "CONSTANT":
            return Number(CONSTANTS[token.value], token.value * (token.value in ("pi", "e")))
        if token.kind == "NAME":
            return self.scope.value(token.value) or Symbol(token.value)
        if token.kind == "CALL" and token.value not in (*FUNCTIONS, "table"):
            return Law(token.value, span=token.span)
        rest = self.text[token.end :].strip()
        simple = rest.lstrip("-^").isalnum()
        span = (token.start, len(self.text) if simple else token.end)
        mended = f"{token.value}({rest.lstrip('^')})" if simple else None
        raise mistake(self.text, span, f"{token.value} needs its argument in brackets", mended)

    def _group(self, phrase: Phrase) -> Node:
        items, opener = phrase.items, phrase.opener
        if not items:
            raise mistake(self.text, phrase.span, "these brackets are empty")
        node = self.node(items[0]) if len(items) == 1 else self.cases(items, phrase.span)
        return Call(_ENCLOSING[opener], (node,)) if opener in _ENCLOSING else node

    def _call(self, phrase: Phrase) -> Node:
        token, group = phrase.parts
        name, items = token.value.rstrip("_"), group.items
        token_text = self.text[slice(*token.span)]
        if name == "piecewise":
            return self.cases(items, phrase.span)
        if phrase.is_subscripted_indicator and (inside := self.subscripted_indicator(group)):
            return inside
        if name == "table":
            return self.table(items, phrase.span)
        arguments, named = self.arguments(phrase, name)
        if name.startswith("bessel") and len(arguments) == 2:
            arguments = bessel_arguments(token_text, arguments, self.variables, self.notes)
        elif name == "heaviside" and token_text.lstrip("\\") in ("Θ", "Theta"):
            self.notes.append("Θ was read as the step function: 0 below 0, and 1 from there on.")
        elif self.drawn:
            arguments = drawn_arguments(self.text, phrase, arguments, *self.variables)
        if name not in FUNCTIONS and name in LAWS.values():
            return Law(name, tuple(arguments), tuple(named), phrase.span)
        if name in ("exp", "gamma", "beta"):
            plain = all(isinstance(a, Symbol) or not letters(a) for a in arguments)
            could_be_law = self.laws and (plain or named or len(arguments) > 1)
            two_for_gamma = name == "gamma" and len(items) == 2
            if could_be_law or (two_for_gamma and not decimal_comma(self.text, group.span)):
                return Law(LAWS[name], tuple(arguments), tuple(named), phrase.span)
            if not any(map(letters, arguments)):
                self.note_law_name(phrase)
        return call(self.text, phrase.span, name, arguments, named)

    def arguments(
        self, phrase: Phrase, name: str = ""
    ) -> tuple[list[Node], list[tuple[str, Node]]]:
        """A call's plain and named arguments. A TRUE beyond the last is one of R's flags."""
        items = phrase.parts[1].items
        plain = [item for item in items if item.rule != "named"]
        keyed = [(item.parts[0].value, item.parts[1]) for item in items if item.rule == "named"]
        spare = plain[max(arity(name)[1] - sum(key not in FLAGS for key, _ in keyed), 0) :]
        if spare and all(item.lead.value in ("true", "false", "T", "F") for item in spare):
            flags = flags_by_position(self.text, spare[0].span, name)
            if len(spare) <= len(flags):
                plain, keyed = plain[: -len(spare)], [*keyed, *zip(flags, spare, strict=False)]
        return list(map(self.node, plain)), [(key, self.node(value)) for key, value in keyed]

    def _own(self, phrase: Phrase) -> Node:
        return self.scope.function(phrase.parts[0].value)(phrase.span, *self.arguments(phrase))

    def _bessel(self, phrase: Phrase) -> Node:
        token, order, *power, group = phrase.parts
        kind = token.value[-1].upper()
        if len(group.items) != 1:
            raise mistake(self.text, phrase.span, f"the Bessel function {kind} takes one argument")
        self.notes.append(f"{kind} with a subscript was read as the Bessel function.")
        node = Call(token.value, (self.node(group), self.node(order)))
        return Power(node, self.node(power[1])) if power else node

    def table(self, items: list[Phrase], span: Span) -> Table:
        if len(items) == 1 and items[0].rule == "group":
            items = items[0].items
        keyed = [item.rule == "entry" for item in items]
        if not items or any(keyed) != all(keyed):
            problem = "write a table as Table(1: 0.2, 2: 0.8), or as Table(0.2, 0.8) to start at 0"
            raise mistake(self.text, span, problem)
        if all(keyed):
            return Table(tuple((self.node(i.parts[0]), self.node(i.parts[2])) for i in items), span)
        return Table(tuple((Number(k), self.node(item)) for k, item in enumerate(items)), span)

    def _named(self, phrase: Phrase) -> Node:
        raise mistake(self.text, phrase.parts[0].span, "a named argument does not belong here")

    def _entry(self, phrase: Phrase) -> Node:
        raise mistake(self.text, phrase.parts[1].span, "a colon belongs in a Table or in cases")

    def _case(self, phrase: Phrase) -> Node:
        return self.cases([phrase], phrase.span)

    def _conditional(self, phrase: Phrase) -> Node:
        cases = []
        while phrase.rule in _CHOICES:
            parts = phrase.parts
            condition, value = (parts[i] for i in _CHOICES[phrase.rule])
            cases.append((self.condition(condition), self.node(value)))
            phrase = parts[4]
        return Piecewise(tuple(cases), self.node(phrase))

    _r_conditional = _ternary = _conditional

    def condition(self, phrase: Phrase) -> Node:
        node = self.node(phrase)
        if not is_condition(node):
            raise mistake(self.text, phrase.span, "a condition is needed here, such as x > 0")
        return node

    def _either(self, phrase: Phrase) -> Node:
        return Logic("or", tuple(map(self.condition, phrase.parts[::2])))

    def _both(self, phrase: Phrase) -> Node:
        return Logic("and", tuple(map(self.condition, phrase.parts[::2])))

    def _denial(self, phrase: Phrase) -> Node:
        return Logic("not", (self.condition(phrase.parts[1]),))

    def _comparison(self, phrase: Phrase) -> Node:
        sides = [self.node(part) for part in phrase.parts[::2]]
        last = phrase.parts[0].parts[-1] if phrase.parts[0].rule == "run" else None
        if last and last.lead.value in self.variables and self.text[: last.start].endswith(") "):
            bound = self.text[last.start : phrase.end]
            self.notes.append(f"All of it was read as a condition; put a comma before {bound}.")
        operators = ["==" if token.value == "=" else token.value for token in phrase.parts[1::2]]
        links = tuple(map(Comparison, operators, sides, sides[1:]))
        return links[0] if len(links) == 1 else Logic("and", links)

    def _member(self, phrase: Phrase) -> Node:
        return self.within(self.node(phrase.parts[0]), phrase.parts[2])

    def within(self, value: Node, group: Phrase) -> Node:
        if group.parts[0].value == "{" and group.items:
            return Logic("or", tuple(Comparison("==", value, self.node(i)) for i in group.items))
        low, high = self.interval(group)
        above = Comparison("<" if group.parts[0].value == "(" else "<=", low, value)
        below = Comparison("<" if group.parts[-1].value == ")" else "<=", value, high)
        return Logic("and", (above, below))

    def _sum(self, phrase: Phrase) -> Node:
        terms = [self.node(phrase.parts[0])]
        for sign, part in zip(phrase.parts[1::2], phrase.parts[2::2], strict=True):
            terms.append(Negative(self.node(part)) if sign.value == "-" else self.node(part))
        return Sum(tuple(terms))

    def _signed(self, phrase: Phrase) -> Node:
        sign, part = phrase.parts
        return Negative(self.node(part)) if sign.value == "-" else self.node(part)

    def _term(self, phrase: Phrase) -> Node:
        """Left to right. Each / takes the factors since the last one, so the tree stays flat."""
        first = phrase.parts[0]
        negative = first.rule == "signed" and first.parts[0].value == "-"
        done: list[Node] = []
        open_ = self.factors(first.parts[1] if negative else first)
        for i in range(1, len(phrase.parts), 2):
            before, operator, part = phrase.parts[i - 1 : i + 2]
            factors = self.factors(part)
            if operator.value == "*":
                open_ += factors
                continue
            if operator.value == "/":
                self.note_division(before, part, factors)
                if open_:
                    done.append(Quotient(product(open_), factors[0]))
                elif isinstance(last := done[-1], Quotient):
                    below = last.denominator
                    earlier = below.factors if isinstance(below, Product) else (below,)
                    done[-1] = Quotient(last.numerator, Product((*earlier, factors[0])))
                open_ = factors[1:]
                continue
            left, right = product(done + open_), product(factors)
            left, negative, done = Negative(left) if negative else left, False, []
            floored = Call("floor", (Quotient(left, right),))
            open_ = [Call("mod", (left, right)) if operator.value == "%" else floored]
        node = product(done + open_)
        return Negative(node) if negative else node

    def note_law_name(self, phrase: Phrase) -> None:
        typed = phrase.typed(self.text)
        divides = self.text[: phrase.start].rstrip().endswith("/")
        if typed.startswith(("Exp(", "Beta(")) and not divides:
            self.notes.append(f"{typed} was read as a number, not as the law.")

    def note_division(self, before: Phrase, after: Phrase, factors: list[Node]) -> None:
        """Say how 1/2x and e^-x/2 were read, since some people mean the other thing."""
        if after.rule == "run" and len(factors) > 1 and not is_condition(factors[1]):
            first, second = after.parts[:2]
            if self.may_divide_too(first, second):
                end = second.end
                for part in after.parts[2:]:
                    is_letter = part.lead.kind == "NAME" or part.lead.value == "pi"
                    end = part.end if is_letter and part.start == end else end
                below, whole = first.typed(self.text), self.text[first.start : end]
                self.notes.append(
                    f"/{whole} divides by {below} only; to divide by all of it, write /({whole})."
                )
        while before.rule in ("signed", "run"):
            before = before.parts[-1]
        if before.rule == "power" and before.end + 1 == after.start:
            exponent = before.parts[2].typed(self.text)
            bare = before.parts[2].rule != "group"
            if bare and (before.lead.value == "e" or exponent in ("1", "-1", "-3")):
                self.notes.append(
                    f"The exponent is only {exponent}; to divide within it, put it in brackets."
                )

    def may_divide_too(self, first: Phrase, second: Phrase) -> bool:
        """Whether the factor after a divisor is written as if it were part of it."""
        touches = first.end == second.start
        if first.rule == "root" and first.parts[1].rule == "leaf" and second.lead.kind:
            return False  # The note on the root's reach says enough.
        if first.lead.kind and touches:
            return first.lead.kind != "FUNCTION"
        base = second.parts[0] if second.rule == "power" else second
        if touches and (first.rule == "root" or base.opener == "("):
            return first.rule in ("root", "group", "power") and second.lead.value != "e"
        # The space in "x^2/2 \\sigma^2" and "1/2 pi" only ends a word.
        word = second.lead.value
        is_constant = word == "pi" or (word in LONG_LETTERS and word not in self.variables)
        return (
            bool(first.lead.kind)
            and first.lead.kind != "FUNCTION"
            and (is_constant or second.rule == "root")
        )

    def subscripted_indicator(self, group: Phrase) -> Node | None:
        """1_{[0, 1]} and I_(0, 1), which hold where the variable is in the interval."""
        while len(group.items) == 1 and group.items[0].rule == "group":
            group = group.items[0]
        if len(group.items) != 2 or len(self.variables) != 1:
            return None
        return self.within(Symbol(*self.variables), group)

    def _run(self, phrase: Phrase) -> Node:
        return product(self.factors(phrase))

    def _power(self, phrase: Phrase) -> Node:
        return Power(self.node(phrase.parts[0]), self.node(phrase.parts[2]))

    def _factorial(self, phrase: Phrase) -> Node:
        if phrase.parts[0].rule == "factorial":
            raise mistake(self.text, phrase.parts[1].span, "double factorials are not read")
        return Call("factorial", (self.node(phrase.parts[0]),))

    def _root(self, phrase: Phrase) -> Node:
        return Call(phrase.parts[0].value, (self.node(phrase.parts[1]),))

    def _fraction(self, phrase: Phrase) -> Node:
        kind, first, second = phrase.parts[0].value, *map(self.node, phrase.parts[1:])
        if kind == "root":
            cube = first == Number(3)
            return Call("cbrt", (second,)) if cube else Power(second, Quotient(Number(1), first))
        return Quotient(first, second) if kind == "frac" else Call("choose", (first, second))
