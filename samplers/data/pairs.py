"""Two columns of numbers, whose rows stay together."""

import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from samplers.core.findings import Fix, InputError
from samplers.data.account import Account, Given, Reading, Skipped
from samplers.data.cells import Row, Split, is_text, joined, shown
from samplers.data.columns import choose_column, read_column
from samplers.data.errors import DataQuestion, ambiguous, bad_data
from samplers.data.opening import opened
from samplers.data.table import Table, find_table

#: Each is a name, a position, or None to leave it to the reader.
TwoColumns = tuple[str | int | None, str | int | None]

_LONGEST_PASTE = 200_000  # characters, of which other readings are tried
#: A line such as "LSAT: 576 635 558" or "x = [1, 2, 4]".
_NAMED_LIST = re.compile(r"\s*([^\W\d][\w .()%]{0,40}?)\s*(?::|=|<-)\s*(.*\d.*)")
_POINT = re.compile(r"[(\[]\s*+([^\s,()\[\]]++)\s*+,\s*+([^\s,()\[\]]++)\s*+[)\]]")
_ONE_COLUMN = (
    "Pairs need two columns of numbers, but these data have one. Put each pair on a row of its "
    "own, such as “576, 3.39”."
)


class _Source(NamedTuple):
    table: Table
    layout: Split
    account: Account
    sheet: str | None = None
    sheets: tuple[str, ...] = ()


def read_pairs(raw: bytes | str, columns: TwoColumns, given: Given) -> Reading:
    """Rows that lack either number are left out."""
    given = given._replace(column=next((c for c in columns if isinstance(c, str)), None))
    typed = None
    if isinstance(raw, str) and len(raw) <= _LONGEST_PASTE:
        typed = _points(raw) or _two_lists(raw, given)
    table, layout, account, sheet, sheets = typed or _wide_table(raw, given)
    numeric = table.numeric_columns()
    places = _choose(table, numeric, columns, layout)
    x, y = (read_column(table, numeric, place, layout, given, account) for place in places)
    # Two rows can hold the same cells on the same line, so they are told apart by identity.
    y_in = {id(row): value for row, value in zip(y.rows, y.values, strict=True)}
    pairs = [(a, y_in[id(row)]) for row, a in zip(x.rows, x.values, strict=True) if id(row) in y_in]
    if not pairs:
        raise bad_data("No row has a number in both columns. Put each pair on one row.")
    offered = {*numeric, *places} - ({0} if table.has_row_names and 0 not in places else set())
    return Reading(
        values=np.array(pairs).T.copy(),
        column=table.names[places[0]],
        second_column=table.names[places[1]],
        columns=tuple(table.names[i] for i in sorted(offered)),
        sheet=sheet,
        sheets=sheets,
        skipped=_whole_rows(account.skipped, table),
        notes=tuple(dict.fromkeys(account.notes)),
        alternatives=tuple({fix.label: fix for fix in account.alternatives}.values()),
    )


def _table(raw: bytes | str, given: Given) -> _Source:
    account = Account()
    layout, sheet, sheets = opened(raw, given, account)
    return _Source(find_table(layout, given, account), layout, account, sheet, sheets)


def _is_wide(source: _Source) -> bool:
    return len(source.table.numeric_columns()) > 1


def _wide_table(raw: bytes | str, given: Given) -> _Source:
    """The table. Where 1,5 may be one number or two, the need for two columns settles it."""
    try:
        source = _table(raw, given)
    except DataQuestion as question:
        several = any("separator" in choice.arguments for choice in question.choices)
        if several and (found := _parted(raw, given, "space") or _parted(raw, given, "comma")):
            return _upright(found)
        raise
    if _is_wide(source):
        return _upright(source)
    # Lines such as "1,5 2,5" were taken as one list.
    found = _parted(raw, given, "space") if source.layout.separator == "any" else None
    if found and len(found.table.names) == 2 and len(found.table.body) > 2:
        return found
    raise bad_data(_ONE_COLUMN)


def _parted(raw: bytes | str, given: Given, separator: str) -> _Source | None:
    if given.separator is None and len(raw) <= _LONGEST_PASTE:
        with suppress(InputError):
            source = _table(raw, given._replace(separator=separator))
            # A line that is lost this way was the name of one column.
            if _is_wide(source) and not source.account.skipped:
                source.account.assume(f"{separator}s part the columns")
                return source
    return None


def _upright(source: _Source) -> _Source:
    """Two long rows are x and y, written across the page."""
    body = source.table.body
    if len(body) != 2 or len(source.table.numeric_columns()) < 3:
        return source
    labelled = all(is_text(row.cells[0]) for row in body)
    names = [shown(row.cells[0]) if labelled else f"line {row.line}" for row in body]
    if len(body[0].cells) != len(body[1].cells) and source.layout.separator not in ("tab", "sheet"):
        raise bad_data("The two rows differ in length. Write NA where a value is missing.")
    width = max(len(row.cells) for row in body)
    lists = [
        [Row(row.line, [cell]) for cell in [*row.cells, *[""] * (width - len(row.cells))]]
        for row in body
    ]
    source.account.assume("each of the two rows is a column")
    return source._replace(table=_side_by_side(names, [rows[labelled:] for rows in lists]))


def _points(raw: str) -> _Source | None:
    """(1, 2), (3, 4), … or [[1, 2], [3, 4], …]. None for anything else."""
    if _POINT.sub("", raw).strip(",;[] \t\r\n"):
        return None
    rows = [
        Row(number, list(cells))
        for number, line in enumerate(raw.split("\n"), 1)
        for cells in _POINT.findall(line)
    ]
    table = Table(["first", "second"], has_header=True, body=rows, has_row_names=False)
    return _Source(table, Split([], "matrix", "."), Account()) if len(rows) > 1 else None


def _two_lists(raw: str, given: Given) -> _Source | None:
    """Two named lists, each on its line or as a console prints it. None for anything else."""
    lines = [(i, line) for i, line in enumerate(raw.splitlines()) if line.strip()]
    named = [_NAMED_LIST.fullmatch(line) for _, line in lines] if len(lines) == 2 else []
    one = given._replace(column=None)
    try:
        if named and all(named):
            found = [(i, match) for (i, _), match in zip(lines, named, strict=True) if match]
            names = [match[1] for _, match in found]
            parts = [_table("\n" * i + match[2], one) for i, match in found]
        else:
            names = _results(raw, one)
            parts = [_table(raw, one._replace(sheet=name)) for name in names]
    except InputError:
        return None
    if len(parts) != 2 or any(len(part.table.names) > 1 for part in parts):
        return None
    account = Account(notes=["the two lists are paired in order"])
    table = _side_by_side(names, [part.table.body for part in parts])
    marks = {part.layout.decimal for part in parts}
    return _Source(table, Split([], "matrix", marks.pop() if len(marks) == 1 else None), account)


def _results(raw: str, given: Given) -> list[str]:
    """The names of the results in a pasted session, if there are several."""
    try:
        opened(raw, given._replace(sheet=None), Account())
    except DataQuestion as question:
        return [str(c.arguments["sheet"]) for c in question.choices if "sheet" in c.arguments]
    return []


def _side_by_side(names: list[str], lists: list[list[Row]]) -> Table:
    xs, ys = lists
    if len(xs) != len(ys):
        raise bad_data(
            f"The two lists have {len(xs):,} and {len(ys):,} values, so they cannot be paired. "
            "Write NA where one is missing."
        )
    names = names if names[0] != names[1] else ["first", "second"]
    rows = [Row(x.line, [x.cells[0], y.cells[0]]) for x, y in zip(xs, ys, strict=True)]
    return Table(names, has_header=True, body=rows, has_row_names=False)


def _choose(
    table: Table, numeric: list[int], columns: TwoColumns, layout: Split
) -> tuple[int, int]:
    places = [None if c is None else choose_column(table, numeric, c, layout) for c in columns]
    if places[0] is not None and places[0] == places[1]:
        raise bad_data("x and y are the same column. Choose two different ones.")
    offered = [i for i in numeric if i or not table.has_row_names]
    measured = [i for i in offered if not table.counts_rows(i)]
    free = [i for i in (measured if len(measured) > 1 else offered) if i not in places]
    missing = places.count(None)
    if len(free) < missing:
        raise bad_data(_ONE_COLUMN)
    if missing and len(free) > missing:
        choices = [Fix(table.names[i], {"column": table.names[i]}) for i in offered]
        question = ambiguous(f"{len(offered)} columns hold numbers.", choices)
        two = tuple(table.names[i] for i in offered[:2])
        question.message = f"{question.cause} Choose two of them, as in column={two!r}."
        raise question
    x, y = (free.pop(0) if place is None else place for place in places)
    return x, y


def _whole_rows(skipped: list[Skipped], table: Table) -> tuple[Skipped, ...]:
    """Each row that was left out, once, with all its cells."""
    texts: dict[int, str | None] = {}
    lines = {skip.line for skip in skipped if skip.reason in ("missing", "text")}
    for row in (row for row in table.body if row.line in lines):
        texts[row.line] = None if row.line in texts else joined(row).strip()
    whole: dict[object, Skipped] = {}
    for place, skip in enumerate(skipped):
        if skip.reason not in ("missing", "text"):
            whole[skip] = skip
        else:
            text = texts.get(skip.line)
            reason = "an incomplete pair"
            whole[skip.line if text else (place,)] = Skipped(skip.line, text or skip.text, reason)
    return tuple(sorted(whole.values()))
