"""A method's page: the header, the form that a worker made, and the player beside it."""

from dataclasses import replace

import streamlit as st

from samplerlab.catalog import METHODS
from samplerlab.examples import examples_of, route_of
from samplerlab.frame.form import DataBox, Form
from samplerlab.server.visit import Visit
from samplerlab.ui import components, header, share
from samplerlab.ui.widgets import Widgets, place_of

_PATIENCE = 0.6  # seconds to wait for the new form; a later one is drawn by another rerun


def draw(visit: Visit) -> None:
    assert visit.settings is not None
    method = METHODS[visit.settings.route]
    header.open_page(f"{method.title} · Sampler Lab")
    top = st.container(key="header", horizontal=True, vertical_alignment="center")
    with st.container(key="bench"):
        with st.container(key="stage", gap=None):
            notices = st.container(key="notices", gap="xsmall")
            with st.container(key="screen"):
                components.player(visit)
        controls = st.container(key="controls", gap="xsmall")

    form, newer = visit.form_to_draw(_PATIENCE)
    widgets = Widgets(visit, newer)
    with top:
        header.menu(method.route)
        st.title(method.title, anchor=False, width="content")
        _examples(widgets, method.route, form)
        sharing = st.button("Share", icon=":material/share:")
    with notices:
        _notices(widgets, form)
    with controls:
        _controls(widgets, form)
    if form.why:
        with st.container(key="why"):
            st.header("Why it works", anchor=False)
            st.markdown(form.why)
    if sharing:
        share.dialog(visit, visit.settings)


def _examples(widgets: Widgets, route: str, form: Form) -> None:
    examples, open_example = examples_of(route), widgets.visit.open_example
    st.selectbox(
        "Worked example",
        list(examples),
        place_of(form.example, list(examples)),
        format_func=lambda example_id: examples[example_id].title,
        placeholder="Your own set-up. Pick a worked example…",
        label_visibility="collapsed",
        **widgets.bound("example", form.example, open_example),
    )
    st.button(
        "Reset",
        icon=":material/undo:",
        disabled=not form.edited,
        on_click=open_example,
        args=(form.example,),
    )


def _notices(widgets: Widgets, form: Form) -> None:
    if form.example_elsewhere and (route := route_of(form.example_elsewhere)):
        label = f"That example is on the page “{METHODS[route].title}”"
        link = {"example": form.example_elsewhere}
        st.page_link(header.page_of(route), label=label, query_params=link)
    for notice in form.notices:
        widgets.notice(notice)


def _controls(widgets: Widgets, form: Form) -> None:
    widgets.draw(form.places["main"])
    widgets.draw(form.places["setup"])
    with st.container(key="more"):
        if form.places["more"].items:
            widgets.draw(replace(form.places["more"], kind="fold", label="More settings"))
    if not any(isinstance(item, DataBox) and item.upload for item in form):
        widgets.visit.drop_upload()
