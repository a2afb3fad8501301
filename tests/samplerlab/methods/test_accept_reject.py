"""The worked examples of accept–reject, against closed forms and quadrature."""

import numpy as np
import pytest

from samplerlab.scene.layers import Points


@pytest.mark.parametrize(
    ("example", "smallest_M", "rate", "mean", "variance"),
    [
        ("beta24-box", 135 / 64, 1 / 2.2, 1 / 3, 2 / 63),
        ("beta35-box", 560 / 243, 0.433929, 3 / 8, 15 / 576),
        ("beta-box", 2.669744, 0.374568, 0.3, 0.021),
        ("beta-beta", 1.671808, 0.598155, 0.3, 0.021),
        ("binomial-geometric", 2.373047, 0.421399, 2.5, 1.875),
        ("trig-normal", 8.851531, 0.727032, 0, 0.896662),
        ("trig-cover", 10.940306, 0.538773, 0, 0.827342),
        ("von-mises", 2 * np.pi * np.e**2, 14.323057 / (2 * np.pi * np.e**2), np.pi, 0.764462),
        ("chisq3-exponential", 1.257317, 0.795345, 3, 6),
        ("gamma-rejection", 1.030531, 0.970373, 3.785714, 2.704082),
        ("normal-cauchy", 1.520347, 1 / 1.520347, 0, 1),
    ],
)
def test_sound_examples(open_page, example, smallest_M, rate, mean, variance):
    page = open_page("accept_reject", example=example)
    assert page.codes == set()
    assert float(page.figures["Smallest valid M"].exact) == pytest.approx(smallest_M, rel=2e-6)
    for label, right in (("Acceptance rate", rate), ("Mean", mean), ("Variance", variance)):
        figure = page.figures[label]
        assert figure.exact == pytest.approx(right, rel=2e-6, abs=1e-9)
        assert abs(figure.simulated - right) < 4 * figure.error


@pytest.mark.parametrize(
    ("example", "code"),
    [
        ("envelope-too-low", "envelope-too-low"),
        ("trig-normal-low", "envelope-too-low"),
        ("chisq3-normal", "unbounded-ratio"),
        ("normal-exponential", "support-not-covered"),
    ],
)
def test_a_mistake_runs_and_its_fix_mends_it(open_page, example, code):
    page = open_page("accept_reject", example=example)
    assert page.codes == {code}
    assert any("real law" in layer.name for layer in page.scene.panels[1].layers)
    fix = {k: "auto" if v is None else v for k, v in page.run.findings[0].fix.arguments.items()}
    assert open_page("accept_reject", example=example, **fix).codes == set()


def test_the_law_of_a_low_envelope(open_page):
    low = open_page("accept_reject", example="envelope-too-low").run.law
    assert low.mean == pytest.approx(0.289465, abs=1e-6)
    wavy = open_page("accept_reject", example="trig-normal-low").run.law
    assert wavy.variance == pytest.approx(0.954979, abs=1e-6)


def test_n_can_count_accepted_draws(open_page):
    assert open_page("accept_reject", example="beta35-box").run.samples.size == 1000
    costly = open_page("accept_reject", example="beta35-box", M=5000)
    assert "expected number of tries" in costly.errors[0]


def test_accepted_points_are_drawn_under_f_and_rejected_ones_over_it(open_page):
    page = open_page("accept_reject", example="trig-normal")
    for cloud in [layer for layer in page.scene.panels[0].layers if isinstance(layer, Points)]:
        x, y = cloud.x[cloud.where], cloud.y[cloud.where]
        under = y <= (1 + np.cos(x) ** 2 + 2 * np.sin(2 * x) ** 2) * np.exp(-(x**2) / 2)
        assert x.size > 100
        assert np.all(under == (cloud.name == "accepted"))


@pytest.mark.parametrize(
    "target", ["x^249 exp(-0.9(x + 1/x)) on (0, inf)", "x^1800 (1-x)^1200 on (0, 1)"]
)
def test_a_target_beyond_the_range_of_floats_is_drawn(open_page, target):
    page = open_page("accept_reject", target=target, proposal=target)
    assert page.run.acceptance_rate == 1
    assert 0 < page.scene.panels[0].y.range[1] < 100


def test_moments_that_do_not_exist_are_said_not_to(open_page):
    page = open_page("accept_reject", target="1/(1+x^2)", proposal="Cauchy(0, 2)")
    assert page.figures["Mean"].exact == page.figures["Variance"].exact == "does not exist"
    assert not page.figures["Mean"].error


@pytest.mark.parametrize(("M", "count"), [(5000, "accepted"), (1e7, "tries")])
def test_too_many_tries_have_a_way_out(open_page, M, count):
    page = open_page("accept_reject", example="beta35-box", M=M)
    page.press("fix-0")
    assert (page.errors, page.page.fields["count"][1]) == ([], count)
