"""Links, and what bad ones are told."""

from dataclasses import replace

import pytest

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
    assert {name: page.settings.link[name] for name in link} == link


def test_an_unknown_setting_is_not_passed_over_in_silence(open_page):
    page = open_page("accept_reject", m=3)
    assert page.scene is not None
    assert "no setting named m" in page.notices("warning")[0]
    page.press("Remove from the link")
    assert "m" not in page.settings.link


def test_a_laws_parameter_can_be_set_by_link(open_page):
    page = open_page("accept_reject", **{"target": "Beta(2, 4)", "target.a": "3"})
    assert page.run.target.text == "Beta(3, 4)"


def test_a_free_letter_keeps_its_slider_while_its_value_is_impossible(open_page):
    link = {"target": "x^-k on (1, inf)", "proposal": "Pareto(1, 1)"}
    assert "target.k" in open_page("accept_reject", **link).page.fields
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


def test_a_laws_sliders_are_written_into_its_text(open_page):
    page = open_page("accept_reject", example="beta24-box")
    page.change({"target.a": "3", "target.b": "2pi"})
    assert page.settings.link == {"example": "beta24-box", "target": page.run.target.text}
    assert [p.value for p in page.run.target.parameters] == pytest.approx([3, 6.2831853])


def test_a_value_that_the_law_refuses_is_kept_until_another_law_is_typed(open_page):
    page = open_page("accept_reject", example="beta24-box")
    page.change({"target.a": "-1"})
    assert page.scene is None
    assert (page.form.sliders["target.a"].text, page.form.sliders["target.a"].value) == ("-1", None)
    page.enter("target", "Beta(5, 5)")
    assert page.run.target.text == "Beta(5, 5)"


@pytest.mark.parametrize(
    ("link", "moved", "setting", "text"),
    [
        ({"recipe": "chi-square-logs"}, {"df.units": "5"}, "df", "10"),
        ({"recipe": "multivariate-normal"}, {"covariance.12": "1"}, "covariance", "4, 1; 1, 3"),
        (
            {"recipe": "multivariate-normal"},
            {"covariance.11": "9", "covariance.22": "8"},
            "covariance",
            "9, 2; 2, 8",
        ),
    ],
)
def test_a_slider_that_stands_for_part_of_a_setting(open_page, link, moved, setting, text):
    page = open_page("transformations", **link)
    assert set(moved) <= set(page.form.sliders)
    page.change(moved)
    assert (page.errors, page.settings.link) == ([], {**link, setting: text})


@pytest.mark.parametrize(
    ("letter", "value"),
    [("k", 1), ("k", -30), ("sigma", 0.002), ("sigma", 400), ("mu", 1), ("n", 12), ("n", 2.5)],
)
def test_a_letter_has_one_slider_wherever_it_is_typed_and_it_holds_the_value(
    open_page, letter, value
):
    text = f"exp(-(x - {letter})^2)"
    own = open_page("inverse_cdf", target=text, **{f"target.{letter}": value})
    link = {"target": text, "proposals": "Cauchy(0, 1)", f"parameters.{letter}": value}
    shared = open_page("compare_estimators", n=10, repeats=2, **link)
    one, other = own.form.sliders[f"target.{letter}"], shared.form.sliders[f"parameters.{letter}"]
    assert replace(one, spoken="") == replace(other, spoken="")
    assert one.low <= value <= one.high
    assert one.integer == (value == 12)
