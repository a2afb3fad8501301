"""Formulas as people type them."""

import math

import numpy as np
import pytest
from scipy import special, stats

from samplers.formula import parse, parse_number, read_support

X = np.array([-1.5, -0.25, 0.3, 0.8, 1.25, 2.5])
POSITIVE = X > 0
TENT = np.select([(X > 0) & (X < 1), (X >= 1) & (X < 2)], [X, 2 - X])

with np.errstate(invalid="ignore"):
    SPELLINGS = [
        (X**2, ["x**2", "x^2", "x²", "X^2", "x^{2}", "pow(x, 2)", "np.power(x, 2)", "x.^2", "x x"]),
        (-(X**2), ["-x^2", "−x²", "-x**2", "0 - x^2", "-(x)^2"]),
        (1 / X, ["x⁻¹", "x^-1", "1 ÷ x", r"\frac1x", r"\dfrac{1}{x}", "2/x/2"]),
        (X / 2, ["1/2x", "1/2 x", "½x", ".5x", "5e-1*x", r"\frac12 x", "x/4*2"]),
        (2 ** (X**2), ["2^x^2"]),
        (2 * X * (1 - X), ["2x(1-x)", "2 x (1 - x)", "2·x×[1-x]", r"2\cdot x\left(1-x\right)"]),
        (np.exp(-X), ["e^-x", "EXP(-X)", "exp(−x)", "np.exp(-x)", "math.exp(-x)", "e⁻ˣ", "E^-x"]),
        (np.exp(-X), ["np.e**-x", r"\mathrm{e}^{-x}", r"$\exp\{-x\}$", "Exp[-x]", "Exp(-x)"]),
        (np.exp(-(X**2) / 2), ["e^(-x^2/2)", "e^{-x^2/2}", r"e^{-\frac{x^2}{2}}", "exp(-x²/2)"]),
        (X * np.exp(-X), ["xe^-x", "x exp(-x)", "xexp(-x)", "x e^-x", "e^-x x", "x*e**-x"]),
        (X * np.exp(-2 * X), ["xe^-2x", "x e^-2x", "x exp(-2x)"]),
        (2 * np.pi * X, ["2·π x", "2pi x", "2pix", "2πx", r"2\pi x", "2*np.pi*x", "2*PI*x"]),
        (np.sqrt(X), ["√x", "sqrt(x)", r"\sqrt{x}", "sqrt x", "x^(1/2)", r"\sqrt x"]),
        (np.cbrt(X), ["∛x", r"\sqrt[3]{x}", "np.cbrt(x)"]),
        (np.abs(X), ["|x|", "abs(x)", r"\left|x\right|", r"\lvert x\rvert", "np.fabs(x)"]),
        (2 * np.abs(np.abs(X) - 1), ["2 abs(|x| - 1)", "2*||x|-1|", "2||x|-1|"]),
        (np.abs(X) * np.abs(X - 1), ["|x||x-1|", "|x| |x-1|"]),
        (np.log(X), ["ln(x)", "log(x)", "ln x", "lnx", r"\ln x", "log(x, e)"]),
        (np.log10(X), ["log10(x)", r"\log_{10} x", "log(x, 10)", "log(x, base=10)"]),
        (np.log(X) / X, ["ln x/x"]),
        (np.sin(X) ** 2, ["sin^2(x)", "sin(x)^2", "sin² x", r"\sin^{2} x", "sin x sin x"]),
        (np.sin(2 * X), ["sin 2x", "sin2x", "2 sin x cos x", "2sinxcosx"]),
        (np.arcsin(X), ["sin^-1(x)", "asin(x)", r"\arcsin x", "np.arcsin(x)"]),
        (special.gamma(X + 1), ["x!", "factorial(x)", "gamma(x + 1)", "Γ(x+1)", r"\Gamma(x+1)"]),
        (X**2 / 2, ["x^2/gamma(3)", "x^2/Gamma(3)", "x^2/2!", "x^2/choose(2, 1)"]),
        (20 * X, ["x/beta(2, 4)", "x/B(2, 4)", r"\binom{6}{3}x", "C(6, 3) x"]),
        (special.erf(X), ["erf(x)", "1 - erfc(x)", "2 Phi(√2 x) - 1", "scipy.special.erf(x)"]),
        (special.i0(X), ["I0(x)", "I_0(x)", "besselI(x, 0)", "np.i0(x)", "iv(0, x)"]),
        (X % 2, ["x % 2", "x %% 2", "x mod 2", "mod(x, 2)", "x - 2⌊x/2⌋", "x - 2(x // 2)"]),
        (np.clip(X, 0, 1), ["min(1, max(x, 0))", "np.clip(x, 0, 1)", "pmax(0, pmin(x, 1, 3))"]),
        (X * POSITIVE, ["x*(x > 0)", "x 1(x>0)", "x I(x > 0)", "x 1{x>0}", r"x\mathbb{1}_{x>0}"]),
        (X * POSITIVE, ["ifelse(x > 0, x, 0)", "np.where(x > 0, x, 0)", "x if x > 0 else 0"]),
        (X * POSITIVE, ["if (x > 0) x else 0", "x for x > 0", "x, x ≥ 0", "x on (0, inf)"]),
        (X * POSITIVE, ["x*(!(x <= 0))", "x*(not x < 0)"]),
        (POSITIVE & (X < 1), ["0 < x < 1", "x > 0 and x < 1", "x>0 & x<1", "(x>0) && (x<1)"]),
        (POSITIVE & (X < 1), ["x in (0, 1]", "1_{[0,1]}(x)", "I_(0,1)(x)", r"0 \le x \leq 1"]),
        (~POSITIVE | (X > 1), ["x < 0 or x > 1", "(x<0)|(x>1)", "x<0 | x>1", "x<0||x>1"]),
        (X < -1, ["x<-1"]),
        (TENT, ["x if 0<x<1, 2-x if 1<x<2, 0 otherwise", "{x, 0<x<1; 2-x, 1<x<2}"]),
        (TENT, ["piecewise(x < 0, 0, x < 1, x, x < 2, 2 - x, 0)", "cases(0<x<1: x, 1<x<2: 2-x)"]),
        (TENT, ["Piecewise((0, x < 0), (x, x < 1), (2 - x, x < 2), (0, True))"]),
        (TENT, ["0 if x < 0 else x if x < 1 else 2 - x if x < 2 else 0"]),
        (
            TENT,
            [r"\begin{cases} x & 0<x<1 \\ 2-x, & \text{if } 1<x<2 \\ 0 & \text{else}\end{cases}"],
        ),
        (X**3, ["f(x) = x^3", "y = x^3", "∝ x^3", "p(x | a) ∝ x^3", r"\pi(x) \propto x^3"]),
        (X**3, ["lambda x: x**3", "f = lambda t: t**3", "def f(x): return x**3", "f_X(x) = x^3"]),
        (X**3, ["function(x) x^3", "f <- function(z) { return(z^3) }", "P(X = k) = k^3"]),
        (stats.norm.pdf(X), ["dnorm(x)", "dnorm(x, 0, 1)", "norm.pdf(x)", "phi(x)"]),
        (stats.norm.pdf(X, 1, 2), ["dnorm(x, sd=2, 1)", "scipy.stats.norm.pdf(x, 1, scale=2)"]),
        (stats.norm.logpdf(X), ["dnorm(x, log=TRUE)", "dnorm(x, log=T)", "stats.norm.logpdf(x)"]),
        (stats.norm.sf(X, 1, 2), ["pnorm(x, 1, 2, lower.tail=FALSE)", "norm.sf(x, 1, 2)"]),
        (stats.gamma.pdf(X, 2, scale=0.2), ["dgamma(x, shape=2, rate=5)", "dgamma(x, 2, 5)"]),
        (stats.gamma.pdf(X, 2, scale=5), ["dgamma(x, 2, scale=5)", "gamma.pdf(x, a=2, scale=5)"]),
    ]


@pytest.mark.parametrize(
    ("text", "expected"), [(text, values) for values, texts in SPELLINGS for text in texts]
)
def test_reads_as_its_author_means(text, expected):
    f = parse(text)
    assert f.parameters == {}
    np.testing.assert_allclose(f.values(X), np.asarray(expected, float), rtol=1e-12, atol=1e-15)


DENSITIES = {
    "dunif(x, -1, 3)": stats.uniform(-1, 4),
    "dexp(x, 3)": stats.expon(scale=1 / 3),
    "dgamma(x, 1, 2)": stats.expon(scale=1 / 2),
    "dinvgamma(x, 3, 2)": stats.invgamma(3, scale=2),
    "dchisq(x, 3)": stats.chi2(3),
    "dbeta(x, 2.7, 6.3)": stats.beta(2.7, 6.3),
    "dbeta(x, 1, 1)": stats.uniform(),
    "dt(x, df=4)": stats.t(4),
    "df(x, 5, 7)": stats.f(5, 7),
    "dcauchy(x, 1, 2)": stats.cauchy(1, 2),
    "dlaplace(x, 1, 2)": stats.laplace(1, 2),
    "dlogis(x, 1, 2)": stats.logistic(1, 2),
    "dlnorm(x, 1, 2)": stats.lognorm(2, scale=math.e),
    "dweibull(x, 1.5, 2)": stats.weibull_min(1.5, scale=2),
    "dbinom(x, 5, 0.3)": stats.binom(5, 0.3),
    "dbinom(x, 5, 1)": stats.binom(5, 1),
    "dpois(x, lambda=3)": stats.poisson(3),
    "dgeom(x, 0.25)": stats.geom(0.25, loc=-1),
    "dnbinom(x, 2.5, 0.4)": stats.nbinom(2.5, 0.4),
}
SCIPY = {
    "norm": (1, 2),
    "uniform": (1, 2),
    "expon": (1, 2),
    "cauchy": (1, 2),
    "laplace": (1, 2),
    "logistic": (1, 2),
    "gumbel_r": (1, 2),
    "rayleigh": (1, 2),
    "f": (3, 5, 1, 2),
    "gamma": (3, 1, 2),
    "invgamma": (3, 1, 2),
    "beta": (2, 3, 1, 2),
    "chi2": (3, 1, 2),
    "t": (3, 1, 2),
    "lognorm": (0.5, 1, 2),
    "weibull_min": (1.5, 1, 2),
    "pareto": (3, 1, 2),
    "binom": (5, 0.3),
    "nbinom": (3, 0.3),
    "poisson": (3,),
    "geom": (0.3,),
}
for name, arguments in SCIPY.items():
    frozen = getattr(stats, name)(*arguments)
    method = "pdf" if hasattr(frozen.dist, "pdf") else "pmf"
    DENSITIES[f"stats.{name}.{method}(x, {', '.join(map(str, arguments))})"] = frozen


@pytest.mark.parametrize("text", DENSITIES)
def test_density_functions_follow_their_own_conventions(text):
    law, x = DENSITIES[text], np.array([-2, 0, 0.4, 1, 1.5, 2, 3, 5, 6, 400])
    expected = law.logpdf(x) if hasattr(law.dist, "pdf") else law.logpmf(x)
    np.testing.assert_allclose(parse(text).log_values(x), expected, rtol=1e-11, atol=1e-13)
    np.testing.assert_allclose(parse(text).values(x), np.exp(expected), rtol=1e-10)


def test_a_density_function_can_be_a_likelihood():
    values = parse("dbinom(3, 10, x)").values([0, 0.3, 1, 1.5])
    np.testing.assert_allclose(values, [0, stats.binom.pmf(3, 10, 0.3), 0, np.nan])


@pytest.mark.parametrize(
    ("text", "given", "expected"),
    [
        ("kx", {"k": 3}, 6),
        ("k(1-x)", {"k": 3}, -3),
        ("ax(1-x)", {"a": 3}, -6),
        ("abx", {"a": 3, "b": 5}, 30),
        ("exp(-k cos(x))", {"k": 3}, math.exp(-3 * math.cos(2))),
        ("exp(kcos(x))", {"k": 3}, math.exp(3 * math.cos(2))),
        ("λe^-λx", {"lambda": 3}, 3 * math.exp(-6)),
        ("lambda e^-lambda x", {"lambda": 3}, 3 * math.exp(-6)),
        ("e^-lambda lambda^x/x!", {"lambda": 3}, stats.poisson.pmf(2, 3)),
        (r"(x - \mu)/σ", {"mu": 1, "sigma": 4}, 0.25),
        ("(x - mu1)(x - x_0)(x - a₂)", {"mu_1": 0, "x_0": -1, "a_2": -2}, 24),
        ("x^(alpha-1) beta(1-x)/gamma", {"alpha": 3, "beta": 5, "gamma": 2}, -10),
        ("dnorm(x, mean, sd)", {"mean": 1, "sd": 3}, stats.norm.pdf(2, 1, 3)),
        ("1/theta, 0 < x < theta", {"theta": 4}, 0.25),
        ("f(k) = lambda^k/k!", {"lambda": 3}, 4.5),
        ("p(1-p)^k, k = 0, 1, 2, ...", {"p": 0.5}, 0.125),
        ("k", {"k": 3}, 3),
    ],
)
def test_free_letters(text, given, expected):
    f = parse(text, parameters=given)
    assert f.parameters == given
    assert f.scalar(2.0) == pytest.approx(expected)


def test_a_letter_is_1_until_it_is_set():
    f = parse("a x + b")
    g = f.with_parameters(b=5)
    assert (f.parameters, g.parameters) == ({"a": 1, "b": 1}, {"a": 1, "b": 5})
    assert (f.scalar(2), g.scalar(2)) == (3, 7)
    assert len({f, g, parse("a x + b", parameters={"a": 1})}) == 2


@pytest.mark.parametrize("text", ["xy", "x y", "X*Y", "f(a, b) = ab", "lambda x1, x2: x1*x2"])
def test_two_variables(text):
    f = parse(text, ("x", "y"))
    assert (f.parameters, f.scalar(2, 3)) == ({}, 6)


@pytest.mark.parametrize(
    ("text", "same", "said"),
    [
        ("exp(-t^2)", "exp(-x^2)", "t was read as the variable"),
        ("theta^3(1-theta)", "x^3 (1-x)", "theta was read as the variable"),
        ("t(1-t)", "x(1-x)", "t was read as the variable"),
        ("1/2x", "x/2", "divides by 2 only"),
        ("e^-x^2/2", "exp(-x^2)/2", "exponent is only -x^2"),
        ("x^1/2", "x/2", "exponent is only 1"),
        ("e^-2x", "exp(-2x)", "e^(-2x)"),
        ("e^-2 x", "x exp(-2)", "exponent is only -2"),
        ("x Exp(2)", "x e^(2)", "not as the law"),
    ],
)
def test_a_doubtful_reading_is_stated(text, same, said):
    np.testing.assert_allclose(parse(text).values(X), parse(same).values(X))
    assert said in " ".join(parse(text).notes)
    assert parse(same).notes == ()


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2pi", 2 * math.pi),
        ("-inf", -math.inf),
        ("∞", math.inf),
        ("1/3", 1 / 3),
        ("1e4", 1e4),
        ("2pi/3", 2 * math.pi / 3),
        ("exp(1)", math.e),
        ("200!/199!", pytest.approx(200)),
    ],
)
def test_numbers(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0, 2pi", (0, 2 * math.pi, (False, False))),
        ("0,1", (0, 1, (False, False))),
        ("[0, inf)", (0, math.inf, (False, False))),
        ("-1 to 1", (-1, 1, (False, False))),
        ("x > 0", (0, math.inf, (True, False))),
        ("0 ≤ x < 1", (0, 1, (False, True))),
    ],
)
def test_supports(text, expected):
    assert read_support(text) == expected
