"""What a named family is: its parameters, the ways to spell them, and their checks.

The families themselves are in the files beside this one, and catalogue.py lists them.
"""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Literal

import numpy as np

from samplers.core.caching import cached_property
from samplers.core.findings import InputError
from samplers.core.runs import Floats
from samplers.densities.base import Parameter
from samplers.densities.families import parameter_ranges
from samplers.densities.law import Law, bad_parameter
from samplers.densities.notation import number_latex, number_text, number_words

Kind = Literal["location", "scale", "shape", "concentration", "probability", "count", "integer"]

#: For each kind of parameter: what it must be, the test of that, and the sizes that are allowed.
#: Past these sizes a square overflows, or a log-density loses its sixth digit to cancellation.
_RULES: dict[Kind, tuple[str, Callable[[float], bool], float, float]] = {
    "location": ("a finite number", lambda v: True, 0, 1e100),
    "scale": ("above 0", lambda v: v > 0, 1e-100, 1e100),
    "shape": ("above 0", lambda v: v > 0, 1e-9, 1e9),
    "concentration": ("0 or more", lambda v: v >= 0, 0, 1e15),
    "probability": ("from 0 to 1", lambda v: 0 <= v <= 1, 0, 1),
    "count": ("a whole number, 0 or more", lambda v: v >= 0 and v.is_integer(), 0, 1e9),
    "integer": ("a whole number", lambda v: v.is_integer(), 0, 1e15),
}

_SYNONYMS = {"variance": "var", "sigma2": "var", "tau": "precision", "theta": "scale"}
_WORDS = {"var": "variance", "df": "degrees of freedom"}


@dataclass(frozen=True)
class Slot:
    """One parameter of a family.

    `aliases` are other names for the same number. `forms` are other numbers that determine it,
    such as a variance for a standard deviation. A `quiet` slot is only shown when it is given.
    """

    name: str
    kind: Kind
    default: float | None = None
    aliases: tuple[str, ...] = ()
    forms: Mapping[str, Callable[[float], float]] = field(default_factory=dict)
    quiet: bool = False

    def spelling(self, keyword: str) -> str | None:
        """The standard name for `keyword`, if it sets this parameter."""
        if keyword.replace("_", "") in (self.name, *self.aliases):
            return self.name
        keyword = _SYNONYMS.get(keyword, keyword)
        return keyword if keyword in self.forms else None


def reciprocal(value: float) -> float:
    """A rate from a scale, or a scale from a rate."""
    return 1 / value


def times_log(power: float, x: Floats) -> Floats:
    """log x^power, with 0^0 = 1, and -inf or NaN for x < 0."""
    if power == 0:
        return np.where(x >= 0, 0.0, -np.inf)
    out = np.log(x)
    out *= power
    return out


def log_at_zero(power: float, constant: float) -> float:
    """log(x^power) + constant at x = 0."""
    return constant if power == 0 else -math.copysign(math.inf, power)


class Family(Law):
    """A named law. `values` holds its parameters under their standard names."""

    name: ClassVar[str]
    title: ClassVar[str]
    slots: ClassVar[tuple[Slot, ...]]
    #: Ends the `convention`, where the parameters' names leave something open.
    remark: ClassVar[str] = ""

    def __init__(self, spelled: Mapping[str, float]) -> None:
        """`spelled` is keyed by the slots' names, or by their other forms."""
        self._spelled: dict[str, float] = {}
        self._values: dict[str, float] = {}
        for slot in self.slots:
            key = next((form for form in slot.forms if form in spelled), slot.name)
            value = spelled.get(key, slot.default)
            if value is None:
                raise bad_parameter(f"{self.title} needs its {slot.name}: write {self.usage()}.")
            value = self._checked(key, float(value), slot.kind)
            if key in spelled or not slot.quiet:
                self._spelled[key] = value
            self._values[slot.name] = value if key == slot.name else slot.forms[key](value)
        self._set_up(*self._values.values())

    #: Takes the parameters in the order of `slots`, checks them together, and sets `support`.
    _set_up: Callable[..., None]

    @classmethod
    def usage(cls) -> str:
        """How to write this family, such as "Gamma(shape, rate)"."""
        return f"{cls.title}({', '.join(slot.name for slot in cls.slots if not slot.quiet)})"

    @classmethod
    def _positional(cls, count: int) -> Sequence[Slot]:
        """The slots that `count` arguments, with no named ones after them, fill."""
        return cls.slots

    @classmethod
    def called_with(cls, numbers: Sequence[float], named: Sequence[tuple[str, float]]) -> "Family":
        """The law that a call with these arguments names."""
        if len(numbers) > len(cls.slots):
            most = f"{len(cls.slots)} number{'s' * (len(cls.slots) > 1)}"
            raise bad_parameter(
                f"{cls.title} takes at most {most}, but has {len(numbers)}: write {cls.usage()}, "
                "with a point, not a comma, in decimals."
            )
        slots = cls.slots if named else cls._positional(len(numbers))
        spelled = {slot.name: number for slot, number in zip(slots, numbers, strict=False)}
        for keyword, number in named:
            slot, key = cls._slot_for(keyword)
            if spelled.keys() & {slot.name, *slot.forms}:
                raise bad_parameter(
                    f"{cls.title} has its {slot.name} set twice, the second time by {keyword}=. "
                    "Leave one out."
                )
            spelled[key] = number
        return cls(spelled)

    @classmethod
    def _slot_for(cls, keyword: str) -> tuple[Slot, str]:
        for slot in cls.slots:
            if key := slot.spelling(keyword.lower()):
                return slot, key
        known = ", ".join(name for slot in cls.slots for name in (slot.name, *slot.forms))
        raise bad_parameter(f"{cls.title} has no parameter {keyword[:30]}. It takes {known}.")

    def _checked(self, name: str, value: float, kind: Kind) -> float:
        wanted, holds, smallest, largest = _RULES[kind]
        if not math.isfinite(value):
            raise bad_parameter(f"{self.title}'s {name} must be a finite number, not {value}.")
        if not holds(value):
            shown = number_text(value)
            raise bad_parameter(f"{self.title}'s {name} must be {wanted}, but it is {shown}.")
        if not smallest <= abs(value) <= largest:
            limit = f"at most {largest:g}" if abs(value) > largest else f"at least {smallest:g}"
            message = f"{self.title}'s {name} must be {limit} in size, but it is {value:g}."
            raise InputError("too-large", message)
        return value + 0.0

    @property
    def values(self) -> dict[str, float]:
        return dict(self._values)

    @property
    def _key(self) -> Hashable:
        return tuple(self._values.values())

    def _arguments(self, number: Callable[[float], str], keyword: str) -> list[str]:
        """The arguments as written: by position, until one needs its name."""
        written, in_order = [], True
        for slot, (key, value) in zip(self.slots, self._spelled.items(), strict=False):
            in_order = in_order and key == slot.name
            written.append(("" if in_order else keyword.format(key)) + number(value))
        return written

    @cached_property
    def text(self) -> str:
        return f"{self.title}({', '.join(self._arguments(number_text, '{}='))})"

    @cached_property
    def latex(self) -> str:
        arguments = r",\ ".join(self._arguments(number_latex, r"\mathrm{{{}}}="))
        return rf"\mathrm{{{self.title}}}\left({arguments}\right)"

    @cached_property
    def convention(self) -> str:
        words = []
        for key, value in self._spelled.items():
            words.append(f"{_WORDS.get(key, key)} {number_words(value)}")
            if key not in self._values:
                name = self._slot_for(key)[0].name
                words[-1] += f" ({name} {number_words(self._values[name])})"
        return ", ".join(words) + (f"; {self.remark}" if self.remark else "")

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return tuple(self._slider(key, value) for key, value in self._spelled.items())

    def _slider(self, name: str, value: float) -> Parameter:
        kind = self._slot_for(name)[0].kind
        if kind == "location":
            scales = (self._values[slot.name] for slot in self.slots if slot.kind == "scale")
            return parameter_ranges.location(name, value, next(scales, 1.0))
        if kind == "probability":
            return parameter_ranges.probability(name, value)
        if kind == "count":
            return parameter_ranges.integer(name, value, 1, +1)
        if value == 0:
            return Parameter(name, value, 0.0, 20.0)
        slider = parameter_ranges.positive(name, value)
        smallest, largest = _RULES[kind][2:]
        low, high = max(slider.low, smallest), min(slider.high, largest)
        return Parameter(name, value, low, high, log=True)

    def _rebuilt(self, values: Mapping[str, float]) -> "Family":
        return type(self)({**self._spelled, **values})
