"""The bootstrap: the rows of figures and the notes under them."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from samplerlab import numerals
from samplerlab.scene.model import Figure
from samplers.core import Interval
from samplers.estimation import BootstrapRun, Truth


def figure_rows(run: BootstrapRun) -> list[Figure]:
    noise, truth = run.monte_carlo_errors, run.truth
    bias = Figure("Bias", run.bias, run.exact_bias, noise["bias"])
    standard_error = Figure(
        "Standard error", run.standard_error, run.exact_standard_error, noise["standard_error"]
    )
    estimate = Figure("Estimate", numerals.show(run.estimate, max(6, _digits(run))))
    if truth is None:
        intervals = [
            Figure(name, " to ".join(interval_end(run, end) for end in ends or ()) or "undefined")
            for name, ends in named_intervals(run).items()
        ]
        return [bias, standard_error, estimate, *intervals]
    ideal = {"Exact bootstrap bias": run.exact_bias, "Exact bootstrap SE": run.exact_standard_error}
    # The ± is that of resampling alone. Against the truth, the luck of the data counts far more.
    true_error = _true(truth, "standard_error", truth.standard_error)
    return [
        replace(bias, exact=_true(truth, "bias", truth.bias), error=None),
        replace(standard_error, exact=true_error, error=None),
        replace(estimate, exact=_true(truth, "value", truth.value)),
        *(
            Figure(label, numerals.show(value))
            for label, value in ideal.items()
            if value is not None
        ),
    ]


def named_intervals(run: BootstrapRun) -> dict[str, Interval | None]:
    return {
        "Percentile": run.percentile_interval,
        "Basic": run.basic_interval,
        "BCa": run.bca_interval,
    }


def interval_end(run: BootstrapRun, value: float) -> str:
    return numerals.show(value, numerals.digits_for(value, run.standard_error))


def _digits(run: BootstrapRun) -> int:
    return numerals.digits_for(run.estimate, run.standard_error)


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


def notes_on(run: BootstrapRun) -> list[str]:
    notes = [] if run.findings else list(islice(_warnings_of_data(run), 1))
    if run.replicates.size * (1 - run.confidence) < 20:
        notes.append("Few resamples fall beyond the intervals' ends, which makes them noisy.")
    elif run.truth and run.truth.simulated:
        notes.append(f"A true figure with ± is from {run.truth.statistics.size:,} fresh samples.")
    return notes


def _warnings_of_data(run: BootstrapRun) -> Iterator[str]:
    """Why a sound bootstrap can still be poor on these very data, the gravest first."""
    size, true = run.data.size, run.truth and run.truth.standard_error
    if run.truth and true is None:
        yield f"But at this size the {run.statistic.label} has no standard error. Use intervals."
    if size < 15:
        yield f"With only {size} values the intervals tend to be too short."
    if (share := run.largest_variance_share or 0) > 0.6:
        yield f"But one value makes {share:.0%} of the data's variance, so all hangs on it."
    if true and run.replicates.size >= 100 and not 2 / 3 < run.standard_error / true < 3 / 2:
        yield f"These data give {run.standard_error / true:.0%} of the true standard error."
