"""Finding the header, the body and the columns among rows of cells."""

import re
from collections import Counter
from dataclasses import dataclass

from samplers.core.findings import Fix
from samplers.data.cells import Cell, Row, has_number, is_missing, is_text, number
from samplers.data.errors import ambiguous, bad_data, quoted

MAX_COLUMNS = 1000
_SUMMARY = re.compile(
    r"(?:(?:grand |sub-?)?totals?|sum|summe|gesamt|somme|suma|totale|totaal|mean|average|avg"
    r"|mittelwert|moyenne|median|sd|std|st\.? ?dev\.?|standard deviation|variance|count"
    r"|min|max|minimum|maximum)\s*:?",
    re.IGNORECASE,
)
_SUMMARY_FORMULA = re.compile(r"=\s*(?:SUM|SUBTOTAL|AVERAGE|MEDIAN|STDEV|VAR|MIN|MAX|COUNT)")
#: Text that was probably meant as a value: <0.5, 1O5, about 3, Inf or #DIV/0!.
_NEARLY_A_VALUE = re.compile(
    r"(?:[<>~≈≤≥]=?|about|approx\.?|ca\.?|[^\W\d]+ (?=-?\d+[.,]\d))? ?[-+]?\d[\d.,]*[^\s\d]?\d*"
    r"|[-+]?inf(?:inity)?|#[A-Z/0]+[!?]",
    re.IGNORECASE,
)
_ROW_NUMBERS = re.compile(
    r"column 1|unnamed: 0|#|id|index|i|no\.?|nr\.?|obs|observation|row|rownames", re.IGNORECASE
)


@dataclass(frozen=True)
class Table:
    names: list[str]
    has_header: bool
    body: list[Row]
    #: The rows left out, each with the reason.
    dropped: list[tuple[Row, str]]

    def column(self, index: int) -> list[Cell]:
        return [cell_at(row, index) for row in self.body]

    def sample(self, index: int) -> list[Cell]:
        """A few hundred cells, spread over a column, that are not missing."""
        rows = self.body[:100] + self.body[100 :: max(1, len(self.body) // 200)]
        return [cell for row in rows if not is_missing(cell := cell_at(row, index))]

    def numeric_columns(self) -> list[int]:
        """The columns in which a good share of the cells are numbers."""
        samples = enumerate(map(self.sample, range(len(self.names))))
        return [i for i, cells in samples if 3 * sum(map(bool, map(number, cells))) > len(cells)]

    def counts_rows(self, index: int) -> bool:
        """Whether a column only numbers the rows, by its name and its values."""
        named = self.has_header and _ROW_NUMBERS.fullmatch(self.names[index])
        return bool(named) and _counts_up(self.column(index))


def cell_at(row: Row, index: int) -> Cell:
    return row.cells[index] if index < len(row.cells) else ""


def shown(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else cell


def find_table(rows: list[Row], header: bool | None, separator: str, column: object) -> Table:
    """Tell the title, the header, the data and the notes below them apart.

    If `column` is a name, a row above the data that holds it is the header.
    """
    if not any(map(has_number, rows)):
        hint = f" Line {rows[-1].line} has {quoted(_joined(rows[-1]))}." if rows else ""
        raise bad_data(f"There are no numbers in the data.{hint} Give a list or a table of them.")
    start = _first_data_row(rows)
    top = _header_row(rows, start)
    naming = [i for i in range(start) if column in rows[i].cells]
    if isinstance(column, str) and naming and top not in naming:
        top = naming[-1]
        start = top + 1 + (top + 1 < start and _is_units(rows[top + 1]))
    if header is not False and top is None and (header or _is_numeric_header(rows[start:])):
        top, start = start, start + 1
    if header is None:
        _doubt_header(rows, top, start)
    if header is False and top is not None:
        start = top
        top = None
    dropped = [(row, "above the data") for i, row in enumerate(rows[:start]) if i != top]
    heading = [] if top is None else rows[top].cells
    body, below = _without_footer(rows[start:])
    if heading and any(row.cells == heading for row in body):
        dropped += [(row, "the header again") for row in body if row.cells == heading]
        body = [row for row in body if row.cells != heading]
    if not body:
        raise bad_data("There are no numbers below the header.")
    width = max(map(_reach, body))
    if width > MAX_COLUMNS:
        raise bad_data(f"The table has over {MAX_COLUMNS:,} columns. Put the data in one column.")
    if heading and separator != "sheet":
        heading = _aligned(heading, body, separator)
    names = _names([*heading, *[""] * (width - len(heading))][:MAX_COLUMNS])
    return Table(names, top is not None, body, dropped + below)


def _filled(row: Row) -> int:
    return len(row.cells) - row.cells.count("")


def _reach(row: Row) -> int:
    """The number of cells up to the last filled one."""
    reach = len(row.cells)
    while reach and row.cells[reach - 1] == "":
        reach -= 1
    return reach


def _joined(row: Row) -> str:
    return " ".join(map(shown, row.cells))


def _first_data_row(rows: list[Row]) -> int:
    """Where the data start. Lines such as "Year, 2024" can stand above the header."""
    first = next(i for i, row in enumerate(rows) if has_number(row))
    for i in range(first + 1, min(len(rows) - 1, first + 30)):
        row = rows[i]
        if not has_number(row) and _filled(row) > 1 and all(map(is_text, filter(None, row.cells))):
            above = [r for r in rows[:i] if has_number(r)]
            pairs = all(_filled(r) <= 2 and is_text(r.cells[0]) for r in above)
            apart = rows[i - 1].line + 1 < row.line or _filled(row) > max(map(_filled, above))
            new = all(r.cells != row.cells for r in rows[:first])
            headed = first > 0 and _filled(rows[first - 1]) >= _filled(row)
            if (pairs or len(above) == 1) and apart and new and not headed:
                first = next((j for j in range(i, len(rows)) if has_number(rows[j])), first)
            break
    while first > 1 and _is_nearly_a_value(rows[first - 1]):
        first -= 1
    # Rows whose values are all missing are data too.
    while first > 0 and any(is_missing(c) and c != "" for c in rows[first - 1].cells):
        if any(is_text(a) and number(b) for a, b in _pairs(rows[first - 1], rows[first])):
            break
        first -= 1
    return first


def _pairs(upper: Row, lower: Row) -> list[tuple[Cell, Cell]]:
    return list(zip(upper.cells, lower.cells, strict=False))


def _header_row(rows: list[Row], start: int) -> int | None:
    """The row that names the columns: the fullest above the data, so not a title or units."""
    if start == 0:
        return None
    width = Counter(map(_filled, rows[start : start + 100])).most_common(1)[0][0]
    near = [i for i in range(max(0, start - 5), start) if not has_number(rows[i])]
    if not near:
        return None
    if width == 1 and _filled(rows[near[-1]]) == 1 and _reach(rows[near[-1]]) == 1:
        return near[-1]
    most = max(_filled(rows[i]) for i in near)
    fullest = [i for i in near if _filled(rows[i]) >= min(most, width)]
    top = fullest[-1]
    if len(fullest) > 1 and fullest[-2] == top - 1 and most > 1 and _is_units(rows[top]):
        top -= 1
    is_title = _filled(rows[top]) == 1 and width > 1 and _reach(rows[top]) == 1
    return None if is_title and not _counts_up([r.cells[0] for r in rows[start:]], 1) else top


def _is_units(row: Row) -> bool:
    return any(re.fullmatch(r"[(\[].*[)\]]", str(c)) or number(f"1 {c}") for c in row.cells if c)


def _is_numeric_header(rows: list[Row]) -> bool:
    """Whether the first row has names such as 2020, shown by a name above another column."""
    first, rest = rows[0], rows[1:100]
    if not rest or len(first.cells) < 2:
        return False
    if first.cells[0] == "" and _counts_up([row.cells[0] for row in rest], 0):
        return True  # As pandas writes unnamed columns.
    return any(
        is_text(cell)
        and re.match(r"[^\W\d]", str(cell))
        and not any(is_text(cell_at(row, i)) for row in rest)
        and any(number(cell_at(row, i)) for row in rest)
        for i, cell in enumerate(first.cells[:MAX_COLUMNS])
    )


def _doubt_header(rows: list[Row], top: int | None, start: int) -> None:
    """Ask about a name that looks like a mistyped value, and a value that looks like a year."""
    if top is not None:
        row = rows[top]
        doubtful = _is_nearly_a_value(row)
    else:
        row = rows[start]
        years = [i for i, cell in enumerate(row.cells) if _is_year(cell)]
        rest = rows[start + 1 : start + 100]
        below = [
            v.point or v.comma or 0 for r in rest for i in years if (v := number(cell_at(r, i)))
        ]
        doubtful = len(below) > 1 and (max(below) < 500 or min(below) > 10_000)
    if doubtful:
        raise ambiguous(
            f"Line {row.line}, {quoted(_joined(row))}, can be a header or the first of the data.",
            [Fix("It is a header", {"header": True}), Fix("It is data", {"header": False})],
        )


def _is_nearly_a_value(row: Row) -> bool:
    text = _joined(row).strip()[:100]
    return _filled(row) == 1 and not has_number(row) and bool(_NEARLY_A_VALUE.fullmatch(text))


def _is_year(cell: Cell) -> bool:
    return bool(re.fullmatch(r"(?:19|20)\d\d", shown(cell)))


def _counts_up(cells: list[Cell], start: int | None = None) -> bool:
    starts = (0, 1) if start is None else (start,)
    return any(all(shown(cell) == str(i) for i, cell in enumerate(cells, s)) for s in starts)


def _without_footer(rows: list[Row]) -> tuple[list[Row], list[tuple[Row, str]]]:
    """The rows of data, and the totals and notes that follow them."""
    end = len(rows)
    dropped: list[tuple[Row, str]] = []
    while end > 1 and len(dropped) < 30:
        row = rows[end - 1]
        texts = [str(cell) for cell in row.cells if is_text(cell)]
        if any(_SUMMARY.fullmatch(text) or _SUMMARY_FORMULA.match(text) for text in texts):
            if any(cell in texts for cell in rows[0].cells):
                break  # Such words label the data themselves.
            dropped.append((row, "a summary of the data"))
        elif len(texts) == _filled(row) and re.match(r"\W*[^\W\d]{3}.*[ :]", _joined(row).strip()):
            if _is_nearly_a_value(row) or _filled(row) >= max(2, _filled(rows[0])):
                break
            dropped.append((row, "a note below the data"))
        else:
            break
        end -= 1
    return rows[:end], dropped[::-1]


def _aligned(heading: list[Cell], body: list[Row], separator: str) -> list[Cell]:
    """The header, once it is known that each row's cells fall under the right names."""
    if all(len(row.cells) == len(heading) + 1 and row.cells[-1] != "" for row in body):
        first = [row.cells[0] for row in body]
        if separator != "comma" and (all(map(is_text, first)) or _counts_up(first)):
            heading = ["", *heading]  # R gives its row names no header.
    for row in body:
        short = separator == "space" and len(row.cells) < len(heading)
        if short or _reach(row) > len(heading):
            cure = "Write NA in the gaps." if short else f"Put cells with a {separator} in quotes."
            raise bad_data(
                f"Line {row.line} has {_reach(row)} cells but the header has {len(heading)}, so "
                f"its values can't be matched to columns. {cure}"
            )
    return heading


def _names(heading: list[Cell]) -> list[str]:
    names: list[str] = []
    for position, cell in enumerate(heading, 1):
        name = " ".join(shown(cell).split()) or f"column {position}"
        names.append(f"{name} (column {position})" if name in names else name)
    return names
