"""The weights of a mixture or a table. They count as typed unless they add up to 1."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from samplers.densities.base import Parameter
from samplers.densities.families import parameter_ranges
from samplers.densities.law import bad_parameter
from samplers.densities.notation import number_words


@dataclass(frozen=True)
class Weights:
    names: tuple[str, ...]
    values: tuple[float, ...]

    def __post_init__(self) -> None:
        for value in self.values:
            if not 0 <= value <= 1e100:
                raise bad_parameter(
                    f"A weight or probability must be from 0 to 1e100, but one is {value:g}."
                )
        if not any(self.values):
            raise bad_parameter("The weights or probabilities are all 0. Make one above 0.")

    @property
    def shares(self) -> list[float]:
        """The weights scaled to add up to 1."""
        total = math.fsum(self.values)
        return [value / total for value in self.values]

    @property
    def log_total(self) -> float:
        """Exactly 0 if the weights add up to 1 but for rounding."""
        total = math.fsum(self.values)
        return 0.0 if abs(total - 1) < 1e-9 else math.log(total)

    @property
    def remark(self) -> str:
        """Ends a `convention`."""
        if not self.log_total:
            return ""
        total = number_words(math.fsum(self.values))
        return f"; the weights add up to {total}, so the law is what was typed divided by {total}"

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        pairs = zip(self.names, self.values, strict=True)
        if self.log_total:
            top = 10.0 ** math.ceil(math.log10(max(self.values)) - 1e-9)
            return tuple(
                Parameter(name, value, min(value, top / 100), top) for name, value in pairs
            )
        return tuple(parameter_ranges.probability(*pair) for pair in pairs if len(self.values) > 1)

    def changed(self, values: Mapping[str, float]) -> "Weights":
        """With some weights moved. If they added up to 1, the others make room."""
        old = dict(zip(self.names, self.values, strict=True))
        moved = {name: values[name] for name in old if values.get(name, old[name]) != old[name]}
        new = old | moved
        if moved and not self.log_total:
            others = [name for name in old if name not in moved]
            room, held = 1 - math.fsum(moved.values()), math.fsum(old[name] for name in others)
            if room < -1e-9 or (room > 1e-9 and not others):
                raise bad_parameter(
                    f"The weights must add up to 1, but {', '.join(moved)} would make "
                    f"{number_words(1 - room)}."
                )
            for name in others:
                share = old[name] / held if held else 1 / len(others)
                new[name] = float(f"{max(room, 0) * share:.10g}")
        return Weights(self.names, tuple(new.values()))
