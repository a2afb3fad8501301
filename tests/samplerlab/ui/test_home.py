"""The home page and its gallery."""

from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from samplerlab.catalog import METHODS
from samplerlab.examples import examples_of
from samplerlab.ui import home

ROOT = Path(__file__).parents[3]


def test_every_page_is_in_the_catalog():
    assert {path.stem for path in (ROOT / "pages").glob("*.py")} == set(METHODS)


def test_the_gallery_holds_every_example_and_finds_one_by_any_spelling():
    assert len(home.search("")) == sum(len(examples_of(route)) for route in METHODS)
    for query in ("box-muller", "Box Müller", "BOX–MULLER"):
        assert "box-muller" in {example.id for _, example in home.search(query)}
    assert home.search("no such thing at all, anywhere") == []


def test_an_example_link_to_the_home_page_leads_to_its_method():
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    app.query_params.update(example="metropolis-tuned", delta="150")
    visit = app.run().session_state["visit"]
    assert visit.settings.route == "metropolis_hastings"
    assert round(visit.run.exact_acceptance_rate, 6) == 0.038141


@pytest.mark.parametrize(
    ("query", "wanted"),
    [
        ("MCMC", "metropolis-tuned"),
        ("rejection sampling", "beta24-box"),
        ("Gaussian distribution", "normal-cauchy"),
        ("chi-squared", "chi-square"),
        ("mistakes", "randu"),
    ],
)
def test_the_gallery_knows_the_usual_other_words(query, wanted):
    found = {example.id for _, example in home.search(query)}
    assert wanted in found
    assert "bernoulli" not in found
