"""SciPy's distributions as densities: frozen ones, and the newer random variables."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from samplers.core.findings import InputError
from samplers.core.runs import Interval
from samplers.densities.combinations.affine import affine
from samplers.densities.combinations.probability_table import Table
from samplers.densities.families.catalogue import family
from samplers.densities.law import Law, bad_parameter
from samplers.densities.sources.scipy_laws import checked_law
from samplers.densities.sources.scipy_objects import FrozenObject, SciPyObject, ancestors


def _moved(law: Law, loc: float, scale: float = 1.0) -> Law:
    return law if (loc, scale) == (0, 1) else affine(law, loc, scale)


#: Our own family for a SciPy one, from its loc, scale and shapes. It is faster and has sliders.
_OURS: dict[str, Callable[..., Law]] = {
    "norm": lambda loc, s: family("normal", loc, s),
    "cauchy": lambda loc, s: family("cauchy", loc, s),
    "laplace": lambda loc, s: family("laplace", loc, s),
    "uniform": lambda loc, s: family("uniform", loc, loc + s),
    "triang": lambda loc, s, c: family("triangular", loc, loc + c * s, loc + s),
    "expon": lambda loc, s: _moved(family("exponential", scale=s), loc),
    "gamma": lambda loc, s, a: _moved(family("gamma", a, scale=s), loc),
    "lognorm": lambda loc, s, sigma: _moved(family("lognormal", math.log(s), sigma), loc),
    "weibull_min": lambda loc, s, c: _moved(family("weibull", c, s), loc),
    "pareto": lambda loc, s, b: _moved(family("pareto", b, s), loc),
    "beta": lambda loc, s, a, b: _moved(family("beta", a, b), loc, s),
    "chi2": lambda loc, s, df: _moved(family("chisquare", df), loc, s),
    "t": lambda loc, s, df: _moved(family("t", df), loc, s),
    # SciPy's vonmises repeats along the whole line; the law is one period of it.
    "vonmises": lambda loc, s, kappa: _moved(family("vonmises", 0, kappa), loc, s),
    "bernoulli": lambda loc, _, p: _moved(family("bernoulli", p), loc),
    "binom": lambda loc, _, n, p: _moved(family("binomial", n, p), loc),
    "geom": lambda loc, _, p: _moved(family("geometric", p), loc + 1),
    "poisson": lambda loc, _, mu: _moved(family("poisson", mu), loc),
    "randint": lambda loc, _, low, high: family("discreteuniform", low + loc, high - 1 + loc),
}


def is_scipy(source: object) -> bool:
    """Whether `source` is a one-dimensional SciPy distribution. Does not import scipy.stats."""
    return bool(ancestors(source) & {"rv_frozen", "rv_generic", "_ProbabilityDistribution"})


def from_scipy(source: Any, window: Interval | None = None) -> Law:
    """The law of an object for which `is_scipy` holds. `window` is a place to look for mass."""
    if "rv_generic" in ancestors(source):
        if source.shapes:
            raise bad_parameter(
                f"scipy.stats.{source.name} needs its parameters: call it with {source.shapes}."
            )
        source = source()
    with np.errstate(all="ignore"):
        low, high = source.support()
    if np.ndim(low) or np.ndim(high):
        raise bad_parameter("This SciPy distribution has arrays as parameters. Give it numbers.")
    if not low <= high:
        raise bad_parameter("SciPy does not accept this distribution's parameters. Check them.")
    support = float(low), float(high)
    if "rv_frozen" in ancestors(source):
        return _from_frozen(source, support, window)
    discrete = "DiscreteDistribution" in ancestors(source)
    name, call = type(source).__name__, " ".join(str(source).split())
    place = (source.loc, abs(source.scale)) if "ShiftedScaledDistribution" in name else (0, 1)
    return checked_law(
        SciPyObject(source, name, call, support, discrete, *map(float, place)), window
    )


def _from_frozen(frozen: Any, support: Interval, window: Interval | None) -> Law:
    from scipy import stats  # Slow to import, but whoever has `frozen` has paid for it.

    dist = frozen.dist
    names = [*(dist.shapes or "").replace(",", " ").split(), "loc", "scale"]
    given = {"loc": 0, "scale": 1} | dict(zip(names, frozen.args, strict=False)) | frozen.kwds
    *shapes, loc, scale = (given[name] for name in names)
    discrete = isinstance(dist, stats.rv_discrete)
    if hasattr(dist, "xk"):
        return Table(zip(dist.xk + loc, dist.pk, strict=True))
    if discrete and loc % 1:
        raise bad_parameter(f"A discrete law lives on the integers, but its loc is {loc:g}.")
    if dist.name in _OURS and type(dist) is type(getattr(stats, dist.name)):
        try:
            return _OURS[dist.name](*map(float, (loc, scale, *shapes)))
        except InputError:
            if not any(map(math.isinf, shapes)):  # Such as t(inf), which only SciPy has.
                raise
    arguments = [*map(str, frozen.args), *(f"{key}={value}" for key, value in frozen.kwds.items())]
    call = f"scipy.stats.{dist.name}({', '.join(arguments)})"
    outside = FrozenObject(
        frozen, str(dist.name), call, support, discrete, float(loc), float(scale), tuple(shapes)
    )
    return checked_law(outside, window)
