"""Whether n draws are enough for an estimate's own error bar to mean something.

A finite variance is no comfort if it comes from draws too rare to turn up. One run in 20 has none
of the largest terms that together have probability 3/n. This module works out, from the densities,
how far such a run falls short, in units of the standard error that it would report.
"""

import math

import numpy as np
from scipy.special import bdtr

from samplers.core import checks
from samplers.core.caching import remembered
from samplers.core.error_bars import LEAST_COVERAGE, Z95
from samplers.core.findings import Finding, Fix
from samplers.core.runs import Floats
from samplers.core.terms import Terms
from samplers.densities.base import Density
from samplers.densities.cells import cut_into_cells
from samplers.densities.integrand import Integrand, integrand
from samplers.estimation import moments
from samplers.proposals.ratio import log_ratio

_UNSEEN = 3.0  # e^-3 = 5% of runs see no event that has probability 3/n.
_SMALL_N = 100  # Everyone knows that fewer draws than this give a rough answer,
_TINY_N = 30  # and that fewer than this give a rough error bar.
_STANDARD_ERRORS = 4.0
_LEAST_SHORTFALL = 0.02
# By simulation, the run's own 95% interval covers under 92% beyond this skewness² / n, or this bias
# in standard errors. Both leave out the terms that only one run in ten meets.
_MOST_SKEW, _MOST_BIAS, _SELDOM = 0.125, 0.4, 0.1
_FAR_OFF = 5  # standard errors
_MOST_TO_SUGGEST = 1_000_000


def shortfall(f: Density, g: Density, h: Integrand, self_normalized: bool, n: float) -> float:
    """The share of the integral that an unlucky run misses, or 0 if its error bar covers that."""
    if self_normalized and (of_weights := shortfall(f, g, integrand("1"), False, n)) > 0.5:
        return of_weights  # The sum of weights, which the estimate is divided by, is not found.
    sizes = _sizes(f, g, h, self_normalized)
    return 0.0 if sizes is None else hidden_share(*sizes, n, centred=self_normalized)


def hidden_share(sizes: Floats, chances: Floats, n: float, *, centred: bool) -> float:
    """`shortfall`, for terms of these sizes, whose true mean is 1."""
    n, order = max(n, _SMALL_N), np.argsort(sizes)
    sizes, chances = sizes[order], chances[order]
    seen = np.clip(1 - _UNSEEN / n - (np.cumsum(chances) - chances), 0, chances)
    sizes, seen = sizes[seen > 0], seen[seen > 0]
    found = float(np.average(sizes, weights=seen))
    # Centred terms come in both signs and average 0; the simple ones scatter about `found`.
    spread = float(np.average((sizes - (0 if centred else found)) ** 2, weights=seen))
    missed = 1 - found
    hidden = missed > max(_STANDARD_ERRORS * math.sqrt(spread / n), _LEAST_SHORTFALL)
    return missed if hidden else 0.0


@remembered
def is_lopsided(f: Density, g: Density, h: Integrand, self_normalized: bool, n: int) -> bool:
    """Whether the terms are so skewed that a run which comes out low also reports a small error."""
    if _sizes(f, g, h, self_normalized) is None:
        return False
    return are_lopsided(terms_of(f, g, h, self_normalized), n)


def are_lopsided(terms: Terms, n: int) -> bool:
    """`is_lopsided`, for terms with this law."""
    n = max(n, _TINY_N)
    order = np.argsort(-np.abs(terms.deviations))
    off, chances = terms.deviations[order], terms.chances[order]
    seen = np.clip(np.cumsum(chances) - _SELDOM / n, 0, chances)
    off, seen = off[seen > 0], seen[seen > 0] / seen.sum()
    with np.errstate(all="ignore"):
        off = off / abs(off[0])
        bias = seen @ off
        variance, third = (seen @ (off - bias) ** power for power in (2, 3))
        if not variance > 1e-20:
            return False  # Nearly every run is exact but for a part that `shortfall` has judged.
        skewed = third**2 / variance**3 > _MOST_SKEW * n
    if not (skewed or n * bias**2 > _MOST_BIAS**2 * variance):
        return False
    hits = terms.values == terms.values[order[0]]
    counting = terms.weights is None and np.ptp(terms.values[~hits]) == 0
    return not counting or _coverage_of_count(float(terms.chances[hits].sum()), n) < LEAST_COVERAGE


def _coverage_of_count(chance: float, n: int) -> float:
    """How often a share ± 1.96 of its own standard error holds a rare event's chance."""
    k = np.arange(min(n, 100) + 1)
    covers = np.abs(k / n - chance) <= Z95 * np.sqrt(k / n * (1 - k / n) / (n - 1))
    return float(np.diff(bdtr(k, n, chance), prepend=0) @ covers)


def is_too_few(f: Density, g: Density, h: Integrand, self_normalized: bool, n: int) -> bool:
    return shortfall(f, g, h, self_normalized, n) > 0 or is_lopsided(f, g, h, self_normalized, n)


def sufficient_size(f: Density, g: Density, h: Integrand, self_normalized: bool, n: int) -> float:
    """The first power of ten above n that is not too few; inf if that is past 10⁹."""
    powers = (10**k for k in range(2, 10) if 10**k > n)
    return next((m for m in powers if not is_too_few(f, g, h, self_normalized, m)), math.inf)


def more_draws(enough: float) -> Fix | None:
    return Fix(f"Draw {enough:,}", {"n": enough}) if enough <= _MOST_TO_SUGGEST else None


def unearned_error_bar(
    f: Density, g: Density, h: Integrand, self_normalized: bool, n: int, estimate: float
) -> tuple[Finding, ...]:
    """For a set-up that is otherwise sound: the run's own error bar is short, or it is far off."""
    if is_lopsided(f, g, h, self_normalized, n):
        enough = sufficient_size(f, g, h, self_normalized, n)
        needed = f"about {enough:,}" if enough <= checks.MAX_DRAWS else "far more"
        message = (
            f"n = {n:,} is too few for the run's own 95% interval. The terms are so skewed that a "
            "run short of the rare large ones also understates its error, and misses well over 1 "
            f"time in 20. It needs {needed} draws."
        )
        return (Finding("too-few-draws", message, fix=more_draws(enough)),)
    error = math.sqrt(moments.variance(f, g, h, self_normalized).value / n)
    rounding = 1e-6 * moments.mean_size(f, f, h).value
    off = estimate - moments.mean(f, h).value
    return far_off("estimate", off, error) if abs(off) > rounding else ()


def far_off(figure: str, off: float, error: float) -> tuple[Finding, ...]:
    """A finding if a figure is further from its exact value than a normal error ever is."""
    if not abs(off) > _FAR_OFF * error > 0:
        return ()
    message = (
        f"This run's {figure} is {abs(off) / error:.3g} standard errors from the exact value. With "
        "so few draws, a rare one can still throw it that far. Draw more, or draw again."
    )
    return (Finding("too-few-draws", message),)


@remembered
def terms_of(f: Density, g: Density, h: Integrand, self_normalized: bool) -> Terms:
    """The law of what one draw of g adds to the estimate."""
    x, chances, log_w = _cells(f, g, h)
    with np.errstate(all="ignore"):
        if self_normalized:
            return Terms(np.nan_to_num(h.values(x)), chances, np.exp(np.minimum(log_w, 300)))
        sign, size = h.signed_log(x)
        return Terms(np.nan_to_num(sign * np.exp(np.minimum(size + log_w, 700))), chances)


@remembered
def _sizes(
    f: Density, g: Density, h: Integrand, self_normalized: bool
) -> tuple[Floats, Floats] | None:
    """The law under g of |h − centre| f/g over its mean: its values and their chances."""
    centre = moments.limit(f, g, h, True).value if self_normalized else 0.0
    if not math.isfinite(centre) or moments.variance(f, g, h, self_normalized).log_abs == -math.inf:
        return None
    total = moments.mean_size(f, g, h, centre).log_abs
    if not math.isfinite(total):
        return None
    x, chances, log_w = _cells(f, g, h)
    with np.errstate(all="ignore"):
        sizes = np.exp(np.minimum(moments.deviation(h, centre, x)[1] + log_w - total, 100))
    return np.nan_to_num(sizes), chances


@remembered
def _cells(f: Density, g: Density, h: Integrand) -> tuple[Floats, Floats, Floats]:
    """Cells of g that end wherever f or h does something: x, its chance and log w."""
    x, chances = cut_into_cells(g, np.concatenate([f.knots, h.knots]))
    return x, chances, np.zeros_like(x) if g == f else log_ratio(f, g, x) - f.log_normalizer
