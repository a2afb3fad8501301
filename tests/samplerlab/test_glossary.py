"""Every row of figures explains itself, and terms are found where a reader would see them."""

from collections import Counter

import pytest

from samplerlab.catalog import METHODS
from samplerlab.examples import examples_of
from samplerlab.glossary import TERMS, explain, terms_in
from samplerlab.glossary.rows import OF_ANY_PAGE, OF_PAGE


def spellings_in(text):
    return [spelling for spelling, _ in terms_in(text)]


@pytest.mark.parametrize("route", METHODS)
def test_every_row_of_every_view_of_every_example_is_explained(open_page, route):
    labels = set()
    for example in examples_of(route):
        page = open_page(route, example=example, n=200)
        labels |= set(page.figures)
        opens_on = page.settings.read("view", next(iter(page.page.tabs), ""))
        for view in set(page.page.tabs) - {opens_on}:
            page.change({"view": view})
            labels |= set(page.figures)
    assert labels
    assert not {label for label in labels if not explain(route, label)}


def test_explanations_are_short_sentences():
    tables = [OF_ANY_PAGE, *OF_PAGE.values()]
    for text in [term.explanation for term in TERMS] + [
        t for rows in tables for t in rows.values()
    ]:
        assert 20 < len(text) <= 240, text
        assert text.endswith("."), text


def test_a_label_means_what_it_does_on_its_page():
    assert "waste" in explain("accept_reject", "Acceptance rate")
    assert "too small" in explain("metropolis_hastings", "Acceptance rate")
    assert "resamples" in explain("bootstrap", "Standard error")
    assert "resamples" not in explain("monte_carlo", "Standard error")


def test_labels_may_hold_any_number_or_name():
    assert explain("monte_carlo", "n for ±2.5e−7") == explain("monte_carlo", "n for ±0.01") != ""
    assert "squared error" in explain("compare_estimators", "MSE, StudentT")
    assert "squared error" not in explain("compare_estimators", "Bias, StudentT")
    assert explain("accept_reject", "Mean time") == explain("no_such_page", "Colour") == ""


def test_each_spelling_finds_its_own_term():
    assert max(Counter(s.lower() for term in TERMS for s in term.spellings).values()) == 1
    for term in TERMS:
        for spelling in term.spellings:
            assert terms_in(f"See “{spelling}”.") == [(spelling, term.explanation)]


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("Burn-in: R-hat, τ, Pareto k and the ±.", ["Burn-in", "R-hat", "τ", "Pareto k", "the ±"]),
        ("The effective sample size (ESS), and the ESS again", ["effective sample size"]),
        (
            "The autocorrelation time of the target's chain",
            ["autocorrelation time", "target", "chain"],
        ),
        ("A flawless mixture, in detail: LESS, ess, a model", []),
        ("Steps within the ±δ window, cut at ±π", []),
        ("", []),
    ],
)
def test_terms_are_whole_words_and_come_once(text, found):
    assert spellings_in(text) == found
