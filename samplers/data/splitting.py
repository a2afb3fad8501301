"""From text to rows of cells: a table with some separator, or a plain list."""

import csv
import io
import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from samplers.core.findings import Fix, InputError
from samplers.data.cells import Cell, Row, has_number, is_missing, is_text, number
from samplers.data.errors import ambiguous, bad_data, quoted, too_large

MAX_CELLS = 2_000_000
#: "line" takes each line as one value; "any" reads a list, whatever stands between its values.
SEPARATORS = ("tab", "semicolon", "pipe", "comma", "space", "line", "any")
_CHARACTERS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " "}
AS_LIST = Fix("All the numbers, as one list", {"separator": "any"})
AS_LINES = Fix("One number on each line", {"separator": "line"})
AS_DECIMAL_COMMAS = Fix("One column with decimal commas", {"separator": "line", "decimal": ","})

_CODE = re.compile(
    r"(?:[\w.$]{1,60}\s*(?:<-|=)\s*)?(?:(?:c|list|(?:np\.|numpy\.)?array|pd\.Series)\s*)?"
    r"[(\[{]{1,2}(?P<values>[^()\[\]{}]*)[)\]}](?:,\s*dtype=[\w.]+)?\)?;?"
)
_NUMPY_SCALAR = re.compile(r"np\.(?:float|int)\d+\(([^()]*)\)")
_R_INDEX = re.compile(r"^ *\[\d+\]", re.MULTILINE)
_LABEL = re.compile(r"\A\s*[^\W\d][^\n:=,;\t]{0,60}(?::|=|<-)(?=[ \t]*[-+.\d])")
_COMMENT = re.compile(r"^ *#(?![Nn]/?[AaVv]|[A-Z/0]+[!?]|#+$|[,;\t]).*$", re.MULTILINE)
_RULE = re.compile(r"^(?:[+|: ]*+[-=]{3}[-=+|: ]*+|```\w* *)$", re.MULTILINE)


class Split(NamedTuple):
    rows: list[Row]
    separator: str
    #: The decimal mark, where the layout settles it.
    decimal: str | None = None


def split(text: str, separator: str | None, decimal: str | None, *, has_column: bool) -> Split:
    """The filled rows of `text`. A list comes back as one value to a row."""
    if sum(map(text.count, "\n,;\t|")) > MAX_CELLS or len(text.split(None, MAX_CELLS)) > MAX_CELLS:
        raise too_large(f"The data have more than {MAX_CELLS:,} cells. Keep only one column.")
    if hint := re.match(r'"?sep=([\t;|,])"?[\t;|,]*(?=\n)', text, re.IGNORECASE):
        named = next(name for name, mark in _CHARACTERS.items() if mark == hint[1])
        text, separator = text[hint.end() :], separator or named
    text = _RULE.sub("", _COMMENT.sub("", text))
    if (values := _inside_code(text)) is not None:
        if ";" in values or decimal == ",":
            return Split(_list(values, commas=False), "any")
        return Split(_list(values, commas=True), "any", ".")
    if separator is None:
        separator = _guess(text, decimal, has_column)
    if separator in ("any", "words"):
        commas = separator == "any" and decimal != ","
        return Split(_list(_LABEL.sub("", text), commas=commas), "any")
    return Split(_table(text, separator), separator)


def _inside_code(text: str) -> str | None:
    """The values of R's c(…) or printed vector, or of a Python list or array."""
    if _R_INDEX.match(text.lstrip("\n")):
        return _R_INDEX.sub("", text)
    if not text.rstrip("; \n").endswith((")", "]", "}")):
        return None
    match = _CODE.fullmatch(_NUMPY_SCALAR.sub(r"\1", text).strip())
    if match is None:
        if re.match(r"[^\[]{0,80}\[\s*\[", text):
            raise bad_data("This is a list of lists. Give one flat list, or a table.")
        return None
    return re.sub(r"(?<=\d)L\b|#.*", "", match["values"])


def _list(text: str, *, commas: bool) -> list[Row]:
    """Every value in order. Unless `commas`, a comma between two digits is part of a number."""
    gap = r"[\s,;]+" if commas else r"(?:[ \t;]|(?<!\d),|,(?!\d))+"
    rows: list[Row] = []
    for line, content in enumerate(text.split("\n"), 1):
        if re.search(r"(?<![^\s,;])- \d", content) and not re.search("[;\t]", content):
            raise bad_data(f"Line {line} has a lone dash. Join it to its number, or write NA.")
        # Where semicolons or tabs part the values, a space can group digits.
        parts = re.split("[;\t]", content) if re.search("[;\t]", content) else []
        if commas or not parts or any(is_text(part.strip()) for part in parts):
            parts = re.split(gap, content)
        cells = [cell for part in parts if (cell := part.strip().strip("'\""))]
        if not rows and len(cells) > 1 and sum(map(is_text, cells[:50])) > len(cells[:50]) / 2:
            cells = [content.strip()]  # A title
        rows += [Row(line, [cell]) for cell in cells]
    return rows


def _table(text: str, separator: str) -> list[Row]:
    if separator == "line":
        lines = enumerate((line.strip().rstrip(",;") for line in text.split("\n")), 1)
        return [Row(i, [cell]) for i, line in lines if (cell := line.strip('"').strip())]
    mark = _CHARACTERS[separator]
    if separator == "space":
        text = "\n".join(line.strip() for line in text.replace("\t", " ").split("\n"))
    elif '" ' in text:
        text = re.sub(rf'" +(?=[{mark}\n]|\Z)', '"', text)
    reader = csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True, strict=True)
    rows, line = [], 1
    try:
        for fields in reader:
            cells: list[Cell] = [field.strip() for field in fields]
            if any(cells):
                rows.append(Row(line, cells))
            line = reader.line_num + 1
    except csv.Error:
        raise bad_data(
            f"Line {line} has a quotation mark that is not closed properly, or a huge cell. "
            "Mend that line."
        ) from None
    return rows


def _guess(text: str, decimal: str | None, has_column: bool) -> str:
    """A separator, or "words" for a list whose commas belong to its numbers."""
    lines = [line for line in text.split("\n") if line.strip(" \t,;")]
    sample = "\n".join(line[:5000] for line in lines[:300])
    tables = {name: _try_table(sample, name) for name in _CHARACTERS}
    fitting = [name for name, rows in tables.items() if _fits(rows)]
    for name in fitting:
        if _has_header(tables[name]) and not _is_title_over_values(name, sample, fitting):
            return name
    return _guess_without_header(lines, sample, tables, fitting, decimal, has_column)


def _try_table(sample: str, separator: str) -> list[Row]:
    try:
        return _table(sample, separator)
    except InputError:  # Under another separator, or cut short, quotes can seem broken.
        return _table(sample.replace('"', "'"), separator)


def _fits(rows: list[Row]) -> bool:
    """Whether this separator cuts most lines of data into cells, with a number among them."""
    with_digits = [row for row in rows if re.search(r"\d", "".join(map(str, row.cells)))]
    cut = [row for row in with_digits if len(row.cells) > 1 and has_number(row)]
    return 3 * len(cut) > len(with_digits)


def _has_header(rows: list[Row]) -> bool:
    """Whether a row of names, about as wide as the data, stands above them."""
    width = Counter(len(row.cells) for row in rows if has_number(row)).most_common(1)[0][0]
    return any(
        len(row.cells) >= max(2, width - 1)
        and any(map(is_text, row.cells))
        and (not has_number(row) or _names_a_number(row, below))
        and has_number(below)
        for row, below in pairwise(rows[:50])
    )


def _names_a_number(row: Row, below: Row) -> bool:
    return len(row.cells) == len(below.cells) and any(
        is_text(name) and number(cell) for name, cell in zip(row.cells, below.cells, strict=True)
    )


def _is_title_over_values(separator: str, sample: str, fitting: list[str]) -> bool:
    """Whether the seeming header is a phrase, as in "Body weight" above "1 234,5" or "1, 2"."""
    if separator not in ("space", "comma"):
        return False
    lines = _data_lines(sample.split("\n"))
    whole = bool(lines) and all(number(line) or is_missing(line) for line in lines)
    if separator == "space":
        return len(fitting) > 1 or (whole and not all(" " in line for line in lines))
    rows = _try_table(sample, separator)
    names = [row for row in rows if not has_number(row) and any(map(is_text, row.cells))]
    return whole and bool(names) and len(names[-1].cells) == 1


def _data_lines(lines: list[str]) -> list[str]:
    """The lines that hold no words, so neither titles nor notes."""
    stripped = (line.strip().rstrip(",;").strip('"') for line in lines)
    return [line for line in stripped if number(line) or not re.search(r"[^\W\d]{2}|^\D*$", line)]


def _guess_without_header(
    lines: list[str],
    sample: str,
    tables: dict[str, list[Row]],
    fitting: list[str],
    decimal: str | None,
    has_column: bool,
) -> str:
    data = _data_lines(lines[:2000])
    labelled = fitting and _has_labels(tables[fitting[0]])
    titled = bool(data) and bool(re.search(r"[^\W\d]", lines[0])) and not _has_values(lines[0])
    mostly_data = 2 * len(data) >= len(lines[:2000]) or not labelled
    if mostly_data and len(lines) > 1 and data and all(map(number, data)):
        bare = [line for line in lines[:2000] if '"' not in line and number(line.strip())]
        cuttable = [line.strip() for line in bare if re.search(r"\d[, ]\d", line)]
        if titled or not cuttable or decimal == "," or any("\xa0" in line for line in cuttable):
            return "line"
        if not has_column:
            return _line_or_cut(cuttable)
    if not fitting and len(lines) > 1 and 2 * sum(map(bool, map(number, data))) >= len(data) > 0:
        several = [line for line in data if not number(line) and _has_values(line)]
        return _kind_of_list("\n".join(data), decimal) if several else "line"
    if fitting and (labelled or (has_column and len(data) > 1)):
        return fitting[0]
    if len(data) > 1 and fitting:
        name = fitting[0]
        rows = [row for row in tables[name] if has_number(row)]
        if _is_grid(rows, lines[-1]):
            return name
    return _kind_of_list(_LABEL.sub("", "\n".join(data) or sample), decimal)


def _has_values(line: str) -> bool:
    words = [word for word in re.split(r"[\s,;]+", line[:500]) if word]
    return 2 * sum(map(bool, map(number, words))) > len(words)


def _has_labels(rows: list[Row]) -> bool:
    """Whether most rows of numbers have text too, such as a name or a date."""
    numbered = [row for row in rows if has_number(row)]
    labelled = [
        row
        for row in numbered
        if any(is_text(cell) and not _has_values(str(cell)) for cell in row.cells)
    ]
    return len(labelled) > 1 and 2 * len(labelled) > len(numbered)


def _line_or_cut(cuttable: list[str]) -> str:
    """Settle lines such as "1,5" or "1 200", which are one number or two."""
    # No list writes 05 or 000, and few tables put a point after exactly three digits every time.
    if any(re.search(r"\d[, ]0\d|\d\.\d{3},\d+$", line) for line in cuttable[:1]) and all(
        (value := number(line)) and (value.point is None or value.comma is None)
        for line in cuttable
    ):
        return "line"
    cutter = "space" if " " in cuttable[0] else "comma"
    whole = AS_LINES
    if all((value := number(line)) and value.point is None for line in cuttable):
        whole = AS_DECIMAL_COMMAS
    raise ambiguous(
        f"A line such as {quoted(cuttable[0])} can be one number or several.",
        [whole, Fix(f"Columns parted by {cutter}s", {"separator": cutter}), AS_LIST],
    )


def _is_grid(rows: list[Row], last_line: str) -> bool:
    """Whether rows of bare numbers line up as columns would, and not as a wrapped list."""
    if any(is_text(cell) for row in rows for cell in row.cells):
        return False
    if len(rows) < 2 or (
        all(row.cells[-1] == "" for row in rows[:-1]) and not last_line.rstrip().endswith(",")
        and len(rows[-1].cells) < len(rows[0].cells)
    ):  # fmt: skip
        return False
    widths = [len(row.cells) for row in rows]
    width, count = Counter(widths).most_common(1)[0]
    if count == len(widths):
        return True
    wrapped = count == len(widths) - 1 and widths[-1] < width
    return width > 1 and 3 * count >= 2 * len(widths) and (width == 2 or not wrapped)


def _kind_of_list(text: str, decimal: str | None) -> str:
    """Whether the commas of a list part its numbers ("any") or belong to them ("words")."""
    if decimal == "," or not re.search(r"\d,\d", text):
        return "words"
    words = [str(row.cells[0]) for row in _list(text[:20_000], commas=False)]
    with_comma = [word for word in words[: -1 if len(text) > 20_000 else None] if "," in word]
    if not with_comma or not all(map(number, with_comma)):
        return "any"
    if len(words) == 1:
        return "any"
    if re.search("[;\t]", text) or decimal == ".":
        return "words"
    if len(with_comma) == len(words) or any(re.search(r",0\d|,\d{3}\.", w) for w in with_comma):
        return "words"
    mark = "," if any((value := number(w)) and value.point is None for w in with_comma) else "."
    raise ambiguous(
        f"{quoted(with_comma[0])} can be one number or two.",
        [
            Fix("Every comma parts two numbers", {"separator": "any"}),
            Fix("A comma between digits is part of the number", {"decimal": mark}),
        ],
    )
