"""What has to hold of every page's controls, on every example."""

import pytest

from samplerlab.catalog import METHODS
from samplerlab.examples import examples_of
from samplerlab.frame.form import Choice, Menu, Slider, Switch, TextBox, in_sight
from samplerlab.frame.page import Page, Refused
from samplerlab.frame.phrases import one_line

#: Settings that say what is asked, and not how it is answered.
PROBLEM = {"target", "h", "interval", "y_interval", "law", "data", "source", "statistic", "mode"}
PROBLEM |= {"prior", "likelihood", "known", "recipe", "covariance"}
KNOBS = {"proposal", "proposals", "M", "delta", "walk", "method", "step_size", "first", "scan", "m"}
KNOBS |= {"squeeze", "start", "strata", "control", "repeats", "confidence", "resampling", "mistake"}


@pytest.fixture(params=METHODS)
def pages(request, open_page, monkeypatch):
    """A page's examples, up to the sampler's call."""

    def refuse(*_, **__):
        raise Refused

    monkeypatch.setattr(Page, "run", refuse)
    return {id: open_page(request.param, example=id).page for id in examples_of(request.param)}


def test_the_controls_come_in_one_order_and_explain_themselves(pages):
    for example, page in pages.items():
        places = page.form.places
        names = [name for place in ("problem", "main", "setup") for name in in_sight(places[place])]
        kinds = [name in KNOBS for name in names if name in PROBLEM | KNOBS]
        assert kinds == sorted(kinds), (example, names)
        assert list(in_sight(places["size"])) == [n for n in ("n", "seed") if n in page.fields]
        for item in page.form:
            if isinstance(item, Slider | Choice | Switch | TextBox):
                control = page.form.sliders[item.name] if isinstance(item, Slider) else item
                assert control.label, (example, item.name)
                assert control.help.endswith("."), (example, item.name)
        assert len(one_line(page)) <= 125, (example, one_line(page))


def test_only_targets_with_a_slope_are_offered_to_the_samplers_that_need_one(open_page):
    def offered(route):
        (menu,) = (item for item in open_page(route, n=10).form if isinstance(item, Menu))
        return set(menu.options)

    assert offered("gibbs") - offered("hamiltonian") == {
        "Beta-binomial",
        "Poisson–gamma",
        "A formula with a count",
    }
