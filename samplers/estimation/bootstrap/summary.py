"""The figures of a bootstrap."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from samplers.core import numerals
from samplers.core.summary import Figure
from samplers.estimation.bootstrap.exact import Truth

if TYPE_CHECKING:
    from samplers.estimation.bootstrap.record import BootstrapRun


def figures_of(run: "BootstrapRun") -> list[Figure]:
    noise, truth = run.monte_carlo_errors, run.truth
    bias = Figure("Bias", run.bias, run.exact_bias, noise["bias"])
    standard_error = Figure(
        "Standard error", run.standard_error, run.exact_standard_error, noise["standard_error"]
    )
    estimate = _certain("Estimate", run.estimate, run)
    if truth is None:
        return [bias, standard_error, estimate, *_intervals(run)]
    ideal = {"Exact bootstrap bias": run.exact_bias, "Exact bootstrap SE": run.exact_standard_error}
    # The ± is that of resampling alone. Against the truth, the luck of the data counts far more.
    true_error = _true(truth, "standard_error", truth.standard_error)
    return [
        replace(bias, exact=_true(truth, "bias", truth.bias), error=None),
        replace(standard_error, exact=true_error, error=None),
        replace(estimate, exact=_true(truth, "value", truth.value)),
        *(_certain(label, value, run) for label, value in ideal.items() if value is not None),
        *_intervals(run),
    ]


def _certain(label: str, value: float, run: "BootstrapRun") -> Figure:
    """A figure that owes nothing to the resampling, with all its digits."""
    return Figure(label, value, digits=max(6, numerals.digits_for(value, run.standard_error)))


def _intervals(run: "BootstrapRun") -> list[Figure]:
    def shown(end: float) -> str:
        return numerals.show(end, numerals.digits_for(end, run.standard_error))

    return [
        Figure(name, " to ".join(map(shown, ends)) if ends else "undefined")
        for name, ends in run.intervals.items()
    ]


def _true(truth: Truth, name: str, value: float | None) -> float | str:
    """A true figure. One that comes from fresh samples is marked as such."""
    if value is None:
        return "does not exist"
    if name not in truth.simulated:
        return value
    error = truth.monte_carlo_errors[name]
    if error == math.inf:
        return f"about {numerals.show(value, 2)}"
    shown = numerals.show(value, numerals.digits_for(value, error, 1))
    return f"{shown} ± {numerals.show(error, 2)}"
