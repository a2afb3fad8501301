"""What the words and the rows of figures on a page mean. It is plain text, and needs no NumPy."""

import re
from fnmatch import translate

from samplerlab.glossary.rows import OF_ANY_PAGE, OF_PAGE
from samplerlab.glossary.terms import TERMS, Term

__all__ = ["TERMS", "Term", "explain", "terms_in"]

_BY_SPELLING = {
    form: term
    for term in TERMS
    for spelling in term.spellings
    for form in (
        spelling,
        spelling[0].upper() + spelling[1:] if spelling[0].isascii() else spelling,
    )
}
# The longest come first, so that "autocorrelation time" is not taken for "autocorrelation".
_CHOICES = "|".join(map(re.escape, sorted(_BY_SPELLING, key=len, reverse=True)))
_SPELLING = re.compile(rf"(?<![\w-])(?:{_CHOICES})(?![\w-])")


def terms_in(text: str) -> list[tuple[str, str]]:
    """Each term in the text, once and in order: as it is first spelt there, and explained."""
    found: dict[str, str] = {}
    for spelling in _SPELLING.findall(text):
        found.setdefault(_BY_SPELLING[spelling].explanation, spelling)
    return [(spelling, explanation) for explanation, spelling in found.items()]


def _compiled(rows: dict[str, str]) -> list[tuple[re.Pattern[str], str]]:
    return [
        (re.compile("|".join(map(translate, labels.split(" | ")))), explanation)
        for labels, explanation in rows.items()
    ]


_OF_ANY_PAGE = _compiled(OF_ANY_PAGE)
_OF_PAGE = {route: _compiled(rows) + _OF_ANY_PAGE for route, rows in OF_PAGE.items()}


def explain(route: str, label: str) -> str:
    """What the row of figures with this label means on this page, or "" if it has no entry."""
    rows = _OF_PAGE.get(route, _OF_ANY_PAGE)
    return next((explanation for labels, explanation in rows if labels.match(label)), "")
