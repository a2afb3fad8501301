"""Estimators compared: bias, variance and mean squared error against n."""

import math

from samplerlab.methods.compare_estimators.series import Series, against_n, variance_panel
from samplerlab.scene.layers import Array
from samplerlab.scene.model import Figure, Panel
from samplers.estimation import ComparisonRun


def error_panels(run: ComparisonRun, every: list[Series]) -> list[Panel]:
    return [_bias(run, every), variance_panel(run, every), _mean_squared_error(run, every)]


def _bias(run: ComparisonRun, every: list[Series]) -> Panel:
    return against_n(
        run,
        every,
        "Bias, with exact lines B/n",
        "bias",
        lambda e: (e.estimates.bias, e.exact_bias),
        legend=False,
        log=False,
    )


def _mean_squared_error(run: ComparisonRun, every: list[Series]) -> Panel:
    return against_n(
        run,
        every,
        "Mean squared error",
        "MSE",
        lambda e: (e.estimates.mean_squared_error, e.exact_variance),
        legend=False,
    )


def error_figures(every: list[Series]) -> list[Figure]:
    biases, squares = [], []
    for series in every:
        e, errors = series.estimator, series.estimator.estimates.standard_errors
        bias, square = _final(e.estimates.bias), _final(e.estimates.mean_squared_error)
        biases.append(Figure(f"Bias, {series.name}", bias, e.exact_final_bias, errors.bias))
        exact = e.exact_final_mean_squared_error
        squares.append(Figure(f"MSE, {series.name}", square, exact, errors.mean_squared_error))
    return squares + biases


def _final(summary: Array) -> float | str:
    """An error at the full n. There is none without an estimate, or a value to estimate."""
    return "undefined" if math.isnan(summary[-1]) else float(summary[-1])
