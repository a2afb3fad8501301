"""The named families, looked up by any name that the grammar knows for them."""

from samplers.core.findings import InputError
from samplers.densities.families.bounded import Beta, Triangular, Uniform, VonMises
from samplers.densities.families.counts import (
    Bernoulli,
    Binomial,
    DiscreteUniform,
    Geometric,
    NegativeBinomial,
    Poisson,
)
from samplers.densities.families.family import Family
from samplers.densities.families.gumbel import Gumbel
from samplers.densities.families.positive import (
    ChiSquare,
    Exponential,
    Gamma,
    LogNormal,
    Pareto,
    Rayleigh,
    Weibull,
)
from samplers.densities.families.quotients import FisherF, InverseGamma
from samplers.densities.families.symmetric import Cauchy, Laplace, Logistic, Normal, StudentT
from samplers.formula.vocabulary.names import LETTER_LAWS, law_named

FAMILIES: tuple[type[Family], ...] = (
    *(Uniform, Normal, Exponential, Gamma, Beta, ChiSquare, StudentT, FisherF, Cauchy, Laplace),
    *(Logistic, Gumbel, LogNormal, InverseGamma, Weibull, Rayleigh, Pareto, Triangular, VonMises),
    *(Bernoulli, Binomial, Geometric, NegativeBinomial, Poisson, DiscreteUniform),
)

#: How to type the laws that the grammar recognises but that are no family here.
_TYPED_INSTEAD = {"half_normal": "Normal(0, 1) for x > 0"}


def _canonical(name: str) -> str:
    return LETTER_LAWS.get(name) or law_named(name) or name


_BY_NAME = {_canonical(kind.title): kind for kind in FAMILIES}


def find_family(name: str) -> type[Family]:
    """The family called `name`."""
    name = _canonical(name)
    if name in _BY_NAME:
        return _BY_NAME[name]
    if name in _TYPED_INSTEAD:
        hint = f"Type its density instead, such as {_TYPED_INSTEAD[name]}."
    else:
        hint = f"The families are {', '.join(kind.title for kind in FAMILIES)}."
    raise InputError("bad-formula", f"There is no {name[:30].replace('_', ' ')} family. {hint}")


def family(name: str, /, *numbers: float, **named: float) -> Family:
    """A named law without any parsing, as in `family("gamma", 2, rate=5)`."""
    return find_family(name).called_with(numbers, list(named.items()))
