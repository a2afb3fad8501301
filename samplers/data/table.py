"""Finding the header, the body and the columns among rows of cells."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise, takewhile

from samplers.core.findings import Fix
from samplers.data.account import Account, Given
from samplers.data.cells import (
    Cell,
    Row,
    Split,
    cell_at,
    counts_up,
    has_number,
    is_missing,
    is_text,
    joined,
    number,
    shown,
)
from samplers.data.errors import DataQuestion, ambiguous, bad_data, quoted
from samplers.data.grouping import AS_GROUPED, AS_LIST
from samplers.data.summaries import is_summary_label, names_a_total

MAX_COLUMNS = 1000
_SUMMARY_FORMULA = re.compile(r"=\s*(?:SUM|SUBTOTAL|AVERAGE|MEDIAN|STDEV|VAR|MIN|MAX|COUNT)")
#: Text that was probably meant as a value: <0.5, 1O5, about 3, Inf or #DIV/0!.
_NEARLY_A_VALUE = re.compile(
    r"(?:[<>~≈≤≥]=?|about|approx\.?|ca\.?|[^\W\d]+ (?=-?\d+[.,]\d))? ?[-+]?\d[\d.,]*[^\s\d]?\d*"
    r"|[-+]?inf(?:inity)?|#[A-Z/0]+[!?]",
    re.IGNORECASE,
)
#: The separators that can also stand inside a number.
_GAPS = {"comma": ",", "space": " "}
_ROW_NAMES = "the first cell of each row is its name"
_NOTE = r"\W*[^\W\d]{3}.*[ :]|[^\W\d]{1,2} ?[:=]"
_ROW_NUMBERS = re.compile(
    r"unnamed: 0|#|id|index|i|no\.?|nr\.?|obs|observation|row|rownames", re.IGNORECASE
)


@dataclass(frozen=True)
class Table:
    names: list[str]
    has_header: bool
    body: list[Row]
    #: Whether the first column is known to hold the names of the rows.
    has_row_names: bool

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

    def last_gap(self) -> int | None:
        """The line below the last empty one, if that is near the end and the table is dense."""
        lines = [row.line for row in self.body[-40:]]
        gaps = [line for above, line in pairwise(lines) if line > above + 1]
        return gaps[-1] if gaps and 3 * len(gaps) < len(lines) else None

    def counts_rows(self, index: int) -> bool:
        """Whether a column only numbers the rows, by its name and its values."""
        if self.has_row_names and index == 0:
            return True
        first = not any(cell for row in self.body[:5] for cell in row.cells[:index])
        unnamed = first and self.names[index] == f"column {index + 1}"
        if not (self.has_header and (unnamed or _ROW_NUMBERS.fullmatch(self.names[index]))):
            return False
        cells = [shown(cell).strip("#.") for cell in self.column(index)]
        return counts_up([cell for cell in cells if number(cell)])


def find_table(layout: Split, given: Given, account: Account) -> Table:
    """Tell the title, the header, the data and the notes below them apart.

    If the column is given by name, a row above the data that holds it is the header.
    """
    rows, header, column = layout.rows, given.header, given.column
    if not any(map(has_number, rows)):
        hint = f" Line {rows[-1].line} has {quoted(joined(rows[-1]))}." if rows else ""
        raise bad_data(f"There are no numbers in the data.{hint} Give a list or a table of them.")
    if layout.separator == "frame":
        account.assume(_ROW_NAMES)
        return Table(_names(rows[0].cells), True, rows[1:], has_row_names=True)
    start = _first_data_row(rows)
    top = _header_row(rows, start, row_names=bool(given.row_names))
    naming = [i for i in range(start) if column in rows[i].cells]
    if isinstance(column, str) and naming and top not in naming:
        top = naming[-1]
        start = top + 1 + (top + 1 < start and _is_units(rows[top + 1]))
    if header is not False and top is None and (header or _is_numeric_header(rows[start:])):
        top, start = start, start + 1
    if header is None:
        _doubt_header(rows, top, start)
        if top is None and _may_be_pandas_names(rows[start:], layout.separator):
            account.assume(
                f"{quoted(joined(rows[start]))} on line {rows[start].line} is data, though pandas "
                "writes such a header for columns with no name",
                Fix(f"Take line {rows[start].line} as the header", {"header": True}),
            )
    if header is False and top is not None:
        start = top
        top = None
    for row in (row for i, row in enumerate(rows[:start]) if i != top):
        account.skip(row, "above the data")
    heading = [] if top is None else rows[top].cells
    body = _without_notes(rows[start:], account)
    if body and layout.separator == "space":
        body = _with_even_footer(body, account)
    if heading and (header is None or not has_number(Row(0, heading))):
        for row in (row for row in body if row.cells == heading):
            account.skip(row, "the header again")
        body = [row for row in body if row.cells != heading]
    if not body:
        raise bad_data("There are no numbers below the header.")
    width = max(map(_reach, body))
    if width > MAX_COLUMNS:
        raise bad_data(f"The table has over {MAX_COLUMNS:,} columns. Put the data in one column.")
    row_names = bool(given.row_names)
    if heading and _lacks_first_name(heading, body, layout.separator, given):
        heading, row_names = ["", *heading], True
        account.assume(_ROW_NAMES)
    elif heading and layout.separator in _GAPS and given.row_names is False and given.decimal:
        body = _rejoined(heading, body, _GAPS[layout.separator])
        width = max(map(_reach, body))
    if heading and layout.separator != "sheet":
        _check_widths(heading, body, layout.separator, given)
    names = _names([*heading, *[""] * (width - len(heading))][:MAX_COLUMNS])
    return Table(names, top is not None, body, row_names and len(names) > 1)


def _filled(row: Row) -> int:
    return len(row.cells) - row.cells.count("")


def _reach(row: Row) -> int:
    """The number of cells up to the last filled one."""
    reach = len(row.cells)
    while reach and row.cells[reach - 1] == "":
        reach -= 1
    return reach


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


def _header_row(rows: list[Row], start: int, *, row_names: bool) -> int | None:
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
    named = width == 2 and (row_names or counts_up([row.cells[0] for row in rows[start:]], 1))
    return None if is_title and not named else top


def _is_units(row: Row) -> bool:
    return any(re.fullmatch(r"[(\[].*[)\]]", str(c)) or number(f"1 {c}") for c in row.cells if c)


def _is_numeric_header(rows: list[Row]) -> bool:
    """Whether the first row has names such as 2020, shown by a name above another column."""
    first, rest = rows[0], rows[1:100]
    if not rest or len(first.cells) < 2:
        return False
    if first.cells[0] == "" and counts_up([row.cells[0] for row in rest], 0):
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
        doubtful = _is_nearly_a_value(row) or _is_labelled_value(row, rows[start : start + 100])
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
            f"Line {row.line}, {quoted(joined(row))}, can be a header or the first of the data.",
            [Fix("It is a header", {"header": True}), Fix("It is data", {"header": False})],
        )


def _is_nearly_a_value(row: Row) -> bool:
    text = joined(row).strip()[:100]
    return _filled(row) == 1 and not has_number(row) and bool(_NEARLY_A_VALUE.fullmatch(text))


def _is_labelled_value(row: Row, below: list[Row]) -> bool:
    """Whether a line such as "weights: 61.5" ends in a value like those below it."""
    match = re.fullmatch(r"([^:=]{1,60})[:=] *(\S+)", joined(row))
    if not match or len(row.cells) > 1 or is_summary_label(match[1]) or not number(match[2]):
        return False
    cells = [match[2], *(each.cells[0] for each in below)]
    own, *sizes = (abs(v.point or v.comma or 0) for cell in cells if (v := number(cell)))
    return bool(sizes) and min(sizes) / 2 <= own <= 2 * max(sizes)


def _is_year(cell: Cell) -> bool:
    return bool(re.fullmatch(r"(?:19|20)\d\d", shown(cell)))


def _may_be_pandas_names(rows: list[Row], separator: str) -> bool:
    """Whether the first line is "0" or "0,1,2", above lines that do not go on counting."""
    alone = len(rows) > 1 and rows[1].line > rows[0].line and separator != "matrix"
    return alone and counts_up(rows[0].cells, 0) and not counts_up([r.cells[0] for r in rows[:3]])


def is_summary_cell(row: Row, index: int) -> bool:
    """Whether a cell that is no number stands for a total: its formula, or its label."""
    cell = str(cell_at(row, index))
    labelled = names_a_total(cell)
    of_a_column = _SUMMARY_FORMULA.match(cell) and re.search(r"\b([A-Z]+)\$?\d+:\$?\1\$?\d", cell)
    return bool(of_a_column) or (labelled and has_number(row))


def _without_notes(rows: list[Row], account: Account) -> list[Row]:
    """The rows, less the notes and formulas at their end. Totals with a value stay, for now."""
    notes = set()
    for i in range(len(rows) - 1, max(0, len(rows) - 31), -1):
        row = rows[i]
        texts = [str(cell) for cell in row.cells if is_text(cell)]
        summary = any(is_summary_label(text) or _SUMMARY_FORMULA.match(text) for text in texts)
        if has_number(row):
            if not summary:
                break
        elif summary and not any(cell in texts for cell in rows[0].cells):
            account.skip(row, "a summary of the data")
            notes.add(i)
        elif len(texts) == _filled(row) and re.match(_NOTE, joined(row).strip()):
            labelled = is_summary_label(joined(row).strip().rpartition(" ")[0])
            if (_is_nearly_a_value(row) and not labelled) or _filled(row) >= max(
                2, _filled(rows[0])
            ):
                break
            account.skip(row, "a note below the data")
            notes.add(i)
        else:
            break
    return [row for i, row in enumerate(rows) if i not in notes]


def _with_even_footer(rows: list[Row], account: Account) -> list[Row]:
    """Spaces cut "Std Dev" in two, and leave no trace of the empty cells in a row of totals."""
    rows, width = rows.copy(), len(rows[0].cells)
    for i in range(len(rows) - 1, max(0, len(rows) - 16), -1):
        line, cells = rows[i]
        words = len(list(takewhile(is_text, cells)))
        label = " ".join(map(str, cells[:words]))
        if not is_summary_label(label):
            break
        if len(cells) - words + 1 == width:
            rows[i] = Row(line, [label, *cells[words:]])
        elif len(cells) < width and names_a_total(label):
            account.skip(rows.pop(i), "a note below the data")
    return rows


def _lacks_first_name(heading: list[Cell], body: list[Row], separator: str, given: Given) -> bool:
    """Whether each row starts with its name, for which R writes no cell in the header."""
    names = _reach(Row(0, heading)) if separator == "sheet" else len(heading)
    if given.row_names is False or heading[0] == "" or max(map(_reach, body)) != names + 1:
        return False
    if given.row_names:
        return True
    first = [row.cells[0] for row in body]
    full = all((_reach(row) if separator == "sheet" else len(row.cells)) > names for row in body)
    if not full or len(set(first)) < len(first):
        return False
    if not all(is_text(cell) or shown(cell).isdigit() for cell in first):
        return False
    plain = counts_up(first) or all(map(is_text, first))
    choices = [Fix("Each row starts with its name", {"row_names": True})]
    gap = _GAPS.get(separator)
    places = _joinable(body, gap) if gap and (gap == "," or not counts_up(first)) else []
    if gap and places:
        example = gap.join(map(str, body[0].cells[places[0] : places[0] + 2]))
        marks = _marks_joining(body, places[0], gap) * (len(places) == 1)
        values = {
            value: mark
            for mark, value in zip(".,", number(example) or (), strict=False)
            if mark in marks
        }
        for value, mark in values.items():
            choices.append(
                Fix(f"{quoted(example)} is {value:.15g}", {"row_names": False, "decimal": mark})
            )
    elif separator == "sheet":
        # A column without a name is usual here, so only rows that count up are a sign.
        if not counts_up(first) or not any(number(row.cells[names]) for row in body):
            return False
        if _ROW_NUMBERS.fullmatch(shown(heading[0])):
            return False
        choices.append(Fix("The last column has no name", {"row_names": False}))
    elif plain and (separator != "comma" or not _ROW_NUMBERS.fullmatch(shown(heading[0]))):
        return True
    else:
        choices.append(Fix("The last column has no name", {"row_names": False}))
    if gap and all(map(number, body[0].cells)):
        choices.append(AS_LIST)  # The header may be a title of several words.
    cure = " A number with a comma needs quotes around it." * (separator == "comma")
    raise ambiguous(
        f"Line {body[0].line} has {names + 1} cells but the header has {names}.{cure}", choices
    )


def _marks_joining(body: list[Row], place: int, gap: str) -> str:
    """The decimal marks under which two neighbouring cells can be one number, in every row."""
    rows = body[:200]
    values = [number(f"{cell_at(row, place)}{gap}{cell_at(row, place + 1)}") for row in rows]
    point = all(value and value.point is not None for value in values)
    comma = all(value and value.comma is not None for value in values)
    has_points = any("." in str(cell) and number(cell) for row in rows for cell in row.cells)
    return "." * point + "," * (comma and not has_points)


def _joinable(body: list[Row], gap: str) -> list[int]:
    """The cells that may have lost their end to the next, at a `gap` within a number."""
    first = int(counts_up([row.cells[0] for row in body]))
    return [i for i in range(first, len(body[0].cells) - 1) if _marks_joining(body, i, gap)]


def _rejoined(heading: list[Cell], body: list[Row], gap: str) -> list[Row]:
    if (
        any(len(row.cells) != len(heading) + 1 for row in body)
        or len(places := _joinable(body, gap)) != 1
    ):
        return body
    i = places[0]
    return [Row(line, [*c[:i], f"{c[i]}{gap}{c[i + 1]}", *c[i + 2 :]]) for line, c in body]


def _check_widths(heading: list[Cell], body: list[Row], separator: str, given: Given) -> None:
    """Stop unless each row's cells fall under the right names."""
    if given.row_names is False and len({len(row.cells) for row in body}) == 1:
        return
    for row in body:
        short = separator == "space" and len(row.cells) < len(heading)
        if short or _reach(row) > len(heading):
            cure = f"Put cells with a {separator} in quotes."
            cure = "Write NA in the gaps." if short else cure
            cure = "Give each row the same number." if separator == "latex" else cure
            cause = (
                f"Line {row.line} has {_reach(row)} cells but the header has {len(heading)}, so "
                "its values can't be matched to columns."
            )
            if any(is_text(cell) for each in body[:200] for cell in each.cells):
                raise bad_data(f"{cause} {cure}")
            raise DataQuestion(
                "bad-data", cause, f"{cure} Or choose separator='any'.", list_choices(body)
            )


def list_choices(body: list[Row]) -> list[Fix]:
    """The ways to read every cell of a table as one sample."""
    cells = [cell for row in body[:200] for cell in row.cells if isinstance(cell, str)]
    gaps = any(re.search(r"\d[,\s]\d", cell) for cell in cells)
    return [AS_GROUPED, AS_LIST] if gaps else [AS_LIST]


def _names(heading: list[Cell]) -> list[str]:
    names: list[str] = []
    for position, cell in enumerate(heading, 1):
        name = " ".join(shown(cell).split()) or f"column {position}"
        names.append(f"{name} (column {position})" if name in names else name)
    return names
