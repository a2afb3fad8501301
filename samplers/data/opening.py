"""From text or the bytes of a file to rows of cells."""

from typing import NamedTuple

from samplers.core.findings import Fix
from samplers.data import console, workbook
from samplers.data.account import Account, Given
from samplers.data.cells import Row, Split, number, shown
from samplers.data.decoding import decode, tidy
from samplers.data.errors import ambiguous, bad_data, quoted
from samplers.data.splitting import check_size, split


class Opened(NamedTuple):
    layout: Split
    sheet: str | None
    sheets: tuple[str, ...]


def opened(raw: bytes | str, given: Given, account: Account) -> Opened:
    if not isinstance(raw, str) and workbook.is_workbook(bytes(raw[:4])):
        return _open_workbook(bytes(raw), given, account)
    return _open_text(raw, given, account)


def _open_text(raw: bytes | str, given: Given, account: Account) -> Opened:
    text, encoding = (raw, "UTF-8") if isinstance(raw, str) else decode(bytes(raw))
    if encoding != "UTF-8":
        account.assume(encoding)
    text = tidy(text)
    check_size(text)
    text, result, results = console.one_result(text, given, account)
    text = console.without_ellipses(text, given, account)
    return Opened(split(text, given, account), result, results)


def _open_workbook(raw: bytes, given: Given, account: Account) -> Opened:
    found = workbook.read_sheets(raw)
    pasted = {name: workbook.as_text(rows) for name, rows in found.items()}
    sheets = tuple(name for name, rows in found.items() if _holds_numbers(rows))
    sheets = sheets or tuple(name for name in found if pasted[name])
    sheet = _choose_sheet(found, sheets, given.sheet, given.column)
    if len(found) > 1:
        account.assume(f"sheet {quoted(sheet)}")
    if text := pasted[sheet]:
        return Opened(_open_text(text, given, account).layout, sheet, sheets)
    return Opened(Split(found[sheet], "sheet"), sheet, sheets)


def _holds_numbers(rows: list[Row]) -> bool:
    return any(number(cell) for row in rows for cell in row.cells)


def name_key(name: object) -> str:
    """What two spellings of one name have in common."""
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
            if any(
                name_key(shown(c)) == name_key(column)
                for row in found[name][:50]
                for c in row.cells
            )
        )
    if len(sheets) != 1:
        raise ambiguous("Several sheets hold numbers.", choices)
    return sheets[0]
