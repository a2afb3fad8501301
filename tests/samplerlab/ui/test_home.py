"""The home page and its gallery."""

from pathlib import Path

import pytest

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
