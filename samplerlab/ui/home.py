"""Home: what this is, the methods, and the gallery of worked examples."""

import unicodedata
from html import escape

import streamlit as st

from samplerlab.catalog import GROUPS, METHODS, Method
from samplerlab.examples import Example, examples_of, route_of
from samplerlab.server.desk import HOME
from samplerlab.server.visit import Visit
from samplerlab.ui import components, header
from samplerlab.ui.widgets import literally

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
)
#: Words that people search with, as the examples would put them. Some say nothing here.
_SYNONYMS = {
    "gaussian": "normal",
    "mcmc": "markov",
    "mh": "metropolis",
    "chisquared": "chisquare",
    "squared": "square",
    "transform": "",
    "inversion": "invers",
    "lcg": "generators",
    "rng": "generators",
    **dict.fromkeys(("distribution", "sampling", "sampler", "algorithm", "method"), ""),
}


def draw(visit: Visit) -> None:
    header.open_page("Sampler Lab", "home")
    with st.container(key="header", horizontal=True, vertical_alignment="center"):
        header.menu(HOME)
        st.title("Sampler Lab", anchor=False, width="content")
    if problem := visit.desk.lesson_problem:
        st.error(literally(problem))
    opening(visit)
    with st.container(key="home"):
        st.header("The methods, in teaching order", anchor="methods")
        methods()
        st.header("Which sampler when", anchor="guide")
        guide()
        st.header("Worked examples", anchor="gallery")
        gallery()


def follow_example_link() -> None:
    """`/?example=…` leads to the page that has the example."""
    asked = st.query_params.get("example")
    if asked is None:
        return
    if route := route_of(asked):
        st.switch_page(header.page_of(route), query_params=st.query_params.to_dict())
    st.error(f"There is no example named {literally(asked[:60])}. Search the gallery below.")


def opening(visit: Visit) -> None:
    st.html(
        '<div class="sl-opening"><p><b>Watch Monte Carlo samplers work, draw by draw.</b> '
        "Pick a density or type your own, and move a slider. The exact answer stands beside the "
        "simulated one, and a set-up that is wrong says so.</p>"
        '<nav><a class="sl-start" href="accept_reject">Start with accept–reject</a>'
        '<a href="importance_sampling">Importance sampling</a>'
        '<a href="metropolis_hastings">Metropolis–Hastings</a>'
        '<a href="#gallery">All worked examples</a></nav></div>'
    )
    with st.container(key="showreel"):
        components.player(visit)


def _card(address: str, title: str, text: str, tag: str = "") -> str:
    parts = f"<b>{escape(title)}</b><span>{escape(text)}</span>"
    return f'<a class="sl-card" href="{escape(address)}">{parts}<small>{escape(tag)}</small></a>'


def methods() -> None:
    columns = (
        f"<div><h3>{group}</h3>{''.join(_card(m.route, m.title, m.summary) for m in members)}</div>"
        for group, members in GROUPS.items()
    )
    st.html(f'<div class="sl-cards sl-groups">{"".join(columns)}</div>')


def guide() -> None:
    rows = "".join(
        f'<tr><td>{when}</td><td><a href="{route}">{METHODS[route].title}</a></td>'
        f"<td>{note}</td></tr>"
        for when, route, note in _GUIDE
    )
    head = "<tr><th>When</th><th>Use</th><th>Bear in mind</th></tr>"
    st.html(f'<table class="sl-guide"><thead>{head}</thead><tbody>{rows}</tbody></table>')


def _folded(text: str) -> str:
    """Text as a search sees it: without case, accents or punctuation."""
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if c.isalnum())


def search(query: str) -> list[tuple[Method, Example]]:
    """The examples that mention every word of the query or, if none does, their synonyms."""
    words = [_folded(word) for word in query.split()]
    return _mentioning(words) or _mentioning([_SYNONYMS.get(word, word) for word in words])


def _mentioning(words: list[str]) -> list[tuple[Method, Example]]:
    found = []
    for method in METHODS.values():
        for example in examples_of(method.route).values():
            said = [method.title, example.id, example.title, example.hint, example.mistake]
            said += [_group(method), _shelf(method, example), *map(str, example.settings.values())]
            text = " ".join(map(_folded, said))
            if all(word in text for word in words):
                found.append((method, example))
    return found


def _group(method: Method) -> str:
    return next(name for name, members in GROUPS.items() if method in members)


def _shelf(method: Method, example: Example) -> str:
    return "Common mistakes" if example.mistake else _group(method)


@st.fragment
def gallery() -> None:
    query = st.text_input(
        "Search the examples", placeholder="gamma, tail, bootstrap…", live=True, max_chars=200
    )
    found = search(query)
    if not found:
        st.info("No example mentions all of those words. Try fewer.")
    shelves: dict[str, list[str]] = {"Common mistakes": [], **{group: [] for group in GROUPS}}
    for method, example in found:
        address = f"{method.route}?example={example.id}"
        card = _card(address, example.title, example.mistake or example.hint, method.title)
        shelves[_shelf(method, example)].append(card)
    for name, cards in shelves.items():
        if cards:
            st.html(
                f'<details class="sl-shelf" open><summary>{name} ({len(cards)})</summary>'
                f'<div class="sl-cards">{"".join(cards)}</div></details>'
            )
