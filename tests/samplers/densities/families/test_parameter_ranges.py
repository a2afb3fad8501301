"""Every number in a law can be tuned, and the tuned law's text reads back."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from samplers.core.findings import InputError
from samplers.densities.notation import number_text
from samplers.densities.sources.dispatch import density
from samplers.formula import parse_number

TEXTS = [
    "Uniform(0, 2pi)",
    "Normal(116, var=14)",
    "Normal(0, 1e-6)",
    "Exponential(scale=1e6)",
    "Gamma(4, 10)",
    "Beta(1801, 1201)",
    "ChiSquare(3)",
    "t(5, scale=2)",
    "StudentT(1/3)",
    "Cauchy",
    "Laplace(1, rate=2)",
    "LogNormal(0, 1)",
    "Weibull(2, 3)",
    "Pareto(3)",
    "Logistic(1, sd=2)",
    "Gumbel",
    "F(3, 5)",
    "InvGamma(3, 2)",
    "Rayleigh(2)",
    "NegBin(3, 0.4)",
    "Triangular(0, 0, 1)",
    "VonMises(pi, 2)",
    "Bernoulli(0.001)",
    "Binomial(10, 1/4)",
    "Geometric(0.25)",
    "Poisson(1000)",
    "DiscreteUniform(6)",
    "Table(-1: 0.2, 2: 0.5, 5: 0.3)",
    "Table(1, 2, 3)",
    "2.5 + Exponential(1)",
    "-Exp(1)",
    "3 - 2*t(5)",
    "3 + Poisson(2)",
    "Exp(1) on (1, inf)",
    "Normal(0, 1) on (-1, 2)",
    "Beta(2, 4) for x < 0.5",
    "Poisson(4) on (1, 6)",
    "1/3 Normal(-3, 2) + 2/3 Normal(5, 2)",
    "0.2 (1 - 2*Exp(1)) + 0.3 (0 + 3*t(4)) + 0.5 U(0, 1) on (-5, 5)",
    "0 + 2*(0.5 N(0, 1) + 0.5 N(3, 1))",
    "Beta(0.5, 0.5) on (0.999, 1)",
    "1 + 2*(2 Gamma(2) + 3 (-Gamma(3)))",
]


@pytest.mark.parametrize("text", TEXTS)
def test_both_ends_of_every_slider_give_a_law_whose_text_reads_back(text):
    law = density(text)
    names = [parameter.name for parameter in law.parameters]
    assert len(set(names)) == len(names) > 0
    assert density(law.text) == law
    for parameter in law.parameters:
        assert re.fullmatch(r"[a-z][a-z0-9_]*", parameter.name)
        assert parameter.low <= parameter.value <= parameter.high
        assert parameter.low < parameter.high
        for end in (parameter.low, parameter.high):
            moved = law.with_parameters(**{parameter.name: end})
            again = density(moved.text)
            assert (again, hash(again), again.parameters) == (moved, hash(moved), moved.parameters)
            assert {p.name: p.value for p in again.parameters}[parameter.name] == end
            assert [p.name for p in again.parameters] == names


@pytest.mark.parametrize("text", ["Normal(-3, 2)", "Gamma(4, 10)", "U(0, 1)", "Binomial(10, 0.3)"])
def test_dragging_a_slider_leaves_its_range_alone(text):
    law = density(text)
    for i, before in enumerate(law.parameters):
        for end in (before.low, before.high):
            after = law.with_parameters(**{before.name: end}).parameters[i]
            assert (after.low, after.high) == (before.low, before.high)


def test_the_spelling_survives_a_slider():
    assert density("Gamma(2, scale=3)").with_parameters(scale=4).text == "Gamma(2, scale=4)"


def test_other_weights_make_room():
    law = density("0.2 N(0, 1) + 0.2 N(3, 1) + 0.6 N(6, 1)")
    everything = {p.name: p.value for p in law.parameters} | {"weight_1": 0.6, "mean_2": 4}
    moved = law.with_parameters(**everything)
    assert moved.text == "0.6 Normal(0, 1) + 0.1 Normal(4, 1) + 0.3 Normal(6, 1)"
    with pytest.raises(InputError, match="add up to 1"):
        law.with_parameters(weight_1=1.5)


def test_bad_changes_are_refused():
    with pytest.raises(InputError, match="sd must be above 0"):
        density("Normal(0, 1)").with_parameters(sd=0)
    with pytest.raises(TypeError, match="rate"):
        density("Normal(0, 1)").with_parameters(rate=1)


@settings(derandomize=True, deadline=None, max_examples=150)
@given(
    st.floats(1e-290, 1e290)
    | st.floats(-1e290, -1e-290)
    | st.fractions(-9, 9, max_denominator=12).map(float)
)
def test_numbers_read_back_exactly(value):
    assert parse_number(number_text(value)) == value
