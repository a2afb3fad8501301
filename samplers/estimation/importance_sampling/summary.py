"""The figures of an importance sampler: of its estimate, its weights and its variance."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

from samplers.core import numerals
from samplers.core.figures import moment, needed_figure, rate_figure
from samplers.core.summary import Figure

if TYPE_CHECKING:
    from samplers.estimation.importance_sampling.record import ImportanceRun


_BIASED = "none: biased"


def estimate_figures(run: ImportanceRun, precision: float = 0.001) -> list[Figure]:
    return [
        _estimate("Estimate", run),
        _estimate("Plain Monte Carlo", run.plain),
        *_gain(run, precision),
        _pareto_k(run),
    ]


def weight_figures(run: ImportanceRun) -> list[Figure]:
    return [
        _estimate("Estimate", run),
        Figure("ESS", run.ess, run.exact_ess or "ESS/n → 0"),
        _pareto_k(run),
        Figure("Largest w ÷ Σw", run.largest_weight_share),
        rate_figure("Share with w = 0", run.zero_share, run.exact_zero_share, run.samples.size),
        _variance("Variance per draw", run),
    ]


def variance_figures(run: ImportanceRun, precision: float) -> list[Figure]:
    return [
        _variance("Variance per draw", run),
        _variance("… if plain", run.plain),
        *_gain(run, precision),
    ]


def _estimate(label: str, run: ImportanceRun) -> Figure:
    """The estimate with its exact standard error, which an infinite variance does not have."""
    return Figure(label, run.estimate, moment(run.exact), run.error_bar)


def _variance(label: str, run: ImportanceRun) -> Figure:
    observed = 0.0 if run.exact_standard_error == 0 and run.is_flat else run.variance
    exact = numerals.printed_exp(run.exact_log_variance) if run.exact_standard_error else 0.0
    shown = observed if observed < math.inf else None
    return Figure(label, shown, exact if run.exact_log_variance < math.inf else "infinite")


def _gain(run: ImportanceRun, precision: float) -> list[Figure]:
    """Over plain Monte Carlo: in the variance, and in the n that each needs."""
    ratio = run.variance_ratio
    shown = "undefined" if ratio is None else "infinite" if ratio == math.inf else ratio
    ours = [
        Figure("Variance: plain ÷ this", None, shown),
        needed_figure(run.exact_log_variance, precision),
    ]
    if run.is_biased:
        ours = [replace(row, exact=_BIASED) for row in ours]
    plain = needed_figure(run.plain.exact_log_variance, precision)
    return [*ours, replace(plain, label="… if plain")]


def _pareto_k(run: ImportanceRun) -> Figure:
    k = run.pareto_k
    return Figure(
        "Pareto k",
        "no tail to fit" if k is None else numerals.Printed(k, numerals.show(round(k, 2), 3)),
    )
