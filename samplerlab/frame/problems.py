"""Telling the user what is wrong with a setting, and offering the way out."""

import re
from dataclasses import dataclass

import streamlit as st

from samplerlab.frame.settings import Settings, as_text
from samplers.core import Fix, InputError

#: Arguments of `samplers.density` that are settings of one density, such as `target.support`.
DENSITY_OPTIONS = ("support", "window", "log", "discrete")
#: The code of an input that is not wrong but has yet to be given.
WAITING = "waiting"


@dataclass(frozen=True)
class Problem:
    """An error, with the name, label and text of the setting that is to blame, if one is."""

    error: InputError
    name: str
    label: str
    text: str


def literally(text: str) -> str:
    """Markdown that shows `text` as it is."""
    # Addresses and :codes: are recognised even when escaped, but not across a word joiner.
    joined = re.sub(r"(?i)(:(?=\S)|@|www|[-<=>](?=[-=>]))", "\\1\u2060", " ".join(text.split()))
    return re.sub(r"([!#$&*<>\[\\\]_`|~]|^[-+]|(?<=\d)[.)](?= ))", r"\\\1", joined)


def fix_settings(fix: Fix, owner: str = "target") -> dict[str, str]:
    """The changes of settings that carry out a fix."""
    return {
        f"{owner}.{name}" if name in DENSITY_OPTIONS else name: as_text(value)
        for name, value in fix.arguments.items()
    }


def show_problem(problem: Problem, settings: Settings, index: int) -> None:
    error, name = problem.error, problem.name
    named = not problem.label or error.message.startswith(f"{problem.label} ")
    heading = "" if named else f"**{literally(problem.label)}:** "
    if error.code == WAITING:
        st.info(literally(error.message), icon=":material/info:")
        return
    st.error(heading + literally(error.message), icon=":material/error:")
    if error.span and problem.text:
        st.code(_pointing(problem.text, error.span), language=None)
    with st.container(horizontal=True):
        if error.suggestion and name:
            st.button(
                f"Use {literally(error.suggestion[:80])}",
                key=f"suggestion-{index}",
                type="primary",
                on_click=settings.change,
                args=({name: error.suggestion},),
            )
        elif error.fix:
            st.button(
                literally(error.fix.label),
                key=f"fix-{index}",
                type="primary",
                on_click=settings.change,
                args=(fix_settings(error.fix, name.partition(".")[0] or "target"),),
            )
        if name in settings.chosen:
            st.button(
                f"Reset {literally(name)}",
                key=f"reset-{index}",
                on_click=settings.forget,
                args=(name,),
            )


def _pointing(text: str, span: tuple[int, int]) -> str:
    """The text around `span`, with carets under it."""
    start, end = span
    first = max(0, start - 40)
    shown = re.sub(r"\s", " ", text[first : first + 90])
    return f"{shown}\n{' ' * (start - first)}{'^' * max(1, min(end - start, 50))}"
