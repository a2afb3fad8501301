"""Data frames as R, pandas, MATLAB and Julia print them: columns that line up under their names."""

import re
from itertools import pairwise

from samplers.data.account import Account
from samplers.data.cells import Cell, Row, Split, counts_up, is_text, number

_SIZE = re.compile(
    r"^ *+(?:\[\d+ rows x \d+ columns\]|\d+[×x]\d+ (?:DataFrame|table)|shape: \([\d_, ]++\)) *+$",
    re.MULTILINE,
)
_TYPES = re.compile(
    r"^(?:[ *]*+(?:<(?!NA>)[\w+]{2,12}> *+)++|[ |]*+(?:(?:[fiu](?:8|16|32|64)|str|bool|cat|date"
    r"|(?:Float|Int|String)\d*+\??|Bool|Date|Cat…?|Any)(?: [ |]*+|$)){1,1000}+)$(?<=[ |>\d?])",
    re.MULTILINE,
)
_SERIES_END = re.compile(
    r"^ *+(?:Freq: [\w-]++, )?(?:Name: (.{1,200}?), )?(?:Length: \d++, )?dtype: \w++ *+$",
    re.MULTILINE,
)
_JULIA_BAR = re.compile(r"^( *+(?:Row|\d++) )\|", re.MULTILINE)
_MAX_LINES = 20_000  # No console prints more.


def without_headings(text: str, account: Account) -> str:
    """`text` less the lines that give a frame's size and its columns' types."""
    text = account.without(_SIZE, text, "a heading")
    text = account.without(_TYPES, text, "the columns' types")
    if re.match(r"\s*+Row \|[^|\n]*+\n", text):
        text = _JULIA_BAR.sub(
            r"\1 ", text.replace("Row |", "    |", 1).replace("    |", "     ", 1)
        )
    return text


def read_series(text: str, account: Account) -> Split | None:
    """A pandas series: labels and values, with the name in a line below them."""
    end = _SERIES_END.search(text)
    if end is None:
        return None
    lines = account.without(_SERIES_END, text, "a heading").split("\n")
    rows: list[Row] = []
    for i, line in enumerate(lines):
        cells: list[Cell] = [*line.strip().rsplit(None, 1)]
        if len(cells) == 2 and (rows or not is_text(cells[1])):
            rows.append(Row(i + 1, [str(cells[0]).strip(), cells[1]]))
        elif rows and cells:
            rows.append(Row(i + 1, ["", cells[0]]))
        else:
            account.skip_line(lines, i, "above the data")
    name = end[1] if end[1] and is_text(end[1]) else "values"
    return Split([Row(0, ["", name]), *rows], "frame", ".") if rows else None


def read_frame(text: str) -> Split | None:
    """A frame whose rows have names, though their column has none. None for any other text."""
    if text.count("\n") > _MAX_LINES or "\t" in text:
        return None
    lines = [(i, s) for i, line in enumerate(text.split("\n"), 1) if (s := line.rstrip(" \\"))]
    # A wide frame is printed in bands, each with a header and the same row names.
    tops = [k for k, (_, line) in enumerate(lines) if not k or _is_header(line)]
    bands = [_band(lines[start:end]) for start, end in pairwise([*tops, len(lines)])]
    if len(bands) > 1 and not all(bands):
        bands = [_band(lines)]
    if not bands or not all(bands):
        return None
    if len({tuple(row.cells[0] for row in band) for band in bands}) > 1:
        return None
    rows = [
        Row(pieces[0].line, [pieces[0].cells[0], *(c for piece in pieces for c in piece.cells[1:])])
        for pieces in zip(*bands, strict=True)
    ]
    return Split(rows, "frame")


def _is_header(line: str) -> bool:
    return line.startswith("  ") and all(map(is_text, line.split()))


def _band(lines: list[tuple[int, str]]) -> list[Row]:
    """The header and the rows, or none if these lines are no frame."""
    (top, header), *body = lines
    if len(body) > 1 and header[0] == " " and body[0][1][0] != " " and is_text(body[0][1]):
        index_name = len(body[0][1].split()) == 1  # pandas gives it a line of its own.
        body = body[index_name:]
    texts, names = [line for _, line in body], header.split()
    numbered = counts_up(names, 0)
    if not body or not (numbered or all(map(is_text, names))) or re.search("[;|]", header):
        return []
    cells = [line.split() for line in texts]
    labels = [row[0].rstrip(":") for row in cells]
    flush = len({len(line) for line in texts}) == 1
    indented = header[0] == " " and header[: len(texts[0]) - len(texts[0].lstrip()) + 1].isspace()
    flush = flush and len(header) <= len(texts[0])
    if numbered:
        is_frame = counts_up(labels, 0) or (indented and flush and len(header) == len(texts[0]))
    elif indented:
        padded = any("  " in line for line in texts)
        is_frame = counts_up(labels) or padded or (flush and len(header) == len(texts[0]))
    else:  # A paste often loses the first line's indent, but the padding below it remains.
        named = counts_up(labels) or not all(number(cell) for row in cells for cell in row)
        is_frame = flush and named and _lost_its_indent(header, texts)
        header = header.rjust(len(texts[0]))
    if not is_frame or (all(number(line.strip()) for line in texts) and not counts_up(labels)):
        return []
    if any(len(row) != len(names) + 1 for row in cells):
        names, *cells = by_position([header, *texts]) or [[]]
        if names[:1] != [""]:
            return []
        names = names[1:]
    labels = [row[0] for row in cells]
    # Row names are unique, and whole if they are numbers.
    if len(set(labels)) < len(labels) or any(number(x) and not x.isdigit() for x in labels):
        return []
    rows = [Row(line, [*row]) for (line, _), row in zip(body, cells, strict=True)]
    return [Row(top, ["", *names]), *rows]


def _lost_its_indent(header: str, lines: list[str]) -> bool:
    """Whether the names end where the cells do only once they are moved to the right."""
    if len(header) == len(lines[0]) or not any("  " in line.strip() for line in lines):
        return False
    if all(len(line.split()) == len(header.split()) for line in lines):
        return False
    ends = [name.end() for name in re.finditer(r"\S+(?=  |$)", header.rjust(len(lines[0])))]
    return all(line[end - 1] != " " == f"{line} "[end] for line in lines[:50] for end in ends)


def by_position(lines: list[str]) -> list[list[str]] | None:
    """A header and rows whose cells may hold spaces, cut where every line has a gap."""
    width = max(map(len, lines))
    if width > 1000 or width * len(lines) > 500_000:
        return None
    padded = [line.ljust(width) for line in lines]
    inked = "".join(" " if set(place) == {" "} else "x" for place in zip(*padded, strict=True))
    columns: list[tuple[int, int]] = []

    def cut(start: int, end: int) -> list[str]:
        return [line[start:end].strip() for line in padded]

    for run in re.finditer("x+", inked):
        if columns and _continues(
            cut(*columns[-1]),
            cut(*run.span()),
            run.start() - columns[-1][1],
            first=len(columns) == 1,
        ):
            columns[-1] = (columns[-1][0], run.end())
        else:
            columns.append(run.span())
    rows = [[line[start:end].strip() for start, end in columns] for line in padded]
    cells = [cell for row in rows[1:] for cell in row]
    several = (cell for cell in cells if " " in cell and all(map(number, cell.split())))
    sound = len(columns) > 1 and all(rows[0][1:]) and all(cells) and all(map(number, several))
    return rows if sound else None


def _continues(left: list[str], right: list[str], gap: int, *, first: bool) -> bool:
    """Whether two strips of text, each a name and its cells, are one column."""
    (name, *cells), (next_name, *next_cells) = left, right
    if not any(cells) or not any(next_cells):  # A name of several words, wider than its cells
        return gap == 1 and bool(name and next_name)
    if name and next_name:
        return False
    if not next_name and (any(map(is_text, next_cells)) or (first and not name)):
        return True  # The rest of "New York", or of the row's name "Fiat 128"
    if first and not name:
        return gap == 1 and not all(cells)
    whole = [f"{a} {b}".strip() for a, b in zip(cells, next_cells, strict=True)]
    return gap == 1 and (not any(map(is_text, whole)) or not any(map(number, cells + next_cells)))
