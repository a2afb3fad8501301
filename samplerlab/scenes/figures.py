"""Rows that many tables of figures have."""

import math

import numpy as np

from samplerlab import numerals
from samplerlab.layers import Array
from samplerlab.scene import Figure
from samplers.densities.base import Density
from samplers.fit import Fit


def rate_figure(label: str, observed: float, exact: float, n: int) -> Figure:
    """The share of n independent tries that succeed."""
    return Figure(label, observed, exact, math.sqrt(max(0.0, exact * (1 - exact)) / n))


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
        spread = variance * float(np.std((samples - mean) ** 2 / variance))
    # Without a variance the errors that the sample suggests have no basis.
    errors = (law.variance**0.5, spread) if math.isfinite(law.variance) else (0.0, 0.0)
    return [
        Figure("Mean", mean, moment(law.mean), errors[0] / math.sqrt(n)),
        Figure("Variance", variance, moment(law.variance), errors[1] / math.sqrt(n)),
    ]


def fit_figure(fit: Fit | None) -> Figure:
    if fit is None:
        return Figure("Test of fit", "too few draws")
    p = "p < 0.0001" if fit.p_value < 1e-4 else f"p = {numerals.show(fit.p_value, 2)}"
    return Figure(f"Fit ({fit.name.replace('Kolmogorov–Smirnov', 'KS')})", p)


def fit_notes(fit: Fit | None, sound: bool) -> list[str]:
    """A word for the sound run that fails its test by chance."""
    if fit is None or not sound or fit.p_value >= 0.05:
        return []
    return ["The p-value is small, as it is in 1 of 20 sound runs. Try a new draw."]
