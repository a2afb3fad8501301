"""The vocabulary: which words are functions, laws, constants and letters."""

import math
import re
import unicodedata

from samplers.formula.vocabulary.definitions import DEFINITIONS
from samplers.formula.vocabulary.primitives import LOG_SUM, PRIMITIVES


def _spellings(table: dict[str, str]) -> dict[str, str]:
    return {word: name for name, words in table.items() for word in (name, *words.split())}


#: Lower-case spelling -> canonical name.
FUNCTIONS = {name: name for name in (*PRIMITIVES, *DEFINITIONS, LOG_SUM)} | _spellings(
    {
        "log": "ln",
        "log2": "log_2",
        "log10": "log_10",
        "abs": "fabs absolute",
        "sign": "sgn",
        "ceil": "ceiling",
        "min": "minimum pmin fmin",
        "max": "maximum pmax fmax",
        "pow": "power",
        "asin": "arcsin",
        "acos": "arccos",
        "atan": "arctan",
        "atan2": "arctan2",
        "asinh": "arcsinh arsinh",
        "acosh": "arccosh arcosh",
        "atanh": "arctanh artanh",
        "csc": "cosec",
        "expit": "sigmoid",
        "lgamma": "gammaln loggamma",
        "lbeta": "betaln",
        "choose": "comb binom ncr",
        "i0": "i_0 besseli0",
        "i1": "i_1 besseli1",
        "square": "abs2",
        "trunc": "int",
        "heaviside": "step",
        "dnorm": "normpdf",
        "pnorm": "normcdf",
        "ifelse": "where iif",
        "piecewise": "cases",
        "indicator": "ind",
        "truncated": "",
        "sinc": "",
    }
)

#: Functions only when a bracket follows; otherwise they are letters. Case matters.
LETTER_FUNCTIONS = {"I": "indicator", "Phi": "pnorm", "phi": "dnorm", "B": "beta", "C": "choose"}

#: Lower-case spelling, without underscores or hyphens -> canonical name.
LAWS = _spellings(
    {
        "uniform": "unif",
        "normal": "norm gaussian gauss",
        "exponential": "exp expo",
        "gamma": "ga",
        "beta": "be",
        "chi_square": "chisquare chisquared chisq chi2",
        "student_t": "studentt student studentst",
        "cauchy": "",
        "laplace": "doubleexponential",
        "lognormal": "lognorm lnorm logn",
        "weibull": "",
        "pareto": "",
        "triangular": "triangle triang tri",
        "von_mises": "vonmises",
        "bernoulli": "bern ber",
        "binomial": "bin binom",
        "geometric": "geom geo",
        "poisson": "pois poi po",
        "discrete_uniform": "discreteuniform duniform discunif",
        "fisher_f": "fisherf fisher snedecor fdist",
        "logistic": "logis",
        "inverse_gamma": "inversegamma invgamma",
        "negative_binomial": "negativebinomial negbin negbinom negbinomial nbinom",
        "gumbel": "gumbelr",
        "rayleigh": "",
        "half_normal": "halfnormal",
        "table": "",
    }
)

#: Letters that name a law when the right kind of bracket follows.
LETTER_LAWS = {"N": "normal", "U": "uniform", "t": "student_t", "T": "student_t"}
LETTER_LAWS |= {"F": "fisher_f", "NB": "negative_binomial"}

#: The density function to suggest when a law's name is used inside a formula.
DENSITY_OF_LAW = {
    "uniform": "dunif",
    "normal": "dnorm",
    "exponential": "dexp",
    "gamma": "dgamma",
    "beta": "dbeta",
    "chi_square": "dchisq",
    "student_t": "dt",
    "cauchy": "dcauchy",
    "laplace": "dlaplace",
    "lognormal": "dlnorm",
    "weibull": "dweibull",
    "binomial": "dbinom",
    "geometric": "dgeom",
    "poisson": "dpois",
    "logistic": "dlogis",
    "gumbel": "dgumbel",
    "fisher_f": "df",
    "inverse_gamma": "dinvgamma",
    "rayleigh": "drayleigh",
    "negative_binomial": "dnbinom",
}

CONSTANTS = {"pi": math.pi, "e": math.e} | dict.fromkeys(("inf", "infinity", "infty"), math.inf)
CONSTANTS |= {"true": 1.0, "false": 0.0}

#: Greek character -> its name, which is also its LaTeX command.
GREEK = {
    letter: unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
GREEK |= {letter: GREEK[letter.lower()].title() for letter in "ΓΔΘΛΞΣΦΨΩ"}

#: Words that stand for one free letter.
LONG_LETTERS = frozenset(GREEK.values()) | frozenset(
    ("mean", "sd", "std", "var", "rate", "scale", "shape", "loc", "df", "lam", "sig", "eps", "prob")
)

#: The letters that before a bracket are far more often a number than a function.
USUAL_FACTORS = (*"abcdkmnrwACMN", "alpha", "beta", "lambda", "mu", "sigma")

_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789", "\\{}")


def canonical_letter(typed: str) -> str:
    """One spelling for each name: μ₁, mu1 and mu_1 are all "mu_1"."""
    name = "".join(GREEK.get(character, character) for character in typed.translate(_SUBSCRIPTS))
    return re.sub(r"^([A-Za-z]+)([0-9]+)$", r"\1_\2", name)


def law_named(word: str) -> str | None:
    """The canonical name of the law that `word` spells, if it does."""
    return LAWS.get("".join(filter(str.isalnum, word.lower())))


def arity(name: str) -> tuple[int, int]:
    """The fewest and the most arguments that a function takes."""
    if name in DEFINITIONS:
        defaults = list(DEFINITIONS[name].arguments.values())
        return defaults.count(None), len(defaults)
    if name in ("min", "max", "piecewise", LOG_SUM):
        return 2, 100
    if name in PRIMITIVES:
        return (count := len(PRIMITIVES[name].derivatives)), count
    return (3, 3) if name == "ifelse" else (1, 1)
