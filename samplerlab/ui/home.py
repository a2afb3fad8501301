"""Home: what this is for, the lessons, the methods as pictures, and the worked examples."""

from html import escape
from statistics import mode

import streamlit as st

from samplerlab.catalog import GROUPS, METHODS, Method
from samplerlab.examples import examples_of, route_of
from samplerlab.lessons.model import Lesson
from samplerlab.lessons.shipped import LESSONS
from samplerlab.server.desk import HOME
from samplerlab.server.visit import Visit
from samplerlab.ui import components, header
from samplerlab.ui.cards import card, cards
from samplerlab.ui.gallery import gallery
from samplerlab.ui.widgets import literally

_AIMS = {
    "Direct methods": "Turn evenly spread numbers into the law that you want.",
    "Rejection": "Draw from an easy law, and keep only some of the draws.",
    "Estimation": "Turn draws into an answer, and say how far off it may be.",
    "Markov chains": "When no direct way is known, take a walk that goes where the law is high.",
    "Your own code": "Find out whether a sampler that you wrote is right.",
}
_GUIDE = (
    ("You can invert the CDF, or the law is a table", "inverse_cdf", "One uniform gives one draw"),
    ("The law is built from simpler ones", "transformations", "Exact, but only for that law"),
    ("You can bound f by a law that you can draw from", "accept_reject", "M tries per draw"),
    ("log f is concave", "adaptive_rejection", "It builds its own envelope"),
    ("f and x²f are bounded, and you have no envelope", "ratio_of_uniforms", "Shift to the mode"),
    ("You want an expectation or a rare event", "importance_sampling", "Keep g's tails heavy"),
    ("You have a prior to draw from and a likelihood", "sir", "A few weights can dominate"),
    ("You have data and want a statistic's error", "bootstrap", "It fails for a maximum"),
    ("You can only evaluate f", "metropolis_hastings", "Draws are correlated: tune the step"),
    ("You can draw from each full conditional", "gibbs", "Slow under strong correlation"),
    ("f is smooth, in many dimensions", "hamiltonian", "Watch for divergences"),
    ("f has peaks that lie far apart", "tempering", "Neighbouring chains must swap often"),
    ("You have draws, and doubt their law", "check_draws", "A pass is no proof"),
)


def draw(visit: Visit) -> None:
    header.open_page("Sampler Lab", "home")
    with st.container(key="header", horizontal=True, vertical_alignment="center"):
        header.menu(HOME)
        st.title("Sampler Lab", anchor=False, width="content")
    if problem := visit.desk.lesson_problem:
        st.error(literally(problem))
    with st.container(key="home"):
        with st.container(key="opening"):
            st.html(opening())
            with st.container(key="showreel"):
                components.player(visit)
                st.html(
                    '<p class="sl-about">One way: scatter points, and accept those under '
                    "the solid curve. They pile up in its shape.</p>"
                )
        _section("lessons", "Lessons", "One picture and one idea at a time. Begin with the first.")
        st.html(lessons())
        _section("methods", "The methods", "Each has a page, with sliders to move.")
        st.html(methods())
        _section("guide", "Which sampler when", "f is the density that you want draws from.")
        st.html(guide())
        _section("gallery", "Worked examples")
        gallery()


def follow_example_link() -> None:
    """`/?example=…` leads to the page that has the example."""
    asked = st.query_params.get("example")
    if asked is None:
        return
    if route := route_of(asked):
        st.switch_page(header.page_of(route), query_params=st.query_params.to_dict())
    st.error(f"There is no example named {literally(asked[:60])}. Search the gallery below.")


def _section(anchor: str, title: str, about: str = "") -> None:
    st.header(title, anchor=anchor)
    if about:
        st.html(f'<p class="sl-about">{about}</p>')


def opening() -> str:
    name, first = next(iter(LESSONS.items()))
    return (
        '<div class="sl-opening"><h2>How does a computer draw at random from any curve?</h2>'
        "<p>Watch Monte Carlo samplers do it, one draw at a time. The exact answer stands beside "
        "the simulated one, so you can see when they work and when they fail.</p>"
        f'<a class="sl-start" href="{_address(name, first)}">Start the first lesson</a>'
        '<nav aria-label="On this page"><a href="#methods">Pick a method</a>'
        '<a href="#gallery">Browse the examples</a></nav></div>'
    )


def _address(name: str, lesson: Lesson) -> str:
    return f"{lesson.steps[0].route}?lesson={name}"


def lessons() -> str:
    each = []
    for number, (name, lesson) in enumerate(LESSONS.items(), 1):
        tag = f"Lesson {number} · {len(lesson.steps)} steps"
        summary = escape(lesson.summary)
        each.append(card(_address(name, lesson), _cover(lesson), lesson.title, summary, tag))
    return cards(each, "sl-lessons")


def _cover(lesson: Lesson) -> tuple[str, str]:
    """The first example that a lesson shows on the page where it spends the most steps."""
    route = mode(step.route for step in lesson.steps)
    link = next(step.link for step in lesson.steps if step.route == route)
    return route, link.get("example") or next(iter(examples_of(route)))


def methods() -> str:
    def method_card(method: Method) -> str:
        first = next(iter(examples_of(method.route)))
        return card(method.route, (method.route, first), method.title, escape(method.summary))

    return "".join(
        f'<section class="sl-group"><div><h3>{group}</h3><p class="sl-about">'
        f"{_AIMS.get(group, '')}</p></div>{cards(map(method_card, members))}</section>"
        for group, members in GROUPS.items()
    )


def guide() -> str:
    rows = "".join(
        f'<tr><td>{when}</td><td><a href="{route}">{METHODS[route].title}</a></td>'
        f"<td>{note}</td></tr>"
        for when, route, note in _GUIDE
    )
    head = "<tr><th>When</th><th>Use</th><th>Bear in mind</th></tr>"
    return f'<table class="sl-guide"><thead>{head}</thead><tbody>{rows}</tbody></table>'
