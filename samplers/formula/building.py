"""From the phrases of the grammar to the tree."""

from collections.abc import Collection

from samplers.findings import InputError
from samplers.formula.calls import call, is_condition
from samplers.formula.grammar import Phrase
from samplers.formula.mistakes import Span, decimal_comma, mistake
from samplers.formula.names import CONSTANTS, FUNCTIONS, LAWS
from samplers.formula.tokens import Token
from samplers.formula.tree import (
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

_ENCLOSING = {"|": "abs", "⌊": "floor", "⌈": "ceil"}
_INVERTIBLE = ("sin", "cos", "tan", "sinh", "cosh", "tanh")
_TRUE = Number(1)


def items_of(group: Phrase) -> list[Phrase]:
    """What stands between a bracket's commas."""
    return group.parts[1].parts[::2] if len(group.parts) == 3 else []


def _leaf(phrase: Phrase) -> Token:
    """The token that a phrase, or the base of its power, consists of; else an empty one."""
    base = phrase.parts[0] if phrase.rule == "power" else phrase
    return base.parts[0] if base.rule == "leaf" else Token("", "", 0, 0)


def _product(factors: list[Node]) -> Node:
    return factors[0] if len(factors) == 1 else Product(tuple(factors))


class Builder:
    """Has one method for each rule. `notes` collects readings that the user may not expect.

    With `laws`, exp, gamma and beta become Law nodes wherever they could be laws.
    """

    def __init__(self, text: str, variables: Collection[str], *, laws: bool = False) -> None:
        self.text, self.variables, self.laws = text, variables, laws
        self.notes: list[str] = []

    def node(self, phrase: Phrase) -> Node:
        return getattr(self, "_" + phrase.rule)(phrase)  # type: ignore[no-any-return]

    def typed(self, start: int, end: int) -> str:
        return self.text[start:end].strip()

    def interval(self, group: Phrase) -> tuple[Node, Node]:
        items = items_of(group)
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
            if item.rule == "group" and len(items_of(item)) > 1:
                waiting += items_of(item)[::-1]
            elif item.rule == "case" and not parts:
                cases.append((self.node(item.parts[2]), self.node(item.parts[0])))
            elif item.rule == "entry":
                waiting += item.parts[::-2]
            else:
                parts.append(self.node(item))
            if len(parts) == 2:
                if not any(map(is_condition, parts)) and _leaf(item).value != "true":
                    raise self.stray_comma(span)
                first, second = parts
                cases.append((first, second) if is_condition(first) else (second, first))
                parts = []
        if cases and cases[-1][0] == _TRUE and not parts:
            parts = [cases.pop()[1]]
        if not cases or (parts and is_condition(parts[0])):
            raise self.stray_comma(span)
        return Piecewise(tuple(cases), parts[0] if parts else Number(0))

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
            return Symbol(token.value)
        if token.kind == "CALL" and token.value not in (*FUNCTIONS, "table"):
            return Law(token.value, span=token.span)
        rest = self.text[token.end :].strip()
        simple = rest.lstrip("-^").isalnum()
        span = (token.start, len(self.text) if simple else token.end)
        mended = f"{token.value}({rest.lstrip('^')})" if simple else None
        raise mistake(self.text, span, f"{token.value} needs its argument in brackets", mended)

    def _group(self, phrase: Phrase) -> Node:
        items, opener = items_of(phrase), phrase.parts[0].value
        if not items:
            raise mistake(self.text, phrase.span, "these brackets are empty", "")
        node = self.node(items[0]) if len(items) == 1 else self.cases(items, phrase.span)
        return Call(_ENCLOSING[opener], (node,)) if opener in _ENCLOSING else node

    def _call(self, phrase: Phrase) -> Node:
        token, group = phrase.parts
        name, items = token.value, items_of(group)
        if name == "piecewise":
            return self.cases(items, phrase.span)
        if name == "table":
            return self.table(items, phrase.span)
        arguments = [self.node(item) for item in items if item.rule != "named"]
        keyed = [item.parts for item in items if item.rule == "named"]
        named = [(key.value, self.node(value)) for key, value in keyed]
        if name not in FUNCTIONS and name in LAWS.values():
            return Law(name, tuple(arguments), tuple(named), phrase.span)
        if name in ("exp", "gamma", "beta"):
            plain = all(isinstance(a, Symbol) or not letters(a) for a in arguments)
            if self.laws and (plain or named or len(arguments) > 1):
                return Law(LAWS[name], tuple(arguments), tuple(named), phrase.span)
            if name == "gamma" and len(items) == 2 and not decimal_comma(self.text, group.span):
                return Law(name, tuple(arguments), tuple(named), phrase.span)
            capital = self.text[token.start] in "EBG" and self.text[token.start + 1].islower()
            if capital and self.text[: token.start].rstrip()[-1:] != "/" and plain:
                if not any(letters(a) for a in arguments):
                    typed = self.typed(*phrase.span)
                    self.notes.append(f"{typed} was read as a number, not as the law.")
        return call(self.text, phrase.span, name, arguments, named)

    def table(self, items: list[Phrase], span: Span) -> Table:
        if len(items) == 1 and items[0].rule == "group":
            items = items_of(items[0])
        keyed = [item.rule == "entry" for item in items]
        if not items or any(keyed) != all(keyed):
            problem = "write a table as Table(1: 0.2, 2: 0.8), or as Table(0.2, 0.8) to start at 0"
            raise mistake(self.text, span, problem)
        if all(keyed):
            return Table(tuple((self.node(i.parts[0]), self.node(i.parts[2])) for i in items), span)
        return Table(tuple((Number(k), self.node(item)) for k, item in enumerate(items)), span)

    def _named(self, phrase: Phrase) -> Node:
        raise mistake(self.text, phrase.parts[0].span, "a named argument does not belong here", "")

    def _entry(self, phrase: Phrase) -> Node:
        raise mistake(self.text, phrase.parts[1].span, "a colon belongs in a Table or in cases")

    def _case(self, phrase: Phrase) -> Node:
        return self.cases([phrase], phrase.span)

    def _conditional(self, phrase: Phrase) -> Node:
        cases = []
        while phrase.rule in ("conditional", "r_conditional"):
            parts = phrase.parts
            condition, value = (parts[2], parts[0]) if phrase.rule == "conditional" else parts[1:3]
            cases.append((self.condition(condition), self.node(value)))
            phrase = parts[4]
        return Piecewise(tuple(cases), self.node(phrase))

    _r_conditional = _conditional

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
        operators = ["==" if token.value == "=" else token.value for token in phrase.parts[1::2]]
        links = tuple(map(Comparison, operators, sides, sides[1:]))
        return links[0] if len(links) == 1 else Logic("and", links)

    def _member(self, phrase: Phrase) -> Node:
        value, group = self.node(phrase.parts[0]), phrase.parts[2]
        if group.parts[0].value == "{" and items_of(group):
            return Logic(
                "or", tuple(Comparison("==", value, self.node(i)) for i in items_of(group))
            )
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
        for operator, part in zip(phrase.parts[1::2], phrase.parts[2::2], strict=True):
            factors = self.factors(part)
            if operator.value == "*":
                open_ += factors
                continue
            if operator.value == "/":
                self.note_division(part, factors)
                if open_:
                    done.append(Quotient(_product(open_), factors[0]))
                elif isinstance(last := done[-1], Quotient):
                    below = last.denominator
                    earlier = below.factors if isinstance(below, Product) else (below,)
                    done[-1] = Quotient(last.numerator, Product((*earlier, factors[0])))
                open_ = factors[1:]
                continue
            left, right = _product(done + open_), _product(factors)
            left, negative, done = Negative(left) if negative else left, False, []
            floored = Call("floor", (Quotient(left, right),))
            open_ = [Call("mod", (left, right)) if operator.value == "%" else floored]
        node = _product(done + open_)
        return Negative(node) if negative else node

    def note_division(self, part: Phrase, factors: list[Node]) -> None:
        if part.rule == "run" and len(factors) > 1 and part.parts[0].rule in ("leaf", "power"):
            first, second = part.parts[:2]
            if first.end == second.start and _leaf(first).kind != "FUNCTION":
                below, whole = self.typed(*first.span), self.typed(*part.span)
                self.notes.append(
                    f"/{whole} divides by {below} only; to divide by all of it, write /({whole})."
                )

    def _run(self, phrase: Phrase) -> Node:
        return _product(self.factors(phrase))

    def factors(self, phrase: Phrase) -> list[Node]:
        """The factors that stand side by side, once "sin 2x" and "e^-2x" are each made one."""
        if phrase.rule == "signed" and phrase.parts[0].value == "-":
            first, *rest = self.factors(phrase.parts[1])
            return [Negative(first), *rest]
        if phrase.rule != "run":
            return [self.node(phrase)]
        for before, after in zip(phrase.parts, phrase.parts[1:], strict=False):
            self.check_neighbours(before, after, phrase)
        waiting, factors = phrase.parts[::-1], []
        while waiting:
            factors.append(self.factor(waiting))
        return factors

    def factor(self, waiting: list[Phrase], depth: int = 0) -> Node:
        part = waiting.pop()
        token = _leaf(part)
        if token.kind == "FUNCTION" and waiting and depth < 3:
            return self.applied(part, waiting, depth)
        node = self.node(part)
        if token.value == "e" and isinstance(node, Power) and self.is_bare_constant(part.parts[2]):
            count = self.reach(waiting, part.end)
            if count and _leaf(waiting[-count]).value in self.variables:
                whole = self.typed(part.parts[2].start, waiting[-count].end)
                self.notes.append(f"e^{whole} was read as e^({whole}).")
                rest = [self.node(waiting.pop()) for _ in range(count)]
                if isinstance(node.exponent, Negative):
                    return Power(node.base, Negative(Product((node.exponent.operand, *rest))))
                return Power(node.base, Product((node.exponent, *rest)))
        return node

    def is_bare_constant(self, exponent: Phrase) -> bool:
        bare = exponent.parts[1] if exponent.rule == "signed" else exponent
        return bare.rule == "leaf" and bare.parts[0].value not in self.variables

    def reach(self, waiting: list[Phrase], touching: int | None = None) -> int:
        """How many numbers and letters come next, up to the first variable."""
        count = 0
        for part in reversed(waiting):
            token = _leaf(part)
            simple = token.kind in ("NUMBER", "NAME") or token.value == "pi"
            if not simple or touching not in (None, part.start):
                break
            count += 1
            if token.value in self.variables:
                follower = waiting[-count - 1] if count < len(waiting) else part
                return count + (follower.start == part.end and _leaf(follower).kind == "NAME")
            touching = None if touching is None else part.end
        return count

    def applied(self, head: Phrase, waiting: list[Phrase], depth: int) -> Node:
        """A function with no bracket straight after it: "sin 2x", "sin^2(x)", "log log x"."""
        name, span = _leaf(head).value, (head.start, waiting[-1].end)
        if waiting[-1].rule == "group" and waiting[-1].parts[0].value in "([{":
            arguments = [self.node(item) for item in items_of(waiting.pop())]
        elif count := self.reach(waiting):
            arguments = [_product([self.node(waiting.pop()) for _ in range(count)])]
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

    def check_neighbours(self, before: Phrase, after: Phrase, run: Phrase) -> None:
        """Refuse what is more likely a slip than a product: "2 3", "(1-x)2", "f(x)"."""
        left, right = _leaf(before), _leaf(after)
        span = (before.start, after.end)
        indicator = right.value == "1" and after is not run.parts[-1]
        if after.rule == "leaf" and right.kind == "NUMBER" and not indicator:
            first, second = self.typed(*before.span), self.typed(*after.span)
            if before.rule == "leaf" and left.kind == "NUMBER":
                raise mistake(self.text, span, "an operator is missing", f"{first}*{second}")
            if before.end == after.start and before.rule in ("group", "call"):
                problem = "write a power with ^ and a product with *"
                raise mistake(self.text, span, problem, f"{first}^{second}")
        if before.rule == "leaf" and left.kind == "NAME" and left.value not in self.variables:
            inside = (
                items_of(after) if after.rule == "group" and after.parts[0].value == "(" else []
            )
            lone = len(inside) == 1 and inside[0].rule == "leaf"
            if lone and _leaf(inside[0]).value in self.variables:
                mended = f"{self.typed(*before.span)}*{self.typed(*inside[0].span)}"
                problem = f"{left.value} is not a known function; for a product, use *"
                raise mistake(self.text, span, problem, mended)
            if len(inside) > 1 and all(item.rule in ("leaf", "signed") for item in inside):
                problem = f"{left.value} is not a known function or law"
                raise decimal_comma(self.text, span) or mistake(self.text, span, problem)

    def _power(self, phrase: Phrase) -> Node:
        return Power(self.node(phrase.parts[0]), self.node(phrase.parts[2]))

    def _factorial(self, phrase: Phrase) -> Node:
        if phrase.parts[0].rule == "factorial":
            raise mistake(self.text, phrase.parts[1].span, "double factorials are not read", "")
        return Call("factorial", (self.node(phrase.parts[0]),))

    def _root(self, phrase: Phrase) -> Node:
        return Call(phrase.parts[0].value, (self.node(phrase.parts[1]),))

    def _fraction(self, phrase: Phrase) -> Node:
        kind, first, second = phrase.parts[0].value, *map(self.node, phrase.parts[1:])
        if kind == "root":
            cube = first == Number(3)
            return Call("cbrt", (second,)) if cube else Power(second, Quotient(Number(1), first))
        return Quotient(first, second) if kind == "frac" else Call("choose", (first, second))
