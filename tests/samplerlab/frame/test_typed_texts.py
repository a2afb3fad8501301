"""What a page says and asks about a typed text."""

import pytest


@pytest.mark.parametrize(
    ("route", "name", "text", "slider"),
    [
        ("inverse_cdf", "target", "exp(-k x^2)", "target.k"),
        ("accept_reject", "proposal", "Normal(0, k)", "proposal.k"),
        ("monte_carlo", "h", "k x", "h.k"),
        ("gibbs", "target", "exp(-k x^2 - y^2)", "target.k"),
        ("compare_estimators", "h", "k x", "parameters.k"),
    ],
)
def test_an_assumed_value_is_beside_the_picture_until_it_is_set(
    open_page, route, name, text, slider
):
    page = open_page(route, n=20, present="true", **{name: text})
    assert page.scene.notes[0].endswith(": No value was given for k, so k = 1.")
    page.change({slider: "1"})
    assert not any("No value" in note for note in page.scene.notes)


@pytest.mark.parametrize(("button", "variance"), [("BUGS", 0.01), ("as in R", 1e4)])
def test_each_reading_has_its_button(open_page, button, variance):
    page = open_page("inverse_cdf", target="theta ~ dnorm(0.5, 100)", n=10)
    assert page.scene is None
    page.press(button)
    assert page.run.target.variance == pytest.approx(variance)


def test_a_box_keeps_the_line_breaks_of_a_link(open_page):
    page = open_page("inverse_cdf", target="mu = 5 # mean\nexp(-(x - mu)^2)", n=10)
    (box,) = (item for item in page.form if getattr(item, "label", "") == "Target f")
    page.enter("target", box.text.replace("5", "7"))
    assert "\n" not in box.text
    assert page.run.target.mean == pytest.approx(7)


@pytest.mark.parametrize(("text", "said"), [("1e-308", "too small"), ("-2e400", "too large")])
def test_an_extreme_number_is_called_one(open_page, text, said):
    assert said in open_page("box_muller", mean=text).errors[0]
