"""Functions defined by formulas, among them the densities of R and of scipy.stats."""

from dataclasses import dataclass

#: What a definition calls its first, second, ... argument.
PLACEHOLDERS = ("u", "a", "b", "c", "d")


@dataclass(frozen=True)
class Definition:
    """`signature` lists the arguments as users name them, with their defaults.

    `body` and `valid` are formulas in the placeholders. `needs` says `valid` in words.
    """

    signature: str
    body: str
    valid: str = ""
    needs: str = ""

    @property
    def arguments(self) -> dict[str, float | None]:
        """Each argument's default, or None if it must be given."""
        parts = (part.partition("=") for part in self.signature.split())
        return {name: float(default) if default else None for name, _, default in parts}


_COUNT = "(u >= 0 and u == floor(u))"

DEFINITIONS: dict[str, Definition] = {
    "sqrt": Definition("x", "u^0.5"),
    "cbrt": Definition("x", "sign(u)*abs(u)^(1/3)"),
    "square": Definition("x", "u^2"),
    "pow": Definition("x y", "u^a"),
    "hypot": Definition("x y", "sqrt(u^2 + a^2)"),
    "logb": Definition("x base", "log(u)/log(a)"),
    "sec": Definition("x", "1/cos(u)"),
    "csc": Definition("x", "1/sin(u)"),
    "cot": Definition("x", "1/tan(u)"),
    "sech": Definition("x", "1/cosh(u)"),
    "csch": Definition("x", "1/sinh(u)"),
    "coth": Definition("x", "1/tanh(u)"),
    "expit": Definition("x", "1/(1 + exp(-u))"),
    "logit": Definition("x", "log(u/(1 - u))"),
    "erfc": Definition("x", "2*ndtr(-sqrt(2)*u)"),
    "factorial": Definition("x", "gamma(u + 1)"),
    "lfactorial": Definition("x", "lgamma(u + 1)"),
    "lchoose": Definition("n k", "log(abs(choose(u, a)))"),
    "beta": Definition("a b", "exp(lbeta(u, a))", "u > 0 and a > 0", "a > 0 and b > 0"),
    "i0": Definition("x", "besselI(u, 0)"),
    "i1": Definition("x", "besselI(u, 1)"),
    "iv": Definition("v z", "besselI(a, u)"),
    "jv": Definition("v z", "besselJ(a, u)"),
    "kv": Definition("v z", "besselK(a, u)"),
    "trunc": Definition("x", "sign(u)*floor(abs(u))"),
    "heaviside": Definition("x at_zero=1", "ifelse(u == 0, a, u > 0)"),
    "clip": Definition("x min max", "min(max(u, a), b)"),
    "dnorm": Definition("x mean=0 sd=1", "exp(-((u - a)/b)^2/2)/(b*sqrt(2*pi))", "b > 0", "sd > 0"),
    "pnorm": Definition("q mean=0 sd=1", "ndtr((u - a)/b)", "b > 0", "sd > 0"),
    "qnorm": Definition("p mean=0 sd=1", "a + b*ndtri(u)", "b > 0", "sd > 0"),
    "dunif": Definition("x min=0 max=1", "(a <= u <= b)/(b - a)", "a < b", "min < max"),
    "dexp": Definition("x rate=1", "(u >= 0)*a*exp(-a*u)", "a > 0", "rate > 0"),
    "pexp": Definition("q rate=1", "(u >= 0)*(1 - exp(-a*u))", "a > 0", "rate > 0"),
    "dgamma": Definition(
        "x shape rate=1",
        "(u >= 0)*b^a*u^(a - 1)*exp(-b*u - lgamma(a))",
        "a > 0 and b > 0",
        "shape > 0 and rate > 0",
    ),
    "dinvgamma": Definition(
        "x shape scale=1",
        "(u > 0)*b^a*u^(-a - 1)*exp(-b/u - lgamma(a))",
        "a > 0 and b > 0",
        "shape > 0 and scale > 0",
    ),
    "dchisq": Definition("x df", "dgamma(u, a/2, 1/2)", "a > 0", "df > 0"),
    "dbeta": Definition(
        "x shape1 shape2",
        "(0 <= u <= 1)*u^(a - 1)*(1 - u)^(b - 1)*exp(-lbeta(a, b))",
        "a > 0 and b > 0",
        "shape1 > 0 and shape2 > 0",
    ),
    "dt": Definition(
        "x df", "exp(-(a + 1)/2*log1p(u^2/a) - lbeta(a/2, 1/2))/sqrt(a)", "a > 0", "df > 0"
    ),
    "df": Definition(
        "x df1 df2",
        "(u >= 0)*(a/b)^(a/2)*u^(a/2 - 1)*exp(-(a + b)/2*log1p(a*u/b) - lbeta(a/2, b/2))",
        "a > 0 and b > 0",
        "df1 > 0 and df2 > 0",
    ),
    "dcauchy": Definition(
        "x location=0 scale=1", "1/(pi*b*(1 + ((u - a)/b)^2))", "b > 0", "scale > 0"
    ),
    "dlaplace": Definition(
        "x location=0 scale=1", "exp(-abs(u - a)/b)/(2*b)", "b > 0", "scale > 0"
    ),
    "dlogis": Definition(
        "x location=0 scale=1", "1/(4*b*cosh((u - a)/(2*b))^2)", "b > 0", "scale > 0"
    ),
    "dgumbel": Definition(
        "x location=0 scale=1", "exp(-(u - a)/b - exp(-(u - a)/b))/b", "b > 0", "scale > 0"
    ),
    "drayleigh": Definition("x scale=1", "(u >= 0)*u/a^2*exp(-(u/a)^2/2)", "a > 0", "scale > 0"),
    "plogis": Definition("q location=0 scale=1", "expit((u - a)/b)", "b > 0", "scale > 0"),
    "dlnorm": Definition(
        "x meanlog=0 sdlog=1", "(u > 0)*dnorm(log(u), a, b)/u", "b > 0", "sdlog > 0"
    ),
    "dweibull": Definition(
        "x shape scale=1",
        "(u >= 0)*a/b*(u/b)^(a - 1)*exp(-(u/b)^a)",
        "a > 0 and b > 0",
        "shape > 0 and scale > 0",
    ),
    "dbinom": Definition(
        "x size prob",
        f"({_COUNT} and u <= a)*exp(lchoose(a, u) + xlogy(u, b) + xlogy(a - u, 1 - b))",
        "a >= 0 and a == floor(a) and 0 <= b <= 1",
        "a whole size and 0 ≤ prob ≤ 1",
    ),
    "dpois": Definition(
        "x lambda", f"{_COUNT}*exp(xlogy(u, a) - a - lgamma(u + 1))", "a >= 0", "lambda ≥ 0"
    ),
    "dgeom": Definition("x prob", f"{_COUNT}*a*(1 - a)^u", "0 < a <= 1", "0 < prob ≤ 1"),
    "dhyper": Definition(
        "x m n k",
        f"({_COUNT} and c - b <= u <= min(a, c))*choose(a, u)*choose(b, c - u)/choose(a + b, c)",
        "a >= 0 and b >= 0 and 0 <= c <= a + b and c == floor(c)",
        "m ≥ 0, n ≥ 0 and a whole k from 0 to m + n",
    ),
    "dnbinom": Definition(
        "x size prob",
        f"{_COUNT}*exp(xlogy(u, 1 - b) - lbeta(a, u + 1))*b^a/(u + a)",
        "a > 0 and 0 < b <= 1",
        "size > 0 and 0 < prob ≤ 1",
    ),
}


def _scipy_density(shapes: str, standard: str) -> Definition:
    """A density in SciPy's convention, from its standard form with {} for the argument."""
    loc, scale = PLACEHOLDERS[len(shapes.split()) + 1 :][:2]
    body = standard.replace("{}", f"((u - {loc})/{scale})") + f"/{scale}"
    return Definition(f"x {shapes} loc=0 scale=1", body, f"{scale} > 0", "scale > 0")


DEFINITIONS |= {
    "norm.pdf": _scipy_density("", "dnorm({})"),
    "uniform.pdf": _scipy_density("", "dunif({})"),
    "expon.pdf": _scipy_density("", "dexp({})"),
    "cauchy.pdf": _scipy_density("", "dcauchy({})"),
    "laplace.pdf": _scipy_density("", "dlaplace({})"),
    "logistic.pdf": _scipy_density("", "dlogis({})"),
    "gumbel_r.pdf": _scipy_density("", "dgumbel({})"),
    "rayleigh.pdf": _scipy_density("", "drayleigh({})"),
    "f.pdf": _scipy_density("dfn dfd", "df({}, a, b)"),
    "gamma.pdf": _scipy_density("a", "dgamma({}, a)"),
    "invgamma.pdf": _scipy_density("a", "dinvgamma({}, a)"),
    "beta.pdf": _scipy_density("a b", "dbeta({}, a, b)"),
    "chi2.pdf": _scipy_density("df", "dchisq({}, a)"),
    "t.pdf": _scipy_density("df", "dt({}, a)"),
    "lognorm.pdf": _scipy_density("s", "dlnorm({}, 0, a)"),
    "weibull_min.pdf": _scipy_density("c", "dweibull({}, a)"),
    "pareto.pdf": _scipy_density("b", "({} >= 1)*a*{}^(-a - 1)"),
    "norm.cdf": Definition("x loc=0 scale=1", "pnorm(u, a, b)", "b > 0", "scale > 0"),
    "norm.sf": Definition("x loc=0 scale=1", "pnorm(-u, -a, b)", "b > 0", "scale > 0"),
    "binom.pmf": Definition("k n p", "dbinom(u, a, b)"),
    "nbinom.pmf": Definition("k n p", "dnbinom(u, a, b)"),
    "poisson.pmf": Definition("k mu", "dpois(u, a)"),
    "geom.pmf": Definition("k p", "dgeom(u - 1, a)"),
}
