"""From text to rows of cells: a table with some separator, or a plain list."""

import csv
import re
from collections import Counter
from itertools import pairwise

from samplers.core.findings import Fix, InputError
from samplers.data import frames, grouping, literals, markup
from samplers.data.account import Account, Given
from samplers.data.cells import Cell, Row, Split, counts_up, has_number, is_missing, is_text, number
from samplers.data.errors import DataQuestion, ambiguous, bad_data, quoted, too_large
from samplers.data.grouping import may_be_several, one_or_several
from samplers.data.summaries import is_summary_label

MAX_CELLS = 2_000_000
#: "line" takes each line as one value, and "bullet" takes a dash off its start. "any" reads a
#: list, whatever stands between its values, and "grouped" one in which 1 200 is one value.
SEPARATORS = ("tab", "semicolon", "pipe", "comma", "space", "line", "any", "grouped", "bullet")
_CHARACTERS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": " "}
#: A name before several values. Before one, as in "n = 5", it starts a line of its own.
_LABEL = re.compile(
    r"\A(\s*+)[^\W\d][^\n:=,;\t]{0,60}(?::|=|<-)"
    r"(?=[ \t]*+[-+.\d$€£][^ \t\n,;]*+(?:[,;]|[ \t]++\S|\s*+\Z))"
)


def check_size(text: str) -> None:
    if sum(map(text.count, "\n,;\t|&")) > MAX_CELLS or len(text.split(None, MAX_CELLS)) > MAX_CELLS:
        raise too_large(f"The data have more than {MAX_CELLS:,} cells. Keep only one column.")


def split(text: str, given: Given, account: Account) -> Split:
    """The filled rows of `text`. A list comes back as one value to a row."""
    separator, decimal = given.separator, given.decimal
    if hint := re.match(r'"?sep=([\t;|,])"?[\t;|,]*(?=\n)', text, re.IGNORECASE):
        named = next(name for name, mark in _CHARACTERS.items() if mark == hint[1])
        text, separator = text[hint.end() :], separator or named
    if "\\" in text and (rows := markup.latex_rows(text, account)) is not None:
        return _as_asked(Split(rows, "latex"), separator)
    if re.search(r"^# A tibble", text, re.MULTILINE):
        account.assume("rounded, as a tibble prints them")
    text = markup.without_rules(markup.without_comments(text, account))
    text = frames.without_headings(text, account)
    if found := literals.read_printed(text, given, account) or frames.read_series(text, account):
        return found
    if (values := literals.inside_brackets(text, account)) is not None:
        if found := literals.read_code(values, given, square="[" in text):
            return found
        kind = separator if separator in ("any", "grouped") else _kind_of_list(values, decimal)
        return Split(_list(values, kind, decimal), "any")
    if separator is None and given.header is not False:
        found = literals.read_named_vector(text, account)
        if found or (given.row_names is not False and (found := frames.read_frame(text))):
            return found
    text = markup.without_bullets(text, separator, account)
    if given.header is False:
        text = re.sub(r"\A(\s*+)[^\W\d][^\n:=,;\t]{0,60}[:=](?= *+[-+.\d])", r"\1", text)
    if separator is None or separator == "bullet":
        separator = _guess(text, decimal, has_column=given.column is not None)
    if separator in ("any", "words", "grouped"):
        return Split(_list(_LABEL.sub(r"\1", text), separator, decimal), "any")
    lines = text.split("\n") if separator in ("comma", "space") else ()
    return Split(_table(text, separator), separator, lines=lines)


def _as_asked(table: Split, separator: str | None) -> Split:
    """The table, or its cells as one list if that is asked for or it has a single row."""
    if separator not in ("any", "grouped") and len(table.rows) > 1:
        return table
    rows: list[Row] = []
    for row in table.rows:
        is_title = not rows and not has_number(row)
        cells = [" ".join(map(str, row.cells))] if is_title else row.cells
        rows += [Row(row.line, [cell]) for cell in cells if cell]
    return Split(rows, "any")


def _list(text: str, kind: str, decimal: str | None) -> list[Row]:
    """Every value in order. Among "words", a comma between two digits is part of a number."""
    commas = kind == "any" and decimal != ","
    gap = re.compile(r"[\s,;|]+" if commas else r"(?:[ \t;|]|(?<!\d),|,(?!\d))+")
    rows: list[Row] = []
    lines = text.rstrip().split("\n")
    started = False
    for line, content in enumerate(lines, 1):
        parted = bool(re.search("[;\t|]", content))
        if not parted and re.search(r"(?<![^\s,;])- \d", content):
            raise bad_data(f"Line {line} has a lone dash. Join it to its number, or write NA.")
        # Where semicolons or tabs part the values, a space can group digits.
        parts = re.split("[;\t|]", content) if parted else []
        if kind == "grouped":
            parts = grouping.grouped(content, decimal)
        elif commas or not parts or any(is_text(part.strip()) for part in parts):
            parts = gap.split(content)
        cells = [cell for part in parts if (cell := part.strip().strip("'\""))]
        if len(cells) > 1 and _is_prose(cells[:50], above=not started and line < len(lines)):
            cells = [content.strip()]
        started = started or any(map(number, cells))
        rows += [Row(line, [cell]) for cell in cells]
    return rows


def _is_prose(words: list[str], *, above: bool) -> bool:
    """Whether a line of a list is a title or a note, such as "Sample 2" or "Mean: 71.2"."""
    if not is_text(words[0]):
        return False
    texts = sum(map(is_text, words))
    labelled = number(words[-1]) and is_summary_label(" ".join(words[:-1]))
    return bool(labelled) or 2 * texts + above > len(words)


def _table(text: str, separator: str) -> list[Row]:
    if separator == "line":
        stripped = enumerate((line.strip().strip("|").rstrip(",;") for line in text.split("\n")), 1)
        return [Row(i, [cell]) for i, line in stripped if (cell := line.strip('"').strip())]
    mark = _CHARACTERS[separator]
    written = text
    if separator == "space":
        text = "\n".join(line.strip() for line in text.replace("\t", " ").split("\n"))
    elif '" ' in text:
        text = re.sub(rf'" +(?=[{mark}\n]|\Z)', '"', text)
    lines = text.split("\n")
    rows: list[Row] = []
    done = mended = 0
    while done < len(lines):
        rest = (lines[i] + "\n" for i in range(done, len(lines)))
        reader = csv.reader(rest, delimiter=mark, skipinitialspace=True, strict=True)
        start = done
        try:
            for fields in reader:
                cells: list[Cell] = [field.strip() for field in fields]
                if any(cells):
                    rows.append(Row(done + 1, cells))
                done = start + reader.line_num
        except csv.Error:
            # In a title or a note, a quotation mark is only punctuation.
            prose = lines[done].strip(f" {mark}")
            done, mended = done + 1, mended + 1
            last = prose.split(mark)[-1].strip('" ')
            valued = any(number(cell.strip('" ')) for cell in prose.split(mark))
            if mended > 50 or len(prose) > 10_000 or (valued and (number(last) or rows)):
                raise bad_data(
                    f"Line {done} has a quotation mark that is not closed properly, or a huge "
                    "cell. Mend that line."
                ) from None
            rows.append(Row(done, [prose]))
    if separator == "space" and len(rows) < 5000 and len({len(row.cells) for row in rows}) > 1:
        original = written.split("\n")
        aligned = frames.by_position([original[row.line - 1] for row in rows])
        if aligned and not has_number(rows[0]) and '"' not in text:
            return [Row(row.line, [*cells]) for row, cells in zip(rows, aligned, strict=True)]
    return rows


def _guess(text: str, decimal: str | None, *, has_column: bool) -> str:
    """A separator, or "words" for a list whose commas belong to its numbers."""
    lines = [line for line in text.split("\n") if line.strip(" \t,;")]
    sample = "\n".join(line[:5000] for line in lines[:300])
    tables = {name: _try_table(sample, name) for name in _CHARACTERS}
    fitting = [name for name, rows in tables.items() if _fits(rows)]
    for name in fitting:
        if _has_header(tables[name]) and not _is_title_over_values(name, sample, fitting):
            if name != "space" and '"' not in sample:
                _doubt_one_column(tables[name])
            return name
    return _guess_without_header(lines, sample, tables, fitting, decimal, has_column)


def _doubt_one_column(rows: list[Row]) -> None:
    """Bars or commas around a table's only column do not show where its numbers end."""
    if all(len(row.cells) - row.cells.count("") == 1 for row in rows):
        cells = [str(cell) for row in rows for cell in row.cells if number(cell)]
        if any(re.search(r"\d[ ,]\d{3}", c) for c in cells) and may_be_several(cells, stacked=True):
            raise one_or_several(cells, stacked=True)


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
        if whole:
            return len(fitting) > 1 or not all(" " in line for line in lines)
        return fitting not in (["space"], ["comma", "space"]) or (
            len(fitting) > 1 and not _has_only_inner_commas(sample)
        )
    rows = _try_table(sample, separator)
    names = [row for row in rows if not has_number(row) and any(map(is_text, row.cells))]
    return whole and bool(names) and len(names[-1].cells) == 1


def _has_only_inner_commas(sample: str) -> bool:
    """Whether the rows below a header are as wide as it is, with commas only inside numbers."""
    rows = _try_table(sample, "space")
    top = max(i for i, row in enumerate(rows[:-1]) if not has_number(row) or not i)
    cells = [cell for row in rows[top:] for cell in row.cells if "," in str(cell)]
    return len({len(row.cells) for row in rows[top + 1 :]}) == 1 and all(map(number, cells))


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
        bare = [s for line in lines[:2000] if '"' not in line and number(s := line.strip(" \t,;"))]
        cuttable = [line for line in bare if re.search(r"\d[, \xa0]\d", line)]
        if decimal is not None:  # Then a comma between digits is the mark, or groups thousands.
            settled = titled or decimal == ","
            cuttable = [line for line in cuttable if not settled or re.search(r"\d\s\d", line)]
        if not cuttable:
            return "line"
        sure = titled or decimal == "," or _is_one_number(cuttable)
        if sure and not may_be_several(bare, stacked=True):
            return "line"
        if sure or not has_column:
            raise one_or_several(bare, stacked=True, titled=titled, columns=True)
    if not fitting and len(lines) > 1 and 2 * sum(map(bool, map(number, data))) >= len(data) > 0:
        several = [line for line in data if not number(line) and _has_values(line)]
        return _kind_of_list("\n".join(data), decimal) if several else "line"
    if labelled and fitting == ["comma", "space"]:
        _doubt_labels(tables["comma"])
    if fitting and (labelled or (has_column and len(data) > 1)):
        return fitting[0]
    if len(data) > 1 and fitting:
        if _is_grid([row for row in tables[fitting[0]] if has_number(row)], lines[-1]):
            return fitting[0]
        for name in fitting:
            rows = [row for row in tables[name] if not any(map(is_text, row.cells))]
            if (
                len(rows) > 1
                and _is_grid(rows, lines[-1])
                and counts_up([r.cells[0] for r in rows])
            ):
                return name
    return _kind_of_list(_list_text(lines[:2000]) or sample, decimal)


def _list_text(lines: list[str]) -> str:
    """The lines of a list, less its label and its title."""
    unlabelled = _LABEL.sub("", "\n".join(lines)).split("\n")
    return "\n".join(line for line in unlabelled if _has_values(line) or _data_lines([line]))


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


def _doubt_labels(rows: list[Row]) -> None:
    """Ask whether "Ann 61,5" is a name and 61,5, unless it goes "Patient 1,5", "Patient 2,7"."""
    rows = [row for row in rows if has_number(row)]
    ends = [str(row.cells[0]).rpartition(" ")[2] for row in rows]
    if all(map(number, ends)) and not counts_up(ends):
        raise ambiguous(
            f"In {quoted(','.join(map(str, rows[0].cells)))}, the comma can end a label or be "
            "part of a number.",
            [
                Fix("It is part of the number", {"separator": "space"}),
                Fix("It ends the label", {"separator": "comma"}),
            ],
        )


def _is_one_number(lines: list[str]) -> bool:
    """Whether lines such as "1,05" or "1 000" can be no columns, though they have no header."""
    # No list writes 05 or 000, and few tables put a point after exactly three digits every time.
    return any(re.search(r"\d[, ]0\d|\d\.\d{3},\d+$|\xa0|[^-+\d., eE]", line) for line in lines)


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
    """Whether spaces and commas part a list's numbers ("any") or belong to them.

    Both belong to "grouped" numbers, and only commas to "words".
    """
    if len(text) > 20_000:
        text = text[:20_000].rstrip("0123456789.,")
    lines = text.split("\n")
    cells = [part for line in lines for part in grouping.parts(line) if re.search(r"\d", part)]
    spaced = [cell for cell in cells if re.search(r"\d\s\d", cell)]
    if spaced and (len(cells) > 1 or "\xa0" in text) and all(map(number, cells)):
        # After a semicolon or a tab, a space is there for some other reason than to part values.
        sure = bool(re.search(r"[;\t]|\d\s0\d\d|\xa0", text))
        if not sure or may_be_several(cells, stacked=False):
            raise one_or_several(cells, stacked=False)
        return "grouped"
    words = [word for cell in cells for word in cell.split(" ") if word]
    if spaced and any("\xa0" in word for word in words) and all(map(number, words)):
        if may_be_several(words, stacked=False):
            raise one_or_several(words, stacked=False)
        return "words"
    with_comma = [word for word in words if "," in word]
    commas_part = decimal != "," and (len(words) == 1 or not all(map(number, with_comma)))
    if joined := grouping.splits_a_number(text if commas_part else text.replace(",", "_")):
        cells = [cell for line in lines for cell in grouping.grouped(line, decimal)]
        cells = [cell for cell in cells if re.search(r"\d", cell)]
        if all(map(number, cells)) and any(joined in cell for cell in cells):
            raise one_or_several(cells, stacked=False)
        raise DataQuestion(
            "ambiguous-data",
            f"{quoted(joined)} can be one number or several. If one, write it without the gap.",
            "If several, choose separator='any'.",
            [grouping.AS_LIST],
        )
    if not with_comma or decimal == ",":
        return "words"
    if commas_part:
        return "any"
    if decimal == ".":
        return "words"
    sure = (
        bool(re.search("[;\t]", text))
        or len(with_comma) == len(words)
        or any(re.search(r",0\d|,\d{3}\.", word) for word in with_comma)
    )
    if not sure or may_be_several(words, stacked=False):
        raise one_or_several(words, stacked=False)
    return "words"
