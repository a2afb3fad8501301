"""Links, and what bad ones are told."""

import pytest

from samplerlab.frame.stale_reports import Echoes
from samplerlab.scene.axis_ranges import Ranges
from samplerlab.ui.share import is_local


def test_a_link_overrides_its_example_and_may_leave_a_sliders_range(open_page):
    run = open_page("accept_reject", example="beta24-box", M="100pi", n="150,000").run
    assert (run.M, run.proposals.size) == (pytest.approx(314.159265), 150_000)
    smallest = open_page("accept_reject", example="beta24-box", M="auto").run.M
    assert smallest == pytest.approx(135 / 64)


@pytest.mark.parametrize(
    ("link", "said"),
    [
        ({"n": "0"}, "n must be at least 1"),
        ({"n": "2.5"}, "n must be a whole number"),
        ({"n": "1e12"}, "n is above the limit of 1,000,000"),
        ({"n": "9" * 5000}, "n must be"),
        ({"M": "-1"}, "M must be above 0"),
        ({"M": "inf"}, "M must be a finite number"),
        ({"M": "nan"}, "M must be"),
        ({"M": "2,5"}, "a point for decimals"),
        ({"seed": "-1"}, "seed must be at least 0"),
        ({"count": "many"}, "count must be one of tries, accepted"),
        ({"example": "nothing"}, "example must be one of"),
        ({"target": ""}, "Target f"),
        ({"target": "Beta(-1, 2)"}, "Target f"),
        ({"target": "1/x on (1, inf)"}, "Target f"),
        ({"target": "x", "target.support": "1, 0"}, "Target f, support"),
        ({"target.a": "-1"}, "Target f, a"),
        ({"proposal": "Poisson(3)"}, "Proposal g"),
    ],
)
def test_a_bad_setting_is_named_and_nothing_runs(open_page, link, said):
    page = open_page("accept_reject", **link)
    assert page.scene is None
    assert said in " ".join(page.errors)
    assert {name: page.visit.settings.link[name] for name in link} == link


def test_an_unknown_setting_is_not_passed_over_in_silence(open_page):
    page = open_page("accept_reject", m=3)
    assert page.scene is not None
    assert "no setting named m" in page.app.warning[0].value


def test_a_laws_parameter_can_be_set_by_link(open_page):
    page = open_page("accept_reject", **{"target": "Beta(2, 4)", "target.a": "3"})
    assert page.run.target.text == "Beta(3, 4)"


def test_a_free_letter_keeps_its_slider_while_its_value_is_impossible(open_page):
    link = {"target": "x^-k on (1, inf)", "proposal": "Pareto(1, 1)"}
    assert "target.k" in open_page("accept_reject", **link).visit.fields
    assert open_page("accept_reject", **link, **{"target.k": 3}).run.target.mean == pytest.approx(2)


def test_an_axis_stays_until_the_picture_outgrows_it_or_is_lost_in_it():
    ranges = Ranges()
    assert ranges.hold("y", (0, 10)) == ranges.hold("y", (0, 6)) == (0, 10)
    grown = ranges.hold("y", (0, 11))
    assert grown[1] > 12
    assert ranges.hold("y", (0, 12)) == grown
    assert ranges.hold("y", (0, 1)) == (0, 1)


@pytest.mark.parametrize("host", ["localhost:8501", "127.0.0.1", "[::1]:80", "0.0.0.0:8501"])
def test_addresses_that_a_class_cannot_reach(host):
    assert is_local(f"http://{host}/gibbs")
    assert not is_local("https://lab.example/gibbs")


@pytest.mark.parametrize(
    ("reported", "explained", "taken"),
    [("old", True, False), ("old", False, True), ("typed", True, True)],
)
def test_a_replaced_value_that_comes_with_another_change_is_not_typing(reported, explained, taken):
    echoes, applied = Echoes(), []
    echoes.shown("target", "old", "new")
    echoes.reported("target", reported, lambda: applied.append(reported))
    echoes.settle(explained=explained)
    assert bool(applied) == taken


def test_a_lagging_address_does_not_undo_a_change(open_page, monkeypatch):
    monkeypatch.setattr("samplerlab.frame.settings._LAG", 600)
    page = open_page("accept_reject", example="beta-box")
    page.app.text_input(key="accept_reject:seed").set_value("7").run()
    del page.app.query_params["seed"]
    page.app.run()
    assert page.visit.settings.link["seed"] == "7"
    page.app.query_params["seed"] = "8"
    page.app.run()
    assert page.visit.settings.link["seed"] == "8"
