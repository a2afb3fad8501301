"""The named families, looked up by any of their names."""

import difflib
import re

from samplers.densities.bounded import Beta, Triangular, Uniform, VonMises
from samplers.densities.counts import Bernoulli, Binomial, DiscreteUniform, Geometric, Poisson
from samplers.densities.families import Family
from samplers.densities.positive import ChiSquare, Exponential, Gamma, LogNormal, Pareto, Weibull
from samplers.densities.symmetric import Cauchy, Laplace, Normal, StudentT
from samplers.findings import InputError

FAMILIES: tuple[type[Family], ...] = (
    *(Uniform, Normal, Exponential, Gamma, Beta, ChiSquare, StudentT, Cauchy, Laplace),
    *(LogNormal, Weibull, Pareto, Triangular, VonMises),
    *(Bernoulli, Binomial, Geometric, Poisson, DiscreteUniform),
)

_BY_NAME = {name: kind for kind in FAMILIES for name in (kind.title.lower(), *kind.aliases)}


def _plain(name: str) -> str:
    return re.sub(r"[-_.' ]", "", name).lower()


def find_family(name: str) -> type[Family] | None:
    """The family called `name`, whatever its case, hyphens and underscores."""
    return _BY_NAME.get(_plain(name))


def nearest_title(name: str) -> str | None:
    """The title of the law that a misspelt `name` probably means."""
    titles = {key: kind.title for key, kind in _BY_NAME.items()} | {"table": "Table"}
    close = difflib.get_close_matches(_plain(name), titles, n=1, cutoff=0.75)
    return titles[close[0]] if close else None


def unknown_law(name: str) -> InputError:
    """The error for a name that is not in the catalogue."""
    titles = ", ".join(kind.title for kind in FAMILIES)
    title = nearest_title(name)
    hint = f"Did you mean {title}?" if title else f"The laws are {titles} and Table."
    return InputError("bad-formula", f"There is no law called {name[:30]}. {hint}")


def family(name: str, /, *numbers: float, **named: float) -> Family:
    """A named law without any parsing, as in `family("gamma", 2, rate=5)`."""
    kind = find_family(name)
    if kind is None:
        raise unknown_law(name)
    return kind.called_with(numbers, list(named.items()))
