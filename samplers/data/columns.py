"""Choosing a column of a table, and reading its numbers."""

import re
from collections import Counter
from typing import NamedTuple

from samplers.core.findings import Fix
from samplers.data.account import Account, Given, Skipped
from samplers.data.cells import Number, Row, Split, is_missing, number, shown
from samplers.data.errors import DataQuestion, ambiguous, bad_data, quoted
from samplers.data.grouping import AS_DECIMAL_COMMAS, AS_LINES, AS_LIST, pieces
from samplers.data.opening import name_key
from samplers.data.summaries import summary_rows
from samplers.data.table import Table, is_summary_cell, list_choices

_DECIMALS = (
    Fix("The point is the decimal mark", {"decimal": "."}),
    Fix("The comma is the decimal mark", {"decimal": ","}),
)


class _Found(NamedTuple):
    row: Row
    text: object
    number: Number


class Column(NamedTuple):
    """The numbers of a column with the row of each."""

    rows: list[Row]
    values: list[float]


def read_column(
    table: Table, numeric: list[int], index: int, layout: Split, given: Given, account: Account
) -> Column:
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
    kept = [value for i, value in enumerate(values) if i not in left_out]
    return Column([cell.row for cell in cells], kept)


def choose_column(table: Table, numeric: list[int], column: str | int | None, layout: Split) -> int:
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
        alike = [i for i, name in enumerate(table.names) if name_key(name) == name_key(column)]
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
