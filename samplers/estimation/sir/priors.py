"""Priors that are known only up to a constant: flat, Jeffreys's, or a formula with no integral."""

import math
import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from samplers.core.findings import Fix, InputError
from samplers.core.runs import Floats, Interval
from samplers.densities.analysis.mass import LINE
from samplers.densities.base import Density
from samplers.densities.notation import interval_latex
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.formula import Formula, parse, read_support
from samplers.formula.forms.latex import to_latex, within_limits
from samplers.formula.symbolic.simplifying import simplify
from samplers.formula.tree import Call, Node, Product, Symbol, letters, substitute

_WORD = re.compile(r"\s*(?:(flat)|jeffrey'?s?(?:'s?)?)(?:\s+prior)?(\s+(?:on|for)\b.*)?\s*", re.I)
_POSITIVE = (0.0, math.inf)
_LOCATION, _SCALE = "1", "1/u"
#: For each argument of a density function, the root of its Fisher information up to a constant.
#: u is that argument. None where there is no such thing.
_ROOT_INFORMATION: dict[str, tuple[str | None, ...]] = {
    **dict.fromkeys(
        ("dnorm", "dlnorm", "dcauchy", "dlaplace", "dlogis", "dgumbel"), (_LOCATION, _SCALE)
    ),
    **dict.fromkeys(("dexp", "drayleigh"), (_SCALE,)),
    **dict.fromkeys(("dgamma", "dinvgamma"), ("sqrt(psigamma(u, 1))", _SCALE)),
    "dchisq": ("sqrt(psigamma(u/2, 1))",),
    "dweibull": (_SCALE, _SCALE),
    "dpois": ("1/sqrt(u)",),
    "dbinom": (None, "1/sqrt(u*(1 - u))"),
    "dgeom": ("1/(u*sqrt(1 - u))",),
    "dnbinom": (None, "1/(u*sqrt(1 - u))"),
}


@dataclass(frozen=True)
class UnscaledPrior:
    """It cannot be drawn from, and gives no evidence. Prior × likelihood can still be a law."""

    text: str
    #: In words, such as "flat prior".
    name: str
    #: A function of θ. The prior is 0 where this is negative or has no value.
    formula: Formula
    support: Interval

    @property
    def latex(self) -> str:
        tree = substitute(self.formula.tree, {self.formula.variables[0]: Symbol("theta")})
        limits = "" if self.support == LINE else rf"\text{{ on }} {interval_latex(self.support)}"
        return within_limits(rf"p(\theta) \propto {to_latex(tree)} {limits}")

    def log_typed(self, theta: ArrayLike) -> Floats:
        theta = np.asarray(theta, dtype=float)
        inside = (theta >= self.support[0]) & (theta <= self.support[1])
        return np.where(inside, np.fmax(self.formula.log_values(theta), -np.inf), -np.inf)


Prior = Density | UnscaledPrior


def read_prior(source: DensityLike | UnscaledPrior, likelihood: Formula) -> Prior:
    """A law; "flat" or "jeffreys", which may end "on (0, inf)"; or a formula with no integral."""
    if isinstance(source, UnscaledPrior):
        source = source.text
    if not isinstance(source, str):
        return density(source)
    if word := _WORD.fullmatch(source[:200].replace("’", "'")):
        clause = re.sub(r"^for\b", "", (word[2] or "").strip())
        clause = re.sub(rf"θ|\b(?:theta|{likelihood.variables[1]})\b", "x", clause)
        support = read_support(clause)[:2] if clause else LINE
        if not support[0] < support[1]:
            raise InputError("bad-support", "The prior's interval must run from low to high.")
        if word[1]:
            return UnscaledPrior(source, "flat prior", parse("1"), support)
        return UnscaledPrior(source, "Jeffreys prior", _jeffreys(likelihood), support)
    try:
        return density(source)
    except InputError as error:
        # 1/θ is meant for θ > 0.
        signed = error.code == "negative-density" and _has_no_total(source, _POSITIVE)
        if not (signed or error.code == "not-integrable") or parse(source).parameters:
            raise
        return UnscaledPrior(source, "improper prior", parse(source), _POSITIVE if signed else LINE)


def _has_no_total(text: str, support: Interval) -> bool:
    try:
        density(text, support)
    except InputError as error:
        return error.code == "not-integrable"
    return False


def _jeffreys(likelihood: Formula) -> Formula:
    """√I(θ). If θ enters through one argument u of a named law, that is √I(u) |du/dθ|."""
    x, theta = likelihood.variables
    match likelihood.tree:
        case Call(name, (Symbol(first), *arguments)) if first == x:
            roots = _ROOT_INFORMATION.get(name, ())
            places = [i for i, argument in enumerate(arguments) if letters(argument)]
            if len(places) == 1 and places[0] < len(roots) and (root := roots[places[0]]):
                u = arguments[places[0]]
                if x not in letters(u):
                    return _of_theta(root, u, theta)
    raise InputError(
        "bad-setting",
        "The Jeffreys prior is worked out only for a named law with θ in one of its numbers, such "
        "as Poisson(theta) or Normal(0, theta), and whose range does not move with θ. Type the "
        "prior as a formula instead, such as 1/theta on (0, inf).",
        fix=Fix("Use a flat prior", {"prior": "flat"}),
    )


def _of_theta(root: str, u: Node, theta: str) -> Formula:
    def formula(tree: Node) -> Formula:
        return Formula(to_latex(tree), (theta,), tree, simplify(tree, {}))

    slope, at = formula(u).derivative(), np.array([0.37, 1.3, 29.0])
    with np.errstate(all="ignore"):
        power = at * slope.values(at) / formula(u).values(at)
    if root == _SCALE and np.allclose(power, power[0], rtol=1e-12, atol=0):
        return parse(f"1/{theta}", (theta,))  # Any power of a scale is a scale.
    tree = substitute(parse(root, ("u",)).tree, {"u": u})
    if letters(slope.tree):
        stretch = Call("abs", (slope.tree,))
        tree = stretch if root == _LOCATION else Product((tree, stretch))
    return formula(tree)
