"""Reading a whole text: its variables, its support clause, and whether it names laws."""

import math
import re
from dataclasses import dataclass, replace
from functools import partial

from samplers.core.caching import remembered
from samplers.core.findings import InputError
from samplers.formula.errors import Span, check_offers, mistake, mistake_in, question, too_deep
from samplers.formula.parsing.conventions import check_drawn
from samplers.formula.parsing.grammar import MAX_LEVELS, Phrase, structure
from samplers.formula.parsing.inlining import Inliner
from samplers.formula.parsing.law_or_function import misplaced_law, settle_laws
from samplers.formula.parsing.scope import Scope
from samplers.formula.parsing.support_clauses import as_cases, find_counting, on_list, split_clause
from samplers.formula.parsing.tree_builder import Builder
from samplers.formula.tokens.brackets import pair_up
from samplers.formula.tokens.normalising import even_out
from samplers.formula.tokens.scanner import Scanner, Token
from samplers.formula.tokens.side_conditions import SideConditions, split_conditions
from samplers.formula.tokens.statements import Assignment
from samplers.formula.tree import (
    NO_CASE,
    Law,
    Node,
    Number,
    On,
    Piecewise,
    Symbol,
    children,
    has_law,
    letters,
    substitute,
)
from samplers.formula.vocabulary.names import canonical_letter

_USUAL_VARIABLES = ("t", "z", "y", "k", "theta", "u", "r", "n")
#: The start of a list of integers, whose letter is the variable.
_LISTED = re.compile(r"(?:,|\bfor) *([A-Za-z]) *= *-?[0-9]+ *(?:,|\.\.) *[-0-9.…]")


@dataclass(frozen=True)
class Reading:
    tree: Node
    notes: tuple[str, ...]
    #: The ranges that the text gives its free letters.
    ranges: tuple[tuple[str, float, float], ...] = ()
    #: Whether the text is headed P(X = k).
    is_mass: bool = False
    #: Free letters, each with a note that is moot once it is given a value.
    letter_notes: tuple[tuple[str, str], ...] = ()


@remembered
def read(
    text: str, variables: tuple[str, ...], *, laws: bool = False, given: tuple[str, ...] = ()
) -> Reading:
    """The tree of `text` in `variables`. The letters that are `given` values are never variables.

    With `laws`, a text without a variable may name laws.
    """
    try:
        return _read(text, variables, laws, given)
    except InputError as error:
        error.span = error.span or (0, len(text))
        check_offers(error, lambda offer: _read(offer, variables, laws, given))
        raise


def _read(text: str, variables: tuple[str, ...], laws: bool, given: tuple[str, ...]) -> Reading:
    source = _Source(text, variables)
    names = _declared(source.declared, variables)
    reading = None
    if not source.declared and variables:
        reading = source.build(variables, laws=laws)
        if not (has_law(reading.tree) or source.mentions_variable):
            names = _implied(source, reading.tree, given) or names
    if reading is None or tuple(names) != variables:
        reading = source.build(tuple(names), laws=laws)
    tree, notes = reading.tree, []
    body = tree.body if isinstance(tree, On) else tree
    if has_law(tree) and (not laws or names.keys() & letters(body)):
        raise misplaced_law(text, tree, variables)
    _refuse_ambiguous_law(text, body)
    for old, new in names.items():
        if old != new:
            if new not in names and new in letters(tree):
                raise mistake(
                    text, (0, len(text)), f"the variable is {old}, so rename the letter {new}"
                )
            notes.append(f"{old} was read as the variable {new}.")
    if isinstance(tree, On) and not has_law(tree):
        if letters(tree.low) or letters(tree.high):
            tree = as_cases(tree, next(iter(names)))  # So that an end can have a slider.
        elif notes or (letters(body) and not names.keys() & letters(body)):
            # Read alone, the body must keep the variable that it has here.
            tree = replace(tree, text=source.headed(tree.text, next(iter(names))))
    tree = substitute(tree, {old: Symbol(new) for old, new in names.items()})
    said = tuple(dict.fromkeys((*notes, *reading.notes)))
    return Reading(tree, said, source.conditions.ranges, source.is_mass, reading.letter_notes)


def _refuse_ambiguous_law(text: str, body: Node) -> None:
    match body:
        case Law("beta", (Number(n), Number(p)), (), (start, _)) if n % 1 == 0 and 0 < p < 1:
            if not text[start + 1].isalpha():
                problem = "B may stand for Beta or Binomial, so spell it out"
                readings = {
                    law: text[:start] + law + text[start + 1 :] for law in ("Binomial", "Beta")
                }
                raise question(text, (start, start + 1), problem, readings, readings["Binomial"])


class _Source:
    """A text that can be read with one choice of variables after another."""

    def __init__(self, text: str, variables: tuple[str, ...]) -> None:
        spelling = even_out(text, variables)
        self.text, self.variables, self.head = text, variables, spelling.head
        self.plain, self.declared = spelling.plain, spelling.declared
        self.script, self.is_mass, self.is_drawn = (
            spelling.script,
            spelling.is_mass,
            spelling.is_drawn,
        )
        #: Whether the text, as it was last built, uses a variable.
        self.mentions_variable = False
        self.conditions = self.split_conditions()
        self.plain = self.conditions.plain
        self.counting = find_counting(text, self.plain) if len(variables) == 1 else None
        if self.counting and self.counting.letter and not self.declared:
            self.declared = (self.counting.letter,)

    def split_conditions(self) -> SideConditions:
        if len(self.variables) != 1:
            return SideConditions(self.plain)
        assignments = (part for part in self.script.definitions if isinstance(part, Assignment))
        defined = tuple(canonical_letter(name) for part in assignments for name in part.names)
        if self.declared or (defined and self.has_letter(self.script.source)):
            return split_conditions(self.plain, (*(self.declared or self.variables), *defined))
        if counted := _LISTED.search(self.plain):
            return split_conditions(self.plain, (*self.variables, counted[1]))
        guessed = split_conditions(self.plain, ())
        if not self.has_letter(self.plain):
            return guessed
        if guessed.variable and self.variables[0] in dict(guessed.values):
            self.declared = (guessed.variable,)  # A likelihood: "θ^x (1-θ), 0 < θ < 1, x = 3".
            return guessed
        return split_conditions(self.plain, self.variables)

    def has_letter(self, plain: str) -> bool:
        """Whether the variable's letter is there, other than in a word."""
        return self.variables[0] in re.sub(r"exp|max|xi\b", "", plain.lower())

    def headed(self, text: str, variables: str) -> str:
        """`text`, which starts as this one does, with a head that names its `variables`."""
        if self.script.main or self.is_drawn:
            return text
        definitions = text[: self.script.start] if self.script.definitions else ""
        return f"{definitions}f({variables}) = {text[self.head :].strip()}"

    def tokens(
        self, variables: tuple[str, ...], scope: Scope, span: Span | None = None
    ) -> list[Token]:
        start, end = span or (0, self.counting.start if self.counting else len(self.plain))
        plain = self.script.source if span else self.plain
        scanned = Scanner(self.text, plain[start:end].rjust(end), variables, scope.kinds).tokens
        return pair_up(self.text, scanned, variables)

    def expression(self, variables: tuple[str, ...], span: Span, scope: Scope) -> Node:
        whole = structure(self.text, self.tokens(variables, scope, span))
        if len(whole.parts) > 1:
            raise mistake(self.text, whole.parts[1].span, "a support clause must end the text")
        tree = Builder(self.text, variables, scope).whole(whole.parts[0].parts[::2])
        _check_depth(tree)
        return tree

    def build(self, variables: tuple[str, ...], *, laws: bool) -> Reading:
        inliner = Inliner(self.text, self.script, variables, partial(self.expression, variables))
        text, scope = self.text, inliner.scope
        tokens = self.tokens(variables, scope)
        whole = structure(text, tokens)
        clause: On | None
        if self.counting:
            body, clause = whole.parts[0].parts[::2], self.integers(variables, scope)
            if len(whole.parts) > 1:
                raise mistake(text, whole.parts[1].span, "give one support clause only")
        else:
            body, clause = split_clause(whole, Builder(text, variables, scope))
        end = body[-1].end
        in_body = _mentions([token for token in tokens if token.end <= end], variables, scope)
        laws, drawn = laws and not in_body, self.is_drawn and not in_body
        tree = Builder(text, variables, scope, laws=laws, drawn=drawn).whole(body)
        self.mentions_variable = _mentions(tokens, variables, scope) or bool(
            {*variables} & {*letters(tree)}
        )
        _check_depth(tree)
        if drawn:
            check_drawn(text, (body[0].start, end), tree)
        if laws:
            tree = settle_laws(text, tree)
        if clause is not None:
            _check_depth(clause)
            if set(variables) & {*letters(clause.low), *letters(clause.high)}:
                problem = "the ends of a support cannot depend on the variable"
                raise mistake(text, (end, len(text)), problem)
            clause = replace(clause, body=tree, text=text[:end] + self.conditions.typed)
            tree = self.limited(clause, body, variables[0])
        values = {
            name: self.expression(variables, span, scope) for name, span in self.conditions.values
        }
        for name, span in self.conditions.values:
            if name not in letters(tree):
                raise mistake(text, span, f"the formula has no letter {name} to set; remove this")
        notes = [*scope.notes, *inliner.unused(), *self.idle_ranges(tree)]
        if re.match(r"\s*F(?:_\S+?)?\s*\(", text[self.script.start : self.head]):
            notes.append("F was taken as it stands. If it is a CDF, type its derivative.")
        tree = substitute(tree, values)
        # A defined name that varies may be meant as a function, and no slider can settle that.
        for name, note in scope.letter_notes.items():
            notes += [note] * bool(name in scope.bindings and {*scope.letters(name)} - {name})
        free = tuple(item for item in scope.letter_notes.items() if item[0] in letters(tree))
        return Reading(tree, tuple(notes), letter_notes=free)

    def idle_ranges(self, tree: Node) -> list[str]:
        idle = [name for name, _, _ in self.conditions.ranges if name not in letters(tree)]
        return [f"The formula has no {name}, so the range of {name} is not used." for name in idle]

    def limited(self, clause: On, items: list[Phrase], variable: str) -> Node:
        """The body within its clause. A list after the last of several cases is that case's."""
        if self.counting is None:
            return clause
        body, listed = clause.body, self.counting.listed
        if listed and has_law(body):
            problem = "a named law can only be limited to a range, such as 0..10"
            raise mistake(self.text, (self.counting.start, len(self.text)), problem)
        is_open = len(items) > 1 and items[-1].rule != "case"
        if is_open and isinstance(body, Piecewise) and body.otherwise != NO_CASE:
            last = replace(clause, body=body.otherwise)
            limited = on_list(last.body, listed, variable) if listed else as_cases(last, variable)
            return replace(body, otherwise=limited)
        return on_list(body, listed, variable) if listed else clause

    def integers(self, variables: tuple[str, ...], scope: Scope) -> On:
        def end(span: Span | None, default: float) -> Node:
            return Number(default) if span is None else self.expression(variables, span, scope)

        assert self.counting is not None
        low, high = end(self.counting.low, -math.inf), end(self.counting.high, math.inf)
        return On(Number(1), low, high, integers=True)


def _mentions(tokens: list[Token], variables: tuple[str, ...], scope: Scope) -> bool:
    names = {token.value for token in tokens if token.kind == "NAME"}
    return any(letter in variables for name in names for letter in scope.letters(name))


def _declared(declared: tuple[str, ...], variables: tuple[str, ...]) -> dict[str, str]:
    """The variables as the text calls them -> as the caller does."""
    lowered = {name.lower() for name in declared}
    if lowered >= set(variables) or lowered <= set(variables) or len(declared) < len(variables):
        return dict(zip(variables, variables, strict=True))
    return dict(zip(declared, variables, strict=False))


def _implied(source: _Source, tree: Node, given: tuple[str, ...]) -> dict[str, str]:
    """In a text without x, a lone free letter is the variable. Among several, it needs a range."""
    variables = source.variables
    ends = (*letters(tree.low), *letters(tree.high)) if isinstance(tree, On) else ()
    names = [name for name in letters(tree) if name not in (*given, *ends)]
    if not names or len(names) == len(variables) == 1:
        return dict(zip(names, variables, strict=False))
    likely = [name for name in _USUAL_VARIABLES if name in names] if len(variables) == 1 else names
    ranged = source.conditions.variable
    if ranged and ranged in names and likely[:1] in ([], [ranged]):  # As in "cy^2, 0 < y < 2".
        return {ranged: variables[0]}
    head = likely[: len(variables)] if len(likely) >= len(variables) else list(variables)
    letter = re.compile(rf"(?<![A-Za-z]){re.escape((likely or names)[0])}(?![A-Za-z])")
    found = letter.search(source.plain)
    span = found.span() if found else (source.head, len(source.text))
    problem = f"there is no {' or '.join(variables)}, so say which letter is the variable"
    suggestion = source.headed(source.text, ", ".join(head))
    raise mistake_in(source.text, span, problem, suggestion)


def _check_depth(tree: Node) -> None:
    level = {id(tree): tree}
    for _ in range(MAX_LEVELS + 1):
        level = {id(child): child for node in level.values() for child in children(node)}
        if not level:
            return
    raise too_deep()
