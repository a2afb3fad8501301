"""The names that a text defines for itself, and what is noted while it is read."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from samplers.core.findings import InputError
from samplers.formula.errors import Span
from samplers.formula.tree import Node, Symbol, letters, walk

#: Definitions that use each other twice double in size, so what is written out is counted.
_MAX_NODES = 10_000

#: Takes the place of a call, and its plain and named arguments.
Callee = Callable[[Span, list[Node], list[tuple[str, Node]]], Node]


@dataclass(eq=False)
class Binding:
    """What a name stands for. `place` is that of a statement, which ought to be `used`."""

    meaning: Node | Callee
    place: Span | None = None
    used: bool = False


@dataclass
class Budget:
    spent: int = 0

    def spend(self, nodes: int) -> None:
        self.spent += nodes
        if self.spent > _MAX_NODES:
            message = "The formula is too large once its definitions are written out. Use fewer."
            raise InputError("too-large", message)


@dataclass
class Scope:
    """A copy has its own bindings, and shares the rest."""

    bindings: dict[str, Binding] = field(default_factory=dict)
    budget: Budget = field(default_factory=Budget)
    #: Readings that the author may not expect, and those that a value for some letter settles.
    notes: list[str] = field(default_factory=list)
    letter_notes: dict[str, str] = field(default_factory=dict)

    def copy(self) -> "Scope":
        return replace(self, bindings=dict(self.bindings))

    @property
    def kinds(self) -> dict[str, str]:
        """Each name's kind of token."""
        return {name: "OWN" if callable(b.meaning) else "NAME" for name, b in self.bindings.items()}

    def letters(self, name: str) -> tuple[str, ...]:
        """The letters that a name stands for: itself, unless it is bound."""
        meaning = self.bindings[name].meaning if name in self.bindings else Symbol(name)
        return () if callable(meaning) else letters(meaning)

    def value(self, name: str) -> Node | None:
        binding = self.bindings.get(name)
        if binding is None or callable(binding.meaning):
            return None
        binding.used = True
        self.budget.spend(sum(1 for _ in walk(binding.meaning)))
        return binding.meaning

    def function(self, name: str) -> Callee:
        binding = self.bindings[name]
        assert callable(binding.meaning)
        binding.used = True
        return binding.meaning
