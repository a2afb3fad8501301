"""Rows that many tables of figures have."""

import math

from samplerlab import numerals
from samplerlab.scene.layers import Array
from samplerlab.scene.model import Figure
from samplers.core import Estimate, share
from samplers.densities import Density, Fit, sample_moments


def rate_figure(label: str, observed: float, exact: float, n: int) -> Figure:
    """The share of n independent tries that succeed."""
    return Figure(label, *share(observed, exact, n))


def moment(value: float) -> float | str:
    """A mean or variance, or the words for one that there is not."""
    return value if math.isfinite(value) else "does not exist"


def moment_figures(samples: Array, target: Density, law: Density | None) -> list[Figure]:
    """Mean and variance beside the target's, with the ± of the `law` that the draws follow."""
    return moment_rows(sample_moments(samples, target, law))


def moment_rows(moments: tuple[Estimate, Estimate]) -> list[Figure]:
    rows = zip(("Mean", "Variance"), moments, strict=True)
    return [Figure(label, found, moment(exact), error) for label, (found, exact, error) in rows]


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
