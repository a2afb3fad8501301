import pytest

from samplerlab.examples import examples_of

ROUTE = "inverse_cdf"


@pytest.mark.parametrize(
    ("example", "exact"),
    [
        ("exp-inverse", {"Mean": 1, "Variance": 1}),
        ("cauchy-inverse", {"25% point": -1, "90% point": 3.077684}),
        ("triangular", {"Mean": 0, "Variance": 1 / 6}),
        ("normal-rational", {"Mean": 0, "Variance": 1}),
        ("numerical-inverse", {"Variance": 0.896662}),
        ("far-tail-inverse", {"Mean": 10.098068}),
        ("bernoulli", {"Mean": 0.3, "Variance": 0.21}),
        ("discrete-uniform", {"Mean": 3.5, "Variance": 35 / 12}),
        ("binomial-table", {"x ≤ 0": 81 / 4096, "x ≤ 1": 621 / 4096, "x ≤ 3": 3471 / 4096}),
        ("binomial-inverse", {"Mean": 3, "Variance": 2.1, "Comparisons": 4}),
        ("poisson-inverse", {"Mean": 4, "Variance": 4, "Comparisons": 5}),
        ("poisson-large", {"Mean": 1000, "Comparisons": 1001}),
        ("table-inverse", {"Mean": 2.7, "Comparisons": 2.1}),
        ("poisson-stale-counter", {"Share that hangs": 0.946888}),
        ("binomial-from-one", {"Share that hangs": 0.0282475}),
        ("discrete-not-uniform", {"Mean of F(X)": 0.641897}),
    ],
)
def test_right_values(open_page, example, exact):
    page = open_page(ROUTE, example=example)
    for label, value in exact.items():
        row = page.figures[label]
        assert row.exact == pytest.approx(value, rel=2e-6)
        assert not row.error or abs(row.simulated - value) < 4 * row.error
    assert bool(page.codes) == bool(examples_of(ROUTE)[example].mistake)


@pytest.mark.parametrize("example", ["exp-rate-as-scale", "normal-misprinted"])
def test_a_mistake_draws_the_real_law(open_page, example):
    page = open_page(ROUTE, example=example)
    assert page.codes == {"wrong-law"}
    assert "real law" in [layer.name for layer in page.scene.panels[1].layers]


def test_the_cauchy_has_no_mean(open_page):
    assert open_page(ROUTE, example="cauchy-inverse").figures["Mean"].exact == "does not exist"


def test_the_error_of_the_rational_approximation(open_page):
    figures = open_page(ROUTE, example="normal-rational", view="detail").figures
    assert figures["Largest error"].simulated == "0.00281753"
    assert (figures["u = 0.975"].simulated, figures["u = 0.975"].exact) == (
        "−1.707504",
        "−1.959964",
    )


def test_numpy_is_compared_where_it_has_a_generator(open_page):
    assert "Mean, NumPy" in open_page(ROUTE, example="poisson-inverse", view="compare").figures
    typed = open_page(ROUTE, example="numerical-inverse", view="compare")
    assert "no generator" in typed.scene.notes[0]


def test_a_method_that_no_longer_suits_the_target_is_explained(open_page):
    page = open_page(ROUTE, example="normal-rational", target="Gamma(2, 1)")
    assert "needs a normal law" in page.errors[0]
    page.press("fix-0")
    assert page.run.method == "numerical"


@pytest.mark.parametrize("example", ["normal-misprinted", "poisson-stale-counter"])
def test_another_target_clears_a_method_and_a_mistake_that_do_not_suit_it(open_page, example):
    page = open_page("inverse_cdf", example=example)
    real = (page.run.law.variance / page.run.samples.size) ** 0.5
    assert page.figures["Mean"].error == pytest.approx(real)
    page.enter("target", "Gamma(2, 1")
    assert page.settings.read("mistake", "none") != "none"
    page.enter("target", "Gamma(2, 1)")
    assert (page.run.method, page.run.mistake, page.codes) == ("numerical", "none", set())
    assert open_page("inverse_cdf", **page.settings.link).run.mistake == "none"
    assert open_page("inverse_cdf", example=example, target="Gamma(2, 1)").errors
