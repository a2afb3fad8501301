"""What the caller has settled about some data, and the account that the reader gives in return."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from samplers.core.findings import Fix
from samplers.core.runs import Floats
from samplers.data.cells import Row, joined
from samplers.data.errors import quoted


class Given(NamedTuple):
    """The arguments of `read_numbers`. None leaves a matter to the reader."""

    column: str | int | None = None
    sheet: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header: bool | None = None
    footer: bool | None = None
    row_names: bool | None = None
    skip_text: bool = False


class Skipped(NamedTuple):
    line: int
    text: str
    reason: str


@dataclass
class Account:
    """Each stage of the reader enters here what it leaves out and what it assumes."""

    skipped: list[Skipped] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    alternatives: list[Fix] = field(default_factory=list)

    def assume(self, note: str, *otherwise: Fix) -> None:
        self.notes.append(note)
        self.alternatives += otherwise

    def skip(self, row: Row, reason: str) -> None:
        self.skipped.append(Skipped(row.line, joined(row).strip(), reason))

    def skip_line(self, lines: list[str], index: int, reason: str) -> None:
        """Empty one of `lines`, so that the others keep their numbers."""
        if text := lines[index].strip():
            self.skipped.append(Skipped(index + 1, text, reason))
        lines[index] = ""

    def without(self, pattern: re.Pattern[str], text: str, reason: str) -> str:
        """`text` less every match of `pattern`, which must stay within a line."""
        line, counted = 1, 0
        for match in pattern.finditer(text):
            line += text.count("\n", counted, match.start())
            counted = match.start()
            self.skipped.append(Skipped(line, match[0].strip(), reason))
        return pattern.sub("", text)


@dataclass(frozen=True, kw_only=True, eq=False)
class Reading:
    """The numbers, with an account of how they were read."""

    #: For pairs, the two rows x and y.
    values: Floats
    #: The column that was read, and all that hold numbers. A list has none.
    column: str | None
    columns: tuple[str, ...]
    #: For pairs, the column of y. That of x is `column`.
    second_column: str | None = None
    #: The same for a workbook's sheets, or for the results in a console's output.
    sheet: str | None
    sheets: tuple[str, ...]
    skipped: tuple[Skipped, ...]
    #: What was taken for granted, such as "decimal commas".
    notes: tuple[str, ...]
    #: The arguments that undo an assumption.
    alternatives: tuple[Fix, ...]

    @property
    def summary(self) -> str:
        """What was read and what was skipped, in plain text."""
        count, kind = self.values.shape[-1], "number" if self.values.ndim == 1 else "pair"
        text = f"Read {count:,} {kind}{'s' * (count != 1)}"
        names = [quoted(name) for name in (self.column, self.second_column) if name]
        text += f" from {' and '.join(names)}" if names else ""
        text += f" ({'; '.join(self.notes)})." if self.notes else "."
        for reason, total in Counter(skip.reason for skip in self.skipped).items():
            lines = list(dict.fromkeys(s.line for s in self.skipped if s.reason == reason))
            where = ", ".join(map(str, lines[:5])) + ", …" * (len(lines) > 5)
            text += f" Skipped {total:,} as {reason} (line{'s' * (len(lines) > 1)} {where})."
        return text
