"""The worked examples of the bootstrap, and its data control."""

import math

import numpy as np
import pytest

from samplerlab.scene.layers import Shapes


def test_the_maximum_shows_both_biases(open_page):
    page = open_page("bootstrap", example="bootstrap-max")
    bias = page.figures["Bias"]
    assert page.scene.columns == ("From the data", "True")
    assert page.figures["Exact bootstrap bias"].cells().simulated == "−0.90944"
    assert abs(bias.simulated + 0.90944) < 4 * page.run.monte_carlo_errors["bias"]
    assert bias.error is None, "the noise of resampling is no measure of the way to the truth"
    assert bias.exact == pytest.approx(-10 / 6)
    assert page.codes == {"bootstrap-inconsistent"}


def test_why_the_biases_differ(open_page):
    page = open_page("bootstrap", example="bootstrap-max-drawn", view="bias")
    assert page.figures["Its share of the true bias"].exact == pytest.approx(0.491434, abs=1e-6)
    assert page.figures["Resamples that repeat the extreme"].exact == pytest.approx(1 - 0.9**10)
    assert page.figures["Unbiased estimate"].simulated == pytest.approx(1.1 * page.run.data.max())


def test_the_mean(open_page):
    page = open_page("bootstrap", example="bootstrap-mean")
    assert page.codes == set()
    assert page.figures["Standard error"].exact == pytest.approx(math.sqrt(2 / 30))
    assert float(page.figures["Exact bootstrap SE"].simulated) == pytest.approx(
        page.run.data.std() / math.sqrt(30), rel=1e-5
    )


def test_the_cauchy_mean(open_page):
    page = open_page("bootstrap", example="bootstrap-cauchy")
    assert page.codes == {"infinite-variance"}
    assert page.figures["Standard error"].exact == "does not exist"


def test_the_resample_drawn_is_the_one_counted(open_page):
    page = open_page("bootstrap", example="bootstrap-mean", size=150)
    (dots,) = (layer for layer in page.scene.panels[0].layers if isinstance(layer, Shapes))
    assert dots.at[-1] == 1999
    np.testing.assert_allclose(dots.x.mean(axis=1), page.run.replicates[dots.at])


def test_equal_values(open_page):
    page = open_page("bootstrap", data="0.1 " * 10)
    assert page.figures["Standard error"].simulated == 0
    assert page.figures["BCa"].simulated == "undefined"


def test_an_ambiguous_paste_is_settled_with_a_button(open_page):
    page = open_page("bootstrap", data="1,5\n2,5\n3,25")
    assert "one number or several" in page.errors[0]
    page.press("decimal commas")
    assert page.run.data.tolist() == [1.5, 2.5, 3.25]


def test_without_a_law_nothing_is_called_true_or_exact(open_page):
    page = open_page("bootstrap", data="1, 2, 4, 7, 9", statistic="max")
    assert page.scene.columns == ("These resamples", "∞ resamples")
    assert page.figures["Bias"].exact == pytest.approx(-0.90944)


def test_a_true_figure_that_is_simulated_says_so(open_page):
    page = open_page("bootstrap", law="Normal(0, 1)", size=30, statistic="sd")
    value, error = map(float, page.figures["Standard error"].exact.split(" ± "))
    c4 = math.sqrt(2 / 29) * math.gamma(15) / math.gamma(14.5)
    assert abs(value - math.sqrt(1 - c4**2)) < 4 * error + 0.0005
    assert "fresh samples" in page.scene.notes[-1]


def test_a_value_that_rules_the_data_is_pointed_out(open_page):
    data = ", ".join(map(str, range(20)))
    assert not open_page("bootstrap", data=data).scene.notes
    assert "one value makes 95%" in open_page("bootstrap", data=data + ", 1e6").scene.notes[0]


def test_a_median_without_a_standard_error_says_so(open_page):
    page = open_page("bootstrap", law="Cauchy(0, 1)", statistic="median", size=4)
    assert page.figures["Bias"].exact == 0
    assert "has no standard error" in page.scene.notes[0]


@pytest.mark.parametrize(("statistic", "side"), [("max", 1), ("min", -1)])
def test_no_bar_shows_an_error_that_an_extreme_cannot_make(open_page, statistic, side):
    page = open_page("bootstrap", example="bootstrap-max-drawn", statistic=statistic)
    bars, true = page.scene.panels[3].layers
    assert np.max(side * true.x[true.y > 0]) < 1e-6
    filled = np.flatnonzero(np.histogram(bars.values, bars.edges)[0])
    assert np.max(side * bars.edges[[*filled, *filled + 1]]) < 1e-6


def test_the_law_schools(open_page):
    page = open_page("bootstrap", example="bootstrap-correlation")
    error = page.figures["Standard error"]
    assert page.figures["Estimate"].cells().simulated == "0.776374"
    assert abs(error.simulated - 0.1336) < 4 * error.error
    assert page.codes == set()
    assert any("Efron and Tibshirani" in getattr(item, "text", "") for item in page.form)
    assert "passes 1" in page.scene.notes[0]


def test_the_scatter_shows_the_resample_that_is_counted(open_page):
    page = open_page("bootstrap", example="bootstrap-slope", n=20)
    *_, once, twice, more, _, line = page.scene.panels[0].layers
    copies = np.array([np.bincount(picks, minlength=15) for picks in page.run.picks])
    shown = sum(k * np.isfinite(dots.y) for k, dots in enumerate((once, twice, more), 1))
    np.testing.assert_array_equal(shown, np.minimum(copies, 3))
    fitted = np.polyval(np.polyfit(*page.run.data[:, page.run.picks[7]], 1), line.x)
    np.testing.assert_allclose([end[7] for end in line.y], fitted)


def test_a_difference_says_that_the_rows_are_pairs(open_page):
    page = open_page("bootstrap", example="bootstrap-paired")
    assert page.figures["Estimate"].cells().simulated == "1.58"
    assert "treated as a pair" in page.scene.notes[0]
    assert "0.806" in page.scene.notes[0]


def test_a_statistic_of_pairs_finds_data_that_suit_it(open_page):
    page = open_page("bootstrap")
    page.enter("statistic", "correlation")
    assert page.run.size == 15
    page = open_page("bootstrap", example="bootstrap-max", statistic="slope")
    assert "two columns" in page.errors[0]
    page.press("law schools")
    page.enter("column", "GPA")
    assert page.run.data[:, 0].tolist() == [3.39, 576]


def test_two_of_three_columns_are_picked_and_swapped(open_page):
    page = open_page("bootstrap", statistic="ratio", data="a,b,c\n4,2,9\n1,,8\n6,3,7\n2,5,5", n=20)
    assert "3 columns" in page.errors[0]
    page.enter("column", "c")
    page.enter("second_column", "b")
    assert page.run.data.tolist() == [[9, 7, 5], [2, 3, 5]]
    page.enter("column", "b")
    assert page.run.data.tolist() == [[2, 3, 5], [9, 7, 5]]


def test_a_resample_with_no_slope_is_told_and_not_counted(open_page):
    page = open_page("bootstrap", statistic="slope", data="x,y\n1,2\n2,5\n4,6", n=50)
    lost = np.isnan(page.run.replicates)
    assert lost.any()
    np.testing.assert_array_equal(page.scene.story.case, lost)
    np.testing.assert_array_equal(page.scene.panels[1].layers[0].where, ~lost)
