"""Letters inside named laws, and formulas that can only be mass functions."""

import pytest

from samplers import InputError, density
from samplers.densities.sources.dispatch import letter_values


def test_a_letter_in_a_named_law_stands_for_a_number():
    text = "w Normal(-mu, 1) + (1 - w) Normal(mu, 1) on (-inf, 10 + mu)"
    assert list(letter_values(text)) == ["w", "mu"]
    assert density(text, parameters={"w": 0.25, "mu": 2}).mean == pytest.approx(1)
    assert density("Exponential(lambda)", parameters={"lambda": 4}).mean == 0.25


def test_x_is_no_parameter_of_a_named_law():
    with pytest.raises(InputError):
        density("x Normal(0, 1)")


def test_a_formula_made_of_mass_functions_is_on_the_integers():
    law = density("0.5 dpois(x, 3) + 0.5 dbinom(x, 10, 0.5)")
    assert law.discrete
    assert law.mean == pytest.approx(4)


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("F(dfnum=3, dfden=5)", "F(3, 5)"),
        ("Fisher(df2=5, df1=3)", "F(3, 5)"),
        ("NB(3, 0.25)", "NegativeBinomial(3, 0.25)"),
        ("nbinom(size=3, mu=9)", "NegativeBinomial(3, 0.25)"),
        ("Inv-Gamma(alpha=3, beta=2)", "InverseGamma(3, 2)"),
        ("gumbel_r(loc=1, scale=2)", "Gumbel(1, 2)"),
        ("logis(1, 2)", "Logistic(1, 2)"),
    ],
)
def test_spellings_from_textbooks_r_scipy_and_numpy(text, same):
    assert density(text).text == same
