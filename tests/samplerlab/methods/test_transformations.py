import pytest

ROUTE = "transformations"


@pytest.mark.parametrize(
    ("link", "exact"),
    [
        ({"example": "gamma-from-logs"}, {"Mean": 6, "Variance": 12}),
        ({"example": "chi-square-from-logs"}, {"Mean": 6, "Variance": 12}),
        ({"example": "beta-from-logs"}, {"Mean": 0.285714, "Variance": 0.0255102}),
        ({"example": "chi-square"}, {"Mean": 3, "Variance": 6, "P(X ≤ 3)": 0.608375}),
        ({"example": "chi-square", "df": 1}, {"P(X ≤ 1)": 0.682689}),
        ({"example": "student-t"}, {"Variance": 5 / 3, "97.5% point": 2.570582}),
        ({"example": "binomial-sum"}, {"Mean": 6, "Variance": 2.4, "P(X = 6)": 0.250823}),
        ({"example": "poisson-arrivals"}, {"Mean": 4, "Uniforms per draw": 5}),
        (
            {"example": "mixture-direct"},
            {"Mean": 7 / 3, "Variance": 18.222222, "P(X ≤ 1)": 0.340917},
        ),
        ({"example": "mvn-cholesky"}, {"Variance Σ₁₁": 4, "Covariance Σ₁₂": 2, "Variance Σ₂₂": 3}),
    ],
)
def test_right_values(open_page, link, exact):
    page = open_page(ROUTE, **link)
    assert not page.codes
    for label, value in exact.items():
        row = page.figures[label]
        assert row.exact == pytest.approx(value, rel=2e-6)
        assert abs(row.simulated - value) < 4 * row.error


@pytest.mark.parametrize(
    ("example", "code"),
    [
        ("student-t-no-root", "wrong-law"),
        ("binomial-library-call", "nothing-shown"),
        ("poisson-underflow", "underflow"),
    ],
)
def test_mistakes(open_page, example, code):
    assert open_page(ROUTE, example=example).codes == {code}


def test_the_factor_is_shown(open_page):
    assert open_page(ROUTE, example="mvn-cholesky").scene.notes[0] == "L = [2, 0; 1, 1.414214]."


@pytest.mark.parametrize(
    ("link", "advice"),
    [
        ({"example": "gamma-from-logs", "shape": 2.5}, "inverse CDF"),
        ({"example": "chi-square-from-logs", "df": 5}, "even number"),
        ({"example": "mvn-cholesky", "covariance": "4, 4; 4, 3"}, "not positive definite"),
    ],
)
def test_a_refusal_says_what_to_use_and_its_button_mends_it(open_page, link, advice):
    page = open_page(ROUTE, **link)
    assert advice in page.errors[0]
    page.press("fix-0")
    assert not page.codes


@pytest.mark.parametrize(("recipe", "mean"), [("binomial", 6), ("chi-square-logs", 6)])
def test_another_recipe_is_not_spoilt_by_the_last_ones_settings(open_page, recipe, mean):
    page = open_page("transformations", example="student-t-no-root")
    page.enter("recipe", recipe)
    assert (page.run.target.mean, page.codes) == (pytest.approx(mean), set())
