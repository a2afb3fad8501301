"""Rows that many tables of figures have, and the note that goes with a test of fit."""

from samplers.core import moment, moment_rows, rate_figure
from samplers.densities import Fit, fit_figure, moment_figures, p_value

__all__ = [
    "fit_figure",
    "fit_notes",
    "moment",
    "moment_figures",
    "moment_rows",
    "p_value",
    "rate_figure",
]


def fit_notes(fit: Fit | None, sound: bool) -> list[str]:
    """A word for the sound run that fails its test by chance."""
    if fit is None or not sound or fit.p_value >= 0.05:
        return []
    return ["The p-value is small, as it is in 1 of 20 sound runs. Try a new draw."]
