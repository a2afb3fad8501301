import pytest

COLLAPSE = {"low-acceptance", "weights-collapse"}


@pytest.mark.parametrize(
    ("example", "d", "sd", "codes"),
    [
        ("dimensions-collapse", 100, 1.3, COLLAPSE),
        ("dimensions-few", 5, 1.3, set()),
        ("dimensions-ess", 100, 2, COLLAPSE),
        ("dimensions-0234", 100, 1.05, set()),
    ],
)
def test_examples(open_page, example, d, sd, codes):
    page = open_page("high_dimensions", example=example)
    assert page.scene.steps == d
    assert page.figures["Rejection keeps"].exact * sd**d == pytest.approx(1)
    assert page.figures["Weights' ESS/n"].exact ** (-2 / d) == pytest.approx(
        sd**4 / (2 * sd**2 - 1)
    )
    for label in ("Walk accepts", "Walk's ESS/n"):
        figure = page.figures[label]
        assert abs(figure.simulated - figure.exact) < 4 * figure.error
    assert page.codes == codes
