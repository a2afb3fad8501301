"""One column of numbers from pasted text, a CSV or TSV file, or an .xlsx workbook."""

from collections import Counter
from dataclasses import dataclass
from numbers import Integral
from typing import NamedTuple

import numpy as np

from samplers.core import checks
from samplers.core.findings import Fix
from samplers.core.runs import Floats
from samplers.data import workbook
from samplers.data.cells import Number, Row, is_missing, number
from samplers.data.decoding import decode, tidy
from samplers.data.errors import DataQuestion, ambiguous, bad_data, quoted, too_large
from samplers.data.splitting import AS_DECIMAL_COMMAS, AS_LINES, AS_LIST, SEPARATORS, Split, split
from samplers.data.table import Table, find_table, shown

MAX_BYTES = 10 * 2**20
_DECIMALS = (
    Fix("The point is the decimal mark", {"decimal": "."}),
    Fix("The comma is the decimal mark", {"decimal": ","}),
)


class Skipped(NamedTuple):
    line: int
    text: str
    reason: str


@dataclass(frozen=True, kw_only=True, eq=False)
class Reading:
    """The numbers, with an account of how they were read."""

    values: Floats
    #: The column that was read, and all that hold numbers. A list has none.
    column: str | None
    columns: tuple[str, ...]
    sheet: str | None
    sheets: tuple[str, ...]
    skipped: tuple[Skipped, ...]
    #: What was taken for granted, such as "decimal commas".
    notes: tuple[str, ...]

    @property
    def summary(self) -> str:
        """What was read and what was skipped, in plain text."""
        count = len(self.values)
        text = f"Read {count:,} number{'s' * (count != 1)}"
        text += f" from {quoted(self.column)}" if self.column else ""
        text += f" ({'; '.join(self.notes)})." if self.notes else "."
        for reason, total in Counter(skip.reason for skip in self.skipped).items():
            lines = list(dict.fromkeys(s.line for s in self.skipped if s.reason == reason))
            where = ", ".join(map(str, lines[:5])) + ", …" * (len(lines) > 5)
            text += f" Skipped {total:,} as {reason} (line{'s' * (len(lines) > 1)} {where})."
        return text


def read_numbers(
    raw_bytes: bytes | str,
    column: str | int | None = None,
    *,
    sheet: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    skip_text: bool = False,
) -> Floats:
    r"""The numbers in a pasted list, or in one column of a CSV, TSV or .xlsx file.

    `column` is a name, or a position from 0; it is needed if several columns hold numbers.
    Titles, totals, empty rows and NA cells are skipped, and other text only with `skip_text`.
    Data that can be read in two ways raise `ambiguous-data`, whose message names the argument
    that settles it: `sheet`, `separator`, `decimal` ("." or ",") or `header`.
    Text that holds no usable column raises `bad-data`, and a file over the limits `too-large`.

    >>> read_numbers("1.5, 2, 3e2").tolist()
    [1.5, 2.0, 300.0]
    >>> read_numbers("name;height\nAda;1,62\nBo;NA\nCy;1,8", "height").tolist()
    [1.62, 1.8]
    """
    return read(
        raw_bytes,
        column,
        sheet=sheet,
        separator=separator,
        decimal=decimal,
        header=header,
        skip_text=skip_text,
    ).values


def read(
    raw: bytes | str,
    column: str | int | None = None,
    *,
    sheet: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    skip_text: bool = False,
) -> Reading:
    """`read_numbers` with its account. A `DataQuestion` lists the arguments that answer it."""
    _check(raw, column, separator, decimal, header)
    notes: list[str] = []
    sheets: tuple[str, ...] = ()
    if not isinstance(raw, str) and workbook.is_workbook(bytes(raw[:4])):
        found = workbook.read_sheets(bytes(raw))
        sheets = tuple(name for name, rows in found.items() if _holds_numbers(rows))
        sheet = _choose_sheet(found, sheets, sheet, column)
        layout = Split(found[sheet], "sheet")
        notes += [f"sheet {quoted(sheet)}"] * (len(found) > 1)
    else:
        text, encoding = (raw, "UTF-8") if isinstance(raw, str) else decode(bytes(raw))
        layout = split(tidy(text), separator, decimal, has_column=column is not None)
        notes += [encoding] * (encoding != "UTF-8")
        sheet = None
    table = find_table(layout.rows, header, layout.separator, column)
    numeric = table.numeric_columns()
    index = _choose_column(table, numeric, column, layout.separator)
    cells, skipped = _numbers_in(table, index, skip_text)
    mark = decimal or layout.decimal or _decimal_mark(table, numeric, cells, layout.separator)
    values = _values(cells, mark)
    named = table.has_header or len(table.names) > 1
    dropped = [Skipped(r.line, " ".join(map(shown, r.cells)), why) for r, why in table.dropped]
    return Reading(
        values=values,
        column=table.names[index] if named else None,
        columns=tuple(table.names[i] for i in sorted({*numeric, index})) if named else (),
        sheet=sheet,
        sheets=sheets,
        skipped=tuple(sorted(dropped + skipped)),
        notes=(*notes, *_spelling_notes(cells, mark)),
    )


class _Found(NamedTuple):
    line: int
    text: object
    number: Number


def _check(raw: object, column: object, separator: object, decimal: object, header: object) -> None:
    if not isinstance(raw, bytes | bytearray | memoryview | str):
        raise checks.bad_setting("data", "bytes or text", type(raw).__name__)
    if len(raw) > MAX_BYTES:
        raise too_large("The data are above the limit of 10 MB. Keep only the column you need.")
    if isinstance(column, bool) or not isinstance(column, str | Integral | None):
        raise checks.bad_setting("column", "a name or a position from 0", column)
    if separator is not None:
        checks.one_of("separator", separator, SEPARATORS)
    if decimal not in (None, ".", ","):
        raise checks.bad_setting("decimal", "'.' or ','", decimal)
    if not isinstance(header, bool | None):
        raise checks.bad_setting("header", "True, False or None", header)


def _holds_numbers(rows: list[Row]) -> bool:
    return any(number(cell) for row in rows for cell in row.cells)


def _key(name: object) -> str:
    return " ".join(tidy(str(name)).split()).casefold()


def _choose_sheet(
    found: dict[str, list[Row]], sheets: tuple[str, ...], sheet: str | None, column: object
) -> str:
    if not sheets:
        raise bad_data("No visible sheet of this workbook holds numbers.")
    choices = [Fix(f"Sheet {quoted(name)}", {"sheet": name}) for name in sheets]
    if sheet is not None:
        if sheet not in sheets:
            raise ambiguous(f"No sheet called {quoted(sheet)} holds numbers.", choices)
        return sheet
    if len(sheets) > 1 and isinstance(column, str):
        sheets = tuple(
            name
            for name in sheets
            if any(_key(shown(c)) == _key(column) for row in found[name][:50] for c in row.cells)
        )
    if len(sheets) != 1:
        raise ambiguous("Several sheets hold numbers.", choices)
    return sheets[0]


def _choose_column(
    table: Table, numeric: list[int], column: str | int | None, separator: str
) -> int:
    choices = [Fix(table.names[i], {"column": table.names[i]}) for i in numeric]
    if column is None:
        measured = [i for i in numeric if not table.counts_rows(i)] or numeric
        if len(table.names) == 1 or len(measured) == 1:
            return measured[0] if measured else 0
        if not numeric:
            raise bad_data("No column holds mostly numbers. Give a list or a table of them.")
        if not table.has_header and separator != "sheet":
            choices.append(AS_LIST)
        if mark := {"comma": ",", "space": " "}.get(separator):
            lines = [number(mark.join(map(str, row.cells))) for row in table.body[:200]]
            if all(lines):
                commas = any(line and line.point is None for line in lines)
                choices.append(AS_DECIMAL_COMMAS if commas else AS_LINES)
        raise ambiguous(f"{len(numeric)} columns hold numbers.", choices)
    if isinstance(column, str):
        if column in table.names:
            return table.names.index(column)
        alike = [i for i, name in enumerate(table.names) if _key(name) == _key(column)]
        if len(alike) == 1:
            return alike[0]
    elif 0 <= column < len(table.names):
        return int(column)
    names = ", ".join(map(quoted, table.names[:12])) + ", …" * (len(table.names) > 12)
    remedy = f"The columns, counted from 0, are {names}."
    raise DataQuestion("bad-data", f"There is no column {quoted(column)}.", remedy, choices)


def _numbers_in(table: Table, index: int, skip_text: bool) -> tuple[list[_Found], list[Skipped]]:
    found, skipped = [], []
    for row, cell in zip(table.body, table.column(index), strict=True):
        if value := number(cell):
            found.append(_Found(row.line, cell, value))
        else:
            skipped.append(
                Skipped(row.line, shown(cell), "missing" if is_missing(cell) else "text")
            )
    texts = [skip for skip in skipped if skip.reason == "text"]
    if not found:
        example = f": line {texts[0].line} has {quoted(texts[0].text)}" if texts else ""
        raise bad_data(f"There are no numbers in {quoted(table.names[index])}{example}.")
    if texts and not skip_text:
        line, text, _ = texts[0]
        kind = "a formula with no saved value" if text.startswith("=") else "not a finite number"
        more = f", and {len(texts) - 1:,} more cells are not numbers" if len(texts) > 1 else ""
        raise DataQuestion(
            "bad-data",
            f"Line {line} has {quoted(text)}, which is {kind}{more}.",
            "Mend it, or skip such cells with skip_text=True.",
            [Fix("Skip the cells that are not numbers", {"skip_text": True})],
        )
    return found, skipped


def _decimal_mark(table: Table, numeric: list[int], cells: list[_Found], separator: str) -> str:
    """The mark that this column's own cells show, or failing that the other columns'."""
    if shows := _marks_shown([cell.number for cell in cells]):
        return shows[0]
    twofold = [cell for cell in cells if cell.number.point != cell.number.comma]
    if not twofold:
        return "."
    others = [value for i in numeric for cell in table.sample(i) if (value := number(cell))]
    if len(shows := _marks_shown(others)) == 1:
        return shows[0]
    if not shows and separator != "semicolon" and not any("," in str(c.text) for c in twofold):
        # 1.234 is a decimal, unless it stands among whole numbers such as 987.
        largest = max(abs(cell.number.point or 0) for cell in twofold)
        whole = [abs(v.point or 0) for _, _, v in cells if v.point == v.comma]
        if max(whole, default=0) < max(100, largest):
            return "."
    line, text, value = twofold[0]
    raise ambiguous(
        f"{quoted(text)} on line {line} can be {value.point:.15g} or {value.comma:.15g}, "
        "depending on the decimal mark.",
        _DECIMALS,
    )


def _marks_shown(values: list[Number]) -> list[str]:
    """The decimal marks that some value needs, the commoner first."""
    needs = Counter("," if v.point is None else "." for v in values if None in (v.point, v.comma))
    return [mark for mark, _ in needs.most_common()]


def _values(cells: list[_Found], mark: str) -> Floats:
    values = [cell.number.point if mark == "." else cell.number.comma for cell in cells]
    if None in values:
        line, text, _ = cells[values.index(None)]
        raise bad_data(
            f"Line {line} has {quoted(text)}, but the decimal mark of these data is a "
            f"{'point' if mark == '.' else 'comma'}. Write every number in the same way."
        )
    units = {cell.number.unit: cell for cell in cells}
    if len(units.keys() - {""}) > 1 or {"", "%"} <= units.keys():
        one, other = sorted(units.values(), key=lambda cell: not cell.number.unit)[:2]
        raise bad_data(
            f"Line {one.line} has {quoted(one.text)} but line {other.line} has "
            f"{quoted(other.text)}. Give every number in the same unit."
        )
    return np.array(values, dtype=float)


def _spelling_notes(cells: list[_Found], mark: str) -> list[str]:
    notes = []
    twofold = [cell for cell in cells if cell.number.point != cell.number.comma]
    if twofold and (mark == "," or all(cell.number.comma is not None for cell in twofold)):
        _, text, value = twofold[0]
        notes.append(f"{quoted(text)} is {value.point if mark == '.' else value.comma:.15g}")
    for unit in {cell.number.unit for cell in cells} - {""}:
        notes.append("percentages as shares of 1" if unit == "%" else f"in {unit}")
    return notes
