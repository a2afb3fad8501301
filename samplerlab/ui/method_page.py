"""A method's page: the header, the form that a worker made, and the player beside it."""

from dataclasses import replace
from functools import partial

import streamlit as st

from samplerlab.catalog import METHODS
from samplerlab.examples import examples_of, route_of
from samplerlab.frame.form import DataBox, Form, in_sight
from samplerlab.server.desk import Desk
from samplerlab.server.visit import Visit
from samplerlab.ui import components, header, lessons, share
from samplerlab.ui.widgets import Widgets, literally, place_of

_PATIENCE = 0.6  # seconds to wait for the new form; a later one is drawn by another rerun


def draw(visit: Visit) -> None:
    if visit.desk.settings is None:
        return
    method = METHODS[visit.desk.settings.route]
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
        building = lessons.buttons(visit)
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
        share.dialog(visit, method.route)
    elif building:
        lessons.dialog(visit)


def _examples(widgets: Widgets, route: str, form: Form) -> None:
    visit = widgets.visit
    titles = {example.id: example.title for example in examples_of(route).values()}
    value = form.example
    if form.edited and value in titles:  # It is listed apart, so the example can be picked again.
        value, titles = (
            f"{value} changed",
            {f"{value} changed": f"Changed: {titles[value]}"} | titles,
        )
    st.selectbox(
        "Worked example",
        list(titles),
        place_of(value, list(titles)),
        format_func=titles.__getitem__,
        placeholder="Your own set-up. Pick a worked example…",
        label_visibility="collapsed",
        **widgets.bound("example", value, partial(visit.do, Desk.open_example)),
    )
    components.history()
    st.button(
        "Reset", key="reset", disabled=not form.edited, on_click=partial(visit.do, Desk.reset)
    )


def _notices(widgets: Widgets, form: Form) -> None:
    if form.example_elsewhere and (route := route_of(form.example_elsewhere)):
        label = f"That example is on the page “{METHODS[route].title}”"
        link = {"example": form.example_elsewhere}
        st.page_link(header.page_of(route), label=label, query_params=link)
    if problem := widgets.visit.desk.lesson_problem:
        st.warning(literally(problem))
    # While there is a picture to keep still, a message goes to the field that it is about.
    shown = [group for place, group in form.places.items() if place != "more"]
    fields = {name for group in shown for name in in_sight(group)} if widgets.visit.pictured else ()
    for notice in form.notices:
        (widgets.beside.append if notice.setting in fields else widgets.notice)(notice)


def _controls(widgets: Widgets, form: Form) -> None:
    for place in ("problem", "main", "setup", "size"):
        widgets.draw(form.places[place])
    with st.container(key="more"):
        if form.places["more"].items:
            widgets.draw(replace(form.places["more"], kind="fold", label="More settings"))
    if not any(isinstance(item, DataBox) and item.upload for item in form):
        widgets.visit.drop_upload()
