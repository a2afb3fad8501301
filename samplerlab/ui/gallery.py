"""The home page's gallery of worked examples, and its search."""

import unicodedata
from html import escape

import streamlit as st

from samplerlab.catalog import GROUPS, METHODS, Method
from samplerlab.examples import Example, examples_of
from samplerlab.ui.cards import card, cards

BASICS, MISTAKES = "The basics", "Common mistakes"
_ABOUT = {
    BASICS: "Each example is a page that is set up to show one thing.",
    MISTAKES: "Each card names a false belief or a wrong step. Open it to see what goes wrong.",
}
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


@st.fragment
def gallery() -> None:
    with st.container(key="finder", horizontal=True, vertical_alignment="bottom"):
        place = st.container(width="content")
        query = st.text_input(
            "Search the examples", placeholder="gamma, tail, bootstrap…", live=True, max_chars=200
        ).strip()
        shelf = place.segmented_control(
            "Which examples",
            list(_ABOUT),
            default=BASICS,
            required=True,
            key="shelf",
            disabled=bool(query),
            label_visibility="collapsed",
        )
    st.html(f'<div class="sl-results">{results(query) if query else shelved(shelf)}</div>')


def shelved(shelf: str) -> str:
    """A section for each group of methods, with its variations folded away."""
    html = f'<p class="sl-about">{_ABOUT[shelf]}</p>'
    everything = [(m, e) for m, e in search("") if _shelf(e) == shelf]
    for group, methods in GROUPS.items():
        here = [(m, e) for m, e in everything if m in methods]
        first = [_card(m, e) for m, e in here if not e.extra]
        more = [_card(m, e) for m, e in here if e.extra]
        summary = f"<summary>{group}: {_counted(len(more), 'more example')}</summary>"
        folded = f"<details>{summary}{cards(more)}</details>" if more else ""
        if here:
            html += f'<section class="sl-shelf"><h3>{group}</h3>{cards(first)}{folded}</section>'
    return html


def results(query: str) -> str:
    """All that the search finds, on either shelf: the basics first, and the variations last."""
    found = sorted(search(query), key=lambda pair: (pair[1].extra, bool(pair[1].mistake)))
    if not found:
        return '<p class="sl-about" role="status">No example has all of those words. Try fewer.</p>'
    return (
        f'<p class="sl-about" role="status">{_counted(len(found), "example")} found.</p>'
        f'<section class="sl-shelf">{cards(_card(m, e, e.hint) for m, e in found)}</section>'
    )


def _card(method: Method, example: Example, text: str = "") -> str:
    words = _flagged(example.mistake) if example.mistake else escape(text)
    address = f"{method.route}?example={example.id}"
    return card(address, (method.route, example.id), example.title, words, method.title)


def _flagged(mistake: str) -> str:
    """However a mistake is worded, the first thing read is that it is one."""
    sign = "False" if mistake.startswith("False: ") else "Mistake"
    rest = escape(mistake.removeprefix(f"{sign}: "))
    return f'<strong class="sl-wrong">{sign}:</strong> {rest}'


def _counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'s' * (count != 1)}"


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
            said += [_group(method), _shelf(example), *map(str, example.settings.values())]
            text = " ".join(map(_folded, said))
            if all(word in text for word in words):
                found.append((method, example))
    return found


def _group(method: Method) -> str:
    return next(name for name, members in GROUPS.items() if method in members)


def _shelf(example: Example) -> str:
    return MISTAKES if example.mistake else BASICS
