"""One column of numbers from pasted text, a CSV or TSV file, or an .xlsx workbook."""

import re
from collections import Counter
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from samplers.core import checks
from samplers.core.findings import Fix
from samplers.core.runs import Floats
from samplers.data import console, workbook
from samplers.data.account import Account, Given, Reading, Skipped
from samplers.data.cells import Number, Row, Split, is_missing, number, shown
from samplers.data.decoding import decode, tidy
from samplers.data.errors import DataQuestion, ambiguous, bad_data, quoted, too_large
from samplers.data.grouping import AS_DECIMAL_COMMAS, AS_LINES, AS_LIST, pieces
from samplers.data.splitting import SEPARATORS, check_size, split
from samplers.data.summaries import summary_rows
from samplers.data.table import Table, find_table, is_summary_cell, list_choices

MAX_BYTES = 10 * 2**20
_DECIMALS = (
    Fix("The point is the decimal mark", {"decimal": "."}),
    Fix("The comma is the decimal mark", {"decimal": ","}),
)


def read_numbers(
    raw_bytes: bytes | str,
    column: str | int | None = None,
    *,
    sheet: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    footer: bool | None = None,
    row_names: bool | None = None,
    skip_text: bool = False,
) -> Floats:
    r"""The numbers in a pasted list or printout, or in one column of a CSV, TSV or .xlsx file.

    `column` is a name, or a position from 0; it is needed if several columns hold numbers.
    Titles, empty rows, NA cells and rows that do sum up the data are skipped, and other text
    only with `skip_text`.
    Data that can be read in two ways raise `ambiguous-data`, whose message names the argument
    that settles it: `sheet`, `separator`, `decimal` ("." or ","), `header`, `footer` or
    `row_names`.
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
        footer=footer,
        row_names=row_names,
        skip_text=skip_text,
    ).values


def read(raw: bytes | str, column: str | int | None = None, **arguments: Any) -> Reading:
    """`read_numbers` with its account. A `DataQuestion` lists the arguments that answer it."""
    given, account = Given(column, **arguments), Account()
    _check(raw, given)
    if not isinstance(raw, str) and workbook.is_workbook(bytes(raw[:4])):
        layout, sheet, sheets = _open_workbook(bytes(raw), given, account)
    else:
        layout, sheet, sheets = _open_text(raw, given, account)
    table = find_table(layout, given, account)
    numeric = table.numeric_columns()
    index = _choose_column(table, numeric, column, layout)
    cells = _numbers_in(table, index, given.skip_text, account)
    mark = given.decimal or layout.decimal or _decimal_mark(table, numeric, cells, layout.separator)
    values = _values(cells, mark)
    rows = [cell.row for cell in cells]
    left_out = summary_rows(rows, values, index, table.last_gap(), given.footer, account)
    cells = [cell for i, cell in enumerate(cells) if i not in left_out]
    if not cells:
        raise bad_data("No numbers are left once the summary rows are out. Give the data too.")
    _check_units(cells)
    _note_spelling(cells, mark, account)
    if layout.separator == "line" and given.separator is None:
        account.alternatives += [AS_LIST] * any(len(pieces(str(c.text))) > 1 for c in cells[:200])
    named = table.has_header or len(table.names) > 1
    offered = {*numeric, index} - ({0} if table.has_row_names and index else set())
    return Reading(
        values=np.delete(values, sorted(left_out)),
        column=table.names[index] if named else None,
        columns=tuple(table.names[i] for i in sorted(offered)) if named else (),
        sheet=sheet,
        sheets=sheets,
        skipped=tuple(sorted(account.skipped)),
        notes=tuple(account.notes),
        alternatives=tuple(account.alternatives),
    )


class _Opened(NamedTuple):
    layout: Split
    sheet: str | None
    sheets: tuple[str, ...]


class _Found(NamedTuple):
    row: Row
    text: object
    number: Number


def _check(raw: object, given: Given) -> None:
    if not isinstance(raw, bytes | bytearray | memoryview | str):
        raise checks.bad_setting("data", "bytes or text", type(raw).__name__)
    if len(raw) > MAX_BYTES:
        raise too_large("The data are above the limit of 10 MB. Keep only the column you need.")
    if isinstance(given.column, bool) or not isinstance(given.column, str | Integral | None):
        raise checks.bad_setting("column", "a name or a position from 0", given.column)
    if given.separator is not None:
        checks.one_of("separator", given.separator, SEPARATORS)
    if given.decimal not in (None, ".", ","):
        raise checks.bad_setting("decimal", "'.' or ','", given.decimal)
    for name in ("header", "footer", "row_names"):
        if not isinstance(answer := getattr(given, name), bool | None):
            raise checks.bad_setting(name, "True, False or None", answer)


def _open_text(raw: bytes | str, given: Given, account: Account) -> _Opened:
    text, encoding = (raw, "UTF-8") if isinstance(raw, str) else decode(bytes(raw))
    if encoding != "UTF-8":
        account.assume(encoding)
    text = tidy(text)
    check_size(text)
    text, result, results = console.one_result(text, given, account)
    text = console.without_ellipses(text, given, account)
    return _Opened(split(text, given, account), result, results)


def _open_workbook(raw: bytes, given: Given, account: Account) -> _Opened:
    found = workbook.read_sheets(raw)
    pasted = {name: workbook.as_text(rows) for name, rows in found.items()}
    sheets = tuple(name for name, rows in found.items() if _holds_numbers(rows))
    sheets = sheets or tuple(name for name in found if pasted[name])
    sheet = _choose_sheet(found, sheets, given.sheet, given.column)
    if len(found) > 1:
        account.assume(f"sheet {quoted(sheet)}")
    if text := pasted[sheet]:
        return _Opened(_open_text(text, given, account).layout, sheet, sheets)
    return _Opened(Split(found[sheet], "sheet"), sheet, sheets)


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
    table: Table, numeric: list[int], column: str | int | None, layout: Split
) -> int:
    offered = [i for i in numeric if i or not table.has_row_names]
    choices = [Fix(table.names[i], {"column": table.names[i]}) for i in offered]
    if column is None:
        measured = [i for i in numeric if not table.counts_rows(i)] or offered
        if len(table.names) == 1 or len(measured) == 1:
            return measured[0] if measured else 0
        if not measured:
            raise bad_data("No column holds mostly numbers. Give a list or a table of them.")
        choices += [] if table.has_row_names else _other_than_columns(table, numeric, layout)
        raise ambiguous(f"{len(offered)} columns hold numbers.", choices)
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


def _other_than_columns(table: Table, numeric: list[int], layout: Split) -> list[Fix]:
    """The seeming columns may be one list, or the pieces of one number on each line."""
    may_be_a_title = bool(layout.lines) and len(numeric) == len(table.names)
    is_bare = layout.separator != "sheet" and (not table.has_header or may_be_a_title)
    choices = list_choices(table.body) if is_bare else []
    lines = [number(layout.lines[row.line - 1].strip()) for row in table.body[:200] if layout.lines]
    if lines and all(lines):
        commas = any(line and line.point is None for line in lines)
        choices.append(AS_DECIMAL_COMMAS if commas else AS_LINES)
    return choices


def _numbers_in(table: Table, index: int, skip_text: bool, account: Account) -> list[_Found]:
    found, skipped = [], []
    for row, cell in zip(table.body, table.column(index), strict=True):
        if value := number(cell):
            found.append(_Found(row, cell, value))
        elif found and is_summary_cell(row, index):
            account.skip(row, "a summary of the data")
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
    account.skipped += skipped
    return found


def _decimal_mark(table: Table, numeric: list[int], cells: list[_Found], separator: str) -> str:
    """The mark that this column's own cells show, or failing that the other columns'."""
    if shows := _marks_shown([cell.number for cell in cells]):
        return shows[0]
    twofold = [cell for cell in cells if cell.number.point != cell.number.comma]
    if not twofold:
        return "."
    if twofold == cells[-1:]:  # Only their total is large enough for a group of thousands.
        total = sum(cell.number.point or 0 for cell in cells[:-1])
        if total in twofold[0].number and len(twofold[0].row.cells) > 1:
            return "." if total == twofold[0].number.point else ","
    others = [value for i in numeric for cell in table.sample(i) if (value := number(cell))]
    if len(shows := _marks_shown(others)) == 1:
        return shows[0]
    if not shows and separator != "semicolon" and not any("," in str(c.text) for c in twofold):
        # 1.234 is a decimal, unless it stands among whole numbers such as 987.
        largest = max(abs(cell.number.point or 0) for cell in twofold)
        whole = [abs(v.point or 0) for _, _, v in cells if v.point == v.comma]
        if max(whole, default=0) < max(100, largest):
            return "."
    row, text, value = twofold[0]
    raise ambiguous(
        f"{quoted(text)} on line {row.line} can be {value.point:.15g} or {value.comma:.15g}, "
        "depending on the decimal mark.",
        _DECIMALS,
    )


def _marks_shown(values: list[Number]) -> list[str]:
    """The decimal marks that some value needs, the commoner first."""
    needs = Counter("," if v.point is None else "." for v in values if None in (v.point, v.comma))
    return [mark for mark, _ in needs.most_common()]


def _values(cells: list[_Found], mark: str) -> list[float]:
    values = [cell.number.point if mark == "." else cell.number.comma for cell in cells]
    if None in values:
        row, text, _ = cells[values.index(None)]
        raise bad_data(
            f"Line {row.line} has {quoted(text)}, but the decimal mark of these data is a "
            f"{'point' if mark == '.' else 'comma'}. Write every number in the same way."
        )
    return [value for value in values if value is not None]


def _check_units(cells: list[_Found]) -> None:
    units = {cell.number.unit: cell for cell in cells}
    if len(units.keys() - {""}) > 1 or {"", "%"} <= units.keys():
        one, other = sorted(units.values(), key=lambda cell: not cell.number.unit)[:2]
        raise bad_data(
            f"Line {one.row.line} has {quoted(one.text)} but line {other.row.line} has "
            f"{quoted(other.text)}. Give every number in the same unit."
        )


def _note_spelling(cells: list[_Found], mark: str, account: Account) -> None:
    twofold = [cell for cell in cells if cell.number.point != cell.number.comma]
    if mark == "." and any(cell.number.comma is None for cell in twofold):
        twofold = []
    joined = (cell for cell in cells if re.search(r"\d[ ,\xa0]\d|- ", str(cell.text)))
    if example := next(joined, twofold[0] if twofold else None):
        _, text, value = example
        account.assume(f"{quoted(text)} is {value.point if mark == '.' else value.comma:.15g}")
    for unit in {cell.number.unit for cell in cells} - {""}:
        account.assume("percentages as shares of 1" if unit == "%" else f"in {unit}")
