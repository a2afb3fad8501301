"""Rows that many tables of figures have."""

import math

import numpy as np

from samplerlab import numerals
from samplerlab.scene.drawing import once_per_law
from samplerlab.scene.layers import Array
from samplerlab.scene.model import Figure
from samplers.core import kurtosis, moment_errors, share
from samplers.densities import Density, Fit


def rate_figure(label: str, observed: float, exact: float, n: int) -> Figure:
    """The share of n independent tries that succeed."""
    return Figure(label, *share(observed, exact, n))


def moment(value: float) -> float | str:
    """A mean or variance, or the words for one that there is not."""
    return value if math.isfinite(value) else "does not exist"


def moment_figures(samples: Array, law: Density, effective: float | None = None) -> list[Figure]:
    """Mean and variance beside the law's. `effective` is the size of a correlated sample."""
    n = effective or samples.size
    if samples.size < 2:
        return [
            Figure("Mean", None, moment(law.mean)),
            Figure("Variance", None, moment(law.variance)),
        ]
    with np.errstate(all="ignore"):
        mean, variance = float(samples.mean()), float(samples.var(ddof=1))
    mean_error = variance_error = None
    if 0 < law.variance < math.inf and n > 1:
        mean_error, variance_error = moment_errors(law.variance, _kurtosis(law), n)
    return [
        Figure("Mean", mean, moment(law.mean), mean_error),
        Figure("Variance", variance, moment(law.variance), variance_error),
    ]


@once_per_law
def _kurtosis(law: Density) -> float:
    return kurtosis(law.ppf, law.mean, law.variance)


def p_value(fit: Fit) -> str:
    return "p < 0.0001" if fit.p_value < 1e-4 else f"p = {numerals.show(fit.p_value, 2)}"


def fit_figure(fit: Fit | None) -> Figure:
    if fit is None:
        return Figure("Test of fit", "nothing to test")
    return Figure(f"Fit ({fit.name.replace('Kolmogorov–Smirnov', 'KS')})", p_value(fit))


def fit_notes(fit: Fit | None, sound: bool) -> list[str]:
    """A word for the sound run that fails its test by chance."""
    if fit is None or not sound or fit.p_value >= 0.05:
        return []
    return ["The p-value is small, as it is in 1 of 20 sound runs. Try a new draw."]
