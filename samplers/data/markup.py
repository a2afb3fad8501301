"""Taking comments, bullets, rules and LaTeX off the data that they surround."""

import re

from samplers.core.findings import Fix
from samplers.data.account import Account
from samplers.data.cells import Cell, Row, counts_up, number
from samplers.data.errors import ambiguous, quoted

_COMMENT = re.compile(r" *#(?![Nn]/?[AaVv]|[A-Z/0]+[!?]|#+$|[,;\t])")
_REMARK = re.compile(r"(?<=[\d,] )# [^\n,;\t|]*$", re.MULTILINE)
_RULE = re.compile(
    r"^(?:[+|: ]*+[-=_]{3}[-=_+|: ]*+|[ |]*+:?-++:? *+\|(?<![^:-]- \|)(?: *+:?-{2,}+:? *+\|?)*+"
    r"|(?:\| *+(?::-++:?|-++:) *+)++\|?|```.{0,40}|[ ]*+[─━═┌└├╞╭╰╔╚][─-╿ ]*+) *+$",
    re.MULTILINE,
)
_BOLD = re.compile(r"(\*\*|__|`)([^\s*_`][^\n*_`|]{0,60})\1")
_BULLET = re.compile(
    r"^ *+(?:[*•◦▪■●○‣⁃·\uf0b7\uf0a7](?![*•])[ \t]*+|[—o][ \t]++(?=\d+$))", re.MULTILINE
)
_DASH = re.compile(r"^ *+[-—] ++(?=\S)", re.MULTILINE)
_ITEM = re.compile(r"^ *+\(?(\d{1,7})[.):][ \t]++(?=\S)", re.MULTILINE)

_TABULAR = re.compile(r"\\begin\{(?:tabular[x*]?|longtable|array|[pb]?matrix)\}")
_GROUP = r"\{(?:[^{}]|\{[^{}]{0,200}\}){0,400}\}"
_LAYOUT = re.compile(
    rf"\\(?:begin|end)\{{[\w*]+\}}(?:\[\w*\]|{_GROUP}){{0,3}}"
    r"|\\(?:cline|cmidrule(?:\(\w*\))?|label|rowcolor)\{[^{}]{0,80}\}"
    r"|\\(?:hline|(?:top|mid|bottom)rule|addlinespace|centering|end\w*(?:head|foot)|small|[\[\]])"
)
_SPAN = re.compile(rf"\\multicolumn\{{(\d\d?)\}}{_GROUP}")
_POWER = re.compile(r" ?\\(?:times|cdot) ?10\^(?:\{([-+]?\d+)\}|(\d))")
_STYLE = re.compile(r"\\(?:text\w*|math\w*|emph|num|bf|bfseries|it)\b|\\phantom\{.\}|(?<!\\)\$")


def without_comments(text: str, account: Account) -> str:
    """`text` less its # lines, other than rows of a table whose first cell is such as "#1"."""
    if "#" not in text:
        return text
    lines = text.split("\n")
    header = None
    plain = [line for line in lines[:200] if line.strip() and not _COMMENT.match(line)]
    # "# 2,13.5" is a row that was struck out, unless the table has no other kind.
    only_marked = not any(re.search(r"(?<!\w)\d", line) for line in plain)
    shapes = set(map(_shape, plain))
    for i, line in enumerate(lines):
        if not _COMMENT.match(line):
            header = line if line.strip() and not re.search(r"(?<!\w)\d", line) else header
            continue
        rest = re.sub(
            r"^# (?=\d)" if only_marked and header else "^#", "", line.strip()
        ).removeprefix("#")
        label, *others = re.split(r"[,;\t|]|\s+", rest)
        tagged = bool(label.strip("#")) and any(re.search(r"\d", cell) for cell in others)
        if header is None:
            fits = bool(re.search(r"\d", label)) and (not shapes or _shape(rest) in shapes)
        else:  # Under the header "w", #7,5 is the value 7,5 struck out.
            (mark, width), (own_mark, own_width) = _shape(header), _shape(rest)
            fits = mark == own_mark and (own_width == width or (bool(mark) and own_width < width))
            fits = fits or (_shape(rest) in shapes and not number(rest))
        if not (tagged and fits):
            account.skip_line(lines, i, "a comment")
    return account.without(_REMARK, "\n".join(lines), "a comment")


def _shape(line: str) -> tuple[str, int]:
    """The likely separator of a line, and the number of cells that it makes."""
    bare = re.sub(r'"[^"]*"', "_", line)
    mark = next((mark for mark in "\t;|," if mark in bare), "")
    return mark, len(bare.split(mark or None))


def without_rules(text: str) -> str:
    """`text` less the lines, fences and emphasis that Markdown and consoles draw."""
    text = _BOLD.sub(r"\2", _RULE.sub("", text))
    return text if text.isascii() else re.sub("[│┃┆║]", "|", text)


def without_bullets(text: str, separator: str | None, account: Account) -> str:
    """`text` less the marks or the numbers of a list's items."""
    text = _BULLET.sub("", text)
    if not _DASH.search(text) and not _ITEM.search(text):
        return text
    lines = [line for line in text.split("\n") if re.search(r"\d", line)]
    while lines and re.match(r"\s*[^\W\d]", lines[-1]):
        lines.pop()
    first = next((i for i, line in enumerate(lines) if not re.match(r"\s*[^\W\d]", line)), 0)
    lines = lines[first:]
    numbers = [item[1] for item in _ITEM.finditer(text)]
    if len(numbers) > 1 and counts_up(numbers, 1) and all(map(_ITEM.match, lines)):
        account.assume("the items' numbers are left out")
        return _ITEM.sub("", text)
    if separator == "bullet":
        return _DASH.sub("", text)
    if not lines or not all(map(_DASH.match, lines)):
        return text
    items = [_DASH.sub("", line) for line in lines]
    single = all(number(item.strip(" ,;")) for item in items)
    worded = any(item.startswith(("-", "+")) or item[0].isalpha() for item in items)
    if worded or not (single or any(re.search(r"[;\t|]|,\S", item) for item in items)):
        account.assume("each line's first dash is a bullet")
        return _DASH.sub("", text)
    if single and separator is None:
        raise ambiguous(
            f"The dash in {quoted(lines[0])} can be a bullet or a minus sign.",
            [
                Fix("The dashes are bullets", {"separator": "bullet"}),
                Fix("The dashes are minus signs", {"separator": "line"}),
            ],
        )
    return text


def latex_rows(text: str, account: Account) -> list[Row] | None:
    """The rows of a LaTeX table, with or without its environment. None for any other text."""
    begin = _TABULAR.search(text)
    if not begin and not (
        len(re.findall(r"\\\\ *(?:\\\w+ *)?$", text, re.M)) > 1 or "\\hline" in text
    ):
        return None
    text = account.without(re.compile(r"(?<![\\\d])%.*"), text, "a comment")
    text = (
        account.without(re.compile(rf"\\caption{_GROUP}(?<!\n)"), text, "a caption")
        if "\\caption" in text
        else text
    )
    text = re.sub(r"\\end\{[\w*]+\}|(?=\\begin\{)|\\tabularnewline", r"\\\\", text)
    rows, line = [], 1
    for source in re.split(r"\\\\(?:\[[\d.]+\w\w\])?(?!hline|end|begin)", text):
        content = _LAYOUT.sub(lambda match: "\n" * match[0].count("\n"), source)
        blank = len(content) - len(content.lstrip())
        cells = [cell for part in re.split(r"(?<!\\)&", content) for cell in _latex_cells(part)]
        if any(cells):
            rows.append(Row(line + content.count("\n", 0, blank), cells))
        line += source.count("\n")
    return rows


def _latex_cells(source: str) -> list[Cell]:
    """A cell as plain text, and an empty one for each further column that it spans."""
    span = _SPAN.search(source)
    text = _STYLE.sub("", _SPAN.sub("", source))
    text = _POWER.sub(lambda power: f"e{power[1] or power[2]}", text)
    text = re.sub(r"\\([%&$#_])", r"\1", re.sub(r"\\[,;: ]|~", " ", text))
    text = " ".join(re.sub("[{}]", "", text).split())
    return [re.sub(r"^--(?=\d)", "-", text), *[""] * (int(span[1]) - 1 if span else 0)]
