"""Finding the results in a session of R, Python, MATLAB or Julia, or in knitr's output."""

import re
from dataclasses import dataclass, field

from samplers.core.findings import Fix
from samplers.data.account import Account, Given
from samplers.data.errors import DataQuestion, ambiguous, quoted
from samplers.data.grouping import AS_LIST
from samplers.data.literals import R_INDEX, is_literal

_PROMPT = re.compile(r"^ *+(?:>>>|>>|julia>|octave:\d+>|In \[\d*\]:|R>)(?= |$)", re.MULTILINE)
_R_PROMPT = re.compile(r" *+>(?= |$)")
_R_COMMAND = re.compile(r"\s*+> ++[^\W\d]")
_CONTINUED = re.compile(r" *+(?:\+|\.\.\.:?)(?= |$)")
_OUT = re.compile(r"^Out ?\[\d+\]: ?", re.MULTILINE)
_OUTPUT_MARK = re.compile(r"^ *+(?:##|#>|#(?= +\[\d+\]))(?: |$)", re.MULTILINE)
_CODE = re.compile(r"\s*(?:```.*|#.*|[\w.$]+|.*(?:<-|%>%|\|>|\w\().*|[\w.$]+\[.*|)\s*")
#: What stands above a result: MATLAB's "x =", and the names in an R list.
_HEADING = re.compile(
    r"^ *+(?:([^\W\d][\w.]*+) =|\$([^\W\d][\w.]*+)|(\[\[\d+\]\])) *+$", re.MULTILINE
)
_ASSIGNMENT = re.compile(r"^([^\W\d][\w.]*+) *+(?:<-|=) *+(?:[\w.]++\(|\[)", re.MULTILINE)
_CALL = re.compile(r"[^\W\d][\w.]*+\([^\W\d].*")
_NUMBER = re.compile(r"(?<![\w.])\d[\d.]*+(?:[eE][-+]?\d+)?")
_CUT_SHORT = re.compile(
    r"^(?:[ \t|│┆]*+(?:\.\.\.|[…⋮]|\.\. ++\.\.\.)[ \t|│┆.…⋮⋱]*+|#.{0,12}\d more rows?\b.*"
    r"| *+\[ reached .*|[ …⋮]*+\d+ (?:columns? and \d+ )?rows? omitted *+"
    r"| *+---(?=[ ]*+\n *\d{2,}: ) *+)$",
    re.MULTILINE,
)


@dataclass
class _Block:
    name: str
    is_command: bool = False
    lines: list[int] = field(default_factory=list)


def one_result(
    text: str, given: Given, account: Account
) -> tuple[str, str | None, tuple[str, ...]]:
    """`text` with only the chosen result left in; if there are several, its name and all theirs."""
    text = _OUT.sub("", _unmarked(text))
    indexed = bool(R_INDEX.search(text))
    in_r = indexed or bool(_R_COMMAND.match(text))
    if not (in_r or _PROMPT.search(text) or _HEADING.search(text) or _ASSIGNMENT.search(text)):
        return text, None, ()
    lines = text.split("\n")
    blocks = _blocks(lines, in_r=in_r)
    results = _results(blocks, lines)
    name = given.sheet if given.sheet in results else None
    if len(results) > 1 and name is None:
        choices = [Fix(f"The result {quoted(each)}", {"sheet": each}) for each in results][:12]
        vectors = all(R_INDEX.match(lines[block.lines[-1]]) for block in results.values())
        if not (vectors and given.separator == "any"):
            raise ambiguous(f"{len(results)} results hold numbers.", choices + [AS_LIST] * vectors)
    kept = {i for each, block in results.items() if name in (None, each) for i in block.lines}
    for block in blocks if results else ():
        for i in set(block.lines) - kept:
            account.skip_line(lines, i, "a command" if block.is_command else "other output")
    several = len(results) > 1
    text = account.without(_HEADING, "\n".join(lines), "a heading")
    return text, name if several else None, tuple(results) if several else ()


def without_ellipses(text: str, given: Given, account: Account) -> str:
    """Ask before using a printout that leaves values out."""
    cut = _CUT_SHORT.search(text)
    if cut and not given.skip_text:
        line = text.count("\n", 0, cut.start()) + 1
        raise DataQuestion(
            "bad-data",
            f"Line {line} has {quoted(cut[0])}, so only a part of the data was printed. "
            "Print them all, or save them as CSV.",
            "To use the values that are shown, pass skip_text=True.",
            [Fix("Use only the values that are shown", {"skip_text": True})],
        )
    return account.without(_CUT_SHORT, text, "values that were not printed") if cut else text


def _unmarked(text: str) -> str:
    """knitr marks the output, and not the code. Turn that into what the console would show."""
    if not _OUTPUT_MARK.search(text):
        return text
    lines = text.split("\n")
    output = {
        i: line[mark.end() :] for i, line in enumerate(lines) if (mark := _OUTPUT_MARK.match(line))
    }
    others = [line for i, line in enumerate(lines) if i not in output]
    if not any(map(R_INDEX.match, output.values())):
        # Without R's own mark, these can be comments or headings above the data.
        valued = sum(bool(_NUMBER.search(line)) for line in output.values())
        is_code = all(
            _CODE.fullmatch(line[:500]) and not line.strip()[:1].isdigit() for line in others
        )
        bare = all(
            re.search(r"^\s*[-\d]|  ", line)
            for line in output.values()
            if _NUMBER.search(line) and "#" not in line
        )
        if not valued or not is_code or (not bare and any(map(_NUMBER.search, others))):
            return text
    return "\n".join(
        output.get(i, "" if line.startswith("```") or not line.strip() else f"R> {line}")
        for i, line in enumerate(lines)
    )


def _blocks(lines: list[str], *, in_r: bool) -> list[_Block]:
    """The commands and the results, in order. The prompts are taken off `lines`."""
    blocks = [_Block("")]
    depth = 0  # of the brackets that a command has left open
    for i, line in enumerate(lines):
        last = blocks[-1]
        if prompt := _PROMPT.match(line) or (in_r and _R_PROMPT.match(line)):
            lines[i] = line[prompt.end() :]
            if depth <= 0:
                blocks.append(_Block(lines[i].strip(), is_command=True))
        elif last.is_command and (more := _CONTINUED.match(line)):
            lines[i] = line[more.end() :]
        elif not line.strip():
            continue
        elif heading := _HEADING.match(line) or _ASSIGNMENT.match(line):
            blocks.append(_Block(next(filter(None, heading.groups()))))
        elif (
            last.name
            and not last.is_command
            and _CALL.fullmatch(line)
            and lines[last.lines[-1]].endswith((")", "]", ";"))
        ):
            blocks.append(_Block(line.strip(), is_command=True))  # A script goes on after its data.
        elif last.is_command and (depth <= 0 or R_INDEX.match(line)):
            blocks.append(_Block(last.name))
        elif line.lstrip().startswith("[1] ") and _ends_a_vector(last, lines, line):
            blocks.append(_Block(""))
        blocks[-1].lines.append(i)
        opened = sum(map(line.count, "([")) - sum(map(line.count, ")]"))
        depth = depth + opened if blocks[-1].is_command else 0
    return blocks


def _ends_a_vector(block: _Block, lines: list[str], following: str) -> bool:
    """Whether another [1] starts a new result. A loop prints one sample as [1] on every line."""
    previous = lines[block.lines[-1]] if block.lines else ""
    looping = len(following.split()) == 2 and previous.split()[:-1] == ["[1]"]
    return bool(R_INDEX.match(previous)) and not looping


def _results(blocks: list[_Block], lines: list[str]) -> dict[str, _Block]:
    """The blocks that hold numbers, by name. A command counts if it types more than is printed."""
    texts = ["\n".join(lines[i] for i in block.lines) for block in blocks]
    counts = [len(_NUMBER.findall(R_INDEX.sub("", text))) for text in texts]
    printed = max((n for n, b in zip(counts, blocks, strict=True) if not b.is_command), default=0)
    results: dict[str, _Block] = {}
    for block, text, count in zip(blocks, texts, counts, strict=True):
        if block.is_command:
            wanted = count > printed and is_literal(text)
        else:
            prose = re.match(r"\s*(?:#|[^\W\d]+:? +[^\W\d])", text) and len(blocks) > 1
            wanted = count > 0 and not (prose and not block.name and "\n" not in text)
        if wanted:
            name, where = " ".join(block.name.split())[:40], f"line {block.lines[0] + 1}"
            results[f"{name} ({where})" if name in results else name or where] = block
    return results
