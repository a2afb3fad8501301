"""Picking a discrete target leaves a continuous proposal behind. One click mends that."""

import pytest

POISSON = {"target": "Poisson(4)", "proposal": "Normal(0, 1)"}
BAYES = {"likelihood": "Binomial(theta, 0.5)", "prior": "Poisson(10)", "data": "4, 5"}


@pytest.mark.parametrize(
    ("route", "link"),
    [
        ("accept_reject", POISSON | {"M": 0.1}),
        ("squeezed_rejection", POISSON),
        ("importance_sampling", POISSON),
        ("sir", POISSON),
        ("sir", {"target": "Normal(0, 1)", "proposal": "Poisson(4)"}),
        ("sir", BAYES | {"proposal": "Normal(0, 1)"}),
        ("compare_estimators", {"target": "Poisson(4)", "repeats": 10}),
    ],
)
def test_the_fix_gives_a_sound_run(open_page, route, link):
    page = open_page(route, **link)
    assert "has no meaning" in page.errors[0]
    page.press("fix-0")
    assert page.codes == set()
