import math

import pytest

ROUTE = "box_muller"


def test_the_first_pair_is_quoted(open_page):
    page = open_page(ROUTE, example="box-muller")
    assert "(1.177410, 1.177410)" in page.scene.notes[0]
    assert page.figures["Correlation"].exact == 0
    assert not page.codes


def test_a_uniform_of_zero(open_page):
    assert "(8.652161, 0" in open_page(ROUTE, first="0, 0").scene.notes[0]


@pytest.mark.parametrize(
    ("example", "label", "exact"),
    [
        ("normal-affine", "Mean", 5),
        ("normal-affine", "Variance", 4),
        ("box-muller-polar", "Acceptance rate", math.pi / 4),
    ],
)
def test_right_values(open_page, example, label, exact):
    row = open_page(ROUTE, example=example).figures[label]
    assert row.exact == exact
    assert abs(row.simulated - exact) < 4 * row.error
