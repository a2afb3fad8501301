"""What one cell holds: a number in either spelling, a missing value, or text."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

#: Text as it was typed, or a number that a spreadsheet stored as one.
Cell = str | float


class Row(NamedTuple):
    line: int
    cells: list[Cell]


class Split(NamedTuple):
    rows: list[Row]
    #: What parted the cells: one of `SEPARATORS`, "sheet", "latex", "matrix" or "frame".
    separator: str
    #: The decimal mark, where the layout settles it.
    decimal: str | None = None
    #: The text's lines, where each might be one number although it was cut.
    lines: Sequence[str] = ()


class Number(NamedTuple):
    """A cell's value if the decimal mark is a point and if it is a comma; None if it can't be."""

    point: float | None
    comma: float | None
    unit: str = ""


_MISSING = frozenset(
    {"", "na", "n/a", "n.a.", "n.a", "#n/a", "#na", "#nv", "<na>", "na_real_", "nan", "-nan"}
    | {
        "np.nan",
        "null",
        "none",
        "nil",
        "missing",
        "nothing",
        "\\n",
        ".",
        "..",
        "-",
        "--",
        "---",
        "—",
        "?",
    }
)
_CURRENCY = r"(?:US|R|A|C)?[$€£¥₹]|USD|EUR|GBP|CHF"
_UNITS = r"%|°[CF]?|[mkµμ]?g|[mckµμn]?m|m?s|m?[lL]|min|h|lbs?|oz|ft|in|rad|kr|zł"
_DRESSED = re.compile(
    rf"(?P<sign>[+-]?)\s?(?P<before>{_CURRENCY})?\s?(?P<inner>[+-]?)"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,'’_ \xa0]*[0-9])?[.,]?)(?P<power>[eEdD][+-]?[0-9]+)?"
    rf"(?P<trailing>-?)\s?(?P<after>{_CURRENCY}|{_UNITS})?"
)
#: The common cases: a whole number, or a decimal whose point cannot be grouping thousands.
_PLAIN = re.compile(r"[+-]?[0-9]+(\.(?:[0-9]{1,2}|[0-9]{4,}))?")


def _spelling(mark: str, other: str) -> re.Pattern[str]:
    thousands = rf"[1-9][0-9]{{0,2}}(?P<gap>[{other}'’_ \xa0])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*"
    lakhs = rf"[1-9][0-9]?(?:[{other}][0-9]{{2}})+[{other}][0-9]{{3}}"
    whole = f"[0-9]*|{thousands}" + (f"|{lakhs}" if other == "," else "")
    # "1." is a number, but "1," is a number and a separator.
    fraction = "[0-9]*" if mark == "." else "[0-9]+"
    return re.compile(rf"(?P<whole>{whole})(?:[{mark}](?P<fraction>{fraction}))?")


_POINT, _COMMA = _spelling(".", ","), _spelling(",", ".")


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _MISSING


def is_text(cell: Cell) -> bool:
    return not is_missing(cell) and number(cell) is None


def number(cell: Cell) -> Number | None:
    """The number in `cell`, or None. A percentage is a share: 12% is 0.12, as in a spreadsheet."""
    if isinstance(cell, float):
        return Number(cell, cell) if math.isfinite(cell) else None
    if len(cell) > 100:
        return None
    if plain := _PLAIN.fullmatch(cell):
        value = float(cell)
        return Number(value, None if plain[1] else value)
    # A spreadsheet guards text as '12 or ="12"; an account writes -12 as (12).
    text = cell.removeprefix("=").strip("'\"")
    bracketed = text.startswith("(") and text.endswith(")")
    match = _DRESSED.fullmatch(text[1:-1] if bracketed else text)
    if match is None:
        return None
    sign = match["sign"] + match["inner"] + match["trailing"] + "-" * bracketed
    if len(sign) > 1:
        return None
    unit = (match["before"] or "") + (match["after"] or "")
    power = int((match["power"] or "e0")[1:]) - 2 * (unit == "%")
    point, comma = (_value(way, sign, match["digits"], power) for way in (_POINT, _COMMA))
    return None if point is None and comma is None else Number(point, comma, unit)


def has_number(row: Row) -> bool:
    return any(map(number, row.cells))


def cell_at(row: Row, index: int) -> Cell:
    return row.cells[index] if index < len(row.cells) else ""


def shown(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else cell


def joined(row: Row) -> str:
    return " ".join(map(shown, row.cells))


def counts_up(cells: Sequence[Cell], start: int | None = None) -> bool:
    """Whether the cells go 1, 2, 3, … or 0, 1, 2, …, as the numbers of rows do."""
    starts = (0, 1) if start is None else (start,)
    return any(all(shown(cell) == str(i) for i, cell in enumerate(cells, s)) for s in starts)


def _value(spelling: re.Pattern[str], sign: str, digits: str, power: int) -> float | None:
    match = spelling.fullmatch(digits)
    if match is None:
        return None
    whole = match["whole"]
    if whole and not whole.isdigit():
        whole = re.sub("[^0-9]", "", whole)
    value = float(f"{sign}0{whole}.{match['fraction'] or ''}e{power}")
    return value if math.isfinite(value) else None
