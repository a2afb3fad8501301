"""Which ways of inverting, and which common mistakes, a law allows."""

import math

from samplers.core import checks
from samplers.core.findings import Fix, InputError
from samplers.densities.base import Density
from samplers.densities.families.family import Family
from samplers.direct.inverse_cdf.closed_forms import closed_form
from samplers.direct.inverse_cdf.cut_points import cut_points

#: What each one needs.
_METHODS = {
    "auto": "",
    "closed-form": "a law whose quantile has a formula, such as Exponential(2) or Cauchy(0, 1)",
    "numerical": "a continuous law",
    "rational": "a normal law, such as Normal(0, 1)",
    "upward": "a discrete law with a lowest value",
    "outward": "a discrete law",
}
_MISTAKES = {
    "none": "",
    "misprinted-quantile": 'a normal law and the method "rational"',
    "rate-as-scale": 'an exponential law and the method "closed-form"',
    "sum-from-one": 'a discrete law of 2 to 100,000 values and the method "upward"',
    "stale-counter": 'a Poisson law of rate up to 10,000 and the method "upward"',
}


def _name(law: Density) -> str:
    return law.name if isinstance(law, Family) else ""


def methods_for(law: Density) -> tuple[str, ...]:
    """The first is the one that "auto" takes."""
    possible = {
        "closed-form": closed_form(law) is not None,
        "numerical": not law.discrete,
        "rational": _name(law) == "normal",
        "upward": law.discrete and math.isfinite(law.support[0]),
        "outward": law.discrete,
    }
    return tuple(method for method, suits in possible.items() if suits)


def mistakes_for(law: Density, method: str) -> tuple[str, ...]:
    table = cut_points(law) if method == "upward" else None
    tabled = table and table.values.size > 1 and table.before + 1 - table.cuts[-1] < 1e-15
    possible = {
        "none": True,
        "misprinted-quantile": method == "rational",
        "rate-as-scale": method == "closed-form" and _name(law) == "exponential",
        "sum-from-one": tabled,
        "stale-counter": table and _name(law) == "poisson" and law.mean <= 10_000,
    }
    return tuple(mistake for mistake, suits in possible.items() if suits)


def chosen_method(law: Density, method: str, mistake: str) -> str:
    """The method that is meant, if it and the mistake suit the law."""
    checks.one_of("method", method, _METHODS)
    checks.one_of("mistake", mistake, _MISTAKES)
    usable = methods_for(law)
    if method != "auto" and method not in usable:
        raise InputError(
            "bad-setting",
            f'The method "{method}" needs {_METHODS[method]}. This target takes: '
            f"{', '.join(usable)}.",
            argument="method",
            fix=Fix("Choose the method automatically", {"method": "auto", "mistake": "none"}),
        )
    for candidate in usable if method == "auto" else (method,):
        if mistake == "none" or mistake in mistakes_for(law, candidate):
            return candidate
    raise InputError(
        "bad-setting",
        f'The mistake "{mistake}" needs {_MISTAKES[mistake]}.',
        argument="mistake",
        fix=Fix("Leave the mistake out", {"mistake": "none"}),
    )
