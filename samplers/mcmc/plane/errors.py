"""The standard errors of a chain's means, variances and correlation."""

import math
from dataclasses import dataclass

import numpy as np

from samplers.core.caching import remembered
from samplers.core.runs import Bools, Floats
from samplers.densities.plane.target import Density2D
from samplers.mcmc.errors import OUTSKIRTS, observed_time, way_in, with_way_in

MEANS, VARIANCES, CORRELATION = (0, 1), (2, 3), 4
"""Places among the `influences`."""

_RARE_VISIT = 0.03


def influences(target: Density2D, x: Floats, y: Floats) -> Floats:
    """Five functions whose averages are, to first order, the errors of a run's figures.

    Those are the two means in sds, the two variances as shares, and the correlation.
    """
    (a, b), (s, t), r = target.mean, np.sqrt(target.variance), target.correlation
    with np.errstate(all="ignore"):
        u, v = (x - a) / s, (y - b) / t
        return np.array([u, v, u * u - 1, v * v - 1, u * v - r * (u * u + v * v) / 2])


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Each of the `influences` has a row of `parts`, and the autocorrelation Σ part·rateᵏ.

    Unless it is `exact`, the true autocorrelation may last longer.
    """

    rates: Floats
    parts: Floats
    exact: bool

    def times(self, n: int) -> Floats:
        """τ of each, for a run of n draws."""
        rates = np.minimum(self.rates, 1 - 1e-3 / n)
        sums = rates / (1 - rates) * (1 - (1 - rates**n) / (n * (1 - rates)))
        return np.asarray(np.maximum(1 + 2 * self.parts @ sums, 1 / n))


def standard_errors(
    target: Density2D, samples: Floats, figures: tuple[int, ...], spectrum: Spectrum | None
) -> list[float | None]:
    """Of the averages of these `influences`. `samples` has shape (chains, n, 2)."""
    chains, n, _ = samples.shape
    series = influences(target, samples[..., 0], samples[..., 1])
    early, errors = _way_in(target, samples), []
    for figure in figures:
        values, time, error = series[figure], None, None
        if _has_variance(target, figure) and np.abs(values).max() < 1e100:
            known = spectrum.times(n)[figure] if spectrum else None
            time = known if spectrum and spectrum.exact else observed_time(values, known)
        if time:
            worth = chains * n / time
            variance, bias = _usual_moments(target, figure, worth)
            if not (spectrum and spectrum.exact):
                variance = max(variance, float(values[~early].var()) if not early.all() else 0)
            error = math.sqrt(variance / worth + bias**2)
        errors.append(with_way_in(error, values, early))
    return errors


def _has_variance(target: Density2D, figure: int) -> bool:
    x, y = target.marginals
    moments = x.variance, y.variance, x.kurtosis, y.kurtosis, x.kurtosis + y.kurtosis
    return math.isfinite(moments[figure])


def _usual_moments(target: Density2D, figure: int, worth: float) -> tuple[float, float]:
    """An influence's variance without the extremes that hardly any run meets, and their loss.

    They can dominate its true variance, which then says nothing about the other runs.
    """
    shares, sums, squares = _extremes(target)[:, figure]
    rare = int(np.searchsorted(shares, _RARE_VISIT / worth, side="right")) - 1
    return float(squares[-1] - squares[rare]), float(sums[rare])


@remembered
def _extremes(target: Density2D) -> Floats:
    """For each influence, its largest values first: the running totals of its powers 0 to 2."""
    points, shares = target.truth.weighted
    values = np.nan_to_num(influences(target, *points), posinf=0, neginf=0)
    order = np.argsort(-np.abs(values), axis=1)
    values, shares = np.take_along_axis(values, order, axis=1), shares[order]
    totals = np.cumsum([shares, shares * values, shares * values**2], axis=2)
    return np.pad(totals, ((0, 0), (0, 0), (1, 0)))


def _way_in(target: Density2D, samples: Floats) -> Bools:
    low, high = np.transpose([law.ppf([OUTSKIRTS, 1 - OUTSKIRTS]) for law in target.marginals])
    return way_in(((low <= samples) & (samples <= high)).all(axis=2))
