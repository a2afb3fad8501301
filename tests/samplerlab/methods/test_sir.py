"""The worked examples of importance resampling, against quadrature and conjugacy."""

import pytest


@pytest.mark.parametrize(
    ("example", "expected"),
    [
        ("sir-angles", (6.271213, 0.00149147, 0.967207, 0.473518, 121.659)),
        ("sir-angles-19", (0.00311816, 0.0352868, 0.958206, 0.511715, 128.501)),
    ],
)
def test_angles(open_page, example, expected):
    page = open_page("sir", example=example)
    labels = ("Circular mean", "Resultant length", "P(below π)", "ESS")
    assert [page.figures[label].exact for label in labels] == pytest.approx(expected[1:], rel=1e-5)
    for label in (*labels[:3], "Ordinary mean"):
        figure = page.figures[label]
        assert abs(figure.simulated - figure.exact) < 4 * figure.error
    assert page.codes == set()
    assert "ordinary mean" in page.scene.notes[0]
    assert f"mode: {expected[0]:.6g}." in page.scene.notes[0]


def test_the_ordinary_mean_and_the_integral_of_the_angles(open_page):
    page = open_page("sir", example="sir-angles")
    assert page.figures["Ordinary mean"].exact == pytest.approx(3.312992, abs=1e-6)
    assert "∫ likelihood = 119.542." in page.scene.notes[0]


def test_the_mixture(open_page):
    page = open_page("sir", example="sir-mixture", resampling="systematic")
    assert page.codes == set()
    for label, right in (("Mean", 7 / 3), ("Variance", 18.222222)):
        figure = page.figures[label]
        assert figure.exact == pytest.approx(right)
        assert abs(figure.simulated - right) < 4 * figure.error


def test_a_vague_prior_and_its_fix(open_page):
    page = open_page("sir", example="sir-vague-prior")
    assert page.codes == {"weight-degeneracy"}
    assert page.figures["Mean"].exact == pytest.approx(48 / 12.01)
    mended = open_page("sir", example="sir-vague-prior", **page.run.findings[0].fix.arguments)
    assert mended.codes == set()


@pytest.mark.parametrize(
    ("target", "proposal"),
    [
        ("Poisson(40)", "Geometric(0.2)"),
        ("Beta(0.3, 0.3)", "box"),
        ("Binomial(9, 0.5)", "Bernoulli(0.5)"),
    ],
)
def test_a_poor_proposal_has_a_fix_that_mends_it(open_page, target, proposal):
    (finding,) = open_page("sir", target=target, proposal=proposal, m=1000).run.findings
    assert open_page("sir", target=target, m=1000, **finding.fix.arguments).codes == set()


def test_more_picks_than_the_draws_are_worth(open_page):
    assert "raise m, not n" in open_page("sir", example="sir-mixture", n=5000).scene.notes[0]
    assert not open_page("sir", example="sir-mixture").scene.notes


def test_the_posterior_is_hidden_until_the_prediction_is_made(open_page):
    panels = open_page("sir", example="sir-angles").scene.panels
    outcome = [
        one
        for panel in panels
        for one in panel.layers
        if one.name in ("posterior", "circular mean")
    ]
    assert [one.spoiler for one in outcome] == [True] * 3


def test_an_impossible_observation_is_named(open_page):
    page = open_page("sir", likelihood="Poisson(theta)", prior="Gamma(1, 1)", data="3, 1.5, 2")
    assert "observation 1.5 is 0" in page.errors[0]


def test_the_error_of_a_variance_allows_for_a_tail_that_was_missed(open_page):
    law = "0.999 Normal(0, 1) + 0.001 Normal(50, 0.01)"
    page = open_page("sir", target=law, proposal=law, m=1000)
    assert page.codes == {"too-few-draws"}
    figure = page.run.moments[1]
    assert abs(figure.simulated - figure.exact) < 4 * figure.error


def test_the_posterior_is_kept_for_one_visitor_only(open_page):
    page, other = (open_page("sir", example="sir-angles") for _ in range(2))
    first = page.run
    page.change({"m": "2000"})
    assert page.run.proposals.size == 2000
    assert page.run.target is first.target is not other.run.target
    assert "previous" not in page.page.script


def test_the_jeffreys_prior_for_counts(open_page):
    page = open_page("sir", example="sir-jeffreys")
    assert page.figures["Mean"].exact == pytest.approx(47.5 / 12)
    assert page.codes == set()
    assert "log evidence" not in page.figures
    assert any(r"\propto \frac{1}{\sqrt{\theta}}" in getattr(i, "text", "") for i in page.form)


@pytest.mark.parametrize("prior", ["flat", "Flat on (0, inf)", "1/theta", "1/x on (0, inf)"])
def test_an_improper_prior_asks_for_a_proposal_and_offers_one(open_page, prior):
    page = open_page("sir", prior=prior, likelihood="Poisson(theta)", data="3, 0, 5", m=500)
    assert "give a proposal" in page.errors[0]
    page.press("Propose from")
    assert page.figures["Mean"].exact == pytest.approx((8 if "/" in prior else 9) / 3)
