"""From a recipe's name and parameters to what is run, with the law that it should give."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from samplers.core import checks
from samplers.core.findings import Finding, Fix, InputError
from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.densities.combinations.mixture import Mixture
from samplers.densities.families.catalogue import family
from samplers.densities.sources.dispatch import density
from samplers.direct.transformation import recipes
from samplers.direct.transformation.covariance import cholesky, read_covariance, read_mean
from samplers.direct.transformation.ingredients import Ingredients

MAX_INGREDIENTS = 10_000

#: Past this rate, e^−rate has under five binary digits left. Past 745.133 it is 0.
_UNDERFLOW = -math.log(32 * 5e-324)


@dataclass(frozen=True)
class Plan:
    """`count` is the expected number of ingredients in a draw, and `most` their limit."""

    make: Callable[[Ingredients], Floats]
    target: Density
    count: float
    most: int
    parameters: Mapping[str, Any]
    findings: tuple[Finding, ...] = field(default=(), kw_only=True)


def _plan(recipe: Callable[..., Floats], target: Density, count: int, **parameters: Any) -> Plan:
    return Plan(partial(recipe, **parameters), target, count, count, parameters)


def _terms(name: str, value: object, what: str, law: str, step: int = 1) -> int:
    """A parameter that counts terms. Any other positive value has a law, but not this recipe."""
    number = checks.positive(name, value)
    if number > MAX_INGREDIENTS * step or number % step:
        kind = "an even" if step == 2 else "a whole"
        nearest = step * min(MAX_INGREDIENTS, max(1, round(number / step)))
        other = "tailored envelopes" if law.startswith("Gamma") and number < 1 else "accept–reject"
        raise InputError(
            "too-large" if number > MAX_INGREDIENTS * step else "not-whole",
            f"This recipe adds up {what}, so {name} must be {kind} number up to "
            f"{MAX_INGREDIENTS * step:,}, but it is {number:.10g}. For any {name}, use the inverse "
            f"CDF (inverse_cdf) with the target {law.format(f'{number:.10g}')}, or {other}.",
            argument=name,
            fix=Fix(f"Use {name} = {nearest:,}", {name: nearest}),
        )
    return int(number)


def _gamma(shape: object, scale: object = None, rate: object = None) -> Plan:
    if scale is not None and rate is not None:
        raise InputError("bad-setting", "Give a scale or a rate, not both.", argument="rate")
    name, given = ("scale", 1 if scale is None else scale) if rate is None else ("rate", rate)
    size = checks.positive(name, given)
    k = _terms("shape", shape, "exponentials", f"Gamma({{}}, {name}={size:.10g})")
    with checks.blaming(name):
        target = family("gamma", k, **{name: size})
    return _plan(recipes.gamma, target, k, shape=k, scale=size if rate is None else 1 / size)


def _chi_square_from_logs(df: object) -> Plan:
    nu = _terms("df", df, "exponentials of two degrees of freedom each", "ChiSquare({})", step=2)
    plan = _plan(recipes.gamma, family("chi-square", nu), nu // 2, shape=nu // 2, scale=2.0)
    return replace(plan, parameters={"df": nu, **plan.parameters})


def _beta(a: object, b: object) -> Plan:
    shapes = [f"{checks.positive(name, value):.10g}" for name, value in (("a", a), ("b", b))]
    first = _terms("a", a, "exponentials", f"Beta({{}}, {shapes[1]})")
    rest = _terms("b", b, "exponentials", f"Beta({shapes[0]}, {{}})")
    return _plan(recipes.beta, family("beta", first, rest), first + rest, a=first, b=rest)


def _chi_square(df: object) -> Plan:
    nu = _terms("df", df, "squared normals", "ChiSquare({})")
    return _plan(recipes.chi_square, family("chi-square", nu), nu, df=nu)


def _student_t(df: object, mistake: object = "none") -> Plan:
    nu = _terms("df", df, "squared normals", "StudentT({})")
    plan = _plan(recipes.student_t, family("t", nu), nu + 1, df=nu)
    if checks.one_of("mistake", mistake, ("none", "no-root")) == "none":
        return plan
    variance = f"{nu * nu / ((nu - 2) * (nu - 4)):.4g}" if nu > 4 else "infinite"
    message = "It is W² that is inverse-gamma, not W. Without the root the tails are too heavy"
    message += f": the variance is {variance}, not {nu / (nu - 2):.4g}." if nu > 2 else "."
    found = Finding("wrong-law", message, fix=Fix("Take the root", {"mistake": "none"}))
    return replace(plan, make=partial(recipes.student_t_without_root, df=nu), findings=(found,))


def _binomial(trials: object, p: object, mistake: object = "none") -> Plan:
    count = checks.whole("trials", trials, high=MAX_INGREDIENTS)
    chance = checks.real("p", p, low=0, high=1)
    plan = _plan(recipes.binomial, family("binomial", count, chance), count, trials=count, p=chance)
    if checks.one_of("mistake", mistake, ("none", "library-call")) == "none":
        return plan
    message = (
        "These draws come from NumPy's binomial. Their law is right, but no Bernoulli trial was "
        "made, so they do not show that a sum of Bernoullis is binomial."
    )
    found = Finding("nothing-shown", message, fix=Fix("Add up the trials", {"mistake": "none"}))
    make = partial(recipes.binomial_from_library, **plan.parameters)
    return replace(plan, make=make, count=0, most=1, findings=(found,))


def _poisson(rate: object) -> Plan:
    mean = checks.positive("rate", rate)
    if mean > MAX_INGREDIENTS:
        raise InputError(
            "too-large",
            f"A draw takes rate + 1 uniforms, so rate must be at most {MAX_INGREDIENTS:,}. For a "
            f"larger one, use the inverse CDF (inverse_cdf) with the target Poisson({mean:.10g}).",
            argument="rate",
        )
    with checks.blaming("rate"):
        target = family("poisson", mean)
    make = partial(recipes.poisson, rate=mean)
    return Plan(make, target, mean + 1, recipes.most_arrivals(mean), {"rate": mean})


def _poisson_from_product(rate: object) -> Plan:
    plan = _poisson(rate)
    mean = plan.parameters["rate"]
    plan = replace(plan, make=partial(recipes.poisson_from_product, rate=mean))
    if mean <= _UNDERFLOW:
        return plan
    message = "e^−λ has lost nearly all its digits in floating point, which shifts the counts."
    if not math.exp(-mean):
        message = (
            "e^−λ underflows to 0 in floating point. The product stops when it underflows too, "
            "after about 745 factors, whatever λ is."
        )
    fix = Fix("Add logarithms instead", {"recipe": "poisson"})
    return replace(plan, findings=(Finding("underflow", message, fix=fix),))


def _mixture(target: Any) -> Plan:
    with checks.blaming("target"):
        f = density(target)
    if not isinstance(f, Mixture):
        raise InputError(
            "not-a-mixture",
            "The target must be a weighted sum of named laws, such as "
            "1/3 Normal(-3, 2) + 2/3 Normal(5, 2). For any other, use the inverse CDF "
            "(inverse_cdf).",
            argument="target",
        )
    masses = np.multiply(f.weights.shares, np.exp([law.log_normalizer for law in f.components]))
    shares = tuple((masses / masses.sum()).tolist())
    return _plan(recipes.mixture, f, 2, shares=shares, laws=f.components)


def _multivariate_normal(covariance: object, mean: object = 0.0) -> Plan:
    matrix = read_covariance(covariance)
    centre = read_mean(mean, len(matrix))
    L = cholesky(matrix)
    with checks.blaming("covariance"):  # It refuses a coordinate too narrow for where it lies.
        marginals = [
            family("normal", m, var=v) for m, v in zip(centre, np.diag(matrix), strict=True)
        ]
    plan = _plan(recipes.multivariate_normal, marginals[0], len(centre), mean=centre, L=L)
    return replace(plan, parameters={"covariance": matrix, **plan.parameters})


#: For each recipe: its plan, the parameters that it needs, and those that it may also take.
_RECIPES: dict[str, tuple[Callable[..., Plan], tuple[str, ...], tuple[str, ...]]] = {
    "gamma": (_gamma, ("shape",), ("scale", "rate")),
    "chi-square-logs": (_chi_square_from_logs, ("df",), ()),
    "beta": (_beta, ("a", "b"), ()),
    "chi-square": (_chi_square, ("df",), ()),
    "student-t": (_student_t, ("df",), ("mistake",)),
    "binomial": (_binomial, ("trials", "p"), ("mistake",)),
    "poisson": (_poisson, ("rate",), ()),
    "poisson-product": (_poisson_from_product, ("rate",), ()),
    "mixture": (_mixture, ("target",), ()),
    "multivariate-normal": (_multivariate_normal, ("covariance",), ("mean",)),
}


def plan_for(recipe: str, parameters: Mapping[str, object]) -> Plan:
    build, needed, optional = _RECIPES[checks.one_of("recipe", recipe, _RECIPES)]
    takes = f"The recipe {recipe} takes {', '.join(needed + optional)}."
    for name in (*parameters, *needed):
        if name not in needed + optional:
            raise InputError("bad-setting", f"{takes} Leave out {name[:40]}.", argument=name)
        if name not in parameters:
            raise InputError("bad-setting", f"{takes} Give it {name}.", argument=name)
    return build(**parameters)
