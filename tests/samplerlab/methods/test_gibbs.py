import numpy as np
import pytest
from scipy import stats

from samplerlab.scene.layers import Contours


def test_the_normal_has_its_exact_figures_beside_the_observed(open_page):
    page = open_page("gibbs", example="gibbs-normal")
    assert [figure.exact for figure in page.scene.figures] == pytest.approx([0.64, 0, 0, 1, 1, 0.8])
    assert all(abs(f.simulated - f.exact) < 4 * f.error for f in page.scene.figures)
    assert page.codes == set()


def test_the_crawl(open_page):
    page = open_page("gibbs", example="gibbs-crawl")
    assert page.figures["ESS of x"].exact == pytest.approx(1000 * 0.0199 / 1.9801, abs=0.05)
    assert page.codes == {"poor-mixing"}


@pytest.mark.parametrize(
    ("example", "label", "exact", "codes"),
    [
        ("gibbs-random-scan", "Lag-1 corr. of x", 0.73, set()),
        ("gibbs-posterior", "Mean of x", 61.1 / 12, set()),
        ("gibbs-ring", "Variance of x", (9 + 3 * 0.16) / 2, set()),
        ("gibbs-beta-binomial", "Lag-1 corr. of x", 8 / 11, set()),
        ("gibbs-poisson-gamma", "Variance of x", 4, set()),
        ("gibbs-two-counts", "Variance of x", 2.4, set()),
        ("gibbs-typed", "Mean of x", 1.86, {"poor-mixing"}),
        ("gibbs-modes", "Variance of y", 17, {"missed-mode"}),
    ],
)
def test_examples(open_page, example, label, exact, codes):
    page = open_page("gibbs", example=example)
    assert page.figures[label].exact == pytest.approx(exact, abs=1e-3)
    assert page.codes == codes


def test_a_typed_log_density_with_a_letter_a_window_and_a_start(open_page):
    link = {"target.log": "true", "target.k": 2, "target.window": "0, 3, -3, 3", "start": "1, 2"}
    page = open_page("gibbs", target="-k x^2 - y^2", n=100, **link)
    assert page.figures["Variance of x"].exact == 0.25
    assert page.run.chain.start == 1 + 2j
    assert page.codes == {"window-misses-mass"}


def test_a_link_can_set_one_parameter_of_a_named_target(open_page):
    page = open_page("gibbs", target="Normal", n=20, **{"target.rho": 0.3})
    assert page.figures["Correlation"].exact == 0.3


def test_missing_and_unknown_moments_are_told_apart(open_page):
    cauchy = open_page("gibbs", target="(1 + x^2 + y^2)^(-1.5)", n=20)
    assert cauchy.figures["Mean of x"].exact == "does not exist"
    assert "outside the picture" in cauchy.scene.notes[0]
    unknown = open_page("gibbs", target="exp(-x^2) / (1 + y^2)^0.55", n=20)
    assert unknown.figures["Mean of x"].exact == "unknown"


def test_the_contour_of_a_flat_target_is_its_edge(open_page):
    layer = open_page("gibbs", target="(x^2 + y^2 < 1)", n=10).scene.panels[0].layers[0]
    assert isinstance(layer, Contours)
    assert ((layer.z > 1) == (np.hypot(layer.x, layer.y[:, None]) < 1)).all()


@pytest.mark.parametrize(
    ("link", "words"),
    [
        ({"target": "exp(-x^2)"}, "does not fall off"),
        ({"target": "Normal(rho=1)"}, "rho must be at most"),
        ({"target": "Posterior", "start": "5, -1"}, "cannot start"),
        ({"target": "Normal", "target.rho": 2}, "rho must be at most"),
        ({"start": "1"}, "2 numbers"),
    ],
)
def test_a_refusal_names_its_cause(open_page, link, words):
    (error,) = open_page("gibbs", **link).errors
    assert words in error


def test_a_chain_that_missed_a_mode_gets_no_error_bars(open_page):
    page = open_page("gibbs", example="gibbs-modes")
    assert {figure.error for figure in page.scene.figures} == {None}


def test_a_count_is_drawn_as_bars_beside_its_exact_probabilities(open_page):
    page = open_page("gibbs", example="gibbs-beta-binomial")
    moves, of_x, of_y = page.scene.panels
    bars, truth = of_x.layers
    assert (bars.edges[:18] == np.arange(18) - 0.5).all()
    assert truth.y == pytest.approx(stats.betabinom.pmf(np.arange(17), 16, 2, 4))
    assert (of_x.y.title, of_y.y.title) == ("probability", "density")
    (conditional,) = (layer for layer in moves.layers if layer.name == "conditional")
    assert np.abs(conditional.x[0] - conditional.x[0].round()) == pytest.approx(0.3)
    assert "Binomial(n 16" in page.scene.story.cases[0].text


def test_the_reading_of_a_count_is_said_and_can_be_overruled(open_page):
    page = open_page("gibbs", target="choose(4, x) (0 <= x <= 4) exp(-y^2)", n=20)
    assert page.figures["Variance of x"].exact == 1
    assert "x is taken as a whole number" in page.scene.notes[0]
    page.enter("target.discrete", "false")
    assert (page.run.samples[:, 0] % 1).all()
    page.enter("target.discrete", "true")
    assert not (page.run.samples % 1).any()


def test_the_gradient_pages_refuse_a_count(open_page):
    assert "no slope" in open_page("hamiltonian", target="PoissonGamma").errors[0]
    page = open_page("compare_chains", target="PoissonGamma", second="nuts", n=20)
    page.press("Use Gibbs")
    assert page.run.second.method == "gibbs"


def test_a_z_is_pointed_out_until_it_is_given_a_value(open_page):
    page = open_page("gibbs", target="exp(-x^2 - y^2 - z^2)", n=100)
    assert page.codes == {"unsampled-variable"}
    page.change({"target.z": "2"})
    assert page.codes == set()


def test_a_letter_that_ends_a_list_has_a_slider(open_page):
    page = open_page("gibbs", target="exp(-y^2), x = 0, 1, ..., n", n=20, **{"target.n": 4})
    assert page.figures["Mean of x"].exact == 2
