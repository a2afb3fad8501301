"""Whether digits on both sides of a space or a comma make one number or several."""

import re
from collections.abc import Sequence

from samplers.core.findings import Fix
from samplers.data.cells import counts_up, number
from samplers.data.errors import DataQuestion, ambiguous, quoted

AS_LIST = Fix("All the numbers, as one list", {"separator": "any"})
AS_GROUPED = Fix("One list, with 1 200 or 1,5 as one number", {"separator": "grouped"})
AS_LINES = Fix("One number on each line", {"separator": "line"})
AS_DECIMAL_COMMAS = Fix("One column with decimal commas", {"separator": "line", "decimal": ","})

_SPACED = r"[-+]?[1-9][0-9]{0,2}(?:[ \xa0][0-9]{3}(?![0-9]))+(?:[.,][0-9]+)?"
_WITH_COMMAS = re.compile(r"[-+]?[0-9]+(?:,[0-9]+)+(?:\.[0-9]+)?")
_PUNCTUATION = re.compile(r"[;\t|]|(?<!\d),|,(?!\d)")


def parts(line: str) -> list[str]:
    """What stands between the marks that can be no part of a number."""
    return [cell for part in _PUNCTUATION.split(line) if (cell := part.strip().strip("'\""))]


def grouped(line: str, decimal: str | None) -> list[str]:
    """The values on a line, with digits joined wherever they can be."""
    cells = []
    for part in parts(line):
        if number(part):
            cells.append(part)
        elif all("," in word and number(word) for word in part.split()):
            cells += part.split()
        elif decimal != "," and all(map(number, between := part.split(","))):
            cells += between
        else:
            cells += re.findall(rf"{_SPACED}(?!\S)|\S+", part)
    return cells


def pieces(cell: str) -> list[str]:
    """The numbers that `cell` holds if its spaces or commas part them."""
    if re.fullmatch(_SPACED, cell):
        return cell.split()
    return cell.split(",") if _WITH_COMMAS.fullmatch(cell) else [cell]


def _digits(piece: str) -> int:
    """How many stand before the decimal mark."""
    return len(re.split("[.,]", piece.lstrip("+-"))[0])


def _is_padded(piece: str) -> bool:
    return bool(re.match(r"0\d", piece))


def may_be_several(cells: Sequence[str], *, stacked: bool) -> bool:
    """Whether cells that each spell one number could as well hold several.

    Their pieces must then look like one sample or, if the cells are `stacked` as lines, like
    row names and values.
    """
    spaced = any(re.search(r"\d\s\d", cell) for cell in cells)  # Then any comma is a mark.
    rows = [pieces(cell) if not spaced or len(cell.split()) > 1 else [cell] for cell in cells]
    cut = [row for row in rows if len(row) > 1]
    if not cut or any(re.search(r"\d\s\d" if spaced else r"\d,\d", row[0]) for row in rows):
        return False  # $1,200 and 1.234,5 have no other reading, and they show the habit.
    heads, tails = [row[0] for row in cut], [piece for row in cut for piece in row[1:]]
    full = all(_digits(head) == 3 for head in heads)
    if any(map(_is_padded, tails)) and ("000" in tails or not full):
        return False  # No list writes 05 or 000, unless it pads all its numbers alike.
    if any("\xa0" in cell for cell in cells):
        return full  # This space is made for grouping digits, but web pages put it anywhere.
    if any(_digits(tail) != 3 for tail in tails) or any(not 0 < abs(int(h)) < 1000 for h in heads):
        return _may_be_pairs(rows, stacked=stacked)
    even = stacked and len({len(row) for row in rows}) == 1
    if full or len(rows) == 1 or (even and counts_up(heads)):
        return True
    if all(not row[-1].isdigit() for row in cut):
        # 1,234.50 is an amount, but "7 165.5" can be a row of a frame that was filtered.
        named = even and len(cut[0]) == 2 and len(set(filter(str.isdigit, heads))) == len(heads)
        return named and spaced and "." in cells[0]
    # One sample seldom has 5 beside hundreds on lines of uneven length.
    widths = [len(row) for row in rows]
    wrapped = stacked and len(set(widths[:-1])) == 1 and widths[-1] <= widths[0]
    return wrapped or len(cut) == 1 or min(map(_digits, heads)) > 1


def _may_be_pairs(rows: list[list[str]], *, stacked: bool) -> bool:
    """Whether seeming decimal commas follow the rows' numbers, or part values that are alike."""
    if any(len(row) > 2 for row in rows):
        return True  # 12,15,180 is a number only in India.
    if len(rows) < 2 or any(len(row) == 1 for row in rows[:-1]):
        return False
    heads, tails = [row[0] for row in rows], [row[1] for row in rows if len(row) == 2]
    if stacked and len(tails) == len(rows) > 2 and counts_up(heads) and len(set(tails)) > 1:
        return True
    sizes = [float(piece) for row in rows if len(row) == 2 for piece in row]
    return min(sizes) >= 10 and max(sizes) < 1.5 * min(sizes)


def splits_a_number(text: str) -> str | None:
    """Digits such as "2 000", which a list would take for 2 and 0."""
    found = re.search(r"(?<![\d.])[1-9]\d{0,2}(?:[ \xa0,]\d{3}){0,5}?[ \xa0,]0\d\d(?!\d)", text)
    if found and not found[0].endswith("000") and not re.search(r"(?<![\d.])\d\d?(?![\d.])", text):
        return None  # Every number is padded to three digits.
    return found[0] if found else None


def one_or_several(
    cells: Sequence[str], *, stacked: bool, titled: bool = False, columns: bool = False
) -> DataQuestion:
    """The question about cells such as "1,5" or "576 635", with a choice for each reading."""
    cut = [cell for cell in cells if re.search(r"\d[, \xa0]\d", cell)]
    values = [value for cell in cells if (value := number(cell))]
    example = next((value for cell in cut if (value := number(cell))), None)
    whole = "line" if stacked else "grouped"
    choices = []
    if example and example.point is not None and all(v.point is not None for v in values):
        point = {"decimal": "."} if example.comma not in (None, example.point) else {}
        choices.append(Fix(f"One number: {example.point:.15g}", {"separator": whole, **point}))
    possible = all(value.comma is not None for value in values)
    if example and possible and example.comma != example.point:
        choices.append(
            Fix(f"With decimal commas: {example.comma:.15g}", {"separator": whole, "decimal": ","})
        )
    if not choices:
        choices.append(AS_LINES if stacked else AS_GROUPED)
    gap = "space" if re.search(r"\d\s\d", cut[0]) else "comma"
    commas = {"decimal": ","} if gap == "space" and any("," in cell for cell in cells) else {}
    apart = cut[0].split(None if gap == "space" else ",")
    listed = "; ".join(apart[:3]) + "; …" * (len(apart) > 3)
    choices.append(Fix(f"Several, in one list: {listed}", {"separator": "any", **commas}))
    if columns and len(cut) == len(cells) > 1:
        if titled and all(len(pieces(cell)) == 2 for cell in cells):
            label = f"A row's name, then its value: {apart[-1]}"
            choices.append(Fix(label, {"separator": gap, "row_names": True}))
        else:
            choices.append(Fix(f"Columns parted by {gap}s", {"separator": gap}))
    return ambiguous(f"{quoted(cut[0])} can be one number or several.", choices)
