"""Estimators compared: bias, variance and mean squared error against n."""

from samplerlab.methods.compare_estimators.series import Series, against_n, variance_panel
from samplerlab.scene.model import Panel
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
