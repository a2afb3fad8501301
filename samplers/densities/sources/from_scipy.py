"""SciPy's distributions as densities: frozen ones, and the newer random variables."""

import math
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from samplers.core.caching import cached_property
from samplers.core.findings import InputError
from samplers.core.runs import Floats, Interval
from samplers.core.silence import silently
from samplers.densities.base import Density
from samplers.densities.combinations.affine import affine
from samplers.densities.combinations.probability_table import Table
from samplers.densities.families.catalogue import family
from samplers.densities.law import Law, Scalar, bad_parameter
from samplers.densities.numeric import numeric_density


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


def _ancestors(source: object) -> set[str]:
    return {kind.__name__ for kind in type(source).__mro__ if kind.__module__.startswith("scipy.")}


def is_scipy(source: object) -> bool:
    """Whether `source` is a one-dimensional SciPy distribution. Does not import scipy.stats."""
    return bool(_ancestors(source) & {"rv_frozen", "rv_generic", "_ProbabilityDistribution"})


def from_scipy(source: Any) -> Law:
    """The law of an object for which `is_scipy` holds."""
    if "rv_generic" in _ancestors(source):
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
    if "rv_frozen" in _ancestors(source):
        return _from_frozen(source, support)
    discrete = "DiscreteDistribution" in _ancestors(source)
    return SciPyLaw(source, type(source).__name__, " ".join(str(source).split()), support, discrete)


def _from_frozen(frozen: Any, support: Interval) -> Law:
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
    if discrete and math.isinf(support[1]) and type(dist)._ppf is stats.rv_discrete._ppf:
        return _SummedLaw(frozen, str(dist.name), call, support, discrete)
    steps = loc + scale * np.asarray(getattr(dist, "_hbins", ()), dtype=float)
    return SciPyLaw(frozen, str(dist.name), call, support, discrete, steps)


class SciPyLaw(Law):
    """A SciPy distribution that none of our families matches."""

    def __init__(
        self,
        source: Any,
        name: str,
        call: str,
        support: Interval,
        discrete: bool,
        steps: ArrayLike = (),
    ) -> None:
        self.source, self.support, self.discrete, self._steps = source, support, discrete, steps
        self.text = call
        letters = "".join(c if c.isascii() and c.isalnum() else " " for c in name)
        self.latex = rf"\text{{SciPy's {letters[:40]}}}"
        self.convention = "as SciPy defines it"

    def _ask(self, methods: str, *arguments: Floats) -> Floats:
        """Calls the first of the `methods` that the source has: SciPy's two styles differ."""
        method = next(name for name in methods.split() if hasattr(self.source, name))
        with np.errstate(all="ignore"):
            answer = silently(RuntimeWarning, lambda: getattr(self.source, method)(*arguments))
        return np.array(answer, dtype=float)

    def _log(self, x: Floats) -> Floats:
        return self._ask("logpmf" if self.discrete else "logpdf", x)

    @property
    def scalar_log_typed(self) -> Scalar:
        return lambda x: float(self.log_typed(x))

    def _tail(self, methods: str, x: Floats) -> Floats:
        out, finite = np.full_like(x, np.nan), np.isfinite(x)
        out[finite] = self._ask(methods, x[finite])
        return out

    def _cdf(self, x: Floats) -> Floats:
        return self._tail("cdf", x)

    def _sf(self, x: Floats) -> Floats:
        return self._tail("sf ccdf", x)

    def _ppf(self, u: Floats) -> Floats:
        return self._ask("ppf icdf", u)

    def _isf(self, u: Floats) -> Floats:
        return self._ask("isf iccdf", u)

    @cached_property
    def mean(self) -> float:
        # SciPy answers NaN or inf for a missing moment, with no fixed rule.
        mean, (low, high) = float(self._ask("mean")), self.support
        if math.isfinite(mean):
            return mean
        return math.inf if math.isfinite(low) else -math.inf if math.isfinite(high) else math.nan

    @cached_property
    def variance(self) -> float:
        if not math.isfinite(self.mean):
            return math.nan
        variance = float(self._ask("var variance"))
        return variance if variance >= 0 else math.inf

    @property
    def tail_powers(self) -> None:
        return None

    @property
    def _corners(self) -> ArrayLike:
        return self._steps

    @property
    def _key(self) -> Hashable:
        return id(self.source)

    def __repr__(self) -> str:
        return f"samplers.density({self.text})"


class _SummedLaw(SciPyLaw):
    """An unbounded discrete law that SciPy sums term by term, until memory or patience runs out."""

    @cached_property
    def _sums(self) -> Density:
        return numeric_density(self._log, support=self.support, discrete=True)

    def _cdf(self, x: Floats) -> Floats:
        return np.array(self._sums.cdf(x))

    def _sf(self, x: Floats) -> Floats:
        return np.array(self._sums.sf(x))

    def _ppf(self, u: Floats) -> Floats:
        return np.array(self._sums.ppf(u))

    def _isf(self, u: Floats) -> Floats:
        return np.array(self._sums.isf(u))
