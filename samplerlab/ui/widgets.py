"""Drawing a form's items with Streamlit's widgets, which pass their changes to the visit."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from samplerlab.frame import form
from samplerlab.frame.request import LONGEST_DATA_IN_LINK
from samplerlab.frame.settings import as_text
from samplerlab.server.visit import Visit
from samplerlab.ui import components

_DATA_HELP = "Numbers with commas, spaces or lines between, a table, or what a console prints."


def literally(text: str) -> str:
    """Markdown that shows `text` as it is."""
    # Addresses and :codes: are recognised even when escaped, but not across a word joiner.
    joined = re.sub(r"(?i)(:(?=\S)|@|www|[-<=>](?=[-=>]))", "\\1\u2060", " ".join(text.split()))
    return re.sub(r"([!#$&*<>\[\\\]_`|~]|^[-+]|(?<=\d)[.)](?= ))", r"\\\1", joined)


def place_of(value: str | None, options: list[str]) -> int | None:
    return options.index(value) if value in options else None


class Widgets:
    """`newer` holds the texts that the user has entered since the form was made."""

    def __init__(self, visit: Visit, newer: Mapping[str, str]) -> None:
        self.visit, self.newer = visit, newer
        #: Messages to draw under the control of the setting that they are about.
        self.beside: list[form.Notice] = []

    def bound(self, name: str, value: object, entered: Callable[[Any], Any]) -> dict[str, Any]:
        """The keywords for a widget whose default is `value`, to pass the user's own to `entered`.

        A lagging browser can report a value that the page has since changed. So such a widget is
        replaced, and a report counts only if it differs from what its own widget last held.
        """
        state, stem = st.session_state, f"{self.visit.desk.route}:{name}"
        generations = state.setdefault("generations", {})
        key = f"{stem}:{generations.setdefault(stem, 0)}"
        if key in state and state[key] != value:
            generations[stem] += 1
            key = f"{stem}:{generations[stem]}"

        def reported() -> None:
            nonlocal value
            if state.get(key, value) != value:
                value = state[key]
                entered(value)

        return {"key": key, "on_change": reported}

    def draw(self, item: form.Item) -> None:
        visit = self.visit
        match item:
            case form.Group():
                with _container(item):
                    for each in item.items:
                        self.draw(each)
            case form.Text():
                _text(item)
            case form.Slider(name):
                components.slider(name)
            case form.TextBox():
                self._text_box(item)
            case form.Choice():
                self._choice(item)
            case form.Switch(name, label, on, help):
                on = self.newer[name] == "true" if name in self.newer else on
                entered = self.bound(name, on, lambda new: visit.change({name: as_text(new)}))
                st.toggle(label, on, help=help or None, **entered)
            case form.Seed(text):
                self._seed(self.newer.get("seed", text))
            case form.Button(key, label, changes, primary):
                st.button(
                    literally(label),
                    key=key,
                    type="primary" if primary else "secondary",
                    on_click=partial(visit.change, changes),
                )
            case form.Menu(name, options):
                key = f"{visit.desk.route}:{name}:menu"
                st.menu_button(
                    "Choose",
                    list(options),
                    type="tertiary",
                    key=key,
                    on_click=lambda: visit.change(options[st.session_state[key]]),
                )
            case form.DataBox():
                (self._upload if item.upload else self._paste)(item)
        for notice in self.beside:
            if notice.setting == form.setting_of(item):
                with st.container(key=f"notice-{self.beside.index(notice)}", gap="xsmall"):
                    self.notice(notice)

    def notice(self, notice: form.Notice) -> None:
        heading = f"**{literally(notice.heading)}:** " if notice.heading else ""
        icon = None if notice.level == "warning" else f":material/{notice.level}:"
        getattr(st, notice.level)(heading + literally(notice.message), icon=icon)
        if notice.pointer:
            st.code(notice.pointer, language=None)
        if notice.buttons:
            with st.container(horizontal=True):
                for button in notice.buttons:
                    self.draw(button)

    def _text_box(self, box: form.TextBox) -> None:
        def entered(text: str) -> None:
            self.visit.change({**box.also, box.name: text})

        text = self.newer.get(box.name, box.text)
        shared = self.bound(box.name, text, entered)
        shared |= {"value": text, "placeholder": box.placeholder, "help": box.help or None}
        if box.lines == 1:
            st.text_input(box.label, autocomplete="off", **shared)
        else:
            st.text_area(box.label, height=max(68, 24 * box.lines + 20), **shared)

    def _choice(self, choice: form.Choice) -> None:
        def entered(key: str | None) -> None:
            self.visit.change({**choice.also.get(key or "", {}), choice.name: key})

        value = self.newer.get(choice.name, choice.value)
        value = value if value in choice.options else None
        shared = self.bound(choice.name, value, entered)
        shared |= {"format_func": choice.options.__getitem__, "help": choice.help or None}
        options = list(choice.options)
        if choice.dropdown:
            search: Any = "fuzzy" if len(options) > 12 else None
            st.selectbox(
                choice.label, options, place_of(value, options), filter_mode=search, **shared
            )
        else:
            st.segmented_control(
                choice.label, options, default=value, required=True, width="stretch", **shared
            )

    def _seed(self, text: str) -> None:
        visit = self.visit

        def new_draw() -> None:
            # A quick second click finds it raised.
            now = visit.desk.set_up.get("seed", text)
            counted = re.fullmatch("[0-9]{1,60}", now.strip().replace(",", ""))
            visit.change({"seed": str(int(counted[0]) + 1 if counted else 2)}, tuning=True)

        with st.container(horizontal=True, wrap=False, gap="xsmall", key="seed"):
            st.text_input(
                "Seed", text, **self.bound("seed", text, lambda new: visit.change({"seed": new}))
            )
            st.button("New draw", icon=":material/casino:", on_click=new_draw)

    def _paste(self, box: form.DataBox) -> None:
        def entered(text: str) -> None:
            linked, kept = (text, "") if len(text) <= LONGEST_DATA_IN_LINK else ("", text)
            self.visit.change({**box.also, "data": linked}, pasted=kept)

        text = self.newer.get("data", box.text) or self.visit.desk.own.pasted
        st.text_area("Data", text, height=76, help=_DATA_HELP, **self.bound("data", text, entered))

    def _upload(self, box: form.DataBox) -> None:
        key = f"{self.visit.desk.route}:file"

        def uploaded() -> None:
            file = st.session_state[key]
            self.visit.change(box.also, uploaded=file.getvalue() if file else b"")

        if st.file_uploader("Data file", key=key, on_change=uploaded) is None:
            self.visit.drop_upload()


def _container(group: form.Group) -> Any:
    match group.kind:
        case "popover":
            return st.popover(group.label, type="tertiary", key=group.key)
        case "fold":
            return st.expander(group.label).container(gap=group.gap)
        case "row":
            return st.container(key=group.key, horizontal=True, gap=group.gap, width="content")
    return st.container(key=group.key, gap=group.gap)


def _text(text: form.Text) -> None:
    match text.kind:
        case "caption":
            st.caption(literally(text.text))
        case "latex":
            st.latex(text.text)
        case "inline-latex":  # It can wrap.
            st.caption("$" + text.text.replace(r"\,", r"\,\allowbreak ") + "$")
        case "code":
            st.code(text.text, language=None)
