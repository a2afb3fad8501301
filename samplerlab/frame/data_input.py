"""The control for a visitor's own numbers, pasted or uploaded.

Uploads and long pastes travel with that visitor's requests, and enter no shared cache or link.
"""

import hashlib
import pickle
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from samplerlab.frame.form import Button, Changes, Choice, DataBox, Group, Text
from samplerlab.frame.page import Page
from samplerlab.frame.problems import WAITING
from samplerlab.frame.settings import AUTO, as_text
from samplers.core import Fix, Floats, InputError, numerals
from samplers.data import DataQuestion, Reading, read

SOURCES = {"paste": "Paste", "upload": "Upload"}
_PICKER_HELP = "Which part of the table to take the numbers from."
_PAIR = {"column": "x", "second_column": "y"}
_OPTIONS = (*_PAIR, "sheet", "separator", "decimal", "header", "footer", "row_names", "skip_text")
_SEPARATORS = {
    AUTO: "Work it out",
    "comma": "Commas",
    "semicolon": "Semicolons",
    "tab": "Tabs",
    "space": "Spaces",
    "pipe": "Vertical bars",
    "line": "One number on each line",
    "any": "A plain list",
    "grouped": "A list with numbers such as 1 200",
    "bullet": "Dashes as bullets",
}
_UPLOAD_CAVEAT = (
    "A link does not carry an uploaded file. The script and the player do hold its numbers."
)


def own_data(page: Page, source: str, default: str) -> Floats | None:
    """The numbers from one of `SOURCES`. None if a problem has been noted instead."""
    reading = own_column(page, source, default)
    return None if reading is None else reading.values


def own_column(page: Page, source: str, default: str) -> Reading | None:
    """As `own_data`, with the account of how the numbers were read."""
    return _own(page, source, default, paired=False)


def own_pairs(page: Page, source: str, default: str) -> Reading | None:
    """As `own_data`, but two columns whose rows stay together, with their names."""
    return _own(page, source, default, paired=True)


def built_in_data(page: Page, table: str, credit: str, *, paired: bool) -> Reading:
    """One column of a table of two that comes with the app, or both."""
    place = page.places["problem"].add(Group(key="data", gap="xsmall"))
    place.add(Text("caption", credit))
    names = read(table, (None, None)).columns
    asked = page.read("column", "Column", names[0])
    first = asked if asked in names else names[0]  # It may be left over from other data.
    place.add(_picker("column", "x" if paired else "Column", names, first))
    return read(table, (first, None) if paired else first)


def _own(page: Page, source: str, default: str, *, paired: bool) -> Reading | None:
    place = page.places["problem"].add(Group(key="data", gap="xsmall"))
    raw = _uploaded(page, place) if source == "upload" else _pasted(page, place, default)
    options = _options(page, source)
    if paired:
        second = page.read("second_column", "Second column", "")
        options["column"] = (options.get("column"), second or None)
    if not raw.strip():
        wanted = "Upload a CSV, TSV or .xlsx file" if source == "upload" else "Paste some numbers"
        message = f"{wanted} to begin. A link carries no file and no long list."
        page.complain(InputError(WAITING, message), "data")
        return None
    try:
        reading = _read_once(page, raw, options)
    except DataQuestion as question:
        _ask(place, question.choices, options["column"] if paired else None)
        message = f"{question.cause} Choose how to read them, below the data."
        page.complain(InputError(question.code, message), "data")
        return None
    except InputError as error:
        page.complain(error, "data")
        return None
    _account(place, reading, "Sheet" if source == "upload" else "Result")
    return reading


def _pasted(page: Page, place: Group, default: str) -> str:
    linked = page.read("data", "Data", default)
    place.add(DataBox(upload=False, text=linked, also=dict.fromkeys(_OPTIONS)))
    if page.own.pasted and not linked:
        page.form.link_caveat = "These data are too long for a link, so it does not carry them."
        place.add(Text("caption", page.form.link_caveat))
    return linked or page.own.pasted


def _uploaded(page: Page, place: Group) -> bytes:
    page.fields["data"] = ("Data", "")
    page.form.link_caveat = _UPLOAD_CAVEAT
    place.add(DataBox(upload=True, text="", also=dict.fromkeys(_OPTIONS)))
    place.add(Text("caption", "It stays in memory, for you alone. A link does not carry it."))
    return page.own.uploaded


def _options(page: Page, source: str) -> dict[str, Any]:
    """The arguments of the reader that the user has set."""
    marks = {AUTO: "Auto", ".": "Point", ",": "Comma"}
    answers = {AUTO: "Auto", "true": "Yes", "false": "No"}
    texts = {
        "column": page.read("column", "Column", ""),
        "sheet": page.read("sheet", "Sheet", ""),
    }

    def choice(name: str, label: str, options: Mapping[str, str], help: str) -> tuple[str, str]:
        return name, page.choice(name, label, options, help=help, place="more")

    chosen = dict(
        [
            choice("separator", "Between values", _SEPARATORS, "What parts the cells of a row."),
            choice("decimal", "Decimal mark", marks, "Whether a half is written 0.5 or 0,5."),
            choice("header", "Header row", answers, "Whether the first row names the columns."),
            choice("footer", "Summary rows", answers, "Whether totals follow the data."),
            choice("row_names", "Row names", answers, "Whether the first column labels the rows."),
        ]
    )
    options: dict[str, Any] = {name: text for name, text in texts.items() if text}
    options |= {name: text for name, text in chosen.items() if text != AUTO}
    for name in options.keys() & {"header", "footer", "row_names"}:
        options[name] = options[name] == "true"
    help = "Leave out any words among the numbers, where they would otherwise be refused."
    skip = page.switch("skip_text", "Skip cells that are not numbers", help=help)
    return options | {"skip_text": skip}


def _read_once(page: Page, raw: bytes | str, options: Mapping[str, Any]) -> Reading:
    content = raw.encode(errors="surrogatepass") if isinstance(raw, str) else raw
    asked = (type(raw), hashlib.sha256(content).digest(), options)
    # Only a worker ever writes `page.reading`, so it is safe to unpickle.
    known: tuple[object, Reading] | None = pickle.loads(page.reading) if page.reading else None
    if known and known[0] == asked:
        return known[1]
    reading = read(raw, **options)
    page.reading = pickle.dumps((asked, reading))
    return reading


def _changes(arguments: Mapping[str, object]) -> Changes:
    other_columns = arguments.keys() & {"sheet", "separator", "header", "row_names"}
    stale: dict[str, str | None] = dict.fromkeys(_PAIR) if other_columns else {}
    return stale | {name: as_text(value) for name, value in arguments.items()}


def _ask(place: Group, choices: Sequence[Fix], pair: Sequence[str | None] | None) -> None:
    columns = [str(c.arguments["column"]) for c in choices if "column" in c.arguments]
    if columns and pair:
        _pair_pickers(place, columns, [name if name in columns else None for name in pair])
    elif columns:
        place.add(_picker("column", "Column", columns, None))
    for i, choice in enumerate(c for c in choices if "column" not in c.arguments):
        place.add(Button(f"reading-{i}", choice.label, _changes(choice.arguments)))


def _picker(name: str, label: str, options: Sequence[str], current: str | None) -> Choice:
    also = {option: _changes({name: option}) for option in options}
    return Choice(name, label, current, {o: o for o in options}, help=_PICKER_HELP, also=also)


def _pair_pickers(place: Group, columns: Sequence[str], pair: Sequence[str | None]) -> None:
    """To pick the column that the other has swaps the two."""
    options = {name: name for name in columns}
    for (name, label), other, mine, theirs in zip(
        _PAIR.items(), reversed(_PAIR), pair, reversed(pair), strict=True
    ):
        also: dict[str, Changes] = {c: {other: mine if c == theirs else theirs} for c in columns}
        place.add(Choice(name, label, mine, options, help=_PICKER_HELP, also=also))


def _account(place: Group, reading: Reading, part: str) -> None:
    if len(reading.sheets) > 1:
        place.add(_picker("sheet", part, reading.sheets, reading.sheet))
    if reading.second_column:
        _pair_pickers(place, reading.columns, (reading.column, reading.second_column))
    elif len(reading.columns) > 1:
        place.add(_picker("column", "Column", reading.columns, reading.column))
    spans = [
        " to ".join(numerals.show(float(end), 8) for end in (column.min(), column.max()))
        for column in np.atleast_2d(reading.values)
    ]
    place.add(Text("caption", f"{reading.summary} They run from {', and from '.join(spans)}."))
    for i, other in enumerate(reading.alternatives):
        place.add(Button(f"reading-{i}", other.label, _changes(other.arguments), primary=False))
    if told := [skip for skip in reading.skipped if skip.text]:
        lines = [f"line {skip.line}: {skip.text[:80]}" for skip in told[:50]]
        listed = Text("code", "\n".join(lines + ["…"] * (len(told) > 50)))
        place.add(Group("fold", label="What was skipped", items=[listed]))
