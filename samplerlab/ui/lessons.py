"""Starting a lesson, and building one's own: "Add to lesson", and the dialog that edits it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from samplerlab.catalog import METHODS
from samplerlab.examples import examples_of
from samplerlab.lessons import links
from samplerlab.lessons.model import Lesson, Step
from samplerlab.lessons.shipped import LESSONS
from samplerlab.server.desk import HOME, Desk, Slide
from samplerlab.server.visit import Visit
from samplerlab.ui import share
from samplerlab.ui.widgets import Widgets, literally

_OPENINGS = {(None, False): "Finished", (0, False): "At the start", (0, True): "Playing"}
_LONGEST_SAFE_LINK = 7000  # characters; many proxies refuse an address of over 8 kB


def buttons(visit: Visit) -> bool:
    """Returns whether the dialog is asked for."""
    if st.button("Add to lesson", icon=":material/playlist_add:", key="add-to-lesson"):
        _add(visit)
    return st.button("Lessons", icon=":material/slideshow:")


def draft_of(visit: Visit) -> Lesson:
    with suppress(links.LessonError):
        return links.decode(visit.draft or "")
    return Lesson("My lesson", ())


def _add(visit: Visit) -> None:
    desk, form = visit.desk, visit.form
    if form.script is None and form.notices:
        st.toast("This set-up does not run, so it was not added. Mend it first.")
    elif form.link_caveat:
        st.toast(f"It was not added, since a lesson is a link. {form.link_caveat}")
    elif route := desk.route:
        example = None if form.edited else examples_of(route).get(form.example or "")
        step = Step(route, desk.set_up, example.title if example else "")
        if _keep(visit, steps=(steps := [*draft_of(visit).steps, step])):
            st.toast(f"Added as step {len(steps)}. Write its caption under “Lessons”.")


def _keep(visit: Visit, **changes: Any) -> bool:
    lesson, before = replace(draft_of(visit), **changes), visit.draft
    try:
        code = links.encode(lesson)
    except links.LessonError as error:
        st.toast(str(error))
        return False
    visit.keep_draft(code)
    if (slide := visit.desk.slide) and slide.code == before:  # It is being rehearsed.
        visit.do(Desk.revise, code, lesson)
    return True


@st.dialog("Lessons", width="large")
def dialog(visit: Visit) -> None:
    draft, slide = draft_of(visit), visit.desk.slide
    tabs = ["Ready-made", "Your own"]
    ready, own = st.tabs(
        tabs, default=tabs[bool(draft.steps)], key="lessons-tab", on_change="rerun"
    )
    with ready:
        listed = dict(LESSONS)
        if slide and slide.code != visit.draft:
            listed = {slide.code: slide.lesson} | listed
        for i, (code, lesson) in enumerate(listed.items()):
            with st.container(horizontal=True, vertical_alignment="center"):
                words = f"**{literally(lesson.title or 'Untitled')}** ({len(lesson.steps)} steps)"
                st.markdown(f"{words}  \n{literally(lesson.summary)}", width="stretch")
                copy = partial(_copy, visit, lesson)
                st.button("Copy to your own", key=f"copy-{i}", on_click=copy)
                _start(visit, "Start", Slide(code, lesson, 0), f"start-{i}", primary=True)
    with own:
        if draft.steps and visit.draft:
            _editor(visit, draft, visit.draft)
        else:
            st.markdown(
                "Set a page up as you want to show it, and press **Add to lesson**. Do that on as "
                "many pages as you like. Then come here to write the captions and get the link."
            )


def _copy(visit: Visit, lesson: Lesson) -> None:
    if _keep(visit, steps=[*draft_of(visit).steps, *lesson.steps]):
        st.session_state["lessons-tab"] = "Your own"


def _start(visit: Visit, label: str, slide: Slide, key: str, *, primary: bool = False) -> None:
    if st.button(label, key=key, type="primary" if primary else "secondary"):
        visit.do(Desk.follow, slide)
        st.rerun()


def _editor(visit: Visit, draft: Lesson, code: str) -> None:
    widgets = Widgets(visit, {})
    with st.container(horizontal=True, vertical_alignment="bottom"):
        titled = widgets.bound("lesson-title", draft.title, lambda new: _keep(visit, title=new))
        st.text_input("Title", draft.title, max_chars=80, **titled)
        _start(visit, "Start your lesson", Slide(code, draft, 0), "start-own", primary=True)
        with st.popover("Clear"):
            st.markdown("Keep the link below if you may want this lesson again.")
            if st.button("Remove every step") and _keep(visit, steps=()):
                st.rerun(scope="fragment")
    for i in range(len(draft.steps)):
        with st.container(border=True, gap="xsmall"):
            _step_editor(widgets, Slide(code, draft, i))
    says = "**The link** holds the whole lesson. Your draft is kept in this browser only."
    with share.show_link(HOME, {"lesson": code}, says):
        if len(code) > _LONGEST_SAFE_LINK:
            st.warning("Some servers refuse a link this long. Try it before the lecture.")


def _step_editor(widgets: Widgets, slide: Slide) -> None:
    visit, i, step, last = widgets.visit, slide.index, slide.step, len(slide.lesson.steps) - 1

    def splice(start: int, end: int, order: Sequence[int]) -> None:
        steps = list(draft_of(visit).steps)
        if end <= len(steps):
            _keep(visit, steps=[*steps[:start], *(steps[k] for k in order), *steps[end:]])

    def edit(**fields: Any) -> None:
        steps = enumerate(draft_of(visit).steps)
        _keep(visit, steps=[replace(each, **fields) if k == i else each for k, each in steps])

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"**{i + 1}. {METHODS[step.route].title}**", width="stretch")
        up, down = partial(splice, i - 1, i + 1, (i, i - 1)), partial(splice, i, i + 2, (i + 1, i))
        st.button("Move up", key=f"up-{i}", disabled=i == 0, on_click=up)
        st.button("Move down", key=f"down-{i}", disabled=i == last, on_click=down)
        st.button("Remove", key=f"remove-{i}", on_click=partial(splice, i, i + 1, ()))
        _start(visit, "Show", slide, f"show-{i}")
    most = links.LONGEST_TEXT
    entered = widgets.bound(f"caption-{i}", step.caption, lambda new: edit(caption=new))
    st.text_input(f"Caption of step {i + 1}", step.caption, max_chars=most, **entered)
    asking, opening = st.columns([3, 1])
    entered = widgets.bound(f"question-{i}", step.question, lambda new: edit(question=new))
    label = f"Question of step {i + 1}, asked before the outcome is shown"
    asking.text_input(label, step.question, max_chars=most, placeholder="none", **entered)
    now = (step.at, step.play)
    openings = {now: f"At step {step.at}"} | _OPENINGS if now not in _OPENINGS else _OPENINGS
    entered = widgets.bound(f"opens-{i}", now, lambda new: edit(at=new[0], play=new[1]))
    index = list(openings).index(now)
    opening.selectbox("The run opens", list(openings), index, openings.__getitem__, **entered)
