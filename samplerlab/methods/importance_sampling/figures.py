"""Importance sampling: the rows of figures and the verdict that its views share."""

import math
from dataclasses import replace

from samplerlab import numerals
from samplerlab.scene.estimate_panels import needed_figure
from samplerlab.scene.figures import moment
from samplerlab.scene.model import Figure
from samplers.estimation import ImportanceRun

_BIASED = "none: biased"


def is_biased(run: ImportanceRun) -> bool:
    return any(finding.code == "support-not-covered" for finding in run.findings)


def verdict(run: ImportanceRun) -> str:
    if run.exact_standard_error == 0:
        if not _only_rounding(run):
            return (
                "Every draw gives the exact value to 6 digits: the variance is too small to find."
            )
        return "Every draw gives the exact value: this estimator has no variance."
    needed = "f" if run.self_normalized else "h·f"
    return f"g covers {needed} and the variance is finite, so the estimate converges as 1/√n."


def _only_rounding(run: ImportanceRun) -> bool:
    spread = run.standard_error * math.sqrt(run.samples.size)
    return run.samples.size == 1 or spread <= 1e-12 * abs(run.estimate)


def estimate(label: str, run: ImportanceRun) -> Figure:
    """The estimate with its exact standard error, which an infinite variance does not have."""
    return Figure(label, run.estimate, moment(run.exact), run.error_bar)


def variance(label: str, run: ImportanceRun) -> Figure:
    observed = run.variance
    if run.exact_standard_error == 0 and _only_rounding(run):
        observed = 0.0
    exact = numerals.show_exp(run.exact_log_variance) if run.exact_standard_error else 0.0
    shown = observed if observed < math.inf else None
    return Figure(label, shown, exact if run.exact_log_variance < math.inf else "infinite")


def variance_ratio(run: ImportanceRun) -> Figure:
    ratio = run.variance_ratio
    shown = "undefined" if ratio is None else "infinite" if ratio == math.inf else ratio
    return Figure("Variance: plain ÷ this", None, _BIASED if is_biased(run) else shown)


def draws_for(run: ImportanceRun, precision: float) -> list[Figure]:
    """The n that this estimator and plain Monte Carlo each need."""
    ours = needed_figure(run.exact_log_variance, precision)
    plain = needed_figure(run.plain.exact_log_variance, precision)
    return [
        replace(ours, exact=_BIASED) if is_biased(run) else ours,
        replace(plain, label="… if plain"),
    ]


def pareto_k(run: ImportanceRun) -> Figure:
    k = run.pareto_k
    return Figure("Pareto k", "no tail to fit" if k is None else numerals.show(round(k, 2), 3))


def notes(run: ImportanceRun) -> list[str]:
    """Words for the figures that look worse than a sound run is."""
    if run.findings:
        return []
    if abs(run.estimate - run.exact) > 1.96 * (run.error_bar or 0) > 0:
        return ["This run is over 2 standard errors off, as 1 sound run in 20 is."]
    if (run.pareto_k or 0) > 0.5:
        return ["Pareto k is above 0.5, but it is a noisy estimate and it ignores h."]
    return []
