"""The control for a visitor's own numbers, pasted or uploaded.

Uploads and long pastes stay in the visitor's session state, never in a cache or a link.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st
from starlette.formparsers import MultiPartParser

from samplerlab import numerals
from samplerlab.frame.page import Page
from samplerlab.frame.problems import WAITING, literally
from samplerlab.frame.settings import AUTO
from samplers.core import Fix, Floats, InputError
from samplers.data import MAX_BYTES, DataQuestion, Reading, read

# Streamlit's server would otherwise pass an upload of over 1 MB through a temporary file.
MultiPartParser.spool_max_size = 2 * MAX_BYTES

SOURCES = {"paste": "Paste", "upload": "Upload"}
_LONGEST_IN_LINK = 2000
_OPTIONS = ("column", "sheet", "separator", "decimal", "header", "skip_text")
_SEPARATORS = {
    AUTO: "Work it out",
    "comma": "Commas",
    "semicolon": "Semicolons",
    "tab": "Tabs",
    "space": "Spaces",
    "pipe": "Vertical bars",
    "line": "One number on each line",
    "any": "A plain list",
}
_UPLOAD_CAVEAT = (
    "A link does not carry an uploaded file. The script and the player do hold its numbers."
)


def own_data(page: Page, source: str, default: str) -> Floats | None:
    """The numbers from one of `SOURCES`. None if a problem has been noted instead."""
    place = page.places["setup"].container(key="data", gap="xsmall")
    with place:
        raw = _uploaded(page) if source == "upload" else _pasted(page, default)
    options = _options(page, source)
    if not raw.strip():
        wanted = "Upload a CSV, TSV or .xlsx file" if source == "upload" else "Paste some numbers"
        message = f"{wanted} to begin. A link carries no file and no long list."
        page.complain(InputError(WAITING, message), "data")
        return None
    with place:
        try:
            reading = _read_once(page, raw, options)
        except DataQuestion as question:
            _ask(page, question.choices)
            message = f"{question.cause} Choose how to read them, below the data."
            page.complain(InputError(question.code, message), "data")
            return None
        except InputError as error:
            page.complain(error, "data")
            return None
        _account(page, reading)
    return reading.values


def _key(page: Page, name: str) -> str:
    return f"{page.settings.route}:data:{name}"


def _pasted(page: Page, default: str) -> str:
    linked, long = page.read("data", "Data", default), _key(page, "long")
    text = linked or st.session_state.get(long, "")
    bound = page.bound("data", text)

    def changed() -> None:
        typed = st.session_state[bound["key"]]
        fits = len(typed) <= _LONGEST_IN_LINK
        st.session_state[long] = "" if fits else typed
        page.settings.forget(*_OPTIONS)
        page.settings.change({"data": typed if fits else ""})

    st.text_area(
        "Data",
        height=76,
        help="Numbers with commas, spaces or lines between, R's `c(…)`, a Python list, or a table.",
        key=bound["key"],
        on_change=changed,
    )
    if text and not linked:
        page.link_caveat = "These data are too long for a link, so it does not carry them."
        st.caption(page.link_caveat)
    return text


def _uploaded(page: Page) -> bytes:
    page.fields["data"] = ("Data", "")
    page.link_caveat = _UPLOAD_CAVEAT
    file = st.file_uploader(
        "Data file", key=_key(page, "file"), on_change=page.settings.forget, args=_OPTIONS
    )
    st.caption("It stays in memory, for you alone. A link does not carry it.")
    if file is None:
        st.session_state.pop(_key(page, "reading"), None)
    return b"" if file is None else file.getvalue()


def _options(page: Page, source: str) -> dict[str, Any]:
    """The arguments of the reader that the user has set."""
    marks = {AUTO: "Auto", ".": "Point", ",": "Comma"}
    answers = {AUTO: "Auto", "true": "Yes", "false": "No"}
    texts = {
        "column": page.read("column", "Column", ""),
        "sheet": page.read("sheet", "Sheet", "") if source == "upload" else "",
    }
    chosen = {
        "separator": page.choice("separator", "Between values", _SEPARATORS, place="more"),
        "decimal": page.choice("decimal", "Decimal mark", marks, place="more"),
        "header": page.choice("header", "Header row", answers, place="more"),
    }
    options: dict[str, Any] = {name: text for name, text in texts.items() if text}
    options |= {name: text for name, text in chosen.items() if text != AUTO}
    if "header" in options:
        options["header"] = options["header"] == "true"
    return options | {"skip_text": page.switch("skip_text", "Skip cells that are not numbers")}


def _read_once(page: Page, raw: bytes | str, options: Mapping[str, Any]) -> Reading:
    key = _key(page, "reading")
    asked, reading = st.session_state.get(key, (None, None))
    if asked != (raw, options):
        with st.spinner("Reading…"):
            reading = read(raw, **options)
        st.session_state[key] = ((raw, options), reading)
    return reading


def _choose(page: Page, changes: Mapping[str, object]) -> None:
    if changes.keys() & {"sheet", "separator", "header"}:  # The columns are no longer the same.
        page.settings.forget("column")
    page.settings.change(changes)


def _ask(page: Page, choices: Sequence[Fix]) -> None:
    columns = [str(c.arguments["column"]) for c in choices if "column" in c.arguments]
    if columns:
        _picker(page, "column", columns, None)
    for i, choice in enumerate(c for c in choices if "column" not in c.arguments):
        st.button(
            literally(choice.label),
            key=_key(page, f"choice{i}"),
            type="primary",
            width="stretch",
            on_click=_choose,
            args=(page, choice.arguments),
        )


def _picker(page: Page, name: str, options: Sequence[str], current: str | None) -> None:
    key = page.bound(name, current)["key"]
    st.selectbox(
        name.capitalize(),
        options,
        placeholder=f"Choose a {name}",
        key=key,
        on_change=lambda: _choose(page, {name: st.session_state[key] or ""}),
    )


def _account(page: Page, reading: Reading) -> None:
    if len(reading.sheets) > 1:
        _picker(page, "sheet", reading.sheets, reading.sheet)
    if len(reading.columns) > 1:
        _picker(page, "column", reading.columns, reading.column)
    values = reading.values
    low, high = (numerals.show(float(end), 8) for end in (values.min(), values.max()))
    st.caption(literally(f"{reading.summary} They run from {low} to {high}."))
    if told := [skip for skip in reading.skipped if skip.text]:
        with st.expander("What was skipped"):
            lines = [f"line {skip.line}: {skip.text[:80]}" for skip in told[:50]]
            st.code("\n".join(lines + ["…"] * (len(told) > 50)), language=None)
