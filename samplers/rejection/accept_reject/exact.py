"""Exact answers for accept–reject: how many tries are kept, and what law they follow."""

import math

import numpy as np

from samplers.core.caching import remembered
from samplers.core.findings import InputError
from samplers.core.logs import exp
from samplers.core.runs import Floats
from samplers.densities.analysis.integrals import integrate
from samplers.densities.base import Density
from samplers.densities.numeric import numeric_density
from samplers.proposals import ratio
from samplers.proposals.coverage import uncovered

# An M copied from six printed digits can fall short of the smallest valid M by this much.
_PRINTED = 5e-6


def log_smallest_M(f: Density, g: Density) -> float:
    """No M lifts Mg up to f where g is 0."""
    return math.inf if uncovered(f, g).regions else ratio.peak(f, g).log_value


def too_low(f: Density, g: Density, log_M: float) -> bool:
    """Whether f rises above Mg anywhere."""
    return log_M < ratio.peak(f, g).log_value - _PRINTED


def _log_kept(f: Density, g: Density, log_M: float, x: Floats) -> Floats:
    """log min(f/M, g): the density of proposing x and then keeping it."""
    return np.asarray(np.minimum(f.log_typed(x) - log_M, g.logpdf(x)))


def _crossings(f: Density, g: Density, log_M: float) -> list[float]:
    return [end for region in ratio.above(f, g, log_M) for end in region if math.isfinite(end)]


@remembered
def acceptance_rate(f: Density, g: Density, log_M: float) -> float:
    """∫ min(f, Mg) / M, which is ∫f / M under a true envelope."""
    if not uncovered(f, g).overlap:
        return 0.0
    if not too_low(f, g, log_M) and not uncovered(f, g).regions:
        return exp(min(0.0, f.log_normalizer - log_M))
    if (law := _clipped(f, g, log_M)) is not None:
        return exp(min(0.0, law.log_normalizer - log_M))
    kept = integrate(
        lambda x: (np.ones_like(x), _log_kept(f, g, log_M, x)),
        [f, g],
        support=ratio.shared_support(f, g),
        knots=_crossings(f, g, log_M),
    )
    return min(1.0, kept.value)


def law_of_draws(f: Density, g: Density, log_M: float) -> Density | None:
    """min(f, Mg) normalised, which is f itself under a true envelope."""
    if ratio.peak(f, g).log_value == -math.inf:
        return None
    if not too_low(f, g, log_M) and not uncovered(f, g).regions:
        return f  # Not from a cache, which would give an equal law but not this very one.
    return _clipped(f, g, log_M)


@remembered
def _clipped(f: Density, g: Density, log_M: float) -> Density | None:
    try:
        return numeric_density(
            lambda x: _log_kept(f, g, log_M, x) + log_M,
            support=ratio.shared_support(f, g),
            discrete=f.discrete,
            knots=np.unique([*f.knots, *g.knots, *_crossings(f, g, log_M)]),
            text="min(f, Mg)",
            latex=r"\min(f, Mg)",
        )
    except InputError:  # The overlap is so far out in a tail that its shape is lost in rounding.
        return None
