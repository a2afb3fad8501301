"""The rows of an .xlsx workbook, read with a bound on the work."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from samplers.core.findings import InputError
from samplers.core.silence import silently
from samplers.data.cells import Cell, Row, is_text, shown
from samplers.data.decoding import tidy
from samplers.data.errors import bad_data, too_large

MAX_UNPACKED = 30_000_000
MAX_CELLS = 300_000
_MAX_PARTS = 500
_MAX_TAGS = 2_500_000
_MAX_OTHER_TAGS = 100_000  # Styles and the like cost far more per tag than cells do.
_MAX_SPAN = 5_000_000  # Empty cells and rows before a filled one are walked too.
_SMALLER = "Copy the column into a new workbook, or save it as CSV."
_SUMMARY = re.compile(
    r"=\s*(?:SUM|SUBTOTAL|AVERAGE|MEDIAN|STDEV[.A-Z]*|VAR[.A-Z]*|MIN|MAX|COUNTA?)"
    r"\((?:\d+,)?\$?([A-Z]+)\$?\d+:\$?\1\$?(\d+)\)"
)


def is_workbook(raw: bytes) -> bool:
    return raw.startswith(b"PK\x03\x04")


def read_sheets(raw: bytes) -> dict[str, list[Row]]:
    """The filled rows of each visible sheet."""
    try:
        has_formulas = _inspect(raw)
        # openpyxl warns about the styles and extensions that it leaves out.
        sheets = silently(UserWarning, lambda: _load(raw, values=True))
        formulas = sheets
        if has_formulas:
            formulas = silently(UserWarning, lambda: _load(raw, values=False))
    except InputError:
        raise
    except Exception as error:  # A damaged archive can fail anywhere in zipfile, XML or openpyxl.
        raise bad_data("This workbook is damaged. Save it again, as .xlsx or CSV.") from error
    return {name: list(_rows(rows, formulas[name])) for name, rows in sheets.items()}


def as_text(rows: list[Row]) -> str:
    """The lines of a sheet that has text such as "576 635" or "- 3.6" in its one column, or "".

    Pasted lines land in one cell each, and raise the same doubts there.
    """
    places = {i for row in rows for i, cell in enumerate(row.cells) if cell != ""}
    if len(places) != 1:
        return ""
    (place,) = places
    lines = {row.line: row.cells[place] for row in rows}
    texts = [cell for cell in lines.values() if isinstance(cell, str) and re.search(r"\d", cell)]
    if any("\n" in text or text.startswith("=") for text in texts):
        return ""
    spelt = any(re.search(r"^[-+]?\d{1,3}[ ,]\d{3}(?!\d)|^- \d", text) for text in texts)
    stored = any(isinstance(cell, float) for cell in lines.values())
    if stored and not all(isinstance(c, str) or c.is_integer() for c in lines.values()):
        return ""
    if not spelt and (stored or len(texts) < 2 or 2 * sum(map(is_text, texts)) <= len(texts)):
        return ""
    return "\n".join(shown(lines.get(line, "")) for line in range(1, max(lines) + 1))


def _inspect(raw: bytes) -> bool:
    """Refuse what would be slow to parse, and say whether any cell has a formula."""
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        parts = archive.infolist()
        if not any(part.filename.endswith("workbook.xml") for part in parts):
            raise bad_data("This archive is not an .xlsx workbook. Save it as .xlsx or CSV.")
        if len(parts) > _MAX_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED:
            limit = f"{MAX_UNPACKED // 10**6} MB or {_MAX_PARTS} parts"
            raise too_large(f"This workbook unpacks to more than {limit}. {_SMALLER}")
        cells = tags = other_tags = 0
        has_formulas = False
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile(part.filename)
            with archive.open(part) as stream:
                content = stream.read(part.file_size).replace(b"\0", b"")
            if b"<!ENTITY" in content:  # No spreadsheet writes one, and they can expand hugely.
                raise zipfile.BadZipFile(part.filename)
            if re.search("worksheets/|sharedStrings|calcChain", part.filename):
                tags += content.count(b"<")
                cells += content.count(b"</c>")
                has_formulas = has_formulas or bool(re.search(rb"[<:]f[ >]", content))
            elif content.lstrip(b"\xef\xbb\xbf\xff\xfe \r\n\t").startswith(b"<"):
                other_tags += content.count(b"<")
    if cells > MAX_CELLS or tags > _MAX_TAGS or other_tags > _MAX_OTHER_TAGS:
        raise too_large(
            f"This workbook has more than {MAX_CELLS:,} cells, or too much formatting. {_SMALLER}"
        )
    return has_formulas


def _load(raw: bytes, *, values: bool) -> dict[str, dict[int, tuple[Any, ...]]]:
    import openpyxl  # Slow to import, and seldom needed.

    sheets: dict[str, dict[int, tuple[Any, ...]]] = {}
    span = 0
    book = openpyxl.load_workbook(
        io.BytesIO(raw), read_only=True, data_only=values, keep_links=False
    )
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        sheet.reset_dimensions()  # The declared size is often wrong.
        rows = sheets[sheet.title] = {}
        for line, row in enumerate(sheet.iter_rows(values_only=True), 1):
            span += len(row) + 2
            if span > _MAX_SPAN:
                raise too_large(f"The cells of this workbook lie too far apart. {_SMALLER}")
            if row:
                rows[line] = row
    return sheets


def _rows(
    values: dict[int, tuple[Any, ...]], formulas: dict[int, tuple[Any, ...]]
) -> Iterator[Row]:
    last_lines = set(list(values)[-10:])
    for line, row in values.items():
        cells = [
            _cell(value, formula, line if line in last_lines else 0)
            for value, formula in zip(row, formulas[line], strict=True)
        ]
        if any(cell != "" for cell in cells):
            yield Row(line, cells)


def _cell(value: object, formula: object, line: int) -> Cell:
    if isinstance(formula, str) and formula.startswith("="):
        # A total under a column is not one more observation, and a formula that was never
        # calculated is not an empty cell. As text, each is reported.
        summary = _SUMMARY.fullmatch(formula)
        if value is None or (summary and int(summary[2]) < line):
            return formula
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e308:
        return float(value)
    return "" if value is None else tidy(str(value)).strip()
