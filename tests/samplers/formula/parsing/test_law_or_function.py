"""Texts that name laws, and support clauses."""

import math

import pytest

from samplers.formula import number_of, parse, read_tree
from samplers.formula.tree import Law, On, Product, Table, has_law, walk


def laws_in(text):
    laws = (node for node in walk(read_tree(text)) if isinstance(node, Law))
    return [(law.name, *map(number_of, law.arguments)) for law in laws]


@pytest.mark.parametrize(
    ("texts", "law"),
    [
        (["N(0,1)", "Normal(0, 1)", "X ~ N(0, 1)", r"\mathcal{N}(0, 1)"], ("normal", 0, 1)),
        (["Exp(2)", "exp(2)", "Exponential(2)", "3 - Exp(2)/4"], ("exponential", 2)),
        (["beta(2, 4)", "Beta(2,4)", "BETA(2, 4)"], ("beta", 2, 4)),
        (["gamma(2,5)", "Gamma(2, 5)", "exp(-1) Gamma(2, 5)"], ("gamma", 2, 5)),
        (["U(0,1)", "U[0, 1]", "Unif(0, 1)", "uniform(0, 1)"], ("uniform", 0, 1)),
        (["t(5)", "Student t(5)", "StudentT(5)", "student_t(5)", "t(10/2)"], ("student_t", 5)),
        (["Chi2(3)", "χ²(3)", "chi-square(3)", "ChiSquare(3)", "chisq(3)"], ("chi_square", 3)),
        (["Bin(10, 1/4)", "Binomial(10, .25)", "binom(10, 0.25)"], ("binomial", 10, 0.25)),
        (["LogNormal(0, 1)", "log-normal(0, 1)"], ("lognormal", 0, 1)),
        (["VonMises(0, 2)", "von Mises(0, 2)"], ("von_mises", 0, 2)),
        (["DiscreteUniform(1, 6)", "discrete uniform(1, 6)"], ("discrete_uniform", 1, 6)),
        (["Cauchy"], ("cauchy",)),
    ],
)
def test_names_of_laws(texts, law):
    for text in texts:
        assert laws_in(text) == [law], text


@pytest.mark.parametrize(
    "text",
    ["exp(-x)", "EXP(-X)", "x^2/gamma(3)", "exp(-t^2)", "exp(t)", "t^2/beta(2, 4)", "t(1-t)"],
)
def test_the_same_names_as_functions(text):
    assert not has_law(read_tree(text))


def test_a_mixture_keeps_its_weights():
    terms = read_tree("1/3 Normal(-3, 2) + 2/3 exp(5)").terms
    assert [number_of(term.factors[0]) for term in terms] == [1 / 3, 2 / 3]
    assert [term.factors[1].name for term in terms] == ["normal", "exponential"]


def test_a_bracketed_scale_stays_apart_from_the_weight():
    assert isinstance(read_tree("1/2 (2*t(5))").factors[1], Product)


def test_named_arguments():
    named = read_tree("N(μ=1, σ²=4)").named
    assert [(key, number_of(value)) for key, value in named] == [("mu", 1), ("var", 4)]


@pytest.mark.parametrize(
    ("text", "entries"),
    [("Table(-1: 0.2, 5: 4/5)", [(-1, 0.2), (5, 0.8)]), ("Table(.2, .8)", [(0, 0.2), (1, 0.8)])],
)
def test_tables(text, entries):
    table = read_tree(text)
    assert isinstance(table, Table)
    assert [(number_of(x), number_of(p)) for x, p in table.entries] == entries


@pytest.mark.parametrize(
    ("clause", "ends", "strict", "integers"),
    [
        (" on (1, inf)", (1, math.inf), (False, False), False),
        (" for x > 1", (1, math.inf), (True, False), False),
        (", 0 <= x < 2pi", (0, 2 * math.pi), (False, True), False),
        (" on 0..10", (0, 10), (False, False), True),
        (" on -inf..3", (-math.inf, 3), (False, False), True),
        (" on integers", (-math.inf, math.inf), (False, False), True),
        (", x = 1, 2, 3, ...", (1, math.inf), (False, False), True),
        (" for x in {0, 1, ..., 9}", (0, 9), (False, False), True),
    ],
)
@pytest.mark.parametrize("body", ["Poisson(3)", "2^(-x)"])
def test_support_clauses(body, clause, ends, strict, integers):
    on = read_tree(body + clause)
    assert isinstance(on, On)
    assert (number_of(on.low), number_of(on.high)) == ends
    assert (on.text, on.strict, on.integers) == (body, strict, integers)


@pytest.mark.parametrize(
    ("text", "parameters", "value"),
    [("c for x > 0", {"c": 1}, 1), ("y = t^2 on (0, 5)", {}, 9), ("k/n, k = 1..9", {"n": 1}, 3)],
)
def test_the_body_alone_keeps_its_variable(text, parameters, value):
    body = parse(read_tree(text).text)
    assert (body.parameters, body.scalar(3)) == (parameters, value)


def test_a_formula_is_zero_outside_its_clause():
    assert list(parse("x on 1..3").values([0, 1, 1.5, 3, 4])) == [0, 1, 0, 3, 0]


def test_mass_functions_are_recognised():
    for text in ("dpois(x, 3)", "(dpois(x, 3) + x geom.pmf(x, 0.5))/2", "dbinom(x, 9, .5)(x > 0)"):
        assert parse(text).on_integers, text
    for text in ("dpois(3, x)", "dpois(x, 3) + dnorm(x)", "dpois(floor(x), 3)", "2^x/x!"):
        assert not parse(text).on_integers, text
