"""Writing a text's definitions out into one tree. Names are replaced, and nothing is computed."""

from collections.abc import Callable, Collection, Sequence
from functools import partial

from samplers.formula.errors import Span, mistake
from samplers.formula.parsing.calls import is_condition
from samplers.formula.parsing.scope import Binding, Scope
from samplers.formula.tokens.scripts import BLOCK, Script
from samplers.formula.tokens.statements import Assignment, Branch, Function, Result, Statement
from samplers.formula.tree import (
    NO_CASE,
    Negative,
    Node,
    Piecewise,
    Product,
    Quotient,
    Sum,
    Symbol,
    letters,
)
from samplers.formula.vocabulary.names import canonical_letter

_MAX_CALL_DEPTH = 4
#: What reading one expression costs, in nodes: branches and calls read theirs many times.
_COST_OF_READING = 30
_UPDATES: dict[str, Callable[[Node, Node], Node]] = {
    "+": lambda old, new: Sum((old, new)),
    "-": lambda old, new: Sum((old, Negative(new))),
    "*": lambda old, new: Product((old, new)),
    "/": Quotient,
}


class Inliner:
    """`scope` holds what the formula of `script` may use. `read` gives an expression's tree."""

    def __init__(
        self,
        text: str,
        script: Script,
        variables: Collection[str],
        read: Callable[[Span, Scope], Node],
    ) -> None:
        self.text, self.variables, self._read = text, variables, read
        self.bindings: list[tuple[str, Binding]] = []
        self.depth = 0
        self.scope = Scope()
        for definition in script.definitions:
            assert isinstance(definition, Assignment | Function)
            self.define(definition, self.scope)
        if main := script.main:
            self.scope = self.scope.copy()
            for typed, default in main.arguments:
                name = canonical_letter(typed)
                letter = name.lower() if name in ("X", "Y") and name.lower() in variables else name
                is_free = default is None or letter in variables
                meaning = (
                    self.read(default, self.scope) if default and not is_free else Symbol(letter)
                )
                self.scope.bindings[name] = Binding(meaning)
            if not main.inline:
                self.scope.bindings[BLOCK] = Binding(self.value(main.body, self.scope.copy(), main))

    def unused(self) -> list[str]:
        """Notes on the numbers that nothing uses. Anything more that is unused is refused."""
        used = {(name, binding.place) for name, binding in self.bindings if binding.used}
        notes = []
        for name, binding in self.bindings:
            if (name, binding.place) in used or binding.place is None:
                continue
            if callable(binding.meaning) or letters(binding.meaning):
                problem = "what this defines is never used; use it in the last line, or remove it"
                raise mistake(self.text, binding.place, problem)
            notes.append(f"A value is given to {name}, but never used.")
        return notes

    def read(self, place: Span, scope: Scope) -> Node:
        scope.budget.spend(_COST_OF_READING + (place[1] - place[0]) // 2)
        return self._read(place, scope)

    def define(self, statement: Assignment | Function, scope: Scope) -> str:
        """Returns the last name that it binds."""
        made: dict[str, Binding] = {}
        if isinstance(statement, Function):
            # MATLAB's handles fix the values around them. Other functions see later ones.
            outer = scope.copy() if statement.form == "handle" else scope
            callee = partial(self.call, statement, outer)
            made[canonical_letter(statement.name)] = Binding(callee, statement.place)
        else:
            for name, place in zip(
                map(canonical_letter, statement.names), statement.values, strict=True
            ):
                value = self.read(place, scope)
                if statement.operator:
                    value = _UPDATES[statement.operator](scope.value(name) or Symbol(name), value)
                if name in letters(value) and name not in (*scope.bindings, *self.variables):
                    problem = "this is used before it has a value; if two lines were joined, put"
                    raise mistake(self.text, statement.place, problem + " ; between them")
                made[name] = Binding(value, statement.place)
        scope.bindings |= made
        self.bindings += made.items()
        return list(made)[-1]

    def value(
        self, body: Sequence[Statement], scope: Scope, function: Function, last: str = ""
    ) -> Node:
        """What `body` returns: else its output, else the `last` name that was set."""
        for i, statement in enumerate(body):
            rest = tuple(body[i + 1 :])
            match statement:
                case Result(place, returns):
                    if rest and not returns:
                        problem = "the value of this line is never used; join it to the next line"
                        raise mistake(self.text, place, problem + ", or remove it")
                    return self.read(place, scope)
                case Branch(place, then, otherwise):
                    condition = self.read(place, scope)
                    if not is_condition(condition):
                        raise mistake(self.text, place, "a condition is needed here, such as x > 0")
                    ways = [
                        self.value((*way, *rest), scope.copy(), function, last)
                        for way in (then, otherwise)
                    ]
                    return _cases(condition, *ways)
                case _:
                    last = self.define(statement, scope)
        result = scope.value(canonical_letter(function.output) or last)
        if result is None and not any(isinstance(part, Branch) for part in function.body):
            raise mistake(self.text, function.place, "this function returns nothing")
        return result or NO_CASE

    def call(
        self,
        function: Function,
        outer: Scope,
        place: Span,
        arguments: list[Node],
        named: list[tuple[str, Node]],
    ) -> Node:
        if self.depth >= _MAX_CALL_DEPTH:
            problem = "functions call each other too deeply, or without end; write them out"
            raise mistake(self.text, place, problem)
        wanted = {canonical_letter(name): default for name, default in function.arguments}
        spelt = {name.lower(): name for name in wanted}
        given = {spelt.get(canonical_letter(key), key): value for key, value in named}
        given |= zip([name for name in wanted if name not in given], arguments, strict=False)
        missing = [name for name, default in wanted.items() if not (name in given or default)]
        if missing or given.keys() - wanted.keys() or len(given) < len(arguments) + len(named):
            raise mistake(self.text, place, f"{function.name} takes {', '.join(wanted)}")
        scope = outer.copy()
        scope.bindings |= {name: Binding(value) for name, value in given.items()}
        self.depth += 1
        for name, default in wanted.items():
            if default and name not in given:
                scope.bindings[name] = Binding(self.read(default, scope))
        result = self.value(function.body, scope, function)
        self.depth -= 1
        return result


def _cases(condition: Node, then: Node, otherwise: Node) -> Piecewise:
    if isinstance(otherwise, Piecewise):
        return Piecewise(((condition, then), *otherwise.cases), otherwise.otherwise)
    return Piecewise(((condition, then),), otherwise)
