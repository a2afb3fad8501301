"""One column of numbers, or two, from pasted text, a CSV or TSV file, or an .xlsx workbook."""

from numbers import Integral
from typing import Any

import numpy as np

from samplers.core import checks
from samplers.core.runs import Floats
from samplers.data.account import Account, Given, Reading
from samplers.data.columns import choose_column, read_column
from samplers.data.errors import too_large
from samplers.data.opening import opened
from samplers.data.pairs import TwoColumns, read_pairs
from samplers.data.splitting import SEPARATORS
from samplers.data.table import find_table

MAX_BYTES = 10 * 2**20


def read_numbers(
    raw_bytes: bytes | str,
    column: str | int | TwoColumns | None = None,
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
    Two of them, as (x, y), give an array with those two rows. A row of the table that lacks
    either number is then left out whole.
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
    >>> read_numbers("age,height\n7,122\n8,NA\n9,133", ("age", "height")).tolist()
    [[7.0, 9.0], [122.0, 133.0]]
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


def read(
    raw: bytes | str, column: str | int | TwoColumns | None = None, **arguments: Any
) -> Reading:
    """`read_numbers` with its account. A `DataQuestion` lists the arguments that answer it."""
    if isinstance(column, tuple | list):
        if len(column) != 2:
            raise checks.bad_setting("column", "one column, or two as (x, y)", column)
        for each in column:
            _check(raw, Given(each, **arguments))
        return read_pairs(raw, (column[0], column[1]), Given(**arguments))
    given, account = Given(column, **arguments), Account()
    _check(raw, given)
    layout, sheet, sheets = opened(raw, given, account)
    table = find_table(layout, given, account)
    numeric = table.numeric_columns()
    index = choose_column(table, numeric, column, layout)
    found = read_column(table, numeric, index, layout, given, account)
    named = table.has_header or len(table.names) > 1
    offered = {*numeric, index} - ({0} if table.has_row_names and index else set())
    return Reading(
        values=np.array(found.values),
        column=table.names[index] if named else None,
        columns=tuple(table.names[i] for i in sorted(offered)) if named else (),
        sheet=sheet,
        sheets=sheets,
        skipped=tuple(sorted(account.skipped)),
        notes=tuple(account.notes),
        alternatives=tuple(account.alternatives),
    )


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
