"""Vectors and matrices as R, Python, MATLAB and Julia write or print them."""

import re

from samplers.data.account import Account, Given
from samplers.data.cells import Row, Split, counts_up, is_text, number
from samplers.data.errors import bad_data
from samplers.data.grouping import may_be_several, one_or_several, pieces, splits_a_number

R_INDEX = re.compile(r'^ *+\[\d+\](?= *+"?(?:[-+.]*\d|NA|NaN|-?Inf))', re.MULTILINE)
_R_STRUCTURE = re.compile(r"\A\s*+(?:num|int) \[1:\d+\]")
_CALL = (
    r"(?:c|list|tensor|(?:np\.|numpy\.|jnp\.)?(?:as)?[aA]rray|(?:pd\.)?Series|(?:Float|Int)\d*|Any)"
)
_LITERAL = re.compile(
    rf"(?:[\w.$]{{1,60}}\s*+(?:<-|=)\s*+)?(?:{_CALL}\s*+)?[(\[{{]{{1,2}}+(?P<values>[^()\[\]{{}}]*+)"
    r"[)\]}](?:,\s*+(?:dtype|name|shape)=(?:[\w.'\"]++|\([\d, ]*+\)))*+\)?'?;?"
)
_NUMPY_SCALAR = re.compile(r"np\.(?:float|int)\d+\(([^()]*)\)")
_REMARK = re.compile(r"#.*|(?:^|(?<=\s))% .*", re.MULTILINE)
#: No program parts some values by commas and others by spaces, or writes 05.
_BY_HAND = re.compile(r"\d[ \t\xa0]+[-+]?\d|\d,0\d")
_SINGLE = re.compile(r"(?<=\d)f(?=-?\d)")  # Julia's 1.5f0
_SIZE = re.compile(
    r"^ *+(?:\d+-element .{1,200}:|\d+[×x]\d+ (?:(?:Matrix|Array|adjoint|transpose).{1,200}:"
    r"|\w+ (?:row vector|column vector|matrix))) *+$",
    re.MULTILINE,
)
_COLUMNS = re.compile(r"^ *+Columns? \d+(?: (?:through|and) \d+)?:? *+$", re.MULTILINE)
_FACTOR = re.compile(r"^ *+1\.0+e([-+]\d{1,3}) \* *+$", re.MULTILINE)


def is_literal(text: str) -> bool:
    return bool(_LITERAL.fullmatch(_flattened(_REMARK.sub("", text))))


def read_printed(text: str, given: Given, account: Account) -> Split | None:
    """A vector or matrix as R, MATLAB or Julia prints it. None for any other text."""
    if R_INDEX.search(text) or _R_STRUCTURE.match(text):
        return _r_vector(_R_STRUCTURE.sub("[1]", text), account)
    if _SIZE.search(text) or _COLUMNS.search(text) or _FACTOR.search(text):
        return _matrix(_printed_matrix(text, account), given)
    return None


def inside_brackets(text: str, account: Account) -> str | None:
    """The values of c(…), […] or array(…), on the lines where they stood. None for other text."""
    if not _REMARK.sub("", text[-500:]).rstrip(";' \n").endswith((")", "]", "}")):
        return None
    if not is_literal(text):
        if re.match(r"[^\[]{0,80}\[\s*\[", text):
            raise bad_data("This is a list of lists. Give one flat list, or a table.")
        return None
    match = _LITERAL.fullmatch(_flattened(account.without(_REMARK, text, "a comment")))
    assert match is not None
    values = re.sub(r"(?<=\d)L\b|\.\.\.(?= *\n)", "", match["values"])
    return _SINGLE.sub("e", values)


def read_code(values: str, given: Given, *, square: bool) -> Split | None:
    """The values between brackets, if they are written as a program's. None if as a person's."""
    if given.decimal == "," or given.separator == "grouped":
        return None
    parts = [part.strip() for part in values.split(";") if part.strip()]
    if len(parts) > 1 and all(not is_text(part) for part in parts) and given.separator is None:
        if not any(re.search(r"\d[ ,]\d", part) for part in parts):
            return None
        # MATLAB's rows [1 172; 2 165] can be spelt just as the list [1 172; 2 165] is.
        even = (
            square
            and {len(pieces(part)) for part in parts} == {2}
            and not re.search(r"[ ,]0\d|\.", values)
        )
        if even or may_be_several(parts, stacked=square):
            raise one_or_several(parts, stacked=False, columns=True)
        return None
    marks = "," in values or "\xa0" in values
    if len(parts) == 1 and ((marks and _BY_HAND.search(values)) or splits_a_number(values)):
        return None
    rows = [
        Row(line, [cell.strip("'\"") for cell in cells])
        for line, content in enumerate(values.split("\n"), 1)
        for part in content.split(";")
        if (cells := part.replace(",", " ").split())
    ]
    return _matrix(rows, given) if len(parts) > 1 else Split(_one_to_a_row(rows), "any", ".")


def _flattened(text: str) -> str:
    """`text` less NumPy's wrappers, and the inner brackets of a single row or a single column."""
    text = _NUMPY_SCALAR.sub(r"\1", text).rstrip().lstrip(" ")
    blank = "\n" * text.count("\n", 0, len(text) - len(text.lstrip()))
    text = text.lstrip()
    if re.match(r"[^\[]{0,80}\[\s*\[", text):
        inner = re.findall(r"\[([^\[\]]*+)\]", text)
        if len(inner) == 1 or all(len(row.replace(",", " ").split()) == 1 for row in inner):
            text = re.sub(r"\[([^\[\]]*+)\]", r"\1", text)
    # The lines above stay counted, inside the first bracket.
    return re.sub(r"[(\[{]+", lambda bracket: bracket[0] + blank, text, count=1)


def _one_to_a_row(rows: list[Row]) -> list[Row]:
    return [Row(row.line, [cell]) for row in rows for cell in row.cells]


def _matrix(rows: list[Row], given: Given) -> Split:
    widths = {len(row.cells) for row in rows}
    if given.separator == "any" or len(rows) == 1 or len(widths) > 1 or widths == {1}:
        return Split(_one_to_a_row(rows), "any", ".")
    return Split(rows, "matrix", ".")


def _r_vector(text: str, account: Account) -> Split | None:
    lines = text.split("\n")
    indexed = [i for i, line in enumerate(lines) if R_INDEX.match(line)]
    if not indexed or any(
        re.match(r"[^\[]*\d[,;\t]|.*[,;\t]\d", line) for line in lines[: indexed[0]]
    ):
        return None  # A table, with a reference below it.
    rows = []
    for i, line in enumerate(lines):
        words = [word.strip('",') for word in re.sub(r"\[\d+\]", " ", line).split()]
        if words and not R_INDEX.match(line) and is_text(words[0]):
            account.skip_line(lines, i, "no part of the vector")
        else:
            rows += [Row(i + 1, [word]) for word in words]
    return Split(rows, "any", None if re.search(r"\d,\d", text) else ".")


def _printed_matrix(text: str, account: Account) -> list[Row]:
    """MATLAB prints a wide matrix in bands of columns, and may take a power of 10 out of it."""
    factor = _FACTOR.search(text)
    if factor:
        account.assume(f"each times 1e{int(factor[1])}, as printed above them")
    text = account.without(_SIZE, _FACTOR.sub("", text), "a heading")
    bands: list[list[Row]] = [[]]
    for i, line in enumerate(text.split("\n"), 1):
        words = _SINGLE.sub("e", line).split()
        if _COLUMNS.match(line):
            bands.append([])
        elif words:
            power = f"e{factor[1]}" if factor else ""
            bands[-1].append(Row(i, [word + power * bool(number(word)) for word in words]))
    bands = [band for band in bands if band]
    if len({len(band) for band in bands}) > 1:
        raise bad_data("The bands of columns differ in their number of rows. Paste all of them.")
    return [
        Row(pieces[0].line, [cell for piece in pieces for cell in piece.cells])
        for pieces in zip(*bands, strict=True)
    ]


def read_named_vector(text: str, account: Account) -> Split | None:
    """R prints names on one line and their values below, as it does for residuals."""
    if text.count("\n") > 20_000:
        return None
    lines = text.split("\n")
    filled = [i for i, line in enumerate(lines) if line.strip()]
    names, values = ([lines[i].split() for i in filled[start::2]] for start in (0, 1))
    if list(map(len, names)) != list(map(len, values)) or not names or len(names[0]) < 3:
        return None
    every_name, every_value = ([word for row in rows for word in row] for rows in (names, values))
    numbered = counts_up(every_name, 1) and all("." in v or not number(v) for v in every_value)
    worded = len(names) > 1 and all(map(is_text, every_name)) and names[0] != names[1]
    if not (numbered or worded) or any(is_text(v) or "," in v for v in every_value):
        return None
    # Each name ends above the end of its value. The first line may have lost its indent.
    gaps = [
        [m.end() - len(lines[i].rstrip()) for m in re.finditer(r"\S+", lines[i])] for i in filled
    ]
    if gaps[0::2] != gaps[1::2]:
        return None
    for i in filled[0::2]:
        account.skip_line(lines, i, "the values' names")
    return Split(
        [Row(i + 1, [word]) for i in filled[1::2] for word in lines[i].split()], "any", "."
    )
