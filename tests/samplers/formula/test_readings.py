"""Every token is accounted for, every assumption is said, and a doubt is put as a question."""

import pickle

import numpy as np
import pytest
from scipy import special

from samplers import InputError, density, density_2d
from samplers.densities.integrand import integrand
from samplers.formula import parse

X = np.array([0.3, 0.8, 1.25, 2.5])
POSITIVE = (0, np.inf)


def refusal(text, read=density):
    with pytest.raises(InputError) as caught:
        read(text)
    return caught.value


@pytest.mark.parametrize(
    ("text", "support", "mean"),
    [
        ("mu = 5\nnp.exp(-(x-mu)**2/2)", None, 5),
        ("function(x){\nz <- x-3\nexp(-z^2/2)\n}", (-10, 10), 3),
        ("y <- exp(-x^2/2)", None, 0),
        ("e^{-x} K_0(2x)", POSITIVE, 0.2179956),
        ("J_0(2x)^2", (0, 5), 0.9924205),
        (r"e^{-2x} I_2(2\sqrt{x})", POSITIVE, 1.173371),
        (r"e^{-x}\Theta(x-1)", (1, np.inf), 2),
        ("x ~ dexp(2)", (0, 5), 0.499773),
        ("theta ~ dbeta(2, 3), 0 < theta < 0.5", None, 16 / 55),
        ("f = @(x) exp(-x)", POSITIVE, 1),
        ("f = x -> exp(-x)", (1, 5), 1.925371),
        ("exp(dnorm(x,0,1,TRUE))", None, 0),
        ("truncated(Normal(3, 10), 7, 8)", None, 7.496251),
        ("truncated(Normal(0, 1); lower=0)", None, (2 / np.pi) ** 0.5),
        ("{\n z <- x - 3\n exp(-z^2)\n}", None, 3),
        ("f = function (x)\n z = x - 3\n exp(-z^2)\nend", None, 3),
        ("mu = 3 % mean\nexp(-(x - mu)^2)", None, 3),
        ("x ~ 0.25 dexp(1) + 0.75 dnorm(3, sd=2)", None, 2.5),
        ("mu = 5; Normal(mu, 1)", None, 5),
        ("n = 10; x = 3; theta^x (1-theta)^(n-x) on (0, 1)", None, 1 / 3),
        ("def f(t):\n    z = t/2\n    return np.exp(-z) on (0, inf)", None, 2),
        ("f(x) = exp(-k x)\nx > 0\nk = 2", None, 0.5),
    ],
)
def test_the_law_that_was_meant(text, support, mean):
    assert density(text, support).mean == pytest.approx(mean, abs=1e-6)


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (
            [
                "K_1(x)",
                "K₁(x)",
                "K_1[x]",
                "K_{1}{(x)}",
                "besselK(x, 1)",
                "besselk(1, x)",
                "kv(1, x)",
                "special.k1(x)",
            ],
            special.k1(X),
        ),
        ([r"K_{1/2}\left(x\right)", r"K_{-\frac{1}{2}}(x)"], special.kv(0.5, X)),
        (["J_2^2(x)", "besselj(2, x)^2", "BesselJ[2, x]^2", "jv(2, x)^2"], special.jv(2, X) ** 2),
        (["xI_3(x)", "x besseli(3, x)", "x besseli(x, 3)"], X * special.iv(3, X)),
        (["pnorm(x, 0, 1, FALSE, T)", "pnorm(x, sd=1, 0, F, TRUE)"], special.log_ndtr(-X)),
        (["as.integer(x)", "int(x)", "(x > 1).astype(int) + (x > 2)"], np.floor(X)),
        (["a, b = 2, 3\na x^b", "a = 2, b = 3, ax^b", "y = x^3\ny *= 2", "x = x^3; 2x"], 2 * X**3),
        (["g = lambda t, m=1: t - m\ng(x) + g(x, m=4)", "f(x; k=5) = 2x - k"], 2 * X - 5),
        (["k = 1; g = @(t) k*t; k = 2; g(x) + k", "k = 9; g(t) = k*t; k = 1; g(x) + 2"], X + 2),
        (
            [
                "def f(x):\n  '''Tent.'''\n  if x < 1:\n    y = x\n  elif x < 2:\n    y = 2 - x\n"
                "  else:\n    y = 0\n  return y",
                "function(x) {\n if (x < 1) {\n x\n } else if (x < 2) {\n 2 -\n x\n } else 0\n}",
                "function y = f(x)\nif x < 1, y = x;\nelseif x < 2, y = 2 - ...\nx;\n"
                "else y = 0;\nend",
                "x -> x < 1 ? x : x < 2 ? 2 - x : 0",
            ],
            np.where(X < 1, X, np.maximum(2 - X, 0)),
        ),
    ],
)
def test_spellings(texts, expected):
    for text in texts:
        np.testing.assert_allclose(parse(text).values(X), expected, rtol=1e-12, err_msg=text)


@pytest.mark.parametrize(
    ("order", "x", "log"),
    [(0, 1e9, -1000000010.1358416), (0.5, 2000, -2003.5746598771263), (300, 2, 1408.5055759)],
)
def test_a_bessel_function_has_a_logarithm_beyond_the_floats(order, x, log):
    assert parse(f"besselK(x, {order})").log_values(x) == pytest.approx(log, abs=1e-6)


def test_several_conditions_hold_together():
    assert density_2d("x+y, 0<x<1, 0<y<1").mean == pytest.approx((7 / 12, 7 / 12), abs=1e-5)
    triangle = parse("x + y for x > 0, y > 0, x + y < 1, 0 otherwise", ("x", "y"))
    assert triangle.values([0.25, 0.75, -0.1], 0.5).tolist() == [0.75, 0, 0]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Y_0(2x)^2", "subscript before a bracket"),
        ("He_2(2x)", "subscript before a bracket"),
        ("x ~ dexp(2) + 3", "one density or a mixture"),
        ("def f(x):\n  return x\n  return 3", "never reached"),
        ("x I_A(x)", "subscript before a bracket"),
        ("0.5 δ(x - 1) + dnorm(x)", "point mass"),
        ("exp(-p[1]^2 - x^2)", "vectors"),
        ("function(x){ z <- x-3 exp(-z^2/2) }", "two lines were joined"),
        ("z = x - 3\nexp(-x^2)", "never used"),
        ("f <- function(x) exp(-x^2)\ng <- function(x) dnorm(x)", "never used"),
        ("function(x) {\n exp(-x)\n x^2\n}", "never used"),
        ("function(x) { exp(-x^2) }\n3x", "never used"),
        ("g(t) = 1 + g(t)\ng(x)", "without end"),
        ("def f(x):\n  for k in range(3):\n    x += k\n  return x", "loops"),
        ("exp(-x) (y <- 2)", "assignment"),
        ("exp(dgamma(x, 2, 1, TRUE))", "log=TRUE"),
        ("x.astype(int)", "trunc"),
        ("a = x; " + "a = a*a; " * 30 + "a", "too large"),
        *(
            (f"{name}(x)", "no function")
            for name in ("cosd", "erfi", "dtnorm", "pgamma", "besselY")
        ),
        ("y = x\n" + "a = 1\n" * 60 + "?", "one side"),
        ("exp(-x) @ 2", "no meaning"),
        ("dnorm(x,0,1,k)", "1 to 3 arguments"),
        ("x!!", "double factorials"),
        ("1/1+x^2)", "closes nothing"),
    ],
)
def test_what_is_not_understood_is_refused_with_no_guess(text, said):
    error = refusal(text)
    assert said in error.message
    assert (error.suggestion, error.choices) == (None, ())


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("mu = 5 np.exp(-(x-mu)**2/2)", "exp(-(x-5)^2/2)"),
        ("0,5*dnorm(x,0,1)", "dnorm(x)/2"),
        ("0,5*exp(-0,5*x^2)", "exp(-x^2/2)/2"),
        ("x N(0, 2^2)", "x dnorm(x, 0, 2)"),
        ("exp(-x on (0, 1)", "exp(-x) (x < 1)"),
        ("2,370,605x", "2370605x"),
        ("a_1(x + 1)", "x + 1"),
    ],
)
def test_a_suggestion_is_what_was_meant(text, meant):
    np.testing.assert_allclose(parse(refusal(text).suggestion).values(X), parse(meant).values(X))


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("theta ~ dnorm(0.5, 100)", ["dnorm(x, 0.5, 0.1)", "dnorm(x, 0.5, 100)"]),
        ("sinc(x + 1)", ["sin(x + 1)/(x + 1)", "sin(pi x + pi)/(pi x + pi)"]),
        ("x H(x - 1)", ["x (x > 1)", "x (x - 1)"]),
        ("k0(2x)", ["besselK(2x, 0)", "2x"]),
        ("1/(1+x^2", ["1/(1+x^2)", "1/(1+x)^2"]),
        ("1,500x", ["1.5x", "1500x"]),
    ],
)
def test_two_usual_readings_are_a_question_that_carries_both(text, readings):
    error = pickle.loads(pickle.dumps(refusal(text)))
    assert error.suggestion is None
    offered = [parse(choice.arguments["source"]).values(X) for choice in error.choices]
    np.testing.assert_allclose(offered, [parse(reading).values(X) for reading in readings])


def test_bounds_around_two_letters_are_a_question():
    choices = refusal("x + y, 0 < x, y < 1", density_2d).choices
    values = [parse(choice.arguments["source"], ("x", "y")).scalar(2, 0.5) for choice in choices]
    assert values == [0, 2.5]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("exp(-k x)", "k = 1"),
        ("Normal(mu, 1)", "mu = 1"),
        ("k(2 - x)", "k times (2 - x)"),
        ("x/√2π", "√(2π)"),
        ("exp(-x^2/2σ^2)", "/(2σ^2)"),
        (r"exp(-x^2/2 \sigma^2)", "divides by 2 only"),
        ("1/(1 + x)(2 + x)", "divides by (1 + x) only"),
        ("F(x) = x^2", "CDF"),
        ("dexp(2)", "does not depend on x"),
        ("sin(x)^2 + cos(x)^2", "does not depend on x"),
        ("0.3 (0.5 == x) + exp(-x)", "single point"),
        ("mu = 5; exp(-x)", "never used"),
        ("exp(-x), t > 0", "range of t"),
        ("x^2\n(1 - x)", "line break"),
    ],
)
def test_an_assumption_is_said(text, said):
    assert said in " ".join(density(text, (0, 1)).notes)


@pytest.mark.parametrize(
    "text", ["x(1-x)^3", "1", "dunif(x)", "Beta(2, 4)", "k(1-x), k = 2", "1/2 x"]
)
def test_a_plain_text_has_no_notes(text):
    assert density(text, (0, 1)).notes == ()


def test_a_value_settles_the_notes_on_its_letter_alone():
    line = density("k(2 - x) + a", (0, 1)).with_parameters(k=1)
    plane = density_2d("exp(-k(x^2 + y^2) + a)").with_parameters(k=1)
    h = integrand("k(2 - x) + a", {"k": 1})
    for read in (line, pickle.loads(pickle.dumps(line)), plane, h):
        assert read.notes == ("No value was given for a, so a = 1.",)
    assert density("Normal(mu, 1)", parameters={"mu": 1}).notes == density("N(1, 1)").notes == ()
