"""The home page and its gallery."""

import re
from html import unescape
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from samplerlab import thumbnails
from samplerlab.catalog import METHODS
from samplerlab.examples import Example, examples_of
from samplerlab.lessons.shipped import LESSONS
from samplerlab.server.desk import Desk
from samplerlab.ui import gallery, home

ROOT = Path(__file__).parents[3]
EXAMPLES = {f"{r}?example={e.id}": e for r in METHODS for e in examples_of(r).values()}


def links(html):
    """Each link's address, with what it holds."""
    return re.findall(r'<a [^>]*href="([^"#]+)">(.*?)</a>', html)


def words(html):
    return unescape(re.sub("<.*?>", "", html))


def test_every_page_is_in_the_catalog():
    assert {path.stem for path in (ROOT / "pages").glob("*.py")} == set(METHODS)


def test_the_gallery_holds_every_example_and_finds_one_by_any_spelling():
    assert len(gallery.search("")) == sum(len(examples_of(route)) for route in METHODS)
    for query in ("box-muller", "Box Müller", "BOX–MULLER"):
        assert "box-muller" in {example.id for _, example in gallery.search(query)}
    assert gallery.search("no such thing at all, anywhere") == []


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
    found = {example.id for _, example in gallery.search(query)}
    assert wanted in found
    assert "bernoulli" not in found


def test_the_first_link_and_each_lessons_card_open_a_lesson_with_no_further_hop():
    offered = [address for address, _ in links(home.opening() + home.lessons())]
    wanted = list(LESSONS.values())
    for address, lesson in zip(offered, [wanted[0], *wanted], strict=True):
        route, _, query = address.partition("?")
        desk = Desk()
        desk.open(route, dict(parse_qsl(query)))
        assert (desk.route, desk.slide.lesson, desk.slide.index) == (route, lesson, 0)


def test_every_lesson_and_method_is_a_picture():
    methods = links(home.methods())
    assert [route for route, _ in methods] == list(METHODS)
    assert all(f"/{route}/" in card for route, card in methods)
    assert all('loading="lazy"' in card for _, card in links(home.lessons()) + methods)


def test_each_example_is_on_one_shelf_and_only_the_variations_are_folded():
    shelves = {name: gallery.shelved(name) for name in (gallery.BASICS, gallery.MISTAKES)}
    assert sorted(address for address, _ in links("".join(shelves.values()))) == sorted(EXAMPLES)
    for name, html in shelves.items():
        folded = dict(links("".join(re.findall("<details>.*?</details>", html))))
        for address, _ in links(html):
            assert bool(EXAMPLES[address].mistake) == (name == gallery.MISTAKES)
            assert EXAMPLES[address].extra == (address in folded)


@pytest.mark.parametrize(
    ("mistake", "shown"),
    [
        ("False: “All is well.”", "False: “All is well.”"),
        ("Mistake: taking a < b.", "Mistake: taking a < b."),
        ("A <b>steady</b> trace has converged.", "Mistake: A <b>steady</b> trace has converged."),
    ],
)
def test_a_card_never_states_a_mistake_without_saying_so(monkeypatch, mistake, shown):
    example = Example("new", "Title", "Hint", {}, mistake=mistake)
    monkeypatch.setattr(gallery, "examples_of", lambda _: {"new": example})
    for html in (gallery.shelved(gallery.MISTAKES), gallery.results("title")):
        assert words(links(html)[0][1]).endswith(f"Title{shown}")


def test_an_example_with_no_thumbnail_yet_still_has_its_card(monkeypatch):
    monkeypatch.setattr(thumbnails, "files", dict)
    html = gallery.results("randu")
    assert "uniform_generators?example=randu" in dict(links(html))
    assert "<img" not in html
