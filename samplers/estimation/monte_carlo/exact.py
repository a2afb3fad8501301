"""The exact variance of antithetic pairs, and their law."""

import math

import numpy as np

from samplers.core.caching import remembered
from samplers.core.runs import Floats
from samplers.core.terms import Terms
from samplers.densities.analysis.integrals import integrate
from samplers.densities.base import Density
from samplers.densities.cells import cut_into_cells
from samplers.densities.families.catalogue import family
from samplers.densities.integrand import Integrand
from samplers.estimation import moments


@remembered
def antithetic_variance(f: Density, h: Integrand) -> float | None:
    """The variance per evaluation of h: twice that of a pair's mean. None if not established."""
    mean, single = moments.mean(f, h).value, moments.plain_variance(f, h).value
    if not 0 < single < math.inf:
        return 0.0 if single == 0 else None
    floor = 1e-10  # Keeps the integrand smooth where a pair cancels but for rounding.

    def signed_log(u: Floats) -> tuple[Floats, Floats]:
        with np.errstate(all="ignore"):
            pair = (h.values(f.ppf(u)) - mean + h.values(f.isf(u)) - mean) / math.sqrt(single)
            return np.ones_like(u), np.log(np.where(np.isfinite(pair), pair**2, 0) + floor)

    places = np.concatenate([f.knots, h.knots])
    if f.discrete:
        steps = f.ppf(np.linspace(1e-9, 1 - 1e-9, 2001))
        places = np.unique(np.concatenate([np.floor(places), steps, steps - 1, steps + 1]))
    levels = np.unique(np.concatenate([f.cdf(places), f.sf(places)]))
    knots = levels[(levels > 1e-30) & (levels < 0.5)].tolist()
    share = integrate(signed_log, [family("uniform", 0, 0.5)], knots=knots)
    if share.status != "finite":
        return None
    return single * (share.value - floor / 2) if share.value > floor else 0.0


@remembered
def antithetic_terms(f: Density, h: Integrand) -> Terms:
    """The law of a pair's sum."""
    levels = f.cdf(np.concatenate([f.knots, h.knots]))
    u, chances = cut_into_cells(family("uniform", 0, 0.5), np.minimum(levels, 1 - levels))
    with np.errstate(all="ignore"):
        return Terms(np.nan_to_num(h.values(f.ppf(u)) + h.values(f.isf(u))), chances)
